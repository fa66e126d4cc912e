"""The statistics and the weight of a symplectic pattern, from its rows."""

from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import NamedTuple

from ..core.boltzmann.spins import DELTA
from ..core.polynomials.gauss import GaussSums
from ..support.arguments import Vector
from ..support.types import Value
from .interleaving import Rows


def a(rows: Rows, i: int, j: int) -> int:
    """Return the entry a(i, j), or 0 if it is absent."""
    return rows[2 * i][j - i - 1] if 0 <= i < j <= len(rows[0]) else 0


def b(rows: Rows, i: int, j: int) -> int:
    """Return the entry b(i, j), or 0 if it is absent."""
    return rows[2 * i - 1][j - i] if 1 <= i <= j <= len(rows[0]) else 0


def v(rows: Rows, i: int, j: int) -> int:
    """Return v(i, j)."""
    return sum(a(rows, i - 1, k) - b(rows, i, k) for k in range(i, j + 1))


def w(rows: Rows, i: int, j: int) -> int:
    """Return w(i, j)."""
    return sum(a(rows, i, k) - b(rows, i, k) for k in range(j, len(rows[0]) + 1))


def u(rows: Rows, i: int, j: int) -> int:
    """Return u(i, j)."""
    return v(rows, i, len(rows[0])) + w(rows, i, j)


def exponents(rows: Rows) -> Vector:
    """Return the u(i, i), which are the exponents of the z's."""
    return tuple(u(rows, i, i) for i in range(1, len(rows[0]) + 1))


def k_vector(top: Vector, powers: Vector) -> Vector:
    """Return the k of the patterns under ``top`` whose :func:`exponents` are ``powers``."""
    sums = list(accumulate(x + y for x, y in zip(top, powers, strict=True)))
    return (sums[-1] // 2, *sums[-2::-1])


def exponents_of_k(top: Vector, k: Vector) -> Vector:
    """Undo :func:`k_vector`."""
    sums = [0, *k[:0:-1], 2 * k[0]]
    return tuple(sums[i + 1] - sums[i] - x for i, x in enumerate(top))


class Factor(NamedTuple):
    """An entry's factor: 1 if only ``plain``, g if only ``gauss``, h if neither and 0 if both."""

    argument: int
    plain: bool
    gauss: bool


def _delta_over_gamma(rows: Rows) -> Iterator[Factor]:
    r = len(rows[0])
    for i in range(1, r + 1):
        for j in range(i, r + 1):
            entry, q = b(rows, i, j), 2 if j == r else 1
            yield Factor(
                q * v(rows, i, j), entry == a(rows, i - 1, j), entry == a(rows, i - 1, j + 1)
            )
            if j > i:
                entry = a(rows, i, j)
                yield Factor(u(rows, i, j), entry == b(rows, i, j), entry == b(rows, i, j - 1))


def _gamma_over_delta(rows: Rows) -> Iterator[Factor]:
    r = len(rows[0])
    for i in range(1, r + 1):
        x = 0
        for j in range(i + 1, r + 1):
            entry = a(rows, i, j)
            x += b(rows, i, j - 1) - entry
            yield Factor(x, entry == b(rows, i, j - 1), entry == b(rows, i, j))
        y = x + b(rows, i, r)
        for j in range(r, i - 1, -1):
            entry = b(rows, i, j)
            y += entry - a(rows, i - 1, j + 1)
            yield Factor(y, entry == a(rows, i - 1, j + 1), entry == a(rows, i - 1, j))


def term(rows: Rows, upper: str) -> tuple[Vector, Iterator[Factor]]:
    """Return the exponents of a pattern's state, and the factor of each entry below the top row."""
    if upper == DELTA:
        return exponents(rows), _delta_over_gamma(rows)
    return tuple(-e for e in exponents(rows)), _gamma_over_delta(rows)


def factor_product(gauss: GaussSums[Value], factors: Iterable[Factor]) -> Value:
    """Return the product of ``factors``."""
    product = gauss.one
    for argument, plain, is_gauss in factors:
        if plain and is_gauss:
            return gauss.zero
        if not plain:
            product *= gauss.g(argument) if is_gauss else gauss.h(argument)
            if not product:
                break
    return product


def extremal_rows(weight: Vector) -> Rows:
    """
    Return the only strict pattern with exponents ``-weight``, a signed permutation of its top row.
    """
    a_rows = [tuple(sorted(map(abs, weight[i:]), reverse=True)) for i in range(len(weight) + 1)]
    return tuple(
        row
        for i, entry in enumerate(weight)
        for row in (a_rows[i], a_rows[i] if entry > 0 else (*a_rows[i + 1], 0))
    )
