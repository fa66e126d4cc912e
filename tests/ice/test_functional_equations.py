from itertools import product

import pytest
from helpers import monomial, shapes, terms
from hypothesis import given
from hypothesis import strategies as st
from sage.all import set_random_seed

from sage_symplectic_ice import SymplecticIce
from sage_symplectic_ice.core.boltzmann.vertex_weights import VERTEX_WEIGHTS


@given(shapes(4, 3), st.integers(1, 8))
def test_the_equations_hold(lam, n):
    result = SymplecticIce(lam, n=n).check_functional_equations()
    assert result and result.cases == len(lam) * n ** len(lam) and result.counterexample is None


def test_both_sides_against_substitution():
    ice = SymplecticIce([3, 1], n=3)
    (z1, z2), v = ice.laurent_ring().gens(), ice.base_field().v()
    for charges in product(range(3), repeat=2):
        part = ice.partition_function(charges, "patterns")
        short, long = (ice.functional_equation(i, charges) for i in (1, 2))
        assert short.lhs == short.rhs == (z2**3 - v * z1**3) * part(z2, z1)
        assert long.lhs == long.rhs == (z2**-3 - v * z2**3) * part(z1, 1 / z2)
        assert short.holds() and long.holds()


def test_any_wrong_coefficient_is_caught():
    ice = SymplecticIce([3, 1], n=3)
    z, ring, v = ice.partition_function(), ice.laurent_ring(), ice.base_field().v()
    assert ice.check_functional_equations(z * (2 / (3 - v))) and ice.check_functional_equations(0)
    for exponents in [*terms(z), (0, 0), (0, 40)]:
        result = ice.check_functional_equations(z + monomial(ring, exponents))
        charges = result.counterexample["charges"]
        assert not result and f"root = 1, charges = {charges}" in repr(result)
        assert sorted(charges) == sorted(e % 3 for e in exponents)


def test_a_failure_of_the_long_root_alone():
    ice = SymplecticIce([1, 0], n=3)
    z1, z2 = ice.laurent_ring().gens()
    result = ice.check_functional_equations(ice.partition_function() * (z1 * z2) ** 3)
    assert result.counterexample["root"] == 2


def test_weyl_action_is_sages():
    ice = SymplecticIce([0, 0, 0])
    ring, group = ice.laurent_ring(), ice.weyl_group()
    for w in group:
        image = w.action(group.domain()([5, -3, 2])).to_vector()
        assert ice.weyl_action(w, monomial(ring, [5, -3, 2])) == monomial(ring, image)
    z1, z2, _ = ring.gens()
    assert ice.weyl_action(1, 1 / (1 - z1)) == 1 / (1 - z2)


@pytest.mark.parametrize(
    ("lam", "n"),
    [([0], 1), ([3, 1], 5), ([1, 0], 11), ([3, 1, 0], 2), ([4, 1], 4), ([5, 2], 6), ([0] * 7, 3)],
)
def test_random_points(lam, n):
    set_random_seed(0)
    result = SymplecticIce(lam, n=n).check_functional_equations(points=2)
    assert result and 0 < result.error_bound < 1e-10 and "random points" in repr(result)


def test_random_points_name_an_equation_that_really_fails(monkeypatch):
    monkeypatch.setitem(VERTEX_WEIGHTS["Gamma"], "b1", lambda K, a, z: K.g(-a))
    set_random_seed(0)
    ice = SymplecticIce([2, 1, 0], n=3)
    found = ice.check_functional_equations(points=1).counterexample
    assert not ice.functional_equation(found["root"], found["charges"]).holds()
