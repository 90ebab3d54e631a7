"""The small drawing that defines a section's dimensions."""

import re

import numpy as np
from matplotlib.axes import Axes

from bucklemap._palette import INK
from bucklemap.charts._slice import Slice

Point = tuple[float, float]


def _dimension(ax: Axes, start: Point, end: Point, label: str, offset: Point) -> None:
    arrow = {"arrowstyle": "<|-|>", "lw": 0.6, "color": INK, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", start, end, arrowprops={**arrow, "mutation_scale": 6})
    middle = ((start[0] + end[0]) / 2 + offset[0], (start[1] + end[1]) / 2 + offset[1])
    ax.text(*middle, label, ha="center", va="center", fontsize=9)


def _callout(ax: Axes, point: Point, label: str, place: Point) -> None:
    arrow = {"arrowstyle": "-|>", "lw": 0.6, "color": INK, "mutation_scale": 6, "shrinkA": 0}
    ax.annotate(label, point, place, ha="center", va="center", fontsize=9, arrowprops=arrow)


def _outline(shape: str) -> list[Point]:
    """With a web of 1, a flange of 0.6 and lips of 0.22."""
    bottom: dict[str, list[Point]] = {
        "lipped_channel": [(0.6, 0.22), (0.6, 0)],
        "hat": [(0.6, -0.22), (0.6, 0)],
        "zed": [(-0.6, 0)],
        "lipped_zed": [(-0.6, 0.22), (-0.6, 0)],
        "box": [(0.6, 1), (0.6, 0)],
        "i": [(-0.3, 0), (0.3, 0)],
    }
    if shape == "lipped_angle":
        return [(0.6, 0.22), (0.6, 0), (0, 0), (0, 1), (0.22, 1)]
    lower = bottom.get(shape, [(0.6, 0)])
    upper = [(abs(x) if "zed" in shape else x, 1 - y) for x, y in reversed(lower)]
    return [*lower, (0, 0), (0, 1), *([] if shape == "angle" else upper)]


def _draw_named(sketch: Axes, shape: str) -> None:
    x, y = np.array(_outline(shape)).T
    sketch.plot(x, y, color="#555555", lw=3, solid_joinstyle="miter")
    left, below = x.min() - 0.15, y.min() - 0.15
    start = x.min() if x.min() < 0 else 0
    _dimension(sketch, (left, 0), (left, 1), "$b_w$", (-0.17, 0))
    _dimension(sketch, (start, below), (start + 0.6, below), "$b_f$", (0, -0.16))
    _callout(sketch, (0.01, 0.5), "$t_w$", (0.36, 0.5))
    flange = start + 0.1 if shape == "i" else start + 0.3
    _callout(sketch, (flange, 0.01), "$t_f$", (flange, 0.3))
    if shape == "hat" or shape.startswith("lipped"):
        _dimension(sketch, (0.75, 0), (0.75, y[0]), "$c$", (0.13, 0))
    sketch.set(xlim=(left - 0.32, 1), ylim=(below - 0.3, y.max() + 0.08))


def add_sketch(ax: Axes, view: Slice) -> None:
    """Beside the chart, at the foot. A name needs none."""
    if view.option("designation"):
        return
    shape = view.option("shape") or "channel"
    if shape == "properties" or view.data.attrs["method"] in ("assembly", "column"):
        return
    sketch = ax.inset_axes((1.03, 0, 0.3, 0.4))
    sketch.set(aspect="equal", anchor="SW")
    sketch.set_axis_off()
    if nodes := view.option("nodes"):
        for a, b, _ in view.option("walls"):
            sketch.plot(*np.array(nodes)[[int(a), int(b)]].T, color="#555555", lw=2, clip_on=False)
    else:
        _draw_named(sketch, re.sub("^lipped", "lipped_", re.sub("[^a-z]", "", shape)))
