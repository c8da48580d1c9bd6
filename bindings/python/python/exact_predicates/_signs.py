"""The four predicates. Each gives -1, 0 or 1: an int8 array, or an int for single points.

For arrays on a CUDA device, the signs are an array on that device.
"""

from typing import cast

from numpy.typing import ArrayLike

from . import _device, _native
from ._arrays import Small, unwrapped
from ._batches import broadcast


def _signs(name: str, dimension: int, threads: int | None, **points: ArrayLike) -> Small:
    if any(map(_device.is_on_device, points.values())):
        return cast(Small, _device.signs(name, dimension, points))
    return unwrapped(
        broadcast(
            _native.signs, name, dimension, points, threads, on_integers=_native.integer_signs
        )
    )


def orient2d(a: ArrayLike, b: ArrayLike, c: ArrayLike, *, threads: int | None = None) -> Small:
    """1 if a, b, c turn counterclockwise, -1 if clockwise, and 0 if they are collinear."""
    sign = _native.orient2d(a, b, c)
    return _signs("orient2d", 2, threads, a=a, b=b, c=c) if sign is None else sign


def orient3d(
    a: ArrayLike, b: ArrayLike, c: ArrayLike, d: ArrayLike, *, threads: int | None = None
) -> Small:
    """1 if d is below the plane in which a, b, c look counterclockwise from above."""
    sign = _native.orient3d(a, b, c, d)
    return _signs("orient3d", 3, threads, a=a, b=b, c=c, d=d) if sign is None else sign


def incircle(
    a: ArrayLike, b: ArrayLike, c: ArrayLike, d: ArrayLike, *, threads: int | None = None
) -> Small:
    """1 if d is inside the circle through counterclockwise a, b, c."""
    sign = _native.incircle(a, b, c, d)
    return _signs("incircle", 2, threads, a=a, b=b, c=c, d=d) if sign is None else sign


def insphere(
    a: ArrayLike,
    b: ArrayLike,
    c: ArrayLike,
    d: ArrayLike,
    e: ArrayLike,
    *,
    threads: int | None = None,
) -> Small:
    """1 if e is inside the sphere through a, b, c, d, whose orient3d is 1."""
    sign = _native.insphere(a, b, c, d, e)
    return _signs("insphere", 3, threads, a=a, b=b, c=c, d=d, e=e) if sign is None else sign
