"""Charts over two axes."""

import textwrap
from typing import Any

import numpy as np
import xarray as xr
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.contour import ContourSet
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from bucklemap import _files
from bucklemap._config import is_of_this_version
from bucklemap._palette import INK, MODES
from bucklemap.charts import _style as style
from bucklemap.charts._field import Field, Plane, near, soft
from bucklemap.charts._labels import label_contours, round_levels, traced
from bucklemap.charts._lines import line_indices
from bucklemap.charts._reduced import is_reduced, main_output
from bucklemap.charts._region_names import name_regions
from bucklemap.charts._sketch import add_sketch
from bucklemap.charts._slice import (
    LENGTHS,
    WIDTHS,
    At,
    Floats,
    Slice,
    choose_axis,
    is_named,
    mode_output,
    require_axis,
)

WAVE_CLASSES = [1, 2, 3, 4, 5, 7, 10, 20, 50, 100]


def plane_of(
    data: xr.Dataset,
    at: At | None,
    x: str | None,
    y: str | None,
    lines: str | None = None,
    *,
    may_be_reduced: bool = False,
) -> Plane:
    taken = [*(at or {}), *([lines] if lines else [])]
    x = require_axis(data, x, LENGTHS, [*taken, *([y] if y else [])])
    y = require_axis(data, y, WIDTHS, [*taken, x])
    return Plane(
        Slice.of(
            data, [x, y, *([lines] if lines else [])], at, lines, may_be_reduced=may_be_reduced
        ),
        x,
        y,
    )


def frame(ax: Axes | None, plane: Plane, title: str | None, method: str = "") -> Axes:
    ax = style.axes_or_new(ax)
    for which, name in (("x", plane.x), ("y", plane.y)):
        if is_named(plane.view.data, name):
            style.mark_names(ax, plane.view, which, name)
            continue
        values = plane.view.data[name].values
        ax.set(**{f"{which}lim": (values.min(), values.max())})
        ax.set(**{f"{which}label": style.axis_label(plane.view, name)})
        if plane.view.is_logarithmic(name):
            style.use_log_scale(ax, which)
    style.caption(ax, plane.view, title, method=method)
    return ax


def _fill(
    ax: Axes, field: Field, looks: dict[int, tuple[str, str]], outlined: bool = True
) -> tuple[list[Artist], list[Floats]]:
    """Paints each region. Returns the legend's entries and the points of the borders."""
    handles: list[Artist] = []
    borders = []
    for label in np.unique(field.values):
        name, colour = looks[int(label)]
        outlines, codes, lines = [], [], []
        for tracer in field.tracers(label):
            # The paint reaches a little past the border, so that no gap shows between two regions.
            more_outlines, more_codes = tracer.filled(0.45, 2)
            outlines += more_outlines
            codes += more_codes
            lines += tracer.lines(0.5)
        if outlines:
            ContourSet(ax, [0.45, 2], [outlines], [codes], filled=True, colors=[colour])
        if outlined and lines:
            edge = ContourSet(ax, [0.5], [lines], colors=INK, linewidths=0.9, zorder=3)
            edge.set_capstyle("round")
            borders += traced(ax, edge)
        handles.append(Patch(facecolor=colour, edgecolor=INK, lw=0.6, label=name))
    return handles, borders


def _mode_looks(data: xr.Dataset) -> dict[int, tuple[str, str]]:
    meanings = data[mode_output(data)].attrs["flag_meanings"].split()
    return {code: MODES[word] for code, word in enumerate(meanings)}


def _hatch_yielding(ax: Axes, plane: Plane) -> tuple[list[Artist], list[Floats]]:
    """Where the elastic stress is above the yield stress. Returns what `_fill` does."""
    code = plane.view.data["regime"].attrs["flag_meanings"].split().index("yield")
    field = plane.regions("regime", lambda regime: regime == code)
    if not field.values.any():
        return [], []
    inside = soft(field.values == 1)
    ax.contourf(field.x, field.y, inside, [0.5, 2], colors="none", hatches=[".."])
    edge = ax.contour(
        field.x, field.y, inside, [0.5], colors=INK, linewidths=1.2, linestyles="dashed"
    )
    patch = Patch(facecolor="white", edgecolor=INK, lw=0.6, hatch="..", label="yielding governs")
    return [patch], traced(ax, edge)


def add_contours(
    ax: Axes, plane: Plane, output: str, borders: list[Floats], width: float = 0.5
) -> list[Artist]:
    """With labels that keep off the `borders`. Returns the legend's entry, if there are any."""
    field = plane.smooth(output)
    levels = round_levels(field.values)
    if len(levels) == 0 or plane.has_names:
        return []
    logarithm = np.log(np.where(field.values > 0, field.values, np.nan))
    contours = ax.contour(
        field.x,
        field.y,
        logarithm,
        np.log(levels),
        colors="#404040",
        linewidths=width,
        linestyles="solid",
    )
    label_contours(ax, contours, levels, borders)
    label = f"contours of {style.symbol(output)}"
    if is_reduced(plane.view.data):
        label = textwrap.fill(style.with_unit(label, plane.view, output), 24)
    return [Line2D([], [], color="#404040", lw=width, label=label)]


def regions(
    data: xr.Dataset,
    ax: Axes | None = None,
    *,
    at: At | None = None,
    x: str | None = None,
    y: str | None = None,
    title: str | None = None,
    sketch: bool = True,
) -> Axes:
    """Draws the governing mode or limit state as regions, with contours of k or the strength."""
    plane = plane_of(data, at, x, y)
    modes = plane.regions(mode_output(data))
    ax = frame(ax, plane, title)
    # Outlines would hide the thin rows of a long list of names.
    handles, borders = _fill(ax, modes, _mode_looks(data), outlined=not plane.has_names)

    if "regime" in data:
        more_handles, more_borders = _hatch_yielding(ax, plane)
        handles += more_handles
        borders += more_borders

    handles += add_contours(ax, plane, main_output(data), borders)
    style.side_legend(ax, handles, length=2)
    if sketch:
        add_sketch(ax, plane.view)
    return ax


def half_waves(
    data: xr.Dataset,
    ax: Axes | None = None,
    *,
    at: At | None = None,
    x: str | None = None,
    y: str | None = None,
    title: str | None = None,
    sketch: bool = True,
) -> Axes:
    """Draws the governing number of half-waves as regions."""
    plane = plane_of(data, at, x, y)
    field = plane.regions("half_waves", lambda m: np.digitize(m, WAVE_CLASSES))
    looks = {0: MODES["none"]}
    for i, low in enumerate(WAVE_CLASSES):
        high = WAVE_CLASSES[i + 1] - 1 if i + 1 < len(WAVE_CLASSES) else None
        span = f"\N{GREATER-THAN OR EQUAL TO} {low}" if high is None else f"= {low}"
        span += f" to {high}" if high is not None and high > low else ""
        looks[i + 1] = (f"$m$ {span}", to_hex(colormaps["YlGnBu"](0.02 + 0.1 * i)))
    ax = frame(ax, plane, title)
    style.side_legend(ax, _fill(ax, field, looks)[0], length=2)
    if sketch:
        add_sketch(ax, plane.view)
    return ax


def _euler_line(ax: Axes, plane: Plane) -> None:
    """Ghobarah's dotted line: the first crossing out of the 10% band."""
    alpha = plane.view.data["alpha"].values
    span = {"from": alpha.min(), "to": alpha.max(), "count": 400, "spacing": "log"}
    keys: dict[str, Any] = {**plane.view.fixed, "alpha": span, "models": ["web", "flexural"]}
    found = _files.limits(plane.view.data, kind="euler", backend="cpu", **keys)
    found = found.isel(crossing=np.unique(found["alpha"], return_index=True)[1])
    eta = np.where(found["euler_below"] == "within", found["eta"], np.nan)
    # The line jumps where the band is first left by its other side.
    eta[1:][found["euler_above"].values[1:] != found["euler_above"].values[:-1]] = np.nan
    ax.plot(found["alpha"], eta, color=INK, lw=1.4, ls=(0, (0.1, 2)), dash_capstyle="round")


def limits(
    data: xr.Dataset,
    ax: Axes | None = None,
    *,
    at: At | None = None,
    x: str | None = None,
    y: str | None = None,
    by: str | None = None,
    title: str | None = None,
    sketch: bool = True,
) -> Axes:
    """Draws the limits between modes, with a curve for each γ, or each value of `by`."""
    drawn = plane_of(data, None, x, y)
    several = [name for name, values in (at or {}).items() if np.size(values) > 1]
    by = choose_axis(data, by, several or ["gamma", "thickness"], [drawn.x, drawn.y])
    plane = plane_of(data, at, drawn.x, drawn.y, by)
    views = (
        [plane.view.fixing(by, i) for i in line_indices(plane.view, by, at)] if by else [plane.view]
    )
    fields = [Plane(view, plane.x, plane.y).regions(mode_output(data)) for view in views]
    ax = frame(ax, plane, title)

    handles: list[Artist] = []
    for view, field, (colour, dash) in zip(views, fields, style.LINES, strict=False):
        drawn_already = np.zeros(field.values.shape, bool)
        for label in np.unique(field.values)[:-1]:
            inside = np.ma.array(soft(field.values == label), mask=drawn_already)
            if inside.max() > 0.5:
                ax.contour(
                    field.x,
                    field.y,
                    inside,
                    [0.5],
                    colors=colour,
                    linestyles=[dash],
                    linewidths=1.3,
                )
            drawn_already = drawn_already | near(near(field.values == label))
        name = (
            style.stated(by, view.fixed[by])
            if by
            else f"limit between {mode_output(data).removeprefix('limit_')}s"
        )
        handles.append(Line2D([], [], color=colour, ls=dash, lw=1.3, label=name))
    names = {code: name for code, (name, _) in _mode_looks(data).items()}
    name_regions(ax, fields[: len(handles)], [str(each.get_label()) for each in handles], names)

    has_plates_alone = "k_web" in data and "k_flexural" not in data
    if (plane.x, plane.y) == ("alpha", "eta") and has_plates_alone and is_of_this_version(data):
        middle = views[(len(views) - 1) // 2]
        _euler_line(ax, Plane(middle, plane.x, plane.y))
        condition = f",\n{style.stated(by, middle.fixed[by])}" if by else ""
        ax.lines[-1].set_label(f"Euler within 10%\nbelow this{condition}")
        handles.append(ax.lines[-1])
    style.side_legend(ax, handles)
    if sketch:
        add_sketch(ax, plane.view)
    return ax
