"""The Yang-Baxter equation: check it, list its states, and solve it for R."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from itertools import product

from sage.all import RingElement

from ..core.boltzmann.crossed_rows import BOUNDARY, INTERIOR, yang_baxter_sides
from ..core.boltzmann.labels import AnySpin, Edges, Spelling, edge_text, listed_spins, respelled
from ..core.boltzmann.spins import edge_spins, ice_type
from ..core.linear.contraction import Key, Tensor, contract, first_mismatch, label_order, tensor
from ..core.linear.nullspace import LinearForm, nullspace
from ..core.polynomials.graded import accumulate, layers_by_degree
from ..core.polynomials.products import Poly
from ..core.polynomials.ratios import Ratio, over_common_denominator
from ..rings.laurent import GaussSumLaurentRing
from ..rings.wrapping import simplest
from ..support.arguments import positive, sequence
from ..support.limits import DEFAULT_LIMIT, Limit
from ..support.progress import job
from ..support.public import public
from ..support.results import CheckResult
from ..support.types import IntegerLike
from ..tables.any_spins import CrossingWeights, VertexWeights
from ..tables.r_matrix import Crossing, RMatrix
from ..tables.row_and_bend import BoltzmannWeights
from ..tables.spin_reader import RowTable, SpinReader, in_one_spelling
from ..tables.table import WeightTable, require_local, same_degree
from .case_table import YangBaxterCase
from .tables_in_use import TablesInUse


class _Rows:
    """The two rows of the equation, each given as a table or by its ice type."""

    def __init__(
        self, X: object, Y: object, n: object, modified: bool = False, vertical_spins: object = None
    ) -> None:
        degrees = [table._n for table in (X, Y) if isinstance(table, RowTable)]
        degrees += [] if n is None else [positive(n, "n")]
        if not degrees:
            raise TypeError(
                "n is missing; give it, or pass BoltzmannWeights in place of an ice type"
            )
        self.n = same_degree(degrees)
        given_rows = (
            table
            if isinstance(table, RowTable)
            else BoltzmannWeights(ice_type(table), self.n, modified)
            for table in (X, Y)
        )
        self.first, self.second = in_one_spelling(given_rows, is_vertical=True)
        self.modified = modified
        self.strands = [SpinReader(table, False) for table in (self.first, self.second)]
        self._across = [SpinReader(table, True) for table in (self.first, self.second)]
        self.is_cut_off = vertical_spins is not None
        self.vertical = {spin for reader in self._across for spin in reader.spins}
        if self.is_cut_off:
            given = listed_spins(vertical_spins, "vertical_spins")
            self.vertical = {self._vertical_spin(value, "vertical_spins") for value in given}
            if not given:
                raise ValueError("vertical_spins is empty, which leaves no equation; list some")

    def _vertical_spin(self, value: object, where: str) -> Hashable:
        return (self._across[0].meant(value) or self._across[1].required(value, where))[0]

    @property
    def corner_count(self) -> int:
        """The number of ways to put spins on the four edges of the R-vertex."""
        return math.prod(len(strand.spins) for strand in self.strands) ** 2

    def standard_crossing(self) -> RMatrix | None:
        """Return the R-matrix of the ice, if both rows are ice."""
        first, second = self.first, self.second
        if isinstance(first, VertexWeights) or isinstance(second, VertexWeights):
            return None
        modified = self.modified or (first._modified and second._modified)
        return RMatrix(first.ice_type(), second.ice_type(), self.n, modified)

    def crossing(self, R: Crossing | None) -> Crossing:
        """Return a user's R-matrix, if it fits these rows, or else the standard one."""
        standard = self.standard_crossing()
        if R is None:
            if standard is None:
                raise TypeError(
                    "VertexWeights have no standard R-matrix; pass R=, which solve_yang_baxter finds"
                )
            return standard
        if isinstance(R, RMatrix) and standard is not None:
            if R._outline() != standard._outline():
                raise ValueError(f"these tables need an R-matrix like the {standard}, got the {R}")
            return R
        same_degree([self.n, R._n])
        for k, strand in enumerate(self.strands):
            known = Spelling(strand.spins)
            for spin in (x for x in R._spins_at(k, k + 2) if known.find(x) is None):
                raise ValueError(
                    f"R has the spin {edge_text(spin)} on its {('first', 'second')[k]} strand, "
                    f"whose table has only {strand.listed()}"
                )
        return R

    def boundary(self, values: object) -> Edges:
        """Read the six spins of one case."""
        name, standard = "the boundary (e1 to e6)", self.standard_crossing()
        if standard is not None:
            return edge_spins(values, name, (*standard._kinds, None) * 2, self.n)
        spins = []
        for k, value in enumerate(sequence(listed_spins(values, name), name, 6)):
            where = f"e{k + 1} of the boundary"
            if k % 3 == 2:
                spins.append(self._vertical_spin(value, where))
            else:
                spins.append(self.strands[k % 3].one(value, where))
        return tuple(spins)

    def in_use(self, *others: WeightTable) -> TablesInUse:
        """Return both rows, and any other tables, in one ring."""
        return TablesInUse(self.n, ("z1", "z2"), (self.first, self.second, *others), (1, 2))

    def crossing_weights(self, tables: TablesInUse, R: Crossing) -> dict[Edges, Ratio]:
        """Return the weights of R, on the spins as the rows spell them."""
        weights = tables.at(R, tables.z, (1, 2))
        if isinstance(R, RMatrix) and self.standard_crossing() is not None:
            return weights
        return respelled(weights, [Spelling(strand.spins) for strand in self.strands] * 2)

    def sides(
        self, tables: TablesInUse, r: Mapping[Edges, Ratio], tag: str = ""
    ) -> list[list[Tensor]]:
        """Return the vertices of each side, and what keeps its top and bottom to the chosen spins."""
        x, y = tables.at(self.first, tables.z[:1], [1]), tables.at(self.second, tables.z[1:], [2])
        allowed = {(spin,): tables.gauss.one for spin in self.vertical}
        ends = [tensor(edge, allowed) for edge in ("e3", "e6") if self.is_cut_off]
        return [side + ends for side in yang_baxter_sides(x, y, r, r, tag)]


def _tables(
    X: object, Y: object, n: object, modified: bool, R: object, vertical_spins: object = None
) -> tuple[_Rows, Crossing]:
    if isinstance(n, Crossing):
        n, R = None, n
    if R is not None and not isinstance(R, Crossing):
        raise TypeError(
            f"R must be one RMatrix or CrossingWeights, such as solve_yang_baxter(...)[0], got {R!r}"
        )
    rows = _Rows(X, Y, R._n if n is None and R is not None else n, modified, vertical_spins)
    return rows, rows.crossing(R)


@public
def check_yang_baxter(
    X: str | RowTable,
    Y: str | RowTable,
    n: IntegerLike | None = None,
    modified: bool = False,
    R: Crossing | None = None,
    limit: Limit = DEFAULT_LIMIT,
    vertical_spins: Iterable[AnySpin] | None = None,
) -> CheckResult:
    r"""
    Check the Yang-Baxter equation exactly, for every boundary `e_1, \dots, e_6`:

    .. MATH::

        \sum R(e_1, e_2, p, q) X(p, e_3, e_4, s) Y(q, s, e_5, e_6)
        = \sum Y(e_2, e_3, q, s) X(e_1, s, p, e_6) R(p, q, e_4, e_5).

    INPUT:

    - ``X``, ``Y`` -- ice types, :class:`BoltzmannWeights` or :class:`VertexWeights`; they are
      taken at `z_1` and `z_2`, and a row parameter ``t`` at ``t1`` and ``t2``
    - ``n`` -- the degree of the cover, odd or even; not needed beside a table
    - ``modified`` -- use the modified weights for all that is not given as a table
    - ``R`` -- an :class:`RMatrix` or :class:`CrossingWeights`, such as one from
      :func:`solve_yang_baxter`; for ice, by default the standard one
    - ``vertical_spins`` -- the spins to try for `e_3` and `e_6`, by default all. For a table that is
      cut off at a largest spin, leave out those from which `s` could pass it

    EXAMPLES::

        sage: from sage_symplectic_ice import BoltzmannWeights, check_yang_baxter
        sage: check_yang_baxter('Delta', 'Gamma', 3)
        The Yang-Baxter equation: true in all 1024 cases, checked exactly.
        sage: mine = BoltzmannWeights('Delta', 3).replace(a2=lambda a, z: z)
        sage: sorted(check_yang_baxter(mine, 'Gamma').counterexample)
        ['boundary', 'lhs', 'rhs']
    """
    rows, R = _tables(X, Y, n, modified, R, vertical_spins)
    require_local(rows.n, math.log10(1 + 20 * math.isqrt(rows.corner_count)), limit)
    with job("Yang-Baxter equation"):
        tables = rows.in_use(R)
        sides = rows.sides(tables, rows.crossing_weights(tables, R))
        left, right = (contract(side, BOUNDARY) for side in sides)
        boundary, counterexample = first_mismatch(left, right), None
    if boundary is not None:
        counterexample = {"boundary": boundary, **both_sides(tables.ring, left, right, boundary)}
    cases = rows.corner_count * len(rows.vertical) ** 2
    return CheckResult("The Yang-Baxter equation", cases, counterexample)


def both_sides(
    ring: GaussSumLaurentRing,
    left: Mapping[Key, Ratio],
    right: Mapping[Key, Ratio],
    boundary: Key | None,
) -> dict[str, RingElement]:
    """Return the values of two contractions at one boundary, as Sage's elements."""
    return {
        name: simplest(ring, side[boundary])
        if boundary is not None and boundary in side
        else ring.zero()
        for name, side in (("lhs", left), ("rhs", right))
    }


@public
def yang_baxter_case(
    X: str | RowTable,
    Y: str | RowTable,
    n: IntegerLike | None,
    boundary: Iterable[AnySpin],
    modified: bool = False,
    R: Crossing | None = None,
) -> YangBaxterCase:
    r"""
    Return the states of nonzero weight on each side of the Yang-Baxter equation, for one boundary.

    The ``boundary`` lists `e_1, \dots, e_6`, of which `e_3` and `e_6` are vertical. For ice the
    others are decorated spins. The rest is as for :func:`check_yang_baxter`.

    EXAMPLES::

        sage: from sage_symplectic_ice import yang_baxter_case
        sage: case = yang_baxter_case('Delta', 'Delta', 3, ['+0', '-0', '+', '+0', '+0', '-'])
        sage: len(case.left), len(case.right), case.holds()
        (2, 1, True)
    """
    rows, R = _tables(X, Y, n, modified, R)
    edges = rows.boundary(boundary)
    require_local(rows.n, math.log10(rows.corner_count) / 2, DEFAULT_LIMIT)
    tables = rows.in_use(R)
    fixed = tensor(BOUNDARY, {edges: tables.gauss.one})
    left, right = (
        contract([fixed, *side], f"{BOUNDARY} {INTERIOR}")
        for side in rows.sides(tables, rows.crossing_weights(tables, R))
    )
    return YangBaxterCase(
        edges,
        *(
            {e[6:]: simplest(tables.ring, side[e]) for e in sorted(side, key=label_order)}
            for side in (left, right)
        ),
    )


def _for_every_column(tables: TablesInUse, equation: LinearForm) -> list[LinearForm]:
    """Split an equation into one for each monomial in the column parameters."""
    if not tables.parameters.columns:
        return [equation]
    numerators, _ = over_common_denominator(equation.values())
    forms = [dict(zip(equation, numerators, strict=True))]
    for k in map(tables.ring.variable_names().index, tables.parameters.columns):
        split: defaultdict[tuple[int, int], dict[Hashable, Poly]] = defaultdict(dict)
        for j, form in enumerate(forms):
            for unknown, poly in form.items():
                for degree, c in layers_by_degree(poly, k):
                    split[j, degree][unknown] = c
        forms = list(split.values())
    return [{unknown: Ratio(c) for unknown, c in form.items()} for form in forms]


def _crossing(
    tables: TablesInUse, standard: RMatrix | None, weights: Mapping[Hashable, Poly]
) -> Crossing:
    """Return a solution as a table, whose ring has no column parameters."""
    names = tables.parameters.constants, tables.parameters.rows
    ring = CrossingWeights({}, tables.gauss.n, *names).laurent_ring()
    own: dict[object, RingElement]
    own = {corners: ring(simplest(tables.ring, Ratio(w))) for corners, w in weights.items()}
    if standard is None:
        return CrossingWeights(own, tables.gauss.n, *names)
    return standard.replace(dict.fromkeys(standard._ratios, 0) | own, *names)


@public
def solve_yang_baxter(
    first: RowTable,
    second: RowTable,
    limit: Limit = DEFAULT_LIMIT,
    vertical_spins: Iterable[AnySpin] | None = None,
) -> list[Crossing]:
    r"""
    Return a basis of all R-matrices for the tables of two rows, or ``[]`` if only 0 is one.

    For two :class:`BoltzmannWeights` each is an :class:`RMatrix`, and with :class:`VertexWeights` a
    :class:`CrossingWeights`. ``vertical_spins`` is as for :func:`check_yang_baxter`.

    All the weights are unknown, and the equation is solved by exact linear algebra over the
    rational functions of `z_1`, `z_2`, the constants and the row parameters. No solution depends on
    a column parameter, since it must cross every column. Each is scaled to have polynomial weights.

    EXAMPLES::

        sage: from sage_symplectic_ice import BoltzmannWeights, check_yang_baxter, solve_yang_baxter
        sage: delta, gamma = BoltzmannWeights('Delta', 3), BoltzmannWeights('Gamma', 3)
        sage: R, = solve_yang_baxter(delta, gamma)
        sage: bool(check_yang_baxter(delta, gamma, R=R))
        True
    """
    rows = _Rows(first, second, None, vertical_spins=vertical_spins)
    require_local(rows.n, math.log10(1 + 10 * rows.corner_count), limit)
    tables = rows.in_use()
    one, standard = tables.gauss.one, rows.standard_crossing()
    unknowns = list(product(*(strand.spins for strand in rows.strands), repeat=2))
    with job("solving for R"):
        equations: defaultdict[Hashable, LinearForm] = defaultdict(dict)
        sides = rows.sides(tables, {(*corners, corners): one for corners in unknowns}, "unknown")
        for side, factor in zip(sides, (1, -1), strict=True):
            for (*boundary, unknown), weight in contract(side, f"{BOUNDARY} unknown").items():
                accumulate(equations[tuple(boundary)], unknown, weight * factor)
        forms = [x for equation in equations.values() for x in _for_every_column(tables, equation)]
        solutions = []
        for solution in nullspace(forms, unknowns, one):
            numerators, _ = over_common_denominator(solution.values())
            weights = dict(zip(solution, numerators, strict=True))
            # For plain ice the sign stays as it falls, since users have it in their doctests.
            is_plain = standard is not None and not tables.parameters.names
            ordered = [corners for corners in unknowns if corners in weights]
            if not is_plain and weights[ordered[0]].leading_coefficient() < 0:
                weights = {corners: -w for corners, w in weights.items()}
            keys = weights if standard is not None else ordered
            solutions.append(_crossing(tables, standard, {e: weights[e] for e in keys}))
    return solutions
