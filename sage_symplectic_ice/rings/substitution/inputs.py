"""The numbers that a user gives for v, the Gauss sums and the z's."""

from collections.abc import Mapping, Sequence

from sage.all import QQ, Parent, RingElement, Rings
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Element, get_coercion_model

from ...support.arguments import sequence
from ..irrational import is_algebraic
from ..variables import HasVariables


class PoleError(ZeroDivisionError, ValueError):
    """The values make a denominator vanish: a division by zero, and also bad input."""


def numbers(values: object, name: str, length: int) -> list[RingElement]:
    """Return ``length`` values as Sage elements; a single one needs no brackets."""
    if length == 1 and not isinstance(values, list | tuple) and is_scalar(values):
        values = [values]
    elements = [py_scalar_to_element(x) for x in sequence(values, name, length)]
    for element in elements:
        if not is_scalar(element):
            raise TypeError(f"{name} must hold numbers or ring elements, got {element!r}")
    return elements


def is_scalar(value: object) -> bool:
    """Say whether this is a number, or an element of any ring."""
    element = py_scalar_to_element(value)
    return isinstance(element, Element) and element.parent() in Rings()


def gauss_values(g: object, n: int) -> list[RingElement]:
    """Return the values of g1, g2, ... for degree ``n``."""
    values = numbers(g, f"g (the values of g1, g2, ... for n = {n})", n // 2)
    if any(value.is_zero() for value in values):
        raise ValueError("the Gauss sums g must not be 0, since g(-a) = v/g(a)")
    return values


def parameter_values(
    names: Sequence[str], parameters: object, owner: str
) -> dict[str, RingElement]:
    """Return the values that a user's dictionary gives to some of ``names``."""
    if parameters is not None and not isinstance(parameters, Mapping):
        raise TypeError(f"parameters must be a dictionary such as {{'t1': 5}}, got {parameters!r}")
    given = {str(key): x for key, x in (parameters or {}).items()}
    if unknown := [name for name in given if name not in names]:
        known = f"its further variables are {', '.join(names)}" if names else "it has none"
        raise ValueError(f"unknown parameter {', '.join(unknown)} for this {owner}; {known}")
    return {name: numbers([x], name, 1)[0] for name, x in given.items()}


def differ(a: RingElement, b: RingElement) -> bool:
    """Say whether two values differ, by more than rounding if they are inexact."""
    error = a - b
    is_machine = hasattr(error.parent(), "precision") and not error.parent().is_exact()
    return bool(abs(error) * 10**9 > abs(a) if is_machine else error != 0)


def require_square(v: RingElement, middle: RingElement) -> None:
    """For even n, v must be the square of the last Gauss sum."""
    if differ(v, middle**2):
        raise ValueError(f"for even n, v must be the square of the last g, but {v} != ({middle})^2")


def _is_over_gauss_sums(x: RingElement) -> bool:
    return isinstance(x.parent(), HasVariables) or isinstance(x.parent().base_ring(), HasVariables)


def common_ring(values: Sequence[RingElement]) -> Parent:
    """Return a ring that holds all ``values``; integers count as rationals."""
    if any(map(_is_over_gauss_sums, values)):
        # Beside these, an algebraic number is taken as a rational, or refused when it is converted.
        values = [QQ.one() if is_algebraic(x) else x for x in values]
    try:
        ring = get_coercion_model().common_parent(*values)
    except TypeError as error:
        raise TypeError(f"the values must lie in one field: {error}") from None
    return QQ if QQ.has_coerce_map_from(ring) else ring


def named_values(n: int, v: object, g: object) -> dict[str, RingElement]:
    """Return the values that are given for v and the list of Gauss sums, by name."""
    named = {} if g is None else {f"g{a}": x for a, x in enumerate(gauss_values(g, n), 1)}
    return named if v is None else named | {"v": numbers([v], "v", 1)[0]}


def generator_values(n: int, named: Mapping[str, RingElement]) -> dict[str, RingElement]:
    """For even n, v is no generator: check it against the last Gauss sum, and leave it out."""
    if n % 2 or "v" not in named:
        return dict(named)
    last = f"g{n // 2}"
    if last not in named:
        raise ValueError(f"for even n, v is {last}^2; give {last} (as g), which fixes v")
    require_square(named["v"], named[last])
    return {name: x for name, x in named.items() if name != "v"}
