"""Counts the points inside a circle through three others, in a kernel of your own. Needs CuPy."""

import exact_predicates as ep

KERNEL = """
extern "C" __global__ void count(const double *corners, const double *points, int *inside) {
  const double *point = points + 2 * (blockIdx.x * blockDim.x + threadIdx.x);
  if (exact_incircle(corners, corners + 2, corners + 4, point) == 1) atomicAdd(inside, 1);
}
"""

if __name__ == "__main__":
    import cupy

    corners, inside = cupy.array([[0.0, 0], [1, 0], [0, 1]]), cupy.zeros((), "int32")
    points = cupy.random.random((1000 * 128, 2)) * 2
    cupy.RawKernel(ep.c_source() + KERNEL, "count")((1000,), (128,), (corners, points, inside))
    print(int(inside))
