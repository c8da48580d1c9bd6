// Whether shapes meet, and which triangles of a surface do.

#include "kernel.h"
#include <CGAL/Polygon_2_algorithms.h>
#include <CGAL/Polygon_mesh_processing/self_intersections.h>
#include <CGAL/Surface_mesh.h>
#include <CGAL/intersections.h>

using Surface = CGAL::Surface_mesh<Point3>;

template <class Point, class Test>
static void each(const double* coordinates, size_t step, size_t count, bool* meets, Test test) {
  auto p = reinterpret_cast<const Point*>(coordinates);
  for (size_t i = 0; i < count; ++i, p += step) meets[i] = test(p);
}

extern "C" {
// The kinds are those of `shapes::Test`.
void cgal_meets(int kind, const double* x, size_t step, size_t count, bool* meets) {
  using Triangle = Kernel::Triangle_3;
  switch (kind) {
    case 0: return each<Point2>(x, step, count, meets, [](auto p) {
      return CGAL::do_intersect(Kernel::Segment_2(p[0], p[1]), Kernel::Segment_2(p[2], p[3]));
    });
    case 1: return each<Point3>(x, step, count, meets, [](auto p) {
      return CGAL::do_intersect(Kernel::Segment_3(p[0], p[1]), Triangle(p[2], p[3], p[4]));
    });
    case 2: return each<Point3>(x, step, count, meets, [](auto p) {
      return CGAL::do_intersect(Triangle(p[0], p[1], p[2]), Triangle(p[3], p[4], p[5]));
    });
    case 3: return each<Point2>(x, step, count, meets, [](auto p) {
      return !Kernel::Triangle_2(p[1], p[2], p[3]).has_on_unbounded_side(p[0]);
    });
    case 4: return each<Point3>(x, step, count, meets, [](auto p) {
      return !Kernel::Tetrahedron_3(p[1], p[2], p[3], p[4]).has_on_unbounded_side(p[0]);
    });
    default: return each<Point2>(x, step, count, meets, [step](auto p) {
      return CGAL::bounded_side_2(p + 1, p + step, p[0], Kernel()) != CGAL::ON_UNBOUNDED_SIDE;
    });
  }
}

Surface* cgal_surface(const Point3* points, size_t count, const uint32_t* corners, size_t faces) {
  using Vertex = Surface::Vertex_index;
  auto surface = new Surface;
  for (size_t i = 0; i < count; ++i) surface->add_vertex(points[i]);
  for (size_t i = 0; i < faces; ++i, corners += 3)
    surface->add_face(Vertex(corners[0]), Vertex(corners[1]), Vertex(corners[2]));
  return surface;
}

size_t cgal_self_intersections(const Surface* surface) {
  std::vector<std::pair<Surface::Face_index, Surface::Face_index>> pairs;
  CGAL::Polygon_mesh_processing::self_intersections(*surface, std::back_inserter(pairs));
  return pairs.size();
}

void cgal_drop_surface(Surface* surface) { delete surface; }
}
