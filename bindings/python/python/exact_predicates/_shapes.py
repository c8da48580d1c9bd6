"""Where points lie, and how shapes meet.

A part of a shape is given as the set of its vertices, one bit each, from the lowest. For a triangle
0 is outside, 0b001 the first vertex, 0b110 the edge opposite that, and 0b111 the inside.
"""

from collections.abc import Iterable
from typing import NamedTuple

from numpy.typing import ArrayLike

from . import _arrays, _native
from ._arrays import Small, thread_count, unwrapped
from ._batches import broadcast
from ._environment import in_default_environment


class Intersection(NamedTuple):
    """What two shapes have in common."""

    dimension: Small
    """-1 for nothing, 0 for a point, 1 for a segment and 2 for an area."""
    first: Small
    """The part of the first shape that holds it, without its ends."""
    second: Small
    """The part of the second."""


def _meet(name: str, dimension: int, threads: int | None, **points: ArrayLike) -> Intersection:
    answers = broadcast(_native.classify, name, dimension, points, threads, answer_shape=(3,))
    return Intersection(*(unwrapped(answers[..., i]) for i in range(3)))


def _locate(name: str, dimension: int, threads: int | None, **points: ArrayLike) -> Small:
    return _meet(name, dimension, threads, **points).second


def point_segment2d(
    p: ArrayLike, a: ArrayLike, b: ArrayLike, *, threads: int | None = None
) -> Small:
    """The part of the segment ab that holds p, or 0."""
    return _locate("point_segment2d", 2, threads, p=p, a=a, b=b)


def point_segment3d(
    p: ArrayLike, a: ArrayLike, b: ArrayLike, *, threads: int | None = None
) -> Small:
    """The part of the segment ab that holds p, or 0."""
    return _locate("point_segment3d", 3, threads, p=p, a=a, b=b)


def point_triangle2d(
    p: ArrayLike, a: ArrayLike, b: ArrayLike, c: ArrayLike, *, threads: int | None = None
) -> Small:
    """The part of the triangle abc that holds p, or 0."""
    return _locate("point_triangle2d", 2, threads, p=p, a=a, b=b, c=c)


def point_triangle3d(
    p: ArrayLike, a: ArrayLike, b: ArrayLike, c: ArrayLike, *, threads: int | None = None
) -> Small:
    """The part of the triangle abc that holds p, or 0."""
    return _locate("point_triangle3d", 3, threads, p=p, a=a, b=b, c=c)


def point_tetrahedron(
    p: ArrayLike,
    a: ArrayLike,
    b: ArrayLike,
    c: ArrayLike,
    d: ArrayLike,
    *,
    threads: int | None = None,
) -> Small:
    """The part of the tetrahedron abcd that holds p, or 0."""
    return _locate("point_tetrahedron", 3, threads, p=p, a=a, b=b, c=c, d=d)


def segment_segment2d(
    a: ArrayLike, b: ArrayLike, c: ArrayLike, d: ArrayLike, *, threads: int | None = None
) -> Intersection:
    """How the segments ab and cd meet."""
    return _meet("segment_segment2d", 2, threads, a=a, b=b, c=c, d=d)


def segment_triangle3d(
    p: ArrayLike,
    q: ArrayLike,
    a: ArrayLike,
    b: ArrayLike,
    c: ArrayLike,
    *,
    threads: int | None = None,
) -> Intersection:
    """How the segment pq meets the triangle abc."""
    return _meet("segment_triangle3d", 3, threads, p=p, q=q, a=a, b=b, c=c)


def ray_triangle3d(
    origin: ArrayLike,
    through: ArrayLike,
    a: ArrayLike,
    b: ArrayLike,
    c: ArrayLike,
    *,
    threads: int | None = None,
) -> Intersection:
    """How a ray meets the triangle abc. Its origin is the part 0b01, and all else 0b11."""
    return _meet("ray_triangle3d", 3, threads, origin=origin, through=through, a=a, b=b, c=c)


def triangle_triangle3d(
    a: ArrayLike,
    b: ArrayLike,
    c: ArrayLike,
    d: ArrayLike,
    e: ArrayLike,
    f: ArrayLike,
    *,
    threads: int | None = None,
) -> Intersection:
    """How the triangles abc and def meet."""
    return _meet("triangle_triangle3d", 3, threads, a=a, b=b, c=c, d=d, e=e, f=f)


@in_default_environment
def point_polygon(p: ArrayLike, outline: ArrayLike, holes: Iterable[ArrayLike] = ()) -> Small:
    """1 inside, 0 on a ring and -1 outside. Rings are (n, 2), wind either way and are even-odd."""
    points = _arrays.points("p", p, 2)
    rings = [_arrays.point_rows("outline", outline, 2)]
    rings += [_arrays.point_rows(f"holes[{i}]", hole, 2) for i, hole in enumerate(holes)]
    return unwrapped(_native.point_polygon(points.reshape(-1, 2), rings).reshape(points.shape[:-1]))


@in_default_environment
def point_mesh(
    p: ArrayLike, vertices: ArrayLike, triangles: ArrayLike, *, threads: int | None = None
) -> Small:
    """1 inside a closed surface, 0 on it and -1 outside.

    A point is inside if a ray from it crosses the surface an odd number of times. So triangles may
    wind any way, and where two shells overlap is outside. A surface that is not closed has no
    inside, and is a ValueError.
    """
    points, corners = _arrays.points("p", p, 3), _arrays.point_rows("vertices", vertices, 3)
    faces = _arrays.indices("triangles", triangles, 3, len(corners))
    rows = points.reshape(-1, 3)
    sides = _native.point_mesh(rows, corners, faces, thread_count(threads))
    return unwrapped(sides.reshape(points.shape[:-1]))
