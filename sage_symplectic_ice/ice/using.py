"""The tables that a user gives to an ice."""

from collections.abc import Callable, Collection

from ..core.boltzmann.parameters import merged
from ..core.ice_sums.lattice import Kinds
from ..identities.tables_in_use import TablesLike, tables_by_slot, unused_error
from ..tables.ice_table import IceTable
from ..tables.r_matrix import RMatrix

Tables = tuple[IceTable, ...]


def _is_standard(table: IceTable, n: int) -> bool:
    kind: Callable[..., IceTable] = type(table)
    return table == kind(*table._kinds, n)


def own_tables(using: TablesLike, n: int) -> Tables:
    """Return the tables of ``using`` that differ from the standard ones, in one fixed order."""
    tables = tables_by_slot(using, n).values()
    for table in tables:
        if isinstance(table, RMatrix):
            raise unused_error("an ice", table)
    own = (table for table in tables if not _is_standard(table, n))
    return tuple(sorted(own, key=lambda table: (len(table._kinds), table._kinds)))


def used_tables(tables: Tables, wanted: Collection[Kinds], ice: str) -> Tables:
    """Keep the tables that the ice has a place for. One that is left over needs a twin that is kept."""
    used = tuple(table for table in tables if table._kinds in wanted)
    for table in tables:
        if not any(type(other) is type(table) for other in used):
            raise unused_error(ice, table)
    merged(table._parameters for table in used)
    return used
