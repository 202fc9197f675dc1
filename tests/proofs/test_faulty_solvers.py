import json
import math
import shlex
from fractions import Fraction

import pytest

import sorverify
from sorverify import EffortLimitError, InputError, Verdict
from sorverify._proofs.worlds.enumeration import Optima
from sorverify._proofs.worlds.solver_runs import Subject, Tally, run_trials
from sorverify_solvers import _pruned, fpt
from sorverify_solvers import _radius_grid as _grid
from sorverify_solvers._exchange import Exchange
from tests.support import PROBLEMS

TWO_FOR_THREE = """
from sorverify_solvers import _exchange, fpt as solve
_exchange.Exchange.factor = 2
"""
COARSE_GRID = """
from sorverify_solvers import fpt
def solve(instance, epsilon):
    return fpt(instance, 2 * epsilon)
"""


def verdicts(result):
    return {each["name"]: each["verdict"] for each in result.obligations}


@pytest.mark.parametrize("problem", ["fair", "matroid"])
def test_two_for_three_fails_on_countermodels_and_on_small_worlds(problem, monkeypatch):
    monkeypatch.setattr(Exchange, "factor", 2)
    result = sorverify.prove(tier="quick", only=[f"countermodels-{problem}", f"worlds-{problem}"])
    assert list(verdicts(result).values()) == ["fail", "fail"]
    assert all("coverage" in each["detail"] for each in result.obligations)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_grid_that_is_a_quarter_coarser_fails_on_the_rims(problem):
    result = sorverify.prove(lambda i, epsilon: fpt(i, 1.25 * epsilon), only=f"rims-{problem}")
    assert result.verdict is Verdict.FAIL
    assert "bound" in result.obligations[0]["detail"]


def test_a_coarser_grid_inside_the_solvers_fails(monkeypatch):
    intervals, of = _grid.grid_intervals, _grid.Accuracy.of
    monkeypatch.setattr(_grid, "grid_intervals", lambda *given: max(1, intervals(*given) // 2))
    assert sorverify.prove("fpt-exhaustive", only="rims-sor").verdict is Verdict.FAIL
    monkeypatch.setattr(_pruned.Accuracy, "of", lambda epsilon, _: of(epsilon, 1))
    assert sorverify.prove("fpt", only="rims-sor").verdict is Verdict.FAIL


@pytest.mark.parametrize(
    ("source", "only"),
    [(TWO_FOR_THREE, "worlds-fair"), (COARSE_GRID, "rims-sor")],
    ids=["factor", "grid"],
)
def test_a_faulty_file_fails_and_the_printed_command_replays_it(cli, tmp_path, source, only):
    (tmp_path / "my solver.py").write_text(source)
    done = cli("prove", "--tier", "quick", "--solver", "my solver.py:solve", "--only", only)
    assert done.status == 1
    *_, instance, _, command, _, _ = done.out.splitlines()
    (tmp_path / "counterexample.json").write_text(instance)
    assert cli(*shlex.split(command)[1:]).status == 1
    assert cli("verify", "counterexample.json", "--oracle", "brute").status == 0


@pytest.mark.slow
@pytest.mark.parametrize("source", [TWO_FOR_THREE, COARSE_GRID], ids=["factor", "grid"])
def test_a_faulty_file_fails_the_default_tier(cli, tmp_path, source):
    (tmp_path / "mine.py").write_text(source)
    assert cli("prove", "--solver", "mine.py:solve").status == 1


def test_a_fault_in_the_very_last_world_is_found():
    def solve(instance, epsilon):
        return [] if instance.k == 3 and instance.distances.sum() == 300 else fpt(instance, epsilon)

    (found,) = sorverify.prove(solve, tier="quick", only="worlds-sor").obligations
    assert (found["verdict"], found["figures"]["instances"]) == ("fail", 165)
    assert found["counterexample"]["distances"] == [[0, 50, 50], [50, 0, 50], [50, 50, 0]]


def test_jobs_change_nothing():
    alone, shared = (
        sorverify.prove("one-ball", tier="quick", only="worlds-sor", jobs=jobs) for jobs in (1, 2)
    )
    assert alone.verdict is Verdict.FAIL
    assert json.dumps(alone.to_dict()) == json.dumps(shared.to_dict())


def test_a_solver_that_cannot_reach_other_processes_is_bad_input():
    generator = (x for x in ())
    with pytest.raises(InputError, match="jobs"):
        sorverify.prove(lambda *_: generator, tier="quick", only="worlds-sor", jobs=2)


def test_a_crash_fails_and_a_refusal_is_inconclusive():
    def refuse(*_):
        raise EffortLimitError("too much")

    assert sorverify.prove(lambda *_: 1 / 0, only="rims-sor").verdict is Verdict.FAIL
    assert sorverify.prove(refuse, only="rims-sor").verdict is Verdict.INCONCLUSIVE


def test_a_claimed_ratio_replaces_the_papers_and_stands_in_the_scope():
    assert not sorverify.prove(tier="quick", only="worlds-sor", ratio=1.99)
    result = sorverify.prove("one-ball", tier="quick", only="algorithm-1", ratio=math.inf)
    assert result
    assert all("no ratio claimed" in each["scope"] for each in result.obligations)
    assert result.to_dict()["claims"] == []


@pytest.mark.parametrize("wrong", [lambda opt: opt + 9, lambda opt: Fraction(opt, 9)])
def test_a_wrong_optimum_blames_no_solver(cli, monkeypatch, wrong):
    of = Optima.of
    monkeypatch.setattr(Optima, "of", lambda *given: list(map(wrong, of(*given))))
    assert cli("prove", "--tier", "quick", "--only", "worlds-sor").status == 3


def test_trying_nothing_is_no_pass():
    assert run_trials(Subject("fpt"), []) == Tally()
    assert Tally().finding().verdict is Verdict.INCONCLUSIVE


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("radius", [3, 50])
def test_a_constant_radius_fails_the_small_worlds(problem, radius):
    def solve(instance, epsilon):
        best = sorverify.optimum(instance, "brute").solution
        return [(c, radius * (best.cost > 0 and c == best.centers[0])) for c in best.centers]

    assert sorverify.prove(solve, tier="quick", only=f"worlds-{problem}").verdict is Verdict.FAIL


@pytest.mark.parametrize("options", [{"solver": lambda *_: 1 / 0}, {"ratio": 1.01}])
def test_a_solver_or_a_claim_that_no_chosen_obligation_uses_is_refused(options):
    with pytest.raises(InputError, match="nothing that runs the solver"):
        sorverify.prove(tier="quick", only="theorem-1", **options)


def test_the_report_gives_the_command_that_was_run_and_names_only_a_solver_that_ran(cli, tmp_path):
    for words, ran in (
        ("--tier quick --only observation-3 --report r.md", False),
        ("--command false --tier quick --only rims-sor --report r.md", True),
    ):
        cli("prove", *words.split())
        report = (tmp_path / "r.md").read_text()
        assert f"Generated by `sorverify prove {words}`" in report
        assert ("The solver that was run" in report) == ran


def test_no_claim_is_called_proved_outright_while_its_count_is_bounded():
    claims = sorverify.prove(tier="quick", only="lemma-2").to_dict()["claims"]
    assert {"lemma-2", "observation-1"} <= {claim["name"] for claim in claims}
    assert all("bounded" in claim["status"] for claim in claims)
