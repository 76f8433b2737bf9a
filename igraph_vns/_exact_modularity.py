"""Proofs of the highest modularity, and the refinement of any clustering."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal

import igraph

from igraph_vns._adapter import Weights, adapt, require_graph
from igraph_vns._arguments import checked_choice, checked_seed
from igraph_vns._exact.cluster import refuse_large
from igraph_vns._exact.optimum import RELAXATIONS, Optimum
from igraph_vns._exact.refinement import Refinement
from igraph_vns._exact.run import Run, checked_resolution
from igraph_vns._labels import Membership, numbered_labels
from igraph_vns._modularity import community_modularity_vnds
from igraph_vns._results import ExactClustering, RefinedClustering, SearchClustering


def community_modularity_exact(
    graph: igraph.Graph,
    weights: Weights = None,
    resolution: float = 1.0,
    *,
    method: Literal["auto", "branch_and_cut", "column_generation"] = "auto",
    time_limit: float | None = None,
    n_jobs: int = 1,
    progress: bool = False,
    callback: Callable[[ExactClustering], object] | None = None,
) -> ExactClustering:
    """Find the partition of highest modularity and prove it, or bound how far off it can be.

    The time can grow exponentially: proofs suit graphs of a few hundred vertices.

    Args:
        graph: An undirected graph of at most 25,000 edges, whose components hold at most two
            million pairs of vertices (one component of 2,000). It is not changed.
        weights: An edge attribute's name, or a weight for each edge. None means unweighted.
        resolution: Higher values give more and smaller communities.
        method: "auto" is "branch_and_cut", the faster; "column_generation" is the paper's.
        time_limit: Seconds, after which it returns the best partition and bound so far.
        n_jobs: The threads of the first search, and the components solved at once; -1 for all
            cores.
        progress: Show a progress bar.
        callback: Gets the best result about once a second, and stops the method by returning true.

    Returns:
        A `VertexClustering` with `is_optimal` and an `upper_bound` on any partition's modularity.

    Raises:
        ValueError: For a graph that is directed or too large, a bad weight, or a bad argument.
        SearchInterrupted: On Ctrl-C, with the best partition and bound so far.

    Reference:
        Aloise, Caporossi, Hansen, Liberti, Perron and Ruiz (2012), Modularity Maximization in
        Networks by Variable Neighborhood Search.

    >>> result = igraph.Graph.Famous("Zachary").community_modularity_exact()
    >>> round(result.modularity, 6), result.is_optimal
    (0.41979, True)
    """
    run = Run(time_limit, n_jobs, progress, callback)
    resolution = checked_resolution(resolution)
    chosen = checked_choice("method", method, ["auto", *RELAXATIONS])
    refuse_large(graph, "community_modularity_vnds")

    def start() -> Optimum:
        network = adapt(graph, weights)

        def search() -> SearchClustering:
            return community_modularity_vnds(
                graph,
                network.weights,
                resolution,
                seed=0,
                n_iterations=-1,
                time_limit=run.share(0.5),
                n_jobs=run.n_jobs,
            )

        relaxation = "branch_and_cut" if chosen == "auto" else chosen
        return Optimum(network, resolution, relaxation, run, search)

    return run.carry_out(start)


def community_refine(
    graph: igraph.Graph,
    membership: Membership,
    weights: Weights = None,
    resolution: float = 1.0,
    *,
    method: Literal["split_merge", "fixing"] = "split_merge",
    seed: int | None = None,
    time_limit: float | None = None,
    n_jobs: int = 1,
    progress: bool = False,
    callback: Callable[[RefinedClustering], object] | None = None,
) -> RefinedClustering:
    """Raise the modularity of any clustering, by splitting clusters and merged pairs anew.

    It first regroups a few neighbouring clusters at a time by a heuristic, and then goes on until
    no cluster and no pair of neighbouring clusters gains. The time can grow exponentially with a
    cluster's size: it suits sparse clusters of up to a few hundred vertices.

    Args:
        graph: An undirected graph. It is not changed.
        membership: A clustering, a label for each vertex, or a vertex attribute's name. No
            cluster may hold more than 25,000 edges.
        weights: An edge attribute's name, or a weight for each edge. None means unweighted.
        resolution: Of the modularity.
        method: "split_merge" solves each split exactly. "fixing" solves it 100 times with half of
            the vertices fixed, which pays where exact splits are slow.
        seed: For the perturbations of "fixing"; None draws one from Python's `random`.
            "split_merge" draws nothing.
        time_limit: Seconds, after which it returns what it has.
        n_jobs: The number of programs solved at once; -1 for all cores.
        progress: Show a progress bar.
        callback: Gets the best result about once a second, and stops the method by returning true.

    Returns:
        A `VertexClustering` whose modularity is never below that of `membership`.

    Raises:
        ValueError: For a directed graph, too large a cluster, or a bad weight, label or argument.
        SearchInterrupted: On Ctrl-C, with the best result so far.

    Reference:
        Cafieri and Hansen (2014), Using mathematical programming to refine heuristic solutions
        for network clustering.

    >>> graph = igraph.Graph.Famous("Zachary")
    >>> greedy = graph.community_fastgreedy().as_clustering()
    >>> round(greedy.modularity, 4), round(graph.community_refine(greedy).modularity, 4)
    (0.3807, 0.4198)
    """
    run = Run(time_limit, n_jobs, progress, callback)
    require_graph(graph)
    resolution = checked_resolution(resolution)
    is_fixing = checked_choice("method", method, ["split_merge", "fixing"]) == "fixing"
    if is_fixing or seed is not None:
        seed = checked_seed(seed)

    def start() -> Refinement:
        network = adapt(graph, weights)
        labels = numbered_labels(graph, membership, "membership")
        return Refinement(network, labels, resolution, seed if is_fixing else None, run)

    return run.carry_out(start)
