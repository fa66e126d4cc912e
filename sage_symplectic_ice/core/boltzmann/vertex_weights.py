r"""
The weights of vertices and bends. Every computation on the ice reads them from here.

A weight is a formula in the Gauss sums ``K``, the charge ``a`` and the row's ``z``, so it serves any
ring. Here ``K.delta(a)`` is 1 if n divides a and else 0, and ``K.h(a)`` is ``1 - v`` times that.

REFERENCES: Gray, *Metaplectic Ice for Cartan Type C*, arXiv:1709.04971, for odd n. The page
``doc/mathematics.rst`` says how the weights were taken from it, and what is known for even n.

EXAMPLES:

For n = 3, a ``-`` of charge 1 enters a Delta vertex from the left, under a ``-``. It can only go on,
with the charge 2, and the weight is g(1) z::

    sage: from sage_symplectic_ice import BoltzmannWeights
    sage: from sage_symplectic_ice.core.boltzmann.vertex_weights import vertices_entered
    sage: list(vertices_entered('Delta', 3, ('-', 1), '-'))
    [DecoratedVertex(name='a2', charge=1, left=('-', 1), top='-', right=('-', 2), bottom='-')]
    sage: BoltzmannWeights('Delta', 3).weight('a2', 1)
    g1*z
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol

from ...support.types import Value
from ..polynomials.gauss import GaussSums
from .spins import DELTA, GAMMA, RUNNING_SIGN, Spin, decorated_spins


class Formula(Protocol):
    """A weight in any ring, from the Gauss sums, the charge and z."""

    def __call__(self, gauss: GaussSums[Value], charge: int, z: Value, /) -> Value | int: ...
    def __hash__(self) -> int: ...


# The spins on the left, top, right and bottom.
VERTEX_SPINS = {
    "a1": "++++",
    "a2": "----",
    "b1": "+-+-",
    "b2": "-+-+",
    "c1": "-++-",
    "c2": "+--+",
}
VERTEX_NAMES = {spins: name for name, spins in VERTEX_SPINS.items()}

VERTEX_WEIGHTS: dict[str, dict[str, Formula]] = {
    DELTA: {
        "a1": lambda K, a, z: 1,
        "a2": lambda K, a, z: K.g(a) * z,
        "b1": lambda K, a, z: 1,
        "b2": lambda K, a, z: z,
        "c1": lambda K, a, z: K.h(a) * z,
        "c2": lambda K, a, z: K.delta(a),
    },
    GAMMA: {
        "a1": lambda K, a, z: 1,
        "a2": lambda K, a, z: z,
        "b1": lambda K, a, z: K.g(a),
        "b2": lambda K, a, z: z,
        "c1": lambda K, a, z: K.h(a) * z,
        "c2": lambda K, a, z: K.delta(a),
    },
}


class BendLine(NamedTuple):
    """The signs of a bend's edges, their charges for each residue a, and its weight."""

    signs: str
    charges: Callable[[int], tuple[int, int]]
    weight: Formula


BEND_WEIGHTS: dict[tuple[str, str], list[BendLine]] = {
    (DELTA, GAMMA): [
        BendLine("-+", lambda a: (a, a + 1), lambda K, a, x: K.g(2 * a) * x),
        BendLine("+-", lambda a: (0, 0), lambda K, a, x: 1 / x),
    ],
    (GAMMA, DELTA): [
        BendLine("-+", lambda a: (0, 0), lambda K, a, x: x),
        BendLine("+-", lambda a: (a + 1, a), lambda K, a, x: 1 / x),
    ],
    (GAMMA, GAMMA): [
        BendLine("-+", lambda a: (0, 1), lambda K, a, x: x),
        BendLine("+-", lambda a: (1, 0), lambda K, a, x: 1 / x),
    ],
}


class DecoratedVertex(NamedTuple):
    """A vertex that obeys the charge rule."""

    name: str
    charge: int
    left: Spin
    top: str
    right: Spin
    bottom: str


def vertices_entered(kind: str, n: int, spin: Spin, top: str) -> Iterator[DecoratedVertex]:
    """
    Yield the vertices that take their charge from ``spin``: on the left for Delta, else right.
    """
    entering, charge = spin
    for name, spins in VERTEX_SPINS.items():
        left, above, right, below = tuple(spins)
        near, far = (left, right) if kind == DELTA else (right, left)
        if (near, above) != (entering, top):
            continue
        if far == RUNNING_SIGN[kind]:
            leaving = far, (charge + 1) % n
        elif charge == 0:
            leaving = far, 0
        else:
            continue
        sides = (spin, leaving) if kind == DELTA else (leaving, spin)
        yield DecoratedVertex(name, charge, sides[0], top, sides[1], below)


def decorated_vertices(kind: str, n: int) -> list[DecoratedVertex]:
    """Return all vertices of a row that obey the charge rule, by name and charge."""
    spins = decorated_spins(kind, n)
    return sorted(v for spin in spins for top in "+-" for v in vertices_entered(kind, n, spin, top))


def gauge(spin: Spin, z: Value) -> Value:
    """Return the factor f(spin, z) of the modified weights."""
    return z ** spin[1]


def modification(kind: str, vertex: DecoratedVertex, z: Value) -> Value:
    """Return the factor that turns a vertex's weight into its modified weight."""
    factor = gauge(vertex.left, z) / gauge(vertex.right, z)
    return factor / z if kind == GAMMA else factor


def bend_spins(line: BendLine, n: int, a: int) -> tuple[Spin, Spin]:
    """Return the upper and lower spins of a line of the bend table."""
    upper, lower = line.charges(a)
    return (line.signs[0], upper % n), (line.signs[1], lower % n)
