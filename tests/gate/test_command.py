"""`sorverify fuzz` and the pytest plugin, as a user meets them."""

import json
import shlex
import subprocess
import sys

import sorverify
from tests.support import SAMPLES


def test_a_failure_is_saved_replayed_and_tried_first(cli, tmp_path):
    (tmp_path / "my solver.py").write_text("from sorverify_solvers import one_ball as solve")
    arguments = ("fuzz", "--solver", "my solver.py:solve", "--problem", "fair")
    found = cli(*arguments, "--json")
    assert (found.status, found.json["verdict"]) == (1, "fail")
    assert json.loads((tmp_path / found.json["path"]).read_text()) == found.json["counterexample"]
    assert cli(*shlex.split(found.json["replay"])[1:], "--oracle", "brute").status == 1
    again = cli(*arguments, "--seed", 7).out
    assert "after 1 example" in again
    assert found.json["replay"] in again
    (tmp_path / "my solver.py").write_text("from sorverify_solvers import fpt as solve")
    mended = cli(*arguments, "--examples", 12)
    assert (mended.status, "saved 1" in mended.out, "one-ball" in mended.out) == (0, True, True)


def test_a_hang_is_inconclusive_and_is_not_called_a_counterexample(cli):
    done = cli("fuzz", "--command", "sleep 600", "--time-limit", 0.2, "--json")
    assert (done.status, done.json["counterexample"], done.json["examples"]) == (3, None, 1)
    assert "--time-limit 0.2" in done.json["replay"]


def test_a_folder_that_cannot_be_written_does_not_lose_the_verdict(tmp_path):
    (tmp_path / "file").touch()
    result = sorverify.fuzz("one-ball", time_limit=None, corpus=tmp_path / "file" / "below")
    assert (result.verdict, result.path, "not saved" in result.notes[0]) == ("fail", None, True)


def test_the_json_keeps_every_key_of_version_1():
    frozen = json.loads((SAMPLES / "fuzz-v1.json").read_text())
    current = json.loads(json.dumps(sorverify.fuzz("one-ball", time_limit=None).to_dict()))
    assert frozen.keys() <= current.keys()
    assert frozen["counterexample"].keys() == current["counterexample"].keys()


def run_pytest(folder, source, *options):
    (folder / "test_mine.py").write_text(source)
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:hypothesispytest", *options]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True).stdout


def test_three_lines_gate_a_solver(tmp_path):
    source = (
        "from sorverify_solvers import fpt, one_ball\n"
        "def mine(instance, epsilon): return one_ball(instance)\n"
        "def test_sound(sor_gate): assert sor_gate(fpt, 'sor').examples == 8\n"
        "def test_faulty(sor_gate): sor_gate(mine, 'sor')\n"
    )
    shown = run_pytest(tmp_path, source, "--sor-examples", "8")
    assert "1 failed, 1 passed" in shown
    assert '{"type": "cardinality", "k": 2}' in shown
    assert "test_mine.py:mine --epsilon" in shown


def test_the_plugin_loads_no_library_into_other_runs(tmp_path):
    source = (
        "import sys\n"
        "def test_light():\n"
        "    assert 'sorverify._gate.pytest_plugin' in sys.modules\n"
        "    assert not {'numpy', 'hypothesis', 'sorverify.model'} & sys.modules.keys()\n"
    )
    assert "1 passed" in run_pytest(tmp_path, source)
