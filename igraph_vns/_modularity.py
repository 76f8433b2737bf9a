"""Modularity and CPM by variable neighbourhood decomposition search (Aloise et al. 2012)."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal

import igraph

from igraph_vns import _objectives
from igraph_vns._adapter import Network, Weights, adapt, require_graph, vertex_weights
from igraph_vns._arguments import checked_number, paper_settings
from igraph_vns._core.modularity.tuned import Breeder
from igraph_vns._evolution import Evolution
from igraph_vns._labels import Membership, numbered_labels
from igraph_vns._modularity_paper import PaperVnds, VndsSettings
from igraph_vns._results import SearchClustering, make_result
from igraph_vns._search import Engine, EngineMethod, Search


def community_modularity_vnds(
    graph: igraph.Graph,
    weights: Weights = None,
    resolution: float = 1.0,
    *,
    initial_membership: Membership | None = None,
    variant: Literal["tuned", "paper"] | VndsSettings = "tuned",
    seed: int | None = None,
    n_iterations: int | None = None,
    time_limit: float | None = None,
    n_jobs: int = 1,
    progress: bool = False,
    callback: Callable[[SearchClustering], object] | None = None,
) -> SearchClustering:
    """Find connected communities of high modularity.

    The first descent takes time about linear in the edges, and a round about five times that.

    Args:
        graph: Directed or undirected. It is not changed.
        weights: An edge attribute's name, or a weight for each edge. None means unweighted.
        resolution: Higher values give more and smaller communities.
        initial_membership: A clustering, or a label for each vertex, to start from. The result
            is never worse.
        variant: "tuned"; or the published algorithm, as "paper" or a `VndsSettings`.
        seed: With the same `n_iterations` it gives the same result, whatever `n_jobs` is.
            None draws one from Python's `random`.
        n_iterations: The rounds after the first descent. 0 is the fast mode, and -1 the default
            rule.
        time_limit: Seconds to search, conversion included.
        n_jobs: The number of threads; -1 for all cores.
        progress: Show a progress bar.
        callback: Gets the best result after each round, and stops the search by returning true.

    Returns:
        A `VertexClustering` whose `quality` is its modularity.

    Raises:
        ValueError: For a bad weight or label, or an argument out of range.
        SearchInterrupted: On Ctrl-C, with the best result so far.

    Reference:
        Aloise, Caporossi, Hansen, Liberti, Perron and Ruiz (2012), Modularity Maximization in
        Networks by Variable Neighborhood Search.

    >>> result = igraph.Graph.Famous("Zachary").community_modularity_vnds(seed=1)
    >>> len(result), round(result.modularity, 6)
    (4, 0.41979)
    """
    search = Search(seed, n_iterations, time_limit, n_jobs, progress, callback)
    require_graph(graph)
    resolution = checked_number("resolution", resolution)
    settings = paper_settings(variant, VndsSettings)

    def start() -> _Vnds:
        network = adapt(graph, weights, allow_directed=True)
        quality = _objectives.modularity(network, resolution)
        return _Vnds(network, quality, resolution, search, initial_membership, settings)

    return search.run(start)


def community_cpm_vnds(
    graph: igraph.Graph,
    weights: Weights = None,
    *,
    resolution: float,
    node_weights: Weights = None,
    initial_membership: Membership | None = None,
    seed: int | None = None,
    n_iterations: int | None = None,
    time_limit: float | None = None,
    n_jobs: int = 1,
    progress: bool = False,
    callback: Callable[[SearchClustering], object] | None = None,
) -> SearchClustering:
    """Find connected communities under the constant Potts model.

    It is the search of `community_modularity_vnds`, whose other arguments and errors it shares.

    Args:
        resolution: The density that a community should exceed. There is no default, because
            igraph's 1.0 gives only singletons on an unweighted graph.
        node_weights: A vertex attribute's name, or a weight for each vertex. None means 1 each.

    Returns:
        A `VertexClustering` whose `quality` is on the scale of igraph's `community_leiden`.

    >>> result = igraph.Graph.Famous("Zachary").community_cpm_vnds(resolution=0.05, seed=1)
    >>> result.sizes()
    [17, 17]
    """
    search = Search(seed, n_iterations, time_limit, n_jobs, progress, callback)
    require_graph(graph)
    resolution = checked_number("resolution", resolution)

    def start() -> _Vnds:
        network = adapt(graph, weights, allow_directed=True)
        quality = _objectives.cpm(network, resolution, vertex_weights(graph, node_weights))
        return _Vnds(network, quality, resolution, search, initial_membership, None)

    return search.run(start)


def _default_rounds(size: int) -> int:
    """By the count of vertices and arcs. Graphs of a few thousand get the most: there, many
    rounds cost little and are what it takes to reach the optimum."""
    return max(6, min(70_000**2 // max(size, 1) ** 2, 10 + size // 7, 150))


class _Vnds(EngineMethod):
    """Runs either variant, and turns its best solution into a result."""

    def __init__(
        self,
        network: Network,
        quality: _objectives.Quality,
        resolution: float,
        search: Search,
        initial_membership: Membership | None,
        settings: VndsSettings | None,
    ) -> None:
        self._network = network
        self._quality = quality
        self._resolution = resolution
        start = None
        if initial_membership is not None:
            start = numbered_labels(network.graph, initial_membership, "initial_membership")
        engine: Engine
        if settings is None:
            engine = Evolution(
                network.arrays,
                search,
                lambda: Breeder(quality.objective, search.budget),
                start,
                _default_rounds(network.arrays.size),
            )
        else:
            engine = PaperVnds(quality.objective, search, settings, start)
        super().__init__(engine)

    def quality(self) -> float:
        return self._quality.of(super().quality())

    def result(self, **attributes: Any) -> SearchClustering | None:
        if self._engine.best is None:
            return None
        labels = self._engine.best[0]
        attributes["quality"] = self.quality()
        return make_result(SearchClustering, self._network, labels, self._resolution, **attributes)
