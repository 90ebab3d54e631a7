"""AISI's design examples from their dimensions alone, in kips and inches."""

from collections.abc import Iterator
from typing import Any

import bucklemap
from comparisons.tables import Comparison

OUTSIDE = {"units": "kip_in", "dimensions": "outside", "yield_stress": 55}
CEE = {"shape": "lipped_channel", "web": 9, "flange": 2.5, "lip": 0.773}
CEE |= {**OUTSIDE, "thickness": 0.059, "radius": 0.1875}
ZED = {**CEE, "shape": "lipped_zed", "web": 8, "flange": 2.25, "lip": 0.91, "lip_angle": 50}
STUD = {**OUTSIDE, "shape": "lipped_channel", "web": 3.625, "flange": 1.625, "lip": 0.5}
STUD |= {"yield_stress": 50}
WALL = {"length": 120, "bridging_spacing": 60}
HOLES = {"hole_depth": 1.5, "hole_length": 4.5, "hole_spacing": 24}
HOLED = "362S162-33 with holes, in kN"


def design(**keys: Any) -> Any:
    return bucklemap.solve(method="design", **keys)


def compared(case: str, ours: Any, unit: float = 1, **theirs: float) -> Iterator[Comparison]:
    for name, value in theirs.items():
        yield Comparison(f"{case}, {name}", value, ours[name] / unit)


def strengths() -> Iterator[Comparison]:
    yield from compared("9CS2.5x059 column", design(**CEE), Py=48.42, Pnl=19.4, Pnd=19.6)
    beam = design(**CEE, bending="top")
    yield from compared("9CS2.5x059 beam", beam, My=126, Mnl=93.6, Mnd=92.6)
    yield from compared("8ZS2.25x059 column", design(**ZED), Py=45.23, Pnl=20.16, Pnd=19.0)
    stud = design(**STUD, thickness=0.0566, **WALL)
    yield from compared("III-3, 362S162-54 with sharp corners", stud, Pne=6.88)
    joist = design(designation="550S162-33(33)", bending="top", **HOLES)
    yield from compared(
        "II-14, 550S162-33 with holes", joist, Mynet=17.8, Mcrl=9.60, Mcrd=20.5, Mn=12.4, Mnd=14.7
    )


def holed_stud() -> Any:
    """The study is in N and mm, and its corners have a mid-line radius of twice the thickness."""
    inches = {"web": 3.625, "flange": 1.625, "lip": 0.5, "thickness": 0.0346, "radius": 0.0519}
    inches |= {"hole_depth": 1.5, "hole_length": 4, "hole_spacing": 24, "length": 48}
    metric = {name: 25.4 * size for name, size in inches.items()}
    return design(**STUD | metric | {"units": "N_mm", "E": 200000, "yield_stress": 230})


def holes() -> Iterator[Comparison]:
    yield from compared(HOLED, holed_stud(), 1000, Pcrl=15.87, Pcrl_net=24.47, Pcre=31.10)


def misses() -> Iterator[Comparison]:
    stud = design(designation="362S162-54(50)", **WALL)
    yield from compared("III-3, 362S162-54", stud, Pne=6.88)
    yield from compared(HOLED, holed_stud(), 1000, Pcrd=34.76)


DESIGN_TABLES = {"strengths": strengths, "holes": holes, "misses": misses}
