"""The layout and the public surface are promises, so they are tested."""

import ast
import subprocess
import sys
import tomllib
from graphlib import CycleError, TopologicalSorter

import pytest

import sorverify
from tests.support import ROOT

# The longest prefix decides. Everything may import itself and the standard library.
MAY_IMPORT = {
    "sorverify.model": {"numpy", "scipy", "networkx"},
    "sorverify.check": {"sorverify.model", "numpy"},
    "solvers": {"sorverify.model", "numpy", "networkx"},
    "oracles": {
        "sorverify.model",
        "sorverify.check",
        "numpy",
        "scipy",
        "networkx",
        "pulp",
        "highspy",
    },
}
# From the top down. A room imports only from lower floors.
FLOORS = [
    {"__main__"},
    {"_cli"},
    {"_campaign", "_gate", "_proofs", "strategies"},
    {"_generate", "_report"},
    {"_verify", "_data"},
    {"_coq"},
    {"_running"},
    {"_io"},
    {"check", "_text"},
    {"model"},
]
UNDER_TEST = {"solvers", "oracles", "sorverify_solvers", "sorverify_oracles", "tests"}


def within(module, packages):
    return any(f"{module}.".startswith(f"{package}.") for package in packages)


def imports_of(package, source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            parts = package.split(".")
            base = parts[: len(parts) - node.level + 1] if node.level else []
            for alias in node.names:
                yield ".".join(filter(None, [*base, node.module, alias.name]))


def forbidden_imports(package, source):
    found = list(imports_of(package, source))
    for folder, allowed in MAY_IMPORT.items():
        if within(package, [folder]):
            return [m for m in found if not within(m, {folder, *allowed, *sys.stdlib_module_names})]
    if within(package, ["reports"]):
        return [m for m in found if m.startswith("sorverify") and "._" in m]
    return [m for m in found if within(m, UNDER_TEST) or leads_upstairs(package, m)]


def leads_upstairs(package, module):
    """Or sideways. The package's own `__init__` is the front door, which reaches every room."""
    if package == "sorverify" or not within(module, ["sorverify"]):
        return False
    here, there = package.split(".")[1], [*module.split("."), ""][1]
    floor = next(index for index, rooms in enumerate(FLOORS) if here in rooms)
    return there not in {here}.union(*FLOORS[floor + 1 :])


def circle_among(files):
    """Modules that import each other, if any do. An import inside a function counts."""
    graph = {}
    for module, (package, source) in files.items():
        names = imports_of(package, source)
        graph[module] = {name if name in files else name.rpartition(".")[0] for name in names}
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return error.args[1]


def sources(*folders):
    for folder in folders:
        for path in sorted((ROOT / folder).rglob("*.py")):
            yield path, ".".join(path.parent.relative_to(ROOT).parts)


def test_each_folder_imports_only_what_it_may():
    found = {
        str(path): forbidden_imports(package, path.read_text())
        for path, package in sources("sorverify", "solvers", "oracles", "reports")
    }
    assert len(found) > 50
    assert {path: modules for path, modules in found.items() if modules} == {}


@pytest.mark.parametrize(
    ("package", "source"),
    [
        ("sorverify.check", "from .._verify.optima import optimum"),
        ("sorverify._running", "from .._verify.claim import Claim"),
        ("sorverify._campaign", "from .._gate.fuzzing import fuzz"),
        ("sorverify._io.text", "from sorverify import verify"),
        ("sorverify.check", "import scipy.optimize"),
        ("sorverify.model", "from ..check import Check"),
        ("sorverify._cli", "def late():\n    import sorverify_oracles"),
        ("solvers", "from sorverify import verify"),
        ("oracles", "from sorverify_solvers import fpt"),
        ("reports", "from sorverify._registry import find_solver"),
    ],
)
def test_a_forbidden_import_is_noticed(package, source):
    assert forbidden_imports(package, source)


def test_every_room_is_on_a_floor_and_in_the_docs():
    entries = (ROOT / "sorverify").iterdir()
    rooms = {path.stem for path in entries} - {"__init__", "__pycache__", "py"}
    assert rooms == set().union(*FLOORS)
    page = (ROOT / "docs" / "architecture.md").read_text()
    assert [room for room in rooms - {"__main__"} if f"`{room}" not in page] == []


def test_no_modules_import_each_other():
    files = {
        f"{package}.{path.stem}".removesuffix(".__init__"): (package, path.read_text())
        for path, package in sources("sorverify", "solvers", "oracles")
    }
    assert circle_among(files) is None


def test_a_circle_is_noticed():
    files = {"p.a": ("p", "from .b import x"), "p.b": ("p", "def late():\n    from . import a")}
    assert set(circle_among(files)) == {"p.a", "p.b"}


def test_the_checker_never_imports_the_code_that_guesses():
    code = (
        "import sys, sorverify.check, sorverify.check._certificate; "
        "sys.exit(any('_intake' in name or 'sorverify._io' in name for name in sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_brute_shares_no_code_with_the_other_oracles():
    source = (ROOT / "oracles" / "_brute.py").read_text()
    assert not [module for module in imports_of("oracles", source) if within(module, ["oracles"])]


def test_every_package_goes_into_the_wheel():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    present = {package for _, package in sources("sorverify")}
    present |= {f"sorverify_{package}" for _, package in sources("solvers", "oracles")}
    assert set(listed) == present


def test_every_public_name_resolves():
    assert all(callable(getattr(sorverify, name)) for name in dir(sorverify))
    with pytest.raises(AttributeError):
        _ = sorverify.no_such_name


def test_importing_the_package_imports_no_library():
    code = "import sorverify, sys; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
