"""A member's design on one page."""

import textwrap
from os import PathLike
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bucklemap import _core, _files
from bucklemap._config import ConfigLike, as_result, engine_config
from bucklemap._output import new_file
from bucklemap._palette import INK
from bucklemap.charts import _style as style
from bucklemap.charts._buckle import draw_buckle
from bucklemap.charts._mixed import MixedBuckle
from bucklemap.charts._signature import draw_signature
from bucklemap.charts._slice import Slice

#: All in inches.
LETTER, A4 = (8.5, 11), (8.27, 11.69)
MARGIN = 0.6
CHART_HEIGHT = 3.0
#: Where each of a line's first three cells begins.
TABS = (0.1, 1.25, 2.3)


class _Page:
    """Writes from the top down."""

    def __init__(self, size: tuple[float, float]) -> None:
        self.figure = Figure(figsize=size)
        FigureCanvasAgg(self.figure)
        self.width, self.height = size
        self.top = self.height - MARGIN

    def write(self, left: float, text: str, size: float, **looks: Any) -> None:
        place = ((MARGIN + left) / self.width, self.top / self.height)
        looks = {"color": INK, **looks}
        self.figure.text(*place, text, size=size, parse_math=False, **looks)

    def rule(self, right: float) -> None:
        ends = np.array([MARGIN, right]) / self.width
        level = (self.top - 0.04) / self.height
        self.figure.add_artist(Line2D(ends, [level, level], color="#b0b0b0", lw=0.5))

    def axes(self, left: float, foot: float, width: float, height: float) -> Axes:
        return self.figure.add_axes(
            (left / self.width, foot / self.height, width / self.width, height / self.height)
        )


def _write_part(page: _Page, part: _core.Part, pitch: float, right: float) -> None:
    size = min(8.0, 60 * pitch)
    page.top -= 1.5 * pitch
    page.write(0, part.heading, 1.05 * size, weight="bold")
    page.rule(right)
    page.top -= 0.2 * pitch
    for line in part.lines:
        page.top -= pitch
        for left, cell in zip(TABS, (line.symbol, line.value, line.text), strict=True):
            page.write(left, cell, size)
        page.write(right - MARGIN, line.clause, size, ha="right")


def _draw_section(ax: Axes, view: Slice, mixed: MixedBuckle | None) -> None:
    """With a mixed buckle that the signature curve cannot show, since it is of another load."""
    facts = view.solve(properties=True, minima=False)
    size = np.sqrt((facts["Ix"] + facts["Iy"]) / facts["A"])
    table = _files.shape(view.data, length=3 * size, m=1)
    if mixed and not mixed.facts.is_of_first_case:
        draw_buckle(ax, mixed.shape(), weight=0.5)[1].set_label("mixed buckle")
    for number in np.unique(table["wall"]):
        wall = table.isel(station=table["wall"] == number)
        ax.plot(wall["x"], wall["y"], color=INK, lw=1.8, solid_capstyle="round")
    for name, marker in (("centroid", "+"), ("shear_centre", "x")):
        place = (facts[f"{name}_x"], facts[f"{name}_y"])
        if np.isfinite(place).all():
            ax.plot(*place, marker, color="#0072b2", ms=5, label=name.replace("_", " "))
    ax.set_aspect("equal", adjustable="datalim")
    ax.margins(0.1)
    ax.spines[:].set_color("#b0b0b0")
    ax.tick_params(labelsize=6.5, length=2, color="#b0b0b0")
    ax.legend(
        loc="lower center",
        bbox_to_anchor=(0.5, 1),
        ncols=2,
        fontsize=6.5,
        frameon=False,
        borderaxespad=0,
        handletextpad=0,
        columnspacing=0.6,
    )


def _draw_curve(page: _Page, section: xr.Dataset, mixed: MixedBuckle | None) -> None:
    ax = page.axes(MARGIN + 0.7, MARGIN + 0.75, page.width - 2 * MARGIN - 2.4, CHART_HEIGHT - 1.1)
    draw_signature(section, ax, None, None, mixed, sketch=False)
    ax.set_title("Signature curve of the whole section", loc="left", fontsize=8.4, weight="bold")


def sheet_of(calculation: _core.Calculation, config: _core.Config) -> Figure:
    section = as_result(_core.section_config(config), "exact")
    mixed = MixedBuckle(config, calculation.mixed) if calculation.mixed else None
    view = Slice(section, {})
    page = _Page(LETTER if view.units and view.units.length == "in" else A4)
    right = page.width - MARGIN
    page.write(0, calculation.title, 11.5, weight="bold")
    page.top -= 0.06
    size = min(9.0, 950 / max(map(len, calculation.conclusions)))
    for conclusion in calculation.conclusions:
        page.top -= size / 53
        page.write(0, conclusion, size)
    for line in (line for note in calculation.notes for line in textwrap.wrap(note, 125)):
        page.top -= 0.14
        page.write(0, line, 7.5)
    page.top -= 0.05

    rows = sum(len(part.lines) + 1.7 for part in calculation.parts)
    pitch = min(0.165, (page.top - MARGIN - CHART_HEIGHT) / rows)
    # The first two parts have short lines, which leave room for the drawing.
    start = page.top
    for part in calculation.parts[:2]:
        _write_part(page, part, pitch, right - 2.15)
    _draw_section(page.axes(right - 1.7, page.top + 0.1, 1.7, start - page.top - 0.4), view, mixed)
    for part in calculation.parts[2:]:
        _write_part(page, part, pitch, right)

    with mpl.rc_context({"font.size": 8}):
        _draw_curve(page, section, mixed)
    page.top = MARGIN - 0.2
    page.write(0, f"Bucklemap {_core.version()}. {calculation.caution}", 7, color="#555555")
    return page.figure


def write_sheet(config: _core.Config, output: str | PathLike[str], force: bool) -> None:
    style.check_format(output)
    calculation = _core.calculation(config)
    if calculation is None:
        raise ValueError('method: a sheet is of a design. Set method = "design".')
    with new_file(output, force) as path, mpl.rc_context({"pdf.fonttype": 42}):
        figure = sheet_of(calculation, config)
        figure.savefig(path, format=Path(output).suffix[1:].lower(), dpi=200)


def sheet(
    output: str | PathLike[str],
    config: ConfigLike | None = None,
    *,
    force: bool = False,
    **keys: Any,
) -> None:
    """Writes one member's design to a .pdf, .png or .svg file. Arguments as for `solve`."""
    given = {name: value for name, value in keys.items() if value is not None}
    write_sheet(engine_config(config, {"method": "design", **given}), output, force)
