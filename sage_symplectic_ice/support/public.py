"""The mark of a public class or function."""

from typing import TypeVar

Definition = TypeVar("Definition")


def public(definition: Definition) -> Definition:
    """
    Make pickles name ``definition`` at the top level, so that they outlive a change of layout.
    """
    definition.__module__ = "sage_symplectic_ice"
    return definition
