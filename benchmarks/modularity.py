"""The targets of modularity by VNDS."""

from functools import partial
from statistics import geometric_mean, mean, median
from typing import Any

import igraph

from benchmarks.harness import Bench, leiden, timed, weights_of
from benchmarks.memory import bytes_per_edge
from benchmarks.modularity_peers import networkit_runners, run_vieclus
from benchmarks.modularity_plot import plot
from benchmarks.modularity_references import (
    BEST_KNOWN,
    PAPER_BEST,
    PAPER_OPTIMA,
    PAPER_TABLE,
    PROVEN,
    ROUNDING,
)
from benchmarks.stress import planted_groups
from igraph_vns import SearchClustering, VndsSettings, community_modularity_vnds

LARGE = ["loc-brightkite", "cit-HepTh", "com-dblp", "cnr-2000"]  # over 200,000 edges
MEDIUM = [name for name in BEST_KNOWN if name not in LARGE]
OVER_40000_EDGES = ["cond-mat", "as-22july06", "astro-ph", "cond-mat-2005", *LARGE]
TIE = 1e-12


def cluster(graph: igraph.Graph, seed: int, **options: Any) -> SearchClustering:
    return community_modularity_vnds(graph, weights_of(graph), seed=seed, **options)


def fast_mode(bench: Bench) -> None:
    """n_iterations=0 against g.community_leiden("modularity") and NetworKit"""
    speedups, gains = [], []
    for name, graph in bench.graphs(OVER_40000_EDGES):
        others = networkit_runners(graph)
        runs: dict[str, list[tuple[float, float]]] = {}
        for seed in bench.seeds(5):
            ours = timed(cluster, graph, seed, n_iterations=0)
            for who, (result, seconds) in (("ours", ours), ("Leiden", timed(leiden, graph, seed))):
                runs.setdefault(who, []).append((result.modularity, seconds))
            for who, run in others.items():
                runs.setdefault(who, []).append(run(seed))
        quality = {who: median(q for q, _ in runs[who]) for who in runs}
        time = {who: median(seconds for _, seconds in runs[who]) for who in runs}
        speedups.append(time["Leiden"] / time["ours"])
        gains.append(quality["ours"] - quality["Leiden"])
        figure = f"{speedups[-1]:.1f}x Leiden ({time['ours']:.3f} s), modularity {gains[-1]:+.5f}"
        bench.report(name, figure, "3x, -0.0005", speedups[-1] >= 3 and gains[-1] >= -0.0005)
        for who in others:
            ratio, gain = time[who] / time["ours"], quality["ours"] - quality[who]
            bench.report(name, f"{ratio:.1f}x {who}, modularity {gain:+.5f}", "faster", ratio > 1)
    if speedups:
        speedup, gain = geometric_mean(speedups), mean(gains)
        figure = f"{speedup:.1f}x Leiden, modularity {gain:+.5f}"
        bench.report("mean", figure, "5x, higher", speedup >= 5 and gain > 0)
        bench.report("mean", figure, "the further aim: 7x", speedup >= 7)


def proven_optima(bench: Bench) -> None:
    """the default call on the graphs with a proven optimum"""
    for name, graph in bench.graphs(PROVEN):
        results = [cluster(graph, seed) for seed in bench.seeds(10)]
        found = sum(abs(result.modularity - PROVEN[name]) <= ROUNDING for result in results)
        figure = f"optimum {found}/{len(results)}, {median(r.runtime for r in results):.3f} s"
        bench.report(name, figure, "nine of ten", found >= 0.9 * len(results))


def default_call(bench: Bench) -> None:
    """the default call against the best of ten Leiden runs with n_iterations=-1"""
    for name, graph in bench.graphs(BEST_KNOWN):
        peers = [timed(leiden, graph, seed, n_iterations=-1) for seed in bench.seeds(10)]
        runs = [timed(cluster, graph, seed) for seed in bench.seeds(5)]
        quality = median(result.modularity for result, _ in runs)
        gain = quality - max(result.modularity for result, _ in peers)
        seconds = median(seconds for _, seconds in runs)
        share = seconds / (10 * mean(seconds for _, seconds in peers))
        figure = f"{quality:.6f} ({gain:+.6f}), {seconds:.2f} s, {share:.1%} of theirs"
        if graph.ecount() >= 20_000:
            bench.report(name, figure, "as good, 20% of the time", gain >= -TIE and share <= 0.2)
        else:
            bench.report(name, figure, "as good", gain >= -TIE)


def paper_values(bench: Bench) -> None:
    """time_limit=3 against the paper's best values"""
    for name, graph in bench.graphs(name for name in PAPER_BEST if name in MEDIUM):
        _race(bench, name, graph, 3, PAPER_BEST[name], ROUNDING)


def against_vieclus(bench: Bench) -> None:
    """time_limit=10 against VieClus in 100 s"""
    for name, graph in bench.graphs(MEDIUM):
        if peer := run_vieclus(graph, 0, bench.seconds(100)):
            _race(bench, name, graph, 10, peer[0], TIE)


def best_known(bench: Bench) -> None:
    """time_limit=60, or 120 above 200,000 edges, against the best known values"""
    for name, graph in bench.graphs(BEST_KNOWN):
        _race(bench, name, graph, 120 if name in LARGE else 60, BEST_KNOWN[name], ROUNDING)


def _race(
    bench: Bench, name: str, graph: igraph.Graph, limit: float, goal: float, slack: float
) -> None:
    """A run ends as soon as it reaches the goal, since its best can only rise."""
    results = [
        cluster(
            graph,
            seed,
            time_limit=bench.seconds(limit),
            callback=lambda best: best.modularity >= goal - slack,
        )
        for seed in bench.seeds(5 if limit < 60 else 1)
    ]
    quality = median(result.modularity for result in results)
    reached = sum(result.modularity >= goal - slack for result in results)
    seconds = median(result.runtime for result in results)
    figure = f"{quality:.6f} after {seconds:.2f} s, reached {reached}/{len(results)}"
    bench.report(name, figure, f"{goal:.6f}", quality >= goal - slack)


def paper_variant(bench: Bench) -> None:
    """variant="paper" beside the paper's Table 1"""
    for name, graph in bench.graphs(PAPER_OPTIMA):
        results = [cluster(graph, seed, variant="paper") for seed in range(5)]
        found = sum(abs(result.modularity - PROVEN[name]) <= ROUNDING for result in results)
        bench.report(name, f"optimum in {found} of 5 runs", "best of five", found > 0)
    for name, graph in bench.graphs(PAPER_TABLE):
        if bench.quick and graph.ecount() > 20_000:
            continue
        max_stalled, *printed = PAPER_TABLE[name]
        variant = VndsSettings(max_stalled=max_stalled)
        results = []
        for seed in bench.seeds(5):
            results.append(cluster(graph, seed, variant=variant))
            if sum(result.runtime for result in results) > 20:
                break
        values = [result.modularity for result in results]
        ours = mean(values), max(values), mean(result.runtime for result in results)
        layout = "mean {:.6f}, best {:.6f}, {:.2f} s"
        figure = f"runs {len(results)}, {layout.format(*ours)}"
        bench.note(name, f"{figure}; the paper: {layout.format(*printed)}")


def threads(bench: Bench) -> None:
    """20 rounds with n_jobs=2 against n_jobs=1"""
    for name, graph in bench.graphs(["astro-ph", "cond-mat-2005"]):
        bench.report_threads(name, 1.7, 5, partial(cluster, graph, n_iterations=20))


def shared_descent(bench: Bench) -> None:
    """the fast mode with n_jobs=2, against one thread and against NetworKit on two"""
    for name, graph in bench.graphs(["com-dblp", "cnr-2000"]):
        _report_shared_descent(bench, name, graph, 9)
    for millions, n_seeds in [(1, 1)] if bench.quick else [(3, 5), (30, 1)]:
        graph = planted_groups(millions * 10**6).simplify()
        _report_shared_descent(bench, f"planted, {millions}M edges", graph, n_seeds)


def _report_shared_descent(bench: Bench, name: str, graph: igraph.Graph, n_seeds: int) -> None:
    bench.report_threads(name, 1.5, n_seeds, partial(cluster, graph, n_iterations=0))
    for who, run in networkit_runners(graph, n_threads=2).items():
        ratios, gains = [], []
        for seed in bench.seeds(min(n_seeds, 3)):
            result, seconds = timed(cluster, graph, seed, n_iterations=0, n_jobs=2)
            quality, their_seconds = run(seed)
            ratios.append(their_seconds / seconds)
            gains.append(result.modularity - quality)
        figure = f"{median(ratios):.1f}x {who} ({seconds:.2f} s), modularity {median(gains):+.5f}"
        bench.report(name, figure, "faster", median(ratios) > 1)


def large_graph(bench: Bench) -> None:
    """peak memory beyond the caller's graph, and a short time limit"""
    for name, graph in bench.graphs(["cnr-2000"]):
        for mode, n_iterations, most in (("fast", 0, 60), ("default", None, 120)):
            extra = bytes_per_edge(
                graph, "community_modularity_vnds", seed=0, n_iterations=n_iterations
            )
            bench.report(name, f"{mode}: {extra:.0f} bytes an edge", f"under {most}", extra < most)
        runs = [timed(cluster, graph, seed, time_limit=1) for seed in bench.seeds(5)]
        slowest = max(seconds for _, seconds in runs)
        worst = min(graph.modularity(result.membership) for result, _ in runs)
        figure = f"time_limit=1: at most {slowest:.2f} s, at least {worst:.6f}"
        bench.report(name, figure, "within 1.5 s", slowest <= 1.5)


CHECKS = [
    fast_mode,
    proven_optima,
    default_call,
    paper_values,
    against_vieclus,
    best_known,
    paper_variant,
    threads,
    shared_descent,
    large_graph,
    plot,
]
