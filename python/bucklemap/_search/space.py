"""The points among which an optimum is sought, as a unit cube."""

import itertools
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bucklemap import _core

Floats = NDArray[np.float64]

#: The share of the cube that lies beyond each end of a range, so that a search can reach the end.
BEYOND = 0.02
MOST_PROBLEMS = 100_000


class Axis:
    """A parameter that the search varies."""

    def __init__(self, parameter: _core.Parameter) -> None:
        self.name = parameter.name
        self.is_logarithmic = parameter.is_logarithmic
        self.low, self.high = min(parameter.values), max(parameter.values)
        #: In order, so that like ones are near. None for a range.
        self.choices = None if parameter.is_range else np.sort(parameter.values)
        if parameter.is_range and (parameter.is_whole or self.low == self.high):
            self.choices = self.low + np.arange(self.high - self.low + 1)

    def values_at(self, shares: Floats) -> Floats:
        if self.choices is not None:
            places = (shares * len(self.choices)).astype(np.intp)
            return np.asarray(self.choices[np.clip(places, 0, len(self.choices) - 1)])
        along = (shares - BEYOND) / (1 - 2 * BEYOND)
        # Only numbers of about six digits are tried, so that the winner is just as it is printed.
        if self.is_logarithmic:
            values = self.low * (self.high / self.low) ** along
            scale = 10 ** np.maximum(5 - np.floor(np.log10(values)), 0)
            values = np.round(values * scale) / scale
        else:
            decimals = 5 - math.floor(math.log10(self.high - self.low))
            values = np.round(self.low + (self.high - self.low) * along, decimals)
        return np.asarray(np.minimum(np.maximum(values, self.low), self.high))


@dataclass(frozen=True)
class Space:
    """That of one combination of the values of `for_each`."""

    #: For each parameter that has a list or a range: its axis, or the value at which it is held.
    parts: list[Axis | float]
    #: The values at which those parameters are held, as they are printed.
    held: dict[str, float | str]

    @staticmethod
    def each_of(trials: _core.Trials, origin: str) -> list["Space"]:
        parameters, plan = trials.parameters, trials.plan
        varied = [parameters[i] for i in trials.varied]
        kept = [each for each in parameters if plan.keeps_axis(each.name)]
        axes = {each.name: Axis(each) for each in varied if each not in kept}
        if not axes:
            raise ValueError(
                f"{origin}: there is nothing to vary. Give a number a range, as "
                "{ from = 30, to = 90 }, or a list, and leave it out of for_each."
            )
        if math.prod(len(each.values) for each in kept) > MOST_PROBLEMS:
            raise ValueError(
                f"{origin}: for_each asks for over {MOST_PROBLEMS:,} searches. Give fewer values."
            )
        spaces = []
        for values in itertools.product(*(each.values for each in kept)):
            held = {each.name: value for each, value in zip(kept, values, strict=True)}
            parts = [axes.get(each.name) or held[each.name] for each in varied]
            shown = {each.name: each.word(held[each.name]) or held[each.name] for each in kept}
            spaces.append(Space(parts, shown))
        return spaces

    @property
    def axes(self) -> list[Axis]:
        return [part for part in self.parts if isinstance(part, Axis)]

    @property
    def size(self) -> float:
        """How many points it has."""
        return math.prod(
            math.inf if axis.choices is None else float(len(axis.choices)) for axis in self.axes
        )

    def points_at(self, cube: Floats) -> Floats:
        """Each has a row for each axis or parameter, and a column for each point."""
        points = np.empty((len(self.parts), cube.shape[1]))
        shares = iter(cube)
        for row, part in zip(points, self.parts, strict=True):
            row[:] = part.values_at(next(shares)) if isinstance(part, Axis) else part
        return points

    def numbered(self, numbers: NDArray[np.intp]) -> Floats:
        """Where these of its points are in the cube, if it has choices alone."""
        counts = [len(axis.choices) for axis in self.axes if axis.choices is not None]
        places = np.array(np.unravel_index(numbers, counts))
        return np.asarray((places + 0.5) / np.array(counts)[:, None])
