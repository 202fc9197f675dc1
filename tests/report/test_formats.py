"""Every format says the same, and users' text stays text in each."""

import csv
import io
import json
from xml.etree import ElementTree

import pytest

from sorverify._campaign.stored import read_cases
from sorverify._report import exports
from sorverify._report.case import Case
from sorverify._report.summary import as_markdown, as_text
from sorverify._report.tally import Tally
from sorverify._text import printable
from tests.campaign.support import made_up
from tests.support import SAMPLES

HOSTILE = [
    "<script>alert(1)</script>",
    '"><img src=x onerror=alert(1)>]]>&amp;',
    "=1+2",
    " @SUM(A1)",
    "a|b\\|c`d*e_[f](g)\n# h",
    "\x1b[2J\x00\r\u202e\ud800\uffff",
    "$\\frac{$ {{ 7 * 7 }} 東京",
]
MIXED = [made_up(), made_up(check="bound"), made_up(verdict="inconclusive", check="solver")]


def written(write, cases, name=None):
    out = io.StringIO()
    write(out, *(() if name is None else (name,)), Tally(cases), cases)
    return out.getvalue().encode()


@pytest.fixture(params=HOSTILE, ids=range(len(HOSTILE)))
def name(request):
    return request.param


@pytest.fixture
def cases(name):
    return [made_up(instance=name, solver=name, check="solver", detail=name, warnings=[name])]


def test_json_keeps_a_name_exactly(name, cases):
    document = json.loads(written(exports.write_json, cases, name))
    assert (document["name"], document["cases"][0]["solver"]) == (name, name)


def test_csv_holds_no_formula_and_no_extra_row(name, cases):
    (row,) = csv.DictReader(written(exports.write_csv, cases).decode().splitlines())
    for column in ("instance", "solver", "detail"):
        assert row[column].removeprefix("'") == printable(name)
        assert not row[column].lstrip().startswith(("=", "@"))


def test_junit_stays_well_formed(name, cases):
    suite = ElementTree.fromstring(written(exports.write_junit, cases, name))[0]
    assert [element.tag for element in suite.iter()] == ["testsuite", "testcase", "failure"]
    assert suite.get("name") == suite[0].get("classname") == suite[0][0].text == printable(name)


def test_markdown_renders_a_name_as_plain_text_in_its_own_cell(name, cases):
    parser = pytest.importorskip("markdown_it").MarkdownIt().enable("table")
    tokens = parser.parse(as_markdown(name, Tally(cases)))
    cells = [token.children for token in tokens if token.type == "inline"]
    assert {part.type for cell in cells for part in cell} == {"text"}
    assert [cell[0].content for cell in cells].count(printable(name).strip()) == 2


def test_the_terminal_gets_no_control_character(cases):
    assert as_text(Tally(cases)).replace("\n", "").isprintable()


def test_junit_shows_neither_a_failure_nor_an_inconclusive_case_as_fine():
    suite = ElementTree.fromstring(written(exports.write_junit, MIXED, "mixed"))[0]
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["3", "1", "1"]
    assert [[child.tag for child in test] for test in suite] == [[], ["failure"], ["error"]]


def test_markdown_puts_the_verdict_first():
    heading = as_markdown("mixed", Tally(MIXED)).splitlines()[0]
    assert heading == "## mixed: FAIL (1 of 3 cases pass, 1 fail, 1 inconclusive)"


def test_ratios_of_different_problems_are_never_pooled():
    posed = [{}, {"objective": "max"}, {"measure": "free"}, {"outliers": 1}, {"problem": "fair"}]
    tally = Tally(
        made_up(**each, k=k, ratio=1.0 + index) for index, each in enumerate(posed) for k in (1, 2)
    )
    assert list(tally.problems) == ["SoR", "SoR, max", "SoR, free", "SoR, outliers", "FairSoR"]
    for ratio, (problem, groups) in enumerate(tally.problems.items(), 1):
        (by_k,) = tally.trends(problem)["k"].values()
        assert {group.mean_ratio for group in (*groups.values(), *by_k.values())} == {ratio}


@pytest.mark.parametrize(
    ("passes", "verdict", "tag"), [(2, "PASS", "skipped"), (1, "INCONCLUSIVE", "error")]
)
def test_a_skip_is_no_pass_and_too_many_decide_nothing(passes, verdict, tag):
    skip = made_up(verdict="inconclusive", check="solver", skipped=True)
    cases = [skip, skip, *[made_up()] * passes, *[made_up(solver="other")] * 9]
    counts = f"{passes + 9} of {passes + 11} cases pass, 2 skipped"
    assert as_text(Tally(cases)).endswith(f"{verdict} ({counts})")
    suite = ElementTree.fromstring(written(exports.write_junit, cases, "skips"))[0]
    assert [child.tag for test in suite for child in test] == [tag, tag]
    assert suite.get("errors" if tag == "error" else tag) == "2"


def test_a_run_is_written_in_the_oldest_version_that_holds_it():
    plain, later = SAMPLES / "run-v1.json", read_cases(SAMPLES / "run-v2.json")
    assert written(exports.write_json, read_cases(plain), "sample") == plain.read_bytes()
    document = json.loads(written(exports.write_json, later, "sample"))
    assert (document["version"], list(map(Case.from_json, document["cases"]))) == (2, later)
    header = written(exports.write_csv, [made_up(scoring="by labels")]).splitlines()[0]
    assert header.endswith(b"seconds,check,detail,content")


def test_a_common_fault_does_not_hide_a_rare_one():
    tally = Tally([*[made_up(check="bound")] * 5000, made_up(check="coverage")])
    assert [case.check for case in tally.faults(3)] == ["bound", "coverage", "bound"]
    assert "4,991 more did not pass" in as_text(tally)


def test_a_positive_cost_on_an_optimum_of_zero_is_the_worst_ratio():
    unbounded = made_up(check="bound", lower=0.0, upper=0.0, ratio=None)
    assert Tally([made_up(ratio=50.0), unbounded, made_up()]).total.worst is unbounded
