import json
from pathlib import Path

import pytest

from sorverify import Instance, save
from tests.support import SAMPLES, two_clusters

SOLVERS = """
def solve(instance, epsilon):
    print("noise")
    return [(1, 1), (4, 1)]

def crash(instance, epsilon):
    raise ValueError("\\x1b[2Jboom")

def short(instance, epsilon):
    return [(1, 1)]
"""


@pytest.fixture(autouse=True)
def files(cli):
    save(two_clusters(), "in.json")
    Path("mine.py").write_text(SOLVERS)


def test_verify_prints_one_json_object_whatever_the_solver_prints(cli):
    finished = cli("verify", "in.json", "--solver", "mine.py:solve", "--json")
    expected = {"verdict": "pass", "cost": 2, "lower": 2, "upper": 2, "ratio": 1, "bound": 2.5}
    assert finished.status == 0
    assert expected.items() <= finished.json.items()


def test_the_result_object_keeps_every_field_of_its_frozen_sample(cli):
    frozen = json.loads((SAMPLES / "result-v1.json").read_text())
    arguments = SAMPLES / "instance-v1.json", "--solution", SAMPLES / "solution-v1.json"
    printed = cli("check", *arguments, "--oracle", "brute", "--json").json
    assert {key: printed[key] for key in frozen} == frozen


def test_the_exit_status_is_the_verdict(cli):
    save(Instance.from_distances([[0, 1, 9], [1, 0, 1], [9, 1, 0]], k=1), "broken.json")
    assert cli("verify", "in.json").status == 0
    assert cli("verify", "in.json", "--solver", "one-ball").status == 1
    assert cli("verify", "in.json", "--ratio", 1.5).status == 1
    assert cli("verify", "broken.json").status == 3
    assert cli("verify", "broken.json", "--closure").status == 0


def test_what_solve_prints_check_reads(cli):
    Path("out.json").write_text(cli("solve", "in.json", "--json").out)
    assert cli("check", "in.json", "--solution", "out.json").status == 0
    failed = cli("check", "in.json", "-k", 1, "--solution", "out.json", "--json")
    assert (failed.status, failed.json["checks"][1]["verdict"]) == (1, "fail")


@pytest.mark.parametrize("solver", ["mine.py:crash", "mine.py:short"])
def test_solve_fails_without_a_feasible_solution(cli, solver):
    finished = cli("solve", "in.json", "--solver", solver)
    assert finished.status == 1
    assert "sorverify: " in finished.err


def test_optimum_prints_its_interval_and_balls(cli):
    printed = cli("optimum", "in.json", "--oracle", "ilp", "--json").json
    assert (printed["lower"], printed["upper"], printed["certified"]) == (2, 2, False)
    assert sorted(ball["center"] for ball in printed["balls"]) == [1, 4]
    assert cli("optimum", "in.json", "--oracle", "ilp", "--time-limit", 1e-9).status == 3


def test_quotas_and_matroids_come_from_options(cli):
    Path("t.csv").write_text("x,team\n0,a\n1,b\n9,b\n")
    Path("m.json").write_text('{"type": "uniform", "rank": 2}')
    fair = cli("verify", "t.csv", "--group", "team", "--quota", "a=1", "b=0", "--json").json
    assert (fair["problem"], fair["upper"], fair["bound"]) == ("fair", 9, 3.5)
    matroid = cli("verify", "t.csv", "--matroid", "m.json", "--json").json
    assert (matroid["problem"], matroid["upper"]) == ("matroid", 1)


def test_seed_and_rounds_reach_the_random_solver(cli):
    arguments = "--solver", "fpt-random", "--seed", 3, "--rounds", 7, "--json"
    assert cli("solve", "in.json", *arguments).json["trace"]["guesses"] == 7


def test_demo_checks_all_three_problems(cli):
    printed = cli("demo", "--json").json
    assert printed["verdict"] == "pass"
    assert [each["problem"] for each in printed["results"]] == ["sor", "fair", "matroid"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("verify missing.json", "missing.json: "),
        ("verify in.json -k 0", "at least 1"),
        ("verify in.json -k two", "invalid int"),
        ("verify in.json --epsilon 0", "epsilon"),
        ("verify in.json --quota a", "LABEL=COUNT"),
        ("verify in.json --solver fptt", "did you mean 'fpt'"),
        ("verify in.json --solver mine.py:solv", "did you mean 'solve'"),
        ("verify in.json --solver absent.py:solve", "no file"),
        ("verify in.json --solver absent:solve", "could not be imported"),
        ("verify in.json --rounds 5", "no such keyword"),
        ("verify in.json --solver fpt-exhaustive -k 6 --epsilon 0.01", "`fpt`"),
        ("check in.json --solution in.json", "sorverify-solution"),
        ("frobnicate", "invalid choice"),
    ],
)
def test_bad_input_gets_a_message_and_status_2(cli, arguments, message):
    finished = cli(*arguments.split(), "--json")
    assert finished.status == 2
    assert message in finished.err
    assert message in finished.json["error"]
    assert "Traceback" not in finished.err


def test_users_text_cannot_drive_the_terminal(cli):
    finished = cli("verify", "in.json", "--solver", "mine.py:crash")
    assert finished.status == 1
    assert "\x1b" not in finished.out
    assert "\\x1b[2Jboom" in finished.out


def test_a_fault_of_the_program_is_not_blamed_on_the_solver(cli, monkeypatch):
    monkeypatch.setattr("sorverify._verify.judging.check_coverage", None)
    finished = cli("verify", "in.json")
    assert finished.status == 3
    assert "internal error" in finished.err


def test_a_stored_answer_is_held_to_the_centers_beside_its_labels(cli, tmp_path):
    (tmp_path / "in.csv").write_text("x\n0\n1\n2\n100\n101\n102\n")
    for centers, status in (([1, 4], 0), ([0, 1, 2, 3], 1)):
        (tmp_path / "out.json").write_text(f'{{"centers": {centers}, "labels": [0,0,0,1,1,1]}}')
        assert cli("check", "in.csv", "-k", 2, "--solution", "out.json").status == status
