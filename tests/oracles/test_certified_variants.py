"""`certified` on other objectives, outliers and facilities."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sorverify import Cardinality, Graphic, Instance, Stop, check_certificate, optimum
from sorverify_oracles import brute, certified
from tests.oracles.trees import assert_certified_around, by_tree
from tests.strategies import variants
from tests.support import PROBLEMS, line


@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data())
def test_enumeration_and_tree_agree_with_brute_on_every_combination(problem, data):
    instance = data.draw(variants("radius", problem, max_n=9))
    value = brute(instance).exact_upper
    tiny, tree = optimum(instance, "certified"), by_tree(instance)
    assert tiny.certificate["proof"] == "enumeration"
    assert tiny.certificate["version"] == tree.certificate["version"] == 1 + bool(instance.features)
    assert tiny.exact_upper == value
    assert_certified_around(tiny, value)
    assert_certified_around(tree, value)
    if instance.objective == "max":
        assert tree.exact_lower == value


@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data())
def test_certified_ilp_and_brute_agree_on_both_sides_of_twelve_points(problem, data):
    instance = data.draw(variants("radius", problem, min_n=11, max_n=15, max_z=2))
    value, theirs = brute(instance).exact_upper, optimum(instance, "ilp")
    assert_certified_around(optimum(instance, "certified"), value)
    assert theirs.exact_lower <= value <= theirs.exact_upper


@pytest.mark.parametrize("objective", ["power:2", "power:7", "power:64", "norm:3", "norm:64"])
@pytest.mark.parametrize("scale", [1e-300, 1, 1e290])
def test_any_power_is_certified_at_any_scale(objective, scale):
    points = np.random.default_rng(0).random((14, 2)) * scale
    instance = Instance.from_points(points, k=3, objective=objective)
    assert_certified_around(optimum(instance, "certified"), brute(instance).exact_upper)


@pytest.mark.parametrize("objective", ["max", "power:2", "power:5"])
def test_integer_distances_close_exactly(objective):
    points = np.random.default_rng(1).integers(0, 10**6, (14, 2))
    instance = Instance.from_points(points, "manhattan", k=3, objective=objective, outliers=1)
    answer = optimum(instance, "certified")
    assert answer.exact_lower == answer.exact_upper == brute(instance).exact_upper


@pytest.mark.parametrize("variant", [{"clients": []}, {"outliers": 30}, {"outliers": 99}])
@pytest.mark.parametrize("objective", ["sum", "max", "norm:2"])
@pytest.mark.parametrize("constraint", [{"k": 2}, {"groups": [0, 1] * 15, "quotas": {0: 1, 1: 2}}])
def test_nothing_to_cover_costs_nothing(variant, objective, constraint):
    instance = line(*range(30), objective=objective, **variant, **constraint)
    assert_certified_around(optimum(instance, "certified"), 0)


@pytest.mark.parametrize("objective", ["sum", "max", "power:2"])
@pytest.mark.parametrize("constraint", [Cardinality(2), Graphic([(0, 1), (1, 2)] * 20)])
def test_more_outliers_than_places_leave_the_first_relaxation_without_a_ball(objective, constraint):
    instance = line(*[0, 1, 2, 3, 5] * 8, constraint=constraint, objective=objective, outliers=20)
    assert_certified_around(optimum(instance, "certified"), 1)


def test_outliers_are_counted_one_by_one_among_duplicates():
    crowd = [0] * 40 + [100] * 41 + [200] * 50
    for outliers, value in ((80, 100), (81, 0)):
        assert_certified_around(optimum(line(*crowd, k=1, outliers=outliers), "certified"), value)


@pytest.mark.parametrize("seed", range(3))
def test_k_center_on_a_random_graph_agrees_with_ilp(seed):
    graph, random = nx.random_regular_graph(3, 40, seed), np.random.default_rng(seed)
    nx.set_edge_attributes(graph, {e: int(random.integers(1, 30)) for e in graph.edges}, "weight")
    instance = Instance.from_graph(graph, k=4 + 2 * seed, objective="max", outliers=seed)
    answer = optimum(instance, "certified")
    assert answer.exact_lower == answer.exact_upper == optimum(instance, "ilp").exact_upper


@pytest.mark.parametrize(
    "variant", [{"objective": "max"}, {"objective": "norm:2"}, {"outliers": 5}]
)
def test_a_search_that_is_stopped_has_proved_what_it_last_reported(variant):
    instance = Instance.from_points(np.random.default_rng(2).random((150, 2)), k=4, **variant)
    enough = certified(instance).exact_upper / 2
    answer = certified(instance, Stop(decides=lambda lower, _: lower >= enough))
    assert check_certificate(instance, answer.certificate)
    assert answer.exact_lower >= enough
    assert not answer.finished
