"""`check --certificate F --coq`: what the kernel proves, what it rejects, what it is not asked."""

import subprocess
from fractions import Fraction

import pytest

import sorverify
from sorverify import Instance, check_certificate, load_certificate, optimum, save_certificate
from sorverify._coq import certificates, coqc
from sorverify.model import Cardinality, Graphic, Partition
from tests.oracles.trees import by_tree
from tests.support import PUBLIC_DATA, ROOT, SAMPLES, line, needs_public_data

FIVE = line(0, 2, 4, 6, 8, k=2)
TRIANGLES = Graphic([[0, 1], [1, 2], [0, 2], [0, 1], [2, 3]])
slow = pytest.mark.slow


def sample():
    return load_certificate(SAMPLES / "certificate-v1.json")


def kernel(instance, certificate, **options):
    check = check_certificate(instance, certificate, coq=True, **options).checks[-1]
    assert check.name == "coq"
    return check.verdict, check.detail


@pytest.fixture
def files(tmp_path):
    (tmp_path / "five.csv").write_text("x\n0\n2\n4\n6\n8\n")
    save_certificate(sample(), tmp_path / "proof.json")
    return "check", "five.csv", "-k", 2, "--certificate", "proof.json"


def test_the_kernel_proves_the_certificate_of_the_docs(coq, cli, files, tmp_path):
    done = cli(*files, "--coq", "--coq-folder", "kept", "--json")
    assert (done.status, done.json["checks"][-1]["name"]) == (0, "coq")
    assert "Theorem optimum" in (tmp_path / "kept" / "Optimum.v").read_text()
    assert "coq" not in [check["name"] for check in cli(*files, "--json").json["checks"]]


@slow
def test_the_kept_files_compile_by_themselves(coq, tmp_path):
    assert kernel(FIVE, sample(), coq_folder=tmp_path)[0] == "pass"
    script = 'for f in $(coqdep -Q . SoR -sort *.v); do coqc -Q . SoR "$f" || exit; done'
    subprocess.run(script, shell=True, cwd=tmp_path, check=True)
    assert (tmp_path / "assumptions.out").read_text().strip() == coqc.CLOSED


def test_the_kernel_fails_a_false_bound_that_the_python_checker_lets_through(coq, monkeypatch):
    monkeypatch.setattr("sorverify._verify.certificates.check_claims", lambda *_: ())
    false = sample() | {"lower": "5", "upper": "6", "balls": [{"center": 1, "radius": 6}]}
    verdict, detail = kernel(FIVE, false)
    assert (verdict, detail.endswith("rejects the proof of the lower bound")) == ("fail", True)


@slow
@pytest.mark.parametrize(
    "options",
    [
        {"groups": list("ababa"), "quotas": {"a": 1, "b": 1}, "objective": "norm:3"},
        {"constraint": Partition(list("ababa"), {"a": 1, "b": 1}), "objective": "max"},
        {"constraint": {"type": "uniform", "rank": 2}, "facilities": [0, 1, 3], "clients": [2, 4]},
        {"k": 10**9, "facilities": [1], "objective": "power:2", "outliers": 1},
        {"k": 1, "colors": list("rrggg"), "outliers": {"r": 1, "g": 1}},
    ],
)
def test_each_kind_of_constraint_and_problem_gets_its_theorem(coq, options):
    instance = line(0.1, 2.3, 4.7, 6, 1e3, **options)
    assert kernel(instance, by_tree(instance).certificate)[0] == "pass"


@slow
def test_an_enumeration_is_taken_under_any_matroid(coq):
    instance = line(0, 1e-300, 4.7, 6, 1e200, constraint=TRIANGLES)
    certificate = optimum(instance, "certified").certificate
    assert (certificate["proof"], kernel(instance, certificate)[0]) == ("enumeration", "pass")


@slow
@needs_public_data
def test_the_kernel_proves_berlin52s_777(coq):
    instance = sorverify.load(PUBLIC_DATA / "berlin52.tsp", k=5)
    result = check_certificate(instance, optimum(instance, "certified").certificate, coq=True)
    assert (result.verdict, result.lower, result.upper) == ("pass", 777, 777)


@slow
def test_the_kernel_proves_a_fair_optimum_of_iris(coq):
    path = ROOT / "sorverify" / "_data" / "iris.csv"
    quotas = dict.fromkeys(["setosa", "versicolor", "virginica"], 1)
    instance = sorverify.load(path, group="species", quotas=quotas)
    result = check_certificate(instance, optimum(instance, "certified").certificate, coq=True)
    assert result
    assert result.upper - result.lower <= result.upper / Fraction(10**9)


class Disguised(Cardinality):
    def allows(self, centers):
        return len(centers) <= 1


@pytest.mark.parametrize(
    ("instance", "changes", "named"),
    [
        (line(0, 2, 4, 6, 8, constraint=TRIANGLES), {}, "a tree under a Graphic constraint"),
        (Instance(FIVE.metric, Disguised(2)), {}, "a tree under a Disguised constraint"),
        (line(0, 2, 4, 6, 8, k=2, measure="diameter"), {}, "the measure diameter"),
        (line(*range(501), k=2), {}, "more than 500 points"),
        (line(*range(13), k=2), {"proof": "enumeration"}, "an enumeration on more than 12"),
        (FIVE, {"balls": [{"center": 10**12, "radius": 4}]}, "a ball whose center is no point"),
    ],
)
def test_what_is_not_taken_is_named_and_is_no_pass(instance, changes, named):
    verdict, detail = kernel(instance, sample() | changes)
    assert (verdict, detail.startswith(f"--coq does not take {named}")) == ("inconclusive", True)


def test_without_coqc_the_check_says_how_to_install_it(without_coq, cli, files):
    done = cli(*files, "--coq")
    assert (done.status, "apt-get install coq" in done.out) == (3, True)
    assert cli(*files).status == 0


@pytest.mark.parametrize(
    ("script", "said"),
    [("exit 0", "could not be run"), ("kill -9 $$", "SIGKILL"), ("/bin/sleep 60", "time limit")],
)
def test_a_coqc_that_gives_no_proof_is_inconclusive(
    without_coq, monkeypatch, tmp_path, script, said
):
    monkeypatch.setattr(coqc, "_compiled", {})
    (tmp_path / "coqc").write_text(f"#!/bin/sh\n{script}\n")
    (tmp_path / "coqc").chmod(0o755)
    verdict, detail = kernel(FIVE, sample(), time_limit=0.2 if "sleep" in script else None)
    assert (verdict, said in detail) == ("inconclusive", True)


@pytest.mark.parametrize(
    "reply",
    [
        coqc.Reply({"accepted": "= (true, true)", "assumptions": "Axioms: both"}),
        coqc.Reply({"accepted": "= (true, true)"}, "File ..."),
        coqc.Reply({}),
    ],
)
def test_only_a_closed_theorem_is_a_pass(monkeypatch, reply):
    monkeypatch.setattr(certificates.coqc, "run", lambda *_: reply)
    assert kernel(FIVE, sample())[0] == "inconclusive"


def test_no_text_of_the_user_reaches_coq(without_coq, tmp_path):
    text = "*) Axiom mine : False. (*"
    groups, quotas = [text, "b", text, "b", "b"], {text: 1, "b": 1}
    posed = line(0, 2, 4, 6, 8, groups=groups, quotas=quotas)
    instance = Instance(posed.metric, posed.constraint, name=text, labels=(text,) * 5)
    (tmp_path / "assumptions.out").write_text("left by another certificate")
    kernel(instance, sample(), coq_folder=tmp_path)
    assert not (tmp_path / "assumptions.out").exists()
    assert "mine" not in (tmp_path / "Optimum.v").read_text()


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--coq-folder", "kept"], "--coq-folder goes with --coq"),
        (["--time-limit", 5], "--time-limit goes with --coq"),
        (["--coq", "--time-limit", 0], "time limit"),
        (["--coq", "--coq-folder", "five.csv"], "five.csv: cannot be made a folder"),
        (["--coq", "--ratio", "1+eps"], "--ratio goes with --solution"),
    ],
)
def test_options_that_would_do_nothing_are_refused(cli, files, flags, cause):
    done = cli(*files, *flags)
    assert (done.status, cause in done.err) == (2, True)


def test_a_solution_is_not_for_coq(cli, files):
    done = cli(*files[:4], "--solution", "proof.json", "--coq")
    assert (done.status, "--coq goes with --certificate" in done.err) == (2, True)


def test_a_certificates_result_is_one_line_at_a_prompt_and_a_table_in_a_notebook():
    result = check_certificate(Instance(FIVE.metric, FIVE.constraint, name="<b>"), sample())
    assert repr(result) == "<CertificateResult PASS: the optimum is 4>"
    assert "&lt;b&gt;" in result._repr_html_()
    assert "every case costs at least 4" in result._repr_html_()
