"""
The value of a quotient of polynomials at floats, as accurate as its point allows.

Written out, (1 - z)^10 loses every digit at z = 0.99, and a double cannot hold 0.1^400. So a plain
value is compared with one in ball arithmetic, whose precision grows until it is sure.
"""

import math
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, lru_cache

from sage.all import CC, CDF, QQ, RDF, RR, SR, ComplexBallField, Parent, RealBallField, RingElement
from sage.rings.abc import ComplexDoubleField, ComplexField, RealDoubleField, RealField

from ...core.polynomials.compiled import CompiledRatio, plain_weight
from ...core.polynomials.gauss import GaussSums
from ...support.arguments import Vector
from ...support.progress import tick

# Rational coefficients, by exponents that are not negative.
Terms = Mapping[Vector, RingElement | int]

_LEAST, _MOST = RR(sys.float_info.min), RR(sys.float_info.max)
# A plain value stands if no more than this many of its bits are wrong.
_SPARE_BITS = 6


def is_complex_float(field: object) -> bool:
    """Say whether this is a field of complex floating-point numbers."""
    return isinstance(field, ComplexField | ComplexDoubleField)


def is_float(field: object) -> bool:
    """Say whether this is a field of floating-point numbers, which do not know their error."""
    return isinstance(field, RealField | RealDoubleField) or is_complex_float(field)


def tracks_precision(field: Parent) -> bool:
    """Say whether an element may be known only in part. A float that equals 1 is just 1."""
    return not (field.is_exact() or field is SR or is_float(field))


def may_vanish(x: RingElement) -> bool:
    """Say whether an element is 0, or is known too roughly to tell. An interval can be neither equal nor unequal."""
    return not bool(x != 0) if tracks_precision(x.parent()) else bool(x.is_zero())


def unbounded(field: Parent) -> Parent:
    """Return RR or CC for the doubles: they round alike, but never overflow."""
    return RR if field is RDF else CC if field is CDF else field


def field_for(field: Parent, values: Iterable[RingElement]) -> Parent:
    """Return ``field``, unless it is one of doubles that cannot hold these values."""
    wide = unbounded(field)
    if wide is not field and any(x and not _LEAST <= abs(wide(x)) <= _MOST for x in values):
        return wide
    return field


def narrowed(field: Parent, value: RingElement) -> RingElement:
    """Return ``value`` in the :func:`field_for` it."""
    return field_for(field, [value])(value)


def is_finite(x: RingElement) -> bool:
    """Say whether a float is neither infinite nor NaN."""
    size = abs(unbounded(x.parent())(x))
    return not (size.is_infinity() or size.is_NaN())


@lru_cache(maxsize=16)
def _balls(precision: int, is_complex: bool) -> Parent:
    return (ComplexBallField if is_complex else RealBallField)(precision)


def _at_balls(terms: Terms, point: Sequence[RingElement], balls: Parent) -> RingElement:
    power, total = cache(lambda k, e: balls(point[k]) ** e), balls.zero()
    for exponents, c in terms.items():
        tick()
        total += math.prod((power(k, e) for k, e in enumerate(exponents) if e), start=balls(c))
    return total


def _sure(terms: Terms, point: Sequence[RingElement], field: Parent) -> RingElement:
    """Floats and integers are exact in enough bits, so even a sum that is 0 ends the loop."""
    precision = 2 * field.precision() + 64
    while True:
        ball = _at_balls(terms, point, _balls(precision, is_complex_float(field)))
        if ball.is_zero() or ball.accuracy() > field.precision():
            return field(ball.mid())
        precision *= 4


def _may_be_zero(terms: Terms, point: Sequence[RingElement], field: Parent) -> bool:
    """Say whether rounding the point can account for the whole value, as for 1 - 10 z at 0.1."""
    slopes = ({e: c * e[k] for e, c in terms.items()} for k in range(len(point)))
    change = sum(abs(_sure(slope, point, field)) for slope in slopes)
    return bool(abs(_sure(terms, point, field)) * 2 ** (field.precision() - 1) <= change)


def _over_integers(parts: Sequence[Terms], point: Sequence[RingElement]) -> list[Terms]:
    """Put in the values that are rational, and clear the denominators of both parts together."""
    exact = {k: QQ(x) for k, x in enumerate(point) if not is_float(x.parent())}
    merged: list[dict[Vector, RingElement]] = [defaultdict(QQ.zero) for _ in parts]
    for part, sums in zip(parts, merged, strict=True):
        for exponents, c in part.items():
            left = tuple(0 if k in exact else e for k, e in enumerate(exponents))
            sums[left] += math.prod((x ** exponents[k] for k, x in exact.items()), start=c)
    scale = math.lcm(*(int(c.denominator()) for sums in merged for c in sums.values()))
    return [{e: int(c * scale) for e, c in sums.items()} for sums in merged]


def accurate(
    plain: RingElement | None, parts: Sequence[Terms], point: Sequence[RingElement], field: Parent
) -> RingElement:
    """
    Return the quotient of two ``parts`` at a point of floats and rationals, or raise at a pole.

    That is ``plain`` itself if it is right. ``None`` says that the plain division was one by 0.
    """
    wide = unbounded(field)
    if all(is_finite(x) for x in point if is_float(x.parent())):
        top, bottom = _over_integers(parts, point)
        point = [unbounded(x.parent())(x) for x in point]
        above, below = (_sure(part, point, wide) for part in (top, bottom))
        if below and not (plain is None and _may_be_zero(bottom, point, wide)):
            value = above / below
            if plain is not None and is_finite(plain):
                error = abs(wide(plain) - value) * 2 ** (wide.precision() - _SPARE_BITS)
                if error <= abs(value) or (not plain and _may_be_zero(top, point, wide)):
                    return plain
            return narrowed(field, value)
    elif plain is not None:
        return plain
    raise ZeroDivisionError("a denominator vanishes at these values")


def unless_pole(compute: Callable[[], RingElement]) -> RingElement | None:
    """Return a plain value, as :func:`accurate` takes it."""
    try:
        return compute()
    except ZeroDivisionError:
        return None


def _with_first_inverted(parts: Sequence[Terms]) -> list[Terms]:
    degree = max(e[0] for part in parts for e in part)
    return [{(degree - e[0], *e[1:]): c for e, c in part.items()} for part in parts]


def accurate_weight(
    formula: CompiledRatio, gauss: GaussSums, sign: int, values: Sequence[RingElement]
) -> RingElement:
    """Return the ``plain_weight`` in any of Sage's fields, with no digits lost to its expansion."""
    field = gauss.one.parent()
    if tracks_precision(field) and formula.repeated_factors:
        top, bottom = (
            math.prod((plain_weight(p, gauss, sign, values) ** e for p, e in part), start=gauss.one)
            for part in formula.repeated_factors
        )
        if not bottom:
            raise ZeroDivisionError("a weight has a pole at these values")
        return top / bottom
    if formula.is_monomial or not is_float(field):
        return plain_weight(formula, gauss, sign, values)
    parts = formula.polynomials if sign > 0 else _with_first_inverted(formula.polynomials)
    plain = unless_pole(lambda: plain_weight(formula, gauss, sign, values))
    return accurate(plain, parts, [*values, *gauss.generators], field)
