"""Read the flat form by monomials in z, a bounded number of terms at a time."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import accumulate, chain
from operator import add, mul
from typing import Any, NamedTuple

import numpy as np

from ..support.arguments import Vector
from ..support.progress import tick
from .bands import Value, balanced_sum, pieces
from .flat import FlatRing
from .flint_library import fmpz_mpoly_ctx
from .ratios import Poly

# Exponents of the generators of the Gauss-sum field, some perhaps negative, with their integers.
Coefficient = dict[Vector, int]
Term = tuple[Vector, int]

SLAB_ENTRIES = 2_000_000


def slabs(ring: FlatRing, value: Value) -> Iterator["Slab"]:
    """Cut ``value`` into short polynomials that share no monomial in z, highest first."""
    most_terms = SLAB_ENTRIES // len(ring.variables)
    pending = [(0, ring.one, pieces(value))]
    while pending:
        variable, factor, polys = pending.pop()
        polys = [poly for poly in polys if not poly.is_zero()]
        if not polys:
            continue
        if variable == ring.rank or sum(map(len, polys)) <= most_terms:
            yield Slab(ring, balanced_sum(polys) * factor)
            continue
        degree = max(int(poly.degrees()[variable]) for poly in polys)
        if degree == 0:
            pending.append((variable + 1, factor, polys))
            continue
        cut = ring.z[variable] ** ((degree + 1) // 2)
        high, low = zip(*(divmod(poly, cut) for poly in polys), strict=True)
        pending += [(variable, factor, list(low)), (variable, factor * cut, list(high))]
        tick()


def _digits(numbers: np.ndarray, radices: list[int]) -> np.ndarray:
    """Write each number in a mixed radix, as one row."""
    digits = np.empty((len(numbers), len(radices)), dtype=np.int64)
    for k in reversed(range(len(radices))):
        numbers, digits[:, k] = numbers // radices[k], numbers % radices[k]
    return digits


def _integer_array(numbers: Iterable[Any]) -> np.ndarray:
    entries = list(map(int, numbers))
    try:
        return np.array(entries, dtype=np.int64)
    except OverflowError:
        return np.array(entries, dtype=object)


def _distinct_pairs(first: np.ndarray, second: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return one position of each distinct pair, and which of them each pair is."""
    (_, left), (values, right) = (np.unique(x, return_inverse=True) for x in (first, second))
    _, positions, which = np.unique(
        left * len(values) + right, return_index=True, return_inverse=True
    )
    return positions, which


class Factored(NamedTuple):
    """
    Coefficient k is ``units[unit_of[k]]`` times the sum of the ``terms`` that ``sums[k]`` lists.
    """

    units: list[Term]
    unit_of: list[int]
    terms: list[Term]
    sums: list[Vector]


class Slab:
    """The terms of a short polynomial in arrays, grouped by their monomial in z."""

    def __init__(self, ring: FlatRing, poly: Poly) -> None:
        self._ring, self._poly = ring, poly
        degrees = [int(degree) for degree in poly.degrees()]
        z_radices = [degree + 1 for degree in degrees[: ring.rank]]
        # Twice the room, so that a difference of two codes tells the difference of the exponents.
        self._radices = [2 * degree + 1 for degree in degrees[ring.rank :]]
        # FLINT hands over one packed exponent several times faster than a tuple of them.
        *places, span = accumulate(reversed(z_radices + self._radices), mul, initial=1)
        line = fmpz_mpoly_ctx.get(("t", 1), "lex")
        packed = poly.compose(*(line.term(1, (place,)) for place in reversed(places)), ctx=line)
        codes = _integer_array(chain.from_iterable(packed.monoms()))
        if span >= 2**62:
            codes = codes.astype(object)
        scalar_span = places[len(self._radices)]
        z_codes, self._scalars = codes // scalar_span, codes % scalar_span
        self._starts = np.flatnonzero(np.concatenate(([True], z_codes[1:] != z_codes[:-1])))
        self.exponents = _digits(z_codes[self._starts], z_radices)

    def _terms(self, flat: np.ndarray, integers: np.ndarray) -> list[Term]:
        exponents = map(self._ring.to_generator_exponents, flat.tolist())
        return list(zip(exponents, integers.tolist(), strict=True))

    def factored(self) -> Factored:
        """Take a signed monomial out of each coefficient, after which far fewer are distinct."""
        integers, scalars = _integer_array(self._poly.coeffs()), self._scalars
        if integers.dtype != object and integers.min() == -(2**63):
            integers = integers.astype(object)
        stops = np.append(self._starts[1:], len(integers))
        owner = np.repeat(np.arange(len(stops)), stops - self._starts)
        lowest, signs = scalars[stops - 1], np.where(integers[stops - 1] < 0, -1, 1)
        chosen, unit_of = _distinct_pairs(lowest, signs)
        units = self._terms(_digits(lowest[chosen], self._radices), signs[chosen])

        integers = integers * signs[owner]
        chosen, term_of = _distinct_pairs(scalars - lowest[owner], integers)
        relative = _digits(scalars[chosen], self._radices) - _digits(
            lowest[owner[chosen]], self._radices
        )
        listed = tuple(term_of.tolist())
        sums = [listed[a:b] for a, b in zip(self._starts.tolist(), stops.tolist(), strict=True)]
        return Factored(units, unit_of.tolist(), self._terms(relative, integers[chosen]), sums)

    def coefficients(self) -> Iterator[Coefficient]:
        """Yield the coefficient of each row of ``exponents``."""
        units, unit_of, terms, sums = self.factored()
        for which, summands in zip(unit_of, sums, strict=True):
            base, sign = units[which]
            yield {tuple(map(add, base, terms[k][0])): sign * terms[k][1] for k in summands}


def read_coefficient(ring: FlatRing, value: Value, exponents: Vector) -> Coefficient:
    """Find the coefficient of one shifted monomial in z by bisection; it is empty if 0."""
    return {
        ring.to_generator_exponents(flat): int(c)
        for poly in pieces(value)
        for flat, c in _terms_at(poly, exponents)
    }


def _terms_at(poly: Poly, exponents: Vector) -> Iterator[tuple[Any, Any]]:
    rank, size = len(exponents), len(poly)
    start = bisect_left(range(size), True, key=lambda k: poly.monomial(k)[:rank] <= exponents)
    for k in range(start, size):
        monomial = poly.monomial(k)
        if monomial[:rank] != exponents:
            return
        yield monomial[rank:], poly.coefficient(k)
