import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

from sorverify import InputError, Instance, check_solution, strategies, verify
from sorverify.model._triangle import triangle_violation
from tests.support import PROBLEMS


@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data())
def test_instances_are_within_their_limits_and_fpt_passes_on_them(problem, data):
    instance = data.draw(strategies.instances(problem, min_points=2, max_points=7, max_k=3))
    assert (instance.problem, 2 <= instance.n <= 7, instance.k <= 3) == (problem, True, True)
    assert verify(instance, "fpt", oracle="brute")


@given(strategies.metrics(min_points=20, max_points=20), strategies.constraints("matroid", 20))
def test_metrics_and_constraints_combine(metric, constraint):
    assert Instance(metric, constraint).k <= 4
    assert triangle_violation(metric, count_rounding=True) is None


@settings(max_examples=5)
@given(strategies.planted_instances("fair", min_points=1000, max_points=2000))
def test_a_large_planted_solution_is_feasible(planted):
    assert check_solution(planted.instance, planted.solution, ratio=float("inf"))


def test_a_counterexample_shrinks_to_a_few_points():
    smallest = find(
        strategies.instances(families=["line"]),
        lambda instance: not verify(instance, "one-ball", oracle="brute"),
        settings=settings(max_examples=200, phases=[Phase.generate, Phase.shrink]),
    )
    assert (smallest.n <= 3, smallest.k <= 3) == (True, True)


@pytest.mark.parametrize(
    "options",
    [{"problem": "kmeans"}, {"families": []}, {"families": "no"}, {"min_points": 10}, {"max_k": 0}],
)
def test_bad_arguments_are_refused_at_once(options):
    with pytest.raises(InputError):
        strategies.instances(**options)
