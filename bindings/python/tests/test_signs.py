"""The predicates against exact fractions, and every way to hand them their points."""

from collections import UserList, deque
from decimal import Decimal
from fractions import Fraction

import exact_predicates as ep
import numpy as np
import pandas as pd
import pytest

PREDICATES = [(ep.orient2d, 2, 3), (ep.orient3d, 3, 4), (ep.incircle, 2, 4), (ep.insphere, 3, 5)]


def determinant(rows):
    if not rows:
        return 1
    minors = (determinant([row[1:] for row in rows[:i] + rows[i + 1 :]]) for i in range(len(rows)))
    return sum((-1) ** i * rows[i][0] * minor for i, minor in enumerate(minors))


def true_sign(query):
    *others, last = [[Fraction(x) for x in point] for point in query.tolist()]
    rows = [[x - y for x, y in zip(point, last, strict=True)] for point in others]
    if len(rows) > len(last):
        rows = [[*row, sum(x * x for x in row)] for row in rows]
    value = determinant(rows)
    return (value > 0) - (value < 0)


@pytest.mark.parametrize(("predicate", "dimension", "count"), PREDICATES)
@pytest.mark.parametrize("step", [0.1, 1.0, 3e-320, 1e300])
def test_signs_are_those_of_fractions(predicate, dimension, count, step):
    queries = np.random.default_rng(1).integers(5, 8, (300, count, dimension)) * step
    expected = [true_sign(query) for query in queries]
    assert set(expected) == {-1, 0, 1}
    strided = queries.swapaxes(0, 1)
    for arguments in (strided, strided.copy()):
        signs = predicate(*arguments)
        assert (signs.dtype, signs.tolist()) == (np.int8, expected)
    for singles in (queries, queries.tolist(), [map(tuple, query) for query in queries]):
        assert [predicate(*query) for query in singles] == expected


@pytest.mark.parametrize(("predicate", "dimension", "count"), PREDICATES)
def test_integers_of_any_size(predicate, dimension, count):
    ticks = np.array([-(2**63), 2**53 + 1, 2**63 - 1])
    queries = np.random.default_rng(1).choice(ticks, (300, count, dimension))
    expected = [true_sign(query) for query in queries]
    assert set(expected) == {-1, 0, 1}
    assert predicate(*queries.swapaxes(0, 1)).tolist() == expected
    for singles in (queries, queries.tolist()):
        assert [predicate(*query) for query in singles] == expected


def test_a_table_of_exact_numbers_is_read():
    table = pd.DataFrame({"x": [0.5, 1e300], "y": [2**60, -1]})
    assert ep.orient2d([0, 0], [1, 0], table).tolist() == [1, -1]


def test_arguments_broadcast():
    sign = ep.orient2d((0, 0), [1, 0], np.array([0, 1]))
    assert (type(sign), sign) == (int, 1)
    signs = ep.orient2d([0, 0], [[[1, 0]], [[-1, 0]]], [[0, 1], [5, 0], [0, -1]])
    assert signs.tolist() == [[1, 0, -1], [-1, 0, 1]]
    assert ep.orient2d([0, 0], [1, 0], []).shape == (0,)
    assert ep.orient2d([0, 0], [1, 0], np.empty((3, 0, 2))).shape == (3, 0)


def test_every_layout_and_exact_type_is_read():
    points = np.array([[0.0, 1.0], [5.0, 0.0], [0.0, -1.0]])
    unaligned = np.frombuffer(b"\0" + points.tobytes(), offset=1).reshape(3, 2)
    packed = np.zeros(3, [("tag", "u1"), ("at", "f8", 2)])
    packed["at"] = points
    types = [">f8", "f4", ">f4", "f2", "i1", ">i8", np.longdouble, object]
    layouts = [unaligned, packed["at"], np.asfortranarray(points), points[::-1].copy()[::-1]]
    others = [[Fraction(0), Decimal("0.5")], [2**70, 0.0], [np.int64(2**60), -1.0]]
    for given in [*layouts, *map(points.astype, types), others]:
        assert ep.orient2d([0, 0], [1, 0], given).tolist() == [1, 0, -1]
        assert [ep.orient2d([0, 0], [1, 0], point) for point in given] == [1, 0, -1]


@pytest.mark.parametrize(
    ("given", "error", "message"),
    [
        ([[0, 0], [1, np.nan]], ValueError, r"c\[1, 1\] is nan"),
        (np.array([0, np.inf], "f4"), ValueError, r"c\[1\] is inf"),
        ([0, 2**53 + 1], ValueError, r"c\[1\].*cannot hold"),
        (deque([0.5, 2**53 + 1]), ValueError, r"c\[1\].*cannot hold"),
        ([UserList([0.5, 2**53 + 1])], ValueError, r"c\[0, 1\].*cannot hold"),
        ([np.array([0.5, 1]), np.array([0, 2**53 + 1])], ValueError, r"c\[1, 1\].*cannot hold"),
        (pd.DataFrame({"x": [0.5], "y": [2**53 + 1]}), ValueError, r"c\[0, 1\].*cannot hold"),
        ([pd.DataFrame({"x": [0.5], "y": [2**53 + 1]})], ValueError, r"c\[0, 0, 1\].*cannot hold"),
        ([[0, 1], np.ma.array([0, 1], mask=[0, 1])], ValueError, r"c\[1, 1\].*masked"),
        (deque([[0, np.ma.masked]]), ValueError, r"c\[0, 1\].*masked"),
        ([0.5, 2**53 + 1], ValueError, r"c\[1\].*cannot hold"),
        ([0.5, np.int64(2**53 + 1)], ValueError, r"c\[1\].*cannot hold"),
        ([-1, 2**64 - 1], ValueError, r"c\[1\].*cannot hold"),
        ([10**400, 0], ValueError, r"c\[0\].*cannot hold"),
        (np.array([0, 2**63 - 1]), ValueError, r"c\[1\].*cannot hold"),
        (np.array([0, 2**64 - 1], "u8"), ValueError, r"c\[1\].*cannot hold"),
        (np.array([0, 1], np.longdouble) / 3, ValueError, r"c\[1\].*cannot hold"),
        ([Fraction(1, 3), 0], ValueError, r"c\[0\].*cannot hold"),
        (np.ma.array([0, 1], mask=[0, 1]), ValueError, r"c\[1\].*masked"),
        ([0, 1, 2], ValueError, "must end in 2"),
        (7, ValueError, "must end in 2"),
        ([[0, 1], [2]], ValueError, "c is not an array"),
        (np.zeros((3, 2)), ValueError, r"a \(2, 2\).*c \(3, 2\)"),
        ([0, None], TypeError, r"c\[1\] is None"),
        (["0", "1"], TypeError, "real numbers"),
        ([0, 1j], TypeError, "real numbers"),
    ],
)
def test_faults_are_named_and_placed(given, error, message):
    with pytest.raises(error, match=message):
        ep.orient2d([[0, 0], [0, 0]], [1.0, 0], given)
    if message != r"a \(2, 2\).*c \(3, 2\)":
        with pytest.raises(error, match=message):
            ep.orient2d([0.0, 0], [1.0, 0], given)
