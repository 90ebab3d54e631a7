"""Charts of one output along one axis."""

from collections.abc import Callable
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from bucklemap.charts import _style as style
from bucklemap.charts._sketch import add_sketch
from bucklemap.charts._slice import (
    LENGTHS,
    WIDTHS,
    At,
    Floats,
    Slice,
    choose_axis,
    main_output,
    nearest_index,
    require_axis,
)

MOST_POINTS = 3000
CLASSICAL_MODELS = ("flange_web", "web", "flexural", "flexural_torsional")


def line_indices(view: Slice, by: str, at: At | None) -> list[int]:
    """The values of `by` that the user chose, or a spread of them."""
    if at is None or by not in at:
        most = len(style.LINES) if view.data.sizes[by] <= len(style.LINES) else 5
        return [int(index) for index in view.thinned(by, most)]
    values = np.atleast_1d(at[by])
    if len(values) > len(style.LINES):
        raise ValueError(f"chart: {by} has too many values to tell apart. Give {len(style.LINES)}.")
    return [nearest_index(view.data, by, value) for value in values]


def _finish(ax: Axes, handles: list[Artist], view: Slice, sketch: bool) -> Axes:
    ax.grid(color="#e2e2e2", lw=0.5)
    if len(handles) > 1:
        style.side_legend(ax, handles)
    if sketch:
        add_sketch(ax, view)
    return ax


def curves(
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
    """k, or the output `y`, against the axis `x`, with a line for each value of `by`."""
    fixed = [name for name, values in (at or {}).items() if np.size(values) == 1]
    several = [name for name in at or {} if name not in fixed]
    x = require_axis(data, x, LENGTHS, [*fixed, *several, *([by] if by else [])])
    by = choose_axis(data, by, several or WIDTHS, [x] if by else [x, *fixed])
    output = y or main_output(data)
    view = Slice.of(data, [x, by] if by else [x], at, by)
    views = [view.fixing(by, index) for index in line_indices(view, by, at)] if by else [view]
    along = view.thinned(x, MOST_POINTS)
    lines = np.array([line.read(output, **{x: along}) for line in views], dtype=float)

    ax = style.axes_or_new(ax)
    across = data[x].values[along]
    handles: list[Artist] = []
    for line, values, (colour, dash) in zip(views, lines, style.LINES, strict=False):
        label = style.stated(by, line.fixed[by]) if by else style.symbol(output)
        marker = "o" if len(across) < 15 else ""
        handles += ax.plot(
            across, values, color=colour, ls=dash, lw=1.4, marker=marker, ms=3, label=label
        )
    ax.set(xlim=(across[0], across[-1]))
    ax.set(xlabel=style.axis_label(view, x), ylabel=style.axis_label(view, output))
    if view.is_logarithmic(x):
        style.use_log_scale(ax, "x")
    known = lines[np.isfinite(lines)]
    if known.size and known.min() > 0 and known.max() > 30 * known.min():
        ax.set_ylim(known.min() / 1.3, known.max() * 1.3)
        style.use_log_scale(ax, "y")
    elif known.size and known.min() >= 0:
        ax.set_ylim(0, 1.08 * known.max() or 1)
    style.caption(ax, view, title)
    return _finish(ax, handles, view, sketch)


def _half_waves_to_draw(view: Slice, length: str) -> Floats:
    """The result's own span of half-wavelengths or, if that is narrow, the usual one."""
    data = view.data
    values = data[length].values if length in data.coords else np.ones(1)
    if values.max() < 5 * values.min():
        nodes = view.option("section", "nodes")
        size = np.ptp(nodes, axis=0).max() if nodes else view.constant("web")
        size = size or np.min(data.attrs.get(length, values)) / 10
        values = np.array([0.2, 100]) * (size if length == "length" else 1)
    return np.geomspace(values.min(), values.max(), 1201)


def _mark_minima(ax: Axes, curve: Callable[[Floats], Floats], x: Floats, y: Floats) -> None:
    for i in np.flatnonzero((y[1:-1] < y[:-2]) & (y[1:-1] <= y[2:])) + 1:
        close = np.linspace(x[i - 1], x[i + 1], 201)
        values = curve(close)
        point = (close[np.nanargmin(values)], np.nanmin(values))
        ax.plot(*point, "o", ms=5.5, mfc="white", mec=style.INK, mew=1.2, zorder=4)
        across = (ax.transScale + ax.transLimits).transform(point)[0]
        ax.annotate(
            f"{style.number(point[1], 4)}\nat {style.number(point[0], 3)}",
            point,
            xytext=(0, -8),
            textcoords="offset points",
            ha="left" if across < 0.06 else "right" if across > 0.94 else "center",
            va="top",
            fontsize=8.5,
        )


def signature(
    data: xr.Dataset,
    ax: Axes | None = None,
    *,
    at: At | None = None,
    title: str | None = None,
    sketch: bool = True,
) -> Axes:
    """k against the half-wavelength, solved afresh at one half-wave, with its minima marked."""
    length = Slice(data, {}).length_name
    if data.attrs["method"] in ("column", "haskell") or length == "tl_over_a2":
        raise ValueError("chart: this result has no half-wavelength to vary. Draw its curves.")
    view = Slice.of(data, [length, "m"], at)
    x = _half_waves_to_draw(view, length)
    # The minima of the config would be sought again for every half-wave.
    single: dict[str, Any] = {"m": 1, "minima": False if data.attrs["method"] == "exact" else None}
    result = view.solve(**{length: x}, **single)
    output = next(iter(result))
    y = result[output]
    if not np.isfinite(y).any():
        raise ValueError(f"chart: every half-wave is {result.status[0]}. Choose another section.")

    ax = style.axes_or_new(ax)
    handles: list[Artist] = [*ax.plot(x, y, color=style.INK, lw=2, zorder=3, label="governing")]
    models = [mode for mode in CLASSICAL_MODELS if f"k_{mode}" in result]
    for mode, (colour, dash) in zip(models, style.LINES[1:], strict=False):
        name = style.MODES[mode][0]
        handles += ax.plot(x, result[f"k_{mode}"], color=colour, ls=dash, lw=1.1, label=name)
    ax.set(xlim=(x[0], x[-1]), ylim=(np.nanmin(y) / 2.5, np.nanmax(y) * 2))
    style.use_log_scale(ax, "x")
    style.use_log_scale(ax, "y")
    ax.set_xlabel(r"Half-wavelength $L\,/\,(m\,b_w)$" if length == "alpha" else "Half-wavelength")
    ax.set_ylabel(style.AXIS_LABELS.get(output, output.capitalize()))
    _mark_minima(ax, lambda close: view.solve(**{length: close}, **single)[output], x, y)
    style.caption(ax, view, title, hidden=(length, "m"))
    return _finish(ax, handles, view, sketch)
