from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from igraph_vns._core.edge_ratio.candidates import Candidates
from igraph_vns._core.edge_ratio.splitter import Splitter

N_STARTS: int

class TunedSplitter(Splitter):
    def run_start(self, start: int, end: int, slot: int, index: int) -> Candidates: ...
    def finish_search(
        self, start: int, end: int, slot: int, starts: Iterable[Candidates]
    ) -> NDArray[np.int64]: ...
