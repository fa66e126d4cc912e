"""
Sum over a lattice from the top down, one vertex at a time, with values in any ring.

A *partial state* is a filling of the vertices that have been read. What can follow it depends only
on its *frontier*: the particles, and the side and charge of the horizontal edge. So the transfer keeps
one sum for each frontier, and never visits a state by itself. At each stop of ``walks`` it multiplies
that sum by the weight of each outcome, and adds it to the sum of the next frontier. Each dictionary of
sums is emptied as it is read, so that a large polynomial is freed as soon as it is used.

EXAMPLES:

With every weight 1, the sum counts the 12 U-turn alternating sign matrices of rank 2. Between the two
layers one particle is left, in column 1 or 2. It gets there in 3 or 2 ways, and has 2 or 3 ways
to finish::

    sage: from sage_symplectic_ice import SymplecticIce
    sage: from sage_symplectic_ice.core.ice_sums.transfer import transfer
    sage: from sage_symplectic_ice.core.ice_sums.weighted_lattice import with_support_weights
    sage: weighted = with_support_weights(SymplecticIce([0, 0])._lattice)
    sage: transfer(weighted, 1, after_layer=lambda k, sums: print(sorted(sums[0].items())))
    [((1,), 3), ((2,), 2)]
    [((), 12)]
    {(): 12}
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Generic, Protocol, Self, TypeAlias, TypeVar

from ...support.arguments import Vector
from ...support.progress import tick
from ..boltzmann.reflecting_bends import PLUS
from ..polynomials.graded import (
    LONG,
    GradedPieces,
    accumulate,
    balanced_sum,
    divided,
    shortest_first_sum,
    times,
)
from ..polynomials.products import Poly, plus
from .moves import EMPTY, Turn, WeightedLattice, factors
from .walks import Front, RowWalk, row_walks


class _Weighable(Protocol):
    def __add__(self, other: Self, /) -> Self: ...
    def __mul__(self, weight: Poly | Self, /) -> Self: ...


# A sum over partial states: a polynomial, graded pieces, or an element of any ring.
Total = TypeVar("Total", bound=_Weighable)
# Sums by the particles on one level.
SumsByParticles: TypeAlias = dict[Vector, Total]
# The same, by the spin of the line.
SumsByLine: TypeAlias = dict[int, SumsByParticles[Total]]
# The particles above or below a row, and the side and charge of the horizontal edge at its end.
RowEnd = tuple[Vector, int, int]

# A look at the clock costs about as much as a short step.
_STEPS_PER_TICK = 8


def _by_entrance(
    turns: Sequence[Turn],
) -> dict[tuple[int, int, int], list[tuple[int, int, int, Poly | None]]]:
    """Return the line, side and charge past a bend, and the factor, by those before it."""
    outcomes = defaultdict(list)
    for above, below, entering, leaving, targets, weights, _ in turns:
        for charge, factor in factors(weights).items():
            outcomes[above, entering, charge].append((below, leaving, targets[charge], factor))
    return outcomes


class LayerCrossing(Generic[Total]):
    """Turns sums by the particles above one layer into sums by a charge and the particles below."""

    def __init__(self, weighted: WeightedLattice, k: int, one: Total) -> None:
        layer = self._layer = weighted.layers[k]
        self._walks = cache(partial(row_walks, layer))
        self.start, self._end = factors(layer.start), factors(layer.end)
        turns_at = layer.turns_at
        self._outcomes = _by_entrance(layer.turns)
        self._outcomes_at = turns_at and cache(lambda total: _by_entrance(turns_at(total)))
        self._under_upper_row = partial(weighted.level_factor, k * len(layer.rows) + 1)
        self._under_layer = partial(weighted.level_factor, (k + 1) * len(layer.rows))
        # Only a long polynomial is worth the care for time and memory that times and plus take.
        is_flat = isinstance(one, Poly | GradedPieces)
        self._length: Callable[..., int] = len if is_flat else lambda value: 0
        self._times: Callable = times
        self._divided: Callable = divided
        self._sum: Callable = shortest_first_sum if is_flat else balanced_sum

    def __call__(
        self, sums: SumsByLine[Total], starts: Sequence[int], by_charges: bool
    ) -> dict[int, SumsByLine[Total]]:
        turned: defaultdict[int, dict[RowEnd, Total]] = defaultdict(dict)
        below: defaultdict[int, SumsByLine[Total]] = defaultdict(dict)
        for line, own in sums.items():
            ends = self._cross_row(self._walks(line)[0], self._enter(own, starts))
            if len(self._layer.rows) == 1:
                self._leave(ends, line, by_charges, below)
            else:
                self._turn(ends, line, turned)
        for line, entering in turned.items():
            self._leave(self._cross_row(self._walks(PLUS)[1], entering), line, by_charges, below)
        return below

    def _scaled_sum(self, summands: list[Total], factor: Poly | Total | None) -> Total:
        value = summands[0] if len(summands) == 1 else self._sum(summands)
        if factor is None:
            return value
        if self._length(value) <= LONG:
            return value * factor
        tick()
        return self._times(value, factor)

    def _enter(self, sums: SumsByParticles[Total], starts: Sequence[int]) -> dict[RowEnd, Total]:
        entering = {}
        while sums:
            particles, value = sums.popitem()
            for charge in starts:
                entering[particles, EMPTY, charge] = self._scaled_sum([value], self.start[charge])
        return entering

    def _cross_row(self, walk: RowWalk, entering: dict[RowEnd, Total]) -> dict[RowEnd, list[Total]]:
        """Return the summands at the far end of a row, which are best added up all at once."""
        length, end, steps = self._length, walk.end, 0
        # By column and front, and then by the particles behind: all those have the same outcomes.
        waiting: defaultdict[int, defaultdict[Front, SumsByParticles[Total]]]
        waiting = defaultdict(lambda: defaultdict(dict))
        finished: defaultdict[RowEnd, list[Total]] = defaultdict(list)
        while entering:
            row_end, value = entering.popitem()
            if stop := walk.start(*row_end):
                waiting[stop[0]][stop[1]][()] = value
        # An edge under no particles may have nowhere to stop.
        for (_, side, charge, _), group in waiting.pop(end, {}).items():
            finished[(), side, charge].append(group.pop(()))
        for column in range(walk.first, end, walk.direction):
            for front, group in waiting.pop(column, {}).items():
                outcomes = walk.onward(column, front)
                while group:
                    behind, value = group.popitem()
                    is_long, steps = length(value) > LONG, steps + 1
                    if steps % _STEPS_PER_TICK == 0:
                        tick()
                    for (target, moved), left, factor in outcomes:
                        term, below = value, behind + left
                        if factor is not None:
                            term = self._times(value, factor) if is_long else value * factor
                        if target == end:
                            finished[below[walk.order], moved[1], moved[2]].append(term)
                        elif (held := (there := waiting[target][moved]).get(below)) is None:
                            there[below] = term
                        else:
                            there[below] = plus(held, term) if is_long else held + term
        return finished

    def _turn(
        self, ends: dict[RowEnd, list[Total]], line: int, turned: dict[int, dict[RowEnd, Total]]
    ) -> None:
        while ends:
            (particles, side, charge), summands = ends.popitem()
            total = sum(particles)
            table = self._outcomes_at(total) if self._outcomes_at else self._outcomes
            if outcomes := table.get((line, side, charge)):
                value, level = [self._scaled_sum(summands, None)], self._under_upper_row(total)
                for below, leaving, target, bend in outcomes:
                    factor = level if bend is None else bend if level is None else bend * level
                    accumulate(
                        turned[below], (particles, leaving, target), self._scaled_sum(value, factor)
                    )

    def _leave(
        self,
        ends: dict[RowEnd, list[Total]],
        line: int,
        by_charges: bool,
        below: dict[int, SumsByLine[Total]],
    ) -> None:
        gathered: defaultdict[tuple[int, Vector], list[Total]] = defaultdict(list)
        while ends:
            (particles, _, charge), summands = ends.popitem()
            if charge in self._end:
                if self._end[charge] is not None:
                    summands = [self._scaled_sum(summands, self._end[charge])]
                gathered[charge if by_charges else 0, particles] += summands
        while gathered:
            (charge, particles), summands = gathered.popitem()
            if self._layer.divisor is not None:
                summands = [self._divided(self._sum(summands), self._layer.divisor)]
                if not self._length(summands[0]):
                    continue
            value = self._scaled_sum(summands, self._under_layer(sum(particles)))
            below[charge].setdefault(line, {})[particles] = value


def transfer(
    weighted: WeightedLattice,
    one: Total,
    by_charges: bool = False,
    after_layer: Callable[[int, list[SumsByParticles[Total]]], None] | None = None,
) -> dict[Vector, Total]:
    """
    Return the sum over all states under the key ``()``, or the sums by the charges of the layers.

    The sums are of the same kind as ``one``, and an empty one has no key. ``after_layer(k, sums)``
    sees all the sums so far, and may change them.
    """
    factor = weighted.level_factor(0, sum(weighted.top))
    groups: dict[Vector, SumsByLine[Total]] = {
        (): {weighted.line: {weighted.particles: one if factor is None else one * factor}}
    }
    for k in range(len(weighted.layers)):
        tick("layer", k + 1, len(weighted.layers))
        crossing, following = LayerCrossing(weighted, k, one), {}
        starts = list(crossing.start)
        batches = [[charge] for charge in starts] if by_charges else [starts]
        while groups:
            charges, sums = groups.popitem()
            for batch in batches if sums and starts else ():
                entering = sums if batch is batches[-1] else {x: dict(sums[x]) for x in sums}
                for last, below in crossing(entering, batch, by_charges).items():
                    # One end of a layer has charge 0, so the sum is the charge of the other.
                    following[(*charges, batch[0] + last) if by_charges else ()] = below
        groups = following
        if after_layer is not None:
            after_layer(k, [own for sums in groups.values() for own in sums.values()])
    return {charges: sums[PLUS][()] for charges, sums in groups.items() if sums.get(PLUS)}
