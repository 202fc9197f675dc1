"""Hunt for an instance on which a solver breaks its claim."""

import argparse

from ..._gate.defaults import EXAMPLES, MAX_K, MAX_POINTS, SPACES, TIME_LIMIT
from ...model._constraints import PROBLEMS
from ..outcome import Outcome
from ..solver_options import add_solver_options, chosen_solver

_KEYWORDS = (
    *("problem", "epsilon", "ratio", "tolerance", "deterministic", "time_limit"),
    *("examples", "seed", "max_points", "max_k", "space"),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_solver_options(parser, seed=False)
    add = parser.add_argument_group("the claim").add_argument
    add("--problem", choices=PROBLEMS, default="sor", help="default: sor")
    add("--epsilon", type=float, metavar="E", help="default: several, from 0.001 to 4")
    add(
        "--ratio",
        type=float,
        metavar="R",
        help="the whole bound, in place of 2 + epsilon or 3 + epsilon; "
        "1 claims optimality, and inf feasibility only",
    )
    add("--tolerance", type=float, default=0.0, metavar="REL", help="as for verify (default: 0)")
    add("--deterministic", action="store_true", help="two calls must give the same balls")
    add = parser.add_argument_group("the hunt").add_argument
    add("--examples", type=int, default=EXAMPLES, metavar="N", help=f"default: {EXAMPLES}")
    add("--seed", type=int, default=0, metavar="N", help="default: 0")
    add("--max-points", type=int, metavar="N", help=f"default: {MAX_POINTS}")
    add("--max-k", type=int, metavar="K", help=f"default: {MAX_K}")
    add("--space", choices=SPACES, help="the instances that the solver can read (default: any)")
    add(
        "--time-limit",
        type=float,
        default=TIME_LIMIT,
        metavar="S",
        help=f"seconds for the solver on each example (default: {TIME_LIMIT:g})",
    )
    add(
        "--corpus",
        metavar="DIR",
        help="where counterexamples are saved and replayed from (default: .sorverify/SOLVER)",
    )


def run(options: argparse.Namespace) -> Outcome:
    from ..._gate.corpus import default_corpus
    from ..._gate.fuzzing import fuzz

    solver = chosen_solver(options)
    keywords = {key: getattr(options, key) for key in _KEYWORDS}
    result = fuzz(solver, corpus=options.corpus or default_corpus(solver), **keywords)
    return Outcome(result.verdict, result.to_dict(), str(result))
