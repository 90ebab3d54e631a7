"""Times the finite strip programs on the jobs in standard input, and prints the figures as JSON.

It runs in an environment of its own, since pycufsm needs NumPy below 2.
"""

import json
import math
import sys
import time
from collections.abc import Callable
from typing import Any

import cufsm_rs
import numpy as np
from pycufsm import fsm

Job = dict[str, Any]
Mesh = tuple[Any, Any]
MATERIAL = [200000, 200000, 0.3, 0.3, 200000 / 2.6]


def mesh_of(job: Job, strips: list[int]) -> Mesh:
    """CUFSM's node and element tables, from 0, with each wall in so many equal strips."""
    corners = np.column_stack([job["nodes"], job["stress"]])
    points = [corners[0]]
    for start, end, count in zip(corners, corners[1:], strips, strict=False):
        points += list(np.linspace(start, end, count + 1)[1:])
    nodes = np.array([[i, x, y, 1, 1, 1, 1, stress] for i, (x, y, stress) in enumerate(points)])
    return nodes, np.array([[i, i, i + 1, job["thickness"], 0] for i in range(len(points) - 1)])


def model_of(mesh: Mesh) -> Any:
    nodes, elements = mesh
    return cufsm_rs.Model(
        prop=[[1, *MATERIAL]], node=nodes + np.eye(8)[0], elem=elements + np.array([1, 1, 1, 0, 1])
    )


def by_cufsm_rs(mesh: Mesh) -> Callable[[Any], Any]:
    model = model_of(mesh)
    return lambda lengths: cufsm_rs.strip(model, lengths, neigs=1).curve


def with_fixed_ends(job: Job) -> dict[str, float]:
    model = model_of(mesh_of(job, job["strips"]))

    def solve(lengths: Any) -> Any:
        return cufsm_rs.strip(model, lengths, job["terms"], "C-C", 1).curve

    lengths = [job["length"]]
    return {"seconds": 1 / rate_of(solve, lengths), "stress": float(solve(lengths)[0])}


def by_pycufsm(mesh: Mesh) -> Callable[[Any], Any]:
    spaces = {name: [0] for name in ("glob", "dist", "local", "other")}
    unconstrained = {**spaces, "o_space": 1, "couple": 1, "orth": 2, "norm": 0}
    none = np.array([])
    return lambda lengths: fsm.strip(
        np.array([[0, *MATERIAL]]),
        *mesh,
        lengths,
        none,
        none,
        unconstrained,
        "S-S",
        np.ones((len(lengths), 1)),
        1,
        {},
    )[0]


def error_of(solve: Callable[[Any], Any], job: Job) -> float:
    return float(np.abs(solve(np.array(job["lengths"])) / job["exact"] - 1).max())


def coarsest_mesh(job: Job) -> list[int]:
    """Adds strips where they help most until within 0.1%, then drops any that is not needed."""

    def error(strips: Any) -> float:
        return error_of(by_cufsm_rs(mesh_of(job, strips)), job) if strips.min() > 0 else math.inf

    single = np.eye(len(job["nodes"]) - 1, dtype=int)
    strips = single.sum(axis=0)
    while error(strips) > 1e-3:
        # To a wall and its mirror image at once, or a buckle would just move to the other side.
        steps = [*single, *np.maximum(single, single[::-1])]
        strips = strips + max(
            steps, key=lambda step: (error(strips) - error(strips + step)) / step.sum()
        )
    while error(coarser := min(strips - single, key=error)) <= 1e-3:
        strips = coarser
    return [int(count) for count in strips]


def rate_of(solve: Callable[[Any], Any], lengths: Any) -> float:
    best = math.inf
    for _ in range(5):
        start = time.perf_counter()
        solve(lengths)
        best = min(best, time.perf_counter() - start)
    return len(lengths) / best


def main() -> None:
    job = json.load(sys.stdin)
    if "terms" in job:
        json.dump(with_fixed_ends(job), sys.stdout)
        return
    if "strips" in job:
        lengths = np.array(job["lengths"])
        rate = rate_of(by_cufsm_rs(mesh_of(job, job["strips"])), lengths)
        json.dump({"seconds": len(lengths) / rate}, sys.stdout)
        return
    strips = coarsest_mesh(job)
    figures: dict[str, Any] = {"strips": strips}
    for name, program, count in [("cufsm-rs-py", by_cufsm_rs, 300), ("pycufsm", by_pycufsm, 30)]:
        solve = program(mesh_of(job, strips))
        lengths = np.geomspace(min(job["lengths"]), max(job["lengths"]), count)
        figures[name] = {"rate": rate_of(solve, lengths), "error": error_of(solve, job)}
    json.dump(figures, sys.stdout)


if __name__ == "__main__":
    main()
