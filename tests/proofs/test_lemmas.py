from dataclasses import replace
from fractions import Fraction

import pytest
import z3

import sorverify
from sorverify import Verdict
from sorverify._proofs import proving
from sorverify._proofs.smt import queries as smt
from sorverify._proofs.smt.arithmetic_lemmas import ARITHMETIC_LEMMAS
from sorverify._proofs.smt.bounded_lemmas import bounded_lemmas, covering_ends
from sorverify._proofs.smt.metric_lemmas import BALL_COVER, EXCHANGE_COVER, METRIC_LEMMAS
from sorverify._proofs.smt.queries import Formula, Lemma, countermodels, discharge
from sorverify._proofs.tiers import TIERS

LEMMAS = [*METRIC_LEMMAS, *ARITHMETIC_LEMMAS, *bounded_lemmas(TIERS["quick"])]


def misstated(lemma):
    """The lemma, claiming its first sharpening."""
    first = next(iter(lemma.sharpened.values()))
    return replace(lemma, cases=[{**lemma.cases[-1], **first}])


@pytest.mark.parametrize("lemma", LEMMAS, ids=lambda lemma: lemma.name)
def test_a_misstated_lemma_fails_with_a_countermodel(lemma):
    finding = discharge(misstated(lemma))
    assert finding.verdict is Verdict.FAIL
    assert "Z3 found a countermodel" in finding.detail
    assert "define-fun" in finding.figures["model"]


def test_the_command_fails_on_a_misstated_lemma_and_withholds_the_claim(cli, monkeypatch):
    lemmas = [misstated(each) if each is BALL_COVER else each for each in METRIC_LEMMAS]
    monkeypatch.setattr(proving, "METRIC_LEMMAS", lemmas)
    done = cli("prove", "--tier", "quick", "--only", "observation-1", "--json")
    assert done.status == 1
    assert done.json["claims"] == [
        {"name": "observation-1", "status": "not established: ball-cover"}
    ]


def toy(encode):
    return Lemma("toy", "", "", encode, {"sharper": {"bound": -1}})


def test_hypotheses_that_cannot_be_met_prove_nothing():
    x = z3.Real("x")
    finding = discharge(toy(lambda bound=0: Formula([x > 0, x < 0], x <= bound)))
    assert (finding.verdict, "cannot be met" in finding.detail) == (Verdict.FAIL, True)


def test_hypotheses_that_are_met_only_trivially_prove_nothing():
    x = z3.Real("x")
    assert discharge(toy(lambda bound=0: Formula([x == 0], x <= bound))).verdict is Verdict.PASS
    trivial = toy(lambda bound=0: Formula([x == 0], x <= bound, nontrivial=[x != 0]))
    assert discharge(trivial).verdict is Verdict.FAIL


def test_a_conclusion_that_survives_sharpening_is_not_accepted():
    x = z3.Real("x")
    finding = discharge(toy(lambda bound=0: Formula([x < -5], x <= bound)))
    assert (finding.verdict, "no countermodel" in finding.detail) == (Verdict.FAIL, True)


def test_unknown_is_not_a_proof(monkeypatch):
    monkeypatch.setattr(smt, "RESOURCE_LIMIT", 100)
    result = sorverify.prove(tier="quick", only=["covering-ends", "countermodels-sor"])
    assert [each["verdict"] for each in result.obligations] == ["inconclusive"] * 2
    assert "unknown" in result.obligations[0]["detail"]


def test_z3_does_the_same_work_whatever_came_before():
    def work():
        *_, query = smt._queries(covering_ends(TIERS["quick"]))
        solver = smt._solver(query.smtlib())
        solver.check()
        return solver.statistics().get_key_value("rlimit count")

    first = work()
    discharge(BALL_COVER)
    assert work() == first


def test_the_countermodels_are_where_the_factors_are_tight():
    d = dict(countermodels(BALL_COVER))["1.99 for 2"]
    assert Fraction("1.99") * max(d[0][1], d[1][2]) < d[0][2] <= d[0][1] + d[1][2]
    d = dict(countermodels(EXCHANGE_COVER))["2.99 for 3"]
    assert Fraction("2.99") * max(d[0][1], d[0][2] / 2) < d[1][2] <= d[0][1] + d[0][2]


def test_exported_queries_stand_alone_and_have_their_stated_status(cli, tmp_path):
    assert cli("prove", "--only", "ball-cover", "grid-profile", "--smtlib", "a/b").status == 0
    files = sorted((tmp_path / "a/b").iterdir())
    assert len(files) == 9
    for file in files:
        solver = z3.Solver()
        solver.from_file(str(file))
        assert f"(set-info :status {solver.check()})" in file.read_text()


def test_a_proof_about_every_space_is_not_put_to_a_finite_one(tmp_path):
    for lemma in METRIC_LEMMAS:
        discharge(lemma, tmp_path)
    claims = [file.read_text() for file in tmp_path.glob("*-claim*")]
    assert len(claims) == 5
    assert all("(declare-sort Point 0)" in text and "BitVec" not in text for text in claims)
