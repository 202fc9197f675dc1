"""The proof of a certificate whose centers are points: splits and leaves."""

from ...check._ball_tree import Leaf, Split, Tree
from ...model import InputError
from .proof_fields import list_of, values_of, whole, wholes

_TREE_KEYS = ("step_exponent", "denominator", "nodes")
_SPLIT_KEYS = ("centers", "min_length", "at_most")
_LEAF_KEYS = ("points", "weights", "multipliers")
_MAX_EXPONENT = 1100
# By version. A weight may be as large as the 64th power of a length of 128 bits.
_MAX_WEIGHT_BITS = {1: 256, 2: 9000}


def ball_tree_from_json(proof: object, version: int) -> Tree:
    if not isinstance(proof, dict):
        raise InputError(f'proof: expected "enumeration" or an object, got {proof!r:.60}')
    exponent, denominator, nodes = values_of(proof, _TREE_KEYS, "proof")
    if whole(exponent, "proof.step_exponent", minimum=-_MAX_EXPONENT) > _MAX_EXPONENT:
        raise InputError(f"proof.step_exponent: must be at most {_MAX_EXPONENT}, got {exponent}")
    listed = enumerate(list_of(nodes, "proof.nodes"))
    return Tree(
        exponent,
        whole(denominator, "proof.denominator", minimum=1),
        tuple(_node(node, f"proof.nodes[{i}]", _MAX_WEIGHT_BITS[version]) for i, node in listed),
    )


def _node(node: object, place: str, bits: int) -> Split | Leaf:
    if isinstance(node, dict) and not node.keys().isdisjoint(_SPLIT_KEYS):
        centers, min_length, at_most = values_of(node, _SPLIT_KEYS, place)
        return Split(
            None if centers is None else wholes(centers, f"{place}.centers"),
            whole(min_length, f"{place}.min_length"),
            whole(at_most, f"{place}.at_most"),
        )
    points, weights, multipliers = values_of(node, _LEAF_KEYS, place)
    return Leaf(
        wholes(points, f"{place}.points"),
        _amounts(weights, f"{place}.weights", bits),
        _amounts(multipliers, f"{place}.multipliers", bits),
    )


def _amounts(values: object, place: str, bits: int) -> tuple[int, ...]:
    listed = list_of(values, place)
    for index, value in enumerate(listed):
        if type(value) is int and value.bit_length() > bits:
            raise InputError(f"{place}[{index}]: has more than {bits} bits")
        if type(value) is not int or value < 0:
            raise InputError(f"{place}[{index}]: expected an integer from 0, got {value!r:.60}")
    return tuple(listed)
