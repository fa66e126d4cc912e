"""Spins that print alike are one spin."""

import pickle
from itertools import product

import numpy
import pytest
from sage.all import QQ, ZZ, dumps, loads

from sage_symplectic_ice import (
    BendWeights,
    BoltzmannWeights,
    CrossingWeights,
    RMatrix,
    VertexModel,
    VertexWeights,
    check_yang_baxter,
    laurent_ring,
    solve_yang_baxter,
    yang_baxter_case,
)
from sage_symplectic_ice.core.boltzmann.labels import edge_text
from sage_symplectic_ice.tables.spin_reader import in_one_spelling

KEYS = [
    "0101",
    "0 1 0 1",
    ("0", " 1", "0", " 1"),
    (0, 1, 0, 1),
    (False, True, False, True),
    *(tuple(map(kind, (0, 1, 0, 1))) for kind in (ZZ, QQ, numpy.int8, numpy.str_)),
]


def six_vertex(spell):
    a, b, c = (lambda z: 2 * z - 1 / (2 * z)), (lambda z: 2 / z - z / 2), QQ(15) / 4
    weights = {"0000": a, "1111": a, "0101": b, "1010": b, "1001": c, "0110": c}
    return VertexWeights({tuple(map(spell, key)): w for key, w in weights.items()})


def test_a_weight_is_found_in_every_spelling():
    for written, asked in product(KEYS, repeat=2):
        table = VertexWeights({written: 2})
        assert table.weight(asked) == 2
        assert isinstance(asked, str) or table.weight(*asked) == 2
        assert table.weight(1, 1, 1, 1) == 0


@pytest.mark.parametrize(
    "spellings",
    [
        [-1, "-1", "−1", ("-", 1), ("-", "1")],
        [("+", 2), "+2", ["+", ZZ(2)]],
        [(0, "x"), ("0", "x"), "(0,x)"],
        ["\u00e9", "e\u0301"],
    ],
)
def test_other_spins_that_print_alike(spellings):
    for written, asked in product(spellings, repeat=2):
        key = tuple(written) if isinstance(written, list) else written
        assert BendWeights({(key, 7): 3}).weight(asked, 7) == 3
        table = VertexWeights({(key, 7, key, 7): 3})
        assert VertexModel([table], [7], None, [asked]).partition_function() == 3


def test_a_table_keeps_the_first_spelling_on_each_strand():
    table = VertexWeights({(0, "0", 0, "1"): 2, ("0", 1, "0", 0): 3})
    assert list(table.nonzero_weights()) == [(0, "0", 0, "1"), (0, "1", 0, "0")]
    assert VertexModel([table] * 2, [0], [0], None).partition_function() == 6
    assert loads(dumps(table)) == table


def test_one_key_in_two_spellings_is_refused():
    with pytest.raises(ValueError, match="the same spins"):
        VertexWeights({"0101": 2, (0, 1, 0, 1): 3})


def test_a_saved_table_with_both_spellings_opens_whole_and_says_so():
    class Saved:
        def __reduce__(self):
            z = laurent_ring(1, ["z"]).gen()
            return VertexWeights, ({tuple("0101"): z, (0, 1, 0, 1): 1 / (1 + z)}, 1, (), ())

    with pytest.warns(UserWarning, match="print alike"):
        table = pickle.loads(pickle.dumps(Saved()))
    z = table.laurent_ring().gen()
    assert (table.weight(*"0101"), table.weight(0, 1, 0, 1)) == (z, 1 / (1 + z))
    assert in_one_spelling([six_vertex(int), table], True)[1] is table


def test_tables_that_meet_take_one_spelling():
    text, numbers = VertexWeights({"0101": 2}), VertexWeights({(0, 1, 0, 1): 3})
    first, second = in_one_spelling([text, numbers], is_vertical=True)
    assert first is text and second.nonzero_weights() == {(0, "1", 0, "1"): 3}
    assert VertexModel([first, second], [None], None, None).partition_function() == 6
    written, _ = in_one_spelling([VertexWeights({"+0 + +0 +": 1}), BoltzmannWeights("Δ", 1)], False)
    assert list(written.nonzero_weights()) == [(("+", 0), "+", ("+", 0), "+")]


def test_the_yang_baxter_equation_in_mixed_spellings():
    numbers = six_vertex(int)
    (expected,) = solve_yang_baxter(numbers, numbers)
    wrong = CrossingWeights(expected.nonzero_weights() | {(0, 0, 0, 0): 1})
    for x, y in product([numbers, six_vertex(str)], repeat=2):
        (found,) = solve_yang_baxter(x, y, vertical_spins=[0, "1"])
        assert found.matrix() == expected.matrix()
        result = check_yang_baxter(x, y, R=expected)
        assert result and result.cases == 64 and not check_yang_baxter(x, y, R=wrong)
        case = yang_baxter_case(x, y, 1, [0, "1", 0, 0, "0", 1], R=expected)
        assert case.holds() and len(case.left) + len(case.right) == 3


def test_ice_meets_its_spins_as_text():
    row, crossing = BoltzmannWeights("Δ", 2), RMatrix("Δ", "Δ", 2)
    written_row, written_crossing = (
        kind({tuple(map(edge_text, e)): w for e, w in table.nonzero_weights().items()}, 2)
        for kind, table in ((VertexWeights, row), (CrossingWeights, crossing))
    )
    assert check_yang_baxter(written_row, row, R=crossing)
    assert check_yang_baxter(row, row, R=written_crossing)
    assert not check_yang_baxter(written_row, row, R=crossing.replace({("+0",) * 4: 1}))


def test_different_tables_hash_apart_and_equal_ones_alike():
    ice = BoltzmannWeights("Γ", 3)
    assert len({hash(VertexWeights({"0000": k})) for k in range(50)}) == 50
    assert len({hash(ice.replace(a1=k)) for k in range(50)}) == 50
    assert hash(ice) == hash(ice.replace(a1=1))
    modified = RMatrix("Δ", "Γ", 2, modified=True)
    assert hash(modified) == hash(RMatrix("Δ", "Γ", 2).replace(modified.nonzero_weights()))
