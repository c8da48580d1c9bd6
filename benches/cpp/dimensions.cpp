// Orientation and the sphere test in CGAL's Epick_d, with the dimension fixed at compile time.

#include <CGAL/Epick_d.h>
#include <cstdint>

template <int D> void signs_in(bool is_lifted, const double* x, size_t count, int8_t* signs) {
  using Kernel = CGAL::Epick_d<CGAL::Dimension_tag<D>>;
  using Point = typename Kernel::Point_d;
  // A point is its coordinates and nothing else, so CGAL reads the same arrays as we do.
  static_assert(sizeof(Point) == D * sizeof(double));
  const Kernel kernel;
  const auto orientation = kernel.orientation_d_object();
  const auto side = kernel.side_of_oriented_sphere_d_object();
  // In odd dimensions its signs are the opposite of Shewchuk's.
  const int way = D % 2 ? -1 : 1;
  auto p = reinterpret_cast<const Point*>(x);
  for (size_t i = 0; i < count; ++i, p += D + 1 + is_lifted)
    signs[i] = way * (is_lifted ? int(side(p, p + D + 1, p[D + 1])) : int(orientation(p, p + D + 1)));
}

extern "C" void cgal_any_dimension(int dimension, bool is_lifted, const double* x, size_t count, int8_t* signs) {
  (dimension == 4 ? signs_in<4> : dimension == 5 ? signs_in<5> : signs_in<6>)(is_lifted, x, count, signs);
}
