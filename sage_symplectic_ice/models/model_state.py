"""A state of any vertex model."""

import math
from collections.abc import Iterable

from sage.all import Graphics, RingElement, latex

from ..core.boltzmann.labels import Edges, edge_text
from ..core.model_sums.rectangle import Edge, Junction, side_edges, vertex_edges
from ..core.polynomials.ratios import Ratio
from ..drawing.diagram import Link, Outline, Spins
from ..drawing.display import ShownAsPicture
from ..drawing.graphics import graphics, tikz_for_sage
from ..drawing.grid import spin_scene
from ..drawing.scene import Scene
from ..drawing.text import lattice_lines
from ..rings.wrapping import simplest
from ..sets.counted import StoredElement
from ..support.arguments import choice, integer
from ..support.public import public
from ..support.types import IntegerLike
from .specification import SIDES, Specification
from .weighing import Weights, generic_weights

# The rows of spins from the top down: vertical edges, horizontal ones, and so on, ending in vertical.
SpinRows = tuple[Edges, ...]


def spin_grid(specification: Specification) -> list[list[Edge]]:
    """Return the edges in rows, as a state has its spins."""
    return [
        [
            ("horizontal" if k % 2 else "vertical", k // 2, j)
            for j in range(specification.width + k % 2)
        ]
        for k in range(2 * specification.height + 1)
    ]


def spins_on(rows: SpinRows, edges: Iterable[Edge]) -> Edges:
    """Return the spins of some edges, such as those of a vertex or a bend."""
    return tuple([rows[2 * i + (direction == "horizontal")][j] for direction, i, j in edges])


def place_of(specification: Specification, row: object, column: object) -> tuple[int, int]:
    """Return the place that has these numbers in the pictures, counted from 0 at the top left."""
    i, c, columns = integer(row, "the row"), integer(column, "the column"), specification.columns
    if not 1 <= i <= specification.height or c not in columns:
        raise ValueError(
            f"the rows are 1 to {specification.height} and the columns {columns[0]} down to "
            f"{columns[-1]}, got row {i} and column {c}"
        )
    return i - 1, columns.index(c)


def junction_name(specification: Specification, junction: Junction) -> str:
    """Name a vertex or a bend, for an error message."""
    for ends, _ in specification.bends:
        if junction == tuple(map(specification.edge_at, ends)):
            return f"the bend {specification.bend_name(ends)}"
    _, i, j = junction[0]
    noun = "vertex" if junction in specification.placements else "place"
    return f"the {noun} in column {specification.columns[j]} of row {i + 1}"


def state_weight(weights: Weights[Ratio], rows: SpinRows) -> Ratio:
    """Return the product of the weights of the vertices and bends."""
    placements = weights.specification.placements.items()
    factors = (weights.placed(placed, spins_on(rows, edges)) for edges, placed in placements)
    return math.prod(factors, start=weights.gauss.one)


@public
class VertexModelState(ShownAsPicture, StoredElement):
    r"""
    A state of a :class:`VertexModel`: a spin on every edge.

    EXAMPLES::

        sage: from sage_symplectic_ice import BendWeights, VertexModel, VertexWeights
        sage: plain = VertexWeights({s: 1 for s in ['++++', '----', '+-+-', '-+-+', '-++-', '+--+']})
        sage: turn = BendWeights({'+-': 1, '-+': 1})
        sage: model = VertexModel([plain] * 4, '--', '++', '++++', bends={(1, 4): turn, (2, 3): turn})
        sage: model(['--', '+--', '+-', '++-', '++', '+++', '++', '+++', '++']).pp()
             1   0
             -   -
        1  + o - o - ..\
             +   -      |
        2  + o + o - \  |
             +   +    | |
        3  + o + o + /  |
             +   +      |
        4  + o + o + ../
             +   +
    """

    _rows: SpinRows

    @property
    def _specification(self) -> Specification:
        return self.parent()._specification

    def _repr_(self) -> str:
        def written(row: Edges) -> str:
            words = list(map(edge_text, row))
            return ("" if max(map(len, words)) == 1 else " ").join(words)

        return f"State {list(map(written, self._rows))}"

    def _drawn(self) -> tuple[Outline, Spins]:
        x = self._specification
        holes = frozenset(left[1:] for left, *_ in x.holes)
        links = [Link(*ends, table is not None) for ends, table in x.bends]
        outline = Outline(x.columns, range(1, x.height + 1), links, holes)
        return outline, Spins(self._rows[::2], self._rows[1::2])

    def _lines(self) -> list[str]:
        return lattice_lines(*self._drawn())

    def _vertex_count(self) -> int:
        return len(self._specification.rows) * self._specification.width

    def _scene(self, weights: bool = False) -> Scene:
        if not weights:
            return spin_scene(*self._drawn())
        x, ring = self._specification, self.parent().laurent_ring()
        generic = generic_weights(x)

        def label(edges: Junction) -> str:
            if edges not in x.placements:
                return ""
            return str(latex(simplest(ring, generic.at(edges, spins_on(self._rows, edges)))))

        vertices = [[label(vertex_edges(i, j)) for j in range(x.width)] for i in range(x.height)]
        bends = [label(tuple(map(x.edge_at, ends))) for ends, _ in x.bends]
        return spin_scene(*self._drawn(), vertices, bends)

    def spins(self) -> SpinRows:
        r"""
        Return the spins in rows from the top down: vertical edges, horizontal ones, and so on.

        Calling the model on these comes back.

        EXAMPLES::

            sage: from sage_symplectic_ice import VertexModel, VertexWeights
            sage: VertexModel([VertexWeights({(1, 2, 3, 4): 1})], [2], None, None).first().spins()
            ((2,), (1, 3), (4,))
        """
        return self._rows

    def horizontal_spins(self) -> SpinRows:
        r"""
        Return the spins along each row, from the left edge to the right one.

        EXAMPLES::

            sage: from sage_symplectic_ice import VertexModel, VertexWeights
            sage: VertexModel([VertexWeights({(1, 2, 3, 4): 1})], [2], None, None).first().horizontal_spins()
            ((1, 3),)
        """
        return self._rows[1::2]

    def vertical_spins(self) -> SpinRows:
        r"""
        Return the spins above each row, and then those below the last.

        EXAMPLES::

            sage: from sage_symplectic_ice import VertexModel, VertexWeights
            sage: VertexModel([VertexWeights({(1, 2, 3, 4): 1})], [2], None, None).first().vertical_spins()
            ((2,), (4,))
        """
        return self._rows[::2]

    def boundary(self, side: str) -> Edges:
        r"""
        Return the spins on the ``'top'``, ``'bottom'``, ``'left'`` or ``'right'``.

        EXAMPLES::

            sage: from sage_symplectic_ice import VertexModel, VertexWeights
            sage: VertexModel([VertexWeights({(1, 2, 3, 4): 1})], [2], None, None).first().boundary('right')
            (3,)
        """
        x = self._specification
        return spins_on(self._rows, side_edges(choice(side, "side", SIDES), x.height, x.width))

    def vertex(self, row: IntegerLike, column: IntegerLike) -> Edges:
        r"""
        Return the spins ``(left, top, right, bottom)`` of a vertex, numbered as in the pictures.

        At a place with no vertex, the opposite spins agree.

        EXAMPLES::

            sage: from sage_symplectic_ice import VertexModel, VertexWeights
            sage: VertexModel([VertexWeights({(1, 2, 3, 4): 1})], [2], None, None).first().vertex(1, 0)
            (1, 2, 3, 4)
        """
        return spins_on(self._rows, vertex_edges(*place_of(self._specification, row, column)))

    def boltzmann_weight(self) -> RingElement:
        r"""
        Return the product of the weights of this state's vertices and bends.

        EXAMPLES::

            sage: from sage_symplectic_ice import VertexModel, VertexWeights
            sage: table = VertexWeights({(0, 0, 0, 0): lambda z: 2*z})
            sage: VertexModel([table] * 2, [0] * 3, None, None, z=[1, -2]).first().boltzmann_weight()
            64*z1^3*z2^-3
        """
        return self.parent()._from_ratio(
            state_weight(generic_weights(self._specification), self._rows)
        )

    def plot(self, *, weights: bool = False, **options: object) -> Graphics:
        r"""
        Return a picture of the state, perhaps with the ``weights`` of its vertices and bends.

        A `+` is a white disc and a `-` a black one, with any charge above it. Other spins are
        written out. At a place with no vertex the column passes behind the row. A bend that has no room
        for an arc has one letter at both its ends. The ``options`` are those of ``show``.

        EXAMPLES::

            sage: from sage_symplectic_ice import BoltzmannWeights, VertexModel
            sage: VertexModel([BoltzmannWeights('Delta', 3)], '-+', None, '+').first().plot(weights=True)
            Graphics object consisting of ... graphics primitives
        """
        return graphics(self._scene(weights), **options)

    def tikz(self, *, weights: bool = False) -> str:
        r"""
        Return the picture of :meth:`plot` as TikZ. With no options this is ``latex(state)``.

        EXAMPLES::

            sage: from sage_symplectic_ice import BoltzmannWeights, VertexModel
            sage: print(VertexModel([BoltzmannWeights('Delta', 3)], '-+', None, '+').first().tikz())
            \begin{tikzpicture}...
            \end{tikzpicture}
        """
        return tikz_for_sage(self._scene(weights))
