"""Restores the cheapest deleted vertices, without pricing them all at each step.

Costs wait in a heap, and one that has risen is mended when it comes to the top. One that has fallen
goes unnoticed, so the choice is nearly the cheapest, not always exactly.
"""

from igraph_vns._core.budget cimport spend
from igraph_vns._core.heap cimport Heap, append_unordered, heapify, pop, raise_top, top
from igraph_vns._core.rng cimport random_unit


cdef int restore_down_to(Fragments fragments, vertex_t k, Rng* rng) except -1 nogil:
    """While far from k it is less exact, or a growing giant would stale every key."""
    cdef Heap queue
    cdef vertex_t i
    cdef double key, slack
    if fragments.deleted.length() <= k:
        return 0
    for i in range(fragments.deleted.length()):
        append_unordered(&queue, key_of(fragments, fragments.deleted[i], rng), fragments.deleted[i])
        spend(fragments.meter, 5)
    heapify(&queue)
    while fragments.deleted.length() > k:
        slack = 0.25 if fragments.deleted.length() > k + 1000 else 0.02
        key = key_of(fragments, top(&queue).item, rng)
        if key < top(&queue).key * (1 + slack) + 0.5 or fragments.meter.expired:
            fragments.restore(pop(&queue).item)
        else:
            raise_top(&queue, key)
            spend(fragments.meter, 5)
    return 0


cdef inline double key_of(Fragments fragments, vertex_t v, Rng* rng) noexcept nogil:
    """The cost, with a fraction that breaks ties at random."""
    return fragments.restore_cost(v) + 0.5 * random_unit(rng)
