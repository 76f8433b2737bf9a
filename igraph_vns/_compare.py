"""Runs several methods on one graph and scores them all alike."""

from __future__ import annotations

import copy
import inspect
import math
import threading
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from typing import Any

import igraph

from igraph_vns._adapter import Ids, Network, Weights, adapt
from igraph_vns._arguments import checked_integer, checked_number, checked_time_limit, seeded
from igraph_vns._comparison import Comparison
from igraph_vns._core.budget import Budget
from igraph_vns._density import community_modularity_density_vns
from igraph_vns._edge_ratio import community_edge_ratio_vns
from igraph_vns._exact_modularity import community_modularity_exact
from igraph_vns._exact_splits import (
    community_edge_ratio_exact,
    community_modularity_density_divisive,
    community_modularity_divisive,
)
from igraph_vns._labels import Membership, listed_labels, numbered_labels
from igraph_vns._leiden import run_igraph_leiden, run_leidenalg
from igraph_vns._modularity import community_cpm_vnds, community_modularity_vnds
from igraph_vns._remote.farm import AnyExecutor, Farm, require_executor
from igraph_vns._results import Clustering, ExecutorLost, SearchInterrupted, igraph_modularity
from igraph_vns._scores import adjusted_rand_index, smallest_ratio, total_density

Runner = Callable[..., Membership]
Choice = str | Runner

_GLOBAL_GENERATOR = threading.RLock()  # for the runs that draw from it, where threads share it


def _run_cpm(
    graph: igraph.Graph,
    weights: list[float] | None,
    resolution: float,
    seed: int,
    time_limit: float | None,
) -> Membership:
    """CPM's resolution is a density, so it is taken as a multiple of the graph's."""
    n_pairs = graph.vcount() * (graph.vcount() - 1) / (1 if graph.is_directed() else 2)
    density = (graph.ecount() if weights is None else sum(weights)) / max(n_pairs, 1)
    return community_cpm_vnds(
        graph, weights, resolution=resolution * density, seed=seed, time_limit=time_limit
    )


DIRECTED = ("modularity_vnds", "cpm_vnds", "igraph_leiden", "leidenalg")  # these take arcs
_METHODS: dict[str, Runner] = {
    "modularity_vnds": community_modularity_vnds,
    "cpm_vnds": _run_cpm,
    "edge_ratio_vns": community_edge_ratio_vns,
    "modularity_density_vns": community_modularity_density_vns,
    "modularity_density_divisive": community_modularity_density_divisive,
    "modularity_divisive": community_modularity_divisive,
    "modularity_exact": community_modularity_exact,
    "edge_ratio_exact": community_edge_ratio_exact,
    "igraph_leiden": run_igraph_leiden,
    "leidenalg": run_leidenalg,
}

# The most edges at which a method runs by default. A solver's time is hard to foresee.
_QUICK_UP_TO = {
    "modularity_density_divisive": 80,
    "modularity_divisive": 80,
    "modularity_exact": 80,
    "edge_ratio_exact": 80,
}


def compare(
    graph: igraph.Graph,
    methods: Choice | Iterable[Choice] | Mapping[str, Choice] | None = None,
    *,
    weights: Weights = None,
    resolution: float = 1.0,
    seeds: int | Iterable[int] = 3,
    time_limit: float | None = None,
    truth: Membership | None = None,
    executor: AnyExecutor | None = None,
) -> Comparison:
    """Run clustering methods on one graph, once for each seed, and score them all alike.

    Args:
        graph: The graph. It is not changed.
        methods: Names and callables, in a list, or in a dict under the names to show. The names
            are "igraph_leiden", "leidenalg", and those of our methods that need no start, with
            or without "community_". None runs all that take the graph and are quick at its size.
            A callable takes the graph and returns a clustering, a dendrogram or a membership. It
            also gets those of `weights`, `resolution`, `seed` and `time_limit` that it names.
        weights: An edge attribute's name, or a weight for each edge. None means unweighted.
        resolution: Of the modularity that is scored, and of the methods that have one. CPM
            gets it times the graph's density.
        seeds: The seeds, or how many to take from 0 up. Python's `random`, from which igraph
            draws, is seeded for each run and restored afterwards.
        time_limit: Seconds for each run. Leiden then iterates until they are up or nothing
            changes; without a limit, each method runs with its defaults.
        truth: Known labels, or the name of the vertex attribute with them, for NMI and ARI.
        executor: A Dask `Client` or a `concurrent.futures.Executor` for the runs.

    Returns:
        A `Comparison`, which prints as a table and keeps every run's scores and clustering.

    Raises:
        ValueError: For an unknown method, a bad weight, or a truth of the wrong length.
        SearchInterrupted: On Ctrl-C, with the comparison of the finished runs.

    >>> table = compare(igraph.Graph.Famous("Zachary"), ["edge_ratio_vns", "leidenalg"], seeds=2)
    >>> [(row["method"], row["communities"]) for row in table.summary]
    [('edge_ratio_vns', 4.0), ('leidenalg', 4.0)]
    """
    network = adapt(graph, weights, allow_directed=True)
    runners = _choose_runners(_default_methods(graph) if methods is None else methods)
    resolution = checked_number("resolution", resolution)
    seeds = _checked_seeds(seeds)
    time_limit = checked_time_limit(time_limit)
    true_labels = None if truth is None else numbered_labels(graph, truth, "truth")
    weight_list = None if network.weights is None else network.weights.tolist()
    require_executor(executor)
    runs = [(name, seed) for name in runners for seed in seeds]
    outcomes: dict[int, tuple[dict[str, Any], igraph.VertexClustering]] = {}
    options = {"weights": weight_list, "resolution": resolution, "time_limit": time_limit}
    farm = Farm(executor, 1, Budget(None), (graph, options))

    def run(index: int) -> None:
        name, seed = runs[index]
        found, seconds = farm.call(_run_once, runners[name], seed, executor is not None)
        if executor is not None and isinstance(found, Clustering):
            found._graph = graph
        labels = numbered_labels(graph, found, f"the result of {name}")
        scores = _score(network, labels, resolution, true_labels)
        if not isinstance(found, igraph.VertexClustering):
            parameters = {"weights": network.weights, "resolution": resolution}
            found = igraph.VertexClustering(
                graph, labels.tolist(), scores["modularity"], None, parameters
            )
        outcomes[index] = {"method": name, "seed": seed, **scores, "seconds": seconds}, found

    try:
        farm.for_each(len(runs), run)
    except ExecutorLost as error:
        error.result = _gathered(outcomes) if outcomes else None
        raise
    except KeyboardInterrupt:
        raise SearchInterrupted(_gathered(outcomes) if outcomes else None) from None
    finally:
        farm.close()
    return _gathered(outcomes)


def _run_once(
    shared: tuple[igraph.Graph, dict[str, Any]], _: Budget, runner: Runner, seed: int, travels: bool
) -> tuple[Any, float]:
    """What the runner finds, and its seconds. A result that travels leaves the graph behind."""
    graph, offered = shared
    options = _options_for(runner, **offered, seed=seed)
    if runner is run_leidenalg:
        import leidenalg  # noqa: F401  (now, so that its first run is not charged for it)
    with ExitStack() as stack:
        if not (getattr(runner, "func", runner) in _METHODS.values() and "seed" in options):
            stack.enter_context(_GLOBAL_GENERATOR)
            stack.enter_context(seeded(seed))
        began = time.perf_counter()
        found = runner(graph, **options)
        if isinstance(found, igraph.VertexDendrogram):
            found = found.as_clustering()
        seconds = time.perf_counter() - began
    if travels and isinstance(found, Clustering):
        found = copy.copy(found)
        found._graph = None
    elif travels:
        found = listed_labels(graph, found, "a method's result")
    return found, seconds


def _gathered(outcomes: dict[int, tuple[dict[str, Any], igraph.VertexClustering]]) -> Comparison:
    table = Comparison([], {})
    for index in sorted(outcomes):
        row, clustering = outcomes[index]
        table.rows.append(row)
        table.clusterings.setdefault(row["method"], []).append(clustering)
    return table


def _default_methods(graph: igraph.Graph) -> list[str]:
    names = list(_METHODS)
    if graph.is_directed():
        names = list(DIRECTED)
        if igraph.__version_info__ < (1, 0):
            names.remove("igraph_leiden")
    return [name for name in names if graph.ecount() <= _QUICK_UP_TO.get(name, math.inf)]


def _choose_runners(methods: Any) -> dict[str, Runner]:
    if isinstance(methods, str) or not isinstance(methods, Iterable):
        methods = [methods]
    runners: dict[str, Runner] = {}
    named = methods.items() if isinstance(methods, Mapping) else ((None, m) for m in methods)
    for name, method in named:
        if isinstance(method, str):
            runner = _METHODS.get(method.removeprefix("community_"))
            if runner is None:
                raise ValueError(f"unknown method {method!r}; choose from {', '.join(_METHODS)}")
        elif callable(method):
            runner = method
        else:
            raise TypeError(f"a method must be a name or a callable, not {method!r}")
        if name is None:
            name = method if isinstance(method, str) else getattr(method, "__name__", "custom")
        runners[f"{name} ({len(runners) + 1})" if name in runners else str(name)] = runner
    if not runners:
        raise ValueError("methods is empty; pass None to run the default ones")
    return runners


def _checked_seeds(seeds: Any) -> list[int]:
    if not isinstance(seeds, Iterable):
        return list(range(checked_integer("seeds", seeds, 1)))
    checked = [checked_integer("each seed", seed) for seed in seeds]
    if not checked:
        raise ValueError("seeds is empty")
    return checked


def _options_for(runner: Runner, **offered: Any) -> dict[str, Any]:
    """The options that a runner names, less those that `functools.partial` has fixed."""
    try:
        parameters = inspect.signature(runner).parameters
    except ValueError:  # some compiled functions have no signature
        return {}
    fixed = getattr(runner, "keywords", {})
    return {name: offered[name] for name in offered if name in parameters and name not in fixed}


def _score(network: Network, labels: Ids, resolution: float, truth: Ids | None) -> dict[str, float]:
    membership, is_directed = labels.tolist(), network.graph.is_directed()
    scores = {
        "communities": int(labels.max(initial=-1)) + 1,
        "modularity": igraph_modularity(network, membership, resolution),
        "min_edge_ratio": math.nan if is_directed else smallest_ratio(network, labels),
        "density": math.nan if is_directed else total_density(network, labels),
    }
    if truth is not None:
        scores["nmi"] = scores["ari"] = math.nan
        if membership:
            scores["nmi"] = igraph.compare_communities(membership, truth.tolist(), "nmi")
            scores["ari"] = adjusted_rand_index(labels, truth)
    return scores
