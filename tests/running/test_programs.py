"""Programs as solvers."""

import json
import re
import shlex
import shutil
import subprocess
import sys

import pytest

from sorverify import InputError, Instance, command_solver, save, solve, verify
from sorverify._running import command
from sorverify._running.attempt import attempt
from tests.support import ROOT, line, two_clusters

BALLS = json.dumps({"balls": [{"center": 1, "radius": 1}, {"center": 4, "radius": 1}]})


def outcome(solver, instance=None, epsilon=0.5):
    return attempt(solver, instance or two_clusters(), epsilon).outcome


def printing(text):
    return command_solver(["printf", "%s", text])


def test_a_program_gets_the_instance_and_epsilon_in_each_way(cli, tmp_path):
    save(two_clusters(), "in.json")
    (tmp_path / "my solver.py").write_text(
        "import json, os, sys\n"
        "assert json.load(sys.stdin) == json.load(open(sys.argv[1]))\n"
        "assert sys.argv[2:] == ['0.25', '$HOME;'] and os.environ['SORVERIFY_EPSILON'] == '0.25'\n"
        f"print({BALLS!r})"
    )
    program = f"{shlex.quote(sys.executable)} -S 'my solver.py' {{instance}} {{epsilon}} $HOME;"
    done = cli("verify", "in.json", "--command", program, "--epsilon", 0.25, "--oracle", "brute")
    assert done.status == 0, done.out


def test_noise_round_a_programs_solution_is_ignored():
    noisy = printing(f'starting {{"cost": 9}} {{"balls": [\n{BALLS}\n{{"version": 2}} done')
    assert outcome(noisy).balls == ((1, 1), (4, 1))


@pytest.mark.parametrize(
    ("solver", "cause"),
    [
        (printing(""), "it printed nothing"),
        (printing("[[1, 1]]"), "no JSON object"),
        (printing('{"balls": [[1, 1]]}'), "malformed"),
        (command_solver(["sh", "-c", f"echo '{BALLS}'; echo oops >&2; exit 3"]), "status 3: oops"),
        (command_solver(["sh", "-c", "kill -SEGV $$"]), "SIGSEGV"),
        (command_solver("yes"), "printed more than"),
    ],
)
def test_a_program_without_a_solution_fails(solver, cause, monkeypatch):
    monkeypatch.setattr(command, "MAX_OUTPUT_BYTES", 1 << 20)
    check = outcome(solver)
    assert (check.verdict, cause in check.detail) == ("fail", True)


@pytest.mark.parametrize(
    "options",
    [
        ["--command", ""],
        ["--command", "no-such-program"],
        ["--command", "echo 'open"],
        ["--command", "true", "--solver", "fpt"],
        ["--command", "true", "--rounds", "3"],
        ["--param", "a=1"],
        ["--input", "matrix"],
        ["--clusterer", "x:Y", "--param", "a"],
        ["--clusterer", "KMeans"],
    ],
)
def test_a_badly_chosen_solver_is_bad_input(cli, options):
    save(two_clusters(), "in.json")
    assert cli("verify", "in.json", *options).status == 2


@pytest.mark.parametrize(
    "noise",
    [
        '{"event": "done", "centers": [0, 5]}',
        '{"balls": 2}',
        '{"format": "sorverify-instance", "labels": ["a", "b"',
    ],
)
def test_a_later_log_line_does_not_replace_the_balls(noise):
    assert outcome(printing(f"{BALLS}\n{noise}")).balls == ((1, 1), (4, 1))


def test_the_names_in_an_echoed_instance_are_no_labels():
    named = Instance(two_clusters().metric, two_clusters().constraint, labels=tuple("aaabbb"))
    assert "no JSON object" in outcome(command_solver("cat"), named).detail
    answer_then_echo = command_solver(["sh", "-c", """echo '{"centers": [1, 4]}'; cat"""])
    assert solve(named, answer_then_echo).balls == ((1, 1), (4, 1))


PLANE = Instance.from_points([[0, 0], [1, 0], [4, 0.1234567]], k=2)


@pytest.mark.parametrize(
    ("form", "instance", "text"),
    [
        ("points", PLANE, "3 2 2\n0 0\n1 0\n4 0.1234567\n"),
        ("matrix", line(0, 0.1 + 0.2, k=5), "2 2\n0 0.30000000000000004\n0.30000000000000004 0\n"),
    ],
)
def test_plain_input_is_a_head_and_exact_rows(form, instance, text, tmp_path):
    outcome(command_solver(["cp", "{instance}", tmp_path / "seen"], input=form), instance)
    assert (tmp_path / "seen").read_text() == text


@pytest.mark.parametrize(
    "output",
    [
        "0 1\n2 0",
        "3 2\n0 0\n1 0\n4.000000 0.123457\n0 1\n2 0\n",
        "step 1 cost 9\n 0.0\t1e0 \r\n0.25 17\n2 0\n1 2 3\n0 0\n1 0\n4 0.12\n",
        '{"centers": [1]}\n0 1\n2 0\n',
        '1 7\n{"centers": [0, 2]}\n',
    ],
)
def test_center_radius_lines_are_told_from_echoes_and_logs(output):
    solver = command_solver(["printf", "%s", output], input="points")
    assert solve(PLANE, solver).balls == ((0, 1), (2, 0))


def test_an_echo_alone_is_no_answer_unless_it_is_one():
    echo = command_solver("cat", input="points")
    assert "no `center radius` line" in outcome(echo, PLANE).detail
    assert solve(Instance.from_points([[0, 0], [1, 0]], k=2), echo).balls == ((0, 0), (1, 0))


@pytest.mark.parametrize(
    ("instance", "named"),
    [
        (line(0, 1, groups=[0, 0], quotas={0: 1}), "quotas"),
        (line(0, 1, constraint=lambda centers: len(centers) < 2), "a matroid"),
        (line(0, 1, k=1, outliers=1, facilities=[0]), "outliers or facilities"),
        (Instance.from_points([[0, 0]], "manhattan", k=1), "manhattan"),
        (Instance.from_distances([[0]], k=1), "only distances"),
    ],
)
def test_what_plain_text_cannot_carry_is_refused_by_name(instance, named):
    with pytest.raises(InputError, match=named):
        verify(instance, command_solver("cat", input="points"))


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_the_c_program_in_the_manual_meets_its_claim_and_no_better_one(cli):
    source = re.search(r"```c\n(.*?)```", (ROOT / "docs" / "solvers.md").read_text(), re.DOTALL)[1]
    subprocess.run(["cc", "-xc", "-o", "farthest", "-"], input=source, text=True, check=True)
    save(two_clusters(k=2, objective="max"), "in.json")
    arguments = "verify", "in.json", "--command", "./farthest", "--input", "matrix", "--ratio"
    assert [cli(*arguments, ratio, "--oracle", "brute").status for ratio in (2, 1.9)] == [0, 1]


def test_status_77_says_that_a_program_does_not_apply():
    check = outcome(command_solver(["sh", "-c", "echo needs k = 3 >&2; exit 77"]))
    assert (check.verdict, check.witness) == ("inconclusive", {"not_applicable": "needs k = 3"})


def test_a_program_gets_fresh_seeds_and_one_that_takes_none_gets_a_warning():
    def judged(*words):
        script = f"[ $(($1 % 4)) != 0 ] && echo '{BALLS}'"
        solver = command_solver(["sh", "-c", script, "sh", *words])
        return verify(two_clusters(), solver, oracle="brute", probability=0.5)

    seeded = judged("{seed}")
    assert (seeded.verdict, seeded.warnings) == ("pass", ())
    assert seeded.checks[-1].witness["missed"]
    assert "has no {seed}" in judged("1").warnings[0]


@pytest.mark.parametrize(("probability", "verdict"), [(0.5, "inconclusive"), (1, "fail")])
def test_misses_that_may_share_one_seed_refute_only_certainty(probability, verdict):
    result = verify(two_clusters(), command_solver("false"), probability=probability)
    assert result.verdict == verdict
    assert verify(two_clusters(), command_solver("false {seed}"), probability=0.5).verdict == "fail"


@pytest.mark.parametrize(
    "beside", [{"constraint": "k"}, {"labels": list("abcdef")}, {"centers": [0]}]
)
def test_balls_are_found_below_keys_that_look_like_something_else(beside):
    printed = json.dumps({**beside, "result": json.loads(BALLS)})
    assert verify(two_clusters(), command_solver(["echo", printed]), oracle="brute")


@pytest.mark.parametrize(
    ("before", "answer", "verdict"),
    [
        ("", {"centers": [1, 4], "radii": [1, 1]}, "pass"),
        ("", {"centers": [1, 4], "radii": [0, 0]}, "fail"),
        (BALLS, {"centers": [1, 4], "radii": [0, 0]}, "fail"),
        ("", {"centers": [0, 1, 2, 3], "labels": [0, 0, 0, 1, 1, 1]}, "fail"),
        ("", {"centers": [[1.0], [101.0]], "labels": [0, 0, 0, 1, 1, 1]}, "pass"),
    ],
)
def test_no_part_of_an_answer_is_replaced_by_a_better_one(before, answer, verdict):
    for solver in (command_solver(["echo", before, json.dumps(answer)]), lambda *_: answer):
        assert verify(two_clusters(), solver, oracle="brute").verdict == verdict
