"""Programs, clusterers and functions, with their parameters, seeds and claims."""

import shlex

import pytest

import sorverify
from sorverify._campaign.definition import read_campaign
from sorverify._campaign.reporting import _replay_command
from sorverify._campaign.stored import read_cases

ONE_FILE = '[[instances]]\nfile = "a.json"'
PROGRAM = """#!/bin/sh
echo '{"balls": [{"center": 1, "radius": 1}, {"center": 4, "radius": '$1'}]}'
"""
MINE = """
import sorverify
def scaled(instance, epsilon, by=1, seed=0):
    return [(1, by + seed), (4, 1)]
def by_matrix(instance, epsilon, seed):
    return [] if instance.points is not None else scaled(instance, epsilon, 1, seed)
def flaky(instance, epsilon, every, seed):
    return [(1, 1 if seed % every == 0 else 50), (4, 1)]
def picky(instance, epsilon):
    if instance.n < 6:
        raise sorverify.NotApplicable("needs six points")
    return scaled(instance, epsilon)
def one_center(instance, epsilon):
    if instance.k > 1:
        raise sorverify.NotApplicable("needs k = 1")
    return sorverify.solve(instance, "fpt", epsilon)
class Halves:
    def __init__(self, n_clusters, cut=3, random_state=0):
        self.cut = cut + random_state
    def fit_predict(self, points):
        return [int(row >= self.cut) for row in range(len(points))]
"""


@pytest.fixture(autouse=True)
def code(project, inline):
    project.write("mine.py", MINE)
    project.write("plain.sh", "read n k; echo 1 1; echo $((n - k)) $1")
    project.write("it's.sh", PROGRAM)
    (project.folder / "it's.sh").chmod(0o700)


@pytest.mark.parametrize(
    ("entry", "costs"),
    [
        ('command = ["./it\'s.sh", "{seed}"], seeds = [1, 9]', [2, 10]),
        ('command = "sh plain.sh {seed}", input = "matrix", seeds = [1, 9]', [2, 10]),
        ('solver = "mine.py:by_matrix", space = "distances", seeds = [0, 7]', [2, 9]),
        ('solver = "mine.py:scaled", parameters = { by = 2 }, seed = [0, 7]', [3, 10]),
        ('clusterer = "mine.py:Halves", param = { cut = 2 }, seeds = [1, 0]', [2, 99]),
    ],
)
def test_each_seed_is_a_case_that_its_command_replays(project, cli, monkeypatch, entry, costs):
    project.campaign(f'solvers = [{{ {entry}, ratio = "1 + k * eps" }}]', ONE_FILE)
    with monkeypatch.context() as elsewhere:
        elsewhere.chdir(project.folder.parent)
        project.run()
    cases = read_cases("out")
    assert [(c.verdict, c.cost, c.bound) for c in cases] == [
        ("pass", costs[0], 2),
        ("fail", costs[1], 2),
    ]
    setup = read_campaign("campaign.toml", lambda _: False).setup
    flags = shlex.split(" ".join(_replay_command(setup, cases[1])[2:]))
    replayed = cli("verify", "a.json", *flags, "--json").json
    assert [replayed[key] for key in ("verdict", "cost", "bound")] == ["fail", costs[1], 2]


def test_a_probability_is_borne_out_or_refuted_by_repetition(project):
    entry = '{{ solver = "mine.py:flaky", parameters = {{ every = {} }}, probability = 0.4 }}'
    project.campaign(f"solvers = [{entry.format(2)}, {entry.format(50)}]", ONE_FILE)
    result = project.run()
    sound, faulty = project.cases()
    assert (sound["verdict"], sound["probability"]) == ("pass", 0.4)
    assert 0 < sound["misses"] < sound["calls"]
    assert (faulty["verdict"], "refutes a probability of 0.4" in faulty["detail"]) == ("fail", True)
    assert f"missed in {sound['misses']} of {sound['calls']} calls" in str(result)


def test_a_skip_is_shown_and_is_a_regression_from_a_pass(project):
    project.campaign('solvers = [{ solver = "fpt", name = "mine" }]')
    project.run("old")
    project.campaign('solvers = [{ solver = "mine.py:picky", name = "mine" }]')
    result = project.run()
    assert (result.cases, result.skipped, result.failed, result.inconclusive) == (2, 1, 0, 0)
    assert "1 of 2 cases pass, 1 skipped" in str(result)
    assert "needs six points" in str(result)
    changes = [change.detail for change in sorverify.compare("old", "out").regressions]
    assert [detail[:15] for detail in changes] == ["pass -> skipped"]


def test_cases_with_one_center_do_not_make_up_for_skips(project):
    instances = '[[instances]]\nfamily = "planted"\nn = [8, 9]\nk = [1, 3]'
    project.campaign('solvers = ["mine.py:one_center"]', instances)
    result = project.run()
    assert (result.verdict, result.cases, result.skipped) == ("inconclusive", 4, 2)


def test_a_resumed_run_notices_a_changed_program_and_another_seed(project, interrupt):
    entry = 'solvers = [{{ command = "sh \\"it\'s.sh\\" {{seed}}", seeds = {} }}]'
    for seeds, program, resumed in [
        ([1, 3], PROGRAM, 1),
        ([2, 1], PROGRAM, 0),
        ([1, 2], f"{PROGRAM}\n", 0),
    ]:
        project.campaign(entry.format([1, 2]), ONE_FILE)
        interrupt()
        project.campaign(entry.format(seeds), ONE_FILE)
        project.write("it's.sh", program)
        assert project.run().resumed == resumed
        assert [case["cost"] for case in project.cases()] == [1 + seed for seed in seeds]
