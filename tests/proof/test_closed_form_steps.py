"""The identities on which the manual's proofs for types B, D and G2 rest."""

from itertools import product

import pytest
from sage.all import QQ, PolynomialRing

from sage_symplectic_ice import GaussSumField, MetaplecticCover
from sage_symplectic_ice.core.roots.datum import standard_datum
from sage_symplectic_ice.core.tokuyama.blocks import blocks_of

TYPES = [("B", 2), ("B", 3), ("B", 4), ("D", 3), ("D", 4), ("D", 5), ("G", 2)]


@pytest.mark.parametrize(("family", "rank"), TYPES)
def test_the_terms_of_the_phase(family, rank):
    phase = MetaplecticCover([family, rank]).whittaker_integral([]).phase()
    variables, stop = phase[0].parent().gens_dict(), len(phase[0].parent().gens()) // 2
    expected = []
    for block in blocks_of(standard_datum(family, rank)):
        size, d = len(block.roots), block.arm
        Y, A = ([variables[f"{x}{k + 1}"] for k in range(stop - size, stop)] for x in "YA")
        stop -= size
        expected += [Y[-1], *(Y[k] * A[k + 1] for k in [*range(d - 1), *range(size - d, size - 1)])]
        if d and family == "D":
            expected += [Y[d - 1] * A[d], Y[d - 1] * A[d + 1], Y[d] * A[d + 2], Y[d + 1] * A[d + 2]]
        elif d:
            expected += [Y[d - 1] ** 2 * A[d], 2 * Y[d - 1] * A[d + 1], Y[d] * A[d + 1] ** 2]
        else:
            expected += Y[:-1]
    assert sum(P.map_coefficients(abs) for P in phase) == sum(expected)


@pytest.mark.parametrize(("family", "rank"), TYPES)
def test_the_relations_among_the_gaps(family, rank):
    block = blocks_of(standard_datum(family, rank))[0]
    d, symbols = block.arm, PolynomialRing(QQ, rank + len(block.roots), "t").gens()
    ell, m = symbols[:rank], symbols[rank:]
    o, left = block.orders(ell, m), block.left(ell, m)
    s = [x - y for x, y in zip(o, [*o[1:], 0], strict=True)]
    for j in range(d - 1):
        assert s[j] + m[j + 1] == left[j + 1]
        assert family == "G" or s[-j - 2] + m[-j - 1] == s[j] + m[j]
    if family == "D":
        assert {o[d - 1] - o[k] + m[k] for k in (d, d + 1)} == set(left[-2:])
        assert {o[d] - o[d + 2] + m[d], o[d + 1] - o[d + 2] + m[d + 1]} == set(ell[-2:])
        assert s[d - 1] + m[d - 1] == s[d + 1] + m[d + 2]
        return
    before, after = 2 * o[d - 1] - o[d], o[d] - 2 * o[d + 1]
    assert before - after == 2 * (m[d + 1] - m[d - 1])
    if family == "B":
        assert before + m[d] == left[-1]
    else:
        assert (before + m[2], after + m[2]) == (s[0] + m[0], s[3] + m[4])


@pytest.mark.parametrize("n", range(1, 7))
def test_the_sums_at_a_centre(n):
    field = GaussSumField(n)
    g, h, v = field.g, field.h, field.v()

    def G(s, a):
        return h(a) if s >= 0 else g(a) if s == -1 else 0

    def jacobi(b, c):
        return g(b) * g(c) / g(b + c) + h(b + c)

    def deeper(term):
        """Add v^k term(k) over k > 0, where the terms are constant from k = 4 on."""
        return sum(v**k * term(k) for k in (1, 2, 3)) + v**4 / (1 - v) * term(4)

    for x, a, s in product(range(n), range(n), range(-5, 0)):
        y, tau = 2 * a - x, h(a) if s % 2 == 0 else h(2 * a) * g(a) * (a != 0)
        total = G(s, a) * jacobi(y, -2 * a) + deeper(lambda k, a=a, s=s: h(2 * a) * G(s + 2 * k, a))
        assert total == (s == -1) * g(x) * g(y) * g(a) / g(2 * a) + v ** (-s // 2) * tau
    for x, y, m in product(range(n), repeat=3):
        for s, t in [(-1, -1), (-3, -3), (-1, 0), (1, -1), (-2, -1), (0, -3)]:
            both = G(s, x) * G(t, y)
            rest = deeper(lambda k, s=s, t=t, x=x, y=y: h(x + y) * G(s + k, x) * G(t + k, y))
            expected = both * g(x + m) * g(y - m) / g(x + y) + (s == t) * v**-s * h(x + y)
            assert both * jacobi(x + m, -x - y) + rest == expected
