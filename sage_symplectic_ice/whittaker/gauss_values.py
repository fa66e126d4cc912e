"""Give v and the Gauss sums their values in a coefficient of Z, without inverting any of them."""

from collections.abc import Callable, Sequence
from functools import cache

from sage.all import QQ, ZZ
from sage.structure.element import RingElement

from ..rings.field import GaussSumField, GaussSumFieldElement
from ..rings.substitution.inputs import named_values
from ..rings.substitution.subs import ScalarMap, scalar_map
from ..support.limits import Limit
from ..support.types import IntegerLike


def _conjugate(x: RingElement) -> RingElement:
    """Reverse the powers of the root of unity, which Sage's own method would multiply out."""
    field, (first, *rest) = x.parent(), x.list()
    padding = [0] * (field._n() - len(rest) - 1)
    return field(QQ["x"]([first, *padding, *reversed(rest)]))


def gauss_sum_map(n: int, v: RingElement, g: Sequence[RingElement]) -> ScalarMap:
    """
    Return the map that puts in these values, of which each ``g`` times its conjugate is ``v``.

    To invert in a large cyclotomic field can take hours. But the denominator of a coefficient of Z
    is a monomial, so its inverse is its value at 1/v and the conjugates over v.
    """
    scalars = GaussSumField(n)
    above = scalar_map(scalars, named_values(n, v, g))
    if not (g and g[0].parent().is_exact()):
        return above
    inverse = g[0].parent()(1 / QQ(v))
    inverses = [_conjugate(x) * inverse for x in g]
    below = cache(scalar_map(scalars, named_values(n, inverse, inverses)))

    def value(c: GaussSumFieldElement) -> RingElement:
        top, bottom = c.numerator(), c.denominator()
        (unit,) = bottom.coefficients()
        return above(scalars(top / unit)) * below(scalars(bottom / unit))

    return value


def unnormalizer(
    field: GaussSumField, q: IntegerLike | None, numerical: bool, limit: Limit
) -> Callable[[GaussSumFieldElement, int], RingElement]:
    """Return the map from a coefficient of a Whittaker function, and the sum of its k, to H(p^k; p^ell)."""

    def symbolic(c: GaussSumFieldElement, total: int) -> RingElement:
        return c / field.v() ** total if c else c

    if q is None:
        if numerical:
            raise ValueError("numerical=True needs a prime power q")
        return symbolic
    value = gauss_sum_map(field.cover_degree(), **field.gauss_sums(q, numerical, limit))
    if numerical:
        return lambda c, total: value(symbolic(c, total))
    # This needs no power of v, which could be past the limit on exponents.
    return lambda c, total: value(c) * ZZ(q) ** total if c else value(c)
