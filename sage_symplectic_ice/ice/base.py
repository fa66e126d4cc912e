"""What the ices of types A, B, C and D share."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import ClassVar

from sage.all import ZZ, Integer, Parent, Partition, RingElement

from ..core.ice_sums.estimates import log_patterns
from ..core.ice_sums.fillings import Filling, nonzero_fillings
from ..core.ice_sums.lattice import Lattice
from ..core.ice_sums.sums import flat_coefficient, flat_sum
from ..core.ice_sums.weighted_lattice import with_support_weights
from ..core.polynomials.composition import substituted_ratio
from ..core.polynomials.graded import FlatPoly, accumulate, balanced_sum, pieces
from ..core.polynomials.products import Poly
from ..core.polynomials.ratios import Ratio
from ..core.roots.datum import RootDatum
from ..models.from_ice import lattice_as_model
from ..models.vertex_model import VertexModel
from ..patterns import counting
from ..patterns.enumerated import RowsParent
from ..patterns.interleaving import Interleaving, Rows
from ..rings.field import GaussSumField, variable_names
from ..rings.host.faults import weyl_group
from ..rings.laurent import GaussSumLaurentRing, laurent_ring
from ..rings.scalars import field_element
from ..rings.wrapping import laurent_polynomial, rational_function, simplest
from ..support.arguments import Vector, choice, exponent_vector, residues, sequence
from ..support.limits import DEFAULT_LIMIT, Limit, TooLargeError, require_size
from ..support.progress import Item, job, track
from ..support.types import (
    IntegersLike,
    NumberLike,
    ShapeLike,
    ValuesByName,
)
from ..whittaker.operators import ring_of_datum
from .coefficients import IceCoefficients, no_coefficients
from .state import IceState
from .using import Tables
from .values import evaluate

# Counting within this limit is quick; past it, the number of all patterns stands in.
QUICK_COUNT_LIMIT = 10**5

Algorithm = Callable[[Vector | None, Limit], RingElement]


class IceParent(RowsParent):
    """The states of a lattice model."""

    _family: ClassVar[str]

    def __init__(
        self, lam: Vector, lattice: Lattice, using: Tables, arrays: Interleaving | None = None
    ) -> None:
        self._lam, self._lattice, self._using = lam, lattice, using
        RowsParent.__init__(
            self, arrays or Interleaving(lattice.top, lattice.has_bends, strict=True)
        )

    def _customized(self) -> str:
        """Return the end of the description, which is empty for the standard weights."""
        return ", using custom weights" if self._using else ""

    def _require_standard(self, what: str, instead: str) -> None:
        if self._using:
            raise ValueError(f"{what} only knows the standard weights; {instead}")

    def _roots(self) -> tuple[RootDatum, Vector]:
        """Return the roots and lambda + rho: in the z's in types A and C, and else in the cover's x's."""
        raise NotImplementedError

    def _cover_variables(self) -> tuple[Sequence[Ratio], Ratio]:
        """Return each z in the variables of the cover, and the factor that makes W of Z."""
        flat = self._lattice.ring
        return flat.ratio_z, Ratio(flat.one)

    def _in_cover(self, z: Ratio) -> Ratio:
        flat, (images, factor) = self._lattice.ring, self._cover_variables()
        return (
            substituted_ratio(z, [*images, *map(Ratio, flat.variables[flat.rank :])]) * factor
        ).reduced()

    def _data_of(self, fillings: Sequence[Filling]) -> Rows:
        rows = [self._lattice.top, *(row for filling in fillings for row in filling.rows)][:-1]
        return tuple(row + (0,) * (self._arrays.length(k) - len(row)) for k, row in enumerate(rows))

    def _read_charges(self, charges: IntegersLike | None) -> Vector | None:
        return (
            None if charges is None else residues(charges, self._lattice.rank, self._lattice.period)
        )

    def _read_exponents(self, exponents: ShapeLike) -> Vector:
        """Return the exponents of the z's, or those of all the variables."""
        lattice = self._lattice
        vector = exponent_vector(exponents, None, self._family)
        if len(vector) == lattice.rank + len(lattice.further_names):
            return vector
        return sequence(vector, "exponents", lattice.rank)

    def _as_coefficient(self, ratio: Ratio, exponents: Vector) -> RingElement:
        """Return the coefficient of the z's, or its part with the further ``exponents``."""
        lattice = self._lattice
        if not lattice.further_names:
            return field_element(self.base_field(), lattice.ring, ratio.reduced())
        if len(exponents) == lattice.rank:
            return self._from_ratio(ratio)
        coefficient = simplest(self.laurent_ring(), ratio)
        if coefficient.parent() is not self.laurent_ring():
            raise no_coefficients()
        return coefficient[(0,) * lattice.rank + exponents[lattice.rank :]]

    def shape(self) -> Vector:
        r"""
        Return `\lambda`, padded with zeros to the rank.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([2], rank=3).shape()
            (2, 0, 0)
        """
        return tuple(ZZ(x) if x in ZZ else x for x in self._lam)

    def partition(self) -> Partition:
        r"""
        Return `\lambda` as Sage's ``Partition``, which has no zeros.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([2], rank=3).partition().conjugate()
            [1, 1]
        """
        if self._lam[-1] < 0 or self._lam[-1] not in ZZ:
            raise ValueError(
                f"the lambda of the {self} is no partition; shape() gives its coordinates"
            )
        return Partition(self.shape())

    def cover_degree(self) -> Integer:
        r"""
        Return `n`.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([2], n=4).cover_degree()
            4
        """
        return ZZ(self._lattice.n)

    def base_field(self) -> GaussSumField:
        r"""
        Return ``GaussSumField(n)``.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([2], n=4).base_field()
            Gauss sum field of degree 4 in g1, g2
        """
        return GaussSumField(self._lattice.n)

    def laurent_ring(self) -> GaussSumLaurentRing:
        r"""
        Return the ring of the partition function. It is multivariate even at rank 1.

        The variables of a user's tables follow the `z_i`: those of rows, of columns, and then the
        constants, each in the order of declaration.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([1, 0], n=3).laurent_ring()
            Multivariate Laurent Polynomial Ring in z1, z2 over Gauss sum field of degree 3 in v, g1
        """
        lattice = self._lattice
        return laurent_ring(lattice.n, variable_names(lattice.rank) + lattice.further_names)

    def weyl_group(self) -> Parent:
        r"""
        Return Sage's Weyl group of :meth:`cartan_type`.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([1, 0]).weyl_group().cardinality()
            8
        """
        return weyl_group(self.cartan_type())

    def vertex_model(self) -> VertexModel:
        r"""
        Return this ice as a :class:`VertexModel`, with the same partition function.

        Its states are the :meth:`nonzero_states`, with their decorated spins.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: ice = SymplecticIce([2, 1], n=3)
            sage: model = ice.vertex_model(); model
            Vertex model with 4 rows, 4 columns and 2 bends, for n = 3
            sage: model.partition_function() == ice.partition_function()
            True
        """
        if self._lattice.reflecting is not None:
            raise ValueError(
                f"the bends of the {self} can keep or reflect a charge between the same spins, which a "
                "VertexModel cannot tell apart; bend() gives their table"
            )
        return lattice_as_model(self._lattice, self._using)

    def nonzero_states(self) -> Iterator[IceState]:
        r"""
        Iterate over the states of nonzero weight, abandoning a partial state at its first zero.

        The order is not that of the parent.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: sum(1 for state in SymplecticIce([2, 1, 1], n=3).nonzero_states())
            167
        """
        for fillings in nonzero_fillings(with_support_weights(self._lattice)):
            yield self._make(self._data_of(fillings))

    def _listed(self, elements: Iterable[Item], log_count: float, limit: Limit) -> Iterator[Item]:
        require_size(log_count, limit, "the literal sum", "summands", "use algorithm='transfer'")
        return track(elements, "summand", round(10 ** min(log_count, 300)))

    def _log_cardinality(self) -> float:
        try:
            return math.log10(counting.count(self._arrays, QUICK_COUNT_LIMIT))
        except TooLargeError:
            return log_patterns(self._lattice.top, self._lattice.has_bends)

    def _function(self, values: Iterable[FlatPoly], denominator: Poly) -> RingElement:
        """Return a flat sum in the ring of Z, which is the same for every sum over this lattice."""
        ring = self.laurent_ring()
        if self._lattice.is_laurent:
            return laurent_polynomial(ring, values, denominator)
        summands = [poly for value in values for poly in pieces(value)]
        return rational_function(ring, Ratio(balanced_sum(summands), denominator))

    def _from_ratio(self, ratio: Ratio) -> RingElement:
        return self._function([ratio.numerator], ratio.denominator)

    def _sum_over_states(self, charges: Vector | None, limit: Limit) -> RingElement:
        states = self._listed(iter(self), self._log_cardinality(), limit)
        point = self._lattice.variables
        sums: dict[Vector, Ratio] = {}
        for state in states:
            weight = state._labelling.weight(point)
            if weight and (charges is None or charges == self._read_charges(state.left_charges())):
                accumulate(sums, state.left_charges(), weight)
        return self._from_ratio(balanced_sum([point.gauss.zero, *sums.values()]))

    def _sum_by_transfer(self, charges: Vector | None, limit: Limit) -> RingElement:
        value, denominator = flat_sum(self._lattice, charges, limit)
        return self._function([value], denominator)

    def _algorithms(self) -> dict[str, Algorithm]:
        return {"transfer": self._sum_by_transfer, "states": self._sum_over_states}

    def partition_function(
        self,
        charges: IntegersLike | None = None,
        algorithm: str = "transfer",
        limit: Limit = DEFAULT_LIMIT,
    ) -> RingElement:
        r"""
        Return the sum `Z` of the Boltzmann weights of the states, in :meth:`laurent_ring`.

        It is in the fraction field of that ring if one of a user's weights has a denominator.

        INPUT:

        - ``charges`` -- sum only the states with these left charges modulo `n`, or modulo `n/2` in
          type B with even `n`
        - ``algorithm`` -- ``'transfer'`` sweeps the lattice in FLINT and visits no state by itself;
          ``'states'`` is the literal sum; symplectic ice also has the literal sums ``'patterns'``,
          over strict patterns, and ``'crystal'``, over Sage's crystal of tableaux
        - ``limit`` -- the largest estimated size to attempt, or ``None``

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: ice = SymplecticIce([4], n=3)
            sage: ice.partition_function()
            g1*z1^5 + (-v + 1)*z1 + z1^-5
            sage: ice.partition_function(charges=[1], algorithm='states')
            (-v + 1)*z1 + z1^-5
        """
        algorithms = self._algorithms()
        compute = algorithms[choice(algorithm, "algorithm", algorithms)]
        with job("partition function"):
            return compute(self._read_charges(charges), limit)

    def whittaker_function(self, limit: Limit = DEFAULT_LIMIT) -> RingElement:
        r"""
        Return `Z` in the ring and scale of :meth:`MetaplecticCover.whittaker_function`, which it equals.

        EXAMPLES::

            sage: from sage_symplectic_ice import MetaplecticCover, TypeBIce
            sage: TypeBIce([1, 0], n=3).whittaker_function() == MetaplecticCover('Sp(4)', 3).whittaker_function([1, 0])
            True
        """
        self._require_standard("whittaker_function()", "call partition_function()")
        z = self.partition_function(limit=limit)
        if self._family == "C":
            return z
        with job("Whittaker function"):
            return simplest(
                ring_of_datum(self._roots()[0], self._lattice.n), self._in_cover(z._ratio)
            )

    def coefficients(
        self, charges: IntegersLike | None = None, limit: Limit = DEFAULT_LIMIT
    ) -> IceCoefficients:
        r"""
        Return a read-only mapping from exponent tuples to the nonzero coefficients of `Z`.

        It converts a term only when it is read, and never holds all of them as Sage's objects. The
        exponents are those of all the variables of :meth:`laurent_ring`.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: coefficients = SymplecticIce([2, 1, 1], n=3).coefficients()
            sage: coefficients[3, -2, -1]
            v^4 - v^2
        """
        return IceCoefficients(self, charges, limit)

    def coefficient(self, exponents: ShapeLike, limit: Limit = DEFAULT_LIMIT) -> RingElement:
        r"""
        Return the coefficient of `z^{\mathrm{exponents}}` in `Z`, without computing the others.

        The exponents are a sequence or a weight. With further variables, those of the `z_i` alone
        give a function of the others, and those of all give an element of the field.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([2, 1, 1], n=3).coefficient([3, -2, -1])
            v^4 - v^2
        """
        lattice, wanted = self._lattice, self._read_exponents(exponents)
        with job("coefficient"):
            ratio = flat_coefficient(lattice, wanted[: lattice.rank], limit)
            if ratio is None:
                return self.coefficients(limit=limit)._coefficient(wanted)
        return self._as_coefficient(ratio, wanted)

    def evaluate(
        self,
        z: Sequence[NumberLike],
        v: "NumberLike | None" = None,
        g: Sequence[NumberLike] = (),
        charges: IntegersLike | None = None,
        limit: Limit = DEFAULT_LIMIT,
        parameters: "ValuesByName | None" = None,
    ) -> RingElement:
        r"""
        Return the value of `Z` at a point, in the field of the values, without building `Z`.

        ``GF(p)`` with `p < 2^{31}` takes a fast exact path. Floats, ``RR``, ``CC``, ``RDF`` and
        ``CDF`` take the same path in double precision, and are approximate. Every other field
        takes a general path in its own arithmetic; integers give exact rationals. In types B and D the
        point may be a pole of the bends, since `Z` has none.

        INPUT:

        - ``z``, ``v``, ``g`` -- the values of `z_1, \dots, z_r`, of `v`, and of `g_1, g_2, \dots`;
          `v` may be left out for even `n`, or if no weight holds it
        - ``charges``, ``limit`` -- as for :meth:`partition_function`
        - ``parameters`` -- a dictionary with a value for each further variable of
          :meth:`laurent_ring`, such as ``{'t1': 5, 'w0': 7}``

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([0]).evaluate([2], 3)
            -11/2
            sage: F = GF(2^31 - 1)
            sage: SymplecticIce([4, 3, 2, 1], n=3).evaluate([17, 29, 101, 257], F(12345), [777])
            1826893999
        """
        return evaluate(self._lattice, z, v, g, parameters, self._read_charges(charges), limit)
