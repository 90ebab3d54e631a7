"""One search, by SciPy's differential evolution, which takes a whole population at a time."""

import math
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import OptimizeResult, differential_evolution

from bucklemap._search.crew import Crew, StoppedError
from bucklemap._search.judging import Goal, Solved
from bucklemap._search.record import Record
from bucklemap._search.space import Floats, Space

#: A population whose aims differ by this share has settled.
SETTLED = 1e-7
#: Populations are multiples of this, to fill the engine's SIMD lanes.
LANES = 8


def population_for(evaluations: int, axes: int) -> int:
    """More axes take more generations, and a larger budget buys both."""
    wanted = 1.5 * math.sqrt(evaluations / axes)
    return min(max(round(wanted / LANES), 1), 32) * LANES


class Breeder:
    """The "current to p-best" mutation of JADE, as a strategy for SciPy.

    SciPy's own strategies choose the parents of each child in turn, which takes a fifth as long as
    solving it. This breeds a generation at once.
    """

    #: The share of the population towards which the rest are drawn.
    LEADERS = 0.15
    #: The chance that a child takes each of its numbers from the mutant.
    CROSSOVER = 0.9

    def __init__(self) -> None:
        self._parents: Floats | None = None
        self._children: list[Floats] = []
        #: Of the latest generation, from the best.
        self._order = np.zeros(1, np.intp)

    def note(self, intermediate_result: OptimizeResult) -> None:
        """SciPy tells a callback by the name of this argument."""
        self._order = np.argsort(intermediate_result.population_energies, kind="stable")

    def child(self, number: int, population: Floats, rng: np.random.Generator) -> Floats:
        if population is not self._parents:
            self._parents, self._children = population, list(self._breed(population, rng))
        return self._children[number]

    def _breed(self, parents: Floats, random: np.random.Generator) -> Floats:
        size, axes = parents.shape
        leaders = self._order[: max(2, round(self.LEADERS * size))]
        first = random.integers(size, size=size)
        second = (first + random.integers(1, size, size)) % size
        steps = parents[random.choice(leaders, size)] - parents + parents[first] - parents[second]
        mutants = parents + random.uniform(0.4, 0.9, (size, 1)) * steps
        # One that would leave the cube goes half-way to its face.
        inside = np.clip(mutants, 0, 1)
        mutants = np.where(inside == mutants, mutants, (inside + parents) / 2)
        crosses = random.random((size, axes)) < self.CROSSOVER
        crosses[np.arange(size), random.integers(axes, size=size)] = True
        return np.where(crosses, mutants, parents)


@dataclass
class Search:
    crew: Crew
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
                self.ancestors, breeder = None, Breeder()
                differential_evolution(
                    self._ranks,
                    [(0, 1)] * axes,
                    strategy=breeder.child,
                    callback=breeder.note,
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

    def legacy(self) -> Solved | None:
        """What a later search can start from."""
        leader = [self.record.best().taken([0])] if self.record.has_winner else []
        return Solved.joined(leader + self.survivors) if self.survivors else None

    def _first_population(self, size: int, random: np.random.Generator) -> Floats:
        """A Latin hypercube, so that each choice has its share."""
        strata = random.permuted(np.tile(np.arange(size), (len(self.space.axes), 1)), axis=1)
        cube = (strata + random.random(strata.shape)) / size
        if self.ancestors:
            best = np.argsort(self.goal.ranks(self.ancestors), kind="stable")[: 3 * size // 4]
            cube[:, : len(best)] = self.ancestors.cube[:, best]
        return np.asarray(cube.T)

    def _ranks(self, cube: Floats) -> Floats:
        self._latest = solved = self.crew.solve(self.space, cube)
        handicaps = solved.handicaps()
        self.record.add(solved, handicaps)
        return self.goal.ranks(solved, handicaps)
