"""Where exact values become floats, or one of Sage's matrices."""

import pytest
from helpers import periodic_row
from sage.all import (
    CC,
    CDF,
    QQ,
    RDF,
    RIF,
    RR,
    ComplexField,
    Qp,
    RealField,
    dumps,
    exp,
    loads,
    matrix,
    vector,
)

from sage_symplectic_ice import (
    BoltzmannWeights,
    GaussSumField,
    MetaplecticCover,
    SymplecticIce,
    TypeAIce,
    VertexModel,
    VertexWeights,
    laurent_ring,
    p_part,
    specialization,
)

FLOATS = [RDF, RR, CDF, CC, RealField(20), RealField(200), RealField(53, sci_not=True)]


def row(weight, width=1):
    return VertexModel([VertexWeights({"0000": weight})], "0" * width, None, None)


def free_row(weight, width=1):
    return VertexModel([VertexWeights({"0000": weight})], [None] * width, None, None)


def exact(x):
    return x.parent().to_prec(300)(x).real().exact_rational()


def assert_close(found, expected, field=RR):
    error = ComplexField(400)(found) / expected - 1
    assert abs(error) < QQ(2) ** (9 - field.precision())


@pytest.mark.parametrize("field", FLOATS, ids=str)
def test_a_weight_is_as_accurate_as_its_point(field):
    z = field(0.99)
    table = VertexWeights({"0000": lambda z: (1 - z) ** 10, "1010": lambda z: z * (1 - z) ** 10})
    share = VertexModel([table], [0], None, None).at(z).probability({(1, 0, "left"): 0})
    assert_close(share, 1 / (1 + exact(z)), field)
    for weight in (lambda z: (1 - z) ** 10 + QQ((1, 10**25)), lambda z: z / (1 - z) ** 9):
        assert_close(row(weight).evaluate(z), weight(exact(z)), field)


@pytest.mark.parametrize("field", FLOATS, ids=str)
def test_so_is_a_weight_of_an_ice(field):
    z, v = field(1 - QQ((1, 3000))), GaussSumField(3).v()
    tables = [
        BoltzmannWeights(kind, 3).replace(c2=lambda a, z: (a == 0) * (1 - z) ** 8 * (z - v) ** 6)
        for kind in ("Gamma", "Delta")
    ]
    for ice in (SymplecticIce([0], n=3, using=tables), TypeAIce([0], n=3, using=tables[0])):
        expected = ice.evaluate([exact(z)], 1, [2])
        assert_close(ice.evaluate([z], 1, [2]), expected, field)


@pytest.mark.parametrize("field", [RDF, RR, CDF], ids=str)
def test_so_is_a_substitution(field):
    ring, x = laurent_ring(3, 1), field(0.99)
    z, v, expected = ring.gen(), ring.base_ring().v(), (1 - exact(x)) ** 10
    assert_close(specialization((1 - z) ** 10, 2, [3], [x]), expected)
    assert_close(specialization(1 / (v - z) ** 10, 1, [3], [x]), 1 / expected)
    assert_close(((v - z) ** 10).subs(z1=1, v=x, g1=2), expected)
    assert_close(((1 - v) ** 10).subs(v=x, g1=2), expected)
    assert_close(specialization((1 - v) ** 10 * z, x, [2]).coefficients()[0], expected)
    assert specialization((1 - 3 * v) * z, QQ((1, 3)), [1], [x]) == 0


def test_a_zero_or_a_pole_that_is_meant_stays_one():
    assert row(lambda z: 1 - 10 * z).evaluate(0.1) == 0
    with pytest.raises(ZeroDivisionError):
        row(lambda z: 1 / (1 - 10 * z)).evaluate(0.1)
    with pytest.raises(ZeroDivisionError):
        row(lambda z: 1 / (1 - z) ** 3).evaluate(1.0)


def test_a_repeated_factor_keeps_the_precision_of_its_point():
    model = row(lambda z: (1 - z) ** 10)
    assert model.evaluate(RIF(0.99)).relative_diameter() < 1e-12
    assert model.evaluate(Qp(5, 3)(6)) == 5**10 and model.evaluate(Qp(5, 3)(6)).valuation() == 10


@pytest.mark.parametrize("field", [RDF, CDF], ids=str)
def test_a_value_below_the_doubles_is_refused(field):
    model, ice = row(lambda z: z, 400), TypeAIce([400])
    for evaluate in (model.evaluate, lambda z: ice.evaluate([z], 2)):
        with pytest.raises(OverflowError, match="too small for a double"):
            evaluate(field(0.1))
        assert_close(evaluate(RR(0.1)), exact(RR(0.1)) ** 400)
    assert_close(model.at(field(0.1)).partition_function(), exact(RR(0.1)) ** 400)


@pytest.mark.parametrize("exponent", [1030, 1074, 1080, 16380, 16400, 16445, 16500, 40000])
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("field", [RDF, CC], ids=str)
def test_an_entry_near_the_end_of_a_range(field, sign, exponent):
    table = VertexWeights({"0000": lambda z: z**exponent / 3, "0101": 1})
    found = VertexModel([table], [None], None, None).at(field(2) ** sign).transfer_matrix()
    assert_close(found[0, 0], QQ(2) ** (sign * exponent) / 3)
    assert found[1, 1] == 1
    symbolic = VertexModel([table], [None], None, None).transfer_matrix()
    assert_close(specialization(symbolic, 1, z=[field(2) ** sign])[0, 0], found[0, 0])


def test_a_coefficient_past_the_doubles():
    expected = 100 * 101**299
    cover = MetaplecticCover("A1", 2)
    for part in (cover.p_part([400, 0], 101, True), p_part([400], 2, 101, True)):
        assert abs(part[300,] / expected - 1) < 1e-11 and part[0,].parent() is CDF


@pytest.mark.parametrize("power", [400, -400])
def test_a_saved_point_keeps_what_a_double_cannot(power):
    table = VertexWeights({"0000": lambda z: z})
    point = VertexModel([table] * 2, "0", None, None).at([RDF(3), QQ(10) ** power])
    loaded = loads(dumps(point))
    assert loaded == point and loaded.base_ring() is RDF
    assert_close(loaded.partition_function(), 3 * QQ(10) ** power)


def one_particle(width):
    return ["+" * k + "-" + "+" * (width - k - 1) for k in range(width)]


def test_a_matrix_of_numbers_is_dense_and_right():
    states, values = one_particle(16), {"a": 1, "b": 1, "c": RDF(0.1)}
    direct = periodic_row(16).at(1, parameters=values).transfer_matrix(states)
    symbolic = periodic_row(16).transfer_matrix(states)
    for found in (direct, specialization(symbolic, 1, z=[1], parameters=values)):
        assert found.is_dense() and found.base_ring() is RDF
        assert max(map(abs, found.eigenvalues())) == pytest.approx(2 + 15 / 100)
    assert symbolic.is_sparse() and specialization(symbolic, parameters={"a": 1}).is_sparse()

    states, values = one_particle(3), {"a": QQ((2, 9)), "b": 1, "c": 7}
    point, symbolic = (
        periodic_row(3).at(1, parameters=values),
        periodic_row(3).transfer_matrix(states),
    )
    for found in (point.transfer_matrix(states), specialization(symbolic, 1, [], [1], values)):
        assert found[1:].rref()[0, 2] == QQ((3500174, 15733557))
    assert point.transfer_matrix(states, sparse=True) == point.transfer_matrix(states)
    assert point.transfer_matrix(states, sparse=True).is_sparse()
    assert specialization(symbolic, 1, [], [1], values, sparse=True).is_sparse()
    assert periodic_row(3).transfer_matrix(states, sparse=False).is_dense()


def test_a_large_matrix_of_numbers_is_sparse():
    model = VertexModel([VertexWeights({"0000": 1, "0101": 1})], [None] * 13, None, None)
    found = model.at(1).transfer_matrix()
    assert found.is_sparse() and found.dict() == {(k, k): 1 for k in range(2**13)}


def test_an_entry_that_is_zero_only_to_its_precision():
    model, one = free_row(lambda z: z - 1), Qp(5, 3)(1)
    for found in (
        model.at(one).transfer_matrix(),
        specialization(model.transfer_matrix(), 1, z=[one]),
    ):
        assert str(found[0, 0]) == "O(5^3)"
    with pytest.raises(ValueError, match="leave out sparse=True"):
        model.at(one).transfer_matrix(sparse=True)


def test_rows_with_different_spins_multiply_on_common_states():
    upper = VertexWeights({"0000": 2, "0001": 3, "0101": lambda z: z})
    lower = VertexWeights({"0101": 5, "0102": lambda z: z, "0202": 7})
    states = [(0,), (1,), (2,)]
    first, second, both = (
        VertexModel(rows, [None], None, None).at(11).transfer_matrix(states)
        for rows in ([upper], [lower], [upper, lower])
    )
    assert first * second == both == matrix([[0, 15, 33], [0, 55, 121], [0, 0, 0]])


def test_ordinary_points():
    table = VertexWeights({"0000": lambda z: z, "1010": 1})
    model, t = VertexModel([table] * 2, "0", None, None), RDF["t"].gen()
    assert model.evaluate(vector([2, 3])) == 12
    assert model.evaluate([t, 3]) == 4 * t + 4
    point = VertexModel([table], "0", None, None).at(exp(-1))
    drawn = [point.random_element(seed=k).spins()[1][0] for k in range(400)]
    assert 80 < drawn.count("0") < 135
    with pytest.raises(ValueError, match="negative"):
        model.at(-exp(-1)).random_element()


def test_a_polynomial_over_floats_may_underflow_inside_itself():
    t = RDF["t"].gen()
    found = row(lambda z: z, 3).evaluate(t + RDF(1e-200))
    assert found.numerator().degree() == 3
