"""What makes an optimum one to trust: it is solved afresh, and so are the points about it."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from bucklemap import _core
from bucklemap._search.judging import Goal, Judge, Solved
from bucklemap._search.space import Axis, Floats, Space

#: A requirement binds if a move by this share of a range breaks it.
NEAR = 1e-3
#: Within the tolerance, a smooth strength loses less than this many tolerances. A plate's
#: buckling load goes with t³/b, and so loses four.
STEEPEST = 6
#: It loses less than this many within a tenth of the tolerance.
STEEPEST_CLOSE_BY = 2
RANDOM_NEIGHBOURS = 64
#: On each side of the winning one.
CHOICES_TRIED = 250


@dataclass
class Winner:
    #: As the search had it.
    found: Solved
    #: From its printed values alone, with nothing varied.
    config: _core.Config
    solved: Solved


def solve_again(judge: Judge, contenders: Solved) -> Winner | None:
    """The first that holds up. With a fixed number in place of a range, a fold may be no fold."""
    tried = []
    for place in (0, *(2**power for power in range((len(contenders) - 1).bit_length()))):
        found = contenders.taken([min(place, len(contenders) - 1)])
        config = judge.trials.config_at(found.points[:, 0].tolist())
        try:
            solved = Judge(config, judge.compute).solve(np.empty((0, 1)), 1)
        except ValueError:
            # A drawing whose nodes are fixed has stricter checks.
            continue
        if solved.handicaps()[0] > 0:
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


def binding(judge: Judge, space: Space, found: Solved) -> tuple[list[str], list[str]]:
    """The requirements that bind, and the parameters that are at an end of their ranges.

    Among choices, one on outputs binds if it alone rules out a choice that is better. One on inputs
    binds if it rules out the next number.
    """
    binds = np.zeros(len(judge.requirements), bool)
    at_ends = []
    for i, axis in enumerate(space.parts):
        if not isinstance(axis, Axis):
            continue
        own = found.points[i, 0]
        values, is_at_end = _moves(axis, own)
        at_ends += [axis.name] if is_at_end else []
        points = found.points.repeat(len(values), axis=1)
        points[i] = values
        about = judge.solve(points, 1)
        breaks = ~about.is_met & ~np.isnan(np.subtract(*about.sides))
        if axis.choices is not None:
            is_next = np.abs(np.arange(len(values)) - values.index(own)) == 1
            is_better = (about.costs <= found.costs).all(axis=0) & (breaks.sum(axis=0) == 1)
            breaks[: judge.on_inputs] &= is_next & (not judge.varied[i].word(own))
            breaks[judge.on_inputs :] &= is_better
        binds |= breaks.any(axis=1)
    return [
        each.text for each, does in zip(judge.requirements, binds, strict=True) if does
    ], at_ends


def strength_of(judge: Judge) -> str:
    """The output that is maximised or, if there is none, the method's main one."""
    names = {each.name.lower(): each.name for each in judge.outputs if not each.words}
    given = {each.name for each in judge.parameters}
    aims = [names.get(aim.text.lower(), "") for aim in judge.aims if aim.maximises]
    return next((name for name in aims if name and name not in given), judge.outputs[0].name)


def _allowances(judge: Judge, space: Space, winner: Winner, plain: _core.Config) -> dict[str, Any]:
    """Each dimension, with how far it may move for a tolerance of 1."""
    given = _core.given_values(plain)
    of_section = {
        key.name for keys in _core.method_keys().values() for key in keys if key.table == "section"
    }
    searched = {axis.name for axis in space.axes if axis.choices is None}
    # Only the search has a parameter for each coordinate that moves.
    values = {each.name: each.values[0] for each in winner.solved.judge.parameters}
    values |= {
        f"node{i}_{axis}": place
        for i, node in enumerate(given.get("nodes", []), 1)
        for axis, place in zip("xy", node, strict=True)
    }
    found = {}
    for each in judge.parameters:
        name, value = each.name, values[each.name]
        is_entry = re.fullmatch(r"(leg|turn)\d+|node\d+_[xy]|field\d+_(width|thickness)", name)
        is_dimension = name in given and name in (of_section | searched) - {"heading"}
        if each.is_whole or not (is_entry or is_dimension):
            continue
        if name.startswith("node"):
            size = float(np.ptp(given["nodes"], axis=0).max()) / 2
        elif _core.is_angle(name):
            # A hem stays a hem.
            size = 0 if abs(value) == 180 else 90
        else:
            size = abs(value)
        if size > 0:
            found[name] = (value, size, each.bounds)
    return found


@dataclass
class Surroundings:
    """The points within the tolerance of each dimension, whatever the formulas and requirements."""

    #: NaN where the section has no dimension to move.
    worst: float
    warnings: list[str]

    @staticmethod
    def of(judge: Judge, space: Space, winner: Winner, text: str, threads: int) -> "Surroundings":
        config = _core.Config(text, "the optimum")
        tolerance, strength = judge.trials.plan.dimension_tolerance, strength_of(judge)
        allowances = _allowances(judge, space, winner, config)
        own = float(winner.solved.output(strength)[0])
        if not allowances or not own > 0:
            return Surroundings(np.nan, [])
        for name, (value, size, bounds) in allowances.items():
            low, high = np.clip([value - tolerance * size, value + tolerance * size], *bounds)
            config.set(name, f"{{ from = {float(low)!r}, to = {float(high)!r} }}")
        config.set("maximise", f'"{strength}"')
        try:
            about = Judge(config, judge.compute)
        except ValueError as error:
            return Surroundings(np.nan, [f"Its dimensions could not be moved: {error}"])
        middle, sizes = np.array([allowances[each.name][:2] for each in about.varied]).T[:, :, None]
        ends = np.array([each.values for each in about.varied]).T[:, :, None]

        def solve(shares: Floats) -> Solved:
            return about.solve(np.clip(middle + tolerance * sizes * shares, *ends), threads)

        wide, close = (_lowest_nearby(solve, len(middle), strength, reach) for reach in (1, 0.1))
        worst, worst_close_by = (
            float(np.nanmin([own, *each.output(strength)])) for each in (wide, close)
        )
        worst = min(worst, worst_close_by)
        return Surroundings(
            worst, _warnings(strength, tolerance, 1 - worst / own, 1 - worst_close_by / own, wide)
        )


def _lowest_nearby(solve: Any, count: int, strength: str, reach: float) -> Solved:
    """Each dimension alone, random points and corners, and then the worst corners in sight."""
    random = np.random.default_rng(0)
    scattered = random.uniform(-1, 1, (count, RANDOM_NEIGHBOURS))
    shares = np.hstack([np.eye(count), -np.eye(count), scattered, np.sign(scattered)])
    first: Solved = solve(reach * shares)
    values = np.nan_to_num(first.output(strength), nan=np.inf)
    downhill = np.where(values[:count] < values[count : 2 * count], 1.0, -1.0)
    corners = [
        downhill,
        np.where(shares[:, values.argmin()] == 0, downhill, shares[:, values.argmin()]),
    ]
    flips = np.hstack([np.ones((count, 1)), 1 - 2 * np.eye(count)])
    return Solved.joined(
        [first, solve(reach * np.hstack([each[:, None] * flips for each in corners]))]
    )


def _warnings(
    strength: str, tolerance: float, loss: float, loss_close_by: float, about: Solved
) -> list[str]:
    found = []
    # A slope loses ten times as much in ten times the distance.
    if loss_close_by > max(STEEPEST_CLOSE_BY * tolerance, loss / 4):
        found.append(
            f"It sits on a jump: {strength} falls by {loss_close_by:.1%} within "
            f"{10 * tolerance:g}% of its dimensions. Do not rely on more than {strength}_worst."
        )
    elif loss > STEEPEST * tolerance:
        found.append(
            f"It is on a sharp peak, or near a jump: {strength} falls by {loss:.1%} within "
            f"{100 * tolerance:g}% of its dimensions. Do not rely on more than {strength}_worst."
        )
    codes = np.unique(about.output("status")[~about.is_ok]).astype(int)
    if codes.size:
        statuses = " or ".join(about.judge.outputs[-1].words[code] for code in codes)
        found.append(
            f"Some sections within {100 * tolerance:g}% of it have the status {statuses}, and "
            f"{strength}_worst leaves them out. Move it clear of them."
        )
    return found
