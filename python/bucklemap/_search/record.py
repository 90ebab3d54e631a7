"""What a search keeps of the points that it has tried."""

import numpy as np
from numpy.typing import NDArray

from bucklemap._search.evaluator import Solved
from bucklemap._search.space import Floats


def _without_rounding(costs: Floats) -> Floats:
    """Sections from one strip have areas that differ in their last digits alone."""
    fractions, exponents = np.frexp(costs)
    return np.asarray(np.ldexp(np.round(fractions * 2**36), exponents - 36))


def unbeaten(first: Floats, second: Floats) -> NDArray[np.intp]:
    """The points that no other matches in both costs, from the least of the second."""
    first, second = _without_rounding(first), _without_rounding(second)
    order = np.lexsort((first, second))
    least_before = np.minimum.accumulate(np.append(np.inf, first[order][:-1]))
    return np.asarray(order[first[order] < least_before])


class Record:
    def __init__(self) -> None:
        self.evaluations = 0
        #: The one that came nearest, until there is one that could win.
        self.nearest: Solved | None = None
        self._nearest_penalty = np.inf
        self._kept: list[Solved] = []
        self._least_cost = np.inf

    def add(self, solved: Solved, penalties: Floats) -> None:
        self.evaluations += len(solved)
        self._keep(solved, penalties)

    def merge(self, other: "Record") -> None:
        self.evaluations += other.evaluations
        if other.nearest:
            self._keep(other.nearest, other.nearest.penalties())
        self._kept += other._kept
        self._least_cost = min(self._least_cost, other._least_cost)

    def _keep(self, solved: Solved, penalties: Floats) -> None:
        nearest = int(penalties.argmin())
        if penalties[nearest] < self._nearest_penalty:
            self.nearest, self._nearest_penalty = solved.taken([nearest]), penalties[nearest]
        if penalties[nearest] > 0:
            return
        if len(solved.aims) == 2:
            self._kept.append(solved.taken(penalties == 0))
            if len(self._kept) > 64:
                self._kept = [self.best()]
            return
        costs = np.where(penalties == 0, solved.costs[0], np.inf)
        if costs.min() < self._least_cost:
            self._least_cost = costs.min()
            self._kept.append(solved.taken([int(costs.argmin())]))

    @property
    def has_winner(self) -> bool:
        return bool(self._kept)

    def best(self) -> Solved:
        """For one aim, each point that has led, best first. For two, those that none has beaten."""
        kept = Solved.joined(self._kept)
        costs = kept.costs
        return kept.taken(
            unbeaten(*costs) if len(costs) == 2 else np.argsort(costs[0], kind="stable")
        )
