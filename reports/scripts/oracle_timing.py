"""CPU time and memory of `certified`, in a process of its own, from this checkout or another."""

import multiprocessing
import resource
import signal
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import sorverify
from sorverify import Instance

T = TypeVar("T")


class Run(NamedTuple):
    lower: float
    upper: float
    finished: bool
    producing: float
    checking: float
    mib: float

    @property
    def seconds(self) -> float:
        return self.producing + self.checking


def run_certified(source: Any, options: dict[str, Any], cap: float = 0) -> Run:
    """On a file or on points. After `cap` CPU seconds it gives the interval so far, unchecked."""

    def out_of_time(*_: object) -> None:
        raise TimeoutError

    pose: Any = sorverify.load if isinstance(source, Path) else Instance.from_points
    # The oracle alone: `sorverify.optimum` would check the certificate too.
    certified = entry_points(group="sorverify.oracles")["certified"].load()
    instance = pose(source, **options)
    signal.signal(signal.SIGPROF, out_of_time)
    signal.setitimer(signal.ITIMER_PROF, cap)
    best, producing = timed(certified, instance)
    signal.setitimer(signal.ITIMER_PROF, 0)
    if cap and not best.finished:
        return Run(best.lower, best.upper, False, producing, 0, peak_mib())
    result, checking = timed(sorverify.check_certificate, instance, best.certificate)
    if not (result and best.finished):
        raise RuntimeError(f"{instance} was not certified")
    return Run(best.lower, best.upper, best.finished, producing, checking, peak_mib())


def timed(work: Callable[..., T], *arguments: Any) -> tuple[T, float]:
    def clock() -> float:
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.process_time() + children.ru_utime + children.ru_stime

    start = clock()
    return work(*arguments), clock() - start


def peak_mib() -> float:
    peaks = (
        resource.getrusage(who).ru_maxrss
        for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    )
    return max(peaks) / (2**20 if sys.platform == "darwin" else 2**10)


def apart(work: Callable[..., T], *arguments: Any) -> T:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


@contextmanager
def worker(checkout: Path | None = None) -> Iterator[Callable[..., Run]]:
    """`run_certified` in one fresh process, which takes sorverify from this checkout."""
    spawn = multiprocessing.get_context("spawn")
    with tempfile.TemporaryDirectory() as links, ProcessPoolExecutor(1, spawn) as pool:
        if checkout:
            Path(links, "sorverify").symlink_to(checkout.resolve() / "sorverify")
            Path(links, "sorverify_oracles").symlink_to(checkout.resolve() / "oracles")
        # The process starts at the first call, with a copy of this path.
        sys.path.insert(0, links)
        try:
            origin = pool.submit(_warm_up).result()
        finally:
            sys.path.remove(links)
        if checkout and not origin.is_relative_to(checkout.resolve()):
            raise RuntimeError(f"sorverify came from {origin}, not from {checkout}")
        yield lambda *arguments: pool.submit(run_certified, *arguments).result()


def _warm_up() -> Path:
    """Imports are not timed."""
    run_certified([[x * x] for x in range(20)], {"k": 2})
    return Path(sorverify.__file__).resolve()
