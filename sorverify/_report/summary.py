"""A run in a few lines: for the terminal, and in Markdown for a CI job's page."""

import html
import re
from collections.abc import Iterable, Sequence

from .._text import paragraphs, printable, table
from ..check import Verdict
from .tally import Group, Tally

COLUMNS = ("problem", "solver", "pass", "worst ratio", "claimed", "mean ratio", "mean time")
FAULT_COLUMNS = ("verdict", "solver", "case", "cause")


def ratio_text(ratio: float | None) -> str:
    return "-" if ratio is None else f"{ratio:.3f}" if ratio < 1000 else f"{ratio:.3g}"


def time_text(seconds: float | None) -> str:
    if seconds is None:
        return "-"
    return f"{seconds * 1000:.1f} ms" if seconds < 1 else f"{seconds:.2f} s"


def figures(group: Group) -> tuple[str, ...]:
    """The cells of COLUMNS that follow the problem and the solver."""
    ends = sorted({min(group.bounds), max(group.bounds)}) if group.bounds else []
    skipped = f", {group.skipped} skipped" if group.skipped else ""
    return (
        f"{group.verdicts[Verdict.PASS]}/{group.cases}{skipped}",
        ratio_text(group.worst_ratio),
        " to ".join(f"{bound:g}" for bound in ends) or ("no ratio" if group.verdicts else "-"),
        ratio_text(group.mean_ratio),
        time_text(group.mean_seconds),
    )


def solver_notes(tally: Tally) -> list[str]:
    """How answers were scored, and what was repeated or skipped."""
    notes = [f"{', '.join(solvers)}: {scoring}" for scoring, solvers in tally.scorings.items()]
    notes += [
        f"{solver} claims a probability of {claimed:g}, and missed in {count['misses']:,} of "
        f"{count['calls']:,} calls; a case that passes shows its first call that met the claim"
        for (solver, claimed), count in tally.repeats.items()
    ]
    notes += [f"{name} skipped {case.title}: {case.detail}" for name, case in tally.skips.items()]
    for solver in tally.skips:
        groups = {name: each[solver] for name, each in tally.problems.items() if solver in each}
        if problems := "; ".join(name for name, group in groups.items() if group.mostly_skipped):
            notes.append(
                f"{solver} skipped most of its cases, or of those with 1 < k < n, so is not "
                f"judged, on {problems}"
            )
    return notes


def as_text(tally: Tally) -> str:
    faults, rest = fault_rows(tally, 10)
    warnings = [
        printable(f"note: {instance}: {warning}")
        for instance, each in list(tally.warnings.items())[:3]
        for warning in each
    ]
    notes = [*warnings, *(printable(f"note: {note}") for note in solver_notes(tally))]
    return paragraphs(
        notes, table([COLUMNS, *rows(tally)]), table(faults), rest, [verdict_line(tally)]
    )


def as_markdown(name: str, tally: Tally) -> str:
    faults, rest = fault_rows(tally, 25)
    text = paragraphs(
        [f"## {_escaped(name)}: {verdict_line(tally)}"],
        _markdown_table(FAULT_COLUMNS, faults) if faults else [],
        rest,
        _markdown_table(COLUMNS, rows(tally)),
        [f"- Note: {_escaped(note)}" for note in solver_notes(tally)],
    )
    return f"{text}\n"


def verdict_line(tally: Tally) -> str:
    return f"{tally.verdict.upper()} ({tally.headline})"


def rows(tally: Tally) -> list[tuple[str, ...]]:
    """The cells of COLUMNS, for each problem and solver."""
    return [
        (problem, solver, *figures(group))
        for problem, groups in tally.problems.items()
        for solver, group in groups.items()
    ]


def fault_rows(tally: Tally, limit: int) -> tuple[list[tuple[str, ...]], list[str]]:
    """The cells of FAULT_COLUMNS, and a line on those left out."""
    faults: list[tuple[str, ...]] = [
        (case.verdict.upper(), case.solver, case.title, f"{case.check}: {case.detail}")
        for case in tally.faults(limit)
    ]
    rest = tally.fault_count - len(faults)
    return faults, [f"{rest:,} more did not pass; results.csv has them all."] if rest else []


def _markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> list[str]:
    lines = [header, ["---"] * len(header), *(list(map(_escaped, row)) for row in rows)]
    return [f"| {' | '.join(cells)} |" for cells in lines]


def _escaped(text: str) -> str:
    inert = html.escape(printable(text), quote=False)
    return re.sub(r"[\\`*_\[\]|~$@#]|:(?=//)|(?<=www)\.", r"\\\g<0>", inert)
