"""
The flat form: Laurent polynomials over the Gauss sums, as integer polynomials in FLINT.

FLINT has no negative exponents. Those of the z's are shifted. Those of the g's vanish under
``pivot = u * g1 * ... * gk``, where the pivot is v for odd n and g(n/2) for even n, and g1 to gk
are the other generators: then v / ga is a monomial, and every element has only one form.

EXAMPLES:

For `n = 3` at rank 1 the variables are ``z1``, ``u`` and ``g1``. So `v` is ``u * g1``, and `g(2) = v/g(1)` is ``u``::

    sage: from sage_symplectic_ice.core.polynomials.flat import flat_ring
    sage: ring = flat_ring(3r, 1r)
    sage: z1, u, g1 = ring.variables
    sage: ring.gauss.v == u * g1, ring.gauss.g(2r) == u
    (True, True)
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import TypeVar

import numpy as np

from ...support.arguments import Vector
from ...support.limits import TooLargeError
from ...support.types import IntegersLike
from .composition import substituted_ratio
from .flint_library import fmpz_mpoly_ctx
from .gauss import GaussSums
from .graded import (
    FlatPoly,
    GradedPieces,
    accumulate,
    balanced_sum,
    layers_by_degree,
    pieces,
    times,
)
from .products import Poly
from .ratios import Ratio

# Singular ends the process not far above 30000 variables, and is very slow well before that.
MAX_DEGREE = 20001
MAX_VARIABLES = MAX_DEGREE // 2

# Past 10**this many terms, polynomials are kept as GradedPieces so that each FLINT call stays short.
LOG_GRADED_THRESHOLD = 6.7

# One exponent, or those of many terms at once.
Exponent = TypeVar("Exponent", int, np.ndarray)


def require_symbolic_degree(n: int) -> None:
    """Refuse a degree with too many Gauss sums to keep as variables."""
    if n > MAX_DEGREE:
        raise TooLargeError(
            f"n = {n} needs {n // 2} Gauss sums as variables, past the limit of "
            f"n = {MAX_DEGREE}; evaluate() takes numbers for them, for any n"
        )


def require_variables(count: int) -> None:
    """Refuse a Laurent ring with too many variables."""
    if count > MAX_VARIABLES:
        raise TooLargeError(
            f"a Laurent ring of rank {count} is past the limit of {MAX_VARIABLES} variables"
        )


class FlatRing:
    """The integer polynomials in ``z1..zr, u, g1..gk``, in that lexicographic order."""

    def __init__(self, n: int, rank: int) -> None:
        require_symbolic_degree(n)
        self.n = n
        self.rank = rank
        self.free_sums = (n - 1) // 2
        self.context = fmpz_mpoly_ctx.get(("x", rank + 1 + self.free_sums), "lex")
        self.variables = self.context.gens()
        self.z = self.variables[:rank]
        self.one = self.context.constant(1)
        self.zero = self.context.constant(0)
        free = list(self.variables[rank + 1 :])
        pivot = self.pivot = self.context.term(1, (0,) * rank + (1,) * (1 + self.free_sums))
        self.gauss = GaussSums(n, pivot, free) if n % 2 else GaussSums(n, pivot**2, [*free, pivot])

    @cached_property
    def ratio_gauss(self) -> GaussSums[Ratio]:
        """The Gauss sums as ratios."""
        return GaussSums(self.n, Ratio(self.gauss.v), [Ratio(g) for g in self.gauss.values])

    @cached_property
    def ratio_z(self) -> tuple[Ratio, ...]:
        """The z's as ratios."""
        return tuple(Ratio(z) for z in self.z)

    def monomial(self, exponents: Iterable[int]) -> Poly:
        """Return ``z^exponents``."""
        return self.context.term(1, (*exponents, *(0,) * (1 + self.free_sums)))

    def constant(self, number: Fraction) -> Ratio:
        """Return a rational number as a ratio."""
        return Ratio(self.one * number.numerator, self.one * number.denominator)

    def laurent_monomial(self, exponents: IntegersLike) -> Ratio:
        """Return ``z^exponents``, for exponents of any sign."""
        whole = [int(e) for e in exponents]
        return Ratio(*(self.monomial(max(sign * e, 0) for e in whole) for sign in (1, -1)))

    def unit(self, log_terms: float) -> FlatPoly:
        """Return 1, in the form that suits a result of about ``10**log_terms`` terms."""
        return (
            GradedPieces.of(self.one, self.rank) if log_terms > LOG_GRADED_THRESHOLD else self.one
        )

    def lowest_powers(self, poly: Poly) -> Vector:
        """Return the least exponent of each z in a nonzero polynomial."""
        return tuple(map(int, poly.term_content().degrees()[: self.rank]))

    def is_scalar(self, poly: Poly) -> bool:
        """Say whether no z occurs in ``poly``."""
        return poly.is_zero() or not any(poly.monomial(0)[: self.rank])

    def is_term(self, poly: Poly) -> bool:
        """Say whether exactly one monomial in the z's occurs in ``poly``."""
        size, rank = len(poly), self.rank
        return size == 1 or (size > 1 and poly.monomial(0)[:rank] == poly.monomial(size - 1)[:rank])

    def is_laurent(self, ratio: Ratio) -> bool:
        """Say whether a ratio in lowest terms is a Laurent polynomial in the z's."""
        return self.is_term(ratio.denominator)

    def to_generators(self, ratio: Ratio) -> Ratio:
        """Rewrite a ratio so that the variable u stands for the pivot, which is a generator."""
        if not self.free_sums:
            return ratio
        images = [Ratio(x) for x in self.variables]
        images[self.rank] /= math.prod(images[self.rank + 1 :], start=Ratio(self.one))
        return substituted_ratio(ratio, images)

    def from_generators(self, ratio: Ratio) -> Ratio:
        """Undo :meth:`to_generators`."""
        images = [Ratio(x) for x in self.variables]
        images[self.rank] = Ratio(self.pivot)
        return substituted_ratio(ratio, images)

    def to_generator_exponents(self, flat: Sequence[Exponent]) -> tuple[Exponent, ...]:
        """Turn exponents of ``u, g1..gk`` into those of the generators of the Gauss-sum field."""
        exponents = [e - flat[0] for e in flat[1:]]
        exponents.insert(0 if self.n % 2 else len(exponents), flat[0])
        return tuple(exponents)

    def from_generator_exponents(self, exponents: Sequence[int]) -> Vector:
        """Undo :meth:`to_generator_exponents`."""
        pivot, *free = exponents if self.n % 2 else [exponents[-1], *exponents[:-1]]
        return (pivot, *(e + pivot for e in free))


@lru_cache(maxsize=8)
def flat_ring(n: int, rank: int) -> FlatRing:
    """Return the flat ring of degree ``n`` with ``rank`` z's."""
    return FlatRing(n, rank)


@dataclass(frozen=True)
class FlatLaurent:
    """
    The function ``sum(parts.values()) / ((z1...zr)^shift * divisor)``.

    Each part is nonzero, and holds the terms whose true exponents have its key as residues. Only a
    user's weights can put a z in the divisor, or give a part other exponents than its key's. With a
    function ``key``, the parts are those on which that is constant.
    """

    ring: FlatRing
    shift: int
    parts: dict[Vector, FlatPoly]
    divisor: Poly
    key: Callable[[Vector], Vector] | None = None

    def with_parts(self, parts: dict[Vector, FlatPoly]) -> "FlatLaurent":
        """Return the Laurent polynomial with other parts, less those that are 0."""
        kept = {key: part for key, part in parts.items() if not part.is_zero()}
        return FlatLaurent(self.ring, self.shift, kept, self.divisor, self.key)

    @property
    def denominator(self) -> Poly:
        """All by which the parts are divided."""
        return self.ring.monomial([self.shift] * self.ring.rank) * self.divisor

    def ratio(self) -> Ratio:
        """Return the whole function, which is not in lowest terms."""
        summands = [poly for part in self.parts.values() for poly in pieces(part)]
        return Ratio(balanced_sum(summands or [self.ring.zero]), self.denominator)

    def __add__(self, other: "FlatLaurent") -> "FlatLaurent":
        total = dict(self.parts)
        for key, part in other.parts.items():
            accumulate(total, key, part)
        return self.with_parts(total)


def by_cosets(
    ring: FlatRing,
    f: Ratio,
    moduli: Mapping[int, int] | None = None,
    reach: Callable[[Vector], int] = max,
) -> FlatLaurent:
    """
    Return a Laurent polynomial in parts, by the residues of some variables' exponents.

    ``moduli`` has a modulus for each of those variables; by default it is n for all. The keys have
    0 for the others. ``reach`` gives the shift, from the largest size of each exponent.
    """
    if not f:
        return FlatLaurent(ring, 0, {}, ring.one)
    if moduli is None:
        moduli = dict.fromkeys(range(ring.rank), ring.n)
    below = ring.lowest_powers(f.denominator)
    degrees = zip(f.numerator.degrees(), below, strict=False)
    shift = reach(tuple(max(e, int(d) - e) for d, e in degrees))
    parts = {(0,) * ring.rank: times(f.numerator, ring.monomial(shift - e for e in below))}
    for k in (k for k, modulus in moduli.items() if modulus > 1):
        layers = defaultdict(list)
        for key, part in parts.items():
            for j, c in layers_by_degree(part, k):
                layers[*key[:k], (j - shift) % moduli[k], *key[k + 1 :]].append(c * ring.z[k] ** j)
        parts = {key: balanced_sum(terms) for key, terms in layers.items()}
    return FlatLaurent(ring, shift, {**parts}, f.denominator / ring.monomial(below))


def combination_vanishes(terms: Iterable[tuple[FlatPoly | None, Poly]]) -> bool:
    """Say whether the sum of ``value * factor`` is 0, where ``None`` stands for a zero value."""
    products = [times(value, factor) for value, factor in terms if value is not None]
    return not products or balanced_sum(products).is_zero()


def first_difference(first: FlatLaurent, second: FlatLaurent) -> Vector | None:
    """Return the least exponents at which two polynomials with one shift differ, if any."""
    negated = second.with_parts(
        {key: times(part, -second.ring.one) for key, part in second.parts.items()}
    )
    lowest = [
        poly.monomial(len(poly) - 1)[: first.ring.rank]
        for part in (first + negated).parts.values()
        for poly in pieces(part)
    ]
    return tuple(int(e) - first.shift for e in min(lowest)) if lowest else None
