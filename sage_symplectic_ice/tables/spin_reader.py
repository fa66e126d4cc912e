"""Find which of a row's spins a user means, and give tables that meet the same spins."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from itertools import product
from typing import TypeAlias

from ..core.boltzmann.labels import Edges, Spelling, any_spin, edge_text, sign_and_charge
from ..core.boltzmann.spins import decorated_spin
from .any_spins import VertexWeights
from .row_and_bend import BoltzmannWeights
from .table import WeightTable

RowTable: TypeAlias = VertexWeights | BoltzmannWeights

_MOST_SPINS_NAMED = 12


class SpinReader:
    """Reads spins for the vertical or for the horizontal edges of one table."""

    def __init__(self, table: RowTable, is_vertical: bool) -> None:
        self.table, self.is_vertical = table, is_vertical
        self.spins = dict.fromkeys(table._spins_at(*((1, 3) if is_vertical else (0, 2))))
        self._spelling = Spelling(self.spins)

    def meant(self, value: object) -> list[Hashable]:
        """
        Return the spins that ``value`` stands for, if any: the one that prints as it does.

        Beside ice, a bare sign stands for all its charges. For n = 1 a charge says nothing.
        """
        spin, table = any_spin(value), self.table
        if (found := self._spelling.find(spin)) is not None:
            return [found]
        if isinstance(table, BoltzmannWeights) and not self.is_vertical:
            with suppress(TypeError, ValueError):
                return [decorated_spin(spin, table.ice_type(), table._n)]
            return [known for known in self.spins if edge_text(known)[0] == spin]
        if table._n == 1 and (decorated := sign_and_charge(spin)) and not self.is_vertical:
            return [decorated[0]] if decorated[1] == 0 and decorated[0] in self.spins else []
        return []

    def listed(self) -> str:
        """Return the spins, for an error message."""
        names = [repr(edge_text(x) if sign_and_charge(x) else x) for x in self.spins]
        if len(names) > _MOST_SPINS_NAMED:
            names[_MOST_SPINS_NAMED - 2 : -1] = ["..."]
        return ", ".join(names) or "none"

    def required(self, value: object, where: str) -> list[Hashable]:
        """Return what is :meth:`meant`, or say that the table has no such spin."""
        if spins := self.meant(value):
            return spins
        direction = "vertical" if self.is_vertical else "horizontal"
        raise ValueError(
            f"{where} has the spin {value!r}, which its table does not have; "
            f"the {direction} spins of that table are {self.listed()}"
        )

    def one(self, value: object, where: str) -> Hashable:
        """Return the spin that is meant, where there must be just one."""
        return only_spin(self.required(value, where), value, where)


def only_spin(spins: Sequence[Hashable], value: object, where: str) -> Hashable:
    """Return the one spin that ``value`` stands for, or ask for its charge."""
    if len(spins) > 1:
        raise ValueError(f"{where} has the spin {value!r}, which needs a charge, as in '{value}0'")
    return spins[0]


def keys_by_choices(
    table: WeightTable, choices: Callable[[Edges], Iterable[Sequence[Hashable]]]
) -> dict[Edges, Edges]:
    """Return the keys of a table's nonzero weights, by all the spins that each key stands for."""
    keys: dict[Edges, Edges] = {}
    for key in table._ratios:
        for spins in product(*choices(key)):
            if (first := keys.setdefault(spins, key)) != key:
                raise ValueError(
                    f"the keys {first} and {key} of a {table._shape} both weigh the spins "
                    f"{' '.join(map(edge_text, spins))}; keep one"
                )
    return keys


def keys_by_spins(table: WeightTable, readers: Sequence[SpinReader]) -> dict[Edges, Edges]:
    """Return the keys of a bend's or crossing's nonzero weights, by the spins of the rows they meet."""
    where = [f"a {table._shape}'s {heading} edge" for heading in table._headings]

    def choices(key: Edges) -> Iterable[Sequence[Hashable]]:
        if len(key) == 2:
            return map(SpinReader.required, readers, key, where)
        # A bare sign on a strand would let its charge change freely.
        return [[spin] for spin in map(SpinReader.one, readers, key, where)]

    return keys_by_choices(table, choices)


def in_one_spelling(tables: Iterable[RowTable], is_vertical: bool) -> list[RowTable]:
    """
    Return the tables along one column or row, so that spins on it that print alike are equal.

    The spelling is that of any ice among them, and else that of the first table to have the spin. A
    table that already has it is returned itself.
    """
    tables, shared = list(tables), Spelling()
    distinct = {id(table): table for table in tables}
    for table in distinct.values():
        if isinstance(table, BoltzmannWeights):
            shared.adopt(table._spins_at(int(is_vertical)))
    for key, table in distinct.items():
        if isinstance(table, VertexWeights):
            strands = [Spelling(), shared] if is_vertical else [shared, Spelling()]
            distinct[key] = table._respelled(strands * 2)
    return [distinct[id(table)] for table in tables]
