"""The problem as Python states it, and solutions as Python gets them."""

cimport cython

import numpy as np

from igraph_vns._core.budget cimport Budget
from igraph_vns._core.graph cimport label_components
from igraph_vns._core.modularity.problem cimport count_up, value_of
from igraph_vns._core.storage cimport bytes_of


@cython.final
cdef class Objective:
    """See problem.pxd. All threads read one of these."""

    def __init__(
        self,
        Graph graph not None,
        const double[::1] masses not None,
        const double[::1] skews,
        double scale,
    ):
        cdef vertex_t v
        self.graph = graph
        self.problem.n = graph.adjacency.n
        self.problem.adjacency = &graph.adjacency
        self.problem.scale = scale
        self.problem.masses.allocate(self.problem.n)
        self.problem.skews.allocate(0 if skews is None else self.problem.n)
        for v in range(self.problem.n):
            self.problem.masses[v] = masses[v]
        for v in range(self.problem.skews.length()):
            self.problem.skews[v] = skews[v]

    def __reduce__(self):
        masses = np.frombuffer(bytes_of(self.problem.masses))
        skews = None if self.problem.skews.empty() else np.frombuffer(bytes_of(self.problem.skews))
        return Objective, (self.graph, masses, skews, self.problem.scale)


cdef class Workspace:
    """One thread's state. A variant adds its operators."""

    def __init__(self, Objective objective not None, Budget budget not None):
        self.objective = objective
        self.problem = &objective.problem
        self.meter = Meter(budget)

    def evaluate(self, const vertex_t[::1] labels not None):
        with nogil:
            self.load(labels)
        return self.solution()

    cdef int load(self, const vertex_t[::1] labels) except -1 nogil:
        cdef vertex_t v
        self.partition.labels.allocate(self.problem.n)
        for v in range(self.problem.n):
            self.partition.labels[v] = labels[v]
        return count_up(self.problem, &self.partition)

    cdef object solution(self):
        """The labels and the value of the partition, once its communities are made connected.

        Parting what no edge joins never lowers the value. Labels are in order of appearance.
        """
        labels = np.empty(self.problem.n, np.int32)
        cdef vertex_t[::1] view = labels
        cdef double value = 0
        if self.problem.n > 0:
            with nogil:
                label_components(self.problem.adjacency, self.partition.labels.data(), &view[0])
                self.load(view)
                value = value_of(self.problem, &self.partition)
        return labels, value
