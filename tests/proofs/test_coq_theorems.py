"""`prove --coq` passes on the shipped sources, and on no sources that claim or assume more."""

import re
import shlex

import pytest

import sorverify
from sorverify._coq import coqc
from sorverify._proofs.claims import paper_claims
from tests.proofs.test_command import claim_rows

slow = pytest.mark.slow


def only_finding():
    (found,) = sorverify.prove(coq=True, only="coq-sor").obligations
    return found["verdict"], found["detail"]


def test_every_theorem_and_example_is_closed(coq, cli, tmp_path):
    done = cli("prove", "--coq", "--only", "coq", "--json", "--report", "claims.md")
    assert (done.status, {each["method"] for each in done.json["obligations"]}) == (0, {"coq"})
    audited = [name for each in done.json["obligations"] for name in each["figures"]["theorems"]]
    stated = "".join(coqc.shipped_sources()[module] for module in ("Theorems", "Examples"))
    assert sorted(audited) == sorted(re.findall(r"^(?:Theorem|Example) (\w+)", stated, re.M))

    report = (tmp_path / "claims.md").read_text()
    row = claim_rows(report)["Lemma 2"]
    assert (row[2], "Still trusted are" in report) == ("**proved in Coq**", True)
    assert shlex.split(row[-1].strip("`")) == ["sorverify", "prove", "--coq", "--only", "lemma-2"]


def test_every_source_is_used_and_none_escapes_the_kernel():
    sources = coqc.shipped_sources()
    assert set(coqc.needed_by(coqc.header(["Examples", "Literals"]), sources)) == set(sources)
    escapes = r"\b(?:Admitted|admit|Axioms?|Parameters?|Conjecture|Unset|bypass_check)\b"
    assert re.findall(escapes, "".join(sources.values())) == []


@pytest.mark.parametrize(
    ("module", "old", "new", "place"),
    [
        ("Theorems", "(2 + epsilon)", "(1.99 + epsilon)", "Theorems"),
        pytest.param("Theorems", "(3 + epsilon) (F", "(2.99 + epsilon) (F", "Theorems", marks=slow),
        pytest.param("Theorems", "(3 + epsilon) (M", "(2.99 + epsilon) (M", "Theorems", marks=slow),
        pytest.param("Spec", "d x z <= d x y + d y z", "0 <= d x z", "Covering", marks=slow),
        pytest.param(
            "Checker", "Leaf _ => walk good later rest", "Leaf _ => true", "BallTree", marks=slow
        ),
    ],
)
def test_a_sharper_claim_or_a_laxer_checker_does_not_compile(
    coq, edit_source, module, old, new, place
):
    edit_source(module, old, new)
    if module == "Spec":
        # That no distance is negative came from the triangles, and is now what is assumed.
        edit_source("Grid", "Metric x y x X Y X", "Metric x x y X X Y")
    verdict, detail = only_finding()
    assert (verdict, f'refuses the sources: File "./{place}.v"' in detail) == ("fail", True), detail


@slow
def test_an_admitted_theorem_fails_by_name(coq, edit_source):
    edit_source("Theorems", "Proof. auto using sor_approximates. Qed.", "Admitted.")
    verdict, detail = only_finding()
    assert (verdict, "not every theorem is closed: Axioms: sor_ratio" in detail) == ("fail", True)


@pytest.mark.parametrize(
    ("reply", "version", "verdict"),
    [
        (coqc.Reply({"assumptions": "Axioms: classic"}), "8.16.1", "fail"),
        (coqc.Reply({}), "8.16.1", "inconclusive"),
        (coqc.Reply({}, "File ..."), "9.0.0", "inconclusive"),
    ],
)
def test_only_closed_theorems_pass_and_another_coq_refutes_nothing(
    monkeypatch, reply, version, verdict
):
    monkeypatch.setattr(coqc, "run", lambda _: reply)
    monkeypatch.setattr(coqc, "installed_version", lambda: version)
    assert only_finding()[0] == verdict


def test_without_coqc_nothing_is_established_and_the_rest_runs(without_coq, cli):
    done = cli("prove", "--coq", "--only", "lemma-2", "fair-is-matroid", "--report", "r.md")
    assert done.status == 3
    assert "apt-get" in done.out
    assert "Lemma 2  not established: coq-sor" in done.out
    assert "pass  fair-is-matroid" in done.out


def test_the_tier_is_quick_unless_another_is_given(without_coq):
    usual, given = (sorverify.prove(coq=True, only="coq", tier=tier) for tier in (None, "default"))
    assert (usual.tier, usual.command()) == ("quick", "sorverify prove --coq --only coq")
    assert given.command() == "sorverify prove --tier default --coq --only coq"


def test_no_claim_is_said_to_be_proved_in_coq_without_it(cli):
    for claim in (*paper_claims(coq=False), *paper_claims(coq=True)):
        assert ("Coq" in claim.status) == any(n.startswith("coq-") for n in claim.obligations)
    done = cli("prove", "--only", "coq-sor")
    assert (done.status, "goes with --coq" in done.err) == (2, True)
