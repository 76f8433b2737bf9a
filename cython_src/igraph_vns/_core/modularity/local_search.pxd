from igraph_vns._core.budget cimport Meter
from igraph_vns._core.modularity.problem cimport Partition, Problem
from igraph_vns._core.rng cimport Rng


cdef class LocalSearch:
    cdef Meter meter

    cdef double improve(self, Problem* problem, Partition* partition, Rng* rng) except -1 nogil
