"""Booleans beside Manifold and libigl, on one core: python benches/solids.py [CLASS...].

Each side starts from arrays of points and triangles, and ends with such arrays. Ours is verified.
"""

import os
import statistics
import sys
import time
from pathlib import Path

os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})

import exact_predicates as ep
import manifold3d
import numpy as np
import trimesh
from igl.copyleft import cgal
from scipy.spatial.transform import Rotation

DATA = Path(__file__).resolve().parents[2] / "shared" / "data" / "solid"
rng = np.random.default_rng(1)


def load(name):
    mesh = trimesh.load(DATA / name, process=False)
    points, places = np.unique(mesh.vertices, axis=0, return_inverse=True)
    return points, places.ravel()[mesh.faces]


def turned(mesh, vector):
    return mesh[0] @ Rotation.from_rotvec(vector).as_matrix().T, mesh[1]


def box(low, high):
    unit = trimesh.creation.box()
    return np.where(unit.vertices < 0, low, high), np.asarray(unit.faces)


def decimal_box():
    low = rng.integers(0, 3, 3)
    return box(low * 0.1 + 0.3, rng.integers(low + 1, 5) * 0.1 + 0.3)


def hair(mesh, angle):
    return [mesh, turned(mesh, rng.normal(size=3) * angle)]


def cubes(count, tilt):
    cube = box(-1.0, 1.0)
    spun = (turned(cube, [0, 0, np.pi / 2 * i / count]) for i in range(count))
    return [turned(mesh, np.array([1, 2, 3]) * tilt) for mesh in spun]


def ours(meshes, operation):
    solid = getattr(ep, operation)(meshes, threads=1)
    return solid.points, solid.triangles


def manifold(meshes, operation):
    parts = [
        manifold3d.Manifold(manifold3d.Mesh64(np.array(points, order="C"), faces.astype(np.uint64)))
        for points, faces in meshes
    ]
    kind = manifold3d.OpType.Add if operation == "union" else manifold3d.OpType.Subtract
    mesh = manifold3d.Manifold.batch_boolean(parts, kind).to_mesh64()
    return np.asarray(mesh.vert_properties), np.asarray(mesh.tri_verts)


def libigl(meshes, operation):
    """It takes two operands, so all but the first are joined into one that intersects itself."""
    starts = np.cumsum([0] + [len(points) for points, _ in meshes[1:]])
    points = np.concatenate([points for points, _ in meshes[1:]])
    faces = np.concatenate(
        [mesh[1] + start for mesh, start in zip(meshes[1:], starts, strict=False)]
    )
    kind = "union" if operation == "union" else "minus"
    return cgal.mesh_boolean(
        meshes[0][0], meshes[0][1].astype(np.int64), points, faces.astype(np.int64), kind
    )[:2]


def volume(points, faces):
    return np.linalg.det(points[faces]).sum() / 6 if len(faces) else 0.0


def row(name, jobs, peers, operation="union"):
    """The first peer must give our volume. Manifold need not, where it is only the second."""
    runs = (ours, *peers)
    times = [[] for _ in runs]
    while len(times[0]) < 5 and sum(map(sum, times)) < 8:
        results = []
        for own, run in zip(times, runs, strict=True):
            start = time.perf_counter()
            results.append([run(meshes, operation) for meshes in jobs])
            own.append(time.perf_counter() - start)
    for meshes, mine, theirs in zip(jobs, *results[:2], strict=True):
        assert abs(volume(*mine) - volume(*theirs)) < 1e-9 * abs(volume(*meshes[0])), name
    mine, *others = (1e3 * statistics.median(own) / len(jobs) for own in times)
    cells = " | ".join(f"{other / mine:.2f}× | {other:.4g}" for other in others)
    print(f"| {name} | {mine:.4g} | {cells} |", flush=True)
    return [other / mine for other in others]


BOTH = [libigl, manifold]


def ordinary():
    part = load("fandisk.obj")
    for _ in range(4):
        centre = part[0].mean(axis=0)
        other = turned((part[0] - centre, part[1]), [0.3, 0.5, 0.7])
        meshes = [part, (other[0] + centre + 0.4, other[1])]
        yield row(f"two fandisks, {2 * len(part[1]):,} triangles", [meshes], [manifold])
        part = trimesh.remesh.subdivide(*part)


def degenerate():
    part, vectors = load("fandisk.obj"), rng.normal(size=(60, 3))
    flush = [[turned(decimal_box(), vector) for _ in range(2)] for vector in vectors]
    yield row("flush boxes", flush, BOTH)
    yield row("hair, boxes", [hair(decimal_box(), 10.0**e) for e in rng.uniform(-15, -6, 60)], BOTH)
    for angle in (1e-14, 1e-7):
        yield row(f"hair, fandisk by {angle}", [hair(part, angle)], BOTH)
    yield row("fandisk and itself", [[part, part]], BOTH)
    yield row("fandisk, slid", [[part, (part[0] + [0.1, 0.2, 0], part[1])]], BOTH)
    for count in (7, 20):
        yield row(f"{count} cubes", [cubes(count, 0)], BOTH)
        yield row(f"{count} cubes, tilted", [cubes(count, 0.2)], BOTH)


def files():
    yield row("the hull", [[load("hull-body.obj"), load("hull-mask.obj")]], BOTH, "difference")
    yield row("slivers", [[load("slivers-left.obj"), load("slivers-right.obj")]], BOTH)


if __name__ == "__main__":
    both = ["libigl", "Manifold"]
    for table, peers in [(ordinary, ["Manifold"]), (degenerate, both), (files, both)]:
        if table.__name__ in sys.argv[1:] or not sys.argv[1:]:
            print(f"| {table.__name__}, ms | ours |", *(f"ratio | {peer} |" for peer in peers))
            print(f"|---|--:|{'--:|--:|' * len(peers)}")
            means = map(statistics.geometric_mean, zip(*table(), strict=True))
            print("\nGeometric means:", *(f"{mean:.2f}×" for mean in means), "\n")
