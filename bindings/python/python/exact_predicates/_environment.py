"""Other extensions may have changed the thread's rounding and flush modes."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from . import _native

P = ParamSpec("P")
T = TypeVar("T")


def in_default_environment(function: Callable[P, T]) -> Callable[P, T]:
    """Runs the function in the default modes, and then puts the caller's back."""

    @wraps(function)
    def guarded(*arguments: P.args, **keywords: P.kwargs) -> T:
        return _native.in_default_environment(lambda: function(*arguments, **keywords))

    return guarded
