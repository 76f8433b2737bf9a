"""Reads graph files."""

from __future__ import annotations

import os

import igraph

from igraph_vns._readers.metis import parse_metis
from igraph_vns._readers.text import read_lines

_PARSERS = {"metis": parse_metis}
_SUFFIXES = {".graph": "metis", ".metis": "metis"}


def read_graph(
    path: str | os.PathLike[str], *, format: str | None = None, directed: bool | None = None
) -> igraph.Graph:
    """Read a METIS file, plain or gzipped.

    Args:
        path: The file.
        format: "metis". None tells the format from the name: `.graph` or `.metis`, with or
            without `.gz`.
        directed: True reads each listed neighbour as an arc. Otherwise the graph is undirected,
            and each edge must be listed at both ends.

    Returns:
        A graph with the file's ids, as text, in the vertex attribute "name", and any edge weights
        in the edge attribute "weight". Vertex sizes are in "vertex_size", and vertex weights in
        "vertex_weight" (a tuple each, where there are several).

    Raises:
        ValueError: For a broken file, naming the line and the cause.
    """
    name = os.fsdecode(path)
    if format is None:
        format = _SUFFIXES.get(os.path.splitext(name.lower().removesuffix(".gz"))[1])
        if format is None and os.stat(name):  # a missing file is the more useful error
            raise ValueError(
                f"{name}: the name does not tell the format; "
                'METIS is the one that can be read, so pass format="metis" if it is that'
            )
    parse = _PARSERS.get(str(format).lower())
    if parse is None:
        raise ValueError(f"unknown format {format!r}; the formats are: {', '.join(_PARSERS)}")
    try:
        return parse(read_lines(name), bool(directed))
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
