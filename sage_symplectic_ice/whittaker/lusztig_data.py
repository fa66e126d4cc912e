"""Read reduced words of the longest element, Lusztig data and the coordinates of points."""

from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias

from sage.all import QQ, CartanType, crystals
from sage.combinat.crystals.subcrystal import Subcrystal

from ..core.roots.datum import RootDatum, SimpleRoot
from ..core.roots.words import is_reduced, labels_of, long_word, roots_by_label, twice_rho, word_of
from ..support.arguments import Vector, integers, sequence
from ..support.types import IntegersLike

if TYPE_CHECKING:
    from sage.combinat.crystals.mv_polytopes import MVPolytope
    from sage.combinat.crystals.pbw_crystal import PBWCrystalElement

DatumLike: TypeAlias = "IntegersLike | PBWCrystalElement"


def checked_word(word: IntegersLike | None, datum: RootDatum) -> tuple[SimpleRoot, ...]:
    """Return a reduced word of the longest element; ``None`` stands for the default one."""
    if word is None:
        return long_word(datum)
    letters, length = word_of(sequence(word, "the word"), datum), len(datum.positive_roots)
    if len(letters) != length or not is_reduced(letters, twice_rho(datum)):
        fault = "is not reduced" if len(letters) == length else f"has {len(letters)} letters"
        raise ValueError(
            f"the word must be a reduced word of the longest element of type {datum.name}, which has "
            f"{length} letters, but {labels_of(letters, datum)} {fault}; leave "
            "it out for the default word"
        )
    return tuple(letters)


def in_whole_crystal(x: object) -> object:
    """Return an element of a subcrystal as one of the crystal around it, and anything else as it is."""
    while isinstance(x, Subcrystal.Element) and x.value.cartan_type() == x.cartan_type():
        x = x.value
    return x


def _of_crystal(
    element: "PBWCrystalElement", datum: RootDatum, word: tuple[SimpleRoot, ...]
) -> Vector:
    kind = element.parent().cartan_type()
    if not hasattr(element, "lusztig_datum") or f"{kind.type()}{kind.rank()}" != datum.name:
        raise ValueError(
            "a crystal element must be in crystals.infinity.PBW or MVPolytopes of type "
            f"{datum.name}, which is that of the weights; got one of {element.parent()}"
        )
    labels = {root: label for label, root in roots_by_label(kind, datum).items()}
    return element.lusztig_datum(tuple(labels[root] for root in word))


def read_datum(m: DatumLike, datum: RootDatum, word: tuple[SimpleRoot, ...]) -> Vector:
    """Return a Lusztig datum along ``word``, from a list or an element of the PBW crystal."""
    m = in_whole_crystal(m)
    if hasattr(m, "mv_polytope"):
        return read_datum(m.mv_polytope(), datum, word)
    if hasattr(m, "parent") and hasattr(m.parent(), "crystal_morphism"):
        m = _of_crystal(m, datum, word)
    entries = integers(m, "the Lusztig datum (one entry for each letter of the word)", len(word))
    if min(entries) < 0:
        raise ValueError(
            f"the entries of a Lusztig datum must not be negative, got {list(entries)}"
        )
    return entries


def mv_polytope(datum: RootDatum, m: Vector) -> "MVPolytope":
    """Return Sage's Mirkovic-Vilonen polytope with this datum along the default word."""
    if not datum.rank:
        raise ValueError("ice with one row has no roots, so it has no polytope")
    polytopes = crystals.infinity.MVPolytopes(CartanType([datum.family, datum.rank]))
    return polytopes.element_class(polytopes, m, tuple(root.i for root in long_word(datum)))


def rationals(numbers: Iterable[object]) -> list[Fraction]:
    """Return exact rational numbers. A float is refused, since its poles are not those that were meant."""
    found = []
    for x in numbers:
        is_exact = x.parent().is_exact() if hasattr(x, "parent") else hasattr(x, "denominator")
        if not (is_exact and x in QQ):
            raise TypeError(
                f"each coordinate must be an exact rational number, such as 3/25; got {x!r}"
            )
        found.append(Fraction(*map(int, QQ(x).as_integer_ratio())))
    return found
