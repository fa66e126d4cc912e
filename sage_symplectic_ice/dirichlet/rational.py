"""The series for m = 1 as a rational function, from one partition function."""

import math
from functools import cache
from typing import TYPE_CHECKING, TypeAlias

import sage.all  # noqa: F401  Sage must be loaded whole before any part of it.
from sage.libs.singular.option import opt_ctx

from ..core.polynomials.graded import balanced_sum
from ..core.roots.datum import period, type_c
from ..ice.symplectic import SymplecticIce
from ..patterns.statistics import k_vector
from ..rings.scalars import terms_of
from ..support.arguments import Vector
from ..support.limits import Limit
from ..support.memory import has_room
from ..support.progress import track
from ..whittaker.gauss_values import gauss_sum_map
from .multiplicativity import Coefficients

if TYPE_CHECKING:
    from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial
    from sage.rings.polynomial.multi_polynomial import MPolynomial
    from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
    from sage.structure.element import RingElement

# Coefficients by the exponents of the x's.
Terms: TypeAlias = "dict[Vector, RingElement]"

_TERMS_AT_ONCE = 500
# One product in Singular cannot be interrupted or watched. This many rationals take a few seconds.
_RATIONALS_AT_ONCE, _RATIONAL_BYTES = 5 * 10**6, 80


class _Factored:
    """
    The factors of the numerator and denominator, in the z's and with symbolic Gauss sums.

    They are right up to the total degree ``most`` in the x's.
    """

    def __init__(self, h: Coefficients, most: float, limit: Limit) -> None:
        ice = SymplecticIce([], len(h.m), h.n)
        ring, field = ice.laurent_ring(), ice.base_field()
        self._origin, self._most, self._q = (0,) * len(h.m), most, h.field(h.functions.q)
        self._value = gauss_sum_map(h.n, self._q, h.taus)
        roots = type_c(len(h.m)).positive_roots
        powers = (ring.monomial(beta.exponents) ** period(beta.q, h.n) for beta in roots)
        needed = [x for x in powers if sum(k_vector(self._origin, x.leading_support())) <= most]
        z = ice.partition_function(limit=limit) * ring.monomial(ice._lattice.top)
        self.bottom = [ring.one()]
        # Sage is slow to cancel over a cyclotomic field, so that is done here.
        for x in track(needed, "root"):
            if (factor := 1 - field.v() * x).divides(z):
                z //= factor
            else:
                self.bottom.append(factor)
        self.top = [z, *(1 - x for x in needed)]

    def in_x(self, f: "LaurentPolynomial") -> Terms:
        """Give v and the Gauss sums their values, and write ``f`` in the x's."""
        terms = ((k_vector(self._origin, e), c) for e, c in track(terms_of(f).items(), "term"))
        value, scale = self._value, cache(lambda degree: self._q**degree)
        return {k: x for k, c in terms if sum(k) <= self._most and (x := value(c) * scale(sum(k)))}


def fraction_terms(h: Coefficients, most: float, limit: Limit) -> list[Terms]:
    """Return the numerator and denominator in the x's, right up to the total degree ``most``."""
    factored = _Factored(h, most, limit)
    return [factored.in_x(math.prod(factors)) for factors in (factored.top, factored.bottom)]


def _polynomial(ring: "MPolynomialRing_base", terms: Terms) -> "MPolynomial":
    items, pieces = list(terms.items()), []
    for start in track(range(0, len(items), _TERMS_AT_ONCE), "terms"):
        pieces.append(ring(dict(items[start : start + _TERMS_AT_ONCE])))
    return balanced_sum(pieces)


def _product(first: "MPolynomial", *binomials: "MPolynomial") -> "MPolynomial":
    """Multiply by all the binomials at once if that is safe, since their product is short."""
    rest = math.prod(track(binomials, "factor"), start=first.parent().one())
    size = len(first.exponents()) * len(rest.exponents()) * first.base_ring().degree()
    if size <= _RATIONALS_AT_ONCE and has_room(size * _RATIONAL_BYTES):
        # Otherwise the Singular of Sage 9.5 takes minutes, once both factors have 200 terms.
        with opt_ctx(not_buckets=True):
            return first * rest
    return math.prod(track(binomials, "factor"), start=first)


def fraction_polynomials(
    h: Coefficients, ring: "MPolynomialRing_base", limit: Limit
) -> "list[MPolynomial]":
    """Return the whole numerator and denominator, as elements of ``ring``."""
    if h.numerical:
        # Multiplying in floating point would leave small terms where there should be none.
        return [_polynomial(ring, terms) for terms in fraction_terms(h, math.inf, limit)]
    # Singular multiplies by the binomials far faster than it reads the terms of the product.
    factored = _Factored(h, math.inf, limit)
    return [
        _product(*(_polynomial(ring, factored.in_x(f)) for f in factors))
        for factors in (factored.top, factored.bottom)
    ]
