"""Having Coq's kernel prove a certificate's interval for one instance."""

from collections.abc import Iterator
from pathlib import Path

from .._io.atomic import write_atomically
from ..check import Check, Verdict
from ..check._ball_tree import Leaf, Split, Tree
from ..check._certificate import Certificate
from ..check._enumeration import MAX_ENUMERATED_POINTS, Enumeration
from ..model import InputError, Instance
from ..model._clusters import is_ball
from . import coqc, terms

MAX_POINTS = 500
# Coq's parser overflows its stack on a very long list.
_NODES_PER_LIST = 200
_REJECTED = {
    "(false, true)": "the proof of the lower bound",
    "(true, false)": "the balls, as a solution within the upper bound",
    "(false, false)": "the proof of the lower bound, and the balls",
}


def kernel_check(
    instance: Instance, certificate: Certificate, time_limit: float | None, folder: Path | None
) -> Check:
    """The check `coq`. It fails only if the checker in Coq has run, and has said no."""
    if reason := why_not_taken(instance, certificate):
        return Check("coq", Verdict.INCONCLUSIVE, f"--coq does not take {reason}")
    text = _coq_file(instance, certificate)
    if folder is not None:
        _export(text, folder)
    try:
        reply = coqc.run(text, time_limit)
    except coqc.NoAnswerError as error:
        return Check("coq", Verdict.INCONCLUSIVE, str(error))
    for answer, part in _REJECTED.items():
        if answer in reply.answers.get("accepted", ""):
            return Check("coq", Verdict.FAIL, f"the checker that is proved in Coq rejects {part}")
    if reply.error or reply.answers.get("assumptions") != coqc.CLOSED:
        fault = reply.error or reply.answers.get("assumptions") or "it said nothing"
        detail = f"Coq gave no closed proof, and the sources are for Coq {coqc.VERSION}: {fault}"
        return Check("coq", Verdict.INCONCLUSIVE, detail)
    return Check("coq", Verdict.PASS, "the kernel has proved both bounds, from no axiom")


def why_not_taken(instance: Instance, certificate: Certificate) -> str | None:
    proof = certificate.proof
    if instance.measure != "radius":
        return f"the measure {instance.measure}, only centers at points"
    if instance.n > MAX_POINTS:
        return f"more than {MAX_POINTS:,} points"
    if not isinstance(proof, Tree | Enumeration):
        return "this kind of proof, only a ball tree or an enumeration"
    if isinstance(proof, Enumeration) and instance.n > MAX_ENUMERATED_POINTS:
        return f"an enumeration on more than {MAX_ENUMERATED_POINTS} points"
    if isinstance(proof, Tree) and terms.groups_and_quotas(instance) is None:
        return (
            f"a tree under a {type(instance.constraint).__name__} constraint, "
            "only under k, quotas, or a uniform or partition matroid"
        )
    if not all(is_ball(instance, ball) for ball in certificate.solution.on(instance).balls):
        return "a ball whose center is no point, or whose radius is negative or not finite"
    return None


def definitions(instance: Instance, certificate: Certificate) -> str:
    """The instance, the certificate, and as `accepted` what the checker says of each bound."""
    balls = certificate.solution.on(instance).balls
    lower, upper = terms.rational(certificate.lower), terms.rational(certificate.upper)
    named = {
        "lower": lower,
        "upper": upper,
        "balls : list ball": terms.listed(f"Ball {c} {terms.rational(r)}" for c, r in balls),
        "given : instance": terms.instance_term(instance),
    }
    if isinstance(tree := certificate.proof, Tree):
        parts = dict(_node_lists(tree, instance.n))
        named |= {f"{name} : list node": nodes for name, nodes in parts.items()}
        named["nodes : list node"] = f"concat {terms.listed(parts)}"
        step, denominator = terms.power_of_two(tree.step_exponent), terms.integer(tree.denominator)
        test = f"accepts_tree given lower {step} {denominator} nodes"
    else:
        test = (
            f"accepts_enumeration given lower {terms.power_of_two(terms.unit_exponent(instance))}"
        )
    named["accepted"] = f"({test}, accepts_balls given upper balls)"
    return "".join(f"Definition {name} := {term}.\n" for name, term in named.items())


def _node_lists(tree: Tree, n: int) -> Iterator[tuple[str, str]]:
    for start in range(0, len(tree.nodes), _NODES_PER_LIST):
        nodes = (_node(node, n) for node in tree.nodes[start : start + _NODES_PER_LIST])
        yield f"nodes_from_{start}", terms.listed(nodes, ";\n ")


def _node(node: Split | Leaf, n: int) -> str:
    def points(listed: tuple[int, ...]) -> str:
        # Whatever is no point is written as n, which is none either.
        return terms.naturals(min(point, n) for point in listed)

    if isinstance(node, Leaf):
        numbers = map(terms.wholes, (node.weights, node.multipliers))
        return f"Leaf (Build_leaf {points(node.points)} {' '.join(numbers)})"
    among = "None" if node.centers is None else f"(Some {points(node.centers)})"
    limits = map(terms.integer, (node.min_length, node.at_most))
    return f"Split (Build_split {among} {' '.join(limits)})"


def _coq_file(instance: Instance, certificate: Certificate) -> str:
    is_tree = isinstance(certificate.proof, Tree)
    module, sound = ("BallTree", "tree_sound") if is_tree else ("Enumeration", "enumeration_sound")
    return f"""{coqc.header(["Literals", module])}
{definitions(instance, certificate)}
Redirect "accepted" Eval vm_compute in accepted.
Lemma both : accepted = (true, true).
Proof. vm_cast_no_check (eq_refl (true, true)). Qed.

Theorem optimum : lower_bound given lower /\\ upper_bound given upper.
Proof.
  destruct (proj1 (pair_equal_spec _ _ _ _) both) as [Lower Upper].
  split; [revert Lower; apply {sound}, {terms.rule(instance)[1]} | revert Upper; apply balls_sound].
Qed.
Redirect "assumptions" Print Assumptions optimum.
"""


def _export(text: str, folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # What an earlier certificate left would vouch for this one.
        for name in ("assumptions.out", "Optimum.vo"):
            (folder / name).unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made a folder: {error.strerror}") from None
    sources = coqc.shipped_sources()
    for module in coqc.needed_by(text, sources):
        write_atomically(folder / f"{module}.v", sources[module])
    write_atomically(folder / "Optimum.v", text)
