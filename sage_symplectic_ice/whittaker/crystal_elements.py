"""Read an element of any of Sage's crystals: its highest weight, Lusztig data and string parameters."""

from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import NamedTuple

from sage.all import ZZ, CartanType, Integer, crystals, parent
from sage.categories.crystals import Crystals
from sage.categories.highest_weight_crystals import HighestWeightCrystals
from sage.structure.element import Element

from ..core.roots.datum import RootDatum, SimpleRoot, standard_datum
from ..core.roots.words import Word, labels_of, long_word, roots_by_label
from ..core.tokuyama.blocks import FAMILIES, blocks_of, by_block
from ..support.arguments import Vector
from ..support.progress import track
from ..support.public import public
from .crystal_sums import standard_places
from .lusztig_data import in_whole_crystal


@public
class Decorations(NamedTuple):
    r"""
    What :meth:`MetaplecticCover.decorations` finds for an element `b`, with one entry for each letter of ``word``.

    - ``lusztig_datum`` -- apply the `f_i` that lead from the highest element to `b` to the top of
      ``crystals.infinity.PBW``, and take its datum
    - ``string_parameters`` -- how often each `e_i` applies, in the order of the word
    - ``circled`` -- whether that number is the least that Littelmann's inequalities allow, given the
      next in its block. It is ``None`` for another word than the default, and in types E and F
    - ``boxed`` -- whether `f_i` kills the element to which those `e_i` are applied

    EXAMPLES::

        sage: from sage_symplectic_ice import MetaplecticCover
        sage: lowest = crystals.Tableaux('C1', shape=[3]).lowest_weight_vectors()[0]
        sage: MetaplecticCover('C1').decorations(lowest)
        Decorations(word=(1,), lusztig_datum=(3,), string_parameters=(3,), circled=(False,), boxed=(True,))
    """

    word: tuple[Hashable, ...]
    lusztig_datum: tuple[Integer, ...]
    string_parameters: tuple[Integer, ...]
    circled: tuple[bool, ...] | None
    boxed: tuple[bool, ...]


def labels_by_root(x: Element, datum: RootDatum) -> dict[SimpleRoot, Hashable]:
    """Return the label that an element's crystal has for each simple root, or refuse another type."""
    kind = parent(x).cartan_type()
    if (
        not (kind.is_finite() and kind.is_irreducible())
        or f"{kind.type()}{kind.rank()}" != datum.name
    ):
        raise ValueError(
            f"the crystal must be of type {datum.name}, which is that of the cover's weights; got "
            f"an element of type {kind}"
        )
    return {root: label for label, root in roots_by_label(kind, datum).items()}


def raised_along(x: Element, letters: Iterable[Hashable]) -> tuple[list[int], list[bool]]:
    """Return the string parameters of an element, and which of them are boxed."""
    values, boxes = [], []
    for letter in letters:
        boxes.append(x.f(letter) is None)
        values.append(0)
        while (raised := x.e(letter)) is not None:
            x, values[-1] = raised, values[-1] + 1
    return values, boxes


def circles(datum: RootDatum, values: list[int]) -> list[bool]:
    """Say which string parameters along the default word of a standard datum are circled."""
    shares = reversed(list(by_block(blocks_of(datum), values)))
    return [not slack for block, own in shares for slack in block.slack(own)]


class CrystalElement:
    """An element of a crystal whose highest weight is lambda + rho, where lambda has the pairings ``ell``."""

    def __init__(self, given: object, datum: RootDatum) -> None:
        x = self._element = in_whole_crystal(given)
        crystal, self._datum = parent(x), datum
        if not (hasattr(x, "to_highest_weight") and hasattr(crystal, "cartan_type")):
            raise TypeError(
                f"b must be an element of a crystal, such as crystals.LSPaths; got {given!r}"
            )
        self._labels = labels_by_root(x, datum)
        if (
            crystal in Crystals()
            and crystal not in HighestWeightCrystals()
            and not crystal.is_finite()
        ):
            raise ValueError(
                f"b must lie below an element of highest weight, but {crystal} has none"
            )
        highest, self._path = x.to_highest_weight()
        lengths = [highest.phi(self._labels[root]) for root in datum.simple_roots]
        if not all(length in ZZ and length > 0 for length in lengths):
            raise ValueError(
                "the highest weight of b must be lambda + rho for a dominant lambda, so that it pairs "
                f"to at least 1 with each simple coroot; got the highest weight {highest.weight()}"
            )
        self.ell = tuple(int(length) - 1 for length in lengths)

    @cached_property
    def _standard_labels(self) -> dict[SimpleRoot, int]:
        places = standard_places(self._datum)
        return {self._datum.simple_roots[place]: i for i, place in enumerate(places, 1)}

    def lusztig_datum(self, word: Word) -> Vector:
        """Return the Lusztig datum along a reduced word of the longest element."""
        datum, standard = self._datum, self._standard_labels
        letters = {label: standard[root] for root, label in self._labels.items()}
        lowered = crystals.infinity.PBW(CartanType([datum.family, datum.rank])).module_generators[0]
        for label in track(self._path[::-1], "operator"):
            lowered = lowered.f(letters[label])
        return tuple(map(int, lowered.lusztig_datum(tuple(standard[root] for root in word))))

    def decorations(self, word: Word) -> Decorations:
        """Return all that a researcher's rule may ask for."""
        datum, circled = self._datum, None
        values, boxed = raised_along(self._element, [self._labels[root] for root in word])
        if datum.family in FAMILIES:
            standard = standard_datum(datum.family, datum.rank)
            if [self._standard_labels[root] for root in word] == [x.i for x in long_word(standard)]:
                circled = tuple(circles(standard, values))
        m, parameters = (tuple(map(ZZ, x)) for x in (self.lusztig_datum(word), values))
        return Decorations(tuple(labels_of(word, datum)), m, parameters, circled, tuple(boxed))
