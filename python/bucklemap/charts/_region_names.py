"""The names of the regions on a chart that has only their limits."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from bucklemap._palette import INK
from bucklemap.charts._field import Field, borders, near

Mask = NDArray[np.bool_]

#: Steps across the axes, and those that half a line's height and half a letter's width take.
STEPS, HALF_HEIGHT, HALF_LETTER = 120, 3, 1


def _half_size(text: str) -> tuple[int, int]:
    """Up and across."""
    lines = text.split("\n")
    return HALF_HEIGHT * len(lines), HALF_LETTER * max(map(len, lines)) + 1


def _room_for(text: str, clear: Mask) -> Mask:
    """Where its middle may be."""
    up, across = _half_size(text)
    padded = np.pad(clear, ((up, up), (across, across)))
    return np.asarray(sliding_window_view(padded, (2 * up + 1, 2 * across + 1)).all(axis=(2, 3)))


def _deepest(inside: Mask) -> NDArray[np.intp]:
    """Its row and its column."""
    while (deeper := ~near(~np.pad(inside, 1))[1:-1, 1:-1]).any():
        inside = deeper
    places = np.argwhere(inside)
    return np.asarray(places[len(places) // 2])


def _in_axes(place: NDArray[np.intp]) -> tuple[float, float]:
    return place[1] / STEPS, place[0] / STEPS


def _take_room(text: str, place: NDArray[np.intp], free: Mask) -> None:
    (row, column), (up, across) = place, _half_size(text)
    free[max(row - up, 0) : row + up + 1, max(column - across, 0) : column + across + 1] = False


def name_regions(
    ax: Axes, fields: Sequence[Field], curves: Sequence[str], names: Mapping[int, str]
) -> None:
    """Each name is inside the area that its mode governs on every curve, or else points to it.

    A mode with no such area has the name of one of the `curves` too.
    """
    steps = np.linspace(0, 1, STEPS + 1)
    to_data = (ax.transScale + ax.transLimits).inverted()
    x, y = to_data.transform(np.column_stack([steps, steps])).T
    sampled = np.array(
        [f.values[np.ix_(f.y[1:-1].searchsorted(y), f.x[1:-1].searchsorted(x))] for f in fields]
    )
    free = np.ones(sampled.shape[1:], bool)
    looks: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": 9.5}
    crowded = []
    for code in np.unique(sampled):
        name, each = names[int(code)], sampled == code
        if (room := _room_for(name, each.all(axis=0))).any():
            place = _deepest(room)
            ax.text(*_in_axes(place), name, transform=ax.transAxes, **looks)
            _take_room(name, place, free)
        elif each.all(axis=0).any():
            crowded.append((name.replace("-", "-\n"), _deepest(each.all(axis=0))))
        else:
            widest = each.sum(axis=(1, 2)).argmax()
            crowded.append((f"{name}\nat {curves[widest]}", _deepest(each[widest])))

    limits = np.any([borders(one) for one in sampled], axis=0)
    for text, target in crowded:
        # Over a limit only if there is no clear place.
        room = _room_for(text, free & ~limits)
        places = np.argwhere(room if room.any() else _room_for(text, free))
        if len(places) == 0:
            continue
        apart = np.abs(places - target)
        is_covering = (apart < np.add(_half_size(text), 2 * HALF_HEIGHT)).all(axis=1)
        place = places[(np.hypot(*apart.T) + 2 * STEPS * is_covering).argmin()]
        pointer = {"arrowstyle": "-|>", "color": INK, "lw": 0.5, "mutation_scale": 7, "shrinkB": 0}
        ends = (_in_axes(target), _in_axes(place))
        ax.annotate(text, *ends, xycoords="axes fraction", arrowprops=pointer, **looks)
        _take_room(text, place, free)
