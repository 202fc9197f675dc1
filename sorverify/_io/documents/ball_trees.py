"""The proof of a certificate whose centers are points: splits and leaves."""

from ...check._ball_tree import Leaf, Split, Tree
from ...model import InputError
from .proof_fields import list_of, values_of, whole, wholes

_TREE_KEYS = ("step_exponent", "denominator", "nodes")
_SPLIT_KEYS = ("centers", "min_length", "at_most")
_LEAF_KEYS = ("points", "weights", "multipliers")
_MAX_EXPONENT = 1100


def ball_tree_from_json(proof: object, version: int = 1) -> Tree:
    if not isinstance(proof, dict):
        raise InputError(f'proof: expected "enumeration" or an object, got {proof!r:.60}')
    exponent, denominator, nodes = values_of(proof, _TREE_KEYS, "proof")
    if whole(exponent, "proof.step_exponent", minimum=-_MAX_EXPONENT) > _MAX_EXPONENT:
        raise InputError(f"proof.step_exponent: must be at most {_MAX_EXPONENT}, got {exponent}")
    return Tree(
        exponent,
        whole(denominator, "proof.denominator", minimum=1),
        tuple(_node(n, f"proof.nodes[{i}]") for i, n in enumerate(list_of(nodes, "proof.nodes"))),
    )


def _node(node: object, place: str) -> Split | Leaf:
    if isinstance(node, dict) and not node.keys().isdisjoint(_SPLIT_KEYS):
        centers, min_length, at_most = values_of(node, _SPLIT_KEYS, place)
        return Split(
            None if centers is None else wholes(centers, f"{place}.centers"),
            whole(min_length, f"{place}.min_length"),
            whole(at_most, f"{place}.at_most"),
        )
    lists = zip(_LEAF_KEYS, values_of(node, _LEAF_KEYS, place), strict=True)
    return Leaf(*(wholes(values, f"{place}.{key}") for key, values in lists))
