"""The fish and the caduceus for tables on any spins."""

from itertools import product

import pytest
from helpers import bosons, plain_weights, rational_bend

from sage_symplectic_ice import (
    Bend,
    BendWeights,
    BoltzmannWeights,
    CrossingWeights,
    RMatrix,
    VertexModel,
    VertexWeights,
    check_caduceus,
    check_fish,
    solve_yang_baxter,
)
from sage_symplectic_ice.core.boltzmann.labels import edge_text


def sigma(x):
    return x - 1 / x


def six_vertex(spell=str):
    a, b = (lambda z, q, w: sigma(q * z / w)), (lambda z, q, w: sigma(q * w / z))
    weights = {"0000": a, "1111": a, "0101": b, "1010": b}
    weights |= dict.fromkeys(["1001", "0110"], lambda z, q: sigma(q**2))
    spelled = {tuple(map(spell, key)): weight for key, weight in weights.items()}
    return VertexWeights(spelled, parameters="q", column_parameters="w")


def u_turn(power=1):
    """Kuperberg's bend, which is wrong unless the power is 1."""
    weights = {
        (1, 0): lambda z, q, b: sigma(b * z**power / q),
        (0, 1): lambda z, q, b: sigma(b * q / z),
    }
    return BendWeights(weights, parameters="q, b")


def written(table, spell=edge_text):
    kind = {BoltzmannWeights: VertexWeights, Bend: BendWeights, RMatrix: CrossingWeights}
    weights = {tuple(map(spell, e)): w for e, w in table.nonzero_weights().items()}
    return kind[type(table)](weights, table.cover_degree())


ROWS, TURN = six_vertex(), u_turn()
(R,) = solve_yang_baxter(ROWS, ROWS)


@pytest.mark.parametrize(
    "check",
    [
        lambda bend: check_fish(ROWS, ROWS, using=[bend]),
        lambda bend: check_fish(ROWS, six_vertex(int), bend),
        lambda bend: check_fish(ROWS, ROWS, 1, [bend, R]),
        lambda bend: check_fish("Delta", "Gamma", 1, using=[ROWS, bend]),
        lambda bend: check_fish(using=[ROWS, bend]),
        lambda bend: check_fish(ROWS, using=[bend]),
        lambda bend: check_fish(using=[R, bend]),
        lambda bend: check_caduceus(1, using=[ROWS, bend]),
        lambda bend: check_caduceus([ROWS, six_vertex(int), bend]),
        lambda bend: check_caduceus(ROWS, [bend, R], upper="Gamma"),
        lambda bend: check_caduceus(using=[R, bend]),
    ],
)
def test_kuperbergs_bend_passes_and_a_wrong_one_fails(check):
    right, wrong = check(TURN), check(u_turn(2))
    assert right and right.constant != 0 and right.cases in (4, 16)
    assert not wrong and wrong.counterexample["lhs"] != wrong.counterexample["rhs"]


def test_the_fish_gives_the_symmetry_of_the_partition_function():
    """Drawn through two rows, the crossing turns z into 1/z."""
    kappa = check_fish(ROWS, ROWS, using=TURN).constant
    model = VertexModel([ROWS] * 2, "10", "00", "00", bends={(1, 2): TURN}, z=[1, -1])
    ring = model.laurent_ring().fraction_field()
    Z, z = ring(model.partition_function()), ring("z1")
    at_left = ring(R.weight("0000").subs(z1=z, z2=1 / z))
    assert Z != 0 and at_left * Z == ring(kappa.subs(z=z)) * Z.subs(z1=1 / z)


@pytest.mark.parametrize("n", [1, 2, 3])
@pytest.mark.parametrize("kinds", [("Δ", "Γ"), ("Γ", "Δ")])
def test_the_ice_written_out_has_its_own_answers(kinds, n):
    rows = [written(BoltzmannWeights(kind, n)) for kind in kinds]
    bend, turned = (written(Bend(*x, n), lambda spin: spin) for x in (kinds, kinds[::-1]))
    crossings = [written(RMatrix(x, y, n)) for x, y in product(kinds, repeat=2)]
    fish, caduceus = check_fish(*kinds, n), check_caduceus(n, upper=kinds[0])
    assert bool(fish) == (n % 2 == 1)
    for result, expected in (
        (check_fish(*kinds, using=[bend]), fish),
        (check_fish(*kinds, using=[crossings[1]]), fish),
        (check_fish(*rows, using=[bend, turned, crossings[1]]), fish),
        (check_fish(*rows, using=[Bend(*kinds, n), turned, RMatrix(*kinds, n)]), fish),
        (check_caduceus(using=[bend], upper=kinds[0]), caduceus),
        (check_caduceus(using=[*rows, bend, *crossings], upper=kinds[0]), caduceus),
        (check_caduceus(using=[bend, *crossings], upper=kinds[0]), caduceus),
    ):
        assert (bool(result), result.cases) == (bool(expected), expected.cases)
        assert result.constant == expected.constant
    assert bool(check_fish(*rows, using=[bend, turned])) == bool(fish)
    assert bool(check_caduceus(using=[*rows, bend], upper=kinds[0])) == bool(caduceus)


def test_a_bend_with_denominators():
    assert check_caduceus(using=written(rational_bend(4)))


def test_each_bend_has_its_own_row_parameter():
    weights = {(1, 0): lambda z, q, b: sigma(b * z / q), (0, 1): lambda z, q, b: sigma(b * q / z)}
    bend = BendWeights(weights, parameters="q", row_parameters="b")
    assert check_fish(ROWS, ROWS, using=bend) and not check_caduceus([ROWS, bend])


def test_rows_that_are_cut_off():
    rows, empty = bosons(3), BendWeights({(0, 0): 1})
    assert check_caduceus([rows, empty], vertical_spins=iter([0, 1, 2]))
    assert check_fish(rows, rows, empty, vertical_spins="012")
    with pytest.raises(ValueError, match="give vertical_spins"):
        check_fish(rows, rows, empty)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: check_fish(ROWS, ROWS), "no standard bend"),
        (lambda: check_fish(using=[TURN]), "a row is missing"),
        (lambda: check_fish("Δ", "Γ"), "n is missing"),
        (lambda: check_fish(ROWS, ROWS, 3, TURN), "same n"),
        (lambda: check_fish(ROWS, ROWS, using=[TURN, 7]), "using must list"),
        (lambda: check_fish(ROWS, ROWS, BendWeights({"+-": 1})), "upper edge has the spin '\\+'"),
        (lambda: check_fish(ROWS, ROWS, [TURN, plain_weights()]), "one too many"),
        (lambda: check_fish(ROWS, bosons(1), [TURN, R]), "list it second"),
        (lambda: check_fish(ROWS, ROWS, [TURN, R, R]), "takes one R-matrix"),
        (lambda: check_fish("Δ", "Δ", using=CrossingWeights({"++++": 1}, 3)), "no Delta-Delta"),
        (lambda: check_fish("Γ", "Γ", using=CrossingWeights({"++++": 1}, 3)), "needs a charge"),
        (lambda: check_caduceus([ROWS, TURN, u_turn(2)]), "does not involve"),
        (lambda: check_caduceus([ROWS, bosons(1), TURN, R]), "four R-matrices"),
        (lambda: check_caduceus([written(RMatrix("Δ", "Δ", 1), lambda x: x[0])]), "four R-mat"),
        (lambda: check_caduceus([written(Bend("Δ", "Γ", 1)), Bend("Δ", "Γ", 1)]), "not involve"),
    ],
)
def test_bad_tables(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()
