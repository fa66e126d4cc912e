"""The patterns of types B and D, with what each bend does."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..core.boltzmann.reflecting_bends import MINUS, PLUS, REFLECT, ZERO, BendShape, has_paths
from ..support.arguments import Vector
from .interleaving import Box, Interleaving

# A turn has two entries: whether the line below it is not -, and whether the bend does not reflect.
A_ROW, TURN, B_ROW = range(3)


def _particles(row: Vector) -> int:
    return len(row) - row.count(0)


def line_of(a_row: Vector, turn: Vector) -> int:
    """Return the spin of the line beside a row."""
    return ZERO if a_row[-1:] == (0,) else PLUS if turn[0] else MINUS


def turn_of(line: int, reflects: bool) -> Vector:
    """Return the entries of a turn."""
    return int(line != MINUS), int(not reflects)


@dataclass(frozen=True)
class TurningPatterns(Interleaving):
    """
    The states under ``top`` and a spin of the ``line``, for a ``bend`` with n = 1.

    The rows list columns, and are padded with zeros. Each a row is followed by the *turn* of the bend
    above it, and then by its b row. The last a row is empty, and has a turn too.
    """

    bend: BendShape
    line: int

    @property
    def depth(self) -> int:
        """The number of rows and turns."""
        return 3 * len(self.top) + 2

    def is_empty(self) -> bool:
        """Say that there is a state."""
        return False

    def turns(self, line: int, paths: tuple[bool, bool], a_row: Vector) -> list[Vector]:
        """Return in order the turns that lead from ``line`` to ``a_row``, by which edges have paths."""
        allowed = [ZERO] if a_row[-1:] == (0,) else [PLUS, MINUS] if a_row else [PLUS]
        return [
            turn_of(below, rule.action == REFLECT)
            for spin in allowed
            for above, below, rule in self.bend.rules()
            if (above, below, has_paths(rule.action)) == (line, spin, paths)
        ]

    def turns_after(self, rows: Sequence[Vector]) -> list[Vector]:
        """Return the turns that can follow the last of ``rows``, which is an a row."""
        if len(rows) == 1:
            return [turn_of(self.line, False)]
        above, turn, between, below = rows[-4:]
        paths = _particles(between) < _particles(above), _particles(below) == _particles(between)
        return self.turns(line_of(above, turn), paths, below)

    def box(self, rows: Sequence[Vector]) -> Box:
        """Return the bounds of what follows ``rows``, within which every choice can finish."""
        if len(rows) % 3 == TURN:
            return [(min(x), max(x)) for x in zip(*self.turns_after(rows), strict=True)]
        if len(rows) % 3 == A_ROW:
            return self._narrowed(self.intervals(2, rows[-1]), int(not self.bend.has_zero))
        above, line = rows[-2], line_of(*rows[-2:])
        if len(above) == 1 and not self.turns(line, (False, False), ()):
            return [(0, 0)]
        return self.intervals(1, above)

    def _is_strict_row(self, k: int) -> bool:
        return k % 3 != TURN
