"""The bend of the ice of type B or D, as a table."""

from collections.abc import Hashable

from sage.all import RingElement

from ..core.boltzmann.labels import Edges
from ..core.boltzmann.reflecting_bends import LINE_SPINS, BendShape, BendValues, has_paths
from ..core.boltzmann.spins import DELTA, GAMMA, edge_spins, sign
from ..core.polynomials.gauss import GaussSums
from ..core.polynomials.graded import accumulate
from ..core.polynomials.ratios import Ratio
from ..support.arguments import choice, sequence
from ..support.public import public
from ..support.types import IntegerLike
from .table import WeightTable


@public
class ReflectingBend(WeightTable):
    r"""
    The bend of type B or D, from a Gamma row at `1/z` down to a Delta row at `z`.

    Get it from ``ice.bend()``. Where keeping and reflecting a charge give the same spins, the table has
    their sum. In type D it also lists the spins of the line, ``above`` and ``below`` the bend.

    INPUT:

    - ``family`` -- ``'B'`` or ``'D'``
    - ``n`` -- the degree of the cover
    - ``halves`` -- whether the positions of the columns are halves of odd integers

    EXAMPLES::

        sage: from sage_symplectic_ice import ReflectingBend, check_caduceus
        sage: bend = ReflectingBend('D', 3); bend
        Type D bend at integer positions for n = 3
        sage: bool(check_caduceus(bend))
        True
    """

    _z_names = ("z",)
    _shape = "bend"

    def __init__(self, family: str, n: IntegerLike, halves: bool = False) -> None:
        WeightTable.__init__(self, n)
        self._bend = BendShape(choice(family, "type", "BD"), bool(halves), self._n)
        self._headings = (
            ("above", "upper", "lower", "below") if family == "D" else ("upper", "lower")
        )

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return ReflectingBend, (self._bend.family, self._n, self._bend.has_halves)

    def _repr_(self) -> str:
        kind = "half-integer" if self._bend.has_halves else "integer"
        return self._description(f"Type {self._bend.family} bend at {kind} positions")

    def _outline(self) -> object:
        return self._bend

    def _is_short(self) -> bool:
        return self._n <= 3

    def _is_cheap(self) -> bool:
        return self._n <= 30

    def _standard(self, gauss: GaussSums, *z: Ratio) -> dict[Edges, Ratio]:
        shape, weights = self._bend, dict[Edges, Ratio]()
        values = BendValues(shape, gauss, z[0])
        for above, below, rule in shape.rules():
            path_above, path_below = has_paths(rule.action)
            for upper in shape.upper_decorations(rule.action, shape.period):
                lower = shape.lower_decoration(rule.action, upper) % shape.period
                edges: Edges = ("+-"[path_above], upper), ("-+"[path_below], lower)
                if shape.family == "D":
                    edges = LINE_SPINS[above], *edges, LINE_SPINS[below]
                accumulate(weights, edges, values.weight(rule, lower))
        return weights

    def _line_spin(self, value: object) -> Hashable:
        if value in (0, "0") and not self._bend.has_zero:
            raise ValueError(f"the line of the {self} carries only '+' and '-'")
        return "0" if value in (0, "0") else sign(value)

    def _read_edges(self, spins: object) -> Edges:
        name = f"the list of spins ({', '.join(self._headings)})"
        given = sequence(spins, name, len(self._headings))
        rows = edge_spins(
            given[1:3] if given[2:] else given, name, (GAMMA, DELTA), self._bend.period
        )
        return (self._line_spin(given[0]), *rows, self._line_spin(given[3])) if given[2:] else rows

    def weight(self, *spins: object) -> RingElement:
        r"""
        Return the weight of the spins ``upper, lower`` or, in type D, ``above, upper, lower, below``.

        EXAMPLES:

        Keeping the charge 1 in type D weighs `z / g(2)`::

            sage: from sage_symplectic_ice import ReflectingBend
            sage: ReflectingBend('D', 5).weight('+', '+2', '-1', '-')
            1/g2*z
        """
        return self._weight(spins)
