"""From a config to its optima."""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from bucklemap import _core
from bucklemap._config import ConfigLike, engine_config
from bucklemap._search import verification
from bucklemap._search.evaluator import BREAKS_INPUTS, HAS_NO_RESULT, Evaluator, Solved
from bucklemap._search.optima import Optimum, held_text
from bucklemap._search.problem import Problem
from bucklemap._search.record import unbeaten
from bucklemap._search.space import Space
from bucklemap._search.surroundings import Surroundings, strength_of
from bucklemap._search.worker_pool import WorkerPool


@dataclass
class Findings:
    optima: list[Optimum] = field(default_factory=list)
    #: Why each search that has no optimum has none.
    failures: list[str] = field(default_factory=list)
    evaluations: int = 0
    is_stopped: bool = False


def _value_of(output: _core.Output, number: float) -> Any:
    if output.words:
        word = output.words[int(number)]
        return {"true": True, "false": False}.get(word, word)
    if not math.isfinite(number):
        return None
    return float(number) if output.dtype == "float64" else int(number)


def _parameters_at(evaluator: Evaluator, solved: Solved) -> dict[str, Any]:
    return {
        each.name: each.word(value) or (int(value) if each.is_whole else value)
        for each, value in zip(evaluator.varied, solved.points[:, 0].tolist(), strict=True)
    }


def _gap(lesser: float, greater: float) -> str:
    if math.isnan(lesser - greater):
        return ", which has no value there"
    share = (lesser - greater) / max(abs(lesser), abs(greater), 1e-300)
    return f" by {100 * share:.3g}%" if 0 < share < 1 else f" by {lesser - greater:.4g}"


def _why_none(problem: Problem, origin: str) -> str:
    evaluator, nearest = problem.workers.evaluator, problem.record.nearest
    where = held_text(problem.space.held)
    start = f"{f'at {where}, ' if where else ''}none of the {problem.record.evaluations:,} points"
    if not nearest:
        return f"{origin}: the search{f' at {where}' if where else ''} was stopped before it began."
    point = _parameters_at(evaluator, nearest)
    at = held_text({name: value for name, value in point.items() if name not in problem.space.held})
    penalty = nearest.penalties()[0]
    if penalty == 0:
        return (
            f"{origin}: {start} tried holds up when it is solved again with fixed numbers, as at "
            f"{at}. Solve that point to see why, and keep the ranges clear of it."
        )
    if penalty == HAS_NO_RESULT:
        status = _value_of(evaluator.outputs[-1], nearest.outputs[-1, 0])
        why = {"ok": "an aim has no value"}.get(status, f"the status is {status}")
        if status in ("bad_input", "outside_rules"):
            why += ": " + evaluator.trials.fault_at(nearest.points[:, 0].tolist()).removesuffix(".")
        return f"{origin}: {start} tried has a result. At {at}, {why}. Change the ranges."
    is_of_inputs = penalty >= BREAKS_INPUTS
    shortfalls = nearest.shortfalls[: evaluator.on_inputs if is_of_inputs else None, 0]
    broken = [i for i in np.argsort(shortfalls, kind="stable") if shortfalls[i] > 0]
    lesser, greater = (side[:, 0] for side in nearest.sides)
    gaps = " and ".join(
        f"{evaluator.requirements[i].text}{_gap(lesser[i], greater[i])}" for i in broken
    )
    return (
        f"{evaluator.requirements[broken[0]].place}: {start} tried meets every requirement. The "
        f"nearest, at {at}, misses {gaps}. Relax that, widen the ranges, or raise evaluations."
    )


def _description(problem: Problem, strength: str) -> dict[str, Any]:
    """What a table or a chart needs to know of the search."""
    evaluator = problem.workers.evaluator
    units = {name: unit for name, unit in evaluator.units.items() if unit}
    return {
        "maximise": [_name_of(evaluator, aim) for aim in evaluator.aims if aim.maximises],
        "minimise": [_name_of(evaluator, aim) for aim in evaluator.aims if not aim.maximises],
        "for_each": list(problem.space.held),
        "varied": [axis.name for axis in problem.space.axes],
        "formulas": [each.name for each in evaluator.parameters if each.formula and each.varies],
        "strength": strength,
        "units": units | ({f"{strength}_worst": units[strength]} if strength in units else {}),
    }


def _name_of(evaluator: Evaluator, aim: _core.Aim) -> str:
    """As the output or the parameter is spelt, unless it is a formula."""
    names = evaluator.units.keys()
    alike = (name for name in names if name.lower() == aim.text.lower())
    return aim.text if aim.text in names else next(alike, aim.text)


def _examined(problem: Problem, contenders: Solved) -> tuple[Optimum, Solved] | None:
    evaluator, space = problem.workers.evaluator, problem.space
    winner = verification.solve_again(evaluator, contenders)
    if winner is None:
        return None
    strength, text = strength_of(evaluator), _core.plain_config(winner.config)
    about = Surroundings.of(evaluator, space, winner, text, problem.workers.threads_each)
    binding, at_ends = verification.binding(evaluator, space, winner.found)
    names = [_name_of(evaluator, aim) for aim in evaluator.aims]
    kept = {*evaluator.trials.kept_outputs, *names, strength, "within_limits", "utilisation"}
    kept |= {each.name for each in evaluator.parameters if each.formula}
    outputs = {
        each.name: _value_of(each, value)
        for each, value in zip(
            winner.solved.evaluator.outputs, winner.solved.outputs[:, 0], strict=True
        )
        if each.name in kept
    }
    cautions = list(about.warnings)
    if outputs.get("within_limits") is False:
        cautions.append(
            "It is outside the standard's limits of applicability. To stay within them, add "
            '"within_limits" to require.'
        )
    if message := _core.model_error(_core.Config(text, "the optimum")):
        cautions.append(message[0].upper() + message[1:])
    if problem.workers.is_stopped:
        cautions.append("The search was stopped, so this is only the best so far.")
    optimum = {
        **space.held,
        **_parameters_at(evaluator, winner.found),
        **dict(zip(names, winner.solved.aims[:, 0].tolist(), strict=True)),
        **outputs,
        "evaluations": problem.record.evaluations,
        "binding": binding,
        "at_range_ends": at_ends,
        "dimension_tolerance": problem.plan.dimension_tolerance,
        f"{strength}_worst": about.worst if math.isfinite(about.worst) else None,
        **({"utilisation_worst": about.utilisation} if about.utilisation is not None else {}),
        "warnings": cautions,
        "config": text,
        "search": _description(problem, strength),
    }
    return optimum, winner.solved


def _optima_of(workers: WorkerPool, problems: list[Problem]) -> list[list[Optimum]]:
    contests = [each.contenders() if each.record.has_winner else [] for each in problems]
    jobs = [
        partial(_examined, problem, contenders)
        for problem, own in zip(problems, contests, strict=True)
        for contenders in own
    ]
    examined = iter(workers.run(jobs))
    optima = []
    for problem, own in zip(problems, contests, strict=True):
        upheld = [each for each in [next(examined) for _ in own] if each]
        if problem.is_front and upheld:
            costs = np.hstack([solved.costs for _, solved in upheld])
            upheld = [upheld[i] for i in unbeaten(*costs)]
        optima.append([optimum for optimum, _ in upheld])
    return optima


class Optimiser:
    """It checks the config as it is made."""

    def __init__(self, config: _core.Config, compute: _core.Compute) -> None:
        self.origin = config.origin
        self.evaluator = Evaluator(config, compute)
        self.spaces = Space.each_of(self.evaluator.trials, self.origin)
        self.notice = self.evaluator.trials.units_notice

    @property
    def has_one_optimum(self) -> bool:
        return len(self.spaces) == len(self.evaluator.aims) == 1

    def run(self, on_progress: Callable[[float], None] = lambda _: None) -> Findings:
        """`on_progress` is told the share that is done."""
        most = min(self.evaluator.trials.plan.evaluations, self.spaces[0].size) * len(self.spaces)
        workers = WorkerPool(self.evaluator, lambda evaluations: on_progress(evaluations / most))
        problems = [Problem(workers, space) for space in self.spaces]
        with workers.stopping_on_interrupt():
            for stage in zip(*(each.stages() for each in problems), strict=True):
                workers.run([job for jobs in stage for job in jobs])
            examined = _optima_of(workers, problems)

        found = Findings(is_stopped=workers.is_stopped)
        for problem, optima in zip(problems, examined, strict=True):
            found.optima += optima
            found.evaluations += problem.record.evaluations
            if not optima:
                found.failures.append(_why_none(problem, self.origin))
        return found


def optimise(
    config: ConfigLike | None = None,
    *,
    backend: str = "auto",
    simd: str = "auto",
    threads: int = 0,
    **keys: Any,
) -> list[Optimum]:
    """Finds the best points within a config's ranges and lists, and returns a dict for each.

    Other arguments override the config's keys, those of [optimise] included. Ctrl-C gives the best
    so far. It raises a ValueError if no point meets the requirements, and warns if that is so for
    only some values of `for_each`.
    """
    given = {name: value for name, value in keys.items() if value is not None}
    optimiser = Optimiser(engine_config(config, given), _core.Compute(backend, simd, threads))
    if optimiser.notice:
        warnings.warn(optimiser.notice, RuntimeWarning, stacklevel=2)
    found = optimiser.run()
    if not found.optima:
        raise KeyboardInterrupt if found.is_stopped else ValueError(found.failures[0])
    cautions = dict.fromkeys(text for each in found.optima for text in each["warnings"])
    for message in [*found.failures, *(f"An optimum has a warning. {text}" for text in cautions)]:
        warnings.warn(message, RuntimeWarning, stacklevel=2)
    return found.optima
