"""
A ratio of the flat form, made ready to take values in any field.

Its terms are read out of FLINT once, as integers and exponents, and each call sums them in the field
of the values. Only exponents are tested, never values, so an inexact number keeps its precision.

EXAMPLES:

The weight z/(1 - v) at z = 6 and v = 3::

    sage: from sage_symplectic_ice.core.polynomials.compiled import CompiledRatio
    sage: from sage_symplectic_ice.core.polynomials.flat import flat_ring
    sage: from sage_symplectic_ice.core.polynomials.gauss import GaussSums
    sage: ring = flat_ring(1r, 1r)
    sage: weight = CompiledRatio(ring, ring.ratio_z[0] / (1r - ring.ratio_gauss.v))
    sage: weight(GaussSums(1, QQ(3), []), [QQ(6)])
    -3
"""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Protocol

from ...support.arguments import Vector
from ...support.types import Value
from .flat import FlatRing
from .gauss import GaussSums
from .products import Poly
from .ratios import Ratio

# An integer, and the nonzero exponents by the position of their variable.
_Term = tuple[int, list[tuple[int, int]]]


def _value(terms: list[_Term], point: dict[int, Value]) -> Value | int:
    return sum(
        math.prod([point[k] if e == 1 else point[k] ** e for k, e in powers], start=c)
        for c, powers in terms
    )


class CompiledRatio:
    """Call it with Gauss sums and a value for each z. It raises ``ZeroDivisionError`` at a pole."""

    def __init__(self, ring: FlatRing, ratio: Ratio) -> None:
        self.ratio, self._rank, self.is_laurent = ratio, ring.rank, ring.is_laurent(ratio)
        self._ring = ring
        self._parts = [self._terms(ring, part) for part in (ratio.numerator, ratio.denominator)]
        self.is_monomial = all(len(terms) <= 1 for terms in self._parts)
        self._used = {k for terms in self._parts for _, powers in terms for k, _ in powers}
        self.has_gauss_sums = any(k >= ring.rank for k in self._used)

    @staticmethod
    def _terms(ring: FlatRing, poly: Poly) -> list[_Term]:
        terms = []
        for flat, c in poly.terms():
            exponents = (*flat[: ring.rank], *ring.to_generator_exponents(flat[ring.rank :]))
            terms.append((int(c), [(k, int(e)) for k, e in enumerate(exponents) if e]))
        return terms

    @cached_property
    def polynomials(self) -> list[dict[Vector, int]]:
        """The numerator and denominator, in the z's and then the generators of the field."""
        parts = [[(c, dict(powers)) for c, powers in terms] for terms in self._parts]
        every, places = [x for part in parts for _, x in part], range(len(self._ring.variables))
        lowest = [min(powers.get(k, 0) for powers in every) for k in places]
        return [
            {tuple(powers.get(k, 0) - lowest[k] for k in places): c for c, powers in part}
            for part in parts
        ]

    @cached_property
    def repeated_factors(self) -> list[list[tuple["CompiledRatio", int]]]:
        """Both parts as products of powers, if either has a repeated factor of several terms."""
        ring, parts = self._ring, []
        for part in (self.ratio.numerator, self.ratio.denominator):
            constant, factors = part.factor_squarefree()
            parts.append([(ring.one * constant, 1), *((p, int(e)) for p, e in factors)])
        if not any(e > 1 and len(p) > 1 for part in parts for p, e in part):
            return []
        return [[(CompiledRatio(ring, Ratio(p)), e) for p, e in part] for part in parts]

    def __call__(self, gauss: GaussSums[Value], z: Sequence[Value]) -> Value:
        point = {}
        for k in self._used:
            a = k - self._rank + 1 - gauss.n % 2
            point[k] = z[k] if k < self._rank else gauss.g(a) if a else gauss.v
        top = gauss.one * _value(self._parts[0], point)
        if self.ratio.denominator.is_one():
            return top
        if not (bottom := gauss.one * _value(self._parts[1], point)):
            raise ZeroDivisionError("a weight has a pole at these values")
        return top / bottom


def plain_weight(
    formula: CompiledRatio, gauss: GaussSums[Value], sign: int, values: Sequence[Value]
) -> Value:
    """Return ``formula`` at ``values``, of which the first is a z that is inverted if ``sign < 0``."""
    return formula(gauss, values if sign > 0 else (1 / values[0], *values[1:]))


class Evaluator(Protocol):
    """A function such as :func:`plain_weight`."""

    def __call__(
        self, formula: CompiledRatio, gauss: GaussSums[Value], sign: int, values: Sequence[Value], /
    ) -> Value: ...
