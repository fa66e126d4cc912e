"""Compare an ice with the p-adic integral: state by state if its states are cells, else by weights."""

from operator import sub

from sage.all import RingElement

from ..core.integral.cells import Cells
from ..core.integral.phase import phase_of, require_phase
from ..core.integral.sizes import require_cells
from ..core.polynomials.flat import flat_ring
from ..core.polynomials.products import Poly
from ..core.roots.words import depth, long_word
from ..rings.scalars import terms_of
from ..support.arguments import Vector
from ..support.limits import Limit
from ..support.progress import job, track
from ..support.results import CheckResult
from ..whittaker.cell_values import CellValues
from .base import IceParent
from .verification import plain_lattice

# For each Lusztig datum whose cell is not 0, the exponents of z and the integral.
NonzeroCells = dict[Vector, tuple[Vector, Poly]]


def _nonzero_cells(ice: IceParent, limit: Limit) -> NonzeroCells:
    (datum, top), n = ice._roots(), plain_lattice(ice).n
    lowest = tuple(-x for x in top)
    if not datum.rank:
        return {(): (lowest, flat_ring(n, 1).one)}
    require_phase(datum, limit)
    word, ell = long_word(datum), tuple(x - 1 for x in datum.pairings(top))
    require_cells(datum, ell, None, limit)
    cells = Cells(phase_of(datum, word, limit), ell, n)
    return {
        m: (tuple(map(sub, datum.exponents(cells.weight(m)), top)), value)
        for m, value in cells.nonzero(depth(word, top, datum.rank), False)
    }


@job("Whittaker integral")
def check_states(ice: IceParent, limit: Limit) -> CheckResult:
    """Check that each state weighs what its cell does, and that every other cell is 0."""
    statement = "Each state is its cell of the Whittaker integral, and the other cells are 0"
    cells, ring, count = _nonzero_cells(ice, limit), ice.laurent_ring(), int(ice.cardinality())
    values = CellValues(ice._lattice.n, None, limit)

    def term(m: Vector) -> RingElement:
        if m not in cells:
            return ring.zero()
        exponents, value = cells.pop(m)
        return values(value) * ring.monomial(exponents)

    for state in track(iter(ice), "state", count):
        m = tuple(map(int, state.lusztig_datum()))
        if (weight := state.boltzmann_weight()) != (cell := term(m)):
            return CheckResult(
                statement, count, {"state": state, "datum": m, "ice": weight, "cell": cell}
            )
    if cells:
        m = min(cells)
        return CheckResult(statement, count, {"state": None, "datum": m, "ice": 0, "cell": term(m)})
    return CheckResult(statement, count)


@job("Whittaker integral")
def check_weights(ice: IceParent, limit: Limit) -> CheckResult:
    """Check that each coefficient of Z is the sum of the cells of its weight."""
    statement = "The partition function is the Whittaker integral, weight by weight"
    cells, zero = _nonzero_cells(ice, limit), ice.base_field().zero()
    integral = CellValues(ice._lattice.n, None, limit).totals(cells.values())
    z = ice.partition_function(limit=limit)
    if z not in ice.laurent_ring():
        return CheckResult(statement, len(integral), {"denominator": z.denominator()})
    terms = terms_of(ice.laurent_ring()(z))
    exponents_of_both = sorted(terms.keys() | integral.keys())
    for e in exponents_of_both:
        if (ours := terms.get(e, zero)) != (theirs := integral.get(e, zero)):
            found = {"exponents": e, "ice": ours, "integral": theirs}
            return CheckResult(statement, len(exponents_of_both), found)
    return CheckResult(statement, len(exponents_of_both))
