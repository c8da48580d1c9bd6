"""Exact booleans of solids, rounded to floats in which the result is verified."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Floats, indices, limit, point_rows, thread_count
from ._environment import in_default_environment
from ._meshes import Indices


@dataclass(frozen=True, eq=False)
class Solid:
    """A closed surface, wound outward, with no intersecting pair and no flat triangle."""

    points: Floats
    """(n, 3), in lexicographic order. Parts that touch have one each at that place."""
    triangles: Indices
    """(n, 3), counterclockwise from outside."""
    volume: float
    rounds: int
    """The rounds of snapping that rounding needed."""
    moved: float
    """The surface is no further than this from its exact place."""
    turned: list[int]
    """The meshes in which a body was inside out."""
    left_out: list[float]
    """For each mesh, the volume that wound negatively."""
    sources: Indices
    """(n, 2): for each triangle, a mesh and a triangle of it in whose plane it lies."""
    shells: int
    """The connected surfaces, those of cavities included."""
    mended: list[int]
    """The meshes that had a seam, a T-junction, or a face that was flipped or repeated."""


Meshes = Iterable[Solid | tuple[ArrayLike, ArrayLike]]


@in_default_environment
def _combine(
    operation: str,
    meshes: Meshes,
    float32: bool,
    resolution: float | None,
    max_crossings: int | None,
    threads: int | None,
) -> Solid:
    operands, float32_input = [], False
    for i, operand in enumerate(meshes):
        points, triangles = (
            (operand.points, operand.triangles) if isinstance(operand, Solid) else operand
        )
        mesh = "" if operation == "repair" else f"meshes[{i}] "
        given = point_rows(f"{mesh}points", points, 3)
        float32_input |= isinstance(points, np.ndarray) and points.dtype == np.float32
        operands.append((given, indices(f"{mesh}triangles", triangles, 3, len(given))))
    most = limit("max_crossings", max_crossings)
    return Solid(
        *_native.boolean(
            operation, operands, (float32_input, float32), resolution, most, thread_count(threads)
        )
    )


def union(
    meshes: Meshes,
    *,
    float32: bool = False,
    resolution: float | None = None,
    max_crossings: int | None = None,
    threads: int | None = None,
) -> Solid:
    """What is in any of the meshes, each a Solid or a closed surface as (points, triangles).

    What is thinner than `resolution` is removed, and 0 gives the exact result for the floats. By
    default it is the noise of the coordinates, which is that of float32 if any has that type.

    With `float32`, the points are numbers that float32 holds, as binary STL needs. A result that
    cannot be verified raises ArithmeticError.
    """
    return _combine("union", meshes, float32, resolution, max_crossings, threads)


def intersection(
    meshes: Meshes,
    *,
    float32: bool = False,
    resolution: float | None = None,
    max_crossings: int | None = None,
    threads: int | None = None,
) -> Solid:
    """What is in all of the meshes. See `union`."""
    return _combine("intersection", meshes, float32, resolution, max_crossings, threads)


def difference(
    meshes: Meshes,
    *,
    float32: bool = False,
    resolution: float | None = None,
    max_crossings: int | None = None,
    threads: int | None = None,
) -> Solid:
    """What is in the first of the meshes and in no other. See `union`."""
    return _combine("difference", meshes, float32, resolution, max_crossings, threads)


def repair(
    points: Solid | ArrayLike,
    triangles: ArrayLike | None = None,
    *,
    float32: bool = False,
    resolution: float | None = None,
    max_crossings: int | None = None,
    threads: int | None = None,
) -> Solid:
    """The solid around which a closed surface winds positively. See `union`."""
    if isinstance(points, Solid) != (triangles is None):
        raise TypeError("repair takes either a Solid, or points and triangles")
    mesh = points if isinstance(points, Solid) else (points, () if triangles is None else triangles)
    return _combine("repair", [mesh], float32, resolution, max_crossings, threads)
