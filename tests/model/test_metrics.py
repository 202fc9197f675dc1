import copy
import math
from fractions import Fraction
from itertools import permutations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import cdist

from sorverify import InputError, Instance
from sorverify.model import GraphMetric, MatrixMetric, PointMetric
from sorverify.model._kernels import KERNELS
from sorverify.model._triangle import triangle_violation
from tests.strategies import metrics

POINTS = np.random.default_rng(0).uniform(-80, 80, (40, 2))


@pytest.mark.parametrize(
    ("name", "theirs"),
    [("euclidean", "euclidean"), ("manhattan", "cityblock"), ("chebyshev", "chebyshev")],
)
def test_distances_agree_with_scipy(name, theirs):
    assert PointMetric(POINTS, name).matrix == pytest.approx(cdist(POINTS, POINTS, theirs), 1e-15)


def test_haversine_is_in_kilometres():
    row = PointMetric([[0, 0], [90, 0], [0, 180], [0, 1]], "haversine").row(0)
    assert row == pytest.approx(6371 * math.pi * np.array([0, 1 / 2, 1, 1 / 180]), rel=1e-14)


@pytest.mark.parametrize("name", KERNELS)
def test_a_distance_has_the_same_bits_however_it_is_asked_for(name):
    metric = PointMetric(POINTS[:, [0, 1, 0][: KERNELS[name].dimensions or 2]], name)
    matrix = metric.matrix
    assert (matrix == matrix.T).all()
    assert not matrix.diagonal().any()
    assert all((metric.row(i) == matrix[i]).all() for i in range(metric.n))
    assert (metric.block([7, 3], [3, 39, 1]) == matrix[np.ix_([7, 3], [3, 39, 1])]).all()


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_extreme_coordinates_neither_overflow_nor_vanish(scale):
    assert PointMetric(np.array([[0, 0], [3, 4]]) * scale).row(0)[1] / scale == pytest.approx(5)


def test_rows_need_no_matrix():
    instance = Instance.from_points(np.arange(100_000), k=1)
    assert instance.row(5)[99_999] == 99_994
    with pytest.raises(InputError, match="past the limit"):
        _ = instance.distances


@pytest.mark.parametrize("metric", [PointMetric([0, 1]), MatrixMetric([[0, 1], [1, 0]])])
def test_distances_cannot_be_made_writable_even_in_a_copy(metric):
    for each in (metric, copy.deepcopy(metric)):
        with pytest.raises(ValueError, match="WRITEABLE"):
            each.matrix.setflags(write=True)


def test_an_instance_is_not_changed_through_the_array_it_came_from():
    points = np.array([[0.0], [1.0]])
    instance = Instance.from_points(points, k=1)
    points[1] = 5
    assert instance.distances[0, 1] == 1


def test_graphs_keep_zero_lengths_and_the_shortest_parallel_edge():
    metric = GraphMetric([(0, 1, 0), (1, 2, 5), (2, 1, 3), (2, 2, 9)])
    assert metric.matrix.tolist() == [[0, 0, 3], [0, 0, 3], [3, 3, 0]]


def test_a_networkx_graph_gives_its_node_names():
    instance = Instance.from_graph(nx.Graph([("a", "b", {"weight": 2}), ("b", "c")]), k=1)
    assert instance.distances[0].tolist() == [0, 2, 3]
    assert instance.point_name(2) == "2 (c)"


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: PointMetric([]), "at least one point"),
        (lambda: PointMetric([[0, 0], [1]]), "all of one length"),
        (lambda: PointMetric([[0, math.nan]]), r"points\[0\]\[1\]"),
        (lambda: PointMetric([[1e308]]), "within"),
        (lambda: PointMetric([[0]], "euclid"), "did you mean 'euclidean'"),
        (lambda: PointMetric([[120, 30]], "haversine"), "latitude"),
        (lambda: PointMetric([[1, 2, 3]], "haversine"), "3 axes"),
        (lambda: MatrixMetric([[0, 1, 2], [1, 0, 2]]), "square"),
        (lambda: MatrixMetric([[0, -1], [-1, 0]]), r"\[0\]\[1\].*negative"),
        (lambda: MatrixMetric([[0, 1], [2, 0]]), "symmetric"),
        (lambda: MatrixMetric([[1, 1], [1, 0]]), "diagonal"),
        (lambda: GraphMetric([(0, 1, 1), (2, 3, 1)]), "disconnected"),
        (lambda: GraphMetric([(0, 1, -1)]), r"edges\[0\]\[2\]"),
        (lambda: GraphMetric([(0, 10**9, 1)]), "past the limit"),
        (lambda: Instance.from_graph(nx.DiGraph([(0, 1)]), k=1), "directed"),
    ],
)
def test_bad_distances_are_refused_with_the_place(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_a_violating_triple_is_found_and_closure_mends_it():
    metric = MatrixMetric([[0, 0, 9], [0, 0, 1], [9, 1, 0]])
    assert str(triangle_violation(metric)) == "d(0, 2) = 9 > 0 + 1 = d(0, 1) + d(1, 2)"
    assert metric.closure().matrix[0].tolist() == [0, 0, 1]


@pytest.mark.parametrize("largest", [None, 16_383, 16_384, 2**30, 2**40])
def test_the_closure_has_the_bits_of_the_plain_algorithm(largest):
    upper = np.triu(np.random.default_rng(0).random((200, 200)) ** 3, 1)
    upper = upper if largest is None else np.round(upper / upper.max() * largest)
    plain = upper + upper.T
    closed = MatrixMetric(plain).closure()
    for via in plain:
        np.minimum(plain, np.add.outer(via, via), out=plain)
    assert closed.matrix.tobytes() == plain.tobytes()


def test_a_graph_beyond_one_tile_is_symmetric_and_read_only():
    lengths = np.random.default_rng(0).random(299)
    matrix = GraphMetric([(i, i + 1, length) for i, length in enumerate(lengths)]).matrix
    assert (matrix == matrix.T).all()
    assert matrix[0, -1] == min(np.cumsum(lengths)[-1], np.cumsum(lengths[::-1])[-1])
    with pytest.raises(ValueError, match="WRITEABLE"):
        matrix.setflags(write=True)


def test_a_violation_outside_the_sample_is_found_by_the_full_search():
    matrix = 1 - np.eye(402)
    matrix[3, 401] = matrix[401, 3] = 3
    assert triangle_violation(MatrixMetric(matrix), sample=True) is None
    found = triangle_violation(MatrixMetric(matrix))
    assert (found.a, found.b) == (3, 401)


def test_a_violation_hidden_by_a_rounded_sum_counts_only_as_rounding():
    metric = MatrixMetric([[0, 0.1, 0.1 + 0.2], [0.1, 0, 0.2], [0.1 + 0.2, 0.2, 0]])
    assert triangle_violation(metric) is None
    assert triangle_violation(metric, count_rounding=True).via == 1


@given(metrics(5))
def test_the_exact_triangle_test_agrees_with_rationals(metric):
    d = [[Fraction(x) for x in row] for row in metric.matrix.tolist()]
    broken = any(d[a][b] > d[a][c] + d[c][b] for a, b, c in permutations(range(5), 3))
    assert (triangle_violation(metric, count_rounding=True) is not None) == broken


@given(st.integers(1, 5).flatmap(metrics))
def test_integral_says_whether_all_distances_are_whole(metric):
    assert metric.integral == (metric.matrix % 1 == 0).all()


@pytest.mark.parametrize("name", ["euclidean", "manhattan", "chebyshev"])
def test_a_wide_distance_has_the_same_bits_in_a_small_block_as_in_a_large_one(name):
    metric = PointMetric(np.random.default_rng(0).normal(size=(40, 130)), name)
    assert np.array_equal(metric.block([3, 7], range(40)), metric.matrix[[3, 7]])
