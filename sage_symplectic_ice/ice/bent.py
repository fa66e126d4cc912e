"""The checks that the ices of types B, C and D share."""

from sage.all import RingElement

from ..support.limits import DEFAULT_LIMIT, Limit
from ..support.results import CheckResult
from ..support.types import IntegerLike, IntegersLike
from . import verification
from .base import IceParent
from .both_sides import FunctionalEquation


class BentIce(IceParent):
    """The states of an ice whose rows come in pairs, joined by bends."""

    def functional_equation(
        self, i: IntegerLike, charges: IntegersLike, limit: Limit = DEFAULT_LIMIT
    ) -> FunctionalEquation:
        r"""
        Return both sides of the functional equation for the simple root `i` and the charges `c`.

        For `i < r`, with `j = i+1` and `e = c_i - c_j` modulo `n`, it is

        .. MATH::

            (1-v) z_i^{n-e} z_j^e Z(z; c) + g(e) (z_j^n - z_i^n) Z(z; s_i c) = (z_j^n - v z_i^n) Z(s_i z; c).

        For `i = r`, with `e = c_r - N` modulo `n`, and `c'` having `c_r - 2e` for `c_r`, let `k` be
        `n` if that is odd and else `n/2`, and let `e'` be `e` modulo `k`. Then it is

        .. MATH::

            (1-v) z_r^{k-2e'} Z(z; c) + g(2e) (z_r^{-k} - z_r^k) Z(z; c') = (z_r^{-k} - v z_r^k) Z(s_r z; c).

        That is type C. Each equation of types B and D is a monomial times

        .. MATH::

            (1-v) t^{n_\alpha - [m]} W_\mu(z) + g(Q m) (1 - t^{n_\alpha}) W_{s\mu}(z) = (1 - v t^{n_\alpha}) W_\mu(s z).

        Here `t = z^\alpha`, the charges have the weights `\mu`, which pair to `m` with the coroot, and
        `[m]` is the residue modulo `n_\alpha`.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([2, 1, 1], n=3).functional_equation(1, [1, 0, 1]).holds()
            True
        """
        return verification.functional_equation(self, i, charges, limit)

    def check_functional_equations(
        self,
        f: RingElement | None = None,
        points: IntegerLike | None = None,
        limit: Limit = DEFAULT_LIMIT,
    ) -> CheckResult:
        r"""
        Check the functional equation of every simple root and all charge vectors.

        INPUT:

        - ``f`` -- a Laurent polynomial to check in the place of `Z`; always checked exactly
        - ``points`` -- check at this many random points modulo random primes, with random weights
          on the charges, and never build `Z`; the result is not exact, and gives its error bound
        - ``limit`` -- the largest estimated size to attempt, or ``None``

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: ice = SymplecticIce([2, 1, 1], n=3)
            sage: ice.check_functional_equations()
            The functional equations: true in all 81 cases, checked exactly.
            sage: ice.check_functional_equations(ice.partition_function() + 1)
            The functional equations: false for root = 1, charges = (0, 0, 0).
            sage: ice.check_functional_equations(points=2)
            The functional equations: true in all 81 cases at 2 random points, not exactly; the chance that a false one passes is below ...e-14.
        """
        return verification.functional_equations(self, f, points, limit)

    def check_whittaker_conjecture(self, limit: Limit = DEFAULT_LIMIT) -> CheckResult:
        r"""
        Compare `Z_\lambda` exactly with the Whittaker function `W_\lambda`.

        For the standard weights they are equal, by the proofs in :doc:`/proof` and :doc:`/classical`.
        This computes each by itself, and so also tests a user's weights.

        The cases are the charge vectors. A counterexample gives the first ``exponents`` at which the
        two differ, with the coefficient of the ``ice`` and that of the ``whittaker`` function.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([2, 1, 1], n=3).check_whittaker_conjecture()
            The Whittaker conjecture for this ice: true in all 27 cases, checked exactly.
        """
        return verification.whittaker_conjecture(self, limit)
