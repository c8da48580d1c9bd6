// Further questions on unrounded points, in CGAL's exact kernel.

#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/intersections.h>
#include <cstdint>

// The questions are those of `table/forms.rs`. A query has the definitions of its points, and then a direction.
extern "C" void cgal_forms(int question, const double* x, size_t step, size_t count, int8_t* signs) {
  using Exact = CGAL::Exact_predicates_exact_constructions_kernel;
  auto at = [](const double* own) { return Exact::Point_3(own[0], own[1], own[2]); };
  for (size_t i = 0; i < count; ++i, x += step) {
    auto on_segment = [&](int j) { return CGAL::barycenter(at(x + 7 * j + 3), Exact::FT(x[7 * j + 6]), at(x + 7 * j)); };
    auto crossing = [&](int j) {
      const double* own = x + 15 * j;
      Exact::Plane_3 plane(at(own + 6), at(own + 9), at(own + 12));
      return boost::get<Exact::Point_3>(*CGAL::intersection(Exact::Line_3(at(own), at(own + 3)), plane));
    };
    if (question == 0)
      signs[i] = -CGAL::side_of_oriented_sphere(on_segment(0), on_segment(1), on_segment(2), on_segment(3), on_segment(4));
    if (question == 1) signs[i] = -CGAL::compare_distance_to_point(crossing(0), crossing(1), crossing(2));
    if (question == 2) signs[i] = CGAL::sign(Exact::Vector_3(x[30], x[31], x[32]) * (crossing(1) - crossing(0)));
  }
}
