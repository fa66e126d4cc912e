"""Arrays of interleaving rows under a top row: their rules and their order."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..support.arguments import Vector, integers, sequence

Rows = tuple[Vector, ...]
Box = list[tuple[int, int]]


@dataclass(frozen=True)
class Interleaving:
    """
    The symplectic patterns under ``top`` or, if not ``is_symplectic``, the Gelfand-Tsetlin patterns.

    They are ordered by their entries, read row by row, from the largest down.
    """

    top: Vector
    is_symplectic: bool
    strict: bool

    @property
    def depth(self) -> int:
        """The number of rows."""
        return len(self.top) * (1 + self.is_symplectic)

    def is_b_row(self, k: int) -> bool:
        """Say whether row ``k`` is as long as the one above it."""
        return self.is_symplectic and k % 2 == 1

    def length(self, k: int) -> int:
        """Return the length of row ``k``."""
        return len(self.top) - k // (1 + self.is_symplectic)

    def intervals(self, k: int, above: Vector) -> Box:
        """Return the least and greatest value that interleaving allows each entry of row ``k``."""
        padded = (*above, 0) if self.is_b_row(k) else above
        return list(zip(padded[1:], padded, strict=False))

    def box(self, rows: Sequence[Vector]) -> Box:
        """Return the :meth:`intervals` of the row after ``rows``, within which every choice can finish."""
        box = self.intervals(k := len(rows), rows[-1])
        if not self.strict:
            return box
        return self._narrowed(box, int(self.is_symplectic and not self.is_b_row(k)))

    @staticmethod
    def _narrowed(box: Box, least: int) -> Box:
        """Raise the lower bounds to those of a strict row, whose entries are at least ``least``."""
        for j in reversed(range(len(box))):
            least = max(least, box[j][0])
            box[j] = least, box[j][1]
            least += 1
        return box

    def _is_strict_row(self, k: int) -> bool:
        return self.strict

    def _filled(self, k: int, box: Box, start: Vector) -> Vector:
        row, is_strict = list(start), self._is_strict_row(k)
        for _, high in box[len(row) :]:
            row.append(high - 1 if is_strict and row and row[-1] == high > 0 else high)
        return tuple(row)

    def _completed(self, rows: list[Vector]) -> Rows:
        for k in range(len(rows), self.depth):
            rows.append(self._filled(k, self.box(rows), ()))
        return tuple(rows)

    def is_empty(self) -> bool:
        """Say whether strictness rules out the top row."""
        return self.strict and self._strictness_fault(0, self.top) is not None

    def first(self) -> Rows:
        """Return the array with the largest entries."""
        return self._completed([self.top])

    def last(self) -> Rows:
        """Return the array with the smallest entries."""
        rows = [self.top]
        while len(rows) < self.depth:
            rows.append(tuple(low for low, _ in self.box(rows)))
        return tuple(rows)

    def successor(self, rows: Rows) -> Rows | None:
        """Return the next array, or ``None`` after the last."""
        for k in range(self.depth - 1, 0, -1):
            box, row = self.box(rows[:k]), rows[k]
            for j in reversed(range(len(row))):
                if row[j] > box[j][0]:
                    return self._completed(
                        [*rows[:k], self._filled(k, box, (*row[:j], row[j] - 1))]
                    )
        return None

    def __iter__(self) -> Iterator[Rows]:
        rows = None if self.is_empty() else self.first()
        while rows is not None:
            yield rows
            rows = self.successor(rows)

    def row_name(self, k: int) -> str:
        """Return the name of row ``k`` in messages."""
        return f"{'ab'[k % 2]}_{(k + 1) // 2}" if self.is_symplectic else f"{k}"

    def _entry_name(self, k: int, j: int) -> str:
        if self.is_symplectic:
            return f"{'ab'[k % 2]}({(k + 1) // 2}, {k // 2 + j + 1})"
        return f"{j + 1} of row {k}"

    def _strictness_fault(self, k: int, row: Vector) -> str | None:
        if len(set(row)) < len(row):
            return f"row {self.row_name(k)} = {list(row)} does not strictly decrease"
        if self.is_symplectic and not self.is_b_row(k) and row[-1] == 0:
            return f"row {self.row_name(k)} = {list(row)} ends in 0"
        return None

    def is_strict(self, rows: Rows) -> bool:
        """Say whether each row strictly decreases, and no symplectic a row ends in 0."""
        return not any(self._strictness_fault(k, row) for k, row in enumerate(rows))

    def checked(self, value: object) -> Rows:
        """Return ``value`` as rows of this kind, or say which row or entry is at fault."""
        rows = tuple(integers(row, "a row") for row in sequence(value, "the rows"))
        if len(rows) != self.depth:
            raise ValueError(
                f"a pattern of rank {len(self.top)} has {self.depth} rows, got {len(rows)}"
            )
        if rows[0] != self.top:
            raise ValueError(f"the top row must be {list(self.top)}, got {list(rows[0])}")
        for k, row in enumerate(rows):
            if len(row) != self.length(k):
                raise ValueError(
                    f"row {self.row_name(k)} must have length {self.length(k)}, got {list(row)}"
                )
            for j, (low, high) in enumerate(self.intervals(k, rows[k - 1]) if k else ()):
                if not low <= row[j] <= high:
                    raise ValueError(
                        f"the rows do not interleave: entry {self._entry_name(k, j)} = {row[j]} "
                        f"must lie between {low} and {high}"
                    )
        for k, row in enumerate(rows if self.strict else ()):
            if fault := self._strictness_fault(k, row):
                raise ValueError(f"the pattern must be strict, but {fault}")
        return rows
