"""The outcome of `prove`."""

import json
import shlex
import textwrap
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from .._io.documents.instances import instance_to_json
from .._running.registry import flags_of, name_of
from .._text import paragraphs, printable, table
from .._text.notebook import Displayed, Table
from ..check import Verdict
from ..check._verdict import overall
from .claims import PaperClaim, paper_claims
from .obligation import Finding, Obligation
from .tiers import usual_tier
from .worlds.solver_runs import Subject

_WIDTH = 100


@dataclass(frozen=True, repr=False)
class ProofResult(Displayed):
    """True only if every obligation that was asked for has passed."""

    tier: str
    subject: Subject
    findings: tuple[tuple[Obligation, Finding], ...]
    #: The other keywords of `prove`, as they were given.
    options: Mapping[str, object] = field(default_factory=dict)

    @property
    def ran_the_solver(self) -> bool:
        return any(obligation.runs_the_solver for obligation, _ in self.findings)

    @property
    def with_coq(self) -> bool:
        return bool(self.options.get("coq"))

    @property
    def verdict(self) -> Verdict:
        return overall(finding.verdict for _, finding in self.findings)

    @property
    def obligations(self) -> list[dict[str, Any]]:
        return [obligation.to_dict(finding) for obligation, finding in self.findings]

    def __bool__(self) -> bool:
        return self.verdict is Verdict.PASS

    def __str__(self) -> str:
        solver = f", solver {name_of(self.subject.solver)}" if self.ran_the_solver else ""
        blocks = [
            [printable(f"tier {self.tier}{solver}")],
            *(list(_obligation_lines(*pair)) for pair in self.findings),
            table(((claim.title, status) for claim, status in self.statuses()), indent=""),
            self._replay_lines(),
            [self.summary()],
        ]
        return paragraphs(*blocks)

    def _headline(self) -> str:
        return f"{self.summary()}, tier {self.tier}"

    def _tables(self) -> Iterator[Table]:
        yield Table(((c.title, status) for c, status in self.statuses()), ("claim", "status"))
        rows = ((o.name, f.verdict, o.method, f.detail) for o, f in self.findings)
        yield Table(rows, ("obligation", "verdict", "method", "found"))

    def to_dict(self) -> dict[str, Any]:
        """The object that `prove --json` prints."""
        return {
            "format": "sorverify-proof",
            "version": 1,
            "verdict": self.verdict.value,
            "tier": self.tier,
            "solver": name_of(self.subject.solver),
            "obligations": self.obligations,
            "claims": [{"name": claim.name, "status": status} for claim, status in self.statuses()],
        }

    def summary(self) -> str:
        counts = Counter(finding.verdict for _, finding in self.findings)
        parts = ", ".join(f"{counts[each]} {each}" for each in Verdict if counts[each])
        return f"{self.verdict.upper()} (obligations: {parts})"

    def statuses(self) -> Iterator[tuple[PaperClaim, str]]:
        """The claims whose obligations were all checked.

        A failed check refutes no claim, and a run of another solver or ratio establishes none.
        """
        verdicts = {obligation.name: finding.verdict for obligation, finding in self.findings}
        for claim in paper_claims(self.with_coq):
            if claim.runs_the_solver and not self.subject.is_the_papers:
                continue
            if verdicts.keys() >= set(claim.obligations):
                unmet = [name for name in claim.obligations if verdicts[name] is not Verdict.PASS]
                yield claim, f"not established: {', '.join(unmet)}" if unmet else claim.status

    def command(self, claim: PaperClaim | None = None) -> str:
        """The command that was run, or the one that checks just this claim in the same way."""
        tier = {"tier": None if self.tier == usual_tier(self.with_coq) else self.tier}
        if claim is None:
            return _command("prove", [], self.subject, {**tier, **self.options})
        coq = {"coq": self.options.get("coq")}
        subject = self.subject if claim.runs_the_solver else Subject("fpt")
        return _command("prove", [], subject, {**tier, **coq, "only": [claim.name]})

    def _replay_lines(self) -> list[str]:
        runs = [f.counterexample for _, f in self.findings if f.counterexample is not None]
        if not runs:
            return []
        run = min(runs, key=lambda r: (r.verdict is not Verdict.FAIL, r.instance.n))
        subject = replace(self.subject, epsilon=run.epsilon)
        replay = _command("verify", ["counterexample.json"], subject, {})
        return [
            "To replay the smallest of these, save this line as counterexample.json:",
            f"  {json.dumps(instance_to_json(run.instance))}",
            "and run:",
            printable(f"  {replay}"),
        ]


def _command(name: str, files: list[str], subject: Subject, options: Mapping[str, object]) -> str:
    """A command line; or Python, for a solver that no command line can name."""
    claim = {"epsilon": subject.epsilon, "ratio": subject.ratio, "time_limit": subject.time_limit}
    given = {key: value for key, value in {**claim, **options}.items() if value is not None}
    if (flags := [] if subject.solver == "fpt" else flags_of(subject.solver)) is None:
        arguments = [*(f"sorverify.load({file!r})" for file in files), name_of(subject.solver)]
        arguments += (f"{key}={value!r}" for key, value in given.items())
        return f"sorverify.{name}({', '.join(arguments)})"
    for key, value in given.items():
        values = [] if value is True else value if isinstance(value, list) else [value]
        flags += [f"--{key.replace('_', '-')}", *map(str, values)]
    return shlex.join(["sorverify", name, *files, *flags])


def _obligation_lines(obligation: Obligation, finding: Finding) -> Iterator[str]:
    verdict = finding.verdict if finding.verdict is Verdict.PASS else finding.verdict.upper()
    yield f"{verdict}  {obligation.name} ({obligation.method})"
    for label, text in (
        ("claim", obligation.statement),
        ("scope", obligation.scope),
        ("found", finding.detail),
    ):
        yield textwrap.fill(
            printable(text), _WIDTH, initial_indent=f"      {label}  ", subsequent_indent=" " * 13
        )
