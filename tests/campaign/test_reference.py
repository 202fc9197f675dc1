"""The project gates itself with its own product."""

import json
import re

import sorverify
from sorverify._running.registry import registered
from tests.support import PROBLEMS, ROOT

CAMPAIGN = ROOT / "reports" / "reference.toml"
STORED = ROOT / "reports" / "reference"


def test_no_solver_is_worse_than_its_stored_results(project):
    result = sorverify.run_campaign(CAMPAIGN, "out")
    assert result, str(result)
    comparison = sorverify.compare(STORED, "out")
    assert comparison, str(comparison)
    # A gain that is not stored could be lost again unnoticed.
    assert not comparison.improvements + comparison.added, f"run `make report`\n{comparison}"


def test_the_stored_results_cover_every_solver_on_every_problem():
    cases = json.loads((STORED / "results.json").read_text())["cases"]
    ours = [name for name, e in registered("solver").items() if e.module == "sorverify_solvers"]
    expected = {(solver, problem) for solver in ours for problem in PROBLEMS}
    assert {(case["solver"], case["problem"]) for case in cases} == expected


def test_fpt_polished_made_five_percent_worse_is_caught(project, inline):
    project.write(
        "worse.py",
        """
        from sorverify_solvers import fpt_polished
        def solve(instance, epsilon):
            return [(center, 1.05 * radius) for center, radius in fpt_polished(instance, epsilon)]
        """,
    )
    rest = CAMPAIGN.read_text().replace('"../', f'"{ROOT}/')
    worse = 'solvers = [{solver = "worse.py:solve", name = "fpt-polished"}]'
    project.campaign(re.sub(r"(?ms)^solvers = \[.*?^\]", worse, rest), "")
    assert project.run(), "the proven bound alone does not notice"
    regressions = sorverify.compare(STORED, "out").regressions
    found = [change for change in regressions if change.solver == "fpt-polished"]
    assert len(found) == len(project.cases())
    assert all(change.detail.endswith("(+5 %)") for change in found)
