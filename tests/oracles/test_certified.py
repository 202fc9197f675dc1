import itertools
from fractions import Fraction

import highspy
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sorverify import Graphic, Instance, Linear, Stop, check_solution, optimum, verify
from sorverify_oracles import brute, certified
from sorverify_oracles._certified import highs as _highs
from tests.oracles.trees import assert_certified_around, by_tree
from tests.strategies import MATROID_TYPES, instances, non_metric_instances
from tests.support import PROBLEMS, line, load_row, published_optima, row_id


def scattered(n, seed=0, **constraint):
    return Instance.from_points(np.random.default_rng(seed).random((n, 2)), **constraint)


def interrupt_at_solve(monkeypatch, number, error):
    solve, calls = _highs.LinearProgram.solve, itertools.count(1)

    def interrupted(program, seconds):
        if next(calls) == number:
            raise error
        return solve(program, seconds)

    monkeypatch.setattr(_highs.LinearProgram, "solve", interrupted)


@pytest.mark.parametrize("problem", ["sor", "fair", *MATROID_TYPES])
@given(data=st.data())
def test_certified_agrees_with_brute_by_enumeration_and_by_tree(problem, data):
    instance = data.draw(instances(problem, max_n=10, max_k=4) | non_metric_instances(problem))
    value = brute(instance).exact_upper
    tiny, tree = optimum(instance, "certified"), by_tree(instance)
    assert tiny.certified
    assert tiny.exact_lower == tiny.exact_upper == value
    assert_certified_around(tree, value)
    if instance.metric.integral and value < 2**100:
        assert tree.exact_lower == tree.exact_upper


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("seed", range(2))
def test_certified_agrees_with_ilp_beyond_brute(problem, seed):
    random = np.random.default_rng(seed)
    constraint = {
        "sor": {"k": 6},
        "fair": {"groups": [0, 1, 2] * 12, "quotas": {0: 3, 1: 0, 2: 2}},
        "matroid": {"constraint": Linear(random.integers(0, 2, (36, 4)).tolist(), 2)},
    }[problem]
    instance = Instance.from_points(random.integers(0, 99, (36, 2)), "manhattan", **constraint)
    ours, theirs = optimum(instance, "certified"), optimum(instance, "ilp")
    assert ours.exact_lower == ours.exact_upper == theirs.exact_lower


@pytest.mark.parametrize("scale", [5e-324 * 2**12, 1e-300, 1e-7, 1e21, 1e299])
def test_any_scale_is_certified(scale):
    instance = Instance.from_distances(scattered(14, k=3).distances * scale, k=3)
    assert_certified_around(optimum(instance, "certified"), brute(instance).exact_upper)


@pytest.mark.parametrize("offset", [10**6, 10**12, 2**52])
def test_integer_near_ties_close_exactly(offset):
    points = np.random.default_rng(1).integers(0, 40, (14, 2))
    distances = Instance.from_points(points, "manhattan", k=1).distances
    instance = Instance.from_distances(distances + offset * (1 - np.eye(14)), k=3)
    answer = optimum(instance, "certified")
    assert answer.exact_lower == answer.exact_upper == brute(instance).exact_upper


def test_small_clusters_far_apart_keep_their_precision():
    positions = [far + near for far in (0, 1e12, 3e12) for near in (0, 0.25, 1, 1.5, 2)]
    assert_certified_around(optimum(line(*positions, k=3), "certified"), 3)


def test_a_fractional_distance_met_late_is_not_rounded_away():
    instance = line(*range(0, 40, 2), 1000, 1000.25, 1001, k=3)
    assert_certified_around(optimum(instance, "certified"), brute(instance).exact_upper)


@pytest.mark.parametrize("instance", [line(*[0, 5, 9] * 9, k=3), line(*range(30), k=40)])
def test_an_optimum_of_zero_is_certified(instance):
    assert_certified_around(optimum(instance, "certified"), 0)


def test_a_graph_full_of_ties_is_certified():
    # A ball of radius r holds 2r + 1 points of a cycle.
    answer = optimum(Instance.from_graph(nx.cycle_graph(60), k=20), "certified")
    assert answer.lower == answer.upper == 20


def test_evenly_spaced_points_are_certified_by_one_weight_on_all():
    # A ball of radius r holds 2r + 1 of them.
    answer = optimum(line(*range(600), k=5), "certified", time_limit=60)
    assert answer.lower == answer.upper == 298
    (leaf,) = answer.certificate["proof"]["nodes"]
    assert (len(leaf["points"]), len(set(leaf["weights"]))) == (600, 1)


@pytest.mark.parametrize("variant", [{}, {"objective": "max"}, {"outliers": 3}])
def test_cells_and_samples_leave_the_optimum_as_it_is(variant, monkeypatch):
    instance = scattered(700, k=2, facilities=range(0, 700, 2), **variant)
    whole = optimum(instance, "certified")
    for name, value in (
        ("cells.MIN_POINTS", 0),
        ("uncovered._SAMPLE", 20),
        ("swaps._CLIENTS_AT_ONCE", 0),
    ):
        monkeypatch.setattr(f"sorverify_oracles._certified.{name}", value)
    assert_certified_around(optimum(instance, "certified"), whole.exact_upper)


def test_a_graphic_matroid_of_rank_5_on_500_points_is_certified():
    random = np.random.default_rng(3)
    cluster = random.integers(0, 7, 500)
    points = random.normal(size=(500, 2)) + 100 * random.random((7, 2))[cluster]
    edges = [(0, 1), (1, 2), (0, 2), (0, 1), (2, 3), (3, 4), (4, 5)]
    instance = Instance.from_points(points, constraint=Graphic(edges[c] for c in cluster))
    answer, free = optimum(instance), optimum(Instance.from_points(points, k=5))
    assert instance.k == 5
    assert_certified_around(answer, answer.exact_upper)
    assert answer.lower > free.upper


@pytest.mark.parametrize("seed", [1, 2])
def test_floats_close_exactly_where_the_verdict_needs_it(seed):
    instance = scattered(20, seed, k=3)
    best = brute(instance).solution
    assert optimum(instance, "certified").exact_lower < best.exact_cost
    result = check_solution(instance, best, oracle="certified", ratio=1)
    assert result
    assert result.optimum.certified
    assert result.optimum.exact_lower == best.exact_cost


def test_verify_stops_once_the_verdict_is_decided_and_builds_no_matrix():
    instance = scattered(3000, k=4)
    early = verify(instance, "one-ball").optimum
    exact = verify(instance, "one-ball", exact=True).optimum
    assert (early.certified, early.finished, exact.finished) == (True, False, True)
    assert early.lower < exact.lower <= exact.upper <= early.upper
    assert "matrix" not in vars(instance.metric)


def test_auto_solves_a_small_instance_to_the_end_and_cross_checks_it():
    best = verify(scattered(30, k=4), "one-ball").optimum
    assert (best.oracle, best.certified, best.finished) == ("certified and ilp", True, True)


@pytest.mark.parametrize("error", [KeyboardInterrupt, TimeoutError])
@pytest.mark.parametrize("solves", [1, 2, 3])
def test_a_search_cut_short_still_has_a_certificate(monkeypatch, error, solves):
    instance = scattered(200, k=8)
    whole = optimum(instance)
    interrupt_at_solve(monkeypatch, solves, error)
    answer = optimum(instance, interruptible=True)
    assert (answer.certified, answer.finished) == (True, False)
    assert 0 < answer.lower <= whole.upper


def test_ctrl_c_is_not_swallowed_unless_the_caller_asks(monkeypatch):
    interrupt_at_solve(monkeypatch, 2, KeyboardInterrupt)
    with pytest.raises(KeyboardInterrupt):
        verify(scattered(200, k=8), "one-ball", exact=True)


def test_a_passed_deadline_gives_a_solution_and_the_bound_zero():
    answer = certified(scattered(200, k=8), Stop(deadline=0))
    assert (answer.exact_lower, answer.finished) == (0, False)


def test_other_users_of_highs_keep_their_own_thread_count():
    def run_with(threads):
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", threads)
        highs.addVar(0, 1)
        return highs.run()

    try:
        run_with(2)
        assert optimum(scattered(20, k=2), "certified").finished
        assert run_with(3) == highspy.HighsStatus.kOk
    finally:
        highspy.Highs.resetGlobalScheduler(True)


@pytest.mark.parametrize(
    "row",
    [
        pytest.param(row, id=row_id(row), marks=[pytest.mark.slow] * (int(row["n"]) > 100))
        for row in published_optima()
    ],
)
def test_certified_reproduces_the_published_optimum(row):
    answer, listed = optimum(load_row(row), "certified"), Fraction(row["optimum"])
    assert_certified_around(answer, answer.exact_upper)
    assert answer.upper == pytest.approx(listed, rel=1e-14)
    assert listed.denominator > 1 or answer.exact_lower == listed
