"""Covers of every type, against the definitions, Sage's characters and the ice."""

import random
import warnings
from itertools import combinations, pairwise, product

import pytest
from helpers import REFERENCE
from helpers import weight_of as weight
from sage.all import (
    QQ,
    ZZ,
    CartanType,
    CoxeterGroup,
    RootSystem,
    SymmetricGroup,
    WeylCharacterRing,
    WeylGroup,
    gcd,
    prod,
    sage_eval,
)

from sage_symplectic_ice import (
    BoltzmannWeights,
    MetaplecticCover,
    SymplecticIce,
    TooLargeError,
    TypeAIce,
    demazure_lusztig,
    exact_quotient,
    iwahori_whittaker_function,
    p_part,
    specialization,
    whittaker_function,
)
from sage_symplectic_ice.core.operators.sizes import log_piece_terms, log_whittaker_terms
from sage_symplectic_ice.core.roots.words import word_of
from sage_symplectic_ice.drawing.weight_plane import weight_plane


def space(kind):
    return RootSystem(kind).ambient_space()


def q_of(root):
    return ZZ(root.scalar(root) / min(a.scalar(a) for a in root.parent().simple_roots()))


def random_monomial(cover, seed):
    pick, ring = random.Random(seed), cover.laurent_ring()
    return ring.monomial([pick.randint(-3, 3) for _ in ring.gens()])


@pytest.mark.parametrize("case", REFERENCE["any_type"], ids=lambda c: f"{c['type']}-{c['n']}")
def test_reference_values(case):
    cover = MetaplecticCover(case["type"], case["n"])
    field = cover.base_field()
    expected = {
        tuple(k): field(sage_eval(c, locals=field.gens_dict())) / field.v() ** sum(k)
        for k, c in case["terms"]
    }
    assert cover.p_part(weight(case["type"], case["ell"])) == expected


@pytest.mark.parametrize("kind", ["A2", "B3", "C2", "D4", "G2", "F4", "E6"])
@pytest.mark.parametrize("n", [1, 2, 3, 6])
def test_the_operator_is_its_definition(kind, n):
    cover, ambient = MetaplecticCover(kind, n), space(kind)
    field, z = cover.base_field(), cover.monomial
    for i, alpha in enumerate(ambient.simple_roots(), 1):
        f = random_monomial(cover, i * n) ** 2 / random_monomial(cover, i)
        (mu,) = cover.by_weight(f)
        q, d = q_of(alpha), -ZZ(mu.scalar(ambient.simple_coroot(i)))
        steps, sign = (range(1, d), 1) if d > 0 else (range(d, 1), -1)
        series = sum(z(k * alpha) for k in steps if k % (n // gcd(n, q)) == 0)
        expected = field.g(q * d) * z(d * alpha) + sign * (1 - field.v()) * series
        assert cover.demazure_lusztig(i, f) == f * expected


@pytest.mark.parametrize("kind", ["B2", "G2", "A3", "B3", "D4"])
@pytest.mark.parametrize("n", range(1, 7))
def test_relations_and_functional_equations(kind, n):
    cover, orders = MetaplecticCover(kind, n), CartanType(kind).coxeter_matrix()
    v, letters, T = cover.base_field().v(), CartanType(kind).index_set(), cover.demazure_lusztig
    f = random_monomial(cover, n) - 2 * random_monomial(cover, 7 * n)
    for i, j in combinations(letters, 2):
        assert T(([i, j] * 3)[: orders[i, j]], f) == T(([j, i] * 3)[: orders[i, j]], f)
    w = cover.whittaker_function(weight(kind, [len(letters) < 4]))
    for i in letters:
        assert T([i, i], f) == (v - 1) * T(i, f) + v * f
        assert cover.metaplectic_action(i, w) == w
    assert cover.metaplectic_action(1, f) != f == cover.metaplectic_action([1, 1], f)


@pytest.mark.parametrize(
    ("kind", "ell"),
    [
        ("A3", [1, 0, 2]),
        ("B1", [3]),
        ("B3", [0, 1, 1]),
        ("D4", [0, 0, 1]),
        ("G2", [1, 1]),
        ("D3", [1]),
    ],
)
def test_casselman_shalika(kind, ell):
    cover, lam, characters = MetaplecticCover(kind), weight(kind, ell), WeylCharacterRing(kind)
    v, z = cover.base_field().v(), cover.monomial
    bottom = z(-space(kind).rho()) * prod(1 - v * z(a) for a in space(kind).positive_roots())
    character = exact_quotient(cover.whittaker_function(lam), bottom)
    found = {-mu: ZZ(c) for mu, c in cover.by_weight(character).items()}
    assert characters.char_from_weights(found) == characters(lam)


@pytest.mark.parametrize(("kind", "ell"), [("A2", [1, 2]), ("B3", [0, 0, 1]), ("G2", [1, 0])])
def test_a_large_n_leaves_the_orbit(kind, ell):
    cover, ambient = MetaplecticCover(kind, 31), space(kind)
    top, g = weight(kind, ell) + ambient.rho(), cover.base_field().g
    expected = {
        -w.action(top): prod(
            g(q_of(a) * top.scalar(a.associated_coroot()))
            for a in ambient.positive_roots()
            if not w.action(a).is_positive_root()
        )
        for w in cover.weyl_group()
    }
    assert cover.by_weight(cover.whittaker_function(weight(kind, ell))) == expected


@pytest.mark.parametrize("n", range(1, 7))
@pytest.mark.parametrize(("kind", "ell"), [("A2", [2, 1]), ("B2", [1, 1]), ("G2", [0, 0])])
def test_the_two_algorithms_and_the_pieces_agree(kind, ell, n):
    cover, lam = MetaplecticCover(kind, n), weight(kind, ell)
    averaged, expected = cover.whittaker_function(lam, "averaging"), cover.whittaker_function(lam)
    assert averaged.parent() is expected.parent() and averaged == expected
    assert sum(cover.iwahori_whittaker_function(lam, w) for w in cover.weyl_group()) == expected


@pytest.mark.parametrize("n", range(1, 5))
def test_types_a_and_c_are_the_ice(n):
    cover = MetaplecticCover("C3", n)
    assert cover.whittaker_function([2, 1]) == SymplecticIce([2, 1, 0], n=n).partition_function()
    assert {k[::-1]: h for k, h in cover.p_part([1]).items()} == p_part([0, 0, 1], n)
    z = TypeAIce([3, 1, 0], n=n).partition_function()
    inverted = z(*(1 / x for x in z.parent().gens()))
    assert MetaplecticCover("GL(3)", n).whittaker_function([3, 1]) == inverted


@pytest.mark.parametrize("n", [1, 2, 3])
def test_type_a_ice_checks_itself(n):
    for rows in [*product(["Gamma", "Delta"], repeat=3), ["Gamma"]]:
        assert TypeAIce([3, 1, 1][: len(rows)], rows, n).check_whittaker_conjecture()
    wrong = BoltzmannWeights("Gamma", n).replace(c2=2)
    ice = TypeAIce([1, 0], n=n, using=wrong)
    found = ice.check_whittaker_conjecture().counterexample
    assert found["ice"] == ice.coefficient(found["exponents"]) != found["whittaker"]


def test_names_of_groups():
    names = {
        "Sp(6)": "B3",
        "so(7)": "C3",
        "Spin(8)": "D4",
        "GL(3)": "A2",
        "SL 2": "A1",
        "g_2": "G2",
    }
    for name, kind in names.items():
        assert MetaplecticCover(name, 3) is MetaplecticCover([kind[0], int(kind[1])], n=3)
    assert repr(MetaplecticCover("Sp(6)", 2)) == "2-fold cover of Sp(6), with weights of type B3"
    assert "SO" not in repr(MetaplecticCover("SO(7)", 2))


@pytest.mark.parametrize("kind", ["A2", "B2", "C2", "G2"])
def test_every_realisation_and_labelling(kind):
    cover, plain = MetaplecticCover(kind, 2), CartanType(kind)
    expected = cover.whittaker_function(weight(kind, [1, 0]))
    piece = cover.iwahori_whittaker_function(weight(kind, [1, 0]), [1, 2])
    for first, second in [(1, 2), (2, 1), ("b", "a")]:
        labelled = plain.relabel({1: first, 2: second})
        system, own = labelled.root_system(), MetaplecticCover(labelled, 2)
        for lattice in (system.weight_lattice(), system.weight_space(), system.ambient_space()):
            assert cover.whittaker_function(lattice.fundamental_weight(first)) == expected
        lam = system.weight_lattice().fundamental_weight(first)
        assert cover.monomial(system.root_lattice().simple_root(second)) == cover.monomial(
            space(kind).simple_root(2)
        )
        assert (
            cover.iwahori_whittaker_function(
                lam, WeylGroup(labelled).from_reduced_word([first, second])
            )
            == piece
        )
        found = own.by_weight(own.iwahori_whittaker_function(lam, [first, second]))
        assert {tuple(mu.to_vector()): c for mu, c in found.items()} == {
            tuple(mu.to_vector()): c for mu, c in cover.by_weight(piece).items()
        }
        step = 1 if first == 1 else -1
        assert {k[::step]: h for k, h in own.p_part(lam).items()} == cover.p_part(lam)
    element = CoxeterGroup(kind).from_reduced_word([1, 2])
    assert cover.iwahori_whittaker_function(weight(kind, [1, 0]), element) == piece


@pytest.mark.parametrize("kind", ["A2", "B2", "C2", "G2", "F4"])
def test_coweights_of_the_dual_type_are_weights(kind):
    cover, dual, ambient = (
        MetaplecticCover(kind),
        CartanType(kind).dual().root_system(),
        space(kind),
    )
    for i in ambient.index_set():
        for lattice in dual.coweight_lattice(), dual.coweight_space(), dual.coambient_space():
            found = cover.monomial(lattice.fundamental_weight(i))
            assert found == cover.monomial(ambient.fundamental_weight(i))
        found = cover.monomial(dual.coroot_lattice().simple_root(i))
        assert found == cover.monomial(ambient.simple_root(i))


def test_weights_of_a_function_with_numbers():
    w = MetaplecticCover("B2").whittaker_function([])
    expected = {mu: c(v=5) for mu, c in MetaplecticCover("B2").by_weight(w).items()}
    assert MetaplecticCover("B2").by_weight(specialization(w, v=5)) == expected


def test_other_spellings():
    gl3 = MetaplecticCover("GL(3)", 2)
    z1, z2, z3 = gl3.laurent_ring().gens()
    assert gl3.whittaker_function([1, 0, -1]) == z1 * z2 * z3 * gl3.whittaker_function([2, 1])
    standard = WeylCharacterRing("A2", style="coroots")(1, 0)
    assert gl3.whittaker_function(standard) == gl3.whittaker_function([1])
    assert gl3.demazure_lusztig(SymmetricGroup(3)((1, 2)), z1) == gl3.demazure_lusztig(1, z1)
    spin = MetaplecticCover("B2")
    assert spin.whittaker_function([0.5, QQ((1, 2))]) == spin.whittaker_function(
        weight("B2", [0, 1])
    )
    assert spin.whittaker_function(0) == spin.whittaker_function([])
    assert spin.by_weight(0) == {} and spin.by_weight(3) == {space("B2").zero(): 3}


B2 = MetaplecticCover("B2", 2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: MetaplecticCover(["A", 2, 1]), "affine"),
        (lambda: MetaplecticCover("BC2~"), "affine"),
        (lambda: MetaplecticCover(["BC", 2, 2]), "affine"),
        (lambda: MetaplecticCover("A1xA2"), "reducible"),
        (lambda: MetaplecticCover("SO(4)"), "reducible"),
        (lambda: MetaplecticCover("H3"), "not crystallographic"),
        (lambda: MetaplecticCover("E9"), "not a Cartan type"),
        (lambda: MetaplecticCover("Sp(5)"), "even size"),
        (lambda: MetaplecticCover("GL(1)"), "no roots"),
        (lambda: MetaplecticCover("A1+1"), "cannot read"),
        (lambda: MetaplecticCover(["A1+1", "B2"]), "cannot read"),
        (lambda: MetaplecticCover("B2", 0), "positive"),
        (lambda: B2.whittaker_function([0, 1]), r"Sp\(4\).*not dominant.*coroot 1"),
        (lambda: B2.whittaker_function([QQ((1, 2))]), r"Sp\(4\).*not integral"),
        (lambda: B2.whittaker_function([1, 1, 1]), "at most 2 coordinates"),
        (lambda: B2.whittaker_function(["1"]), "rational"),
        (lambda: B2.whittaker_function(weight("C2", [1])), r"type B2.*Sp\(4\).*'C', 2"),
        (lambda: B2.whittaker_function(weight("B3", [1])), "'B', 3"),
        (lambda: MetaplecticCover("G2").whittaker_function([1, 0]), "span of the roots"),
        (lambda: B2.whittaker_function([], "ice"), "unknown algorithm"),
        (lambda: B2.demazure_lusztig(WeylGroup("C2").an_element(), 1), "must be in WeylGroup"),
        (lambda: B2.demazure_lusztig(3, 1), "1 to 2"),
        (lambda: B2.demazure_lusztig(1, MetaplecticCover("B2", 3).monomial([1])), "n = 3"),
        (lambda: B2.by_weight(MetaplecticCover("C2", 2).monomial([1])), "in z1, z2"),
        (lambda: MetaplecticCover("B3", 2).metaplectic_action(1, 1 / (1 + B2.monomial([1]))), "x3"),
        (lambda: B2.metaplectic_action(1, 1 / (2 + B2.laurent_ring().gen(1))), r"x1\^1, x2\^2"),
        (lambda: MetaplecticCover("B3").plot_support([]), "rank 2"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


def test_warnings():
    with pytest.warns(UserWarning, match=r"\[1, 1\] is not reduced") as caught:
        square = iwahori_whittaker_function([1, 0], [1, 1])
    assert caught[0].filename == __file__
    assert square == demazure_lusztig([1, 1], square.parent().monomial(-3, -1))
    with pytest.warns(UserWarning, match="not reduced"):
        B2.iwahori_whittaker_function([], [1, 2, 1, 2, 1])
    with pytest.warns(UserWarning, match="that cover's demazure_lusztig"):
        demazure_lusztig(1, B2.monomial([1]))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        iwahori_whittaker_function([1, 0], [1, 2, 1, 2])


def test_large_sums_are_refused_and_short_pieces_are_not():
    for kind, n in [("E8", 1), ("E8", 7), ("E7", 1), ("B12", 2), ("D100", 1), ("A40", 1)]:
        for algorithm in ("hecke", "averaging"):
            with pytest.raises(TooLargeError):
                MetaplecticCover(kind, n).whittaker_function([], algorithm)
    e8 = MetaplecticCover("E8")
    with pytest.raises(TooLargeError):
        e8.iwahori_whittaker_function([], [1, 4, 6, 8, 2, 3, 5, 7] * 15)
    word = [1, 3, 4, 2, 5, 4, 3, 6, 7, 8, 5, 4]
    assert e8.iwahori_whittaker_function([], word) == e8.demazure_lusztig(
        word[0], e8.iwahori_whittaker_function([], word[1:])
    )
    word = [1, 2, 3, 4, 5, 6, 7, 8, 38, 39, 40, 39]
    piece = iwahori_whittaker_function([], word, rank=40)
    assert piece == demazure_lusztig(word, piece.parent().monomial(range(-40, 0)))


@pytest.mark.parametrize(("kind", "n"), [("B3", 1), ("B3", 2), ("D4", 3), ("G2", 1), ("G2", 4)])
def test_the_estimates_are_near(kind, n):
    cover, lam = MetaplecticCover(kind, n), weight(kind, [2, 1])
    datum, top = cover._datum, cover._top(lam)
    terms = len(cover.whittaker_function(lam)._ratio.numerator)
    assert terms / 5 < 10 ** log_whittaker_terms(datum, top, n) < 10 * terms
    word, lowest = [2, 1, 2], tuple(-x for x in top)
    terms = len(cover.iwahori_whittaker_function(lam, word)._ratio.numerator)
    assert terms / 2 <= 10 ** log_piece_terms(datum, word_of(word, datum), lowest, lowest, n)


@pytest.mark.parametrize("kind", ["A2", "B2", "G2"])
def test_the_picture_has_the_true_angles(kind):
    cover = MetaplecticCover(kind, 2)
    w = cover.whittaker_function([])
    weights, support = list(cover.by_weight(w)), cover._terms(w)
    points = [
        complex(*dot.center) for dot in weight_plane(cover._datum, 2, cover._top([]), support).dots
    ]
    ratios = [
        abs(points[i] - points[j]) ** 2 / float((a - b).scalar(a - b))
        for (i, a), (j, b) in combinations(enumerate(weights), 2)
    ]
    assert max(ratios) == pytest.approx(min(ratios))
    # At lambda = 0 each side of the polygon is one root, so none is a diagonal.
    scene = weight_plane(cover._datum, 2, cover._top([]), support)
    corners = [complex(*x) for x in max(scene.strokes, key=lambda x: len(x.points)).points]
    sides = {round(abs(a - b) ** 2 / ratios[0], 6) for a, b in pairwise(corners)}
    assert len(corners) == cover.weyl_group().order() + 1
    assert sides == {alpha.scalar(alpha) for alpha in space(kind).simple_roots()}


def test_the_released_functions_are_type_c():
    cover = MetaplecticCover("SO(5)", 3)
    assert cover.whittaker_function([2, 1]) == whittaker_function([2, 1], n=3)
    assert cover.laurent_ring() is SymplecticIce([0, 0], n=3).laurent_ring()
