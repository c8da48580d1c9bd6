"""meshio reads what mesh-demo writes, bit for bit, and mesh-demo checks what meshio writes."""

import json
import subprocess
import sys

import meshio
import numpy


def run(*arguments: str) -> dict[str, int]:
    return json.loads(subprocess.check_output([sys.argv[1], *arguments, "--json"]))


points = numpy.random.default_rng(1).uniform(-1, 1, (500, 3))
numpy.savetxt("points.xyz", points, fmt="%.17g")
for command, name, cell_type, count in [
    ("triangulate", "plane.obj", "triangle", "triangles"),
    ("triangulate", "plane.vtk", "triangle", "triangles"),
    ("tetrahedralize", "space.vtk", "tetra", "tetrahedra"),
]:
    summary = run(command, "points.xyz", "-o", name)
    mesh = meshio.read(name)
    assert mesh.points.astype("<f8").tobytes() == points.astype("<f8").tobytes(), name
    assert len(mesh.cells_dict[cell_type]) == summary[count], name
    for version in ["4.2", "5.1"]:
        for binary in [True, False]:
            meshio.vtk.write("theirs.vtk", mesh, fmt_version=version, binary=binary)
            assert run("check", "theirs.vtk")[count] == summary[count], (name, version, binary)
print("meshio agrees")
