"""
Print each benchmark beside its baseline. A result that differs from the baseline's is an error.
"""

import math
import platform
import sys
import tempfile
from functools import cache, partial
from pathlib import Path
from statistics import geometric_mean
from unittest.mock import patch

from sage.all import set_random_seed
from sage.version import version

import sage_symplectic_ice as api
from sage_symplectic_ice.support import memory, progress
from sage_symplectic_ice.surveys.workers import available_cores

from . import baseline
from .covers import covers, crystal_sums, integrals, other_ices, principal_series
from .dirichlet import p_parts, series
from .lattice_numbers import lattice_numbers
from .models import colors, proof, vertex_models
from .own_weights import own_weights
from .polynomials import polynomials
from .reporting import (
    SHAPES,
    checksum,
    flint_checksum,
    name,
    on_ice,
    point,
    report,
    report_cost,
    report_figure,
    unread,
)
from .timing import Job, Timing, measure, slow

VALUE_SHAPES = [(4, 3, 2, 1, 0, 0, 0, 0), (0,) * 16, (0,) * 20, (60, 30, 10), (300, 100)]


@cache
def recursions(lam: tuple[int, ...], n: int) -> list[Timing | None]:
    return [
        measure(partial(baseline.in_flint, lam, n), partial(flint_checksum, lam, n)),
        measure(partial(baseline.in_stock_ring, lam, n), unread),
    ]


def partition_functions() -> None:
    """partition_function(), beside the recursion for Z in FLINT and in Sage's ring"""
    ratios = []
    for kind, shape in ((key, x) for key, shapes in SHAPES.items() for x in shapes):
        rivals, job = recursions(*shape), on_ice(*shape, "partition_function")
        ours = report(f"{kind} {name(*shape)}", job, *rivals, digest=checksum)
        ratios.append([rival.seconds / ours.seconds for rival in rivals])
    means = "".join(f"{geometric_mean(column):18.1f}x" for column in zip(*ratios, strict=True))
    print(f"{'geometric mean':<59}{means}")
    large = on_ice((0,) * 6, 1, "partition_function")
    report(name((0,) * 6, 1), large, digest=type)
    report("the same, and adding its pieces on first use", lambda: bool(large()))


def transfers() -> None:
    """partition_function(), as a multiple of one FLINT copy of its answer"""
    for shape in (shape for shapes in SHAPES.values() for shape in shapes):
        job = on_ice(*shape, "partition_function")
        report_cost(name(*shape), job, job()._ratio.numerator.__neg__)


def finished_terms() -> None:
    """partition_function(), beside python-flint's from_dict on the finished terms of Z"""
    for shape in (shape for shapes in SHAPES.values() for shape in shapes):
        job = on_ice(*shape, "partition_function")
        poly = job()._ratio.numerator
        terms = {tuple(map(int, e)): int(c) for e, c in poly.terms()}
        report(name(*shape), job, measure(partial(poly.context().from_dict, terms)))


def orders() -> None:
    """upper='Gamma', as a multiple of the paper's order"""
    for lam, n in (shape for shapes in SHAPES.values() for shape in shapes):
        ices = (api.SymplecticIce(lam, n=n, upper=upper) for upper in ("Gamma", "Delta"))
        report_cost(f"coefficients(), {name(lam, n)}", *(ice.coefficients for ice in ices))
    for lam in VALUE_SHAPES[:2] + VALUE_SHAPES[3:]:
        ices = (api.SymplecticIce(lam, n=3, upper=upper) for upper in ("Gamma", "Delta"))
        jobs = (partial(ice.evaluate, *point(len(lam))) for ice in ices)
        report_cost(f"evaluate(), {name(lam, 3)}", *jobs)


def watching() -> None:
    """Jobs that watch their memory, as a multiple of the same jobs with the watch taken out"""

    def unwatched(job: Job) -> None:
        with (
            patch.object(progress, "LOOK_SECONDS", math.inf),
            patch.object(memory, "SMALL_REQUEST", math.inf),
        ):
            job()

    for label, job in (
        (f"coefficients(), {name((3, 2, 1, 0, 0), 3)}", on_ice((3, 2, 1, 0, 0), 3, "coefficients")),
        (f"hecke, {name((20, 10, 4), 3)}", partial(api.whittaker_function, (20, 10, 4), n=3)),
        (f"evaluate(), {name((0,) * 16, 3)}", on_ice((0,) * 16, 3, "evaluate", *point(16))),
    ):
        report_cost(label, job, partial(unwatched, job))


def coefficients() -> None:
    """coefficients() and coefficient(), beside the two recursions for Z (given 60 s)"""
    for shape in (((0,) * 6, 3), ((0,) * 6, 1)):
        jobs = (partial(rival, *shape) for rival in (baseline.in_flint, baseline.in_stock_ring))
        rivals = (slow(job, unread, patience=60) for job in jobs)
        report(name(*shape), on_ice(*shape, "coefficients"), *rivals)
    exponents = [0, 1, -1, 2, 0, 1, -2, 1]
    report(f"one coefficient, {name((0,) * 8, 3)}", on_ice((0,) * 8, 3, "coefficient", exponents))


def checks() -> None:
    """check_functional_equations(), beside the two recursions for Z"""
    for shape in SHAPES["middle"]:
        report(name(*shape), on_ice(*shape, "check_functional_equations"), *recursions(*shape))
    report(
        f"points=3, {name((0,) * 12, 3)}",
        on_ice((0,) * 12, 3, "check_functional_equations", points=3),
    )


def whittaker() -> None:
    """whittaker_function(), beside the two recursions for Z"""
    for lam, n in SHAPES["wide"][1:]:
        report(
            f"hecke, {name(lam, n)}",
            partial(api.whittaker_function, lam, n=n),
            *recursions(lam, n),
            digest=checksum,
        )
    report(
        f"averaging, {name((1, 0, 0), 3)}",
        partial(api.whittaker_function, (1, 0, 0), n=3, algorithm="averaging"),
    )


def values() -> None:
    """evaluate() modulo 2^31 - 1, beside the recursion in that field (given 30 s)"""
    for lam in VALUE_SHAPES:
        z, v, g = point(len(lam))
        rival = slow(partial(baseline.row_recursion, lam, 3, v, g, z), int, patience=30)
        report(name(lam, 3), on_ice(lam, 3, "evaluate", z, v, g), rival, digest=int)
    report("cardinality(), 0 at rank 14", on_ice((0,) * 14, 1, "cardinality"))


def identities() -> None:
    """Local identities"""
    types = [(x, y) for x in ("Delta", "Gamma") for y in ("Delta", "Gamma")]

    def yang_baxter(n: int) -> bool:
        return all(api.check_yang_baxter(x, y, n) for x, y in types)

    def solve(n: int) -> bool:
        return all(
            api.solve_yang_baxter(api.BoltzmannWeights(x, n), api.BoltzmannWeights(y, n))
            for x, y in types
        )

    small, large = (
        report(f"all four Yang-Baxter equations, n={n}", partial(yang_baxter, n)) for n in (15, 31)
    )
    report_figure("cost of n=31 over n=15", large.seconds / small.seconds)
    report("caduceus, n=15", partial(api.check_caduceus, 15))
    for n in (3, 5):
        report(f"solve_yang_baxter, all four, n={n}", partial(solve, n))


def patterns() -> None:
    """Type A beside Sage's Tokuyama_formula(), and the crystal of patterns beside Sage's tableaux"""
    ice = api.TypeAIce([4, 3, 2, 1, 0])
    report("top row (8,6,4,2,0)", ice.partition_function, slow(ice.patterns().Tokuyama_formula))

    def round_trip() -> bool:
        set_random_seed(0)
        parent = api.SymplecticPatterns([12, 9, 6, 4, 2])
        pattern = parent.random_element()
        return parent(pattern.to_crystal()) == pattern

    report("to_crystal() and back, (12,9,6,4,2)", round_trip)
    ours = [api.SymplecticPatterns([6, 4, 2]).random_element(seed=k) for k in range(200)]

    def moves(elements: list[object]) -> list[object]:
        return [(x.e(i), x.f(i)) for x in elements for i in (1, 2, 3)]

    report_cost(
        "e(i) and f(i), 200 of (6,4,2)",
        partial(moves, ours),
        partial(moves, [x.to_crystal() for x in ours]),
    )


def surveys() -> None:
    """survey() on two workers, beside one worker"""

    def run(jobs: int) -> bool:
        with tempfile.TemporaryDirectory() as folder:
            return api.survey(
                api.survey_cases(6, 4, [1, 3, 5, 7]), Path(folder) / "s", jobs=jobs
            ).all_passed()

    report("|lambda| <= 6, rank <= 4, n = 1, 3, 5, 7", partial(run, 2), slow(partial(run, 1)))


GROUPS = {
    group.__name__: group
    for group in (
        partition_functions,
        transfers,
        finished_terms,
        polynomials,
        coefficients,
        checks,
        whittaker,
        covers,
        integrals,
        crystal_sums,
        other_ices,
        principal_series,
        values,
        orders,
        own_weights,
        vertex_models,
        lattice_numbers,
        colors,
        proof,
        series,
        p_parts,
        watching,
        identities,
        patterns,
        surveys,
    )
}


def main(chosen: list[str]) -> None:
    if set(chosen) - GROUPS.keys():
        sys.exit(f"the groups are {', '.join(GROUPS)}")
    # Load every module, and let Sage set up its coercions, before any clock starts.
    for public in api.__all__:
        getattr(api, public)
    for n in (1, 3):
        api.SymplecticIce([0, 0], n=n).partition_function()
        baseline.in_stock_ring((0, 0), n)
    print(f"Sage {version}; Python {platform.python_version()}; {available_cores()} cores\n")
    print(
        f"{'':<46}{'ours, s':>8}{'GB':>5}{'rival, s':>9}{'ratio':>10}{'second, s':>10}{'ratio':>9}"
    )
    for group in chosen or GROUPS:
        print(f"\n{GROUPS[group].__doc__}")
        GROUPS[group]()


if __name__ == "__main__":
    main(sys.argv[1:])
