"""Refuse a job that is too large before it starts."""

import math

from .public import public

Limit = float | None

DEFAULT_LIMIT = 10**9


@public
class TooLargeError(ValueError):
    r"""
    A job is too large: its estimated size is past its ``limit``, it was about to run out of memory,
    or an exponent is past what Sage can hold.

    EXAMPLES::

        sage: from sage_symplectic_ice import SymplecticIce
        sage: SymplecticIce([], rank=12).partition_function()
        Traceback (most recent call last):
        ...
        TooLargeError: the partition function needs an estimated ... terms, past the limit of 1.0e9; ...
    """

    depends_on_machine = False


class NotKnownError(NotImplementedError, ValueError):
    """Nobody knows such a thing for this type: it is not implemented, and also bad input."""


def scientific(log_size: float) -> str:
    """Write ``10**log_size`` to two figures, however large it is."""
    exponent = math.floor(log_size + 0.003)
    return f"{10 ** (log_size - exponent):.1f}e{exponent}"


def log_limit(limit: Limit) -> float:
    """Return the decimal logarithm of a user's ``limit``."""
    if limit is None:
        return math.inf
    try:
        if limit > 0:
            return math.log10(limit)
    except TypeError:
        pass
    raise ValueError(f"limit must be a positive number or None, got {limit!r}")


def require_size(log_size: float, limit: Limit, task: str, unit: str, instead: str) -> None:
    """Raise :class:`TooLargeError` if ``10**log_size`` is past ``limit``."""
    allowed = log_limit(limit)
    if log_size > allowed:
        raise TooLargeError(
            f"{task} needs an estimated {scientific(log_size)} {unit}, past the limit of "
            f"{scientific(allowed)}; {instead}, or pass limit=None to try anyway"
        )


def exponent_error(limit: int, of: str = "a variable") -> TooLargeError:
    """Return the error for an exponent that Sage's polynomials cannot hold."""
    return TooLargeError(
        f"an exponent of {of} is past the limit of {limit} on exponents, which is Sage's own and "
        "cannot be lifted; give values first, as evaluate() and q= do"
    )
