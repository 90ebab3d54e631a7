"""The classical method beside the exact one."""

import tomllib
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap

from bucklemap._solve import solve
from bucklemap.charts._maps import frame, plane_of
from bucklemap.charts._sketch import add_sketch
from bucklemap.charts._slice import At, refuse_other_version

RATIO_LEVELS = [0.5, 0.95, 0.98, 1.02, 1.05, 1.1, 1.2, 2]
# The unsafe side darkens steadily; the safe side is hatched too, to stay apart in grey.
RATIO_COLOURS = ["#92c5de", "#d1e5f0", "#ffffff", "#fddbc7", "#f4a582", "#d6604d", "#8e1023"]


def ratio(
    data: xr.Dataset,
    ax: Axes | None = None,
    *,
    at: At | None = None,
    x: str | None = None,
    y: str | None = None,
    title: str | None = None,
    sketch: bool = True,
) -> Axes:
    """Draws a channel's classical k over its exact k. Above 1 the classical value is unsafe."""
    refuse_other_version(data)
    plane = plane_of(data, at, x, y)
    field = plane.smooth("k")
    config = tomllib.loads(data.attrs["config"].lower())
    config.pop("output", None)
    other = "exact" if data.attrs["method"] == "classical" else "classical"
    config["analysis"] = {"method": other}
    grid: dict[str, Any] = {plane.x: field.x[None, :], plane.y: field.y[:, None]}
    fresh = solve(config, **(grid | plane.view.fixed)).k
    values = field.values / fresh if other == "exact" else fresh / field.values

    ax = frame(ax, plane, title, method="Classical against exact")
    ax.set_facecolor("#c8c8c8")
    filled = ax.contourf(
        field.x,
        field.y,
        np.clip(values, RATIO_LEVELS[0], RATIO_LEVELS[-1]),
        RATIO_LEVELS,
        cmap=ListedColormap(RATIO_COLOURS),
        norm=BoundaryNorm(RATIO_LEVELS, len(RATIO_COLOURS)),
        hatches=["//", "/", "", "", "", "", ""],
    )
    bar = ax.figure.colorbar(filled, cax=ax.inset_axes((1.04, 0.46, 0.04, 0.54)))
    bar.set_ticks(RATIO_LEVELS[1:-1], labels=[f"{level:g}" for level in RATIO_LEVELS[1:-1]])
    cause = "no result" if plane.view.option("require") else "above $E/10$"
    grey = f"\ngrey: {cause}" if np.isnan(values).any() else ""
    bar.set_label(f"classical $k$ / exact $k${grey}", fontsize=9)
    if sketch:
        add_sketch(ax, plane.view)
    return ax
