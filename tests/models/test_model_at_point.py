"""A model at a point: values, transfer matrices, probabilities and weighted samples."""

import math
import pickle
from collections import Counter
from itertools import product

import pytest
from helpers import bosons, terms
from lattices import PLAIN, SIX, abc, ring, torus, walls
from sage.all import (
    AA,
    CC,
    CDF,
    GF,
    QQ,
    RDF,
    RIF,
    RR,
    PowerSeriesRing,
    Qp,
    QuadraticField,
    RealDistribution,
    RealField,
    binomial,
    dumps,
    factorial,
    loads,
    set_random_seed,
)
from sage.categories.sets_cat import EmptySetError

from sage_symplectic_ice import (
    BoltzmannWeights,
    ColoredSymplecticIce,
    SymplecticIce,
    TooLargeError,
    VertexModel,
    VertexWeights,
)

BY_Z = VertexWeights({"0000": lambda z: z})


@pytest.mark.parametrize("m", [1, 4, 13])
@pytest.mark.parametrize("field", [QQ, GF(2**31 - 1), RDF])
def test_the_first_row_has_zeilbergers_probabilities(m, field):
    counts = [
        binomial(m + k - 2, k - 1) * factorial(2 * m - k - 1) // factorial(m - k)
        for k in range(1, m + 1)
    ]
    point = walls(m).at(field(1))
    below_first = point.densities("+")[1][1]
    for k in range(0, m, 3):
        expected = field(QQ(counts[k]) / sum(counts))
        for found in (point.probability({(1, m - 1 - k, "bottom"): "+"}), below_first[k]):
            assert found.parent() is field
            assert math.isclose(found, expected) if field is RDF else found == expected


def test_a_probability_of_several_spins():
    model, weights = walls(4, SIX), (2, QQ(-1) / 3, 5)
    point = model.at(1, parameters=abc(*weights))
    by_state = {x: x.boltzmann_weight()(1, 1, 1, 1, *weights) for x in model}
    for first, second in product("+-", repeat=2):
        wanted = [x for x in model if (x.vertex(2, 1)[0], x.vertex(3, 2)[3]) == (first, second)]
        found = point.probability({(2, 1, "left"): first, (3, 2, "bottom"): second})
        assert found == sum(map(by_state.get, wanted)) / sum(by_state.values()) != 0
    assert point.probability({}) == 1
    assert point.probability({(1, 1, "bottom"): "+", (2, 1, "top"): "-"}) == 0


def test_an_ice_at_a_point():
    ice, values = SymplecticIce([2, 1], n=3), ([2, 3], 5, [7])
    point = ice.vertex_model().at(*values)
    assert point.partition_function() == ice.evaluate(*values)
    plus, minus = (point.densities(sign)[0] for sign in "+-")
    assert set((plus + minus).list()) == {1}
    assert plus == sum(point.densities(f"+{a}")[0] for a in range(3))


@pytest.mark.parametrize("field", [RR, CDF, CC, RealField(200), QuadraticField(2), GF(49, "x")])
def test_other_fields(field):
    x = field.gen() + 2
    z = terms(walls(5, SIX).partition_function())
    expected = sum(int(QQ(c)) * x ** e[5] * 3 ** e[6] * (x + 1) ** e[7] for e, c in z.items())
    found = walls(5, SIX).at(1, parameters=abc(x, 3, x + 1)).partition_function()
    assert found.parent() is field
    assert (
        found == expected
        if field.is_exact()
        else abs(found / expected - 1) < 2 ** (9 - field.prec())
    )


@pytest.mark.parametrize("kind", [RR, RDF, CC])
@pytest.mark.parametrize(
    "weights", [(10**30, 10**30, 10**30), (1, QQ(10) ** -40, 1), (QQ(10) ** -300, 10**300, 1)]
)
def test_floats_keep_their_range(kind, weights):
    model = walls(6, SIX)
    exact, rounded = (model.at(f(1), parameters=abc(*map(f, weights))) for f in (QQ, kind))
    assert abs(rounded.partition_function() / exact.partition_function() - 1) < 1e-12
    for expected, found in zip(exact.densities("-"), rounded.densities("-"), strict=True):
        pairs = zip(expected.list(), found.list(), strict=True)
        assert all(abs(CC(y) - x) <= 1e-11 * RR(x) for x, y in pairs)
    assert rounded.random_element(seed=1) in model


def test_a_small_part_of_a_vector_may_be_all_that_counts():
    """The spin 1 is ahead by 10^600 at the middle of the row, and then falls behind by as much again."""
    rising = VertexWeights({"0000": 1, "1010": lambda z: z})
    falling = VertexWeights({"0000": 1, "1010": lambda z: z**-2})
    row = VertexModel([[rising] * 60 + [falling] * 60], None, None, None)
    assert row.evaluate(RDF(1e10)) == 1
    assert abs(row.at(RDF(1e10)).probability({(1, 0, "right"): 1}) / RR("1e-600") - 1) < 1e-12
    with pytest.raises(OverflowError):
        row.evaluate(RDF(1e-10))


def test_inexact_values_keep_their_precision():
    model, t = VertexModel([BY_Z], [0, 0], None, None), PowerSeriesRing(QQ, "t").gen()
    assert model.evaluate([Qp(5, 10)(1, 1)]).precision_absolute() == 1
    assert model.evaluate([Qp(5, 10)(0, 2)]).precision_absolute() == 4
    assert model.evaluate([(1 + 0 * t).add_bigoh(2)]).prec() == 2
    assert model.evaluate([RIF(0.5, 2)]).endpoints() == (0.25, 4)
    assert ColoredSymplecticIce([1], []).evaluate([Qp(5, 10)(1, 1)], 2).precision_absolute() == 1


def test_a_pole_counts_only_in_a_state():
    passing = VertexWeights({"0000": 1, "0101": 1, "1111": 1, "1010": 1})
    table = VertexWeights({"0000": 1, "0011": lambda z: 1 / z, "1100": 1, "1001": 1})
    swapping = VertexWeights({"0000": 1, "0110": 1, "1001": 1})
    model = VertexModel([[table, swapping], [passing, passing]], "00", None, "00", "00")
    assert model.cardinality() == 2
    with pytest.raises(ZeroDivisionError, match="pole"):
        model.at(0).partition_function()
    # No two neighbours rule the pole out, but its two outputs cannot both reach the last vertex.
    last = VertexWeights({"0000": 1, "1000": 1, "0100": 1})
    turning = VertexWeights({"0000": 1, "0110": 1})
    model = VertexModel([[table, swapping], [turning, last]], "00", None, "00", "00")
    assert model.cardinality() == 1 == model.at(0).partition_function()


def test_the_transfer_matrix_has_the_parts_of_z():
    model = VertexModel([bosons(2)] * 2, [None] * 2, None, [0, 1])
    states, parts = list(product(range(3), repeat=2)), model.by_boundary("top", "bottom")
    transfer = model.transfer_matrix()
    assert transfer.is_sparse() and transfer.base_ring() is model.laurent_ring()
    assert {(states[i], states[j]): x for (i, j), x in transfer.dict().items()} == parts
    some = [(2, 0), (0, 1), (1, 1)]
    assert model.transfer_matrix(some).list() == [parts.get(x, 0) for x in product(some, some)]
    at_point = model.at([2, 3], parameters={"t": QQ(1) / 5}).transfer_matrix()
    assert at_point.is_dense() and at_point == transfer.apply_map(lambda f: f(2, 3, QQ(1) / 5))


def test_a_transfer_matrix_with_holes_and_no_states():
    model = VertexModel([[None, PLAIN]], None, None, "+", "+")
    assert model.transfer_matrix() == 1 == model.at(1.0).transfer_matrix()
    stuck = VertexModel([PLAIN], [None], None, "+", "-")
    assert stuck.transfer_matrix(["+"]) == 0 == stuck.at(1).transfer_matrix(["+"])
    assert stuck.transfer_matrix([]).nrows() == 0


def test_periodic_rows_commute():
    """The first two have (a^2 + b^2 - c^2)/(ab) = 1, and the third has not."""
    first, second, third = (
        ring(6).at(1, parameters=abc(*x)).transfer_matrix()
        for x in [(3, 8, 7), (5, 8, 7), (2, 3, 4)]
    )
    assert first * second == second * first and first * third != third * first
    assert first[0, 0] == 3**6 + 8**6
    assert ring(6, rows=2).at(1, parameters=abc(3, 8, 7)).transfer_matrix() == first**2
    assert (ring(4, PLAIN).at(1).transfer_matrix() ** 4).trace() == torus(4).cardinality()


def test_a_sector_of_a_long_row():
    m, (a, b, c) = 70, (2, 3, 5)
    states = ["+" * k + "-" + "+" * (m - 1 - k) for k in range(m)]
    transfer = ring(m).at(1, parameters=abc(a, b, c)).transfer_matrix(states)
    assert transfer[4, 4] == b * a ** (m - 1) + a * b ** (m - 1)
    assert transfer[4, 9] == c**2 * b**4 * a ** (m - 6)
    with pytest.raises(TooLargeError, match="list some states"):
        ring(m).transfer_matrix()
    large = ring(m).at(RDF(1), parameters=abc(1e10, 1e10, 1)).transfer_matrix(states[:2])
    assert abs(large[0, 0] / RR("2e700") - 1) < 1e-12


@pytest.mark.parametrize("c", [QQ(3) / 2, 1.5, QuadraticField(2).gen()], ids=str)
def test_samples_follow_their_weights(c):
    model, draws = walls(3, SIX), 300
    point = model.at(1, parameters=abc(1, 2, c))
    weights = {x: float(x.boltzmann_weight()(1, 1, 1, 1, 2, c)) for x in model}
    set_random_seed(0)
    counts = Counter(point.random_element() for _ in range(draws))

    def chi_squared(weights):
        expected = {x: draws * w / sum(weights.values()) for x, w in weights.items()}
        return sum((counts[x] - e) ** 2 / e for x, e in expected.items())

    bound = RealDistribution("chisquared", len(weights) - 1).cum_distribution_function_inv(0.999)
    assert chi_squared(weights) < bound < chi_squared(dict.fromkeys(weights, 1))


def test_a_seed_gives_one_sample():
    point = walls(12).at(1)
    assert point.random_element(seed=5) == point.random_element(seed=5) in walls(12)
    assert point.random_element(seed=5) != point.random_element(seed=6)
    assert walls(2).at(AA(2).sqrt()).random_element() in walls(2)


@pytest.mark.parametrize("field", [QQ, RDF, GF(101)])
def test_a_point_is_saved(field):
    point = ring(2, BoltzmannWeights("Delta", 3)).at(field(2), 5, [7])
    for copy in (loads(dumps(point)), pickle.loads(pickle.dumps(point))):
        assert copy == point and copy.partition_function() == point.partition_function()
    assert b"model_at_point" not in pickle.dumps(point)
    assert point != point.model().at(field(3), 5, [7])


def test_a_picture_of_the_densities():
    picture = walls(3).at(1).plot_density("-")
    greys = Counter(round(7 * x.options()["rgbcolor"][0]) for x in picture[:24])
    assert greys == {0: 6, 7: 6, 2: 4, 5: 4, 3: 2, 4: 2}


def six(*weights):
    return walls(2, SIX).at(1, parameters=abc(*weights))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: walls(2).transfer_matrix(), "the top of this model is fixed"),
        (
            lambda: VertexModel([PLAIN], None, [None, "+"], None).at(1).transfer_matrix(),
            "the bottom of this model is fixed",
        ),
        (lambda: torus(2).transfer_matrix(), "is in a bend"),
        (lambda: ring(2).transfer_matrix(["+-", "+"]), "entry 2 of states must have 2 entries"),
        (lambda: ring(2).transfer_matrix(["+x"]), "entry 1 of states has the spin 'x'"),
        (lambda: ring(2).transfer_matrix(["+-", ("+", "-")]), "entries 1 and 2 of states are both"),
        (lambda: six(1, 1, 0).probability({}), "Z is 0 at this point"),
        (lambda: six(1, 1, 0).densities("+"), "Z is 0 at this point"),
        (lambda: six(1, 1, 0.0).random_element(), "Z is 0 at this point"),
        (
            lambda: VertexModel([PLAIN], "-", "+", "+", "+").at(1).densities("+"),
            "there is no state",
        ),
        (lambda: six(1, -2, 1).random_element(), r"column \d of row \d weighs -2.*negative"),
        (lambda: six(1, CDF(1, 1), 1).random_element(), "not a real number"),
        (lambda: six(1, QuadraticField(-1).gen(), 1).random_element(), "not a real number"),
        (lambda: six(1, GF(7)(2), 1).random_element(), "not a real number"),
        (lambda: six(1, GF(7)(2), 1).plot_density("+"), "real densities"),
        (lambda: six(1, 1, 1).densities("x"), "has the spin 'x'"),
        (lambda: six(1, 1, 1).probability({(3, 0, "top"): "+"}), "rows are 1 to 2"),
        (lambda: six(1, 1, 1).probability({(1, 0, "up"): "+"}), "unknown side"),
        (lambda: six(1, 1, 1).probability({(1, 0): "+"}), r"\(row, column, side\)"),
        (lambda: six(1, 1, 1).probability({(1, 0, "top"): 5}), "has the spin 5"),
        (lambda: six(1, 1, 1).probability([]), "must be a dictionary"),
        (lambda: walls(2, SIX).at(1), "missing a value for a, b, c"),
        (lambda: walls(30).at(1.0).partition_function(), "limit=None"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


def test_no_sample_without_a_state():
    with pytest.raises(EmptySetError):
        VertexModel([PLAIN], "-", "+", "+", "+").at(1).random_element()
