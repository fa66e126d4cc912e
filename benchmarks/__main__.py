"""
Print each benchmark beside its baseline. A result that differs from the baseline's is an error.
"""

import platform
import sys
import tempfile
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from sage.all import GF, ZZ, set_random_seed
from sage.version import version

import sage_symplectic_ice as api
from sage_symplectic_ice.surveys.workers import available_cores

from . import baseline
from .timing import Job, Timing, measure

Shape = tuple[tuple[int, ...], int]

SHAPES: dict[str, list[Shape]] = {
    "wide": [((12, 7, 3), 3), ((20, 10, 4), 3), ((9, 6, 3), 1)],
    "middle": [((4, 3, 2, 1), 3), ((6, 4, 2, 0), 3)],
    "tall": [((0, 0, 0, 0, 0), 1), ((3, 2, 1, 0, 0), 3)],
}
FIELD = GF(2**31 - 1)


def name(lam: tuple[int, ...], n: int) -> str:
    shape = str(lam).replace(" ", "") if any(lam) else f"0 at rank {len(lam)}"
    return f"{shape}, n={n}"


def checksum(f: Any) -> Any:
    """Return the value at one z. Reading or printing the terms would take longer than any job."""
    numerator, denominator = f._fraction_pair()
    point = [ZZ(z) for z in (2, 3, 5, 7, 11)][: f.parent().ngens()]
    return numerator(*point) / denominator(*point)


def report(
    label: str, job: Job, *rivals: Timing | None, digest: Callable[[Any], Any] = bool
) -> Timing:
    """Time ``job``, and print it with the time of each rival and how many times slower that is."""
    ours = measure(job, digest)
    if ours is None or ours.digest is False:
        raise RuntimeError(f"{label}: it did not finish, or its check is false")
    cells = []
    for rival in rivals:
        if rival is not None and digest is not bool and rival.digest != ours.digest:
            raise RuntimeError(f"{label}: the result differs from the baseline's")
        cells.append(
            "    unfinished     "
            if rival is None
            else f"{rival.seconds:9.3f} {rival.seconds / ours.seconds:8.1f}x"
        )
    print(f"{label:<46}{ours.seconds:8.3f}{ours.gigabytes:5.1f}{''.join(cells)}", flush=True)
    return ours


@cache
def recursions(lam: tuple[int, ...], n: int) -> list[Any]:
    return [
        measure(partial(baseline.partition_function, lam, n, tuned), checksum)
        for tuned in (False, True)
    ]


def on_ice(lam: tuple[int, ...], n: int, method: str, *arguments: Any, **options: Any) -> Job:
    return lambda: getattr(api.SymplecticIce(lam, n=n), method)(*arguments, **options)


def partition_functions() -> None:
    """partition_function(), up to the finished Sage polynomial"""
    for kind, shapes in SHAPES.items():
        ratios = []
        for shape in shapes:
            rivals = recursions(*shape)
            ours = report(
                f"{kind} {name(*shape)}",
                on_ice(*shape, "partition_function"),
                *rivals,
                digest=checksum,
            )
            ratios.append([rival.seconds / ours.seconds for rival in rivals])
        means = "".join(f"{geometric_mean(column):18.1f}x" for column in zip(*ratios, strict=True))
        print(f"{kind + ', geometric mean':<59}{means}")


def coefficients() -> None:
    """coefficients() and coefficient(), beside the baseline's Z (given 60 s at rank 6)"""
    for shape in SHAPES["wide"] + SHAPES["middle"]:
        report(name(*shape), on_ice(*shape, "coefficients"), *recursions(*shape))
    for shape in (((0,) * 6, 3), ((0,) * 6, 1)):
        jobs = (partial(baseline.partition_function, *shape, tuned) for tuned in (False, True))
        # Even bool() reads every term of a Laurent polynomial, so the digest must not.
        rivals = (measure(job, lambda z: None, patience=60) for job in jobs)
        report(name(*shape), on_ice(*shape, "coefficients"), *rivals)
    exponents = [0, 1, -1, 2, 0, 1, -2, 1]
    report(f"one coefficient, {name((0,) * 8, 3)}", on_ice((0,) * 8, 3, "coefficient", exponents))


def checks() -> None:
    """check_functional_equations(), beside the baseline's Z"""
    for shape in SHAPES["middle"]:
        report(name(*shape), on_ice(*shape, "check_functional_equations"), *recursions(*shape))
    report(
        f"points=3, {name((0,) * 12, 3)}",
        on_ice((0,) * 12, 3, "check_functional_equations", points=3),
    )


def whittaker() -> None:
    """whittaker_function(), beside the baseline's Z"""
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
    """evaluate() modulo 2^31 - 1, beside the baseline in that field (given 30 s)"""
    v, g = FIELD(12345), [FIELD(777)]
    for lam in [(4, 3, 2, 1, 0, 0, 0, 0), (0,) * 16, (0,) * 20, (60, 30, 10), (300, 100)]:
        z = [FIELD(17 + k * k) for k in range(len(lam))]
        rival = measure(partial(baseline.row_recursion, lam, 3, v, g, z), int, patience=30)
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
    print(f"{'cost of n=31 over n=15':<46}{large.seconds / small.seconds:7.1f}x")
    report("caduceus, n=15", partial(api.check_caduceus, 15))
    for n in (3, 5):
        report(f"solve_yang_baxter, all four, n={n}", partial(solve, n))


def patterns() -> None:
    """Type A beside Sage's Tokuyama_formula(), and a crystal round trip"""
    ice = api.TypeAIce([4, 3, 2, 1, 0])
    report("top row (8,6,4,2,0)", ice.partition_function, measure(ice.patterns().Tokuyama_formula))

    def round_trip() -> bool:
        set_random_seed(0)
        parent = api.SymplecticPatterns([12, 9, 6, 4, 2])
        pattern = parent.random_element()
        return parent(pattern.to_crystal()) == pattern

    report("to_crystal() and back, (12,9,6,4,2)", round_trip)


def surveys() -> None:
    """survey() on two workers, beside one worker"""

    def run(jobs: int) -> bool:
        with tempfile.TemporaryDirectory() as folder:
            return api.survey(
                api.survey_cases(6, 4, [1, 3, 5, 7]), Path(folder) / "s", jobs=jobs
            ).all_passed()

    report("|lambda| <= 6, rank <= 4, n = 1, 3, 5, 7", partial(run, 2), measure(partial(run, 1)))


GROUPS = {
    group.__name__: group
    for group in (
        partition_functions,
        coefficients,
        checks,
        whittaker,
        values,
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
        baseline.partition_function((0, 0), n)
    print(f"Sage {version}; Python {platform.python_version()}; {available_cores()} cores\n")
    print(
        f"{'':<46}{'ours, s':>8}{'GB':>5}{'baseline, s':>13}{'ratio':>6}{'tuned, s':>13}{'ratio':>6}"
    )
    for group in chosen or GROUPS:
        print(f"\n{GROUPS[group].__doc__}")
        GROUPS[group]()


if __name__ == "__main__":
    main(sys.argv[1:])
