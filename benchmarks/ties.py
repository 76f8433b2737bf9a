"""Shows that a hierarchy of exact splits differs from a paper's only by a tie."""

import math
import random
from collections.abc import Callable

import igraph

from igraph_vns import DivisiveClustering

Divide = Callable[[igraph.Graph], DivisiveClustering]


def find_tie(
    graph: igraph.Graph,
    ours: DivisiveClustering,
    divide: Divide,
    is_theirs: Callable[[float], bool],
) -> tuple[str, list[int]] | None:
    """Renumber the vertices, which breaks ties another way, until the paper's value comes out.

    Return what the tie is, and the membership that it leads to.
    """
    known = {frozenset(split.left + split.right): split for split in ours.splits}
    for seed in range(12):
        order = random.Random(seed).sample(range(graph.vcount()), graph.vcount())
        places = {vertex: place for place, vertex in enumerate(order)}
        edges = [(places[u], places[v]) for u, v in graph.get_edgelist()]
        theirs = divide(igraph.Graph(graph.vcount(), edges))
        if not is_theirs(theirs.quality):
            continue
        for split in theirs.splits:
            left, right = ({order[place] for place in side} for side in (split.left, split.right))
            other = known.get(frozenset(left | right))
            if other and set(other.left) not in (left, right):
                if not math.isclose(other.value, split.value):
                    return None
                sizes = f"{len(other.left)}+{len(other.right)} and {len(left)}+{len(right)}"
                membership = [theirs.membership[places[v]] for v in range(graph.vcount())]
                return f"{sizes} both gain {split.value:.6f}", membership
    return None
