"""A fixed-ended column beside finite strips with longitudinal terms, on one core."""

import subprocess
from collections.abc import Iterator
from typing import Any

import numpy as np

import bucklemap
from exact import peers
from timing import PROGRAM, best_seconds, rounded

COLUMN: dict[str, Any] = {
    **{"method": "exact", "shape": "lipped_channel", "ends": "fixed", "E": 200000},
    **{"web": 120, "flange": 60, "lip": 15, "thickness": 1.5, "backend": "cpu", "threads": 1},
}
NODES = [[60, 15], [60, 0], [0, 0], [0, 120], [60, 120], [60, 105]]
STRIPS = [2, 4, 8, 4, 2]
LENGTH = 2400
#: As many as a user would take to be sure, and about the fewest that hold this column's buckle.
TERMS = (40, 30)


def _error(stress: float, length: float) -> str:
    return (
        f"{abs(stress / bucklemap.solve(**COLUMN, length=length, tolerance=1e-5).stress - 1):.0e}"
    )


def _seconds(length: float) -> float:
    return best_seconds(lambda: bucklemap.solve(**COLUMN, length=length), runs=15)


def _megabytes(length: float) -> float:
    flags = [f"--{name}={value}" for name, value in (COLUMN | {"length": length}).items()]
    command = ["/usr/bin/time", "--format=%M", str(PROGRAM), "solve", *flags]
    return int(subprocess.run(command, capture_output=True, check=True).stderr.split()[-1]) / 1000


def ends_rows() -> Iterator[list[str]]:
    job = {"nodes": NODES, "stress": [1] * len(NODES), "thickness": 1.5, "strips": STRIPS}
    ours = [_seconds(LENGTH)]
    found = []
    for terms in TERMS:
        found.append(peers(job | {"length": LENGTH, "terms": terms}))
        ours.append(_seconds(LENGTH))
    for terms, peer in zip(TERMS, found, strict=True):
        name = f"cufsm-rs-py, {sum(STRIPS)} strips and {terms} terms"
        time = f"{rounded(1e3 * peer['seconds'])} ms, **{rounded(peer['seconds'] / min(ours))}×**"
        yield [name, f"{LENGTH:,}", time, _error(peer["stress"], LENGTH), ""]
    for length in LENGTH * np.array([1, 10, 100]):
        seconds = min(ours) if length == LENGTH else _seconds(length)
        error = _error(bucklemap.solve(**COLUMN, length=length).stress, length)
        time = f"{rounded(1e3 * seconds)} ms"
        yield ["Bucklemap", f"{length:,}", time, error, f"{_megabytes(length):.0f}"]
