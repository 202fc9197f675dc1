"""Putting a lemma to Z3, in such a way that an empty or undecided proof is no proof."""

import logging
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import starmap
from pathlib import Path
from typing import Any

from ..._io.atomic import write_atomically
from ...check import Verdict
from ..obligation import Finding, Method, Obligation

try:
    import z3
except ImportError:
    z3 = None

__all__ = ["NO_Z3", "Formula", "Lemma", "Term", "countermodels", "lemma_obligation", "z3"]

#: Z3's own count of work. Unlike a time limit, it runs out at the same step on any machine.
RESOURCE_LIMIT = 60_000_000
NO_Z3 = Finding(
    Verdict.INCONCLUSIVE, "Z3 is missing; in sorverify's folder, run: pip install '.[proofs]'"
)
_progress = logging.getLogger("sorverify.progress")

Term = Any
Keywords = Mapping[str, Any]


@dataclass(frozen=True)
class Formula:
    hypotheses: Sequence[Term]
    conclusion: Term
    #: Asked on top of the hypotheses when showing that they can be met, to rule out trivial ways.
    nontrivial: Sequence[Term] = ()
    #: The matrix of distances that a countermodel is read from.
    distances: Sequence[Sequence[Term]] = ()

    def negated(self) -> list[Term]:
        return [*self.hypotheses, z3.Not(self.conclusion)]


@dataclass(frozen=True)
class Lemma:
    name: str
    statement: str
    scope: str
    encode: Callable[..., Formula]
    #: Keywords that make the last case a little stronger. Each must have a countermodel.
    sharpened: Mapping[str, Keywords]
    #: The keywords of `encode` for each case. All must be proved.
    cases: Sequence[Keywords] = ({},)
    method: Method = Method.PROOF
    #: Keywords for the queries that seek a model, such as a finite space. No proof uses them.
    for_models: Keywords = field(default_factory=dict)

    def sharpenings(self) -> Iterator[tuple[str, Formula]]:
        for label, keywords in self.sharpened.items():
            yield label, self.encode(**{**self.cases[-1], **self.for_models, **keywords})


@dataclass(frozen=True)
class _Query:
    label: str
    assertions: Sequence[Term]
    expected: str
    #: What the opposite answer would mean.
    otherwise: str

    def smtlib(self) -> str:
        solver = z3.Solver()
        solver.add(*self.assertions)
        header = f"; {self.label}\n(set-info :status {self.expected})\n(set-logic ALL)\n"
        return f"{header}{solver.sexpr()}(check-sat)\n"


def lemma_obligation(lemma: Lemma, export: Path | None = None) -> Obligation:
    return Obligation(
        lemma.name, lemma.method, lemma.statement, lemma.scope, lambda: discharge(lemma, export)
    )


def discharge(lemma: Lemma, export: Path | None = None) -> Finding:
    """Passes if each case is valid and has satisfiable hypotheses, and no sharpening is valid."""
    if z3 is None:
        return NO_Z3
    scripts = [(query, query.smtlib()) for query in _queries(lemma)]
    if export:
        for query, script in scripts:
            stem = re.sub(r"[^\w.]+", "-", f"{lemma.name} {query.label}").strip("-")
            write_atomically(export / f"{stem}.smt2", script)
    for query, script in scripts:
        _progress.info("%s: %s", lemma.name, query.label)
        solver = _solver(script)
        answer = str(solver.check())
        if answer == "unknown":
            detail = f"{query.label}: Z3 answered unknown ({solver.reason_unknown()})"
            return Finding(Verdict.INCONCLUSIVE, detail)
        if answer != query.expected:
            figures = {"model": solver.model().sexpr()} if answer == "sat" else {}
            return Finding(Verdict.FAIL, f"{query.label}: {query.otherwise}", figures)
    detail = f"hypotheses satisfiable; countermodels for: {'; '.join(lemma.sharpened)}"
    return Finding(Verdict.PASS, detail, {"queries": len(scripts)})


def countermodels(lemma: Lemma) -> Iterator[tuple[str, list[list[Fraction]] | None]]:
    """The distances in a countermodel of each sharpening, or None where Z3 finds none."""
    for label, formula in lemma.sharpenings():
        solver = _solver(_sharpened(label, formula).smtlib())
        if str(solver.check()) != "sat":
            yield label, None
        else:
            model = solver.model()
            yield label, [[_value(model, term) for term in row] for row in formula.distances]


def _queries(lemma: Lemma) -> Iterator[_Query]:
    assert lemma.cases
    assert lemma.sharpened
    for keywords in lemma.cases:
        claim, example = lemma.encode(**keywords), lemma.encode(**keywords, **lemma.for_models)
        case = "".join(f", {key} = {value}" for key, value in keywords.items())
        met = [*example.hypotheses, *example.nontrivial]
        yield _Query(f"hypotheses{case}", met, "sat", "they cannot be met, so nothing is proved")
        refuted = "Z3 found a countermodel"
        if lemma.for_models:
            # Among all spaces, Z3 could seek the countermodel of a false claim for ever.
            yield _Query(f"small case{case}", example.negated(), "unsat", refuted)
        yield _Query(f"claim{case}", claim.negated(), "unsat", refuted)
    yield from starmap(_sharpened, lemma.sharpenings())


def _sharpened(label: str, formula: Formula) -> _Query:
    meaning = "it has no countermodel, so the encoding may not say what the lemma says"
    return _Query(f"sharpened, {label}", formula.negated(), "sat", meaning)


def _solver(script: str) -> Any:
    """Z3 reads the text that is exported, in a fresh context that no earlier query has touched."""
    solver = z3.Solver(ctx=z3.Context())
    # Z3 would otherwise swallow Ctrl-C, and answer unknown.
    solver.set(rlimit=RESOURCE_LIMIT, ctrl_c=False)
    solver.from_string(script)
    return solver


def _value(model: Any, term: Term) -> Fraction:
    return Fraction(model.eval(term.translate(model.ctx), model_completion=True).as_fraction())
