"""
Sum over a lattice from the bottom up, one vertex at a time, with NumPy.

For each configuration of particles, and each side and charge of the horizontal edge, an array holds
the sum over all ways to finish the state from there. Stepping back over a column multiplies whole
arrays by the weights of passing and crossing. It then adds the c2 and c1 vertices, which lead from
the array of an empty edge to that of a carrying one and back. Entries that the top boundary cannot
reach mean nothing. In type D there are two sets of arrays: one for the line ``-``, and one for ``+`` and ``0``.
Unlike ``transfer`` it skips no column and no entry, so it suits machine numbers.

EXAMPLES:

With every weight 1, the sum counts the 12 U-turn alternating sign matrices of rank 2. On the way it
finds that a particle which enters the last layer in column 1 or 2 has 2 or 3 ways to finish::

    sage: from sage_symplectic_ice.core.ice_sums.sweep import EXACT_INTEGERS, cuts, sweep
    sage: from sage_symplectic_ice.core.ice_sums.weighted_lattice import with_unit_weights
    sage: weighted = with_unit_weights((2r, 1r), has_bends=True)
    sage: sweep(weighted, EXACT_INTEGERS)
    12
    sage: [cut.empty[0].tolist() for (cut,) in cuts(weighted, EXACT_INTEGERS)][1]
    [2, 3]
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from ...support.memory import require_room
from ...support.progress import tick, track
from ..boltzmann.reflecting_bends import MINUS, ZERO
from .configurations import Geometry, geometries
from .moves import (
    CARRYING,
    EMPTY,
    Turn,
    Vertices,
    Weight,
    WeightedLattice,
    WeightedLayer,
    WeightedRow,
)

Number = TypeVar("Number", bound=complex)

# The arrays of a layer, with what is gathered from them and what a reduction holds for a moment.
_WORKING_COPIES = 3


@dataclass(frozen=True)
class ArrayArithmetic(Generic[Weight, Number]):
    """A NumPy type, how a weight becomes one of its numbers, and perhaps a modulus below 2^31."""

    dtype: type
    convert: Callable[[Weight], Number]
    modulus: int | None = None

    def column(self, weights: Iterable[Weight]) -> np.ndarray:
        """Return weights as an array with one line each."""
        return np.array([[self.convert(weight)] for weight in weights], dtype=self.dtype)

    def reduce(self, values: np.ndarray) -> np.ndarray:
        """Reduce in place. A sum of two products of reduced numbers fits in 63 bits."""
        if self.modulus is not None:
            if values.size < 512:
                values %= self.modulus
            else:
                # NumPy vectorises division by a constant, but not the remainder.
                values -= values // self.modulus * self.modulus
        return values


EXACT_INTEGERS: ArrayArithmetic[int, int] = ArrayArithmetic(object, int)


class Cut(NamedTuple):
    """The sums over what lies below the top of a row, beside an empty and a carrying edge."""

    geometry: Geometry
    empty: np.ndarray
    carrying: np.ndarray

    def beside(self, side: int) -> np.ndarray:
        """Return the sums beside an edge of one side."""
        return self.carrying if side else self.empty


class _ByCharge:
    """
    The sums beside the edges of one side, with a line of the array for each charge.

    Each column shifts the charges. So that no line has to move, charge c is in line ``c + turn``.
    """

    def __init__(self, sums: np.ndarray, step: int) -> None:
        self.sums, self._step, self._count, self._turn = sums, step, len(sums), 0

    def line(self, charge: int) -> int:
        """Return the line that holds a charge."""
        return (charge + self._turn) % self._count

    def step_back(self) -> None:
        """Name the lines by the charge of the edge that enters a column, not of the leaving one."""
        self._turn = (self._turn + self._step) % self._count

    def aligned(self, doubled: np.ndarray) -> np.ndarray:
        """Return the weight for each line, from those by charge written twice."""
        return doubled[self._count - self._turn : 2 * self._count - self._turn]

    def by_charge(self) -> np.ndarray:
        """Return the sums with charge c in line c."""
        return _rolled(self.sums, self._turn)


class _Factors(NamedTuple):
    """The weights at one column. Each list by charge is written twice, or is ``None`` if all 1."""

    passing: list[np.ndarray | None]
    crossing: list[np.ndarray | None]
    c2: complex
    c1: complex

    @classmethod
    def of(
        cls, vertices: Vertices[Weight], arithmetic: ArrayArithmetic[Weight, Number]
    ) -> "_Factors":
        def doubled(weights: Sequence[Weight]) -> np.ndarray | None:
            return None if all(w == 1 for w in weights) else arithmetic.column([*weights] * 2)

        passing, crossing = (list(map(doubled, sides)) for sides in vertices[:2])
        return cls(passing, crossing, *map(arithmetic.convert, vertices[2:]))


def _scatter(array: np.ndarray, where: np.ndarray, values: np.ndarray) -> None:
    # Assigning in one dimension is faster than in two, once there is enough to pay for the calls.
    if len(array) > 1 and len(where) < 64:
        array[:, where] = values
    else:
        for k in range(len(array)):
            array[k][where] = values[k]


def _cross_row(
    row: WeightedRow[Weight], cut: Cut, arithmetic: ArrayArithmetic[Weight, Number]
) -> Cut:
    """Go back along a row from its far end, and change the arrays in place."""
    geometry, reduce = cut.geometry, arithmetic.reduce
    empty, carrying = map(_ByCharge, (cut.empty, cut.carrying), row.steps)
    before_c2, after_c2 = row.c2_charges
    weights: Iterator[_Factors] = (_Factors.of(x, arithmetic) for x in reversed(row.vertices))
    if row.is_uniform:
        weights = repeat(next(weights))
    for column, (passing, crossing, c2, c1) in zip(row.columns[::-1], weights, strict=False):
        tick()
        holders, partners = geometry.exchanges[column]
        (crossers,) = geometry.crossings[column]
        # Set aside the configurations with a particle here, and what follows a change of side.
        empty_crossing, carrying_crossing = (
            empty.sums.take(holders, 1),
            carrying.sums.take(crossers, 1),
        )
        through_c2 = carrying.sums[carrying.line(after_c2)][partners]
        through_c1 = empty_crossing[empty.line(0)] * c1
        empty.step_back()
        carrying.step_back()

        # An empty edge passes the column, or meets a particle: it crosses it, or takes it up at c2.
        if (doubled := passing[EMPTY]) is not None:
            empty.sums *= empty.aligned(doubled)
            reduce(empty.sums)
        if (doubled := crossing[EMPTY]) is not None:
            empty_crossing *= empty.aligned(doubled)
        empty_crossing[empty.line(before_c2)] += through_c2 if c2 == 1 else through_c2 * c2
        _scatter(empty.sums, holders, reduce(empty_crossing))

        # A carrying edge crosses a particle, or meets none: it passes, or sets its own down at c1.
        if (doubled := passing[CARRYING]) is not None:
            carrying.sums *= carrying.aligned(doubled)
        if (doubled := crossing[CARRYING]) is not None:
            carrying_crossing *= carrying.aligned(doubled)
        _scatter(carrying.sums, crossers, carrying_crossing)
        carrying.sums[carrying.line(0)][partners] += through_c1
        reduce(carrying.sums)
    return Cut(geometry, empty.by_charge(), carrying.by_charge())


def _rolled(array: np.ndarray, turn: int) -> np.ndarray:
    """Outcome line ``c + turn`` to line c."""
    turn %= len(array)
    return np.concatenate((array[turn:], array[:turn])) if turn else array


def _meeting(geometry: Geometry, turn: Turn[Weight], has_zero: bool) -> list[np.ndarray | slice]:
    """Return the configurations before a turn, and those after it. Column 0 is the line's."""
    if turn.entering != turn.leaving:
        return list(geometry.exchanges[0][:: 1 if turn.entering == EMPTY else -1])
    if not has_zero:
        return [slice(None)] * 2
    entries = (geometry.empty, geometry.carrying)[turn.entering].entries
    return [np.flatnonzero((entries[-1:] == 0).any(axis=0) == (turn.above == ZERO))] * 2


def _cross_bend(
    layer: WeightedLayer[Weight],
    after: list[Cut],
    has_zero: bool,
    arithmetic: ArrayArithmetic[Weight, Number],
) -> list[Cut]:
    """Go back through a bend."""
    geometry, reduce = after[0].geometry, arithmetic.reduce
    before = [Cut(geometry, np.zeros_like(x.empty), np.zeros_like(x.carrying)) for x in after]
    for number, turn in enumerate(layer.turns):
        sources, targets = _meeting(geometry, turn, has_zero)
        term = (
            after[turn.below == MINUS].beside(turn.leaving)[:, targets].take(turn.targets, axis=0)
        )
        if layer.turns_at is None:
            term *= arithmetic.column(turn.weights)
        elif term.size:
            entries = (geometry.empty, geometry.carrying)[turn.entering].entries[:, sources]
            totals, places = np.unique(entries.sum(axis=0, dtype=np.int64), return_inverse=True)
            by_total = (layer.turns_at(total)[number].weights for total in totals.tolist())
            term *= np.hstack(list(map(arithmetic.column, by_total)))[:, places]
        sums = before[turn.above == MINUS].beside(turn.entering)
        term += sums[:, sources]
        sums[:, sources] = reduce(term)
    return before


def cuts(
    weighted: WeightedLattice[Weight],
    arithmetic: ArrayArithmetic[Weight, Number],
    layout: Iterable[Geometry] | None = None,
) -> Iterator[list[Cut]]:
    """
    Yield the cuts above each row, from the bottom up. They are good only until the next are asked for.

    There is a second cut if the line can be ``-``. Those above a lower row hold its bend too. Several
    sweeps may share a ``layout``.
    """
    if layout is None:
        outline = weighted.top, weighted.lowest, len(weighted.layers[0].rows)
        layout = track(geometries(*outline), "layer", len(weighted.layers))
    reduce, dtype, previous = arithmetic.reduce, arithmetic.dtype, None
    above: list[np.ndarray] = [np.ones(1, dtype=dtype)]
    if any(turn.above == MINUS for turn in weighted.layers[0].turns):
        above.append(np.zeros(1, dtype=dtype))
    for layer, geometry in zip(reversed(weighted.layers), layout, strict=True):
        entries = len(layer.start) * geometry.empty.size + len(layer.end) * geometry.carrying.size
        require_room(_WORKING_COPIES * len(above) * entries * np.dtype(dtype).itemsize)
        places = (
            slice(None) if previous is None else previous.empty.index(geometry.carrying.entries)
        )
        shape, end = (len(layer.start), geometry.empty.size), arithmetic.column(layer.end)
        found = [
            Cut(geometry, np.zeros(shape, dtype=dtype), reduce(end * x[places])) for x in above
        ]
        if len(layer.rows) > 1:
            found = [_cross_row(layer.rows[-1], cut, arithmetic) for cut in found]
            found = _cross_bend(layer, found, weighted.lowest == 0, arithmetic)
            yield found
        found = [_cross_row(layer.rows[0], cut, arithmetic) for cut in found]
        yield found
        above, previous = [_started(layer, cut.empty, arithmetic) for cut in found], geometry


def _started(
    layer: WeightedLayer[Weight], empty: np.ndarray, arithmetic: ArrayArithmetic[Weight, Number]
) -> np.ndarray:
    """Add up over the charge with which a layer starts."""
    if any(weight != 1 for weight in layer.start):
        empty = arithmetic.reduce(empty * arithmetic.column(layer.start))
    return empty[0] if len(empty) == 1 else arithmetic.reduce(empty.sum(axis=0))


def sweep(
    weighted: WeightedLattice[Weight],
    arithmetic: ArrayArithmetic[Weight, Number],
    layout: Iterable[Geometry] | None = None,
) -> Number:
    """Return the sum over all states, as a Python number."""
    cut = deque(cuts(weighted, arithmetic, layout), maxlen=1).pop()[weighted.line == MINUS]
    top = cut.geometry.empty.index(np.array(weighted.top)[:, None])
    return _started(weighted.layers[0], cut.empty[:, top], arithmetic).item()
