"""The README's commands and snippets are run as they stand, and the docs' links are followed."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import sorverify
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# These two take a minute or more in full, which their own tests and targets cover.
SHORTENED = {"fuzz": ["--examples", "20"], "prove": ["--tier", "quick", "--only", "lemma-2"]}


def blocks(text, *languages):
    return re.findall(rf"```(?:{'|'.join(languages)})\n(.*?)```", text, re.DOTALL)


@pytest.fixture(params=["README.md", "docs/tutorial.md", "docs/problems.md"])
def page(request, cli):
    """Its text, in a folder with the shipped data and each block whose first line names a file."""
    text = (ROOT / request.param).read_text(encoding="utf-8")
    shutil.copytree(
        ROOT / "sorverify" / "_data", "sorverify/_data", ignore=lambda *_: ["__init__.py"]
    )
    for block in blocks(text, "python", "toml"):
        if name := re.match(r"# (\S+)\n", block):
            Path(name[1]).write_text(block)
    return text


def test_a_pages_commands_pass_and_print_what_it_shows(cli, page):
    for transcript in blocks(page, "console"):
        command, shown = transcript.split("\n", 1)
        pattern = ".*".join(map(re.escape, shown.split("...\n")))
        assert re.fullmatch(pattern, out := cli(*shlex.split(command)[2:]).out, re.DOTALL), out
    lines = "".join(blocks(page, "sh")).splitlines()
    commands = [shlex.split(line)[1:] for line in lines if line.startswith("sorverify ")]
    assert commands
    for command in commands:
        finished = cli(*command, *SHORTENED.get(command[0], []))
        assert finished.status == 0, finished
    if "sor_gate" in page:
        command = [sys.executable, "-P", "-m", "pytest", "--sor-examples", "20"]
        assert "1 passed" in subprocess.run(command, capture_output=True, text=True).stdout


@pytest.mark.parametrize("name", ["README.md", "docs/api.md", "docs/problems.md"])
def test_the_python_snippets_run(name):
    text = (ROOT / name).read_text(encoding="utf-8")
    snippets = [block for block in blocks(text, "python") if "assert " in block]
    assert snippets
    for snippet in snippets:
        exec(snippet, {})


def test_every_make_target_that_is_mentioned_exists():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    mentioned = set(re.findall(r"(?:`|^)make ([a-z-]+)", text, re.MULTILINE))
    assert mentioned <= set(
        re.findall(r"^([a-z-]+):", (ROOT / "Makefile").read_text(), re.MULTILINE)
    )
    assert {"verify", "test"} <= mentioned


def test_every_public_name_is_documented():
    text = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    assert [name for name in sorverify.__all__ if f"`{name}" not in text] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))
    for path, anchor in links:
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
