"""Count interleaving arrays, and find their places in order, without listing them."""

import math
from functools import lru_cache
from typing import Protocol

import numpy as np

from ..core.boltzmann.reflecting_bends import MINUS, PLUS, ZERO
from ..core.ice_sums.estimates import log_sweep_entries
from ..core.ice_sums.lattice import reflecting_lattice
from ..core.ice_sums.moves import WeightedLattice
from ..core.ice_sums.sweep import EXACT_INTEGERS, Cut, cuts, sweep
from ..core.ice_sums.weighted_lattice import with_every_state, with_unit_weights
from ..core.polynomials.flint_library import fmpz_mat
from ..support.arguments import Vector
from ..support.limits import DEFAULT_LIMIT, Limit, require_size
from ..support.progress import job, track
from .interleaving import Box, Interleaving, Rows
from .turning import B_ROW, TURN, TurningPatterns, line_of

# Some rows, one to each column of an array, and the ways to finish from each.
Table = tuple[np.ndarray, np.ndarray]

# A Python integer takes the memory of about this many machine words, as a logarithm.
_LOG_INTEGER_COST = 0.5


class _Counter(Protocol):
    """Counts the ways to finish an array from each choice of the row that follows ``rows``."""

    def before(self, rows: Rows, row: Vector) -> int:
        """Count the ways with an earlier row than ``row``."""

    def choose(self, rows: Rows, index: int) -> tuple[Vector, int]:
        """Return the row of the way at ``index``, and that way's index among those with that row."""


class _DeterminantCounter:
    """
    For all symplectic patterns. The ways to finish from a row are a determinant of binomials, one
    line for each entry (Weyl's dimension formula), so a sum over a box sums each line by itself.
    """

    def __init__(self, arrays: Interleaving) -> None:
        self._box = arrays.box

    def count(self, k: int, box: Box) -> int:
        """Count the ways with row ``k`` in ``box``."""
        size, is_b_row = len(box), k % 2

        def partial_sum(x: int, j: int) -> int:
            return math.comb(x + j - is_b_row, 2 * j - is_b_row)

        def line(p: int) -> list[int]:
            low, high = (x + size - p for x in box[p])
            return [partial_sum(high, j) - partial_sum(low - 1, j) for j in range(size, 0, -1)]

        return int(fmpz_mat([line(p) for p in range(size)]).det())

    def _above(self, k: int, box: Box, start: Vector, entry: int) -> int:
        """Count the ways whose row begins with ``start`` and then more than ``entry``."""
        j = len(start)
        return self.count(k, [*((x, x) for x in start), (entry + 1, box[j][1]), *box[j + 1 :]])

    def before(self, rows: Rows, row: Vector) -> int:
        box = self._box(rows)
        return sum(self._above(len(rows), box, row[:j], entry) for j, entry in enumerate(row))

    def choose(self, rows: Rows, index: int) -> tuple[Vector, int]:
        k, box = len(rows), self._box(rows)
        row: Vector = ()
        for low, high in box:
            skipped = 0
            while low < high:
                middle = (low + high) // 2
                count = self._above(k, box, row, middle)
                if count <= index:
                    high, skipped = middle, count
                else:
                    low = middle + 1
            row, index = (*row, low), index - skipped
        return row, index


def _weighted(arrays: Interleaving) -> WeightedLattice[int]:
    if isinstance(arrays, TurningPatterns):
        return with_every_state(reflecting_lattice(arrays.top, arrays.bend, arrays.line))
    return with_unit_weights(arrays.top, arrays.is_symplectic)


def _table(cut: Cut, is_b_row: bool, has_zero: bool | None = None) -> Table:
    """Return the rows of a cut in order. With ``has_zero``, only those whose line is 0, or is not."""
    sides = [(cut.geometry.empty.entries, cut.empty[0])]
    if is_b_row:
        sides.append((cut.geometry.carrying.entries, cut.carrying[0]))
    if has_zero is not None:
        sides = [_where((x[-1:] == 0).any(axis=0) == has_zero, (x, c)) for x, c in sides]
    entries = np.hstack([np.pad(x, ((0, side), (0, 0))) for side, (x, _) in enumerate(sides)])
    counts = np.concatenate([c for _, c in sides])
    return _where(np.lexsort(entries[::-1])[::-1], (entries, counts))


def _where(chosen: np.ndarray | np.bool_, table: Table) -> Table:
    return table[0][:, chosen], table[1][chosen]


def _within(box: Box, table: Table) -> Table:
    bounds = np.array(box)
    return _where(((bounds[:, :1] <= table[0]) & (table[0] <= bounds[:, 1:])).all(axis=0), table)


class _TableCounter:
    """For strict arrays: the sweep of the ice gives the ways to finish from every row."""

    def __init__(self, arrays: Interleaving) -> None:
        self._box = arrays.box
        levels = zip(
            range(arrays.depth - 1, 0, -1), cuts(_weighted(arrays), EXACT_INTEGERS), strict=False
        )
        self._tables = {k: _table(cut, arrays.is_b_row(k)) for k, (cut,) in levels}

    def _choices(self, rows: Rows) -> Table:
        return _within(self._box(rows), self._tables[len(rows)])

    def before(self, rows: Rows, row: Vector) -> int:
        entries, counts = self._choices(rows)
        position = (entries == np.array(row)[:, None]).all(axis=0).argmax()
        return sum(counts[:position])

    def choose(self, rows: Rows, index: int) -> tuple[Vector, int]:
        entries, counts = self._choices(rows)
        totals = counts.cumsum()
        position = (totals > index).argmax()
        return tuple(entries[:, position].tolist()), index - (totals[position] - counts[position])


class _TurnCounter(_TableCounter):
    """For types B and D, which have a table for each spin of the line."""

    def __init__(self, arrays: TurningPatterns) -> None:
        self._arrays, self._by_line = arrays, dict[tuple[int, int], Table]()
        for level, found in enumerate(cuts(_weighted(arrays), EXACT_INTEGERS)):
            # From the bottom up, the cuts are those of a b row and of its a row.
            k = arrays.depth - 3 * (level // 2) - (5 if level % 2 else 3)
            for line in {above for above, _, _ in arrays.bend.rules()}:
                self._by_line[k, line] = _table(found[line == MINUS], not level % 2, line == ZERO)
        self._by_line[arrays.depth - 2, PLUS] = np.zeros((0, 1), int), np.ones(1, object)

    def _after_turn(self, rows: Rows, turn: Vector) -> int:
        row = rows[-1]
        entries, counts = self._by_line[len(rows) - 1, line_of(row, turn)]
        return counts[(entries == np.array(row)[:, None]).all(axis=0).argmax()]

    def _choices(self, rows: Rows) -> Table:
        k, arrays = len(rows), self._arrays
        if k % 3 == B_ROW:
            return _within(arrays.box(rows), self._by_line[k, line_of(*rows[-2:])])
        if k % 3 == TURN:
            turns = arrays.turns_after(rows)
            return np.array(turns).T, np.array([self._after_turn(rows, x) for x in turns], object)
        # The turns that can follow an a row depend only on whether it ends in 0.
        tables = []
        for lines in ([PLUS, MINUS], [ZERO]):
            found = {x: self._by_line[k, x] for x in lines if (k, x) in self._by_line}
            if k < arrays.depth - 2:
                found = {x: _within(arrays.box(rows), table) for x, table in found.items()}
            if found and (entries := found[lines[0]][0]).shape[1]:
                row = tuple(entries[:, 0].tolist())
                turns = arrays.turns_after((*rows, row))
                tables.append((entries, np.sum([found[line_of(row, x)][1] for x in turns], axis=0)))
        entries, counts = np.hstack([x for x, _ in tables]), np.concatenate([c for _, c in tables])
        return (
            _where(np.lexsort(entries[::-1])[::-1], (entries, counts)) if tables[1:] else tables[0]
        )


def _has_formula(arrays: Interleaving) -> bool:
    if isinstance(arrays, TurningPatterns):
        return False
    return arrays.is_symplectic and (not arrays.strict or len(arrays.top) == 1)


def _require_countable(arrays: Interleaving, limit: Limit) -> None:
    if _has_formula(arrays):
        size = 4 * math.log10(len(arrays.top))
    else:
        lowest = arrays.is_symplectic and not (
            isinstance(arrays, TurningPatterns) and arrays.bend.has_zero
        )
        size = (
            log_sweep_entries(arrays.top, int(lowest), 1 + arrays.is_symplectic, 1)
            + _LOG_INTEGER_COST
        )
    require_size(size, limit, "counting", "array entries", "iterate, which needs no count")


@lru_cache(maxsize=256)
def _count(arrays: Interleaving) -> int:
    if _has_formula(arrays):
        return _DeterminantCounter(arrays).count(0, [(x, x) for x in arrays.top])
    return sweep(_weighted(arrays), EXACT_INTEGERS)


@lru_cache(maxsize=2)
def _counter(arrays: Interleaving) -> _Counter:
    if isinstance(arrays, TurningPatterns):
        return _TurnCounter(arrays)
    return _DeterminantCounter(arrays) if _has_formula(arrays) else _TableCounter(arrays)


@job("counting")
def count(arrays: Interleaving, limit: Limit = DEFAULT_LIMIT) -> int:
    """Return the number of arrays."""
    if arrays.is_empty():
        return 0
    _require_countable(arrays, limit)
    return _count(arrays)


@job("counting")
def rank(arrays: Interleaving, rows: Rows, limit: Limit = DEFAULT_LIMIT) -> int:
    """Return the number of arrays before ``rows``."""
    _require_countable(arrays, limit)
    counter = _counter(arrays)
    levels = track(range(1, len(rows)), "row")
    return sum(counter.before(rows[:k], rows[k]) for k in levels)


@job("counting")
def unrank(arrays: Interleaving, index: int) -> Rows:
    """Return the array at ``index``, which must be less than their :func:`count`."""
    counter, rows = _counter(arrays), [arrays.top]
    for _ in track(range(1, arrays.depth), "row"):
        row, index = counter.choose(tuple(rows), index)
        rows.append(row)
    return tuple(rows)
