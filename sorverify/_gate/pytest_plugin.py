"""The pytest plugin. Every pytest run imports this file, so it imports nothing heavy."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from collections.abc import Callable

    from .._running.registry import Solver
    from .outcome import FuzzResult


def pytest_addoption(parser: pytest.Parser) -> None:
    add = parser.getgroup("sorverify").addoption
    add("--sor-examples", type=int, metavar="N", help="examples for each call of sor_gate")
    add("--sor-seed", type=int, metavar="N", help="the seed for each call of sor_gate")


@pytest.fixture
def sor_gate(pytestconfig: pytest.Config) -> Callable[..., FuzzResult]:
    """`sorverify.fuzz`, failing the test with the shrunk instance unless the verdict is a pass."""
    from .corpus import default_corpus
    from .fuzzing import fuzz

    def gate(solver: str | Solver, *arguments: Any, **options: Any) -> FuzzResult:
        __tracebackhide__ = True
        options.setdefault("corpus", pytestconfig.rootpath / default_corpus(solver))
        for key in ("examples", "seed"):
            if (value := pytestconfig.getoption(f"sor_{key}")) is not None:
                options[key] = value
        result = fuzz(solver, *arguments, **options)
        if not result:
            pytest.fail(str(result), pytrace=False)
        return result

    return gate
