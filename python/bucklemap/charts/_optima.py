"""Pictures of what `optimise` finds."""

import textwrap
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bucklemap import _core
from bucklemap._config import as_result, engine_config
from bucklemap._palette import INK
from bucklemap._search.optima import Optimum, aims_of, by_search, config_of, held_in, number_text
from bucklemap._shapes import walls_of
from bucklemap._spread import even_places
from bucklemap.charts import _style as style
from bucklemap.charts._signature import signature
from bucklemap.charts._slice import At, Floats

MOST_SHAPES, SHAPES_IN_A_ROW = 24, 6
SECTION = "#0072b2"


def _config_to_draw(optimum: Optimum) -> _core.Config:
    """Returns its config, or only its section and load if this version refuses the rest."""
    config = config_of(optimum)
    with suppress(ValueError):
        _core.middle_point(config)
        return config
    given = _core.given_values(config)
    kept = {key.name for key in _core.method_keys()["exact"] if key.table != "material"}
    kept |= set() if "units" in given else {"E"}
    return engine_config(
        None, {"method": "exact"} | {name: given[name] for name in kept & given.keys()}
    )


def _walls(optimum: Optimum) -> Floats:
    """About the middle of their extent."""
    config = _config_to_draw(optimum)
    given = _core.given_values(config)
    if given.get("method") in ("assembly", "column", "haskell") or "area" in given:
        raise ValueError("chart: this method has no section to draw. Write a table instead.")
    walls = walls_of(config)
    return np.asarray(walls - (walls.min(axis=(0, 1)) + walls.max(axis=(0, 1))) / 2)


def _draw_walls(ax: Axes, walls: Floats, width: float = 2) -> None:
    ax.add_collection(LineCollection(list(walls), color=SECTION, lw=width, capstyle="round"))
    ax.autoscale_view()


def _unit_of(optimum: Optimum, name: str) -> str:
    unit = optimum["search"]["units"].get(name, "")
    return "°" if unit == "deg" else _core.printed_unit(unit) or str(unit)


def _stated(optimum: Optimum, name: str) -> str:
    """Users' names and formulas are plain text."""
    value, unit = optimum[name], _unit_of(optimum, name)
    text = f"{float(f'{value:.4g}'):,.12g}" if isinstance(value, float) else number_text(value)
    if isinstance(value, float) and value < 0:
        text = "\N{MINUS SIGN}" + text.removeprefix("-")
    return f"{name} = {text}{'' if unit in ('', '°') else ' '}{unit}"


def _what_governs(optimum: Optimum) -> list[str]:
    governing = optimum.get("limit_state") or optimum.get("mode")
    lines = [f"{governing.replace('_', ' ')} governs"] if governing else []
    lines += ["outside the limits"] if optimum.get("within_limits") is False else []
    return lines + (
        ["on a sharp peak"] if any("jump" in text for text in optimum["warnings"]) else []
    )


def _purpose(optimum: Optimum) -> str:
    search = optimum["search"]
    aims = [f"greatest {name}" for name in search["maximise"]]
    return "The " + " and the ".join(aims + [f"least {name}" for name in search["minimise"]])


def _head(ax: Axes, title: str | None, usual: str, width: int = 70) -> None:
    ax.set_title(
        textwrap.fill(title or usual, width),
        loc="left",
        fontsize=11.5 if title else 9.5,
        parse_math=False,
    )


def _best(ax: Axes, optimum: Optimum, title: str | None) -> None:
    """The section beside its signature curve."""
    walls, config = _walls(optimum), _config_to_draw(optimum)
    member = as_result(config, _core.given_values(config)["method"])
    assert isinstance(ax.figure, Figure)
    ax.figure.set_figwidth(1.45 * style.FIGURE_SIZE[0])
    ax.figure.set_layout_engine("constrained", rect=(0.28, 0, 0.72, 1))
    signature(member, ax, sketch=False)
    search = optimum["search"]
    held = ", ".join(_stated(optimum, name) for name in search["for_each"])
    _head(ax, None, "Its signature curve")
    side = ax.figure.add_axes((0.04, 0.44, 0.22, 0.47))
    _draw_walls(side, walls)
    side.set(aspect="equal", adjustable="datalim")
    side.tick_params(labelsize=8)
    side.spines[:].set_color("#b0b0b0")
    _head(side, title, f"{_purpose(optimum)}{f' at {held}' if held else ''}", 38)
    inputs = [*search["varied"], *search["formulas"]]
    results = [*aims_of(optimum), f"{search['strength']}_worst"]
    lines = [_stated(optimum, name) for name in inputs] if len(inputs) <= 6 else []
    lines += [
        _stated(optimum, name)
        for name in results
        if name not in inputs and optimum[name] is not None
    ]
    side.annotate(
        "\n".join([*lines, *_what_governs(optimum)]),
        (0, 0),
        (0, -22),
        xycoords="axes fraction",
        textcoords="offset points",
        va="top",
        fontsize=8.5,
        parse_math=False,
    )


def _spread(found: Sequence[Optimum], most: int) -> list[Optimum]:
    return [found[place] for place in even_places(len(found), most)]


def _shapes(ax: Axes, found: list[Optimum], title: str | None) -> None:
    """All to one scale."""
    shown = _spread(found, MOST_SHAPES)
    sections = [_walls(each) for each in shown]
    width, height = 2 * np.abs(np.vstack(sections)).max(axis=(0, 1))
    across = min(len(shown), SHAPES_IN_A_ROW)
    rows = -(-len(shown) // across)
    step, drop = max(1.3 * width, height), 2.1 * max(width, height)
    for i, (optimum, walls) in enumerate(zip(shown, sections, strict=True)):
        x, y = step * (i % across), -drop * (i // across)
        _draw_walls(ax, walls + np.array([x, y]))
        names = [*optimum["search"]["for_each"], *aims_of(optimum)]
        names += ["designation"] if "designation" in optimum["search"]["varied"] else []
        lines = [*(_stated(optimum, name) for name in names), *_what_governs(optimum)]
        ax.text(
            x,
            y - 0.6 * height,
            "\n".join(lines),
            ha="center",
            va="top",
            fontsize=8.5,
            parse_math=False,
        )
    ax.set(xlim=(-step / 2, step * (across - 0.5)), aspect="equal", anchor="NW")
    ax.set_ylim(-drop * (rows - 1) - 0.6 * height, 0.6 * height)
    ax.set_axis_off()
    assert isinstance(ax.figure, Figure)
    ax.figure.set_size_inches(max(1.55 * across, 2.3 * min(across, 3)), 0.6 + 3 * rows)
    part = f", for {len(shown)} of {len(found)} optima" if len(shown) < len(found) else ""
    _head(ax, title, f"{_purpose(found[0])}{part}, all to one scale")


def _add_sections(ax: Axes, front: list[Optimum], x: str, y: str) -> None:
    """In a row above the chart, to one scale, each with a leader to its point."""
    shown = _spread(sorted(front, key=lambda each: each[x]), SHAPES_IN_A_ROW)
    sections = [_walls(each) for each in shown]
    reach = 1.12 * np.abs(np.vstack(sections)).max()
    low, high = ax.get_ylim()
    ax.set_ylim(low, low + 1.4 * (high - low))
    for i, (optimum, walls) in enumerate(zip(shown, sections, strict=True)):
        middle = (i + 0.5) / len(shown)
        inset = ax.inset_axes((middle - 0.075, 0.75, 0.15, 0.23), xticks=[], yticks=[])
        _draw_walls(inset, walls, 1.2)
        inset.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal", anchor="S")
        inset.spines[:].set_color("#c8c8c8")
        style.add_leader(ax, (optimum[x], optimum[y]), (middle, 0.75))


def _front(ax: Axes, found: list[Optimum], title: str | None) -> None:
    y, x = aims_of(found[0])
    fronts = by_search(found)
    if len(fronts) > len(style.LINES):
        raise ValueError(f"chart: there are over {len(style.LINES)} fronts. Choose some with --at.")
    handles: list[Artist] = []
    for front, (colour, dash) in zip(fronts, style.LINES, strict=False):
        across, up = np.array([[each[x], each[y]] for each in front]).T
        label = ", ".join(_stated(front[0], name) for name in held_in(front[0]))
        (line,) = ax.plot(across, up, color=colour, ls=dash, lw=1.3, label=label)
        handles += [line] if label else []
        faces = ["white" if each["warnings"] else colour for each in front]
        ax.scatter(across, up, 26, faces, edgecolors=colour, zorder=3)
    if any(each["warnings"] for each in found):
        handles.append(
            Line2D([], [], color=INK, marker="o", mfc="white", ls="", label="has a warning")
        )
    for name, axis in ((x, ax.xaxis), (y, ax.yaxis)):
        unit = _unit_of(found[0], name)
        axis.set_label_text(f"{name} ({unit})" if unit else name, parse_math=False)
    with suppress(ValueError):
        if len(fronts) == 1:
            _add_sections(ax, found, x, y)
    if handles:
        style.side_legend(ax, handles)
    _head(ax, title, _purpose(found[0]))


def _chosen(found: Sequence[Optimum], at: At | None) -> list[Optimum]:
    def is_among(value: Any, wanted: Any) -> bool:
        if isinstance(value, str):
            return value in {name for each in wanted for name in _core.designations(str(each))}
        return bool(np.isclose(value, wanted, rtol=1e-9, atol=0).any())

    chosen = list(found)
    for name, wanted in (at or {}).items():
        if name not in held_in(found[0]):
            axes = ", ".join(held_in(found[0])) or "none"
            raise ValueError(f"chart: {name} is not in for_each, which has {axes}. Remove it.")
        values = ", ".join(dict.fromkeys(number_text(each[name]) for each in chosen))
        chosen = [each for each in chosen if is_among(each[name], np.atleast_1d(wanted))]
        if not chosen:
            raise ValueError(f"chart: no optimum has that {name}. Choose from {values}.")
    return chosen


def optima(
    found: Sequence[Optimum],
    ax: Axes | None = None,
    *,
    kind: str | None = None,
    at: At | None = None,
    title: str | None = None,
) -> Axes:
    """Draws what `optimise` has found, at those values of its `for_each`.

    The kind "signature" has one optimum's section beside its signature curve, "shape" has the
    section of each, and "front" has one aim against the other. The default suits the optima.
    The first two take up the whole figure.
    """
    chosen = _chosen(found, at)
    has_front = len(aims_of(chosen[0])) == 2
    kind = kind or ("front" if has_front else "shape" if len(chosen) > 1 else "signature")
    if kind not in ("signature", "shape", "front"):
        raise ValueError(f"chart: optima have no {kind} chart. Choose signature, shape or front.")
    if kind == "front" and not has_front:
        raise ValueError("chart: a front needs two aims, and this search had one. Choose shape.")
    if kind == "signature" and len(chosen) > 1:
        raise ValueError("chart: a signature curve is of one optimum. Choose it with --at.")
    ax = style.axes_or_new(ax)
    if kind == "signature":
        _best(ax, chosen[0], title)
    else:
        (_front if kind == "front" else _shapes)(ax, chosen, title)
    return ax
