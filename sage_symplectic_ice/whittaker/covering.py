"""What a cover is: its type, its degree and its form, and with those its weights and its ring."""

from functools import cached_property

from sage.all import ZZ, Integer, Parent, RingElement, SageObject, parent
from sage.combinat.free_module import CombinatorialFreeModule
from sage.combinat.root_system.cartan_type import CartanType_abstract
from sage.structure.element import Vector as SageVector

from ..rings.conversion import degree_of_gauss_sums, laurent_ratio
from ..rings.field import GaussSumField
from ..rings.host.faults import weyl_group
from ..rings.laurent import GaussSumLaurentRing, is_polynomial_ring
from ..rings.laurent_element import GaussSumLaurentPolynomial
from ..rings.scalars import terms_of
from ..rings.wrapping import simplest
from ..support.arguments import Vector, integers
from ..support.progress import job, track
from ..support.types import IntegersLike, NumberLike, ShapeLike
from . import operators
from .cartan import datum_of, finite_type, group_name
from .crystal_sums import CrystalFormula
from .weight_lattice import Weights


class Covering(SageObject):
    r"""
    The part of a :class:`~sage_symplectic_ice.MetaplecticCover` that its ice, integral and series need.

    EXAMPLES::

        sage: from sage_symplectic_ice.whittaker.covering import Covering
        sage: Covering(CartanType('B2'), 2)
        2-fold cover of Sp(4), with weights of type B2
    """

    def __init__(self, kind: CartanType_abstract, n: int, form: int = 1) -> None:
        self._type, self._n, self._datum = kind, n, datum_of(kind, form)

    def _repr_(self) -> str:
        datum = self._datum
        labels = "" if finite_type(datum.name) == self._type else " relabelled"
        form = f" and Q = {datum.form}" * (datum.form != 1)
        return f"{self._n}-fold cover of {group_name(datum, self._n)}, with weights of type {datum.name}{labels}{form}"

    def _latex_(self) -> str:
        group = group_name(self._datum, self._n).split()[0]
        group = group if "(" in group else f"{group[0]}_{group[1:]}"
        form = f"_{{Q = {self._datum.form}}}" * (self._datum.form != 1)
        return rf"\widetilde{{\mathrm{{{group}}}}}^{{({self._n})}}{form}"

    @cached_property
    def _weights(self) -> Weights:
        return Weights(self._type, self._datum, group_name(self._datum, self._n))

    @cached_property
    def _formula(self) -> CrystalFormula:
        return CrystalFormula(self._datum, self._n)

    def _top(self, lam: "ShapeLike | None", ell: IntegersLike | None = None) -> Vector:
        """Return the exponents of lambda + rho, for a lambda that is given as a weight or by its pairings."""
        if lam is not None and ell is not None:
            raise ValueError(
                "give lam or ell=, and not both: ell lists the pairings of lambda with the coroots"
            )
        if lam is not None:
            return self._weights.plus_rho(self._weights.dominant(lam))
        if ell is None:
            raise TypeError(
                "lambda is missing; give it as lam, or its pairings with the coroots as ell="
            )
        pairings = integers(ell, "ell (one entry for each simple root)", self._datum.rank)
        if min(pairings) < 0:
            raise ValueError(f"the entries of ell must not be negative, got {list(pairings)}")
        return self._weights.plus_rho(self._datum.with_pairings(pairings))

    def _own(self, f: NumberLike) -> NumberLike:
        """Refuse a function of another cover, which Sage might carry into this one's ring."""
        source, ring = parent(f), self.laurent_ring()
        if isinstance(source, Parent) and not isinstance(source, GaussSumField):
            n = degree_of_gauss_sums(source) or degree_of_gauss_sums(source.base_ring() or source)
            if n is not None and (n, source.variable_names()) != (self._n, ring.variable_names()):
                raise TypeError(
                    f"this function is in {', '.join(source.variable_names())} for n = {n}, but the "
                    f"{self} has {', '.join(ring.variable_names())}; build it in this cover's "
                    "laurent_ring(), or with its monomial()"
                )
        return f

    def _operand(self, f: "NumberLike | ShapeLike") -> tuple[GaussSumLaurentRing, NumberLike]:
        """Return what an operator acts on, and its ring. A weight stands for its monomial."""
        if isinstance(f, list | tuple | SageVector) or hasattr(f, "to_ambient"):
            f = self.laurent_ring().monomial(self._weights.exponents(f, by_pairings=True))
        ring = operators.with_parameters(self.laurent_ring(), f)
        return ring, self._own(f) if ring is self.laurent_ring() else f

    def cartan_type(self) -> CartanType_abstract:
        r"""
        Return the type of the weights, which is that of the dual group.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('Sp(4)').cartan_type()
            ['B', 2]
        """
        return self._type

    def cover_degree(self) -> Integer:
        r"""
        Return `n`.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('G2', 3).cover_degree()
            3
        """
        return ZZ(self._n)

    def Q(self) -> Integer:
        r"""
        Return the value of the quadratic form on the short roots.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('G2', 3, Q=-1).Q()
            -1
        """
        return ZZ(self._datum.form)

    def base_field(self) -> GaussSumField:
        r"""
        Return ``GaussSumField(n)``.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('G2', 3).base_field()
            Gauss sum field of degree 3 in v, g1
        """
        return GaussSumField(self._n)

    def laurent_ring(self) -> GaussSumLaurentRing:
        r"""
        Return the ring of the Whittaker functions.

        In types A and C its variables are the ambient `z_1, z_2, \dots`, as for the ice. In the others
        `x_i` is `z` to the power of the `i`-th fundamental weight, so that exponents are integers. Two
        covers with the same `n` and the same variables share their ring.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('GL(3)').laurent_ring().gens(), MetaplecticCover('G2').laurent_ring().gens()
            ((z1, z2, z3), (x1, x2))
        """
        return operators.ring_of_datum(self._datum, self._n)

    def weyl_group(self) -> Parent:
        r"""
        Return Sage's Weyl group of :meth:`cartan_type`.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: MetaplecticCover('G2').weyl_group().cardinality()
            12
        """
        return weyl_group(self._type)

    def monomial(self, weight: ShapeLike) -> GaussSumLaurentPolynomial:
        r"""
        Return `z^{\mathrm{weight}}`, for any integral weight.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: cover = MetaplecticCover('B2')
            sage: cover.monomial([1/2, 1/2]), cover.monomial(RootSystem('B2').root_lattice().simple_root(1))
            (x2, x1^2*x2^-2)
        """
        return self.laurent_ring().monomial(self._weights.exponents(weight))

    def _terms(self, f: NumberLike) -> dict[Vector, RingElement]:
        ring, source = self.laurent_ring(), parent(self._own(f))
        if is_polynomial_ring(source) and source.variable_names() == ring.variable_names():
            return terms_of(f)
        return terms_of(simplest(ring, laurent_ratio(ring, f)))

    @job("weights")
    def by_weight(self, f: NumberLike) -> dict[CombinatorialFreeModule.Element, RingElement]:
        r"""
        Return the nonzero coefficients of a Laurent polynomial, by weights of Sage's ambient space.

        Its coefficients may be numbers, as after a :func:`specialization`.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover
            sage: cover = MetaplecticCover('B2')
            sage: cover.by_weight(5 * cover.monomial([1/2, -1/2]))
            {(1/2, -1/2): 5}
        """
        return {self._weights.weight(e): c for e, c in track(self._terms(f).items(), "term")}
