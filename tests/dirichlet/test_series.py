import math
import random
from itertools import product

import numpy as np
import pytest
from helpers import REFERENCE
from sage.all import (
    CDF,
    GF,
    QQ,
    SR,
    ZZ,
    CyclotomicField,
    PowerSeriesRing,
    Zmod,
    dumps,
    latex,
    loads,
)
from sage.libs.singular.option import opt

from sage_symplectic_ice import MultipleDirichletSeries, TooLargeError, prime_power_coefficient
from sage_symplectic_ice.dirichlet import multiplicativity, rational, tallies

Series = MultipleDirichletSeries
SERIES = Series(2, 3, 7)
T = SERIES.polynomial_ring().gen()


def monic(series, degree):
    return list(series.polynomial_ring().monics(of_degree=degree))


def is_reference(case, numerical=False):
    series = Series(len(case["m"]), case["n"], case["q"], case["m"], numerical)
    value = series.coefficient(case["c"]) if "c" in case else series.degree_sum(case["degrees"])
    assert (value.parent() is CDF) == numerical
    return abs(CDF(value) - CDF(*case["value"])) < 1e-5


CASES = REFERENCE["global_coefficients"] + REFERENCE["degree_sums"]


@pytest.mark.parametrize("numerical", [False, True])
@pytest.mark.parametrize("case", CASES, ids=lambda case: str(case.get("c") or case["degrees"]))
def test_reference_values(case, numerical):
    assert is_reference(case, numerical)


@pytest.mark.parametrize(
    ("n", "q", "m", "degree"),
    [
        (3, 7, "1", 2),
        (3, 7, "T^2 + T", 2),
        (2, 5, "T", 2),
        (4, 9, "T + a", 2),
        (1, 3, "T^2", 3),
        (6, 13, "T", 1),
    ],
)
def test_rank_1_is_the_gauss_sum(n, q, m, degree):
    series = Series(1, n, q, [m])
    ring, field = series.polynomial_ring(), GF(q, "a")
    p, m = field.characteristic(), ring(m)
    zeta = CyclotomicField(n * p).gen()
    logs = {field.multiplicative_generator() ** k: k for k in range(q - 1)}
    for c in monic(series, degree)[:: 1 + q // 8]:
        units = (d for d in ring.polynomials(max_degree=degree - 1) if d.gcd(c) == 1)
        angles = (
            2 * p * logs[c.resultant(d)] + n * ZZ((m * d % c)[degree - 1].trace()) for d in units
        )
        assert series.coefficient(c) == sum(zeta**angle for angle in angles)


@pytest.mark.parametrize(
    ("n", "q", "m", "degrees"),
    [
        (3, 7, ["T^3", "T^2 + 1"], (1, 2)),
        (2, 5, ["T^2 + T", "T", "1"], (1, 2, 1)),
        (4, 9, ["T + a", "T^2"], (2, 1)),
        (1, 3, ["T", "T", "T + 1"], (2, 0, 3)),
        (3, 7, ["T", "1"], (0, 0)),
    ],
)
def test_a_degree_sum_is_the_literal_sum(monkeypatch, n, q, m, degrees):
    series = Series(len(m), n, q, m)
    literal = sum(map(series.coefficient, product(*(monic(series, d) for d in degrees))))
    monkeypatch.delattr(rational, "Factored")
    assert series.degree_sum(degrees) == literal
    monkeypatch.setattr(tallies, "_CODES_AT_ONCE", 10)
    monkeypatch.setattr(multiplicativity, "_LOG_SMALL_PART", -1)
    assert Series(len(m), n, q, m).degree_sum(degrees) == literal


@pytest.mark.parametrize("rank", [1, 2, 3])
@pytest.mark.parametrize(
    ("n", "q", "most"), [(1, 3, 5), (2, 5, 4), (3, 7, 4), (4, 17, 3), (2, 9, 3), (4, 9, 3)]
)
def test_the_sums_are_the_ices(rank, n, q, most):
    result = Series(rank, n, q).check(most)
    assert result and result.cases == ZZ(most + rank).binomial(rank)


def test_a_high_rank_in_low_degrees():
    assert Series(5, 3, 7).check(2)


def test_sage_expands_the_rational_function_to_the_sums():
    f = SERIES.rational_function()
    ring = PowerSeriesRing(f.base_ring(), "x1,x2", default_prec=7)
    terms = (ring(f.numerator()).add_bigoh(7) / ring(f.denominator()).add_bigoh(7)).polynomial()
    for degrees in ((3, 3), (4, 2), (1, 3), (3, 0)):
        assert terms[degrees] == SERIES.degree_sum(degrees)
    approximate = Series(2, 3, 7, numerical=True)
    point = QQ(1) / 50, QQ(1) / 70
    assert abs(
        approximate.rational_function()(*point) - CDF(f(*point))
    ) < 1e-12 and approximate.check(2)


@pytest.mark.parametrize("pair", [(0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (0, 2)])
@pytest.mark.parametrize("change", [1, -1])
def test_any_wrong_exponent_is_caught(monkeypatch, pair, change):
    right, (i, j) = multiplicativity.gram_entries, pair
    added = {(i, j, change), (j, i, change)}
    monkeypatch.setattr(multiplicativity, "gram_entries", lambda datum: [*right(datum), *added])
    assert set(Series(3, 3, 7).check(3).counterexample) == {"degrees", "sum", "ice"}


@pytest.mark.parametrize("i", range(3))
def test_the_exponent_of_a_twist(i):
    # The rule itself, for c = T in one place: (T + 3 / T) is the character at 3, the generator.
    m, c = ([x if j == i else 1 for j in range(3)] for x in (T + 3, T))
    expected = CyclotomicField(3).gen() ** -(2 if i == 0 else 1)
    assert Series(3, 3, 7, m).coefficient(c) == expected * Series(3, 3, 7).coefficient(c) != 0


def test_spellings():
    expected = SERIES.coefficient([T**2 + 1, 1])
    for c in (
        "T^2 + 1",
        "T**2 + 8",
        [1, 0, 1],
        ZZ["x"].gen() ** 2 + 1,
        SR.var("x") ** 2 + 1,
        (T**3 + T) / T,
        GF(7)["u"].gen() ** 2 + 1,
    ):
        assert SERIES.coefficient([c, "1"]) == expected != 0
    other = GF(9, "b")["x"]
    assert Series(1, 4, 9, [other([other.base_ring().gen(), 1])]) == Series(1, 4, 9, "T + a")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("T + 1/2", T + 4),
        ("T − 0.5", T + 3),
        ("(T^2 + 6)/(T - 1)", T + 1),
        ("(T + 1)^(7^5)", T ** (7**5) + 1),
        ("7*T^(10^9) + T + 3^(6*10^20)", T + 1),
        ("T^(10^6) + 1", T**10**6 + 1),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_text_is_read_modulo_p(text, value):
    assert Series(1, 3, 7, text)._m == (value,)


@pytest.mark.parametrize("q", [7, 9, 125, 3**11, 2**61 - 1])
def test_text_agrees_with_sages_arithmetic(q):
    ring, generator = Series(1, 1, q).polynomial_ring(), random.Random(q)
    a = ring.base_ring().gen()
    for _ in range(10):
        f, g = (
            ring([*(a ** generator.randrange(q) * generator.randrange(7) for _ in range(4)), 1])
            for _ in range(2)
        )
        assert Series(1, 1, q, f"({f})^5*({g})/({f})^2 - ({g})")._m == (f**3 * g - g,)
    if a != 1:
        assert Series(1, 1, q, "T + a^-(10^9)")._m == (ring.gen() + a ** -(10**9),)


@pytest.mark.parametrize(
    ("text", "kind", "cause"),
    [
        ("T^(10^10)", TooLargeError, "on exponents"),
        ("T^(10^9)", TooLargeError, "degree 1000000000"),
        ("(T^999999 - 1)/(T - 1)", TooLargeError, "for a quotient"),
        ("(T^2 + T + 3)^999999999", TooLargeError, "expanding"),
        ("(" * 200_000 + "T" + ")" * 200_000, ValueError, "nested"),
        ("T + 1/7", ValueError, "division by zero"),
        ("T/(3 + 4)", ValueError, "division by zero"),
        ("T^2/(T + 1)", ValueError, "does not divide"),
        ("T + a", ValueError, "only T"),
    ],
    ids=lambda x: x[:30] if isinstance(x, str) else "",
)
def test_text_that_is_refused(text, kind, cause):
    with pytest.raises(kind, match=f"cannot read .* in m .*{cause}") as caught:
        Series(1, 3, 7, m=[text])
    assert len(str(caught.value)) < 400


def test_a_polynomial_over_a_subfield():
    for small in (GF(3), Zmod(3)):
        assert Series(1, 4, 9, [small["x"]([2, 1, 1])]) == Series(1, 4, 9, "T^2 + T + 2")
    tower = GF(3).algebraic_closure()
    (small, _), (large, _) = tower.subfield(2), tower.subfield(4)
    image = large(small.gen()).polynomial()
    assert Series(1, 4, 81, [small["x"]([small.gen(), 1])]) == Series(
        1, 4, 81, f"T + {image.change_variable_name('a')}"
    )
    for other in (GF(27, "b"), GF(9, "b", modulus=[1, 0, 1]), Zmod(9), GF(5)):
        with pytest.raises(ValueError, match=r"elements, but q = 81|not defined by"):
            Series(1, 4, 81, [other["x"]([other.gen(), 1])])


@pytest.mark.parametrize(
    "call",
    [
        lambda series, **limit: series.degree_sum([1], **limit),
        lambda series, **limit: series.coefficient("T", **limit),
        lambda series, **limit: series.rational_function(**limit),
        lambda series, **limit: bool(series.check(1, **limit)),
    ],
)
def test_a_lifted_limit_reaches_the_gauss_sums(monkeypatch, call):
    expected = call(Series(1, 3, 7), limit=400)
    monkeypatch.setattr(multiplicativity, "DEFAULT_LIMIT", 100)
    series = Series(1, 3, 7)
    with pytest.raises(TooLargeError, match=r"a Gauss sum for q = 7.*limit=None"):
        call(series, limit=400)
    assert call(series, limit=None) == expected


def test_a_lifted_limit_reaches_a_field_too_large_to_invert_in():
    q, series = 10567, Series(1, 3, 10567)
    with pytest.raises(TooLargeError, match="limit=None"):
        series.degree_sum([1])
    # H(T + c) is one Gauss sum for every c, since 1 is the derivative of each.
    gauss_sum = prime_power_coefficient([1], [0], 3, q=q, limit=None)
    assert series.degree_sum([1], limit=None) == q * gauss_sum
    angles = np.arange(gauss_sum.parent().degree()) / (3 * q)
    value = np.array(gauss_sum.list(), dtype=float) @ np.exp(2j * np.pi * angles)
    assert abs(value) ** 2 == pytest.approx(q)
    assert series.check(1, limit=None)


# At rank 4 both factors pass 200 terms, where Singular would choose another method.
@pytest.mark.parametrize(
    ("rank", "n", "q"), [(3, 1, 3), (3, 2, 5), (3, 3, 7), (2, 4, 9), (2, 5, 11), (4, 2, 5)]
)
def test_multiplying_after_or_before_the_values_gives_one_function(rank, n, q, monkeypatch):
    series = Series(rank, n, q)
    with monkeypatch.context() as patch:
        patch.setattr(rational, "_RATIONALS_AT_ONCE", 0)
        by_steps = series.rational_function()
    # Some of Singular's options follow its current ring, so read them once that is the series' own.
    singular_options = int(opt)
    f = series.rational_function()
    assert int(opt) == singular_options
    assert not opt["not_buckets"]
    factors = rational.Factored(series._datum, n, math.inf, None)
    in_x = rational.AtNumbers(factors, series._h(None, None))
    parts = [in_x(factors.product(x)) for x in (factors.top, factors.bottom)]
    assert [f.numerator(), f.denominator()] == list(map(f.parent().ring(), parts))
    assert (by_steps.numerator(), by_steps.denominator()) == (f.numerator(), f.denominator())


def test_a_series_whose_m_is_too_long_for_text_is_saved(monkeypatch):
    for module in ("series", "polynomial_text"):
        monkeypatch.setattr(f"sage_symplectic_ice.dirichlet.{module}.MAX_DEGREE", 5)
    series = Series(2, 3, 7, [T**5, T**6])
    assert loads(dumps(series)) == series


def test_it_prints_and_saves():
    series = Series(2, 4, 9, ["T + a", 1], numerical=True)
    assert (
        loads(dumps(series)) == series != Series(2, 4, 9)
        and len({SERIES, Series(2, 3, 7, [1, 1])}) == 1
    )
    assert str(series).endswith("over GF(9)(T), with m = (T + a, 1), in floating point")
    assert r"\mathbb{F}_{9}" in latex(series) and "T + a" in latex(series)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: SERIES.coefficient([0, 1]), "monic polynomials, got 0"),
        (lambda: SERIES.coefficient([2 * T + 2, 1]), r"use T \+ 1"),
        (lambda: SERIES.coefficient([T]), "2 entries"),
        (lambda: SERIES.coefficient(T + 1), "2 entries"),
        (
            lambda: SERIES.coefficient([GF(5)["T"].gen(), 1]),
            "5 elements, but q = 7.*polynomial_ring",
        ),
        (lambda: SERIES.coefficient([1 / T, 1]), "cannot read"),
        (lambda: SERIES.coefficient(["exit()", 1]), "cannot read"),
        (lambda: SERIES.coefficient(["T.degree()", 1]), "cannot read"),
        (lambda: SERIES.degree_sum([1, -1]), "negative"),
        (lambda: SERIES.degree_sum([1]), "2 entries"),
        (lambda: SERIES.check(-1), "negative"),
        (lambda: Series(2, 3, 11), "7 and 13"),
        (lambda: Series(0, 3, 7), "positive"),
        (lambda: Series(2, 3, 7, [T, 3]), "m must hold monic"),
        (lambda: Series(2, 3, 7, [T, 1]).rational_function(), "only for m = 1"),
        (lambda: Series(2, 3, 7, [T, 1]).check(2), "only for m = 1"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


@pytest.mark.parametrize(
    "job",
    [
        lambda: SERIES.degree_sum([9, 9]),
        lambda: SERIES.degree_sum([10**400, 0]),
        lambda: SERIES.check(30),
        lambda: Series(30, 3, 7).rational_function(),
        lambda: Series(1, 3, 10**9 + 9).degree_sum([1]),
    ],
)
def test_a_hopeless_sum_is_refused(job):
    with pytest.raises(TooLargeError):
        job()
