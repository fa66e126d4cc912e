"""What a user can ask of a state of any plain ice."""

from functools import cached_property

from sage.all import ZZ, Integer, RingElement

from ..core.boltzmann.spins import Spin
from ..patterns.enumerated import RowsElement
from ..rings.wrapping import rational_function
from ..support.arguments import Vector, integer, rational
from ..support.types import IntegerLike, NumberLike
from .labelling import Labelling


class IceState(RowsElement):
    """A state, stored as the rows of its pattern."""

    def _repr_(self) -> str:
        return f"State {RowsElement._repr_(self)}"

    @cached_property
    def _labelling(self) -> Labelling:
        return Labelling(self.parent()._lattice, self._rows)

    def _row_index(self, row: IntegerLike) -> int:
        label, labels = integer(row, "the row"), list(self._labelling.diagram.labels)
        if label not in labels:
            barred = ", with -i for the barred row i" if self._labelling.diagram.bends else ""
            raise ValueError(f"the row must be one of {labels}{barred}, got {label}")
        return labels.index(label)

    def vertex(self, row: IntegerLike, column: NumberLike) -> tuple[str, Integer]:
        r"""
        Return the name of a vertex and its charge, which is not reduced. Row ``-i`` is `\bar i`.

        In types B and D a column is given by its position, which may be half an integer.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: state = SymplecticIce([1], n=3)([[2], [0]])
            sage: state.vertex(1, 2), state.vertex(1, 1), state.vertex(-1, 1)
            (('c2', 0), ('b2', 1), ('a1', 3))
        """
        columns = self._labelling.diagram.columns
        column = (integer if isinstance(columns[0], int) else rational)(column, "the column")
        if column not in columns:
            raise ValueError(f"the columns are {columns[0]} down to {columns[-1]}, got {column}")
        name, charge = list(self._labelling.vertices(self._row_index(row)))[columns.index(column)]
        return name, ZZ(charge)

    def charges(self, row: IntegerLike) -> Vector:
        r"""
        Return the charges of the horizontal edges of a row, from left to right, not reduced.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: state = SymplecticIce([1], n=3)([[2], [0]])
            sage: state.charges(1), state.charges(-1)
            ((0, 1, 2), (5, 4, 3))
        """
        return tuple(map(ZZ, self._labelling.diagram.charges[self._row_index(row)]))

    def decorated_spins(self, row: IntegerLike) -> tuple[Spin, ...]:
        r"""
        Return the spins of the horizontal edges of a row, each with its charge modulo `n`.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([1], n=3)([[2], [0]]).decorated_spins(-1)
            (('+', 2), ('+', 1), ('+', 0))
        """
        labelling = self._labelling
        spins, n = labelling.diagram.horizontal[self._row_index(row)], labelling.lattice.period
        return tuple(
            (spin, charge % n) for spin, charge in zip(spins, self.charges(row), strict=True)
        )

    def is_admissible(self) -> bool:
        r"""
        Return whether each `+` edge of a Delta row and each `-` edge of a Gamma row has charge 0
        modulo `n`, and no bend weighs 0.

        These are the states of nonzero weight.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: [state.is_admissible() for state in SymplecticIce([1], n=3)]
            [True, False, True]
        """
        return self._labelling.is_admissible()

    def left_charges(self) -> Vector:
        r"""
        Return the charges of the left edges, not reduced.

        For symplectic ice these are those of the barred rows: `N + u_{i,i}`, or `N - u_{i,i}` with
        Gamma over Delta. In types B and D they are those of the barred rows too, and in type A there is
        one for each row.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([0], n=3)([[1], [0]]).left_charges()
            (3,)
        """
        return tuple(map(ZZ, self._labelling.left_charges()))

    def boltzmann_weight(self) -> RingElement:
        r"""
        Return the product of the weights of this state's vertices and bends.

        In types B and D it is a rational function.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([4], n=3)([[5], [2]]).boltzmann_weight()
            (-v + 1)*z1
        """
        ice = self.parent()
        weight = self._labelling.weight(ice._lattice.variables)
        if ice._lattice.reflecting is None:
            return ice._from_ratio(weight)
        return rational_function(ice.laurent_ring(), weight)
