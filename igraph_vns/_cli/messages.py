"""What the command says on standard error."""

from __future__ import annotations

import contextlib
import re

import click

_PHRASES = {
    "community_modularity_vnds with initial_membership": "igraph-vns cluster --initial",
    "directed=True": "--directed",
    "directed=False": "--undirected",
    "header=True": "--header",
    "header=False": "--no-header",
    "weight=False": "--no-weights",
    "initial_membership": "--initial",
    "initial_nodes": "--initial",
    "n_clusters": "--clusters",
    "min_comm_size": "--min-size",
    "max_comm_size": "--max-size",
    "min_ratio": "--min-ratio",
    "n_iterations": "--iterations",
    "time_limit": "--time-limit",
    "n_jobs": "--jobs",
    "n_islands": "--islands",
    "community_modularity_vnds": "--method modularity",
    "community_modularity_density_vns": "--method density",
    "community_edge_ratio_vns": "--method edge-ratio",
}
_KEYWORD = re.compile(
    r"(?<= )(format|source|target|weight|separator|decimal|comments|encoding|variant)=(\S?)"
)


def tell(message: str) -> None:
    with contextlib.suppress(OSError):  # a closed pipe or a full log must not cost a result
        click.echo(message, err=True)


def in_flags(message: str) -> str:
    """A message of the library, with the command's options in place of Python's keywords."""
    for phrase, flag in _PHRASES.items():
        message = re.sub(rf"(?<![\w'/.]){phrase}(?![\w'.])", flag, message)
    return _KEYWORD.sub(lambda m: f"--{m[1]}{' ' * (m[2] == chr(34))}{m[2]}", message)
