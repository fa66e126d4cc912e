"""
Lists of integers on the command line.

The shell cuts a line into words, and a list may be typed in several. So where lambda follows the
list of a flag, it may not be clear where one ends and the other starts.
"""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise

_BRACKETS = {"[": "]", "(": ")"}
_INTEGER = re.compile(r"[-+−]?[0-9]+")
_FRACTION = re.compile(r"[-+−]?[0-9]+(/0*[1-9][0-9]*|\.[0-9]+)?")
_NEGATIVE_START = re.compile(r"-[0-9.]+[,/\])][-+−0-9.,/\])\s]*")


def _entries(words: list[str], entry: re.Pattern[str], wanted: str) -> list[str]:
    typed = " ".join(map(str.strip, words)).strip()
    text = typed.replace("−", "-")
    if text and _BRACKETS.get(text[0]) == text[-1]:
        text = text[1:-1].strip()
    entries = re.split(r"\s*,\s*|\s+", text.removesuffix(",").strip()) if text else []
    if not all(map(entry.fullmatch, entries)):
        raise ValueError(f"{wanted}, got {typed!r}")
    return entries


def integer_list(words: list[str], name: str) -> list[int]:
    """Parse ``2,1,1``, ``2 1 1``, ``[2, 1, 1]`` or ``(2,1,1)``, given as one or more words."""
    return list(map(int, _entries(words, _INTEGER, f"{name} must be integers, as in 2,1,1")))


def fraction_list(words: list[str], name: str) -> list[Fraction]:
    """Parse a list that may also hold entries such as ``-1/2`` or ``0.5``."""
    wanted = f"{name} must be integers or halves, as in 3/2,1/2"
    return list(map(Fraction, _entries(words, _FRACTION, wanted)))


def shield_minus_signs(words: Sequence[str]) -> list[str]:
    """Put a space before each word like ``-1,0``, which argparse would take for a flag."""
    return [f" {word}" if _NEGATIVE_START.fullmatch(word) else word for word in words]


def _joined(words: list[str]) -> list[str]:
    """Join the words that a comma or an open bracket ties together."""
    groups = [words[0].strip()]
    for word in map(str.strip, words[1:]):
        last = groups[-1]
        is_open = last[:1] in _BRACKETS and not last.endswith(("]", ")"))
        if is_open or last.endswith(",") or word.startswith(","):
            groups[-1] = f"{last} {word}"
        else:
            groups.append(word)
    return groups


def can_be_word_and_shape(word: list[int], lam: list[int], rank: int | None) -> bool:
    """Say whether ``lam`` is a partition of this rank, and ``word`` is in its simple reflections."""
    rank = len(lam) if rank is None else rank
    is_partition = all(a >= b for a, b in pairwise([*lam, 0])) and not any(lam[rank:])
    return is_partition and all(1 <= letter <= rank for letter in word)


def cut_before_lambda(
    flag: str, words: list[str], makes_sense: Callable[[list[int], list[int]], bool]
) -> tuple[list[str], list[str]]:
    """
    Cut the ``words`` after ``flag`` into its own list and lambda, or refuse them as ambiguous.

    The flag keeps the first word, with all that commas or brackets tie to it. If all the words are
    single integers, no later cut may give a pair of lists that ``makes_sense``.
    """
    groups = words if len(words) == 2 else _joined(words)
    is_single = [bool(_FRACTION.fullmatch(group)) for group in groups]
    if all(is_single) and not all(map(_INTEGER.fullmatch, groups)):
        # A lambda with one half has only halves.
        cut = max(1, [bool(_INTEGER.fullmatch(group)) for group in groups].index(False))
        return groups[:cut], groups[cut:]
    if all(is_single):
        entries = integer_list(groups, "lambda")
        is_clear = not any(makes_sense(entries[:k], entries[k:]) for k in range(2, len(entries)))
    else:
        is_clear = len(groups) == 2 or all(is_single[1:])
    if len(groups) < 2 or not is_clear:
        raise ValueError(
            f"'{flag} {' '.join(map(str.strip, words))}' is ambiguous, since it does not show where "
            f"lambda starts; put lambda first, or type each list with commas and no spaces"
        )
    return groups[:1], groups[1:]
