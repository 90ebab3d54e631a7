"""The searches that find one optimum, or one front, and the order in which they run."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

import numpy as np

from bucklemap._search.evaluator import Goal, Solved
from bucklemap._search.evolution import Search
from bucklemap._search.record import Record
from bucklemap._search.space import Space
from bucklemap._search.worker_pool import StoppedError, WorkerPool
from bucklemap._spread import even_places

Jobs = Sequence[Callable[[], None]]

#: Populations that start apart, since one alone can settle on the wrong hill. With many axes there
#: are more, and only the best of them go on.
FEWEST_ISLANDS, MOST_ISLANDS = 4, 24
#: For each axis, what an island needs to show how high its hill is.
ISLAND_EVALUATIONS = 90
#: A search needs a few generations to be of use.
LEAST_EVALUATIONS = 48
#: The most points of a front among choices alone, which is otherwise given whole.
MOST_POINTS = 200


class Problem:
    """For one combination of the values of `for_each`."""

    def __init__(self, workers: WorkerPool, space: Space) -> None:
        self.workers, self.space = workers, space
        self.plan = workers.evaluator.trials.plan
        self.record = Record()
        self.is_front = len(workers.evaluator.aims) == 2
        self.tries_all = space.size <= self.plan.evaluations
        #: Each has one optimum.
        self.goals = [Goal()]
        #: The searches of the last stage, and how many there have been in all.
        self._searches: list[Search] = []
        self._begun = 0

    def stages(self) -> Iterator[Jobs]:
        """The jobs of one stage can run at once, and must end before the next stage is taken."""
        if self.tries_all:
            yield [self._try_all]
        elif self.is_front:
            yield from self._stage([Goal(0), Goal(1)] * (FEWEST_ISLANDS // 2), 0.3)
            for share in (1 / 3, 1 / 2, 1):
                self._space_out_goals()
                yield from self._stage(self.goals, share)
        else:
            axes = len(self.space.axes)
            afforded = self.plan.evaluations // (2 * axes * ISLAND_EVALUATIONS)
            islands = max(min(afforded, 3 * (axes - 2), MOST_ISLANDS), FEWEST_ISLANDS)
            yield from self._stage([Goal()] * islands, 0.55)
            if islands > FEWEST_ISLANDS:
                yield from self._stage([Goal()] * FEWEST_ISLANDS, 0.5, apart=True)
            yield from self._stage([Goal()], 1)

    def _ancestors(self, count: int, apart: bool) -> list[Solved | None]:
        """For each search: all that is known or, to keep them `apart`, one of the best islands."""
        lines = [known for search in self._searches if (known := search.warm_start())]
        if not lines:
            return [None] * count
        if apart:
            lines.sort(key=lambda known: Goal().ranks(known).min())
            return [lines[i % len(lines)] for i in range(count)]
        front = [self.record.best()] if self.is_front and self.record.has_winner else []
        return [Solved.joined(front + lines)] * count

    def _stage(self, goals: list[Goal], share: float, *, apart: bool = False) -> Iterator[Jobs]:
        """It takes that share of the evaluations that are left."""
        evaluations = int(share * (self.plan.evaluations - self.record.evaluations))
        count = min(len(goals), max(evaluations // LEAST_EVALUATIONS, 1))
        places = even_places(len(goals), count).tolist()
        self._searches = [
            Search(
                self.workers,
                self.space,
                goals[place],
                evaluations // count,
                [self.plan.seed, self._begun + place],
                ancestors,
            )
            for place, ancestors in zip(places, self._ancestors(count, apart), strict=True)
        ]
        self._begun += len(goals)
        yield [search.run for search in self._searches]
        for search in self._searches:
            self.record.merge(search.record)

    def _try_all(self) -> None:
        size, step = int(self.space.size), 1024
        with suppress(StoppedError):
            for first in range(0, size, step):
                cube = self.space.numbered(np.arange(first, min(first + step, size)))
                solved = self.workers.solve(self.space, cube)
                self.record.add(solved, solved.penalties())

    def _space_out_goals(self) -> None:
        """The two ends, and the best of the first aim at even steps of the second between them."""
        self.goals = [Goal(1), Goal(0)]
        if not self.record.has_winner:
            return
        costs = self.record.best().costs[1]
        levels = np.linspace(costs[0], costs[-1], self.plan.front_points)[:-1]
        # Many sections may share the least area, and the strongest of them is wanted.
        self.goals[1:1] = [Goal(0, level + 1e-10 * abs(level)) for level in levels]

    def contenders(self) -> list[Solved]:
        """For each optimum: the winner, and then those that would take its place."""
        best = self.record.best()
        if not self.is_front:
            return [best]
        if self.tries_all and len(best) <= MOST_POINTS:
            winners = list(range(len(best)))
        else:
            if self.tries_all or self.workers.is_stopped:
                self._space_out_goals()
            # The first stands for the first two goals.
            winners = sorted({0, *(int(goal.ranks(best).argmin()) for goal in self.goals[2:])})
        return [best.taken(slice(winner, None, -1 if winner else 1)) for winner in winners]
