cimport cython

from igraph_vns._core.critical_nodes.fragments cimport Fragments
from igraph_vns._core.heap cimport Heap
from igraph_vns._core.rng cimport Rng
from igraph_vns._core.types cimport Array, arc_t, vertex_t


@cython.final
cdef class Restorer:
    cdef Fragments fragments
    cdef Heap queue
    cdef Array[double] keys    # by vertex, that of its one live entry; negative for none
    cdef Array[arc_t] visited  # by vertex, the last refresh that met it
    cdef arc_t refresh
    cdef Array[vertex_t] stack

    cdef int rebuild(self, Rng* rng) except -1 nogil
    cdef int enqueue(self, vertex_t v, Rng* rng) except -1 nogil
    cdef int refresh_around(self, vertex_t v, vertex_t old_size, Rng* rng) except -1 nogil
    cdef vertex_t cheapest(self, double slack, Rng* rng) except -2 nogil
    cdef int restore(self, vertex_t v) except -1 nogil
    cdef int restore_down_to(self, vertex_t k, Rng* rng) except -1 nogil
