import math
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sorverify
from sorverify import EffortLimitError, Graphic, InputError, Instance, Partition, solve, verify
from sorverify_solvers import fpt_random
from tests.strategies import EPSILONS, MATROID_TYPES, instances, non_metric_instances
from tests.support import PROBLEMS, line, two_clusters

GUARANTEED = ["fpt", "fpt-anytime", "fpt-exhaustive", "fpt-polished"]
FEW_ROUNDS = partial(fpt_random, rounds=20)


@pytest.mark.parametrize("problem", ["sor", "fair", *MATROID_TYPES])
@given(data=st.data(), epsilon=EPSILONS)
def test_fpt_is_feasible_and_within_its_bound_of_the_ilp(problem, data, epsilon):
    result = verify(data.draw(instances(problem, max_k=4)), "fpt", epsilon, oracle="ilp")
    assert result, result
    assert [check.name for check in result.checks] == ["coverage", "feasibility", "bound"]


@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data(), epsilon=st.sampled_from([0.5, 1.0, 5.0]))
def test_the_exhaustive_form_is_within_its_bound(problem, data, epsilon):
    instance = data.draw(instances(problem, max_n=6))
    result = verify(instance, "fpt-exhaustive", epsilon, oracle="brute")
    assert result, result


@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data())
def test_polishing_is_feasible_and_never_worse(problem, data):
    instance = data.draw(instances(problem, max_n=10, max_k=4))
    result = verify(instance, "fpt-polished", ratio=math.inf)
    assert result, result
    assert result.solution.exact_cost <= solve(instance, "fpt").exact_cost


@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data())
def test_every_solver_is_feasible_even_without_the_triangle_inequality(problem, data):
    instance = data.draw(non_metric_instances(problem))
    for solver in [*GUARANTEED, FEW_ROUNDS, "one-ball", "farthest-first"]:
        result = verify(instance, solver, 3.0, ratio=math.inf)
        assert result, result


@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data())
def test_the_radii_are_the_papers_and_the_trace_explains_them(problem, data):
    instance = data.draw(instances(problem))
    solution = solve(instance)
    trace, factor = solution.trace, 2 if problem == "sor" else 3
    expected = dict.fromkeys(solution.centers, 0.0)
    for pivot, radius, center in zip(trace.pivots, trace.radii, trace.exchanges, strict=True):
        assert instance.distances[pivot, center] <= (0 if problem == "sor" else radius)
        expected[center] = max(expected[center], factor * radius)
    assert dict(solution.balls) == pytest.approx(expected, rel=1e-12, abs=1e-320)


@pytest.mark.parametrize("solver", [*GUARANTEED, "fpt-random"])
@pytest.mark.parametrize(
    ("instance", "optimum"),
    [
        pytest.param(line(7, k=1), 0, id="one point"),
        pytest.param(line(0, 1, 2, k=1), 1, id="k = 1"),
        pytest.param(line(0, 1, 5, k=9), 0, id="k above n"),
        pytest.param(line(3, 3, 8, 3, 8, k=2), 0, id="duplicates"),
        pytest.param(line(0, 0, 9, groups=list("aba"), quotas={"a": 1, "b": 1}), 0, id="fair zero"),
        pytest.param(
            line(0, 0, 9, groups=list("aab"), quotas={"a": 2, "b": 0}), 9, id="zero quota"
        ),
        pytest.param(line(0, 1, 2, constraint=Graphic([(0, 1), (0, 0), (1, 1)])), 2, id="loops"),
        pytest.param(
            line(0, 1, 3, 5, constraint=Partition(list("cbab"), {"a": 1, "b": 1, "c": 0})),
            3,
            id="overlapping balls",
        ),
        pytest.param(
            Instance.from_distances([[0, 1, 2 + 2**-51], [1, 0, 1], [2 + 2**-51, 1, 0]], k=1),
            1,
            id="collinear by one ulp",
        ),
    ],
)
def test_edge_cases(instance, optimum, solver):
    result = verify(instance, solver)
    assert result, result
    assert result.lower == result.upper == optimum


def test_the_exhaustive_form_refuses_a_hopeless_enumeration_and_names_fpt():
    with pytest.raises(EffortLimitError, match=r"guesses.*`fpt`"):
        solve(line(*range(50), k=6), "fpt-exhaustive")


def test_the_exhaustive_form_tries_the_guesses_it_counts():
    # 3 distances, 6 grid radii for epsilon / 2 = 1/4 less a sliver, and 2 orders.
    assert solve(line(0, 1, 2, k=2), "fpt-exhaustive").trace.guesses == 3 * 6 * 2


def test_fpt_gives_up_rather_than_run_for_ever(monkeypatch):
    with pytest.raises(EffortLimitError, match=r"past its limit.*fpt-anytime"):
        solve(line(*range(300), k=250))
    assert solve(line(*range(300), k=300)).cost == 0
    monkeypatch.setattr("sorverify_solvers._search.MAX_NODES", 3)
    with pytest.raises(EffortLimitError, match=r"gave up.*fpt-anytime"):
        solve(line(*range(30), k=4))


@pytest.mark.parametrize("epsilon", [0, -1, math.nan, math.inf, 1e-12, "0.5"])
def test_a_bad_epsilon_is_bad_input(epsilon):
    with pytest.raises(InputError, match="epsilon"):
        verify(two_clusters(), epsilon=epsilon)


def test_the_random_form_follows_its_seed():
    instance = line(0, 1, 3, 7, 15, 31, 63, k=3)
    runs = [FEW_ROUNDS(instance, seed=seed) for seed in range(6)]
    assert runs == [FEW_ROUNDS(instance, seed=seed) for seed in range(6)]
    assert len(set(runs)) > 1
    assert runs[0].trace.guesses == 20


def test_the_baselines_are_what_they_say():
    assert solve(two_clusters(), "one-ball").balls == ((2, 100),)
    assert solve(two_clusters(), "farthest-first").balls == ((0, 2), (5, 2))


@given(instances("matroid"))
def test_one_ball_is_the_best_single_ball(instance):
    assert solve(instance, "one-ball").cost == min(
        instance.row(c).max() for c in instance.non_loops
    )


def test_polishing_reaches_the_optimum_of_plain_clusters():
    assert sorted(sorverify.solve(two_clusters(), "fpt-polished").balls) == [(1, 1), (4, 1)]
