"""Geometric predicates and Delaunay meshes, exact for every finite input.

Points are arrays whose last axis is the coordinates, and the other axes broadcast. Input that is
not finite, or that float64 cannot hold exactly, raises an error that names its place.
"""

from ._device import c_source
from ._meshes import (
    SelfIntersections,
    Tetrahedralization,
    Triangulation,
    self_intersections,
    tetrahedralize,
    triangulate,
)
from ._native import __version__, check_environment
from ._shapes import (
    Intersection,
    point_mesh,
    point_polygon,
    point_segment2d,
    point_segment3d,
    point_tetrahedron,
    point_triangle2d,
    point_triangle3d,
    ray_triangle3d,
    segment_segment2d,
    segment_triangle3d,
    triangle_triangle3d,
)
from ._signs import incircle, insphere, orient2d, orient3d
from ._solids import Solid, difference, intersection, repair, union

__all__ = [
    "Intersection",
    "SelfIntersections",
    "Solid",
    "Tetrahedralization",
    "Triangulation",
    "__version__",
    "c_source",
    "check_environment",
    "difference",
    "incircle",
    "insphere",
    "intersection",
    "orient2d",
    "orient3d",
    "point_mesh",
    "point_polygon",
    "point_segment2d",
    "point_segment3d",
    "point_tetrahedron",
    "point_triangle2d",
    "point_triangle3d",
    "ray_triangle3d",
    "repair",
    "segment_segment2d",
    "segment_triangle3d",
    "self_intersections",
    "tetrahedralize",
    "triangle_triangle3d",
    "triangulate",
    "union",
]
