"""Writing a finished run's reports into its folder."""

import shlex
from functools import lru_cache, partial
from itertools import islice

from .._io.documents.envelope import dump_json
from .._io.documents.instances import instance_to_json
from .._report import exports
from .._report.case import Case
from .._report.summary import as_markdown
from .._report.tally import Tally
from ..model import InputError, Instance
from .definition import Campaign, Setup
from .folder import RESULTS, RunFolder
from .instances import content_of
from .journal import Journal


def write_reports(campaign: Campaign, tally: Tally, journal: Journal, folder: RunFolder) -> None:
    with folder.writing("results.csv") as out:
        exports.write_csv(out, tally, journal)
    with folder.writing("junit.xml") as out:
        exports.write_junit(out, campaign.name, tally, journal)
    with folder.writing("summary.md") as out:
        out.write(as_markdown(campaign.name, tally))
    _write_page(campaign, tally, journal, folder)
    # Last, because this file says that the run is finished.
    with folder.writing(RESULTS) as out:
        exports.write_json(out, campaign.name, tally, journal)


def _write_page(campaign: Campaign, tally: Tally, journal: Journal, folder: RunFolder) -> None:
    from .._report.page import PICTURED_FAULTS, draw_charts, render_page

    @lru_cache(maxsize=4)
    def instance_of(content: str) -> Instance | None:
        index = journal.position_of(content) // len(campaign.trials)
        try:
            instance = next(islice(campaign.recipes(), index, None))()
        except InputError:
            return None
        return instance if content_of(instance) == content else None

    for case in tally.faults(PICTURED_FAULTS):
        if instance := instance_of(case.content):
            with folder.writing(f"failures/{case.content}.json") as out:
                out.write(dump_json(instance_to_json(instance)))
    charts = draw_charts(tally)
    for name, svg in charts.items():
        with folder.writing(f"figures/{name}.svg") as out:
            out.write(svg.decode())
    replay = partial(_replay_command, campaign.setup)
    page = render_page(
        campaign.name, tally, journal, charts=charts, instance_of=instance_of, replay=replay
    )
    with folder.writing("report.html") as out:
        out.write(page)


def _replay_command(setup: Setup, case: Case) -> list[str]:
    """The words of a shell command, already quoted."""
    words = (
        setup.entrants[case.solver].flags(case.seed) + setup.claim(case.solver, case.epsilon).flags
    )
    words += [f"--time-limit={setup.time_limit}"] if case.check == "solver" else []
    return ["sorverify verify", f'"$OUT"/failures/{case.content}.json', *map(shlex.quote, words)]
