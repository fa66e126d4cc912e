"""Read the values at which a user wants a partition function, and hand its value back."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from sage.all import Fields, IntegralDomains, Parent, RingElement

from ...core.polynomials.gauss import GaussSums
from .floats import is_finite, narrowed, unbounded
from .inputs import PoleError, common_ring, gauss_values, numbers, parameter_values, require_square


class Unknowns(NamedTuple):
    """What needs a value: ``rank`` z's, the Gauss sums of degree ``n``, and the ``further`` names."""

    n: int
    rank: int
    further: Sequence[str]
    has_gauss_sums: bool
    # The positions of the z's that may not be 0.
    inverted: Collection[int]


class GivenValues(NamedTuple):
    """The ``field`` of a user's values, and those values in a field that cannot overflow."""

    field: Parent
    gauss: GaussSums
    z: list[RingElement]
    further: dict[str, RingElement]

    def in_field(self, total: RingElement) -> RingElement:
        """Return a result in the user's field, or refuse one that a double cannot hold."""
        value = narrowed(self.field, total)
        if value.parent() is not self.field and is_finite(value):
            size = "large" if abs(value) > 1 else "small"
            raise OverflowError(
                f"the value {total} is too {size} for a double; pass values in {value.parent()}"
            )
        return self.field(value)


def pole_of_a_weight() -> PoleError:
    """Return the error for values at which some weight is infinite."""
    return PoleError("these values are a pole: they make the denominator of a weight vanish")


def _common_field(values: Sequence[RingElement]) -> Parent:
    ring = common_ring(values)
    if ring in Fields():
        return ring
    if ring in IntegralDomains():
        return ring.fraction_field()
    raise TypeError(f"the values must lie in a field, got {ring}")


def _further_values(names: Sequence[str], parameters: object, owner: str) -> dict[str, RingElement]:
    given = parameter_values(names, parameters, owner)
    if missing := [name for name in names if name not in given]:
        raise ValueError(f"missing a value for {', '.join(missing)}; give it in parameters={{...}}")
    return {name: given[name] for name in names}


def read_values(
    unknowns: Unknowns, z: object, v: object, g: object, parameters: object, owner: str = "ice"
) -> GivenValues:
    """Read the arguments of ``evaluate``."""
    n = unknowns.n
    zs, sums = numbers(z, "z", unknowns.rank), gauss_values(g, n)
    if v is None and n % 2 and unknowns.has_gauss_sums:
        raise TypeError("missing a value for v, on which the weights depend")
    if v is None:
        v = 1 if n % 2 else unbounded(sums[-1].parent())(sums[-1]) ** 2
    (v,) = numbers([v], "v", 1)
    further = _further_values(unknowns.further, parameters, owner)
    field = _common_field([*zs, v, *sums, *further.values()])
    working = unbounded(field)
    if any(working(x).is_zero() for x in [*sums, *(zs[k] for k in unknowns.inverted)]):
        raise ValueError(f"the z's and the Gauss sums are inverted, so none may be 0 in {field}")
    if n % 2 == 0:
        require_square(working(v), working(sums[-1]))
    gauss = GaussSums(n, working(v), [working(x) for x in sums])
    return GivenValues(
        field, gauss, [working(x) for x in zs], {k: working(x) for k, x in further.items()}
    )
