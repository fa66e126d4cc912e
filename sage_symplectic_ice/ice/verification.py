"""The checks on the partition function of an ice, with their results as Sage's objects."""

from sage.all import RingElement

from ..core.ice_sums.lattice import Lattice
from ..core.ice_sums.sums import flat_parts, require_polynomial
from ..core.operators import hecke
from ..core.operators.checks import check_equations
from ..core.operators.equations import equation_factors
from ..core.operators.kazhdan_patterson import first_scattering_failure
from ..core.operators.reflection import reflected_ratio
from ..core.polynomials.flat import FlatLaurent, by_cosets, first_difference
from ..core.polynomials.graded import times
from ..core.polynomials.products import Poly
from ..core.polynomials.ratios import Ratio
from ..core.polynomials.reading import read_coefficient
from ..core.roots.datum import type_c
from ..core.roots.words import word_of
from ..rings.conversion import laurent_ratio
from ..rings.scalars import field_element
from ..support.arguments import positive, residues, simple_index
from ..support.limits import Limit
from ..support.progress import job
from ..support.results import CheckResult
from ..support.types import IntegerLike, IntegersLike, WeylElementLike
from .base import IceParent
from .both_sides import FunctionalEquation
from .random_checks import check_at_points

_EQUALITY = "The Whittaker conjecture for this ice"


def plain_lattice(ice: IceParent) -> Lattice:
    """Return the lattice, which must have no variables beside the z's."""
    if names := ice._lattice.parameters.names:
        raise ValueError(
            f"this check is for weights with no further parameters, but these have {', '.join(names)}; "
            "put values in their place in the tables"
        )
    return ice._lattice


def _parts(ice: IceParent, limit: Limit) -> FlatLaurent:
    require_polynomial(ice._lattice, limit, instead="pass points=3 to check at random points")
    return flat_parts(ice._lattice, limit)


def _by_exponents(ice: IceParent, f: RingElement) -> FlatLaurent:
    lattice = ice._lattice
    moduli = dict.fromkeys(range(lattice.rank), lattice.period)
    return by_cosets(lattice.ring, laurent_ratio(ice.laurent_ring(), f), moduli)


@job("functional equation")
def functional_equation(
    ice: IceParent, i: IntegerLike, charges: IntegersLike, limit: Limit
) -> FunctionalEquation:
    """Return both sides of one equation."""
    lattice = plain_lattice(ice)
    root = lattice.simple_roots[simple_index(i, lattice.rank) - 1]
    charges = residues(charges, lattice.rank, lattice.period)
    coset = lattice.coset(charges)
    part, partner = (
        ice._sum_by_transfer(c, limit) for c in (charges, lattice.charges(root.reflect(coset)))
    )
    reflected = ice._from_ratio(reflected_ratio(root, part._ratio))
    ring = ice.laurent_ring()
    a, b, c = equation_factors(
        root, root.pairing(coset) % lattice.n, ring.base_ring()._gauss, ring.gens()
    )
    return FunctionalEquation(root.i, charges, a * part + b * partner, c * reflected)


@job("functional equations")
def functional_equations(
    ice: IceParent, f: RingElement | None, points: IntegerLike | None, limit: Limit
) -> CheckResult:
    """Check all the equations: for ``f`` if it is given, else at random points or exactly."""
    lattice = plain_lattice(ice)
    points = None if points is None else positive(points, "points")
    if f is not None:
        return check_equations(lattice, _by_exponents(ice, f))
    if points is not None:
        return check_at_points(lattice, points, limit)
    return check_equations(lattice, _parts(ice, limit))


def _compared(ice: IceParent, z: FlatLaurent, limit: Limit) -> CheckResult:
    """Compare a Laurent polynomial, in parts by its exponents modulo n, with W."""
    lattice = plain_lattice(ice)
    cases, flat = lattice.period**lattice.rank, lattice.ring
    datum, top = ice._roots()
    whittaker = hecke.spherical_sum(top, lattice.n, limit, datum)
    if not datum.is_ambient:
        moduli = dict(enumerate(datum.moduli(lattice.n)))
        z = by_cosets(flat, ice._in_cover(z.ratio()), moduli)
    shift = max(z.shift, whittaker.shift)
    z, whittaker = (_rewritten(f, shift, z.divisor) for f in (z, whittaker))
    if (exponents := first_difference(z, whittaker)) is None:
        return CheckResult(_EQUALITY, cases)
    counterexample: dict[str, object] = {"exponents": exponents}
    for name, side in (("ice", z), ("whittaker", whittaker)):
        part = side.parts.get(datum.coset(exponents, lattice.n), flat.zero)
        found = read_coefficient(flat, part, tuple(e + shift for e in exponents))
        coefficient = Ratio(found, side.divisor).reduced()
        counterexample[name] = field_element(ice.base_field(), flat, coefficient)
    return CheckResult(_EQUALITY, cases, counterexample)


def _rewritten(f: FlatLaurent, shift: int, divisor: Poly) -> FlatLaurent:
    """Return ``f`` with a shift that is no less, and a multiple of its divisor."""
    factor = f.ring.monomial([shift - f.shift] * f.ring.rank) * (divisor / f.divisor)
    if factor.is_one():
        return f
    parts = {coset: times(part, factor) for coset, part in f.parts.items()}
    return FlatLaurent(f.ring, shift, parts, divisor)


@job("Whittaker conjecture")
def whittaker_conjecture(ice: IceParent, limit: Limit) -> CheckResult:
    """Compare Z with the Whittaker function."""
    lattice = plain_lattice(ice)
    if lattice.is_standard and lattice.has_bends:
        return _compared(ice, flat_parts(lattice, limit), limit)
    # With a user's weights or a Delta row of type A, the charges of a state need not tell its exponents.
    z = ice._sum_by_transfer(None, limit)
    if z not in ice.laurent_ring():
        return CheckResult(_EQUALITY, lattice.n**lattice.rank, {"denominator": z.denominator()})
    return _compared(ice, _by_exponents(ice, z), limit)


@job("checks")
def both_checks(ice: IceParent, limit: Limit) -> tuple[CheckResult, CheckResult]:
    """Check the functional equations and Z = W, on one sum over the ice."""
    parts = _parts(ice, limit)
    return check_equations(ice._lattice, parts), _compared(ice, parts, limit)


@job("scattering")
def scattering(ice: IceParent, w: WeylElementLike, limit: Limit) -> CheckResult:
    """Check the scattering relation for ``w``."""
    lattice = plain_lattice(ice)
    word = word_of(w, type_c(lattice.rank))
    coset = first_scattering_failure(flat_parts(lattice, limit), word, type_c(lattice.rank).rho)
    counterexample = None if coset is None else {"exponents": coset}
    return CheckResult("The scattering relation", lattice.n**lattice.rank, counterexample)
