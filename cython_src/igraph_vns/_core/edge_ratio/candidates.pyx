"""The splits that the starts of a search have found for one subgraph."""

cimport cython
from libc.math cimport INFINITY


@cython.final
cdef class Candidates:
    def __init__(self):
        self.clear()

    cdef void clear(self) noexcept nogil:
        self.members.clear()
        self.sets.clear()
        self.balanced = Candidate(INFINITY, 0, 0)

    cdef int add(self, double value, arc_t start, vertex_t size) except -1 nogil:
        self.sets.push_back(Candidate(value, start, size))
        return 0

    cdef void offer_balanced(self, Candidate candidate) noexcept nogil:
        if self.balanced.size == 0 or candidate.value < self.balanced.value:
            self.balanced = candidate

    cdef int absorb(self, Candidates other) except -1 nogil:
        cdef arc_t shift = self.members.length()
        cdef arc_t i
        cdef Candidate balanced = other.balanced
        self.members.resize(shift + other.members.length())
        for i in range(other.members.length()):
            self.members[shift + i] = other.members[i]
        for i in range(other.sets.length()):
            self.add(other.sets[i].value, shift + other.sets[i].start, other.sets[i].size)
        if balanced.size > 0:
            balanced.start += shift
            self.offer_balanced(balanced)
        return 0
