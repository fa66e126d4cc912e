r"""
The names on which a user's weights depend, beside z and the Gauss sums.

In a lattice, a row parameter becomes one variable for each `z_i`, and a column parameter one for
each column.

EXAMPLES::

    sage: from sage_symplectic_ice.core.boltzmann.parameters import declared
    sage: parameters = declared(rows='t', columns='w', constants='a, b')
    sage: parameters.variables(rows=[1, 2], columns=[0, 1])
    ('t1', 't2', 'w0', 'w1', 'a', 'b')
    sage: list(parameters.at(row=2, column=0))
    ['t2', 'w0', 'a', 'b']
"""

import keyword
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ...support.arguments import sequence
from ..polynomials.flat import require_variables

_KEYWORDS = ("row_parameters", "column_parameters", "parameters")


class Parameters(NamedTuple):
    """Names that become one variable for each row, one for each column, and one in all."""

    rows: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    constants: tuple[str, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        """All the names, in the order of a table's variables."""
        return self.rows + self.columns + self.constants

    def at(self, row: int | str, column: int | str) -> Iterator[str]:
        """Yield the variable that each of the :attr:`names` becomes in this row and column."""
        yield from (f"{name}{row}" for name in self.rows)
        yield from (f"{name}{column}" for name in self.columns)
        yield from self.constants

    def variables(self, rows: Iterable[int | str], columns: Iterable[int | str]) -> tuple[str, ...]:
        """Return all the variables for these rows and columns."""
        by_row = (f"{name}{row}" for name in self.rows for row in rows)
        by_column = (f"{name}{column}" for name in self.columns for column in columns)
        return (*by_row, *by_column, *self.constants)

    def further_names(self, rank: int, columns: Sequence[int]) -> tuple[str, ...]:
        """Return the variables that follow the z's of a lattice, or refuse too many for one ring."""
        if self.rows or self.columns:
            by_column = len(self.columns) and len(self.columns) * len(columns)
            require_variables((1 + len(self.rows)) * rank + by_column + len(self.constants))
        return self.variables(range(1, rank + 1), columns)


def is_reserved(name: str) -> bool:
    """Say whether the package itself uses this name, or would once it is numbered."""
    return re.fullmatch(r"v|[gz][0-9]*", name) is not None


def _names(value: object, argument: str) -> tuple[str, ...]:
    """Read a list of names or of Sage's variables, or text such as ``'q, b'``."""
    if isinstance(value, str):
        value = value.replace(",", " ").split()
    elif hasattr(value, "parent"):
        value = [value]
    names = tuple(dict.fromkeys(map(str, sequence(value, argument))))
    for name in names:
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name) or keyword.iskeyword(name):
            raise ValueError(f"{argument} must be names such as 't', got {name!r}")
        if is_reserved(name):
            raise ValueError(
                f"the parameter {name} clashes with the package's own names z, z1, z2, ..., v, "
                "g, g1, g2, ...; choose another name"
            )
    return names


def declared(rows: object, columns: object, constants: object) -> Parameters:
    """Return the parameters that a user has declared."""
    return merged([Parameters(*map(_names, (rows, columns, constants), _KEYWORDS))])


def merged(declarations: Iterable[Parameters]) -> Parameters:
    """Return the parameters of several tables together, in the order of their first mention."""
    kinds: dict[str, int] = {}
    for parameters in declarations:
        for kind, names in enumerate(parameters):
            for name in names:
                if kinds.setdefault(name, kind) != kind:
                    raise ValueError(
                        f"the name {name} is declared in two ways, in {_KEYWORDS[kinds[name]]} and "
                        f"in {_KEYWORDS[kind]}; rename one of them"
                    )
    result = Parameters(*(tuple(x for x in kinds if kinds[x] == kind) for kind in range(3)))
    for stem in result.rows + result.columns:
        for name in kinds:
            if re.fullmatch(f"{stem}[0-9]+", name):
                raise ValueError(
                    f"the parameter {name} clashes with the numbered variables that {stem} becomes; "
                    "choose another name"
                )
    return result
