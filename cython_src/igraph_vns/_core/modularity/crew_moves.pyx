"""A mover for large graphs, whose waves a crew shares as long as they are large."""

cimport cython
from libc.stdint cimport uint8_t

from igraph_vns._core.budget cimport Meter, spend
from igraph_vns._core.crew cimport Crew, claim
from igraph_vns._core.graph cimport Arcs, arcs_of, size_of
from igraph_vns._core.modularity.moves cimport UNTIL_STABLE, is_restless
from igraph_vns._core.modularity.problem cimport copy_partition, make_singletons
from igraph_vns._core.modularity.relay cimport Hand
from igraph_vns._core.types cimport arc_t, vertex_t

# With less work than this, in vertices and arcs, a wave is not worth the threads' start.
cdef arc_t LEAST_WORK = 30000
cdef vertex_t LEAST_VERTICES = 1024
cdef int MOST_SHARED_WAVES = 16  # moves that do not see each other can go on undoing each other
cdef arc_t PIECE = 2048  # vertices


@cython.final
cdef class Briefing(Job):
    """Gives each hand its partition, and finds the vertices of the first wave."""

    cdef int work(self, int index, Meter meter) except -1 nogil:
        cdef Problem* problem = self.relay.problem
        cdef Hand* hand = &self.relay.hands[index]
        cdef Partition* original = self.relay.hands[0].partition
        cdef Arcs arcs = arcs_of(problem.adjacency)
        cdef uint8_t* active = self.relay.active.data()
        cdef arc_t first, end
        cdef vertex_t v
        if self.start == SINGLETONS:
            return make_singletons(problem, hand.partition)
        if index > 0:
            copy_partition(original, hand.partition)
        while self.start == RESTLESS_VERTICES:
            first = claim(self) * PIECE
            end = min(first + PIECE, problem.n)
            if first >= end:
                break
            for v in range(first, end):
                active[v] = is_restless(problem, original, arcs, v)
            spend(meter, arcs.offsets[end] - arcs.offsets[first] + PIECE)
        return 0


@cython.final
cdef class CrewMover(Mover):
    """The gains that it returns are estimates, and 0 only where nothing moved."""

    def __init__(self, Crew crew not None):
        super().__init__(crew.meter)
        self.relay = Relay(crew)
        self.briefing = Briefing()
        self.briefing.relay = self.relay

    cdef double begin(
        self, Problem* problem, Partition* partition, int max_waves, Rng* rng
    ) except -1 nogil:
        if not is_worth_sharing(problem, problem.n):
            return Mover.begin(self, problem, partition, max_waves, rng)
        self.brief(problem, partition, SINGLETONS)
        return self.relay_waves(max_waves, True, rng)

    cdef double spread(
        self, Problem* problem, Partition* partition, int max_waves, Rng* rng
    ) except -1 nogil:
        if not is_worth_sharing(problem, problem.n):
            return Mover.spread(self, problem, partition, max_waves, rng)
        self.brief(problem, partition, ALL_VERTICES)
        return self.relay_waves(max_waves, True, rng)

    cdef double settle(self, Problem* problem, Partition* partition, Rng* rng) except -1 nogil:
        if self.meter.expired or not is_worth_sharing(problem, problem.n):
            return Mover.settle(self, problem, partition, rng)
        self.brief(problem, partition, RESTLESS_VERTICES)
        return self.relay_waves(UNTIL_STABLE, False, rng)

    cdef int pair_up(
        self, Problem* problem, Partition* groups, const vertex_t* within, Rng* rng
    ) except -1 nogil:
        if not is_worth_sharing(problem, problem.n):
            return Mover.pair_up(self, problem, groups, within, rng)
        self.brief(problem, groups, SINGLETONS)
        self.relay.within, self.relay.wakes, self.relay.insists = within, False, True
        self.relay.run_wave(rng)
        return 0

    cdef int brief(self, Problem* problem, Partition* partition, Start start) except -1 nogil:
        cdef int index
        self.relay.problem = problem
        self.relay.active.assign(problem.n, True)
        for index in range(self.relay.crew.size):
            self.relay.hands[index].partition = &self.relay.hands[index].copy
        self.relay.hands[0].partition = partition
        self.briefing.start = start
        return self.relay.crew.run(self.briefing)

    cdef double relay_waves(self, int max_waves, bint insists, Rng* rng) except -1 nogil:
        cdef Problem* problem = self.relay.problem
        cdef double gain = 0
        cdef int _
        self.relay.within = NULL
        self.relay.insists = insists
        for _ in range(MOST_SHARED_WAVES):
            max_waves -= 1
            self.relay.wakes = max_waves > 0
            gain += self.relay.run_wave(rng)
            self.relay.insists = False
            if max_waves == 0 or self.meter.expired:
                return gain
            if not is_worth_sharing(problem, self.relay.gather_woken()):
                break
        self.waiting.swap(self.relay.active)
        return gain + self.resume(problem, self.relay.hands[0].partition, max_waves, rng)


cdef inline bint is_worth_sharing(Problem* problem, vertex_t count) noexcept nogil:
    """For a wave of so many vertices. The answer may not depend on the crew's size."""
    return (
        problem.n >= LEAST_VERTICES
        and <double>count * size_of(problem.adjacency) / problem.n >= LEAST_WORK
        and count >= problem.n // 256
    )
