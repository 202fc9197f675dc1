from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from sorverify import EffortLimitError, Instance, Partition, Uniform, optimum
from tests.strategies import MATROID_TYPES, instances, non_metric_instances, variants
from tests.support import PROBLEMS, line


def exact_optimum(instance):
    return optimum(instance, "brute").exact_upper


def assert_tight_around(answer, value):
    assert answer.finished
    assert answer.exact_lower <= value <= answer.exact_upper
    assert answer.exact_upper - answer.exact_lower <= answer.exact_upper / 10**9


@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data())
def test_brute_follows_the_definition(problem, data):
    instance = data.draw(instances(problem, max_n=5) | non_metric_instances(problem))
    rows = instance.distances.tolist()
    least = min(
        sum(map(Fraction, radii))
        for centers in combinations(range(instance.n), instance.k)
        if instance.is_independent(centers)
        for radii in product(*(set(rows[center]) for center in centers))
        if all(any(row[c] <= r for c, r in zip(centers, radii, strict=True)) for row in rows)
    )
    assert exact_optimum(instance) == least


@pytest.mark.parametrize("problem", ["sor", "fair", *MATROID_TYPES])
@given(data=st.data())
def test_ilp_agrees_with_brute(problem, data):
    instance = data.draw(instances(problem, max_k=4) | non_metric_instances(problem))
    assert_tight_around(optimum(instance, "ilp"), exact_optimum(instance))


@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data())
def test_cbc_agrees_with_brute(problem, data):
    instance = data.draw(instances(problem))
    assert_tight_around(optimum(instance, "ilp-cbc"), exact_optimum(instance))


@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data())
def test_rows_added_on_demand_give_the_same_optimum(problem, data):
    constraint = data.draw(instances(problem, max_n=18))
    points = np.random.default_rng(data.draw(st.integers(0, 999))).random((constraint.n, 2))
    instance = Instance.from_points(points, constraint=constraint.constraint)
    assert_tight_around(optimum(instance, "ilp"), exact_optimum(instance))


@given(instances("fair"))
def test_a_fair_optimum_is_that_of_its_partition_matroid(instance):
    relaxed = Instance(instance.metric, Partition(instance.groups, instance.quotas))
    assert_tight_around(optimum(relaxed, "ilp"), exact_optimum(instance))


@given(instances("sor"))
def test_a_uniform_matroid_is_sor(instance):
    uniform = Instance(instance.metric, Uniform(instance.k))
    assert_tight_around(optimum(uniform, "ilp"), exact_optimum(instance))


@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data(), scale=st.sampled_from([2.0**-30, 1.0, 2.0**70]))
def test_optima_ignore_the_order_of_points_and_scale_with_the_metric(problem, data, scale):
    instance = data.draw(instances(problem, max_n=6))
    assume((instance.distances * scale / scale == instance.distances).all())
    order = data.draw(st.permutations(range(instance.n)))
    moved = Instance.from_distances(
        instance.distances[np.ix_(order, order)] * scale,
        constraint=lambda points: instance.is_independent(order[p] for p in points),
    )
    assert_tight_around(optimum(moved, "ilp"), exact_optimum(instance) * Fraction(scale))


@pytest.mark.parametrize("oracle", ["ilp", "ilp-cbc"])
@pytest.mark.parametrize("measure", ["radius", "diameter"])
@given(data=st.data())
def test_ilp_agrees_with_brute_on_every_problem(oracle, measure, data):
    instance = data.draw(variants(measure))
    assert_tight_around(optimum(instance, oracle), exact_optimum(instance))


@pytest.mark.parametrize("measure", ["radius", "diameter"])
@given(data=st.data(), seed=st.integers(0, 999))
def test_rows_added_on_demand_give_the_same_optimum_on_every_problem(measure, data, seed):
    posed = data.draw(variants(measure, min_n=14, max_n=17, max_k=2, max_z=1))
    points = np.random.default_rng(seed).random((posed.n, 2))
    instance = replace(posed, metric=Instance.from_points(points, k=1).metric)
    assert_tight_around(optimum(instance, "ilp"), exact_optimum(instance))


@given(variants())
def test_auto_agrees_with_brute_on_every_problem(instance):
    answer, truth = optimum(instance), optimum(instance, "brute")
    assert answer.finished
    assert max(answer.exact_lower, truth.exact_lower) <= min(answer.exact_upper, truth.exact_upper)
    assert answer.exact_upper - answer.exact_lower <= answer.exact_upper / 10**9


@pytest.mark.parametrize("oracle", ["ilp", "ilp-cbc"])
def test_ilp_refuses_free_centers_by_name(oracle):
    with pytest.raises(EffortLimitError, match=f"{oracle} does not handle free"):
        optimum(line(0, 1, k=1, measure="free"), oracle)
