"""Labels on contours, placed where they touch nothing."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.contour import ContourSet
from matplotlib.path import Path
from matplotlib.patheffects import withStroke

from bucklemap._palette import INK
from bucklemap.charts._slice import Floats
from bucklemap.charts._style import number

#: In fractions of the axes.
SPACING = 0.004
HALF_HEIGHT = 0.017
HALF_CHARACTER = 0.0085


def _resampled(ax: Axes, line: Floats) -> Floats:
    """At even steps, in fractions of the axes."""
    points = (ax.transScale + ax.transLimits).transform(line)
    along = np.concatenate([[0], np.hypot(*np.diff(points, axis=0).T).cumsum()])
    steps = np.arange(0, along[-1], SPACING)
    return np.column_stack([np.interp(steps, along, points[:, i]) for i in (0, 1)])


def traced(ax: Axes, contours: ContourSet) -> list[Floats]:
    """The points of each level."""
    return [
        np.vstack([np.empty((0, 2)), *(_resampled(ax, line) for line in lines if len(line) > 1)])
        for lines in contours.allsegs
    ]


def label_contours(ax: Axes, contours: ContourSet, values: Floats, obstacles: list[Floats]) -> None:
    """One level label each, at the clearest spot. A level with no clear spot is removed."""
    levels = traced(ax, contours)
    placed: list[tuple[Floats, Floats]] = []
    paths = [Path(np.empty((0, 2)))] * len(levels)
    # Powers of ten go last, when their neighbours have made room.
    for i in np.argsort(np.isclose(np.log10(values) % 1, 0), kind="stable"):
        level, points = values[i], levels[i]
        text = number(level, 3)
        half = np.array([HALF_CHARACTER * len(text) + 0.003, HALF_HEIGHT])
        spots = points[::3]
        levels[i] = np.empty((0, 2))
        if len(spots) < 5:
            continue
        # Clearances are in sizes of the label, so that 1 just touches.
        others = np.vstack([np.full((1, 2), 9.0), *levels, *obstacles])
        across, up = (np.abs(spots[:, None, i] - others[:, i]) / half[i] for i in (0, 1))
        lines = np.maximum(across, up).min(axis=1)
        edges = (np.minimum(spots, 1 - spots) / half).min(axis=1)
        clearance = np.minimum(np.minimum(lines, edges - 0.3), 3)
        for centre, size in placed:
            apart = (np.abs(spots - centre) / (half + size)).max(axis=1)
            clearance = np.minimum(clearance, apart)
        best = (clearance - 0.5 * np.abs(spots[:, 0] - 0.4)).argmax()
        if clearance[best] < 1:
            continue
        levels[i], paths[i] = points, contours.get_paths()[i]
        placed.append((spots[best], half))
        ax.text(
            spots[best, 0],
            spots[best, 1],
            text,
            transform=ax.transAxes,
            ha="center",
            va="center",
            fontsize=8,
            color=INK,
            path_effects=[withStroke(linewidth=3, foreground="white")],
        )
    contours.set_paths(paths)


def round_levels(values: Floats) -> Floats:
    """Round numbers that spread over most of the values."""
    positive = values[np.isfinite(values) & (values > 0)]
    if positive.size == 0:
        return np.empty(0)
    low, high = np.quantile(positive, [0.02, 0.995])
    decades = np.log10(high / low)
    if decades < 0.6:
        step = 10 ** np.floor(np.log10(max(high - low, 1e-6 * high) / 3))
        step *= 5 if (high - low) / step > 20 else 2 if (high - low) / step > 10 else 1
        return np.asarray(np.arange(np.ceil(low / step), high / step) * step)
    steps = (1, 1.5, 2, 3, 4, 5, 7) if decades < 1.4 else (1, 2, 4) if decades < 4.2 else (1,)
    levels = np.outer(10.0 ** np.arange(np.floor(np.log10(low)), np.log10(high)), steps).ravel()
    return np.asarray(levels[(levels >= low) & (levels <= high)])
