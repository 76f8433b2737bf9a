"""The split of highest edge ratio (Cafieri, Hansen and Liberti 2010).

For a given ratio the conditions on both sides are linear. Instead of bisecting on the ratio, each
program asks for a split that beats the last one found, which ends on the exact fraction.
"""

from __future__ import annotations

import math

import numpy as np

from igraph_vns._adapter import Ids, Network
from igraph_vns._core.exact.bisection import Goal
from igraph_vns._core.hierarchy import Hierarchy
from igraph_vns._divisive import Parts
from igraph_vns._exact.cluster import Cluster, Side
from igraph_vns._exact.guesses import Bisection
from igraph_vns._exact.run import Run
from igraph_vns._exact.scip import SubsetProgram
from igraph_vns._exact.top_down import Proof, Verdict
from igraph_vns._results import DivisiveClustering
from igraph_vns._scores import smallest_ratio

_ROUNDING = 1e-12
_LEAST_MARGIN = 1e-5  # that a solver looks for where the weights are no integers


class EdgeRatioCriterion:
    """It reckons in conductance, the share of a side's strength that leaves it: 1 / (1 + ratio)."""

    least_size = 2
    resolution = 1.0

    def __init__(
        self, network: Network, run: Run, min_ratio: float, start: DivisiveClustering
    ) -> None:
        self._network = network
        self._run = run
        self._limit = (1 + _ROUNDING) / (1 + min_ratio)
        self._known: dict[bytes, Side] = {}  # the start's splits, by their sets
        for split in start.splits:
            if split.value < math.inf:
                vertices = np.sort(np.array(split.left + split.right, np.int32))
                self._known[vertices.tobytes()] = np.isin(vertices, split.left)

    def begin(self, hierarchy: Hierarchy) -> Parts:
        return hierarchy.separate_components(self._network.arrays)

    def guess(self, cluster: Cluster) -> Side:
        known = self._known.get(cluster.vertices.tobytes())
        if known is not None:
            return known
        bisection = Bisection(Goal.EDGE_RATIO, cluster.edges, cluster.strengths, cluster.outer)
        return bisection.guess(self._run.budget)

    def value(self, cluster: Cluster, side: Side) -> float:
        leaving, volume = _worse_side(cluster, side)
        if leaving > self._limit * volume:
            return -math.inf
        return max(volume - leaving, 0) / leaving if leaving > 0 else math.inf

    def quality(self, labels: Ids) -> float:
        return smallest_ratio(self._network, labels)

    def proofs(self, cluster: Cluster, guess: Side) -> list[Proof]:
        return [lambda: self._prove(cluster, guess)]

    def _prove(self, cluster: Cluster, best: Side) -> Verdict:
        # The sides of a split share at least all that leaves the cluster.
        if cluster.outer.sum() >= self._limit * cluster.strengths.sum():
            return Verdict(None, True)
        while True:
            side, is_proven = self._beat(cluster, best)
            if side is None or self.value(cluster, side) <= self.value(cluster, best):
                return Verdict(best, is_proven)
            best = side

    def _beat(self, cluster: Cluster, best: Side) -> Verdict:
        """Maximise the worse side's margin: what more could leave it at the same conductance."""
        if self._run.is_over():
            return Verdict(None, False)
        conductance, cutoff = self._limit, -_LEAST_MARGIN
        if self.value(cluster, best) > -math.inf:
            leaving, volume = _worse_side(cluster, best)
            conductance = leaving / volume
            cutoff = 0.9 / volume if cluster.is_integral else _LEAST_MARGIN
        program = SubsetProgram(cluster.edges)
        program.fix(int(np.argmax(cluster.edges.degrees)), False)
        program.model.addCons(program.sum(program.chosen) >= 1)
        cut = program.model.addVar(vtype="I" if cluster.is_integral else "C")
        program.model.addCons(cut >= program.cut())
        margins = conductance * cluster.strengths - cluster.outer
        margin = program.total(margins)
        worse = program.variable_at_most(margin - cut, margins.sum() - margin - cut)
        side, is_proven, _ = program.maximize(worse, cutoff, self._run)
        return Verdict(side, is_proven)


def _worse_side(cluster: Cluster, side: Side) -> tuple[float, float]:
    """The weight that leaves it, and its strength."""
    if side.all() or not side.any():
        return math.inf, 1.0
    cut = cluster.edges.cut(side)
    sums = [(cut + cluster.outer[s].sum(), cluster.strengths[s].sum()) for s in (side, ~side)]
    leaving, volume = max(sums, key=lambda pair: pair[0] / pair[1])
    return float(leaving), float(volume)
