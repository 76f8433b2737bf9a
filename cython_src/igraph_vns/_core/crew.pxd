cimport cython

from igraph_vns._core.budget cimport Budget, Meter
from igraph_vns._core.types cimport arc_t


cdef extern from "<atomic>" nogil:
    cdef cppclass Counter "std::atomic<long long>":
        arc_t fetch_add(arc_t)
        arc_t exchange(arc_t)
        arc_t load()
        void store(arc_t)


cdef extern from "<thread>" nogil:
    void give_way "std::this_thread::yield"()


cdef class Job:
    cdef Counter next_piece

    cdef int work(self, int hand, Meter meter) except -1 nogil


@cython.final
cdef class Crew:
    cdef int size
    cdef Budget budget
    cdef Meter meter  # the leader's
    cdef void* job
    cdef Counter next_hand  # `size` or more between jobs
    cdef Counter n_finished
    cdef Counter n_failed
    cdef Counter is_dismissed

    cdef int run(self, Job job) except -1 nogil
    cdef int lend_hands(self, Meter meter) except -1 nogil
    cdef int work_as(self, int hand, Meter meter) except -1 nogil


cdef inline arc_t claim(Job job) noexcept nogil:
    """The number of a piece of the job that no hand has taken yet."""
    return job.next_piece.fetch_add(1)
