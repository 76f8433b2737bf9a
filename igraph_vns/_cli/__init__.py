"""The command `igraph-vns`. It stands on the public functions and the readers."""

from __future__ import annotations

import os
import signal
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

import click

from igraph_vns._cli.commands import command
from igraph_vns._cli.messages import in_flags, tell


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Exits with 1 on an error, 2 on wrong usage, and 128 plus the number of a signal."""
    received = [int(signal.SIGINT)]

    def interrupt(number: int, frame: Any) -> None:
        received.append(number)
        raise KeyboardInterrupt

    before = signal.signal(signal.SIGTERM, interrupt)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = lambda text, *_, **__: tell(f"warning: {in_flags(str(text))}")
            status = _run(sys.argv[1:] if arguments is None else list(arguments))
    except KeyboardInterrupt:
        status = 128 + received[-1]
    finally:
        signal.signal(signal.SIGTERM, before)
    sys.exit(status)


def _run(arguments: list[str]) -> int:
    try:
        with command.make_context("igraph-vns", arguments or ["--help"]) as context:
            command.invoke(context)
    except click.exceptions.Exit as end:
        return end.exit_code
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # for the final flush
        return 0
    except click.ClickException as error:
        return _fail(error.format_message(), error.exit_code)
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except MemoryError:
        return _fail("out of memory")
    except (ValueError, ImportError, RuntimeError, ArithmeticError) as error:
        return _fail(in_flags(str(error)))
    return 0


def _fail(message: str, status: int = 1) -> int:
    tell(f"error: {' '.join(message.split())}")
    return status
