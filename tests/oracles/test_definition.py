"""`brute` against the definition of each problem, with nothing pruned."""

from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sorverify import Instance, Solution, Stop, optimum
from sorverify.check import check_coverage
from sorverify_oracles import brute
from tests.strategies import variants
from tests.support import PROBLEMS, line


def cheapest(instance, answers):
    priced = (answer.on(instance) for answer in answers)
    return min(each.least_cost for each in priced if check_coverage(instance, each))


def partitions(n, k, lowest):
    """Labels in which clusters are numbered as they first appear."""
    for labels in product(range(lowest, k), repeat=n):
        if all(label <= max([-1, *labels[:i]]) + 1 for i, label in enumerate(labels)):
            yield Solution(labels=labels)


@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data())
def test_no_balls_cost_less(problem, data):
    instance = data.draw(variants("radius", problem, max_n=5, max_z=2))
    rows = instance.distances.tolist()
    answers = (
        Solution(zip(centers, radii, strict=True))
        for centers in combinations(range(instance.n), instance.k)
        if instance.is_independent(centers)
        for radii in product(*(set(rows[center]) for center in centers))
    )
    answer = optimum(instance, "brute")
    assert answer.exact_lower == answer.solution.least_cost == cheapest(instance, answers)


@pytest.mark.parametrize(("measure", "n"), [("diameter", 5), ("free", 4)])
@given(data=st.data())
def test_no_partition_costs_less(measure, n, data):
    instance = data.draw(variants(measure, max_n=n, max_z=2))
    least = cheapest(instance, partitions(instance.n, instance.k, -1 if instance.z else 0))
    answer = optimum(instance, "brute")
    assert answer.exact_lower == answer.solution.least_cost
    assert abs(answer.exact_lower - least) <= least / 2**120


@given(st.integers(0, 999), st.integers(1, 12), st.sampled_from([2, 3, 50]))
def test_one_free_ball_is_the_models_own_in_any_dimension(seed, axes, side):
    points = np.random.default_rng(seed).integers(0, side, (8, axes)) + 2**40
    instance = Instance.from_points(points, k=1, measure="free")
    assert brute(instance).exact_lower == Solution.from_labels(instance, [0] * 8).least_cost


def test_the_lower_bound_of_a_norm_is_the_exact_root():
    lower = optimum(line(0, 1, 10, 11, k=2, objective="norm:2"), "brute").exact_lower
    assert (lower.radicand, lower.degree) == (2, 2)


@pytest.mark.parametrize("measure", ["free", "diameter"])
def test_out_of_time_it_still_has_a_partition(measure):
    points = np.random.default_rng(0).random((60, 2))
    instance = Instance.from_points(points, k=6, measure=measure, outliers=2)
    answer = brute(instance, Stop(deadline=0))
    assert (answer.exact_lower, answer.finished) == (0, False)
    assert check_coverage(instance, answer.solution)
