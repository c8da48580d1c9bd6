from collections.abc import Callable
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "__version__",
    "boolean",
    "c_source",
    "check_environment",
    "classify",
    "in_default_environment",
    "incircle",
    "insphere",
    "integer_signs",
    "orient2d",
    "orient3d",
    "point_mesh",
    "point_polygon",
    "self_intersections",
    "signs",
    "tetrahedralize",
    "triangulate",
]

_T = TypeVar("_T")
_Points: TypeAlias = NDArray[np.float64]
_Indices: TypeAlias = NDArray[np.uint32]
_Tables: TypeAlias = list[NDArray[np.int32]]

__version__: str

def in_default_environment(job: Callable[[], _T]) -> _T: ...
def orient2d(a: object, b: object, c: object) -> int | None: ...
def orient3d(a: object, b: object, c: object, d: object) -> int | None: ...
def incircle(a: object, b: object, c: object, d: object) -> int | None: ...
def insphere(a: object, b: object, c: object, d: object, e: object) -> int | None: ...
def signs(name: str, points: list[_Points], answers: NDArray[np.int8]) -> None: ...
def integer_signs(
    name: str, points: list[NDArray[np.int64]], answers: NDArray[np.int8]
) -> None: ...
def classify(name: str, points: list[_Points], answers: NDArray[np.int8]) -> None: ...
def point_polygon(points: _Points, rings: list[_Points]) -> NDArray[np.int8]: ...
def point_mesh(
    points: _Points, vertices: _Points, triangles: _Indices, threads: int
) -> NDArray[np.int8]: ...
def triangulate(
    points: _Points,
    segments: _Indices,
    holes: _Points,
    polygons: list[list[list[int]]] | None,
    split_crossings: bool,
    keep_hull: bool,
    max_crossings: int | None,
    threads: int,
) -> tuple[_Points, _Tables]: ...
def tetrahedralize(points: _Points, max_cells: int | None, threads: int) -> _Tables: ...
def self_intersections(
    points: _Points, triangles: _Indices, max_pairs: int | None, threads: int
) -> _Tables: ...
def c_source() -> str: ...
def check_environment() -> None: ...
def boolean(
    operation: str,
    meshes: list[tuple[_Points, _Indices]],
    float32: tuple[bool, bool],
    resolution: float | None,
    max_crossings: int | None,
    threads: int,
) -> tuple[
    _Points,
    NDArray[np.int32],
    float,
    int,
    float,
    list[int],
    list[float],
    NDArray[np.int32],
    int,
    list[int],
]: ...
