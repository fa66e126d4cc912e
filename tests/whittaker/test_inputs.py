"""Ordinary spellings that a cover takes, and refusals that come at once."""

import pytest
from helpers import plain_weights, python
from sage.all import GF, Partition, Permutation, RootSystem, Sp, WeylCharacterRing, crystals

from sage_symplectic_ice import (
    MetaplecticCover,
    SymplecticIce,
    TooLargeError,
    TypeAIce,
    VertexModel,
    whittaker_function,
)
from sage_symplectic_ice.core.integral.resonant import PAdicField
from sage_symplectic_ice.models import weighing


def test_only_an_irreducible_character_is_a_weight():
    ring, cover = WeylCharacterRing("C2"), MetaplecticCover("C2")
    assert cover.whittaker_function(ring(1, 0)) == whittaker_function([1, 0])
    for character in (2 * ring(1, 0), -ring(1, 0), ring(1, 0) + ring(1, 1), ring.zero()):
        for read in (cover.whittaker_function, SymplecticIce, whittaker_function):
            with pytest.raises(ValueError, match="one irreducible character"):
                read(character)


def test_a_rank_of_any_kind_spoils_no_type():
    script = """
from sage.all import *
from sage_symplectic_ice import MetaplecticCover as M
for family, rank in (("D", QQ(4)), ("B", 3.0), ("A", RR(2)), ("C", SR(3))):
    assert M([family, rank]) is M(f"{family}{int(rank)}")
    assert M([family, rank]).p_part([])[(0,) * int(rank)] == 1
    assert WeylGroup([family, int(rank)]).cardinality() > 1
"""
    run = python("-c", script)
    assert run.returncode == 0, run.stderr
    with pytest.raises(ValueError, match="must be an integer"):
        MetaplecticCover(["D", 4.5])


def test_a_permutation_moves_each_coordinate_to_its_image():
    cover = MetaplecticCover("A2", 5)
    for images in ([2, 3, 1], [3, 1, 2], [3, 2, 1]):
        piece = cover.iwahori_whittaker_function([], Permutation(images))
        (exponents,) = piece.exponents()
        assert [exponents[i - 1] for i in images] == [-2, -1, 0]


def test_a_root_of_the_weight_lattice_and_an_element_of_a_subcrystal():
    integral = MetaplecticCover("A2", 2).whittaker_integral([1, 0, 0])
    alpha = RootSystem("A2").weight_lattice().simple_roots()
    assert integral.cells(2 * alpha[1] + alpha[2]) == integral.cells([2, 1]) != {}
    assert integral.cells(alpha[2]) == integral.cells([0, 1]) != {}
    with pytest.raises(ValueError, match="root lattice"):
        integral.cells(RootSystem("A2").ambient_space()([1, 1, 1]))
    for x in crystals.infinity.PBW("A2").subcrystal(max_depth=2):
        assert integral.cell(x) == integral.cell(x.value)


def test_a_small_piece_of_high_rank_is_not_refused():
    cover, word = MetaplecticCover("A12", 2), list(range(1, 13))
    piece = cover.iwahori_whittaker_function([], word)
    assert piece == cover.iwahori_whittaker_function([], word, limit=None)
    assert piece == cover.demazure_lusztig(word, cover.monomial(range(-12, 1)))
    with pytest.raises(TooLargeError):
        cover.iwahori_whittaker_function([], [i for k in word for i in range(k, 0, -1)])


def test_refusals_come_before_the_work(monkeypatch):
    monkeypatch.delattr(PAdicField, "_logs")
    monkeypatch.delattr(weighing, "plan")
    integral = MetaplecticCover("A1", 2).whittaker_integral([], p=30000001)
    for attempt in (lambda: integral.integrand([1]), lambda: integral.cell([1])):
        with pytest.raises(TooLargeError, match="smaller prime") as refusal:
            attempt()
        assert "numerical" not in str(refusal.value)
    tall = VertexModel([plain_weights()] * 10001, [None], None, "+" * 10001, "+" * 10001)
    for attempt in (tall.partition_function, tall.transfer_matrix, lambda: tall.by_boundary("top")):
        with pytest.raises(TooLargeError, match="10000 variables"):
            attempt()
    with pytest.raises(ValueError, match="a group such as 'Sp"):
        MetaplecticCover(Sp(4, GF(5)))


def test_an_ice_gives_its_partition():
    assert SymplecticIce([2, 1, 0]).partition() == Partition([2, 1])
    assert TypeAIce([0, 0]).partition() == Partition([])
