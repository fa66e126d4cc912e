"""
The exact check of all functional equations on a sum over the ice. Any worker can run it, without Sage.

It asks ``equations.py`` for the first coset that fails, and names that by the ice's left charges.

EXAMPLES:

The operators' sum passes in the place of the ice's, at rank 1 with `n = 3`::

    sage: from sage_symplectic_ice.core.ice_sums.lattice import symplectic_lattice
    sage: from sage_symplectic_ice.core.operators.checks import check_equations
    sage: from sage_symplectic_ice.core.operators.hecke import spherical_sum
    sage: check_equations(symplectic_lattice((5r,), 3r, 'Delta'), spherical_sum((5r,), 3r, None))
    The functional equations: true in all 3 cases, checked exactly.
"""

from ...support.results import CheckResult
from ..ice_sums.lattice import Lattice
from ..polynomials.flat import FlatLaurent
from .equations import first_failure

EQUATIONS = "The functional equations"


def equation_count(lattice: Lattice) -> int:
    """Return the number of functional equations: one for each simple root and charge vector."""
    return lattice.rank * lattice.period**lattice.rank


def check_equations(lattice: Lattice, f: FlatLaurent) -> CheckResult:
    """Check every functional equation for ``f``, in the place of the lattice's Z."""
    counterexample: dict[str, object] | None = None
    if failure := first_failure(f, lattice.simple_roots):
        root, coset = failure
        counterexample = {"root": root.i, "charges": lattice.charges(coset)}
    return CheckResult(EQUATIONS, equation_count(lattice), counterexample)
