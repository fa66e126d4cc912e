"""The steps of the argument that are taken by hand, on real lattices."""

from itertools import product

import pytest
from helpers import monomial

from sage_symplectic_ice import (
    Bend,
    BoltzmannWeights,
    ColoredSymplecticIce,
    VertexModel,
    demazure_lusztig,
    laurent_ring,
)
from sage_symplectic_ice.core.boltzmann.colored_weights import (
    Carried,
    Row,
    column_sites,
    turn_move,
    weight_of,
)

DEGREES = range(1, 7)


@pytest.mark.parametrize("n", DEGREES)
@pytest.mark.parametrize("lam", [[3], [2, 2], [4, 1, 0], [1, 0, 0, 0, 0]], ids=str)
def test_the_identity_has_one_state(lam, n):
    ice = ColoredSymplecticIce(lam, [], n=n)
    (state,) = ice
    exponents = [k - len(lam) - part for k, part in enumerate(lam)]
    assert state.boltzmann_weight() == monomial(ice.laurent_ring(), exponents)


def one_path(color, m, n, walls=9):
    """Return the sums over a pair of rows that one path enters, for leaving unbarred and barred."""
    ring = laurent_ring(n, 1)
    gauss, z, rows = ring.base_ring()._gauss, ring.gen(), (Row("Gamma", n), Row("Delta", n))
    partial = [(Carried(0, a), {m: (color,)}, ring.one()) for a in range(n)]
    for row, columns, x in zip(rows, (range(walls)[::-1], range(walls)), (1 / z, z), strict=True):
        for column in columns:
            partial = [
                (going, tops | {column: bottom}, weight * weight_of(factors, gauss, x))
                for edge, tops, weight in partial
                for going, bottom, factors in row.column_moves(
                    column_sites(1, column), edge, tops.get(column, ())
                )
            ]
        if row.kind == "Gamma":
            partial = [
                (turn_move(e)[0], t, w * weight_of([turn_move(e)[1]], gauss, z))
                for e, t, w in partial
            ]
    return [sum(w for edge, _, w in partial if edge.color == c) for c in (1, -1)]


@pytest.mark.parametrize("n", DEGREES)
def test_the_sums_for_one_path(n):
    z, v = laurent_ring(n, 1).gen(), laurent_ring(n, 1).base_ring().v()
    assert one_path(1, 0, n) == [-v, v] and demazure_lusztig(1, -v * z**0) == v
    for m in range(1, 9):
        f, image = z**-m, demazure_lusztig(1, z**-m)
        assert one_path(-1, m, n) == [f, image]
        assert one_path(1, m, n) == [image + (1 - v) * f, v * f]
        assert demazure_lusztig(1, image + (1 - v) * f) == v * f


@pytest.mark.parametrize(("lam", "n"), [*product([[3, 1]], DEGREES), ([1, 0, 0], 2)], ids=str)
def test_the_equation_for_a_short_root(lam, n):
    ice = ColoredSymplecticIce(lam, n=n)
    z, v, g = ice.laurent_ring().gens(), ice.base_field().v(), ice.base_field().g
    parts = {c: ice.partition_functions(c) for c in product(range(n), repeat=len(lam))}

    def swapped(entries, i):
        return (*entries[: i - 1], entries[i], entries[i - 1], *entries[i + 1 :])

    for w, i in product(ice.weyl_group(), range(1, len(lam))):
        if w.has_descent(i, side="left"):
            continue
        longer, x, y, moved = (
            ice.weyl_group().simple_reflection(i) * w,
            z[i - 1],
            z[i],
            swapped(z, i),
        )
        for c, pieces in parts.items():
            e = (c[i - 1] - c[i]) % n
            lhs = (x**n - y**n) * pieces[longer] + (1 - v) * x**n * pieces[w]
            rhs = g(e) * (x**n - y**n) * parts[swapped(c, i)][w](*moved)
            assert lhs == rhs + (1 - v) * x**e * y ** (n - e) * pieces[w](*moved)


@pytest.mark.parametrize("n", DEGREES)
def test_the_two_orders_of_rows_agree_on_one_pair_for_odd_n(n):
    def transfer_matrix(kinds, z):
        rows, bends = [BoltzmannWeights(kind, n) for kind in kinds], {(1, 2): Bend(*kinds, n)}
        model = VertexModel(rows, [None] * 6, None, "++", bends=bends, z=z)
        parts = model.by_boundary("top", "bottom", "left")
        return {
            (top, bottom, left[kinds.index("Gamma")]): x for (top, bottom, left), x in parts.items()
        }

    paper, other = (
        transfer_matrix(("Delta", "Gamma"), [1, -1]),
        transfer_matrix(("Gamma", "Delta"), [-1, 1]),
    )
    assert len(other) > 190 and (paper == other) == (n % 2 == 1)
