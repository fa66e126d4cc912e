"""The pictures of a state of any plain ice."""

from sage.all import Graphics, latex

from ..drawing.display import ShownAsPicture
from ..drawing.graphics import graphics, tikz_for_sage
from ..drawing.grid import state_scene
from ..drawing.scene import Scene
from ..drawing.text import state_lines
from ..rings.wrapping import simplest
from .state import IceState

# Beyond this many vertices a notebook shows paths.
MOST_VERTICES_WITH_SPINS = 120


class DrawnIceState(ShownAsPicture, IceState):
    """A state that shows itself as text, as graphics and as TikZ."""

    def _lines(self) -> list[str]:
        return state_lines(self._labelling.diagram)

    def _vertex_count(self) -> int:
        return len(self.parent()._lattice.rows) * self._rows[0][0]

    def _notebook_scene(self) -> Scene:
        return self._scene(paths=self._vertex_count() > MOST_VERTICES_WITH_SPINS)

    def _scene(
        self, paths: bool = False, charges: bool = False, names: bool = False, weights: bool = False
    ) -> Scene:
        labels = None
        if weights:
            ring, point = self.parent().laurent_ring(), self._labelling.lattice.variables
            rows = (
                self._labelling.factors(j, point) for j in range(len(self._labelling.lattice.rows))
            )
            labels = [
                [str(latex(simplest(ring, point.gauss.one * x))) for x in row] for row in rows
            ]
        return state_scene(self._labelling.diagram, paths, charges, names, labels)

    def plot(
        self,
        *,
        paths: bool = False,
        charges: bool = False,
        names: bool = False,
        weights: bool = False,
        **options: object,
    ) -> Graphics:
        r"""
        Return a picture of the state. A `+` spin is a white disc, and a `-` spin a black one.

        A red diamond marks a bend that reflects.

        INPUT:

        - ``paths`` -- draw the `-` spins as lattice paths, which stays readable at high rank
        - ``charges`` -- write its charge above each horizontal edge
        - ``names`` -- write its name north-west of each vertex
        - ``weights`` -- write its weight south-east of each vertex, and beside each bend
        - ``options`` -- options of ``show``; a ``figsize`` scales the labels too

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: SymplecticIce([2, 1], n=3).last().plot(charges=True)
            Graphics object consisting of ... graphics primitives
        """
        return graphics(self._scene(paths, charges, names, weights), **options)

    def tikz(
        self,
        *,
        paths: bool = False,
        charges: bool = False,
        names: bool = False,
        weights: bool = False,
    ) -> str:
        r"""
        Return the picture of :meth:`plot` as TikZ. With no options this is ``latex(state)``.

        EXAMPLES::

            sage: from sage_symplectic_ice import SymplecticIce
            sage: print(SymplecticIce([0]).first().tikz(paths=True))
            \begin{tikzpicture}...
            \end{tikzpicture}
        """
        return tikz_for_sage(self._scene(paths, charges, names, weights))
