"""Run a solver, and check it against the optimum."""

import argparse
from contextlib import suppress
from dataclasses import replace

from ..._verify.optima import optimum
from ..._verify.result import Result
from ..._verify.verification import verify
from ...model import EffortLimitError, OracleError
from ..claim_options import add_claim_options, add_probability, add_time_limit, claim_keywords
from ..instance_options import add_instance_options, load_instance
from ..outcome import Outcome
from ..solver_options import add_solver_options, add_space, call_keywords, chosen_solver

_SECONDS_FOR_A_PICTURE = 30.0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_instance_options(parser)
    add_solver_options(parser)
    add_space(parser)
    add_claim_options(parser)
    add_probability(parser)
    add_time_limit(parser, "the solver, and again for the oracle")
    parser.add_argument(
        "--plot", metavar="FILE", help="draw the balls beside the optimal ones: .png, .svg or .pdf"
    )


def run(options: argparse.Namespace) -> Outcome:
    if options.plot is not None:
        from ..._report.picture import picture_format, plot

        picture_format(options.plot)
    result = verify(
        load_instance(options),
        chosen_solver(options, with_seed=False),
        **claim_keywords(options),
        probability=options.probability,
        **call_keywords(options),
    )
    if options.plot is not None:
        plot(_with_optimum(result, options), options.plot)
    return Outcome(result.verdict, result.to_dict(), str(result))


def _with_optimum(result: Result, options: argparse.Namespace) -> Result:
    """A verdict often needs no optimum, or only a rough one. The picture should have it."""
    known = result.optimum
    if known is None or not known.finished:
        seconds = options.time_limit or _SECONDS_FOR_A_PICTURE
        with suppress(EffortLimitError, OracleError):
            best = optimum(result.instance, options.oracle, time_limit=seconds)
            if known is None or best.finished:
                return replace(result, optimum=best)
    return result
