"""
The spins, charges and weight of one state, read edge by edge.

The literal sum rests on this. It has its own copy of the rules, to be independent of the fast sums.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from ..core.boltzmann.reflecting_bends import (
    BEND_RULES,
    KEEP,
    LEAVE,
    PASS,
    REFLECT,
    TAKE,
    BendRule,
    BendShape,
    BendValues,
)
from ..core.boltzmann.spins import DELTA, RUNNING_SIGN
from ..core.boltzmann.vertex_weights import VERTEX_NAMES
from ..core.ice_sums.lattice import Assignment, Lattice, Layer, PlacedTable
from ..core.polynomials.ratios import Ratio
from ..drawing.diagram import Diagram
from ..patterns.interleaving import Rows


def _charge_order(layer: Layer) -> list[int]:
    """The positions of the rows as the charge runs: along Delta, and then back along Gamma."""
    return sorted(range(len(layer.rows)), key=lambda j: layer.rows[j].kind != DELTA)


def _layer_charges(layer: Layer, spins: Sequence[str], action: str) -> list[list[int]]:
    """Return the charges of the horizontal edges, from their spins, row by row from the left."""
    charges: list[list[int]] = [[] for _ in layer.rows]
    total = 0
    for j in _charge_order(layer):
        kind = layer.rows[j].kind
        direction = 1 if kind == DELTA else -1
        counted = [int(spin == RUNNING_SIGN[kind]) for spin in spins[j][::direction]]
        charges[j] = [total + count for count in accumulate(counted)][::direction]
        total += sum(counted)
        if action == REFLECT:
            total = -total
        elif action == KEEP and isinstance(layer.bend, BendShape):
            total -= layer.bend.has_halves
    return charges


def _action(spins: Sequence[str], reflects: bool) -> str:
    """Return what a bend that can reflect does, from the spins of its two rows."""
    upper, lower = (row[-1] for row in spins)
    return REFLECT if reflects else {"-+": PASS, "+-": KEEP, "++": TAKE, "--": LEAVE}[upper + lower]


def _diagram(lattice: Lattice, rows: Rows, reflections: Sequence[bool], line: str) -> Diagram:
    columns = lattice.columns
    vertical = ["".join("-" if c in row else "+" for c in columns) for row in (*rows, ())]
    horizontal, names = [], []
    for above, below in pairwise(vertical):
        # A horizontal spin flips exactly where the vertical one does.
        flips = (x != y for x, y in zip(above, below, strict=True))
        spins = "".join("+-"[count % 2] for count in accumulate(flips, initial=0))
        around = zip(spins, above, spins[1:], below, strict=False)
        names.append([VERTEX_NAMES["".join(four)] for four in around])
        horizontal.append(spins)
    charges: list[list[int]] = []
    for k, layer in enumerate(lattice.layers):
        own = horizontal[len(charges) : len(charges) + len(layer.rows)]
        charges += _layer_charges(layer, own, _action(own, reflections[k]) if reflections else "")
    labels = [row.sign * (k + 1) for k, row in lattice.rows]
    positions = [lattice.position(column) for column in columns]
    return Diagram(
        positions,
        labels,
        vertical,
        horizontal,
        charges,
        names,
        lattice.has_bends,
        reflections,
        line,
    )


class Labelling:
    """
    The state of a lattice with particles in the columns ``rows``. A row is given by its place ``j``.

    Types B and D also have ``reflections``, and type D the spins of its ``line``.
    """

    def __init__(
        self, lattice: Lattice, rows: Rows, reflections: Sequence[bool] = (), line: str = ""
    ) -> None:
        self.lattice, self.diagram = lattice, _diagram(lattice, rows, reflections, line)

    def _bend_rule(self, shape: BendShape, k: int) -> tuple[BendRule, int]:
        """Return the rule of a bend that can reflect, and the charge of its lower edge."""
        diagram = self.diagram
        action = _action(diagram.horizontal[2 * k : 2 * k + 2], diagram.reflections[k])
        lines = diagram.line[k : k + 2] or "++"
        (rule,) = (
            x for x in BEND_RULES[shape.family] if x.action == action and lines in x.lines.split()
        )
        return rule, diagram.charges[2 * k + 1][-1]

    def vertices(self, j: int) -> Iterator[tuple[str, int]]:
        """Yield the name and charge of each vertex in a row, from the left."""
        takes_right_edge = self.lattice.rows[j][1].kind != DELTA
        return zip(self.diagram.names[j], self.diagram.charges[j][takes_right_edge:], strict=False)

    def left_charges(self) -> list[int]:
        """Return the charge at which each layer ends."""
        layer = self.lattice.layers[0]
        return [row[0] for row in self.diagram.charges[_charge_order(layer)[-1] :: len(layer.rows)]]

    def is_admissible(self) -> bool:
        """Say whether every edge that keeps the charge has charge 0, and no bend weighs 0."""
        lattice, diagram, shape = self.lattice, self.diagram, self.lattice.reflecting
        if shape and not all(
            shape.is_nonzero(*self._bend_rule(shape, k)) for k in range(lattice.rank)
        ):
            return False
        return all(
            spin == RUNNING_SIGN[row.kind] or charge % lattice.period == 0
            for j, (_, row) in enumerate(lattice.rows)
            for spin, charge in zip(diagram.horizontal[j], diagram.charges[j], strict=True)
        )

    def factors(self, j: int, at: Assignment[Ratio]) -> Iterator[Ratio | int]:
        """Yield the weight of each vertex in a row, then that of a bend that it is above."""
        diagram, (k, row) = self.diagram, self.lattice.rows[j]
        for column, vertex in zip(self.lattice.columns, self.vertices(j), strict=True):
            yield row.weight(at, k, column, *vertex)
        layer = self.lattice.layers[k]
        if isinstance(layer.bend, BendShape) and row is layer.rows[0]:
            yield BendValues(layer.bend, at.gauss, at.z[k]).weight(*self._bend_rule(layer.bend, k))
        elif isinstance(layer.bend, PlacedTable) and row is layer.rows[0]:
            charge = diagram.charges[j + _charge_order(layer)[0]][-1]
            yield layer.bend.weight(at, k, 0, diagram.horizontal[j][-1], charge)

    def weight(self, at: Assignment[Ratio]) -> Ratio:
        """Return the product of all the :meth:`factors`."""
        weight = at.gauss.one
        for j in range(len(self.lattice.rows)):
            for factor in self.factors(j, at):
                if not factor:
                    return at.gauss.zero
                weight *= factor
        return weight
