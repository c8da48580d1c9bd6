// CGAL's side of the benchmarks. Each loop runs there, so that no call crosses the language border.
#pragma once

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <cstdint>

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Point2 = Kernel::Point_2;
using Point3 = Kernel::Point_3;

// A point is its coordinates and nothing else, so CGAL reads the same arrays as everyone.
static_assert(sizeof(Point2) == 2 * sizeof(double) && sizeof(Point3) == 3 * sizeof(double));
