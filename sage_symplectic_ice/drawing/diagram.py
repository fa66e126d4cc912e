"""A state as plain data."""

from collections.abc import Sequence
from typing import NamedTuple


class Diagram(NamedTuple):
    """
    Spins, charges and vertex names, from the top down and from left to right.

    ``vertical[k]`` lies above row k. A negative label stands for a barred row.
    """

    columns: Sequence[int]
    labels: Sequence[int]
    vertical: Sequence[str]
    horizontal: Sequence[str]
    charges: Sequence[Sequence[int]]
    names: Sequence[Sequence[str]]
    bends: bool
