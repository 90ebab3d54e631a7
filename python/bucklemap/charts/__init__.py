"""Charts of a result. Each takes a dataset and, optionally, axes to draw on, and returns the axes.

`at` fixes the axes that are not drawn, at the nearest value that the result has. An axis left out
gets its middle value. The chart states both.
"""

from collections.abc import Callable

from matplotlib.axes import Axes

from bucklemap.charts._buckle import member, shape
from bucklemap.charts._lines import curves
from bucklemap.charts._maps import half_waves, limits, regions
from bucklemap.charts._optima import optima
from bucklemap.charts._paper.sheet import sheet
from bucklemap.charts._ratio import ratio
from bucklemap.charts._scatter import contours, probability
from bucklemap.charts._signature import signature
from bucklemap.charts._strength import front, strength
from bucklemap.charts._style import LINES, new_axes, save, side_legend

KINDS: dict[str, Callable[..., Axes]] = {
    "regions": regions,
    "curves": curves,
    "signature": signature,
    "half-waves": half_waves,
    "limits": limits,
    "ratio": ratio,
    "shape": shape,
    "member": member,
    "strength": strength,
    "front": front,
    "contours": contours,
    "probability": probability,
}

__all__ = [
    "KINDS",
    "LINES",
    "contours",
    "curves",
    "front",
    "half_waves",
    "limits",
    "member",
    "new_axes",
    "optima",
    "probability",
    "ratio",
    "regions",
    "save",
    "shape",
    "sheet",
    "side_legend",
    "signature",
    "strength",
]
