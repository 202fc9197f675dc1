"""The proof of a certificate for free centers or diameters: witnesses, splits and leaves."""

from ...check._partition_tree import Node, PartitionTree, Witness
from .envelope import open_object
from .proof_fields import list_of, values_of, whole, wholes


def partition_tree_from_json(proof: object) -> PartitionTree:
    witnesses, nodes = values_of(proof, ("witnesses", "nodes"), "proof")
    return PartitionTree(
        tuple(
            _witness(witness, f"proof.witnesses[{index}]")
            for index, witness in enumerate(list_of(witnesses, "proof.witnesses"))
        ),
        tuple(_node(n, f"proof.nodes[{i}]") for i, n in enumerate(list_of(nodes, "proof.nodes"))),
    )


def _witness(witness: object, place: str) -> Witness:
    fields = open_object(witness, place, ("points",), optional=("weights",))
    return Witness(
        wholes(fields["points"], f"{place}.points"),
        wholes(fields["weights"], f"{place}.weights", minimum=1) if "weights" in fields else None,
    )


def _node(node: object, place: str) -> Node:
    return wholes(node, place) if isinstance(node, list) else whole(node, place)
