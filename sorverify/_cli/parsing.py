"""argparse, but a mistake is bad input, and of an option given twice none is lost in silence."""

import argparse
from typing import Any, NoReturn

from ..model import InputError


class _Once(argparse.Action):
    """Stores a value, and refuses another one."""

    _given: tuple[argparse.Namespace, object] | None = None

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: Any,
        option_string: str | None = None,
    ) -> None:
        value = not str(option_string).startswith("--no-") if self.nargs == 0 else values
        if self._given and self._given[0] is namespace and self._given[1] != value:
            advice = "list all its values after one" if self.nargs in ("+", "*") else "give it once"
            parser.error(f"{'/'.join(self.option_strings)} is given twice; {advice}")
        self._given = namespace, value
        setattr(namespace, self.dest, value)


class _YesOrNoOnce(_Once, argparse.BooleanOptionalAction):
    pass


class Parser(argparse.ArgumentParser):
    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        for usual in (None, "store"):
            self.register("action", usual, _Once)
        self.register("action", argparse.BooleanOptionalAction, _YesOrNoOnce)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")
