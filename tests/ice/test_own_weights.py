"""A user's tables, against formulas that other people proved and against the literal sum."""

import random
from itertools import combinations, combinations_with_replacement, product

import pytest
from helpers import rational_bend, terms
from sage.all import GF, QQ, RDF, dumps, latex, loads, matrix, prod, set_random_seed

from sage_symplectic_ice import (
    Bend,
    BoltzmannWeights,
    GaussSumField,
    RMatrix,
    SymplecticIce,
    TooLargeError,
    TypeAIce,
    check_caduceus,
    check_fish,
    check_row_change,
    check_yang_baxter,
    solve_yang_baxter,
    whittaker_function,
    yang_baxter_case,
)

KINDS, NAMES = ("Delta", "Gamma"), ("a1", "a2", "b1", "b2", "c1", "c2")
FIELD = GF(2**31 - 1)
GAMMA, BEND = BoltzmannWeights("Gamma", 1), Bend("Delta", "Gamma", 1)


def sigma(x):
    return x - 1 / x


def counting():
    weights = dict.fromkeys(NAMES, 1) | {"c1": lambda a, z, x: x}
    rows = [BoltzmannWeights(kind, 1).replace(**weights, parameters=["x"]) for kind in KINDS]
    return [*rows, BEND.replace(dict.fromkeys(BEND.nonzero_weights(), 1))]


def factorial(kind="Gamma"):
    return BoltzmannWeights(kind, 1).replace(
        a2=lambda a, z, t, w: z - t * w,
        b1=lambda a, z, t: t,
        b2=lambda a, z, w: z + w,
        c1=lambda a, z, t: (1 + t) * z,
        row_parameters=["t"],
        column_parameters=["w"],
    )


def trigonometric(kind):
    formulas = {
        "a": lambda a, z, q, w: sigma(q * z / w),
        "b": lambda a, z, w, q: sigma(q * w / z),
        "c": lambda a, z, q: sigma(q**2),
    }
    weights = {name: formulas[name[0]] for name in NAMES}
    return BoltzmannWeights(kind, 1).replace(**weights, parameters="q", column_parameters="w")


def reflecting():
    changes = {
        ("-0", "+0"): lambda z, b, q: sigma(b * z / q),
        ("+0", "-0"): lambda z, b, q: sigma(b * q / z),
    }
    return [*map(trigonometric, KINDS), BEND.replace(changes, parameters=["q", "b"])]


def determinant_formula(z, w, q, b=None):
    """Izergin and Korepin's or, with a ``b``, Tsuchiya and Kuperberg's."""

    def alpha(x):
        return sigma(q * x) * sigma(q / x)

    value = sigma(q**2) ** len(z) * prod(alpha(x / y) for x in z for y in w)
    value /= prod(sigma(y / x) for x, y in combinations(z, 2))
    value /= prod(sigma(x / y) for x, y in combinations(w, 2))
    if b is None:
        return value * matrix([[1 / alpha(x / y) for y in w] for x in z]).det()
    value *= prod(sigma(b * y) for y in w) * prod(sigma(q**2 / x**2) for x in z)
    value *= prod(alpha(x * y) for x in z for y in w)
    value /= prod(sigma(1 / (x * y)) for x, y in combinations_with_replacement(z, 2))
    value /= prod(sigma(x * y) for x, y in combinations_with_replacement(w, 2))
    return value * matrix([[1 / alpha(x / y) - 1 / alpha(x * y) for y in w] for x in z]).det()


@pytest.mark.parametrize(
    ("rank", "count"), list(enumerate([2, 20, 1008, 256608, 330254496, 2149776630144], 1))
)
def test_the_3_enumeration_of_u_turn_matrices(rank, count):
    ice = SymplecticIce([], rank, using=counting())
    assert (
        ice.partition_function().subs(x=3) == ice.evaluate([1] * rank, parameters={"x": 3}) == count
    )
    assert ice.partition_function().subs(x=1) == ice.cardinality()


@pytest.mark.parametrize("lam", [[1, 0], [3, 1], [2, 1, 0]], ids=str)
@pytest.mark.parametrize("kind", KINDS)
def test_factorial_schur_functions(lam, kind):
    r = len(lam)
    ice = TypeAIce(lam, kind, using=[factorial(kind)])
    gens = ice.laurent_ring().gens()
    z, t, w = gens[:r], gens[r : 2 * r], gens[2 * r :]
    assert [str(x) for x in (t[0], w[0], w[-1])] == ["t1", "w0", f"w{lam[0] + r - 1}"]
    rows = [[prod(x + y for y in w[: part + r - 1 - j]) for j, part in enumerate(lam)] for x in z]
    factors = prod((z[i] + t[i] * z[j]) / (z[i] - z[j]) for i, j in combinations(range(r), 2))
    assert ice.partition_function() == factors * matrix(rows).det()


def test_both_determinants_symbolically():
    ice = TypeAIce([0, 0, 0], using=[trigonometric("Gamma")])
    *gens, q = ice.laurent_ring().gens()
    assert ice.partition_function() == determinant_formula(gens[:3], gens[3:], q)
    ice = SymplecticIce([0, 0], using=reflecting())
    *gens, q, b = ice.laurent_ring().gens()
    assert ice.partition_function() == determinant_formula(gens[:2], gens[2:], q, b)


def test_both_determinants_modulo_a_prime_at_rank_8():
    set_random_seed(1)
    z, w, (q, b) = ([FIELD.random_element() for _ in range(k)] for k in (8, 8, 2))
    for ice, first, constants in (
        (TypeAIce([0] * 8, using=[trigonometric("Gamma")]), 0, {"q": q}),
        (SymplecticIce([0] * 8, using=reflecting()), 1, {"q": q, "b": b}),
    ):
        values = {f"w{c}": x for c, x in enumerate(w, first)} | constants
        assert ice.evaluate(z, parameters=values) == determinant_formula(z, w, **constants)


@pytest.mark.parametrize(
    "table", [factorial(), trigonometric("Delta")], ids=["factorial", "trigonometric"]
)
def test_solving_for_r(table):
    (R,) = solve_yang_baxter(table, table)
    assert "w" not in R.laurent_ring().variable_names() and loads(dumps(R)) == R
    assert check_yang_baxter(table, table, R=R) and not check_yang_baxter(table, table)
    kind = table.ice_type()
    failure = check_yang_baxter(table, table).counterexample["boundary"]
    assert yang_baxter_case(table, table, 1, failure, R=R).holds()
    assert not yang_baxter_case(table, table, 1, failure, R=RMatrix(kind, kind, 1)).holds()


def test_r_may_not_depend_on_a_column():
    def weights(**declaration):
        return GAMMA.replace(b1=lambda a, z, w: w, c1=lambda a, z, w: (1 + w) * z, **declaration)

    assert len(solve_yang_baxter(*[weights(parameters=["w"])] * 2)) == 1
    assert solve_yang_baxter(*[weights(column_parameters=["w"])] * 2) == []


def test_the_identities_with_bends_take_parameters():
    def scaled(X, Y):
        bend = Bend(X, Y, 3)
        changes = {e: lambda z, t, w=w: t * w for e, w in bend.nonzero_weights().items()}
        return bend.replace(changes, row_parameters=["t"])

    result = check_fish("Delta", "Gamma", 3, [scaled("Delta", "Gamma")])
    assert (
        result.constant == result.constant.parent()("t") * check_fish("Delta", "Gamma", 3).constant
    )
    assert check_caduceus(3, [scaled("Delta", "Gamma")])
    assert check_row_change(
        3, 3, [scaled("Delta", "Gamma"), scaled("Gamma", "Delta"), scaled("Gamma", "Gamma")]
    )
    lopsided = Bend("Delta", "Gamma", 3).replace(
        {("+0", "-0"): lambda z, t: t / z}, row_parameters=["t"]
    )
    assert "t2" in str(check_caduceus(3, [lopsided]).counterexample)
    assert not check_row_change(1, 3, [factorial()])


def random_tables(seed, n, upper):
    chance, field = random.Random(seed), GaussSumField(n)
    formulas = [
        lambda z, t, w, c: c * z + t,
        lambda z, t, w, c: w / z - c,
        lambda z, t, w, c: field.g(c) * t**c,
        lambda z, t, w, c: (c + 1) * z / 2,
        lambda z, t, w, c: c * w,
        *[lambda z, t, w, c: z / (c + 2 + z * t)] * (seed % 3 == 0),
    ]

    def row(kind):
        changes = {
            name: lambda a, z, t, w, f=f, c=c: f(z, t, w, (c + a) % 3)
            for name in chance.sample(NAMES, 4)
            for f, c in [(chance.choice(formulas), chance.randrange(3))]
        }
        return BoltzmannWeights(kind, n).replace(
            **changes, row_parameters=["t"], column_parameters=["w"]
        )

    bend = Bend(upper, KINDS[upper == "Delta"], n)
    powers = {e: chance.randrange(4) for e in bend.nonzero_weights()}
    changes = {e: lambda z, q, c=c: z**c + c * q - 1 for e, c in powers.items()}
    return [*map(row, KINDS), bend.replace(changes, parameters=["q"])]


@pytest.mark.parametrize("seed", range(24))
def test_random_tables_agree_with_the_literal_sum(seed):
    n, upper = 1 + seed % 4, KINDS[seed // 4 % 2]
    tables = random_tables(seed, n, upper)
    if seed < 16:
        ice = SymplecticIce([1, 0] if seed % 3 else [3], n=n, upper=upper, using=tables)
    else:
        ice = TypeAIce([1, 1, 0], [upper, "Gamma", "Delta"], n, using=tables[:2])
    ring, rank = ice.laurent_ring(), len(ice.shape())
    z = ice.partition_function()
    assert z == ice.partition_function(algorithm="states") and z.parent() in (
        ring,
        ring.fraction_field(),
    )
    assert set(ice.nonzero_states()) == {state for state in ice if state.boltzmann_weight()}
    assert loads(dumps(ice)) is ice and loads(dumps(z)) == z
    point = {name: k + 2 for k, name in enumerate(ring.variable_names())}
    zs, further = list(point.values())[:rank], dict(list(point.items())[rank:])
    g = [5] * (n // 2)
    for charges in [None] + [[1] * rank] * (seed < 16):
        part = ice.partition_function(charges, "states")
        assert ice.partition_function(charges) == part
        exact = QQ(part.subs(point | {"v": 25, "g1": 5, "g2": 5}))
        for number in (QQ, FIELD, RDF):
            value = ice.evaluate(zs, number(25), g, charges, parameters=further)
            assert (
                abs(value - exact) <= 1e-7 * abs(exact) if number is RDF else value == number(exact)
            )
    if z in ring and z:
        z, mapping = ring(z), ice.coefficients()
        assert dict(mapping.items()) == terms(z)
        e, c = z.leading_item()
        assert ice.coefficient(e) == mapping[e] == c
        part = sum(
            c * ring.monomial(*[0] * rank, *f[rank:])
            for f, c in terms(z).items()
            if f[:rank] == tuple(e)[:rank]
        )
        assert ice.coefficient(tuple(e)[:rank]) == mapping[tuple(e)[:rank]] == part


def test_the_standard_tables_change_nothing():
    standard = [
        BoltzmannWeights("Delta", 3),
        Bend("Delta", "Gamma", 3),
        BoltzmannWeights("Gamma", 3).replace(a2=lambda a, z: z),
    ]
    assert SymplecticIce([1], n=3, using=standard) is SymplecticIce([1], n=3)
    assert TypeAIce([1], n=3, using=standard) is TypeAIce([1], n=3)
    assert SymplecticIce([1], using=counting()[::-1]) is SymplecticIce([1], using=counting())


def test_tables_print_plot_compare_and_save():
    table = factorial()
    assert table == factorial() == loads(dumps(table)) != GAMMA != GAMMA.replace(parameters=["q"])
    assert "z + w" in table.table() and "t w" in latex(table) and table.plot() is not None
    assert (
        str(table.replace(a1=lambda a, z, t, q, k=2: k * t * q, parameters=["q"]).weight("a1", 0))
        == "2*t*q"
    )
    assert "z_{2} + w_{0}" in TypeAIce([1, 0], using=[table]).first().tikz(weights=True)


@pytest.mark.parametrize("n", [2, 3])
def test_a_guess_can_be_tested(n):
    set_random_seed(0)
    delta, v = BoltzmannWeights("Delta", n), GaussSumField(n).v()

    def ice(**changes):
        return SymplecticIce([2, 1], n=n, using=[delta.replace(**changes)])

    # Each pair of rows has one c2 more than c1's, so only where the factor 1 - v stands differs.
    moved = [BoltzmannWeights(kind, n).replace(c1=lambda a, z: z, c2=1 - v) for kind in KINDS]
    scaled = SymplecticIce([2, 1], n=n, using=moved)
    assert scaled.check_functional_equations() and scaled.check_functional_equations(points=1)
    assert scaled.check_scattering([1, 2]) and scaled.functional_equation(2, [0, 1])
    assert scaled.check_whittaker_conjecture().counterexample == {
        "exponents": (-4, -2),
        "ice": (1 - v) ** 2,
        "whittaker": 1,
    }
    bend = Bend(scaled.upper(), KINDS[n % 2], n)
    bend = bend.replace({e: w / (1 - v) for e, w in bend.nonzero_weights().items()})
    assert SymplecticIce([2, 1], n=n, using=[*moved, bend]).check_whittaker_conjecture()
    for wrong in (ice(b2=2), ice(b2=lambda a, z: 1 / (1 - z))):
        assert not wrong.check_functional_equations() and not wrong.check_functional_equations(
            points=1
        )
        assert not wrong.check_whittaker_conjecture() and not wrong.check_scattering(1)


@pytest.mark.parametrize("n", [1, 2, 3])
def test_a_counterexample_is_the_least_term_of_the_difference(n):
    v, whittaker = GaussSumField(n).v(), whittaker_function([3, 1], n=n)
    delta, gamma = (BoltzmannWeights(kind, n) for kind in KINDS)
    for using in (
        [delta.replace(b2=lambda a, z: z**3)],
        [gamma.replace(b2=lambda a, z: z**2 / (2 - v))],
        [delta.replace(c1=lambda a, z: z / (3 * v))],
        [table.replace(a2=1, b2=1, c1=1) for table in (delta, gamma)],
        [table.replace(c2=0) for table in (delta, gamma)],
        # The poles cancel, but Z comes as a rational function.
        [
            table.replace(c1=lambda a, z: 1 / (1 + z), c2=lambda a, z: 1 + z)
            for table in (delta, gamma)
        ],
    ):
        ice = SymplecticIce([3, 1], n=n, using=using)
        z = ice.laurent_ring()(ice.partition_function(algorithm="states"))
        least = min(terms(z - whittaker))
        assert ice.check_whittaker_conjecture().counterexample == {
            "exponents": least,
            "ice": z[least],
            "whittaker": whittaker[least],
        }


def test_the_rational_bend_gives_an_ice_for_n_2():
    ice = SymplecticIce([1, 0], n=2, upper="Delta", using=[rational_bend(2)])
    z = ice.partition_function()
    assert z.parent() is ice.laurent_ring().fraction_field() and z == ice.partition_function(
        algorithm="states"
    )
    verdicts = [
        ice.functional_equation(i, c).holds() for i in (1, 2) for c in product(range(2), repeat=2)
    ]
    assert all(verdicts[:4]) and bool(ice.check_functional_equations()) == all(verdicts)


def test_a_sum_that_grows_too_large_is_refused():
    with pytest.raises(TooLargeError, match="estimated"):
        TypeAIce([0] * 9, using=[factorial()]).partition_function(limit=10**5)


def factorial_value(**parameters):
    return TypeAIce([0], using=[factorial()]).evaluate([2], parameters=parameters)


def with_pole():
    return TypeAIce([1], using=[GAMMA.replace(b2=lambda a, z: 1 / (z - 2))])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: GAMMA.replace(a1=lambda a, z, t: t), "undeclared name t"),
        (lambda: GAMMA.replace(a1=lambda z, t: t, parameters=["t"]), "a and z"),
        *(
            (lambda x=x: GAMMA.replace(parameters=[x]), f"{x} clashes")
            for x in ("z", "v", "g1", "z2")
        ),
        (lambda: GAMMA.replace(row_parameters=["g"]), "g clashes"),
        (lambda: GAMMA.replace(row_parameters=["t"], parameters=["t2"]), "t2 clashes"),
        (lambda: GAMMA.replace(parameters=["2x"]), "names such as"),
        (lambda: GAMMA.replace(row_parameters=["t"], column_parameters=["t"]), "two ways"),
        (lambda: factorial().replace(parameters=["w"]), "two ways"),
        (lambda: SymplecticIce([1], using=[factorial(), BEND.replace({}, ["t"])]), "two ways"),
        (lambda: BEND.replace({}, column_parameters=["w"]), "no column"),
        (lambda: GAMMA.replace(a1=0.5), "expected an expression"),
        (lambda: SymplecticIce([1], n=3, using=[factorial()]), "same n"),
        (lambda: SymplecticIce([1], using=[factorial(), GAMMA]), "two tables of one type"),
        (lambda: check_caduceus(1, [BEND, counting()[2]]), "two tables of one type"),
        (lambda: SymplecticIce([1], using=[RMatrix("Delta", "Gamma", 1)]), "does not involve"),
        (lambda: SymplecticIce([1], upper="Gamma", using=counting()), "does not involve"),
        (lambda: TypeAIce([1], using=[factorial("Delta")]), "does not involve"),
        (
            lambda: SymplecticIce([1], using=[BEND.replace({("+0", "+0"): 1})]),
            r"\+0 \+0, which no state",
        ),
        (lambda: SymplecticIce([1], None, 4, "Delta", [rational_bend(4)]), "no state has"),
        (lambda: factorial_value(t1=1), "missing a value for w0"),
        (lambda: factorial_value(t1=1, w0=1, w1=1), "unknown parameter w1"),
        (lambda: with_pole().evaluate([3]), "missing a value for v"),
        (lambda: with_pole().evaluate([2], 3), "pole"),
        (lambda: with_pole().evaluate([2.0], 3), "pole"),
        (lambda: with_pole().coefficients(), "has a denominator"),
        (lambda: with_pole().coefficient([0]), "has a denominator"),
        (
            lambda: SymplecticIce([1], using=counting()).partition_function(algorithm="patterns"),
            "standard weights",
        ),
        (
            lambda: SymplecticIce([1], using=counting()).partition_function(algorithm="crystal"),
            "standard weights",
        ),
        (
            lambda: SymplecticIce([1], using=counting()).check_whittaker_conjecture(),
            "no further parameters",
        ),
        (
            lambda: SymplecticIce([1], using=counting()).check_functional_equations(),
            "no further parameters",
        ),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
