cimport cython

from igraph_vns._core.contraction cimport Contractor, Groups, Rows
from igraph_vns._core.crew cimport Crew, Job
from igraph_vns._core.graph cimport Adjacency
from igraph_vns._core.types cimport Array, arc_t, vertex_t


# The rows of some consecutive labels.
cdef struct Piece:
    int hand      # that made them
    arc_t source  # where they begin in that hand's buffer
    arc_t target  # ... and in the coarse graph
    arc_t length


@cython.final
cdef class Merging(Job):
    cdef Adjacency* fine
    cdef Adjacency* coarse
    cdef const vertex_t* labels
    cdef Groups* groups
    cdef Array[Rows] buffers  # by hand
    cdef Array[Piece] pieces


@cython.final
cdef class Joining(Job):
    cdef Merging merging


@cython.final
cdef class CrewContractor(Contractor):
    cdef Crew crew
    cdef Merging merging
    cdef Joining joining
