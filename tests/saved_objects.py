"""
One object of each public kind. The files in ``saved/`` hold these, and must load in every release.

Run this with the oldest supported Sage to add a file for a new entry. It never replaces one.
"""

from pathlib import Path

from sage.all import QQ, CartanType, crystals, dumps

import sage_symplectic_ice as api

FOLDER = Path(__file__).parent / "saved"


def objects():
    ice = api.SymplecticIce([2, 1], n=3)
    rows = [[4, 2], [3, 0], [2], [1]]
    pattern = api.SymplecticPatterns([4, 2])(rows)
    weights = api.BoltzmannWeights("Gamma", 1)
    named = weights.replace(
        b1=lambda a, z, t: t, c1=lambda a, z, t: (1 + t) * z, row_parameters=["t"]
    )
    (crossing,) = api.solve_yang_baxter(named, named)
    bend = api.Bend("Delta", "Gamma", 1).replace({("+0", "-0"): lambda z, b: b / z}, ["b"])
    written = api.VertexWeights(
        {
            ("x", (1, 2), 0, (1, 2)): lambda z, w, q: z * w / (1 - q),
            (0, (1, 2), "x", (1, 2)): 2,
            (0, 0, 0, 0): 0,
        },
        3,
        parameters="q",
        column_parameters="w",
    )
    turn = api.BendWeights({(0, "x"): lambda z, t: t / z}, 3, row_parameters="t")
    model = api.VertexModel([written] * 2, [(1, 2)], None, None, None, {(1, 2): turn}, [1, -1], 4)
    colored = api.ColoredSymplecticIce([0, 0], [1, 2], n=3)
    cover = api.MetaplecticCover("Sp(4)", 2)
    other = api.MetaplecticCover("G2", 3, -1)
    spin = api.TypeBIce([QQ((1, 2))] * 2, 4)
    return {
        "field": api.GaussSumField(4),
        "field-element": api.GaussSumField(5).g(3) / 2,
        "laurent-ring": api.laurent_ring(2, 3),
        "partition-function": ice.partition_function(),
        "rational-function": api.tau2(1, [1, 0], 3),
        "function-field": ice.laurent_ring().fraction_field(),
        "scattering-matrix": api.scattering_matrix(1, 1, 3),
        "ice": ice,
        "state": ice(rows),
        "type-a-ice": api.TypeAIce([1, 0], ["Delta", "Gamma"], 2),
        "type-a-state": api.TypeAIce([1, 0])([[2, 0], [1]]),
        "patterns": pattern.parent(),
        "pattern": pattern,
        "strict-pattern": ice.patterns()(rows),
        "string-parameters": pattern.decorated_string_parameters(),
        "coefficients": ice.coefficients([1, 0]),
        "equation": ice.functional_equation(1, [1, 0]),
        "true-check": api.check_fish("Delta", "Gamma", 3),
        "false-check": api.check_fish("Delta", "Gamma", 2),
        "own-weights": api.BoltzmannWeights("Delta", 3).replace(a2=lambda a, z: z**a / (1 - z)),
        "r-matrix": api.RMatrix("Delta", "Gamma", 3, modified=True),
        "solution": api.solve_yang_baxter(weights, weights)[0],
        "bend": api.Bend("Gamma", "Delta", 3),
        "table": weights.table(),
        "case": api.yang_baxter_case("Delta", "Delta", 3, ["+0", "-0", "+", "+0", "+0", "-"]),
        "survey-results": api.SurveyResults([{"lambda": [1], "n": 3, "status": "passed"}]),
        # The second format holds polynomials flat, and knows the order of rows and the parameters.
        "2-partition-function": ice.partition_function() / (1 - ice.base_field().v()),
        "2-rational-function": api.tau1(2, [1, 1], 4),
        "2-matrix": api.RMatrix("Delta", "Gamma", 2).matrix(),
        "2-state": api.SymplecticIce([2, 1], n=3, upper="Gamma")(rows),
        "2-own-weights": named,
        "2-own-ice": api.SymplecticIce([1], using=[named, bend]),
        "2-own-type-a-state": api.TypeAIce([1, 0], using=[named])([[2, 0], [1]]),
        "2-own-coefficients": api.TypeAIce([1, 0], using=[named]).coefficients(),
        "2-solution": crossing.replace({e: -w for e, w in crossing.nonzero_weights().items()}),
        "2-series": api.MultipleDirichletSeries(2, 4, 9, ["T + a", 1]),
        # The third adds tables on any spins, vertex models, the coloured ice and the proof.
        "3-vertex-weights": written,
        "3-bend-weights": turn,
        "3-crossing-weights": api.CrossingWeights(
            {(0, "x", 0, "x"): lambda z1, z2, t2: z1 / t2}, 2, (), "t"
        ),
        "3-model": model,
        "3-model-state": model([[(1, 2)], ["x", 0], [(1, 2)], [0, "x"], [(1, 2)]]),
        "3-ice-model": api.VertexModel([named, weights], "-+", None, "++", ["-0", None]),
        "3-colored-ice": colored,
        "3-colored-state": colored([[(2, -1), (1, -2)], [(1, -2), (1, -1)], [(1, -1)], []]),
        "3-all-colors": api.ColoredSymplecticIce([1, 0], n=2),
        "3-proof": api.prove_whittaker_conjecture(1),
        # The fourth adds covers and their integrals, and lattices of any shape.
        "4-proof": api.prove_whittaker_conjecture(1),
        "4-cover": cover,
        "4-relabelled-cover": api.MetaplecticCover(CartanType("G2").relabel({1: 2, 2: 1}), 3),
        "4-cover-function": cover.whittaker_function([1]),
        "4-integral": cover.whittaker_integral([QQ((1, 2))] * 2, [1, 2, 1, 2], 5),
        # The fifth adds the ices of types B and D, a form Q, and what each cover has.
        "5-type-b-ice": spin,
        "5-type-b-state": spin([[2, 1], [2, 1], [1], [1]], [True, False]),
        "5-type-d-state": api.TypeDIce([QQ((1, 2)), QQ((1, 2)), QQ((-1, 2))], 3).last(),
        "5-type-d-coefficients": api.TypeDIce([0, 0, 0], 2).coefficients([1, 0, 1]),
        "5-reflecting-bend": api.ReflectingBend("D", 4, halves=True),
        "5-cover": other,
        "5-decorations": other.decorations(
            crystals.LSPaths(["G", 2], [1, 1]).module_generators[0].f(2)
        ),
        "5-principal-series": api.MetaplecticCover("A2", 3).principal_series("GL", QQ((1, 2))),
        "5-cosets": other.principal_series().cosets(),
        "5-scattering-matrix": other.principal_series().scattering_matrix([1, 2]),
        "5-hecke-representation": other.hecke_representation(),
        "5-series": other.dirichlet_series(7, ["T", 1]),
        "5-symbolic-series": other.dirichlet_series(),
    }


if __name__ == "__main__":
    for name, value in objects().items():
        if not (FOLDER / f"{name}.sobj").exists():
            (FOLDER / f"{name}.sobj").write_bytes(dumps(value))
