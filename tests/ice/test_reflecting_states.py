"""The states of types B and D as a counted set, and their pictures."""

import json
from itertools import islice

import pytest
from sage.all import QQ, dumps, loads
from sage.all import TestSuite as Suite

from sage_symplectic_ice import TypeBIce, TypeDIce
from sage_symplectic_ice.cli.main import main

H = QQ((1, 2))
ICES = [
    TypeBIce([2], 3),
    TypeBIce([1, 0], 2),
    TypeBIce([H, H]),
    TypeDIce([0, 0, 0], 2),
    TypeDIce([1, 1, -1]),
    TypeDIce([H, H, H], 3),
]


@pytest.mark.parametrize("ice", ICES, ids=str)
def test_ranks_follow_the_order_of_the_states(ice):
    states = list(ice)
    assert len(set(states)) == len(states) == ice.cardinality()
    assert states == sorted(states, reverse=True) and (states[0], states[-1]) == (
        ice.first(),
        ice.last(),
    )
    for k, state in islice(enumerate(states), 0, None, len(states) // 150 + 1):
        assert ice.rank(state) == k and ice.unrank(k) == state
        assert ice(state.to_pattern(), state.reflections()) == loads(dumps(state)) == state
        assert state in ice and list(state) == list(state.to_pattern())
    assert len(set(map(repr, states))) == len(states)


@pytest.mark.parametrize(
    "ice", [TypeBIce([], 2, 8), TypeDIce([], 3, 8), TypeDIce([H] * 7 + [-H])], ids=str
)
def test_sampling_at_a_high_rank(ice):
    for seed in range(3):
        state = ice.random_element(seed=seed)
        assert ice(state.to_pattern(), state.reflections()) == ice.unrank(ice.rank(state)) == state
        assert ice.rank(ice.next(state)) == ice.rank(state) + 1


@pytest.mark.parametrize("ice", [ICES[0], ICES[2], ICES[3]], ids=str)
def test_sages_own_suite(ice):
    Suite(ice).run(raise_on_failure=True)
    Suite(ice.bend()).run(raise_on_failure=True)


def test_a_state_by_hand():
    ice = TypeBIce([1])
    v, (z,) = ice.base_field().v(), ice.laurent_ring().gens()
    rows = [[3 * H], [H]]
    kept, reflected = ice(rows), ice(rows, [True])
    assert [kept.vertex(-1, x) for x in (3 * H, H)] == [("c2", 1), ("c1", 1)]
    assert kept.vertex(1, H) == ("c2", 0)
    assert kept.boltzmann_weight() == (1 - v) / z * z
    assert reflected.boltzmann_weight() == (1 - v) / z * z * (1 - v) * z / (1 - v * z**2)


@pytest.mark.parametrize(
    ("rows", "reflections", "message"),
    [
        ([[2, 1, 0]], None, "6 rows"),
        ([[3, 1, 0], [2, 1, 0], [2, 1], [2, 0], [2], [0]], None, "top row must be"),
        ([[2, 1, 0], [2, 1], [2, 1], [2, 0], [2], [0]], None, "length 3"),
        ([[2, 1, 0], [2, H, 0], [2, 1], [2, 0], [2], [0]], None, "must be integers"),
        ([[2, 1, 0], [2, 2, 0], [2, 1], [2, 0], [2], [0]], None, "between 0 and 1"),
        ([[2, 1, 0], [1, 1, 0], [2, 1], [2, 0], [2], [0]], None, "strict"),
        ([[2, 1, 0], [2, 1, 0], [-2, 1], [2, 0], [2], [0]], None, "entry -2 of row a_1"),
        ([[2, 1, 0], [2, 1, 0], [2, 1], [2, 1], [2], [0]], None, "change its sign"),
        ([[2, 1, 0], [2, 1, 0], [2, 1], [2, 0], [2], [1]], None, "between 0 and 0"),
        ([[2, 1, 0], [2, 1, 0], [2, 1], [2, 0], [2], [0]], [0, 1, 0], "bend 2 has a path"),
        ([[2, 1, 0], [2, 1, 0], [2, 1], [2, 0], [2], [0]], [0, 0], "3 entries"),
        ([[2, 1, 0], [2, 1, 0], [2, 1], [2, 0], [2], [0]], [0, 0, 2], "True or False"),
    ],
)
def test_rows_that_are_no_state(rows, reflections, message):
    with pytest.raises(ValueError, match=message):
        TypeDIce([0, 0, 0])(rows, reflections)


def test_pictures_show_reflections_and_the_line():
    ice, rows = TypeDIce([0, 0, 0]), [[2, 1, 0], [2, 1, 0], [2, 1], [2, 1], [-2], [1]]
    plain, marked = ice(rows), ice(rows, [False, True, True])
    assert "".join(line[-1] for line in marked._lines()[1::2]) == "0|+*-*+"
    for options in ({}, {"paths": True}, {"weights": True, "charges": True, "names": True}):
        assert len(marked.plot(**options)) == len(plain.plot(**options)) + 2
        assert marked.tikz(**options) != plain.tikz(**options)
    assert "3/2" in TypeBIce([1]).first().tikz()


@pytest.mark.parametrize("lam", [["1/2,1/2,-1/2"], ["1/2", "1/2", "-1/2"], ["[0.5, 0.5, -0.5]"]])
def test_the_command(lam, capsys):
    ice = TypeDIce([H, H, -H], 2)
    assert main(["partition-function", "--type", "d", "-n", "2", "--charges", "1,0,0", *lam]) == 0
    assert capsys.readouterr().out.endswith(f"= {ice.partition_function([1, 0, 0])}\n")
    assert main(["check", *lam, "--type", "D", "-n", "2", "--format", "json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["type"], found["lambda"]) == ("D", [0.5, 0.5, -0.5])
    assert found["whittaker_conjecture"]["holds"] and found["functional_equations"]["cases"] == 24
    assert main(["draw", *lam, "--type", "D", "--state", "7"]) == 0
    assert capsys.readouterr().out.splitlines() == ice.unrank(7)._lines()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("check 1,1/2 --type B", "mixes integers and halves"),
        ("check 1/0 --type B", "integers or halves"),
        ("check 1/2", "must be integers"),
        ("check 1 --type E", "invalid choice"),
        ("check 1 --type B --upper Delta", "leave out --upper"),
        ("draw 1 --type B --colored", "only type C"),
        ("check 1,0 --type A --points 1", "leave out --points"),
    ],
)
def test_the_command_names_bad_input(words, message, capsys):
    assert main(words.split()) == 2 and message in capsys.readouterr().err


def test_the_command_in_types_a_and_b(capsys):
    for words in ("check 2,0 --type A -n 2", "check 1,0 --type B -n 4 --points 1"):
        assert main(words.split()) == 0 and "true in all" in capsys.readouterr().out
