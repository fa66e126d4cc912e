"""The ices of types B and D, whose bends can reflect the charge, and their states."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import cast

from sage.all import QQ, ZZ, CartanType, Parent, Rational, UniqueRepresentation
from sage.combinat.root_system.cartan_type import CartanType_abstract

from ..core.boltzmann.reflecting_bends import LINE_SPINS, MINUS, PLUS, ZERO, BendShape
from ..core.ice_sums.fillings import Filling
from ..core.ice_sums.lattice import reflecting_lattice
from ..core.polynomials.ratios import Ratio
from ..core.roots.datum import RootDatum, standard_datum
from ..patterns.interleaving import Rows
from ..patterns.turning import TurningPatterns, line_of, turn_of
from ..support.arguments import Vector, abbreviated, highest_weight, positive, sequence
from ..support.public import public
from ..support.types import IntegerLike, ShapeLike
from ..tables.reflecting_bend import ReflectingBend
from ..whittaker.cartan import finite_type, group_name
from ..whittaker.weight_lattice import Weights
from .bent import BentIce
from .drawn_state import DrawnIceState
from .labelling import Labelling
from .positions import listed, read_state, rows_of_positions


@public
class ReflectingIceState(DrawnIceState):
    r"""
    A state of :class:`TypeBIce` or :class:`TypeDIce`.

    In text, ``*`` is a bend that reflects, and the spins of type D's line stand between the bends.

    EXAMPLES::

        sage: from sage_symplectic_ice import TypeBIce
        sage: state = TypeBIce([1])([[3/2], [1/2]], [True]); state
        State [[3/2], [1/2]], reflecting at bend 1
        sage: state.pp()
             3/2   1/2
               -     +
        1~ +   o -   o + \
               +     -    *
        1  +   o +   o - /
               +     +
    """

    def __reduce__(self) -> tuple[Parent, tuple[Rows, tuple[bool, ...]]]:  # type: ignore[override]
        return self.parent(), (self.rows(), self.reflections())

    def __len__(self) -> int:
        return 2 * len(self._rows[0])

    def _repr_(self) -> str:
        bends = [str(i) for i, reflects in enumerate(self.reflections(), 1) if reflects]
        where = f", reflecting at bend{'s' * (len(bends) > 1)} {', '.join(bends)}" * bool(bends)
        return f"State {listed(map(listed, self.rows()))}{where}"

    @cached_property
    def _labelling(self) -> Labelling:
        ice, data = self.parent(), self._rows
        rows = tuple(row for k, row in enumerate(data[:-2]) if k % 3 != 1)
        line = "".join(LINE_SPINS[line_of(*data[k : k + 2])] for k in range(0, len(data), 3))
        return Labelling(ice._lattice, rows, self.reflections(), line * (ice._family == "D"))

    def rows(self) -> Rows:
        r"""
        Return the positions of the `-` spins above each row, from the top down.

        Rows `a_0, b_1, a_1, b_2, \dots` have `r, r, r-1, r-1, \dots` entries, and end in 0 where a path
        has left. In type D the last entry of `a_i` has the sign of the line beside it.

        EXAMPLES::

            sage: from sage_symplectic_ice import TypeDIce
            sage: TypeDIce([1, 1, -1]).first().rows()[0]
            (3, 2, -1)
        """
        return tuple(
            tuple(ZZ(x) if isinstance(x, int) else QQ(x) for x in row)
            for row in rows_of_positions(self.parent()._lattice, self._rows)
        )

    to_pattern = rows

    def reflections(self) -> tuple[bool, ...]:
        r"""
        Return for each bend whether it reflects. ``ice(state.to_pattern(), state.reflections())`` comes back.

        EXAMPLES::

            sage: from sage_symplectic_ice import TypeBIce
            sage: [state.reflections() for state in TypeBIce([0])]
            [(False,), (True,), (False,)]
        """
        return tuple(not turn[1] for turn in self._rows[4::3])


def _rank(lam: object, rank: IntegerLike | None) -> int:
    if rank is not None:
        return positive(rank, "rank")
    weight = highest_weight(lam, "lambda")
    if hasattr(weight, "to_ambient") and hasattr(weight, "parent"):
        return int(weight.parent().cartan_type().rank())
    if not (parts := sequence(weight, "lambda")):
        raise ValueError("lambda is empty, so it has no rank; give rank=, or type its zeros")
    return len(parts)


class ReflectingIce(BentIce):
    """The states of Gamma rows over Delta rows, with the bends of one ``_family``."""

    Element = ReflectingIceState
    _arrays: TurningPatterns

    @staticmethod
    def __classcall__(
        cls: type["ReflectingIce"],
        lam: ShapeLike,
        n: IntegerLike = 1,
        rank: IntegerLike | None = None,
        using: object = (),
    ) -> "ReflectingIce":
        if using:
            raise ValueError(
                f"the ice of type {cls._family} only has its standard weights, so it takes no using=; "
                "SymplecticIce and VertexModel take your own"
            )
        lam = sequence(lam, "lambda") if hasattr(lam, "__next__") else lam
        kind, n = finite_type([cls._family, _rank(lam, rank)]), positive(n, "n")
        datum = standard_datum(cls._family, int(kind.rank()))
        coordinates = Weights(kind, datum, group_name(datum, n)).dominant_coordinates(lam)
        return UniqueRepresentation.__classcall__(cls, tuple(coordinates), n)

    def __init__(
        self,
        lam: ShapeLike,
        n: IntegerLike = 1,
        rank: IntegerLike | None = None,
        using: object = (),
    ) -> None:
        # The signature is the one that callers see. __classcall__ has read the arguments.
        parts, lowest = cast(tuple[Rational, ...], lam), Fraction(self._family == "B", 2)
        sums = [Fraction(str(x)) + len(parts) - j + lowest for j, x in enumerate(parts, 1)]
        bend = BendShape(self._family, sums[0].denominator == 2, int(n))
        top = tuple(int(abs(x) + 1 - bend.o) for x in sums)
        line = PLUS if sums[-1] > 0 else MINUS if sums[-1] else ZERO
        self._bend, arrays = bend, TurningPatterns(top, True, True, bend._replace(n=1), line)
        BentIce.__init__(self, parts, reflecting_lattice(top, bend, line), (), arrays)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return TypeBIce if self._family == "B" else TypeDIce, (self._lam, self._lattice.n)

    def _repr_(self) -> str:
        return f"Type {self._family} ice for lambda = {abbreviated(self._lam)} and n = {self._lattice.n}"

    def _latex_(self) -> str:
        return rf"\mathfrak{{{self._family}}}_{{({', '.join(map(str, self._lam))})}}^{{({self._lattice.n})}}"

    def _checked(self, x: object, reflections: object = None) -> Rows:
        if isinstance(x, ReflectingIceState) and reflections is None:
            reflections = x.reflections()
        return read_state(self._lattice, self._arrays, x, reflections)

    def _element_constructor_(self, rows: object, reflections: object = None) -> ReflectingIceState:
        return self._make(self._checked(rows, reflections))

    def _data_of(self, fillings: Sequence[Filling]) -> Rows:
        data = [self._lattice.top, turn_of(self._lattice.line, False)]
        for (between, below), line, reflects in fillings:
            size = len(data[-2])
            data += (*between, 0, 0)[:size], (*below, 0)[: size - 1], turn_of(line, reflects)
        return tuple(data)

    def _roots(self) -> tuple[RootDatum, Vector]:
        datum = standard_datum(self._family, self._lattice.rank)
        pairings = datum.ambient_pairings(tuple(enumerate(Fraction(str(x)) for x in self._lam)))
        return datum, tuple(int(pairings.get(i, 0)) + 1 for i in range(datum.rank))

    def _cover_variables(self) -> tuple[list[Ratio], Ratio]:
        flat, roots = self._lattice.ring, self._lattice.simple_roots
        coroots = [dict(root.coroot) for root in roots]
        images = [flat.laurent_monomial([c.get(j, 0) for c in coroots]) for j in range(flat.rank)]
        return images, flat.laurent_monomial([-root.offset for root in roots])

    def cartan_type(self) -> CartanType_abstract:
        r"""
        Return the type of the weights.

        EXAMPLES::

            sage: from sage_symplectic_ice import TypeDIce
            sage: TypeDIce([], rank=4).cartan_type()
            ['D', 4]
        """
        return CartanType([self._family, self._lattice.rank])

    def bend(self) -> ReflectingBend:
        r"""
        Return the table of the bends.

        EXAMPLES::

            sage: from sage_symplectic_ice import TypeBIce
            sage: TypeBIce([1, 0], n=2).bend()
            Type B bend at half-integer positions for n = 2
        """
        return ReflectingBend(self._family, self._bend.n, self._bend.has_halves)


@public
class TypeBIce(ReflectingIce):
    r"""
    The ice whose partition function is the Whittaker function of the `n`-fold cover of `Sp(2r)`.

    With `L = \lambda + \rho`, the columns stand at the positions `L_1, L_1 - 1, \dots`, down to `o`,
    which is 1 or `1/2`. Then `Z = (z_1 \cdots z_r)^{1-o} W_\lambda`; see :doc:`/classical`.

    INPUT:

    - ``lam`` -- a dominant weight of type B, or its coordinates: all integers, or all halves
    - ``n`` -- the degree of the cover. Charges count modulo `n` if it is odd, and else modulo `n/2`
    - ``rank`` -- by default the number of coordinates as typed, or the rank of the weight

    Call the ice on the rows of a state, and then on its reflections if it has any.

    EXAMPLES:

    At `n = 1` and `\lambda = 0`, `W` is `z^{-\rho} \prod_{\alpha > 0} (1 - v z^\alpha)`::

        sage: from sage_symplectic_ice import TypeBIce
        sage: ice = TypeBIce([0, 0]); ice
        Type B ice for lambda = [0, 0] and n = 1
        sage: v, (z1, z2) = ice.base_field().v(), ice.laurent_ring().gens()
        sage: ice.partition_function() == prod(1 - v*t for t in [z1, z2, z1/z2, z1*z2]) / z1
        True
        sage: TypeBIce([3/2, 1/2], n=4).check_whittaker_conjecture()
        The Whittaker conjecture for this ice: true in all 4 cases, checked exactly.
    """

    _family = "B"


@public
class TypeDIce(ReflectingIce):
    r"""
    The ice whose partition function is the Whittaker function of the `n`-fold cover of `Spin(2r)`.

    It is as :class:`TypeBIce`, but the rank is at least 3, the last coordinate of ``lam`` may be negative,
    and charges count modulo `n`. A line through the bends carries the sign of the last entry of each row.

    EXAMPLES::

        sage: from sage_symplectic_ice import MetaplecticCover, TypeDIce
        sage: lam = [1/2, 1/2, 1/2, -1/2]
        sage: TypeDIce(lam, n=2).whittaker_function() == MetaplecticCover('D4', 2).whittaker_function(lam)
        True
    """

    _family = "D"
