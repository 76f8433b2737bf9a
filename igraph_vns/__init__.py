"""Community detection for python-igraph by variable neighbourhood search.

Importing the package attaches its methods to `igraph.Graph`. Each is also a function here that
takes the graph first.
"""

from importlib.util import find_spec as _find_spec

if _find_spec("igraph_vns._core.graph") is None:
    raise ImportError(
        f"igraph_vns was imported from {__path__[0]}, where its kernels are not compiled. "
        "If you have installed it, start Python outside the source folder. "
        "To work inside that folder, run `pip install -e .` there."
    )

import igraph as _igraph

from igraph_vns import plot, tl
from igraph_vns._compare import compare
from igraph_vns._comparison import Comparison
from igraph_vns._critical_nodes import critical_nodes_vns
from igraph_vns._critical_nodes_paper import CriticalNodeSettings
from igraph_vns._density import community_modularity_density_vns
from igraph_vns._edge_ratio import EdgeRatioSettings, community_edge_ratio_vns
from igraph_vns._exact_modularity import community_modularity_exact, community_refine
from igraph_vns._exact_splits import (
    community_edge_ratio_exact,
    community_modularity_density_divisive,
    community_modularity_divisive,
)
from igraph_vns._modularity import community_cpm_vnds, community_modularity_vnds
from igraph_vns._modularity_paper import VndsSettings
from igraph_vns._readers import ReadWarning, read_graph
from igraph_vns._results import (
    Clustering,
    CriticalNodes,
    DivisiveClustering,
    DivisiveExactClustering,
    DivisiveSearchClustering,
    ExactClustering,
    ExecutorLost,
    RefinedClustering,
    SearchClustering,
    SearchInterrupted,
    Split,
)
from igraph_vns._scores import edge_ratio, modularity_density, pairwise_connectivity
from igraph_vns._sweep import Sweep, resolution_sweep

__version__ = "0.1.0"

__all__ = [
    "Clustering",
    "Comparison",
    "CriticalNodeSettings",
    "CriticalNodes",
    "DivisiveClustering",
    "DivisiveExactClustering",
    "DivisiveSearchClustering",
    "EdgeRatioSettings",
    "ExactClustering",
    "ExecutorLost",
    "ReadWarning",
    "RefinedClustering",
    "SearchClustering",
    "SearchInterrupted",
    "Split",
    "Sweep",
    "VndsSettings",
    "community_cpm_vnds",
    "community_edge_ratio_exact",
    "community_edge_ratio_vns",
    "community_modularity_density_divisive",
    "community_modularity_density_vns",
    "community_modularity_divisive",
    "community_modularity_exact",
    "community_modularity_vnds",
    "community_refine",
    "compare",
    "critical_nodes_vns",
    "edge_ratio",
    "modularity_density",
    "pairwise_connectivity",
    "plot",
    "read_graph",
    "resolution_sweep",
    "tl",
]

for _name in __all__:
    _public = globals()[_name]
    # Pickles name a class by its module. This one name leaves the private modules free to move.
    if isinstance(_public, type):
        _public.__module__ = __name__
    elif _name.startswith(("community_", "critical_")) and not hasattr(_igraph.Graph, _name):
        setattr(_igraph.Graph, _name, _public)
