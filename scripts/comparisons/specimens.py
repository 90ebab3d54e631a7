"""The columns that the authors broke, beside our predictions. Nothing here is fitted."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

import bucklemap
from comparisons.published import Row, bedi_material, haskell_sizes, published
from pages import ROOT


class Specimen(NamedTuple):
    group: str
    tested: float
    predicted: float
    #: None where the author gives no mode.
    mode_is_right: bool | None = None


def ghobarah() -> Iterator[Specimen]:
    sizes: dict[str, Any] = {"web": 3, "thickness": 0.0589, "E": 31.9e6, "nu": 0.359}
    for row in published("ghobarah1967_table3"):
        load = float(row["buckling_load_lbf"])
        column: dict[str, Any] = {
            "flange": float(row["flange_width_in"]),
            "length": float(row["length_in"]),
        }
        for method in ("classical", "exact") if load > 0 else ():
            ours = bucklemap.solve(method=method, **sizes, **column)
            kind = "overall" if ours.mode.startswith("flexural") else "plate"
            yield Specimen(f"{method}, {kind} modes", load, ours.load)


FAHMY_MODES = {
    "TF": "flexural_torsional",
    "PF": "flexural",
    "FF": "local",
    "WF": "local",
    "MF": "yield",
}


def fahmy_capacities(row: Row) -> dict[str, float]:
    """The load at which each mode would come, in long tons."""
    offset = -float(row["eccentricity_ex_in"])  # his is positive towards the web or the heel
    thickness = float(row["thickness_in"])
    material = next(
        m for m in published("fahmy1955_table5") if float(m["thickness_in"]) == thickness
    )
    strut: dict[str, Any] = {
        "shape": row["shape"],
        "dimensions": "outside",
        "web": float(row["web_or_long_leg_in"]),
        "flange": float(row["flange_or_short_leg_in"]),
        "thickness": thickness,
        "length": float(row["length_in"]),
        "E": 4470,
        "nu": 0.32,
        **(
            {"ex": offset}
            if row["shape"] == "channel"
            else dict.fromkeys(("ex", "ey"), offset / 2**0.5)
        ),
    }
    overall = bucklemap.solve(method="overall", ends="warping_fixed", **strut)
    proof = float(material["proof_stress_0p1pct_longton_per_in2"])
    capacities = {str(overall.mode): overall.load, "yield": overall.load * proof / overall.stress}
    # An angle's local buckle is its twist, which the overall method has with the right ends.
    waves = bucklemap.solve(method="exact", m=np.arange(1, 80), **strut)
    if row["shape"] == "channel":
        capacities["local"] = waves.load[waves.mode == "local"].min(initial=np.inf)
    return capacities


def fahmy() -> Iterator[Specimen]:
    for row in published("fahmy1955_struts"):
        if not row["failure_load_longton"] or not row["eccentricity_ex_in"]:
            continue
        unequal = (
            row["shape"] == "angle" and row["web_or_long_leg_in"] != row["flange_or_short_leg_in"]
        )
        if unequal and float(row["eccentricity_ex_in"]) != 0:
            continue  # the direction of the eccentricity is lost
        capacities = fahmy_capacities(row)
        mode = min(capacities, key=capacities.__getitem__)
        right = (
            FAHMY_MODES[row["failure_mode"]] == mode if row["failure_mode"] in FAHMY_MODES else None
        )
        yield Specimen(
            mode.replace("_", "-"), float(row["failure_load_longton"]), capacities[mode], right
        )


def haskell() -> Iterator[Specimen]:
    for row in published("haskell1960_tests"):
        sizes = haskell_sizes(row)
        ours = bucklemap.solve(ROOT / "configs/haskell.toml", **sizes)
        yield Specimen("critical stress", float(row["critical_stress_ksi"]), ours.stress_inelastic)
        yield Specimen(
            "ultimate moment", float(row["ultimate_moment_in_lbf"]) / 1000, ours.moment_ultimate
        )


def bedi() -> Iterator[Specimen]:
    for number in range(13, 19):
        for row in published(f"bedi1963_table{number}"):
            if row["doubt"] or not row["stress_ksi"] or not row["slenderness"]:
                continue
            bar = {
                "slenderness": float(row["slenderness"]),
                "ends": row["ends"],
                **bedi_material(row["material"]),
            }
            for plasticity in ("tangent", "reduced"):
                ours = bucklemap.solve(method="column", plasticity=plasticity, **bar)
                yield Specimen(
                    f"{plasticity}, {row['ends']}", float(row["stress_ksi"]), ours.stress_inelastic
                )


#: With the unit of each author's results.
AUTHORS = {
    "Ghobarah": (ghobarah, "lbf"),
    "Fahmy": (fahmy, "long tons"),
    "Haskell": (haskell, "ksi, in·kip"),
    "Bedi": (bedi, "ksi"),
}
