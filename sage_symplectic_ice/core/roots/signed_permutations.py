"""
Between the Weyl group of type C and exit colours y, where ``w^-1 e_i = e_(y_i)``.

EXAMPLES:

At rank 2, ``s_2`` puts a bar on the second colour, and ``s_1`` then exchanges the two::

    sage: from sage_symplectic_ice.core.roots.signed_permutations import exits_of, reduced_word
    sage: exits_of([1, 2], 2r), reduced_word((-2r, 1r))
    ((-2, 1), (1, 2))
"""

from ...support.arguments import Vector
from ...support.progress import tick
from ...support.types import WeylElementLike
from ..boltzmann.colored_weights import color_order
from .datum import SimpleRoot, type_c
from .words import act, word_of


def exits_of(w: "WeylElementLike", rank: int) -> Vector:
    """Return the exit colours of an element, or of the product of a word that need not be reduced."""
    return act(word_of(w, type_c(rank)), tuple(range(1, rank + 1)))


def _is_descent(root: SimpleRoot, exits: Vector) -> bool:
    if root.is_long:
        return exits[-1] < 0
    return color_order(exits[root.i - 1]) > color_order(exits[root.i])


def reduced_word(exits: Vector) -> Vector:
    """Return a reduced word of the element with these exit colours."""
    word, roots = [], type_c(len(exits)).simple_roots
    while root := next((root for root in roots if _is_descent(root, exits)), None):
        word.append(root.i)
        exits = root.reflect(exits)
    return tuple(word)


def all_exits(rank: int) -> list[Vector]:
    """Return every signed permutation, by increasing length."""
    found, roots = [tuple(range(1, rank + 1))], type_c(rank).simple_roots
    seen = set(found)
    for exits in found:
        tick()
        longer = [x for root in roots if (x := root.reflect(exits)) not in seen]
        seen.update(longer)
        found += longer
    return found
