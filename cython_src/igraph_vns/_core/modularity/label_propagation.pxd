cimport cython
from libc.stdint cimport uint8_t

from igraph_vns._core.heap cimport Heap
from igraph_vns._core.modularity.local_search cimport LocalSearch
from igraph_vns._core.modularity.problem cimport Partition, Problem
from igraph_vns._core.roster cimport Roster
from igraph_vns._core.rng cimport Rng
from igraph_vns._core.tally cimport TallyStorage
from igraph_vns._core.types cimport Array, vertex_t


@cython.final
cdef class LabelPropagation(LocalSearch):
    cdef Problem* problem
    cdef Partition* partition
    cdef Roster roster
    cdef bint insists  # on one turn through the active labels, past the deadline
    cdef Array[vertex_t] active, next_active  # the paper's list L, in two turns
    cdef Array[uint8_t] is_active
    cdef Array[vertex_t] members
    cdef Array[vertex_t] partners  # by label, the one that it would gain most by merging with
    cdef Heap merges
    cdef TallyStorage storage

    cdef int begin(self, Problem* problem, Partition* partition, Rng* rng) except -1 nogil
    cdef double propagate(self) except -1 nogil
    cdef double merge(self) except -1 nogil
    cdef int find_partner(self, vertex_t label) except -1 nogil
    cdef int move(self, vertex_t v, vertex_t label) except -1 nogil
    cdef int activate(self, vertex_t label) except -1 nogil
