"""One search, by SciPy's differential evolution, which takes a whole population at a time."""

import math
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import differential_evolution

from bucklemap._search.evaluator import Goal, Solved
from bucklemap._search.record import Record
from bucklemap._search.space import Floats, Space
from bucklemap._search.worker_pool import StoppedError, WorkerPool

#: A population whose aims differ by this share has settled.
SETTLED = 1e-7
#: Populations are multiples of this, to fill the engine's SIMD lanes.
LANES = 8


def population_for(evaluations: int, axes: int) -> int:
    """More axes take more generations, and a larger budget buys both."""
    wanted = 1.5 * math.sqrt(evaluations / axes)
    return min(max(round(wanted / LANES), 1), 32) * LANES


@dataclass
class Search:
    workers: WorkerPool
    space: Space
    goal: Goal
    #: The most that it may use.
    evaluations: int
    seed: list[int]
    #: Earlier points, of which the best make its first population.
    ancestors: Solved | None = None
    record: Record = field(default_factory=Record)
    #: The last generation of each population.
    survivors: list[Solved] = field(default_factory=list)

    def run(self) -> None:
        """When a population settles, a new one takes up what is left of the budget."""
        random = np.random.default_rng(self.seed)
        axes = len(self.space.axes)
        size = population_for(self.evaluations, axes)
        with suppress(StoppedError):
            while (left := self.evaluations - self.record.evaluations) >= 2 * size:
                first = self._first_population(size, random)
                self.ancestors = None
                differential_evolution(
                    self._ranks,
                    [(0, 1)] * axes,
                    strategy="randtobest1bin",
                    recombination=0.9,
                    maxiter=left // size - 1,
                    init=first,
                    tol=0,
                    atol=SETTLED,
                    polish=False,
                    updating="deferred",
                    vectorized=True,
                    rng=random,
                )
                self.survivors.append(self._latest)

    def warm_start(self) -> Solved | None:
        """What a later search can start from."""
        leader = [self.record.best().taken([0])] if self.record.has_winner else []
        return Solved.joined(leader + self.survivors) if self.survivors else None

    def _first_population(self, size: int, random: np.random.Generator) -> Floats:
        """Returns the best of the ancestors, and fills the rest at random."""
        cube = random.random((size, len(self.space.axes)))
        if self.ancestors:
            best = np.argsort(self.goal.ranks(self.ancestors), kind="stable")[: 3 * size // 4]
            cube[: len(best)] = self.ancestors.cube[:, best].T
        return cube

    def _ranks(self, cube: Floats) -> Floats:
        self._latest = solved = self.workers.solve(self.space, cube)
        penalties = solved.penalties()
        self.record.add(solved, penalties)
        return self.goal.ranks(solved, penalties)
