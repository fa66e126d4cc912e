"""Which group a user means, among those that share a Cartan type."""

import math
import re
from fractions import Fraction
from typing import NamedTuple

from ..core.roots.cosets import INTEGERS, ROOTS, WEIGHTS, Cosets
from ..core.roots.datum import RootDatum
from ..support.arguments import rational


class Group(NamedTuple):
    """A group, with the lattice of its cocharacters."""

    name: str
    lattice: str


def groups_of(datum: RootDatum) -> list[Group]:
    """Return the groups whose dual has this type, from the simply connected one to the adjoint one."""
    family, rank = datum.family, datum.rank
    if family in "EFG":
        has_centre = family == "E" and rank < 8
        return [Group(datum.name, ROOTS), *[Group(f"adjoint {datum.name}", WEIGHTS)] * has_centre]
    size, kinds = {
        "A": (rank + 1, {"SL": ROOTS, "GL": INTEGERS, "PGL": WEIGHTS}),
        "B": (2 * rank, {"Sp": ROOTS, "PSp": WEIGHTS}),
        "C": (2 * rank + 1, {"Spin": ROOTS, "SO": INTEGERS}),
        "D": (2 * rank, {"Spin": ROOTS, "SO": INTEGERS, "PSO": WEIGHTS}),
    }[family]
    return [Group(f"{kind}({size})", lattice) for kind, lattice in kinds.items()]


def _plain(name: str) -> str:
    return re.sub(r"[\s_()-]", "", name).upper()


def read_group(given: object, datum: RootDatum) -> Group:
    """Return the group with this name, with or without its size."""
    groups = groups_of(datum)
    names = ", ".join(repr(group.name) for group in groups)
    if given is None and datum.family in "ACD":
        raise ValueError(
            f"a cover of type {datum.name} stands for several groups; give one of {names}"
        )
    if given is not None and not isinstance(given, str):
        raise TypeError(f"the group must be a name, such as {groups[0].name!r}, got {given!r}")
    known = {"SIMPLYCONNECTED": groups[0], "ADJOINT": groups[-1]}
    for group in groups:
        known |= dict.fromkeys([_plain(group.name), _plain(group.name.partition("(")[0])], group)
    if given is not None and _plain(given) not in known:
        is_size = _plain(given).rstrip("0123456789") in known
        fault = "has another size" if is_size else "is no group of this type"
        raise ValueError(
            f"{given!r} {fault}: a cover with weights of type {datum.name} is one of {names}; "
            "'simply connected' and 'adjoint' name the first and the last"
        )
    return groups[0] if given is None else known[_plain(given)]


def read_twist(group: Group, datum: RootDatum, b: object, c: object) -> Fraction:
    """Return the b of GL's form, which Kazhdan and Patterson's ``c`` may give."""
    twist = rational(0 if b is None else b, "b")
    if (twist or c is not None) and not group.name.startswith("GL"):
        raise ValueError(
            f"b and c choose a form on GL, but {group.name} has only one for each Q; leave them out"
        )
    if c is None:
        return twist
    if twist:
        raise ValueError("give b or c, and not both: c means b = -1 - 2c")
    if datum.form != 1:
        raise ValueError(f"the twist c is for Q = 1, got Q = {datum.form}; give b in its place")
    return -1 - 2 * rational(c, "c")


def checked_cosets(group: Group, datum: RootDatum, n: int, b: Fraction) -> Cosets:
    """Return the cosets, if the form makes sense modulo n."""
    cosets = Cosets(datum, n, group.lattice, b)
    if math.gcd(denominator := cosets.gram[1], n) > 1:
        way_out = (
            "a whole b"
            if b
            else f"{groups_of(datum)[0].name}, or a Q that is a multiple of {denominator * abs(datum.form)}"
        )
        raise ValueError(
            f"the form on the lattice of {group.name} has the denominator {denominator}, which is not "
            f"prime to n = {n}; take another n, or {way_out}"
        )
    return cosets
