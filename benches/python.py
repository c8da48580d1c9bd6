"""The Python module beside NumPy's inexact formula and SciPy, in one run."""

import statistics
import timeit
from fractions import Fraction

import exact_predicates as ep
import numpy as np
from scipy.spatial import Delaunay


def row(name, ours, peer, rounds):
    times = [[timeit.timeit(job, number=1) for job in (ours, peer)] for _ in range(rounds)]
    own, theirs = (1e3 * statistics.median(column) for column in zip(*times, strict=True))
    print(f"| {name} | {theirs / own:.1f}× | {own:.1f} | {theirs:.1f} |")


def inexact(a, b, c):
    left = (a[:, 0] - c[:, 0]) * (b[:, 1] - c[:, 1])
    return np.sign(left - (a[:, 1] - c[:, 1]) * (b[:, 0] - c[:, 0]))


def in_fractions(a, b, c):
    return (a[0] - c[0]) * (b[1] - c[1]) > (a[1] - c[1]) * (b[0] - c[0])


def one_by_one(predicate, queries):
    return lambda: [predicate(a, b, c) for a, b, c in queries]


a, b, c = np.random.default_rng(1).uniform(-1, 1, (3, 1_000_000, 2))
few = a[:200_000]
print("| Python, ms | ratio | ours | peer |\n|---|--:|--:|--:|")
row("a million `orient2d`, NumPy", lambda: ep.orient2d(a, b, c), lambda: inexact(a, b, c), 31)
row("200,000 points, SciPy's `Delaunay`", lambda: ep.triangulate(few), lambda: Delaunay(few), 5)
rows = list(zip(a[:10_000], b, c, strict=False))
lists = [[point.tolist() for point in query] for query in rows]
fractions = [[list(map(Fraction, point)) for point in query] for query in lists]
for name, queries in [("lists", lists), ("array rows", rows)]:
    singles = one_by_one(ep.orient2d, queries), one_by_one(in_fractions, fractions)
    row(f"10,000 single `orient2d` on {name}, `Fraction`", *singles, 15)
