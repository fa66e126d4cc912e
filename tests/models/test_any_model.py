"""Vertex models against a literal sum over all labellings, as Sage's objects, and on bad input."""

import io
import math
import random
import sys
from itertools import product

import pytest
from helpers import bosons, plain_weights, python
from sage.all import GF, QQ, RDF, RR, ZZ, dumps, latex, loads
from sage.all import TestSuite as Suite
from sage.categories.sets_cat import EmptySetError

from sage_symplectic_ice import (
    Bend,
    BendWeights,
    BoltzmannWeights,
    CrossingWeights,
    GaussSumField,
    SymplecticIce,
    TooLargeError,
    VertexModel,
    VertexWeights,
    check_yang_baxter,
    solve_yang_baxter,
)
from sage_symplectic_ice.core.model_sums import path_sums, rectangle, search
from sage_symplectic_ice.core.polynomials.graded import balanced_sum
from sage_symplectic_ice.models.weighing import sweep_of
from sage_symplectic_ice.support import progress

PLAIN, DELTA = plain_weights(), BoltzmannWeights("Delta", 3)
TURN = BendWeights({"+-": 1, "-+": 1})
SIDES = ("top", "bottom", "left", "right")
HORIZONTAL, VERTICAL = [0, "x", (1, "y")], [0, 1]
G = GaussSumField(3).g(2)
FORMULAS = [
    lambda z, t, w, q: 1,
    lambda z, t, w, q: -1,
    lambda z, t, w, q: z,
    lambda z, t, w, q: G / z,
    lambda z, t, w, q: t * z + w,
    lambda z, t, w, q: q / 2,
]


class Random:
    """A seeded model, and its states and weights found without the package's sweep."""

    def __init__(self, seed):
        pick = random.Random(seed)
        self.height, self.width = pick.choice([(1, 4), (2, 3), (3, 2), (4, 1), (2, 2), (4, 2)])
        formulas = FORMULAS + [lambda z, t, w, q: 1 / (z - q)] * (seed % 5 == 0)
        keys = list(product(HORIZONTAL, VERTICAL, repeat=2))
        self.rows = [
            {key: pick.choice(formulas) for key in pick.sample(keys, 11)}
            for _ in range(self.height)
        ]
        order = pick.sample(range(1, self.height + 1), self.height)
        pairs = list(zip(order[::2], order[1::2], strict=False))[: pick.randrange(3)]
        self.bends = {
            (min(pair), max(pair)): {
                key: pick.choice(FORMULAS[:4] + FORMULAS[5:])
                for key in pick.sample(list(product(HORIZONTAL, repeat=2)), 6)
            }
            for pair in pairs
        }
        self.sides = [
            [pick.choice([*VERTICAL, None, None]) for _ in range(self.width)] for _ in "tb"
        ]
        self.sides += [[pick.choice([*HORIZONTAL, *[None] * 3]) for _ in self.rows] for _ in "lr"]
        for row in (row for pair in self.bends for row in pair):
            self.sides[3][row - 1] = None
        self.z, self.first = [pick.choice([1, -1, 2, -2]) for _ in self.rows], pick.randrange(3)
        tables = [
            VertexWeights(dict.fromkeys(keys, 0) | row, 3, "q", "t", "w") for row in self.rows
        ]
        bends = {
            pair: BendWeights({e: lambda z, q, f=f: f(z, 0, 0, q) for e, f in x.items()}, 3, "q")
            for pair, x in self.bends.items()
        }
        self.model = VertexModel(tables, *self.sides, bends, self.z, self.first)
        self.names = self.model.laurent_ring().gens_dict()

    def weight(self, formula, i, j):
        index, names = self.z[i], self.names
        z, column = names[f"z{abs(index)}"], self.first + self.width - 1 - j
        return formula(
            z if index > 0 else 1 / z, names[f"t{abs(index)}"], names[f"w{column}"], names["q"]
        )

    def states(self):
        partial = [((top,), []) for top in product(VERTICAL, repeat=self.width)]
        for i, table in enumerate(self.rows):
            partial = [
                (
                    (*rows, along, below),
                    factors + [(table[key], i, j) for j, key in enumerate(keys)],
                )
                for rows, factors in partial
                for along in product(HORIZONTAL, repeat=self.width + 1)
                for below in product(VERTICAL, repeat=self.width)
                if table.keys()
                >= set(keys := list(zip(along, rows[-1], along[1:], below, strict=False)))
            ]
        for rows, factors in partial:
            left, right = ([row[k] for row in rows[1::2]] for k in (0, -1))
            sides = dict(zip(SIDES, map(tuple, (rows[0], rows[-1], left, right)), strict=True))
            pairs = zip(sum(self.sides, []), sum(sides.values(), ()), strict=True)  # noqa: RUF017
            turns = [
                (x.get((right[i - 1], right[j - 1])), i - 1, 0) for (i, j), x in self.bends.items()
            ]
            if all(wanted in (None, spin) for wanted, spin in pairs) and all(x[0] for x in turns):
                yield rows, sides, math.prod(self.weight(*x) for x in factors + turns)


@pytest.mark.parametrize("seed", range(30))
def test_a_random_model_is_its_literal_sum(seed, monkeypatch):
    case = Random(seed)
    model, states = case.model, list(case.states())
    z = balanced_sum([model.laurent_ring().zero(), *(w for _, _, w in states)])
    assert model.partition_function("states") == z
    for rows, _, weight in states[:: 1 + len(states) // 50]:
        assert model(rows).boltzmann_weight() == weight
    parts = {}
    for chosen in (("top",), ("bottom",), ("right",), ("left", "top", "left")):
        terms = {}
        for _, sides, weight in states:
            key = tuple(sides[side] for side in chosen) if len(chosen) > 1 else sides[chosen[0]]
            terms.setdefault(key, []).append(weight)
        parts[chosen] = {key: total for key, x in terms.items() if (total := balanced_sum(x))}
    # The first head start makes the sweep go by rows, and the second by columns.
    for head_start in (math.inf, -math.inf):
        monkeypatch.setattr(rectangle, "_HEAD_START", head_start)
        sweep_of.cache_clear()
        listed = list(model)
        assert model.cardinality() == len(states) == len(listed)
        assert {x.spins() for x in listed} == {rows for rows, _, _ in states}
        for k in range(0, len(listed), 1 + len(listed) // 20):
            assert model[k] == listed[k] and model.rank(listed[k]) == k
        assert model.partition_function() == z
        assert {chosen: model.by_boundary(*chosen) for chosen in parts} == parts
        for field in (QQ, GF(10007)):
            values = {name: field(k + 2) for k, name in enumerate(case.names)}
            expected = z.subs(**values, v=field(5), g1=field(7))
            zs = [values.pop(name) for name in list(values) if name.startswith("z")]
            assert model.evaluate(zs, 5, [7], parameters=values) == expected
    sweep_of.cache_clear()


def test_the_random_models_are_not_trivial():
    cases = [Random(seed) for seed in range(30)]
    assert sum(case.model.cardinality() > 3 for case in cases) >= 12
    assert sum(bool(case.bends) and not case.model.is_empty() for case in cases) >= 5


def test_a_model_is_a_parent():
    model = VertexModel([PLAIN] * 4, "--", "++", "++++", bends={(1, 4): TURN, (2, 3): TURN})
    Suite(model).run(raise_on_failure=True)
    state = model.random_element(seed=3)
    assert state == model.random_element(seed=3) and loads(dumps(state)) == state
    assert len({model.random_element(seed=k) for k in range(80)}) == 10
    assert model.by_boundary(["top", "right"]) == model.by_boundary("top", "right")
    assert model.next(model.first()) == model[1] and model.next(model.last()) is None
    assert state.boundary("top") == ("-", "-") and state.vertex(1, 1)[:2] == ("+", "-")
    assert (
        str(latex(state)).startswith(r"\begin{tikzpicture}") and state._repr_png_()[1:4] == b"PNG"
    )
    assert model([*map("".join, state.spins())]) == state and [1, 2] not in model
    assert model is VertexModel(
        (plain_weights(),) * 4,
        ["−", "-"],
        "+ +",
        "+,+,+,+",
        [None] * 4,
        {(2, 3): TURN, (1, 4): TURN},
        range(1, 5),
    )


def test_a_state_with_long_spins_comes_back_from_its_text():
    model = VertexModel([DELTA, BoltzmannWeights("Gamma", 3)], "-", None, None)
    for state in model:
        assert model(repr(state)[8:-2].split("', '")) == state


def test_a_boundary_without_states():
    model = VertexModel([PLAIN] * 2, "--", "++", "++", "++")
    assert model.is_empty() and list(model) == [] and model.by_boundary("top") == {}
    assert (
        model.partition_function()
        == 0
        == model.partition_function("states")
        == model.evaluate([1, 2])
    )
    assert model.partition_function().parent() is model.laurent_ring()
    with pytest.raises(EmptySetError, match="no state"):
        model.random_element()
    assert VertexModel([VertexWeights({})], [None], None, None).cardinality() == 0


def test_a_bare_sign_is_summed_over_its_charges():
    gamma = BoltzmannWeights("Gamma", 3)
    parts = VertexModel([gamma], "-+-+", None, "+", "-").by_boundary("left")
    assert len(parts) > 1
    for (spin,), part in parts.items():
        for spelling in ([spin], f"+{spin[1] + 3}", [("+", ZZ(spin[1]))]):
            assert VertexModel([gamma], "-+-+", None, spelling, "-0").partition_function() == part


def test_rows_and_bends_mix():
    rows = [BoltzmannWeights(kind, 1) for kind in ("Delta", "Gamma")]
    written = [
        VertexWeights({(e[0][0], e[1], e[2][0], e[3]): w for e, w in x.nonzero_weights().items()})
        for x in rows
    ]
    v = GaussSumField(1).v()
    bends = Bend("Delta", "Gamma", 1), BendWeights({"-+": lambda z: -v * z, "+-": lambda z: 1 / z})
    for upper, lower, bend in product(*zip(rows, written, strict=True), bends):
        model = VertexModel([upper, lower], "-++", "+++", "++", bends={(1, 2): bend}, z=[1, -1])
        assert model.partition_function() == SymplecticIce([2]).partition_function()


def test_values_in_floats_and_at_poles():
    table = VertexWeights({(0, 0, 0, 0): lambda z: 1 / (z - 2)})
    model = VertexModel([table], [0, 0], None, None)
    assert model.evaluate(RDF(2.5)) == 4 and model.evaluate([0]) == QQ(1) / 4
    with pytest.raises(ZeroDivisionError, match="pole"):
        model.evaluate([2])


def model(**changes):
    arguments = {"rows": [PLAIN] * 3, "top": "-+", "bottom": "++", "left": "+++"}
    return VertexModel(**arguments | changes)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: model(left="++"), "left has the wrong length.*3 rows, got 2"),
        (lambda: model(right="++++"), "right has the wrong length"),
        (lambda: model(bottom="+++"), "same length"),
        (lambda: model(top=None, bottom=None), "neither top nor bottom gives the width"),
        (lambda: model(top="", bottom=None), "width is 0"),
        (lambda: model(top="-x"), r"edge 2 of the top side has the spin 'x'.*'\+', '-'"),
        (lambda: model(rows=[DELTA] * 3, left="+1 + +"), "edge 1 of the left side"),
        (lambda: model(left=[0.5, "+", "+"]), "a spin must be an integer"),
        (lambda: model(left=7), "left must be a list"),
        (lambda: model(bends={(1, 2): TURN, (2, 3): TURN}), "row 2 is in two bends"),
        (
            lambda: model(bends={(1, 2): TURN}, right="+--"),
            "right end of row 1 has both a bend and the spin",
        ),
        (lambda: model(bends={(2, 1): TURN}), "an upper row to a lower"),
        (lambda: model(bends={(0, 1): TURN}), "rows 1 to 3"),
        (lambda: model(bends={(1, 2): PLAIN}), "BendWeights or a Bend"),
        (lambda: model(bends=TURN), "must be a dictionary"),
        (
            lambda: model(bends={(1, 2): BendWeights({(0, 1): 1})}),
            "bend's upper edge has the spin 0",
        ),
        (
            lambda: model(rows=[DELTA] * 3, bends={(1, 2): Bend("Δ", "Γ", 3)}),
            "needs a Delta row above a Gamma",
        ),
        (
            lambda: model(
                rows=[DELTA] * 3, bends={(1, 2): BendWeights({"-+": 1, ("-1", "+"): 2}, 3)}
            ),
            "both weigh",
        ),
        (lambda: model(rows=[PLAIN, PLAIN, DELTA]), "same n, got n = 1 and n = 3"),
        (lambda: model(rows=[DELTA] * 3, bends={(1, 2): TURN}), "same n"),
        (lambda: model(rows=PLAIN), "got one table"),
        (lambda: model(rows=[]), "rows is empty"),
        (lambda: model(rows=[TURN] * 3), "VertexWeights or BoltzmannWeights"),
        (lambda: model(z=[1, 0, 2]), "cannot hold 0"),
        (lambda: model(z=[1, 2]), "3 entries"),
        (
            lambda: model(
                rows=[bosons(1), VertexWeights({"++++": 1}, row_parameters="t")],
                top=[0],
                bottom=None,
                left=None,
            ),
            "two ways",
        ),
        (
            lambda: VertexModel(
                [VertexWeights({"++++": 1}, 1, (), (), "w")], "+", None, None, first_column=-1
            ),
            "negative",
        ),
        (lambda: model().by_boundary(), "needs a side"),
        (lambda: model().by_boundary("up"), "unknown side"),
        (lambda: model().partition_function("patterns"), "unknown algorithm"),
        (lambda: model().evaluate([1, 2]), "3 entries"),
        (lambda: model(z=[1, -1, 2]).evaluate([0, 1]), "inverted"),
        (lambda: model()(["-+", "+++"]), "7 entries"),
        (lambda: model()(["-+", *["+++", "++"] * 3]), "column 1 of row 1.*weigh 0"),
        (lambda: model()(["++", *["+++", "++"] * 3]), "edge 1 of the top side cannot"),
        (lambda: model().first().vertex(0, 0), "the rows are 1 to 3"),
        (lambda: VertexWeights({("+", "+", "+"): 1}), "four spins"),
        (lambda: VertexWeights({5: 1}), "four spins"),
        (lambda: BendWeights({"+-+": 1}), "two spins"),
        (lambda: VertexWeights({"++++": 1, ("+",) * 4: 2}), "same spins"),
        (lambda: VertexWeights({(0, 0, 0.5, 0): 1}), "a spin must be"),
        (lambda: VertexWeights([1]), "must be a dictionary"),
        (lambda: VertexWeights({"++++": 0.5}), "has a float"),
        (lambda: VertexWeights({"++++": lambda z: RR(0.5) * z}), "has a float"),
        (lambda: BendWeights({"++": lambda z: z / 2.0}), "has a float"),
        (lambda: VertexWeights({"++++": lambda z: 0.5 * z}), "has a float"),
        (lambda: VertexWeights({"++++": lambda a, z: z}), "would get z"),
        (lambda: VertexWeights({"++++": lambda z, t: t}), "undeclared name t"),
        (lambda: VertexWeights({}, parameters="t", row_parameters="t"), "two ways"),
        (lambda: SymplecticIce([1], using=[PLAIN]), "VertexModel"),
        (lambda: check_yang_baxter(PLAIN, PLAIN), "no standard R-matrix"),
        (
            lambda: check_yang_baxter(PLAIN, PLAIN, R=CrossingWeights({(0,) * 4: 1})),
            "R has the spin 0",
        ),
        (
            lambda: solve_yang_baxter(PLAIN, PLAIN, vertical_spins=[3]),
            "vertical_spins has the spin 3",
        ),
        (lambda: solve_yang_baxter(PLAIN, PLAIN, vertical_spins=[]), "is empty"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


def walls(k, table=PLAIN):
    return VertexModel([table] * k, "-" * k, "+" * k, "+" * k, "-" * k)


def test_a_hopeless_sum_is_refused(monkeypatch):
    with pytest.raises(TooLargeError, match="limit=None"):
        walls(60).cardinality()
    with pytest.raises(TooLargeError, match="sweeping"):
        walls(3000).partition_function()
    with pytest.raises(TooLargeError, match="literal sum"):
        walls(9).partition_function("states")
    monkeypatch.setattr(path_sums, "_TELLING_SIZE", 10**5)
    with pytest.raises(TooLargeError, match="partition function needs"):
        walls(11, BoltzmannWeights("Gamma", 1)).partition_function()


@pytest.mark.once
@pytest.mark.parametrize(
    "job", ["walls(40, 'Delta').cardinality", "walls(11, 'Gamma').partition_function"]
)
def test_a_sum_stops_before_memory_runs_out(job):
    script = f"""
import resource, psutil
from sage_symplectic_ice import *
walls = lambda k, x: VertexModel([BoltzmannWeights(x, 1)] * k, '-' * k, '+' * k, '+' * k, '-' * k)
walls(2, 'Delta').partition_function()
resource.setrlimit(resource.RLIMIT_AS, (psutil.Process().memory_info().vms + 2**28,) * 2)
try:
    {job}(limit=None)
except TooLargeError as error:
    print(error.depends_on_machine, walls(4, 'Delta').cardinality())
"""
    run = python("-c", script)
    assert run.stdout == "True 42\n", run.stderr


@pytest.mark.parametrize("module", [search, path_sums])
def test_the_next_call_after_an_interrupt_is_right(module, monkeypatch):
    calls = iter(range(5))

    def interrupt(*arguments):
        if next(calls, None) is None:
            raise KeyboardInterrupt

    sweep_of.cache_clear()
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(module, "tick", interrupt)
        walls(5).partition_function()
    assert walls(5).partition_function() == 429


def test_a_long_sum_shows_progress(monkeypatch):
    monkeypatch.setattr(progress, "DELAY_SECONDS", 0)
    monkeypatch.setattr(progress, "REFRESH_SECONDS", 0)
    monkeypatch.setattr(
        sys, "stderr", type("Terminal", (io.StringIO,), {"isatty": lambda _: True})()
    )
    walls(3).partition_function()
    assert "partition function: vertex 9/9" in sys.stderr.getvalue()
