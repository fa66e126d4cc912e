from itertools import product

import pytest
from helpers import monomial
from sage.all import QQ, identity_matrix, vector

from sage_symplectic_ice import (
    GaussSumField,
    RMatrix,
    SymplecticIce,
    scattering_matrix,
    specialization,
    tau1,
    tau2,
)
from sage_symplectic_ice.core.boltzmann.vertex_weights import VERTEX_WEIGHTS
from sage_symplectic_ice.core.operators import kazhdan_patterson
from sage_symplectic_ice.core.polynomials import flat


def at(f, z, n=3):
    return specialization(f, QQ(3), [QQ(5 + 2 * a) for a in range(n // 2)], z)


@pytest.mark.parametrize(("rank", "n"), [(2, 1), (2, 3), (2, 5), (3, 3), (2, 2), (2, 4)])
def test_the_matrix_does_not_depend_on_the_word(rank, n):
    r = rank
    assert scattering_matrix([r - 1, r] * 2, r, n) == scattering_matrix([r, r - 1] * 2, r, n)
    if rank == 3:
        assert scattering_matrix([1, 2, 1], 3, n) == scattering_matrix([2, 1, 2], 3, n)


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5, 6])
def test_reflections_are_involutions(n):
    z1, z2 = SymplecticIce([0, 0], n=n).laurent_ring().gens()
    for i, reflected in ((1, [z2, z1]), (2, [z1, 1 / z2])):
        m = scattering_matrix(i, 2, n)
        assert m.is_sparse() and specialization(m, z=reflected) * m == identity_matrix(n * n)


def test_the_relation_at_a_point():
    ice, x, y = SymplecticIce([2, 1], n=3), QQ(2), QQ(7)
    rho = monomial(ice.laurent_ring(), [2, 1])
    parts = [rho * ice.partition_function([a + 5, b + 5]) for a, b in product(range(3), repeat=2)]
    before, after = (vector(QQ, [at(part, z) for part in parts]) for z in ([x, y], [1 / y, x]))
    assert at(scattering_matrix([1, 2], 2, 3), [x, y]) * before == after
    assert at(scattering_matrix([2, 1], 2, 3), [x, y]) * before != after


@pytest.mark.parametrize(
    ("lam", "n"),
    [([3], 5), ([2, 1], 1), ([3, 1], 3), ([1, 0, 0], 3), ([3, 1], 2), ([4, 1], 4), ([5], 6)],
)
def test_check_scattering(lam, n):
    ice = SymplecticIce(lam, n=n)
    assert all(ice.check_scattering(w) for w in ice.weyl_group())


def test_the_check_for_large_cases(monkeypatch):
    monkeypatch.setattr(flat, "LOG_GRADED_THRESHOLD", -1)
    ice = SymplecticIce([2, 1, 0], n=3)
    with monkeypatch.context() as patch:
        patch.delattr(kazhdan_patterson, "Scattering")
        assert ice.check_scattering([1, 2, 3])
    monkeypatch.setitem(VERTEX_WEIGHTS["Gamma"], "b1", lambda K, a, z: 1)
    assert not ice.check_scattering([1, 2, 3]) and ice.check_scattering([1, 1])


@pytest.mark.parametrize("n", [1, 3, 5])
def test_the_taus_are_modified_gamma_gamma_weights(n):
    r, field, half = RMatrix("Gamma", "Gamma", n, modified=True), GaussSumField(n), n // 2
    z1, z2 = r.laurent_ring().gens()
    doubled = [field.g(2 * a) for a in range(1, half + 1)]
    for a, b in product(range(n), repeat=2):
        roots = [(1, [a - half, b - half], None, [1 / z1, 1 / z2])]
        if abs(a - b) <= half:
            roots.append((2, [0, a - b], doubled, [1 / z2, z2]))
        for i, e, g, z in roots:
            first, second = (
                specialization(r.weight(*(("+", c) for c in charges)), g=g, z=z)
                for charges in ((b, a, a, b), (b, a, b, a))
            )
            taus = tau1(i, e, n, modified=True), tau2(i, e, n, modified=True)
            assert sum(taus) == first if a == b else taus == (first, second)


def test_the_modified_taus_need_odd_n():
    with pytest.raises(ValueError, match="odd for the modified"):
        tau1(1, [0], 2, modified=True)
