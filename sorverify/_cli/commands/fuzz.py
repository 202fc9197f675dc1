"""Hunt for an instance on which a solver breaks its claim."""

import argparse

from ..._gate.defaults import EXAMPLES, MAX_K, MAX_POINTS, NUMBERS, TIME_LIMIT
from ..._running.spaces import SPACES
from ...model._constraints import PROBLEMS
from ...model._instance import MEASURES
from ..claim_options import add_probability, add_ratio
from ..instance_options import add_reading_options, reading_keywords
from ..outcome import Outcome
from ..solver_options import add_solver_options, chosen_solver

_KEYWORDS = (
    *("objective", "measure", "features"),
    *("problem", "epsilon", "ratio", "probability", "tolerance", "deterministic"),
    *("examples", "seed", "time_limit", "keep_going", "strict", "shrink"),
    *("min_points", "max_points", "max_k", "max_columns", "space", "numbers", "around"),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_solver_options(parser, seed=False)
    _add_claim(parser)
    _add_examples(parser)
    _add_hunt(parser)
    add_reading_options(parser)


def _add_claim(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the claim")
    add = group.add_argument
    add("--problem", choices=PROBLEMS, default="sor", help="default: sor")
    add("--objective", default="sum", metavar="O", help="sum (default), max, power:P or norm:P")
    add("--measure", choices=MEASURES, default="radius", help="default: radius")
    add(
        "--with",
        dest="features",
        nargs="+",
        action="extend",
        default=[],
        metavar="FEATURE",
        help="any of outliers, colors and facilities",
    )
    add("--epsilon", type=float, metavar="E", help="default: several, from 0.001 to 4")
    add_ratio(group)
    add_probability(group)
    add("--tolerance", type=float, default=0.0, metavar="REL", help="as for verify (default: 0)")
    add("--deterministic", action="store_true", help="two calls must give the same balls")


def _add_examples(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the examples").add_argument
    add("--min-points", type=int, metavar="N", help="default: 1")
    add("--max-points", type=int, metavar="N", help=f"default: {MAX_POINTS}")
    add("--max-k", type=int, metavar="K", help=f"default: {MAX_K}")
    add("--max-columns", type=int, metavar="D", help="of coordinates (default: hundreds)")
    add("--space", choices=SPACES, help="the instances that the solver can read (default: any)")
    add(
        "--numbers",
        choices=NUMBERS,
        nargs="+",
        action="extend",
        help="decimals as people have them; integers and short binary fractions; "
        "huge, tiny and long numbers (default: all three)",
    )
    add("--around", metavar="FILE", help="cut every example from this data")
    add("--group", metavar="COLUMN", action="append", help="the group column of that data")


def _add_hunt(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the hunt").add_argument
    add("--examples", type=int, default=EXAMPLES, metavar="N", help=f"default: {EXAMPLES}")
    add("--seed", type=int, default=0, metavar="N", help="default: 0")
    add(
        "--time-limit",
        type=float,
        default=TIME_LIMIT,
        metavar="S",
        help=f"seconds for the solver on each example (default: {TIME_LIMIT:g})",
    )
    add("--keep-going", action="store_true", help="go on, and report each kind of failure")
    add("--strict", action="store_true", help="anything left untried makes the run inconclusive")
    add("--no-shrink", dest="shrink", action="store_false", help="report a failure as it was found")
    add(
        "--corpus",
        metavar="DIR",
        help="where counterexamples are saved and replayed from (default: .sorverify/SOLVER)",
    )


def run(options: argparse.Namespace) -> Outcome:
    from ..._gate.corpus import default_corpus
    from ..._gate.fuzzing import fuzz

    solver = chosen_solver(options)
    keywords = {key: getattr(options, key) for key in _KEYWORDS} | reading_keywords(options)
    if options.group:
        keywords["group"] = options.group
    result = fuzz(solver, corpus=options.corpus or default_corpus(solver), **keywords)
    return Outcome(result.verdict, result.to_dict(), str(result))
