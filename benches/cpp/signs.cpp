// The four predicates, and Delaunay meshes.

#include "kernel.h"
#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Delaunay_triangulation_3.h>

// CGAL's 3D signs are the opposite of Shewchuk's.
extern "C" {
void cgal_orient2d(const Point2* p, size_t count, int8_t* signs) {
  for (size_t i = 0; i < count; ++i, p += 3) signs[i] = CGAL::orientation(p[0], p[1], p[2]);
}

void cgal_orient3d(const Point3* p, size_t count, int8_t* signs) {
  for (size_t i = 0; i < count; ++i, p += 4) signs[i] = -CGAL::orientation(p[0], p[1], p[2], p[3]);
}

void cgal_incircle(const Point2* p, size_t count, int8_t* signs) {
  for (size_t i = 0; i < count; ++i, p += 4)
    signs[i] = CGAL::side_of_oriented_circle(p[0], p[1], p[2], p[3]);
}

void cgal_insphere(const Point3* p, size_t count, int8_t* signs) {
  for (size_t i = 0; i < count; ++i, p += 5)
    signs[i] = -CGAL::side_of_oriented_sphere(p[0], p[1], p[2], p[3], p[4]);
}

size_t cgal_triangulate(const Point2* p, size_t count) {
  return CGAL::Delaunay_triangulation_2<Kernel>(p, p + count).number_of_faces();
}

size_t cgal_tetrahedralize(const Point3* p, size_t count) {
  return CGAL::Delaunay_triangulation_3<Kernel>(p, p + count).number_of_cells();
}
}
