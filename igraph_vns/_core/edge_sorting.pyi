import numpy as np
from numpy.typing import NDArray

from igraph_vns._core.crew import Crew
from igraph_vns._core.graph import Graph

def graph_of(
    n: int,
    sources: NDArray[np.int32],
    targets: NDArray[np.int32],
    weights: NDArray[np.float64] | None = None,
    crew: Crew | None = None,
) -> Graph: ...
