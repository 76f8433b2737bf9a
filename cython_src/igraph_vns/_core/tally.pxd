# Sums positive weights by label: a dense array, and a list of the entries in use.

from igraph_vns._core.types cimport Array, vertex_t


cdef cppclass TallyStorage:
    Array[double] sums  # all zero between uses
    Array[vertex_t] labels


cdef struct Tally:
    double* sums
    vertex_t* labels    # those with a sum, in order of first appearance
    vertex_t count


cdef inline int open_tally(TallyStorage* storage, vertex_t n_labels, Tally* tally) except -1 nogil:
    if storage.sums.length() < n_labels:
        storage.labels.allocate(n_labels + 1)  # `add` writes one entry ahead
        storage.sums.assign(n_labels, 0.0)
    tally.sums = storage.sums.data()
    tally.labels = storage.labels.data()
    tally.count = 0
    return 0


cdef inline void add(Tally* tally, vertex_t label, double weight) noexcept nogil:
    # Whether a label is new cannot be predicted, so this has no branch.
    cdef double before = tally.sums[label]
    tally.labels[tally.count] = label
    tally.count += not before > 0
    tally.sums[label] = before + weight


cdef inline double take(Tally* tally, vertex_t label) noexcept nogil:
    """Read a sum and zero it. Take every label, then set `count` to 0, before the next use."""
    cdef double total = tally.sums[label]
    tally.sums[label] = 0
    return total
