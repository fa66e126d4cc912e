"""Between symplectic patterns and Sage's crystals of tableaux, by string parameters."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from sage.all import ZZ, crystals
from sage.combinat.crystals.tensor_product import CrystalOfTableaux
from sage.combinat.crystals.tensor_product_element import CrystalOfTableauxElement

from ..core.roots.datum import type_c
from ..core.roots.words import block, long_word
from ..support.arguments import Vector
from ..support.public import public
from ..whittaker.crystal_elements import circles, raised_along
from . import statistics
from .interleaving import Rows


@public
class StringParameter(NamedTuple):
    r"""
    One decorated string parameter: how often `e_i` applies, for `i` the ``letter``.

    It is ``circled`` if it equals the next one in its block, or is the last and 0. It is ``boxed``
    if `f_i` kills the element to which those `e_i` are applied.

    EXAMPLES::

        sage: from sage_symplectic_ice import SymplecticPatterns
        sage: SymplecticPatterns([3])([[3], [0]]).decorated_string_parameters()
        [StringParameter(letter=1, value=3, circled=False, boxed=True)]
    """

    letter: int
    value: int
    circled: bool
    boxed: bool


def tableaux(top: Vector) -> CrystalOfTableaux:
    """Return Sage's crystal of type C with this highest weight."""
    return crystals.Tableaux(["C", len(top)], shape=[part for part in top if part])


def to_crystal(rows: Rows) -> CrystalOfTableauxElement:
    """Lower the highest element along the reversed long word."""
    r = len(rows[0])
    element = tableaux(rows[0]).module_generators[0]
    for k in range(1, r + 1):
        values = [statistics.u(rows, k, j) for j in range(k + 1, r + 1)]
        values += [statistics.v(rows, k, j) for j in range(r, k - 1, -1)]
        for letter, value in zip(block(k, r), reversed(values), strict=True):
            for _ in range(value):
                element = element.f(letter)
    return element


def decorated_blocks(
    element: CrystalOfTableauxElement, rank: int
) -> Iterator[list[StringParameter]]:
    """Yield the string parameters of a crystal element, for the blocks ``r`` down to 1."""
    datum = type_c(rank)
    letters = [root.i for root in long_word(datum)]
    values, boxes = raised_along(element, letters)
    parameters = map(StringParameter, letters, map(ZZ, values), circles(datum, values), boxes)
    for size in range(1, 2 * rank, 2):
        yield list(islice(parameters, size))


def from_crystal(element: CrystalOfTableauxElement, top: Vector) -> Rows:
    """Undo :func:`to_crystal`."""
    rows = [top]
    for parameters in reversed(list(decorated_blocks(element, len(top)))):
        above, size = rows[-1], len(rows[-1])
        values = [int(parameter.value) for parameter in parameters]
        v_values = [0, *values[: -size - 1 : -1]]
        b_row = tuple(x - (v_values[j + 1] - v_values[j]) for j, x in enumerate(above))
        # The u's run on into v(k, r), and consecutive ones differ by a(k, j) - b(k, j).
        a_row = tuple(x + values[j] - values[j + 1] for j, x in enumerate(b_row[1:]))
        rows += [b_row, a_row]
    return tuple(rows[:-1])


def string_factors(element: CrystalOfTableauxElement, rank: int) -> Iterator[statistics.Factor]:
    """Yield the factor of each decorated string parameter."""
    for parameters in decorated_blocks(element, rank):
        for letter, value, circled, boxed in parameters:
            yield statistics.Factor(int(value) * (2 if letter == rank else 1), circled, boxed)
