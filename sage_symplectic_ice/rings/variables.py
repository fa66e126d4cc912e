"""The names that Sage's side gives to the variables of a flat ring."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from ..core.polynomials.flat import FlatRing, flat_ring
from ..core.polynomials.ratios import Ratio
from ..core.text.parsing import shortened

if TYPE_CHECKING:
    from sage.all import Parent
    from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_mpair

USE_A_PARAMETER = "use a parameter in its place, and give it this value at the end, with subs()"


def generator_names(n: int) -> tuple[str, ...]:
    """Return the names of the generators of the Gauss-sum field of degree ``n``."""
    return ("v",) * (n % 2) + tuple(f"g{a}" for a in range(1, n // 2 + 1))


class Variables:
    """The names of the variables of a ring over ``GaussSumField(n)``."""

    def __init__(self, n: int, names: tuple[str, ...]) -> None:
        self.n, self.names = n, names
        if taken := sorted({"v", *generator_names(n)}.intersection(names)):
            raise ValueError(
                f"{taken[0]} is already in GaussSumField({n}), so it cannot name a variable over "
                "it; choose another name"
            )

    @cached_property
    def flat_names(self) -> tuple[str, ...]:
        """The name of each variable of the flat ring, after ``FlatRing.to_generators``."""
        scalars = generator_names(self.n)
        return self.names + (scalars if self.n % 2 else (scalars[-1], *scalars[:-1]))

    @cached_property
    def flat(self) -> FlatRing:
        """The flat ring, whose z's are ``names``."""
        return flat_ring(self.n, len(self.names))

    @cached_property
    def values(self) -> dict[str, Ratio]:
        """The value of each name, v and the Gauss sums included."""
        gauss = self.flat.ratio_gauss
        sums = {f"g{a}": g for a, g in enumerate(gauss.values, 1)}
        return {"v": gauss.v} | sums | dict(zip(self.names, self.flat.ratio_z, strict=True))

    def listed(self) -> str:
        """Return the names, or the first and last of many, for an error message."""
        names = [*self.names, *generator_names(self.n)]
        return ", ".join(names if len(names) <= 40 else [*names[:30], "...", *names[-9:]])

    def value(self, name: str) -> Ratio:
        """Return the value of a name."""
        if name not in self.values:
            hint = f"; for the square root of -1, {USE_A_PARAMETER}" if name == "I" else ""
            raise TypeError(
                f"the variable {shortened(name)} is not in this ring, whose variables are "
                f"{self.listed()}{hint}"
            )
        return self.values[name]


class HasVariables:
    """The base of the package's own rings: the field, the Laurent rings and the function fields."""

    _variables: Variables
    fraction_field: "Callable[[], Parent]"


class HasStockRing(HasVariables):
    """A Laurent ring of the package, which Sage's own in the same variables can stand in for."""

    _stock_ring: "LaurentPolynomialRing_mpair"
