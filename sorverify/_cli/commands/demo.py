"""Verify a solver on all three problems, on the real data that ships with sorverify."""

import argparse

from ..._data import examples
from ..._verify.verification import verify
from ...check._verdict import overall
from ..claim_options import add_claim_options, add_probability, add_time_limit, claim_keywords
from ..outcome import Outcome
from ..solver_options import add_solver_options, add_space, call_keywords, chosen_solver


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_solver_options(parser)
    add_space(parser)
    add_claim_options(parser)
    add_probability(parser)
    add_time_limit(parser, "the solver, and again for the oracle, on each instance")


def run(options: argparse.Namespace) -> Outcome:
    solver = chosen_solver(options, with_seed=False)
    keywords = (
        claim_keywords(options) | call_keywords(options) | {"probability": options.probability}
    )
    results = [verify(instance, solver, **keywords) for instance in examples()]
    verdict = overall(result.verdict for result in results)
    total = f"{verdict.upper()}: {sum(map(bool, results))} of {len(results)} instances pass"
    document = {"verdict": verdict, "results": [result.to_dict() for result in results]}
    return Outcome(verdict, document, f"\n{'-' * 72}\n".join([*map(str, results), total]))
