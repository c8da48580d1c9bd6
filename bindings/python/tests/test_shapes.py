"""Classification and meshes."""

import exact_predicates as ep
import numpy as np
import pytest

TRIANGLE = [0, 0, 0], [4, 0, 0], [0, 4, 0]
SQUARE = [[0, 0], [4, 0], [4, 4], [0, 4]]


def test_parts_are_sets_of_vertices():
    points = [[9, 9, 0], [0, 0, 0], [2, 2, 0], [1, 1, 0]]
    assert ep.point_triangle3d(points, *TRIANGLE).tolist() == [0, 0b001, 0b110, 0b111]
    assert ep.point_triangle2d([2, 0], *SQUARE[:3]) == 0b011
    assert ep.point_tetrahedron([1, 1, 0], *TRIANGLE, [0, 0, 4]) == 0b0111
    assert ep.point_segment2d([4, 0], *SQUARE[:2]) == 0b10
    assert ep.point_segment3d([1, 0, 0], *TRIANGLE[:2]) == 0b11
    assert ep.segment_segment2d([0, 0], [2, 2], [1, 1], [5, 0]) == (0, 0b11, 0b01)
    assert ep.segment_triangle3d([1, 0, 9], [1, 0, 8], *TRIANGLE) == (-1, 0, 0)
    assert ep.ray_triangle3d([1, 0, 9], [1, 0, 8], *TRIANGLE) == (0, 0b11, 0b011)
    met = ep.triangle_triangle3d(*TRIANGLE, *TRIANGLE[:2], [[0, 0, 1], [1, 1, 0]])
    assert met.dimension.tolist() == [1, 2]


def test_polygons_and_closed_surfaces():
    sides = ep.point_polygon([[3, 3], [4, 1], [1.2, 1.2]], SQUARE, [[[1, 1], [2, 1], [1, 2]]])
    assert sides.tolist() == [1, 0, -1]
    faces = [[0, 1, 2], [0, 1, 3], [1, 2, 3], [2, 0, 3]]
    sides = ep.point_mesh([[1, 1, 1], [1, 1, 4], [1, 1, -1]], [*TRIANGLE, [1, 1, 4]], faces)
    assert sides.tolist() == [1, 0, -1]


def test_an_open_surface_has_no_inside():
    with pytest.raises(ValueError, match="not closed: 3 edge"):
        ep.point_mesh([1, 1, 0], TRIANGLE, [[0, 1, 2]])


def test_solids():
    faces = np.array([[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]])
    corners = np.array([[0, 0, 0], [6, 0, 0], [0, 6, 0], [0, 0, 6]])
    meshes = [(corners, faces), (corners + np.array([3, 0, 0]), faces)]
    volumes = [job(meshes).volume for job in (ep.union, ep.intersection, ep.difference)]
    assert volumes == [67.5, 4.5, 31.5]
    solid = ep.repair(corners * 0.1, faces[:, ::-1], float32=True)
    assert (solid.turned, solid.triangles.shape) == ([0], (4, 3))
    assert (solid.points.astype("f4") == solid.points).all()
    assert ep.difference([meshes[0], meshes[0]]).triangles.shape == (0, 3)
    assert ep.repair(ep.difference([ep.union(meshes), meshes[1]])).volume == 31.5
    with pytest.raises(ValueError, match="mesh 1 has points, but no faces"):
        ep.union([meshes[0], (corners, [])])
    with pytest.raises(ValueError, match=r"f32 cannot hold.*float32"):
        ep.repair(corners + 4_100_000.1, faces, float32=True)
    with pytest.raises(ValueError, match="mesh 1 is not closed"):
        ep.union([meshes[0], (corners, faces[1:])])


def test_a_mesh_of_ties_is_delaunay():
    points = np.indices((9, 9)).reshape(2, -1).T * 0.1
    mesh = ep.triangulate(points)
    a, b, c = points[mesh.triangles.T]
    assert mesh.triangles.shape == (128, 3)
    assert (ep.orient2d(a, b, c) == 1).all()
    assert (ep.incircle(a, b, c, points[:, None]) <= 0).all()
    assert (mesh.neighbours == -1).sum() == len(mesh.hull) == 32
    assert ep.triangulate([]).triangles.shape == (0, 3)
    assert ep.tetrahedralize([*TRIANGLE, [0, 0, 4], [1, 1, 1]]).tetrahedra.shape == (4, 4)


def test_outlines():
    bow_tie = ep.triangulate(SQUARE, polygons=[[[0, 2, 1, 3]]])
    assert (bow_tie.points[4:].tolist(), len(bow_tie.triangles)) == ([[2, 2]], 2)
    assert len(ep.triangulate(SQUARE, [[0, 2], [1, 3]], [[2, 1]], keep_hull=True).triangles) == 3


def test_self_intersections():
    points = [*TRIANGLE, [1, 1, -1], [1, 1, 1], [9, 9, 0]]
    found = ep.self_intersections(points, [[0, 1, 2], [3, 4, 5], [0, 0, 1]])
    assert (found.pairs.tolist(), found.flat.tolist()) == ([[0, 1]], [2])


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"segments": [[0, 2], [1, 3]], "split_crossings": False}, ValueError, "0 and 1 cross"),
        ({"segments": [[0, 2], [1, 3]], "max_crossings": 0}, ValueError, "max_crossings raises"),
        ({"segments": [[0, 2], [1, -1]]}, ValueError, r"segments\[1, 1\] is -1"),
        ({"segments": [[0, 2**32]]}, ValueError, r"segments\[0, 1\]"),
        ({"segments": [[0, 1.5]]}, TypeError, "integers"),
        ({"segments": [[0, 2]], "holes": [[1, 1]]}, ValueError, "hole 0"),
        ({"polygons": [[[0, 1, 4]]]}, ValueError, r"polygons\[0\]\[0\]\[2\] is 4"),
        ({"polygons": [[0, 1, 2]]}, ValueError, "list of indices"),
        ({"segments": [[0, 1], [1, 2], [2, 3]]}, ValueError, "loose end.*keep_hull"),
        ({"polygons": [[[0, 1]]]}, ValueError, "no area"),
        ({"max_crossings": -1}, ValueError, "negative"),
    ],
)
def test_faulty_outlines_are_named(options, error, message):
    with pytest.raises(error, match=message):
        ep.triangulate(SQUARE, **options)


def test_a_solid_has_a_resolution_and_sources():
    corners, faces = np.eye(4, 3), [[0, 1, 2], [0, 3, 1], [1, 3, 2], [2, 3, 0]]
    parts = [(corners, faces), (corners * [1, 1, -1] - [0, 0, 1e-16], faces)]
    joined, exact = ep.union(parts), ep.union(parts, resolution=0)
    assert (joined.shells, len(joined.triangles), exact.shells) == (1, 4, 2)
    assert exact.sources[np.lexsort(exact.sources.T[::-1])].tolist() == [
        [mesh, face] for mesh in range(2) for face in range(4)
    ]
    with pytest.raises(ValueError, match="resolution"):
        ep.union(parts, resolution=-1)
