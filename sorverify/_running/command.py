"""A program in any language as a solver: an instance in, an answer out."""

import os
import shlex
import shutil
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from tempfile import NamedTemporaryFile, TemporaryFile
from typing import IO

from .._io.documents.envelope import dump_json
from .._io.documents.instances import instance_to_json
from ..model import EffortLimitError, InputError, Instance, NotApplicable, Solution
from ..model._errors import suggestion
from .attempt import NoSolutionError
from .plain_text import PlainInput
from .process_group import ending
from .program_output import last_answer
from .registry import Adapter, Solver

INPUTS = ("json", "matrix", "points")
MAX_OUTPUT_BYTES = 1 << 26
#: The exit status by which a test is skipped, in Automake and Meson.
NOT_APPLICABLE_STATUS = 77
_QUOTED_CHARACTERS = 200


def command_solver(
    command: str | Sequence[str | os.PathLike[str]], *, input: str = "json"
) -> Solver:
    """A solver that starts this program for each instance. No shell is involved.

    The program reads an instance file on standard input, and prints a solution file. With the
    `input` "matrix" or "points" it reads rows of numbers, and may print `center radius` lines. In
    its arguments, `{epsilon}` stands for epsilon, which is also in the variable SORVERIFY_EPSILON,
    `{seed}` for the call's seed, and `{instance}` for the path of a file with the input.
    """
    if input not in INPUTS:
        raise InputError(f"input: unknown form {input!r:.60}; {suggestion(input, INPUTS)}")
    try:
        words = (
            shlex.split(command) if isinstance(command, str) else [os.fspath(w) for w in command]
        )
    except (TypeError, ValueError) as error:
        raise InputError(f"command: {command!r:.80} cannot be split into words: {error}") from None
    if not words:
        raise InputError("command: it is empty")
    if shutil.which(words[0]) is None:
        raise InputError(f"command: {words[0]!r} is not found, or is not executable")
    return _Command(tuple(words), input)


@dataclass(frozen=True)
class _Command(Adapter):
    words: tuple[str, ...]
    input: str

    @property
    def name(self) -> str:
        return shlex.join(self.words)

    @property
    def flags(self) -> list[str]:
        return ["--command", self.name, *(["--input", self.input] if self.input != "json" else [])]

    @property
    def space(self) -> str:
        return "euclidean" if self.input == "points" else "any"

    @property
    def hears_seed(self) -> bool:
        return any("{seed}" in word for word in self.words)

    def load(self) -> Solver:
        return self

    def __call__(self, instance: Instance, epsilon: float = 0.5, seed: int = 0) -> Solution:
        plain = None if self.input == "json" else PlainInput.of(instance, self.input)
        # Files, not pipes: nothing blocks if the program ignores its input or leaves a child.
        with (
            NamedTemporaryFile("w+", suffix=".txt" if plain else ".json") as given,
            TemporaryFile() as out,
            TemporaryFile() as err,
        ):
            given.writelines(plain.lines() if plain else [dump_json(instance_to_json(instance))])
            given.seek(0)
            if status := self._run(repr(float(epsilon)), seed, given, out, err):
                said = _text_of(err).strip()[-_QUOTED_CHARACTERS:]
                if status == NOT_APPLICABLE_STATUS:
                    raise NotApplicable(said)
                raise NoSolutionError(f"the program {ending(status)}{said and ': '}{said}")
            return last_answer(_text_of(out), plain)

    def _run(self, epsilon: str, seed: int, given: IO[str], out: IO[bytes], err: IO[bytes]) -> int:
        words = [
            word.replace("{epsilon}", epsilon)
            .replace("{seed}", str(seed))
            .replace("{instance}", given.name)
            for word in self.words
        ]
        variables = {**os.environ, "SORVERIFY_EPSILON": epsilon}
        try:
            process = subprocess.Popen(words, stdin=given, stdout=out, stderr=err, env=variables)
        except OSError as error:
            raise EffortLimitError(f"{words[0]} cannot be started: {error.strerror}") from None
        with process:
            while sum(os.fstat(file.fileno()).st_size for file in (out, err)) <= MAX_OUTPUT_BYTES:
                if process.returncode is not None:
                    return process.returncode
                with suppress(subprocess.TimeoutExpired):
                    process.wait(timeout=0.05)
            process.kill()
        raise NoSolutionError(f"the program printed more than {MAX_OUTPUT_BYTES >> 20} MiB")


def _text_of(file: IO[bytes]) -> str:
    file.seek(0)
    return file.read().decode(errors="replace")
