"""The code of a solver or an oracle: where it is, what it consists of, and how it travels."""

import ast
import hashlib
import os
import shlex
from collections.abc import Iterable, Iterator, Mapping
from contextlib import chdir, contextmanager, nullcontext
from dataclasses import dataclass, field, replace
from importlib.util import find_spec
from pathlib import Path

from .._running.registry import registered
from ..model import InputError


@dataclass(frozen=True)
class Code:
    #: A registered name, `module:name`, or `file.py:name` within `folder`. A program has none.
    reference: str
    #: Where it is loaded from.
    folder: Path
    #: The user's own files, by their place relative to `folder`.
    files: Mapping[str, bytes] = field(default_factory=dict, repr=False)
    #: For installed code, the top-level package and its digest.
    packages: Mapping[str, str] = field(default_factory=dict)

    @property
    def digest(self) -> str:
        parts = self.reference, str(self.folder), self.files, self.packages
        return hashlib.sha256(ascii(parts).encode()).hexdigest()

    @contextmanager
    def findable(self) -> Iterator[str]:
        """A reference by which the registry finds this code, within the block."""
        if self.reference.rpartition(":")[0].endswith(".py"):
            yield f"{self.folder}/{self.reference}"
        else:
            with chdir(self.folder) if self.files else nullcontext():
                yield self.reference

    def unpacked(self, root: Path) -> "Code":
        """The same code on a machine that does not have it, with its files written under `root`."""
        require_installed(self.packages)
        folder = root.joinpath(*self.folder.parts[1:])
        folder.mkdir(parents=True)
        for name, content in self.files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
            (folder / name).chmod(0o700)
        return replace(self, folder=folder)


def find_code(kind: str, reference: str, folder: Path, extra: Iterable[Path] = ()) -> Code:
    """Reads the code, and runs none of it. `folder` is the campaign file's."""
    place, _, function = reference.rpartition(":")
    if place.endswith(".py"):
        if not (path := (folder / place).resolve()).is_file():
            raise InputError(f"{kind} {reference!r}: there is no file {place} by the campaign file")
        return _own_code(f"{path.name}:{function}", path.parent, [path, *extra])
    entry = registered("oracle" if kind == "oracle" else "solver").get(reference)
    package = (place if entry is None else entry.module).partition(".")[0]
    for home in (Path.cwd(), folder) if place else ():
        if sources := _sources(package, home):
            return _own_code(reference, home, [*sources, *extra])
    return replace(_own_code(reference, folder, extra), packages=installed(package))


def program_code(command: str, folder: Path, extra: Iterable[Path]) -> Code:
    """The files that the command names by a relative path. Any others count as installed."""
    try:
        words = shlex.split(command)
    except ValueError:
        words = []  # Loading the program reports it.
    named = (folder / word for word in words if not os.path.isabs(word))
    return _own_code("", folder, [*filter(os.path.isfile, named), *extra])


def installed(package: str) -> dict[str, str]:
    """The package with a digest of its Python sources, or nothing if it is not installed."""
    if not package.isidentifier() or package == "__main__" or (spec := find_spec(package)) is None:
        return {}
    homes = spec.submodule_search_locations
    paths = _python_files(homes) if homes else [Path(spec.origin or "")]
    digest = hashlib.sha256()
    for path in filter(Path.is_file, paths):
        digest.update(path.read_bytes())
    return {package: digest.hexdigest()}


def require_installed(packages: Mapping[str, str]) -> None:
    """Otherwise a cluster would give its verdict on other code than the user's."""
    for package, digest in packages.items():
        if installed(package).get(package) != digest:
            raise InputError(f"a worker lacks {package}, or has another version of it; install it")


def _own_code(reference: str, folder: Path, paths: Iterable[Path]) -> Code:
    """The files, and all in `folder` that their import statements reach, in functions too."""
    files: dict[str, bytes] = {}
    unread = list(paths)
    while unread:
        path = unread.pop()
        if (name := os.path.relpath(path, folder)) in files:
            continue
        try:
            files[name] = path.read_bytes()
        except OSError as error:
            raise InputError(f"{name}: cannot be read: {error.strerror}") from None
        for package in _imported(files[name]) if path.suffix == ".py" else ():
            unread += _sources(package, folder) or _sources(package, path.parent)
    return Code(reference, folder, dict(sorted(files.items())))


def _imported(source: bytes) -> Iterator[str]:
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):
        return  # Loading the code reports it.
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            yield node.module.partition(".")[0]


def _sources(package: str, folder: Path) -> list[Path]:
    if not package.isidentifier():
        return []
    module = folder / f"{package}.py"
    return [module] if module.is_file() else _python_files([folder / package])


def _python_files(folders: Iterable[str | Path]) -> list[Path]:
    return [path for home in folders for path in sorted(Path(home).rglob("*.py")) if path.is_file()]
