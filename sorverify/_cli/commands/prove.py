"""Prove the paper's lemmas, and run a solver on every small world."""

import argparse

from ..._proofs.tiers import TIERS
from ..claim_options import add_ratio, add_time_limit
from ..outcome import Outcome
from ..solver_options import add_solver_options, chosen_solver


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--tier",
        choices=TIERS,
        help="quick takes seconds, default some minutes, full many, labelled hours "
        "(default: default, and with --coq quick)",
    )
    add(
        "--only",
        action="extend",
        nargs="+",
        metavar="NAME",
        help="check just these obligations, or claims such as lemma-3",
    )
    add("--coq", action="store_true", help="also re-check the theorems that are proved in Coq")
    add("--epsilon", type=float, metavar="E", help="default: 0.5, and several on rim instances")
    add_ratio(parser)
    add_time_limit(parser, "the solver on each instance")
    add("--jobs", type=int, default=1, metavar="N", help="processes for the small worlds")
    add("--smtlib", metavar="DIR", help="export the queries put to Z3")
    add("--report", metavar="FILE", help="write the claim-by-claim report, in Markdown")
    add_solver_options(parser)


def run(options: argparse.Namespace) -> Outcome:
    from ..._proofs.proving import prove

    names = ("epsilon", "tier", "only", "ratio", "time_limit", "jobs", "smtlib", "report", "coq")
    result = prove(chosen_solver(options), **{name: getattr(options, name) for name in names})
    return Outcome(result.verdict, result.to_dict(), str(result))
