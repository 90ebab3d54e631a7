"""The large grid's rate with a reduction, beside that of storing k for every point."""

import subprocess
from collections.abc import Iterator
from pathlib import Path

from pages import ROOT
from timing import PROGRAM, best_seconds, rounded

HEADER = ["Stored", "Roots a second", "Over the first"]
POINTS = 2**24
MOMENTS = '"min", "max", "mean", "std", "fractions"'
SCATTER = 'draws = 1024\nscatter = [{ key = "eta", distribution = "normal", cov = 0.02 }]'


def reduction_rows(folder: Path) -> Iterator[list[str]]:
    grid = (ROOT / "configs/large_grid.toml").read_text()
    # With the draws it has as many roots.
    coarse = grid.replace("count = 512", "count = 16")
    jobs = {"Every k": grid + '[output]\nvariables = ["k"]'}
    for name, config in {
        "over γ": grid + '[reduce]\nover = "gamma"',
        "over η": grid + '[reduce]\nover = "eta"',
        "over 1,024 draws": coarse + f"[reduce]\n{SCATTER}",
    }.items():
        jobs[f"Five statistics {name}"] = f"{config}\nstatistics = [{MOMENTS}]"
        jobs[f"Three percentiles too, {name}"] = (
            f'{config}\nstatistics = [{MOMENTS}, "q05", "q50", "q95"]'
        )

    def sweep(config: str) -> float:
        (folder / "reduced.toml").write_text(config)
        words = [str(PROGRAM), "sweep", "reduced.toml", "-o", "reduced.h5", "-q", "--backend=cpu"]
        seconds = best_seconds(lambda: subprocess.run(words, cwd=folder, check=True), runs=1)
        (folder / "reduced.h5").unlink()
        return seconds

    # In turns, so that a slow spell of the machine falls on all alike.
    rounds = [[sweep(config) for config in jobs.values()] for _ in range(7)]
    best = [min(times) for times in zip(*rounds, strict=True)]
    for name, seconds in zip(jobs, best, strict=True):
        yield [name, rounded(POINTS / seconds), f"{best[0] / seconds:.2f}"]
