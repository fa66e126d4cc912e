"""Make the manual's tables of weights, by running the code's own on symbols."""

from functools import partial
from types import SimpleNamespace

from formulas import Tex, bracket

from sage_symplectic_ice.core.boltzmann.colored_crossings import COLORED_R_WEIGHTS
from sage_symplectic_ice.core.boltzmann.colored_weights import (
    SITE_WEIGHTS,
    TURN_WEIGHTS,
    WALL_WEIGHTS,
)
from sage_symplectic_ice.core.boltzmann.crossing_weights import R_WEIGHTS
from sage_symplectic_ice.core.boltzmann.reflecting_bends import BEND_RULES, SIGMA
from sage_symplectic_ice.core.boltzmann.vertex_weights import (
    BEND_WEIGHTS,
    VERTEX_SPINS,
    VERTEX_WEIGHTS,
    Formula,
)

SYMBOLS = SimpleNamespace(
    **{name: Tex(name) for name in "abcdknovzAB"},
    **{f"l{color}": Tex(rf"\ell_{color}") for color in "cd"},
    **{name: bracket(f"{name}(", ")") for name in "ghm"},
    delta=bracket(r"\delta(", ")"),
    low=bracket("[", "]"),
    high=bracket(r"[\![", r"]\!]"),
    z_to=lambda exponent: Tex("z") ** exponent,
    S=lambda a, power: _times_z(Tex(f"S({a})"), power),
    if_whole_and_n_is_1=lambda value: value * Tex("[n = o = 1]"),
)

BEND_ACTIONS = {
    "pass": ["path", "path"],
    "keep": ["`a`", "`a`"],
    "reflect": ["`-a`", "`a`"],
    "take": ["charge 0", "path"],
    "leave": ["path", "charge 0"],
}


def _times_z(formula: Tex, power: int) -> Tex:
    z = SYMBOLS.z
    return (z if power == 1 else z**power) * formula if power else formula


def _math(formula: Tex | int | str) -> str:
    return f"`{formula}`"


def _edges(words: str) -> str:
    """Keep the four edges of an R-vertex on one line, however narrow the page."""
    return "``" + words.replace(" ", "\N{NO-BREAK SPACE}").replace("-", "\N{MINUS SIGN}") + "``"


def _with_e(weight: Tex) -> str:
    """Write E for ``B - v^n A``, as the proof does."""
    e = str(SYMBOLS.B - SYMBOLS.v**SYMBOLS.n * SYMBOLS.A)
    return "E" if str(weight) == e else str(weight).replace(f"({e})", "E")


def _weight(formula: Formula) -> str:
    return _math(formula(SYMBOLS, SYMBOLS.a, SYMBOLS.z))


def _table(title: str, rows: list[list[str]]) -> str:
    body = "\n".join("   * - " + "\n     - ".join(row) for row in rows)
    return f".. list-table:: {title}\n   :header-rows: 1\n\n{body}\n\n"


def vertex_table() -> str:
    rows = [["vertex", "left", "top", "right", "bottom", *VERTEX_WEIGHTS]]
    for name, spins in VERTEX_SPINS.items():
        weights = (_weight(table[name]) for table in VERTEX_WEIGHTS.values())
        rows.append([name, *(f"`{spin}`" for spin in spins), *weights])
    return _table("The weight of a vertex of charge `a`", rows)


def bend_table() -> str:
    rows = [["rows", "upper", "lower", "weight"]]
    for kinds, lines in BEND_WEIGHTS.items():
        for signs, charges, weight in lines:
            spins = (f"`({sign}, {c})`" for sign, c in zip(signs, charges(SYMBOLS.a), strict=True))
            rows.append(["-".join(kinds), *spins, _weight(weight)])
    return _table("The weight of a bend", rows)


def reflecting_table(family: str) -> str:
    terms = (
        _times_z(weight(SYMBOLS, SYMBOLS.b), power) * Tex(rf"[2b \equiv {residue(SYMBOLS.n)}]")
        for residue, weight, power in SIGMA[family]
    )
    rows = [["the line, above and below", "upper", "lower", "weight"]]
    for lines, action, weight in BEND_RULES[family]:
        line = " or ".join(_edges(" ".join(pair)) for pair in lines.split())
        rows.append([line, *BEND_ACTIONS[action], _math(weight(SYMBOLS, SYMBOLS.a))])
    table = _table(f"The bend of type {family}", [row[family == "B" :] for row in rows])
    return f".. math:: \\sigma(b) = {' + '.join(map(str, terms))}\n\n{table}"


def r_tables() -> str:
    text = ""
    for kinds, lines in R_WEIGHTS.items():
        rows = [["sw nw ne se", "when", "weight"]]
        for spins, weight, pairs, when in lines:
            conditions = [rf"`{x} + {y} \equiv 1`" for x, y in pairs.split()]
            conditions += [] if when(SYMBOLS) is True else [_math(when(SYMBOLS))]
            rows.append([_edges(spins), ", ".join(conditions), _math(weight(SYMBOLS))])
        text += _table("-".join(kinds), rows)
    return text


def colored_tables() -> str:
    words = {".": "empty", "0": "charge 0"}
    sites = [["comes in", "top", "goes on", "bottom", "weight"]]
    for line, formula in SITE_WEIGHTS.items():
        sites.append([*(words.get(x, f"`{x}`") for x in line.split()), _weight(formula)])
    others = [["at", "comes in", "goes on", "weight"]]
    for (kind, what), formula in WALL_WEIGHTS.items():
        edges = ["`d`", "`d`"] if what == "path" else ["`a`", "`a - 1`"]
        others.append([f"a wall in a {kind} row", *edges, _weight(formula)])
    turns = {"charge": ["`a`", "`a`"], "barred": [r"`\bar j`", "`j`"]}
    turns["unbarred"] = turns["barred"][::-1]
    others += [["a turn", *turns[what], _weight(x)] for what, x in TURN_WEIGHTS.items()]
    return _table("The site of colour `c`", sites) + _table("Walls and turns", others)


def colored_r_tables() -> str:
    text = ""
    for kinds, lines in COLORED_R_WEIGHTS.items():
        rows = [["sw nw ne se", "when", "weight"]]
        for edges, weight, when in lines:
            condition = "" if when(SYMBOLS) is True else _math(when(SYMBOLS))
            rows.append([_edges(edges), condition, _math(_with_e(weight(SYMBOLS)))])
        text += _table("-".join(kinds), rows)
    return text


TABLES = {
    "vertices": vertex_table,
    "bends": bend_table,
    "bend_b": partial(reflecting_table, "B"),
    "bend_d": partial(reflecting_table, "D"),
    "crossings": r_tables,
    "sites": colored_tables,
    "colored_crossings": colored_r_tables,
}
