from itertools import product

import pytest
from helpers import REFERENCE, case_id, casselman_shalika, monomial, reference_polynomial, shapes
from hypothesis import given
from hypothesis import strategies as st
from sage.all import WeylGroup, gcd

from sage_symplectic_ice import (
    SymplecticIce,
    demazure_lusztig,
    iwahori_whittaker_function,
    laurent_ring,
    whittaker_function,
)
from sage_symplectic_ice.core.boltzmann.vertex_weights import VERTEX_WEIGHTS

EXPONENTS = st.tuples(*[st.integers(-7, 7)] * 3)
BRAIDS = [([1, 2, 1], [2, 1, 2]), ([1, 3], [3, 1]), ([2, 3, 2, 3], [3, 2, 3, 2])]


@pytest.mark.parametrize(
    "case", REFERENCE["whittaker_functions"] + REFERENCE["partition_functions"], ids=case_id
)
def test_reference_values(case):
    w = whittaker_function(case["lambda"], n=case["n"])
    assert w == reference_polynomial(case, w.parent())


@pytest.mark.parametrize("n", range(1, 7))
@pytest.mark.parametrize("lam", [[5], [2, 1], [1, 0, 0]], ids=str)
def test_the_two_algorithms_agree(lam, n):
    averaged, expected = (
        whittaker_function(lam, n=n, algorithm="averaging"),
        whittaker_function(lam, n=n),
    )
    assert averaged.parent() is expected.parent() and averaged == expected


@pytest.mark.parametrize("lam", [[4], [3, 1], [2, 1, 1]], ids=str)
def test_casselman_shalika(lam):
    assert whittaker_function(lam) == casselman_shalika(lam)


@pytest.mark.parametrize("algorithm", ["hecke", "averaging"])
def test_cosets_are_those_of_the_ice(algorithm):
    ice = SymplecticIce([2, 1], n=3)
    for charges in product(range(3), repeat=2):
        assert whittaker_function(
            [2, 1], n=3, algorithm=algorithm, charges=charges
        ) == ice.partition_function(charges)


@given(EXPONENTS, st.integers(1, 6), st.integers(1, 3))
def test_the_operator_is_its_definition(mu, n, i):
    ring = laurent_ring(n, 3)
    field, z, f = ring.base_ring(), ring.gens(), monomial(ring, mu)
    q, t, d = (2, z[2] ** 2, -mu[2]) if i == 3 else (1, z[i - 1] / z[i], mu[i] - mu[i - 1])
    steps, sign = (range(1, d), 1) if d > 0 else (range(d, 1), -1)
    series = sum(t**k for k in steps if k % (n // gcd(n, q)) == 0)
    scalar = 1 / (2 - field.v())
    assert demazure_lusztig(i, scalar * f) == scalar * f * (
        field.g(q * d) * t**d + sign * (1 - field.v()) * series
    )


@given(EXPONENTS, EXPONENTS, st.integers(1, 6))
def test_hecke_relations(mu, nu, n):
    ring = laurent_ring(n, 3)
    f, v = monomial(ring, mu) - 2 * monomial(ring, nu), ring.base_ring().v()
    assert all(demazure_lusztig(a, f) == demazure_lusztig(b, f) for a, b in BRAIDS)
    assert all(
        demazure_lusztig([i, i], f) == (v - 1) * demazure_lusztig(i, f) + v * f for i in (1, 2, 3)
    )
    assert demazure_lusztig([1, 2], f) == demazure_lusztig(1, demazure_lusztig(2, f))


@pytest.mark.parametrize("n", [2, 3])
def test_iwahori_pieces_add_up(n):
    pieces = (iwahori_whittaker_function([2, 1, 0], w, n=n) for w in WeylGroup(["C", 3]))
    assert sum(pieces) == whittaker_function([2, 1, 0], n=n)


@pytest.mark.parametrize("n", [1, 3, 5])
def test_metaplectic_action(n):
    ice = SymplecticIce([0, 0, 0], n=n)
    (z1, z2, z3), field, act = ice.laurent_ring().gens(), ice.base_field(), ice.metaplectic_action
    f, v, t = z1**2 / z3 + z2, field.v(), z2 / z1
    expected = z2**2 * ((1 - v) * t ** (n - 2 % n) + field.g(-2) * (1 - t**n))
    assert act(1, z1**2) * (1 - v * t**n) == expected
    assert all(act(i, act(i, f)) == f for i in (1, 2, 3))
    assert all(act(a, f) == act(b, f) for a, b in BRAIDS)
    assert act([2, 3], f) == act(2, act(3, f))
    assert act(1, f / (2 - z1**n)) == act(1, f) / (2 - z2**n)


def test_the_action_refuses_other_denominators():
    ice = SymplecticIce([0], n=3)
    with pytest.raises(ValueError, match=r"z_j\^3"):
        ice.metaplectic_action(1, 1 / (2 - ice.laurent_ring().gen()))


@given(shapes(5, 3), st.sampled_from([1, 3, 5, 7]))
def test_z_equals_w_in_small_cases(lam, n):
    assert SymplecticIce(lam, n=n).check_whittaker_conjecture()


def test_a_difference_is_reported(monkeypatch):
    monkeypatch.setitem(VERTEX_WEIGHTS["Delta"], "c1", lambda K, a, z: 2 * K.h(a) * z)
    ice = SymplecticIce([4], n=3)
    v = ice.base_field().v()
    assert ice.check_whittaker_conjecture().counterexample == {
        "exponents": (1,),
        "ice": 2 - 2 * v,
        "whittaker": 1 - v,
    }
    assert not ice.check_scattering(1)
