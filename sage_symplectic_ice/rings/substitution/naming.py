"""Which variables a user means, by a dictionary's keys or by keywords."""

import re
from collections.abc import Mapping

from sage.all import Integer, RingElement, parent
from sage.structure.coerce import py_scalar_to_element

from ...core.polynomials.ratios import Ratio
from ..conversion import require_same_degree
from ..variables import Variables, generator_names


def variable_name(variables: Variables, key: object) -> str:
    """Return the name of a variable, given as itself, as its name or by its position."""
    own = variables.names or generator_names(variables.n)
    if isinstance(key, int | Integer) and 0 <= key < len(own):
        return own[key]
    require_same_degree(parent(key), variables.n)
    name = str(key)
    if variables.n % 2 == 0 and name == f"g{variables.n // 2}^2":
        return "v"
    if not name.isidentifier():
        raise ValueError(f"{name} is not a variable; the variables are {variables.listed()}")
    return name


def values_by_name(
    variables: Variables, in_dict: object, keywords: Mapping[str, object]
) -> dict[str, RingElement]:
    """Return the arguments of ``subs`` as one dictionary. Python's numbers become Sage's."""
    if in_dict is not None and not isinstance(in_dict, Mapping):
        raise TypeError(f"subs() takes a dictionary or keywords, got {in_dict!r}")
    named = {variable_name(variables, key): x for key, x in (in_dict or {}).items()}
    return {name: py_scalar_to_element(x) for name, x in (named | dict(keywords)).items()}


def occurring(variables: Variables, ratio: Ratio) -> set[str]:
    """Return the names of the variables and generators that ``ratio`` holds."""
    ratio = variables.flat.to_generators(ratio)
    degrees = map(max, ratio.numerator.degrees(), ratio.denominator.degrees())
    return {name for name, d in zip(variables.flat_names, degrees, strict=True) if d > 0}


def require_known(variables: Variables, ratio: Ratio, values: Mapping[str, RingElement]) -> None:
    """
    Refuse a name that is no variable, unless nothing is left in ``ratio`` that it could have meant.

    So one dictionary can give a whole point to polynomials of several ranks and degrees.
    """
    unknown, n = [name for name in values if name not in variables.values], variables.n
    if not unknown:
        return
    left = occurring(variables, ratio) - values.keys()
    if "v" in values:
        left.discard(variables.flat_names[len(variables.names)])
    for name in unknown:
        is_z, is_sum = (re.fullmatch(rf"{stem}[1-9][0-9]*", name) for stem in "zg")
        own = set(variables.names)
        if left & own if is_z else left - own if is_sum else left:
            a = int(name[1:]) if is_sum else n
            reason = f", but stands for v/g{n - a}" if a < n else ""
            raise ValueError(
                f"{name} is not a variable{reason}; the variables are {variables.listed()}"
            )
