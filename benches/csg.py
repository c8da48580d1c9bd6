"""CSG trees and chains beside Manifold, on one core: python benches/csg.py [trees] [chains] [growth].

Each result is the next operand. Ours goes through arrays and is verified at every step.
"""

import json
import lzma
import statistics
import sys
import time

import exact_predicates as ep
import manifold3d
import numpy as np
import trimesh
from solids import DATA, box, load, turned

KINDS = {
    "union": manifold3d.OpType.Add,
    "intersection": manifold3d.OpType.Intersect,
    "difference": manifold3d.OpType.Subtract,
}
rng = np.random.default_rng(1)


def leaf(mesh):
    return {"points": mesh[0], "triangles": mesh[1]}


def with_arrays(node):
    if "points" in node:
        points, triangles = np.array(node["points"], float), np.array(node["triangles"], np.int64)
        return leaf((points.reshape(-1, 3), triangles.reshape(-1, 3)))
    if "matrix" in node:
        return {"matrix": np.array(node["matrix"], float), "of": with_arrays(node["of"])}
    return {**node, "of": [with_arrays(own) for own in node["of"]]}


def ours(node):
    if "points" in node:
        return node["points"], node["triangles"]
    if "matrix" in node:
        (points, triangles), matrix = ours(node["of"]), node["matrix"]
        way = -1 if np.linalg.det(matrix[:, :3]) < 0 else 1
        return points @ matrix[:, :3].T + matrix[:, 3], triangles[:, ::way]
    solid = getattr(ep, node["operation"])([ours(own) for own in node["of"]], threads=1)
    return solid.points, solid.triangles


def theirs(node):
    if "points" in node:
        points, triangles = np.array(node["points"], order="C"), node["triangles"].astype(np.uint64)
        return manifold3d.Manifold(manifold3d.Mesh64(points, triangles))
    if "matrix" in node:
        return theirs(node["of"]).transform(node["matrix"])
    parts = [theirs(own) for own in node["of"]]
    return manifold3d.Manifold.batch_boolean(parts, KINDS[node["operation"]])


def timed(job):
    times = []
    while len(times) < 5 and sum(times) < 1:
        start, result = time.perf_counter(), job()
        times.append(time.perf_counter() - start)
    return 1e3 * statistics.median(times), result


def row(name, node):
    mine, (points, triangles) = timed(lambda: ours(node))
    peer, mesh = timed(lambda: theirs(node).to_mesh64())
    own = trimesh.Trimesh(points, triangles, process=False)
    other = trimesh.Trimesh(mesh.vert_properties, mesh.tri_verts, process=False)
    assert own.is_watertight, name
    assert abs(own.volume - other.volume) < 1e-9 * other.volume, name
    print(
        f"| {name} | {peer / mine:.2f}× | {mine:.3g} | {peer:.3g} "
        f"| {len(triangles)} | {len(other.faces)} | {own.area / other.area:.4f} |",
        flush=True,
    )
    return peer / mine, len(triangles) / len(other.faces)


def trees():
    for path in sorted((DATA.parent / "csg").glob("*.json.xz")):
        yield row(
            path.name.split(".")[0], with_arrays(json.loads(lzma.decompress(path.read_bytes())))
        )


def chain(operation, meshes):
    node = leaf(meshes[0])
    for mesh in meshes[1:]:
        node = {"operation": operation, "of": [node, leaf(mesh)]}
    return node


def slid(count):
    return [box([0.1 * i, 0, 0], [0.1 * i + 1, 1, 1]) for i in range(count)]


def decimal_boxes(count):
    lows = rng.integers(0, 10, (count, 3))
    return [box(low * 0.1, low * 0.1 + rng.integers(1, 5, 3) * 0.1) for low in lows]


def chains():
    slot = [load(f"turned-cuts/tool0{i}.obj") for i in range(1, 7)]
    yield row(
        "a slot in a turned block", chain("difference", [load("turned-cuts/start.obj"), *slot])
    )
    for name, operation, meshes in [
        ("100 slid boxes", "union", slid(100)),
        ("100 decimal boxes", "union", decimal_boxes(100)),
        ("100 decimal pockets", "difference", [box(0.0, 1.2), *decimal_boxes(100)]),
    ]:
        yield row(name, chain(operation, meshes))
        yield row("the same, turned", chain(operation, [turned(own, [1, 2, 3]) for own in meshes]))


def growth():
    def cylinders(sides):
        mesh = trimesh.creation.cylinder(1, 1, sections=sides)
        return [(mesh.vertices + [x, 0, 0], np.asarray(mesh.faces)) for x in (0, 0.7)]

    def cubes(count):
        return [turned(box(-1.0, 1.0), vector) for vector in rng.normal(size=(count, 3))]

    for name, operation, meshes, size in [
        ("flush cylinders of {} sides", "union", cylinders, 50),
        ("{} slid boxes at once", "union", slid, 10),
        ("the common part of {} turned cubes", "intersection", cubes, 5),
    ]:
        for count in (size, 10 * size):
            node = {"operation": operation, "of": list(map(leaf, meshes(count)))}
            yield row(name.format(count), node)


for table in (trees, chains, growth):
    if table.__name__ in sys.argv[1:] or not sys.argv[1:]:
        print(
            f"| {table.__name__}, ms | ratio | ours | Manifold | triangles | Manifold's | area over its |"
        )
        print(f"|---|{'--:|' * 6}")
        speed, size = map(statistics.geometric_mean, zip(*table(), strict=True))
        print(f"\nGeometric means: {speed:.2f}× the speed, and {size:.2f}× the triangles.\n")
