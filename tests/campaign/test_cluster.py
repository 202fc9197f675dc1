"""A real Dask cluster on loopback, whose workers get nothing but what the run sends them."""

import shutil
import socket
import subprocess
import sys
from contextlib import ExitStack

import pytest

from sorverify import InputError
from sorverify._campaign import cluster, running
from sorverify._campaign.case_runner import CaseRunner, Task
from sorverify._campaign.definition import Trial, read_campaign
from sorverify._campaign.journal import Journal
from sorverify._campaign.user_code import find_code, installed, require_installed
from sorverify._running.process_group import guarded_process
from tests.support import two_clusters

distributed = pytest.importorskip("distributed")
from tests.campaign import dask_node  # noqa: E402

SOLVER = """
def solve(instance, epsilon):
    from tools.scaling import scaled
    from sorverify_solvers import fpt_polished
    factor = float(open(__file__.replace("mine.py", "factor.txt")).read())
    return scaled(fpt_polished(instance, epsilon), factor * epsilon)
"""


@pytest.fixture(autouse=True)
def loopback_only(monkeypatch):
    monkeypatch.setattr(distributed.utils, "_get_ip", dask_node.loopback_only)


@pytest.fixture
def nodes(tmp_path_factory):
    """The scheduler's address, and two worker processes."""
    elsewhere = tmp_path_factory.mktemp("elsewhere")
    with ExitStack() as stack:

        def start(*arguments):
            command = [sys.executable, "-P", dask_node.__file__, *arguments]
            options = {"cwd": elsewhere, "stdout": subprocess.PIPE}
            return stack.enter_context(guarded_process(command, **options))

        address = start().stdout.readline().decode().strip()
        workers = [start(address), start(address)]
        for worker in workers:
            assert worker.stdout.readline().startswith(b"tcp://127.0.0.1:")
        yield address, workers


def test_a_cluster_that_loses_a_worker_gives_the_results_of_a_serial_run(
    project, inline, nodes, monkeypatch
):
    project.write("code/mine.py", SOLVER)
    project.write("code/tools/scaling.py", "scaled = lambda s, f: [(c, r * f) for c, r in s]")
    project.write("code/factor.txt", "1")
    project.write("code/program.sh", "#!/bin/sh\necho 0 $1")
    (project.folder / "code" / "program.sh").chmod(0o700)
    project.campaign(
        """
        solvers = [
            { solver = "code/mine.py:solve", files = ["code/*.txt"] },
            { command = "code/program.sh {seed}", seed = 400 },
        ]
        epsilons = [0.5, 1]
        """,
        '[[instances]]\nfile = "?.json"\n[[instances]]\nfamily = "grid"\nn = 8\nk = 2\nseeds = 10',
    )
    serial = project.run("serial")
    assert 0 < serial.failed < serial.cases
    address, workers = nodes
    add = Journal.add

    def connect_without_the_code(*arguments):
        shutil.rmtree(project.folder / "code")
        return cluster.cluster_pool(*arguments)

    def add_and_kill(journal, position, *arguments):
        add(journal, position, *arguments)
        if position == 3:
            workers[0].kill()

    monkeypatch.setattr(running, "cluster_pool", connect_without_the_code)
    monkeypatch.setattr(Journal, "add", add_and_kill)
    project.run(scheduler=address)
    assert workers[0].wait(timeout=60) == -9
    assert project.cases() == project.cases("serial")


@pytest.mark.parametrize(
    ("entry", "verdict"),
    [
        ('solver = "mine.py:solve"', "inconclusive"),
        ("command = \"sh -c 'cat a.json'\"", "inconclusive"),
        ('command = "false"', "fail"),
    ],
)
def test_a_file_that_did_not_travel_is_not_blamed_on_the_solver(project, entry, verdict):
    project.write("mine.py", "def solve(instance, epsilon): open('a.json')")
    project.campaign(f'solvers = [{{ {entry}, name = "mine" }}]')
    bench = CaseRunner(
        read_campaign("campaign.toml", lambda _: False).setup, installed("sorverify")
    )
    case, _ = bench.run_case(Task(0, two_clusters(), "", Trial("mine", 0.5, None)), "no optimum")
    assert (case.verdict, "`files`" in case.detail) == (verdict, verdict != "fail")


def test_only_the_files_that_a_solver_imports_travel(project):
    for name, text in {
        "mine.py": "import near",
        "near.py": "import mine",
        "private.py": "",
    }.items():
        project.write(name, text)
    assert list(find_code("solver", "mine:solve", project.folder).files) == ["mine.py", "near.py"]


def test_a_worker_with_other_code_is_refused(project):
    packages = find_code("solver", "fpt", project.folder).packages
    require_installed(packages)
    with pytest.raises(InputError, match="sorverify_solvers, or has another version"):
        require_installed(dict.fromkeys(packages, "another digest"))


def test_a_scheduler_that_does_not_answer_is_bad_input(project, monkeypatch):
    monkeypatch.setattr(cluster, "_SECONDS_TO_CONNECT", 0.2)
    project.campaign()
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="cannot connect"):
            project.run(scheduler=f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
