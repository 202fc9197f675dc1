"""The same constraint in other words: other labels, more groups, another field, other vectors."""

from collections import Counter
from collections.abc import Callable, Collection, Hashable
from random import Random

from ..model import Graphic, Laminar, Linear, Partition, Transversal
from .constraints import shuffled

# Labels that trimming, folding case, cutting short, splitting or reading as a number would merge.
_LOOKALIKES = ("a", "A", "a ", "", "1", "01", "1.0", "nan", "None", "a,b", "é", "e", "女")
#: The label of the i-th group.
LABELS: dict[str, Callable[[int], Hashable]] = {
    "text": lambda i: f"g{i:03}",
    "from-zero": lambda i: i,
    "any-integers": lambda i: (-1, 0, 7, 256, 263)[i] if i < 5 else 1000 * i,
    "numerals": lambda i: str(8 + i),
    "mixed": lambda i: f"g{i}" if i % 2 else i,
    "lookalikes": lambda i: _LOOKALIKES[i] if i < len(_LOOKALIKES) else f"{'a long name ' * 3}{i}",
}
FIELDS = {
    "rationals": (0,),
    "two": (2,),
    "small-prime": (3, 5, 7, 251),
    "large-prime": (65_537, 2**31 - 1, 2**61 - 1),
}
# A rank test that works modulo a favorite prime takes these for 0.
_FACTORS = (1, 1, 1, 10**9, 10**9 + 7, 998_244_353, 2**31 - 1, 2**32)


def relabelled(rng: Random, constraint: Partition, style: str, unused: int = 0) -> Partition:
    """With `unused` more groups, which have no point. Labels come in any order."""
    old = list(dict.fromkeys(constraint.groups))
    count = len(old) + unused
    names = [LABELS[style](i) for i in range(count)]
    if style == "lookalikes" and count < len(_LOOKALIKES):
        start = rng.randint(0, len(_LOOKALIKES) - count)
        names = rng.choice([[*_LOOKALIKES[start:]], [LABELS[style](99 + i) for i in range(count)]])
        names = names[:count]
    name_of = dict(zip(old, rng.choice([names, names[::-1], shuffled(rng, names)]), strict=False))
    capacities = constraint.capacities
    counts = dict.fromkeys(rng.choice([names, shuffled(rng, names)]), 0)
    counts.update({name_of[group]: capacities[group] for group in old})
    # By text, as in a file, so that a saved example has the same labels for its empty groups.
    by_text = {str(name): count for name, count in counts.items()}
    return type(constraint)([name_of[group] for group in constraint.groups], by_text)


def with_many_groups(constraint: Partition, kept: Collection[int]) -> Partition:
    """Each point that is not `kept` is alone in a group that gives no center."""
    groups = [g if point in kept else ("own", point) for point, g in enumerate(constraint.groups)]
    capacities = constraint.capacities
    return type(constraint)(groups, {group: capacities.get(group, 0) for group in groups})


def relisted(rng: Random, constraint: Laminar) -> Laminar:
    """The sets in any order: without those that forbid nothing, or some again with more room."""
    pairs = list(zip(constraint.sets, constraint.capacities, strict=True))
    listed = [(members, capacity) for members, capacity in pairs if capacity < len(members)]
    if rng.randint(0, 2) == 0:
        listed += [(members, capacity + rng.choice([1, 5])) for members, capacity in pairs]
    rng.shuffle(listed)
    return Laminar([sorted(s) for s, _ in listed], [capacity for _, capacity in listed])


def with_spare_slots(constraint: Transversal) -> Transversal:
    """A point with a neighbor all to itself gets another. So the rank is below their number."""
    uses = Counter(slot for slots in constraint.neighbors for slot in set(slots))
    return Transversal(
        [*slots, *(f"spare {slot}" for slot in slots if uses[slot] == 1)]
        for slots in constraint.neighbors
    )


def taken_apart(rng: Random, constraint: Graphic) -> Graphic:
    """The graph in several pieces, which changes no cycle. So its rank is below V - 1."""
    from scipy.cluster.hierarchy import DisjointSet

    edges: list[tuple[Hashable, ...]] = [*constraint.edges]
    for cut in shuffled(rng, sorted({end for edge in constraint.edges for end in edge})):
        pieces = DisjointSet(end for edge in edges for end in edge)
        for u, v in edges:
            if cut not in (u, v):
                pieces.merge(u, v)
        # Each piece that hangs on this vertex gets a copy of it.
        edges = [
            (f"{cut}/{pieces[v]}" if u == cut else u, f"{cut}/{pieces[u]}" if v == cut else v)
            for u, v in edges
        ]
    return Graphic(edges)


def in_another_basis(rng: Random, constraint: Linear, field: str, entries: str) -> Linear:
    """Triangular vectors with leading ones, over this field, times a matrix of determinant 1."""
    prime, width = rng.choice(FIELDS[field]), len(constraint.vectors[0])
    columns = [list(column) for column in zip(*constraint.vectors, strict=True)]
    columns += [[0] * len(columns[0])] * rng.choice([0, 0, 2])

    def add(target: int, source: int, times: int) -> None:
        pairs = zip(columns[target], columns[source], strict=True)
        columns[target] = [a + times * b for a, b in pairs]

    most = {"large": 10 ** rng.choice([3, 5, 9]), "nearly-dependent": 3}.get(entries, 2)
    stretch = 10 ** rng.choice([5, 8, 12, 18]) if entries == "nearly-dependent" else 1
    for column in range(1, width):
        add(0, column, stretch * rng.randint(1, most))
    for column in range(1, len(columns)):
        add(column, 0, rng.choice([-1, 1]) * rng.randint(1, most))
    if entries == "long":
        # Copies of one coordinate, so that the others come only after many.
        columns[:0] = [rng.choice([columns[0], [0] * len(columns[0])])] * rng.choice([10, 35, 70])
    factors = _FACTORS if entries == "large" and not prime else (1, -1)
    scales = [rng.randrange(1, prime) if prime else rng.choice(factors) for _ in columns[0]]
    rows = zip(*columns, strict=True)
    return Linear([[s * x for x in row] for s, row in zip(scales, rows, strict=True)], prime)
