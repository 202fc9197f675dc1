"""The smallest ball and the diameter of clusters that are large, wide or degenerate."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sorverify import Instance, Solution
from sorverify.check import check_coverage
from sorverify.model import _smallest_ball


def one_cluster(points, measure, metric="euclidean"):
    instance = Instance.from_points(points, metric, k=1, measure=measure)
    return instance, Solution.from_labels(instance, [0] * instance.n)


def shapes(n, axes):
    random = np.random.default_rng(axes)
    normal = random.normal(size=(n, axes))
    return {
        "normal": normal,
        "sphere": normal / np.linalg.norm(normal, axis=1)[:, None],
        "corners": random.integers(0, 2, (n, axes)) * 1.0,
        "far": normal + 1e13,
        "huge": normal * 1e298,
        "tiny": normal * 1e-280,
        "subnormal": normal * 1e-322,
        "one place": np.ones((n, axes)),
    }


@pytest.mark.parametrize("shape", shapes(1, 1))
@pytest.mark.parametrize("axes", [1, 2, 9])
@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "chebyshev"])
def test_a_diameter_is_the_largest_distance_to_the_bit(shape, axes, metric):
    points = shapes(140 if shape == "subnormal" else 600, axes)[shape]
    instance, solution = one_cluster(points, "diameter", metric)
    assert solution.exact_cost == instance.distances.max()


@pytest.mark.parametrize("scale", [0.4, 20])
@pytest.mark.parametrize("metric", ["haversine", "tsplib-euc", "tsplib-att", "tsplib-geo"])
def test_so_is_one_of_rounded_or_spherical_distances(metric, scale):
    instance, solution = one_cluster(shapes(700, 2)["normal"] * scale, "diameter", metric)
    assert solution.exact_cost == instance.distances.max()


@pytest.mark.parametrize("shape", shapes(1, 1))
@pytest.mark.parametrize("axes", [2, 9])
def test_the_smallest_ball_is_known_to_128_bits_and_its_floats_cover(shape, axes):
    instance, solution = one_cluster(shapes(100, axes)[shape], "free")
    assert solution.least_cost >= solution.exact_cost * (1 - Fraction(1, 2**127))
    assert check_coverage(instance, Solution(solution.balls))


@pytest.mark.parametrize("corners", [3, 21, 90])
def test_the_ball_of_a_simplex_has_its_known_radius(corners):
    _, solution = one_cluster(np.eye(corners) * 0.1, "free")
    squared = Fraction(0.1) ** 2 * (corners - 1) / corners
    assert squared * (1 - Fraction(1, 2**120)) <= solution.least_cost**2 <= squared
    assert squared <= solution.exact_cost**2 <= squared * (1 + Fraction(1, 2**120))


def test_with_a_large_support_the_bounds_hold_what_elimination_finds(monkeypatch):
    points = np.random.default_rng(0).normal(size=(24, 1000))
    _, refined = one_cluster(points, "free")
    monkeypatch.setattr(_smallest_ball, "_MAX_ELIMINATION", math.inf)
    exact = _smallest_ball.smallest_ball(points)
    assert len(exact.support) > 21
    assert refined.least_cost**2 <= exact.variance == exact.squared_radius <= refined.exact_cost**2
    assert refined.least_cost >= refined.exact_cost * (1 - Fraction(1, 2**125))


@given(st.integers(0, 999), st.integers(1, 4))
def test_a_wrong_guess_in_floats_changes_nothing(seed, axes):
    random = np.random.default_rng(seed)
    points = random.integers(0, 4, (9, axes)) * 1.0
    guess = random.permutation(9)[:6].tolist(), random.random(6), np.zeros((6, 6))
    expected = _smallest_ball.smallest_ball(points).squared_radius
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_smallest_ball, "rough_ball", lambda _: guess)
        ball = _smallest_ball.smallest_ball(points)
    assert ball.variance == ball.squared_radius == expected
