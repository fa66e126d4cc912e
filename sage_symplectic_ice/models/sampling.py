"""Draw one of several options in proportion to real weights."""

from collections.abc import Sequence
from itertools import accumulate

from sage.all import AA, QQ, SR, ZZ, QQbar, RingElement
from sage.rings.abc import ComplexField, RealField

from ..rings.substitution.floats import is_finite

# The digits of a random number are drawn in this base.
_BASE = ZZ(2) ** 64


def as_real(x: RingElement) -> RingElement | None:
    """Return a number as a rational, a real algebraic number or a float, or ``None`` if it is not real."""
    field = x.parent()
    if field is QQ:
        return x
    if isinstance(field, RealField | ComplexField):
        return x.real() if is_finite(x) and not x.imag() else None
    if field is SR or (field.is_exact() and not field.characteristic()):
        try:
            return AA(x)
        except (TypeError, ValueError, NotImplementedError):
            pass
    return None


def is_algebraic(x: RingElement) -> bool:
    """Say whether Sage knows a symbolic constant to be an algebraic number."""
    try:
        QQbar(x)
    except (TypeError, ValueError, NotImplementedError):
        return False
    return True


def drawn(weights: Sequence[RingElement]) -> int:
    """
    Return a position, with a probability that is exactly its share of these nonnegative weights.

    The digits of a random number below 1 are drawn until it is plain in which share it lies.
    """
    exact = [x.exact_rational() if isinstance(x.parent(), RealField) else x for x in weights]
    bounds, numerator, denominator = list(accumulate(exact)), ZZ(0), ZZ(1)
    while True:
        numerator, denominator = numerator * _BASE + ZZ.random_element(_BASE), denominator * _BASE
        low, high = (bounds[-1] * (x / denominator) for x in (numerator, numerator + 1))
        k = next(k for k, bound in enumerate(bounds) if low < bound)
        if high <= bounds[k]:
            return k
