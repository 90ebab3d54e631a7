"""The small drawing that defines a section's dimensions."""

from matplotlib.axes import Axes

from bucklemap.charts._slice import Slice
from bucklemap.charts._style import INK

Point = tuple[float, float]


def _dimension(ax: Axes, start: Point, end: Point, label: str, offset: Point) -> None:
    arrow = {"arrowstyle": "<|-|>", "lw": 0.6, "color": INK, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", start, end, arrowprops={**arrow, "mutation_scale": 6})
    middle = ((start[0] + end[0]) / 2 + offset[0], (start[1] + end[1]) / 2 + offset[1])
    ax.text(*middle, label, ha="center", va="center", fontsize=9)


def _callout(ax: Axes, point: Point, label: str, place: Point) -> None:
    arrow = {"arrowstyle": "-|>", "lw": 0.6, "color": INK, "mutation_scale": 6, "shrinkA": 0}
    ax.annotate(label, point, place, ha="center", va="center", fontsize=9, arrowprops=arrow)


def add_sketch(ax: Axes, view: Slice, left: float = 1.03) -> None:
    """Beside the chart, at the foot."""
    sketch = ax.inset_axes((left, 0, 0.27, 0.4))
    sketch.set(xlim=(-0.45, 0.85), ylim=(-0.45, 1.1), aspect="equal", anchor="SW")
    sketch.set_axis_off()
    sketch.plot([0.6, 0, 0, 0.6], [0, 0, 1, 1], color="#555555", lw=3, solid_joinstyle="miter")
    _dimension(sketch, (-0.15, 0), (-0.15, 1), "$b_w$", (-0.16, 0))
    _dimension(sketch, (0, -0.15), (0.6, -0.15), "$b_f$", (0, -0.15))
    _callout(sketch, (0.01, 0.4), "$t_w$", (0.36, 0.4))
    _callout(sketch, (0.45, 0.99), "$t_f$", (0.45, 0.68))
