"""Running a campaign: check the input, compute the cases, write the reports."""

import logging
from contextlib import AbstractContextManager
from pathlib import Path

from .._io.text.source import FilePath, errors_naming
from .._report.tally import Tally
from .._running.pool import Lost, Pool, local_pool
from .._running.spaces import presented
from .._text.progress import status_line
from ..model import InputError, Instance
from ..model._numbers import whole_number
from .cache import OptimumCache
from .case_runner import CaseRunner
from .cluster import cluster_pool
from .definition import Campaign, Setup, read_campaign
from .folder import RunFolder
from .journal import delete_journal, open_journal
from .reporting import write_reports
from .result import CampaignResult
from .scheduling import Scheduler, ask

_PROGRESS = logging.getLogger("sorverify.progress")


@status_line()
def run_campaign(
    campaign: FilePath,
    out: FilePath,
    *,
    jobs: int = 1,
    scheduler: str | None = None,
    cache: FilePath | None = None,
    fresh: bool = False,
) -> CampaignResult:
    """Run every case of a campaign file, and write the reports into the folder `out`.

    An interrupted run is resumed, unless `fresh`; a finished one is run again. The work is done by
    `jobs` local processes, or by the Dask cluster at the address `scheduler`. Certified optima are
    kept in the folder `cache`, by default `out`/optima. Bad input raises InputError before anything
    in `out` is touched.
    """
    folder = RunFolder(Path(out))
    plan = read_campaign(campaign, folder.is_output)
    folder.refuse_to_clobber()
    with errors_naming(campaign):
        total = _count_cases(plan)
    with _pool(plan.setup, jobs, scheduler, total) as pool:
        _PROGRESS.info("loading the solvers")
        if isinstance(failure := ask(pool, CaseRunner.prepare, times=pool.workers), Lost):
            raise InputError(f"the oracle and the solvers could not be loaded: {failure.cause}")
        optima = OptimumCache(folder.path / "optima" if cache is None else Path(cache))
        with folder.claimed():
            if fresh:
                delete_journal(folder.journal)
            with open_journal(folder.journal) as journal:
                work = Scheduler(plan, total, pool, journal, optima)
                work.run()
                _PROGRESS.info("writing the reports")
                tally = Tally(journal)
                assert tally.total.cases == total
                write_reports(plan, tally, journal, folder)
            delete_journal(folder.journal)
            return CampaignResult.of(tally, work.resumed, folder.path)


def _count_cases(campaign: Campaign) -> int:
    """Builds every instance, so that a bad one is refused now and not hours into the run."""
    count = 0
    for index, instances in enumerate(campaign.instance_sets):
        with errors_naming(f"instances[{index}]"):
            for recipe in instances:
                _require_fit(campaign, instance := recipe())
                _PROGRESS.info("checked %s", instance.name)
                count += 1
    return count * len(campaign.trials)


def _require_fit(campaign: Campaign, instance: Instance) -> None:
    """Each solver can be given the instance in its space, and its ratio has a value there."""
    for name, entrant in campaign.setup.entrants.items():
        with errors_naming(f"{name} on {instance.name}"):
            presented(instance, entrant.space)
            for epsilon in campaign.epsilons if isinstance(entrant.ratio, str) else ():
                campaign.setup.claim(name, epsilon).bound(instance)


def _pool(
    setup: Setup, jobs: int, scheduler: str | None, cases: int
) -> AbstractContextManager[Pool]:
    jobs = whole_number(jobs, "--jobs", minimum=1)
    if scheduler is None:
        return local_pool(CaseRunner(setup), min(jobs, cases))
    if jobs > 1:
        raise InputError("give --jobs or --scheduler, not both: a cluster has its own workers")
    return cluster_pool(setup, scheduler)
