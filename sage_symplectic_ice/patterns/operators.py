r"""
The crystal operators on a symplectic pattern, from its rows alone.

They act on the Lusztig datum, which counts from the lowest element. For `i < r` only the roots
`e_{i+1} + x` and `e_i + x` take part. Braid moves put each of the first kind beside its partner of the
second, and then a rule of brackets says which pair passes on a unit.

EXAMPLES:

This pattern has the weight `(1, 2)`, at the top of a string of three for `i = 2`::

    sage: from sage_symplectic_ice.patterns.operators import moved, string_lengths
    sage: rows = ((2, 1), (2, 1), (2,), (2,))
    sage: string_lengths(rows, 2), moved(rows, 2, -1)
    ((0, 2), ((2, 1), (2, 1), (2,), (1,)))
"""

from functools import lru_cache
from operator import add, sub

from .interleaving import Rows


def _braid(first: int, middle: int, last: int) -> tuple[int, int, int]:
    """Reverse the order of three roots, of which the middle one is the sum of the others."""
    least = first if first < last else last
    return first + middle - least, least, last + middle - least


class _Brackets:
    """The data of the rows ``a_(i-1)`` to ``a_(i+1)``, in the order in which ``alpha_i`` meets them."""

    def __init__(self, rows: Rows) -> None:
        self.above, b, a, next_b = rows[:4]
        simple, *minus = map(sub, b, self.above[1:])
        middle, *plus = map(sub, b, a)
        next_minus = list(map(sub, next_b, a[1:]))
        next_plus = list(map(sub, next_b, rows[4])) if plus else []
        for j, x in enumerate(plus):
            next_minus[j], middle, plus[j] = _braid(next_minus[j], middle, x)
        # A unit at place k of ``lower`` becomes one at place k of ``higher`` as alpha_i is added.
        self.lower = [*next_minus, middle, next_b[-1], *next_plus[::-1]]
        self.higher = [*minus, b[-1], middle, *plus[::-1]]
        self.simple, self.arm = simple, len(plus)
        self.unmatched = [simple]
        for k, (low, high) in enumerate(zip(self.lower, self.higher, strict=True)):
            left = self.unmatched[-1] - (2 * low if k == self.arm + 1 else low)
            self.unmatched.append(max(left, 0) + (2 * high if k == self.arm else high))

    def add(self, step: int) -> None:
        """Add ``alpha_i`` to the weight, or with ``step = -1`` take it away."""
        arm, lower, higher = self.arm, self.lower, self.higher
        for k in reversed(range(len(lower))):
            if self.unmatched[k] - (step < 0) < (2 * lower[k] if k == arm + 1 else lower[k]):
                lower[k] -= step
                higher[k] += step
                # The root e_i + e_(i+1) stands in both lists.
                lower[arm] = higher[arm + 1] = lower[arm] if k == arm else higher[arm + 1]
                return
        self.simple += step

    def rows(self) -> Rows:
        """Return the three rows that can have changed."""
        arm, lower, higher = self.arm, self.lower, self.higher
        next_minus, middle, plus = lower[:arm], lower[arm], higher[: arm + 1 : -1]
        for j in reversed(range(arm)):
            next_minus[j], middle, plus[j] = _braid(next_minus[j], middle, plus[j])
        b = (*map(add, self.above[1:], (self.simple, *higher[:arm])), higher[arm])
        a = tuple(map(sub, b, (middle, *plus)))
        return b, a, (*map(add, a[1:], next_minus), lower[arm + 1])


def _lengths(rows: Rows, brackets: _Brackets) -> tuple[int, int]:
    above, b, _, next_b, *below = map(sum, rows)
    phi = brackets.unmatched[-1]
    return phi + above - 2 * (b - next_b) - sum(below), phi


@lru_cache(maxsize=4096)
def _moved_rows(rows: Rows, step: int) -> Rows | None:
    brackets = _Brackets(rows)
    if not _lengths(rows, brackets)[step < 0]:
        return None
    brackets.add(step)
    return brackets.rows()


def string_lengths(rows: Rows, i: int) -> tuple[int, int]:
    """Return how often ``e_i`` and ``f_i`` apply."""
    if 2 * i == len(rows):
        return rows[-2][0] - rows[-1][0], rows[-1][0]
    near = rows[2 * i - 2 : 2 * i + 3]
    return _lengths(near, _Brackets(near))


def moved(rows: Rows, i: int, step: int) -> Rows | None:
    """Apply ``e_i`` or, with ``step = -1``, ``f_i``."""
    if 2 * i == len(rows):
        entry = rows[-1][0] + step
        return (*rows[:-1], (entry,)) if 0 <= entry <= rows[-2][0] else None
    changed = _moved_rows(rows[2 * i - 2 : 2 * i + 3], step)
    return changed and rows[: 2 * i - 1] + changed + rows[2 * i + 2 :]
