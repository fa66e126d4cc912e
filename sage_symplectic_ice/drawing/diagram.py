"""A lattice and a state as plain data."""

from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from itertools import count, product
from string import ascii_uppercase
from typing import NamedTuple

# A side, and the position of a row from the top or of a column from the left.
LineEnd = tuple[str, int]


class Link(NamedTuple):
    """A bend between two ends. Without a table it is only a way to say that they are one edge."""

    first: LineEnd
    second: LineEnd
    has_table: bool = True

    @property
    def side(self) -> str | None:
        """The side that has both ends, if one does."""
        return self.first[0] if self.first[0] == self.second[0] else None

    @property
    def span(self) -> tuple[int, int]:
        """The positions of the ends, in order."""
        return min(self.first[1], self.second[1]), max(self.first[1], self.second[1])


class Outline(NamedTuple):
    """
    The numbers of the columns and rows, the bends, and the places that have no vertex.

    A negative label stands for a barred row.
    """

    columns: Sequence[int | Fraction]
    labels: Sequence[int]
    bends: Sequence[Link]
    holes: frozenset[tuple[int, int]] = frozenset()

    def bend_levels(self, side: str) -> dict[Link, int]:
        """Say how far out each bend within a side must go, from 0, to clear the shorter ones."""
        levels: dict[Link, int] = {}
        taken = [0] * max(len(self.labels), len(self.columns))
        bends = (bend for bend in self.bends if bend.side == side)
        for bend in sorted(bends, key=lambda bend: bend.span[1] - bend.span[0]):
            start, stop = bend.span
            level = levels[bend] = max(taken[start : stop + 1])
            taken[start : stop + 1] = [level + 1] * (stop + 1 - start)
        return levels


def lettered(bends: Iterable[Link]) -> dict[LineEnd, str]:
    """Give both ends of each bend one name: A, B, ..., Z, AA, AB, and so on."""
    names = ("".join(x) for length in count(1) for x in product(ascii_uppercase, repeat=length))
    return {
        end: name
        for bend, name in zip(bends, names, strict=False)
        for end in (bend.first, bend.second)
    }


def paired_rows(height: int) -> list[Link]:
    """Return the bends that join the right end of each row to its neighbour's."""
    return [Link(("right", k), ("right", k + 1)) for k in range(0, height, 2)]


class Spins(NamedTuple):
    """The spins of a state, from the top down and from the left. ``vertical[k]`` is above row k."""

    vertical: Sequence[Sequence[Hashable]]
    horizontal: Sequence[Sequence[Hashable]]


class Diagram(NamedTuple):
    """
    A state of ice: its outline and spins, with charges and the names of the vertices.

    Types B and D say which bends reflect. Type D has a ``line``, with a spin above and below each bend.
    """

    columns: Sequence[int | Fraction]
    labels: Sequence[int]
    vertical: Sequence[str]
    horizontal: Sequence[str]
    charges: Sequence[Sequence[int]]
    names: Sequence[Sequence[str]]
    bends: bool
    reflections: Sequence[bool] = ()
    line: str = ""

    @property
    def outline(self) -> Outline:
        """The lattice alone."""
        return Outline(self.columns, self.labels, paired_rows(len(self.labels) * self.bends))

    @property
    def spins(self) -> Spins:
        """The spins alone."""
        return Spins(self.vertical, self.horizontal)
