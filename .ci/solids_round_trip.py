"""trimesh reads every format of solid that mesh-demo writes, and libigl finds the same volumes."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy
import trimesh
from igl.copyleft import cgal

DATA = Path(__file__).resolve().parents[2] / "shared" / "data" / "solid"
SOURCES = [DATA / "hull-body.obj", DATA / "hull-mask.obj"]


def run(*arguments: object) -> dict[str, float]:
    return json.loads(subprocess.check_output([sys.argv[1], *map(str, arguments), "--json"]))


operands = [trimesh.load(source, process=False) for source in SOURCES]
arrays = [part for mesh in operands for part in (mesh.vertices, mesh.faces.astype(numpy.int64))]
with tempfile.TemporaryDirectory() as folder:
    for ours, theirs in [
        ("union", "union"),
        ("intersection", "intersect"),
        ("difference", "minus"),
    ]:
        expected = trimesh.Trimesh(*cgal.mesh_boolean(*arrays, theirs)[:2], process=False).volume
        for suffix in ["obj", "off", "ply", "stl"]:
            output = Path(folder) / f"solid.{suffix}"
            summary = run("boolean", ours, *SOURCES, "-o", output)
            mesh = trimesh.load(output, process=False)
            assert len(mesh.faces) == summary["triangles"], output
            # Both volumes are sums in floats, of surfaces that are rounded in different ways.
            allowed = 1e-11 * expected + summary["moved"] * mesh.area
            assert abs(mesh.volume - expected) <= allowed, (ours, suffix, mesh.volume, expected)
            run("intersections", output)
print("trimesh and libigl agree")
