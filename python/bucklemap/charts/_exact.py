"""Charts that need the exact method."""

import tomllib
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.lines import Line2D

from bucklemap import _files
from bucklemap._solve import solve
from bucklemap.charts import _style as style
from bucklemap.charts._maps import frame, plane_of
from bucklemap.charts._sketch import add_sketch
from bucklemap.charts._slice import At, Slice, exact_view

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
    """The classical k over the exact k of a channel. Above 1 the classical value is unsafe."""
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
    grey = "\ngrey: above $E/10$" if np.isnan(values).any() else ""
    bar.set_label(f"classical $k$ / exact $k${grey}", fontsize=9)
    if sketch:
        add_sketch(ax, plane.view)
    return ax


def _shape_table(data: xr.Dataset, at: At | None, minimum: str | None) -> tuple[Slice, xr.Dataset]:
    """The buckle at the result's length or, without one, at a minimum of the signature curve."""
    view = Slice.of(data, [], at)
    length = view.length_name
    keys = dict(view.fixed)
    if minimum or not any(length in place for place in (data.coords, data.attrs)):
        minimum = minimum or "local"
        sought = view.option("analysis", "minima") or True
        half_wave = view.solve(minima=sought).get(f"half_wavelength_{minimum}", np.nan)
        if np.isnan(half_wave):
            raise ValueError(
                f"chart: this signature curve has no {minimum} minimum. Give a length."
            )
        unit = (view.web or 1) if length == "alpha" else 1
        keys |= {length: half_wave / unit, "m": 1}
    table = _files.shape(data, **keys)
    result = view.solve(**keys)
    output = next(iter(result))
    table.attrs = {
        "length": (length, keys.get(length, data.attrs.get(length))),
        "result": (output, result[output]),
        "mode": result["mode"],
        "half_waves": result["half_waves"],
    }
    return view, table


def draw_buckle(ax: Axes, table: xr.Dataset, weight: float = 1) -> tuple[Line2D, Line2D]:
    """Gives one line of the section before it buckles, and one after."""
    scale = 0.1 * max(np.ptp(table["x"].values), np.ptp(table["y"].values))
    for number in np.unique(table["wall"]):
        wall = table.isel(station=table["wall"] == number)
        (before,) = ax.plot(
            wall["x"], wall["y"], color="#a8a8a8", lw=1.2 * weight, label="unbuckled"
        )
        moved = (wall["x"] + scale * wall["dx"], wall["y"] + scale * wall["dy"])
        (after,) = ax.plot(*moved, color="#0072b2", lw=2.2 * weight, solid_capstyle="round")
    ax.set_aspect("equal", adjustable="datalim")
    return before, after


def shape(
    data: xr.Dataset,
    ax: Axes | None = None,
    *,
    at: At | None = None,
    minimum: str | None = None,
    title: str | None = None,
) -> Axes:
    """The buckled cross-section; with `minimum`, at the "local" or "distortional" minimum."""
    view, table = _shape_table(*exact_view(data, at), minimum)
    ax = style.axes_or_new(ax)
    before, after = draw_buckle(ax, table)
    facts = [
        style.MODES[table.attrs["mode"]][0],
        style.stated(*table.attrs["result"]),
        style.stated(*table.attrs["length"]),
        style.stated("m", table.attrs["half_waves"]),
    ]
    after.set_label("\n".join(facts))
    unit = "" if view.has_units else r"\,/\,b_w"
    ax.set(xlabel=f"$x{unit}$", ylabel=f"$y{unit}$")
    style.side_legend(ax, [before, after], length=2)
    style.caption(ax, view, title, hidden=("alpha", "length", "m"))
    return ax
