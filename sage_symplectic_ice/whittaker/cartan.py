"""Which Cartan type a user means, and which group it is dual to."""

import re
from collections.abc import Sequence
from numbers import Number
from typing import TypeAlias

from sage.all import ZZ, CartanType, Parent, RingElement
from sage.combinat.root_system.cartan_type import CartanType_abstract
from sage.structure.element import Expression

from ..core.polynomials.flat import require_variables
from ..core.roots.datum import RootDatum
from ..core.roots.words import ambient_roots
from ..support.arguments import integer

CartanTypeLike: TypeAlias = "str | Sequence[str | int] | CartanType_abstract"

_SPELLINGS = "give a Cartan type such as 'B3' or ['G', 2], or a group such as 'Sp(6)' or 'GL(3)'"
_GROUP = re.compile(r"(GL|SL|SP|SO|SPIN)_?(?:\(([0-9]+)\)|([0-9]+))")
# Sage evaluates what follows the letter, so only text of this form may reach it.
_TYPE = re.compile(r"BC|[A-Z]([1-9][0-9]*|0)?\*?(x[A-Z]([1-9][0-9]*)\*?)*")


def _type_of_group(name: str, size: int) -> list[str | int]:
    """Return the type of the dual group."""
    if name == "SP" and size % 2:
        raise ValueError(f"a symplectic group has matrices of even size, got Sp({size})")
    family = {"GL": "A", "SL": "A", "SP": "B"}.get(name, "C" if size % 2 else "D")
    rank = size - 1 if family == "A" else size // 2
    if rank < 1 + (family == "D"):
        raise ValueError(f"a group of size {size} of this kind has no roots; {_SPELLINGS}")
    return [family, rank]


def _checked(given: object) -> object:
    """Tidy each text inside a type, and refuse any that is not plainly one."""
    if isinstance(given, list | tuple):
        return [_checked(x) for x in given]
    if isinstance(given, Number | RingElement | Expression):
        # Sage's cache takes 8/2 for 4, so a rank of another kind would spoil the type for good.
        return ZZ(integer(given, "the rank of a Cartan type"))
    if not isinstance(given, str):
        return given
    text = re.sub(r"\s", "", given).upper()
    if group := _GROUP.fullmatch(text):
        return _type_of_group(group[1], int(group[2] or group[3]))
    if "~" in text:
        raise ValueError(f"the type {given} is affine; a cover needs a finite type")
    if not _TYPE.fullmatch(text := text.replace("_", "").replace("X", "x")):
        raise ValueError(f"cannot read {given!r}; {_SPELLINGS}")
    return text


def finite_type(given: CartanTypeLike) -> CartanType_abstract:
    """Return an irreducible finite crystallographic type, or say why ``given`` is none."""
    if isinstance(given, Parent) and not hasattr(given, "cartan_type"):
        # Sage would list its elements, in the hope that they spell a type.
        raise ValueError(f"{given} is not a Cartan type; {_SPELLINGS}")
    checked = _checked(given.cartan_type() if hasattr(given, "cartan_type") else given)
    try:
        kind = CartanType(checked)
    except (AssertionError, IndexError, SyntaxError, TypeError, ValueError):
        raise ValueError(f"{given!r} is not a Cartan type; {_SPELLINGS}") from None
    if not isinstance(kind, CartanType_abstract):
        raise ValueError(f"{given!r} is not the type of a reductive group; {_SPELLINGS}")
    if not kind.is_finite():
        cause = "affine" if kind.is_affine() else "not finite"
        raise ValueError(f"the type {kind} is {cause}; a cover needs a finite type")
    if not kind.is_crystallographic():
        raise ValueError(f"the type {kind} is not crystallographic, so no group has it")
    if kind.rank() == 0:
        raise ValueError(f"the type {kind} has no roots; {_SPELLINGS}")
    if not kind.is_irreducible() or (kind.type(), kind.rank()) == ("D", 2):
        named = "" if checked is given or str(kind) == str(checked) else f" of {given!r}"
        raise ValueError(
            f"the type {kind}{named} is reducible; take a cover for each factor, and multiply "
            "their functions"
        )
    require_variables(kind.rank())
    if kind.root_system().ambient_space() is None:
        raise ValueError(f"Sage has no ambient space for this form of the type; {_SPELLINGS}")
    return kind


def datum_of(kind: CartanType_abstract, form: int = 1) -> RootDatum:
    """Return the root datum of a type, with its simple roots in the order of Sage's index set."""
    roots, family = ambient_roots(kind), str(kind.type())
    return RootDatum(
        family, len(roots) + (family == "A"), tuple(roots.values()), tuple(roots), form
    )


def group_name(datum: RootDatum, n: int) -> str:
    """Name the groups that have these Whittaker functions. An even cover of Spin with odd Q misses SO."""
    family, rank = datum.family, datum.rank
    if family == "A":
        return f"SL({rank + 1}) or GL({rank + 1})"
    if family == "B":
        return f"Sp({2 * rank})"
    if family in ("C", "D"):
        size = 2 * rank + (family == "C")
        return f"Spin({size}) or SO({size})" if n % 2 or datum.form % 2 == 0 else f"Spin({size})"
    return datum.name
