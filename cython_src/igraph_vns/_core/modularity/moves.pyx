"""Moves single vertices, in waves: each holds the neighbours of those that moved in the last."""

cimport cython

from igraph_vns._core.budget cimport spend
from igraph_vns._core.graph cimport arcs_of, degree_of, prefetch_row, size_of
from igraph_vns._core.modularity.problem cimport relabel, repulsion_at_home
from igraph_vns._core.rng cimport shuffle_in_blocks

cdef int UNTIL_STABLE = 200  # waves; only a boundary that creeps along a path needs more


@cython.final
cdef class Mover:
    """`spread` and `settle` return what they gained."""

    def __init__(self, Meter meter not None):
        self.meter = meter

    cdef double spread(
        self, Problem* problem, Partition* partition, int max_waves, Rng* rng
    ) except -1 nogil:
        """Begin with every vertex: for a partition in which most will move.

        The first wave runs even if time is up, or a short limit would leave only singletons.
        """
        self.wave.allocate(problem.n + 1)
        self.waiting.assign(problem.n, True)
        shuffle_in_blocks(rng, self.wave.data(), problem.n)
        return self.run_waves(problem, partition, problem.n, max_waves, True)

    cdef double settle(self, Problem* problem, Partition* partition, Rng* rng) except -1 nogil:
        """Begin with the vertices that a cheap bound cannot hold in place: for a good partition.

        No label can offer a vertex more than the weight of its edges that leave home.
        """
        cdef Arcs arcs = arcs_of(problem.adjacency)
        cdef const vertex_t* labels = partition.labels.data()
        cdef vertex_t count = 0
        cdef vertex_t v, n_inner
        cdef arc_t arc
        cdef double margin
        cdef bint restless
        if self.meter.expired:
            return 0
        self.wave.allocate(problem.n + 1)
        self.next_wave.allocate(problem.n + 1)
        self.waiting.allocate(problem.n)
        cdef vertex_t* found = self.next_wave.data()
        cdef uint8_t* waiting = self.waiting.data()
        for v in range(problem.n):
            if arcs.weights == NULL:
                n_inner = 0
                for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                    n_inner += labels[arcs.neighbors[arc]] == labels[v]
                margin = 2 * n_inner - degree_of(arcs, v)
            else:
                margin = 0
                for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                    n_inner = labels[arcs.neighbors[arc]] == labels[v]
                    margin += (2 * n_inner - 1) * arcs.weights[arc]
            restless = margin < repulsion_at_home(problem, partition, v)
            waiting[v] = restless
            found[count] = v
            count += restless
        spend(self.meter, size_of(problem.adjacency) // 2)
        shuffle_in_blocks(rng, self.wave.data(), count)
        for v in range(count):
            self.wave[v] = found[self.wave[v]]
        return self.run_waves(problem, partition, count, UNTIL_STABLE, False)

    cdef double run_waves(
        self, Problem* problem, Partition* partition, vertex_t count, int max_waves, bint insists
    ) except -1 nogil:
        cdef Arcs arcs = arcs_of(problem.adjacency)
        cdef const vertex_t* labels = partition.labels.data()
        cdef uint8_t* waiting = self.waiting.data()
        cdef vertex_t* following
        cdef vertex_t i, u, v, n_following
        cdef arc_t arc
        cdef uint8_t wakes
        cdef double gain = 0
        cdef Move move
        self.next_wave.allocate(problem.n + 1)
        while count > 0 and max_waves > 0:
            max_waves -= 1
            following = self.next_wave.data()
            n_following = 0
            for i in range(count):
                if self.meter.expired and not insists:
                    return gain
                if i + 4 < count:
                    prefetch_row(arcs, self.wave[i + 4])
                v = self.wave[i]
                waiting[v] = False
                move = best_move(problem, partition, arcs, v)
                spend(self.meter, degree_of(arcs, v) + 4)
                if move.label == labels[v]:
                    continue
                gain += move.gain
                relabel(problem, partition, v, move.label)
                if max_waves == 0:
                    continue
                for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                    u = arcs.neighbors[arc]
                    wakes = (labels[u] != move.label) & (waiting[u] ^ 1)
                    following[n_following] = u
                    n_following += wakes
                    waiting[u] |= wakes
            self.wave.swap(self.next_wave)
            count = n_following
            insists = False
        return gain
