"""What each command does. Each returns its exit status."""

import json
from argparse import Namespace
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import sage_symplectic_ice as api

from ..core.boltzmann.spins import GAMMA, ice_type
from ..drawing.tikz import standalone_document
from ..support.arguments import positive, shape
from ..support.limits import TooLargeError
from ..support.results import CheckResult
from .lists import fraction_list, integer_list

if TYPE_CHECKING:
    from ..colored.colored_ice import ColoredSymplecticIce
    from ..ice.base import IceParent
    from ..ice.symplectic import SymplecticIce

HOLDS, FAILS, BAD_INPUT, UNDECIDED = range(4)

_PICTURE_OPTIONS = ("paths", "charges", "names", "weights")
_SUFFIXES = (".png", ".pdf", ".svg", ".tex", ".txt")


def _is_colored(args: Namespace) -> bool:
    return getattr(args, "colored", False) or getattr(args, "w", None) is not None


def _word(args: Namespace) -> list[int] | None:
    return None if args.w is None else integer_list(args.w, "the word w")


def _ice_of_type_c(args: Namespace) -> "SymplecticIce | ColoredSymplecticIce":
    # Bad input is refused before Sage takes its seconds to load.
    lam, n = shape(integer_list(args.lam, "lambda"), args.rank), positive(args.n, "n")
    if not _is_colored(args):
        return api.SymplecticIce(lam, n=n, upper=args.upper)
    if args.upper is not None and ice_type(args.upper) != GAMMA:
        raise ValueError("the coloured ice has Gamma over Delta; leave out --upper")
    word = _word(args)
    return api.ColoredSymplecticIce(lam, word, n=n)


def _ice_of_other_type(args: Namespace) -> "IceParent":
    if _is_colored(args):
        raise ValueError(
            f"only type C has a coloured ice; leave out --type {args.type}, or the colours"
        )
    if args.upper is not None and (args.type == "A" or ice_type(args.upper) != GAMMA):
        raise ValueError(f"the ice of type {args.type} has one order of rows; leave out --upper")
    if args.type == "A":
        parts = integer_list(args.lam, "lambda")
        return api.TypeAIce(parts, n=args.n, rank=args.rank)
    lam = fraction_list(args.lam, "lambda")
    return (api.TypeBIce if args.type == "B" else api.TypeDIce)(lam, args.n, args.rank)


def _ice(args: Namespace) -> "IceParent | ColoredSymplecticIce":
    ice = _ice_of_type_c(args) if args.type == "C" else _ice_of_other_type(args)
    if getattr(args, "seed", None) is not None:
        from sage.all import set_random_seed

        set_random_seed(args.seed)
    return ice


def _heading(args: Namespace, ice: "IceParent | ColoredSymplecticIce") -> dict[str, object]:
    # A half is exact as a number of JSON.
    parts = [int(x) if x == int(x) else float(x) for x in ice.shape()]
    heading = {"lambda": parts, "n": int(ice.cover_degree())}
    if args.type != "C":
        return heading | {"type": args.type}
    if _is_colored(args):
        return heading | {"colored": True, "w": _word(args)}
    return heading if ice.upper() == "Delta" else heading | {"upper": ice.upper()}


def partition_function(args: Namespace) -> int:
    """Print Z, with the number of states unless the format is LaTeX."""
    charges = None if args.charges is None else integer_list(args.charges, "the charges")
    ice = _ice(args)
    z = ice.partition_function(charges, args.algorithm, args.limit)
    if args.format == "latex":
        from sage.all import latex

        print(latex(z))
        return HOLDS
    try:
        states = int(ice.cardinality(args.limit))
    except TooLargeError:
        states = None
    if args.format == "json":
        from ..rings.scalars import terms_of

        terms = [[exponents, str(c)] for exponents, c in sorted(terms_of(z).items())]
        print(
            json.dumps(
                {**_heading(args, ice), "charges": charges, "states": states, "terms": terms}
            )
        )
    else:
        print(f"{ice}\nStates: {'too many to count' if states is None else states}")
        print(f"Z{'' if charges is None else f'(z; {charges})'} = {z}")
    return HOLDS


def check(args: Namespace) -> int:
    """Check the functional equations and, unless at random points, Z against the Whittaker function."""
    ice = _ice(args)
    results: dict[str, CheckResult] = {}
    if args.type == "A" and args.points is not None:
        raise ValueError(
            "type A is only checked against its Whittaker function; leave out --points"
        )
    if args.type == "A":
        results["whittaker_conjecture"] = ice.check_whittaker_conjecture(args.limit)
    elif args.points is None:
        from ..ice.verification import both_checks

        results["functional_equations"], results["whittaker_conjecture"] = both_checks(
            ice, args.limit
        )
    else:
        results["functional_equations"] = ice.check_functional_equations(
            points=args.points, limit=args.limit
        )
    if args.format == "json":
        fields = ("cases", "counterexample", "points", "error_bound")
        found = {
            name: {"holds": bool(result)} | {field: getattr(result, field) for field in fields}
            for name, result in results.items()
        }
        print(json.dumps(_heading(args, ice) | found, default=str))
    else:
        print(ice)
        if args.type != "A":
            rank = len(ice.shape())
            roots = {
                "B": f"{rank - 1} long and 1 short",
                "C": f"{rank - 1} short and 1 long",
                "D": rank,
            }
            vectors = results["functional_equations"].cases // rank
            print(f"Simple roots: {roots[args.type]}. Charge vectors for each: {vectors}.")
        print(*results.values(), sep="\n")
    return HOLDS if all(results.values()) else FAILS


def prove(args: Namespace) -> int:
    """Check the identities of the proof."""
    proof = api.prove_whittaker_conjecture(args.n, args.limit)
    print(proof)
    return HOLDS if proof else FAILS


def draw(args: Namespace) -> int:
    """Print one state, or write it to a file."""
    options = {name: getattr(args, name) for name in _PICTURE_OPTIONS}
    if _is_colored(args):
        for name in (name for name, is_set in options.items() if is_set and name != "paths"):
            raise ValueError(f"a coloured picture shows only the paths; leave out --{name}")
        options = {}
    suffix = ".tex" if args.format == "latex" else ".txt"
    if args.output is not None:
        suffix = Path(args.output).suffix.lower()
    if suffix not in _SUFFIXES:
        raise ValueError(
            f"the output must end in one of {', '.join(_SUFFIXES)}, got {args.output!r}"
        )
    if suffix == ".txt" and any(options.values()):
        raise ValueError("a picture in text shows only spins; add -o picture.png or --format latex")
    ice = _ice(args)
    state = (
        ice.random_element(args.limit) if args.state is None else ice.unrank(args.state, args.limit)
    )
    if suffix not in (".tex", ".txt"):
        state.plot(**options).save(args.output)
        return HOLDS
    text = state.tikz(**options) if suffix == ".tex" else "\n".join(state._lines())
    if args.output is None:
        print(text)
    else:
        Path(args.output).write_text(standalone_document(text) if suffix == ".tex" else text + "\n")
    return HOLDS


@contextmanager
def _executor(scheduler: str | None) -> Iterator[Executor | None]:
    if scheduler is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("--scheduler needs Dask: pip install 'dask[distributed]'") from None
    from ..surveys.cluster import RECONNECT_SECONDS

    # The client closes for good once it has been without its scheduler for this long.
    with Client(scheduler, timeout=RECONNECT_SECONDS) as client:
        yield client.get_executor()


def survey(args: Namespace) -> int:
    """Run or resume a survey, and print each case that did not pass."""
    cases = api.survey_cases(
        args.max_size, args.max_rank, integer_list(args.degrees, "the degrees")
    )
    with _executor(args.scheduler) as executor:
        results = api.survey(cases, args.path, executor, args.jobs, args.limit)
    for record in results:
        if record["status"] != "passed":
            detail = record.get("counterexample") or record.get("reason")
            print(f"lambda = {record['lambda']}, n = {record['n']}: {record['status']}: {detail}")
    print(results)
    if results.counts()["failed"]:
        return FAILS
    return HOLDS if results.all_passed() else UNDECIDED


COMMANDS: dict[str, Callable[[Namespace], int]] = {
    "partition-function": partition_function,
    "check": check,
    "prove": prove,
    "draw": draw,
    "survey": survey,
}
