"""The options that say what is claimed, and what it is held against."""

import argparse
from fractions import Fraction
from typing import Any

from .._verify.claim import Ratio, checked_ratio
from ..model import InputError


def ratio_argument(text: str) -> Ratio:
    """The `type` of --ratio."""
    try:
        return checked_ratio(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error).removeprefix("ratio: ")) from None


def _probability_argument(text: str) -> float:
    try:
        return float(Fraction(text)) if "/" in text else float(text)
    except (ArithmeticError, ValueError):
        raise argparse.ArgumentTypeError(f"expected 0.5 or 1/2, say, got {text!r:.60}") from None


def add_ratio(parser: "argparse._ActionsContainer") -> None:
    parser.add_argument(
        "--ratio",
        type=ratio_argument,
        metavar="EXPR",
        help="claim this in place of 2 + epsilon or 3 + epsilon: a number, or an expression in "
        'eps, k, n and z such as "1+eps"; 1 claims optimality, and inf feasibility only',
    )


def add_probability(parser: "argparse._ActionsContainer") -> None:
    parser.add_argument(
        "--probability",
        type=_probability_argument,
        metavar="P",
        help="each call meets the claim with probability at least P; calls get fresh seeds",
    )


def add_epsilon(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--epsilon", type=float, default=0.5, metavar="E", help="default: 0.5")


def add_time_limit(parser: argparse.ArgumentParser, subject: str) -> None:
    parser.add_argument("--time-limit", type=float, metavar="S", help=f"seconds for {subject}")


def add_oracle(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--oracle",
        default="auto",
        metavar="O",
        help="auto (default), certified, ilp, ilp-cbc or brute",
    )


def add_claim_options(parser: argparse.ArgumentParser) -> None:
    add_epsilon(parser)
    add_oracle(parser)
    add_ratio(parser)
    parser.add_argument(
        "--tolerance",
        type=float,
        default=0.0,
        metavar="REL",
        help="allow radii and the bound to miss by this share (default: 0)",
    )
    parser.add_argument(
        "--exact", action="store_true", help="find the optimum even once the verdict is decided"
    )


def claim_keywords(options: argparse.Namespace) -> dict[str, Any]:
    names = ("epsilon", "oracle", "ratio", "tolerance", "time_limit", "exact")
    return {name: getattr(options, name) for name in names}
