r"""
The spins of a user's own lattice: integers, strings, and tuples of them.

Spins that print alike, such as ``0`` and ``'0'``, are two *spellings* of one spin. A table keeps the
spelling that it was written in, and a :class:`Spelling` translates wherever two tables meet.

EXAMPLES::

    sage: from sage_symplectic_ice.core.boltzmann.labels import Spelling, listed_spins
    sage: listed_spins('0110', 'top'), listed_spins('+0-2', 'left')
    (('0', '1', '1', '0'), ('+0', '-2'))
    sage: spelling = Spelling([0, 1, ('+', 2)])
    sage: spelling.find('1'), spelling.find('+2'), spelling.find('2')
    (1, ('+', 2), None)
"""

import operator
import re
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TypeAlias, TypeVar

from ...support.arguments import sequence

AnySpin: TypeAlias = "int | str | tuple[AnySpin, ...]"
# The spins on the edges of a vertex, crossing or bend.
Edges: TypeAlias = tuple[Hashable, ...]
_Weight = TypeVar("_Weight")


def any_spin(value: object) -> AnySpin:
    """Read one spin. Every kind of integer becomes an ``int``, and every minus sign ``-``."""
    if isinstance(value, str):
        return value.replace("−", "-")
    if isinstance(value, tuple | list):
        return tuple(map(any_spin, value))
    try:
        return operator.index(value)  # type: ignore[arg-type]
    except TypeError:
        raise TypeError(
            f"a spin must be an integer, a string or a tuple of them, got {value!r}"
        ) from None


def listed_spins(values: object, name: str) -> tuple[object, ...]:
    """Return the entries of a list, or the words of a text, or else its letters."""
    if not isinstance(values, str):
        return sequence(values, name)
    text = values.replace("−", "-").replace(",", " ").strip()
    if " " in text:
        return tuple(text.split())
    # A sign keeps the number that follows it, as in '+0-2'.
    return tuple(re.findall(r"[-+][0-9]*" if re.fullmatch(r"([-+][0-9]*)+", text) else ".", text))


def sign_and_charge(spin: Hashable) -> tuple[str, int] | None:
    """Return a decorated spin as it is, and ``None`` for any other."""
    match spin:
        case ("+" | "-" as sign, int(charge)) if charge >= 0:
            return sign, charge
    return None


def edge_text(spin: Hashable) -> str:
    """Write any spin, as in ``+``, ``-2``, ``3`` or ``(1,red)``."""
    if not isinstance(spin, tuple):
        return str(spin)
    entries = map(edge_text, spin)
    return "".join(entries) if sign_and_charge(spin) else f"({','.join(entries)})"


def appearance(spin: Hashable) -> str:
    """Return the text that all spellings of a spin share."""
    if not isinstance(spin, tuple):
        return unicodedata.normalize("NFC", str(spin)).strip()
    match list(map(appearance, spin)):
        case ["+" | "-" as sign, charge] if charge.isdecimal():
            return sign + charge
        case entries:
            return f"({','.join(entries)})"


class Spelling:
    """The one way in which each spin is written along a strand: the first that was met."""

    def __init__(self, spins: Iterable[Hashable] = ()) -> None:
        self._known: set[Hashable] = set()
        self._by_appearance: dict[str, Hashable] = {}
        self.adopt(spins)

    def find(self, spin: Hashable) -> Hashable | None:
        """Return the known spin that prints as this one does, or ``None``."""
        return spin if spin in self._known else self._by_appearance.get(appearance(spin))

    def __call__(self, spin: Hashable) -> Hashable:
        """Return the spelling of a spin, which is its own if it is new."""
        spin = self._by_appearance.setdefault(appearance(spin), spin)
        self._known.add(spin)
        return spin

    def adopt(self, spins: Iterable[Hashable]) -> dict[Hashable, Hashable]:
        """Return the spelling of each spin of one table. Those that the table keeps apart stay so."""
        spins = list(dict.fromkeys(spins))
        counts = Counter(map(appearance, spins))
        self._known.update(spin for spin in spins if counts[appearance(spin)] > 1)
        spelled = {spin: spin if spin in self._known else self(spin) for spin in spins}
        for spin in spins:
            self._by_appearance.setdefault(appearance(spin), spin)
        return spelled


def respelled(
    weights: Mapping[Edges, _Weight], spellings: Sequence[Spelling]
) -> dict[Edges, _Weight]:
    """Return the weights with the spin on each edge in the spelling that is given for that edge."""
    new = {
        spelling: spelling.adopt(
            edges[k] for edges in weights for k, x in enumerate(spellings) if x is spelling
        )
        for spelling in dict.fromkeys(spellings)
    }
    return {
        tuple(new[spelling][spin] for spelling, spin in zip(spellings, edges, strict=True)): weight
        for edges, weight in weights.items()
    }
