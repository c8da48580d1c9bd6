"""The four predicates on arrays that live on a CUDA device. CuPy launches the kernels."""

import importlib
import math
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from . import _arrays, _native
from ._environment import in_default_environment

_THREADS = 128


@cache
def c_source() -> str:
    """C and CUDA text for your own kernels, which defines exact_orient2d and its kin."""
    return _native.c_source()


def is_on_device(value: object) -> bool:
    # PyTorch refuses the interface for a tensor that has a gradient.
    return hasattr(type(value), "__cuda_array_interface__") and getattr(value, "is_cuda", True)


def kernel_source(name: str, points: int, dimension: int) -> str:
    arguments = ", ".join(f"x + {i * dimension}" for i in range(points))
    return (
        f"{c_source()}\n#define POINTS_OF_QUERY {points}\n#define DIMENSION_OF_QUERY {dimension}\n"
        f"#define SIGN_OF_QUERY exact_{name}({arguments})\n"
        + files(__package__).joinpath("_kernel.cu").read_text()
    )


@cache
def _kernel(cupy: Any, name: str, points: int, dimension: int) -> Any:
    return cupy.RawKernel(kernel_source(name, points, dimension), "signs")


def _is_tensor(value: object) -> bool:
    return any(kind.__module__ == "torch" for kind in type(value).__mro__)


def _floats(cupy: Any, name: str, value: Any, dimension: int) -> Any:
    """An array of float32 or float64 on the device, with the very values that were given."""
    if not is_on_device(value):
        given = _arrays.with_last_axis(name, _arrays.numbers(name, value), dimension)
        _arrays.refuse_inexact(name, given)
        return cupy.asarray(given.astype(np.float64))
    # DLPack waits for the stream that PyTorch writes on.
    array = cupy.from_dlpack(value.detach()) if _is_tensor(value) else cupy.asarray(value)
    stand_in = np.broadcast_to(np.zeros((), array.dtype), array.shape)
    _arrays.with_last_axis(name, _arrays.numbers(name, stand_in), dimension)
    if array.dtype in (np.float32, np.float64):
        return array
    floats = array.astype(np.float64)
    if array.dtype.itemsize == 8 and bool((abs(floats) >= 2.0**53).any()):
        _arrays.refuse_inexact(name, cupy.asnumpy(array))
    return floats


@in_default_environment
def signs(name: str, dimension: int, arguments: dict[str, Any]) -> Any:
    """Only one word comes back to the host, which says whether all input was finite."""
    try:
        cupy = importlib.import_module("cupy")
    except ImportError as error:
        advice = "arrays on a CUDA device need CuPy: install exact-predicates[cuda]"
        raise ImportError(advice) from error
    resident = {key: value for key, value in arguments.items() if is_on_device(value)}
    arrays = {key: _floats(cupy, key, value, dimension) for key, value in resident.items()}
    devices = {key: array.device.id for key, array in arrays.items()}
    if len(set(devices.values())) > 1:
        raise ValueError(f"the arrays are on different devices: {devices}")
    with next(iter(arrays.values())).device:
        arrays = {
            key: arrays[key] if key in arrays else _floats(cupy, key, value, dimension)
            for key, value in arguments.items()
        }
        shape = _arrays.common_shape(arrays)
        layout, count = list(shape[:-1]), math.prod(shape[:-1])
        for view in (cupy.broadcast_to(array, shape) for array in arrays.values()):
            layout += [view.data.ptr, view.dtype.itemsize, *view.strides]
        answers, fault = cupy.empty(shape[:-1], np.int8), cupy.zeros((), np.int32)
        if count:
            sizes = np.int32(len(shape) - 1), np.int64(count)
            _kernel(cupy, name, len(arrays), dimension)(
                (-(-count // _THREADS),),
                (_THREADS,),
                (cupy.asarray(layout, np.int64), *sizes, answers, fault),
            )
        if int(fault):
            for key, array in arrays.items():
                _arrays.refuse_non_finite(key, cupy.asnumpy(array))
    if any(map(_is_tensor, resident.values())):
        return importlib.import_module("torch").from_dlpack(answers)
    return answers
