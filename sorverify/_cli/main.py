"""Parsing the command, printing its outcome, and choosing the exit status."""

import argparse
import json
import os
import sys
import traceback
from collections.abc import Sequence
from contextlib import redirect_stdout
from importlib import import_module, metadata
from typing import NoReturn, TextIO

from .._running.attempt import SolverError
from .._text import printable
from .._text.progress import status_line
from ..check import Verdict
from ..model import InputError, OracleError
from . import commands
from .outcome import BAD_INPUT, EXIT_STATUS, INTERRUPTED, Outcome
from .parsing import Parser


def build_parser() -> argparse.ArgumentParser:
    parser = Parser(
        prog="sorverify",
        description="Verify sum-of-radii clustering solvers against exact optima.",
        epilog="Exit status: 0 pass, 1 fail, 2 bad input or usage, 3 inconclusive.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=metadata.version("sorverify"))
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in commands.NAMES:
        module = import_module(f"{commands.__name__}.{name}")
        about = module.__doc__
        # No abbreviations: a later flag would make one ambiguous, and break the script using it.
        command = subparsers.add_parser(name, help=about, description=about, allow_abbrev=False)
        module.add_arguments(command)
        command.add_argument("--json", action="store_true", help="print one JSON object")
        command.set_defaults(run=module.run)
    return parser


def main(arguments: Sequence[str], out: TextIO | None = None) -> int:
    """Run one command, print to `out`, and return the exit status."""
    out = out or sys.stdout
    as_json = "--json" in arguments
    verdict: Verdict | None = None
    try:
        with redirect_stdout(out):
            options = build_parser().parse_args(arguments)
        with redirect_stdout(sys.stderr), status_line(sys.stderr):
            outcome: Outcome = options.run(options)
        print(json.dumps(outcome.document, allow_nan=False) if as_json else outcome.text, file=out)
        return EXIT_STATUS[outcome.verdict]
    except BrokenPipeError:
        raise
    except KeyboardInterrupt:
        message, status = "interrupted", INTERRUPTED
    except InputError as error:
        message, status = str(error), BAD_INPUT
    except Exception as error:
        verdict, message = _unfinished(error)
        status = EXIT_STATUS[verdict]
    print(f"sorverify: {printable(message)}", file=sys.stderr)
    if as_json:
        print(json.dumps({"error": message, **({"verdict": verdict} if verdict else {})}), file=out)
    return status


def _unfinished(error: Exception) -> tuple[Verdict, str]:
    if isinstance(error, SolverError):
        return error.check.verdict, str(error)
    if isinstance(error, OracleError):
        return Verdict.INCONCLUSIVE, str(error)
    if isinstance(error, MemoryError):
        return Verdict.INCONCLUSIVE, "out of memory"
    # Python's own exit status, 1, would blame the solver for a fault of this program.
    traceback.print_exception(error)
    return Verdict.INCONCLUSIVE, "internal error; please report it, with the traceback above"


def run_and_exit() -> NoReturn:
    """The console script. Stray output, from native code too, goes to standard error."""
    with os.fdopen(os.dup(1), "w", buffering=1, errors="backslashreplace") as out:
        os.dup2(2, 1)
        try:
            status = main(sys.argv[1:], out)
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), out.fileno())
            status = 141
    sys.exit(status)
