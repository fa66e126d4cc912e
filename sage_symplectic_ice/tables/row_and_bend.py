"""The Boltzmann weights of a row and of a bend, as objects that a user can change."""

from collections.abc import Mapping, Sequence

from sage.all import ZZ, RingElement

from ..core.boltzmann.labels import Edges, edge_text
from ..core.boltzmann.parameters import declared
from ..core.boltzmann.spins import ice_type
from ..core.boltzmann.vertex_weights import (
    BEND_WEIGHTS,
    VERTEX_NAMES,
    VERTEX_SPINS,
    VERTEX_WEIGHTS,
    DecoratedVertex,
    bend_spins,
    decorated_vertices,
    modification,
)
from ..core.ice_sums.lattice import Table
from ..core.polynomials.gauss import GaussSums
from ..core.polynomials.ratios import Ratio
from ..support.arguments import choice, integer
from ..support.public import public
from ..support.types import IntegerLike, NamesLike
from .ice_table import IceTable
from .table import WeightLike


def _edges(vertex: DecoratedVertex) -> Edges:
    return vertex.left, vertex.top, vertex.right, vertex.bottom


@public
class BoltzmannWeights(IceTable):
    r"""
    The weights of the vertices in a row of ice type ``X``, in the variable `z`.

    INPUT:

    - ``X`` -- ``'Delta'`` or ``'Gamma'``, in any case, or the Greek letter
    - ``n`` -- the degree of the cover, odd or even
    - ``modified`` -- multiply each weight by `z^{\mathrm{left} - \mathrm{right}}`, the decorations
      being in `0, \dots, n-1`, and divide a Gamma weight by `z`

    EXAMPLES::

        sage: from sage_symplectic_ice import BoltzmannWeights
        sage: weights = BoltzmannWeights('Δ', 3); weights
        Delta weights for n = 3
        sage: weights.weight('a2', 1), weights.weight('-1', '-', '-2', '-')
        (g1*z, g1*z)
    """

    _z_names = ("z",)
    _headings = ("left", "top", "right", "bottom")
    _shape = "vertex"
    _has_titles = True

    def __init__(self, X: str, n: IntegerLike, modified: bool = False) -> None:
        IceTable.__init__(self, (ice_type(X),), n, modified)

    def _repr_(self) -> str:
        return self._description("weights")

    def _edge_kinds(self) -> Sequence[str | None]:
        return (self._kinds[0], None) * 2

    def _title(self, edges: Edges) -> str:
        return VERTEX_NAMES.get("".join(edge_text(spin)[0] for spin in edges), "")

    def _standard(self, gauss: GaussSums, *variables: Ratio) -> dict[Edges, Ratio | int]:
        (kind,), (z,) = self._kinds, variables
        return {
            _edges(vertex): VERTEX_WEIGHTS[kind][vertex.name](gauss, vertex.charge, z)
            * (modification(kind, vertex, z) if self._modified else 1)
            for vertex in decorated_vertices(kind, self._n)
        }

    def _named(self, name: object) -> list[DecoratedVertex]:
        choice(name, "vertex", VERTEX_SPINS)
        return [
            vertex for vertex in decorated_vertices(self._kinds[0], self._n) if vertex.name == name
        ]

    def _as_table(self) -> Table:
        vertices = decorated_vertices(self._kinds[0], self._n)
        return self._for_lattice(
            {_edges(vertex): (vertex.name, vertex.charge) for vertex in vertices}
        )

    def ice_type(self) -> str:
        r"""
        Return ``'Delta'`` or ``'Gamma'``.

        EXAMPLES::

            sage: from sage_symplectic_ice import BoltzmannWeights
            sage: BoltzmannWeights('Γ', 3).ice_type()
            'Gamma'
        """
        return self._kinds[0]

    def weight(self, *vertex: object) -> RingElement:
        r"""
        Return the weight of a vertex, given as ``name, charge`` or as ``left, top, right, bottom``.

        A vertex whose decorations break the charge rule weighs 0.

        EXAMPLES::

            sage: from sage_symplectic_ice import BoltzmannWeights
            sage: weights = BoltzmannWeights('Gamma', 3)
            sage: weights.weight('b1', 2), weights.weight(('+', 1), '-', ('+', 1), '-')
            (v/g1, 0)
        """
        if len(vertex) != 2:
            return self._weight(vertex)
        charge = integer(vertex[1], "the charge") % self._n
        found = [_edges(v) for v in self._named(vertex[0]) if v.charge == charge]
        return self._weight(found[0]) if found else self.laurent_ring().zero()

    def replace(
        self,
        *,
        parameters: NamesLike = (),
        row_parameters: NamesLike = (),
        column_parameters: NamesLike = (),
        **changes: WeightLike,
    ) -> "BoltzmannWeights":
        r"""
        Return a copy with new weights for some of ``a1``, ``a2``, ``b1``, ``b2``, ``c1`` and
        ``c2``.

        A new weight is a constant, or a function of the charge ``a`` in `0, \dots, n-1`, of ``z``,
        and then of any declared names. The first two may have any names but each other's. A declared
        name gets its variable even if it has a default, and any other argument keeps its default.
        The values are rational functions over ``GaussSumField(n)``. The charge rule stays, so a
        vertex with a `+` beside it in a Delta row, or a `-` in a Gamma row, has only charge 0.

        INPUT:

        - ``parameters`` -- names that are the same variable at every vertex
        - ``row_parameters`` -- in an ice, a name ``t`` becomes ``t1``, ..., one for each `z_i`
        - ``column_parameters`` -- in an ice, a name ``w`` gets the number of its column

        EXAMPLES::

            sage: from sage_symplectic_ice import BoltzmannWeights
            sage: BoltzmannWeights('Delta', 3).replace(a2=lambda a, z: z^a).weight('a2', 2)
            z^2
            sage: rows = BoltzmannWeights('Gamma', 1).replace(b2=lambda a, z, w: z + w, column_parameters=['w'])
            sage: rows, rows.weight('b2', 0)
            (Custom Gamma weights for n = 1 in w, z + w)
        """
        names = declared(row_parameters, column_parameters, parameters)
        if "a" in names.names:
            raise ValueError(
                "the parameter a clashes with the charge a of these weights; choose another name, "
                "or use VertexWeights, which have no charge"
            )
        return self._with_changes(
            (
                (_edges(vertex), new, {"a": ZZ(vertex.charge)})
                for name, new in changes.items()
                for vertex in self._named(name)
            ),
            names,
        )


def bend_kinds(X: str, Y: str) -> tuple[str, str]:
    """Return the ice types of an upper and a lower row that a bend can join."""
    kinds = ice_type(X), ice_type(Y)
    if kinds not in BEND_WEIGHTS:
        allowed = ", ".join(map("-".join, BEND_WEIGHTS))
        raise ValueError(f"there is no {'-'.join(kinds)} bend or fish; the types are {allowed}")
    return kinds


@public
class Bend(IceTable):
    r"""
    The bend from an upper row of type ``X`` and parameter `z` to a lower one of type ``Y`` and
    `1/z`.

    The types are Delta-Gamma and Gamma-Delta, which the two orders of the ice use, and Gamma-Gamma.

    EXAMPLES::

        sage: from sage_symplectic_ice import Bend
        sage: Bend('Delta', 'Gamma', 5).weight(('-', 1), ('+', 2))
        g2*z
    """

    _z_names = ("z",)
    _headings = ("upper", "lower")
    _shape = "bend"

    def __init__(self, X: str, Y: str, n: IntegerLike) -> None:
        IceTable.__init__(self, bend_kinds(X, Y), n)

    def _arguments(self) -> tuple[object, ...]:
        return (*self._kinds, self._n)

    def _repr_(self) -> str:
        return self._description("bend")

    def _edge_kinds(self) -> Sequence[str | None]:
        return self._kinds

    def _standard(self, gauss: GaussSums, *z: Ratio) -> dict[Edges, Ratio | int]:
        lines = BEND_WEIGHTS[self._kinds[0], self._kinds[1]]
        return {
            bend_spins(x, self._n, a): x.weight(gauss, a, *z) for x in lines for a in range(self._n)
        }

    def _as_table(self) -> Table:
        lines = BEND_WEIGHTS[self._kinds[0], self._kinds[1]]
        # A line whose spins do not depend on the charge has the charge 0, which comes last.
        charges = range(self._n - 1, -1, -1)
        return self._for_lattice(
            {bend_spins(x, self._n, a): (x.signs[0], a) for x in lines for a in charges}
        )

    def weight(self, upper: object, lower: object) -> RingElement:
        r"""
        Return the weight of the bend with these decorated spins.

        EXAMPLES::

            sage: from sage_symplectic_ice import Bend
            sage: Bend('Gamma', 'Delta', 4).weight('+2', '-1')
            z^-1
        """
        return self._weight((upper, lower))

    def replace(
        self,
        changes: Mapping[object, WeightLike],
        parameters: NamesLike = (),
        row_parameters: NamesLike = (),
        column_parameters: NamesLike = (),
    ) -> "Bend":
        r"""
        Return a copy with new weights, from a dictionary whose keys are ``(upper, lower)``.

        A weight is an element of :meth:`laurent_ring`, or a function of ``z`` and of any names
        declared as in :meth:`BoltzmannWeights.replace`. A bend is in no column. In an ice its ``z``
        is that of its upper row, which is `1/z_i` for Gamma-Delta.

        EXAMPLES::

            sage: from sage_symplectic_ice import Bend
            sage: bend = Bend('Delta', 'Gamma', 3)
            sage: bend.replace({('+0', '-0'): 2}).weight('+0', '-0')
            2
            sage: bend.replace({('+0', '-0'): lambda z, b: b/z}, parameters=['b']).weight('+0', '-0')
            z^-1*b
        """
        names = declared(row_parameters, column_parameters, parameters)
        if names.columns:
            raise ValueError("a bend is in no column, so it cannot have column_parameters")
        return self._with_changes(self._entries(changes), names)
