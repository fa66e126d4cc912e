from itertools import product

import pytest
from helpers import REFERENCE, case_id, monomial, rational_bend, reference_polynomial, shapes, terms
from hypothesis import given
from hypothesis import strategies as st
from sage.all import GF, QQ, RDF, dumps, loads, set_random_seed

from sage_symplectic_ice import (
    Bend,
    SymplecticIce,
    check_caduceus,
    check_fish,
    p_part,
    prime_power_coefficient,
    whittaker_function,
)
from sage_symplectic_ice.core.boltzmann.vertex_weights import BEND_WEIGHTS


def gamma(lam, n):
    return SymplecticIce(lam, n=n, upper="Gamma")


@pytest.mark.parametrize("case", REFERENCE["gamma_over_delta"], ids=case_id)
def test_reference_values(case):
    ice = gamma(case["lambda"], case["n"])
    expected = reference_polynomial(case, ice.laurent_ring())
    for algorithm in ("transfer", "states", "patterns"):
        assert ice.partition_function(algorithm=algorithm) == expected
    nonzero = list(ice.nonzero_states())
    assert (ice.cardinality(), len(nonzero)) == (case["states"], case["nonzero_states"])
    assert set(nonzero) == {state for state in ice if state.is_admissible()}
    assert dict(ice.coefficients().items()) == terms(expected)
    assert all(ice.coefficient(e) == c for e, c in list(terms(expected).items())[::5])


@given(shapes(6, 3), st.integers(1, 10))
def test_z_is_the_hecke_sum(lam, n):
    ice = gamma(lam, n)
    assert ice.partition_function() == whittaker_function(lam, n=n)
    assert ice.check_whittaker_conjecture() and ice.check_functional_equations()


@pytest.mark.parametrize(("lam", "n"), [([3, 1], 3), ([4, 2], 5), ([1, 1, 0], 3), ([1, 0], 11)])
def test_both_orders_have_the_same_parts(lam, n):
    for charges in product(range(n), repeat=len(lam)):
        assert gamma(lam, n).partition_function(charges) == SymplecticIce(
            lam, n=n
        ).partition_function(charges)


@given(shapes(5, 3), st.integers(1, 6), st.integers(0, 10**6))
def test_a_state_and_its_pattern(lam, n, seed):
    ice = gamma(lam, n)
    for state in (ice.random_element(seed=seed), next(ice.nonzero_states())):
        pattern = state.to_pattern()
        exponents = [-u for u in pattern.wt()[::-1]]
        weight = pattern.gauss_weight(n, upper="Gamma")
        assert state.boltzmann_weight() == weight * monomial(ice.laurent_ring(), exponents)
        assert state.left_charges() == tuple(state[0][0] + 1 + e for e in exponents)
        assert state.is_admissible() == bool(weight) and loads(dumps(state)) == state


@given(shapes(7, 3), st.sampled_from([1, 2, 3, 4, 6, 41, 50]), st.integers(0, 9))
def test_values_on_every_path(lam, n, c):
    ice, z, g = gamma(lam, n), [2, 3, 5][: len(lam)], [1 + a % 3 for a in range(n // 2)]
    v = 7 if n % 2 else g[-1] ** 2
    for charges in (None, [c] * len(lam)):
        f = ice.partition_function(charges)
        exact = QQ(f(*z)(*([v] * (n % 2) + g)))
        assert ice.evaluate(z, v, g, charges) == exact
        assert ice.evaluate(z, GF(10007)(v), g, charges) == GF(10007)(exact)
        assert abs(ice.evaluate(z, RDF(v), g, charges) - exact) <= 1e-7 * (1 + abs(exact))


def test_extremal_states():
    ice = gamma([2, 1], 4)
    for w in ice.weyl_group():
        image = w.action(ice.weyl_group().domain()([4, 2])).to_vector()
        assert list(terms(ice.extremal_state(w).boltzmann_weight())) == [tuple(-image)]


def test_the_default_and_its_spelling_are_one_parent():
    assert SymplecticIce([1], n=4) is gamma([1], 4) is SymplecticIce([1], None, 4, "Γ")
    assert SymplecticIce([1], n=3) is SymplecticIce([1], n=3, upper="delta") is not gamma([1], 3)
    assert str(gamma([1], 3)).endswith("n = 3, with Gamma over Delta")


def test_the_text_of_a_state():
    state = gamma([0], 2)([[1], [0]])
    assert state._lines() == [
        "     1",
        "     -",
        "1~ + o - \\",
        "     +    |",
        "1  + o + /",
        "     +",
    ]
    assert (state.charges(1), state.charges(-1)) == ((0, 0), (1, 0))


@pytest.mark.parametrize("n", range(1, 7))
def test_the_caduceus_holds_with_the_papers_constant(n):
    result = check_caduceus(n, upper="Gamma")
    (x, y), v = (z**n for z in result.constant.parent().gens()), result.constant.base_ring().v()
    assert result.constant == (1 / y - v**n * x) * (1 / x - v * y) * (x - v * y) * (1 / x - v / y)
    wrong = Bend("Gamma", "Delta", n).replace({("-0", "+0"): 1})
    assert not check_caduceus(n, [wrong], upper="Gamma")


@pytest.mark.parametrize("n", [2, 4, 6])
def test_the_rational_bend_mends_delta_over_gamma(n):
    for check in (
        lambda **x: check_caduceus(n, **x),
        lambda **x: check_fish("Delta", "Gamma", n, **x),
        lambda **x: check_fish("Gamma", "Delta", n, **x),
    ):
        assert check(using=[rational_bend(n)]) and not check()


@pytest.mark.parametrize("line", [0, 1])
def test_a_wrong_bend_or_z_fails_each_check(monkeypatch, line):
    ice = gamma([3, 1], 4)
    z = ice.partition_function()
    assert ice.check_functional_equations(z) and ice.functional_equation(2, [1, 1]).holds()
    assert ice.metaplectic_action([2, 2], z) == z
    assert not ice.check_functional_equations(z + z.leading_term())
    lines = list(BEND_WEIGHTS["Gamma", "Delta"])
    right = lines[line].weight
    lines[line] = lines[line]._replace(weight=lambda *arguments: 2 * right(*arguments))
    monkeypatch.setitem(BEND_WEIGHTS, ("Gamma", "Delta"), lines)
    set_random_seed(0)
    assert not ice.check_functional_equations() and not ice.check_functional_equations(points=1)
    assert not ice.check_whittaker_conjecture() and not ice.check_scattering(2)


@pytest.mark.parametrize("n", [2, 4])
def test_prime_power_coefficients(n):
    ice, table = gamma([3, 1], n), p_part([1, 2], n)
    (z1, z2), v = ice.laurent_ring().gens(), ice.base_field().v()
    total = sum(h * (v * z2**2) ** k1 * (v * z1 / z2) ** k2 for (k1, k2), h in table.items())
    assert total == z1**5 * z2**2 * whittaker_function([3, 1], n=n)
    assert all(prime_power_coefficient(k, [1, 2], n) == h for k, h in table.items())
    assert sum(p.gauss_weight(n, False, "Gamma") for p in ice.patterns()) == sum(table.values())
