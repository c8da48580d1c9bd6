"""Turns what users pass into arrays, without ever rounding."""

from collections.abc import Callable
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Small = NDArray[np.int8] | int

# Every whole number below this is a float64.
_EXACT = 2.0**53


def _place(name: str, index: tuple[int, ...]) -> str:
    return f"{name}[{', '.join(map(str, index))}]" if index else name


def _refuse_any(name: str, array: NDArray[Any], faulty: NDArray[np.bool_], why: str) -> None:
    if faulty.any():
        index = tuple(int(i) for i in np.argwhere(faulty)[0])
        raise ValueError(f"{_place(name, index)} is {array[index]!s}, which {why}")


def _array(name: str, value: ArrayLike) -> NDArray[Any]:
    if isinstance(value, np.ma.MaskedArray):
        _refuse_any(name, value.data, np.ma.getmaskarray(value), "is masked")
    try:
        return np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{name} is not an array: {error}") from None


def _from_objects(name: str, objects: NDArray[np.object_]) -> Floats:
    floats = np.empty(objects.shape)
    for index, item in np.ndenumerate(objects):
        # Python compares its own numbers exactly, where NumPy would round an integer first.
        number: object = item.item() if isinstance(item, np.generic | np.ndarray) else item
        if not isinstance(number, Real | Decimal):
            raise TypeError(f"{_place(name, index)} is {number!r}, which is not a real number")
        try:
            nearest = float(number)
        except OverflowError:
            nearest = 0.0
        if nearest != number and not np.isnan(nearest):
            raise ValueError(f"{_place(name, index)} is a number that float64 cannot hold")
        floats[index] = nearest
    return floats


def _floats(name: str, value: ArrayLike) -> Floats:
    array = _array(name, value)
    kind = array.dtype.kind
    if kind not in "iufO":
        raise TypeError(f"{name} must hold real numbers, but has the type {array.dtype}")
    if kind == "O":
        return _from_objects(name, array)
    with np.errstate(all="ignore"):
        floats: Floats = np.require(array, np.float64, "A")
        if kind == "f" and isinstance(value, list | tuple) and (np.abs(floats) >= _EXACT).any():
            # NumPy has rounded any large integer that stood among floats.
            return _from_objects(name, np.asarray(value, dtype=object))
        if array.dtype.itemsize > (8 if kind == "f" else 4):
            lost = (floats.astype(array.dtype) != array) & ~np.isnan(floats)
            if kind != "f":
                lost |= floats >= float(np.iinfo(array.dtype).max)
            _refuse_any(name, array, lost, "float64 cannot hold")
    return floats


def _with_last_axis(name: str, array: NDArray[Any], length: int) -> NDArray[Any]:
    if array.shape == (0,):
        return array.reshape(0, length)
    if array.shape[-1:] != (length,):
        raise ValueError(f"{name} has the shape {array.shape}, but must end in {length}")
    return array


def _as_rows(name: str, array: NDArray[Any], length: int) -> NDArray[Any]:
    if array.shape != (0,) and array.shape[1:] != (length,):
        raise ValueError(f"{name} has the shape {array.shape}, but must be (n, {length})")
    return array.reshape(-1, length)


def _finite(name: str, array: Floats) -> Floats:
    _refuse_any(name, array, ~np.isfinite(array), "is not finite")
    return array


def points(name: str, value: ArrayLike, dimension: int) -> Floats:
    """Finite points, in an array of any shape."""
    return _finite(name, _with_last_axis(name, _floats(name, value), dimension))


def point_rows(name: str, value: ArrayLike, dimension: int) -> Floats:
    """Finite points, one to a row."""
    return _finite(name, _as_rows(name, _floats(name, value), dimension))


def indices(name: str, value: ArrayLike, length: int | None, count: int) -> NDArray[np.uint32]:
    """Indices of `count` points, in rows of this length or else in one list."""
    array = _array(name, value)
    if array.size and array.dtype.kind not in "iu":
        raise TypeError(f"{name} must hold integers, but has the type {array.dtype}")
    if length is not None:
        array = _as_rows(name, array, length)
    elif array.ndim != 1:
        raise ValueError(f"{name} has the shape {array.shape}, but must be a list of indices")
    _refuse_any(name, array, (array < 0) | (array >= count), f"is not among the {count} points")
    return array.astype(np.uint32)


def limit(name: str, value: int | None) -> int | None:
    if value is not None and value < 0:
        raise ValueError(f"{name} is {value}, but must not be negative")
    return value and min(value, 2**32 - 1)


def broadcast(
    native: Callable[[str, int, list[Floats]], NDArray[np.int8]],
    name: str,
    dimension: int,
    arguments: dict[str, ArrayLike],
) -> NDArray[np.int8]:
    """Runs a native function on each query that the arguments make together."""
    arrays = {k: _with_last_axis(k, _floats(k, v), dimension) for k, v in arguments.items()}
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{key} {array.shape}" for key, array in arrays.items())
        raise ValueError(f"the shapes do not broadcast: {shapes}") from None
    rows = [np.broadcast_to(array, shape).reshape(-1, dimension) for array in arrays.values()]
    try:
        answers = native(name, len(rows[0]), rows)
    except ValueError as error:
        fault = error
    else:
        return answers.reshape(shape[:-1] + answers.shape[1:])
    # Looking for it only now spares every other call a pass over its input.
    for key, array in arrays.items():
        _finite(key, array)
    raise fault


def unwrapped(array: NDArray[np.int8]) -> Small:
    """An int for a single query."""
    return int(array) if array.ndim == 0 else array
