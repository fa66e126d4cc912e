"""The value of a partition function at a point of any field."""

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import partial

import numpy as np
from sage.all import CC, CDF, QQ, RDF, RR, Parent, RingElement
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic

from ..core.ice_sums.estimates import log_configurations, log_sweep_entries
from ..core.ice_sums.lattice import Assignment, Lattice
from ..core.ice_sums.sums import flat_sum, log_frontier, log_terms
from ..core.ice_sums.sweep import ArrayArithmetic, sweep
from ..core.ice_sums.transfer import transfer
from ..core.ice_sums.weighted_lattice import only_charges, with_field_weights
from ..rings.laurent import laurent_ring
from ..rings.substitution.floats import accurate_weight, may_vanish, tracks_precision
from ..rings.substitution.points import Unknowns, pole_of_a_weight, read_values
from ..rings.wrapping import laurent_polynomial
from ..support.arguments import Vector
from ..support.limits import Limit, require_size
from ..support.progress import job
from ..support.types import (
    NumberLike,
    ValuesByName,
)
from .bend_points import bend_point, value_at_v_zero

# From this width on, and up to this n, an exact value of a thin lattice comes from its polynomial.
_THIN_WIDTH, _THIN_DEGREE = 2000, 101


def _machine_arithmetic(field: Parent) -> ArrayArithmetic | None:
    if isinstance(field, IntegerModRing_generic) and field.order() < 2**31:
        return ArrayArithmetic(np.int64, int, int(field.order()))
    if field in (RDF, RR):
        return ArrayArithmetic(np.float64, _double)
    if field in (CDF, CC):
        return ArrayArithmetic(np.complex128, _double)
    return None


def _double(x: RingElement) -> float | complex:
    number = complex(x)
    if x != 0 and not 1e-300 < abs(number) < 1e300:
        raise FloatingPointError
    return number if number.imag else number.real


def require_sweep(lattice: Lattice, limit: Limit) -> None:
    """Refuse if the arrays of the NumPy sweep are too large."""
    size = log_sweep_entries(*lattice.outline, lattice.period)
    require_size(size, limit, "a value", "array entries", "try a smaller rank or shape")


def _require_transfer(lattice: Lattice, point: Assignment[RingElement], limit: Limit) -> None:
    field, size = point.gauss.v.parent(), log_frontier(lattice) + math.log10(lattice.rank)
    if field is QQ:
        # The numbers grow with the width.
        bits = max(int(x.height()).bit_length() for x in (*point.z, point.gauss.v))
        words = 1 + lattice.top[0] * bits // 64
        size = max(size, log_configurations(*lattice.outline) + math.log10(words))
    require_size(size, limit, f"a value in {field}", "steps", "work in GF(p) with p < 2^31")


def _is_thin(lattice: Lattice) -> bool:
    """Say whether Z has hardly more terms than the transfer would hold numbers, each a long one."""
    if not lattice.is_standard or lattice.top[0] < _THIN_WIDTH or lattice.n > _THIN_DEGREE:
        return False
    return log_terms(lattice) < log_frontier(lattice)


def _value_of_polynomial(
    lattice: Lattice, point: Assignment[RingElement], charges: Vector | None, limit: Limit
) -> RingElement:
    value, denominator = flat_sum(lattice, charges, limit)
    ring = laurent_ring(lattice.n, lattice.rank)
    names = ring.base_ring().variable_names()
    values = dict(
        zip(ring.variable_names() + names, [*point.z, *point.gauss.generators], strict=True)
    )
    return point.gauss.v.parent()(laurent_polynomial(ring, [value], denominator).subs(**values))


@job("value")
def evaluate(
    lattice: Lattice,
    z: Sequence[NumberLike],
    v: "NumberLike | None",
    g: Sequence[NumberLike],
    parameters: "ValuesByName | None",
    charges: Vector | None,
    limit: Limit,
) -> RingElement:
    """Return Z, or its part with these left charges, at the given values."""
    inverted = range(lattice.rank if lattice.has_bends else 0)
    unknowns = Unknowns(
        lattice.n, lattice.rank, lattice.further_names, lattice.has_gauss_sums, inverted
    )
    given = read_values(unknowns, z, v, g, parameters)
    field, point = given.field, Assignment(given.gauss, given.z, given.further, accurate_weight)
    working, arithmetic = point.gauss.v.parent(), _machine_arithmetic(field)
    is_tracked = tracks_precision(working)
    is_pole = lattice.reflecting is not None and may_vanish(point.gauss.v)
    if (field is QQ and _is_thin(lattice)) or (is_pole and is_tracked):
        return _value_of_polynomial(lattice, point, charges, limit)
    if is_pole:
        _require_transfer(lattice, point, limit)
        return given.in_field(value_at_v_zero(lattice, point, only_charges(charges)))
    if arithmetic is None:
        _require_transfer(lattice, point, limit)
    else:
        require_sweep(lattice, limit)
    try:
        weighted, unscaled = with_field_weights(
            lattice, point, only_charges(charges), is_tracked, partial(bend_point, lattice)
        )
    except ZeroDivisionError:
        raise pole_of_a_weight() from None

    total = None
    if arithmetic is not None:
        with (
            suppress(FloatingPointError),
            np.errstate(over="raise", under="raise", invalid="raise"),
        ):
            total = working(sweep(weighted, arithmetic))
    if total is None:
        _require_transfer(lattice, point, limit)
        total = transfer(weighted, working.one()).get((), working.zero())
    return given.in_field(unscaled(total))
