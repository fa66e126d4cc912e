"""
The coefficients H(c; m), from those at one prime, by twisted multiplicativity.

Each is an n-th root of unity, kept as its exponent or *phase*, times one value for each prime
factor of c. That value depends only on the prime's degree and on its exponents in c and in m.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, cached_property, partial
from itertools import combinations
from typing import NamedTuple, Self, TypeVar

from sage.all import CDF, ZZ, CyclotomicField
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.ring import Field
from sage.structure.element import RingElement

from ..core.operators import hecke
from ..core.operators.sizes import log_whittaker_terms
from ..core.roots.datum import RootDatum
from ..rings.field import GaussSumFieldElement
from ..rings.real_gauss_sums import real_gauss_sums
from ..rings.scalars import terms_of
from ..support.arguments import Vector
from ..support.limits import DEFAULT_LIMIT, Limit, log_limit
from ..whittaker.crystal_sums import LeviCoefficients, coefficient_of
from ..whittaker.gauss_values import gauss_sum_map
from .polynomials import FunctionField

# A p-part of up to 10**this terms is computed whole, and a larger one a coefficient at a time.
_LOG_SMALL_PART = 4

# An irreducible polynomial, or its position in a list of them.
Prime = TypeVar("Prime")


class PrimeKind(NamedTuple):
    """The degree of a prime, and its exponents in m."""

    degree: int
    ell: Vector


def gram_entries(datum: RootDatum) -> list[tuple[int, int, int]]:
    """Return each i and j with the exponent B(alpha_i, alpha_j) of (c_i/c'_j) in H(cc'; m), if it is not 0."""
    rows = enumerate(datum.cartan_matrix)
    return [(i, j, a * datum.simple_roots[j].q) for i, row in rows for j, a in enumerate(row) if a]


def twists(datum: RootDatum) -> list[int]:
    """Return the exponent of each (m'_i/c_i) in H(c; mm')."""
    return [-root.q for root in datum.simple_roots]


class Coefficients:
    """
    H(c; m) for one m. It remembers what it has found about each prime and each p-part.

    The values are exact, or else in the field ``floats``.
    """

    def __init__(
        self,
        datum: RootDatum,
        functions: FunctionField,
        m: tuple[Polynomial, ...],
        floats: Field | None,
    ) -> None:
        self.datum, self.functions, self.m, self.n = datum, functions, m, functions.n
        self._floats, self.numerical = floats, floats is not None
        self._gram, self._twists = gram_entries(datum), twists(datum)
        self._one_by_one = LeviCoefficients(datum, self.n)
        self._limit: Limit = DEFAULT_LIMIT
        self._product_of_m = math.prod(m)
        self._symbolic, self._part = cache(self._find_symbolic), cache(self._find_part)
        self._at_degree, self._symbols = cache(self._find_map), cache(self._find_symbols)
        self.value, self.pairing = cache(self._find_value), cache(self._find_pairing)

    def _find_pairing(self, k: Vector, other: Vector) -> int:
        """Return the exponent of (p/p'), which is (p'/p), for primes with these exponents in c."""
        return sum([b * k[i] * other[j] for i, j, b in self._gram])

    def under(self, limit: Limit) -> Self:
        """Let the Gauss sums and p-parts that are found next be as large as a raised ``limit``."""
        self._limit = limit if log_limit(limit) > log_limit(DEFAULT_LIMIT) else DEFAULT_LIMIT
        return self

    @cached_property
    def taus(self) -> list[RingElement]:
        """The Gauss sums of F_q, not normalized, for the generators of the Gauss-sum field."""
        q = self.functions.q
        instead = "try a smaller q" + ", or numerical=True for all but check()" * (
            not self.numerical
        )
        sums = real_gauss_sums(self.n, q, self.numerical, self._limit, instead)
        return [q * (g if self._floats is None else self._floats(g)) for g in sums["g"]]

    @cached_property
    def field(self) -> Field:
        """The field of the values."""
        if self._floats is not None:
            return self._floats
        return self.taus[0].parent() if self.taus else CyclotomicField(1)

    @cached_property
    def roots(self) -> list[RingElement]:
        """The n-th roots of unity, by their phase."""
        if self.numerical:
            return [
                self.field((2 * CDF.pi() * CDF.gen() * k / self.n).exp()) for k in range(self.n)
            ]
        step = self.functions.field.characteristic()
        return [self.field.gen() ** (step * k) for k in range(self.n)]

    def _find_part(self, ell: Vector) -> Callable[[Vector], GaussSumFieldElement]:
        """Return what gives the coefficient of each k in one Whittaker function."""
        top = self.datum.with_pairings([x + 1 for x in ell])
        if log_whittaker_terms(self.datum, top, self.n) > _LOG_SMALL_PART:
            return lambda k: self._one_by_one(ell, k, self._limit)
        return partial(
            coefficient_of, self.datum, top, hecke.spherical_sum(top, self.n, None, self.datum)
        )

    def _find_symbolic(self, ell: Vector, k: Vector) -> tuple[GaussSumFieldElement, int]:
        """Return the coefficient of W, and the power of (p'/p) that its Gauss sums carry in all."""
        c = self._part(ell)(k)
        above, below = (
            {sum(a * e for a, e in enumerate(x, 1 - self.n % 2)) % self.n for x in terms_of(part)}
            for part in (c.numerator(), c.denominator())
        )
        if len(above) > 1:
            raise ArithmeticError(f"the terms of {c} carry different powers of the symbol (p'/p)")
        return c, sum(above) - sum(below)

    def _find_map(self, degree: int) -> Callable[[GaussSumFieldElement], RingElement]:
        """Return what gives v and the Gauss sums their values at a prime of this degree."""
        size, sums = ZZ(self.functions.q) ** degree, [-((-tau) ** degree) for tau in self.taus]
        if self.numerical:
            return gauss_sum_map(self.n, 1 / self.field(size), [x / self.field(size) for x in sums])
        v = self.field(1 / size)
        return gauss_sum_map(self.n, v, [x * v for x in sums])

    def _find_value(self, kind: PrimeKind, k: Vector) -> RingElement:
        """Return H(p^k; p^ell) for a prime with (p'/p) = 1."""
        if not self.occurs(kind, k):
            return self.field.zero()
        value = self._at_degree(kind.degree)(self._symbolic(kind.ell, k)[0])
        return self.field(value) * ZZ(self.functions.q) ** (kind.degree * sum(k))

    def _find_symbols(self, p: Polynomial) -> tuple[PrimeKind, int, list[int]]:
        """Return the kind of a prime, and the phases of (p'/p) and of what is left of each m_i."""
        symbol, divides = self.functions.symbol, not self._product_of_m % p
        ell = tuple(int(x.valuation(p)) if divides else 0 for x in self.m)
        left = (x // p**e if e else x for x, e in zip(self.m, ell, strict=True))
        phases = [symbol(x, p) if x.degree() else 0 for x in left]
        return PrimeKind(int(p.degree()), ell), symbol(p.derivative(), p), phases

    def kind(self, p: Polynomial) -> PrimeKind:
        """Return all of a prime on which its values depend."""
        return self._symbols(p)[0]

    def occurs(self, kind: PrimeKind, k: Vector) -> bool:
        """Say whether H(p^k; p^ell) can be nonzero."""
        return bool(self._symbolic(kind.ell, k)[0])

    def prime_phase(self, p: Polynomial, k: Vector) -> int:
        """Return the phase of H(p^k; m), beside its :meth:`value`."""
        kind, derivative, phases = self._symbols(p)
        twisted = sum(map(math.prod, zip(self._twists, k, phases, strict=True)))
        return derivative * self._symbolic(kind.ell, k)[1] + twisted

    def mutual_phase(self, factors: Mapping[Polynomial, Vector]) -> int:
        """Return the phase that the pairs of distinct primes of c add."""
        pairs = combinations(factors.items(), 2)
        return sum(self.pairing(j, k) * self.functions.symbol(p, r) for (p, j), (r, k) in pairs)

    def __call__(self, c: Iterable[Polynomial]) -> RingElement:
        factors = by_prime([x.factor() for x in c])
        phase = self.mutual_phase(factors) + sum(self.prime_phase(p, k) for p, k in factors.items())
        values = (self.value(self.kind(p), k) for p, k in factors.items())
        return math.prod(values, start=self.roots[phase % self.n])


def by_prime(factorizations: Sequence[Iterable[tuple[Prime, int]]]) -> dict[Prime, Vector]:
    """Return the exponents of each prime in all the polynomials."""
    exponents: dict[Prime, list[int]] = {}
    for i, factorization in enumerate(factorizations):
        for p, e in factorization:
            exponents.setdefault(p, [0] * len(factorizations))[i] = int(e)
    return {p: tuple(k) for p, k in exponents.items()}
