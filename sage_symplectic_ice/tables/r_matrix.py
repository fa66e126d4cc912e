"""The R-matrices."""

from collections.abc import Mapping, Sequence
from itertools import product

from sage.all import RingElement, matrix, parent
from sage.structure.element import Matrix

from ..core.boltzmann.crossing_weights import r_weights
from ..core.boltzmann.labels import Edges
from ..core.boltzmann.parameters import declared
from ..core.boltzmann.spins import ice_type
from ..core.polynomials.gauss import GaussSums
from ..core.polynomials.ratios import Ratio
from ..support.public import public
from ..support.types import IntegerLike, NamesLike
from .ice_table import IceTable
from .table import WeightLike, WeightTable


class Crossing(WeightTable):
    """The table of two strands that cross."""

    _z_names = ("z1", "z2")
    _headings = ("sw", "nw", "ne", "se")
    _shape = "crossing"

    def basis(self) -> list[Edges]:
        r"""
        Return the pairs of spins, on the first and the second strand, that index :meth:`matrix`.

        The second varies fastest. A Delta strand runs through `+0, -0, -1, \dots` and a Gamma
        strand through `-0, +0, +1, \dots`.

        EXAMPLES::

            sage: from sage_symplectic_ice import RMatrix
            sage: RMatrix('Delta', 'Gamma', 1).basis()
            [(('+', 0), ('-', 0)), (('+', 0), ('+', 0)), (('-', 0), ('-', 0)), (('-', 0), ('+', 0))]
        """
        return list(product(self._spins_at(0, 2), self._spins_at(1, 3)))

    def matrix(self) -> Matrix:
        r"""
        Return the sparse matrix with rows ``(sw, nw)`` and columns ``(ne, se)``, both in
        :meth:`basis`.

        EXAMPLES::

            sage: from sage_symplectic_ice import RMatrix
            sage: R = RMatrix('Delta', 'Delta', 3)
            sage: R.matrix().dimensions(), R.matrix()[0, 0]
            ((16, 16), z1^3 + (-v)*z2^3)
        """
        index, ring = {pair: k for k, pair in enumerate(self.basis())}, self.laurent_ring()
        entries = {(index[e[:2]], index[e[2:]]): w for e, w in self.nonzero_weights().items()}
        if any(parent(weight) is not ring for weight in entries.values()):
            ring = ring.fraction_field()
        return matrix(ring, len(index), len(index), entries, sparse=True)


@public
class RMatrix(IceTable, Crossing):
    r"""
    The weights of the crossing of two strands, in the variables `z_1` and `z_2`.

    The strand of ice type ``X`` and parameter `z_1` runs from south-west to north-east. That of
    type ``Y`` and parameter `z_2` runs from north-west to south-east.

    INPUT:

    - ``X``, ``Y`` -- ``'Delta'`` or ``'Gamma'``
    - ``n`` -- the degree of the cover, odd or even
    - ``modified`` -- give the modified weights, which are rational functions of `(z_1/z_2)^n`

    EXAMPLES::

        sage: from sage_symplectic_ice import RMatrix
        sage: RMatrix('Gamma', 'Gamma', 1).table()
        sw  nw  ne  se  weight
        --  --  --  --  --------------
        -0  -0  -0  -0  z1 + (-v)*z2
        +0  -0  +0  -0  v*z1 + (-v)*z2
        -0  +0  -0  +0  z1 - z2
        -0  +0  +0  -0  (-v + 1)*z1
        +0  -0  -0  +0  (-v + 1)*z2
        +0  +0  +0  +0  (-v)*z1 + z2
    """

    def __init__(self, X: str, Y: str, n: IntegerLike, modified: bool = False) -> None:
        IceTable.__init__(self, (ice_type(X), ice_type(Y)), n, modified)

    def _repr_(self) -> str:
        return self._description("R-matrix")

    def _edge_kinds(self) -> Sequence[str | None]:
        return self._kinds * 2

    def _standard(self, gauss: GaussSums, *z: Ratio) -> Mapping[Edges, Ratio | int]:
        kinds = self._kinds[0], self._kinds[1]
        return dict(r_weights(kinds, gauss, z[0], z[1], self._modified).items())

    def weight(self, sw: object, nw: object, ne: object, se: object) -> RingElement:
        r"""
        Return the weight for four decorated spins, each a pair such as ``('-', 2)`` or the text
        ``'-2'``.

        EXAMPLES::

            sage: from sage_symplectic_ice import RMatrix
            sage: RMatrix('Delta', 'Delta', 3).weight(('-', 2), ('-', 1), ('-', 2), ('-', 1))
            g1*z1^3 + (-g1)*z2^3
        """
        return self._weight((sw, nw, ne, se))

    def replace(
        self,
        changes: Mapping[object, WeightLike],
        parameters: NamesLike = (),
        row_parameters: NamesLike = (),
    ) -> "RMatrix":
        r"""
        Return a copy with new weights, from a dictionary whose keys are ``(sw, nw, ne, se)``.

        A weight is an element of :meth:`laurent_ring`, or a function of ``z1``, ``z2`` and any
        declared names. A row parameter ``t`` gives the two variables ``t1`` and ``t2``.

        EXAMPLES::

            sage: from sage_symplectic_ice import RMatrix, check_yang_baxter
            sage: R = RMatrix('Delta', 'Delta', 3).replace({('+0', '+0', '+0', '+0'): 1})
            sage: bool(check_yang_baxter('Delta', 'Delta', 3, R=R))
            False
        """
        names = declared(row_parameters, (), parameters)
        return self._with_changes(self._entries(changes), names)
