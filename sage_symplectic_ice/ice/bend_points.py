"""The weights of a bend that can reflect, at a user's values: near a pole, and where v is 0."""

from collections.abc import Callable

from sage.all import ComplexField, LaurentPolynomialRing, RealField, RingElement

from ..core.boltzmann.reflecting_bends import BendShape, BendValues
from ..core.ice_sums.lattice import Assignment, Lattice
from ..core.ice_sums.transfer import SumsByParticles, transfer
from ..core.ice_sums.weighted_lattice import BendPoint, with_field_weights
from ..core.polynomials.gauss import GaussSums
from ..rings.substitution.floats import is_complex_float, is_float, may_vanish


def _wider(gauss: GaussSums) -> GaussSums:
    """Return floats with room for the terms in 1/v, which cancel."""
    field = gauss.v.parent()
    lost = max(0, -int(abs(gauss.v).sign_mantissa_exponent()[2]))
    wide = (ComplexField if is_complex_float(field) else RealField)(2 * field.precision() + lost)
    sums = [wide(x) for x in gauss.values]
    return GaussSums(gauss.n, wide(gauss.v) if gauss.n % 2 else sums[-1] ** 2, sums)


def bend_point(
    lattice: Lattice, shape: BendShape, at: Assignment[RingElement], k: int
) -> BendPoint:
    """Return the point of the bend of layer ``k``, in any of Sage's fields."""
    field = at.gauss.v.parent()
    if not is_float(field):
        values = BendValues(shape, at.gauss, at.z[k])
        return BendPoint(values, may_vanish(values.ratio - 1))
    gauss = _wider(at.gauss)
    values = BendValues(shape, gauss, gauss.v.parent()(at.z[k]))
    # The form with no pole holds this power of the ratio, which costs digits if it is far from 1.
    power = sum(lattice.top) / shape.period + 1
    return BendPoint(values, abs(values.ratio - 1) < min(0.25, 2 / power), field)


def value_at_v_zero(
    lattice: Lattice, at: Assignment[RingElement], boundary: Callable[[int, int], int]
) -> RingElement:
    """Return Z where v is 0. A bend has a pole there and a layer has none, so v stays a symbol within each."""
    field = at.gauss.v.parent()
    ring = LaurentPolynomialRing(field, "v_")
    gauss = GaussSums(lattice.n, ring.gen(), [ring(x) for x in at.gauss.values])
    point = Assignment(gauss, [ring(z) for z in at.z])

    def at_zero(k: int, groups: list[SumsByParticles[RingElement]]) -> None:
        for sums in groups:
            sums.update({particles: ring(ring(x)[0]) for particles, x in sums.items()})

    weighted, _ = with_field_weights(
        lattice,
        point,
        boundary,
        True,
        lambda shape, _, k: BendPoint(BendValues(shape, gauss, point.z[k]), True),
    )
    return field(transfer(weighted, ring.one(), after_layer=at_zero).get((), ring.zero())[0])
