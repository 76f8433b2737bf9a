"""Edge-ratio clustering (Cafieri, Hansen and Mladenović 2014)."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import igraph

from igraph_vns._adapter import MAX_VERTICES, Network, Weights, require_graph
from igraph_vns._arguments import (
    checked_integer,
    checked_n_clusters,
    checked_number,
    paper_settings,
)
from igraph_vns._core.hierarchy import Hierarchy
from igraph_vns._divisive import Snapshot, grow
from igraph_vns._edge_ratio_remote import Recipe, RemoteSplitter
from igraph_vns._edge_ratio_tasks import Sharing, split_parts
from igraph_vns._remote.farm import AnyExecutor, Farm
from igraph_vns._results import DivisiveSearchClustering, make_result
from igraph_vns._scores import smallest_ratio
from igraph_vns._search import Search
from igraph_vns._workers import Workers

# By default a search makes as many rounds as fit into this much work, counted as the vertices and
# arcs of the graph for each round, but at least two; or stops once it has stalled.
_DEFAULT_WORK = 150_000
_DEFAULT_STALL = 15

# The vertices from which a task is worth handing over.
_LEAST_FOR_A_THREAD = 200
_LEAST_FOR_AN_EXECUTOR = 3000

_HASTE_OVER_SETUP = 8  # finishing in haste takes about this many times as long as the conversion


@dataclass(frozen=True)
class EdgeRatioSettings:
    """The settings of the paper's basic VNS. Pass an instance as `variant`.

    Attributes:
        k_max: The most vertices that a shake flips; never more than half of the set.
    """

    k_max: int = 50

    def __post_init__(self) -> None:
        checked_integer("k_max", self.k_max, 1)


def community_edge_ratio_vns(
    graph: igraph.Graph,
    weights: Weights = None,
    *,
    min_ratio: float = 1.0,
    n_clusters: int | None = None,
    variant: Literal["tuned", "paper"] | EdgeRatioSettings = "tuned",
    seed: int | None = None,
    n_iterations: int | None = None,
    time_limit: float | None = None,
    n_jobs: int = 1,
    executor: AnyExecutor | None = None,
    progress: bool = False,
    callback: Callable[[DivisiveSearchClustering], object] | None = None,
) -> DivisiveSearchClustering:
    """Split a graph from the top down, each time so that the worse side has the best edge ratio.

    A set's edge ratio is twice its inner weight over the weight that leaves it. Splitting ends
    where no split gives both sides `min_ratio`. A round of the tuned variant takes time of about
    m log n; the paper's variant takes n for each move.

    Args:
        graph: An undirected graph. It is not changed.
        weights: An edge attribute's name, or a weight for each edge. None means unweighted.
        min_ratio: The ratio that both sides of a split must reach.
        n_clusters: Make only the best splits, until there are this many communities. If
            `min_ratio` allows fewer, it warns and returns those.
        variant: "tuned"; or the published algorithm, as "paper" or an `EdgeRatioSettings`.
        seed: With the same `n_iterations` it gives the same result, whatever `n_jobs` is.
            None draws one from Python's `random`.
        n_iterations: The rounds after the first descent; each tries to improve every split.
            0 is the fast mode, and -1 the default rule.
        time_limit: Seconds to search, conversion included. The hierarchy is always whole.
        n_jobs: The number of threads; -1 for all cores.
        executor: A Dask `Client` or a `concurrent.futures.Executor` to search on.
        progress: Show a progress bar.
        callback: Gets the best result after each round, and stops the search by returning true.

    Returns:
        A `VertexClustering` with `splits` and a `dendrogram`. Its `quality` is the smallest
        ratio of any community.

    Raises:
        ValueError: For a directed graph, a bad weight, or an argument out of range.
        SearchInterrupted: On Ctrl-C, with the best result so far.

    Reference:
        Cafieri, Hansen and Mladenović (2014), Variable Neighborhood Search for edge-ratio
        network clustering.

    >>> result = igraph.Graph.Famous("Zachary").community_edge_ratio_vns(seed=1)
    >>> len(result), result.splits[0].value
    (4, 6.8)
    """
    search = Search(seed, n_iterations, time_limit, n_jobs, progress, callback, executor)
    require_graph(graph)
    settings = paper_settings(variant, EdgeRatioSettings)
    min_ratio, n_clusters = checked_limits(graph, min_ratio, n_clusters)

    def begin() -> _EdgeRatioSearch:
        network = search.adapt(graph, weights)
        return _EdgeRatioSearch(network, search, min_ratio, n_clusters, settings)

    result = search.run(begin)
    warn_of_shortfall(len(result), min_ratio, n_clusters)
    return result


def checked_limits(
    graph: igraph.Graph, min_ratio: float, n_clusters: int | None
) -> tuple[float, int | None]:
    min_ratio = checked_number("min_ratio", min_ratio, allow_infinite=True)
    return min_ratio, checked_n_clusters(n_clusters, graph.vcount())


def warn_of_shortfall(count: int, min_ratio: float, n_clusters: int | None) -> None:
    if n_clusters is not None and count < n_clusters:
        warnings.warn(
            f"n_clusters is {n_clusters}, but no split beyond {count} communities was found "
            f"that reaches min_ratio={min_ratio:g}; lower min_ratio to split further",
            stacklevel=3,
        )


class _EdgeRatioSearch:
    """Round 0 builds a hierarchy. Each later round searches every split again, from the top, and
    rebuilds what lies below a split that it improves."""

    def __init__(
        self,
        network: Network,
        search: Search,
        min_ratio: float,
        n_clusters: int | None,
        settings: EdgeRatioSettings | None,
    ) -> None:
        self._network = network
        self._budget = search.budget
        self._n_clusters = n_clusters
        self._hierarchy = Hierarchy(network.arrays.n_vertices)
        self._components = self._hierarchy.separate_components(network.arrays)
        self._best: Snapshot | None = None
        self.reserve = _HASTE_OVER_SETUP * self._budget.elapsed()
        self._is_tuned = settings is None

        k_max = None if settings is None else min(settings.k_max, MAX_VERTICES)
        recipe = Recipe(network.arrays, search.kernel_seed, min_ratio, k_max)
        self._farm = Farm(search.executor, search.n_jobs, search.budget, recipe)
        make: Callable[[], Any] = partial(recipe.make, self._hierarchy, search.budget)
        self._least_shared = _LEAST_FOR_A_THREAD
        if search.executor is not None:
            make = partial(RemoteSplitter, self._farm, self._hierarchy)
            self._least_shared = _LEAST_FOR_AN_EXECUTOR
        self._workers = Workers(self._farm.size, search.budget, make)

    def run_round(self, index: int) -> bool:
        began = self._budget.elapsed()
        for splitter in self._workers.workspaces:
            splitter.begin_round(index, self.reserve)
        sharing = Sharing(self._is_tuned and index > 0, self._least_shared, self._is_late)
        split = partial(split_parts, self._workers, sharing)
        grow(self._hierarchy, self._components, split, self._n_clusters)
        if index == 0:
            # A later round can always be finished in about the time of the first.
            self.reserve = max(self.reserve, 1.25 * (self._budget.elapsed() - began))
        elif not any(splitter.improved for splitter in self._workers.workspaces):
            return False
        before, self._best = self._best, Snapshot.of(self._hierarchy, self._n_clusters)
        return before is None or not before.has_same_splits(self._best)

    def _is_late(self) -> bool:
        return self._budget.remaining() <= self.reserve

    def has_converged(self, rounds: int, stalled: int) -> bool:
        affordable = max(2, _DEFAULT_WORK // max(self._network.arrays.size, 1))
        return rounds >= affordable or stalled >= _DEFAULT_STALL

    def quality(self) -> float:
        assert self._best is not None
        return smallest_ratio(self._network, self._best.labels)

    def result(self, **attributes: Any) -> DivisiveSearchClustering | None:
        best = self._best
        if best is None:  # interrupted in the first descent, whose splits so far are valid
            best = Snapshot.of(self._hierarchy, self._n_clusters)
            if len(best.values) == 0:
                return None
        quality = smallest_ratio(self._network, best.labels)
        attributes.update(best.attributes(), quality=quality)
        return make_result(DivisiveSearchClustering, self._network, best.labels, **attributes)

    def close(self) -> None:
        self._workers.close()
        self._farm.close()
