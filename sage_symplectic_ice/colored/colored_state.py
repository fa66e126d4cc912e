"""A state of the coloured ice."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property

from sage.all import ZZ, Graphics, RingElement
from sage.structure.element import MultiplicativeGroupElement

from ..core.boltzmann.spins import GAMMA
from ..core.model_sums.colored_paths import PathRows, Run, exit_colors, left_charges, runs_by_row
from ..drawing.colors import colored_lines, colored_scene
from ..drawing.display import ShownAsPicture
from ..drawing.graphics import graphics
from ..drawing.scene import Scene
from ..ice.symplectic import SymplecticIce, SymplecticIceState
from ..sets.counted import StoredElement
from ..support.arguments import Vector
from ..support.public import public


@public
class ColoredSymplecticIceState(ShownAsPicture, StoredElement):
    r"""
    A state of :class:`ColoredSymplecticIce`. In text, ``1~`` is the colour or the row `\bar 1`.

    EXAMPLES::

        sage: from sage_symplectic_ice import ColoredSymplecticIce
        sage: state = ColoredSymplecticIce([1])([[(2, -1)], [(1, -1)]]); state
        State [[(2, -1)], [(1, -1)]]
        sage: state.pp()
               2     1     0
              1~     .     .
        1~  .  o 1~  o  .  o  . \
               .    1~     .     |
        1  1~  o 1~  o  .  o  . /
               .     .     .
    """

    _rows: PathRows

    @cached_property
    def _runs(self) -> list[list[Run]]:
        return runs_by_row(self._rows)

    def __iter__(self) -> Iterator[tuple[tuple[int, int], ...]]:
        return iter(self.rows())

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, k: int | slice) -> object:
        return self.rows()[k]

    def _repr_(self) -> str:
        return f"State {list(map(list, self._rows))}"

    def _lines(self) -> list[str]:
        return colored_lines(self._rows, self._runs)

    def _scene(self) -> Scene:
        return colored_scene(self._rows, self._runs)

    def _vertex_count(self) -> int:
        return len(self._rows) * self._rows[0][0][0]

    def rows(self) -> PathRows:
        r"""
        Return the pairs ``(column, color)`` of the paths above each row, from left to right.

        The colour `\bar c` is ``-c``. Calling the ice on these rows comes back.

        EXAMPLES::

            sage: from sage_symplectic_ice import ColoredSymplecticIce
            sage: ColoredSymplecticIce([0, 0], []).first().rows()
            (((2, -1), (1, -2)), ((1, -2),), ((1, -2),), ())
        """
        return tuple(tuple((ZZ(column), ZZ(color)) for column, color in row) for row in self._rows)

    def exit_colors(self) -> Vector:
        r"""
        Return the colours `y_1, \dots, y_r` that leave on the left, a signed permutation.

        EXAMPLES::

            sage: from sage_symplectic_ice import ColoredSymplecticIce
            sage: ColoredSymplecticIce([0, 0], [2, 1]).first().exit_colors()
            (2, -1)
        """
        return tuple(map(ZZ, exit_colors(self._runs)))

    def weyl_element(self) -> MultiplicativeGroupElement:
        r"""
        Return the `w` of the parent's ``weyl_group()`` with `w^{-1} e_i = e_{y_i}`, where `e_{-j} = -e_j`.

        EXAMPLES::

            sage: from sage_symplectic_ice import ColoredSymplecticIce
            sage: ColoredSymplecticIce([0, 0], [2, 1]).first().weyl_element().reduced_word()
            [2, 1]
        """
        return self.parent()._weyl_elements([exit_colors(self._runs)])[0]

    def left_charges(self) -> Vector:
        r"""
        Return the charges on the left of the Gamma rows, not reduced: `N` plus the exponents of `z`.

        EXAMPLES::

            sage: from sage_symplectic_ice import ColoredSymplecticIce
            sage: ColoredSymplecticIce([4], [], n=3).first().left_charges()
            (1,)
        """
        return tuple(map(ZZ, left_charges(self._runs, self._rows[0][0][0] + 1)))

    def boltzmann_weight(self) -> RingElement:
        r"""
        Return the product of the weights of this state's sites, walls and turns.

        It is 0 if a path is taken up at a charge that is not 0 modulo `n`.

        EXAMPLES::

            sage: from sage_symplectic_ice import ColoredSymplecticIce
            sage: ColoredSymplecticIce([4], n=3)([[(5, -1)], [(3, -1)]]).boltzmann_weight()
            (-v + 1)*z1
        """
        return self.parent()._sum_of([self._rows])

    def uncolored(self) -> SymplecticIceState:
        r"""
        Return the state of ``SymplecticIce(..., upper='Gamma')`` with the same occupied edges.

        A path that goes down in column 0 within a pair of rows counts as passing the bend. A
        ``ValueError`` says why there is no such state; those states cancel in the sum over all `w`.

        EXAMPLES::

            sage: from sage_symplectic_ice import ColoredSymplecticIce
            sage: ColoredSymplecticIce([0, 0], []).first().uncolored()
            State [[2, 1], [1, 0], [1], [0]]
        """
        pattern = []
        for k, row in enumerate(self._rows):
            columns = [column for column, _ in row]
            shared, paths = Counter(columns).most_common(1)[0] if row else (0, 0)
            where = f"{('above', 'between the rows of')[k % 2]} pair {k // 2 + 1}"
            if k % 2 == 0 and 0 in columns:
                raise ValueError(
                    f"no uncoloured state lies under this: a path is in column 0 {where}"
                )
            if paths > 1:
                raise ValueError(
                    f"no uncoloured state lies under this: column {shared} has {paths} colours {where}"
                )
            pattern.append(columns + [0] * (len(self._rows[k - k % 2]) - len(row)))
        ice = self.parent()
        return SymplecticIce(ice.shape(), n=ice.cover_degree(), upper=GAMMA)(pattern)

    def plot(self, **options: object) -> Graphics:
        r"""
        Return a picture of the paths. A barred colour is dashed, and each path is named at its ends.

        The ``options`` are those of ``show``.

        EXAMPLES::

            sage: from sage_symplectic_ice import ColoredSymplecticIce
            sage: ColoredSymplecticIce([1, 1, 0]).random_element(seed=1).plot()
            Graphics object consisting of ... graphics primitives
        """
        return graphics(self._scene(), **options)

    def tikz(self) -> str:
        r"""
        Return the picture of :meth:`plot` as TikZ, which is ``latex(state)``.

        EXAMPLES::

            sage: from sage_symplectic_ice import ColoredSymplecticIce
            sage: print(ColoredSymplecticIce([0]).first().tikz())
            \begin{tikzpicture}...
            \end{tikzpicture}
        """
        return self._latex_()
