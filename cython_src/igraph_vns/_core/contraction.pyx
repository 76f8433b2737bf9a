"""Merges groups of vertices into the vertices of a smaller graph."""

cimport cython

from igraph_vns._core.budget cimport Budget, spend
from igraph_vns._core.graph cimport Arcs, Graph, arcs_of, degree_of, prefetch_row, weight_at
from igraph_vns._core.types cimport prefetch


def contracted(Graph graph not None, const vertex_t[::1] labels, vertex_t count, Budget budget):
    """A graph with one vertex for each label, whose inner edges count as loops."""
    cdef Graph coarse = Graph.__new__(Graph)
    cdef Contractor contractor = Contractor(Meter(budget))
    cdef Arcs arcs = arcs_of(&graph.adjacency)
    cdef vertex_t v
    cdef arc_t arc
    cdef double inner = 0
    with nogil:
        contractor.contract(&graph.adjacency, &labels[0], count, &coarse.adjacency)
        coarse.strength.assign(count, 0.0)
        for v in range(graph.adjacency.n):
            coarse.strength[labels[v]] += graph.strength[v]
            for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                inner += (labels[arcs.neighbors[arc]] == labels[v]) * weight_at(arcs, arc)
    coarse.loop_weight = graph.loop_weight + inner / 2
    return coarse


cdef int group_by_label(
    const vertex_t* labels, vertex_t n, vertex_t n_labels, Groups* groups
) except -1 nogil:
    """A stable counting sort of 0..n-1 by label."""
    cdef vertex_t v, label
    groups.starts.assign(<arc_t>n_labels + 2, 0)
    groups.members.allocate(n)
    cdef vertex_t* next_place = groups.starts.data() + 1
    for v in range(n):
        next_place[labels[v] + 1] += 1
    for label in range(n_labels):
        next_place[label + 1] += next_place[label]
    for v in range(n):
        groups.members[next_place[labels[v]]] = v
        next_place[labels[v]] += 1
    groups.starts.pop_back()
    return 0


@cython.final
cdef class Contractor:
    """Keeps its buffers from one contraction to the next."""

    def __init__(self, Meter meter not None):
        self.meter = meter

    cdef int contract(
        self, Adjacency* fine, const vertex_t* labels, vertex_t n_labels, Adjacency* coarse
    ) except -1 nogil:
        """Make one vertex of each label. Edges between labels add up; those within one vanish."""
        cdef Arcs arcs = arcs_of(fine)
        cdef vertex_t label, other, place, v
        cdef arc_t arc, slot, row, work
        cdef arc_t filled = 0
        cdef arc_t waste = min(fine.neighbors.length(), <arc_t>n_labels * n_labels) + 1
        cdef bint is_new
        group_by_label(labels, fine.n, n_labels, &self.groups)
        self.slots.assign(n_labels, -1)
        coarse.n = n_labels
        coarse.offsets.allocate(n_labels + 1)
        coarse.neighbors.allocate(waste + 1)
        coarse.weights.allocate(waste + 1)
        cdef const vertex_t* members = self.groups.members.data()
        cdef arc_t* slots = self.slots.data()
        cdef vertex_t* neighbors = coarse.neighbors.data()
        cdef double* weights = coarse.weights.data()

        coarse.offsets[0] = 0
        weights[waste] = 0
        for label in range(n_labels):
            work = 1
            row = filled
            slots[label] = waste  # where the edges within the label go
            for place in range(self.groups.starts[label], self.groups.starts[label + 1]):
                if place + 8 < fine.n:
                    prefetch(arcs.offsets + members[place + 8])
                    prefetch_row(arcs, members[place + 4])
                v = members[place]
                work += degree_of(arcs, v)
                for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                    other = labels[arcs.neighbors[arc]]
                    is_new = slots[other] < row
                    slot = filled if is_new else slots[other]
                    slots[other] = slot
                    neighbors[filled] = other
                    weights[filled] = 0
                    weights[slot] += weight_at(arcs, arc)
                    filled += is_new
            slots[label] = -1
            coarse.offsets[label + 1] = filled
            spend(self.meter, work)
        coarse.neighbors.truncate(filled)
        coarse.weights.truncate(filled)
        return 0
