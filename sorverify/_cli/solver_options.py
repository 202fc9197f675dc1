"""The options that choose a solver."""

import argparse
import ast

from .._running.clusterer import clusterer_solver
from .._running.command import command_solver
from .._running.registry import Solver, WithKeywords
from ..model import InputError
from ..model._numbers import whole_number


def add_solver_options(parser: argparse.ArgumentParser, *, seed: bool = True) -> None:
    """Without `seed`, the command keeps --seed for a use of its own."""
    group = parser.add_argument_group("solver options")
    choose = group.add_mutually_exclusive_group().add_argument
    choose(
        "--solver",
        metavar="S",
        help="fpt (default), fpt-polished, fpt-exhaustive, fpt-random, one-ball, farthest-first, "
        "module:function or file.py:function",
    )
    choose(
        "--command",
        metavar="CMD",
        help="a program that reads an instance file on standard input and prints a solution file",
    )
    choose("--clusterer", metavar="MODULE:CLASS", help="a scikit-learn style clusterer, for SoR")
    add = group.add_argument
    add("--param", metavar="KEY=VALUE", action="append", help="a parameter of the clusterer")
    keyword = "for fpt-random, or any solver with this keyword"
    if seed:
        add("--seed", dest="solver_seed", type=int, metavar="N", help=keyword)
    add("--rounds", type=int, metavar="N", help=keyword)
    parser.set_defaults(solver_seed=None)


def chosen_solver(options: argparse.Namespace) -> str | Solver:
    # Under --probability, --seed is what the seeds of the calls are drawn from.
    seed = options.solver_seed if getattr(options, "probability", None) is None else None
    keywords = {
        key: whole_number(value, f"--{key}", minimum)
        for key, value, minimum in (("seed", seed, 0), ("rounds", options.rounds, 1))
        if value is not None
    }
    if options.param and options.clusterer is None:
        raise InputError("--param goes only with --clusterer")
    if options.command is None and options.clusterer is None:
        name: str = "fpt" if options.solver is None else options.solver
        return WithKeywords(name, keywords) if keywords else name
    for key in keywords:
        raise InputError(f"--{key} goes only with --solver")
    if options.command is not None:
        return command_solver(options.command)
    return clusterer_solver(options.clusterer, **dict(map(_parameter, options.param or ())))


def _parameter(setting: str) -> tuple[str, object]:
    key, equals, text = setting.partition("=")
    if not equals:
        raise InputError(f"--param {setting}: expected KEY=VALUE")
    try:
        return key, ast.literal_eval(text)
    except (SyntaxError, TypeError, ValueError):
        return key, text
