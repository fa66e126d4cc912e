"""
The partition function of a lattice as a FLINT polynomial: whole, in parts, or one coefficient.

Each function refuses a job that is estimated to be too large, gives the lattice polynomials for its
weights, and runs ``transfer``, or ``stacking`` where that pays. FLINT has no negative exponents, so
the result is a polynomial and a denominator. For the standard weights that is a monomial.

EXAMPLES:

At rank 1, lambda = (1) and n = 1, Z is ``z^-2 + (1 - v) - v z^2``::

    sage: from sage_symplectic_ice import SymplecticIce
    sage: from sage_symplectic_ice.core.ice_sums.sums import flat_coefficient, flat_sum
    sage: lattice = SymplecticIce([1])._lattice
    sage: (z,), v, one = lattice.ring.z, lattice.ring.gauss.v, lattice.ring.one
    sage: flat_sum(lattice, None, None) == (one + (one - v)*z^2r - v*z^4r, z^2r)
    True
    sage: flat_coefficient(lattice, (0r,), None).numerator == one - v
    True
"""

import math
from collections.abc import Callable
from typing import NamedTuple, cast

from ...support.arguments import Vector
from ...support.limits import Limit, require_size
from ..polynomials import estimates
from ..polynomials.flat import FlatLaurent, require_symbolic_degree
from ..polynomials.graded import FlatPoly, piecewise
from ..polynomials.products import Poly, product, quotient
from ..polynomials.ratios import Ratio
from .estimates import log_coefficient_terms, log_configurations
from .lattice import Lattice
from .stacking import stacked_sum, stacking_pays
from .transfer import SumsByParticles, transfer
from .weighted_lattice import with_flat_weights

# A frontier entry is a few Python objects, and takes the memory of about 10 terms.
_LOG_FRONTIER_COST = 1
# The growth of a sum is a guide to its end only once it has this many terms.
_TELLING_SIZE = 10**6

_SMALLER_JOBS = "call evaluate() for a value or coefficient() for one term"


class FlatSum(NamedTuple):
    """A partition function as ``value / denominator``, which is not in lowest terms."""

    value: FlatPoly
    denominator: Poly


def log_terms(lattice: Lattice, one_coset: bool = False) -> float:
    """Estimate the flat terms of Z, or of one of its parts. For a user's weights nothing is known."""
    if not lattice.is_standard:
        return 0
    return estimates.log_terms(lattice.top, lattice.period, lattice.has_bends, one_coset)


def log_frontier(lattice: Lattice) -> float:
    """Estimate the memory of the transfer's frontier, in terms."""
    return log_configurations(*lattice.outline) + _LOG_FRONTIER_COST


def require_polynomial(
    lattice: Lattice, limit: Limit, one_coset: bool = False, instead: str = _SMALLER_JOBS
) -> None:
    """Refuse if Z, or one part of it, is too large to hold."""
    require_symbolic_degree(lattice.n)
    size = max(log_terms(lattice, one_coset), log_frontier(lattice))
    size += estimates.log_term_width(lattice.n)
    require_size(size, limit, "the partition function", "terms", instead)


def _growth_check(
    lattice: Lattice, limit: Limit
) -> Callable[[int, list[SumsByParticles[Poly]]], None] | None:
    """For a user's weights, estimate the size from the growth of the layers that are done."""
    sizes = [0.0]

    def check(k: int, groups: list[SumsByParticles[Poly]]) -> None:
        terms = sum(len(poly) for sums in groups for poly in sums.values())
        sizes.append(math.log10(1 + terms))
        # The growth slows down towards the last layer, so half of it is carried forward.
        to_come = max(0, sizes[-1] - sizes[-2]) * (lattice.rank - k - 1) / 2
        size = sizes[-1] + to_come * (terms > _TELLING_SIZE)
        require_size(size, limit, "the partition function", "terms", _SMALLER_JOBS)

    return None if lattice.is_standard else check


def _shift(lattice: Lattice) -> int:
    """Return the power of each z that makes a polynomial of the Z of a standard lattice."""
    return lattice.top[0] if lattice.has_bends else 0


def _excess(lattice: Lattice, denominator: Poly) -> Vector:
    """Return how far the denominator of a standard lattice is past the :func:`_shift`."""
    return tuple(e - _shift(lattice) for e in lattice.ring.lowest_powers(denominator))


def _one(lattice: Lattice, log_size: float) -> Poly:
    """Return 1 to start a sum of this size. The transfer takes graded pieces for a polynomial."""
    return cast(Poly, lattice.ring.unit(log_size))


def _divided(value: FlatPoly, monomial: Poly) -> FlatPoly:
    return value if monomial.is_one() else piecewise(lambda poly: quotient(poly, monomial), value)


def flat_sum(
    lattice: Lattice, charges: Vector | None, limit: Limit, is_for_reading: bool = False
) -> FlatSum:
    """Return Z, or its part with these left charges. For reading, a large one stays in graded pieces."""
    one_coset = charges is not None
    require_polynomial(lattice, limit, one_coset)
    ring, size = lattice.ring, log_terms(lattice, one_coset)
    weighted, denominator = with_flat_weights(lattice, charges)
    if not lattice.is_standard:
        sums = transfer(weighted, ring.one, after_layer=_growth_check(lattice, limit))
        return FlatSum(sums.get((), ring.zero), denominator)
    excess = _excess(lattice, denominator)
    if stacking_pays(weighted, ring, size):
        value = stacked_sum(weighted, ring, excess, is_graded=is_for_reading)
    else:
        total = transfer(weighted, _one(lattice, size)).get((), ring.zero)
        value = _divided(total, ring.monomial(excess))
    return FlatSum(value, ring.monomial([_shift(lattice)] * lattice.rank))


def flat_parts(lattice: Lattice, limit: Limit) -> FlatLaurent:
    """Return the Z of an ice with bends, in parts by the left charges of its states."""
    require_polynomial(lattice, limit)
    ring, (weighted, denominator) = lattice.ring, with_flat_weights(lattice)
    if lattice.is_standard:
        sums = transfer(weighted, _one(lattice, log_terms(lattice, one_coset=True)), True)
        excess = ring.monomial(_excess(lattice, denominator))
        least = {lattice.coset(c): _divided(sums.pop(c), excess) for c in list(sums)}
        return FlatLaurent(ring, _shift(lattice), {}, ring.one).with_parts(least)
    parts = transfer(weighted, ring.one, by_charges=True, after_layer=_growth_check(lattice, limit))
    # A reflection needs a shift of at least half of each degree.
    shift = max([0, *(int(max(part.degrees()[: ring.rank])) for part in parts.values())])
    monomial = ring.monomial([shift] * ring.rank)
    shifted: dict[Vector, FlatPoly] = {
        lattice.coset(charges): product(part, monomial) for charges, part in parts.items()
    }
    return FlatLaurent(ring, shift, {}, denominator).with_parts(shifted)


def flat_coefficient(lattice: Lattice, exponents: Vector, limit: Limit) -> Ratio | None:
    """
    Return the coefficient of one monomial in the z's, or ``None`` if a weight has a pole in z.

    After each layer, the other powers of its z are dropped.
    """
    require_symbolic_degree(lattice.n)
    size = log_coefficient_terms(*lattice.outline, lattice.period)
    require_size(size, limit, "a coefficient", "terms", "call evaluate() for a value")
    ring, rank = lattice.ring, lattice.rank
    weighted, denominator = with_flat_weights(lattice)
    shifts = ring.lowest_powers(denominator)[:rank]
    if tuple(map(int, denominator.degrees()[:rank])) != shifts:
        return None
    if any(e + shift < 0 for e, shift in zip(exponents, shifts, strict=True)):
        return Ratio(ring.zero)
    check = _growth_check(lattice, limit)

    def keep_exponent(k: int, groups: list[SumsByParticles[Poly]]) -> None:
        power = ring.z[k] ** (exponents[k] + shifts[k])
        for sums in groups:
            for particles in list(sums):
                sums[particles] = sums[particles] // power % ring.z[k]
                if sums[particles].is_zero():
                    del sums[particles]
        if check is not None:
            check(k, groups)

    total = transfer(weighted, ring.one, after_layer=keep_exponent).get((), ring.zero)
    return Ratio(total, denominator / ring.monomial(shifts + (0,) * (ring.rank - rank))).reduced()
