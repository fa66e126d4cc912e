"""The Whittaker functions of a cover, and its operators."""

from functools import cached_property

from sage.all import Graphics, RingElement
from sage.combinat.root_system.hecke_algebra_representation import HeckeAlgebraRepresentation

from ..drawing.graphics import graphics
from ..drawing.weight_plane import weight_plane
from ..rings.field import GaussSumFieldElement
from ..rings.functions import GaussSumFunction
from ..rings.laurent_element import GaussSumLaurentPolynomial
from ..support.arguments import Vector, choice
from ..support.limits import DEFAULT_LIMIT, Limit
from ..support.types import IntegerLike, IntegersLike, NumberLike, ShapeLike, WeylElementLike
from ..whittaker import actions, operators
from ..whittaker.covering import Covering
from ..whittaker.crystal_sums import LeviCoefficients
from ..whittaker.hecke_representation import CoverRepresentation
from ..whittaker.p_parts import p_part_table


class FunctionMethods(Covering):
    """The methods of a cover that give a function, or some of its coefficients."""

    def whittaker_function(
        self,
        lam: "ShapeLike | None" = None,
        algorithm: str = "hecke",
        limit: Limit = DEFAULT_LIMIT,
        ell: IntegersLike | None = None,
    ) -> GaussSumLaurentPolynomial:
        r"""
        Return the spherical Whittaker function `W_\lambda = \sum_w T_w z^{-(\lambda+\rho)}`.

        INPUT:

        - ``algorithm`` -- ``'hecke'`` takes one operator step for each coset, down a chain of parabolic
          subgroups; ``'averaging'`` is the literal Chinta-Gunnells sum over the Weyl group;
          ``'crystal'`` adds up each :meth:`tokuyama_weight` block by block, and lists no crystal
        - ``limit`` -- the largest estimated size to attempt, or ``None``
        - ``ell`` -- in the place of ``lam``, its pairings `\ell_i` with the simple coroots

        EXAMPLES:

        At `n = 1` and `\lambda = 0` it is `z^{-\rho} \prod_{\alpha > 0} (1 - v z^\alpha)`::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: cover, space = MetaplecticCover('G2'), RootSystem('G2').ambient_space()
            sage: v, z = cover.base_field().v(), cover.monomial
            sage: cover.whittaker_function([]) == z(-space.rho()) * prod(1 - v*z(a) for a in space.positive_roots())
            True
        """
        top = self._top(lam, ell)
        if choice(algorithm, "algorithm", ["hecke", "averaging", "crystal"]) == "crystal":
            return self._formula.function(top, limit)
        return operators.spherical(self._datum, top, self._n, algorithm, limit)

    def whittaker_coefficient(
        self, lam: ShapeLike, k: ShapeLike, limit: Limit = DEFAULT_LIMIT
    ) -> GaussSumFieldElement:
        r"""
        Return the coefficient of `W_\lambda` at `-(\lambda + \rho) + \sum k_i \alpha_i`, without the others.

        Here ``k`` is a list, or an element of the root lattice. Only the Levi subgroup of the roots with
        `k_i > 0` matters. A factor of type E or F in it needs its whole function, from the operators.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('E8', 3).whittaker_coefficient([], [1, 0, 0, 0, 0, 0, 0, 1])
            g1^2
        """
        ell, depths = self._datum.pairings(self._weights.dominant(lam)), self._weights.read_k(k)
        if min(depths) < 0:
            raise ValueError(
                f"the entries of k must not be negative, got {list(depths)}; they count the simple "
                "roots above the lowest exponent, -(lambda + rho)"
            )
        return LeviCoefficients(self._datum, self._n)(ell, depths, limit)

    def iwahori_whittaker_function(
        self, lam: ShapeLike, w: WeylElementLike, limit: Limit = DEFAULT_LIMIT
    ) -> GaussSumLaurentPolynomial:
        r"""
        Return `T_w z^{-(\lambda+\rho)}`. These add up, over the Weyl group, to `W_\lambda`.

        Here `\lambda` need not be dominant. A word that is not reduced gives the product of its `T_i`, with
        a warning.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: cover = MetaplecticCover('G2', 2)
            sage: sum(cover.iwahori_whittaker_function([], w) for w in cover.weyl_group()) == cover.whittaker_function([])
            True
        """
        top = self._weights.plus_rho(self._weights.exponents(lam, "lambda", by_pairings=True))
        return operators.iwahori(self._datum, top, self._n, w, limit)

    def demazure_lusztig(
        self, w: WeylElementLike, f: NumberLike, limit: Limit = DEFAULT_LIMIT
    ) -> GaussSumLaurentPolynomial:
        r"""
        Return `T_w f` for a Laurent polynomial `f`. A word means the product of its `T_i`.

        Any weight `\mu` stands for `z^\mu`. Variables beside those of :meth:`laurent_ring` are parameters.

        EXAMPLES:

        The braid relation of type `G_2`::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: cover = MetaplecticCover('G2', 3)
            sage: x1, x2 = cover.laurent_ring().gens()
            sage: cover.demazure_lusztig([1, 2] * 3, x1^2 / x2) == cover.demazure_lusztig([2, 1] * 3, x1^2 / x2)
            True
        """
        ring, f = self._operand(f)
        return operators.demazure_lusztig(ring, self._datum, w, f, limit)

    def hecke_representation(self) -> HeckeAlgebraRepresentation:
        r"""
        Return the `T_i` as Sage's ``HeckeAlgebraRepresentation``, with the eigenvalues `v` and `-1`.

        Its operators take what :meth:`demazure_lusztig` takes. As always in that class, ``Tw([1, 2])``
        applies `T_1` first, so it is ``demazure_lusztig([2, 1], .)``.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: cover = MetaplecticCover('G2', 3)
            sage: T, (x1, x2) = cover.hecke_representation(), cover.laurent_ring().gens()
            sage: T.Tw_inverse([1, 2])(T.Tw([1, 2])(x1^2 / x2))
            x1^2*x2^-1
            sage: T._test_relations()
        """
        return self._representation

    @cached_property
    def _representation(self) -> CoverRepresentation:
        return CoverRepresentation(self)

    def metaplectic_action(self, w: WeylElementLike, f: NumberLike) -> GaussSumFunction:
        r"""
        Return the rational function `\sigma_w f`, for the Chinta-Gunnells action.

        The denominator of `f` must be a monomial times a polynomial in the `z_j^n`, or in the
        `x_i^{n_{\alpha_i}}`. It is so for Laurent polynomials, and for what this method returns.

        EXAMPLES:

        The functional equations are `\sigma_i W_\lambda = W_\lambda`::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: cover = MetaplecticCover('Sp(4)', 2)
            sage: W = cover.whittaker_function([1, 0])
            sage: [cover.metaplectic_action(i, W) == W for i in (1, 2)]
            [True, True]
        """
        ring, f = self._operand(f)
        return actions.metaplectic_action(ring, self._datum, w, f)

    def p_part(
        self,
        lam: "ShapeLike | None" = None,
        q: IntegerLike | None = None,
        numerical: bool = False,
        limit: Limit = DEFAULT_LIMIT,
        ell: IntegersLike | None = None,
    ) -> dict[Vector, RingElement]:
        r"""
        Return the dictionary `k \mapsto H(p^k; p^\ell)`, where `\ell_i = \langle \lambda, \alpha_i^\vee \rangle`.

        That is `q^{k_1 + \dots + k_r}` times the coefficient of `W_\lambda` at
        `-(\lambda + \rho) + \sum k_i \alpha_i`. Give `\lambda` as ``lam``, or `\ell` as ``ell=``. ``q`` and
        ``numerical`` are as for :func:`prime_power_coefficient`, and :func:`in_terms_of_q` rewrites the result.

        .. WARNING::

            A list for ``lam`` holds coordinates, while the function :func:`p_part` takes `\ell`. Here `k` and
            `\ell` are in Sage's order of the simple roots, which is the reverse of that function's.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover, p_part
            sage: cover = MetaplecticCover('C2', 3)
            sage: cover.p_part([3, 2]) == cover.p_part(ell=[1, 2]) == {k[::-1]: H for k, H in p_part([2, 1], 3).items()}
            True
        """
        return p_part_table(self._datum, self._top(lam, ell), self._n, q, numerical, limit)

    def plot_support(self, lam: ShapeLike, **options: object) -> Graphics:
        r"""
        Return a picture of the exponents of `W_\lambda` in their Weyl polygon, with the true angles.

        The rank must be 2. Exponents of one colour are in one coset: their pairings with each simple
        coroot agree modulo `n_\alpha`.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('G2', 2).plot_support([])
            Graphics object consisting of ... graphics primitives
        """
        if self._datum.rank != 2:
            raise ValueError(
                f"plot_support() needs rank 2, got the {self}; by_weight() lists the exponents"
            )
        support = self._terms(self.whittaker_function(lam))
        return graphics(weight_plane(self._datum, self._n, self._top(lam), support), **options)
