"""What the tables of the ice share: standard weights on decorated spins, some perhaps changed."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import Self, TypedDict

from sage.all import RingElement

from ..core.boltzmann.labels import Edges, edge_text
from ..core.boltzmann.parameters import Parameters, merged
from ..core.boltzmann.spins import decorated_spins, edge_spins
from ..core.ice_sums.lattice import Table
from ..core.polynomials.ratios import Ratio
from ..support.limits import DEFAULT_LIMIT
from ..support.types import IntegerLike
from .table import Entry, WeightLike, WeightTable, require_local


class _Saved(TypedDict):
    """The first format of saved objects has no ``parameters``."""

    changes: dict[Edges, RingElement]
    parameters: tuple[tuple[str, ...], ...]


class IceTable(WeightTable):
    """The table of a row, a crossing or a bend, for rows of the ice types ``kinds``."""

    def __init__(self, kinds: tuple[str, ...], n: IntegerLike, modified: bool = False) -> None:
        self._kinds, self._modified = kinds, bool(modified)
        WeightTable.__init__(self, n)

    def _arguments(self) -> tuple[object, ...]:
        return (*self._kinds, self._n, self._modified)

    def __reduce__(self) -> tuple[type, tuple[object, ...], _Saved]:
        saved = _Saved(changes=self._changes, parameters=tuple(self._parameters))
        return type(self), self._arguments(), saved

    def __setstate__(self, state: _Saved) -> None:
        self._changes = state["changes"]
        self._parameters = Parameters(*state.get("parameters", ()))

    def _outline(self) -> object:
        return self._kinds, self._n

    def _edge_kinds(self) -> Sequence[str | None]:
        """Return the ice type of each edge, or ``None`` for a vertical one."""
        raise NotImplementedError

    def _spins_at(self, *positions: int) -> list[Hashable]:
        kind = self._edge_kinds()[positions[0]]
        return ["+", "-"] if kind is None else [*decorated_spins(kind, self._n)]

    def _description(self, name: str) -> str:
        adjective = "Custom " if self._changes else "Modified " if self._modified else ""
        return super()._description(f"{adjective}{'-'.join(self._kinds)} {name}")

    def _is_short(self) -> bool:
        return self._n <= 5

    def _is_cheap(self) -> bool:
        return self._n ** len(self._z_names) <= 30

    @cached_property
    def _ratios(self) -> dict[Edges, Ratio]:
        require_local(self._n, len(self._z_names) * math.log10(self._n), DEFAULT_LIMIT)
        return super()._ratios

    def _for_lattice(self, places: Mapping[Edges, tuple[str, int]]) -> Table:
        """Return this as a lattice reads it, given the name and charge of the spins that occur."""
        for edges in self._ratios.keys() - places.keys():
            raise ValueError(
                f"the {self} is nonzero on the spins {' '.join(map(edge_text, edges))}, which no state "
                "has; only the fish, the caduceus and a VertexModel can take it"
            )
        own = {places[edges]: weight for edges, weight in self._compiled.items()}
        return Table(self._kinds, own, self._parameters)

    def _read_edges(self, spins: object) -> Edges:
        name = f"the list of spins ({', '.join(self._headings)})"
        return edge_spins(spins, name, self._edge_kinds(), self._n)

    def _entries(self, changes: Mapping[object, WeightLike]) -> list[Entry]:
        return [(self._read_edges(spins), weight, {}) for spins, weight in changes.items()]

    def _with_changes(self, changes: Iterable[Entry], parameters: Parameters) -> Self:
        kind, arguments, _ = self.__reduce__()
        copy: Self = kind(*arguments)
        earlier: list[Entry] = [(edges, weight, {}) for edges, weight in self._changes.items()]
        copy._fill(chain(earlier, changes), merged([self._parameters, parameters]))
        return copy
