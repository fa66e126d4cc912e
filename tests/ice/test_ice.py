from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from helpers import (
    REFERENCE,
    case_id,
    casselman_shalika,
    monomial,
    reference_polynomial,
    shapes,
    states,
    terms,
)
from hypothesis import given
from hypothesis import strategies as st
from sage.all import QQ, ZZ, Partition, RootSystem, vector

from sage_symplectic_ice import SymplecticIce
from sage_symplectic_ice.core.boltzmann.vertex_weights import VERTEX_WEIGHTS
from sage_symplectic_ice.core.polynomials import flat, reading

ALGORITHMS = ["transfer", "states", "patterns", "crystal"]


@pytest.mark.parametrize("case", REFERENCE["partition_functions"], ids=case_id)
def test_reference_values(case):
    ice = SymplecticIce(case["lambda"], n=case["n"])
    expected = reference_polynomial(case, ice.laurent_ring())
    assert ice.cardinality() == case["states"]
    for algorithm in ALGORITHMS:
        assert ice.partition_function(algorithm=algorithm) == expected
    nonzero = list(ice.nonzero_states())
    assert len(set(nonzero)) == len(nonzero) == case["nonzero_states"]
    assert sum(state.boltzmann_weight() for state in nonzero) == expected
    assert dict(ice.coefficients().items()) == dict(ice.coefficients()) == terms(expected)


@pytest.mark.parametrize("lam", [[3], [2, 2], [9, 4], [2, 1, 0], [1, 0, 0, 0]], ids=str)
def test_hamel_king_product(lam):
    assert SymplecticIce(lam).partition_function() == casselman_shalika(lam)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_parts_by_charges(algorithm):
    ice = SymplecticIce([3, 1], n=3)
    whole = terms(ice.partition_function())
    for charges in product(range(3), repeat=2):
        part = {e: c for e, c in whole.items() if tuple((x + 6) % 3 for x in e) == charges}
        assert terms(ice.partition_function([c - 6 for c in charges], algorithm)) == part
        assert dict(ice.coefficients(charges)) == part


@given(states())
def test_bijection_and_weight_formula(state):
    ice, pattern = state.parent(), state.to_pattern()
    u = pattern.wt()[::-1]
    assert pattern in ice.patterns() and ice(pattern) == state
    assert state.boltzmann_weight() == pattern.gauss_weight(ice.cover_degree()) * monomial(
        ice.laurent_ring(), u
    )
    assert state.left_charges() == tuple(state[0][0] + 1 + x for x in u)
    assert state.is_admissible() == bool(state.boltzmann_weight())


@given(shapes(3, 3), st.sampled_from([3, 5]))
def test_nonzero_states_are_admissible_with_the_pattern_weight(lam, n):
    ice = SymplecticIce(lam, n=n)
    for state in list(ice.nonzero_states())[::17]:
        pattern = ice(state.rows()).to_pattern()
        assert state.is_admissible()
        assert (
            state.boltzmann_weight()
            == pattern.gauss_weight(n) * monomial(ice.laurent_ring(), pattern.wt()[::-1])
            != 0
        )


def test_extremal_states():
    ice = SymplecticIce([2, 1, 1], n=9)
    group = ice.weyl_group()
    for w in group:
        image = w.action(group.domain()([5, 3, 2]))
        assert ice.extremal_state(w).to_pattern().weight() == image
    assert set(ice.nonzero_states()) == {ice.extremal_state(w) for w in group}


@pytest.mark.parametrize(
    ("kind", "name"), [(k, name) for k, table in VERTEX_WEIGHTS.items() for name in table]
)
def test_a_wrong_weight_changes_the_partition_function(monkeypatch, kind, name):
    ice, right = SymplecticIce([3, 1], n=3), VERTEX_WEIGHTS[kind][name]
    monkeypatch.setitem(VERTEX_WEIGHTS[kind], name, lambda K, a, z: right(K, a, z) * K.v)
    wrong = ice.partition_function()
    assert (
        wrong
        == ice.partition_function(algorithm="states")
        != ice.partition_function(algorithm="patterns")
    )
    assert not ice.check_whittaker_conjecture()


def test_single_coefficients():
    ice = SymplecticIce([3, 1], n=3)
    whole, mapping = terms(ice.partition_function(algorithm="patterns")), ice.coefficients()
    for exponents in product(range(-8, 9), repeat=2):
        assert ice.coefficient(exponents) == whole.get(exponents, 0) == mapping.get(exponents, 0)
    assert len(mapping) == len(whole) and (0,) not in mapping
    with pytest.raises(TypeError):
        mapping[0, 0] = 1


def test_an_extremal_coefficient_at_rank_8():
    ice = SymplecticIce([], rank=8, n=3)
    ((exponents, c),) = terms(
        ice.extremal_state([3, 8, 7, 6, 1, 2, 8, 5]).boltzmann_weight()
    ).items()
    assert ice.coefficient(exponents) == c


@pytest.mark.parametrize("n", [1, 3])
def test_the_forms_for_large_polynomials_give_the_same(monkeypatch, n):
    ice = SymplecticIce([2, 1, 0], n=n)
    expected = ice.partition_function(algorithm="patterns")
    monkeypatch.setattr(flat, "LOG_GRADED_THRESHOLD", -1)
    monkeypatch.setattr(reading, "SLAB_ENTRIES", 60)
    mapping = ice.coefficients()
    assert ice.partition_function() == expected
    assert dict(mapping.items()) == dict(mapping) == terms(expected)
    assert list(mapping) == sorted(mapping, reverse=True)
    assert (
        ice.check_functional_equations()
        and ice.check_whittaker_conjecture()
        and ice.check_scattering([3, 2])
    )


def test_many_gauss_sums():
    ice = SymplecticIce([9, 4, 0], n=101)
    assert ice.partition_function() == sum(
        ice.extremal_state(w).boltzmann_weight() for w in ice.weyl_group()
    )


def test_every_spelling_gives_the_same_parent():
    ice, system = SymplecticIce([2, 1, 0], n=3), RootSystem(["C", 3])
    weights = system.weight_lattice().fundamental_weights()
    for lam in [
        (2, 1, 0),
        np.array([2, 1, 0]),
        vector([2, 1, 0]),
        weights[1] + weights[2],
        system.ambient_space()([2, 1, 0]),
    ]:
        assert SymplecticIce(lam, n=np.int64(3)) is ice
    assert (
        SymplecticIce(Partition([2, 1]), ZZ(3), QQ(3))
        is SymplecticIce([2, 1, 0, 0], rank=3, n=3)
        is ice
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: SymplecticIce([1], n=4, upper="Delta"), "odd n.*fish.*upper='Gamma'"),
        (lambda: SymplecticIce([1], upper="up"), "ice type"),
        (lambda: SymplecticIce([1], n=2).partition_function(algorithm="crystal"), "no rule"),
        (lambda: SymplecticIce([1], n=0), "positive"),
        (lambda: SymplecticIce([1], n=-3), "positive"),
        (lambda: SymplecticIce([1], n=QQ(3) / 2), "n must be an integer"),
        (lambda: SymplecticIce([1, 2]), "decreasing"),
        (lambda: SymplecticIce([1, -1]), "negative"),
        (lambda: SymplecticIce([Fraction(3, 2)]), "integer"),
        (lambda: SymplecticIce([1.5]), "integer"),
        (lambda: SymplecticIce("2,1"), "list"),
        (lambda: SymplecticIce([2, 1], rank=1), "rank of at least 2"),
        (lambda: SymplecticIce([]), "rank="),
        (lambda: SymplecticIce(RootSystem("B2").ambient_space().rho()), "type C"),
        (lambda: SymplecticIce([1, 0]).partition_function([0]), "charges.*2 entries"),
        (lambda: SymplecticIce([1]).partition_function(algorithm="fast"), "'transfer', 'states'"),
        (lambda: SymplecticIce([1]).extremal_state(2), "1 to 1"),
        (
            lambda: SymplecticIce([1]).extremal_state(SymplecticIce([1, 0]).weyl_group().one()),
            "WeylGroup",
        ),
        (lambda: SymplecticIce([1]).first().vertex(2, 1), r"\[1, -1\]"),
        (lambda: SymplecticIce([1]).first().vertex(1, 0), "2 down to 1"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
