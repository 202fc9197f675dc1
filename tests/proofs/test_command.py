import json
import shlex

import pytest

import sorverify
from sorverify import InputError
from sorverify._proofs.claims import paper_claims
from sorverify._proofs.smt import queries as smt
from sorverify_solvers import fpt
from tests.support import ROOT, SAMPLES

TITLES = [
    f"{kind} {number}"
    for kind, count in {"Lemma": 6, "Observation": 3, "Theorem": 3, "Algorithm": 3}.items()
    for number in range(1, count + 1)
]


def claim_rows(report):
    rows = [line.strip("| ").split(" | ") for line in report.splitlines()]
    return {row[0]: row for row in rows if row[0] in TITLES}


def test_the_quick_tier_passes_and_reports_on_every_claim(cli, tmp_path):
    done = cli("prove", "--tier", "quick", "--json", "--report", "claims.md")
    assert (done.status, done.json["verdict"]) == (0, "pass")
    obligations = {each["name"]: each for each in done.json["obligations"]}
    assert len(obligations) == 31
    assert all(each["verdict"] == "pass" and each["scope"] for each in obligations.values())
    worlds = [each["figures"] for name, each in obligations.items() if name.startswith("worlds")]
    assert [figures["instances"] for figures in worlds] == [166, 1306, 790]

    rows = claim_rows((tmp_path / "claims.md").read_text())
    assert sorted(rows) == sorted(TITLES)
    assert [title for title in rows if "refuted" in rows[title][2]] == ["Algorithm 3", "Lemma 6"]
    again = cli(*shlex.split(rows["Observation 2"][-1].strip("`"))[1:])
    assert again.status == 0
    assert "Observation 2  proved, bounded" in again.out
    assert "scope  every matroid on up to 4 points" in again.out


@pytest.mark.slow
def test_the_default_tier_passes(cli):
    assert cli("prove").status == 0


def test_the_committed_report_is_of_these_claims_and_of_a_run_with_coq():
    report = (ROOT / "reports" / "paper-claims.md").read_text()
    assert "--coq --report reports/paper-claims.md`" in report
    assert "| coq-sor | pass |" in report
    found = {title: (row[2], row[4]) for title, row in claim_rows(report).items()}
    claims = paper_claims(coq=True)
    assert found == {c.title: (f"**{c.status}**", ", ".join(c.obligations)) for c in claims}


def test_without_z3_the_proofs_are_inconclusive_and_the_rest_runs(cli, monkeypatch, tmp_path):
    monkeypatch.setattr(smt, "z3", None)
    done = cli("prove", "--tier", "quick", "--only", "lemma-2", "algorithm-1", "--report", "r.md")
    assert done.status == 3
    assert "pip install '.[proofs]'" in done.out
    assert "pass  worlds-sor" in done.out
    assert "not established" in claim_rows((tmp_path / "r.md").read_text())["Lemma 2"][2]


def test_the_json_keeps_every_field_of_version_1():
    frozen = json.loads((SAMPLES / "proof-v1.json").read_text())
    now = sorverify.prove(only="observation-3").to_dict()
    assert (now["format"], now["version"]) == (frozen["format"], frozen["version"])
    assert now.keys() >= frozen.keys()
    for key in ("obligations", "claims"):
        assert now[key][0].keys() >= frozen[key][0].keys()


def test_a_solvers_text_stays_text(tmp_path):
    def solve(*_):
        raise ValueError("a | <b>\n\x1b[2J")

    solve.__name__ = "`|\x1b"
    result = sorverify.prove(solve, only="rims-sor", report=tmp_path / "r.md")
    report = (tmp_path / "r.md").read_text()
    assert "\x1b" not in str(result) + report
    assert r"a \| \<b>" in report


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--only", "lema-3"], "did you mean 'lemma-3'"),
        (["--tier", "huge"], "--tier"),
        (["--jobs", "0"], "jobs"),
        (["--epsilon", "0"], "epsilon"),
        (["--ratio", "0.5"], "ratio"),
        (["--time-limit", "-1"], "time limit"),
        (["--solver", "fbt"], "unknown solver"),
        (["--report", "absent/claims.md"], "absent/claims.md"),
        (["--report", "."], "cannot be written"),
        (["--smtlib", "taken"], "taken"),
    ],
)
def test_bad_input_is_refused_before_any_work(cli, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.setattr(smt, "discharge", lambda *_: pytest.fail("work was started"))
    (tmp_path / "taken").touch()
    done = cli("prove", *arguments)
    assert (done.status, done.out) == (2, "")
    assert cause in done.err


@pytest.mark.parametrize("keywords", [{"only": []}, {"tier": "huge"}])
def test_the_function_refuses_what_the_parser_would(keywords):
    with pytest.raises(InputError):
        sorverify.prove(**keywords)


def test_a_ratio_may_be_an_expression_and_is_then_tried_at_each_epsilon(cli):
    passed, failed = (cli("prove", "--only", "rims-sor", "--ratio", r) for r in ("2+eps", "1+eps"))
    assert (passed.status, failed.status) == (0, 1)
    assert "0.01, ratio 2+eps claimed" in " ".join(passed.out.split())
    assert "--ratio 1+eps" in failed.out


@pytest.mark.parametrize(("answer", "verdict"), [(fpt, "inconclusive"), (lambda *_: [], "fail")])
def test_an_instance_that_the_solver_declines_is_no_pass_and_no_blame(answer, verdict):
    def solve(instance, epsilon):
        if instance.n < 3:
            raise sorverify.NotApplicable("three points at least")
        return answer(instance, epsilon)

    (found,) = sorverify.prove(solve, tier="quick", only="worlds-sor").obligations
    assert found["verdict"] == verdict
    assert ("does not apply to 13 others: three" in found["detail"]) == (verdict != "fail")


def test_the_result_is_one_line_at_a_prompt_and_a_table_in_a_notebook():
    result = sorverify.prove(only="observation-3", tier="quick")
    assert repr(result) == "<ProofResult PASS (obligations: 1 pass), tier quick>"
    assert "fair-is-matroid" in result._repr_html_()
