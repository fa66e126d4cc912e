"""The command's arguments. This imports nothing heavy, so that ``--help`` answers at once."""

import argparse
from collections.abc import Sequence
from functools import partial
from typing import NoReturn

from .. import __version__
from ..support.limits import DEFAULT_LIMIT
from .lists import can_be_word_and_shape, cut_before_lambda, shield_minus_signs


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message}; see '{self.prog} --help'")


def limit(text: str) -> float | None:
    """Parse a limit such as ``1e10`` or ``none``."""
    return None if text.lower() == "none" else float(text)


def _add_limit(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--limit",
        type=limit,
        default=DEFAULT_LIMIT,
        help="the largest estimated size to attempt, or 'none' (default: 1e9)",
    )


def _add_ice(command: argparse.ArgumentParser) -> None:
    # It may be among the words that a flag before it has taken.
    command.add_argument(
        "lam", nargs="+", metavar="LAMBDA", help="2,1,1 or 2 1 1 or '[2, 1, 1]'"
    ).required = False
    command.add_argument(
        "--type",
        type=str.upper,
        default="C",
        choices=list("ABCD"),
        help="the type of lambda: B for Sp(2r), and D for Spin(2r), take halves such as 1/2 (default: C)",
    )
    command.add_argument("-n", type=int, default=1, help="the degree of the cover (default: 1)")
    command.add_argument(
        "--upper",
        metavar="TYPE",
        help="the upper row of each pair, Delta or Gamma (default: Delta for odd n, else Gamma)",
    )
    command.add_argument("-r", "--rank", type=int, help="default: the number of parts as typed")
    _add_limit(command)


def _add_colors(command: argparse.ArgumentParser) -> None:
    command.add_argument("--colored", action="store_true", help="take the coloured ice")
    command.add_argument(
        "-w",
        nargs="+",
        metavar="LETTER",
        help="colour the ice, and keep the states of this word in the Weyl group, as in 1,2,1 or '[]' (default: all)",
    )


def _make_parser() -> argparse.ArgumentParser:
    """Return the parser, which raises ``ValueError`` on bad arguments."""
    parser = _Parser(
        prog="symplectic-ice",
        description="Metaplectic symplectic ice in SageMath.",
        epilog="Exit status: 0 if all is well, 1 if a check fails, 2 on bad input, 3 if a survey leaves a case undecided.",
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    command = commands.add_parser("partition-function", help="compute the partition function")
    _add_ice(command)
    _add_colors(command)
    # Scripts may abbreviate --charges to this, which --colored would make ambiguous.
    command.add_argument("--c", dest="charges", nargs="+", help=argparse.SUPPRESS)
    command.add_argument("--charges", nargs="+", help="sum only the states with these left charges")
    command.add_argument(
        "--algorithm", default="transfer", choices=["transfer", "states", "patterns", "crystal"]
    )
    command.add_argument("--format", default="text", choices=["text", "json", "latex"])

    command = commands.add_parser(
        "check", help="check the functional equations, and Z against the Whittaker function"
    )
    _add_ice(command)
    command.add_argument(
        "--points", type=int, help="check only the functional equations, at this many random points"
    )
    command.add_argument("--seed", type=int, help="the seed for random points")
    command.add_argument("--format", default="text", choices=["text", "json"])

    command = commands.add_parser(
        "prove", help="check the local identities that prove Z = W for every rank and lambda"
    )
    command.add_argument("-n", type=int, help="one degree, with all its charges (default: every n)")
    _add_limit(command)

    command = commands.add_parser("draw", help="draw a state")
    _add_ice(command)
    _add_colors(command)
    command.add_argument("--c", dest="charges", action="store_true", help=argparse.SUPPRESS)
    command.add_argument(
        "--state", type=int, metavar="INDEX", help="its position from 0 (default: a random state)"
    )
    command.add_argument("--seed", type=int, help="the seed for a random state")
    command.add_argument(
        "-o", "--output", metavar="FILE", help="a .png, .pdf, .svg, .tex or .txt file to write"
    )
    command.add_argument(
        "--format",
        choices=["text", "latex"],
        help="what to print, without --output (default: text)",
    )
    for option, what in (
        ("paths", "lattice paths"),
        ("charges", "charges"),
        ("names", "vertex names"),
        ("weights", "weights"),
    ):
        command.add_argument(f"--{option}", action="store_true", help=f"show {what}")

    command = commands.add_parser("survey", help="check many cases, in a file that resumes")
    command.add_argument(
        "path", metavar="FILE", help="the results, as lines of JSON"
    ).required = False
    command.add_argument("--max-size", type=int, required=True, help="the largest size of lambda")
    command.add_argument("--max-rank", type=int, required=True, help="the largest rank")
    command.add_argument(
        "-n", "--degrees", nargs="+", default=["1"], help="the degrees, as in 1,2,3 (default: 1)"
    )
    where = command.add_mutually_exclusive_group()
    where.add_argument(
        "-j", "--jobs", type=int, help="local processes (default: one for each core)"
    )
    where.add_argument("--scheduler", metavar="ADDRESS", help="the address of a Dask scheduler")
    _add_limit(command)
    return parser


def _missing(args: argparse.Namespace, name: str) -> ValueError:
    return ValueError(
        f"the following arguments are required: {name}; see 'symplectic-ice {args.command} --help'"
    )


def _take_back_lambda(args: argparse.Namespace) -> None:
    if len(getattr(args, "w", None) or ()) > 1:
        fits = partial(can_be_word_and_shape, rank=args.rank)
        args.w, args.lam = cut_before_lambda("-w", args.w, fits)
    elif args.command == "partition-function" and len(args.charges or ()) > 1:
        args.charges, args.lam = cut_before_lambda("--charges", args.charges, lambda *_: True)
    else:
        raise _missing(args, "LAMBDA")


def _take_back_file(args: argparse.Namespace) -> None:
    if len(args.degrees) < 2 or not any(map(str.isalpha, args.degrees[-1])):
        raise _missing(args, "FILE")
    args.path = args.degrees.pop()


def read_arguments(words: Sequence[str]) -> argparse.Namespace:
    """Return what a command line asks for, or raise ``ValueError``."""
    args = _make_parser().parse_args(shield_minus_signs(words))
    # A flag with a list takes all the words up to the next flag.
    if getattr(args, "lam", ()) is None:
        _take_back_lambda(args)
    if getattr(args, "path", "") is None:
        _take_back_file(args)
    return args
