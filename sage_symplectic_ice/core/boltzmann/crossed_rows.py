r"""
The two sides of the Yang-Baxter equation, for any labels.

With the corners of R in the order sw, nw, ne, se, and those of a row's vertex in the order left, top,
right, bottom, the equation is, for sums over p, q and s::

    R(e1, e2, p, q) X(p, e3, e4, s) Y(q, s, e5, e6) = Y(e2, e3, q, s) X(e1, s, p, e6) R(p, q, e4, e5)

EXAMPLES:

If there is only one spin, each side is the product of its three weights::

    sage: from sage_symplectic_ice.core.linear.contraction import contract
    sage: from sage_symplectic_ice.core.boltzmann.crossed_rows import BOUNDARY, yang_baxter_sides
    sage: x, y, r = ({('o',) * 4: weight} for weight in (2, 3, 5))
    sage: [contract(side, BOUNDARY) for side in yang_baxter_sides(x, y, r, r)]
    [{('o', 'o', 'o', 'o', 'o', 'o'): 30}, {('o', 'o', 'o', 'o', 'o', 'o'): 30}]
"""

from collections.abc import Mapping

from ..linear.contraction import Key, Labels, Tensor, tensor
from ..polynomials.ratios import Ratio

BOUNDARY = "e1 e2 e3 e4 e5 e6"
INTERIOR = "p q s"


def yang_baxter_sides(
    x: Mapping[Labels, Ratio],
    y: Mapping[Labels, Ratio],
    r_on_left: Mapping[Key, Ratio],
    r_on_right: Mapping[Key, Ratio],
    tag: str = "",
) -> tuple[list[Tensor], list[Tensor]]:
    """
    Return the three vertices of each side, for rows ``x`` and ``y`` and the R-vertex of each side.

    The keys of the R-vertices may end in one more edge, ``tag``.
    """
    return (
        [tensor(f"e1 e2 p q {tag}", r_on_left), tensor("p e3 e4 s", x), tensor("q s e5 e6", y)],
        [tensor(f"p q e4 e5 {tag}", r_on_right), tensor("e1 s p e6", x), tensor("e2 e3 q s", y)],
    )
