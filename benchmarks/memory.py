"""The peak memory that one call adds, measured in a fresh process. Linux only."""

import ctypes
import gc
import multiprocessing
import re
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import igraph

import igraph_vns


def bytes_per_edge(graph: igraph.Graph, method: str, **options: Any) -> float:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(_extra_bytes, graph, method, options).result() / graph.ecount()


def _extra_bytes(graph: igraph.Graph, method: str, options: dict[str, Any]) -> int:
    gc.collect()
    ctypes.CDLL(None).malloc_trim(0)  # else the call could reuse freed memory unnoticed
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    before = _status("VmRSS")
    getattr(igraph_vns, method)(graph, **options)
    return _status("VmHWM") - before


def _status(field: str) -> int:
    return 1024 * int(re.findall(rf"{field}:\s+(\d+)", Path("/proc/self/status").read_text())[0])
