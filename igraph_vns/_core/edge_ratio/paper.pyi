from igraph_vns._core.budget import Budget
from igraph_vns._core.edge_ratio.splitter import Splitter
from igraph_vns._core.graph import Graph
from igraph_vns._core.hierarchy import Hierarchy

class PaperSplitter(Splitter):
    def __init__(
        self,
        graph: Graph,
        hierarchy: Hierarchy,
        budget: Budget,
        seed: int,
        min_ratio: float,
        k_max: int,
    ) -> None: ...
