import fcntl
import os
import pickle
import shutil

import pytest

from sorverify._coq import coqc


@pytest.fixture(scope="session")
def coq(tmp_path_factory):
    """The compiled sources. The workers of one session share them, so they are compiled once."""
    if shutil.which("coqc") is None:
        (pytest.fail if os.environ.get("SORVERIFY_REQUIRE_COQ") else pytest.skip)(coqc.MISSING)
    folder = tmp_path_factory.getbasetemp()
    shared = folder.parent if os.environ.get("PYTEST_XDIST_WORKER") else folder
    with (shared / "compiled-coq").open("a+b") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        file.seek(0)
        if stored := file.read():
            coqc._compiled.update(pickle.loads(stored))
        else:
            assert coqc.run(coqc.header(coqc.shipped_sources())).error is None
            pickle.dump(coqc._compiled, file)


@pytest.fixture
def without_coq(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))


@pytest.fixture
def edit_source(monkeypatch):
    """Replaces text in one of the sources that Coq is given."""
    sources = coqc.shipped_sources()
    monkeypatch.setattr(coqc, "shipped_sources", lambda: sources)

    def edit(module, old, new):
        assert old in sources[module]
        sources[module] = sources[module].replace(old, new, 1)

    return edit
