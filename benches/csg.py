"""CSG beside Manifold, on one core: python benches/csg.py [trees] [chains] [growth] [tetgen].

Each result is the next operand. Ours goes through arrays and is verified at every step.
"""

import json
import lzma
import pickle
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import exact_predicates as ep
import manifold3d
import numpy as np
import trimesh
from solids import DATA, box, decimal_box, load, manifold, turned, volume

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


def joined(meshes):
    starts = np.cumsum([0] + [len(points) for points, _ in meshes])
    faces = [mesh[1] + start for mesh, start in zip(meshes, starts, strict=False)]
    return np.concatenate([points for points, _ in meshes]), np.concatenate(faces)


def cylinders(sides):
    mesh = trimesh.creation.cylinder(1, 1, sections=sides)
    return [(mesh.vertices + [x, 0, 0], np.asarray(mesh.faces)) for x in (0, 0.7)]


def cubes(count):
    return [turned(box(-1.0, 1.0), vector) for vector in rng.normal(size=(count, 3))]


def plates(count):
    return [joined([box([0, 0, 0.2 * i], [1, 1, 0.2 * i + 0.1]) for i in range(count)])]


def nested(count, shape):
    """Every other shell is a cavity."""
    return [
        joined([(shape[0] * 0.1 * (count - i), shape[1][:, :: (-1) ** i]) for i in range(count)])
    ]


def nested_boxes(count):
    return nested(count, box(-1.0, 1.0))


def nested_balls(count):
    ball = trimesh.creation.icosphere(1)
    return nested(count, (np.asarray(ball.vertices), np.asarray(ball.faces)))


def drilled(meshes):
    return [*meshes, box([0.3, 0.3, -1e4], [0.6, 0.6, 1e4])]


def locate(meshes):
    """As many points as the mesh has triangles."""
    [(points, triangles)] = meshes
    queries = np.random.default_rng(1).uniform(points.min(0), points.max(0), (len(triangles), 3))
    return partial(ep.point_mesh, queries, points, triangles, threads=1)


MEASURE = """
import pickle, sys
used = lambda field: int(open("/proc/self/status").read().split(field)[1].split()[0]) / 1024
job = pickle.load(sys.stdin.buffer)
before = used("VmRSS:")
job()
print(used("VmHWM:") - before)
"""


def peak_memory(job):
    """The MB that a job adds to a new process, code included."""
    return float(subprocess.check_output([sys.executable, "-c", MEASURE], input=pickle.dumps(job)))


def growth():
    def operation(name):
        return lambda meshes: partial(getattr(ep, name), meshes, threads=1)

    union, common, less = map(operation, KINDS)
    print("| ten times the input | size | ms | then | times | MB | then |")
    print(f"|---|{'--:|' * 6}")
    for name, job, make, size in [
        ("flush cylinders, by sides", union, cylinders, 100),
        ("slid boxes at once", union, slid, 100),
        ("the common part of turned cubes", common, cubes, 50),
        ("stacked plates, repaired", union, plates, 1000),
        ("stacked plates, drilled", less, lambda count: drilled(plates(count)), 300),
        ("stacked plates, `point_mesh`", locate, plates, 1000),
        ("nested boxes, repaired", union, nested_boxes, 300),
        ("nested boxes, drilled", less, lambda count: drilled(nested_boxes(count)), 100),
        ("nested boxes, `point_mesh`", locate, nested_boxes, 300),
        ("nested balls, repaired", union, nested_balls, 100),
        ("nested balls, `point_mesh`", locate, nested_balls, 100),
    ]:
        upright = [make(size), make(10 * size)]
        tilted = [[turned(mesh, [1, 2, 3]) for mesh in meshes] for meshes in upright]
        for label, inputs in [(name, upright), ("the same, turned", tilted)]:
            few, many = (timed(job(meshes))[0] for meshes in inputs)
            memory = " | ".join(f"{peak_memory(job(meshes)):.1f}" for meshes in inputs)
            print(
                f"| {label} | {size} | {few:.3g} | {many:.4g} | {many / few:.1f} | {memory} |",
                flush=True,
            )


def tetgen():
    """Runs the `tetgen` on the path. A mesh counts if its cells have the solid's volume."""

    def is_meshed(mesh, folder):
        lines = [f"OFF\n{len(mesh[0])} {len(mesh[1])} 0"]
        lines += [" ".join(map(repr, point)) for point in mesh[0].tolist()]
        lines += [f"3 {a} {b} {c}" for a, b, c in mesh[1]]
        (folder / "part.off").write_text("\n".join(lines) + "\n")
        command = ["timeout", "10", "tetgen", "-pQ", folder / "part.off"]
        if subprocess.run(command, capture_output=True, check=False).returncode:
            return False
        points, cells = (
            np.array([line.split() for line in text.splitlines()[1:] if line[0] != "#"], float)
            for text in ((folder / f"part.1.{end}").read_text() for end in ("node", "ele"))
        )
        if not len(points) or not len(cells):
            return False
        corners = points[cells[:, 1:5].astype(int) - int(points[0, 0]), 1:4]
        found = abs(np.linalg.det(corners[:, 1:] - corners[:, :1])).sum() / 6
        return abs(found - volume(*mesh)) < 1e-9

    pairs = [
        [turned(decimal_box(), vector) for _ in range(2)] for vector in rng.normal(size=(1000, 3))
    ]
    for name, make in [
        ("our unions", lambda pair: ours({"operation": "union", "of": list(map(leaf, pair))})),
        ("Manifold's unions", lambda pair: manifold(pair, "union")),
        ("first operands", lambda pair: pair[0]),
    ]:
        with tempfile.TemporaryDirectory() as folder:
            count = sum(is_meshed(make(pair), Path(folder)) for pair in pairs)
        print(f"TetGen meshes {count} of {len(pairs)} of {name}.")


for table in (trees, chains):
    if table.__name__ in sys.argv[1:] or not sys.argv[1:]:
        print(
            f"| {table.__name__}, ms | ratio | ours | Manifold | triangles | Manifold's | area over its |"
        )
        print(f"|---|{'--:|' * 6}")
        speed, size = map(statistics.geometric_mean, zip(*table(), strict=True))
        print(f"\nGeometric means: {speed:.2f}× the speed, and {size:.2f}× the triangles.\n")
for table in (growth, tetgen):
    if table.__name__ in sys.argv[1:] or not sys.argv[1:]:
        table()
