"""What `verify`, `solve`, `optimum` and `check` print beyond the plain sum of radii."""

import json
from pathlib import Path

import pytest

import sorverify_solvers
from sorverify import save
from tests.support import SAMPLES, line

BRUTE = "--oracle", "brute"


def test_the_second_version_of_a_result_keeps_every_field_of_its_frozen_sample(cli):
    frozen = json.loads((SAMPLES / "result-v2.json").read_text())
    save(line(0, 1, 3, 100, 101, 500, k=2, outliers=1, measure="diameter"), "in.json")
    Path("answer.json").write_text('{"labels": [0, 0, 0, 1, 1, -1]}')
    printed = cli("check", "in.json", "--solution", "answer.json", *BRUTE, "--json").json
    assert (frozen["version"], frozen["cost"], frozen["uncovered"]) == (2, 4, [5])
    assert {key: printed[key] for key in frozen} == frozen


@pytest.mark.parametrize("measure", ["radius", "free", "diameter"])
def test_outliers_are_listed_and_a_printed_solution_can_be_checked(cli, measure, monkeypatch):
    save(line(0, 1, 2, 100, 101, 102, 900, k=2, outliers=1, measure=measure), "in.json")
    monkeypatch.setattr(sorverify_solvers, "one_ball", lambda *_: {"centers": [1, 4]})
    solver = "--solver", "one-ball"
    for command in (["verify", *solver, *BRUTE], ["solve", *solver], ["optimum", *BRUTE]):
        text = cli(*command, "in.json")
        assert text.status == 0
        assert "left out 6" in " ".join(text.out.replace(":", "").split())
    assert cli("optimum", "in.json", *BRUTE, "--json").json["uncovered"] == [6]
    printed = cli("solve", "in.json", *solver, "--json")
    assert (printed.json["uncovered"], "nearest center" in printed.json["scoring"]) == ([6], True)
    Path("answer.json").write_text(printed.out)
    assert cli("check", "in.json", "--solution", "answer.json", *BRUTE).status == 0


@pytest.mark.parametrize(
    ("length", "cost"), [(2.0**30, "9.497114518e+577"), (2.0**-30, "1.052951397e-578")]
)
def test_a_power_beyond_the_range_of_floats_is_still_printed(cli, length, cost):
    save(line(0, length, k=1, objective="power:64"), "in.json")
    assert f"optimum {cost} " in cli("optimum", "in.json", *BRUTE).out
    assert f"optimum  {cost} " in cli("verify", "in.json", *BRUTE).out
    for command in ("optimum", "verify"):
        lower = cli(command, "in.json", *BRUTE, "--json").json["decimal"]["lower"]
        assert (lower[:8], lower[-4:]) == (cost[:8], cost[-4:])


def test_labels_for_another_instance_are_bad_input(cli):
    save(line(0, 1, 2, k=1), "in.json")
    Path("answer.json").write_text('{"labels": [0, 0]}')
    assert cli("check", "in.json", "--solution", "answer.json").status == 2


def test_a_claim_is_stated_as_the_paper_states_it(cli):
    save(line(0, 1, 2, 100, 101, 102, k=2), "in.json")
    arguments = "verify", "in.json", "--solver", "fpt-random", "--ratio", "2+eps", *BRUTE
    often = cli(*arguments, "--rounds", 100, "--probability", "1/2", "--json")
    assert (often.status, often.json["probability"], often.json["bound"]) == (0, 0.5, 2.5)
    assert cli(*arguments, "--rounds", 1, "--probability", "1/2").status == 1
    assert cli(*arguments, "--probability", "1/0").status == 2
