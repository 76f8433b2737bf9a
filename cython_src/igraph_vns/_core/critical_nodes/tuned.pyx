"""The operators of the tuned search. Each is a function of its arguments alone."""

cimport cython
from libc.stdint cimport int64_t, uint64_t

from igraph_vns._core.budget cimport Meter, spend
from igraph_vns._core.critical_nodes.articulation cimport Choice, DeletionPricer, no_choice
from igraph_vns._core.critical_nodes.fragments cimport DELETED, Fragments, is_deletable
from igraph_vns._core.critical_nodes.restoration cimport Restorer
from igraph_vns._core.graph cimport random_neighbor, size_of
from igraph_vns._core.rng cimport Rng, random_below, random_unit
from igraph_vns._core.types cimport Array, arc_t, vertex_t

cdef arc_t WORK = 2000000  # of one walk, besides a few passes over the graph; less if that is tiny
cdef double HEAT = 2       # the worst step at a walk's start, as a multiple of its deletion's gain
cdef vertex_t MOST_AT_ONCE = 5
cdef int TOURNAMENT = 3    # of so many vertices, the one in the largest component is chosen
cdef vertex_t CHEAP_TO_PRICE = 100  # larger components are priced ever more seldom


@cython.final
cdef class Breeder:
    """Its methods take flags, 1 for each deleted vertex, and give flags and minus the pairs."""

    cdef Meter meter
    cdef Fragments fragments
    cdef DeletionPricer pricer
    cdef Restorer restorer
    cdef vertex_t k
    cdef Array[vertex_t] best  # the deleted vertices of a walk's best state
    cdef Array[vertex_t] flags
    cdef Array[vertex_t] moved  # by the exchange at hand: the deleted, then the restored

    def __init__(self, graph, protected, budget, vertex_t k):
        self.meter = Meter(budget)
        self.fragments = Fragments(graph, protected, self.meter)
        self.pricer = DeletionPricer(self.fragments)
        self.restorer = Restorer(self.fragments)
        self.k = k

    def evaluate(self, const vertex_t[::1] flags not None):
        with nogil:
            self.fragments.reset(&flags[0])
        return self.solution()

    def descend(self, uint64_t seed, bint thorough):
        """Delete everything, restore greedily, and walk from there."""
        cdef Rng rng = Rng(seed)
        with nogil:
            self.fragments.reset(NULL)
            self.restorer.restore_down_to(self.k, &rng)
            self.walk(&rng)
        return self.solution()

    def improve(self, uint64_t seed, const vertex_t[::1] flags not None):
        cdef Rng rng = Rng(seed)
        with nogil:
            self.fragments.reset(&flags[0])
            self.walk(&rng)
        return self.solution()

    def recombine(self, uint64_t seed, parents, bint thorough):
        """Delete all that any parent does, restore greedily, and walk from there."""
        cdef Rng rng = Rng(seed)
        cdef const vertex_t[::1] parent
        cdef vertex_t v
        self.flags.assign(self.fragments.n, 0)
        for parent in parents:
            for v in range(self.fragments.n):
                self.flags[v] |= parent[v]
        with nogil:
            self.fragments.reset(self.flags.data())
            self.restorer.restore_down_to(self.k, &rng)
            self.walk(&rng)
        return self.solution()

    cdef object solution(self):
        return self.fragments.flags(), -self.fragments.pairs

    cdef int walk(self, Rng* rng) except -1 nogil:
        """Exchange vertices, uphill too but ever less so, and end on the best state met."""
        cdef arc_t size = size_of(&self.fragments.graph.adjacency)
        cdef arc_t work = min(WORK, 500 * size) + 4 * size
        cdef arc_t end = self.meter.work + work
        cdef int64_t least = self.fragments.pairs
        cdef vertex_t i
        cdef double daring
        self.best.copy_from(self.fragments.deleted)
        self.restorer.rebuild(rng)
        while self.meter.work < end and least > 0 and self.k > 0 and not self.meter.expired:
            daring = random_unit(rng) * (end - self.meter.work) / work
            if random_below(rng, 8) == 0:
                self.exchange_several(HEAT * daring * daring, rng)
            else:
                self.exchange(HEAT * daring * daring, rng)
            if self.fragments.pairs < least:
                least = self.fragments.pairs
                self.best.copy_from(self.fragments.deleted)
            if self.restorer.queue.length() > 8 * <arc_t>self.k + 100:
                self.restorer.rebuild(rng)
        if self.fragments.pairs > least:
            self.flags.assign(self.fragments.n, 0)
            for i in range(self.k):
                self.flags[self.best[i]] = 1
            self.fragments.reset(self.flags.data())
        return 0

    cdef int exchange(self, double heat, Rng* rng) except -1 nogil:
        """Delete a vertex, and restore the cheapest other one unless that loses too much."""
        cdef vertex_t v = self.choose_victim(rng)
        spend(self.meter, 20)
        if v < 0:
            return 0
        cdef int64_t before = self.fragments.pairs
        self.delete(v, rng)
        cdef vertex_t other = self.restorer.cheapest(0.01, rng)
        cdef int64_t gain = before - self.fragments.pairs
        if self.fragments.restore_cost(other) <= gain * (1 + heat):
            self.restorer.restore(other)
            self.restorer.enqueue(v, rng)
        else:
            self.restorer.restore(v)
        return 0

    cdef int exchange_several(self, double heat, Rng* rng) except -1 nogil:
        """Delete a few vertices near each other before restoring any: some cuts need them all."""
        cdef int64_t before = self.fragments.pairs
        cdef vertex_t count = 2 + random_below(rng, MOST_AT_ONCE - 1)
        cdef vertex_t v = self.choose_victim(rng)
        cdef vertex_t i, _
        self.moved.clear()
        for _ in range(4 * count):
            if v < 0 or self.moved.length() == count:
                break
            if is_deletable(self.fragments, v):
                self.delete(v, rng)
                self.moved.push_back(v)
            v = random_neighbor(self.fragments.arcs, v, rng)
        count = self.moved.length()
        cdef double allowance = heat * (before - self.fragments.pairs) / max(count, 1)
        for i in range(count):
            self.restorer.enqueue(self.moved[i], rng)
        for _ in range(count):
            self.moved.push_back(self.restorer.cheapest(0.01, rng))
            self.restorer.restore(self.moved.back())
        if self.fragments.pairs > before + allowance:
            for i in range(count, 2 * count):
                self.delete(self.moved[i], rng)
                self.restorer.enqueue(self.moved[i], rng)
            for i in range(count):
                self.restorer.restore(self.moved[i])
        return 0

    cdef int delete(self, vertex_t v, Rng* rng) except -1 nogil:
        cdef vertex_t old_size = self.fragments.sizes[self.fragments.component[v]]
        self.fragments.delete(v)
        return self.restorer.refresh_around(v, old_size, rng)

    cdef vertex_t choose_victim(self, Rng* rng) except -2 nogil:
        """A vertex of a large component: its best, one beside a deleted vertex, or any; or -1."""
        cdef bint at_border = random_below(rng, 2)
        cdef vertex_t chosen = -1
        cdef vertex_t size = 1
        cdef vertex_t v, _
        cdef Choice best = no_choice()
        for _ in range(TOURNAMENT):
            v = random_below(rng, self.fragments.n)
            if at_border:
                v = self.fragments.deleted[random_below(rng, self.k)]
                v = random_neighbor(self.fragments.arcs, v, rng)
            if self.fragments.component[v] != DELETED:
                if self.fragments.sizes[self.fragments.component[v]] > size:
                    chosen, size = v, self.fragments.sizes[self.fragments.component[v]]
        if chosen < 0:
            return -1
        if random_below(rng, size + 2 * CHEAP_TO_PRICE) < CHEAP_TO_PRICE:
            self.pricer.price_component(chosen, &best, rng)
            return best.vertex
        return chosen if is_deletable(self.fragments, chosen) else -1
