"""What all tables of weights share: their variables, and how a weight is read and evaluated."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import ClassVar, TypeAlias

from sage.all import RingElement, SageObject

from ..core.boltzmann.labels import Edges
from ..core.boltzmann.parameters import Parameters
from ..core.linear.contraction import label_order
from ..core.polynomials.compiled import CompiledRatio
from ..core.polynomials.flat import FlatRing, flat_ring, require_symbolic_degree
from ..core.polynomials.gauss import GaussSums
from ..core.polynomials.ratios import Ratio
from ..rings.conversion import coerced_ratio
from ..rings.laurent import GaussSumLaurentRing, laurent_ring
from ..rings.wrapping import simplest
from ..support.arguments import positive
from ..support.limits import Limit, require_size
from ..support.types import IntegerLike, NumberLike
from .calling import naming_floats, weight_value
from .presentation import PresentedTable

# A constant, an element of the table's ring, or a function that returns one.
WeightLike: TypeAlias = "NumberLike | Callable[..., NumberLike]"
# Spins, their weight, and what a function takes before the z's.
Entry: TypeAlias = tuple[Edges, WeightLike, Mapping[str, RingElement]]


def require_local(n: int, log_entries: float, limit: Limit) -> None:
    """
    Refuse a table or contraction with too many entries, each a few polynomials in n/2 variables.
    """
    size = log_entries + math.log10(50 + n)
    require_size(size, limit, f"this computation for n = {n}", "terms", "try a smaller n")


def same_degree(degrees: Iterable[int]) -> int:
    """Return the one n of some tables."""
    n, *others = dict.fromkeys(degrees)
    if others:
        found = " and ".join(f"n = {degree}" for degree in (n, *others))
        raise ValueError(
            f"the tables must have the same n, got {found}; build both with one of these"
        )
    return n


class WeightTable(PresentedTable, SageObject):
    """An immutable table of weights by spins. Those that a user gave are its ``_changes``."""

    _z_names: ClassVar[tuple[str, ...]]

    def __init__(self, n: IntegerLike) -> None:
        self._n = positive(n, "n")
        require_symbolic_degree(self._n)
        self._changes: dict[Edges, RingElement] = {}
        self._parameters = Parameters()

    def _outline(self) -> object:
        """Return what two equal tables share, beside their parameters and nonzero weights."""
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        if other is self:
            return True
        if not isinstance(other, type(self)) or self._outline() != other._outline():
            return False
        return self._parameters == other._parameters and self._ratios == other._ratios

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        # With the outline alone, a model's many tables on the same spins would all collide.
        weights = self._ratios.items() if self._is_cheap() else ()
        reduced = ((edges, weight.reduced()) for edges, weight in weights)
        texts = frozenset((edges, str(w.numerator), str(w.denominator)) for edges, w in reduced)
        return hash((self._shape, self._outline(), self._parameters, texts))

    def _is_cheap(self) -> bool:
        """Say whether it costs little to work out every weight."""
        return True

    def _read_edges(self, spins: object) -> Edges:
        raise NotImplementedError

    def _spins_at(self, *positions: int) -> list[Hashable]:
        """Return in order the spins that the table knows for these of its edges."""
        return sorted({edges[k] for edges in self._changes for k in positions}, key=label_order)

    def _standard(self, gauss: GaussSums, *z: Ratio) -> Mapping[Edges, Ratio | int]:
        """Return the weights that stand unless a user gives others."""
        return {}

    def _description(self, name: str) -> str:
        names = ", ".join(self._parameters.names)
        return f"{name} for n = {self._n}" + (names and f" in {names}")

    @property
    def _names(self) -> tuple[str, ...]:
        """The variables. An R-matrix has each row parameter twice, numbered as its z's are."""
        strands = [name.removeprefix("z") for name in self._z_names]
        return self._z_names + self._parameters.variables(strands, [""])

    @property
    def _flat(self) -> FlatRing:
        return flat_ring(self._n, len(self._names))

    @cached_property
    def _formulas(self) -> dict[Edges, CompiledRatio]:
        ring = self.laurent_ring()
        return {
            e: CompiledRatio(self._flat, coerced_ratio(ring, w)) for e, w in self._changes.items()
        }

    def _at(
        self, gauss: GaussSums, z: Sequence[Ratio], values: Sequence[Ratio]
    ) -> dict[Edges, Ratio]:
        """Return the nonzero weights at these Gauss sums, z's and values of the further variables."""
        weights = {edges: gauss.one * w for edges, w in self._standard(gauss, *z).items()}
        for edges, formula in self._formulas.items():
            weights[edges] = formula(gauss, (*z, *values))
        return {edges: weight for edges, weight in weights.items() if weight}

    @cached_property
    def _ratios(self) -> dict[Edges, Ratio]:
        strands, variables = len(self._z_names), self._flat.ratio_z
        return self._at(self._flat.ratio_gauss, variables[:strands], variables[strands:])

    @cached_property
    def _compiled(self) -> dict[Edges, CompiledRatio]:
        """The nonzero weights, ready to take values in any field."""
        return {e: CompiledRatio(self._flat, w.reduced()) for e, w in self._ratios.items()}

    def _weight(self, spins: object) -> RingElement:
        ratio = self._ratios.get(self._read_edges(spins))
        return self.laurent_ring().zero() if ratio is None else simplest(self.laurent_ring(), ratio)

    def _listed(self, spins: Sequence[object] = ()) -> dict[Edges, RingElement]:
        return {self._read_edges(spins): self._weight(spins)} if spins else self.nonzero_weights()

    def _fill(self, entries: Iterable[Entry], parameters: Parameters) -> None:
        """Give a new table its parameters and weights. A later entry replaces an earlier one."""
        self._parameters = parameters
        ring = self.laurent_ring()
        named = dict(zip(self._names, ring.gens(), strict=True))
        z = {name: named.pop(name) for name in self._z_names}
        for edges, weight, first in entries:
            with naming_floats(edges):
                value = weight_value(weight, {**first, **z}, named, parameters.names, ring)
                self._changes[edges] = simplest(ring, coerced_ratio(ring, value))

    def cover_degree(self) -> int:
        r"""
        Return `n`.

        EXAMPLES::

            sage: from sage_symplectic_ice import Bend
            sage: Bend('Delta', 'Gamma', 3).cover_degree()
            3
        """
        return self._n

    def laurent_ring(self) -> GaussSumLaurentRing:
        r"""
        Return the Laurent ring of the weights. Those with denominators are in its fraction field.

        EXAMPLES::

            sage: from sage_symplectic_ice import BoltzmannWeights
            sage: BoltzmannWeights('Gamma', 1).replace(parameters=['q'], row_parameters=['t']).laurent_ring().gens()
            (z, t, q)
        """
        return laurent_ring(self._n, self._names)

    def nonzero_weights(self) -> dict[Edges, RingElement]:
        r"""
        Return a dictionary of the nonzero weights, by the spins on the edges.

        EXAMPLES::

            sage: from sage_symplectic_ice import Bend
            sage: Bend('Gamma', 'Gamma', 3).nonzero_weights()
            {(('+', 1), ('-', 0)): z^-1, (('-', 0), ('+', 1)): z}
        """
        ring = self.laurent_ring()
        return {edges: simplest(ring, ratio) for edges, ratio in self._ratios.items()}
