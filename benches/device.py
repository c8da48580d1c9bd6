"""Checks the signs on a CUDA device against the CPU's, and times them: python benches/device.py

The three kernels that are timed read the same rows and write one byte a query.
"""

import cupy
import exact_predicates as ep
import numpy as np
from cupyx.profiler import benchmark
from cupyx.scipy.spatial.delaunay_2d._kernels import KERNEL_DIVISION, init_predicate

QUERIES = 1 << 20
SHAPES = {"orient2d": (3, 2), "orient3d": (4, 3), "incircle": (4, 2), "insphere": (5, 3)}
KERNEL = """
extern "C" __global__ void timed(const double *all, const double *constants, signed char *signs) {
  const long long query = (long long)blockIdx.x * blockDim.x + threadIdx.x;
  const double *x = all + query * %d;
  const auto value = %s;
  signs[query] = (value > 0) - (value < 0);
}
"""
PLAIN = """
#define PLAIN_DIFFERENCE(i, j) x[i] - x[j]
#define PLAIN_ADD(a, b) a + b
#define PLAIN_SUBTRACT(a, b) a - b
#define PLAIN_MULTIPLY(a, b) a * b
#define PLAIN(kind, v, a, b) const double v = PLAIN_##kind(a, b);
__device__ double plain(const double *x) { EXACT_STEPS_%s(PLAIN) return result; }
"""


def classes(count, dimension, rng):
    shape = (QUERIES, count, dimension)
    uniform = rng.uniform(-1, 1, shape)
    # Corners of a box are on one sphere, and points of an arithmetic series on one line.
    is_lifted = count == dimension + 2
    steps = rng.integers(0, 2, shape) if is_lifted else np.arange(count)[:, None]
    grid = rng.integers(0, 1000, (QUERIES, 1, dimension)) + steps * rng.integers(1, 9, shape)[:, :1]
    near = uniform / np.linalg.norm(uniform, axis=2, keepdims=True)
    if not is_lifted:
        near[:, -1] = 0.3 * near[:, 0] + 0.7 * near[:, 1]
    return {
        "uniform": uniform,
        "near": near,
        "grid": grid.astype(float),
        "decimal": grid * 0.1,
        "subnormal floats": (uniform * 1e-41).astype(np.float32),
        "any exponent": np.ldexp(uniform, rng.integers(-1070, 1020, shape)),
    }


def timed(text, call, queries, truth):
    kernel = cupy.RawKernel(text + KERNEL % (queries[0].size, call), "timed", ("-std=c++17", "-w"))
    constants, signs = cupy.empty(18), cupy.empty(QUERIES, np.int8)
    init_predicate(constants)
    launch = (QUERIES // 128,), (128,), (queries, constants, signs)
    seconds = np.median(benchmark(kernel, launch, n_repeat=9, n_warmup=2).gpu_times)
    return f"{1e9 * seconds / QUERIES:.3f} ({int((signs != truth).sum())} wrong)"


print(cupy.cuda.runtime.getDeviceProperties(0)["name"].decode())
print("| ns a query | class | ours | plain | CuPy |\n|---|---|--:|--:|--:|")
for name, (count, dimension) in SHAPES.items():
    points = ", ".join(f"x + {i * dimension}" for i in range(count))
    for kind, rows in classes(count, dimension, np.random.default_rng(1)).items():
        predicate, resident = getattr(ep, name), cupy.asarray(rows)
        truth = cupy.asarray(predicate(*rows.transpose(1, 0, 2)))
        assert (predicate(*resident.transpose(1, 0, 2)) == truth).all(), f"{name} errs on {kind}"
        if rows.dtype == np.float64:
            ours = timed(ep.c_source(), f"exact_{name}({points})", resident, truth)
            plain = timed(ep.c_source() + PLAIN % name, "plain(x)", resident, truth)
            call = f"incircleFastAdaptExact(constants, {points})"
            peer = timed(KERNEL_DIVISION, call, resident, truth) if name == "incircle" else "–"
            print(f"| {name} | {kind} | {ours} | {plain} | {peer} |")
