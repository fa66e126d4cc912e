"""Turn what a user typed into plain integers and tuples, or say what is wrong with it."""

import operator
from collections.abc import Iterable, Mapping, Set
from fractions import Fraction
from typing import TYPE_CHECKING, TypeVar, cast, overload

if TYPE_CHECKING:
    from sage.rings.rational import Rational

Vector = tuple[int, ...]
_Entry = TypeVar("_Entry")

MAX_RANK = 10**7


def integer(value: object, name: str) -> int:
    """Return ``value`` as an ``int``, if it is a whole number of any kind."""
    if isinstance(value, bool | str | bytes):
        raise TypeError(f"{name} must be an integer, got {value!r}")
    try:
        return operator.index(value)  # type: ignore[arg-type]
    except TypeError:
        pass
    try:
        whole = int(value)  # type: ignore[call-overload]
    except (TypeError, ValueError, OverflowError):
        raise TypeError(f"{name} must be an integer, got {value!r}") from None
    if whole != value:
        raise ValueError(f"{name} must be an integer, got {value!r}")
    return whole


def rational(value: object, name: str) -> Fraction:
    """Return ``value`` as a fraction, if it is a rational number of any kind."""
    try:
        if isinstance(value, bool | str | bytes):
            raise TypeError
        return Fraction(str(value))
    except (TypeError, ValueError):
        raise TypeError(f"{name} must be a rational number, got {value!r}") from None


def positive(value: object, name: str) -> int:
    """Return ``value`` as an ``int`` that is at least 1."""
    whole = integer(value, name)
    if whole < 1:
        raise ValueError(f"{name} must be a positive integer, got {whole}")
    return whole


@overload
def sequence(
    values: Iterable[_Entry], name: str, length: int | None = None
) -> tuple[_Entry, ...]: ...
@overload
def sequence(values: object, name: str, length: int | None = None) -> tuple[object, ...]: ...
def sequence(values: object, name: str, length: int | None = None) -> tuple[object, ...]:
    """Return the entries of an ordered collection, of which there must be ``length``."""
    try:
        if isinstance(values, str | bytes | Mapping | Set):
            raise TypeError
        entries: tuple[object, ...] = tuple(values)  # type: ignore[arg-type]
    except TypeError:
        raise TypeError(f"{name} must be a list or tuple, got {values!r}") from None
    if length is not None and len(entries) != length:
        noun = "entry" if length == 1 else "entries"
        raise ValueError(f"{name} must have {length} {noun}, got {len(entries)}")
    return entries


def integers(values: object, name: str, length: int | None = None) -> Vector:
    """Return a sequence of whole numbers as a tuple of ``int``."""
    entries = sequence(values, name, length)
    return tuple(x if type(x) is int else integer(x, f"each entry of {name}") for x in entries)


def residues(charges: object, rank: int, n: int) -> Vector:
    """Return one charge for each row, modulo ``n``."""
    return tuple(c % n for c in integers(charges, f"charges (at rank {rank})", rank))


def choice(value: object, name: str, allowed: Iterable[str]) -> str:
    """Return ``value`` if it is one of the words ``allowed``."""
    words = list(allowed)
    if not isinstance(value, str) or value not in words:
        raise ValueError(f"unknown {name} {value!r}; use one of {', '.join(map(repr, words))}")
    return value


def highest_weight(given: object, name: str) -> object:
    """Return the highest weight of an irreducible Weyl character, and anything else as it is."""
    if not hasattr(given, "highest_weight"):
        return given
    if hasattr(given, "coefficients") and list(given.coefficients()) != [1]:
        raise ValueError(
            f"{name} must be one irreducible character, got {given}; take its terms one at a time"
        )
    return given.highest_weight()


def _coordinates(weight: object, name: str, family: str | None) -> object:
    """Return an element of one of Sage's weight or root lattices in the ambient basis."""
    weight = highest_weight(weight, name)
    if not (hasattr(weight, "to_ambient") and hasattr(weight, "parent")):
        return weight
    cartan_type = weight.parent().cartan_type()
    if family is not None and not (cartan_type.is_finite() and cartan_type.type() == family):
        raise ValueError(f"{name} must be a weight of type {family}, got type {cartan_type}")
    return weight.to_ambient().to_vector()


def exponent_vector(
    values: object, length: int | None, family: str | None = "C", name: str = "exponents"
) -> Vector:
    """Return exponents, given as a sequence or as a weight of type ``family`` or of any."""
    return integers(_coordinates(values, name, family), name, length)


def shape(lam: object, rank: object = None, name: str = "lambda", family: str = "C") -> Vector:
    """Return a partition, or a dominant weight of type ``family``, as a tuple of ``rank`` parts."""
    coordinates = _coordinates(lam, name, family)
    if family == "A" and coordinates is not lam:
        entries = sequence(cast("Iterable[Rational]", coordinates), name)
        # A weight of SL(r) is a partition only up to a multiple of (1, ..., 1).
        coordinates = [x - entries[-1] for x in entries] if sum(entries) == 0 else entries
    parts = integers(coordinates, name)
    if parts and min(parts) < 0:
        raise ValueError(f"the parts of {name} must not be negative, got {abbreviated(parts)}")
    if any(map(operator.lt, parts, parts[1:])):
        raise ValueError(
            f"{name} must be weakly decreasing, got {abbreviated(parts)}; "
            "put its largest part first"
        )
    if rank is None and not parts:
        raise ValueError(f"{name} is empty, so it has no rank; give rank=, or type its zeros")
    size = len(parts) if rank is None else positive(rank, "rank")
    if size > MAX_RANK:
        raise ValueError(f"rank must be at most {MAX_RANK}, got {size}")
    if any(parts[size:]):
        needed = len(parts) - parts.count(0)
        raise ValueError(
            f"{name} has {needed} nonzero parts, more than the rank {size}; "
            f"use a rank of at least {needed}"
        )
    return parts[:size] + (0,) * (size - len(parts))


def plus_staircase(lam: Vector, lowest: int = 1) -> Vector:
    """Return ``lam + (..., lowest + 1, lowest)``; by default that is lambda + rho."""
    return tuple(map(operator.add, lam, range(len(lam) + lowest - 1, lowest - 1, -1)))


def abbreviated(parts: Vector) -> str:
    """Return ``parts`` as a list that fits in a message."""
    if len(parts) <= 40:
        return str(list(parts))
    return f"[{', '.join(map(str, parts[:6]))}, ..., {parts[-1]}]"


def simple_index(i: object, rank: int) -> int:
    """Return the index of a simple root."""
    index = integer(i, "the index of a simple root")
    if not 1 <= index <= rank:
        raise ValueError(f"the simple roots at rank {rank} are 1 to {rank}, got {index}")
    return index
