from itertools import product

import pytest
from sage.all import latex

from sage_symplectic_ice import (
    Bend,
    BoltzmannWeights,
    GaussSumField,
    RMatrix,
    check_caduceus,
    check_fish,
    check_row_change,
    check_yang_baxter,
    solve_yang_baxter,
    yang_baxter_case,
)
from sage_symplectic_ice.core.boltzmann.crossing_weights import R_WEIGHTS
from sage_symplectic_ice.core.boltzmann.spins import decorated_spins
from sage_symplectic_ice.core.boltzmann.vertex_weights import BEND_WEIGHTS, VERTEX_WEIGHTS

TYPES = list(product(["Delta", "Gamma"], repeat=2))


@pytest.mark.parametrize("n", range(1, 8))
@pytest.mark.parametrize("modified", [False, True])
def test_yang_baxter(n, modified):
    for x, y in TYPES:
        result = check_yang_baxter(x, y, n, modified)
        assert result and result.cases == 4 * (n + 1) ** 4


@pytest.mark.parametrize(("x", "y"), TYPES)
def test_case_tables_against_the_literal_sum(x, y):
    r, n = RMatrix(x, y, 2), 2
    z1, z2 = r.laurent_ring().gens()
    first, second = (
        {e: w(z) for e, w in BoltzmannWeights(k, n).nonzero_weights().items()}
        for k, z in ((x, z1), (y, z2))
    )
    crossing, xs, ys = r.nonzero_weights(), decorated_spins(x, n), decorated_spins(y, n)
    for e1, e2, e3, e4, e5, e6 in product(xs, ys, "+-", xs, ys, "+-"):
        left, right = {}, {}
        for p, q, s in product(xs, ys, "+-"):
            left[p, q, s] = (
                crossing.get((e1, e2, p, q), 0)
                * first.get((p, e3, e4, s), 0)
                * second.get((q, s, e5, e6), 0)
            )
            right[p, q, s] = (
                second.get((e2, e3, q, s), 0)
                * first.get((e1, s, p, e6), 0)
                * crossing.get((p, q, e4, e5), 0)
            )
        case = yang_baxter_case(x, y, n, [e1, e2, e3, e4, e5, e6])
        assert case.left == {k: w for k, w in left.items() if w} and case.right == {
            k: w for k, w in right.items() if w
        }
        assert case.holds()
    assert r"\begin{array}" in latex(case)


@pytest.mark.parametrize("n", [1, 3, 5, 7])
def test_constants(n):
    v, z = GaussSumField(n).v(), Bend("Δ", "Γ", n).laurent_ring().gen()
    assert check_fish("Delta", "Gamma", n).constant == z**-n - v**n * z**n
    assert check_fish("Gamma", "Gamma", n).constant == z**-n - v * z**n
    assert check_fish("Gamma", "Delta", n).constant == z**n - v * z**-n
    x, y = (z**n for z in RMatrix("Δ", "Γ", n).laurent_ring().gens())
    assert check_caduceus(n).constant == (1 / y - v**n * x) * (1 / x - v * y) * (x - v * y) * (
        1 / x - v / y
    )
    assert all(check_row_change(n, columns) for columns in (1, 2, 5, 11))


@pytest.mark.parametrize("n", [2, 4, 6])
def test_even_n(n):
    assert check_fish("Gamma", "Gamma", n)
    for result in (
        check_caduceus(n),
        check_fish("Delta", "Gamma", n),
        check_fish("Gamma", "Delta", n),
    ):
        assert not result and result.constant is None
        assert result.counterexample["lhs"] != result.counterexample["rhs"]


def lines(table):
    return [(kinds, k) for kinds, rows in table.items() for k in range(len(rows))]


def spoil(monkeypatch, table, kinds, k):
    rows = list(table[kinds])
    right = rows[k].weight
    rows[k] = rows[k]._replace(weight=lambda *arguments: 2 * right(*arguments))
    monkeypatch.setitem(table, kinds, rows)


@pytest.mark.parametrize(("kinds", "k"), lines(R_WEIGHTS), ids=str)
def test_any_wrong_r_line_is_caught(monkeypatch, kinds, k):
    spoil(monkeypatch, R_WEIGHTS, kinds, k)
    assert not check_yang_baxter(*kinds, 3) and not check_yang_baxter(*kinds, 3, modified=True)


@pytest.mark.parametrize(("kinds", "k"), lines(BEND_WEIGHTS), ids=str)
def test_any_wrong_bend_line_is_caught(monkeypatch, kinds, k):
    spoil(monkeypatch, BEND_WEIGHTS, kinds, k)
    assert not check_fish(*kinds, 3) and not check_row_change(3, 4)
    assert bool(check_caduceus(3)) == (kinds != ("Delta", "Gamma"))


@pytest.mark.parametrize(
    ("kind", "name"), [(k, name) for k, table in VERTEX_WEIGHTS.items() for name in table]
)
def test_any_wrong_vertex_is_caught(kind, name):
    standard = BoltzmannWeights(kind, 3)
    wrong = standard.replace(**{name: lambda a, z: 2 * standard.weight(name, a)})
    assert wrong != standard == standard.replace(**{name: lambda a, z: standard.weight(name, a)})
    assert not check_yang_baxter(wrong, standard)


def test_own_tables_in_the_bend_identities():
    bend, crossing, row = Bend("Δ", "Γ", 3), RMatrix("Δ", "Γ", 3), BoltzmannWeights("Γ", 3)
    tripled = crossing.replace({e: 3 * w for e, w in crossing.nonzero_weights().items()})
    assert check_fish("Δ", "Γ", 3, using=[tripled]).constant == 3 * check_fish("Δ", "Γ", 3).constant
    assert check_caduceus(3, using=tripled).constant == 3 * check_caduceus(3).constant
    assert not check_caduceus(3, using=[bend.replace({("-1", "+2"): 1})])
    assert check_row_change(3, 4, using=[row.replace(b1=lambda a, z: GaussSumField(3).g(a))])
    assert not check_row_change(3, 4, using=[row.replace(b1=1)])
    with pytest.raises(ValueError, match="does not involve"):
        check_fish("Γ", "Γ", 3, using=[BoltzmannWeights("Δ", 3)])


def kuperberg():
    """The U-turn model whose Z is Tsuchiya's determinant."""

    def sigma(x):
        return x - 1 / x

    a, b, c = (
        lambda a, z, q: sigma(q * z),
        lambda a, z, q: sigma(q / z),
        lambda a, z, q: sigma(q**2),
    )
    weights = {"a1": a, "a2": a, "b1": b, "b2": b, "c1": c, "c2": c, "parameters": "q"}
    bend = {
        ("-0", "+0"): lambda z, q, k: sigma(k * z / q),
        ("+0", "-0"): lambda z, q, k: sigma(k * q / z),
    }
    rows = [BoltzmannWeights(kind, 1).replace(**weights) for kind in "ΓΔ"]
    return *rows, Bend("Δ", "Γ", 1).replace(bend, "q, k")


def test_the_bend_identities_solve_for_the_r_matrices_that_are_not_given():
    v = GaussSumField(3).v()
    moved = [BoltzmannWeights(x, 3).replace(c1=lambda a, z: z, c2=1 - v) for x in "ΓΔ"]
    assert check_caduceus(3, using=moved) and check_fish("Γ", "Γ", 3, using=moved[:1])
    assert check_caduceus(3, using=moved[:1]).cases == 256
    gamma, delta, bend = kuperberg()
    assert not check_caduceus(1, using=[bend])
    result = check_caduceus(1, using=[gamma, delta, bend])
    crossings = [solve_yang_baxter(x, y)[0] for x in (gamma, delta) for y in (gamma, delta)]
    assert result and result.constant == check_caduceus(1, using=[*crossings, bend]).constant
    assert not check_caduceus(1, using=[gamma, delta, bend.replace({("+0", "-0"): 1})])


def test_the_bend_identities_say_if_there_is_no_single_r_matrix():
    row = BoltzmannWeights("Γ", 1)
    with pytest.raises(ValueError, match="no Gamma-Gamma R-matrix"):
        check_fish("Γ", "Γ", 1, using=[row.replace(b1=lambda a, z: z**2 + 1)])
    with pytest.raises(ValueError, match="no single Gamma-Gamma R-matrix"):
        check_fish("Γ", "Γ", 1, using=[row.replace(c1=0, c2=0)])


@pytest.mark.parametrize("n", [1, 2, 3])
@pytest.mark.parametrize(("x", "y"), TYPES)
def test_the_r_matrix_is_unique(x, y, n):
    first, second = BoltzmannWeights(x, n), BoltzmannWeights(y, n)
    (solution,) = solve_yang_baxter(first, second)
    found, known = solution.matrix(), RMatrix(x, y, n).matrix()
    assert found.is_sparse() and found[0, 0] != 0
    assert found * known[0, 0] == known * found[0, 0]
    assert check_yang_baxter(first, second, R=solution) and check_yang_baxter(x, y, solution)


def test_solving_for_own_weights():
    gamma = BoltzmannWeights("Gamma", 3)
    assert solve_yang_baxter(gamma.replace(a1=2), gamma) == []
    twisted = gamma.replace(b1=lambda a, z: GaussSumField(3).g(-a))
    (solution,) = solve_yang_baxter(twisted, twisted)
    assert check_yang_baxter(twisted, twisted, R=solution) and not check_yang_baxter(
        twisted, twisted
    )
    # Without c vertices, any R that keeps the spin of each strand is a solution.
    diagonal = BoltzmannWeights("Gamma", 1).replace(c1=0, c2=0, a2=lambda a, z: 1 / (1 + z))
    solutions = solve_yang_baxter(diagonal, diagonal)
    assert len(solutions) == 4 and all(
        check_yang_baxter(diagonal, diagonal, R=r) for r in solutions
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: check_fish("Delta", "Delta", 3), "Delta-Gamma, Gamma-Delta, Gamma-Gamma"),
        (
            lambda: solve_yang_baxter(BoltzmannWeights("Δ", 3), BoltzmannWeights("Δ", 5)),
            "n = 3 and n = 5",
        ),
        (lambda: check_yang_baxter("Δ", "Δ", 3, R=RMatrix("Δ", "Γ", 3)), "Delta-Delta"),
        (lambda: check_yang_baxter("Δ", "Δ"), "n is missing"),
        (lambda: yang_baxter_case("Δ", "Δ", 3, ["+0"] * 6), r"'\+' or '-'"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
