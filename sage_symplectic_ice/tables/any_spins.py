"""Tables that a user writes out in full, on any spins."""

import warnings
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Self, cast

from sage.all import RingElement, parent

from ..core.boltzmann.labels import Edges, Spelling, any_spin, listed_spins, respelled
from ..core.boltzmann.parameters import declared
from ..rings.variables import HasVariables
from ..support.public import public
from ..support.types import IntegerLike, NamesLike
from .r_matrix import Crossing
from .table import Entry, WeightLike, WeightTable

_MOST_LINES_SHOWN = 40


def _look_saved(weights: Mapping[object, WeightLike]) -> bool:
    """Say whether weights are as a saved table has them. One from 0.2.0 may hold both 0 and '0'."""
    has_z = (
        isinstance(x, HasVariables) and x._variables.names for x in map(parent, weights.values())
    )
    return all(isinstance(key, tuple) for key in weights) and all(has_z)


class WrittenTable(WeightTable):
    """Weights by spins. What is not listed weighs 0, and a listed 0 only makes its spins known."""

    _noun: str

    def __init__(
        self,
        weights: Mapping[object, WeightLike],
        n: IntegerLike = 1,
        parameters: NamesLike = (),
        row_parameters: NamesLike = (),
        column_parameters: NamesLike = (),
    ) -> None:
        WeightTable.__init__(self, n)
        if not isinstance(weights, Mapping):
            raise TypeError(
                f"weights must be a dictionary from ({', '.join(self._headings)}) to a weight, "
                f"got {weights!r}"
            )
        entries: list[Entry] = [(e, weights[key], {}) for e, key in self._keys(weights).items()]
        self._fill(entries, declared(row_parameters, column_parameters, parameters))

    def _keys(self, weights: Mapping[object, WeightLike]) -> dict[Edges, object]:
        """Return a user's keys by their spins, with one spelling for each spin."""
        written = {key: self._written_edges(key) for key in weights}
        spellings = [Spelling(), Spelling()] * (len(self._headings) // 2)
        keys: dict[Edges, object] = {}
        for key, spins in written.items():
            edges = tuple(spelling(x) for spelling, x in zip(spellings, spins, strict=True))
            if (first := keys.setdefault(edges, key)) is key:
                continue
            if len(set(written.values())) < len(written) or not _look_saved(weights):
                raise ValueError(f"the keys {first!r} and {key!r} are the same spins; keep one")
            warnings.warn(
                f"the keys {first!r} and {key!r} print alike, but this table keeps them apart; "
                "write it again with spins that print differently",
                stacklevel=3,
            )
            return {spins: key for key, spins in written.items()}
        return keys

    @cached_property
    def _spellings(self) -> list[Spelling]:
        """For each edge, the spins that the table knows along its strand."""
        size = len(self._headings)
        return [Spelling(self._spins_at(*range(k, size, 2))) for k in (0, 1)] * (size // 2)

    def _respelled(self, spellings: Sequence[Spelling]) -> Self:
        """Return this table with the spins on each edge in the spelling for that edge."""
        changes = respelled(self._changes, spellings)
        if list(changes) == list(self._changes):
            return self
        kind, (_, *arguments) = self.__reduce__()
        return kind(changes, *arguments)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        rows, columns, constants = self._parameters
        return type(self), (self._changes, self._n, constants, rows, *[columns] * bool(columns))

    def _repr_(self) -> str:
        count = len(self._ratios)
        return self._description(f"Table of {count} {self._noun} weight{'s' * (count != 1)}")

    def _outline(self) -> object:
        return self._n, tuple(tuple(self._spins_at(k)) for k in range(len(self._headings)))

    def _is_short(self) -> bool:
        return len(self._changes) <= _MOST_LINES_SHOWN

    def _read_edges(self, spins: object) -> Edges:
        # A whole key may stand for its spins, as in weight('0101').
        is_key = isinstance(spins, tuple) and len(spins) == 1
        edges = self._written_edges(cast("Edges", spins)[0] if is_key else spins)
        found = map(Spelling.find, self._spellings, edges)
        return tuple(x if known is None else known for x, known in zip(edges, found, strict=True))

    def _written_edges(self, spins: object) -> Edges:
        headings = self._headings
        entries = listed_spins(spins, "") if isinstance(spins, str | tuple | list) else [spins]
        if len(entries) != len(headings):
            raise ValueError(
                f"a key must be {('two', 'four')[len(headings) == 4]} spins "
                f"({', '.join(headings)}), got {spins!r}"
            )
        return tuple(map(any_spin, entries))

    def weight(self, *spins: object) -> RingElement:
        r"""
        Return the weight of these spins, which is 0 if the table does not list them.

        The spins may be given one by one or as a key, in any spelling that prints the same.

        EXAMPLES::

            sage: from sage_symplectic_ice import VertexWeights
            sage: table = VertexWeights({(1, 0, 1, 0): lambda z: z, (0, 0, 0, 0): 1})
            sage: table.weight(1, 0, 1, 0), table.weight(1, 1, 1, 1)
            (z, 0)
            sage: table.weight('1010')
            z
        """
        return self._weight(spins)


@public
class VertexWeights(WrittenTable):
    r"""
    The weights of the vertices in a row of a :class:`VertexModel`, on any spins.

    INPUT:

    - ``weights`` -- a dictionary by ``(left, top, right, bottom)``. A spin is an integer, a string or
      a tuple of them, and spins that print alike, such as ``0`` and ``'0'``, are the same. A weight is
      a constant, or a function of ``z`` and then of any declared names, with values in the rational
      functions over ``GaussSumField(n)``. What is not listed weighs 0
    - ``n`` -- the degree of the Gauss sums, if the weights have any
    - ``parameters``, ``row_parameters``, ``column_parameters`` -- as for
      :meth:`BoltzmannWeights.replace`

    EXAMPLES::

        sage: from sage_symplectic_ice import VertexWeights
        sage: table = VertexWeights({(0, 0, 0, 0): 1, (1, 0, 0, 1): lambda z, t: z*t}, parameters='t')
        sage: table
        Table of 2 vertex weights for n = 1 in t
        sage: table.pp()
        left  top  right  bottom  weight
        ----  ---  -----  ------  ------
        0     0    0      0       1
        1     0    0      1       z*t
    """

    _z_names = ("z",)
    _headings = ("left", "top", "right", "bottom")
    _shape = _noun = "vertex"


@public
class BendWeights(WrittenTable):
    r"""
    The weights of a bend in a :class:`VertexModel`, by the spins ``(upper, lower)``.

    They are written as for :class:`VertexWeights`. For a bend between any two ends, the spins are those
    of its first and its second end. It has the ``z`` and the row parameters of the first of these that
    belongs to a row, and the column parameters of the first that belongs to a column.

    EXAMPLES::

        sage: from sage_symplectic_ice import BendWeights
        sage: BendWeights({('-', '+'): lambda z: z, ('+', '-'): lambda z: 1/z}).weight('+', '-')
        z^-1
    """

    _z_names = ("z",)
    _headings = ("upper", "lower")
    _shape = _noun = "bend"


@public
class CrossingWeights(WrittenTable, Crossing):
    r"""
    An R-matrix on any spins, by ``(sw, nw, ne, se)``, as :func:`solve_yang_baxter` finds for
    :class:`VertexWeights`.

    Its strands are those of an :class:`RMatrix`. A weight is a constant, or a function of ``z1``,
    ``z2`` and any declared names, where a row parameter ``t`` gives ``t1`` and ``t2``.

    EXAMPLES::

        sage: from sage_symplectic_ice import CrossingWeights
        sage: CrossingWeights({(0, 0, 0, 0): 1, (1, 0, 1, 0): lambda z1, z2: z1 - z2}).matrix()
        [      1       0]
        [      0 z1 - z2]
    """

    _noun = "crossing"

    def __init__(
        self,
        weights: Mapping[object, WeightLike],
        n: IntegerLike = 1,
        parameters: NamesLike = (),
        row_parameters: NamesLike = (),
    ) -> None:
        # A crossing stands in no column.
        super().__init__(weights, n, parameters, row_parameters)
