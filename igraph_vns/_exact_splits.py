"""The three divisive methods that solve each split exactly."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal

import igraph
import numpy as np

from igraph_vns._adapter import Weights, adapt
from igraph_vns._arguments import checked_choice
from igraph_vns._edge_ratio import checked_limits, community_edge_ratio_vns, warn_of_shortfall
from igraph_vns._exact.cluster import Cluster, refuse_large
from igraph_vns._exact.density import FORMULATIONS, SYMMETRIES, DensityCriterion
from igraph_vns._exact.edge_ratio import EdgeRatioCriterion
from igraph_vns._exact.modularity_split import ModularityCriterion
from igraph_vns._exact.run import Run, checked_resolution, refuse_above
from igraph_vns._exact.top_down import TopDown
from igraph_vns._results import DivisiveExactClustering

_MOST_DENSITY_VERTICES = 1_000  # each size of a side is a program of its own


def community_modularity_density_divisive(
    graph: igraph.Graph,
    weights: Weights = None,
    *,
    formulation: Literal["dual", "fortet", "square", "bilinear"] = "dual",
    symmetry: Literal["half", "fix_vertex"] = "half",
    time_limit: float | None = None,
    n_jobs: int = 1,
    progress: bool = False,
    callback: Callable[[DivisiveExactClustering], object] | None = None,
) -> DivisiveExactClustering:
    """Split a graph from the top down, each time at the highest modularity density.

    Each side keeps two vertices or more, and splitting ends where it would lower the density.
    Every split is optimal; the partition need not be. The time can grow exponentially: it suits
    graphs of about a hundred vertices.

    Args:
        graph: An undirected graph of at most 1,000 vertices and 25,000 edges. It is not changed.
        weights: An edge attribute's name, or a weight for each edge. None means unweighted.
        formulation: How the program says that an edge lies within a side.
        symmetry: Try only "half" of the sizes, or all with "fix_vertex" on the strongest vertex.
        time_limit: Seconds, after which the remaining splits are heuristic.
        n_jobs: The number of programs solved at once; -1 for all cores.
        progress: Show a progress bar.
        callback: Gets the best result about once a second, and stops the method by returning true.

    Returns:
        A `VertexClustering` with `splits`, a `dendrogram` and `is_optimal`. Its `quality` is its
        modularity density.

    Raises:
        ValueError: For a graph that is directed or too large, a bad weight, or a bad argument.
        SearchInterrupted: On Ctrl-C, with a hierarchy of heuristic splits, once there is one.

    Reference:
        Costa, Kushnarev, Liberti and Sun (2016), Divisive heuristic for modularity density
        maximization.

    >>> result = igraph.Graph.Ring(8).community_modularity_density_divisive()
    >>> result.sizes(), result.quality, result.is_optimal
    ([4, 4], 2.0, True)
    """
    run = Run(time_limit, n_jobs, progress, callback)
    checked_choice("formulation", formulation, FORMULATIONS)
    checked_choice("symmetry", symmetry, SYMMETRIES)
    instead = "community_modularity_density_vns"
    refuse_large(graph, instead)

    def start() -> TopDown:
        network = adapt(graph, weights)
        whole = Cluster.whole(network)
        n_with_edges = int(np.count_nonzero(whole.strengths))
        refuse_above(_MOST_DENSITY_VERTICES, n_with_edges, "vertices", instead)
        criterion = DensityCriterion(network, whole, run, formulation, symmetry)
        return TopDown(network, whole, criterion, run)

    return run.carry_out(start)


def community_modularity_divisive(
    graph: igraph.Graph,
    weights: Weights = None,
    resolution: float = 1.0,
    *,
    time_limit: float | None = None,
    n_jobs: int = 1,
    progress: bool = False,
    callback: Callable[[DivisiveExactClustering], object] | None = None,
) -> DivisiveExactClustering:
    """Split a graph from the top down, each time at the highest modularity.

    Splitting ends where it gains nothing. Every split is optimal; the partition need not be. The
    time can grow exponentially: it suits sparse graphs of a few hundred vertices.

    Args:
        graph: An undirected graph of at most 25,000 edges. It is not changed.
        weights: An edge attribute's name, or a weight for each edge. None means unweighted.
        resolution: Higher values give more and smaller communities.
        time_limit: Seconds, after which the remaining splits are heuristic.
        n_jobs: The number of programs solved at once; -1 for all cores.
        progress: Show a progress bar.
        callback: Gets the best result about once a second, and stops the method by returning true.

    Returns:
        A `VertexClustering` with `splits`, a `dendrogram` and `is_optimal`. Its `quality` is its
        modularity.

    Raises:
        ValueError: For a graph that is directed or too large, a bad weight, or a bad argument.
        SearchInterrupted: On Ctrl-C, with a hierarchy of heuristic splits, once there is one.

    Reference:
        Cafieri, Hansen and Liberti (2011), Locally optimal heuristic for modularity maximization
        of networks.

    >>> result = igraph.Graph.Famous("Zachary").community_modularity_divisive()
    >>> len(result), round(result.quality, 4), result.is_optimal
    (4, 0.4188, True)
    """
    run = Run(time_limit, n_jobs, progress, callback)
    resolution = checked_resolution(resolution)
    refuse_large(graph, "community_modularity_vnds")

    def start() -> TopDown:
        network = adapt(graph, weights)
        whole = Cluster.whole(network)
        return TopDown(network, whole, ModularityCriterion(network, whole, run, resolution), run)

    return run.carry_out(start)


def community_edge_ratio_exact(
    graph: igraph.Graph,
    weights: Weights = None,
    *,
    min_ratio: float = 1.0,
    n_clusters: int | None = None,
    time_limit: float | None = None,
    n_jobs: int = 1,
    progress: bool = False,
    callback: Callable[[DivisiveExactClustering], object] | None = None,
) -> DivisiveExactClustering:
    """The hierarchy of `community_edge_ratio_vns`, with each split proven to be the best.

    The time can grow exponentially: it suits sparse graphs of a few hundred vertices.

    Args:
        graph: An undirected graph of at most 25,000 edges. It is not changed.
        weights: An edge attribute's name, or a weight for each edge. None means unweighted.
        min_ratio: The ratio that both sides of a split must reach.
        n_clusters: Make only the best splits, until there are this many communities. If
            `min_ratio` allows fewer, it warns and returns those.
        time_limit: Seconds, after which the remaining splits are heuristic.
        n_jobs: The number of programs solved at once; -1 for all cores.
        progress: Show a progress bar.
        callback: Gets the best result about once a second, and stops the method by returning true.

    Returns:
        A `VertexClustering` with `splits`, a `dendrogram` and `is_optimal`. Its `quality` is the
        smallest ratio of any community.

    Raises:
        ValueError: For a graph that is directed or too large, a bad weight, or a bad argument.
        SearchInterrupted: On Ctrl-C, with a hierarchy of heuristic splits, once there is one.

    Reference:
        Cafieri, Hansen and Liberti (2010), Edge ratio and community structure in networks.

    >>> result = igraph.Graph.Famous("Zachary").community_edge_ratio_exact()
    >>> len(result), result.splits[0].value, result.is_optimal
    (4, 6.8, True)
    """
    run = Run(time_limit, n_jobs, progress, callback)
    refuse_large(graph, "community_edge_ratio_vns")
    min_ratio, n_clusters = checked_limits(graph, min_ratio, n_clusters)

    def start() -> TopDown:
        network = adapt(graph, weights)
        found = community_edge_ratio_vns(
            graph,
            network.weights,
            min_ratio=min_ratio,
            seed=0,
            n_iterations=-1,
            time_limit=run.share(0.5),
            n_jobs=run.n_jobs,
        )
        criterion = EdgeRatioCriterion(network, run, min_ratio, found)
        return TopDown(network, Cluster.whole(network), criterion, run, n_clusters)

    result = run.carry_out(start)
    warn_of_shortfall(len(result), min_ratio, n_clusters)
    return result
