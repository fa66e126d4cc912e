"""Sage's fraction fields read a Laurent polynomial in other variables by position. Catch that."""

from collections.abc import Iterator
from contextlib import suppress

from sage.all import Parent, RingElement
from sage.categories.action import Action
from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_generic

from ...support.progress import job
from ..irrational import OPERATIONS, Operation


def bases(ring: object) -> Iterator[Parent]:
    """Yield a parent, its base ring, the base ring of that, and so on."""
    while isinstance(ring, Parent):
        yield ring
        ring = None if ring.base_ring() is ring else ring.base_ring()


def _all_names(ring: Parent) -> set[str]:
    names: set[str] = set()
    for base in bases(ring):
        with suppress(ValueError):
            names.update(base.variable_names())
    return names


def reads_by_position(field: FractionField_generic, source: Parent) -> bool:
    """Say whether ``source`` is a Laurent ring with a variable that ``field`` would have to rename."""
    is_laurent = isinstance(source, LaurentPolynomialRing_generic)
    return is_laurent and not _all_names(field).issuperset(source.variable_names())


class _ByName(Action):
    """Arithmetic in one of Sage's fraction fields, for a polynomial in variables that it has."""

    @job("arithmetic")
    def _act_(self, fraction: RingElement, f: RingElement) -> RingElement:
        field = fraction.parent()
        if strange := sorted(set(map(str, f.variables())) - _all_names(field)):
            raise TypeError(
                f"{strange[0]} is not in the {field}; build both sides in one laurent_ring(), "
                "with all their variables"
            )
        return self.operation()(*((fraction, field(f)) if self.is_left() else (field(f), fraction)))


def fraction_action(ring: Parent, other: object, op: Operation, on_left: bool) -> Action | None:
    """Answer a Laurent ring's ``_get_action_``, where Sage would rename a variable in silence."""
    if (
        op in OPERATIONS
        and isinstance(other, FractionField_generic)
        and other.ngens() > 1
        and reads_by_position(other, ring)
        and other.has_coerce_map_from(ring)
        and not ring.has_coerce_map_from(other)
    ):
        return _ByName(other, ring, not on_left, op)
    return None
