"""The case table of the Yang-Baxter equation for one boundary."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass

from sage.all import RingElement, latex

from ..core.boltzmann.labels import Edges, edge_text
from ..drawing.display import settable
from ..drawing.lettering import edge_latex
from ..drawing.text import latex_array, text_table
from ..support.public import public


@public
@dataclass(frozen=True, repr=False)
class YangBaxterCase:
    r"""
    The states on both sides of the Yang-Baxter equation for one ``boundary``.

    Get one from :func:`yang_baxter_case`. The dictionaries ``left`` and ``right`` map the interior
    spins `(p, q, s)` to weights. It prints as a table, and ``latex`` gives that as an array.

    EXAMPLES::

        sage: from sage_symplectic_ice import yang_baxter_case
        sage: yang_baxter_case('Delta', 'Delta', 3, ['+0', '+0', '+', '+0', '+0', '+'])
        Boundary +0 +0 + +0 +0 +: the two sides are equal.
        side   p   q   s  weight
        -----  --  --  -  ----------------
        left   +0  +0  +  z1^3 + (-v)*z2^3
        total             z1^3 + (-v)*z2^3
        right  +0  +0  +  z1^3 + (-v)*z2^3
        total             z1^3 + (-v)*z2^3
    """

    boundary: Edges
    left: dict[Edges, RingElement]
    right: dict[Edges, RingElement]

    @property
    def lhs(self) -> RingElement:
        r"""
        The sum of the weights on the left.

        EXAMPLES::

            sage: from sage_symplectic_ice import yang_baxter_case
            sage: case = yang_baxter_case('Delta', 'Delta', 3, ['+0', '+0', '+', '+0', '+0', '+'])
            sage: case.lhs
            z1^3 + (-v)*z2^3
        """
        return sum(self.left.values())

    @property
    def rhs(self) -> RingElement:
        r"""
        The sum of the weights on the right.

        EXAMPLES::

            sage: from sage_symplectic_ice import yang_baxter_case
            sage: case = yang_baxter_case('Delta', 'Delta', 3, ['+0', '+0', '+', '+0', '+0', '+'])
            sage: case.rhs
            z1^3 + (-v)*z2^3
        """
        return sum(self.right.values())

    def holds(self) -> bool:
        r"""
        Return whether the two sides are equal.

        EXAMPLES::

            sage: from sage_symplectic_ice import yang_baxter_case
            sage: case = yang_baxter_case('Delta', 'Delta', 3, ['+0', '+0', '+', '+0', '+0', '+'])
            sage: case.holds()
            True
        """
        return not self.lhs - self.rhs

    def _cells(
        self,
        word: Callable[[str], str],
        spin: Callable[[Hashable], str],
        weight: Callable[[RingElement], str],
    ) -> list[list[str]]:
        cells = [[word("side"), "p", "q", "s", word("weight")]]
        for name, states, total in (("left", self.left, self.lhs), ("right", self.right, self.rhs)):
            cells += [
                [word(name), *map(spin, inside), str(weight(w))] for inside, w in states.items()
            ]
            cells.append([word("total"), "", "", "", str(weight(total))])
        return cells

    def __repr__(self) -> str:
        verdict = "are equal" if self.holds() else "differ"
        heading = f"Boundary {' '.join(map(edge_text, self.boundary))}: the two sides {verdict}."
        return f"{heading}\n{text_table(self._cells(str, edge_text, str))}"

    def _array(self) -> str:
        cells = self._cells(lambda word: rf"\mathrm{{{word}}}", edge_latex, latex)
        boundary = rf"(e_1, \dots, e_6) = ({', '.join(map(edge_latex, self.boundary))})"
        return latex_array([[boundary], [latex_array(cells, rules=[1, len(self.left) + 2])]], "c")

    def _latex_(self) -> str:
        return settable(self._array())

    def _repr_latex_(self) -> str:
        return f"$${self._array()}$$"
