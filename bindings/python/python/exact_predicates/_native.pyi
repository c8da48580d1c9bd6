from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "check_environment",
    "classify",
    "point_mesh",
    "point_polygon",
    "self_intersections",
    "signs",
    "tetrahedralize",
    "triangulate",
]

_Points: TypeAlias = NDArray[np.float64]
_Indices: TypeAlias = NDArray[np.uint32]
_Tables: TypeAlias = list[NDArray[np.int32]]

def signs(name: str, count: int, points: list[_Points]) -> NDArray[np.int8]: ...
def classify(name: str, count: int, points: list[_Points]) -> NDArray[np.int8]: ...
def point_polygon(points: _Points, rings: list[_Points]) -> NDArray[np.int8]: ...
def point_mesh(points: _Points, vertices: _Points, triangles: _Indices) -> NDArray[np.int8]: ...
def triangulate(
    points: _Points,
    segments: _Indices,
    holes: _Points,
    polygons: list[list[list[int]]] | None,
    split_crossings: bool,
    keep_hull: bool,
    max_crossings: int | None,
) -> tuple[_Points, _Tables]: ...
def tetrahedralize(points: _Points, max_cells: int | None) -> _Tables: ...
def self_intersections(points: _Points, triangles: _Indices, max_pairs: int | None) -> _Tables: ...
def check_environment() -> None: ...
