r"""
Ice types and decorated spins.

A row of the ice has the type Delta or Gamma. A *decorated spin*, on one of its horizontal edges, is a
sign with a charge modulo n. The charge counts the edges that have the row's *running* sign, which is
``-`` for Delta and ``+`` for Gamma. An edge with the other, *idle*, sign must have the charge 0.

REFERENCES: Gray, *Metaplectic Ice for Cartan Type C*, arXiv:1709.04971.

EXAMPLES::

    sage: from sage_symplectic_ice.core.boltzmann.spins import decorated_spin, decorated_spins
    sage: decorated_spins('Delta', 2)
    [('+', 0), ('-', 0), ('-', 1)]
    sage: decorated_spin('+4', 'Gamma', 3)
    ('+', 1)
"""

import re
from collections.abc import Sequence

from ...support.arguments import integer, sequence

DELTA, GAMMA = "Delta", "Gamma"

# A sign with its charge modulo n.
Spin = tuple[str, int]

_SPELLINGS = {"delta": DELTA, "δ": DELTA, "∆": DELTA, "gamma": GAMMA, "γ": GAMMA}

# An edge with this sign keeps the charge, which must be 0; one with the other sign adds 1.
IDLE_SIGN = {DELTA: "+", GAMMA: "-"}
RUNNING_SIGN = {DELTA: "-", GAMMA: "+"}


def ice_type(name: object) -> str:
    """Return ``'Delta'`` or ``'Gamma'`` for any spelling of it."""
    if isinstance(name, str) and name.strip().lower() in _SPELLINGS:
        return _SPELLINGS[name.strip().lower()]
    raise ValueError(f"unknown ice type {name!r}; use 'Delta' (or 'Δ') or 'Gamma' (or 'Γ')")


def decorated_spins(kind: str, n: int) -> list[Spin]:
    """Return the ``n + 1`` decorated spins of a row, the idle one first."""
    return [(IDLE_SIGN[kind], 0), *((RUNNING_SIGN[kind], a) for a in range(n))]


def sign(value: object) -> str:
    """Return the spin of a vertical edge, which has no decoration."""
    if isinstance(value, str) and value in ("+", "-", "−"):
        return "+" if value == "+" else "-"
    raise ValueError(f"a spin without a charge must be '+' or '-', got {value!r}")


def decorated_spin(value: object, kind: str, n: int) -> Spin:
    """Read a pair such as ``('-', 2)``, or the text ``'-2'``, as a spin that the row can carry."""
    pair = value
    if isinstance(value, str) and (match := re.fullmatch(r"\s*([-+−])(\d+)\s*", value)):
        pair = match[1], int(match[2])
    if isinstance(pair, tuple | list) and len(pair) == 2 and pair[0] in ("+", "-", "−"):
        spin = sign(pair[0]), integer(pair[1], "the charge of a decorated spin") % n
        if spin[0] == RUNNING_SIGN[kind] or spin[1] == 0:
            return spin
    allowed = [str(spin) for spin in decorated_spins(kind, n)]
    if len(allowed) > 8:
        allowed[3:-1] = ["..."]
    raise ValueError(
        f"a {kind} row with n = {n} cannot carry the decorated spin {value!r}; "
        f"it carries {', '.join(allowed)}"
    )


def edge_spins(
    values: object, name: str, kinds: Sequence[str | None], n: int
) -> tuple[Spin | str, ...]:
    """Read one spin for each edge, whose kind is its ice type or ``None`` if it is vertical."""
    pairs = zip(sequence(values, name, len(kinds)), kinds, strict=True)
    return tuple(sign(s) if kind is None else decorated_spin(s, kind, n) for s, kind in pairs)
