"""Delaunay meshes, and the self-intersections of surfaces."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import Floats, indices, limit, point_rows, thread_count
from ._environment import in_default_environment

Indices = NDArray[np.int32]


@dataclass(frozen=True, eq=False)
class Triangulation:
    """A triangle mesh. Indices refer to `points`."""

    points: Floats
    """The input, and then the points that were added where segments cross."""
    added: Floats
    """Those added points alone."""
    triangles: Indices
    """(n, 3), counterclockwise."""
    neighbours: Indices
    """(n, 3): the triangle opposite each corner, or -1."""
    hull: Indices
    """The points on the convex hull, counterclockwise."""
    segments: Indices
    """The edges that lie on segments."""
    merged: Indices
    """A row [repeat, first] for each point that equals an earlier one. Triangles use the first."""


@dataclass(frozen=True, eq=False)
class Tetrahedralization:
    """A tetrahedral mesh. Indices refer to the input."""

    tetrahedra: Indices
    """(n, 4), with positive volume in VTK's order."""
    neighbours: Indices
    """(n, 4): the tetrahedron opposite each corner, or -1."""
    hull: Indices
    """The triangles of the convex hull, counterclockwise from outside."""
    merged: Indices
    """A row [repeat, first] for each point that equals an earlier one."""


@dataclass(frozen=True, eq=False)
class SelfIntersections:
    """The triangles of a surface that meet where they should not."""

    pairs: Indices
    """(n, 2): those that meet anywhere but in a vertex or edge that both have."""
    flat: Indices
    """Those whose corners are collinear. They are in no pair."""


@in_default_environment
def triangulate(
    points: ArrayLike,
    segments: ArrayLike = (),
    holes: ArrayLike = (),
    *,
    polygons: Iterable[Iterable[ArrayLike]] | None = None,
    split_crossings: bool = True,
    keep_hull: bool = False,
    max_crossings: int | None = None,
    threads: int | None = None,
) -> Triangulation:
    """The Delaunay triangulation of (n, 2) points, constrained by an outline if one is given.

    `segments` are pairs of indices. The mesh is eaten away as far as those, from each of the points
    `holes`, and unless `keep_hull` from outside. Or `polygons` gives the region: each is a list of
    rings of indices, its outline first and then its holes. Segments that cross are split at an added
    point, or without `split_crossings` are a ValueError. So is an outline that has a gap, or that
    encloses no area.
    """
    given = point_rows("points", points, 2)
    ends, seeds = indices("segments", segments, 2, len(given)), point_rows("holes", holes, 2)
    rings = None
    if polygons is not None:
        if len(ends) or len(seeds):
            raise ValueError("give either polygons, or segments and holes")
        rings = [
            [
                indices(f"polygons[{i}][{j}]", ring, None, len(given)).tolist()
                for j, ring in enumerate(polygon)
            ]
            for i, polygon in enumerate(polygons)
        ]
    elif len(seeds) and not len(ends):
        raise ValueError("holes need segments around them")
    most = limit("max_crossings", max_crossings)
    added, (triangles, neighbours, hull, edges, merged) = _native.triangulate(
        given, ends, seeds, rings, split_crossings, keep_hull, most, thread_count(threads)
    )
    everything = np.concatenate([given, added])
    return Triangulation(everything, added, triangles, neighbours, hull.ravel(), edges, merged)


@in_default_environment
def tetrahedralize(
    points: ArrayLike, *, max_cells: int | None = None, threads: int | None = None
) -> Tetrahedralization:
    """The Delaunay tetrahedralization of (n, 3) points."""
    given = point_rows("points", points, 3)
    return Tetrahedralization(
        *_native.tetrahedralize(given, limit("max_cells", max_cells), thread_count(threads))
    )


@in_default_environment
def self_intersections(
    points: ArrayLike,
    triangles: ArrayLike,
    *,
    max_pairs: int | None = None,
    threads: int | None = None,
) -> SelfIntersections:
    """Where a surface intersects itself. Equal points are one vertex."""
    given = point_rows("points", points, 3)
    faces = indices("triangles", triangles, 3, len(given))
    pairs, flat = _native.self_intersections(
        given, faces, limit("max_pairs", max_pairs), thread_count(threads)
    )
    return SelfIntersections(pairs, flat.ravel())
