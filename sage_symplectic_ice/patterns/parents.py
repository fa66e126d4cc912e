"""The sets of symplectic patterns under a top row."""

from collections.abc import Iterable
from functools import cached_property

from sage.all import (
    ZZ,
    CartanType,
    Parent,
    UniqueRepresentation,
    lazy_attribute,
    parent,
)
from sage.categories.classical_crystals import ClassicalCrystals
from sage.combinat.crystals.tensor_product import CrystalOfTableaux
from sage.combinat.crystals.tensor_product_element import CrystalOfTableauxElement
from sage.combinat.root_system.cartan_type import CartanType_abstract

from ..core.roots.words import block
from ..rings.host.faults import weyl_group
from ..sets.counted import StoredElement
from ..support.arguments import Vector, abbreviated, shape
from ..support.public import public
from ..support.types import (
    IntegerLike,
    IntegersLike,
    ShapeLike,
)
from ..whittaker.lusztig_data import in_whole_crystal
from . import strings
from .element import SymplecticPattern
from .enumerated import RowsParent
from .interleaving import Interleaving, Rows
from .king import from_king_rows
from .statistics import extremal_rows


class _Patterns(RowsParent):
    @staticmethod
    def __classcall__(
        cls: type, top_row: ShapeLike, rank: IntegerLike | None = None
    ) -> "_Patterns":
        return UniqueRepresentation.__classcall__(cls, shape(top_row, rank, "the top row"))

    def _repr_(self) -> str:
        kind = "Strict symplectic" if self._arrays.strict else "Symplectic"
        return f"{kind} patterns with top row {abbreviated(self._arrays.top)}"

    def _latex_(self) -> str:
        strict = r"^{\mathrm{str}}" if self._arrays.strict else ""
        return rf"\mathrm{{GT}}{strict}({', '.join(map(str, self._arrays.top))})"

    def _may_contain(self, element: StoredElement) -> bool:
        return isinstance(element, SymplecticPattern)

    def _rows_of_tableau(self, x: CrystalOfTableauxElement) -> Rows:
        top = self._arrays.top
        crystal = strings.tableaux(top)
        if x.cartan_type() != self.cartan_type() or crystal.shapes[0] not in x.parent().shapes:
            raise ValueError(f"expected an element of {crystal}, got one of {x.parent()}")
        # Sage makes an element of any filling. Only a true one is raised to the highest.
        raised = x
        while (higher := next(filter(None, map(raised.e, x.index_set())), None)) is not None:
            raised = higher
        if list(raised) != list(crystal.module_generators[0]):
            raise ValueError(f"this filling is not in the crystal of highest weight {list(top)}")
        return strings.from_crystal(x, top)

    @cached_property
    def _crystal(self) -> "SymplecticPatterns":
        return SymplecticPatterns(self._arrays.top)

    def _element_constructor_(self, x: object) -> SymplecticPattern:
        if isinstance(parent(x := in_whole_crystal(x)), CrystalOfTableaux):
            x = self._rows_of_tableau(x)
        return RowsParent._element_constructor_(self, x)

    def top_row(self) -> Vector:
        r"""
        Return the top row.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: SymplecticPatterns([2], rank=2).top_row()
            (2, 0)
        """
        return tuple(map(ZZ, self._arrays.top))

    def cartan_type(self) -> CartanType_abstract:
        r"""
        Return the Cartan type `C_r`.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: SymplecticPatterns([2, 1]).cartan_type()
            ['C', 2]
        """
        return CartanType(["C", len(self._arrays.top)])

    def weyl_group(self) -> Parent:
        r"""
        Return ``WeylGroup(['C', r])``.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: SymplecticPatterns([2, 1]).weyl_group().cardinality()
            8
        """
        return weyl_group(self.cartan_type())

    def long_word(self) -> list[int]:
        r"""
        Return the reduced word of the long element along which string parameters are taken.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: SymplecticPatterns([2, 1, 0]).long_word()
            [3, 2, 3, 2, 1, 2, 3, 2, 1]
        """
        rank = len(self._arrays.top)
        return [letter for k in range(rank, 0, -1) for letter in block(k, rank)]

    def from_king_tableau(self, tableau: Iterable[IntegersLike]) -> SymplecticPattern:
        r"""
        Return the pattern of a King tableau, in which ``-k`` stands for `\bar k`.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: SymplecticPatterns([4, 2]).from_king_tableau([[1, -1, 2, -2], [-2, -2]])
            [[4, 2], [3, 0], [2], [1]]
        """
        rows = from_king_rows(tableau, len(self._arrays.top))
        try:
            return self(rows)
        except ValueError as error:
            raise ValueError(
                f"this is not the King tableau of one of the {self}: {error}"
            ) from None


@public
class SymplecticPatterns(_Patterns):
    r"""
    All symplectic patterns with a given top row `\mu`, as a classical crystal of type `C_r`.

    Elements have ``e``, ``f``, ``epsilon``, ``phi`` and ``weight``, and the parent has all that
    Sage's crystals do.

    INPUT:

    - ``top_row`` -- a list, ``Partition`` or dominant weight of type C
    - ``rank`` -- by default the number of parts as typed, or the rank of the weight

    EXAMPLES::

        sage: from sage_symplectic_ice import SymplecticPatterns
        sage: patterns = SymplecticPatterns([2, 1]); patterns
        Symplectic patterns with top row [2, 1]
        sage: patterns.cardinality() == WeylCharacterRing('C2')(2, 1).degree()
        True
        sage: patterns.module_generators[0].f(2).weight()
        (2, -1)
        sage: patterns([[2, 1], [2, 2], [2], [0]])
        Traceback (most recent call last):
        ...
        ValueError: the rows do not interleave: entry b(1, 2) = 2 must lie between 0 and 1
    """

    Element = SymplecticPattern

    def __init__(self, top_row: ShapeLike, rank: IntegerLike | None = None) -> None:
        RowsParent.__init__(
            self,
            Interleaving(shape(top_row), is_symplectic=True, strict=False),
            ClassicalCrystals(),
        )

    def __reduce__(self) -> tuple[type, tuple[Vector]]:
        return SymplecticPatterns, (self._arrays.top,)

    def _coerce_map_from_(self, source: Parent) -> bool:
        return (
            isinstance(source, StrictSymplecticPatterns) and source._arrays.top == self._arrays.top
        )

    def lowest_weight_vectors(self) -> tuple[SymplecticPattern]:
        r"""
        Return the pattern of lowest weight, alone in a tuple, without listing the crystal.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: SymplecticPatterns([2, 1]).lowest_weight_vectors()[0].weight()
            (-2, -1)
        """
        return (self.module_generators[0].to_lowest_weight()[0],)

    @lazy_attribute
    def module_generators(self) -> tuple[SymplecticPattern]:
        r"""
        The pattern of highest weight, alone in a tuple.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticPatterns
            sage: SymplecticPatterns([5]).module_generators
            ([[5], [5]],)
        """
        return (self._make(extremal_rows(self._arrays.top)),)


@public
class StrictSymplecticPatterns(_Patterns):
    r"""
    The symplectic patterns whose rows strictly decrease and whose `a` rows do not end in 0.

    The input is as for :class:`SymplecticPatterns`. The set is empty if the top row is not strict.

    EXAMPLES::

        sage: from sage_symplectic_ice import StrictSymplecticPatterns
        sage: StrictSymplecticPatterns([2, 1]).cardinality()
        12
        sage: [[2, 1], [1, 1], [1], [0]] in StrictSymplecticPatterns([2, 1])
        False
    """

    Element = SymplecticPattern

    def __init__(self, top_row: ShapeLike, rank: IntegerLike | None = None) -> None:
        RowsParent.__init__(self, Interleaving(shape(top_row), is_symplectic=True, strict=True))

    def __reduce__(self) -> tuple[type, tuple[Vector]]:
        return StrictSymplecticPatterns, (self._arrays.top,)
