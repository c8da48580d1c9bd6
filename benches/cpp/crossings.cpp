// Unrounded points in CGAL's exact kernel.

#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/intersections.h>
#include <cstdint>

using Exact = CGAL::Exact_predicates_exact_constructions_kernel;

struct Points {
  std::vector<Exact::Point_2> flat;
  std::vector<Exact::Point_3> solid;

  // Each definition is its number of coordinates, and then those. Returns what follows it.
  const double* add(const double* x) {
    const int len = *x++;
    auto p = [x](int i) { return Exact::Point_2(x[2 * i], x[2 * i + 1]); };
    auto q = [x](int i) { return Exact::Point_3(x[3 * i], x[3 * i + 1], x[3 * i + 2]); };
    auto plane = [&](int i) { return Exact::Plane_3(q(i), q(i + 1), q(i + 2)); };
    if (len == 2) flat.push_back(p(0));
    if (len == 3) solid.push_back(q(0));
    if (len == 8)
      flat.push_back(boost::get<Exact::Point_2>(
          *CGAL::intersection(Exact::Line_2(p(0), p(1)), Exact::Line_2(p(2), p(3)))));
    if (len == 15)
      solid.push_back(boost::get<Exact::Point_3>(*CGAL::intersection(Exact::Line_3(q(0), q(1)), plane(2))));
    if (len == 27)
      solid.push_back(boost::get<Exact::Point_3>(*CGAL::intersection(plane(0), plane(3), plane(6))));
    return x + len;
  }

  // The questions are those of `oracle::crossings::Question`, but for the shadow.
  int8_t ask(int question, size_t i) const {
    switch (question) {
      case 0: return CGAL::compare_xy(flat[i], flat[i + 1]);
      case 1: return CGAL::orientation(flat[i], flat[i + 1], flat[i + 2]);
      case 2: return CGAL::side_of_oriented_circle(flat[i], flat[i + 1], flat[i + 2], flat[i + 3]);
      case 3: return CGAL::compare_xyz(solid[i], solid[i + 1]);
      default: return -CGAL::orientation(solid[i], solid[i + 1], solid[i + 2], solid[i + 3]);
    }
  }
};

extern "C" {
Points* cgal_points(const double* definitions, size_t count) {
  auto points = new Points;
  while (count--) definitions = points->add(definitions);
  return points;
}

void cgal_drop_points(Points* points) { delete points; }

void cgal_ask_again(const Points* points, int question, size_t step, size_t count, int8_t* signs) {
  for (size_t i = 0; i < count; ++i) signs[i] = points->ask(question, i * step);
}

void cgal_ask_fresh(const double* definitions, int question, size_t step, size_t count, int8_t* signs) {
  Points points;
  for (size_t i = 0; i < count; ++i) {
    for (size_t j = 0; j < step; ++j) definitions = points.add(definitions);
    signs[i] = points.ask(question, 0);
    points.flat.clear();
    points.solid.clear();
  }
}
}
