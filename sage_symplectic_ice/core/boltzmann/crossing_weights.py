r"""
The weights of R-vertices, one line of the table at a time.

An R-vertex crosses a strand with the parameter z1, from sw to ne, and one with z2, from nw to se. The
lines are written in A = z1^n, B = z2^n and m(k) = (1 - v) z1^k z2^(n - k). Their letters run over all
residues modulo n, and what no line lists weighs 0.

REFERENCES: Gray, *Metaplectic Ice for Cartan Type C*, arXiv:1709.04971, for odd n. The page
``doc/mathematics.rst`` says how the weights were taken from it, and what is known for even n.

EXAMPLES:

For n = 1 two Delta strands have six weights. That of four ``+`` spins is A - v B::

    sage: from sage_symplectic_ice.core.polynomials.flat import flat_ring
    sage: from sage_symplectic_ice.core.boltzmann.crossing_weights import r_weights
    sage: ring = flat_ring(int(1), int(2))
    sage: K, (z1, z2) = ring.ratio_gauss, ring.ratio_z
    sage: weights = r_weights(('Delta', 'Delta'), K, z1, z2, modified=False)
    sage: len(weights), weights[(('+', 0),) * 4] == z1 - K.v * z2
    (6, True)
"""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import product
from typing import Generic, NamedTuple, Protocol

from ...support.progress import tick
from ...support.types import Value
from ..polynomials.gauss import GaussSums
from .spins import DELTA, GAMMA, Spin
from .vertex_weights import gauge

Corners = tuple[Spin, ...]


class Symbols(Generic[Value]):
    """What the lines are written in. The letters a to d hold least residues modulo n."""

    a = b = c = d = 0

    def __init__(self, gauss: GaussSums[Value], z1: Value, z2: Value) -> None:
        n, v = gauss.n, gauss.v
        self.n, self.v, self.g = n, v, cache(gauss.g)
        self.A, self.B = z1**n, z2**n
        self.m = cache(lambda k: (1 - v) * z1**k * z2 ** (n - k))

    def low(self, k: int) -> int:
        """Return the residue of ``k`` in ``0..n-1``."""
        return k % self.n

    def high(self, k: int) -> int:
        """Return the residue of ``k`` in ``1..n``."""
        return (k - 1) % self.n + 1


class _Formula(Protocol):
    def __call__(self, symbols: Symbols[Value], /) -> Value: ...


class Line(NamedTuple):
    """
    The spins at sw, nw, ne and se, and their weight.

    The letters of each of the ``pairs`` add up to 1 modulo n, and ``when`` must hold.
    """

    spins: str
    weight: _Formula
    pairs: str = ""
    when: Callable[[Symbols], bool] = lambda s: True


def _a_is_not_b(s: Symbols) -> bool:
    return s.a != s.b


def _a_is_not_c(s: Symbols) -> bool:
    return s.a != s.c


def _sum_is_not_1(s: Symbols) -> bool:
    return s.low(s.a + s.b - 1) != 0


# fmt: off
R_WEIGHTS: dict[tuple[str, str], list[Line]] = {
    (DELTA, DELTA): [
        Line("+0 +0 +0 +0", lambda s: s.A - s.v * s.B),
        Line("+0 -a +0 -a", lambda s: s.v * (s.A - s.B)),
        Line("-a +0 -a +0", lambda s: s.A - s.B),
        Line("+0 -a -a +0", lambda s: s.m(s.high(s.a) - 1)),
        Line("-a +0 +0 -a", lambda s: s.m(s.n - s.high(s.a) + 1)),
        Line("-a -a -a -a", lambda s: s.B - s.v * s.A),
        Line("-a -b -a -b", lambda s: s.g(s.a - s.b) * (s.A - s.B), when=_a_is_not_b),
        Line("-a -b -b -a", lambda s: s.m(s.low(s.b - s.a)), when=_a_is_not_b),
    ],
    (GAMMA, GAMMA): [
        Line("-0 -0 -0 -0", lambda s: s.A - s.v * s.B),
        Line("+a -0 +a -0", lambda s: s.v * (s.A - s.B)),
        Line("-0 +a -0 +a", lambda s: s.A - s.B),
        Line("-0 +a +a -0", lambda s: s.m(s.high(s.a))),
        Line("+a -0 -0 +a", lambda s: s.m(s.n - s.high(s.a))),
        Line("+a +a +a +a", lambda s: s.B - s.v * s.A),
        Line("+a +b +a +b", lambda s: s.g(s.b - s.a) * (s.A - s.B), when=_a_is_not_b),
        Line("+a +b +b +a", lambda s: s.m(s.low(s.b - s.a)), when=_a_is_not_b),
    ],
    (DELTA, GAMMA): [
        Line("+0 +a +0 +a", lambda s: s.B - s.v**s.n * s.A),
        Line("-a -0 -a -0", lambda s: s.B - s.v**s.n * s.A),
        Line("+0 -0 +0 -0", lambda s: s.B - s.v ** (s.n + 1) * s.A),
        Line("+0 -0 -c +d", lambda s: s.v ** (s.high(s.c) - 1) * s.m(s.high(s.c) - 1), "cd"),
        Line("-a +b +0 -0", lambda s: s.v ** (s.high(s.b) - 1) * s.m(s.high(s.b)), "ab"),
        Line("-a +b -a +b", lambda s: s.v ** (s.n - 1) * s.A - s.B, "ab"),
        Line("-a +b -a +b", lambda s: (s.B - s.v**s.n * s.A) / s.g(s.a + s.b - 1),
             when=_sum_is_not_1),
        Line("-a +b -c +d", lambda s: s.v ** (s.low(s.c - s.a) - 1) * s.m(s.low(s.c - s.a)),
             "ab cd", _a_is_not_c),
    ],
    (GAMMA, DELTA): [
        Line("+a +0 +a +0", lambda s: s.A - s.v * s.B),
        Line("-0 -a -0 -a", lambda s: s.A - s.v * s.B),
        Line("-0 +0 -0 +0", lambda s: s.A - s.B),
        Line("-0 +0 +c -d", lambda s: s.m(s.high(s.c)), "cd"),
        Line("+a -b -0 +0", lambda s: s.m(s.n - s.high(s.a)), "ab"),
        Line("+a -b +a -b", lambda s: s.v**2 * s.B - s.A, "ab"),
        Line("+a -b +a -b", lambda s: s.g(s.a + s.b - 1) * (s.A - s.v * s.B), when=_sum_is_not_1),
        Line("+a -b +c -d", lambda s: -s.m(s.low(s.c - s.a)),
             "ab cd", lambda s: s.high(s.a) > s.high(s.c)),
        Line("+a -b +c -d", lambda s: -s.v * s.m(s.low(s.c - s.a)),
             "ab cd", lambda s: s.high(s.a) < s.high(s.c)),
    ],
}
# fmt: on


def _entries(line: Line, symbols: Symbols[Value]) -> Iterator[tuple[Corners, Value]]:
    spins, pairs = (list(map(tuple, text.split())) for text in (line.spins, line.pairs))
    free = sorted({letter for _, letter in spins} - {"0"} - {second for _, second in pairs})
    for values in product(range(symbols.n), repeat=len(free)):
        letters = dict(zip(free, values, strict=True))
        letters |= {second: symbols.low(1 - letters[first]) for first, second in pairs}
        vars(symbols).update(letters)
        if line.when(symbols):
            tick()
            yield (
                tuple((sign, letters.get(letter, 0)) for sign, letter in spins),
                line.weight(symbols),
            )


def r_weights(
    kinds: tuple[str, str], gauss: GaussSums[Value], z1: Value, z2: Value, modified: bool
) -> dict[Corners, Value]:
    """Return the nonzero weights of the R-vertex, by the spins at sw, nw, ne and se."""
    s = Symbols(gauss, z1, z2)
    weights = dict(entry for line in R_WEIGHTS[kinds] for entry in _entries(line, s))
    if not modified:
        return weights
    scale = s.B - s.v**s.n * s.A if kinds == (DELTA, GAMMA) else s.A - s.v * s.B
    return {
        (sw, nw, ne, se): weight
        * gauge(sw, z1)
        * gauge(nw, z2)
        / (gauge(ne, z1) * gauge(se, z2) * scale)
        for (sw, nw, ne, se), weight in weights.items()
    }
