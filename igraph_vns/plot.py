"""Pictures of results, with matplotlib. Each draws on `ax`, or a new one, and returns it."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import igraph
import numpy as np

from igraph_vns._adapter import Floats, Ids, edge_ends
from igraph_vns._arguments import checked_choice, checked_integer
from igraph_vns._comparison import Comparison
from igraph_vns._labels import encode_labels
from igraph_vns._layouts import positions
from igraph_vns._results import CriticalNodes, DivisiveClustering, SearchClustering
from igraph_vns._sweep import Sweep

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["communities", "comparison", "critical_nodes", "hierarchy", "sweep", "trace"]

_PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}  # a user's names stay text
_MOST_NAMED = 60  # vertices
_MOST_EDGES = 50_000  # that are drawn; more add ink and nothing else
_LONGEST_LIST = 44  # characters of names beside a leaf


def communities(
    clustering: igraph.VertexClustering,
    *,
    ax: Axes | None = None,
    layout: Any = None,
    names: bool | None = None,
) -> Axes:
    """The graph, coloured by community.

    Args:
        clustering: Any `VertexClustering`.
        layout: An `igraph.Layout`, or x and y for each vertex, such as a UMAP. By default a force
            layout, in which above 200 vertices each community has a disc of its own.
        names: Whether to write each vertex's name or id. By default up to 60 vertices.
    """
    _require(clustering, igraph.VertexClustering)
    ax = _draw_graph(clustering, np.empty(0, np.int32), ax, layout, names)
    ax.set_title(_counted(len(clustering), "community", "communities"))
    return ax


def critical_nodes(
    result: CriticalNodes, *, ax: Axes | None = None, layout: Any = None, names: bool | None = None
) -> Axes:
    """The deleted vertices as crosses, and the fragments in colours. See `communities`."""
    _require(result, CriticalNodes)
    ax = _draw_graph(result, np.array(result.nodes, np.int32), ax, layout, names)
    fragments = _counted(len(result) - len(result.nodes), "fragment", "fragments")
    ax.set_title(f"{len(result.nodes):,} deleted: {fragments}, {result.quality:,} connected pairs")
    return ax


def hierarchy(result: DivisiveClustering, *, ax: Axes | None = None, max_splits: int = 24) -> Axes:
    """The tree of the first splits, each with its value. A leaf is a community, or several."""
    _require(result, DivisiveClustering)
    shown = result._bounds[: checked_integer("max_splits", max_splits, 0)].tolist()
    ax = _axes(ax, (8, 1.2 + 0.27 * len(shown)))
    cuts = sorted({0, result.n, *(middle for _, middle, _ in shown)})
    labels, colors, names = _labels(result), _colors(_labels(result)), _names(result.graph)
    places = {}  # of each slice of the vertex order: its height above the leaves, and its row
    for row, (start, end) in enumerate(itertools.pairwise(cuts)):
        places[start, end] = 0, float(row)
        vertices = np.sort(result._order[start:end])
        count = len(np.unique(labels[vertices]))
        text = ", ".join(names[vertex] for vertex in vertices[:_LONGEST_LIST].tolist())
        if count > 1 or len(text) > _LONGEST_LIST:
            text = _counted(len(vertices), "vertex", "vertices")
            text += f" in {count:,} communities" if count > 1 else ""
        ax.scatter(0, row, 60, color=colors[vertices[0]] if count == 1 else "0.3", zorder=3)
        ax.annotate(text, (0, row), (8, 0), textcoords="offset points", va="center", **_PLAIN)
    for (start, middle, end), value in reversed(list(zip(shown, result._values, strict=False))):
        (left, top), (right, bottom) = places[start, middle], places[middle, end]
        height, center = max(left, right) + 1, (top + bottom) / 2
        places[start, end] = height, center
        ax.plot([-left, -height, -height, -right], [top, top, bottom, bottom], color="0.55", lw=1)
        box = {"facecolor": "white", "edgecolor": "0.55", "boxstyle": "round,pad=0.2", "lw": 0.5}
        text = f"{value:.3g}" if value < math.inf else "∞"
        ax.text(-height, center, text, ha="center", va="center", size="x-small", bbox=box)
    depth = max((height for height, _ in places.values()), default=0) + 0.6
    ax.set(xlim=(-depth, 0.6 * depth), ylim=(len(shown) + 0.5, -0.5))
    ax.set_title(f"{len(shown)} of {_counted(len(result._bounds), 'split', 'splits')}")
    ax.set_axis_off()
    return ax


def trace(
    results: SearchClustering | Iterable[SearchClustering] | Mapping[str, SearchClustering],
    *,
    ax: Axes | None = None,
) -> Axes:
    """The best quality against time: of one search, of several, or of a dict of them by name."""
    if isinstance(results, Mapping):
        named = list(results.items())
    else:
        is_one = isinstance(results, igraph.Clustering | Sweep) or not isinstance(results, Iterable)
        several: Any = [results] if is_one else results
        named = [(f"seed {getattr(result, 'seed', '')}", result) for result in several]
    ax, lines = _axes(ax), []
    for _, result in named:
        _require(result, Sweep if isinstance(result, Sweep) else SearchClustering)
        seconds, values = zip(*result.trace, (result.runtime, result.quality), strict=True)
        steps: dict[str, Any] = {
            "drawstyle": "steps-post",
            "markevery": slice(0, -1),
            "markersize": 4,
        }
        lines += ax.plot(seconds, values, "o-", **steps)
    ax.set(xlabel="seconds", ylabel="quality", xscale="log")
    ax.ticklabel_format(axis="y", useOffset=False)
    if len(named) > 1 or isinstance(results, Mapping):
        # Set afterwards, because a legend drops names that start with an underscore.
        for text, (name, _) in zip(ax.legend(lines, "." * len(lines)).texts, named, strict=True):
            text.set(text=str(name), **_PLAIN)
    return ax


def comparison(table: Comparison, score: str = "modularity", *, ax: Axes | None = None) -> Axes:
    """A line for each method, with one of the table's scores for each seed, and the medians."""
    _require(table, Comparison)
    checked_choice("score", score, [key for key in table.rows[0] if key not in ("method", "seed")])
    summary = table.summary
    ax = _axes(ax, (8, 1.2 + 0.35 * len(summary)))
    for line, medians in enumerate(summary):
        values = [row[score] for row in table if row["method"] == medians["method"]]
        ax.plot(values, [line] * len(values), "o", color="C0", alpha=0.5)
        ax.plot(medians[score], line, "|", color="black", markersize=14)
    lines = range(len(summary))
    ax.set_yticks(lines, [medians["method"] for medians in summary], **_PLAIN)
    times = [f"{medians[score]:.5g} in {medians['seconds']:.2g} s" for medians in summary]
    ax.secondary_yaxis("right").set_ticks(lines, times)
    ax.set(xlabel=score.replace("_", " "), ylim=(len(summary) - 0.5, -0.5))
    ax.ticklabel_format(axis="x", useOffset=False)
    ax.grid(axis="y", color="0.9")
    return ax


def sweep(table: Sweep, *, ax: Axes | None = None) -> Axes:
    """The number of communities, the quality and the stability at each resolution."""
    _require(table, Sweep)
    ax = _axes(ax)
    columns = {key: [row[key] for row in table] for key in table.rows[0]}
    resolutions, shares = columns["resolution"], ax.twinx()
    lines = ax.plot(resolutions, columns["communities"], "o-", color="C0")
    lines += shares.plot(resolutions, columns["quality"], "s--", color="C1")
    lines += shares.plot(resolutions, columns["stability"], "^:", color="C2")
    ax.set(xlabel="resolution", ylabel="communities", ylim=(0, None))
    if resolutions[0] > 0:
        ax.set_xscale("log")
        ticks = resolutions[:: -(-len(resolutions) // 8)]
        ax.set_xticks(ticks, [f"{tick:.3g}" for tick in ticks])
        ax.minorticks_off()
    shares.set_ylabel("quality and stability")
    names = ["communities", "quality", "stability"]
    ax.legend(lines, names, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False)
    return ax


def _draw_graph(
    clustering: igraph.VertexClustering,
    deleted: Ids,
    ax: Axes | None,
    layout: Any,
    names: bool | None,
) -> Axes:
    ax = _axes(ax, (7, 7))
    from matplotlib.collections import LineCollection

    graph, labels, n = clustering.graph, _labels(clustering), clustering.n
    points = positions(graph, labels, deleted) if layout is None else _checked_layout(layout, n)
    ends = np.column_stack(edge_ends(graph))[:: graph.ecount() // _MOST_EDGES + 1]
    colors, is_inner = _colors(labels), labels[ends[:, 0]] == labels[ends[:, 1]]
    thin = min(1, (300 / max(len(ends), 1)) ** 0.35)
    outer = LineCollection(points[ends[~is_inner]].tolist(), colors="0.4", alpha=0.5 * thin)
    inner = LineCollection(points[ends[is_inner]].tolist(), colors=colors[ends[is_inner, 0]])
    inner.set_alpha(0.8 * thin**0.5)
    outer.set_linestyle(":" if len(deleted) > 0 else "-")
    for lines in (outer, inner):
        lines.set(linewidth=thin, zorder=1)
        ax.add_collection(lines)
    x, y = points.T
    area, kept = min(240, 25_000 / max(n, 1)), np.setdiff1d(np.arange(n), deleted)
    ax.scatter(x[kept], y[kept], area, colors[kept], linewidths=0, zorder=2)
    ax.scatter(x[deleted], y[deleted], max(area, 18), "black", marker="X", linewidths=0, zorder=3)
    if names or (names is None and n <= _MOST_NAMED):
        for point, name in zip(points.tolist(), _names(graph), strict=True):
            above: dict[str, Any] = {"xytext": (0, area**0.5 / 2), "textcoords": "offset points"}
            ax.annotate(name, point, ha="center", va="bottom", size="small", **above, **_PLAIN)
    ax.set_aspect("equal", "datalim")
    ax.set_axis_off()
    return ax


def _checked_layout(layout: Any, n: int) -> Floats:
    points = np.array(getattr(layout, "coords", layout), float)
    if points.ndim != 2 or len(points) != n or points.shape[1] < 2:
        raise ValueError(f"layout needs x and y for {n} vertices, but has the shape {points.shape}")
    return points[:, :2]


def _labels(clustering: igraph.VertexClustering) -> Ids:
    """A vertex without a community is a singleton."""
    return encode_labels(clustering.membership, "clustering", np.ones(clustering.n, np.bool_))


def _colors(labels: Ids) -> Any:
    """By vertex. The largest communities get the strongest colours, and singletons are grey."""
    from matplotlib import colormaps

    palette = colormaps["tab20"](np.r_[0:14:2, 16, 18, 1:14:2, 17, 19])[:, :3]
    sizes = np.bincount(labels)
    colors = palette[np.argsort(np.argsort(-sizes, kind="stable")) % len(palette)]
    colors[sizes == 1] = 0.7
    return colors[labels]


def _names(graph: igraph.Graph) -> list[str]:
    return list(map(str, graph.vs["name"] if graph.is_named() else range(graph.vcount())))


def _counted(count: int, one: str, many: str) -> str:
    return f"{count:,} {one if count == 1 else many}"


def _require(value: Any, kind: type) -> None:
    if not isinstance(value, kind):
        raise TypeError(f"this plot takes a {kind.__name__}, not {type(value).__name__}")


def _axes(ax: Axes | None, size: tuple[float, float] = (7, 4.5)) -> Axes:
    if ax is not None:
        return ax
    try:
        from matplotlib import pyplot
    except ImportError:
        raise ImportError("plots need matplotlib: pip install 'igraph_vns[plot]'") from None
    return pyplot.figure(figsize=size, layout="constrained").add_subplot()
