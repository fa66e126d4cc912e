from collections import Counter

import pytest
from helpers import shapes, states
from hypothesis import given
from hypothesis import strategies as st
from sage.all import WeylCharacterRing, crystals, set_random_seed

from sage_symplectic_ice import SymplecticIce, SymplecticPatterns


@st.composite
def patterns(draw):
    parent = SymplecticPatterns(draw(shapes(6, 4)))
    return parent[draw(st.integers(0, int(parent.cardinality()) - 1))]


@pytest.mark.parametrize("top", [[3], [2, 1], [2, 0], [2, 1, 1]], ids=str)
def test_the_crystal_is_sages(top):
    ours, theirs = SymplecticPatterns(top), crystals.Tableaux(["C", len(top)], shape=top)
    assert Counter(p.to_crystal() for p in ours) == Counter(theirs)
    assert ours.digraph().is_isomorphic(theirs.digraph(), edge_labels=True)
    ring = WeylCharacterRing(["C", len(top)])
    assert ours.character(ring) == ring(ring.space()(top))


@given(patterns())
def test_the_operators_are_those_of_the_tableau(p):
    tableau = p.to_crystal()
    for i in p.index_set():
        assert (p.epsilon(i), p.phi(i)) == (tableau.epsilon(i), tableau.phi(i))
        for ours, theirs in ((p.e(i), tableau.e(i)), (p.f(i), tableau.f(i))):
            assert (ours and ours.to_crystal()) == theirs


@pytest.mark.parametrize("top", [[3, 1], [2, 2, 1], [1, 1, 1, 0]], ids=str)
def test_every_arrow_is_that_of_the_tableaux(top):
    parent = SymplecticPatterns(top)
    for p in parent:
        for i in p.index_set():
            lower = p.to_crystal().f(i)
            assert p.f(i) == (None if lower is None else parent(lower))
            assert lower is None or p.f(i).e(i) == p


def test_an_element_of_a_subcrystal():
    tableaux, parent = crystals.Tableaux(["C", 2], shape=[2, 1]), SymplecticPatterns([2, 1])
    start = tableaux.module_generators[0].f(1)
    for x in tableaux.subcrystal(generators=[start], direction="lower"):
        assert parent(x).to_crystal() == x.value


def test_tensor_product_with_a_crystal_of_sages():
    ours, letters = SymplecticPatterns([2, 1]), crystals.Letters(["C", 2])
    ring = WeylCharacterRing("C2")
    for product in (crystals.TensorProduct(ours, letters), letters.tensor(ours)):
        assert product.character(ring) == ring(2, 1) * ring(1, 0)


@given(patterns())
def test_string_parameters_are_the_statistics(p):
    x, parent, r = p.to_crystal(), p.parent(), len(p[0])
    expected = []
    for k in range(r, 0, -1):
        expected += [p.u(k, j) for j in range(k + 1, r + 1)] + [
            p.v(k, j) for j in range(r, k - 1, -1)
        ]
    decorated = p.decorated_string_parameters()
    assert x.string_parameters(parent.long_word()) == expected == [s.value for s in decorated]
    assert parent(x) == p and x.weight() == p.weight()
    if len(set(p[0])) == r and p[0][-1]:
        assert p.is_strict() == (not any(s.circled and s.boxed for s in decorated))


def test_a_large_pattern_goes_there_and_back():
    set_random_seed(0)
    parent = SymplecticPatterns([12, 9, 6, 4, 2])
    p = parent.random_element()
    assert parent(p.to_crystal()) == p


def test_an_element_of_another_crystal_is_refused():
    with pytest.raises(ValueError, match="expected an element of"):
        SymplecticPatterns([2, 1])(crystals.Tableaux(["C", 2], shape=[3])[0])


@given(patterns())
def test_king_tableaux(p):
    tableau, r = p.to_king_tableau(), len(p[0])
    letters = Counter(tableau.entries()) if tableau else Counter()
    assert [letters[k] - letters[-k] for k in range(1, r + 1)] == [-u for u in p.wt()]
    assert all(abs(letter) > i for i, row in enumerate(tableau) for letter in row)
    assert p.parent().from_king_tableau(tableau) == p


@pytest.mark.parametrize(
    "tableau",
    [[[1, 1], [-1]], [[-1, 1], [2]], [[2, 2], [2]], [[1, 3], [2]], [[1], [2]], [[1, 1], [2], [2]]],
)
def test_other_tableaux_are_refused(tableau):
    with pytest.raises(ValueError, match="tableau"):
        SymplecticPatterns([2, 1]).from_king_tableau(tableau)


@given(states())
def test_u_turn_matrices(state):
    m, ice = state.to_u_turn_matrix(), state.parent()
    assert [m.ncols() - j for j, column in enumerate(m.columns()) if sum(column)] == list(state[0])
    assert all(sum(m[k]) + sum(m[k + 1]) == 1 for k in range(0, m.nrows(), 2))
    assert ice.from_u_turn_matrix(m) == ice(m) == state


@pytest.mark.parametrize(
    "rows", [[[1, 1], [0, -1]], [[0, 1], [0, 0]], [[0, 0], [0, 0]], [[1, 0]], [[-1, 1], [1, 0]]]
)
def test_other_matrices_are_refused(rows):
    with pytest.raises(ValueError, match=r"U-turn|columns"):
        SymplecticIce([1]).from_u_turn_matrix(rows)
