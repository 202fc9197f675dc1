"""Campaigns on the other problems, and with answers that are not balls at points."""

import pytest

import sorverify
from sorverify._campaign import case_runner
from tests.support import line

LABELS = """
from sorverify import Solution
solve = lambda instance, epsilon, cut: Solution(labels=[p >= cut for p in range(instance.n)])
"""


def entered(cut, ratio=1):
    entry = f'solver = "mine.py:solve", name = "mine", parameters = {{ cut = {cut} }}'
    return f"solvers = [{{ {entry}, ratio = {ratio} }}]\n"


@pytest.fixture(autouse=True)
def code(project, inline):
    project.write("mine.py", LABELS)


def test_each_problem_has_its_own_optimum_which_is_cached_and_compared(project, monkeypatch):
    problems = """
        [[instances]]
        file = "b.json"
        objective = ["sum", "max", "norm:2"]
        measure = ["radius", "free", "diameter"]
        """
    project.campaign(entered(3), problems)
    assert project.run("old")
    costs = [5, 3.5, 7, 3, 2, 4, 13**0.5, 2.5, 5]
    assert [case["upper"] for case in project.cases("old")] == pytest.approx(costs)
    assert project.cases("old")[2]["optimal_labels"] == [0, 0, 0, 1, 1]
    monkeypatch.delattr(case_runner, "optimum")
    cache = project.folder / "old" / "optima"
    assert project.run(cache=cache)
    assert project.cases() == project.cases("old")
    project.campaign(entered(2), problems)
    assert project.run(cache=cache).failed == 9
    assert len(sorverify.compare("old", "out").regressions) == 9


@pytest.mark.parametrize("unit", [1e10, 1e-10])
def test_costs_beyond_the_range_of_floats_are_stored_and_compared(project, unit):
    sorverify.save(line(0, 2 * unit, 3 * unit, 4 * unit, k=2), "far.json")
    problem = '[[instances]]\nfile = "far.json"\nobjective = "power:64"'
    for out, cut in (("old", 1), ("new", 2)):
        project.campaign(f'{entered(cut, ratio=1e30)}oracle = "brute"', problem)
        assert project.run(out)
    assert sorverify.compare("new", "old")
    (worse,) = sorverify.compare("old", "new").regressions
    assert worse.kind == "cost"
