"""The exact method beside the finite strip programs, on one core."""

import json
import os
import subprocess
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

import bucklemap
from pages import ROOT
from timing import BUILD, best_seconds

SIZES: dict[str, Any] = {"web": 200, "flange": 93.1, "thickness": 2.94, "E": 200000}
JOBS: dict[str, dict[str, Any]] = {
    "channel_compression": {},
    "lipped_channel_compression": {"shape": "lipped_channel", "lip": 22.8},
    "channel_gradient_y": {"bending": "top"},
    "lipped_channel_gradient_y": {"shape": "lipped_channel", "lip": 22.8, "bending": "top"},
}
#: The reference half-waves span so many millimetres: the whole curve, and local alone.
SPANS = {"signature curve": (100, 3000), "local minimum": (200, 200)}


class Race(NamedTuple):
    job: str
    span: str
    strips: int
    #: Roots a second and the largest relative error, for each program.
    rates: dict[str, float]
    errors: dict[str, float]


def peers(job: dict[str, Any]) -> Any:
    one_thread = dict.fromkeys(
        ("RAYON_NUM_THREADS", "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"), "1"
    )
    core = str(min(os.sched_getaffinity(0)))
    command = ["taskset", "-c", core, str(BUILD / "peers/bin/python"), str(ROOT / "bench/peers.py")]
    done = subprocess.run(
        command,
        input=json.dumps(job),
        env=os.environ | one_thread,
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    return json.loads(done.stdout)


def ours(keys: dict[str, Any], job: dict[str, Any]) -> dict[str, float]:
    def solve(lengths: Any) -> Any:
        return bucklemap.solve(
            method="exact", backend="cpu", threads=1, m=1, length=lengths, **SIZES, **keys
        ).stress

    lengths = np.geomspace(min(job["lengths"]), max(job["lengths"]), 40000)
    error = np.abs(solve(job["lengths"]) / job["exact"] - 1).max()
    return {"rate": len(lengths) / best_seconds(lambda: solve(lengths)), "error": error}


def races() -> Iterator[Race]:
    reference = json.loads((ROOT / "tests/data/sections_exact.json").read_text())
    for name, keys in JOBS.items():
        case = next(case for case in reference if case["name"] == name)
        for span, (shortest, longest) in SPANS.items():
            points = [
                (length, factor)
                for length, factor in zip(case["half_wavelength"], case["load_factor"], strict=True)
                if shortest <= length <= longest
            ]
            lengths, exact = zip(*points, strict=True)
            job = {**case, "thickness": SIZES["thickness"], "lengths": lengths, "exact": exact}
            figures = peers(job)
            strips = sum(figures.pop("strips"))
            figures["default"] = ours(keys, job)
            figures["matched"] = ours({**keys, "tolerance": 1e-3, "variables": ["stress"]}, job)
            title = (
                name.replace("gradient_y", "bending")
                .replace("_", " ")
                .replace("channel", "channel,")
            )
            yield Race(
                title,
                span,
                strips,
                *(
                    {program: found[part] for program, found in figures.items()}
                    for part in ("rate", "error")
                ),
            )
