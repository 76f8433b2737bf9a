"""The objectives, for a clustering from anywhere."""

from __future__ import annotations

import math

import igraph
import numpy as np

from igraph_vns._adapter import Floats, Ids, Network, Weights, adapt
from igraph_vns._core.scores import community_weights, components_within
from igraph_vns._labels import Membership, listed_labels, numbered_labels
from igraph_vns._vertices import Vertices, vertex_flags


def edge_ratio(graph: igraph.Graph, membership: Membership, weights: Weights = None) -> list[float]:
    """The edge ratio of each community: twice its inner weight over the weight that leaves it.

    Args:
        graph: An undirected graph.
        membership: A `VertexClustering`, or an integer from 0 to n for each vertex.
        weights: An edge attribute's name, or a weight for each edge. None means unweighted.

    Returns:
        The ratios, indexed by label. A community that no edge leaves has `inf`, and a label that
        no vertex has gets `nan`.

    Raises:
        ValueError: For a directed graph, a bad weight, or a label that is missing or no index.

    >>> triangles = igraph.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)])
    >>> edge_ratio(triangles, [0, 0, 0, 1, 1, 1])
    [6.0, 6.0]
    """
    network = adapt(graph, weights)
    labels = listed_labels(graph, membership, "membership")
    numbers = numbered_labels(graph, labels, "membership")
    ratios: list[float] = []
    for label, ratio in zip(dict.fromkeys(labels), community_ratios(network, numbers), strict=True):
        if not isinstance(label, int | float | np.integer) or label > len(labels) or label % 1:
            raise ValueError(
                f"membership has the label {label!r}; the ratios are indexed by label, "
                f"so labels must be integers from 0 to {len(labels)}"
            )
        ratios += [math.nan] * (int(label) + 1 - len(ratios))
        ratios[int(label)] = float(ratio)
    return ratios


def community_ratios(network: Network, labels: Ids) -> Floats:
    volumes, outer = community_weights(network.arrays, labels, labels.max(initial=-1) + 1)
    ratios = np.full(len(outer), np.inf)
    with np.errstate(over="ignore"):
        np.divide(np.maximum(volumes - outer, 0), outer, out=ratios, where=outer > 0)
    return ratios


def smallest_ratio(network: Network, labels: Ids) -> float:
    """NaN where there is no community."""
    return float(community_ratios(network, labels).min()) if len(labels) else math.nan


def modularity_density(
    graph: igraph.Graph, membership: Membership, weights: Weights = None
) -> float:
    """Over all communities: twice the inner weight less the weight that leaves, over the size.

    Args:
        graph: An undirected graph.
        membership: A `VertexClustering`, a label for each vertex, or a vertex attribute's name.
        weights: An edge attribute's name, or a weight for each edge. None means unweighted.

    Raises:
        ValueError: For a directed graph, a bad weight, or a missing label.

    >>> modularity_density(igraph.Graph.Ring(8), [0, 0, 0, 0, 1, 1, 1, 1])
    2.0
    """
    network = adapt(graph, weights)
    return total_density(network, numbered_labels(graph, membership, "membership"))


def total_density(network: Network, labels: Ids) -> float:
    volumes, outer = community_weights(network.arrays, labels, labels.max(initial=-1) + 1)
    return float(np.sum((volumes - 2 * outer) / np.bincount(labels)))


def pairwise_connectivity(graph: igraph.Graph, removed: Vertices = ()) -> int:
    """How many pairs of vertices a path still joins once some vertices are removed.

    Args:
        graph: An undirected graph. It is not changed.
        removed: Vertices, by id or name.

    Raises:
        ValueError: For a directed graph or an unknown vertex.

    >>> pairwise_connectivity(igraph.Graph.Ring(6), [0, 3])
    2
    """
    network = adapt(graph, None)
    return connected_pairs(fragments(network, vertex_flags(graph, removed, "removed")))


def fragments(network: Network, is_deleted: Ids) -> Ids:
    """Labels for the remaining components, and one for each deleted vertex."""
    return components_within(network.arrays, is_deleted * np.cumsum(is_deleted, dtype=np.int32))


def connected_pairs(labels: Ids) -> int:
    sizes = np.bincount(labels).astype(np.int64)
    return int(np.sum(sizes * (sizes - 1) // 2))


def adjusted_rand_index(first: Ids, second: Ids) -> float:
    """Of two memberships; 1 where they are the same partition."""
    _, shared = np.unique(first.astype(np.int64) * len(second) + second, return_counts=True)
    both, in_first, in_second, in_all = (
        float(np.sum(sizes * (sizes - 1.0)))
        for sizes in (shared, np.bincount(first), np.bincount(second), np.array([len(first)]))
    )
    if both == in_first == in_second:
        return 1.0
    by_chance = in_first * in_second / in_all
    return (both - by_chance) / ((in_first + in_second) / 2 - by_chance)
