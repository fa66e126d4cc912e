r"""
The bends of types B and D, which can reflect the charge. Every computation reads them from here.

The rows are Gamma at `1/z` over Delta at `z`. The columns stand at the *positions* `o, o + 1, \ldots`, where
`o` is 1 or `1/2`. An edge of the bend has a path, or is empty with a charge `a` in `o + \ZZ`. Its decorated
spin is then `+(a + o)` above, and `-(a - o + 1)` below. A weight may hold the sum

.. MATH::

    S(a) = \sum_{j \ge 0} (v z^2)^j \sigma(a + j),

which is rational, since `\sigma` has a period. In type D a *line* runs down through all the bends, and
each of its edges carries ``+``, ``-`` or, if `o = 1`, ``0``. In type B it is ``+`` throughout.

EXAMPLES:

In type D with `n = 1`, `v = 3` and `z = 2`, `S` is `(1 - v) / (1 - v z^2)`::

    sage: from sage_symplectic_ice.core.polynomials.gauss import GaussSums
    sage: from sage_symplectic_ice.core.boltzmann.reflecting_bends import BendShape, BendValues
    sage: BendValues(BendShape('D', False, 1r), GaussSums(1r, QQ(3), []), QQ(2)).S(0r, 0r)
    2/11
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache, cached_property
from typing import Generic, NamedTuple, Protocol

from ...support.types import Value
from ..polynomials.gauss import GaussSums

PLUS, MINUS, ZERO = range(3)
LINE_SPINS = "+-0"

# What the bend does. ``TAKE`` is empty above and has a path below, and ``LEAVE`` the other way round.
PASS, KEEP, REFLECT, TAKE, LEAVE = "pass", "keep", "reflect", "take", "leave"

Charge = Fraction | int


class Formula(Protocol):
    """A weight in any field, from the values of a bend and a charge."""

    def __call__(self, values: "BendValues[Value]", charge: Charge, /) -> Value | int: ...
    def __hash__(self) -> int: ...


class SeriesTerm(NamedTuple):
    """A term of sigma(b): where 2b is ``residue(n)`` modulo n, it is ``weight`` times a power of z."""

    residue: Callable[[Fraction], Charge]
    weight: Formula
    z_power: int = 0


class BendRule(NamedTuple):
    """
    One line of a table: the pairs of spins of the line for which it holds, and a formula.

    In a formula, ``K.S(b, p)`` is ``z^p S(b)``, and ``a`` is the charge of the lower edge.
    """

    lines: str
    action: str
    weight: Formula


SIGMA: dict[str, list[SeriesTerm]] = {
    "B": [
        SeriesTerm(lambda n: -1, lambda K, b: (1 - K.v) * K.v, z_power=1),
        SeriesTerm(lambda n: n / 2, lambda K, b: (1 - K.v) * K.g(2 * b)),
    ],
    "D": [SeriesTerm(lambda n: 0, lambda K, b: 1 - K.v)],
}

BEND_RULES: dict[str, list[BendRule]] = {
    "B": [
        BendRule(
            "++",
            PASS,
            lambda K, a: K.z_to(1 - 2 * K.o) + K.S(K.o, 1) + K.if_whole_and_n_is_1(1 - K.v),
        ),
        BendRule("++", KEEP, lambda K, a: K.z * K.g(2 * a) / K.g(4 * a)),
        BendRule("++", REFLECT, lambda K, a: K.S(a, 1) / K.v),
    ],
    "D": [
        BendRule("++ --", PASS, lambda K, a: K.z_to(1 - 2 * K.o)),
        BendRule("+- -+", PASS, lambda K, a: K.S(K.o, 1)),
        BendRule("+- -+", KEEP, lambda K, a: K.z / K.g(2 * a)),
        BendRule("+- -+", REFLECT, lambda K, a: K.S(a, 1) / K.v),
        BendRule("0+ 0-", TAKE, lambda K, a: 1),
        BendRule("+0 -0", LEAVE, lambda K, a: 1 - K.v),
        BendRule("00", PASS, lambda K, a: K.S(0, -1) + K.v / K.z),
        BendRule("00", KEEP, lambda K, a: K.z * K.g(a) ** 2 / K.g(2 * a)),
        BendRule("00", REFLECT, lambda K, a: K.S(a, 1)),
    ],
}


def has_paths(action: str) -> tuple[bool, bool]:
    """Say whether the upper edge has a path, and whether the lower one has."""
    return action in (PASS, LEAVE), action in (PASS, TAKE)


class BendShape(NamedTuple):
    """The bend of type ``family`` for the degree ``n``, whose positions are halves or integers."""

    family: str
    has_halves: bool
    n: int

    @property
    def o(self) -> Charge:
        """The position of the last column."""
        return Fraction(1, 2) if self.has_halves else 1

    @property
    def power(self) -> int:
        """The vertices read each g(a) as g of this times a."""
        return 2 if self.family == "B" else 1

    @property
    def period(self) -> int:
        """The modulus of the charges."""
        return self.n // self.power if self.n % self.power == 0 else self.n

    @property
    def has_zero(self) -> bool:
        """Whether the line can carry 0."""
        return self.family == "D" and not self.has_halves

    def rules(self) -> Iterator[tuple[int, int, BendRule]]:
        """Yield each rule with the spins of the line above and below, once for each such pair."""
        for rule in BEND_RULES[self.family]:
            for pair in rule.lines.split():
                if self.has_zero or "0" not in pair:
                    yield LINE_SPINS.index(pair[0]), LINE_SPINS.index(pair[1]), rule

    def lower_decoration(self, action: str, upper: int) -> int:
        """Return the number in the decorated spin of the lower edge, from that of the upper one."""
        if action == KEEP:
            return upper - (not self.has_halves)
        return 1 - upper if action == REFLECT else 0

    def upper_decorations(self, action: str, count: int) -> range:
        """Return the numbers that the upper spin can have, of the ``count`` that an empty edge has."""
        if action in (KEEP, REFLECT):
            return range(count)
        return range(start := (action == TAKE) % count, start + 1)

    def series_terms(self, a: Charge) -> Iterator[tuple[int, SeriesTerm]]:
        """Yield each j in one period of S(a) at which sigma(a + j) has a term, with that term."""
        for term in SIGMA[self.family]:
            if (gap := Fraction(term.residue(Fraction(self.n)) - 2 * a)).denominator == 1:
                doubles = range(int(gap) % self.n, 2 * self.period, self.n)
                yield from ((twice // 2, term) for twice in doubles if twice % 2 == 0)

    def is_nonzero(self, rule: BendRule, lower: int) -> bool:
        """Say whether the weight of a rule is not 0, for this number in the lower edge's spin."""
        return bool(_Sizes(self, GaussSums(1, Fraction(1, 2), []), Fraction(1)).weight(rule, lower))


class BendValues(Generic[Value]):
    """
    The weights of a bend at some values.

    With a ``room``, each sum S is cut off before the power ``z^room``. It then has no pole.
    """

    def __init__(self, shape: BendShape, gauss: GaussSums[Value], z: Value) -> None:
        self.shape, self.o, self._gauss, self.v, self.z = shape, shape.o, gauss, gauss.v, z
        self.room: int | None = None
        self._terms, self._partial_sums = cache(self._terms_of_a_period), [gauss.zero]
        self._last_power = gauss.one

    @cached_property
    def ratio(self) -> Value:
        """The ratio of one period of S to the one before."""
        return (self.v * self.z * self.z) ** self.shape.period

    def g(self, a: Charge) -> Value:
        """Return the Gauss sum of an integer, which may be written as a fraction."""
        return self._gauss.g(int(a))

    def z_to(self, exponent: Charge) -> Value:
        """Return a whole power of z."""
        return self.z ** int(exponent)

    def if_whole_and_n_is_1(self, value: Value) -> Value | int:
        """Return ``value`` if o and n are both 1, and else 0."""
        return value if self.o == self.shape.n == 1 else 0

    def _terms_of_a_period(self, a: Charge, power: int) -> list[tuple[int, Value]]:
        """Return the nonzero terms of one period of ``z^power S(a)``, with their powers of z."""
        terms = []
        for j, (_, weight, z_power) in self.shape.series_terms(a):
            exponent = power + 2 * j + z_power
            terms.append((exponent, self.v**j * weight(self, a + j) * self.z**exponent))
        return terms

    def _partial_sum(self, count: int) -> Value:
        while len(self._partial_sums) <= count:
            self._partial_sums.append(self._partial_sums[-1] + self._last_power)
            self._last_power = self._last_power * self.ratio
        return self._partial_sums[max(count, 0)]

    def S(self, a: Charge, power: int) -> Value:
        """Return ``z^power S(a)``."""
        terms, step, zero = self._terms(a, power), 2 * self.shape.period, self._gauss.zero
        if self.room is not None:
            return sum((c * self._partial_sum(-((e - self.room) // step)) for e, c in terms), zero)
        return sum((c for _, c in terms), zero) / (1 - self.ratio) if terms else zero

    def weight(self, rule: BendRule, lower: int) -> Value:
        """Return the weight of a rule, where the lower edge has this number in its decorated spin."""
        return self._gauss.one * rule.weight(self, lower + self.o - 1)


class _Sizes(BendValues[Fraction]):
    """Positive numbers in the place of the terms of a weight, which never cancel."""

    def g(self, a: Charge) -> Fraction:
        return self.v

    def S(self, a: Charge, power: int) -> Fraction:
        return self.v * len(list(self.shape.series_terms(a)))
