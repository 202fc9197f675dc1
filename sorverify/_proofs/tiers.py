"""How far each tier reaches."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tier:
    #: Bounded proofs hold for up to this many points, and up to this k.
    proof_points: int
    proof_k: int
    #: Small worlds have up to this many points.
    world_points: int
    #: FairSoR and MatSoR worlds come in every point order up to this many points.
    ordered_points: int
    #: The rounds of `fpt-random` that are drawn for each k.
    rounds: tuple[tuple[int, int], ...]


_MANY_ROUNDS = ((2, 20_000), (3, 60_000))
TIERS = {
    "quick": Tier(4, 2, world_points=3, ordered_points=3, rounds=((2, 1_500),)),
    "default": Tier(7, 3, world_points=4, ordered_points=4, rounds=((2, 10_000), (3, 30_000))),
    "full": Tier(7, 3, world_points=5, ordered_points=4, rounds=_MANY_ROUNDS),
    "labelled": Tier(7, 3, world_points=5, ordered_points=5, rounds=_MANY_ROUNDS),
}


def usual_tier(coq: bool) -> str:
    """Coq's theorems hold at every size, so the bounded checks beside them can be small."""
    return "quick" if coq else "default"
