cimport cython

from igraph_vns._core.budget cimport Meter
from igraph_vns._core.crew cimport Crew, Job
from igraph_vns._core.graph cimport Graph
from igraph_vns._core.modularity.problem cimport Partition, Problem
from igraph_vns._core.types cimport vertex_t


@cython.final
cdef class Objective:
    cdef Graph graph
    cdef Problem problem


@cython.final
cdef class Survey(Job):
    cdef Problem* problem
    cdef const vertex_t* labels
    cdef vertex_t* components
    cdef double inner_weight


cdef class Workspace:
    cdef Objective objective
    cdef Problem* problem
    cdef Crew crew
    cdef Meter meter
    cdef Partition partition

    cdef int load(self, const vertex_t[::1] labels) except -1 nogil
    cdef object solution(self)
