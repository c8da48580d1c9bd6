"""Memory, threads and Ctrl-C."""

import signal
import subprocess
import sys
import tracemalloc
from importlib.metadata import version

import exact_predicates as ep
import numpy as np
import pytest


def run(script):
    start = "import exact_predicates as ep, numpy as np\nrng = np.random.default_rng(1)\n"
    command = [sys.executable, "-c", start + script]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def test_broadcasting_copies_nothing_in_full():
    points = np.random.default_rng(1).random((2000, 2))
    a, b, c = points[ep.triangulate(points).triangles.T]
    tracemalloc.start()
    signs = ep.incircle(a, b, c, points[:, None], threads=2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2 * signs.nbytes
    assert (signs == ep.incircle(a, b, c, points[:, None], threads=1)).all()
    assert signs.max() == 0 and (signs == 0).sum() == 3 * len(a)


def test_a_fault_on_any_thread_is_placed():
    points = np.zeros((600_000, 2))
    points[400_000, 1] = np.inf
    with pytest.raises(ValueError, match=r"c\[400000, 1\] is inf"):
        ep.orient2d([0, 0], [1, 0], points, threads=3)
    with pytest.raises(ValueError, match="at least 1"):
        ep.triangulate(points[:3], threads=0)


def test_what_cannot_fit_is_a_memory_error():
    row = np.broadcast_to([0.0, 0.0], (10**8, 2))
    with pytest.raises(MemoryError):
        ep.orient2d(row, row[:, None], [0, 0])
    limit = "import resource; resource.setrlimit(resource.RLIMIT_AS, (2 << 30,) * 2)\n"
    child = run(limit + "ep.tetrahedralize(rng.random((10**7, 3)))")
    assert "MemoryError" in child.communicate()[1]


@pytest.mark.parametrize(
    "call",
    [
        "ep.insphere(p[:40_000, None], p[:40_000], p[0], p[1], p[2])",
        "ep.tetrahedralize(p)",
        "ep.point_polygon(p[:, :2], p[:50_000, :2])",
    ],
)
def test_ctrl_c_ends_a_long_call(call):
    alarm = f"threading.Timer(0.2, os.kill, [os.getpid(), {int(signal.SIGINT)}]).start()"
    child = run(
        "import os, signal, threading\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        f"p = rng.random((3_000_000, 3))\ntasks = lambda: len(os.listdir('/proc/self/task'))\n"
        f"before = tasks()\n{alarm}\ntry:\n  {call}\n  print('finished')\n"
        # Threads take a moment to leave, but none may be at work.
        "finally:\n  import time; time.sleep(0.1); assert tasks() <= before, 'still running'"
    )
    printed, errors = child.communicate()
    assert not printed and "KeyboardInterrupt" in errors and "exact_predicates" in errors
    assert "AssertionError" not in errors


def test_the_version_is_that_of_the_package():
    assert ep.__version__ == version("exact-predicates")
