"""The least strength within a tolerance of an optimum's dimensions."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bucklemap import _core
from bucklemap._amounts import with_unit
from bucklemap._config import inline
from bucklemap._search.evaluator import Evaluator, Solved
from bucklemap._search.space import Floats, Space
from bucklemap._search.verification import Winner

#: In tolerances: the loss that makes a jump, and the one that makes a peak sharp. A plate loses
#: four, since its buckling load goes with t³/b.
JUMP, SHARP = 2, 10
RANDOM_NEIGHBOURS = 64


class _Allowance(NamedTuple):
    value: float
    #: How far it may move for a tolerance of 1.
    size: float
    #: The least and the greatest value that its key may have.
    bounds: tuple[float, float]
    unit: str


def strength_of(evaluator: Evaluator) -> str:
    """The output that is maximised or, if there is none, the method's main one."""
    names = {each.name.lower(): each.name for each in evaluator.outputs if not each.words}
    given = {each.name for each in evaluator.parameters}
    aims = [names.get(aim.text.lower(), "") for aim in evaluator.aims if aim.maximises]
    return next((name for name in aims if name and name not in given), evaluator.outputs[0].name)


def _allowances(
    evaluator: Evaluator, space: Space, winner: Winner, plain: _core.Config
) -> dict[str, _Allowance]:
    """Finds how far each dimension of the section, and each other range, may move."""
    given = _core.given_values(plain)
    of_section = {
        key.name for keys in _core.method_keys().values() for key in keys if key.table == "section"
    }
    searched = {axis.name for axis in space.axes if axis.choices is None}
    # Only the search has a parameter for each coordinate that moves.
    values = {each.name: each.values[0] for each in winner.solved.evaluator.parameters}
    values |= {
        f"node{i}_{axis}": place
        for i, node in enumerate(given.get("nodes", []), 1)
        for axis, place in zip("xy", node, strict=True)
    }
    found = {}
    for each in evaluator.parameters:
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
            found[name] = _Allowance(value, size, each.bounds, each.unit)
    return found


@dataclass
class Surroundings:
    """The points within the tolerance of each dimension, whatever the formulas and requirements."""

    #: NaN where the section has no dimension to move.
    worst: float
    warnings: list[str]
    #: The greatest, where there is a required strength.
    utilisation: float | None = None

    @staticmethod
    def of(
        evaluator: Evaluator, space: Space, winner: Winner, text: str, threads: int
    ) -> "Surroundings":
        config = _core.Config(text, "the optimum")
        tolerance, strength = evaluator.trials.plan.dimension_tolerance, strength_of(evaluator)
        allowances = _allowances(evaluator, space, winner, config)
        own = float(winner.solved.output(strength)[0])
        if not allowances or not own > 0:
            return Surroundings(np.nan, [])
        for name, (value, size, bounds, unit) in allowances.items():
            low, high = np.clip([value - tolerance * size, value + tolerance * size], *bounds)
            config.set(name, inline(with_unit({"from": float(low), "to": float(high)}, unit)))
        config.set("maximise", f'"{strength}"')
        _keep_requirements_on_outputs(evaluator, winner, config)
        try:
            about = Evaluator(config, evaluator.compute)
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
        warnings = _warnings(strength, tolerance, 1 - worst / own, 1 - worst_close_by / own, wide)
        # The weakest need not be the most heavily used, where there are several actions.
        weakest = [int(np.nan_to_num(wide.output(strength), nan=np.inf).argmin())]
        utilisation = None
        if "utilisation" in about.units:
            used = np.nan_to_num(wide.output("utilisation"))
            weakest.append(int(used.argmax()))
            utilisation = float(max(used.max(), winner.solved.output("utilisation")[0]))
        if broken := _broken_by(wide.taken(weakest)):
            warnings.append(
                f"Its worst neighbour within {100 * tolerance:g}% of its dimensions does not meet "
                f"{' or '.join(broken)}. Ask for a margin if it must."
            )
        return Surroundings(worst, warnings, utilisation)


def _keep_requirements_on_outputs(
    evaluator: Evaluator, winner: Winner, config: _core.Config
) -> None:
    """Each variable that they name is held at its value in the winner."""
    texts = [each.text for each in evaluator.requirements if each.output in evaluator.units]
    named = set(re.findall(r"\w+", " ".join(texts).lower()))
    variables = _core.variable_names(winner.config)
    held = {
        each.name: with_unit(each.values[0], each.unit)
        for each in winner.solved.evaluator.parameters
        if each.name in variables and each.name.lower() in named
    }
    if held:
        config.set("variables", inline(held))
    if texts:
        config.set("require", inline(texts))


def _broken_by(neighbours: Solved) -> list[str]:
    """The requirements on outputs that any of those with a result does not meet."""
    breaks = ~neighbours.is_met & neighbours.is_ok
    requirements = zip(neighbours.evaluator.requirements, breaks, strict=True)
    return [f'"{each.text}"' for each, row in requirements if row.any() and each.output]


def _lowest_nearby(
    solve: Callable[[Floats], Solved], count: int, strength: str, reach: float
) -> Solved:
    """Each dimension alone, random points and corners, and then the worst corners in sight."""
    random = np.random.default_rng(0)
    scattered = random.uniform(-1, 1, (count, RANDOM_NEIGHBOURS))
    shares = np.hstack([np.eye(count), -np.eye(count), scattered, np.sign(scattered)])
    first = solve(reach * shares)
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
    if loss_close_by > max(JUMP * tolerance, loss / 4):
        found.append(
            f"It sits on a jump: {strength} falls by {loss_close_by:.1%} within "
            f"{10 * tolerance:g}% of its dimensions. Do not rely on more than {strength}_worst."
        )
    elif loss > min(SHARP * tolerance, 10 * loss_close_by + JUMP * tolerance):
        found.append(
            f"It is on a sharp peak, or near a jump: {strength} falls by {loss:.1%} within "
            f"{100 * tolerance:g}% of its dimensions. Do not rely on more than {strength}_worst."
        )
    codes = np.unique(about.output("status")[~about.is_ok]).astype(int)
    if codes.size:
        statuses = " or ".join(about.evaluator.outputs[-1].words[code] for code in codes)
        found.append(
            f"Some sections within {100 * tolerance:g}% of it have the status {statuses}, and "
            f"{strength}_worst leaves them out. Move it clear of them."
        )
    return found
