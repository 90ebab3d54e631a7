"""What a search takes, and what an excluded point costs."""

import subprocess
import time
import warnings
from collections.abc import Iterator
from typing import Any
from unittest.mock import patch

import numpy as np

import bucklemap
from bucklemap._search.evaluator import Evaluator
from comparisons.oliveira import CONFIG
from timing import PROGRAM, best_seconds

HEADER = ["Measure", "Result"]


def _seconds(*flags: object, runs: int = 5) -> float:
    command = [str(word) for word in (PROGRAM, "optimise", *flags)]
    return best_seconds(lambda: subprocess.run(command, check=True, capture_output=True), runs)


def _engine_share(**keys: Any) -> float:
    """Measures the processor's time, on one thread."""
    spent = 0.0
    solve = Evaluator.solve

    def timed(*arguments: Any) -> Any:
        nonlocal spent
        start = time.thread_time()
        solved = solve(*arguments)
        spent += time.thread_time() - start
        return solved

    start = time.process_time()
    with patch.object(Evaluator, "solve", timed), warnings.catch_warnings(action="ignore"):
        bucklemap.optimise(CONFIG, length=1000, evaluations=200_000, threads=1, **keys)
    return spent / (time.process_time() - start)


def _cost_of_excluding(points: int, **keys: Any) -> float:
    """Over that of solving."""
    keys |= {"flange": np.linspace(40, 70, points), "web": "292 - 2*flange", "threads": 1}
    keys |= {"thickness": 1, "length": 1000, "E": 210000}

    def seconds(least: int) -> float:
        return best_seconds(lambda: bucklemap.solve(**keys, require=f"web >= {least}"))

    return seconds(300) / seconds(100)


def search_rows() -> Iterator[list[str]]:
    # The first call loads SciPy.
    bucklemap.optimise(CONFIG, evaluations=100, length=1000)
    for name, is_on in (("without safeguards", False), ("with them", True)):
        seconds = _seconds(CONFIG, "--length=1000", f"--safeguards={str(is_on).lower()}")
        yield [f"One lipped channel in 10,000 evaluations, {name}", f"{seconds:.1f} s"]
        share = _engine_share(safeguards=is_on)
        yield [f"The engine's share of 200,000 evaluations, {name}", f"{share:.0%}"]
    free_form = _seconds(CONFIG.with_name("free_form.toml"), runs=1)
    yield ["The free form, at both lengths", f"{free_form:.0f} s"]
    design = {"method": "design", "shape": "lipped_channel", "lip": 20, "yield_stress": 227}
    for name, cost in {
        "design": _cost_of_excluding(4000, **design),
        "exact": _cost_of_excluding(1_000_000),
    }.items():
        yield [f"An excluded point's time over a solved one's, by the {name} method", f"{cost:.1%}"]
