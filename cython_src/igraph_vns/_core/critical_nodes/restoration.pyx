"""Finds a cheap deleted vertex to restore, without pricing them all.

Costs wait in a heap. One that has risen is mended when it comes to the top; those that a deletion
lowers much are queued anew. So the choice is nearly the cheapest, not always exactly.
"""

cimport cython

from igraph_vns._core.budget cimport spend
from igraph_vns._core.critical_nodes.fragments cimport DELETED
from igraph_vns._core.graph cimport Arcs, degree_of
from igraph_vns._core.heap cimport append_unordered, heapify, pop, push, raise_top, top
from igraph_vns._core.rng cimport random_unit


@cython.final
cdef class Restorer:
    def __init__(self, Fragments fragments not None):
        self.fragments = fragments
        self.visited.assign(fragments.n, 0)
        self.keys.assign(fragments.n, -1.0)

    cdef int rebuild(self, Rng* rng) except -1 nogil:
        cdef arc_t i
        cdef vertex_t v
        for i in range(self.queue.length()):
            self.keys[self.queue[i].item] = -1
        self.queue.clear()
        for i in range(self.fragments.deleted.length()):
            v = self.fragments.deleted[i]
            self.keys[v] = key_of(self, v, rng)
            append_unordered(&self.queue, self.keys[v], v)
        heapify(&self.queue)
        return spend(self.fragments.meter, self.queue.length())

    cdef int enqueue(self, vertex_t v, Rng* rng) except -1 nogil:
        cdef double key = key_of(self, v, rng)
        if self.keys[v] < 0 or key + 1 <= self.keys[v]:
            self.keys[v] = key
            push(&self.queue, key, v)
        return 0

    cdef int refresh_around(self, vertex_t v, vertex_t old_size, Rng* rng) except -1 nogil:
        """After v's deletion from a component of `old_size`, requeue the others that got cheaper.

        Where the component has lost only a little, that spares its unchanged bulk.
        """
        cdef Arcs arcs = self.fragments.arcs
        cdef Array[vertex_t]* split_off = &self.fragments.split_off
        cdef bint whole = 16 * (split_off.length() + 1) >= old_size
        cdef vertex_t u
        cdef arc_t i, arc
        self.refresh += 1
        self.visited[v] = self.refresh
        self.stack.assign(1, v)
        for i in range(0 if whole else split_off.length()):
            self.stack.push_back(split_off[0][i])
        while not self.stack.empty():
            v = self.stack.back()
            self.stack.pop_back()
            for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                u = arcs.neighbors[arc]
                if self.visited[u] != self.refresh:
                    self.visited[u] = self.refresh
                    if self.fragments.component[u] != DELETED:
                        if whole:
                            self.stack.push_back(u)
                    elif self.keys[u] >= 0:
                        self.enqueue(u, rng)
            spend(self.fragments.meter, degree_of(arcs, v) + 1)
        return 0

    cdef vertex_t cheapest(self, double slack, Rng* rng) except -2 nogil:
        """Of the queued vertices, or -1. Its cost may exceed its key by the share `slack`."""
        cdef vertex_t v
        cdef double key
        while not self.queue.empty():
            v = top(&self.queue).item
            if top(&self.queue).key != self.keys[v]:
                pop(&self.queue)
                continue
            key = key_of(self, v, rng)
            if key < self.keys[v] * (1 + slack) + 0.5:
                return v
            self.keys[v] = key
            raise_top(&self.queue, key)
            spend(self.fragments.meter, 5)
        return -1

    cdef int restore(self, vertex_t v) except -1 nogil:
        self.keys[v] = -1
        return self.fragments.restore(v)

    cdef int restore_down_to(self, vertex_t k, Rng* rng) except -1 nogil:
        """Greedily. While far from k it is less exact, or a growing giant would stale every key."""
        cdef double slack
        self.rebuild(rng)
        while self.fragments.deleted.length() > k:
            slack = 0.25 if self.fragments.deleted.length() > k + 1000 else 0.02
            self.restore(self.cheapest(1e9 if self.fragments.meter.expired else slack, rng))
        return 0


cdef inline double key_of(Restorer restorer, vertex_t v, Rng* rng) noexcept nogil:
    """The cost, with a fraction that breaks ties at random."""
    return restorer.fragments.restore_cost(v) + 0.5 * random_unit(rng)
