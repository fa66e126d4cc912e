"""
Keep a substitution true to the precision of its values: floats, p-adic numbers and power series.

A value at floats is checked by ``floats``. Where symbols are left, Sage's polynomials drop a
coefficient such as O(5), and their fractions a denominator such as 1 + O(5).
So the coefficients are found again as numbers, to see whether that has happened.
"""

import math
import warnings
from collections.abc import Callable, Mapping

from sage.all import QQ, RingElement, parent

from ...core.polynomials.compiled import CompiledRatio
from ...core.polynomials.products import Poly
from ...support.arguments import Vector
from ..conversion import to_ratio
from ..variables import HasVariables, Variables, generator_names
from .floats import accurate, is_float, unless_pole
from .inputs import common_ring
from .naming import occurring


def _is_truncated(x: object) -> bool:
    return hasattr(type(x), "add_bigoh") and hasattr(type(x), "precision_absolute")


def _coefficients(
    variables: Variables, poly: Poly, values: Mapping[str, RingElement]
) -> dict[Vector, RingElement]:
    """Return the coefficient of each monomial in the names that have no value."""
    found: dict[Vector, RingElement] = {}
    for exponents, c in poly.terms():
        powers = dict(zip(variables.flat_names, map(int, exponents), strict=True))
        left = tuple(e for name, e in powers.items() if name not in values)
        given = (values[name] ** e for name, e in powers.items() if e and name in values)
        found[left] = found.get(left, 0) + math.prod(given, start=int(c))
    return found


def _constant(x: RingElement) -> RingElement:
    """Return the float that a constant polynomial or fraction is."""
    if is_float(parent(x)):
        return x
    if hasattr(x, "constant_coefficient"):
        return _constant(x.constant_coefficient())
    return _constant(x.numerator()) / _constant(x.denominator())


def _at_floats(
    f: RingElement, values: Mapping[str, RingElement], substitute: Callable[[], RingElement]
) -> RingElement:
    variables = parent(f)._variables
    ratio = to_ratio(variables, f)
    if not occurring(variables, ratio) <= values.keys():
        return substitute()
    names = *variables.names, *generator_names(variables.n)
    point, field = [values.get(x, QQ.one()) for x in names], common_ring(list(values.values()))
    result = unless_pole(substitute)
    if result is not None and parent(result).is_exact():
        return result
    plain = None if result is None else _constant(result)
    try:
        value = accurate(plain, CompiledRatio(variables.flat, ratio).polynomials, point, field)
    except ZeroDivisionError:
        raise ZeroDivisionError("these values make a denominator vanish: they are a pole") from None
    if value is plain:
        return result
    return value if result is None or parent(value) is not field else parent(result)(value)


def with_true_precision(
    f: RingElement, values: Mapping[str, RingElement], substitute: Callable[[], RingElement]
) -> RingElement:
    """Return what ``substitute`` finds for ``f`` at ``values``. Mend it or warn, if it claims too much."""
    rings = [parent(x) for x in values.values()]
    if any(map(is_float, rings)) and all(is_float(x) or QQ.has_coerce_map_from(x) for x in rings):
        return _at_floats(f, values, substitute)
    result = substitute()
    if _is_truncated(result) or not any(map(_is_truncated, values.values())):
        return result
    if not any(isinstance(parent(x), HasVariables) for x in values.values()):
        variables = parent(f)._variables
        ratio = variables.flat.to_generators(to_ratio(variables, f))
        top, bottom = (
            _coefficients(variables, part, values) for part in (ratio.numerator, ratio.denominator)
        )
        if not any(map(any, [*top, *bottom])):
            numbers = common_ring(list(values.values()))
            value = numbers(sum(top.values())) / numbers(sum(bottom.values()))
            return parent(result)(value) if value else value
        doubtful = [c for c in top.values() if c == 0]
        doubtful += [c for c in bottom.values() if c in (0, 1, -1)]
        if not any(_is_truncated(c) and c.precision_absolute() < math.inf for c in doubtful):
            return result
    warnings.warn(
        "this result may claim more precision than it has, since Sage's polynomials take O(p) for "
        "0 and 1 + O(p) for 1; give values to all the variables in one call",
        stacklevel=3,
    )
    return result
