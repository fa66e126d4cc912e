"""
Take a horizontal edge along its row, stopping only at the columns where it has a choice.

The words are those of ``moves``. All that the rest of a row depends on is a *front*: the particles
ahead, and the side and charge of the edge. Where passing a column weighs 1, the edge jumps over all
the columns at which passing is its only way, and just keeps count of the charge. So the work in a
row grows with the number of choices, and not with the width.

EXAMPLES:

Take the Delta row of rank 1 with lambda = (6) and n = 3. The edge enters under the particle in
column 7. It may take it up, and then stops next in column 4, where its charge is 0 again and a c1
vertex can set the particle down. Or it crosses the particle, and runs to the end, past column 1::

    sage: from sage_symplectic_ice import SymplecticIce
    sage: from sage_symplectic_ice.core.ice_sums.moves import EMPTY
    sage: from sage_symplectic_ice.core.ice_sums.walks import row_walks
    sage: from sage_symplectic_ice.core.ice_sums.weighted_lattice import with_support_weights
    sage: weighted = with_support_weights(SymplecticIce([6], n=3)._lattice)
    sage: walk = row_walks(weighted.layers[0])[0]
    sage: column, front = walk.start((7,), EMPTY, 0)
    sage: column, [(stop[0], left_below) for stop, left_below, _ in walk.onward(column, front)]
    (7, [(4, ()), (0, (7,))])
"""

from collections.abc import Sequence
from typing import Generic

from ...support.arguments import Vector
from ..boltzmann.reflecting_bends import PLUS
from .moves import CARRYING, EMPTY, Turn, Weight, WeightedLayer, WeightedRow, factors, is_one

# All that the future of a partial state depends on: the particles still ahead, in the order of
# reading; the side and charge of the edge; and, if the edge may need them past the bend, the
# columns of the particles left behind, as one bit for each residue.
Front = tuple[Vector, int, int, int]
# A front, and the column that it enters next. Past the last one it is finished.
Stop = tuple[int, Front]


class RowWalk(Generic[Weight]):
    """
    The fronts of a row. Those that cannot end their layer with a carrying edge are dropped.

    The row ends its layer, unless it has ``turns``.
    """

    def __init__(
        self, row: WeightedRow[Weight], turns: Sequence[Turn[Weight]] | None = None
    ) -> None:
        ends_layer = turns is None
        self.first, self.end, self.direction = row.columns.start, row.columns.stop, row.columns.step
        # Turns particles from left to right into the order of reading, or back.
        self.order = slice(None, None, -self.direction)
        self._outcomes, self._is_uniform, self._modulus = row.outcomes, row.is_uniform, row.modulus
        self._ends_layer = ends_layer
        self._empty_counts, self._carrying_counts = (row.modulus > 1 and bool(x) for x in row.steps)
        self._looks_back = self._empty_counts and not ends_layer
        # By its charge at the bend, those with which an empty edge goes on. None stands for carrying.
        self._past_bend: list[list[int | None]] = [
            [] for _ in range(row.modulus * self._looks_back)
        ]
        for turn in turns if turns and self._looks_back else ():
            for charge in factors(turn.weights) if turn.entering == EMPTY else ():
                self._past_bend[charge].append(
                    turn.targets[charge] if turn.leaving == EMPTY else None
                )
        self._empty_is_free, self._carrying_is_free = (
            row.is_uniform and all(map(is_one, passing)) for passing in row.vertices[0].passing
        )

    def start(self, above: Vector, side: int, charge: int) -> Stop | None:
        """Return the first stop of an edge that enters under these particles."""
        next_stop = self._empty_stop if side == EMPTY else self._carrying_stop
        return next_stop(self.first, above[self.order], charge, 0)

    def onward(self, column: int, front: Front) -> list[tuple[Stop, Vector, Weight | None]]:
        """Return for each outcome at ``column`` the next stop, any particle left, and the factor."""
        ahead, side, charge, behind = front
        if is_occupied := ahead[0] == column if ahead else False:
            ahead = ahead[1:]
        outcomes = self._outcomes[0 if self._is_uniform else abs(column - self.first)]
        following = column + self.direction
        stops: list[tuple[Stop, Vector, Weight | None]] = []
        for leaving, after, is_left, factor in outcomes[is_occupied][side][charge]:
            bits = behind | is_left << column % self._modulus if self._looks_back else 0
            if leaving == EMPTY:
                stop = self._empty_stop(following, ahead, after, bits)
            else:
                stop = self._carrying_stop(following, ahead, after, bits)
            if stop:
                stops.append((stop, (column,) if is_left else (), factor))
        return stops

    def _empty_stop(self, column: int, ahead: Vector, charge: int, behind: int) -> Stop | None:
        """An empty edge that passes columns with weight 1 has no choice before the next particle."""
        if self._ends_layer and not ahead:
            return None
        target = (ahead[0] if ahead else self.end) if self._empty_is_free else column
        if self._empty_counts:
            if not self._can_reach_c2(column, ahead, charge, behind):
                return None
            charge = (charge - abs(target - column)) % self._modulus
        return target, (ahead, EMPTY, charge, behind)

    def _carrying_stop(self, column: int, ahead: Vector, charge: int, behind: int) -> Stop:
        """A carrying one also has a choice wherever its charge is 0, since c1 may stand there."""
        if not self._carrying_is_free:
            return column, (ahead, CARRYING, charge, behind)
        distance = ((ahead[0] if ahead else self.end) - column) * self.direction
        # In a layer's last row, a particle may be set down only if another is left to take up.
        if (ahead or not self._ends_layer) and -charge % self._modulus < distance:
            distance = -charge % self._modulus
        if self._carrying_counts:
            charge = (charge + distance) % self._modulus
        return column + distance * self.direction, (ahead, CARRYING, charge, behind)

    def _can_reach_c2(self, column: int, ahead: Vector, charge: int, behind: int) -> bool:
        """
        Say whether an empty edge, counting down, will meet a particle at charge 1, as c2 needs.

        A layer that is read against the charge starts from every left charge, since the right one is
        known only at the other end. An edge that can never take up a particle leaves the layer empty,
        so it belongs to no state. The sum is the same without this test, but it would carry up to n
        such dead fronts through the layer, and multiply their polynomials at every particle.

        The charge falls by 1 a column, so the particle must be ``charge - 1`` columns on, modulo n.
        """
        modulus, distance = self._modulus, charge - 1
        for particle in ahead:
            if (abs(particle - column) - distance) % modulus == 0:
                return True
        if not self._looks_back:
            return False
        # Past the bend the edge meets all the particles again, those behind too. With the charge c
        # there, it can take up the one in column c.
        for residue in self._past_bend[(charge - column + self.end) % modulus]:
            if residue is None or behind >> residue & 1:
                return True
            for particle in ahead:
                if particle % modulus == residue:
                    return True
        return False


def row_walks(layer: WeightedLayer[Weight], line: int = PLUS) -> list[RowWalk[Weight]]:
    """Return the walk along each row of a layer, under this spin of the line."""
    turns = [turn for turn in layer.turns if turn.above == line]
    return [*(RowWalk(row, turns) for row in layer.rows[:-1]), RowWalk(layer.rows[-1])]
