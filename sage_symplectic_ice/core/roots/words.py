"""
Elements of the Weyl group, as words in the simple reflections.

EXAMPLES:

The longest element of type `C_2` is `-1`::

    sage: from sage_symplectic_ice.core.roots.datum import type_c
    sage: from sage_symplectic_ice.core.roots.words import act, long_word
    sage: word = long_word(type_c(2))
    sage: [root.i for root in word], act(word, (5, 3))
    ([2, 1, 2, 1], (-5, -3))
"""

from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING

from ...support.arguments import Vector, integers, sequence, simple_index
from ...support.types import WeylElementLike
from .datum import AmbientRoot, Root, RootDatum, SimpleRoot

if TYPE_CHECKING:
    from sage.combinat.root_system.cartan_type import CartanType_abstract
    from sage.structure.parent import Parent

Word = Sequence[SimpleRoot]


def ambient_roots(cartan_type: "CartanType_abstract") -> dict[Hashable, AmbientRoot]:
    """Return the simple roots of one of Sage's types, by their labels. Relabelling keeps them."""
    space = cartan_type.root_system().ambient_space()
    return {
        label: tuple(sorted((int(k), Fraction(str(x))) for k, x in space.simple_root(label)))
        for label in cartan_type.index_set()
    }


def _direction(root: AmbientRoot) -> AmbientRoot:
    return tuple((place, x / abs(Fraction(root[0][1]))) for place, x in root)


def roots_by_label(
    cartan_type: "CartanType_abstract", datum: RootDatum
) -> dict[Hashable, SimpleRoot]:
    """Return the simple root of ``datum`` that each label of a type like its own stands for."""
    ours = dict(zip(map(_direction, datum.ambient_roots), datum.simple_roots, strict=True))
    return {label: ours[_direction(x)] for label, x in ambient_roots(cartan_type).items()}


def _type_of(group: "Parent", datum: RootDatum) -> "CartanType_abstract":
    kind = None
    with suppress(AttributeError, NotImplementedError, TypeError, ValueError):
        kind = (group if hasattr(group, "cartan_type") else group.coxeter_type()).cartan_type()
    family, rank = datum.family, datum.rank
    # A Coxeter group has no long roots to tell B from C by, but a Weyl group has.
    is_blind = family in ("B", "C") and not hasattr(group, "cartan_type")
    families = ("B", "C") if is_blind else (family,)
    if kind is None or not kind.is_finite() or kind.type() not in families or kind.rank() != rank:
        groups = [f"{name}({[family, rank]})" for name in ("WeylGroup", "CoxeterGroup")]
        if family in ("B", "C"):
            groups = [", ".join(groups), f"SignedPermutations({rank})"]
        raise ValueError(f"w must be in {' or '.join(groups)}, got an element of {group}")
    return kind


def _labelled(letters: Iterable[object], datum: RootDatum) -> list[SimpleRoot]:
    roots, word = dict(zip(datum.labels, datum.simple_roots, strict=True)), []
    for letter in letters:
        if not isinstance(letter, Hashable) or letter not in roots:
            raise ValueError(f"the simple roots are {list(datum.labels)}, got {letter!r}")
        word.append(roots[letter])
    return word


def word_of(w: WeylElementLike, datum: RootDatum) -> list[SimpleRoot]:
    """Read an element of a Weyl or Coxeter group, the label of a simple reflection, or a word."""
    if hasattr(w, "reduced_word") and hasattr(w, "parent"):
        if (
            datum.family == "A"
            and hasattr(w, "to_lehmer_code")
            and len(w.to_lehmer_code()) == datum.size
        ):
            # A Permutation need not know its group. Its letter i swaps the places i and i + 1.
            by_place = {root.exponents[0][0] + 1: root for root in datum.simple_roots}
            return [by_place[i] for i in w.reduced_word()]
        roots = roots_by_label(_type_of(w.parent(), datum), datum)
        return [roots[label] for label in w.reduced_word()]
    if datum.labels != tuple(range(1, datum.rank + 1)):
        is_letter = isinstance(w, str) or not hasattr(w, "__iter__")
        return _labelled([w] if is_letter else sequence(w, "the word w"), datum)
    letters = integers(w, "the word w") if hasattr(w, "__iter__") else [w]
    return [datum.simple_roots[simple_index(i, datum.rank) - 1] for i in letters]


def labels_of(word: Word, datum: RootDatum) -> list[Hashable]:
    """Return a word as a user writes it."""
    return [datum.labels[root.i - 1] for root in word]


def act(word: Word, exponents: Vector) -> Vector:
    """Apply the product of the reflections in ``word`` to an exponent vector."""
    for root in reversed(word):
        exponents = root.reflect(exponents)
    return exponents


def is_reduced(word: Word, regular: Vector) -> bool:
    """Say whether ``word`` is reduced, by a weight whose pairings are all positive."""
    for root in word:
        if root.pairing(regular) < 0:
            return False
        regular = root.reflect(regular)
    return True


def twice_rho(datum: RootDatum) -> Vector:
    """Return the sum of the positive roots."""
    return tuple(map(sum, zip(*(beta.exponents for beta in datum.positive_roots), strict=True)))


@lru_cache(maxsize=8)
def long_word(datum: RootDatum) -> tuple[SimpleRoot, ...]:
    """
    Return the default word of the longest element.

    For each k it has a prefix that spells the longest element on the letters from k on, and it is
    the first such word in the order of a dictionary.
    """
    word, weight = [], twice_rho(datum)
    for k in reversed(range(datum.rank)):
        while root := next((x for x in datum.simple_roots[k:] if x.pairing(weight) > 0), None):
            word.append(root)
            weight = root.reflect(weight)
    return tuple(word)


def inversions(word: Word, datum: RootDatum) -> list[Root]:
    """Return the roots ``beta_j = s_1 ... s_(j-1) alpha_j``, numbered by the places in ``word``."""
    # The images of the simple roots under the letters so far, in the simple roots.
    images, roots = [datum.as_root(simple).k for simple in datum.simple_roots], []
    for letter in word:
        i = letter.i - 1
        roots.append(datum.root(beta := images[i], letter.q))
        for j, row in enumerate(datum.cartan_matrix):
            if row[i]:
                images[j] = tuple(x - row[i] * y for x, y in zip(images[j], beta, strict=True))
    return roots


def depth(word: Word, top: Vector, rank: int) -> Vector:
    """
    Return the largest ``k`` in ``top - w top = sum of k_i alpha_i``, for ``w`` a subword of ``word``.

    The weight ``top`` must be dominant.
    """
    k = [0] * rank
    for root in reversed(word):
        if (m := root.pairing(top)) > 0:
            k[root.i - 1] += m
            top = root.reflect(top)
    return tuple(k)


def block(k: int, rank: int) -> list[int]:
    """Return the letters ``k, ..., r, ..., k``. In type C, blocks r down to 1 are :func:`long_word`."""
    return [*range(k, rank), *range(rank, k - 1, -1)]
