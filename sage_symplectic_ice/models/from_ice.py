"""The two kinds of ice as vertex models."""

from collections.abc import Sequence

from ..core.ice_sums.lattice import Lattice
from ..tables.ice_table import IceTable
from ..tables.row_and_bend import Bend, BoltzmannWeights
from .vertex_model import VertexModel


def lattice_as_model(lattice: Lattice, using: Sequence[IceTable]) -> VertexModel:
    """Return the lattice of an ice, with a user's tables in the place of the standard ones."""
    n, kinds = lattice.n, [row.kind for _, row in lattice.rows]
    tables = {kind: BoltzmannWeights(kind, n) for kind in set(kinds)}
    tables |= {x.ice_type(): x for x in using if isinstance(x, BoltzmannWeights)}
    rows, particles = [tables[kind] for kind in kinds], set(lattice.top)
    top = ["-" if column in particles else "+" for column in lattice.columns]
    sides = top, "+" * len(top), "+" * len(rows)
    if not lattice.has_bends:
        return VertexModel(rows, *sides, "-" * len(rows))
    bend = next((x for x in using if isinstance(x, Bend)), Bend(kinds[0], kinds[1], n))
    bends = {(i, i + 1): bend for i in range(1, len(rows), 2)}
    z = [(k + 1) * row.sign for k, row in lattice.rows]
    return VertexModel(rows, *sides, None, bends, z, lattice.lowest)
