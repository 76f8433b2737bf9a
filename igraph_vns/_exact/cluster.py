"""Small subgraphs as NumPy arrays, from which the programs are written."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import igraph
import numpy as np
from numpy.typing import NDArray

from igraph_vns._adapter import Floats, Ids, Network, edge_ends, require_graph, sums_by
from igraph_vns._core.edge_sorting import graph_of
from igraph_vns._core.graph import Graph
from igraph_vns._exact.run import refuse_above

Side = NDArray[np.bool_]  # a subset, as a flag for each vertex

MOST_EDGES = 25_000  # in one program

_LARGEST_INTEGER = 10_000  # beyond, a difference of 1 is lost in a solver's tolerances
_WIDEST_RANGE = 1e100  # of the weights, so that no product of two vanishes


@dataclass(frozen=True)
class Edges:
    """A simple graph. Each source is below its target, and the sources are in order."""

    n: int
    sources: Ids
    targets: Ids
    weights: Floats

    @classmethod
    def merged(cls, n: int, sources: Ids, targets: Ids, weights: Floats) -> Edges:
        """Parallel edges add up; loops and weights of zero go."""
        kept = (sources != targets) & (weights > 0)
        keys = np.minimum(sources, targets).astype(np.int64) * n + np.maximum(sources, targets)
        pairs, places = np.unique(keys[kept], return_inverse=True)
        lower, higher = np.divmod(pairs, max(n, 1))
        weights = sums_by(places, weights[kept], len(pairs))
        return cls(n, lower.astype(np.int32), higher.astype(np.int32), weights)

    def __len__(self) -> int:
        return len(self.weights)

    def triples(self) -> list[tuple[int, int, float]]:
        columns = self.sources.tolist(), self.targets.tolist(), self.weights.tolist()
        return list(zip(*columns, strict=True))

    @cached_property
    def graph(self) -> Graph:
        return graph_of(self.n, self.sources, self.targets, self.weights)

    @cached_property
    def degrees(self) -> Floats:
        return self.graph.strengths()

    def matrix(self) -> Floats:
        matrix = np.zeros((self.n, self.n))
        matrix[self.sources, self.targets] = matrix[self.targets, self.sources] = self.weights
        return matrix

    def cut(self, side: Side) -> float:
        return float(self.weights[side[self.sources] != side[self.targets]].sum())

    def weight_to(self, side: Side) -> Floats:
        """By vertex."""
        arcs = self.both_ways
        return sums_by(arcs.sources, arcs.weights * side[arcs.targets], self.n)

    def contracted(self, labels: Ids) -> Edges:
        n = int(labels.max(initial=-1)) + 1
        return Edges.merged(n, labels[self.sources], labels[self.targets], self.weights)

    @cached_property
    def both_ways(self) -> Edges:
        """Each edge from either end, for `leaving`."""
        sources = np.concatenate([self.sources, self.targets])
        order = np.argsort(sources, kind="stable")
        targets = np.concatenate([self.targets, self.sources])
        return Edges(self.n, sources[order], targets[order], np.tile(self.weights, 2)[order])

    def leaving(self, vertices: Ids) -> tuple[Ids, Ids, Floats]:
        """The edges whose sources are `vertices`: places in those, targets and weights."""
        starts = np.searchsorted(self.sources, vertices)
        counts = np.searchsorted(self.sources, vertices, "right") - starts
        places = np.repeat(np.arange(len(vertices), dtype=np.int32), counts)
        edges = np.arange(len(places)) + (starts + counts - np.cumsum(counts))[places]
        return places, self.targets[edges], self.weights[edges]

    def induced(self, vertices: Ids) -> Edges:
        """By sorted vertices. It reads their edges only."""
        sources, neighbors, weights = self.leaving(vertices)
        targets = np.searchsorted(vertices, neighbors).astype(np.int32)
        inside = vertices[np.minimum(targets, len(vertices) - 1)] == neighbors
        return Edges(len(vertices), sources[inside], targets[inside], weights[inside])


@dataclass(frozen=True)
class Cluster:
    """Some vertices of a graph, with weights in a unit that suits the solvers."""

    vertices: Ids  # sorted
    edges: Edges  # by places in `vertices`
    strengths: Floats  # in the whole graph, where a loop counts twice
    outer: Floats  # by vertex, the weight that leaves the cluster
    unit: float
    is_integral: bool  # of all the graph's weights, in that unit

    @classmethod
    def whole(cls, network: Network) -> Cluster:
        n = network.arrays.n_vertices
        sources, targets = edge_ends(network.graph)
        weights = np.ones(len(sources)) if network.weights is None else network.weights
        unit, is_integral = _unit_of(weights[weights > 0])
        weights = np.rint(weights / unit) if is_integral else weights / unit
        strengths = sums_by(sources, weights, n) + sums_by(targets, weights, n)
        edges = Edges.merged(n, sources, targets, weights)
        return cls(np.arange(n, dtype=np.int32), edges, strengths, np.zeros(n), unit, is_integral)

    def __len__(self) -> int:
        return len(self.vertices)

    def subset(self, places: NDArray[Any]) -> Cluster:
        places = np.sort(places).astype(np.int32)
        edges = self.edges.induced(places)
        outer = self.outer[places] + np.maximum(self.edges.degrees[places] - edges.degrees, 0)
        strengths = self.strengths[places]
        return Cluster(self.vertices[places], edges, strengths, outer, self.unit, self.is_integral)


def refuse_large(graph: igraph.Graph, instead: str) -> None:
    require_graph(graph)
    if not graph.is_directed():  # which has an error of its own
        refuse_above(MOST_EDGES, graph.ecount(), "edges", instead)


def _unit_of(weights: Floats) -> tuple[float, bool]:
    """One that makes the weights small integers, or else their mean."""
    if len(weights) == 0:
        return 1.0, True
    if weights.max() / _WIDEST_RANGE > weights.min():
        raise ValueError(
            f"the weights run from {weights.min():g} to {weights.max():g}, but an exact method "
            f"takes a factor of at most {_WIDEST_RANGE:g} between those that are not zero"
        )
    for unit in (float(weights.min()), 1.0):
        if weights.max() <= _LARGEST_INTEGER * unit:
            multiples = weights / unit
            if np.allclose(multiples, np.rint(multiples), rtol=1e-14, atol=0):
                return unit, True
    return float(weights.mean()), False
