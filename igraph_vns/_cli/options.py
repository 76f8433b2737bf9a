"""The options that several commands share. Each is named as the library's keyword."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import click
from click import option

from igraph_vns._readers.formats import FORMATS

Command = TypeVar("Command", bound=Callable[..., Any])

_SEPARATORS = {"tab": "\t", "\\t": "\t", "space": " "}


def _together(*decorators: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def _column(name: str, text: str) -> Callable[[Any], Any]:
    def parse(context: Any, parameter: Any, value: str | None) -> str | int | None:
        return int(value) if value is not None and value.isdecimal() else value

    return option(name, metavar="COLUMN", callback=parse, help=text)


reading = _together(
    click.argument("file"),
    option("--format", type=click.Choice(list(FORMATS)), help="Of FILE, if it does not show."),
    option("--directed/--undirected", default=None, help="[default: as FILE says]"),
    _column("--source", "Of an edge list: a heading, or a number from 1."),
    _column("--target", "Likewise."),
    _column("--weight", "Likewise; or an attribute in GML or GraphML."),
    option("--no-weights", is_flag=True, help="Ignore the weights in FILE."),
    option("--header/--no-header", default=None, help="Whether an edge list has one."),
    option(
        "--separator",
        metavar="CHARACTER",
        callback=lambda context, parameter, value: _SEPARATORS.get(value, value),
        help='Or "tab", or "space".',
    ),
    option("--decimal", type=click.Choice([".", ","]), help="The decimal mark."),
    option("--comments", metavar="CHARACTERS", help="With which a comment line starts."),
    option("--encoding", help="[default: Unicode, or else Windows-1252]"),
    option("-q", "--quiet", is_flag=True, help="Report only warnings and errors."),
)

writing = _together(
    option(
        "-o",
        "--output",
        "outputs",
        metavar="PATH",
        multiple=True,
        help="Write here in place of standard output: .csv, .json, .graphml, or a plot as .png, "
        ".svg or .pdf. It may be repeated.",
    ),
    option(
        "--to",
        type=click.Choice(["csv", "json", "graphml"]),
        help="The format of standard output, and of a PATH with another ending.  [default: csv]",
    ),
    option("--plot", metavar="PATH", help="Draw a picture as well."),
)

resolution = option("-r", "--resolution", type=float, help="Higher gives smaller communities.")
time_limit = option("-t", "--time-limit", type=float, metavar="SECONDS", help="For the search.")
scheduler = option("--scheduler", metavar="ADDRESS", help="Search on this Dask cluster.")

budget = _together(
    option("--seed", type=int, help="[default: drawn and reported]"),
    time_limit,
    option("-j", "--jobs", "n_jobs", type=int, help="Threads; -1 for all cores.  [default: 1]"),
)

searching = _together(
    budget,
    option("--iterations", "n_iterations", type=int, help="Rounds; 0 is the fast mode."),
    option("--variant", type=click.Choice(["tuned", "paper"]), help="[default: tuned]"),
    option("--initial", metavar="PATH", help="Continue from this result."),
    scheduler,
    option("--islands", "n_islands", type=int, help="Populations that evolve apart."),
)
