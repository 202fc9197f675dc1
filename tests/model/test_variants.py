"""Objectives, outliers, facilities and measures: what an answer covers, and what it costs."""

import math
import pickle
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sorverify
from sorverify import InputError, Instance, Solution
from sorverify.check import check_bound, check_coverage, check_feasibility
from tests.support import SAMPLES, line, two_clusters

COLORED = {"colors": list("rrrbbb"), "outliers": {"r": 0, "b": 1}}


@pytest.mark.parametrize(
    ("objective", "cost"), [("sum", 7), ("max", 4), ("power:2", 25), ("norm:2", 5), ("norm:1", 7)]
)
def test_the_cost_follows_the_objective(objective, cost):
    solution = Solution([(1, 3), (4, 4)]).on(two_clusters(k=2, objective=objective))
    assert solution.least_cost == solution.exact_cost == solution.cost == cost


def test_an_irrational_norm_is_compared_exactly():
    instance = two_clusters(k=2, objective="norm:3")
    best, worse = (Solution([(1, 1), (4, r)]).on(instance) for r in (1e-90, 2e-90))
    assert best.least_cost < best.exact_cost
    bounds = pickle.loads(pickle.dumps((best.least_cost, best.exact_cost)))
    assert check_bound(instance, best.exact_cost, Fraction(1), *bounds)
    assert check_bound(instance, worse.exact_cost, Fraction(1), *bounds).verdict == "fail"


def test_each_color_has_its_own_budget():
    instance = two_clusters(k=2, **COLORED)
    assert check_coverage(instance, Solution([(1, 1), (3, 1)]))
    over = check_coverage(instance, Solution([(0, 1), (4, 1)]))
    assert (over.verdict, over.witness["color"], over.witness["point"]) == ("fail", "r", 2)


def test_only_clients_need_cover_and_only_facilities_are_centers():
    instance = two_clusters(k=3, facilities=[2, 0], clients=[1])
    assert (instance.k, instance.facilities, instance.non_loops) == (2, [0, 2], (0, 2))
    assert check_coverage(instance, Solution([(0, 1)]))
    assert check_feasibility(instance, Solution([(1, 0)])).witness == {"center": 1}
    parts, capacities = instance.matroid.as_partition(6)
    assert (parts.tolist(), capacities) == ([0, 1, 0, 1, 1, 1], [2, 0])


@pytest.mark.parametrize("variant", [{"outliers": 9}, {"clients": []}])
def test_with_nothing_to_cover_no_ball_is_a_solution(variant):
    instance = two_clusters(k=1, **variant)
    assert check_coverage(instance, Solution([]))
    assert Solution.from_centers(instance, [0]).cost == 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"objective": "power:1.5"}, "objective: expected"),
        ({"objective": "norm:65"}, "at most 64"),
        ({"outliers": -1}, "outliers: must be at least 0"),
        ({"outliers": {"r": 1}}, "needs colors"),
        ({**COLORED, "outliers": 1}, "a count for each"),
        ({**COLORED, "outliers": {"r": 1}}, "none given for the color 'b'"),
        ({**COLORED, "outliers": {"r": 1, "x": 1}}, "no point has the color 'x'"),
        ({"colors": ["r"]}, "colors: 1 entries for 6 points"),
        ({"facilities": []}, "facilities: there is none"),
        ({"facilities": [6]}, "point 6 is outside"),
        ({"clients": [1, 1]}, "listed twice"),
        ({"measure": "fre"}, "did you mean 'free'"),
        ({"measure": "free", "metric": "manhattan"}, "the metric is manhattan"),
        ({"measure": "diameter", "facilities": [0]}, "goes with -k"),
        ({"groups": list("aaabbb"), "quotas": {"a": 1, "b": 1}, "facilities": [0]}, "only 0 fac"),
    ],
)
def test_a_problem_that_makes_no_sense_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        two_clusters(k=2, **options)


def test_replacing_the_points_of_a_plain_instance_keeps_it_plain():
    larger = replace(two_clusters(), metric=line(*range(9), k=1).metric)
    assert (larger.variant, len(larger.clients)) == ({}, 9)


@pytest.mark.parametrize(("measure", "cost"), [("radius", 3), ("free", 2.5), ("diameter", 5)])
def test_labels_cost_what_the_measure_says(measure, cost):
    instance = line(0, 1, 3, 100, 101, 102, 999, k=2, measure=measure, outliers=1)
    solution = Solution.from_labels(instance, [*"aaabbb", -1])
    assert (solution.cost, bool(solution.scoring)) == (cost, True)
    assert check_coverage(instance, solution)
    assert check_feasibility(instance, solution)
    assert not check_feasibility(instance, Solution(labels=["a", "a", "a", "b", "b", "b", "c"]))
    assert not check_coverage(instance, Solution(labels=[0, 0, -1, -1, -1, -1, -1]))


def test_bare_centers_leave_out_the_farthest_clients():
    instance = line(0, 1, 9, 100, 102, k=2, outliers=1)
    assert Solution.from_centers(instance, [0, 3]).balls == ((0, 1), (3, 2))


def test_a_free_center_covers_by_exact_distances():
    instance = Instance.from_points([(0, 0), (1, 1), (2, 3)], k=1, measure="free")
    rounded = math.sqrt(13)
    assert Fraction(rounded) ** 2 < 13
    assert not check_coverage(instance, Solution([((0, 0), rounded)]))
    assert check_coverage(instance, Solution([((0, 0), math.nextafter(rounded, 9))]))
    assert Solution([(0, rounded)]).on(instance).cost == math.nextafter(rounded, 9)
    assert not check_feasibility(instance, Solution([((0,), 9)]))
    assert not check_feasibility(two_clusters(), Solution([((0,), 200)]))


@given(
    st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4)), min_size=1, max_size=8),
    st.sampled_from([0, 2**50]),
)
def test_the_smallest_ball_in_the_plane_is_that_of_the_worst_triple(points, offset):
    def squared_radius(triple):
        a, b, c = sorted(
            int(np.square(np.subtract(*pair)).sum()) for pair in combinations(triple, 2)
        )
        return Fraction(c, 4) if a + b <= c else Fraction(a * b * c, 4 * a * b - (a + b - c) ** 2)

    instance = Instance.from_points(np.array(points) + offset, k=1, measure="free")
    solution = Solution.from_labels(instance, [0] * len(points))
    truth = max(map(squared_radius, combinations(points * 3, 3)))
    assert solution.least_cost**2 <= truth <= solution.exact_cost**2
    assert solution.exact_cost - solution.least_cost < 1e-30
    assert check_coverage(instance, Solution(solution.balls))


def test_a_variant_is_stored_as_version_2(tmp_path):
    instance = sorverify.load(SAMPLES / "instance-v2.json")
    assert instance.variant == {
        **COLORED,
        **{"objective": "power:2", "facilities": [1, 4], "clients": [0, 2, 3, 5]},
    }
    sorverify.save(replace(instance, name=""), tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text() == (SAMPLES / "instance-v2.json").read_text()


def test_labels_are_stored_as_version_2(tmp_path):
    solution = sorverify.load_solution(SAMPLES / "solution-v2.json")
    sorverify.save(solution.on(two_clusters(k=2, measure="diameter")), tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text() == (SAMPLES / "solution-v2.json").read_text()


def test_a_miss_has_a_witness_however_long_its_numbers_are():
    instance = line(0, 1e-100, k=1, objective="power:64")
    cost, best = (Solution([(0, r)]).on(instance).exact_cost for r in (9e-100, 1e-100))
    witness = check_bound(instance, cost, Fraction(2), best, best).witness
    assert 0 < len(witness["cost"]) <= 2000
