"""Whittaker functions of any Cartan type, by each route."""

from functools import partial
from statistics import geometric_mean

from sage.all import QQ, RingElement, RootSystem, crystals

import sage_symplectic_ice as api
from sage_symplectic_ice.core.roots.words import block

from .reporting import SHAPES, name, point, report, report_cost, report_figure
from .timing import measure


def _with_sage(rank: int) -> RingElement:
    """Return the function of type B at n = 1 and lambda = 0, by the same r^2 operator steps."""
    lattice, v = RootSystem(["B", rank]).weight_lattice(), QQ["v"].gen()
    algebra = lattice.algebra(v.parent())
    operators = algebra.demazure_lusztig_operators(-1, v)
    total = algebra.monomial(-lattice.rho())
    for k in range(rank, 0, -1):
        term = total
        for i in block(k, rank):
            term = operators[i](term)
            total += term
    return total


def _sage_checksum(f: RingElement) -> RingElement:
    return sum(c(7) * QQ.prod(QQ(i + 1) ** e for i, e in mu) for mu, c in f)


def _checksum(f: RingElement) -> RingElement:
    return api.specialization(f, v=7, z=range(2, 2 + f.parent().ngens()))


def _function(kind: str, n: int) -> RingElement:
    return api.MetaplecticCover(kind, n).whittaker_function([])


def covers() -> None:
    """A cover's whittaker_function() at lambda = 0, beside Sage's demazure_lusztig_operators"""
    rival = measure(partial(_with_sage, 4), _sage_checksum)
    report("B4, n=1", partial(_function, "B4", 1), rival, digest=_checksum)
    for kind, n in [("F4", 1), ("F4", 2), ("F4", 3), ("E6", 3)]:
        report(f"{kind}, n={n}", partial(_function, kind, n))


def integrals() -> None:
    """The p-adic integral at lambda = 0, with its phase; the rival is the sum of the operators"""

    def integral(kind: str, n: int, p: int | None = None) -> api.WhittakerIntegral:
        return api.MetaplecticCover(kind, n).whittaker_integral([], p=p)

    def by_operators(kind: str, n: int, p: int | None) -> RingElement:
        f = _function(kind, n)
        return f if p is None else api.specialization(f, **f.base_ring().gauss_sums(p))

    def by_cells(kind: str, n: int, p: int | None) -> RingElement:
        return integral(kind, n, p).whittaker_function()

    for case in [("G2", 2, 5), ("C3", 3, None), ("B3", 2, 5)]:
        label = f"the whole function, {case[0]}, n={case[1]}" + (
            f", p={case[2]}" if case[2] else ""
        )
        report(
            label, partial(by_cells, *case), measure(partial(by_operators, *case), str), digest=str
        )

    def cells_of_states() -> list[RingElement]:
        cell = integral("C4", 1).cell
        return [cell(state.lusztig_datum()) for state in api.SymplecticIce([], 4, upper="Gamma")]

    report("the cells of all 10,336 states of rank 4, n=1", cells_of_states, digest=all)
    report("the phase of C6", lambda: integral("C6", 1).phase())


def crystal_sums() -> None:
    """algorithm='crystal' at lambda = 0 and n = 2, beside only listing Sage's LS paths of rho"""

    def by_crystal(kind: str) -> RingElement:
        return api.MetaplecticCover(kind, 2).whittaker_function([], "crystal")

    def listing() -> bool:
        return bool(list(crystals.LSPaths(RootSystem("B3").weight_space().rho())))

    # Sage keeps a crystal once it is listed, so only the first run counts.
    report("B3", partial(by_crystal, "B3"), measure(listing, runs=1))
    for kind in ("B4", "D5"):
        report(kind, partial(by_crystal, kind))
    for kind in ("B10", "D10"):
        coefficient = api.MetaplecticCover(kind, 2).whittaker_coefficient
        report(
            f"the coefficient of k = (2, ..., 2) in {kind}",
            partial(coefficient, [], [2] * 10),
            digest=str,
        )


def _of_width(family: str, lam: tuple[int, ...], n: int) -> api.TypeBIce | api.TypeDIce:
    """Return the ice with the columns and the top boundary that type C has for ``lam``."""
    if family == "B":
        return api.TypeBIce([x + QQ((1, 2)) for x in lam], n)
    return api.TypeDIce([x + 1 for x in lam], n)


def other_ices() -> None:
    """TypeBIce and TypeDIce, as a multiple of SymplecticIce(upper='Gamma') with the same top boundary"""
    for family in "BD":
        ratios = []
        for lam, n in (shape for shapes in SHAPES.values() for shape in shapes):
            ices = _of_width(family, lam, n), api.SymplecticIce(lam, n=n, upper="Gamma")
            jobs = (ice.partition_function for ice in ices)
            ratios.append(report_cost(f"Z, {family} for {name(lam, n)}", *jobs))
        report_figure(f"geometric mean in type {family}", geometric_mean(ratios))
    for family, kind in (("B", api.TypeBIce), ("D", api.TypeDIce)):
        ices = kind([], 3, 16), api.SymplecticIce([], 16, 3, "Gamma")
        jobs = (partial(ice.evaluate, *point(16)) for ice in ices)
        report_cost(f"evaluate(), {family} for {name((0,) * 16, 3)}", *jobs)
        check = partial(kind([], 3, 12).check_functional_equations, points=1)
        report(f"points=1, {family} for {name((0,) * 12, 3)}", check)


def principal_series() -> None:
    """Scattering and theta, from a new cover each time"""

    def series(kind: str, n: int, group: str | None = None) -> api.MetaplecticPrincipalSeries:
        return api.MetaplecticCover(kind, n).principal_series(group)

    def determinant() -> RingElement:
        return series("G2", 7).scattering_matrix([1, 2] * 3).det()

    report(
        "G2, n=7: the longest matrix, det() factored", lambda: determinant().factor(), digest=len
    )
    report("the same, with det() multiplied out", lambda: determinant() != 1)
    report("theta, F4, n=13", lambda: series("F4", 13).theta_dimension())
    report("theta, GL(6), n=8", lambda: series("A5", 8, "GL").theta_dimension())
