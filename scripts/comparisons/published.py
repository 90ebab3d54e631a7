"""The published tables, which the tests keep."""

import csv
from typing import Any

from pages import ROOT

Row = dict[str, str]


def published(name: str) -> list[Row]:
    with (ROOT / "tests" / "data" / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def haskell_sizes(row: Row) -> dict[str, Any]:
    """To the mid-lines, from his outside dimensions, for the flange that buckles first."""
    thickness = min(float(row["thickness_left_in"]), float(row["thickness_right_in"]))
    flange = float(row["flange_left_in"]) - thickness / 2
    return {"web": float(row["web_in"]) - thickness, "flange": flange, "thickness": thickness}


def bedi_material(name: str) -> dict[str, Any]:
    """The keys of one of Bedi's four materials, in ksi."""
    rows = [
        row
        for n in range(27, 31)
        for row in published(f"bedi1963_table{n}")
        if row["material"] == name
    ]
    curve = [
        [float(row["stress_ksi"]), 1000 * float(row["tangent_modulus_1e6psi"])] for row in rows
    ]
    return {"E": curve[0][1], "tangent_moduli": curve}
