"""Modularity and CPM in the one form that the kernels maximise (see modularity/problem.pxd)."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from igraph_vns._adapter import Floats, Network, edge_ends
from igraph_vns._core.modularity.objective import Objective


@dataclass(frozen=True)
class Quality:
    """An objective for the kernels, and the way from their values to igraph's scale."""

    objective: Objective
    constant: float  # what the vertices add by themselves, which the kernels leave out
    total_weight: float

    def of(self, value: float) -> float:
        return (value + self.constant) / self.total_weight if self.total_weight > 0 else math.nan


def modularity(network: Network, resolution: float) -> Quality:
    strengths = network.arrays.strengths()
    twice_total = float(strengths.sum())
    # As shares of the total, masses and their squares are in range whatever the weights' scale.
    unit = 2.0 ** math.frexp(twice_total)[1]
    skews = None
    if network.graph.is_directed():
        out_strengths = np.bincount(edge_ends(network.graph)[0], network.weights, len(strengths))
        skews = (2 * out_strengths - strengths) / unit
    scale = resolution * unit * (unit / twice_total) if twice_total > 0 else 0.0
    return _quality(network, strengths / unit, skews, scale, twice_total / 2)


def cpm(network: Network, resolution: float, node_weights: Floats | None) -> Quality:
    masses = np.ones(network.arrays.n_vertices) if node_weights is None else node_weights
    # Two vertices can have an arc each way, and igraph charges the resolution for both.
    scale = 2 * resolution if network.graph.is_directed() else resolution
    return _quality(network, masses, None, scale, float(network.arrays.strengths().sum()) / 2)


def _quality(
    network: Network, masses: Floats, skews: Floats | None, scale: float, total_weight: float
) -> Quality:
    total_mass = float(masses.sum())
    if not math.isfinite(scale * total_mass * total_mass):
        raise ValueError("the resolution and the weights are so large that the quality overflows")
    squares = float(np.sum(masses**2) - (0 if skews is None else np.sum(skews**2)))
    constant = network.arrays.loop_weight - scale * squares / 2
    return Quality(Objective(network.arrays, masses, skews, scale), constant, total_weight)
