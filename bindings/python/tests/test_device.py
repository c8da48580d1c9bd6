"""The way for CUDA arrays. A stand-in for CuPy runs the same kernel text, compiled for the host."""

import ctypes
import subprocess
import sys
from contextlib import nullcontext
from types import ModuleType, SimpleNamespace

import exact_predicates as ep
import numpy as np
import pytest

LAUNCHER = """
extern "C" void launch(int blocks, int threads, long long *layout, int axes, long long count,
                       signed char *answers, int *fault) {
  blockDim.x = threads;
  for (blockIdx.x = 0; blockIdx.x < blocks; ++blockIdx.x)
    for (threadIdx.x = 0; threadIdx.x < threads; ++threadIdx.x)
      signs(layout, axes, count, answers, fault);
}
"""
SHAPES = {"orient2d": (3, 2), "orient3d": (4, 3), "incircle": (4, 2), "insphere": (5, 3)}


class Device(nullcontext):
    id = 0


class Resident(np.ndarray):
    __cuda_array_interface__ = None
    device = Device()
    data = property(lambda self: SimpleNamespace(ptr=self.ctypes.data))


def resident(value, dtype=None):
    return np.asarray(value, dtype).view(Resident)


@pytest.fixture(scope="module", autouse=True)
def cupy(tmp_path_factory):
    def compiled(text, _name):
        library = tmp_path_factory.mktemp("kernel") / "kernel.so"
        start = "#define __global__\nstatic struct { int x; } blockIdx, blockDim, threadIdx;\n"
        command = ["c++", "-shared", "-fPIC", "-x", "c++", "-", "-o", library]
        subprocess.run(command, input=start + text + LAUNCHER, text=True, check=True)

        def launch(blocks, threads, arguments):
            passed = (
                ctypes.c_void_p(own.ctypes.data)
                if isinstance(own, np.ndarray)
                else np.ctypeslib.as_ctypes_type(own.dtype)(own)
                for own in arguments
            )
            ctypes.CDLL(library).launch(*blocks, *threads, *passed)

        return launch

    module = ModuleType("cupy")
    module.RawKernel, module.asarray, module.asnumpy = compiled, resident, np.asarray
    for name in ("empty", "zeros", "broadcast_to"):
        setattr(module, name, lambda *given, name=name: resident(getattr(np, name)(*given)))
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(sys.modules, "cupy", module)
        yield


@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.parametrize(
    ("kind", "step"), [("f8", 0.1), ("f8", 1e300), ("f4", 1e-42), ("f2", 0.1), ("i8", 3)]
)
def test_signs_are_those_of_numpy(name, kind, step):
    (count, dimension), rng = SHAPES[name], np.random.default_rng(1)
    shapes = [(20, 30), (30,), (20, 1), (20, 30), ()][:count]
    points = [(rng.integers(-2, 3, (*own, dimension)) * step).astype(kind) for own in shapes]
    points[0] = np.asfortranarray(points[0])[::-1]
    expected = getattr(ep, name)(*points)
    found = getattr(ep, name)(*map(resident, points[:-1]), points[-1].tolist())
    assert isinstance(found, Resident)
    assert found.dtype == np.int8
    assert np.array_equal(found, expected)
    assert set(expected.flat) == {-1, 0, 1}


def test_one_query_and_none():
    assert ep.orient2d(resident([0.0, 0.0]), [1, 0], [0, 1]) == 1
    assert ep.orient2d(resident(np.zeros((0, 2))), [1, 0], [0, 1]).shape == (0,)


@pytest.mark.parametrize(
    "faulty",
    [
        np.array([[0, 0], [1, np.inf]], "f4"),
        np.array([[0, 0], [np.nan, 0]]),
        np.array([[0, 0], [2**53 + 1, 0]]),
        np.zeros((2, 3)),
        np.zeros((3, 2)),
        np.zeros((2, 2), complex),
    ],
)
def test_errors_are_those_of_numpy(faulty):
    with pytest.raises((ValueError, TypeError)) as expected:
        ep.orient2d(np.zeros((2, 2)), faulty, [0, 1])
    with pytest.raises(expected.type) as found:
        ep.orient2d(np.zeros((2, 2)), resident(faulty), [0, 1])
    assert str(found.value) == str(expected.value)
