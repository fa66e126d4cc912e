"""Find the value of a function or a symbolic expression that a user gave as a weight."""

import re
import warnings
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from inspect import Parameter
from typing import TypeAlias

from sage.all import SR, RingElement
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Element, Expression

from ..core.boltzmann.parameters import is_reserved
from ..rings.laurent import GaussSumLaurentRing
from .signatures import Function, arguments_of, has_kind, hidden_names, positional

Values: TypeAlias = Mapping[str, RingElement]

# For each leading argument, the names that would be a slip in its place.
_SLIPS = {"a": ("z",), "z": ("a",), "z1": ("z2",), "z2": ("z1",)}

# How Python's and Sage's errors name a float that met an exact value.
_FLOAT = re.compile(r"\bfloat(\d\d)?\b|Real (Double |Interval )?Field|Real ball")
_REFUSED_KEYWORD = re.compile(r"(?:unexpected|multiple values for)(?: keyword)? argument '(\w+)'")


@contextmanager
def naming_floats(spins: object) -> Iterator[None]:
    """Turn the error that a float causes, even inside a user's function, into one that says so."""
    try:
        yield
    except TypeError as error:
        if not _FLOAT.search(str(error)):
            raise
        raise TypeError(
            f"the weight of {spins!r} has a float in it, but weights are exact; write 1/2 for 0.5, "
            f"or QQ('1/2') in plain Python ({error})"
        ) from None


def _leading(arguments: list[Parameter], first: Values, named: Values) -> list[Parameter]:
    """Return the arguments that get the values ``first`` by position, or refuse a slip."""
    leading = positional(arguments)[: len(first)]
    order, typed = " and ".join(first), ", ".join(x.name for x in arguments)
    keywords = {x.name for x in arguments if x.kind == x.KEYWORD_ONLY}
    has_room = any(x.kind in (x.VAR_POSITIONAL, x.VAR_KEYWORD) for x in arguments)
    if any(x.name in named for x in leading) or not (
        has_room or keywords.issuperset(list(first)[len(leading) :])
    ):
        raise TypeError(
            f"this weight must take {len(first)} argument{'s' * (len(first) > 1)} before any "
            f"parameter: {order}; got ({typed})"
        )
    for argument, meaning in zip(leading, first, strict=False):
        if argument.name in _SLIPS[meaning]:
            raise TypeError(
                f"this weight is called with {order} first, so in ({typed}) the argument "
                f"{argument.name} would get {'the charge a' if meaning == 'a' else meaning}; "
                f"write lambda {', '.join(first)}: ..."
            )
    return leading


def _undeclared(name: str, first: Values) -> ValueError:
    if is_reserved(name):
        return ValueError(
            f"a weight cannot take the undeclared name {name}, which is the package's own: "
            f"this one takes {' and '.join(first)}, and v and g come from GaussSumField(n)"
        )
    return ValueError(
        f"a weight takes the undeclared name {name}; declare it in parameters=, "
        "row_parameters= or column_parameters=, or give it a default"
    )


def _require_variable(name: str, named: Values, declared: Collection[str]) -> None:
    if name in declared and name not in named:
        raise ValueError(
            f"a crossing has two rows, so its weights take {name}1 and {name}2 for the row "
            f"parameter {name}; got the argument {name}"
        )


def _warn_of_lost_values(function: Function, arguments: list[Parameter], named: Values) -> None:
    """Warn where a wrapper's own value of a declared name is dropped, or the name cannot pass it."""
    for name in named.keys() & function.keywords if isinstance(function, partial) else ():
        warnings.warn(
            f"{name} is a declared parameter, so it replaces the value that partial gave it; "
            "rename one of them to keep both",
            stacklevel=2,
        )
    if has_kind(arguments, Parameter.VAR_POSITIONAL) and not has_kind(
        arguments, Parameter.VAR_KEYWORD
    ):
        for name in (named.keys() & hidden_names(function)) - {x.name for x in arguments}:
            warnings.warn(
                f"the parameter {name} cannot pass through a weight that takes only *args; "
                "give the wrapper **kwargs, or decorate it with functools.wraps",
                stacklevel=2,
            )


def _offering(call: Function, offered: dict[str, RingElement]) -> object:
    """Pass names to ``**kwargs``, less those that a function behind it turns out not to take."""
    while True:
        try:
            return call(**offered)
        except TypeError as error:
            refused = _REFUSED_KEYWORD.search(str(error))
            if refused is None or refused[1] not in offered:
                raise
            del offered[refused[1]]


def _called(function: Function, first: Values, named: Values, declared: Collection[str]) -> object:
    arguments = arguments_of(function, {*first, *named, *_SLIPS})
    leading = _leading(arguments, first, named)
    _warn_of_lost_values(function, arguments, named)
    count = len(first) if has_kind(arguments, Parameter.VAR_POSITIONAL) else len(leading)
    values: list[object] = [*first.values()][:count]
    waiting, keywords = {**dict([*first.items()][count:]), **named}, {}
    for x in arguments[len(leading) :]:
        if x.kind in (x.VAR_POSITIONAL, x.VAR_KEYWORD):
            continue
        _require_variable(x.name, named, declared)
        if x.name not in waiting and x.default is x.empty:
            raise _undeclared(x.name, first)
        if x.kind == x.POSITIONAL_ONLY:
            values.append(waiting.pop(x.name, x.default))
        elif x.name in waiting:
            keywords[x.name] = waiting.pop(x.name)
    offered = waiting if has_kind(arguments, Parameter.VAR_KEYWORD) else {}
    return _offering(partial(function, *values, **keywords), offered)


def _require_exact(expression: Expression) -> None:
    if (
        expression.is_numeric()
        and not py_scalar_to_element(expression.pyobject()).parent().is_exact()
    ):
        raise TypeError(f"{expression} is a float")
    for operand in expression.operands():
        _require_exact(operand)


def _symbolic(expression: Expression, first: Values, ring: GaussSumLaurentRing) -> RingElement:
    """Read an expression by its names. In ``f(x) = ...``, a strange name has the meaning of its place."""
    known = {*first, *ring.variable_names(), *ring.base_ring().variable_names()}
    meanings = {}
    if expression.is_callable():
        names = list(map(str, expression.arguments()))
        places = zip(names, first, strict=False)
        meanings = {x: y for x, y in places if x not in known and y not in names}
        if meanings and len(names) < len(first):
            raise TypeError(
                f"this weight must take {' and '.join(first)}; got ({', '.join(names)})"
            )
    images = {}
    for variable in expression.variables():
        name = meanings.get(str(variable), str(variable))
        if name not in known:
            raise _undeclared(name, first)
        images[variable] = first["a"] if name == "a" and name in first else SR.var(name)
    plain = SR(expression).subs(images)
    _require_exact(plain)
    return ring.fraction_field()(plain)


def weight_value(
    weight: object,
    first: Values,
    named: Values,
    declared: Collection[str],
    ring: GaussSumLaurentRing,
) -> object:
    """
    Return the value of what a user gave as a weight.

    A function gets the values ``first`` in order, and then the variables ``named`` by their names.
    Those stand for the ``declared`` parameters.
    """
    if isinstance(weight, Expression):
        return _symbolic(weight, first, ring)
    # Sage's polynomials and fractions are callable too.
    if not callable(weight) or isinstance(weight, Element):
        return weight
    return _called(weight, first, named, declared)
