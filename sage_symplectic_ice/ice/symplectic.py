"""Symplectic ice and its states."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, cast

from sage.all import (
    ZZ,
    CartanType,
    Graphics,
    RingElement,
    UniqueRepresentation,
    matrix,
)
from sage.combinat.combinatorial_map import combinatorial_map
from sage.combinat.crystals.tensor_product_element import CrystalOfTableauxElement
from sage.combinat.root_system.cartan_type import CartanType_abstract
from sage.structure.element import Matrix

from ..core.boltzmann.spins import DELTA, GAMMA
from ..core.ice_sums.estimates import log_patterns
from ..core.ice_sums.lattice import default_upper, pair_kinds, symplectic_lattice, upper_kind
from ..core.polynomials.graded import accumulate
from ..core.roots.datum import RootDatum, type_c
from ..core.roots.words import act, word_of
from ..drawing.graphics import graphics
from ..drawing.polygon import support_scene
from ..identities.tables_in_use import TablesLike
from ..patterns import statistics, strings
from ..patterns.element import SymplecticPattern
from ..patterns.parents import StrictSymplecticPatterns
from ..rings.field import GaussSumFieldElement
from ..rings.laurent import laurent_ring
from ..support.arguments import Vector, abbreviated, plus_staircase, positive, shape
from ..support.limits import DEFAULT_LIMIT, Limit
from ..support.public import public
from ..support.results import CheckResult
from ..support.types import (
    IntegerLike,
    IntegersLike,
    ShapeLike,
    WeylElementLike,
)
from ..tables.row_and_bend import Bend
from ..whittaker import actions
from . import cells, verification
from .base import Algorithm, IceParent
from .bent import BentIce
from .drawn_state import DrawnIceState
from .u_turn import pattern_rows, u_turn_rows
from .using import Tables, own_tables, used_tables

if TYPE_CHECKING:
    from sage.combinat.crystals.mv_polytopes import MVPolytope


@public
class SymplecticIceState(DrawnIceState):
    r"""
    A state of :class:`SymplecticIce`.

    EXAMPLES::

        sage: from sage_symplectic_ice import SymplecticIce
        sage: SymplecticIce([1, 0], n=3)([[3, 1], [2, 0], [1], [1]])
        State [[3, 1], [2, 0], [1], [1]]
    """

    @combinatorial_map(name="to pattern")
    def to_pattern(self) -> SymplecticPattern:
        r"""
        Return the strict pattern whose rows list the columns with a `-` above each row.

        Row `b_i` ends in 0 if the upper edge of the bend is `-`. Calling the ice on it comes back.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([1, 0]).first().to_pattern()
            [[3, 1], [3, 1], [3], [3]]
        """
        return self.parent().patterns()._make(self._rows)

    @combinatorial_map(name="to U-turn matrix")
    def to_u_turn_matrix(self) -> Matrix:
        r"""
        Return the matrix with 1 at each c2 vertex, `-1` at each c1 vertex and 0 elsewhere.

        The inverse is the parent's ``from_u_turn_matrix``.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([1])([[2], [1]]).to_u_turn_matrix()
            [ 1 -1]
            [ 0  1]
        """
        return matrix(ZZ, u_turn_rows(self._labelling.diagram.names), immutable=True)

    def lusztig_datum(self) -> Vector:
        r"""
        Return the Lusztig datum of this state's pattern, along the default word.

        With Gamma over Delta, the state weighs what that cell of the :class:`WhittakerIntegral` does. In
        the paper's order it does not: there only the sums over each weight agree.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([2, 1], n=2)([[4, 2], [3, 0], [2], [1]]).lusztig_datum()
            (1, 1, 0, 1)
        """
        return self.to_pattern().lusztig_datum()

    def mv_polytope(self) -> "MVPolytope":
        r"""
        Return the element of Sage's ``crystals.infinity.MVPolytopes`` with this :meth:`lusztig_datum`.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([2, 1], n=2)([[4, 2], [3, 0], [2], [1]]).mv_polytope().lusztig_datum((2, 1, 2, 1))
            (1, 1, 0, 1)
        """
        return self.to_pattern().mv_polytope()


@public
class SymplecticIce(BentIce):
    r"""
    The states of metaplectic symplectic ice with top boundary `\lambda + \rho`.

    INPUT:

    - ``lam`` -- a list, tuple, ``Partition`` or dominant weight of type C
    - ``rank`` -- by default the number of parts as typed, zeros included, or the rank of the weight
    - ``n`` -- the degree of the cover, odd or even
    - ``upper`` -- the ice type of the upper row of each pair. ``'Delta'``, the default for odd `n`,
      is the paper's order. ``'Gamma'``, the default for even `n`, goes past the paper; see
      :doc:`/proof` for what is proved about it
    - ``using`` -- :class:`BoltzmannWeights` and a :class:`Bend`, each in the place of the standard
      table of its type; see :doc:`/weights`

    Call the ice on a strict pattern, its rows or a U-turn matrix to get a state.

    EXAMPLES::

        sage: from sage_symplectic_ice import SymplecticIce
        sage: ice = SymplecticIce([2, 1, 1], n=3); ice
        Symplectic ice for lambda = [2, 1, 1] and n = 3
        sage: ice.cardinality()
        3948
        sage: SymplecticIce([2, 1, 1], n=3, upper='Gamma').partition_function() == ice.partition_function()
        True
        sage: SymplecticIce([3], n=2).partition_function()
        (-g1^2)*z1^4 + (-g1^2 + 1)*z1^2 - g1^2 + 1 + (-g1^2 + 1)*z1^-2 + z1^-4
    """

    Element = SymplecticIceState
    _family = "C"

    @staticmethod
    def __classcall_private__(
        cls: type,
        lam: ShapeLike,
        rank: IntegerLike | None = None,
        n: IntegerLike = 1,
        upper: str | None = None,
        using: TablesLike = (),
    ) -> "SymplecticIce":
        parts, n = shape(lam, rank), positive(n, "n")
        tables = own_tables(using, n)
        upper = upper_kind(upper, n, any(table._kinds == (DELTA, GAMMA) for table in tables))
        pair = pair_kinds(upper)
        tables = used_tables(
            tables, [(DELTA,), (GAMMA,), pair], f"the ice with {' over '.join(pair)}"
        )
        return UniqueRepresentation.__classcall__(cls, parts, None, n, upper, tables)

    def __init__(
        self,
        lam: ShapeLike,
        rank: IntegerLike | None = None,
        n: IntegerLike = 1,
        upper: str | None = None,
        using: TablesLike = (),
    ) -> None:
        # The signature is the one that callers see. __classcall_private__ has read the arguments.
        parts, degree, kind, tables = cast(tuple[Vector, int, str, Tables], (lam, n, upper, using))
        self._upper, own = kind, [table._as_table() for table in tables]
        lattice = symplectic_lattice(plus_staircase(parts), degree, kind, own)
        IceParent.__init__(self, parts, lattice, tables)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return SymplecticIce, (self._lam, None, self._lattice.n, self._upper, self._using)

    def _repr_(self) -> str:
        n = self._lattice.n
        order = (
            ""
            if self._upper == default_upper(n)
            else f", with {' over '.join(pair_kinds(self._upper))}"
        )
        return f"Symplectic ice for lambda = {abbreviated(self._lam)} and n = {n}{order}{self._customized()}"

    def _latex_(self) -> str:
        n = self._lattice.n
        order = (
            ""
            if self._upper == default_upper(n)
            else "".join(f"\\{x}" for x in pair_kinds(self._upper))
        )
        return rf"\mathfrak{{S}}_{{({', '.join(map(str, self._lam))})}}^{{({n}){order}}}"

    def _element_constructor_(self, x: object) -> SymplecticIceState:
        if isinstance(x, Matrix):
            return self.from_u_turn_matrix(x)
        return IceParent._element_constructor_(self, x)

    def _roots(self) -> tuple[RootDatum, Vector]:
        return type_c(self._lattice.rank), self._lattice.top

    def _collected(
        self, terms: Iterable[tuple[Vector, Iterable[statistics.Factor]]], charges: Vector | None
    ) -> RingElement:
        lattice, ring = self._lattice, self.laurent_ring()
        sums: dict[Vector, GaussSumFieldElement] = {}
        for exponents, factors in terms:
            if charges in (None, lattice.charges(exponents)):
                accumulate(
                    sums, exponents, statistics.factor_product(ring.base_ring()._gauss, factors)
                )
        return ring({exponents: c for exponents, c in sums.items() if c} or 0)

    def _sum_over_patterns(self, charges: Vector | None, limit: Limit) -> RingElement:
        self._require_standard("algorithm='patterns'", "use 'transfer' or 'states'")
        patterns = self._listed(self._arrays, self._log_cardinality(), limit)
        return self._collected((statistics.term(p, self._upper) for p in patterns), charges)

    def _sum_over_crystal(self, charges: Vector | None, limit: Limit) -> RingElement:
        self._require_standard("algorithm='crystal'", "use 'transfer' or 'states'")
        if self._upper != DELTA:
            raise ValueError(
                "the crystal's circles and boxes have no rule for Gamma over Delta; "
                "use algorithm='patterns' for a sum over the same elements"
            )
        top = self._lattice.top

        def elements() -> Iterable[CrystalOfTableauxElement]:
            yield from strings.tableaux(top)

        terms = (
            (tuple(-int(e) for e in x.weight().to_vector()), strings.string_factors(x, len(top)))
            for x in self._listed(elements(), log_patterns(top), limit)
        )
        return self._collected(terms, charges)

    def _algorithms(self) -> dict[str, Algorithm]:
        return IceParent._algorithms(self) | {
            "patterns": self._sum_over_patterns,
            "crystal": self._sum_over_crystal,
        }

    def cartan_type(self) -> CartanType_abstract:
        r"""
        Return the Cartan type `C_r`.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([1, 0, 0]).cartan_type()
            ['C', 3]
        """
        return CartanType(["C", self._lattice.rank])

    def upper(self) -> str:
        r"""
        Return the ice type of the upper row of each pair.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([1], n=3).upper(), SymplecticIce([1], n=4).upper()
            ('Delta', 'Gamma')
        """
        return self._upper

    def patterns(self) -> StrictSymplecticPatterns:
        r"""
        Return the strict patterns with top row `\lambda + \rho`, which match the states in order.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([2, 1, 1]).patterns()
            Strict symplectic patterns with top row [5, 3, 2]
        """
        return StrictSymplecticPatterns(self._lattice.top)

    def from_u_turn_matrix(self, u_turn_matrix: Iterable[IntegersLike]) -> SymplecticIceState:
        r"""
        Return the state of a U-turn matrix, given as a matrix or a list of rows.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([1]).from_u_turn_matrix([[1, -1], [0, 1]])
            State [[2], [1]]
        """
        return self(pattern_rows(u_turn_matrix, self._lattice.top))

    def extremal_state(self, w: WeylElementLike) -> SymplecticIceState:
        r"""
        Return the only state with exponents `-w(\lambda + \rho)`.

        Here ``w`` is an element of :meth:`weyl_group`, an index `i` for `s_i`, or a word.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([1, 0], n=3).extremal_state([1, 2]).boltzmann_weight()
            v*z1*z2^-3
        """
        lattice = self._lattice
        weight = act(word_of(w, type_c(lattice.rank)), lattice.top)
        sign = lattice.layers[0].rows[0].sign
        return self._make(statistics.extremal_rows(tuple(sign * x for x in weight)))

    def plot_support(self, **options: object) -> Graphics:
        r"""
        Return a picture of the exponents of `Z` in their Weyl polygon, coloured by left charges.

        The rank must be 2.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([7, 3], n=3).plot_support()
            Graphics object consisting of ... graphics primitives
        """
        lattice = self._lattice
        self._require_standard("plot_support()", "coefficients() lists the exponents")
        if lattice.rank != 2:
            raise ValueError(
                f"plot_support() needs rank 2, got {lattice.rank}; coefficients() lists the exponents"
            )
        return graphics(
            support_scene(lattice.top, {e: lattice.charges(e) for e in self.coefficients()}),
            **options,
        )

    def weyl_action(self, w: WeylElementLike, f: RingElement) -> RingElement:
        r"""
        Return the image of `f` under `z^\mu \mapsto z^{w\mu}`, which is `f(w^{-1} z)`.

        Here ``w`` is an element of :meth:`weyl_group`, an index `i` for `s_i`, or a word. An element
        of ``SignedPermutations``, a ``CoxeterGroup`` or a relabelled group is read by its reduced word.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: ice = SymplecticIce([0, 0])
            sage: z1, z2 = ice.laurent_ring().gens()
            sage: ice.weyl_action([1, 2], z1^5 * z2)
            z1^-1*z2^5
        """
        return actions.weyl_action(self.laurent_ring(), self._lattice.rank, w, f)

    def metaplectic_action(self, w: WeylElementLike, f: RingElement) -> RingElement:
        r"""
        Return the rational function `\sigma_w f`, for the Chinta-Gunnells action.

        The denominator of `f` must be a monomial times a polynomial in the `z_j^n`, as it is for
        Laurent polynomials and for what this method returns.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: ice = SymplecticIce([0, 0], n=3)
            sage: z1, z2 = ice.laurent_ring().gens()
            sage: ice.metaplectic_action(1, ice.metaplectic_action(1, z1))
            z1
        """
        n, rank = self._lattice.n, self._lattice.rank
        return actions.metaplectic_action(laurent_ring(n, rank), type_c(rank), w, f)

    def bend(self) -> Bend:
        r"""
        Return the table of the bends. Its `z` is that of the upper row.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([1, 0], n=2).bend()
            Gamma-Delta bend for n = 2
        """
        own = (table for table in self._using if isinstance(table, Bend))
        return next(own, None) or Bend(*pair_kinds(self._upper), self._lattice.n)

    def check_whittaker_integral(self, limit: Limit = DEFAULT_LIMIT) -> CheckResult:
        r"""
        Compare this ice exactly with the `p`-adic integral, as :doc:`/integral` describes it.

        With Gamma over Delta the cases are the states. Each must weigh what the cell of its
        :meth:`~SymplecticIceState.lusztig_datum` does, and every other cell must be 0, up to the highest
        weight of `Z`. In the paper's order the cases are the weights.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([0, 0, 0], n=2).check_whittaker_integral()
            Each state is its cell of the Whittaker integral, and the other cells are 0: true in all 208 cases, checked exactly.
            sage: SymplecticIce([4], n=3).check_whittaker_integral()
            The partition function is the Whittaker integral, weight by weight: true in all 3 cases, checked exactly.
        """
        if self._upper == GAMMA:
            return cells.check_states(self, limit)
        return cells.check_weights(self, limit)

    def check_scattering(self, w: WeylElementLike, limit: Limit = DEFAULT_LIMIT) -> CheckResult:
        r"""
        Check `W(wz) = M_w(z) W(z)` exactly, with `M_w` the :func:`scattering_matrix`.

        Here `W_e` is `z^\rho` times the part of `Z` with exponents `e` modulo `n`.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: ice = SymplecticIce([2, 1], n=3)
            sage: ice.check_scattering(ice.weyl_group().long_element())
            The scattering relation: true in all 9 cases, checked exactly.
        """
        return verification.scattering(self, w, limit)
