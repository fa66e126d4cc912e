"""The p-adic integral, against its definition, the operators, the ice and Sage's crystals."""

import random
from collections import Counter, defaultdict
from itertools import product

import pytest
from helpers import REFERENCE
from sage.all import (
    CDF,
    QQ,
    ZZ,
    CartanType,
    PolynomialRing,
    RootSystem,
    crystals,
    dumps,
    gcd,
    loads,
    prod,
)

from sage_symplectic_ice import (
    BoltzmannWeights,
    MetaplecticCover,
    SymplecticIce,
    SymplecticPatterns,
    TooLargeError,
    TypeAIce,
    specialization,
)
from sage_symplectic_ice.core.integral import cells as cells_module
from sage_symplectic_ice.core.integral.sieve import Sieve
from sage_symplectic_ice.ice import cells as comparison

PRIME = {1: 3, 2: 5, 3: 7, 4: 17, 5: 11, 6: 13}


def integral(kind, ell=(), n=1, word=None, p=None):
    lattice = RootSystem(kind).weight_lattice()
    lam = lattice.sum(e * lattice.fundamental_weight(i) for i, e in enumerate(ell, 1))
    return MetaplecticCover(kind, n).whittaker_integral(lam, word, p)


def unsigned(polynomials):
    return [f.map_coefficients(abs) for f in polynomials]


@pytest.mark.parametrize("case", REFERENCE["cells"], ids=lambda c: f"{c['type']}-{c['k']}")
def test_reference_values(case):
    ours = integral(case["type"], case["ell"], case["n"], p=case["p"])
    found = {m: complex(CDF(value)) for m, value in ours.cells(case["k"]).items()}
    expected = {tuple(m): complex(x, y) for m, x, y in case["cells"]}
    assert found == pytest.approx(expected, abs=1e-9)
    assert all(ours.cell(m) == value for m, value in ours.cells(case["k"]).items())


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("C2", ["Y4", "Y1 + Y2*A3 + Y3*A4"]),
        ("B2", ["Y4", "Y1 + Y2^2*A3 + 2*Y2*A4 + Y3*A4^2"]),
        ("G2", ["Y6", "Y1 + Y2*A3 + Y3^2*A4 + 2*Y3*A5 + Y4*A5^2 + Y5*A6"]),
    ],
)
def test_the_phases_of_rank_2(kind, expected):
    phase = integral(kind).phase()
    assert unsigned(phase) == [phase[0].parent()(f) for f in expected]


def entries_of_type_c(rank):
    """For each root of the default word: the letter, i and j of its entry, and if it ends a block."""
    for i in range(rank, 0, -1):
        yield from (("a", i, j, False) for j in range(i + 1, rank + 1))
        yield from (("b", i, j, j == i) for j in range(rank, i - 1, -1))


@pytest.mark.parametrize("rank", range(1, 7))
def test_the_phase_of_type_c_and_its_gaps(rank):
    lam = [5, 3, 3, 2, 0, 0][:rank]
    ours = MetaplecticCover(["C", rank]).whittaker_integral(lam)
    ring, length = ours.phase()[0].parent(), rank * rank
    y, a, entries = ring.gens()[:length], ring.gens()[length:], list(entries_of_type_c(rank))
    terms = [y[k] if entry[3] else y[k] * a[k + 1] for k, entry in enumerate(entries)]
    assert unsigned(ours.phase()) == [
        sum(term for term, entry in zip(terms, entries, strict=True) if entry[2] == j)
        for j in range(1, rank + 1)
    ]
    roots, pick = ours.roots(), random.Random(rank)
    ell = [x - y for x, y in zip(lam, [*lam[1:], 0], strict=True)]
    patterns = SymplecticPatterns([x + rank - i for i, x in enumerate(lam)])
    for _ in range(3):
        P = patterns.unrank(pick.randrange(patterns.cardinality()))
        m = P.lusztig_datum()
        poles = [
            m[j]
            + sum(m[k] * roots[k].scalar(beta.associated_coroot()) for k in range(j + 1, length))
            for j, beta in enumerate(roots)
        ]
        for k, (letter, i, j, is_last) in enumerate(entries):
            gap = (P.a(i, j) if letter == "a" else P.a(i - 1, j)) - P.b(i, j) - 1
            assert ell[j - 1] - poles[k] + (0 if is_last else poles[k + 1]) == gap


@pytest.mark.parametrize("n", range(1, 7))
def test_each_state_is_its_cell(n):
    ices = [SymplecticIce(lam, n=n, upper="Gamma") for lam in ([7], [4, 2], [1, 0, 0])]
    for ice in [*ices, *(TypeAIce(lam, n=n) for lam in ([2], [4, 1, 1], [2, 1, 0, 0]))]:
        result = ice.check_whittaker_integral()
        assert result and result.cases == ice.cardinality(), result


@pytest.mark.parametrize("n", [1, 3, 5])
def test_other_orders_of_rows_agree_weight_by_weight(n):
    for ice in SymplecticIce([2, 1, 0], n=n), TypeAIce([3, 1, 0], ["Delta", "Gamma", "Delta"], n):
        result = ice.check_whittaker_integral()
        assert result and result.cases == len(ice.coefficients())


@pytest.mark.parametrize("n", [1, 2, 3])
def test_the_other_cells_are_0_without_the_sieve(n, monkeypatch):
    monkeypatch.setattr(Sieve, "vanishes", lambda self, m: False)
    ice, ours = SymplecticIce([1, 0], n=n, upper="Gamma"), integral("C2", [1], n)
    weights = {state.lusztig_datum(): sum(state.boltzmann_weight().coefficients()) for state in ice}
    assert all(ours.cell(m) == weights.get(m, 0) for m in product(range(5), repeat=4))


@pytest.mark.parametrize(("kind", "n", "most"), [("B2", 1, 5), ("B2", 2, 4), ("G2", 1, 3)])
def test_the_sieve_drops_only_cells_that_are_0(kind, n, most, monkeypatch):
    ours = integral(kind, [0, 1], n, p=PRIME[n])
    dropped = list(
        filter(ours._cells.sieve.vanishes, product(range(most), repeat=len(ours.word())))
    )
    monkeypatch.setattr(Sieve, "vanishes", lambda self, m: False)
    assert len(dropped) > 100 and not any(map(ours.cell, random.Random(n).sample(dropped, 100)))


def test_a_wrong_weight_or_symbol_fails(monkeypatch):
    gamma = BoltzmannWeights("Gamma", 3)
    for upper in ("Gamma", "Delta"):
        ice = SymplecticIce([1, 0], n=3, upper=upper, using=gamma.replace(b1=lambda a, g: g(-a)))
        assert not ice.check_whittaker_integral()
    assert not TypeAIce([1, 0], n=3, using=gamma.replace(c2=2)).check_whittaker_integral()

    def with_q_one(phase, *arguments):
        return right(phase._replace(roots=[beta._replace(q=1) for beta in phase.roots]), *arguments)

    right = cells_module.Cells
    monkeypatch.setattr(comparison, "Cells", with_q_one)
    monkeypatch.setattr("sage_symplectic_ice.whittaker.integral.Cells", with_q_one)
    found = SymplecticIce([0], n=3, upper="Gamma").check_whittaker_integral().counterexample
    assert found["datum"] == (1,) and found["ice"] != found["cell"]
    field = MetaplecticCover("C1", 3).base_field()
    assert integral("C1", n=3).check().counterexample == {
        "k": (1,),
        "integral": field.g(1),
        "operators": field.g(2),
    }


def test_a_cell_with_no_state_fails(monkeypatch):
    right = comparison._nonzero_cells

    def with_another(ice, limit):
        cells = right(ice, limit)
        return cells | {(2,): cells[1,]}

    monkeypatch.setattr(comparison, "_nonzero_cells", with_another)
    assert SymplecticIce([0], n=2).check_whittaker_integral().counterexample["datum"] == (2,)


@pytest.mark.parametrize("n", [1, 2, 3, 4])
@pytest.mark.parametrize(("kind", "ell"), [("B2", [1, 2]), ("C2", [2, 1]), ("G2", [0, 0])])
def test_both_words_give_the_operators_sum(kind, ell, n):
    length = 3 if kind == "G2" else 2
    for word in ([1, 2] * length, [2, 1] * length):
        assert (result := integral(kind, ell, n, word, PRIME[n]).check()), result


@pytest.mark.parametrize(
    ("kind", "ell", "n", "word"),
    [
        ("A3", [1, 0, 1], 3, None),
        ("A3", [0, 1, 0], 2, [1, 3, 2, 1, 3, 2]),
        ("B3", [], 2, None),
        ("B3", [], 1, None),
        ("C3", [], 3, [1, 2, 3] * 3),
        ("G2", [1, 0], 3, None),
        ("G2", [0, 1], 3, [1, 2] * 3),
    ],
)
def test_the_sum_is_the_operators_sum(kind, ell, n, word):
    ours = integral(kind, ell, n, word, PRIME[n])
    cover, lam = ours.cover(), ours._arguments()[1]
    expected = specialization(
        cover.whittaker_function(lam), **cover.base_field().gauss_sums(PRIME[n])
    )
    assert ours.whittaker_function() == expected


@pytest.mark.parametrize("n", [1, 2, 3])
def test_low_weights_of_d4(n):
    ours, expected = integral("D4", n=n, p=PRIME[n]), MetaplecticCover("D4", n).p_part([], PRIME[n])
    for k in product(range(2), range(4), range(3), range(2)):
        assert ours.coefficient(k) * PRIME[n] ** sum(k) == expected.get(k, 0)


@pytest.mark.parametrize(("kind", "n"), [("G2", 3), ("B2", 2), ("D4", 1), ("F4", 2)])
def test_a_large_lambda_gives_gindikin_and_karpelevich(kind, n):
    lattice = RootSystem(kind).root_lattice()
    ours, rank = integral(kind, [10**20] * lattice.rank(), n), lattice.rank()
    ring, most = PolynomialRing(ours.base_field(), rank, "y"), 6 if rank == 2 else 2
    v, series = ours.base_field().v(), ring.one()
    lengths = {beta: beta.norm_squared() for beta in lattice.positive_roots()}
    for beta, length in lengths.items():
        period = n // gcd(n, ZZ(length / min(lengths.values())))
        x = ring.monomial(*beta.to_vector()) ** period
        series *= 1 + (1 - v) * sum(x**j for j in range(1, most + 1))
        series = ring({e: c for e, c in series.dict().items() if max(e) <= most})
    for k in product(range(most + 1), repeat=rank):
        assert ours.coefficient(k) == series[k]


@pytest.mark.parametrize(
    ("kind", "ell", "n", "word", "poles"),
    [
        ("A2", [0, 0], 3, None, [1, 1, 1]),
        ("A2", [1, 0], 2, [1, 2, 1], [1, 2, 1]),
        ("C2", [1, 0], 1, None, [1, 2, 2, 1]),
        ("C2", [0, 0], 2, None, [1, 1, 1, 1]),
        ("B2", [0, 0], 1, None, [2, 2, 2, 1]),
        ("B2", [0, 0], 2, None, [1, 1, 1, 1]),
    ],
)
def test_the_integrand_adds_up_to_the_cells(kind, ell, n, word, poles):
    p = PRIME[n]
    ours, sums, counts = integral(kind, ell, n, word, p), defaultdict(int), Counter()
    for y in product(*([QQ((a, p**e)) for a in range(p**e)] for e in poles)):
        m, value = ours.integrand(y)
        sums[m] += value
        counts[m] += 1
    complete = 0
    for m, count in counts.items():
        scale = ZZ(p) ** sum(ours._cells.weight(m))
        volume = scale * prod(1 - QQ((1, p)) for x in m if x)
        assert count <= volume
        if count == volume:
            complete += 1
            assert sums[m] == scale * ours.cell(m), m
    assert complete > 3


def test_the_datum_is_that_of_the_pbw_crystal():
    for top in ([3, 1], [2, 1, 1]):
        patterns, kind = SymplecticPatterns(top), ["C", len(top)]
        ours, pick = integral(kind, n=2), random.Random(0)
        for k in pick.sample(range(patterns.cardinality()), 30):
            pattern = patterns[k]
            _, path = pattern.to_crystal().to_lowest_weight()
            element = crystals.infinity.PBW(kind).highest_weight_vector().f_string(path[::-1])
            assert tuple(element.lusztig_datum(ours.word())) == pattern.lusztig_datum()
            assert pattern.mv_polytope().lusztig_datum() == element.lusztig_datum()
            assert (
                ours.cell(element)
                == ours.cell(pattern.mv_polytope())
                == ours.cell(pattern.lusztig_datum())
            )


def test_the_datum_of_type_a_is_that_of_the_pbw_crystal():
    tableaux = crystals.Tableaux("A3", shape=[4, 2, 1])
    for state in TypeAIce([1, 0, 0, 0]):
        # Sage's tableau numbers the rows of a pattern from the bottom, and the ice from the top.
        _, path = tableaux(rows=state.to_pattern().to_tableau()).to_lowest_weight()
        path = [4 - i for i in path]
        element = crystals.infinity.PBW("A3").highest_weight_vector().f_string(path[::-1])
        assert state.mv_polytope().lusztig_datum() == element.lusztig_datum()


def test_other_spellings_and_saving():
    ours = integral("B2", [0, 1], 2, [1, 2, 1, 2], 5)
    assert loads(dumps(ours)) == ours != integral("B2", [0, 1], 2, p=5)
    alpha = RootSystem("B2").root_lattice().simple_roots()
    assert ours.cells(alpha[1] + 2 * alpha[2]) == ours.cells([1, 2]) != {}
    assert ours.cells([-1, 2]) == {} and ours.coefficient([-1, 2]) == 0
    relabelled = CartanType("B2").relabel({1: 2, 2: 1})
    twin = MetaplecticCover(relabelled, 2).whittaker_integral([0.5, 0.5], [2, 1, 2, 1], 5)
    assert twin.cells([2, 1]) == ours.cells([1, 2]) and twin.check()


B2 = integral("B2", n=2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: integral("B2", word=[1, 2, 2, 1]), "longest element.*not reduced"),
        (lambda: integral("B2", word=[1, 2, 1]), "4 letters.*has 3"),
        (lambda: integral("B2", word=[1, 2, 1, 3]), "1 to 2"),
        (lambda: integral("B2", n=2, p=7), "prime that is 1 modulo 2n = 4, got 7; the next is 13"),
        (lambda: integral("B2", n=2, p=9), "prime"),
        (lambda: integral("B2", p=-3), "the next is 3"),
        (lambda: B2.cell([1, 2, 3]), "4 entries"),
        (lambda: B2.cell([1, 2, 3, -1]), "negative"),
        (lambda: B2.cell(crystals.infinity.PBW("C2").an_element()), "type B2.*'C', 2"),
        (lambda: B2.cell(crystals.Letters("B2")(1)), "PBW or MVPolytopes"),
        (lambda: B2.cells([1]), "2 entries"),
        (lambda: B2.cells(RootSystem("B2").weight_lattice().fundamental_weight(2)), "root lattice"),
        (
            lambda: MetaplecticCover("G2", 2).whittaker_integral([], [1, 2] * 3).check(),
            "resonant.*p=5",
        ),
        (lambda: B2.integrand([0] * 4), "p=5"),
        (lambda: integral("B2", p=3).integrand([0] * 3), "4 entries"),
        (lambda: integral("B2", p=3).integrand([0.1] * 4), "exact rational"),
        (lambda: TypeAIce([1]).first().mv_polytope(), "no roots"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


@pytest.mark.parametrize(
    "call",
    [
        lambda: integral("E8"),
        lambda: integral("F4").whittaker_function(),
        lambda: integral("C2", [10**6, 1]).check(),
        lambda: integral("C2").cell([10**30, 0, 0, 0]),
        lambda: integral("B2", p=1000000007).cell([0, 1, 2, 1]),
        lambda: SymplecticIce([], rank=6).check_whittaker_integral(),
    ],
)
def test_large_jobs_are_refused(call):
    with pytest.raises(TooLargeError):
        call()
