# Modularity and CPM, directed or not, as one objective. The value of a partition is
#
#     its inner weight - scale / 2 * sum over communities (mass ** 2 - skew ** 2).
#
# For modularity a vertex's mass is its strength, and its skew is out-strength less in-strength:
# out * in = (mass ** 2 - skew ** 2) / 4. For CPM its mass is its node weight. Loops, and edges
# hidden by contraction, add the same to every partition's value and are left out.

from libc.stdint cimport uint32_t

from igraph_vns._core.graph cimport Adjacency
from igraph_vns._core.types cimport Array, vertex_t


cdef cppclass Problem:
    vertex_t n
    Adjacency* adjacency  # the caller's graph, or else `own_adjacency`
    Adjacency own_adjacency
    Array[double] masses
    Array[double] skews   # empty where the graph is undirected
    double scale
    double total_mass


# All that pricing a move reads of a label, in one cache line.
cdef struct Community:
    double mass
    double pull     # the weight between it and the vertex being priced, if `visit` is the present
    uint32_t visit
    vertex_t size


cdef cppclass Partition:
    Array[vertex_t] labels        # within 0..n-1
    Array[Community] communities  # by label
    Array[double] skews           # by label
    Array[vertex_t] unused        # the labels of size 0
    uint32_t visit                # counts the vertices priced


cdef int make_singletons(Problem* problem, Partition* partition) except -1 nogil
cdef int count_up(Problem* problem, Partition* partition) except -1 nogil
cdef double value_of(Problem* problem, Partition* partition) noexcept nogil
cdef double penalty_of(Problem* problem, Partition* partition) noexcept nogil
cdef int merge_masses(
    Problem* fine, const vertex_t* labels, vertex_t n_labels, Problem* coarse
) except -1 nogil


cdef inline double tolerance_of(Problem* problem, double mass, double weight) noexcept nogil:
    """A gain must exceed this to count, since rounding could explain a smaller one."""
    return 1e-12 * (weight + problem.scale * mass * problem.total_mass)


cdef inline void relabel(
    Problem* problem, Partition* partition, vertex_t v, vertex_t label
) noexcept nogil:
    """Move v to another label, which is in use or is the last unused one."""
    cdef vertex_t home = partition.labels[v]
    if partition.communities[label].size == 0:
        partition.unused.pop_back()
    partition.labels[v] = label
    partition.communities[home].size -= 1
    partition.communities[label].size += 1
    partition.communities[home].mass -= problem.masses[v]
    partition.communities[label].mass += problem.masses[v]
    if not problem.skews.empty():
        partition.skews[home] -= problem.skews[v]
        partition.skews[label] += problem.skews[v]
    if partition.communities[home].size == 0:
        partition.unused.push_within_capacity(home)
