"""What several partitions agree on, and how far two of them differ. It serves any objective."""

cimport cython
from libc.stdint cimport int64_t, uint64_t

import numpy as np

from igraph_vns._core.contraction cimport group_by_label
from igraph_vns._core.graph cimport Arcs, Graph, arcs_of
from igraph_vns._core.types cimport arc_t


@cython.final
cdef class Overlay:
    """Labels lie in 0..n-1."""

    cdef int begin(self, partitions) except -1:
        cdef const vertex_t[::1] labels = partitions[0]
        cdef vertex_t v
        with nogil:
            self.labels.allocate(labels.shape[0])
            for v in range(labels.shape[0]):
                self.labels[v] = labels[v]
        for labels in partitions[1:]:
            with nogil:
                self.add(&labels[0])
        return 0

    cdef int add(self, const vertex_t* labels) except -1 nogil:
        cdef vertex_t n = self.labels.length()
        cdef vertex_t label, place, v, first
        cdef vertex_t count = 0
        group_by_label(labels, n, n, &self.groups)
        self.numbers.assign(n, -1)
        for label in range(n):
            first = count
            for place in range(self.groups.starts[label], self.groups.starts[label + 1]):
                v = self.groups.members[place]
                if self.numbers[self.labels[v]] < first:
                    self.numbers[self.labels[v]] = count
                    count += 1
                self.labels[v] = self.numbers[self.labels[v]]
        return 0


@cython.final
cdef class EdgeSample:
    """Evenly spaced edges. Two partitions are as far apart as they cut different ones of them."""

    cdef Array[vertex_t] sources, targets

    def __init__(self, Graph graph not None, arc_t most):
        cdef Arcs arcs = arcs_of(&graph.adjacency)
        cdef arc_t n_arcs = graph.adjacency.neighbors.length()
        cdef arc_t count = min(most, n_arcs)
        cdef double stride = <double>n_arcs / max(count, 1)
        cdef arc_t i, arc
        cdef vertex_t v = 0
        for i in range(count):
            arc = <arc_t>(i * stride)
            while arcs.offsets[v + 1] <= arc:
                v += 1
            self.sources.push_back(v)
            self.targets.push_back(arcs.neighbors[arc])

    def signature(self, const vertex_t[::1] labels not None):
        """A bit for each edge: whether the partition cuts it."""
        words = np.zeros(self.sources.length() // 64 + 1, np.uint64)
        cdef uint64_t[::1] view = words
        cdef arc_t i
        with nogil:
            for i in range(self.sources.length()):
                view[i >> 6] |= (
                    <uint64_t>(labels[self.sources[i]] != labels[self.targets[i]]) << (i & 63)
                )
        return words


def distances(const uint64_t[::1] signature not None, const uint64_t[:, ::1] others not None):
    """For each row of `others`, the number of bits in which it differs from the signature."""
    cdef Py_ssize_t row, i
    cdef int64_t count
    counts = []
    for row in range(others.shape[0]):
        count = 0
        for i in range(signature.shape[0]):
            count += count_bits(signature[i] ^ others[row, i])
        counts.append(count)
    return counts


cdef inline int64_t count_bits(uint64_t bits) noexcept nogil:
    bits -= (bits >> 1) & 0x5555555555555555ULL
    bits = (bits & 0x3333333333333333ULL) + ((bits >> 2) & 0x3333333333333333ULL)
    return (((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL) >> 56
