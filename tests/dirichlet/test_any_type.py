"""The series of every cover, and results in the notation of the papers."""

from itertools import product

import pytest
from helpers import REFERENCE, weight_of
from sage.all import CC, CDF, GF, QQ, SR, CartanType, CyclotomicField, dumps, latex, loads, matrix

import sage_symplectic_ice as api
from sage_symplectic_ice import GaussSumField, MetaplecticCover, in_terms_of_q, specialization
from sage_symplectic_ice.dirichlet import multiplicativity, rational

PRIMES = {1: 3, 2: 5, 3: 7, 4: 9}


def series_of(kind, n, m=None, Q=1):
    return MetaplecticCover(kind, n, Q).dirichlet_series(PRIMES[n], m)


@pytest.mark.parametrize("case", REFERENCE["any_degree_sums"], ids=lambda case: case["type"])
@pytest.mark.parametrize("numerical", [False, True])
def test_reference_sums(case, numerical):
    series = MetaplecticCover(case["type"], case["n"]).dirichlet_series(
        case["q"], case["m"], numerical
    )
    assert abs(CDF(series.degree_sum(case["degrees"])) - CDF(*case["value"])) < 1e-5


@pytest.mark.parametrize("n", PRIMES)
@pytest.mark.parametrize("kind", ["A2", "A3", "B2", "B3", "D4", "G2"])
def test_sums_are_the_rational_function(kind, n):
    series, rank = series_of(kind, n), int(kind[1])
    most = 4 if n < 3 or (rank, n) == (2, 3) else 3
    assert series.check(most)
    sums = [series.degree_sum(k) for k in rational.degrees_up_to(3, rank)]
    assert sum(map(bool, sums)) >= 2 * rank


@pytest.mark.parametrize(
    ("kind", "n", "Q"), [("A2", 3, -1), ("B2", 4, 2), ("C2", 4, 3), ("G2", 3, 2), ("A2", 2, 2)]
)
def test_any_form(kind, n, Q):
    assert series_of(kind, n, Q=Q).check(3 + (n < 4))


def test_large_and_relabelled_types(monkeypatch):
    assert series_of("E8", 2).check(3) and series_of("F4", 3).check(3)
    assert series_of(CartanType("B3").relabel({1: 3, 2: 1, 3: 2}), 2).check(3)
    expected = series_of("G2", 3, ["T", "T^2"]).degree_sum([2, 2])
    monkeypatch.setattr(multiplicativity, "_LOG_SMALL_PART", -1)
    assert series_of("G2", 3, ["T", "T^2"]).degree_sum([2, 2]) == expected != 0


@pytest.mark.parametrize("n", PRIMES)
def test_b2_is_the_released_c2(n):
    m = ["T^2", "T + 1"]
    released = api.MultipleDirichletSeries(2, n, PRIMES[n], m)
    for k in product(range(3), repeat=2):
        assert series_of("B2", n, m).degree_sum(k) == released.degree_sum(k)
        assert series_of("C2", n, m[::-1]).degree_sum(k[::-1]) == released.degree_sum(k)
    assert (
        series_of("B2", n).rational_function()
        == api.MultipleDirichletSeries(2, n, PRIMES[n]).rational_function()
    )


def test_a2_against_quadratic_symbols_and_gauss_sums():
    series, ring, zeta = series_of("A2", 2), GF(5)["T"], CyclotomicField(10).gen() ** 2

    def symbol(a, b):
        signs = (pow(a, (5 ** p.degree() - 1) // 2, p) for p, _ in b.factor())
        return QQ.prod(0 if not x else 1 if x == 1 else -1 for x in signs)

    def gauss_sum(c):
        residues = ring.polynomials(max_degree=c.degree() - 1)
        return sum(symbol(d, c) * zeta ** int(d[c.degree() - 1]) for d in residues)

    squarefree = [c for d in (1, 2, 3) for c in ring.monics(of_degree=d) if c.is_squarefree()][::9]
    sums = {c: gauss_sum(c) for c in squarefree}
    pairs = [(a, b) for a, b in product(squarefree, repeat=2) if a.gcd(b) == 1]
    assert {symbol(a, b) for a, b in pairs} == {1, -1}
    for a, b in pairs:
        assert series.coefficient([a, b]) == symbol(a, b) * sums[a] * sums[b]


@pytest.mark.parametrize(
    ("kind", "n"), [("A2", 1), ("A2", 2), ("B2", 3), ("G2", 2), ("C2", 4), ("A3", 4)]
)
def test_the_symbolic_function_has_the_right_values(kind, n):
    cover, q = MetaplecticCover(kind, n), PRIMES[n]
    f, expected = (
        cover.dirichlet_series().rational_function(),
        series_of(kind, n).rational_function(),
    )
    field, x = GaussSumField(n), [QQ(1) / k for k in (2, 11, 13)][: int(kind[1])]
    taus = [q * specialization(field.g(a), **field.gauss_sums(q)) for a in range(1, n)]
    assert f.parent().variable_names()[:n] == ("q", "G1", "G2", "G3")[:n]
    point = [expected.base_ring()(y) for y in (q, *taus, *x)]
    assert f.numerator()(*point) / f.denominator()(*point) == expected.numerator()(
        *x
    ) / expected.denominator()(*x)
    for series in (cover.dirichlet_series(), series_of(kind, n)):
        (top, factors), whole = series.rational_function(factored=True), series.rational_function()
        assert top == whole.numerator() and top.parent().prod(factors) == whole.denominator()
        assert all(len(factor.exponents()) == 2 for factor in factors)
        assert loads(dumps(series)) == series and latex(series)


def test_floats_do_not_overflow():
    series = MetaplecticCover("A1").dirichlet_series(3, ["T^900"], numerical=True)
    assert abs(series.coefficient(["T^800"]) / (2 * 3**799) - 1) < 1e-12
    assert (
        series.coefficient(["T^800"]).parent() is CC and series.coefficient(["T"]).parent() is CDF
    )


@pytest.mark.parametrize(("kind", "n"), [("A2", 2), ("B3", 3), ("C2", 4), ("G2", 6), ("D4", 2)])
def test_p_parts(kind, n):
    cover, ell = MetaplecticCover(kind, n), [1, 2, 0, 0][: int(kind[1])]
    lam, v = weight_of(kind, ell), cover.base_field().v()
    f, table, space = cover.whittaker_function(lam), cover.p_part(ell=ell), lam.parent()
    assert cover.whittaker_function(ell=ell) == f and table == cover.p_part(lam)
    assert list(table) == sorted(table)
    expected = cover.by_weight(f)
    for k, value in table.items():
        weight = (
            space.sum(x * a for x, a in zip(k, space.simple_roots(), strict=True))
            - lam
            - space.rho()
        )
        assert str(value) == str(expected.pop(weight) / v ** sum(k))
    assert not expected


def value_in_q(x, n, q, **others):
    sums = GaussSumField(n).gauss_sums(q, numerical=True)
    values = {f"G{a}": q * specialization(GaussSumField(n).g(a), **sums) for a in range(1, n)}
    return CDF(x.subs({SR.var(name): y for name, y in (values | others | {"q": q}).items()}))


@pytest.mark.parametrize(("n", "q"), [(1, 3), (2, 5), (3, 7), (4, 17), (5, 11), (6, 13)])
def test_in_terms_of_q_keeps_the_value(n, q):
    cover, sums = MetaplecticCover("B2", n), GaussSumField(n).gauss_sums(q, numerical=True)
    table, g = cover.p_part([2, 1]), cover.base_field().g
    written = in_terms_of_q(table)
    for k, value in table.items():
        expected = specialization(value, **sums)
        assert abs(value_in_q(written[k], n, q) - expected) <= 1e-10 * q ** sum(k)
        assert not written[k].denominator().variables()
        assert n % 2 or written[k].expand().degree(SR.var(f"G{n // 2}")) < 2
    m = cover.principal_series().scattering_matrix([1, 2])
    x1, x2 = cover.laurent_ring().gens()
    quotients = [x2 / (1 - g(n // 2) * x1), g(1) / g(2) / (1 + g(0) * x1) / 3, m.det()]
    for f in [cover.whittaker_function([1]), m[0, 0].numerator(), *quotients]:
        found, expected = in_terms_of_q(f), specialization(f, z=[0.7, 0.9], **sums)
        assert abs(value_in_q(found, n, q, x1=0.7, x2=0.9) - expected) <= 1e-9 * abs(expected)
        assert n % 2 or "G" not in str(found.denominator())
    assert in_terms_of_q(m) == matrix(SR, [[in_terms_of_q(x) for x in row] for row in m])


def test_in_terms_of_q_as_the_papers_print():
    g, q, G1 = GaussSumField(2).g(1), SR.var("q"), SR.var("G1")
    found = in_terms_of_q((g**6 - 2 * g**4 + 2 * g**2 - 1) / g**81)
    assert (found + G1 * q**37 * (q**3 - 2 * q**2 + 2 * q - 1)).expand().is_trivial_zero()
    assert {str(x) for x in found._sympy_().free_symbols} == {"q", "G1"} and "G_{1}" in latex(found)
    assert in_terms_of_q([0 * g, 3, (g**2).numerator()]) == [0, 3, 1 / q]
    assert in_terms_of_q(GaussSumField(1).v().numerator()) == 1 / q


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: series_of("A2", 2, ["T"]), "m .*2 entries"),
        (lambda: series_of("A2", 2).degree_sum([1, 1, 1]), "degrees.*2 entries"),
        (lambda: MetaplecticCover("A2", 2).dirichlet_series(7), "1 modulo 2n = 4"),
        (lambda: MetaplecticCover("A2", 2).dirichlet_series(21), "prime power"),
        (lambda: MetaplecticCover("A2", 2).dirichlet_series().degree_sum([1, 1]), "without a q"),
        (lambda: MetaplecticCover("A2", 2).dirichlet_series().coefficient([1, 1]), "without a q"),
        (lambda: MetaplecticCover("A2", 2).dirichlet_series().check(2), "without a q"),
        (lambda: MetaplecticCover("A2", 2).dirichlet_series(m=["T", 1]), "without a q"),
        (lambda: MetaplecticCover("E7", 2).dirichlet_series().rational_function(), "limit"),
        (lambda: MetaplecticCover("A2").p_part([1, 0], ell=[1, 0]), "not both"),
        (lambda: MetaplecticCover("A2").p_part(ell=[1]), "ell.*2 entries"),
        (lambda: MetaplecticCover("A2").whittaker_function(ell=[1, -1]), "negative"),
        (lambda: MetaplecticCover("A2").p_part(), "lambda is missing"),
        (lambda: in_terms_of_q(api.laurent_ring(2, "z, q").gen()), "q is a parameter"),
        (lambda: in_terms_of_q("v"), "expected a coefficient"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
