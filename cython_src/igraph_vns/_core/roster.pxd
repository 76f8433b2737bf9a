# The members of each community, as doubly linked lists.

from igraph_vns._core.types cimport Array, vertex_t

cdef enum:
    END = -1


cdef cppclass Roster:
    Array[vertex_t] first  # by label
    Array[vertex_t] next, previous


cdef inline int enrol_all(Roster* roster, const vertex_t* labels, vertex_t n) except -1 nogil:
    cdef vertex_t v
    roster.first.assign(n, END)
    roster.next.allocate(n)
    roster.previous.allocate(n)
    for v in range(n - 1, -1, -1):
        enrol(roster, v, labels[v])
    return 0


cdef inline void enrol(Roster* roster, vertex_t v, vertex_t label) noexcept nogil:
    roster.next[v] = roster.first[label]
    roster.previous[v] = END
    if roster.first[label] != END:
        roster.previous[roster.first[label]] = v
    roster.first[label] = v


cdef inline void transfer(Roster* roster, vertex_t v, vertex_t old, vertex_t new) noexcept nogil:
    if roster.previous[v] == END:
        roster.first[old] = roster.next[v]
    else:
        roster.next[roster.previous[v]] = roster.next[v]
    if roster.next[v] != END:
        roster.previous[roster.next[v]] = roster.previous[v]
    enrol(roster, v, new)
