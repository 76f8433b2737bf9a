"""Running out of memory, in a process of its own."""

import os
import subprocess
import sys

import pytest

SCRIPT = """
import re, resource, igraph, igraph_vns

large, small = igraph.Graph.Lattice([500, 500]), igraph.Graph.Famous("Zachary")
searches = [
    igraph_vns.community_modularity_vnds,
    lambda graph, **options: graph.community_modularity_vnds(n_jobs=2, **options),
    lambda graph, **options: graph.community_modularity_vnds(n_clusters=4, **options),
    igraph_vns.community_edge_ratio_vns,
    igraph_vns.community_modularity_density_vns,
    lambda graph, **options: graph.critical_nodes_vns(5, **options),
]
_, most = resource.getrlimit(resource.RLIMIT_AS)
for search in searches:
    before, n_failed = search(small, seed=1, n_iterations=1).membership, 0
    for megabytes in (0, 4, 10, 16, 24, 32, 48, 64):
        used = int(re.search(r"VmSize:\\s*(\\d+)", open("/proc/self/status").read())[1]) << 10
        resource.setrlimit(resource.RLIMIT_AS, (used + (megabytes << 20), most))
        try:
            search(large, time_limit=0.05)
        except MemoryError:
            n_failed += 1
        finally:
            resource.setrlimit(resource.RLIMIT_AS, (most, most))
    assert n_failed > 0 and search(small, seed=1, n_iterations=1).membership == before
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.skipif("ASAN_OPTIONS" in os.environ, reason="the sanitizer has its own allocator")
def test_it_raises_memory_error_and_python_goes_on():
    run = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, "")
