"""Partitions the union of a few clusters anew, where no split in two can help."""

from __future__ import annotations

from igraph_vns._adapter import Ids
from igraph_vns._core.budget import Budget
from igraph_vns._core.modularity.objective import Objective
from igraph_vns._core.modularity.tuned import Breeder
from igraph_vns._exact.cluster import Cluster
from igraph_vns._exact.modularity_split import LEAST_GAIN
from igraph_vns._labels import members_by

_DESCENTS = 8


def regrouped(cluster: Cluster, labels: Ids, curvature: float, budget: Budget) -> list[Ids] | None:
    """Pieces of higher modularity than those that `labels` give, if a few descents find any."""
    objective = Objective(cluster.edges.graph, cluster.strengths, None, curvature)
    breeder = Breeder(objective, budget)
    _, present = breeder.evaluate(labels)
    found = (breeder.descend(seed, True) for seed in range(_DESCENTS))
    best, value = max(found, key=lambda solution: solution[1])
    if value <= present + LEAST_GAIN:
        return None
    return [cluster.vertices[members] for members in members_by(best)]
