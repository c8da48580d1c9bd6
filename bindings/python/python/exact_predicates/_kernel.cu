/* One thread for each query, on arrays that broadcast. The single C file comes before this text.
 *
 * `layout` has the length of each of the queries' axes. Then each point has its address, the bytes of a
 * coordinate, and the step in bytes along each of those axes and along its coordinates. */
template <int POINTS, int DIMENSION>
EXACT_INLINE void gather(double *x, const long long *layout, int axes, long long query) {
  const long long *const first = layout + axes;
  long long addresses[POINTS];
  EXACT_UNROLL for (int i = 0; i < POINTS; ++i) addresses[i] = first[i * (axes + 3)];
  for (int axis = axes - 1; axis >= 0; --axis) {
    const long long outer = axis ? query / layout[axis] : 0, place = query - outer * layout[axis];
    EXACT_UNROLL for (int i = 0; i < POINTS; ++i) addresses[i] += place * first[i * (axes + 3) + 2 + axis];
    query = outer;
  }
  EXACT_UNROLL for (int i = 0; i < POINTS * DIMENSION; ++i) {
    const long long *const own = first + i / DIMENSION * (axes + 3);
    const long long address = addresses[i / DIMENSION] + i % DIMENSION * own[2 + axes];
    if (own[1] == 4) exact_widen(x + i, (const float *)address, 1);
    else x[i] = *(const double *)address;
  }
}

/* `fault` is set if a coordinate is not finite. */
extern "C" __global__ void signs(const long long *layout, int axes, long long count, signed char *signs, int *fault) {
  const long long query = (long long)blockIdx.x * blockDim.x + threadIdx.x;
  double x[POINTS_OF_QUERY * DIMENSION_OF_QUERY];
  if (query >= count) return;
  gather<POINTS_OF_QUERY, DIMENSION_OF_QUERY>(x, layout, axes, query);
  const int sign = SIGN_OF_QUERY;
  signs[query] = (signed char)sign;
  if (sign == EXACT_NOT_FINITE) *fault = 1;
}
