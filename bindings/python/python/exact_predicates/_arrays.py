"""Turns what users pass into arrays, without ever rounding."""

import os
import sys
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import chain
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Small = NDArray[np.int8] | int

# Every whole number below this is a float64.
_EXACT = 2.0**53
_MAX_AXES = 64
_MAX_POINTS = 100_000_000

# Queries go to the native code this many at a time, which bounds the memory for copies.
BLOCK = 1 << 15


def _place(name: str, index: tuple[int, ...]) -> str:
    return f"{name}[{', '.join(map(str, index))}]" if index else name


def _refuse_any(name: str, array: NDArray[Any], faulty: NDArray[np.bool_], why: str) -> None:
    if faulty.any():
        index = tuple(int(i) for i in np.argwhere(faulty)[0])
        raise ValueError(f"{_place(name, index)} is {array[index]!s}, which {why}")


def _is_nested(kind: type) -> bool:
    return issubclass(kind, Sequence) and not issubclass(kind, str | bytes | memoryview | range)


def _holds_masked(value: object) -> bool:
    """Looks through nested sequences a level at a time, which keeps long lists quick."""
    level: list[Any] = [value]
    for _ in range(_MAX_AXES):
        kinds = set(map(type, level))
        if any(issubclass(kind, np.ma.MaskedArray) for kind in kinds):
            return True
        nested = set(filter(_is_nested, kinds))
        if not nested:
            break
        inner = level if nested == kinds else (item for item in level if type(item) in nested)
        level = list(chain.from_iterable(inner))
    return False


def _refuse_masked(name: str, value: Any, index: tuple[int, ...] = ()) -> None:
    if isinstance(value, np.ma.MaskedArray):
        for place in np.argwhere(np.ma.getmaskarray(value))[:1]:
            raise ValueError(f"{_place(name, index + tuple(place))} is masked")
    elif _is_nested(type(value)):
        for i, item in enumerate(value):
            _refuse_masked(name, item, (*index, i))


def _array(name: str, value: ArrayLike) -> NDArray[Any]:
    if _holds_masked(value):
        _refuse_masked(name, value)
    try:
        return np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{name} is not an array: {error}") from None


def _unconverted(value: Any) -> Any:
    """Nested lists of the numbers as they were given. A table converts each column alone."""
    if _is_nested(type(value)):
        return [_unconverted(item) for item in value]
    if hasattr(value, "columns") and not isinstance(value, np.ndarray):
        named = hasattr(value, "items")
        columns = (pair[1] for pair in value.items()) if named else value.columns
        listed = (_unconverted(value[own] if isinstance(own, str) else own) for own in columns)
        return [list(row) for row in zip(*listed, strict=True)]
    return np.asarray(value, dtype=object).tolist()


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


def blocks(shape: tuple[int, ...], size: int = BLOCK) -> Iterator[tuple[int | slice, ...]]:
    """Indices that cut an array of this shape into parts of at most `size` items, in order."""
    axis, inner = len(shape), 1
    while axis > 0 and inner * shape[axis - 1] <= size:
        axis, inner = axis - 1, inner * shape[axis - 1]
    if axis == 0:
        yield ()
        return
    step = size // inner
    for outer in np.ndindex(shape[: axis - 1]):
        for start in range(0, shape[axis - 1], step):
            yield (*outer, slice(start, start + step))


def _stored(array: NDArray[Any]) -> NDArray[Any]:
    """Without the repeats of an array that was broadcast."""
    return array[(*(slice(None) if step else slice(1) for step in array.strides), ...)]


def _is_lost(array: NDArray[Any]) -> NDArray[np.bool_]:
    with np.errstate(all="ignore"):
        floats = array.astype(np.float64)
        lost: NDArray[np.bool_] = (floats.astype(array.dtype) != array) & ~np.isnan(floats)
    return lost if array.dtype.kind == "f" else lost | (floats >= float(np.iinfo(array.dtype).max))


def numbers(name: str, value: ArrayLike) -> NDArray[Any]:
    """An array of integers or floats with the very values that were given."""
    array = _array(name, value)
    kind = array.dtype.kind
    if kind not in "iufO":
        raise TypeError(f"{name} must hold real numbers, but has the type {array.dtype}")
    if kind == "O":
        return _from_objects(name, array)
    is_converted = kind == "f" and not isinstance(value, np.ndarray)
    if is_converted and (np.abs(array) >= np.float64(_EXACT)).any():
        # Any large integer that stood among floats has been rounded.
        return _from_objects(name, np.array(_unconverted(value), dtype=object))
    return array


def common_shape(arrays: dict[str, NDArray[Any]]) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{key} {array.shape}" for key, array in arrays.items())
        raise ValueError(f"the shapes do not broadcast: {shapes}") from None


def refuse_inexact(name: str, array: NDArray[Any]) -> None:
    stored = _stored(array)
    is_wide = array.dtype.itemsize > (8 if array.dtype.kind == "f" else 4)
    if is_wide and any(_is_lost(stored[(*block, ...)]).any() for block in blocks(stored.shape)):
        _refuse_any(name, stored, _is_lost(stored), "float64 cannot hold")


def refuse_non_finite(name: str, array: NDArray[Any]) -> None:
    _refuse_any(name, array, ~np.isfinite(_stored(array)), "is not finite")


def _floats(name: str, array: NDArray[Any]) -> Floats:
    refuse_inexact(name, array)
    refuse_non_finite(name, array)
    floats: Floats = np.require(array, np.float64, "A")
    return floats


def with_last_axis(name: str, array: NDArray[Any], length: int) -> NDArray[Any]:
    if array.shape == (0,):
        return array.reshape(0, length)
    if array.shape[-1:] != (length,):
        raise ValueError(f"{name} has the shape {array.shape}, but must end in {length}")
    return array


def _as_rows(name: str, array: NDArray[Any], length: int) -> NDArray[Any]:
    if array.shape != (0,) and array.shape[1:] != (length,):
        raise ValueError(f"{name} has the shape {array.shape}, but must be (n, {length})")
    return array.reshape(-1, length)


def points(name: str, value: ArrayLike, dimension: int) -> Floats:
    """Finite points, in an array of any shape."""
    return _floats(name, with_last_axis(name, numbers(name, value), dimension))


def point_rows(name: str, value: ArrayLike, dimension: int) -> Floats:
    """Finite points, one to a row."""
    rows = _as_rows(name, numbers(name, value), dimension)
    if len(rows) > _MAX_POINTS:
        raise ValueError(f"{name}: {len(rows)} points are more than the limit of {_MAX_POINTS}")
    return _floats(name, rows)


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


def thread_count(threads: int | None) -> int:
    """One for each core that this process may use, unless a number is given."""
    if threads is None:
        return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    if threads < 1:
        raise ValueError(f"threads is {threads}, but must be at least 1")
    return min(threads, 256)


def unwrapped(array: NDArray[np.int8]) -> Small:
    """An int for a single query."""
    return int(array) if array.ndim == 0 else array
