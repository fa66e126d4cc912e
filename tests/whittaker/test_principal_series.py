"""Cosets, scattering and theta, against their definitions and the known tables."""

import math
from itertools import product

import pytest
from helpers import terms
from sage.all import (
    GF,
    QQ,
    ZZ,
    CartanType,
    PolynomialRing,
    RootSystem,
    dumps,
    identity_matrix,
    latex,
    loads,
    matrix,
    vector,
)
from sage.all import TestSuite as Suite
from sage.combinat.root_system.hecke_algebra_representation import HeckeAlgebraRepresentation

import sage_symplectic_ice as api
from sage_symplectic_ice import MetaplecticCover, specialization
from sage_symplectic_ice.core.operators import equations

H = QQ((1, 2))
# A group, a degree for which its form makes sense, a dominant weight of its lattice, and a twist.
GROUPS = [
    ("A1", "SL", 6, [2, -2], {}),
    ("A2", "SL", 3, [1, 0, -1], {}),
    ("A2", "PGL", 4, [2, 0, 0], {}),
    ("A1", "GL", 4, [3, 0], {"b": -1}),
    ("A2", "GL", 2, [2, 1, 0], {"b": 3}),
    ("B2", "Sp", 6, [1, 0], {}),
    ("B2", "PSp", 4, [3 * H, H], {}),
    ("B3", "adjoint", 3, [H, H, H], {}),
    ("C2", "Spin", 4, [1, 1], {}),
    ("C2", "SO", 4, [1, 0], {}),
    ("D3", "Spin", 2, [1, 1, 0], {}),
    ("D3", "SO", 2, [1, 0, 0], {}),
    ("D3", "PSO", 3, [H, H, -H], {}),
    ("G2", None, 6, [], {}),
    (CartanType("G2").relabel({1: 2, 2: 1}), None, 4, [], {}),
]
each_group = pytest.mark.parametrize("case", GROUPS, ids=lambda case: f"{case[:3]}")


def series_of(case, Q=1):
    kind, group, n, _, twist = case
    return MetaplecticCover(kind, n, Q).principal_series(group, **twist)


def at(f, cover, z):
    n = cover.cover_degree()
    g = [QQ(5 + 2 * a) for a in range(n // 2)]
    return specialization(f, QQ(3) if n % 2 else g[-1] ** 2, g, z)


def reflected_point(cover, i, z):
    """Sage's own reflection, on the weight of each variable."""
    images = (
        next(iter(cover.by_weight(x))).simple_reflection(i) for x in cover.laurent_ring().gens()
    )
    return [cover.monomial(weight)(*z) for weight in images]


TABLE = {
    ("A1", 1): ([1, 1, 3, 2, 5, 3], [0, 1, 1, 1, 2, 2], {2: 0, 6: 1}),
    ("A2", 2): ([4, 3, 16, 25, 12], [0, 1, 1, 2, 2], {3: 0, 6: 1}),
    ("B2", 4): ([4, 25, 9, 49, 16, 81, 25], [0, 1, 1, 3, 1, 6, 3], {6: 0, 10: 1}),
    ("G2", 6): ([12, 49, 64, 27, 100, 121, 48], [0, 1, 2, 0, 4, 5, 1], {}),
}


@pytest.mark.parametrize(("kind", "first"), TABLE)
def test_the_table(kind, first):
    counts, dimensions, others = TABLE[kind, first]
    for n, (count, dimension) in enumerate(zip(counts, dimensions, strict=True), first):
        series = MetaplecticCover(kind, n).principal_series("simply connected")
        assert (len(series.cosets()), series.theta_dimension()) == (count, dimension)
        every = {series.theta_dimension(turns) for turns in product(range(n), repeat=int(kind[1]))}
        assert every == {dimension, others.get(n, dimension)}


@pytest.mark.parametrize("r", [2, 3, 4])
def test_kazhdan_and_pattersons_formula(r):
    for n, c in product(range(1, 9), range(4)):
        series, d = (
            MetaplecticCover(f"GL({r})", n).principal_series("GL", c=c),
            math.gcd(n, r - 1 + 2 * r * c),
        )
        assert (len(series.cosets()), series.theta_dimension()) == (n**r // d, math.comb(n, r) // d)


def literal_form(case, Q):
    """B from the lengths of Sage's roots, on the part of a weight that the group sees."""
    kind, group, _, _, twist = case
    space = RootSystem(kind).ambient_space()
    scale = 2 * Q / min(alpha.scalar(alpha) for alpha in space.simple_roots())
    b = twist.get("b", -scale / space.dimension() if group in ("SL", "PGL") else 0)
    return lambda x, y: scale * x.scalar(y) + b * sum(x.to_vector()) * sum(y.to_vector())


@pytest.mark.parametrize("Q", [1, -1, 2, 3])
@each_group
def test_the_cosets_are_those_of_the_definition(case, Q):
    series, n, form = series_of(case, Q), case[2], literal_form(case, Q)
    space, cosets = RootSystem(case[0]).ambient_space(), series.cosets()
    spanning = [*space.simple_roots()]
    if case[1] in ("GL", "SO"):
        spanning = list(space.basis())
    elif case[1] in ("PGL", "PSp", "PSO", "adjoint"):
        spanning = list(space.fundamental_weights())

    def character(y):
        return tuple(form(y, x) % n for x in spanning)

    found = set()
    for digits in product(range(-1, n - 1), repeat=len(spanning)):
        y = space.sum(k * x for k, x in zip(digits, spanning, strict=True))
        found.add(character(y))
        assert character(series.coset(y)) == character(y) and cosets[
            cosets.index(y)
        ] == series.coset(y)
        assert series.form(y, spanning[-1]) == form(y, spanning[-1])
    assert len(found) == len(cosets) == len(set(map(character, cosets)))
    orbits = series.orbits()
    assert sorted(cosets.index(y) for orbit in orbits for y in orbit) == list(range(len(cosets)))
    for orbit in orbits:
        images = (w.action(orbit[0] - space.rho()) + space.rho() for w in space.weyl_group())
        assert set(map(series.coset, images)) == set(orbit)


@pytest.mark.parametrize("Q", [1, -1, 2, 3])
@each_group
def test_the_parts_add_up_and_scatter(case, Q):
    series, lam = series_of(case, Q), case[3]
    cover, parts = series.cover(), series.whittaker_functions(lam)
    rho = cover.monomial(RootSystem(case[0]).ambient_space().rho())
    assert list(parts) == series.cosets()
    assert sum(parts.values()) == rho * cover.whittaker_function(lam)
    for y, part in parts.items():
        assert all(series.coset(mu) == y for mu in cover.by_weight(part))
    z = [QQ(x) for x in (2, 17, 23)][: cover.laurent_ring().ngens()]
    before = vector(QQ, [at(part, cover, z) for part in parts.values()])
    for i in cover.cartan_type().index_set():
        moved, m = reflected_point(cover, i, z), series.scattering_matrix(i)
        assert at(m, cover, z) * before == vector(QQ, [at(x, cover, moved) for x in parts.values()])
        assert at(m, cover, moved) * at(m, cover, z) == identity_matrix(len(parts))
        y = series.cosets()[-1]
        assert sum(m[-1]) == series.tau1(i, y) + series.tau2(i, y)
    assert series.check_scattering(lam) and series.check_scattering(
        lam, [1, cover.cartan_type().rank()]
    )


@each_group
def test_braid_relations_and_determinants(case):
    series = series_of(case)
    cover, labels = series.cover(), series.cover().cartan_type().index_set()
    word = [labels[0], labels[-1]] * 3
    if len(labels) > 1:
        word = word[: cover.cartan_type().coxeter_matrix()[labels[0], labels[-1]]]
        other = [labels[0] + labels[-1] - i for i in word]
        assert series.scattering_matrix(word) == series.scattering_matrix(other)
    m, z = (
        series.scattering_matrix(word[:3]),
        [QQ(x) for x in (2, 17, 23)][: cover.laurent_ring().ngens()],
    )
    factors, expected = series.scattering_determinant(word[:3]), at(m, cover, z).det()
    assert at(m.det(), cover, z) == at(factors.value(), cover, z) == expected
    assert m.det().factor() == factors and (str(m.det()), latex(m.det())) == (
        str(factors),
        latex(factors),
    )
    for orbit in series.orbits()[:3]:
        places = [series.cosets().index(y) for y in orbit]
        block = series.scattering_matrix(word[:3], orbit=orbit[-1])
        assert block == m[places, places]
        assert (
            series.scattering_determinant(word[:3], orbit=orbit[0]).value()
            == m[places, places].det()
        )


def test_a_changed_matrix_forgets_its_determinant():
    m = MetaplecticCover("B2", 3).principal_series().scattering_matrix([1, 2])
    assert loads(dumps(m)).det() == loads(dumps(m.det())) == m.det() != 0
    m.rescale_row(0, 0)
    assert m.det() == 0


def test_a_wrong_coefficient_fails_the_check(monkeypatch):
    from sage_symplectic_ice.core.operators import kazhdan_patterson

    def wrong(root, m, gauss, t):
        return equations.relation_factors(root, -m, gauss, t)

    monkeypatch.setattr(kazhdan_patterson, "relation_factors", wrong)
    result = MetaplecticCover("B2", 3).principal_series().check_scattering([])
    assert not result and result.counterexample["w"] == [1]


def rank_at_an_exceptional_point(series, turns):
    """Multiply the matrices of the definition, in a finite field."""
    cover, field = series.cover(), GF(2521)
    n, space = cover.cover_degree(), RootSystem(cover.cartan_type()).ambient_space()
    u, zeta, labels = field(17), field.zeta(n), space.index_set()
    v, short = u**n, min(a.scalar(a) for a in space.simple_roots())
    sums = {a: field(3 + 7 * a) if 2 * a < n else u**a for a in range(1, n // 2 + 1)}
    g = {0: -v} | {n - a: v / x for a, x in sums.items()} | sums
    q = {i: cover.Q() * ZZ(a.scalar(a) / short) for i, a in dict(space.simple_roots()).items()}
    period = {i: n // math.gcd(n, q[i]) for i in labels}
    t = {i: (zeta**k * u) ** (n // period[i]) for i, k in zip(labels, turns, strict=True)}
    cosets = list(series.cosets())
    total = identity_matrix(field, len(cosets))
    for i in space.weyl_group().long_element().reduced_word():
        alpha, step, x = space.simple_root(i), matrix(field, len(cosets)), t[i] ** period[i]
        for row, y in enumerate(cosets):
            m = ZZ(y.scalar(space.simple_coroot(i))) - 1
            step[row, row] += (1 - v) * t[i] ** ((-m - 1) % period[i])
            step[row, cosets.index(series.coset(y - m * alpha))] += g[q[i] * m % n] / t[i] * (1 - x)
        total = step * total
        t = {
            j: t[j] / t[i] ** ZZ(space.simple_root(j).scalar(space.simple_coroot(i)))
            for j in labels
        }
    return total.rank()


@pytest.mark.parametrize("Q", [1, -1, 2])
@pytest.mark.parametrize(
    "case",
    [
        *GROUPS,
        ("B2", "Sp", 10, [], {}),
        ("A2", "SL", 6, [], {}),
        ("C2", "Spin", 8, [], {}),
        ("A1", "GL", 6, [], {"b": 1}),
    ],
    ids=lambda case: f"{case[:3]}",
)
def test_theta_is_the_rank_of_the_matrix(case, Q):
    series = series_of(case, Q)
    for turns in ([0, 0, 0], [1, 0, 1], [2, 1, 1]):
        own = turns[: series.cover().cartan_type().rank()]
        assert series.theta_dimension(own) == rank_at_an_exceptional_point(series, own)


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_type_c_is_the_released_matrix(n):
    series = MetaplecticCover("C2", n).principal_series("SO(5)")
    ys = [[a + 2, b + 1] for a, b in product(range(n), repeat=2)]
    order = list(map(series.cosets().index, ys))
    assert series.scattering_matrix([2, 1, 2])[order, order] == api.scattering_matrix(
        [2, 1, 2], 2, n
    )
    assert [series.tau2(2, y) for y in ys] == [api.tau2(2, [a - 2, b - 1], n) for a, b in ys]


def test_the_dual_group():
    for n, Q in product(range(1, 13), [1, 2, -3]):
        is_odd = n // math.gcd(n, Q) % 2
        found = MetaplecticCover("Sp(6)", n, Q).principal_series().dual_type()
        assert found == CartanType(["B" if is_odd else "C", 3])
    assert MetaplecticCover("C3", 2).principal_series("Spin").dual_type() == CartanType("B3")
    for n in (2, 3):
        matrices = [
            MetaplecticCover("G2", n).principal_series().dual_type().cartan_matrix(),
            CartanType("G2").cartan_matrix(),
        ]
        assert (matrices[0] == matrices[1]) == (n == 2)


def test_counting_lists_nothing():
    series = MetaplecticCover("E7", 10**6).principal_series()
    cosets = series.cosets()
    assert cosets.cardinality() == 10**42 // 2 and cosets.index(cosets[10**40]) == 10**40
    assert cosets[-1] in cosets and 10**7 * cosets[1] not in cosets and "..." in str(cosets)
    for job in (
        series.theta_dimension,
        series.orbits,
        lambda: series.scattering_matrix(1),
        lambda: cosets[:],
    ):
        with pytest.raises(api.TooLargeError):
            job()


@pytest.mark.parametrize(
    "case", [x for x in GROUPS if CartanType(x[0]).rank() == 2], ids=lambda x: f"{x[:3]}"
)
def test_the_plot_has_each_coset_once(case):
    from sage_symplectic_ice.core.operators.theta import orbit_labels
    from sage_symplectic_ice.drawing.coset_plane import coset_plane

    series = MetaplecticCover(case[0], 7).principal_series(case[1], **case[4])
    dots = coset_plane(series._cosets, orbit_labels(series._cosets, None).tolist()).dots
    order = series.cover().weyl_group().cardinality()
    free = sum(len(orbit) for orbit in series.orbits() if len(orbit) == order)
    assert len({dot.center for dot in dots}) == len(series.cosets())
    assert sum(dot.radius == max(x.radius for x in dots) for dot in dots) == free
    assert len({dot.color for dot in dots}) == len(series.orbits()) and series.plot()


@pytest.mark.parametrize("Q", [-1, 2, 3])
@pytest.mark.parametrize(
    ("kind", "n"), [("A2", 4), ("B2", 6), ("C2", 3), ("C2", 4), ("G2", 6), ("D3", 4)]
)
def test_q_reaches_every_route(kind, n, Q):
    cover, degree = MetaplecticCover(kind, n, Q), n // math.gcd(n, Q)
    f, field = cover.whittaker_function([]), cover.base_field()
    plain = MetaplecticCover(kind, degree).whittaker_function([])
    values = [field.v()] * (degree % 2) + [field.g(Q * a) for a in range(1, degree // 2 + 1)]
    assert terms(f) == {
        e: c.numerator()(*values) / c.denominator()(*values) for e, c in terms(plain).items()
    }
    assert (
        f
        == cover.whittaker_function([], "crystal")
        == cover.whittaker_integral([]).whittaker_function()
    )
    assert cover.metaplectic_action(1, f) == f
    for k, value in cover.p_part([]).items():
        assert value * field.v() ** sum(k) == cover.whittaker_coefficient([], k)
    if kind in ("A2", "B2"):
        assert f == cover.whittaker_function([], "averaging")
        assert cover.whittaker_integral([], p=73).check()


def test_a_cover_with_q():
    cover = MetaplecticCover("C2", 4, 2)
    assert str(cover) == "4-fold cover of Spin(5) or SO(5), with weights of type C2 and Q = 2"
    assert (
        MetaplecticCover("C2", 4, Q=1)
        is MetaplecticCover("C2", 4)
        is not cover
        is loads(dumps(cover))
    )
    assert MetaplecticCover("C2", 4).__reduce__()[1] == ("C2", 4) and cover.plot_support([])
    assert MetaplecticCover("B2", 3, -1).plot_support([])
    for value in (cover, cover.principal_series("SO"), cover.hecke_representation()):
        Suite(value).run(raise_on_failure=True)


@pytest.mark.parametrize(
    ("kind", "n", "Q"), [("A2", 3, 1), ("B2", 4, 1), ("C2", 2, 3), ("G2", 3, -1)]
)
def test_the_hecke_representation(kind, n, Q):
    cover = MetaplecticCover(kind, n, Q)
    hecke, ring = cover.hecke_representation(), cover.laurent_ring()
    f = ring.gen(0) ** 3 / ring.gen(1) + 2
    assert isinstance(hecke, HeckeAlgebraRepresentation) and hecke.domain() is ring
    hecke._test_relations()
    hecke._test_relations(elements=[f])
    assert hecke.Tw([1, 2])(f) == (hecke[2] * hecke[1])(f) == cover.demazure_lusztig([2, 1], f)
    assert hecke.Tw_inverse([1, 2])(hecke.Tw([1, 2])(f)) == f
    weight = -3 * RootSystem(kind).ambient_space().simple_root(1)
    assert hecke.Ti_on_basis(weight, 1) == cover.demazure_lusztig(1, cover.monomial(weight))
    lowest = cover.monomial(-weight - weight.parent().rho())
    assert cover.iwahori_whittaker_function(weight, [1, 2]) == cover.demazure_lusztig(
        [1, 2], lowest
    )


@pytest.mark.parametrize("kind", ["A1", "B2", "C2"])
def test_operators_take_parameters(kind):
    cover = MetaplecticCover(kind, 3)
    names = cover.laurent_ring().variable_names()
    f, g = cover.laurent_ring().gen(0) ** 2, cover.laurent_ring().gen(1) ** -4
    ring = api.laurent_ring(3, [*names, "a", "b"])
    a, b = ring.gens()[2:]
    actions = [
        lambda x: cover.demazure_lusztig(1, x),
        lambda x: cover.metaplectic_action(1, x),
        cover.hecke_representation().Tw_inverse(1),
    ]
    for act in actions + [lambda x: api.demazure_lusztig([1, 2], x)] * (kind == "C2"):
        assert act(a**9 * f + g / b) == a**9 * act(f) + act(g) / b
        assert act(f / (1 - a)) == act(f) / (1 - a)
        other = api.laurent_ring(3, ["a", *names])
        assert act(other("a") * other(f)) == a * act(f)
    stock = PolynomialRing(QQ["a"], names)
    assert actions[0](stock("a") * stock.gen(0) ** 2) == a * actions[0](f)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: MetaplecticCover("A2", 3, 0), "Q must not be 0"),
        (lambda: MetaplecticCover("B2", 3, 2).ice([]), "Q = 2"),
        (lambda: MetaplecticCover("A2").principal_series(), r"several.*SL\(3\).*GL\(3\).*PGL\(3\)"),
        (lambda: MetaplecticCover("D4").principal_series(), r"Spin\(8\).*SO\(8\)"),
        (lambda: MetaplecticCover("A2").principal_series("GL(4)"), "another size"),
        (lambda: MetaplecticCover("B2").principal_series("SO"), "no group of this type"),
        (lambda: MetaplecticCover("A2", 6).principal_series("PGL"), "denominator 3.*n = 6"),
        (lambda: MetaplecticCover("A1", 2).principal_series("GL", H), "denominator 2"),
        (lambda: MetaplecticCover("A2").principal_series("SL", b=1), "on GL"),
        (lambda: MetaplecticCover("G2").principal_series(c=0), "on GL"),
        (lambda: MetaplecticCover("A2").principal_series("GL", 1, 0), "not both"),
        (lambda: MetaplecticCover("A2", 3, 2).principal_series("GL", c=0), "for Q = 1"),
        (
            lambda: series_of(GROUPS[1]).whittaker_functions([1, 0, 0]),
            "lambda.*not in the lattice of SL",
        ),
        (lambda: series_of(GROUPS[1]).whittaker_functions([-1, 0, 1]), "not dominant"),
        (lambda: series_of(GROUPS[5]).coset([H, H]), "y.*not in the lattice of Sp"),
        (lambda: series_of(GROUPS[3]).coset([H, H]), "not integral"),
        (lambda: series_of(GROUPS[5]).tau1(3, [0, 0]), "simple roots"),
        (lambda: series_of(GROUPS[5]).theta_dimension([0]), "turns.*2 entries"),
        (lambda: series_of(GROUPS[0]).plot(), "rank 2"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_spellings():
    cover = MetaplecticCover("SL(3)", 3)
    series = {cover.principal_series(x) for x in ("SL", "sl(3)", "SL_3", "simply connected")}
    assert series == {api.MetaplecticPrincipalSeries(cover, "SL")}
    assert cover.principal_series("GL", c=1) is cover.principal_series("GL", b=-3)
    adjoint = RootSystem("A2").weight_lattice().rho()
    assert series.pop().coset(adjoint) == cover.principal_series("SL").coset([1, 0, -1])
    assert series_of(GROUPS[5]).theta_dimension({2: 1}) == series_of(GROUPS[5]).theta_dimension(
        [0, 1]
    )
