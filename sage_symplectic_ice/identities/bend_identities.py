"""The identities that involve bends: fish, caduceus and the change of the last row."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import TypeAlias, cast

from ..core.boltzmann.labels import AnySpin, Edges
from ..core.boltzmann.spins import DELTA, GAMMA, Spin, ice_type
from ..core.ice_sums.lattice import pair_kinds
from ..core.linear.contraction import Labels, contract, first_mismatch, label_order, tensor
from ..core.polynomials.gauss import GaussSums
from ..core.polynomials.graded import accumulate
from ..core.polynomials.ratios import Ratio
from ..rings.laurent import GaussSumLaurentRing
from ..rings.wrapping import simplest
from ..support.arguments import positive
from ..support.limits import DEFAULT_LIMIT, Limit
from ..support.progress import job, track
from ..support.public import public
from ..support.results import CheckResult
from ..support.types import IntegerLike
from ..tables.ice_table import IceTable
from ..tables.r_matrix import RMatrix
from ..tables.reflecting_bend import ReflectingBend
from ..tables.row_and_bend import Bend, BoltzmannWeights
from ..tables.spin_reader import RowTable
from ..tables.table import WeightTable, require_local
from .pair_of_rows import LOWER, UPPER, PairOfRows, degree_and_tables, has_own_spins
from .tables_in_use import IceTables, TablesInUse, TablesLike, unused_error
from .yang_baxter import both_sides

AnyTables: TypeAlias = WeightTable | Iterable[WeightTable]
Weights: TypeAlias = dict[Edges, Ratio]

_CADUCEUS = "The caduceus equation"
# The edges of its crossings. The digit is the row, and the letters go from a, at the bends, to e.
_BRAID = {
    (LOWER, UPPER): "b3 b2 a2 a3",
    (UPPER, UPPER): "c2 e1 a1 b2",
    (LOWER, LOWER): "e4 c3 b3 a4",
    (UPPER, LOWER): "e3 e2 c2 c3",
}


def _proportionality(
    statement: str,
    cases: int,
    ring: GaussSumLaurentRing,
    left: dict[Labels, Ratio],
    right: dict[Labels, Ratio],
) -> CheckResult:
    """
    Check that ``left`` is ``right`` times a nonzero constant, read off their first common boundary.
    """
    common = min(left.keys() & right.keys(), key=label_order, default=None)
    if common is None:
        boundary = min(left.keys() | right.keys(), key=label_order, default=None)
    else:
        constant = (left[common] / right[common]).reduced()
        right = {labels: weight * constant for labels, weight in right.items()}
        boundary = first_mismatch(left, right)
        if boundary is None:
            return CheckResult(statement, cases, constant=simplest(ring, constant))
    return CheckResult(
        statement, cases, {"boundary": boundary, **both_sides(ring, left, right, boundary)}
    )


@public
def check_fish(
    X: str | RowTable | None = None,
    Y: str | RowTable | None = None,
    n: IntegerLike | AnyTables | None = None,
    using: AnyTables = (),
    limit: Limit = DEFAULT_LIMIT,
    vertical_spins: Iterable[AnySpin] | None = None,
) -> CheckResult:
    r"""
    Check exactly that, for one nonzero ``constant`` `\kappa` and all spins `a` and `b`,

    .. MATH::

        \sum_{c,d} R_{XY}(a, b, c, d; x, 1/x) \, \mathrm{bend}_{XY}(c, d; x) = \kappa \, \mathrm{bend}_{YX}(b, a; 1/x).

    Here `x = z`, except that `x = 1/z` for Gamma-Gamma. Both strands belong to one pair of rows, so
    they share each row parameter.

    INPUT:

    - ``X``, ``Y`` -- the two rows, as ice types, :class:`BoltzmannWeights` or :class:`VertexWeights`
    - ``n`` -- the degree of the cover; not needed beside a table
    - ``using`` -- tables to use in the place of the standard ones. :class:`BoltzmannWeights`, an
      :class:`RMatrix` or a :class:`Bend` replaces the table of its type. Tables on any spins are taken
      in the order listed: :class:`VertexWeights` are `X` and then `Y`, :class:`BendWeights` are
      `\mathrm{bend}_{XY}` and then `\mathrm{bend}_{YX}`, and :class:`CrossingWeights` are `R_{XY}`. One
      row serves for both, and then so does one bend. Ice of two types has a standard second bend
    - ``vertical_spins`` -- as for :func:`solve_yang_baxter`

    If the rows are your own and their R-matrix is not listed, it comes from
    :func:`solve_yang_baxter`, and a ``ValueError`` says if there is none or no single one.

    EXAMPLES::

        sage: from sage_symplectic_ice import BendWeights, VertexWeights, check_fish
        sage: check_fish('Delta', 'Gamma', 3).constant
        (-v^3)*z^3 + z^-3
        sage: bool(check_fish('Delta', 'Gamma', 2))
        False

    Kuperberg's U-turn fits the six-vertex model, and this constant bend does not::

        sage: s = lambda x: x - 1/x
        sage: a, b, c = (lambda z, q: s(q*z)), (lambda z, q: s(q/z)), (lambda z, q: s(q^2))
        sage: rows = VertexWeights({'++++': a, '----': a, '+-+-': b, '-+-+': b,
        ....:                       '-++-': c, '+--+': c}, parameters='q')
        sage: turn = BendWeights({'-+': lambda z, q, k: s(k*z/q),
        ....:                     '+-': lambda z, q, k: s(k*q/z)}, parameters='q, k')
        sage: check_fish(rows, rows, using=[turn])
        The fish equation: true in all 4 cases, checked exactly.
        sage: bool(check_fish(rows, rows, using=[BendWeights({'-+': 1, '+-': 2})]))
        False
    """
    statement = "The fish equation"
    n, tables = degree_and_tables(n, using, X, Y)
    if any(isinstance(table, ReflectingBend) for table in tables):
        raise TypeError("a bend of type B or D has no fish equation here; check_caduceus takes it")
    require_local(n, math.log10(3 * n**2), limit)
    pair = PairOfRows((X, Y), n, tables, limit, vertical_spins)
    pair.require_counts(statement, bends=2, crossings=1)
    in_use = TablesInUse(n, ["z"], pair.tables)
    (z,) = in_use.z
    x = 1 / z if pair.kinds == (GAMMA, GAMMA) else z
    with job("fish equation"):
        bend = tensor("c d", pair.bend(in_use, UPPER, x))
        crossing = tensor("a b c d", pair.crossing(in_use, (UPPER, LOWER), (x, 1 / x)))
        left = contract([bend, crossing], "a b")
        right = contract([tensor("b a", pair.bend(in_use, LOWER, 1 / x))], "a b")
        pair.ice.require_all_used(statement)
        return _proportionality(statement, pair.spin_pairs, in_use.ring, left, right)


@public
def check_caduceus(
    n: IntegerLike | AnyTables | None = None,
    using: AnyTables = (),
    limit: Limit = DEFAULT_LIMIT,
    upper: str = DELTA,
    vertical_spins: Iterable[AnySpin] | None = None,
) -> CheckResult:
    r"""
    Check exactly that four R-vertices exchange two bends, up to a nonzero ``constant`` `\kappa`.

    Each bend `K` joins an upper row `X` at `x_i` to a lower row `Y` at `1/x_i`. Here `x_i = z_i`, except
    that `x_i = 1/z_i` if ``upper`` is Gamma. For all spins `e_1, \dots, e_4`, from the top down,

    .. MATH::

        \begin{aligned}
        \sum {} & R_{XY}(e_3, e_2, c_2, c_3; x_1, 1/x_2) \, R_{XX}(c_2, e_1, a_1, b_2; x_1, x_2) \\
        & R_{YY}(e_4, c_3, b_3, a_4; 1/x_1, 1/x_2) \, R_{YX}(b_3, b_2, a_2, a_3; 1/x_1, x_2) \\
        & K(a_1, a_2; x_1) \, K(a_3, a_4; x_2) = \kappa \, K(e_1, e_2; x_2) \, K(e_3, e_4; x_1).
        \end{aligned}

    INPUT:

    - ``n`` -- the degree of the cover; not needed beside a table
    - ``using``, ``vertical_spins`` -- as for :func:`check_fish`. There is one bend. One
      :class:`CrossingWeights` serves if the two rows are the same; else list all four, in the order
      `R_{XX}`, `R_{XY}`, `R_{YX}`, `R_{YY}`
    - ``upper`` -- the ice type of `X`. With ``'Delta'`` the standard weights need odd `n`, and with
      ``'Gamma'`` the equation has held for every `n` tried

    A :class:`ReflectingBend` is listed alone, and brings its own rows: Gamma over Delta, with the Gauss sums
    of its vertices. In type D both sides are summed over the line's edge between the two bends.

    EXAMPLES::

        sage: from sage_symplectic_ice import BendWeights, GaussSumField, check_caduceus
        sage: check_caduceus(3)
        The caduceus equation: true in all 256 cases, checked exactly.
        sage: bool(check_caduceus(2)), bool(check_caduceus(2, upper='Gamma'))
        (False, True)

    The standard bend for `n = 1`, written out as a bend of your own::

        sage: v = GaussSumField(1).v()
        sage: turn = BendWeights({'-+': lambda z: -v*z, '+-': lambda z: 1/z})
        sage: check_caduceus(using=[turn]).constant == check_caduceus(1).constant
        True
    """
    kinds = pair_kinds(ice_type(upper))
    n, tables = degree_and_tables(n, using)
    require_local(n, math.log10(10 * n**3), limit)
    if reflecting := next((x for x in tables if isinstance(x, ReflectingBend)), None):
        for table in (x for x in tables if x != reflecting):
            raise unused_error(f"the caduceus of the {reflecting}", table)
        return _reflecting_caduceus(reflecting)
    rows = (None, None) if has_own_spins(tables) else kinds
    pair = PairOfRows(rows, n, tables, limit, vertical_spins)
    pair.require_counts(_CADUCEUS, bends=1, crossings=4)
    in_use = TablesInUse(n, ["z1", "z2"], pair.tables, rows=(1, 2))

    def z(row: int, i: int) -> Ratio:
        return in_use.z[i - 1] ** (1 if kinds[row] == DELTA else -1)

    with job("caduceus equation"):
        bends = [pair.bend(in_use, UPPER, z(UPPER, i), [i]) for i in (1, 2)]
        crossings = {
            (x, y): pair.crossing(in_use, (x, y), (z(x, 1), z(y, 2)), (1, 2)) for x, y in _BRAID
        }
        pair.ice.require_all_used(_CADUCEUS)
        return _proportionality(
            _CADUCEUS, pair.spin_pairs**2, in_use.ring, *_caduceus_sides(bends, crossings)
        )


@job("caduceus equation")
def _reflecting_caduceus(bend: ReflectingBend) -> CheckResult:
    shape, kinds, in_use = bend._bend, (GAMMA, DELTA), TablesInUse(bend._n, ["z1", "z2"], [])
    gauss, points = in_use.gauss.power(shape.power), [(1 / z, z) for z in in_use.z]
    crossings = {
        (x, y): in_use.at(
            RMatrix(kinds[x], kinds[y], shape.period), [points[0][x], points[1][y]], gauss=gauss
        )
        for x, y in _BRAID
    }
    bends, lines = [in_use.at(bend, [z]) for z in in_use.z], len({x for x, _, _ in shape.rules()})
    sides = _caduceus_sides(bends, crossings, has_line=lines > 1)
    return _proportionality(_CADUCEUS, (shape.period + 1) ** 4 * lines**2, in_use.ring, *sides)


def _caduceus_sides(
    bends: Sequence[Weights], crossings: Mapping[tuple[int, int], Weights], has_line: bool = False
) -> tuple[dict[Labels, Ratio], dict[Labels, Ratio]]:
    """Return both sides, from the bends at z1 and z2 and the crossing of each two rows."""
    upper, lower = ("l1 {} l2", "l2 {} l3") if has_line else ("{}", "{}")
    ends = "e1 e2 e3 e4" + " l1 l3" * has_line
    braid = [tensor(upper.format("a1 a2"), bends[0]), tensor(lower.format("a3 a4"), bends[1])]
    braid += [tensor(edges, crossings[rows]) for rows, edges in _BRAID.items()]
    exchanged = [tensor(upper.format("e1 e2"), bends[1]), tensor(lower.format("e3 e4"), bends[0])]
    return contract(braid, ends), contract(exchanged, ends)


def _last_rows(
    tables: IceTables,
    in_use: TablesInUse,
    kinds: tuple[str, str],
    gauss: GaussSums,
    x: Ratio,
    columns: int,
) -> Iterable[tuple[int, int, int, Ratio]]:
    """Yield the column of the one - on top, the two left charges, and the partition function."""

    def at(table: IceTable, z: Ratio, column: int | str = "") -> dict[Edges, Ratio]:
        if table._changes and gauss.twist != 1 and gauss.n % 2 == 0:
            raise ValueError(
                "for even n, g(k) cannot be read as g(2k) in your own weights; use odd n"
            )
        return in_use.at(table, [z], column=column, gauss=gauss)

    # The first label is the column of the - on top, and 0 until that is met.
    bend = at(tables.table(Bend, kinds), x)
    sums: dict[Labels, Ratio] = {(0, *edges): weight for edges, weight in bend.items()}
    for column in track(range(1, columns + 1), "column"):
        if column == 1 or in_use.parameters.columns:
            over, under = (
                at(tables.table(BoltzmannWeights, (kind,)), z, column)
                for kind, z in zip(kinds, (x, 1 / x), strict=True)
            )
            upper = tensor("new1 top old1 middle", over)
            above_plus = tensor(
                "new2 middle old2", {e[:3]: w for e, w in under.items() if e[3] == "+"}
            )
        steps = dict.fromkeys(
            [(0, "-", column), *((met, "+", met) for met in range(column))], gauss.one
        )
        factors = [
            tensor("before old1 old2", sums),
            tensor("before top after", steps),
            upper,
            above_plus,
        ]
        sums = contract(factors, "after new1 new2")
    by_left_edges = cast("dict[tuple[int, Spin, Spin], Ratio]", sums)
    for (met, (sign1, a), (sign2, b)), weight in by_left_edges.items():
        if met and sign1 == sign2 == "+":
            yield met, a, b, weight


@public
def check_row_change(
    n: IntegerLike, columns: IntegerLike, using: TablesLike = (), limit: Limit = DEFAULT_LIMIT
) -> CheckResult:
    r"""
    Check exactly that the last two rows can change their ice types:

    .. MATH::

        Z_{\Delta\Gamma}(z; 0, c) = Z_{\Gamma\Delta}(1/z; c, 0) = \sum_{a - b \equiv c - N} Z^*_{\Gamma\Gamma}(1/z; a, b).

    The rows have ``columns`` `= N - 1` columns, one `-` on top, and left edges `+a` above `+b`. The
    star reads each `g(k)` as `g(2k)`. The cases are all positions of the `-` and all `c`. ``using``
    may list :class:`BoltzmannWeights` and :class:`Bend` objects to take the place of the standard
    ones.

    EXAMPLES::

        sage: from sage_symplectic_ice import check_row_change
        sage: check_row_change(3, 5)
        The change of the last row: true in all 15 cases, checked exactly.
    """
    n, columns, statement = (
        positive(n, "n"),
        positive(columns, "columns"),
        "The change of the last row",
    )
    require_local(n, math.log10(columns**3 * n), limit)
    tables = IceTables(n, using)
    in_use = TablesInUse(n, ["z"], tables.own.values(), columns=range(1, columns + 1))
    gauss, (z,) = in_use.gauss, in_use.z
    last_rows = partial(_last_rows, tables, in_use, columns=columns)
    with job("change of the last row"):
        original = {(top, b): w for top, _, b, w in last_rows((DELTA, GAMMA), gauss, z)}
        swapped = {(top, a): w for top, a, _, w in last_rows((GAMMA, DELTA), gauss, 1 / z)}
        doubled: dict[tuple[int, int], Ratio] = {}
        for top, a, b, weight in last_rows((GAMMA, GAMMA), gauss.doubled(), 1 / z):
            accumulate(doubled, (top, (a - b + columns + 1) % n), weight)
    tables.require_all_used(statement)
    for name, other in (("Gamma-Delta", swapped), ("Gamma-Gamma", doubled)):
        if (case := first_mismatch(original, other)) is not None:
            column, charge = case
            sides = both_sides(in_use.ring, original, other, (column, charge))
            return CheckResult(
                statement, columns * n, {"rows": name, "column": column, "charge": charge, **sides}
            )
    return CheckResult(statement, columns * n)
