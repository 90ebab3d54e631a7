"""A stud's stresses for design beside a finite strip curve, and a strip's strength, on one core."""

from collections.abc import Iterator
from typing import Any

import numpy as np

import bucklemap
from comparisons.catalogue import STUD, studs
from exact import peers
from timing import best_seconds, rounded

SIZES: dict[str, Any] = {"web": 6, "flange": 2, "lip": 0.625, "thickness": 0.0451, "radius": 0.0712}
FLAT_STRIPS = [2, 4, 6, 4, 2]
#: The peer and the engine take turns, so that a slow spell of the machine falls on both.
TURNS = 3


def peer_job(bending: str | None) -> dict[str, Any]:
    """Draws the stud's mid-line, in which every fifth wall is a flat and the rest are chords."""
    drawn = bucklemap.shape(**STUD, **SIZES, length=5).to_dataframe().groupby("wall")[["x", "y"]]
    nodes = np.vstack([drawn.first(), drawn.last().tail(1)])
    strips = np.ones(len(nodes) - 1, int)
    strips[::5] = FLAT_STRIPS
    return {
        "nodes": nodes.tolist(),
        "stress": (
            nodes[:, 1] / nodes[:, 1].mean() - 1 if bending else np.ones(len(nodes))
        ).tolist(),
        "thickness": SIZES["thickness"],
        "strips": strips.tolist(),
        "lengths": np.geomspace(1, 300, 50).tolist(),
    }


def seconds_each(sizes: dict[str, Any], bending: str | None) -> float:
    def solve() -> None:
        result = bucklemap.solve(
            **STUD, **sizes, bending=bending, minima="always", backend="cpu", threads=1
        )
        assert (result.status == "ok").all()

    return best_seconds(solve) / len(sizes["web"])


def design_rows() -> Iterator[list[str]]:
    random = np.random.default_rng(1)
    scattered = {name: size * random.uniform(0.99, 1.01, 512) for name, size in SIZES.items()}
    for name, bending in [("compression", None), ("bending", "top")]:
        turns = [
            (
                peers(peer_job(bending))["seconds"],
                seconds_each(scattered, bending),
                seconds_each(studs()[1], bending),
            )
            for _ in range(TURNS)
        ]
        peer, *ours = np.min(turns, axis=0)
        yield [
            name,
            f"{rounded(1e3 * peer)} ms",
            *(f"{rounded(1e6 * each)} µs, **{rounded(peer / each)}×**" for each in ours),
        ]


def strip_seconds(legs: int) -> float:
    """It never turns back on itself, so it cannot cross itself."""
    count = 64
    turns = np.diff(np.random.default_rng(legs).uniform(-70, 70, (legs, count)), axis=0)
    keys: dict[str, Any] = {f"turn{i + 1}": turn for i, turn in enumerate(turns)}
    keys |= {"shape": "folded", "legs": [280 / legs] * legs, "turns": [0] * (legs - 1)}
    keys |= {"thickness": 1, "units": "N_mm", "yield_stress": 227, "length": 1220}

    def solve() -> None:
        result = bucklemap.solve(**keys, method="design", backend="cpu", threads=1)
        assert (result.status == "ok").mean() > 0.9

    return best_seconds(solve) / count


def strip_rows() -> Iterator[list[str]]:
    times = {legs: strip_seconds(legs) for legs in (10, 20, 30)}
    for legs, seconds in times.items():
        yield [str(legs), rounded(1 / seconds), f"{seconds / times[10]:.1f}"]
