"""A status line in a terminal or a notebook, fed by the logger `sorverify.progress`.

A message with `%d of %d` in it gets a bar and the time left.
"""

import logging
import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TextIO

from . import printable

_QUIET_SECONDS = 1.0
#: So long does a bar hold its place against the messages of the steps that it counts.
_SECONDS_TO_HOLD = 3.0
_NOTEBOOK_COLUMNS = 100
_BAR = "{desc} {percentage:3.0f}%|{bar}| {remaining} left"
_logger = logging.getLogger("sorverify.progress")


class _Status(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        #: The first and the latest record of the step that is shown.
        self._step: tuple[logging.LogRecord, logging.LogRecord] | None = None

    def emit(self, record: logging.LogRecord) -> None:
        first, latest = self._step or (record, record)
        before, now = _count(latest), _count(record)
        if record.msg != latest.msg:
            unfinished = before is not None and before[0] < before[1]
            if unfinished and record.created - latest.created < _SECONDS_TO_HOLD:
                return
            first = record
        elif before and now and now[0] < before[0]:
            first = record
        self._step = first, record

    def line(self, seconds: float, width: int) -> str:
        first, latest = self._step or (None, None)
        text = printable(f"{seconds:.0f} s  {latest.getMessage() if latest else 'working'}")
        if first and latest and (start := _count(first)) and (count := _count(latest)):
            from tqdm import tqdm

            elapsed = latest.created - first.created
            text = tqdm.format_meter(
                *count, elapsed, width, text, ascii=" #", bar_format=_BAR, initial=start[0]
            )
        return text[:width]


def _count(record: logging.LogRecord) -> tuple[int, int] | None:
    before, counted, _ = str(record.msg).replace("%%", "").partition("%d of %d")
    arguments: Any = record.args
    place = before.count("%")
    return (arguments[place], arguments[place + 1]) if counted else None


@contextmanager
def status_line(stream: TextIO | None = None) -> Iterator[None]:
    """Once work has lasted a second, show its time and latest message on a terminal's `stream`.

    Without a stream it is shown only in a notebook, so `@status_line()` suits a public function.
    """
    in_notebook = stream is None and type(sys.stderr).__module__.startswith("ipykernel")
    already_shown = any(isinstance(handler, _Status) for handler in _logger.handlers)
    if already_shown or not (stream.isatty() if stream else in_notebook):
        yield
        return
    status, done = _Status(), threading.Event()
    drawer = threading.Thread(
        target=_draw, args=(status, stream or sys.stderr, in_notebook, done), daemon=True
    )
    level, propagated = _logger.level, _logger.propagate
    _logger.addHandler(status)
    _logger.setLevel(logging.INFO)
    _logger.propagate = False
    drawer.start()
    try:
        yield
    finally:
        done.set()
        drawer.join()
        _logger.removeHandler(status)
        _logger.setLevel(level)
        _logger.propagate = propagated


def _draw(status: _Status, stream: TextIO, in_notebook: bool, done: threading.Event) -> None:
    start = time.monotonic()
    if done.wait(_QUIET_SECONDS):
        return
    clear = f"\r{' ' * _NOTEBOOK_COLUMNS}\r" if in_notebook else "\r\x1b[K"
    while not done.is_set():
        columns = _NOTEBOOK_COLUMNS if in_notebook else shutil.get_terminal_size().columns
        stream.write(clear + status.line(time.monotonic() - start, columns - 1))
        stream.flush()
        done.wait(0.2)
    stream.write(clear)
    stream.flush()
