"""The one way in which a method of one of Sage's classes is wrapped. ``doc/install.rst`` lists them."""

from collections.abc import Callable
from functools import wraps

LEFT_TO_SAGE = object()


def wrap(owner: type, name: str, ours: Callable[..., object]) -> None:
    """Ask ``ours`` first. If it returns ``LEFT_TO_SAGE``, the call goes where it went before."""
    stock = vars(owner).get(name)

    @wraps(getattr(owner, name))
    def method(self: object, *arguments: object, **options: object) -> object:
        # Sage's own calls are by position.
        if not options and (answer := ours(self, *arguments)) is not LEFT_TO_SAGE:
            return answer
        if stock is None:
            # What a class inherits depends on the subclass, which may add a mixin.
            return getattr(super(owner, self), name)(*arguments, **options)
        return stock(self, *arguments, **options)

    setattr(owner, name, method)
