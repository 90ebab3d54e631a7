"""A winner is solved afresh, and what holds it back is found."""

from dataclasses import dataclass

import numpy as np

from bucklemap import _core
from bucklemap._search.evaluator import Evaluator, Goal, Solved
from bucklemap._search.space import Axis, Space

#: A requirement binds if a move by this share of a range breaks it.
NEAR = 1e-3
#: On each side of the winning one.
CHOICES_TRIED = 250


@dataclass
class Winner:
    #: As the search had it.
    found: Solved
    #: From its printed values alone, with nothing varied.
    config: _core.Config
    solved: Solved


def solve_again(evaluator: Evaluator, contenders: Solved) -> Winner | None:
    """The first that holds up. With a fixed number in place of a range, a fold may be no fold."""
    tried = []
    for place in (0, *(2**power for power in range((len(contenders) - 1).bit_length()))):
        found = contenders.taken([min(place, len(contenders) - 1)])
        config = evaluator.trials.config_at(found.points[:, 0].tolist())
        try:
            solved = Evaluator(config, evaluator.compute).solve(np.empty((0, 1)), 1)
        except ValueError:
            # A drawing whose nodes are fixed has stricter checks.
            continue
        if solved.penalties()[0] > 0:
            continue
        tried.append(Winner(found, config, solved))
        if np.all(solved.costs <= found.costs + 1e-6 * np.abs(found.costs)):
            break
    return min(tried, key=lambda each: Goal().ranks(each.solved)[0], default=None)


def _moves(axis: Axis, value: float) -> tuple[list[float], bool]:
    """The values at which to try the requirements, and whether this one is at an end of a range."""
    if axis.choices is not None:
        place = int(np.searchsorted(axis.choices, value))
        return axis.choices[max(place - CHOICES_TRIED, 0) : place + CHOICES_TRIED].tolist(), False
    span = value * np.log(axis.high / axis.low) if axis.is_logarithmic else axis.high - axis.low
    moved = np.clip([value - NEAR * span, value + NEAR * span], axis.low, axis.high)
    return moved.tolist(), min(value - axis.low, axis.high - value) < NEAR * span


def binding(evaluator: Evaluator, space: Space, found: Solved) -> tuple[list[str], list[str]]:
    """The requirements that bind, and the parameters that are at an end of their ranges.

    Among choices, one on outputs binds if it alone rules out a choice that is better. One on inputs
    binds if it rules out the next number.
    """
    binds = np.zeros(len(evaluator.requirements), bool)
    at_ends = []
    for i, axis in enumerate(space.parts):
        if not isinstance(axis, Axis):
            continue
        own = found.points[i, 0]
        values, is_at_end = _moves(axis, own)
        at_ends += [axis.name] if is_at_end else []
        points = found.points.repeat(len(values), axis=1)
        points[i] = values
        about = evaluator.solve(points, 1)
        breaks = ~about.is_met & ~np.isnan(np.subtract(*about.sides))
        if axis.choices is not None:
            is_next = np.abs(np.arange(len(values)) - values.index(own)) == 1
            is_better = (about.costs <= found.costs).all(axis=0) & (breaks.sum(axis=0) == 1)
            breaks[: evaluator.on_inputs] &= is_next & (not evaluator.varied[i].word(own))
            breaks[evaluator.on_inputs :] &= is_better
        binds |= breaks.any(axis=1)
    return [
        each.text for each, does in zip(evaluator.requirements, binds, strict=True) if does
    ], at_ends
