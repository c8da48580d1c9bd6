// The constrained Delaunay triangulation, with crossings split.

#include "kernel.h"
#include <CGAL/Constrained_Delaunay_triangulation_2.h>

extern "C" size_t cgal_constrain(const Point2* points, size_t count, const uint32_t* ends, size_t segments) {
  std::vector<std::pair<size_t, size_t>> pairs;
  for (size_t i = 0; i < segments; ++i) pairs.emplace_back(ends[2 * i], ends[2 * i + 1]);
  CGAL::Constrained_Delaunay_triangulation_2<Kernel, CGAL::Default, CGAL::Exact_predicates_tag> mesh;
  mesh.insert_constraints(points, points + count, pairs.begin(), pairs.end());
  return mesh.number_of_faces();
}
