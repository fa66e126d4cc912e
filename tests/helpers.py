import json
import subprocess
import sys
from pathlib import Path

from hypothesis import strategies as st
from sage.all import RootSystem, WeylCharacterRing, prod, sage_eval

from sage_symplectic_ice import Bend, SymplecticIce, VertexModel, VertexWeights, laurent_ring

ROOT = Path(__file__).parent.parent
REFERENCE = json.loads((ROOT / "tests" / "reference_values.json").read_text())


def case_id(case):
    return f"{case['lambda']}-{case['n']}"


def reference_polynomial(case, ring):
    names = ring.base_ring().gens_dict()
    return ring({tuple(e): ring.base_ring()(sage_eval(c, locals=names)) for e, c in case["terms"]})


def monomial(ring, exponents):
    return prod(z ** int(e) for z, e in zip(ring.gens(), exponents, strict=True))


def terms(f):
    return {tuple(map(int, e)): c for e, c in zip(f.exponents(), f.coefficients(), strict=True)}


def casselman_shalika(lam):
    """The product formula for n = 1, from Sage's roots and characters."""
    ring, characters = SymplecticIce(lam).laurent_ring(), WeylCharacterRing(["C", len(lam)])
    space, v = characters.space(), ring.base_ring().v()
    weights = characters(space(list(lam))).weight_multiplicities()
    character = sum(m * monomial(ring, weight.to_vector()) for weight, m in weights.items())
    factors = prod(1 - v * monomial(ring, root.to_vector()) for root in space.positive_roots())
    return monomial(ring, range(-len(lam), 0)) * factors * character


def rational_bend(n):
    """The Delta-Gamma bend that the fish equation forces for even n."""
    bend = Bend("Delta", "Gamma", n)
    x, v = bend.laurent_ring().gen(), bend.laurent_ring().base_ring().v()
    epsilon = (1 - v) / (1 - v * x ** (2 * n))
    added = {("+0", "-0"): epsilon * x ** (n - 1)}
    for a in range(1, n + 1):
        power = x ** (n + 1 - 2 * a) if 2 * a <= n else v * x ** (3 * n + 1 - 2 * a)
        added[("-", a), ("+", 1 - a)] = -epsilon * power
    return bend.replace({spins: bend.weight(*spins) + w for spins, w in added.items()})


def plain_weights():
    return VertexWeights(dict.fromkeys(["++++", "----", "+-+-", "-+-+", "-++-", "+--+"], 1))


def bosons(largest):
    """The table whose partition functions are the Hall-Littlewood polynomials."""
    weights = {}
    for m in range(largest + 1):
        weights[0, m, 0, m], weights[1, m, 1, m] = 1, lambda z: z
    for m in range(largest):
        weights[1, m, 0, m + 1] = lambda z, t, m=m: z * (1 - t ** (m + 1))
        weights[0, m + 1, 1, m] = 1
    return VertexWeights(weights, parameters="t")


def python(*arguments, **options):
    return subprocess.run(
        [sys.executable, *map(str, arguments)],
        capture_output=True,
        text=True,
        cwd=ROOT,
        timeout=240,
        **options,
    )


def shapes(max_part=4, max_rank=3):
    parts = st.lists(st.integers(0, max_part), min_size=1, max_size=max_rank)
    return parts.map(lambda lam: sorted(lam, reverse=True))


@st.composite
def states(draw):
    ice = SymplecticIce(draw(shapes(5, 4)), n=draw(st.sampled_from([1, 3, 5])))
    return ice.unrank(draw(st.integers(0, int(ice.cardinality()) - 1)))


def periodic_row(width):
    """A ring of six-vertex sites, with the weights a, b and c."""
    spins = {"a": ("++++", "----"), "b": ("+-+-", "-+-+"), "c": ("-++-", "+--+")}
    ring = laurent_ring(1, "z, a, b, c")
    table = VertexWeights({s: ring(x) for x in spins for s in spins[x]}, parameters="a, b, c")
    return VertexModel(
        [table], [None] * width, None, None, bends={(("left", 1), ("right", 1)): None}
    )


def weight_of(kind, ell):
    """The weight of Sage's ambient space that has these pairings, padded with zeros."""
    space = RootSystem(kind).ambient_space()
    return space.sum(e * x for e, x in zip(ell, space.fundamental_weights(), strict=False))
