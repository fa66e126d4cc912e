"""The formula on the crystal, against Sage's crystals, the integral over Q_p and the operators."""

import random
from itertools import product

import pytest
from helpers import REFERENCE, weight_of
from sage.all import (
    QQ,
    CartanType,
    RootSystem,
    WeylCharacterRing,
    WeylGroup,
    crystals,
    prod,
)
from sage.misc import sage_unittest

from sage_symplectic_ice import (
    MetaplecticCover,
    SymplecticIce,
    SymplecticPatterns,
    TooLargeError,
    TypeAIce,
    specialization,
)
from sage_symplectic_ice.core.tokuyama.closed_form import ClosedForm
from sage_symplectic_ice.whittaker.crystal_sums import _scalar


def paths(kind, ell):
    omega = RootSystem(kind).weight_space().fundamental_weights()
    return crystals.LSPaths(sum((e + 1) * x for e, x in zip(ell, omega, strict=True)))


@pytest.mark.parametrize(
    "case", REFERENCE["crystal_weights"], ids=lambda x: f"{x['type']}-{x['n']}"
)
def test_reference_values(case):
    cover = MetaplecticCover(case["type"], case["n"])
    expected = {tuple(m): cover.base_field()(c) for m, c in case["weights"]}
    assert cover.tokuyama_weights(weight_of(case["type"], case["ell"])) == expected
    if case["type"] != "B3":
        elements = paths(case["type"], case["ell"])
        found = {cover.decorations(b).lusztig_datum: cover.tokuyama_weight(b) for b in elements}
        assert {m: c for m, c in found.items() if c} == expected


@pytest.mark.parametrize(
    "kind, ell", [("A2", [1, 0]), ("B2", [1, 2]), ("C2", [0, 1]), ("G2", [0, 0]), ("D3", [0, 0, 0])]
)
def test_the_data_with_no_deep_gap_are_sages_crystal(kind, ell):
    cover, ell = MetaplecticCover(kind), tuple(ell)
    theirs = {cover.decorations(b).lusztig_datum for b in paths(kind, ell)}
    form, bounds = cover._formula.in_ring(0), map(max, zip(*theirs, strict=True))
    box = product(*(range(bound + 2) for bound in bounds))
    assert {m for m in box if form.is_in_crystal(ell, m)} == theirs


def symmetric_datum(rng, form, ell):
    """Return a datum with like arms, whose centres are near those that resonate."""
    m = ()
    for block in form.blocks:
        d = block.arm
        for _ in range(50):
            arm = [rng.choice([0, 0, 1, 1, 2]) for _ in range(d)]
            centre = [rng.randrange(5) for _ in range(len(block.roots) - 2 * d)]
            own = (*arm, *centre, *arm[::-1])
            if rng.random() < 0.25:
                k = rng.randrange(len(own))
                own = (*own[:k], rng.randrange(3), *own[k + 1 :])
            gaps = block.reading(ell, own).gaps
            outer = gaps[: max(d - 1, 0)] + gaps[len(gaps) - d :] if d else gaps
            if min(block.left(ell, own)) >= 0 and min(outer) >= -1 and min(gaps) >= -4:
                break
        m, ell = own + m, block.left(ell, own)
    return m


@pytest.mark.parametrize("kind", ["B2", "B3", "B4", "D4", "D5", "G2"])
def test_the_closed_form_is_the_integral_over_the_p_adic_numbers(kind):
    rng, rank, outside, nonzero = random.Random(kind), int(kind[1]), 0, 0
    for n, p in ((1, 3), (2, 5), (3, 7), (4, 17)):
        cover = MetaplecticCover(kind, n)
        values, form = cover.base_field().gauss_sums(p), cover._formula.in_ring(0)
        for _ in range(6):
            ell = tuple(rng.randrange(3) for _ in range(rank))
            if kind[0] == "D" and rng.random() < 0.7:
                ell = (*ell[:-1], ell[-2])
            integral = cover.whittaker_integral(weight_of(kind, ell), p=p)
            symbolic = cover.whittaker_integral(weight_of(kind, ell))
            for _ in range(25):
                m = symmetric_datum(rng, form, ell)
                closed = _scalar(n, form.cell(ell, m))
                assert specialization(closed, **values) == integral.cell(m), (n, ell, m)
                assert closed == symbolic.cell(m)
                nonzero += bool(closed)
                outside += bool(closed) and not form.is_in_crystal(ell, m)
    assert nonzero >= 40 and outside >= 3, (nonzero, outside)


def test_with_a_prime_the_closed_form_is_not_used(monkeypatch):
    monkeypatch.delattr(ClosedForm, "cell")
    assert MetaplecticCover("B2", 2).whittaker_integral([], p=5).check()


@pytest.mark.parametrize("kind, n", [("B2", 1), ("B2", 2), ("B3", 4), ("D4", 2), ("G2", 3)])
def test_the_whole_integral_is_symbolic(kind, n):
    cover = MetaplecticCover(kind, n)
    assert cover.whittaker_integral([]).whittaker_function() == cover.whittaker_function([])


SMALL = {
    "A1": [[4]],
    "A3": [[1, 0, 2]],
    "B1": [[5]],
    "B2": [[0, 0], [0, 2], [1, 1], [3, 4]],
    "C2": [[2, 1]],
    "G2": [[0, 0], [1, 0], [0, 2], [2, 1]],
    "B3": [[0, 0, 0], [1, 0, 1], [0, 1, 2]],
    "C3": [[1, 0, 1]],
    "D3": [[0, 0, 0], [1, 2, 0], [2, 1, 1]],
    "B4": [[0, 0, 0, 0]],
    "D4": [[0, 0, 0, 0], [0, 1, 1, 0]],
    "D5": [[0, 0, 0, 0, 0]],
}


@pytest.mark.parametrize("n", range(1, 9))
@pytest.mark.parametrize("kind", SMALL)
def test_the_sum_is_that_of_the_operators(kind, n):
    cover = MetaplecticCover(kind, n)
    for ell in SMALL[kind]:
        lam = weight_of(kind, ell)
        assert cover.whittaker_function(lam, "crystal") == cover.whittaker_function(lam), ell


@pytest.mark.parametrize(
    "kind, ell", [("B2", [1, 1]), ("G2", [1, 0]), ("B3", [0, 0, 1]), ("D4", [1, 0, 0, 0])]
)
def test_at_n_1_it_is_tokuyamas_formula(kind, ell):
    cover, ring = MetaplecticCover(kind), WeylCharacterRing(kind)
    space, v, z, lam = ring.space(), cover.base_field().v(), cover.monomial, weight_of(kind, ell)
    character = sum(m * z(-mu) for mu, m in ring(lam).weight_multiplicities().items())
    deformed = z(-space.rho()) * prod(1 - v * z(alpha) for alpha in space.positive_roots())
    assert cover.whittaker_function(lam, "crystal") == deformed * character


@pytest.mark.parametrize("n", [1, 2, 3])
def test_in_types_a_and_c_the_weights_are_those_of_the_states(n):
    for kind, ice in (
        ("C3", SymplecticIce([1, 0, 0], n=n, upper="Gamma")),
        ("A3", TypeAIce([2, 1, 1, 0], n=n)),
    ):
        states = {
            x.lusztig_datum(): x.boltzmann_weight().coefficients()[0] for x in ice.nonzero_states()
        }
        assert MetaplecticCover(kind, n).tokuyama_weights(ice.shape()) == states


def test_every_model_and_labelling_gives_the_same_weight():
    cover, kind = MetaplecticCover("B2", 2), CartanType("B2")
    lattice, swap = RootSystem(kind).weight_lattice(), {1: 2, 2: 1}
    top = lattice.fundamental_weight(1) + 3 * lattice.fundamental_weight(2)
    tableaux = crystals.Tableaux(kind, shape=[QQ((5, 2)), QQ((3, 2))])
    models = [
        tableaux,
        crystals.NakajimaMonomials(kind, top),
        crystals.RiggedConfigurations(top),
        crystals.AlcovePaths(top),
        tableaux.subcrystal(),
    ]
    relabelled = MetaplecticCover(kind.relabel(swap), 2)
    other = paths(kind.relabel(swap), [2, 0]).module_generators[0]
    for b in paths(kind, [0, 2]):
        path, expected = b.to_highest_weight()[1][::-1], cover.tokuyama_weight(b)
        for model in models:
            assert cover.tokuyama_weight(model.module_generators[0].f_string(path)) == expected
        twin = other.f_string([swap[i] for i in path])
        assert cover.tokuyama_weight(twin) == relabelled.tokuyama_weight(twin) == expected
        assert relabelled.tokuyama_weight(b) == expected
    lower = tableaux.module_generators[0].f(1)
    for x in tableaux.subcrystal(generators=[lower], direction="lower"):
        assert cover.tokuyama_weight(x) == cover.tokuyama_weight(x.value)


RELABELLED = [
    CartanType("G2").dual(),
    CartanType("B3").relabel({1: 3, 2: 1, 3: 2}),
    CartanType("D4").relabel({1: 2, 2: 1, 3: 4, 4: 3}),
    CartanType("A2").relabel({1: "b", 2: "a"}),
]


@pytest.mark.parametrize("kind", RELABELLED, ids=str)
def test_a_relabelled_cover(kind):
    cover = MetaplecticCover(kind, 2)
    lam = RootSystem(kind).ambient_space().fundamental_weight(kind.index_set()[0])
    assert cover.whittaker_function(lam, "crystal") == cover.whittaker_function(lam)
    if kind.rank() == 2:
        assert cover.check_crystal_rule(lam, cover.tokuyama_weight)


@pytest.mark.parametrize("kind", ["A1", "C2", "B3", "G2", "D5", "F4", "E8", *RELABELLED], ids=str)
def test_the_suite_compares_the_routes(kind):
    sage_unittest.TestSuite(MetaplecticCover(kind, 2)).run(raise_on_failure=True)


@pytest.mark.parametrize("kind", ["B2", "E6"])
def test_the_suite_can_fail(kind, monkeypatch):
    monkeypatch.setattr(ClosedForm, "_factor", lambda self, *_: self.gauss.one)
    with pytest.raises(AssertionError):
        MetaplecticCover(kind, 2)._test_routes()


@pytest.mark.parametrize(
    "kind, n",
    [("B3", 2), ("C3", 2), ("D4", 3), ("G2", 3), ("F4", 4), ("F4", 3), (RELABELLED[1], 2)],
    ids=str,
)
def test_one_coefficient(kind, n):
    cover, rng = MetaplecticCover(kind, n), random.Random(0)
    ell = [1] + [0] * (CartanType(kind).rank() - 1)
    lam, field = weight_of(kind, ell), cover.base_field()
    table = cover.p_part(lam)
    on_a_face = [k for k in table if 0 in k]
    chosen = [*rng.sample(sorted(table), 5), *rng.sample(on_a_face, min(40, len(on_a_face)))]
    for k in chosen + [tuple(rng.randrange(3) for _ in ell) for _ in range(5)]:
        assert cover.whittaker_coefficient(lam, k) == table.get(k, 0) * field.v() ** sum(k), k


def test_a_levi_subgroup_of_e8():
    cover, alpha = MetaplecticCover("E8", 2), RootSystem("E8").root_lattice().simple_roots()
    expected = MetaplecticCover("D5", 2).p_part([])
    for k in random.Random(0).sample(sorted(expected), 10):
        inside = sum(x * alpha[i] for x, i in zip(k, [6, 5, 4, 2, 3], strict=True))
        found = cover.whittaker_coefficient([], inside + alpha[8])
        assert found == expected[k] * cover.base_field().v() ** sum(k) * cover.base_field().g(1)
    with pytest.raises(TooLargeError):
        cover.whittaker_coefficient([], [1] * 8)


def test_an_exceptional_factor_has_its_own_labelling():
    seven, six = MetaplecticCover("E7", 12), MetaplecticCover("E6", 12)
    lam, word = weight_of("E6", [0] * 6), [1, 3, 4, 2, 5, 6]
    ((exponent, c),) = six.by_weight(six.iwahori_whittaker_function(lam, word)).items()
    k = [(exponent + lam.parent().rho()).scalar(x) for x in lam.parent().fundamental_weights()]
    assert min(k) > 0
    assert seven.whittaker_coefficient([], [*k, 0]) == c


def test_a_coefficient_visits_only_its_own_data(monkeypatch):
    visited, weigh = [], ClosedForm.block_weight
    monkeypatch.setattr(ClosedForm, "block_weight", lambda *x: visited.append(1) or weigh(*x))
    assert MetaplecticCover("D10", 2).whittaker_coefficient([], [2] * 10)
    assert len(visited) < 5000
    assert (
        MetaplecticCover("C1", 2).whittaker_coefficient([10**9], [10**8])
        == 1 - MetaplecticCover("C1", 2).base_field().v()
    )


@pytest.mark.parametrize("kind", ["A3", "B2", "C2", "G2", "D3", "B3"])
def test_a_circle_is_a_parameter_that_cannot_be_lowered(kind):
    """In types B and G a step of 1 can also cross a bound that is not met, since it has a factor 2."""
    cover = MetaplecticCover(kind)
    infinity, elements = crystals.infinity.PBW(kind), list(paths(kind, [0] * int(kind[1])))
    for b in random.Random(0).sample(elements, min(len(elements), 40)):
        found = cover.decorations(b)
        word = list(found.word)
        assert list(found.string_parameters) == b.string_parameters(word)
        for k, is_circled in enumerate(found.circled):
            lowered = list(found.string_parameters)
            lowered[k] -= 1
            x = infinity.module_generators[0]
            x = x.f_string(
                [i for i, a in zip(word[::-1], lowered[::-1], strict=True) for _ in range(a)]
            )
            is_in_cone = min(lowered) >= 0 and x.string_parameters(word) == lowered
            assert not (is_circled and is_in_cone)
            assert is_circled or is_in_cone or kind[0] in "BG"


def test_decorations_in_type_c_are_the_released_ones_and_other_words_have_no_circles():
    cover, w0 = MetaplecticCover("C2"), WeylGroup("C2").long_element()
    for pattern in SymplecticPatterns([3, 1]):
        b, released = pattern.to_crystal(), pattern.decorated_string_parameters()
        found = cover.decorations(b)
        assert list(zip(found.word, *found[2:], strict=True)) == released
        assert cover.decorations(pattern) == found == cover.decorations(b, [2, 1, 2, 1])
        assert cover.decorations(b.lusztig_involution()).lusztig_datum == pattern.lusztig_datum()
        other = cover.decorations(b, [1, 2, 1, 2])
        assert other.circled is None and len(other.boxed) == w0.length()
        assert other.lusztig_datum[0] == other.string_parameters[0] == b.epsilon(1)
    b = paths("F4", [0] * 4).module_generators[0].f_string([1, 2, 3, 4])
    found = MetaplecticCover("F4").decorations(b)
    assert found.circled is None and sum(found.string_parameters) == 4


def circles_and_boxes(cover):
    field, kind = cover.base_field(), cover.cartan_type()
    q = dict(zip(kind.index_set(), (root.q for root in cover._datum.simple_roots), strict=True))

    def rule(b):
        x = cover.decorations(b)
        return prod(
            int(not boxed) if circled else (field.g if boxed else field.h)(q[i] * a)
            for i, a, circled, boxed in zip(x.word, *x[2:], strict=True)
        )

    return rule


def test_circles_and_boxes_serve_types_a_and_c_but_not_b():
    for kind, n in (("A2", 2), ("C2", 3)):
        cover = MetaplecticCover(kind, n)
        assert cover.check_crystal_rule([1], circles_and_boxes(cover))
    cover = MetaplecticCover("B2")
    rule, function = circles_and_boxes(cover), cover.by_weight(cover.whittaker_function([]))
    result = cover.check_crystal_rule([], rule)
    assert not result
    for weight, found in result.counterexample["weights"].items():
        assert {b.weight() for b in found["elements"]} == {weight}
        assert (
            found["difference"] == sum(map(rule, found["elements"])) - function.get(-weight, 0) != 0
        )


B2 = MetaplecticCover("B2", 2)
TOP = paths("B2", [0, 0]).module_generators[0]


@pytest.mark.parametrize(
    "attempt, message",
    [
        (lambda: B2.tokuyama_weight(paths("C2", [0, 0])[0]), "must be of type B2"),
        (lambda: B2.decorations(crystals.KirillovReshetikhin(["A", 1, 1], 1, 1)[0]), "type B2"),
        (lambda: B2.tokuyama_weight(crystals.elementary.Elementary("B2", 1)(0)), "has none"),
        (lambda: B2.tokuyama_weight(crystals.infinity.PBW("B2").an_element()), r"lambda \+ rho"),
        (lambda: B2.tokuyama_weight(crystals.Letters("B2")(1)), r"lambda \+ rho"),
        (lambda: B2.tokuyama_weight([0, 1, 1, 1]), "element of a crystal"),
        (lambda: B2.whittaker_coefficient([], [1]), "must have 2 entries"),
        (lambda: B2.whittaker_coefficient([], [1, -1]), "must not be negative"),
        (lambda: B2.decorations(TOP, [1, 1, 2, 2]), "is not reduced"),
        (lambda: B2.check_crystal_rule([], lambda b: None), "must return a coefficient"),
        (lambda: B2.check_crystal_rule([], lambda b: 0.5), "must return a coefficient"),
        (lambda: B2.check_crystal_rule([], lambda b: "v"), "must return a coefficient"),
        (lambda: B2.check_crystal_rule([], lambda b: B2.monomial([1])), "no z in it"),
        (lambda: B2.check_crystal_rule([], 1), "must be a function"),
        (lambda: MetaplecticCover("F4").tokuyama_weights([]), "no formula.*operators.*integral"),
        (lambda: MetaplecticCover("E6").whittaker_function([], "crystal"), "no formula"),
        (
            lambda: MetaplecticCover("G2", 2).whittaker_integral([], [1, 2] * 3).cells(),
            r"word \[2, 1, 2, 1, 2, 1\].*p=5",
        ),
        (lambda: MetaplecticCover("B9").whittaker_function([], "crystal"), "past the limit"),
        (lambda: MetaplecticCover("B6").tokuyama_weights([]), "past the limit"),
        (lambda: B2.check_crystal_rule([99, 50], lambda b: 1), "past the limit"),
        (
            lambda: MetaplecticCover("B9").whittaker_coefficient([50] * 9, [99] * 9),
            "past the limit",
        ),
    ],
)
def test_bad_input(attempt, message):
    with pytest.raises((TypeError, ValueError), match=message):
        attempt()
