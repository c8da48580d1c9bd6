"""Every entry, in rounding and flush modes that another extension has set."""

import ctypes
import dataclasses
import subprocess
from contextlib import contextmanager
from pathlib import Path

import exact_predicates as ep
import numpy as np
import pytest

HEADER = Path(__file__).resolve().parents[2] / "c" / "tests" / "modes.h"
FACES = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]]


@pytest.fixture(scope="module")
def foreign(tmp_path_factory):
    library = tmp_path_factory.mktemp("modes") / "modes.so"
    text = f'#include "{HEADER}"\nint set(int m) {{ set_mode(m); return mode_register(); }}\n'
    text += "int get(void) { return mode_register(); }"
    command = ["cc", "-shared", "-fPIC", "-x", "c", "-", "-lm", "-o", library]
    subprocess.run(command, input=text, text=True, check=True)
    modes = ctypes.CDLL(library)

    @contextmanager
    def within(mode):
        try:
            before = modes.set(mode)
            yield
            assert modes.get() == before
        finally:
            modes.set(0)

    return within


def as_bytes(result):
    parts = dataclasses.astuple(result) if dataclasses.is_dataclass(result) else [result]
    return [np.asarray(part).tobytes() for part in parts]


@pytest.mark.parametrize(("step", "kind"), [(0.1, "f8"), (1e-70, "f8"), (1e-42, "f4")])
def test_no_mode_changes_an_answer(foreign, step, kind):
    rng = np.random.default_rng(1)
    grid = (rng.integers(3, 9, (5, 300_000, 3)) * step).astype(kind)
    few, flat = grid[:, :500], grid[:, :500, :2]
    corner = np.vstack([np.zeros(3), np.eye(3)])
    solids = [(((corner * 7 + shift) * step).astype(kind), FACES) for shift in (0, 1)]
    calls = [
        lambda: [ep.orient2d(*query) for query in flat[:3].swapaxes(0, 1)],
        lambda: [ep.insphere(*query) for query in few.swapaxes(0, 1)],
        lambda: ep.orient2d(*grid[:3, :, :2], threads=2),
        lambda: ep.insphere(*few),
        lambda: ep.segment_segment2d(*flat[:4]),
        lambda: ep.point_polygon(flat[0], flat[1, :9]),
        lambda: ep.point_mesh(few[0], *solids[1]),
        lambda: ep.triangulate(grid[0, :40_000, :2], threads=2),
        lambda: ep.tetrahedralize(few[0]),
        lambda: ep.self_intersections(few[0], np.arange(90).reshape(-1, 3)),
        lambda: ep.difference(solids),
    ]
    expected = [as_bytes(call()) for call in calls]
    for mode in (1, 2, 3, 4, 8, 13):
        with foreign(mode):
            found = [call() for call in calls]
        assert list(map(as_bytes, found)) == expected, mode
