"""Graphs for the tests."""

import random

import igraph
from hypothesis import strategies

TRIANGLES = [0, 0, 0, 1, 1, 1]


def bridged(*extra_edges, n=6, directed=False):
    """Two triangles and the bridge 2-3, which is edge 3."""
    edges = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5), *extra_edges]
    return igraph.Graph(n, edges, directed=directed)


def karate():
    return igraph.Graph.Famous("Zachary")


def planted(n, seed=0, group=25, degree=6, mixing=0.2, directed=False):
    """Groups of consecutive vertices, with a few loops and parallel edges."""
    rng = random.Random(seed)
    edges = []
    for _ in range(n * degree // 2):
        u = rng.randrange(n)
        near = min(u // group * group + rng.randrange(group), n - 1)
        edges.append((u, rng.randrange(n) if rng.random() < mixing else near))
    return igraph.Graph(n, edges, directed=directed)


def random_weights(graph, seed=0):
    rng = random.Random(seed)
    return [rng.uniform(0.1, 5) for _ in range(graph.ecount())]


def ring_of_cliques(count, size):
    graph = igraph.disjoint_union([igraph.Graph.Full(size)] * count)
    graph.add_edges([(i * size, ((i + 1) % count) * size + 1) for i in range(count)])
    return graph


@strategies.composite
def multigraphs(draw, max_vertices, min_vertices=1, directed=False):
    """(graph, weights), with loops, parallel edges, zero weights and several components."""
    rng = random.Random(draw(strategies.integers(0, 2**32)))
    n = rng.randint(min_vertices, max_vertices)
    n_edges = rng.randint(n // 2, rng.choice([2, 2, 5]) * n)
    reach = rng.choice([3, n])
    edges = []
    for _ in range(n_edges):
        u = rng.randrange(n)
        edges.append((u, (u + rng.randint(-reach, reach)) % n))
    weights = rng.choice(
        [None, [rng.randrange(5) for _ in edges], [rng.lognormvariate(0, 1.5) for _ in edges]]
    )
    return igraph.Graph(n, edges, directed=directed), weights
