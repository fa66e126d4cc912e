"""The series for m = 1 as a rational function, from one Whittaker function."""

import math
from functools import cache
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from sage.all import QQ, IntegerVectors, PolynomialRing
from sage.libs.singular.option import opt_ctx

from ..core.operators.sizes import log_whittaker_terms
from ..core.polynomials.estimates import FINE_RANK
from ..core.polynomials.graded import balanced_sum
from ..core.roots.datum import RootDatum, period
from ..rings.in_q import q_names, q_terms
from ..rings.scalars import terms_of
from ..support.arguments import Vector
from ..support.limits import Limit, require_size
from ..support.memory import has_room
from ..support.progress import track
from ..whittaker import operators
from ..whittaker.crystal_sums import LeviCoefficients
from ..whittaker.gauss_values import gauss_sum_map
from ..whittaker.p_parts import in_simple_roots
from .multiplicativity import Coefficients

if TYPE_CHECKING:
    from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial
    from sage.rings.polynomial.multi_polynomial import MPolynomial
    from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
    from sage.structure.element import RingElement

# Coefficients by the exponents of the x's.
Terms: TypeAlias = "dict[Vector, RingElement]"
# A numerator, and the factors of a denominator.
Parts: TypeAlias = "tuple[MPolynomial, list[MPolynomial]]"

_TERMS_AT_ONCE = 500
# One product in Singular cannot be interrupted or watched. This many rationals take a few seconds.
_RATIONALS_AT_ONCE, _RATIONAL_BYTES = 5 * 10**6, 80
# Past 10**this terms, the first coefficients of a Whittaker function are found one by one.
_LOG_WHOLE = 5


def require_function(datum: RootDatum, n: int, limit: Limit) -> None:
    """Refuse a numerator that is too long. The product over the roots spreads P over a box around it."""
    size: float = datum.rank
    if datum.rank <= FINE_RANK:
        sides = map(sum, zip(*(beta.k for beta in datum.positive_roots), strict=True))
        size = 1 + sum(math.log10(1 + side * min(n, 2)) for side in sides)
    require_size(size, limit, "the rational function", "terms", "call degree_sum() or check()")


def degrees_up_to(most: int, rank: int) -> list[Vector]:
    """Return the vectors of total degree up to ``most``, by that degree."""
    return [tuple(map(int, k)) for total in range(most + 1) for k in IntegerVectors(total, rank)]


class Factored:
    """
    The factors of the numerator and denominator, in the cover's ring and with symbolic Gauss sums.

    They are right up to the total degree ``most`` in the simple roots.
    """

    def __init__(self, datum: RootDatum, n: int, most: float, limit: Limit) -> None:
        self.datum, self.most, self._ring = datum, most, operators.ring_of_datum(datum, n)
        roots = ((beta, period(beta.q, n)) for beta in datum.positive_roots)
        needed = [
            self._ring.monomial(beta.exponents) ** e for beta, e in roots if e * sum(beta.k) <= most
        ]
        p, v, self.bottom = self._polynomial(n, limit), self._ring.base_ring().v(), []
        # Sage is slow to cancel over a cyclotomic field, so that is done here.
        for x in track(needed, "root"):
            if (factor := 1 - v * x).divides(p):
                p //= factor
            else:
                self.bottom.append(factor)
        self.top = [p, *(1 - x for x in needed)]

    def _polynomial(self, n: int, limit: Limit) -> "LaurentPolynomial":
        datum, ring = self.datum, self._ring
        if self.most == math.inf or log_whittaker_terms(datum, datum.rho, n) < _LOG_WHOLE:
            return operators.spherical(datum, datum.rho, n, "hecke", limit) * ring.monomial(
                datum.rho
            )
        coefficient, ell = LeviCoefficients(datum, n), (0,) * datum.rank
        every = track(degrees_up_to(int(self.most), datum.rank), "coefficient")
        return ring({datum.exponents(k): coefficient(ell, k, limit) for k in every})

    def depths(self, exponents: list[Vector]) -> list[Vector]:
        """Return exponents of the cover's variables in the simple roots."""
        return list(map(tuple, in_simple_roots(self.datum, np.array(exponents)).tolist()))

    def product(self, factors: "list[LaurentPolynomial]") -> "LaurentPolynomial":
        """Multiply some of the factors."""
        return math.prod(track(factors, "factor"), start=self._ring.one())


class AtNumbers:
    """Gives v and the Gauss sums their values, and writes a factor in the x's."""

    def __init__(self, factored: Factored, h: Coefficients) -> None:
        q = h.field(h.functions.q)
        self._factored, self._value = factored, gauss_sum_map(h.n, q, h.taus)
        self._scale = cache(lambda degree: q**degree)

    def __call__(self, f: "LaurentPolynomial") -> Terms:
        terms, most = terms_of(f), self._factored.most
        pairs = track(zip(self._factored.depths(list(terms)), terms.values(), strict=True), "term")
        return {
            k: x for k, c in pairs if sum(k) <= most and (x := self._value(c) * self._scale(sum(k)))
        }


def _x_names(rank: int) -> list[str]:
    return [f"x{i + 1}" for i in range(rank)]


def _polynomial(ring: "MPolynomialRing_base", terms: Terms) -> "MPolynomial":
    items, pieces = list(terms.items()), []
    for start in track(range(0, len(items), _TERMS_AT_ONCE), "terms"):
        pieces.append(ring(dict(items[start : start + _TERMS_AT_ONCE])))
    return balanced_sum(pieces)


def multiplied(first: "MPolynomial", *binomials: "MPolynomial") -> "MPolynomial":
    """Multiply by all the binomials at once if that is safe, since their product is short."""
    rest = math.prod(track(binomials, "factor"), start=first.parent().one())
    size = len(first.exponents()) * len(rest.exponents()) * first.base_ring().degree()
    if size <= _RATIONALS_AT_ONCE and has_room(size * _RATIONAL_BYTES):
        # Otherwise the Singular of Sage 9.5 takes minutes, once both factors have 200 terms.
        with opt_ctx(not_buckets=True):
            return first * rest
    return math.prod(track(binomials, "factor"), start=first)


def parts_at_numbers(factored: Factored, h: Coefficients, is_whole: bool) -> Parts:
    """Return the function for a given q. If it is to be ``is_whole``, its denominator has one factor."""
    rank, in_x = factored.datum.rank, AtNumbers(factored, h)
    ring = PolynomialRing(h.field, rank, _x_names(rank))

    def product(factors: "list[LaurentPolynomial]") -> "MPolynomial":
        if h.numerical or not factors:
            # Multiplying in floating point would leave small terms where there should be none.
            return _polynomial(ring, in_x(factored.product(factors)))
        # Singular multiplies by the binomials far faster than it reads the terms of the product.
        return multiplied(*(_polynomial(ring, in_x(f)) for f in factors))

    bottom = [factored.bottom] if is_whole else [[x] for x in factored.bottom]
    return product(factored.top), list(map(product, bottom))


def symbolic_parts(factored: Factored, n: int, is_whole: bool) -> Parts:
    """Return the function in q, the Gauss sums and the x's."""
    names = [*q_names(n), *_x_names(factored.datum.rank)]
    ring = PolynomialRing(QQ, len(names), names)

    def written(f: "LaurentPolynomial") -> "MPolynomial":
        terms = q_terms(f._flat, f._ratio.numerator, f._ratio.denominator, v_is_q=True)
        pairs = zip(terms.items(), factored.depths([e[n:] for e in terms]), strict=True)
        return _polynomial(ring, {(e[0] + sum(k), *e[1:n], *k): c for (e, c), k in pairs})

    top, bottom = (list(map(written, factors)) for factors in (factored.top, factored.bottom))
    return multiplied(*top), [multiplied(ring.one(), *bottom)] if is_whole else bottom
