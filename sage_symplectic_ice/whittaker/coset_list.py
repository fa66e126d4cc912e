"""The cosets of a principal series, as a sequence that is never listed."""

import math
from collections.abc import Callable, Iterator, Sequence
from operator import eq, methodcaller
from typing import TYPE_CHECKING, overload

from sage.all import ZZ, Integer, latex

from ..support.arguments import integer
from ..support.limits import DEFAULT_LIMIT, require_size
from ..support.types import IntegerLike
from .weight_lattice import Weight

if TYPE_CHECKING:
    from .principal_series import MetaplecticPrincipalSeries

_MOST_SHOWN = 100


class CosetList(Sequence[Weight]):
    """One weight for each coset. It compares and prints as the list of them."""

    def __init__(self, series: "MetaplecticPrincipalSeries") -> None:
        self._series, self._cosets = series, series._cosets

    def __reduce__(self) -> tuple[Callable[..., object], tuple[object]]:
        return methodcaller("cosets"), (self._series,)

    def cardinality(self) -> Integer:
        """Return the number of cosets, which may be too large for ``len``."""
        return ZZ(self._cosets.count)

    def __len__(self) -> int:
        return self._cosets.count

    def __bool__(self) -> bool:
        return True

    def _at(self, index: int) -> Weight:
        return self._series._weights.weight(self._cosets.element(index))

    @overload
    def __getitem__(self, index: IntegerLike) -> Weight: ...
    @overload
    def __getitem__(self, index: slice) -> list[Weight]: ...
    def __getitem__(self, index: IntegerLike | slice) -> Weight | list[Weight]:
        count = self._cosets.count
        if isinstance(index, slice):
            chosen = range(count)[index]
            size = math.log10(1 + max(0, (chosen.stop - chosen.start) // chosen.step)) + 2
            require_size(size, DEFAULT_LIMIT, "the list", "entries", "iterate")
            return list(map(self._at, chosen))
        if not -count <= (place := integer(index, "the index")) < count:
            raise IndexError(f"index {place} is out of range for {count} cosets")
        return self._at(place % count)

    def __iter__(self) -> Iterator[Weight]:
        return map(self._at, range(self._cosets.count))

    def index(self, y: object, start: int = 0, stop: int | None = None) -> int:
        """Return the place of the coset of any element of the lattice."""
        place = self._cosets.index(self._series._element(y, "y"))
        if place not in range(self._cosets.count)[start:stop]:
            raise ValueError(f"the coset of {y} has the place {place}, outside this range")
        return place

    def __contains__(self, y: object) -> bool:
        try:
            exponents = self._series._element(y, "y")
        except (TypeError, ValueError):
            return False
        return self._cosets.representative(exponents) == exponents

    def __eq__(self, other: object) -> bool:
        if isinstance(other, CosetList) and other._series is self._series:
            return True
        if not isinstance(other, CosetList | list | tuple):
            return NotImplemented
        return self._cosets.count == other.__len__() and all(map(eq, self, other))

    def __repr__(self) -> str:
        if self._cosets.count <= _MOST_SHOWN:
            return repr(list(self))
        return f"[{self[0]}, {self[1]}, ..., {self[-1]}] ({self._cosets.count} cosets)"

    def _latex_(self) -> str:
        if self._cosets.count <= _MOST_SHOWN:
            return str(latex(list(self)))
        return rf"\left[{latex(self[0])}, \dots, {latex(self[-1])}\right]"
