"""The METIS graph format: a header, then one line of neighbours, counted from 1, per vertex."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import chain

import igraph
import numpy as np
from numpy.typing import NDArray

from igraph_vns._adapter import Floats

Integers = NDArray[np.int64]

_HEADER = re.compile(r"\s*(\d+)\s+(\d+)(?:\s+0*([01]{1,3})(?:\s+(\d+))?)?\s*")


@dataclass(frozen=True)
class _Header:
    n_vertices: int
    n_edges: int
    has_sizes: bool
    n_vertex_weights: int
    has_edge_weights: bool


@dataclass(frozen=True)
class _Arcs:
    sources: Integers
    targets: Integers
    weights: Floats | None


def parse_metis(lines: list[str], directed: bool) -> igraph.Graph:
    numbered = [(i, line) for i, line in enumerate(lines, 1) if not line.lstrip().startswith("%")]
    first = next((i for i, (_, line) in enumerate(numbered) if line.strip()), None)
    if first is None:
        raise ValueError("the file has no header line")
    header = _parse_header(*numbered[first])
    rows = _vertex_rows(numbered[first + 1 :], header.n_vertices)
    vertex_data, arcs = _parse_rows(rows, header)

    n_loops = int(np.count_nonzero(arcs.sources == arcs.targets))
    n_edges = (len(arcs.sources) + n_loops) // 2
    if not directed:
        _require_symmetry(arcs, rows)
    if header.n_edges != n_edges and not (directed and header.n_edges == len(arcs.sources)):
        raise ValueError(
            f"line {numbered[first][0]}: the header claims {header.n_edges} edges, "
            f"but the file lists {len(arcs.sources) if directed else n_edges}"
        )

    kept = slice(None) if directed else arcs.sources <= arcs.targets
    edges = zip(arcs.sources[kept].tolist(), arcs.targets[kept].tolist(), strict=True)
    graph = igraph.Graph(header.n_vertices, list(edges), directed=directed)
    graph.vs["name"] = [str(vertex) for vertex in range(1, header.n_vertices + 1)]
    if arcs.weights is not None:
        graph.es["weight"] = arcs.weights[kept].tolist()
    if header.has_sizes:
        graph.vs["vertex_size"] = vertex_data[:, 0].tolist()
    if header.n_vertex_weights > 0:
        weights = vertex_data[:, int(header.has_sizes) :].tolist()
        graph.vs["vertex_weight"] = [row[0] if len(row) == 1 else tuple(row) for row in weights]
    return graph


def _parse_header(number: int, line: str) -> _Header:
    match = _HEADER.fullmatch(line)
    if match is None or int(match[4] or 0) >= 2**31:
        raise ValueError(
            f"line {number}: expected a METIS header, 'vertices edges [flags [weights per "
            f"vertex]]' with flags of 0 and 1, not {line.strip()[:60]!r}"
        )
    sizes, vertex_weights, edge_weights = (flag == "1" for flag in (match[3] or "").zfill(3))
    n_vertex_weights = max(int(match[4] or 0), 1) if vertex_weights else 0
    return _Header(int(match[1]), int(match[2]), sizes, n_vertex_weights, edge_weights)


def _vertex_rows(rows: list[tuple[int, str]], n: int) -> list[tuple[int, str]]:
    if len(rows) < n:
        raise ValueError(
            f"the header claims {n} vertices, but the file has too few lines for them; "
            "each vertex needs a line, an empty one if it is isolated"
        )
    for number, line in rows[n:]:
        if line.strip():
            raise ValueError(
                f"line {number}: more lines than the header's {n} vertices; "
                "note that an empty line stands for an isolated vertex"
            )
    return rows[:n]


def _parse_rows(rows: list[tuple[int, str]], header: _Header) -> tuple[Floats, _Arcs]:
    """The numbers that open each row, and the arcs that follow them."""
    n = header.n_vertices
    n_leading = header.has_sizes + header.n_vertex_weights
    stride = 1 + header.has_edge_weights
    counts = np.fromiter((len(line.split()) for _, line in rows), np.int64, n)
    misfits = np.flatnonzero((counts < n_leading) | ((counts - n_leading) % stride != 0))
    if misfits.size > 0:
        raise ValueError(
            f"line {rows[misfits[0]][0]}: the header asks for {n_leading} values of the vertex, "
            f"then {stride} for each neighbour, but the line has {counts[misfits[0]]}"
        )
    numbers = _parse_numbers(rows)
    leading = (np.cumsum(counts) - counts)[:, None] + np.arange(n_leading if n else 0)
    pairs = np.delete(numbers, leading.ravel()).reshape(-1, stride)
    sources = np.repeat(np.arange(n), (counts - n_leading) // stride)
    ids = pairs[:, 0]
    strays = np.flatnonzero((ids < 1) | (ids > n) | (ids % 1 != 0))
    if strays.size > 0:
        raise ValueError(
            f"line {rows[sources[strays[0]]][0]}: {ids[strays[0]]:.15g} is no vertex; "
            f"ids run from 1 to {n}"
        )
    weights = pairs[:, 1] if header.has_edge_weights else None
    vertex_data = numbers[leading] if n else np.empty((0, 1))
    return vertex_data, _Arcs(sources, ids.astype(np.int64) - 1, weights)


def _parse_numbers(rows: list[tuple[int, str]]) -> Floats:
    words = chain.from_iterable(line.split() for _, line in rows)
    try:
        numbers = np.fromiter(map(float, words), np.float64)
        if np.isfinite(numbers).all():
            return numbers
    except ValueError:
        pass
    number, word = next(
        (number, word) for number, line in rows for word in line.split() if not _is_finite(word)
    )
    raise ValueError(f"line {number}: {word[:40]!r} is not a finite number")


def _is_finite(word: str) -> bool:
    try:
        return bool(np.isfinite(float(word)))
    except ValueError:
        return False


def _require_symmetry(arcs: _Arcs, rows: list[tuple[int, str]]) -> None:
    """Each arc must have its reverse, as often and with the same weight."""
    n = len(rows)
    weights = np.zeros(len(arcs.sources)) if arcs.weights is None else arcs.weights

    def in_order(keys: Integers) -> tuple[Integers, Floats]:
        if arcs.weights is None:
            return np.sort(keys), weights
        order = np.lexsort((weights, keys))
        return keys[order], weights[order]

    forward, forward_weights = in_order(arcs.sources * n + arcs.targets)
    backward, backward_weights = in_order(arcs.targets * n + arcs.sources)
    differing = np.flatnonzero((forward != backward) | (forward_weights != backward_weights))
    if differing.size == 0:
        return
    listed, wanted = int(forward[differing[0]]), int(backward[differing[0]])
    source, target = divmod(listed, n) if listed <= wanted else divmod(wanted, n)[::-1]
    raise ValueError(
        f"line {rows[source][0]}: vertex {source + 1} lists {target + 1}, but line "
        f"{rows[target][0]} does not list it back"
        f"{'' if arcs.weights is None else ' with the same weight'}; "
        "pass directed=True if the file lists arcs"
    )
