cimport cython

from igraph_vns._core.crew cimport Job
from igraph_vns._core.modularity.moves cimport Mover
from igraph_vns._core.modularity.problem cimport Partition, Problem
from igraph_vns._core.modularity.relay cimport Relay
from igraph_vns._core.rng cimport Rng


cdef enum Start:
    ALL_VERTICES, RESTLESS_VERTICES, SINGLETONS


@cython.final
cdef class Briefing(Job):
    cdef Relay relay
    cdef Start start


@cython.final
cdef class CrewMover(Mover):
    cdef Relay relay
    cdef Briefing briefing

    cdef int brief(self, Problem* problem, Partition* partition, Start start) except -1 nogil
    cdef double relay_waves(self, int max_waves, bint insists, Rng* rng) except -1 nogil
