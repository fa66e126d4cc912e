"""The series of type C and its p-parts, with the simple roots numbered from the long one."""

from dataclasses import replace
from itertools import accumulate

from sage.all import RingElement

from ..core.roots.datum import type_c
from ..ice.symplectic import SymplecticIce
from ..patterns.statistics import exponents_of_k
from ..rings.field import variable_names
from ..support.arguments import Vector, integer, integers, plus_staircase, positive
from ..support.limits import DEFAULT_LIMIT, Limit
from ..support.public import public
from ..support.types import IntegerLike, IntegersLike
from ..whittaker.gauss_values import unnormalizer
from ..whittaker.p_parts import p_part_table
from .polynomials import PolynomialsLike
from .series import MetaplecticDirichletSeries


@public
class MultipleDirichletSeries(MetaplecticDirichletSeries):
    r"""
    The :class:`MetaplecticDirichletSeries` of type C, in which index 1 is the long root.

    That is the reverse of the order of ``MetaplecticCover(['C', rank], n).dirichlet_series(q, m)``.

    EXAMPLES::

        sage: from sage_symplectic_ice import MultipleDirichletSeries
        sage: MultipleDirichletSeries(2, 3, 7, m=['T^2', 'T + 3'])
        Multiple Dirichlet series of type C2 for n = 3 over GF(7)(T), with m = (T^2, T + 3)
    """

    _expected = "ice"

    def __init__(
        self,
        rank: IntegerLike,
        n: IntegerLike,
        q: IntegerLike,
        m: "PolynomialsLike | None" = None,
        numerical: bool = False,
    ) -> None:
        datum = type_c(len(variable_names(integer(rank, "the rank"))))
        backwards = replace(datum, ambient_roots=datum.ambient_roots[::-1])
        self._set_up(backwards, positive(n, "n"), integer(q, "q"), m, numerical)

    def _first_arguments(self) -> tuple[object, ...]:
        return self._datum.rank, self._n

    def _name(self) -> str:
        return f"of type C{self._datum.rank} for n = {self._n}"


def _shape(ell: IntegersLike) -> Vector:
    ell = integers(ell, "ell")
    if not ell or min(ell) < 0:
        raise ValueError(
            f"ell must hold one nonnegative integer for each simple root, got {list(ell)}"
        )
    return tuple(accumulate(ell))[::-1]


@public
def prime_power_coefficient(
    k: IntegersLike,
    ell: IntegersLike,
    n: IntegerLike,
    q: IntegerLike | None = None,
    numerical: bool = False,
    limit: Limit = DEFAULT_LIMIT,
) -> RingElement:
    r"""
    Return `H(p^k; p^\ell)`, the sum of `G(P)` over the strict patterns with `k(P) = k`.

    The patterns have top row `\lambda + \rho`, where
    `\lambda = (\ell_1 + \dots + \ell_r, \dots, \ell_1)`. For even `n` their weights are those of
    Gamma over Delta. A `k` outside the support gives 0.

    INPUT:

    - ``k``, ``ell`` -- lists of `r` integers
    - ``n`` -- the degree of the cover, odd or even
    - ``q`` -- a prime power that is 1 modulo `2n`, for the exact value with the Gauss sums of
      :meth:`GaussSumField.gauss_sums`; by default the value is symbolic, with `1/v` for `q`
    - ``numerical`` -- return an approximate complex number instead

    EXAMPLES::

        sage: from sage_symplectic_ice import prime_power_coefficient
        sage: prime_power_coefficient([3], [4], 3)
        (-v + 1)/v^3
        sage: prime_power_coefficient([3], [4], 3, q=7) == euler_phi(7^3)
        True
        sage: abs(prime_power_coefficient([1], [0], 3, q=7, numerical=True))^2  # abs tol 1e-12
        7.0
    """
    n = positive(n, "n")
    ice = SymplecticIce(_shape(ell), n=n)
    k, top = integers(k, "k (one entry for each of ell)", ice._lattice.rank), ice._lattice.top
    return unnormalizer(ice.base_field(), q, numerical, limit)(
        ice.coefficient(exponents_of_k(top, k), limit), sum(k)
    )


@public
def p_part(
    ell: IntegersLike,
    n: IntegerLike,
    q: IntegerLike | None = None,
    numerical: bool = False,
    limit: Limit = DEFAULT_LIMIT,
) -> dict[Vector, RingElement]:
    r"""
    Return the dictionary `k \mapsto H(p^k; p^\ell)`, for the `k` at which `H` is not symbolically
    0.

    The input is as for :func:`prime_power_coefficient`.

    .. WARNING::

        Here the list is `\ell`, and both it and `k` start at the long root. A list that
        :meth:`MetaplecticCover.p_part` takes holds the coordinates of `\lambda`, and its `k` and ``ell=`` end at
        the long root.

    EXAMPLES::

        sage: from sage_symplectic_ice import p_part
        sage: p_part([4], 3)
        {(0,): 1, (3,): (-v + 1)/v^3, (5,): g1/v^5}
    """
    n, top = positive(n, "n"), plus_staircase(_shape(ell))
    return p_part_table(type_c(len(top)), top, n, q, numerical, limit, step=-1)
