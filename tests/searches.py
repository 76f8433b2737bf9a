"""Every search, for the tests of what they all promise."""

from functools import partial

import pytest

import igraph_vns

SEARCHES = {
    "edge_ratio": igraph_vns.community_edge_ratio_vns,
    "edge_ratio_paper": partial(igraph_vns.community_edge_ratio_vns, variant="paper"),
    "modularity": igraph_vns.community_modularity_vnds,
    "modularity_paper": partial(igraph_vns.community_modularity_vnds, variant="paper"),
    "cpm": partial(igraph_vns.community_cpm_vnds, resolution=0.15),
    "density": igraph_vns.community_modularity_density_vns,
}

every_search = pytest.mark.parametrize("search", SEARCHES.values(), ids=SEARCHES)


def resolution_of(search):
    return getattr(search, "keywords", {}).get("resolution", 1)
