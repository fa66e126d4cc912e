"""What Laurent polynomials and rational functions share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Self

from sage.all import QQ, ZZ, Parent, RingElement, parent
from sage.misc.derivative import multi_derivative
from sage.misc.sage_input import SageInputBuilder, SageInputExpression

from ..core.polynomials.division import nth_root
from ..core.polynomials.ratios import Ratio
from ..core.polynomials.reading import MAX_EXPONENT
from ..support.arguments import positive
from ..support.limits import exponent_error
from ..support.progress import job
from ..support.types import IntegerLike, NumberLike, ValuesByName
from .flat_base import FlatBase
from .irrational import RESCALE
from .substitution.naming import values_by_name, variable_name
from .substitution.precision import with_true_precision
from .substitution.subs import ScalarMap, image, replaced


class FlatElement(FlatBase):
    """The arithmetic, substitution, derivatives and roots of both kinds of element."""

    def __bool__(self) -> bool:
        return bool(self._ratio)

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def _sage_input_(self, sib: SageInputBuilder, coerced: bool) -> SageInputExpression:
        # Python cannot compile a long sum, and the ring reads the printed form of any element.
        return sib(self.parent())(str(self))

    def _sub_(self, other: Self) -> Self:
        return self._like(self._ratio - other._ratio)

    def _mul_(self, other: Self) -> Self:
        return self._like(self._ratio * other._ratio)

    def _power(self, exponent: NumberLike, modulus: object) -> tuple[Ratio, int]:
        """Return the ratio or its root, and the integer to which that must be raised."""
        if modulus is not None:
            raise NotImplementedError("pow() with a modulus is not implemented for this ring")
        try:
            fraction = QQ(exponent)
        except (TypeError, ValueError):
            raise TypeError(f"the exponent must be a rational number, got {exponent!r}") from None
        whole = int(fraction.numerator())
        try:
            base = self if fraction.is_integer() else self.nth_root(fraction.denominator())
        except ValueError as error:
            raise ValueError(f"{error}; {RESCALE}") from None
        parts = base._ratio.numerator, base._ratio.denominator
        if abs(whole) > 1 and max(max(x.degrees()) for x in parts) * abs(whole) > MAX_EXPONENT:
            raise exponent_error(MAX_EXPONENT)
        return base._ratio, whole

    def is_zero(self) -> bool:
        r"""
        Return whether this is 0.

        EXAMPLES::

            sage: from sage_symplectic_ice import laurent_ring
            sage: z1, z2 = laurent_ring(3, 2).gens()
            sage: z1.is_zero(), (z1 - z1).is_zero()
            (False, True)
        """
        return not self

    def is_one(self) -> bool:
        r"""
        Return whether this is 1.

        EXAMPLES::

            sage: from sage_symplectic_ice import laurent_ring
            sage: z1, z2 = laurent_ring(3, 2).gens()
            sage: z1.is_one(), ((z1 + z2) / (z2 + z1)).is_one()
            (False, True)
        """
        return self._ratio == 1

    def subs(self, in_dict: ValuesByName | None = None, **values: NumberLike) -> RingElement:
        r"""
        Return this with values for any of its variables, `v` and the Gauss sums, all at once.

        Python's integers count as exact, and a pole raises ``ZeroDivisionError``. For even `n`,
        `v` is the square of the last Gauss sum. It can be replaced by itself only where that sum
        has no odd power. A value such as ``I`` lands in a ring that holds it and what is left. A
        name that is no variable raises ``ValueError``, unless nothing is left that it could mean.

        EXAMPLES::

            sage: from sage_symplectic_ice import laurent_ring
            sage: L = laurent_ring(3, 2)
            sage: (z1, z2), (v, g1) = L.gens(), L.base_ring().gens()
            sage: f = v/g1*z1 + z2
            sage: f.subs({z2: 1/z2})
            v/g1*z1 + z2^-1
            sage: f.subs(v=6, g1=2)
            3*z1 + z2
            sage: (1/f).subs(z1=0)
            1/z2
        """
        named = values_by_name(self.parent()._variables, in_dict, values)
        return with_true_precision(self, named, lambda: replaced(self, named))

    substitute = subs

    def __call__(self, *z: NumberLike | Sequence[NumberLike], **values: NumberLike) -> RingElement:
        if values and not z:
            return self.subs(None, **values)
        if len(z) == 1 and isinstance(z[0], tuple | list):
            z = tuple(z[0])
        names = self.parent()._variables.names
        if len(z) != len(names):
            raise TypeError(f"expected one value for each of {', '.join(names)}, got {len(z)}")
        if values and all(QQ.has_coerce_map_from(parent(x)) for x in (*z, *values.values())):
            # Rationals cannot disturb one another. So the value is written as those of f(*z) are.
            return self.subs(None, **values)(*z)
        return self.subs(dict(zip(names, z, strict=True)), **values)

    def _im_gens_(
        self, codomain: Parent, images: Sequence[RingElement], base_map: ScalarMap | None = None
    ) -> RingElement:
        if base_map is None:
            return codomain(self(*images))
        return image(self, codomain, images, base_map)

    def derivative(self, *variables: str | RingElement | IntegerLike) -> Self:
        r"""
        Return the derivative by variables, `v` or Gauss sums, each perhaps followed by an order.

        EXAMPLES::

            sage: from sage_symplectic_ice import laurent_ring
            sage: L = laurent_ring(3, 1)
            sage: z1, v = L.gen(), L.base_ring().v()
            sage: (v^2/z1).derivative(z1, v)
            (-2*v)*z1^-2
            sage: (1/(1 - v*z1)).derivative(v) == z1/(1 - v*z1)^2
            True
        """
        return multi_derivative(self, variables)

    diff = differentiate = derivative

    def _derivative(self, variable: object = None) -> Self:
        if variable is None:
            raise ValueError("must specify which variable to differentiate with respect to")
        variables, flat = self.parent()._variables, self._flat
        name, names = variable_name(variables, variable), variables.flat_names
        variables.value(name)
        if name not in names:
            pivot = names[flat.rank]
            by_pivot = self._derivative(pivot)._ratio
            return self._like(by_pivot / (2 * variables.value(pivot)))
        k = names.index(name)
        f = self._ratio if k < flat.rank else flat.to_generators(self._ratio)
        top, bottom = Ratio(f.numerator), Ratio(f.denominator)
        slopes = [Ratio(part.numerator.derivative(k)) for part in (top, bottom)]
        result = (slopes[0] * bottom - top * slopes[1]) / bottom**2
        return self._like(result if k < flat.rank else flat.from_generators(result))

    def _root(self, degree: int) -> Self | None:
        with job("root"):
            root = nth_root(self._ratio, degree)
        return None if root is None else self._like(root)

    def nth_root(self, n: IntegerLike) -> Self:
        r"""
        Return an `n`-th root, or raise ``ValueError`` if there is none.

        EXAMPLES::

            sage: from sage_symplectic_ice import laurent_ring
            sage: z1, z2 = laurent_ring(3, 2).gens()
            sage: ((z1 + 1/z2)^3).nth_root(3)
            z1 + z2^-1
        """
        root = self._root(positive(n, "the degree of the root"))
        if root is None:
            raise ValueError(f"not a {ZZ(n).ordinal_str()} power")
        return root

    def is_square(self, root: bool = False) -> bool | tuple[bool, Self | None]:
        r"""
        Return whether this is a square. With ``root=True``, also return a root or ``None``.

        EXAMPLES::

            sage: from sage_symplectic_ice import laurent_ring
            sage: z1, z2 = laurent_ring(3, 2).gens()
            sage: (z1^2 + 2 + z1^-2).is_square(root=True), z1.is_square()
            ((True, z1 + z1^-1), False)
        """
        found = self._root(2)
        return (found is not None, found) if root else found is not None
