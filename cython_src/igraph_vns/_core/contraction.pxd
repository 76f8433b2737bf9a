cimport cython

from igraph_vns._core.budget cimport Meter
from igraph_vns._core.graph cimport Adjacency
from igraph_vns._core.types cimport Array, arc_t, vertex_t


# The vertices of group g are members[starts[g] .. starts[g + 1]], in increasing order.
cdef cppclass Groups:
    Array[vertex_t] starts
    Array[vertex_t] members


cdef int group_by_label(
    const vertex_t* labels, vertex_t n, vertex_t n_labels, Groups* groups
) except -1 nogil


@cython.final
cdef class Contractor:
    cdef Meter meter
    cdef Groups groups
    cdef Array[arc_t] slots  # by label, its latest arc in the coarse graph

    cdef int contract(
        self, Adjacency* fine, const vertex_t* labels, vertex_t n_labels, Adjacency* coarse
    ) except -1 nogil
