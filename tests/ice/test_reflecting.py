"""The ices of types B and D: their sums, against the operators and the literal sum."""

from collections import Counter
from itertools import product

import pytest
from helpers import REFERENCE, terms
from sage.all import CDF, GF, QQ, RBF, RDF, RIF, RR, SR, CartanType, Qp, RealField, RootSystem

import sage_symplectic_ice as api
from sage_symplectic_ice import MetaplecticCover, ReflectingBend, TypeBIce, TypeDIce
from sage_symplectic_ice.core.boltzmann import reflecting_bends as bends
from sage_symplectic_ice.core.ice_sums import sums

ICE = {"B": TypeBIce, "D": TypeDIce}
H = QQ((1, 2))


def halves(*doubled):
    return [x * H for x in doubled]


SMALL = [
    ("B", [0]),
    ("B", [3]),
    ("B", halves(7)),
    ("B", [0, 0]),
    ("B", [2, 1]),
    ("B", halves(3, 1)),
    ("D", [0, 0, 0]),
    ("D", [1, 1, -1]),
    ("D", halves(1, 1, 1)),
    ("D", halves(1, 1, -1)),
]
LARGER = [
    ("B", [2, 1, 0]),
    ("B", halves(3, 3, 1)),
    ("B", [0] * 4),
    ("B", halves(1, 1, 1, 1)),
    ("D", [4, 2, 2]),
    ("D", [3, 1, 0]),
    ("D", halves(7, 3, -3)),
    ("D", [1, 0, 0, 0]),
    ("D", [1, 1, 1, -1]),
    ("D", halves(1, 1, 1, 1)),
]


def at_point(f, z, v, g):
    ring = f.parent()
    names = (ring if hasattr(ring, "monomial") else ring.ring()).variable_names()
    values = dict(zip(names, z, strict=True)) | {f"g{k}": x for k, x in enumerate(g, 1)}
    field = (g[0] if v is None else v).parent()
    value = f.subs(**values, **({} if v is None else {"v": v}))
    return QQ(value) if field is QQ else value


def gauss_point(field, n, v=12345, g=(777, 4242, 31337, 99)):
    return field(v) if n % 2 else None, [field(x) for x in g[: n // 2]]


@pytest.mark.parametrize("case", REFERENCE["other_ice"], ids=lambda c: f"{c['type']}{c['lambda']}")
def test_reference_values(case):
    ice, point = ICE[case["type"]]([QQ(x) for x in case["lambda"]], case["n"]), REFERENCE["point"]
    field = GF(point["p"])
    z, (v, g) = [field(x) for x in point["z"][: len(case["lambda"])]], gauss_point(field, case["n"])
    assert ice.cardinality() == case["states"]
    assert ice.evaluate(z, v, g) == at_point(ice.partition_function(), z, v, g) == case["value"]
    bend, spins = ice.bend(), slice(0, 4) if case["type"] == "D" else slice(1, 3)
    assert len(bend.nonzero_weights()) == len(case["bend"])
    for line in case["bend"]:
        assert at_point(bend.weight(*line[spins]), z[:1], v, g) == line[4]


@pytest.mark.parametrize("n", range(1, 9))
@pytest.mark.parametrize(("family", "lam"), SMALL + LARGER, ids=str)
def test_z_is_the_whittaker_function(family, lam, n):
    ice, cover = ICE[family](lam, n), MetaplecticCover([family, len(lam)], n)
    assert cover.ice(lam) is ice
    assert ice.whittaker_function() == cover.whittaker_function(lam)
    assert ice.check_whittaker_conjecture() and ice.check_functional_equations()


@pytest.mark.parametrize("n", range(1, 9))
@pytest.mark.parametrize(("family", "lam"), SMALL + LARGER[:1] + LARGER[-1:], ids=str)
def test_each_part_is_a_coset_of_the_operators_sum(family, lam, n):
    ice, cover = ICE[family](lam, n), MetaplecticCover([family, len(lam)], n)
    top = ice.first().to_pattern()[0][0]
    o, period = (1 if top.denominator() == 1 else H), n // 2 if family == "B" and n % 2 == 0 else n
    expected = {}
    for weight, c in cover.by_weight(cover.whittaker_function(lam)).items():
        exponents = tuple(x + 1 - o for x in weight.to_vector())
        expected.setdefault(tuple((e + top + o) % period for e in exponents), {})[exponents] = c
    others = [c for c in product(range(period), repeat=len(lam)) if c not in expected]
    for charges in [*list(expected)[:6], *others[:2]]:
        assert terms(ice.partition_function(charges)) == expected.get(charges, {})


@pytest.mark.parametrize("n", [1, 2, 3, 4, 6, 23])
@pytest.mark.parametrize(("family", "lam"), SMALL[:7] + SMALL[-1:], ids=str)
def test_the_literal_sum(family, lam, n):
    ice, period = ICE[family](lam, n), n // 2 if family == "B" and n % 2 == 0 else n
    nonzero = {state: w for state in ice if (w := state.boltzmann_weight())}
    assert Counter(ice.nonzero_states()) == Counter(list(nonzero))
    assert [state for state in ice if state.is_admissible()] == list(nonzero)
    parts = Counter()
    for state, weight in nonzero.items():
        parts[tuple(c % period for c in state.left_charges())] += weight
    for charges, part in parts.items():
        assert ice.partition_function(charges) == part
    z = ice.partition_function()
    assert z == sum(parts.values()) and z.parent() is ice.laurent_ring()
    if len(lam) < 3:
        assert z == ice.partition_function(algorithm="states")


@pytest.mark.parametrize("n", range(1, 7))
@pytest.mark.parametrize("ell", [(0, 0), (1, 0), (2, 3)])
def test_b2_is_the_papers_c2(ell, n):
    a, b = ell
    ours = TypeBIce([a + b * H, b * H], n).whittaker_function()
    theirs = api.SymplecticIce([a + b, a], n=n).whittaker_function()
    assert terms(ours) == {(e2, e1 - e2): c for (e1, e2), c in terms(theirs).items()}


@pytest.mark.parametrize("n", range(1, 7))
@pytest.mark.parametrize("ell", [(0, 0, 0), (1, 0, 2), (0, 2, 1)])
def test_d3_is_type_a(ell, n):
    a, b, c = ell
    ours = TypeDIce([a + (b + c) * H, (b + c) * H, (c - b) * H], n).whittaker_function()
    theirs = api.TypeAIce([a + b + c, a + c, c, 0], n=n).whittaker_function()
    assert terms(ours) == {
        (e[1] - e[2], e[0] - e[1], e[2] - e[3]): x for e, x in terms(theirs).items()
    }


@pytest.mark.parametrize("rows", ["Gamma", "Delta", ["Delta", "Gamma", "Delta"]])
def test_type_a_in_the_covers_ring(rows):
    cover = MetaplecticCover("GL(3)", 3)
    assert api.TypeAIce([3, 1, 1], rows, 3).whittaker_function() == cover.whittaker_function(
        [3, 1, 1]
    )
    assert cover.ice([3, 1, 1]) is api.TypeAIce([3, 1, 1], n=3)


@pytest.mark.parametrize(("family", "lam"), SMALL[2:] + LARGER[-3:-1], ids=str)
def test_coefficients_and_stacking(family, lam, monkeypatch):
    ice = ICE[family](lam, 3)
    z = ice.partition_function()
    for exponents, c in list(terms(z).items())[:: len(terms(z)) // 5 + 1]:
        assert ice.coefficient(exponents) == c
    assert ice.coefficient([99] * len(lam)) == 0
    monkeypatch.setattr(sums, "_one", lambda lattice, size: lattice.ring.unit(99))
    assert ice.partition_function() == z and ice.check_functional_equations()
    monkeypatch.setattr(sums, "stacking_pays", lambda *arguments: True)
    assert ice.partition_function() == z and dict(ice.coefficients().items()) == terms(z)


@pytest.mark.parametrize("n", range(1, 9))
@pytest.mark.parametrize("bend", [*product("BD", [False, True])], ids=str)
def test_the_caduceus(bend, n):
    family, has_halves = bend
    result = api.check_caduceus(ReflectingBend(family, n, has_halves))
    period = n // 2 if family == "B" and n % 2 == 0 else n
    assert result

    def value(constant, degree):
        return at_point(constant, [2, 3], *gauss_point(QQ, degree, 25, [5] * 4))

    assert value(result.constant, n) == value(
        api.check_caduceus(period, upper="Gamma").constant, period
    )


def _mutations():
    for family, rules in bends.BEND_RULES.items():
        yield from ((bends.BEND_RULES, family, k) for k in range(len(rules)))
    for family, lines in bends.SIGMA.items():
        yield from ((bends.SIGMA, family, k) for k in range(len(lines)))


@pytest.mark.parametrize(
    "place", list(_mutations()), ids=lambda x: f"{x[1]}-{x[0][x[1]][x[2]][:2]}"[:14]
)
def test_a_wrong_line_of_a_table_is_noticed(place, monkeypatch):
    table, family, k = place
    lines, right = list(table[family]), table[family][k]
    lines[k] = right._replace(weight=lambda K, a: 2 * right.weight(K, a))
    monkeypatch.setitem(table, family, lines)
    ices = [ICE[family](lam, n) for n in (1, 2) for lam in ([1, 1, 0], [2, 1, 1])]
    assert not all(ice.check_functional_equations(points=1) for ice in ices)
    assert not all(api.check_caduceus(ice.bend()) for ice in ices)


@pytest.mark.parametrize("n", [1, 2, 3, 4])
@pytest.mark.parametrize(("family", "lam"), [SMALL[k] for k in (1, 4, 5, 6, 7, 9)], ids=str)
def test_values_at_the_poles_of_the_bends(family, lam, n):
    ice, rank = ICE[family](lam, n), len(lam)
    z = ice.partition_function()
    part = ice.partition_function(charges := next(ice.nonzero_states()).left_charges())
    for field in (QQ, GF(101), GF(2**61 - 1)):
        for zs, root in (([1, 1, 1], 1), ([H, -H, 3], 2), ([5, 7, -H], -2), ([2, 3, 5], 7)):
            point = [field(x) for x in zs[-rank:]]
            v, g = gauss_point(field, n, root**2, [3] * (n // 2 - 1) + [root])
            assert ice.evaluate(point, v, g) == at_point(z, point, v, g)
            assert ice.evaluate(point, v, g, charges) == at_point(part, point, v, g)


@pytest.mark.parametrize("field", [QQ, GF(101), RDF, CDF, RIF, Qp(7), SR], ids=str)
@pytest.mark.parametrize("n", [1, 3])
@pytest.mark.parametrize(("family", "lam"), [SMALL[k] for k in (4, 5, 7, 9)], ids=str)
def test_the_value_where_v_is_zero(family, lam, n, field):
    ice, z = ICE[family](lam, n), [2, 3, 5][: len(lam)]
    expected = at_point(ice.partition_function(), z, QQ(0), [QQ(4)] * (n // 2))
    found = ice.evaluate(z, field(0), [4] * (n // 2))
    assert found.parent() is field
    if field in (RDF, CDF, RIF):
        assert abs(CDF(found) - expected) <= 1e-11 * abs(expected)
    else:
        assert found == field(expected)


@pytest.mark.parametrize("field", [RDF, CDF, RealField(200)], ids=str)
@pytest.mark.parametrize("distance", [0, 1e-15, 1e-9, 1e-4, 0.01, 0.1])
@pytest.mark.parametrize(("family", "lam"), [SMALL[k] for k in (4, 5, 7, 9)], ids=str)
def test_floats_are_accurate_near_a_pole(family, lam, distance, field):
    for n, v in product([1, 3], [1 / 4, 1e-12]):
        ice, g = ICE[family](lam, n), [0.75] * (n // 2)
        z = [2 + distance, -2 + 3 * distance, 0.7][: len(lam)]
        exact = [[RR(x).exact_rational() for x in own] for own in (z, [v], g)]
        monomial, point = ice.laurent_ring().monomial, (exact[0], exact[1][0], exact[2])
        values = [
            at_point(c * monomial(*e), *point) for e, c in terms(ice.partition_function()).items()
        ]
        zs, (v,), g = ([field(x) for x in own] for own in exact)
        found = ice.evaluate(zs, v, g)
        assert abs(found - sum(values)) <= sum(map(abs, values)) * 2.0 ** (8 - field.precision())


@pytest.mark.parametrize("field", [RIF, RBF, Qp(7)], ids=str)
def test_a_field_with_precision_at_a_pole(field):
    ice = TypeDIce([1, 1, 0], 1)
    expected = at_point(ice.partition_function(), [3, 2, -3], QQ((1, 9)), [])
    found = ice.evaluate([3, 2, -3], field(1) / 9)
    if field is Qp(7):
        assert found == expected and found.precision_relative() > 10
    else:
        assert expected in RIF(found) and RIF(found).relative_diameter() < 1e-9


@pytest.mark.parametrize(("family", "lam"), [SMALL[k] for k in (2, 4, 5, 7, 9)], ids=str)
def test_one_equation_and_a_false_function(family, lam):
    ice = ICE[family](lam, 4)
    charges = next(ice.nonzero_states()).left_charges()
    for i in range(1, len(lam) + 1):
        equation = ice.functional_equation(i, charges)
        assert equation.holds() and equation.lhs
    z = ice.partition_function()
    assert ice.check_functional_equations(z) and not ice.check_functional_equations(z + 1)
    assert ice.check_functional_equations(points=1).error_bound < 1e-5


@pytest.mark.once
@pytest.mark.parametrize(
    "ice", [TypeBIce([], 4, 12), TypeDIce([], 3, 12), TypeDIce([H] * 11 + [-H], 2)], ids=str
)
def test_the_functional_equations_at_rank_twelve(ice):
    assert ice.check_functional_equations(points=1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: TypeBIce([1, 2]), "not dominant"),
        (lambda: TypeBIce([1, -1]), "not dominant"),
        (lambda: TypeDIce([1, 1, -2]), "not dominant"),
        (lambda: TypeBIce([1, H]), "mixes integers and halves"),
        (lambda: TypeDIce([H], rank=3), "mixes integers and halves"),
        (lambda: TypeBIce([QQ((1, 3))]), "not integral"),
        (lambda: TypeDIce([1, 0]), "reducible"),
        (lambda: TypeDIce([1]), "type"),
        (lambda: TypeBIce([]), "no rank"),
        (lambda: TypeBIce([1, 1], rank=1), "at most 1"),
        (lambda: TypeBIce([1], 0), "n must be a positive"),
        (lambda: TypeBIce(RootSystem("C2").ambient_space().rho()), "of type"),
        (lambda: TypeBIce([1], using=api.Bend("Gamma", "Delta", 1)), "no using="),
        (lambda: TypeBIce([1, 0]).partition_function([0]), "2 entries"),
        (lambda: TypeBIce([1, 0]).vertex_model(), "bend"),
        (lambda: TypeBIce([H]).partition(), "no partition"),
        (lambda: MetaplecticCover("G2").ice([]), "no ice is known in type G2"),
        (lambda: MetaplecticCover("A2").ice([0, 0, -1]), "no negative part"),
        (lambda: MetaplecticCover(CartanType("B2").relabel({1: 2, 2: 1})).ice([]), "numbers"),
        (lambda: api.check_caduceus([ReflectingBend("B", 1), api.RMatrix("Γ", "Γ", 1)]), "leave"),
        (lambda: api.check_caduceus(2, ReflectingBend("B", 1)), "same n"),
        (lambda: ReflectingBend("D", 1, True).weight("0", "-0", "+0", "0"), "only"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_spellings_of_lambda():
    lattice = RootSystem("D4").weight_lattice()
    spellings = [lattice.fundamental_weight(3), (0.5, 0.5, 0.5, -0.5), iter(halves(1, 1, 1, -1))]
    assert {TypeDIce(lam, 2) for lam in spellings} == {TypeDIce(halves(1, 1, 1, -1), n=2)}
    assert TypeBIce([2], rank=3) is TypeBIce([2, 0, 0])


def test_limits():
    for job in ("partition_function", "check_whittaker_conjecture", "cardinality"):
        with pytest.raises(api.TooLargeError):
            getattr(TypeDIce([], 3, 60), job)()
    assert len(TypeBIce([], 10**9 + 7, 300).last()) == 600
    assert sum(1 for _ in TypeBIce([1, 0], 10**9 + 7).nonzero_states()) >= 8
