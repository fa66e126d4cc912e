"""The tables and the variables of one computation: a user's own, in the place of the standard ones."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar, cast

from ..core.boltzmann.labels import Edges
from ..core.boltzmann.parameters import merged
from ..core.polynomials.gauss import GaussSums
from ..core.polynomials.ratios import Ratio
from ..rings.laurent import laurent_ring
from ..support.arguments import sequence
from ..tables.ice_table import IceTable
from ..tables.table import WeightTable

Slot = tuple[type, tuple[str, ...]]
TablesLike = IceTable | Iterable[IceTable]
_Table = TypeVar("_Table", bound=IceTable)


def tables_by_slot(using: object, n: int, may_repeat: bool = False) -> dict[Slot, IceTable]:
    """Read the argument ``using``. With ``may_repeat``, one table may be listed twice."""
    tables: dict[Slot, IceTable] = {}
    for table in [using] if isinstance(using, WeightTable) else sequence(using or (), "using"):
        if not isinstance(table, IceTable):
            other = "; a VertexModel takes any table" * isinstance(table, WeightTable)
            raise TypeError(
                f"using must list BoltzmannWeights, RMatrix or Bend objects, got {table!r}{other}"
            )
        if table.cover_degree() != n:
            raise ValueError(f"the tables must have the same n, got n = {n} and the {table}")
        slot = type(table), table._kinds
        if slot in tables and not (may_repeat and tables[slot] == table):
            raise ValueError(
                f"using lists two tables of one type, the {tables[slot]} and the {table}; keep one"
            )
        tables[slot] = table
    return tables


def unused_error(user: str, table: WeightTable) -> ValueError:
    """Return the error for weights that would play no part."""
    return ValueError(f"{user} does not involve the {table}; leave it out of using")


class IceTables:
    """The standard tables of one degree, except where a user has given their own."""

    def __init__(self, n: int, using: object) -> None:
        self.n, self.own = n, tables_by_slot(using, n, may_repeat=True)
        self._unused = dict(self.own)

    def table(self, kind: type[_Table], kinds: tuple[str, ...]) -> _Table:
        """Return the table of this class for these ice types."""
        self._unused.pop((kind, kinds), None)
        standard: Callable[..., _Table] = kind
        return cast("_Table | None", self.own.get((kind, kinds))) or standard(*kinds, self.n)

    def require_all_used(self, statement: str) -> None:
        """Refuse to report on weights that played no part."""
        for table in self._unused.values():
            raise unused_error(statement.lower(), table)


class TablesInUse:
    """
    The weights of some tables in one ring. Its variables are the ``z_names``, and the parameters of
    the tables for these labels of rows and columns. The label ``''`` leaves a name as it is.
    """

    def __init__(
        self,
        n: int,
        z_names: Sequence[str],
        tables: Iterable[WeightTable],
        rows: Sequence[int | str] = ("",),
        columns: Sequence[int | str] = ("",),
    ) -> None:
        self.parameters = merged(table._parameters for table in tables)
        self.ring = laurent_ring(n, [*z_names, *self.parameters.variables(rows, columns)])
        self.flat = self.ring._variables.flat
        self.gauss, self.z = self.flat.ratio_gauss, self.flat.ratio_z[: len(z_names)]

    def at(
        self,
        table: WeightTable,
        z: Sequence[Ratio],
        rows: Sequence[int | str] | None = None,
        column: int | str = "",
        gauss: GaussSums | None = None,
    ) -> dict[Edges, Ratio]:
        """Return the nonzero weights of a table, with one z and one label for each of its strands."""
        names = table._parameters.variables(rows or [""] * len(z), [column])
        return table._at(gauss or self.gauss, z, [self.ring._variables.value(x) for x in names])
