"""The kernels' read-only copy of a graph."""

cimport cython

import numpy as np

from igraph_vns._core.branchless cimport choose
from igraph_vns._core.storage cimport bytes_of, fill_from


@cython.final
cdef class Graph:
    """Built from checked arrays: ends within 0..n-1, weights finite and not negative."""

    def __init__(
        self,
        vertex_t n,
        const vertex_t[::1] sources not None,
        const vertex_t[::1] targets not None,
        const double[::1] weights=None,
    ):
        cdef const double* first_weight = NULL
        if weights is not None and weights.shape[0] > 0:
            first_weight = &weights[0]
        self.adjacency.n = n
        with nogil:
            self.fill(sources, targets, first_weight)

    def __reduce__(self):
        cdef Adjacency* adjacency = &self.adjacency
        rows = bytes_of(adjacency.offsets), bytes_of(adjacency.neighbors)
        weights = bytes_of(adjacency.weights), bytes_of(self.strength), self.loop_weight
        return Graph, (0, np.empty(0, np.int32), np.empty(0, np.int32)), (*rows, *weights)

    def __setstate__(self, state):
        offsets, neighbors, weights, strength, self.loop_weight = state
        fill_from(self.adjacency.offsets, <bytes?>offsets)
        fill_from(self.adjacency.neighbors, <bytes?>neighbors)
        fill_from(self.adjacency.weights, <bytes?>weights)
        fill_from(self.strength, <bytes?>strength)
        self.adjacency.n = self.strength.length()

    @property
    def n_vertices(self):
        return self.adjacency.n

    @property
    def size(self):
        """Vertices plus arcs: the work of one pass over the graph."""
        return size_of(&self.adjacency)

    def strengths(self):
        cdef vertex_t v
        strengths = np.empty(self.adjacency.n)
        cdef double[::1] view = strengths
        for v in range(self.adjacency.n):
            view[v] = self.strength[v]
        return strengths

    cdef int fill(
        self, const vertex_t[::1] sources, const vertex_t[::1] targets, const double* weights
    ) except -1 nogil:
        cdef vertex_t n = self.adjacency.n
        cdef vertex_t u, v
        cdef arc_t edge

        # Counts go two places up, so that next_arc[v] runs from the start of v's row to its
        # end, which leaves the offsets behind.
        self.adjacency.offsets.assign(<arc_t>n + 2, 0)
        self.strength.assign(n, 0.0)
        cdef arc_t* next_arc = self.adjacency.offsets.data() + 1
        cdef double* strength = self.strength.data()
        for edge in range(sources.shape[0]):
            u, v = sources[edge], targets[edge]
            if weights != NULL:
                strength[u] += weights[edge]
                strength[v] += weights[edge]
            elif u == v:
                strength[u] += 2
            if u == v:
                self.loop_weight += 1 if weights == NULL else weights[edge]
            if u != v and (weights == NULL or weights[edge] > 0):
                next_arc[u + 1] += 1
                next_arc[v + 1] += 1
        for v in range(n):
            if weights == NULL:
                strength[v] += next_arc[v + 1]
            next_arc[v + 1] += next_arc[v]

        self.adjacency.neighbors.allocate(next_arc[n])
        self.adjacency.weights.allocate(0 if weights == NULL else next_arc[n])
        cdef vertex_t* neighbors = self.adjacency.neighbors.data()
        for edge in range(sources.shape[0]):
            u, v = sources[edge], targets[edge]
            if u == v or (weights != NULL and weights[edge] == 0):
                continue
            if weights != NULL:
                self.adjacency.weights[next_arc[u]] = weights[edge]
                self.adjacency.weights[next_arc[v]] = weights[edge]
            neighbors[next_arc[u]] = v
            neighbors[next_arc[v]] = u
            next_arc[u] += 1
            next_arc[v] += 1
        self.adjacency.offsets.pop_back()
        return 0


cdef vertex_t label_components(
    Adjacency* adjacency, const vertex_t* within, vertex_t* labels
) noexcept nogil:
    """Number the components in order of their first vertex, and return their count.

    Unless `within` is NULL, only edges between vertices of the same label there connect.
    """
    cdef Arcs arcs = arcs_of(adjacency)
    cdef vertex_t count = 0
    cdef vertex_t u, v, root, other
    cdef arc_t arc
    # Union-find, in which a vertex's parent is never above it. Unlike a traversal, it reads the
    # arcs in order.
    cdef vertex_t* parents = labels
    for v in range(adjacency.n):
        root = parents[v] = v
        for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
            u = arcs.neighbors[arc]
            u = choose((u < v) & (within == NULL or within[u] == within[v]), u, root)
            if parents[u] != root:
                other = find_root(parents, u)
                parents[max(root, other)] = min(root, other)
                root = parents[v] = parents[u] = min(root, other)
    for v in range(adjacency.n):
        if parents[v] == v:
            labels[v] = count
            count += 1
        else:
            labels[v] = labels[parents[v]]
    return count


cdef inline vertex_t find_root(vertex_t* parents, vertex_t v) noexcept nogil:
    while parents[v] != v:
        parents[v] = parents[parents[v]]
        v = parents[v]
    return v
