cimport cython
from libc.stdint cimport uint8_t

from igraph_vns._core.density.carving cimport Carver
from igraph_vns._core.density.clusters cimport Clusters
from igraph_vns._core.density.level cimport Level
from igraph_vns._core.density.moves cimport Mover
from igraph_vns._core.modularity.descent cimport Descent as ModularityDescent
from igraph_vns._core.modularity.problem cimport Partition
from igraph_vns._core.rng cimport Rng
from igraph_vns._core.types cimport Array, vertex_t

cdef enum:
    MAX_CARVED = 48  # nodes; larger clusters are carved on a coarser level


@cython.final
cdef class Descent:
    cdef Clusters clusters
    cdef Mover mover
    cdef Carver carver
    cdef ModularityDescent modularity  # makes the starts, and the groups to contract
    cdef Partition start
    cdef Array[Level] levels
    cdef Array[vertex_t] visits
    cdef Array[uint8_t] tried

    cdef int begin(self, Level* level, double resolution, Rng* rng) except -1 nogil
    cdef int improve(self, Level* level, int depth, Rng* rng) except -1 nogil
    cdef int dive(self, Level* level, int depth, Rng* rng) except -1 nogil
    cdef int settle_all(self, Rng* rng) except -1 nogil
    cdef int carve_all(self, Rng* rng) except -1 nogil
