"""Meshes a five-pointed star that crosses itself, and draws it: python draw_mesh.py star.png"""

import sys

import exact_predicates as ep
import matplotlib.pyplot as plt
import numpy as np

angles = np.pi / 2 + np.arange(5) * 4 * np.pi / 5
tips = np.column_stack([np.cos(angles), np.sin(angles)])
scatter = np.random.default_rng(1).uniform(-1, 1, (600, 2))
mesh = ep.triangulate(np.concatenate([tips, scatter]), polygons=[[range(5)]])

plt.triplot(*mesh.points.T, mesh.triangles, linewidth=0.6)
plt.plot(*mesh.added.T, "o", label="added where the outline crosses itself")
plt.axis("equal")
plt.legend(loc="lower center")
plt.savefig(sys.argv[1] if len(sys.argv) > 1 else "star.png")
