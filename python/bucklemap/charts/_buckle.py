"""A buckle: its cross-section, and the whole member."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D

from bucklemap import _files
from bucklemap._palette import BUCKLED, MODES, UNBUCKLED
from bucklemap.charts import _style as style
from bucklemap.charts._mixed import MixedBuckle
from bucklemap.charts._slice import At, Floats, Slice, exact_view

#: Where a unit of x, of y and of z falls on the page, and how near it comes to the eye.
PROJECTION = np.array([[0.64, -0.27, 0.72], [0, 0.94, 0.35], [0.77, 0.22, -0.6]])
#: In section sizes. A longer member is drawn shortened.
LONGEST_DRAWN = 9
#: As shares of the axes.
INSET_WIDTH, INSET_HEIGHT = 0.17, 0.3


@dataclass
class _Buckle:
    """At the result's length or, without one, at a minimum of the signature curve.

    A design has its mixed buckle, where that governs.
    """

    view: Slice
    table: xr.Dataset
    #: Its mode, its root, its length and its half-waves.
    facts: list[str]

    @staticmethod
    def of(
        data: xr.Dataset,
        at: At | None,
        minimum: str | None,
        root: int,
        *,
        whole: bool,
    ) -> "_Buckle":
        is_wanted = minimum in (None, "mixed") and root == 1
        if mixed := MixedBuckle.in_result(data, at) if is_wanted else None:
            facts = [
                f"mixed, {mixed.facts.overall_share:.0%} overall",
                f"buckles at {style.number(mixed.facts.value, 4)}",
                f"half-wave {style.number(mixed.facts.half_wave, 4)}",
            ]
            return _Buckle(
                Slice.of(data, [], at), mixed.member() if whole else mixed.shape(), facts
            )
        if minimum == "mixed":
            raise ValueError("chart: no mixed buckle governs here. Fix a point where one does.")
        tabulate = _files.member if whole else _files.shape
        data, at = exact_view(data, at)
        view = Slice.of(data, [], at)
        length = view.length_name
        keys = dict(view.fixed)
        if minimum or not any(length in place for place in (data.coords, data.attrs)):
            keys |= {length: _half_wave_of(view, minimum), **view.one_half_wave}
        if not view.option("shear") or root != 1:
            keys["roots"] = root
        table = tabulate(data, **keys)
        if "root" in table:
            table = table.isel(station=table["root"] == root)
        if not table.sizes["station"]:
            raise ValueError(f"chart: root {root} is above E/10. Choose a lower one.")
        result = view.solve(**keys)
        suffix = f"_{root}" if root > 1 else ""
        output = "shear_force" if "shear_force" in result else next(iter(result))
        facts = [
            MODES[result["mode" + suffix]][0] + (f", root {root}" if root > 1 else ""),
            style.stated(output, result[output + suffix]),
            style.stated(length, {**data.attrs, **keys}[length]),
            style.stated("m", result["half_waves" + suffix]),
        ]
        return _Buckle(view, table, facts)


def _half_wave_of(view: Slice, minimum: str | None) -> float:
    if view.option("shear"):
        if minimum:
            raise ValueError("chart: a curve in shear has no named minima. Remove minimum.")
        name, half_wave = "", view.solve()["half_wavelength"]
    else:
        name = f"{minimum or 'local'} "
        found = view.solve(minima=view.option("minima") or True, ends="pinned")
        half_wave = found.get(f"half_wavelength_{name.strip()}", np.nan)
    if np.isnan(half_wave):
        raise ValueError(f"chart: this signature curve has no {name}minimum. Give a length.")
    return float(half_wave / ((view.web or 1) if view.length_name == "alpha" else 1))


def _size_of(table: xr.Dataset) -> float:
    return float(max(np.ptp(table["x"].values), np.ptp(table["y"].values)))


def along_walls(table: xr.Dataset, name: str) -> Floats:
    """A column with a gap after each wall, so that one line draws them all."""
    return np.insert(table[name].values, np.flatnonzero(np.diff(table["wall"].values)) + 1, np.nan)


def draw_buckle(ax: Axes, table: xr.Dataset, weight: float = 1) -> tuple[Line2D, Line2D]:
    """Gives one line of the section before it buckles, and one after."""
    scale = 0.1 * _size_of(table)
    x, y, dx, dy = (along_walls(table, name) for name in ("x", "y", "dx", "dy"))
    (before,) = ax.plot(x, y, color=UNBUCKLED, lw=1.2 * weight)
    moved = (x + scale * dx, y + scale * dy)
    (after,) = ax.plot(*moved, color=BUCKLED, lw=2.2 * weight, solid_capstyle="round")
    ax.set_aspect("equal", adjustable="datalim")
    return before, after


def add_inset(ax: Axes, table: xr.Dataset, point: tuple[float, float], middle: float) -> None:
    """At the top of the chart, with a leader to its point. `middle` is a share of the axes."""
    foot = 0.98 - INSET_HEIGHT
    left = float(np.clip(middle - INSET_WIDTH / 2, 0.01, 0.99 - INSET_WIDTH))
    style.add_leader(ax, point, (left + INSET_WIDTH / 2, foot))
    inset = ax.inset_axes((left, foot, INSET_WIDTH, INSET_HEIGHT), xticks=[], yticks=[])
    inset.spines[:].set_color("#c8c8c8")
    draw_buckle(inset, table, weight=0.6)
    inset.margins(0.1)


def shape(
    data: xr.Dataset,
    ax: Axes | None = None,
    *,
    at: At | None = None,
    minimum: str | None = None,
    root: int = 1,
    title: str | None = None,
) -> Axes:
    """Draws the buckled cross-section. `minimum` may ask for the "local" or "distortional" one.

    `root` counts from 1 for the lowest. A design shows its "mixed" buckle where that governs.
    """
    buckle = _Buckle.of(data, at, minimum, root, whole=False)
    ax = style.axes_or_new(ax)
    before, after = draw_buckle(ax, buckle.table)
    before.set_label("unbuckled")
    after.set_label("\n".join(buckle.facts))
    unit = "" if buckle.view.has_units else r"\,/\,b_w"
    ax.set(xlabel=f"$x{unit}$", ylabel=f"$y{unit}$")
    style.side_legend(ax, [before, after], length=2)
    style.caption(ax, buckle.view, title, hidden=("alpha", "length", "m"))
    return ax


def _corners(grid: Floats, joined: Any) -> Floats:
    """From a value at each step and station, the four at each patch of wall."""
    four = [grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]]
    return np.stack(four, axis=2)[:, joined].reshape(-1, 4, *grid.shape[2:])


def _surface(table: xr.Dataset, shortening: float) -> PolyCollection:
    """Painted from the back to the front, darker where it moves more, and lit from above."""
    steps = len(np.unique(table["z"]))

    def grid(*names: str) -> Floats:
        return np.stack([table[name].values.reshape(steps, -1) for name in names], axis=-1)

    movement = grid("dx", "dy", "dz")
    places = (grid("x", "y", "z") + 0.08 * _size_of(table) * movement) / [1, 1, shortening]
    joined = np.diff(grid("wall")[0, :, 0]) == 0
    patches = _corners(places, joined) @ PROJECTION
    moved = _corners(np.hypot(movement[..., 0], movement[..., 1]), joined).mean(axis=1)
    normals = np.cross(patches[:, 2] - patches[:, 0], patches[:, 3] - patches[:, 1])
    light = np.abs(normals @ [-0.25, 0.75, 0.61]) / (np.linalg.norm(normals, axis=1) + 1e-300)
    colours = colormaps["Blues"](0.08 + 0.8 * moved)[:, :3] * (0.62 + 0.38 * light[:, None])
    order = np.argsort(patches[..., 2].mean(axis=1))
    painted = colours[order].clip(0, 1)
    return PolyCollection(
        list(patches[order, :, :2]), facecolors=painted, edgecolors=painted, lw=0.3, rasterized=True
    )


def member(
    data: xr.Dataset,
    ax: Axes | None = None,
    *,
    at: At | None = None,
    minimum: str | None = None,
    root: int = 1,
    title: str | None = None,
) -> Axes:
    """Draws the whole buckled member, with z = 0 in front. The buckle is chosen as in `shape`."""
    buckle = _Buckle.of(data, at, minimum, root, whole=True)
    shortening = max(1, float(buckle.table["z"].max()) / _size_of(buckle.table) / LONGEST_DRAWN)
    ax = style.axes_or_new(ax)
    ax.add_collection(_surface(buckle.table, shortening))
    ax.autoscale_view()
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_axis_off()
    shortened = (
        [f"drawn {style.number(shortening, 2)} times too short"] if shortening > 1.05 else []
    )
    key = Line2D([], [], color=BUCKLED, lw=6, label="\n".join(buckle.facts + shortened))
    style.side_legend(ax, [key], length=1)
    style.caption(ax, buckle.view, title, hidden=("alpha", "length", "m"))
    return ax
