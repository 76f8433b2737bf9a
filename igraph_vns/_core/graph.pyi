import numpy as np
from numpy.typing import NDArray

class Graph:
    def __init__(
        self,
        n: int,
        sources: NDArray[np.int32],
        targets: NDArray[np.int32],
        weights: NDArray[np.float64] | None = None,
    ) -> None: ...
    @property
    def n_vertices(self) -> int: ...
    @property
    def size(self) -> int: ...
    def strengths(self) -> NDArray[np.float64]: ...
    @property
    def loop_weight(self) -> float: ...
