import os
import time
from collections.abc import Callable
from pathlib import Path

from pages import ROOT

BUILD = ROOT / "build"
PROGRAM = BUILD / "bucklemap"


def best_seconds(work: Callable[[], object], runs: int = 5) -> float:
    """The best of several runs is the least disturbed."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def disk_rate(folder: Path, megabytes: int = 900) -> float:
    """Bytes a second of plain writing, up to the end of fsync."""
    block = os.urandom(10**6)
    path = folder / "plain"
    start = time.perf_counter()
    with path.open("wb", buffering=0) as file:
        for _ in range(megabytes):
            file.write(block)
        os.fsync(file.fileno())
    rate = megabytes * 1e6 / (time.perf_counter() - start)
    path.unlink()
    return rate


def rounded(value: float) -> str:
    return f"{float(f'{value:.3g}'):,.0f}" if value >= 100 else f"{value:.3g}"
