"""How a table of weights prints and plots."""

from collections.abc import Callable, Hashable, Sequence
from typing import ClassVar

from sage.all import Graphics, RingElement, latex

from ..core.boltzmann.labels import Edges, edge_text
from ..drawing.display import settable
from ..drawing.graphics import graphics, tikz_for_sage
from ..drawing.grid import vertex_tex
from ..drawing.lettering import edge_latex
from ..drawing.panels import Panel, panel_scene
from ..drawing.scene import Scene
from ..drawing.text import latex_array, text_table


class PlainText(str):
    """Text that the prompt shows as it is, without quotes. It is saved as a plain string."""

    def __repr__(self) -> str:
        return str(self)

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return str, (str(self),)


class PresentedTable:
    """The text, LaTeX and pictures of weights that are known by the spins on their edges."""

    _headings: tuple[str, ...]
    _shape: ClassVar[str]
    _has_titles: ClassVar[bool] = False

    def _listed(self, spins: Sequence[object] = ()) -> dict[Edges, RingElement]:
        """Return the weight of these spins or, for none, every nonzero weight."""
        raise NotImplementedError

    def _is_short(self) -> bool:
        """Say whether a notebook should show the whole table."""
        raise NotImplementedError

    def _title(self, edges: Edges) -> str:
        return ""

    def _cells(
        self, spin: Callable[[Hashable], str], weight: Callable[[RingElement], str]
    ) -> list[list[str]]:
        rows = [[self._title(e), *map(spin, e), str(weight(w))] for e, w in self._listed().items()]
        rows.insert(0, ["vertex", *self._headings, "weight"])
        return rows if self._has_titles else [row[1:] for row in rows]

    def table(self) -> PlainText:
        r"""
        Return the nonzero weights as a table in text. For one in LaTeX, call ``latex`` on this
        object.

        EXAMPLES::

            sage: from sage_symplectic_ice import Bend
            sage: Bend('Delta', 'Gamma', 3).table()
            upper  lower  weight
            -----  -----  ------
            -0     +1     (-v)*z
            -1     +2     v/g1*z
            -2     +0     g1*z
            +0     -0     z^-1
        """
        return PlainText(text_table(self._cells(edge_text, str)))

    def pp(self) -> None:
        r"""
        Print the :meth:`table`.

        EXAMPLES::

            sage: from sage_symplectic_ice import Bend
            sage: Bend('Gamma', 'Gamma', 3).pp()
            upper  lower  weight
            -----  -----  ------
            -0     +1     z
            +1     -0     z^-1
        """
        print(self.table())

    def _array(self) -> str:
        headings, *rows = self._cells(edge_latex, latex)
        return latex_array([[rf"\mathrm{{{word}}}" for word in headings], *rows], rules=[1])

    def _latex_(self) -> str:
        return settable(self._array())

    def _repr_latex_(self) -> str | None:
        return f"$${self._array()}$$" if self._is_short() else None

    _repr_markdown_ = _repr_latex_

    def _scene(self, spins: Sequence[object]) -> Scene:
        panels = [
            Panel(self._title(e) and vertex_tex(self._title(e)), e, str(latex(weight)))
            for e, weight in self._listed(spins).items()
        ]
        return panel_scene(self._shape, panels)

    def plot(self, *spins: object, **options: object) -> Graphics:
        r"""
        Return a picture of each nonzero weight, or of the one with the given spins.

        The number beside a spin is its charge modulo `n`.

        EXAMPLES::

            sage: from sage_symplectic_ice import RMatrix
            sage: RMatrix('Gamma', 'Gamma', 3).plot('+1', '+2', '+2', '+1')
            Graphics object consisting of ... graphics primitives
        """
        return graphics(self._scene(spins), **options)

    def tikz(self, *spins: object) -> str:
        r"""
        Return the picture of :meth:`plot` as TikZ.

        EXAMPLES::

            sage: from sage_symplectic_ice import Bend
            sage: print(Bend('Gamma', 'Gamma', 3).tikz())
            \begin{tikzpicture}...
            \end{tikzpicture}
        """
        return tikz_for_sage(self._scene(spins))
