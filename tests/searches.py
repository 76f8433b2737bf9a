"""Every search, for the tests of what they all promise."""

from functools import partial

import pytest

import igraph_vns

SEARCHES = {
    "edge_ratio": igraph_vns.community_edge_ratio_vns,
    "edge_ratio_paper": partial(igraph_vns.community_edge_ratio_vns, variant="paper"),
}

every_search = pytest.mark.parametrize("search", SEARCHES.values(), ids=SEARCHES)
