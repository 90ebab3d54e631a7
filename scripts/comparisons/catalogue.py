"""The SFIA catalogue's studs, decoded from their names, in inches."""

import re
from typing import Any

import numpy as np

from pages import ROOT

#: The design thickness for each thickness in mils, and the lip for each flange.
THICKNESS = {18: 0.0188, 27: 0.0283, 30: 0.0312, 33: 0.0346, 43: 0.0451, 54: 0.0566}
THICKNESS |= {68: 0.0713, 97: 0.1017, 118: 0.1242}
LIP = {125: 0.188, 137: 0.375, 162: 0.5, 200: 0.625, 250: 0.625, 300: 0.625, 350: 1.0}

STUD: dict[str, Any] = {
    "method": "exact",
    "shape": "lipped_channel",
    "dimensions": "outside",
    "E": 29500,
}


def inside_radius(thickness: Any) -> Any:
    return np.maximum(1.5 * thickness, 3 / 32 - thickness / 2)


def studs() -> tuple[list[str], dict[str, Any]]:
    """Their names, and an array for each dimension."""
    text = (ROOT / "tests/data/sfia_names.txt").read_text()
    found = list(re.finditer(r"(\d+)S(\d+)-(\d+)", text))
    depth, flange, mils = np.array([match.groups() for match in found], int).T
    thickness = np.array([THICKNESS[value] for value in mils])
    # Hundredths, where 12, 37, 62 and 87 stand for eighths.
    return [match[0] for match in found], {
        "web": np.round(depth * 0.08) / 8,
        "flange": np.round(flange * 0.08) / 8,
        "lip": np.array([LIP[value] for value in flange]),
        "thickness": thickness,
        "radius": inside_radius(thickness),
    }
