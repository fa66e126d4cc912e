r"""
The coloured ice as a trellis, and its partition functions as sums over that.

ALGORITHM:

A step is one column of one row, with all its sites and its wall. The steps follow the paths: to the
right along a Gamma row, round the turn, and back along the Delta row. A frontier has the set of
colours on each vertical edge, and the colour or the charge on one horizontal edge. The exit colours
are marks, so one pass gives the sum for every element of the Weyl group.

EXAMPLES:

At rank 1, a path that comes down in column 1 goes round the turn or steps down before it. It leaves
with its bar in one of these two states, and without it in the other::

    sage: from sage_symplectic_ice.core.model_sums.colored_sums import ColoredLattice, colored_trellis
    sage: [colored_trellis(ColoredLattice((1r,), 1r, exits), None).size for exits in (None, (1r,), (-1r,))]
    [2, 1, 1]
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from typing import NamedTuple

from ...support.arguments import Vector
from ...support.limits import Limit
from ...support.types import Value
from ..boltzmann.colored_weights import (
    Carried,
    Color,
    ColumnMove,
    Factor,
    Row,
    column_sites,
    turn_move,
    weight_of,
)
from ..boltzmann.spins import DELTA, GAMMA
from ..polynomials.flat import flat_ring
from ..polynomials.gauss import GaussSums
from ..polynomials.products import Poly
from .path_sums import sum_of_polynomials
from .search import Labels, Search, Step, race, require_steps
from .trellis import PrunedTrellis, Trellis


@dataclass(frozen=True)
class ColoredLattice:
    """
    Paths that come down in the columns ``top``, with perhaps given exit colours and left charges.

    Row ``2k`` is the Gamma row of pair k, and row ``2k + 1`` its Delta row.
    """

    top: Vector
    n: int
    exits: Vector | None = None
    charges: Vector | None = None

    @property
    def rank(self) -> int:
        """The number of paths."""
        return len(self.top)

    @property
    def walls(self) -> int:
        """The number of walls in a row, which is that of the columns."""
        return self.top[0] + 1

    @property
    def top_row(self) -> tuple[tuple[int, Color], ...]:
        """The column and the colour of each path on top."""
        return tuple((column, -j) for j, column in enumerate(self.top, 1))

    def place(self, step: int) -> tuple[int, int]:
        """Return the row and column of a step. They follow the paths: rightward, and back."""
        row, done = divmod(step, self.walls)
        return row, done if row % 2 else self.top[0] - done

    def left_charges(self, pair: int) -> list[int]:
        """A left charge counts the walls up to where a path is first taken up."""
        if self.charges is not None:
            return [self.charges[pair]]
        return [walls % self.n for walls in range(1, 1 + min(self.n, 2 * self.walls))]


class _StepMaker:
    def __init__(self, lattice: ColoredLattice) -> None:
        self.lattice = lattice
        self.tops = {column: (color,) for column, color in lattice.top_row}
        self.sites = [column_sites(lattice.rank, column) for column in (0, 1)]
        self.crossings = [cache(Row(kind, lattice.n).column_moves) for kind in (GAMMA, DELTA)]

    def _moves(self, row: int, column: int, given: Labels) -> Iterator[tuple[Labels, ColumnMove]]:
        lattice, (pair, is_delta) = self.lattice, divmod(row, 2)
        is_leftmost, is_lowest = column == lattice.top[0], row == 2 * lattice.rank - 1
        top = given[-1] if row else self.tops.get(column, ())
        starts = is_leftmost and not is_delta
        # The path that is to leave this pair is lost if it goes down too soon, or below the pair.
        leaving = lattice.exits[pair] if lattice.exits else 0
        lost = {-leaving, leaving} if is_delta else {-leaving}
        for coming in [Carried(0, a) for a in lattice.left_charges(pair)] if starts else given[:1]:
            for move in self.crossings[is_delta](self.sites[column > 0], coming, top):
                if (is_lowest and move.bottom) or not lost.isdisjoint(move.bottom):
                    continue
                if column == 0 and not is_delta:
                    going, factor = turn_move(move.going)
                    move = ColumnMove(going, move.bottom, (*move.factors, factor))
                below = () if is_lowest else (move.bottom,)
                if not (is_leftmost and is_delta):
                    yield (move.going, *below), move
                elif move.going.color and leaving in (0, move.going.color):
                    yield below, move

    def step(self, k: int) -> Step[ColumnMove]:
        """The horizontal edge is called ``'along'``, and a vertical one by its column."""
        row, column = self.lattice.place(k)
        is_leftmost, is_lowest = column == self.lattice.top[0], row == 2 * self.lattice.rank - 1
        inputs = ["along"] * (not is_leftmost or row % 2) + [column] * (row > 0)
        outputs: dict[Hashable, int] = {}
        if not is_leftmost or row % 2 == 0:
            outputs["along"] = 2 * self.lattice.rank + self.lattice.n
        if not is_lowest:
            # A vertical edge holds each path with or without its bar, or not at all.
            outputs[column] = 3**self.lattice.rank
        return Step(tuple(inputs), outputs, partial(self._moves, row, column))


@lru_cache(maxsize=2)
def colored_trellis(lattice: ColoredLattice, limit: Limit) -> PrunedTrellis[ColumnMove]:
    """Return the states of nonzero weight. For n = 1 those are all. The last few are kept."""
    count = 2 * lattice.rank * lattice.walls
    require_steps(count, limit)
    search = Search(list(map(_StepMaker(lattice).step, range(count))))
    race([search], limit)
    return Trellis(search.stages).pruned()


def colored_values(
    lattice: ColoredLattice, gauss: GaussSums[Value], z: Sequence[Value]
) -> Callable[[int, ColumnMove], Value]:
    """Return the function that weighs a transition of a step, at a point of any field."""
    by_row = [x**e for x in z for e in (-1, 1)]
    weight = cache(lambda row, factors: weight_of(factors, gauss, by_row[row]))
    return lambda k, move: weight(k // lattice.walls, move.factors)


class Pieces(NamedTuple):
    """Numerators by their exit colours, or one under the key ``()``, and what divides them all."""

    numerators: dict[Vector, Poly]
    denominator: Poly


def colored_pieces(lattice: ColoredLattice, by_exits: bool, limit: Limit) -> Pieces:
    """Return the sum in the flat form, whole or by the exit colours."""
    ring, rank, walls = flat_ring(lattice.n, lattice.rank), lattice.rank, lattice.walls
    trellis = colored_trellis(lattice, limit)

    @cache
    def weigh(row: int, factors: tuple[Factor, ...]) -> Poly:
        # Each column of a Gamma row is multiplied by z_i, which leaves a polynomial.
        z = ring.ratio_z[row // 2]
        weight = weight_of(factors, ring.ratio_gauss, z if row % 2 else 1 / z)
        return (weight if row % 2 else weight * z).reduced().numerator

    def weights(k: int) -> list[Poly]:
        return [weigh(k // walls, move.factors) for move in trellis.stages[k].transitions]

    ends = range(2 * walls - 1, len(trellis.stages), 2 * walls) if by_exits else ()
    marks = {k: [[move.going.color] for move in trellis.stages[k].transitions] for k in ends}
    sums = sum_of_polynomials(trellis, weights, ring.one, limit, marks)
    numerators = {tuple(exits): poly for exits, poly in sums}
    return Pieces(numerators, ring.monomial([walls] * rank))
