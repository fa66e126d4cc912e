"""
The simple factors of a Levi subgroup, each with its simple roots in Sage's order for its type.

EXAMPLES:

Without its second root, type `D_5` has the factors `A_1` and `A_3`::

    sage: from sage_symplectic_ice.core.roots.datum import standard_datum
    sage: from sage_symplectic_ice.core.roots.levi import simple_factors
    sage: [(x.family, x.places) for x in simple_factors(standard_datum('D', 5r), [0r, 2r, 3r, 4r])]
    [('A', (0,)), ('A', (3, 2, 4))]
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...support.arguments import Vector
from .datum import RootDatum


class Factor(NamedTuple):
    """The simple roots at ``places``, of type ``family``, where Q is ``form`` times the standard one."""

    family: str
    places: Vector
    form: int

    def of(self, numbers: Vector) -> Vector:
        """Return the factor's share of a list with one number for each simple root."""
        return tuple(numbers[i] for i in self.places)


def _branch(neighbours: dict[int, list[int]], start: int, origin: int | None = None) -> list[int]:
    """Follow the diagram from ``start``, away from ``origin``, for as long as it is a path."""
    path = [start]
    while len(onward := [j for j in neighbours[path[-1]] if j != origin]) == 1:
        origin = path[-1]
        path += onward
    return path


def _classified(datum: RootDatum, neighbours: dict[int, list[int]]) -> Factor:
    q = {i: datum.simple_roots[i].q for i in neighbours}
    form = min(q.values(), key=abs)
    for fork in (i for i in neighbours if len(neighbours[i]) == 3):
        short, middle, long = sorted(
            (_branch(neighbours, j, fork) for j in neighbours[fork]), key=len
        )
        if len(middle) == 1:
            return Factor("D", (*long[::-1], fork, *short, *middle), form)
        return Factor("E", (middle[1], *short, middle[0], fork, *long), form)
    path = _branch(neighbours, next(i for i in neighbours if len(neighbours[i]) < 2))
    lengths = [q[i] // form for i in path]
    longs = len(path) - lengths.count(1)
    if not longs:
        return Factor("A", tuple(path), form)
    family = "G" if 3 in lengths else "B" if longs == len(path) - 1 else "C" if longs == 1 else "F"
    is_backwards = (lengths[0] == 1) == (family in "BF")
    return Factor(family, tuple(path[::-1] if is_backwards else path), form)


def simple_factors(datum: RootDatum, places: Iterable[int]) -> Iterator[Factor]:
    """Yield the factors of the Levi subgroup that has the simple roots at these places."""
    left = dict.fromkeys(places)
    coordinates = {i: dict(datum.simple_roots[i].coroot) for i in left}

    def are_joined(i: int, j: int) -> bool:
        return i != j and bool(
            sum(e * coordinates[j].get(k, 0) for k, e in datum.simple_roots[i].exponents)
        )

    while left:
        component, neighbours = [next(iter(left))], {}
        for i in component:
            neighbours[i] = [j for j in left if are_joined(i, j)]
            component += [j for j in neighbours[i] if j not in component]
        left = {i: None for i in left if i not in neighbours}
        yield _classified(datum, dict(sorted(neighbours.items())))
