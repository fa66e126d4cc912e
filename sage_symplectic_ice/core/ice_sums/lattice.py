"""
The one description of a lattice, which the sums, the states and the pictures all read.

A lattice is a stack of *layers*, one for each z. In types B, C and D a layer is a Delta row at z and a
Gamma row at 1/z, joined by a bend; in type A it is a single row. The description holds no values:
each row and bend has a table of formulas, and the sign with which its z is taken.

EXAMPLES:

For lambda = (1, 0), the top has the spin ``-`` in the columns lambda + rho = (3, 1). In the paper's
order, each of the two layers has its Delta row above::

    sage: from sage_symplectic_ice.core.ice_sums.lattice import symplectic_lattice
    sage: lattice = symplectic_lattice((3, 1), 3, 'Delta')
    sage: list(lattice.columns)
    [3, 2, 1]
    sage: [(k, row.kind, row.sign) for k, row in lattice.rows]
    [(0, 'Delta', 1), (0, 'Gamma', -1), (1, 'Delta', 1), (1, 'Gamma', -1)]
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Generic, NamedTuple

from ...support.arguments import Vector
from ...support.types import Value
from ..boltzmann.parameters import Parameters, merged
from ..boltzmann.reflecting_bends import PLUS, BendShape
from ..boltzmann.spins import DELTA, GAMMA, ice_type
from ..boltzmann.vertex_weights import BEND_WEIGHTS, VERTEX_WEIGHTS
from ..polynomials.compiled import CompiledRatio, Evaluator, plain_weight
from ..polynomials.flat import FlatRing, flat_ring
from ..polynomials.gauss import GaussSums
from ..polynomials.ratios import Ratio
from ..roots.datum import SimpleRoot, standard_datum, type_c

Kinds = tuple[str, ...]


class Assignment(NamedTuple, Generic[Value]):
    """
    Values in any ring: of the Gauss sums, of the z's, and of the further variables by name.

    ``evaluate`` puts them into a user's formulas.
    """

    gauss: GaussSums[Value]
    z: Sequence[Value]
    further: Mapping[str, Value] = {}
    evaluate: Evaluator = plain_weight


class Table(NamedTuple):
    """
    The weights of a row of one of the ``kinds``, or of a bend between two, by name and charge.

    A bend's name is the sign of its upper edge, and its charge is that of its Delta edge. A user's
    table has its nonzero weights in ``own``, as functions of z and then of the ``parameters``. A
    standard one reads each g(a) as ``g(power * a)``.
    """

    kinds: Kinds
    own: Mapping[tuple[str, int], CompiledRatio] | None = None
    parameters: Parameters = Parameters()
    power: int = 1

    def is_nonzero(self, name: str, charge: int) -> bool:
        """Say whether a vertex or bend that obeys the charge rule has a nonzero weight."""
        return self.own is None or (name, charge) in self.own

    def standard(self, name: str, charge: int, gauss: GaussSums[Value], z: Value) -> Value | int:
        """Return the standard weight of a vertex or bend that obeys the charge rule."""
        if len(self.kinds) == 1:
            return VERTEX_WEIGHTS[self.kinds[0]][name](gauss.power(self.power), charge, z)
        lines = BEND_WEIGHTS[self.kinds[0], self.kinds[1]]
        return next(line for line in lines if line.signs[0] == name).weight(gauss, charge, z)


class PlacedTable(NamedTuple):
    """A row or a bend: its table, and the power of its layer's z at which that is taken."""

    table: Table
    sign: int

    @property
    def kind(self) -> str:
        """The ice type of a row."""
        return self.table.kinds[0]

    def weight(
        self, at: Assignment[Value], k: int, column: int, name: str, charge: int
    ) -> Value | int:
        """Return the weight of a vertex, or of the bend, in layer ``k``."""
        table, gauss, z = self.table, at.gauss, at.z[k]
        if table.own is None:
            return table.standard(name, charge % gauss.n, gauss, z if self.sign > 0 else 1 / z)
        if (formula := table.own.get((name, charge % gauss.n))) is None:
            return gauss.zero
        further = (at.further[x] for x in table.parameters.at(k + 1, column))
        return at.evaluate(formula, gauss, self.sign, (z, *further))


class Layer(NamedTuple):
    """Rows from the top down that share a z, and the bend that joins them if they are two."""

    rows: tuple[PlacedTable, ...]
    bend: PlacedTable | BendShape | None = None


@dataclass(frozen=True, eq=False)
class Lattice:
    """
    Layers under the particles ``top``, in the columns ``top[0]`` down to ``lowest``.

    ``tables`` lists each table that the layers use, once. In type D, ``line`` is the spin on top of the line
    through the bends. If that is 0, the last entry of ``top`` is 0 too.
    """

    top: Vector
    n: int
    lowest: int
    layers: tuple[Layer, ...]
    tables: tuple[Table, ...]
    line: int = PLUS

    @property
    def rank(self) -> int:
        """The number of z's."""
        return len(self.top)

    @property
    def has_bends(self) -> bool:
        """Whether the rows come in pairs, joined by bends."""
        return self.layers[0].bend is not None

    @cached_property
    def reflecting(self) -> BendShape | None:
        """The bend, if it is one that can reflect."""
        bend = self.layers[0].bend
        return bend if isinstance(bend, BendShape) else None

    @property
    def period(self) -> int:
        """The modulus of the charges."""
        return self.n if self.reflecting is None else self.reflecting.period

    @property
    def columns(self) -> range:
        """The columns from left to right."""
        return range(self.top[0], self.lowest - 1, -1)

    def position(self, column: int) -> int | Fraction:
        """Return the number by which a user knows a column."""
        return column if self.reflecting is None else column - 1 + self.reflecting.o

    @property
    def outline(self) -> tuple[Vector, int, int]:
        """The top row, the lowest column that a particle can have, and the number of rows in a layer."""
        has_zero = self.reflecting is not None and self.reflecting.has_zero
        return self.top, self.lowest - has_zero, len(self.layers[0].rows)

    @cached_property
    def simple_roots(self) -> tuple[SimpleRoot, ...]:
        """The simple roots of an ice with bends, in the exponents of its own z's."""
        if self.reflecting is None:
            return type_c(self.rank).simple_roots
        return standard_datum(self.reflecting.family, self.rank).roots_in_z(
            self.reflecting.has_halves
        )

    @cached_property
    def rows(self) -> list[tuple[int, PlacedTable]]:
        """Each row from the top down, with the index of its layer."""
        return [(k, row) for k, layer in enumerate(self.layers) for row in layer.rows]

    @property
    def is_standard(self) -> bool:
        """Whether no table is a user's."""
        return all(table.own is None for table in self.tables)

    @cached_property
    def is_laurent(self) -> bool:
        """Whether every weight is a Laurent polynomial."""
        return all(w.is_laurent for table in self.tables for w in (table.own or {}).values())

    @property
    def has_gauss_sums(self) -> bool:
        """Whether v or a Gauss sum may occur in a weight."""
        return any(
            t.own is None or any(w.has_gauss_sums for w in t.own.values()) for t in self.tables
        )

    @cached_property
    def parameters(self) -> Parameters:
        """The parameters of all the tables."""
        return merged(table.parameters for table in self.tables)

    @cached_property
    def further_names(self) -> tuple[str, ...]:
        """The variables of Z that follow the z's."""
        return self.parameters.further_names(self.rank, self.columns[::-1])

    @property
    def ring(self) -> FlatRing:
        """The flat ring of Z."""
        return flat_ring(self.n, self.rank + len(self.further_names))

    @property
    def variables(self) -> Assignment[Ratio]:
        """The variables themselves, as ratios."""
        z, rank = self.ring.ratio_z, self.rank
        further = dict(zip(self.further_names, z[rank:], strict=True))
        return Assignment(self.ring.ratio_gauss, z[:rank], further)

    def coset(self, charges: Vector) -> Vector:
        """Return the residues of the exponents of the states with bends and these left charges."""
        return tuple((c - self._charge_of_1) % self.period for c in charges)

    def charges(self, coset: Vector) -> Vector:
        """Undo :meth:`coset`."""
        return tuple((e + self._charge_of_1) % self.period for e in coset)

    @property
    def _charge_of_1(self) -> int:
        return self.top[0] + (self.reflecting is None or not self.reflecting.has_halves)


def _tables(kinds: Sequence[Kinds], own: Sequence[Table]) -> dict[Kinds, Table]:
    return {key: Table(key) for key in kinds} | {table.kinds: table for table in own}


def default_upper(n: int) -> str:
    """Return the paper's order of rows where it works, which is for odd n."""
    return DELTA if n % 2 else GAMMA


def upper_kind(upper: object, n: int, has_own_bend: bool = False) -> str:
    """Read a user's choice of the upper row."""
    kind = default_upper(n) if upper is None else ice_type(upper)
    if kind == DELTA and n % 2 == 0 and not has_own_bend:
        raise ValueError(
            f"Delta over Gamma needs odd n, got {n}: for even n its bend fails the fish and caduceus "
            "equations; pass upper='Gamma', which is the default for even n"
        )
    return kind


def pair_kinds(upper: str) -> tuple[str, str]:
    """Return the ice types of the upper and lower row of a pair."""
    return (DELTA, GAMMA) if upper == DELTA else (GAMMA, DELTA)


def symplectic_lattice(top: Vector, n: int, upper: str, own: Sequence[Table] = ()) -> Lattice:
    """Return pairs of a Delta row at z_i and a Gamma row at 1/z_i, with ``upper`` above."""
    pair = pair_kinds(upper)
    tables = _tables([(DELTA,), (GAMMA,), pair], own)
    rows = tuple(PlacedTable(tables[kind,], 1 if kind == DELTA else -1) for kind in pair)
    layer = Layer(rows, PlacedTable(tables[pair], rows[0].sign))
    return Lattice(top, n, 1, (layer,) * len(top), tuple(tables.values()))


def reflecting_lattice(top: Vector, bend: BendShape, line: int) -> Lattice:
    """Return pairs of a Gamma row at 1/z_i over a Delta row at z_i, with a bend of type B or D."""
    tables = tuple(Table((kind,), power=bend.power) for kind in (GAMMA, DELTA))
    layer = Layer(tuple(map(PlacedTable, tables, (-1, 1))), bend)
    return Lattice(top, bend.n, 1, (layer,) * len(top), tables, line)


def type_a_lattice(top: Vector, n: int, kinds: Kinds, own: Sequence[Table] = ()) -> Lattice:
    """Return rows of these kinds at z_1, z_2, ..., with no bends."""
    tables = _tables([(kind,) for kind in sorted(set(kinds))], own)
    layers = {key[0]: Layer((PlacedTable(table, 1),)) for key, table in tables.items()}
    return Lattice(top, n, 0, tuple(map(layers.__getitem__, kinds)), tuple(tables.values()))
