"""Run a solver, and print its balls."""

import argparse
import sys

from ..._io.documents.solutions import solution_to_json
from ..._text import printable
from ..._verify.summary import ball_lines, cost_text, heading
from ..._verify.verification import solve
from ...check import Verdict, check_coverage, check_feasibility
from ..claim_options import add_epsilon, add_time_limit
from ..instance_options import add_instance_options, load_instance
from ..outcome import Outcome
from ..solver_options import add_solver_options, add_space, call_keywords, chosen_solver


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_instance_options(parser)
    add_solver_options(parser)
    add_space(parser)
    add_epsilon(parser)
    add_time_limit(parser, "the solver")


def run(options: argparse.Namespace) -> Outcome:
    instance = load_instance(options)
    solution = solve(
        instance,
        chosen_solver(options, with_seed=False),
        options.epsilon,
        time_limit=options.time_limit,
        **call_keywords(options),
    )
    faults = [
        check
        for check in (check_coverage(instance, solution), check_feasibility(instance, solution))
        if not check
    ]
    for fault in faults:
        print(printable(f"sorverify: not a solution: {fault.detail}"), file=sys.stderr)
    notes = [printable(f"note: {solution.scoring}")] if solution.scoring else []
    lines = [*heading(instance), *notes, "", *ball_lines(instance, solution), ""]
    text = "\n".join([*lines, f"cost {cost_text(solution)}"])
    return Outcome(
        Verdict.FAIL if faults else Verdict.PASS, solution_to_json(solution, instance), text
    )
