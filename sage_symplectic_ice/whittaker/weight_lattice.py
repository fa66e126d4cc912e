"""Between Sage's weights and the exponents of a cover's variables."""

from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from operator import add
from typing import TypeAlias

from sage.all import QQ, ZZ, matrix, parent, vector
from sage.combinat.free_module import CombinatorialFreeModule
from sage.combinat.root_system.cartan_type import CartanType_abstract
from sage.structure.element import Matrix
from sage.structure.element import Vector as SageVector

from ..core.roots.datum import RootDatum
from ..support.arguments import Vector, highest_weight, integers, sequence
from ..support.types import ShapeLike

Weight: TypeAlias = CombinatorialFreeModule.Element


def _ambient_coordinates(weight: Weight) -> SageVector:
    """Return an element of any realisation in the ambient space of that realisation's own type."""
    lattice = weight.parent()
    kind = lattice.cartan_type()
    space = kind.root_system().ambient_space()
    # Sage would put a coroot or a coweight in the space of the dual type, or nowhere. In type A that
    # space is the same, and tells more than the pairings do.
    if not lattice.root_system.dual_side or kind.type() == "A":
        with suppress(TypeError):
            return vector(QQ, weight.to_ambient().to_vector())
    return sum(
        weight.scalar(lattice.simple_coroot(i))
        * vector(QQ, space.fundamental_weight(i).to_vector())
        for i in kind.index_set()
    )


class Weights:
    """The weights of one Cartan type. ``group`` is the group that is covered, for messages."""

    def __init__(self, kind: CartanType_abstract, datum: RootDatum, group: str) -> None:
        self.datum, self.space = datum, kind.root_system().ambient_space()
        self._wanted = f"a weight of type {datum.name}, which is dual to the group {group}"

    @cached_property
    def _basis(self) -> Matrix:
        """Row j is the weight of the variable j, in the ambient space."""
        if self.datum.is_ambient:
            return matrix.identity(QQ, self.datum.size)
        weights = self.space.fundamental_weights()
        return matrix(QQ, [weights[label].to_vector() for label in self.datum.labels])

    def _coordinates(self, weight: ShapeLike, name: str) -> SageVector:
        weight = highest_weight(weight, name)
        if hasattr(weight, "to_ambient") and hasattr(weight, "parent"):
            kind = weight.parent().cartan_type()
            if not kind.is_finite() or f"{kind.type()}{kind.rank()}" != self.datum.name:
                raise ValueError(f"{name} must be {self._wanted}; got one of type {kind}")
            return _ambient_coordinates(weight)
        entries = () if weight in ZZ and weight == 0 else sequence(weight, name)
        dimension = int(self.space.dimension())
        if any(entries[dimension:]):
            raise ValueError(
                f"{name} must be {self._wanted}, so it has at most {dimension} coordinates; "
                f"got {list(entries)}"
            )
        try:
            if any(isinstance(x, str | bool) for x in entries):
                raise TypeError
            numbers = [QQ(x) for x in entries[:dimension]]
        except (TypeError, ValueError):
            raise TypeError(f"the coordinates of {name} must be rational, got {entries}") from None
        return vector(QQ, numbers + [0] * (dimension - len(numbers)))

    def _exponents(self, coordinates: SageVector, name: str) -> Vector:
        datum, solution = self.datum, coordinates
        hint = f"RootSystem('{datum.name}').weight_lattice() has the fundamental weights"
        if not datum.is_ambient:
            pairings = datum.ambient_pairings(
                tuple(enumerate(Fraction(str(x)) for x in coordinates))
            )
            solution = vector(QQ, [pairings.get(i, 0) for i in range(datum.rank)])
            if len(coordinates) > datum.rank and solution * self._basis != coordinates:
                raise ValueError(
                    f"{name} must be {self._wanted}, but {coordinates} is not in the span of the "
                    f"roots; a list holds coordinates in Sage's ambient space, and {hint}"
                )
        if solution.denominator() != 1:
            is_mixed = datum.family in "BD" and coordinates.denominator() == 2
            fault = "is not integral" + ": it mixes integers and halves" * is_mixed
            raise ValueError(f"{name} must be {self._wanted}, but {coordinates} {fault}; {hint}")
        return tuple(map(int, solution))

    def exponents(
        self, weight: ShapeLike, name: str = "the weight", by_pairings: bool = False
    ) -> Vector:
        """Return the exponents of any integral weight. ``by_pairings`` lets fractions through in type A."""
        coordinates = self._coordinates(weight, name)
        if by_pairings and self.datum.family == "A" and coordinates.denominator() != 1:
            # A weight of SL(r) is one of GL(r) only up to a multiple of (1, ..., 1).
            moved = vector(QQ, [x - coordinates[-1] for x in coordinates])
            coordinates = moved if moved.denominator() == 1 else coordinates
        return self._exponents(coordinates, name)

    def dominant(self, lam: ShapeLike) -> Vector:
        """Return the exponents of a dominant integral weight."""
        given = self._coordinates(lam, "lambda")
        exponents = self.exponents(given, "lambda", by_pairings=True)
        for label, m in zip(self.datum.labels, self.datum.pairings(exponents), strict=True):
            if m < 0:
                raise ValueError(
                    f"lambda must be {self._wanted}, but {given} is not dominant: it pairs to {m} "
                    f"with the simple coroot {label}; to_dominant_chamber() gives a dominant weight"
                )
        return exponents

    def dominant_coordinates(self, lam: ShapeLike) -> SageVector:
        """Return a dominant integral weight in the ambient space."""
        self.dominant(coordinates := self._coordinates(lam, "lambda"))
        return coordinates

    def plus_rho(self, exponents: Vector) -> Vector:
        """Return the exponents of lambda + rho."""
        return tuple(map(add, exponents, self.datum.rho))

    def weight(self, exponents: Vector) -> Weight:
        """Return the element of Sage's ambient space with these exponents."""
        return self.space.from_vector(vector(QQ, exponents) * self._basis)

    @cached_property
    def _to_simple_roots(self) -> Matrix:
        numerators, denominator = self.datum.inverse_cartan
        return matrix(QQ, numerators) / denominator

    def k_of_pairings(self, pairings: Vector) -> Vector:
        """Return the element of the root lattice that has these pairings, in the simple roots."""
        return tuple(map(ZZ, vector(QQ, pairings) * self._to_simple_roots))

    def k(self, exponents: Vector, top: Vector) -> Vector:
        """Return the k for which ``exponents`` are ``-top`` plus the sum of ``k_i alpha_i``."""
        return self.k_of_pairings(self.datum.pairings(tuple(map(add, exponents, top))))

    def read_k(self, weight: ShapeLike) -> Vector:
        """Return an element of the root lattice in the simple roots. A list is taken to be so already."""
        if not hasattr(weight, "to_ambient"):
            return integers(weight, "k (one entry for each simple root)", self.datum.rank)
        exponents = self.exponents(weight)
        k = vector(QQ, self.datum.pairings(exponents)) * self._to_simple_roots
        # In type A only the ambient space tells (1, ..., 1) from 0.
        knows_all = hasattr(parent(weight), "dimension") and parent(weight).dimension() > len(k)
        if k.denominator() != 1 or (knows_all and self.datum.exponents(k) != exponents):
            raise ValueError(
                f"k must be in the root lattice of type {self.datum.name}, got {weight}"
            )
        return tuple(map(int, k))
