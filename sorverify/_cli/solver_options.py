"""The options that choose a solver."""

import argparse
import ast
from typing import Any

from .._running.choosing import choose_solver
from .._running.command import INPUTS
from .._running.registry import Solver
from .._running.spaces import SPACES
from ..model import InputError
from ..model._numbers import whole_number


def add_solver_options(parser: argparse.ArgumentParser, *, seed: bool = True) -> None:
    """Without `seed`, the command keeps --seed for a use of its own."""
    group = parser.add_argument_group("solver options")
    choose = group.add_mutually_exclusive_group().add_argument
    choose(
        "--solver",
        metavar="S",
        help="fpt (default), fpt-anytime, fpt-polished, fpt-exhaustive, fpt-random, one-ball, "
        "farthest-first, module:function or file.py:function",
    )
    choose(
        "--command",
        metavar="CMD",
        help="a program that reads an instance on standard input and prints an answer",
    )
    choose("--clusterer", metavar="MODULE:CLASS", help="a scikit-learn style clusterer")
    add = group.add_argument
    add(
        "--input",
        choices=INPUTS,
        help="what the program reads: an instance file (default), or rows of plain numbers",
    )
    add(
        "--param",
        metavar="KEY=VALUE",
        action="append",
        help="a keyword of the solver, or a parameter of the clusterer",
    )
    add("--rounds", type=int, metavar="N", help="for fpt-random, or any solver with this keyword")
    if seed:
        add("--seed", dest="solver_seed", type=int, metavar="N", help="for a randomized solver")
    parser.set_defaults(solver_seed=None)


def add_space(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--space",
        choices=SPACES,
        default="any",
        help="what the solver can read; with distances it gets a matrix (default: any)",
    )


def call_keywords(options: argparse.Namespace) -> dict[str, Any]:
    return {"seed": options.solver_seed, "space": options.space}


def chosen_solver(options: argparse.Namespace, *, with_seed: bool = True) -> str | Solver:
    """Without `with_seed`, the command hands --seed to the calls itself."""
    parameters = dict(map(_parameter, options.param or ()))
    if with_seed and options.solver_seed is not None:
        parameters["seed"] = whole_number(options.solver_seed, "--seed")
    if options.rounds is not None:
        parameters["rounds"] = whole_number(options.rounds, "--rounds", minimum=1)
    return choose_solver(
        options.solver,
        command=options.command,
        input=options.input,
        clusterer=options.clusterer,
        parameters=parameters,
    )


def _parameter(setting: str) -> tuple[str, object]:
    key, equals, text = setting.partition("=")
    if not equals:
        raise InputError(f"--param {setting}: expected KEY=VALUE")
    try:
        return key, ast.literal_eval(text)
    except (SyntaxError, TypeError, ValueError):
        return key, text
