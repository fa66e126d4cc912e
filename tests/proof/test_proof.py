"""The proof holds, and fails when any one weight is wrong."""

from dataclasses import replace
from functools import cache

import pytest
from helpers import ROOT, python
from sage.all import load

from sage_symplectic_ice import CheckResult, TooLargeError, prove_whittaker_conjecture
from sage_symplectic_ice.core.boltzmann import colored_weights
from sage_symplectic_ice.core.boltzmann.colored_crossings import COLORED_R_WEIGHTS
from sage_symplectic_ice.core.boltzmann.colored_weights import Carried, column_sites
from sage_symplectic_ice.core.boltzmann.vertex_weights import BEND_WEIGHTS, VERTEX_WEIGHTS
from sage_symplectic_ice.core.linear.contraction import contract
from sage_symplectic_ice.core.operators import hecke
from sage_symplectic_ice.proof import crossing_identities, theorem
from sage_symplectic_ice.proof.comparison import Comparison
from sage_symplectic_ice.proof.setting import one_degree

pytestmark = pytest.mark.once

proved = cache(prove_whittaker_conjecture)


def test_every_n():
    proof = prove_whittaker_conjecture()
    assert proof and proof.n is None and len(proof.checks) == 5
    assert [check.cases for check in proof.checks] == [5994, 358, 140, 6, 16]
    lines, checks = repr(proof).splitlines(), proof.checks + proof.further_checks
    assert len(checks) == 11
    for k, (check, line) in enumerate(zip(checks, lines, strict=False), 1):
        assert line.startswith(f"{k}. {check.statement}: true in all {check.cases} nonzero cases")
    # A small n has as many cases here as in a run of its own.
    small = (check.cases for n in range(1, 7) for check in proved(n).checks)
    assert checks[-1].cases == sum(small)
    assert "every n" in lines[11] and "not been peer reviewed" in lines[-1]
    assert "not shown by this run" in repr(proof) and "cited" not in repr(proof)


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5, 6, 9])
def test_one_n(n):
    proof = proved(n)
    assert proof and (len(proof.checks), len(proof.further_checks)) == (4 + n % 2, 4)
    assert all(x.cases for x in proof.checks + proof.further_checks)


def test_stored_outcomes():
    old, new = (load(str(ROOT / "tests" / "saved" / f"{k}-proof.sobj")) for k in (3, 4))
    assert old and old.further_checks == () and old == new == proved(1)
    assert len({old, new}) == 1 and new.further_checks == proved(1).further_checks
    assert repr(old).splitlines()[:6] == [*repr(new).splitlines()[:5], repr(new).splitlines()[9]]


def test_a_further_failure_is_a_failure():
    failed = replace(proved(1), further_checks=(CheckResult("Operators", 1, {"case": "any"}),))
    assert not failed and failed != proved(1) and "Z = W" not in repr(failed)


def test_it_needs_no_sage():
    script = "import sys; sys.modules['sage'] = None\nfrom sage_symplectic_ice.cli.main import main"
    assert python("-c", script + "\nsys.exit(main(['prove', '-n', '1']))").returncode == 0


def test_bad_degrees():
    with pytest.raises(ValueError, match="positive"):
        prove_whittaker_conjecture(0)
    with pytest.raises(TooLargeError, match="leave n out"):
        prove_whittaker_conjecture(2 * 10**6)


@pytest.fixture
def failure(monkeypatch):
    """Run the proof with one line alone, to save time, and return how it fails."""
    all_lines = theorem._lines

    def run(name, n=None):
        lines = [line for line in all_lines(n) if line.statement == name]
        monkeypatch.setattr(theorem, "_lines", lambda n: lines)
        proof = prove_whittaker_conjecture(n)
        (check,) = proof.checks + proof.further_checks
        assert not proof and check.statement == name and "nothing follows" in repr(proof)
        assert all(f"{key} = {value}" in repr(proof) for key, value in check.counterexample.items())
        return check.counterexample

    return run


def times_v(formula):
    return lambda K, a, z: K.v * formula(K, a, z)


def differ(counterexample):
    return counterexample["boundary"] and counterexample["lhs"] != counterexample["rhs"]


@pytest.mark.parametrize(
    ("table", "line"),
    [
        (x, key)
        for x in ("SITE", "WALL", "TURN")
        for key in getattr(colored_weights, f"{x}_WEIGHTS")
    ],
    ids=str,
)
def test_a_wrong_line_of_the_coloured_ice(table, line, monkeypatch, failure):
    lines = getattr(colored_weights, f"{table}_WEIGHTS")
    monkeypatch.setitem(lines, line, times_v(lines[line]))
    assert differ(failure("Forgetting colours"))


@pytest.mark.parametrize(
    ("kinds", "k"),
    [(kinds, k) for kinds, x in COLORED_R_WEIGHTS.items() for k in range(len(x))],
    ids=str,
)
def test_a_wrong_line_of_an_r_vertex(kinds, k, monkeypatch, failure):
    lines = list(COLORED_R_WEIGHTS[kinds])
    weight = lines[k].weight
    lines[k] = lines[k]._replace(weight=lambda s: s.v * weight(s))
    monkeypatch.setitem(COLORED_R_WEIGHTS, kinds, lines)
    # The other types would only take time.
    monkeypatch.setattr(crossing_identities, "COLORED_R_WEIGHTS", [kinds])
    assert differ(failure("Yang-Baxter"))


@pytest.mark.parametrize("kinds", COLORED_R_WEIGHTS, ids=str)
def test_the_reflection_sees_an_r_vertex_that_is_scaled_as_a_whole(kinds, monkeypatch, failure):
    scale_r(monkeypatch, lambda s: s.m(0), [kinds])
    assert differ(failure("Reflection", 3))


@pytest.mark.parametrize(
    "change", [times_v, lambda f: lambda K, a, z: z * f(K, a, z)], ids=["v", "z"]
)
@pytest.mark.parametrize(
    ("kind", "name"), [(k, x) for k in VERTEX_WEIGHTS for x in VERTEX_WEIGHTS[k]]
)
def test_a_wrong_standard_vertex(kind, name, change, monkeypatch, failure):
    monkeypatch.setitem(VERTEX_WEIGHTS[kind], name, change(VERTEX_WEIGHTS[kind][name]))
    assert differ(failure("Forgetting colours"))


def test_a_vertex_that_should_weigh_0(monkeypatch, failure):
    monkeypatch.setitem(VERTEX_WEIGHTS["Delta"], "c1", lambda K, a, z: (1 - K.v) * z)
    assert differ(failure("Forgetting colours"))


@pytest.mark.parametrize(
    "change", [times_v, lambda f: lambda K, a, z: f(K, a, K.one)], ids=["v", "no z"]
)
@pytest.mark.parametrize("k", [0, 1])
@pytest.mark.parametrize(
    ("kinds", "identity"),
    [(("Delta", "Gamma"), "Fish"), (("Gamma", "Delta"), "Forgetting colours")],
    ids=str,
)
def test_a_wrong_standard_bend(kinds, identity, k, change, monkeypatch, failure):
    lines = list(BEND_WEIGHTS[kinds])
    lines[k] = lines[k]._replace(weight=change(lines[k].weight))
    monkeypatch.setitem(BEND_WEIGHTS, kinds, lines)
    assert differ(failure(identity))


def test_a_bend_with_a_charge_on_its_path(monkeypatch, failure):
    path, *others = BEND_WEIGHTS["Gamma", "Delta"]
    lines = [path._replace(charges=lambda a: (0, 1)), *others]
    monkeypatch.setitem(BEND_WEIGHTS, ("Gamma", "Delta"), lines)
    assert "charge on a path" in failure("Forgetting colours")["reason"]


def scale_r(monkeypatch, factor, types=tuple(COLORED_R_WEIGHTS), edges=None):
    """Multiply one line of some R-vertices by ``factor(symbols)``, or all their lines."""
    for kinds in types:
        lines = [
            x._replace(weight=lambda s, x=x: factor(s) * x.weight(s))
            if edges in (None, x.edges)
            else x
            for x in COLORED_R_WEIGHTS[kinds]
        ]
        monkeypatch.setitem(COLORED_R_WEIGHTS, kinds, lines)


@pytest.mark.parametrize("name", ["Yang-Baxter", "Reflection", "Fish", "Equation of a short root"])
def test_an_identity_with_no_cases_is_false(name, monkeypatch, failure):
    scale_r(monkeypatch, lambda s: 0)
    assert "every term is 0" in failure(name)["reason"]


@pytest.mark.parametrize("kinds", COLORED_R_WEIGHTS, ids=str)
def test_one_r_vertex_that_is_0(kinds, monkeypatch):
    scale_r(monkeypatch, lambda s: 0, [kinds])
    assert not prove_whittaker_conjecture(1)


@pytest.mark.parametrize(
    ("kinds", "edges"), [(("Delta", "Gamma"), "c a c a"), (("Delta", "Delta"), "d c d c")], ids=str
)
def test_a_cancelled_weight_that_is_0(kinds, edges, monkeypatch, failure):
    scale_r(monkeypatch, lambda s: 0, [kinds], edges)
    assert failure("Cancelled weights")["lhs"] == "0"


def test_r_vertices_that_are_scaled_alike_keep_the_five_identities(monkeypatch):
    scale_r(monkeypatch, lambda s: s.v)
    proof = prove_whittaker_conjecture(3)
    assert all(proof.checks) and not proof


@pytest.mark.parametrize("edges", ["a b a b", "a b b a", "a a a a", "d c d c", "d c c d"])
def test_a_wrong_line_of_the_train(edges, monkeypatch, failure):
    scale_r(monkeypatch, lambda s: s.v, edges=edges)
    assert differ(failure("Equation of a short root"))


@pytest.mark.parametrize(
    ("table", "line"),
    [("TURN", "unbarred"), ("SITE", "a c a c"), ("SITE", "d c d c"), ("WALL", ("Delta", "charge"))],
    ids=str,
)
def test_a_wrong_line_on_the_way_of_one_path(table, line, monkeypatch, failure):
    lines = getattr(colored_weights, f"{table}_WEIGHTS")
    monkeypatch.setitem(lines, line, times_v(lines[line]))
    assert differ(failure("Sums for one path"))


@pytest.mark.parametrize(
    ("is_wrong", "name"),
    [
        (lambda n: n % 2 and n > 6, "Identities 1-3, odd n"),
        (lambda n: n == 1, "Identities 1-5, n <= 6"),
        (lambda n: n == 4, "Identities 1-5, n <= 6"),
    ],
    ids=["large odd", "1", "4"],
)
def test_a_line_that_is_wrong_for_some_n(is_wrong, name, monkeypatch, failure):
    scale_r(monkeypatch, lambda s: s.v if is_wrong(s.n) else 1, edges="c d c d")
    found = failure(name)
    assert differ(found) and is_wrong(found["n"])


def test_a_table_that_asks_for_many_gauss_sums(monkeypatch, failure):
    scale_r(monkeypatch, lambda s: s.g(3 * s.a + 7 * s.b + 1), edges="a b a b")
    assert "Gauss sums" in failure("Yang-Baxter")["reason"]


def test_a_table_that_divides_by_0(monkeypatch, failure):
    monkeypatch.setitem(colored_weights.WALL_WEIGHTS, ("Gamma", "path"), lambda K, a, z: 0)
    assert "zero" in failure("Fish")["reason"]


def test_a_missing_line(monkeypatch):
    kinds = "Delta", "Gamma"
    lines = [x for x in COLORED_R_WEIGHTS[kinds] if x.edges != "c a c a"]
    monkeypatch.setitem(COLORED_R_WEIGHTS, kinds, lines)
    assert not prove_whittaker_conjecture(1).checks[3]


def scaled(f, factor):
    return f.with_parts({coset: part * factor for coset, part in f.parts.items()})


def one_case_times_v(sign):
    def wrong(right, root, f):
        def factor(powers):
            d = -root.pairing([int(e) - f.shift for e in powers[:2]])
            return f.ring.gauss.v if (d > 0) == (sign > 0) else 1

        term = f.ring.context.term
        parts = {e: sum(term(c, x) * factor(x) for x, c in p.terms()) for e, p in f.parts.items()}
        return right(root, f.with_parts(parts))

    return wrong


WRONG_OPERATORS = {
    "d > 0": one_case_times_v(1),
    "d <= 0": one_case_times_v(-1),
    "v - 1 - T": lambda T, root, f: scaled(f, f.ring.gauss.v - 1) + scaled(T(root, f), -1),
    "v": lambda T, root, f: scaled(f, f.ring.gauss.v),
    "0": lambda T, root, f: f.with_parts({}),
    "another Q": lambda T, root, f: T(replace(root, q=3 - root.q), f),
    "only for n = 2": lambda T, root, f: scaled(T(root, f), -1 if f.ring.n == 2 else 1),
    "lost cosets": lambda T, root, f: f.with_parts({(0, 0): sum(T(root, f).parts.values())}),
    "a remainder": lambda T, root, f: f.with_parts({(0, 0): f.ring.one / f.ring.z[0]}),
}


def plant(monkeypatch, name, is_long):
    right, wrong = hecke.apply_operator, WRONG_OPERATORS[name]
    monkeypatch.setattr(
        hecke,
        "apply_operator",
        lambda root, f: wrong(right, root, f) if root.is_long == is_long else right(root, f),
    )


@pytest.mark.parametrize("is_long", [False, True], ids=["short", "long"])
@pytest.mark.parametrize("name", WRONG_OPERATORS)
def test_a_wrong_operator(name, is_long, monkeypatch, failure):
    plant(monkeypatch, name, is_long)
    found = failure("Operators")
    assert found["reason"].startswith(f"T_{1 + is_long}") if "reason" in found else differ(found)


@pytest.mark.parametrize("name", ["d > 0", "d <= 0"])
def test_the_quadratic_relation_sees_a_wrong_case(name, monkeypatch, failure):
    plant(monkeypatch, name, True)
    assert differ(failure("Quadratic relation"))


@pytest.mark.parametrize(
    ("name", "is_long"), [("Equation of a short root", False), ("Sums for one path", True)]
)
def test_the_tables_tell_t_from_the_other_solution(name, is_long, monkeypatch, failure):
    plant(monkeypatch, "v - 1 - T", is_long)
    assert prove_whittaker_conjecture(2).checks[-1] and differ(failure(name))


@pytest.mark.parametrize("exponent", [5, 50, 5 * 10**2, 10**3, 5 * 10**4, 5 * 10**6])
def test_an_exponent_that_is_no_small_combination(exponent, monkeypatch, failure):
    """Scaling an R-vertex keeps the equation true, so only the watch on exponents can object."""
    scale_r(monkeypatch, lambda s: s.v**exponent, [("Gamma", "Gamma")])
    assert "no small combination" in failure("Yang-Baxter")["exponent"]


def test_a_failure_shows_both_sides(monkeypatch):
    monkeypatch.setitem(VERTEX_WEIGHTS["Gamma"], "b1", lambda K, a, z: K.g(-a))
    found = prove_whittaker_conjecture(3).checks[2].counterexample
    assert {found["lhs"], found["rhs"]} == {"g(1)", "v*g(1)^-1"} and "Gamma row" in found["case"]


@pytest.mark.parametrize(
    "identity", [crossing_identities.yang_baxter, crossing_identities.reflection]
)
def test_a_case_has_few_colours_and_charges(identity, monkeypatch):
    """The steps to every rank and every n rest on this. Here it is seen at rank 3 and n = 7."""
    colors, n, most = column_sites(3, 1), 7, []
    monkeypatch.setattr(crossing_identities, "RANK", 3)
    monkeypatch.setattr(crossing_identities, "COLORS", colors)
    monkeypatch.setattr(crossing_identities.carried, "__defaults__", (colors,))

    class Census(Comparison):
        def compare_networks(self, setting, where, sides, boundary):
            super().compare_networks(setting, where, sides, boundary)
            outer, met = boundary.split(), {}
            for side in sides if "wall" not in where else ():
                edges = dict.fromkeys([*outer, *(edge for x in side for edge in x.edges)])
                for labels in contract(side, " ".join(edges)):
                    met.setdefault(labels[: len(outer)], set()).update(
                        x for x in labels if isinstance(x, Carried)
                    )
            for edges in met.values():
                paths = {x.color for x in edges} - {0}
                paths = (
                    paths | {int(where.split()[-1])} if "site" in where else set(map(abs, paths))
                )
                most.append((len(paths), len({min(x.charge, n - x.charge) for x in edges} - {0})))

    census = Census("")
    identity(census, one_degree(n))
    assert census.result()
    assert tuple(map(max, zip(*most, strict=True))) == (2 + (identity.__name__ == "yang_baxter"), 2)
