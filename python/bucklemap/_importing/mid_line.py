"""From a mid-line to the [section] of a config."""

import cmath
import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from bucklemap._importing.cufsm_mesh import Nodes, find_bends
from bucklemap._importing.edges import SMOOTH, Edge, kink, size_of, strands

#: As the engine's own rounded corners have.
USUAL_CHORDS = 4
#: A sharper bend, other than a hem, has its sharp corner too far away to measure legs to.
SHARPEST_BEND = math.radians(170)


def _tidy(value: float, scale: float) -> float:
    """Without the last digits, which are only rounding."""
    return round(value, 14 - math.ceil(math.log10(scale))) + 0.0


def _one_radius(path: Sequence[Edge], thickness: float) -> float | None:
    """Returns the mid-line's radius, if every corner is an arc of it between two lines."""
    lines, arcs = path[::2], path[1::2]
    if len(path) % 2 == 0 or any(line.turn for line in lines) or not all(arc.turn for arc in arcs):
        return None
    radius = sum(arc.radius for arc in arcs) / len(arcs)
    is_plain = all(abs(kink(first, second)) < SMOOTH for first, second in pairwise(path)) and all(
        math.isclose(arc.radius, radius, rel_tol=SMOOTH)
        and math.pi / 180 < abs(arc.turn)
        and (abs(arc.turn) < SHARPEST_BEND + SMOOTH or _is_hem(arc))
        for arc in arcs
    )
    # With no inside radius, the engine would make the corners sharp.
    return radius if is_plain and radius > 0.501 * thickness else None


def _is_hem(arc: Edge) -> bool:
    return abs(abs(arc.turn) - math.pi) < SMOOTH


def _folded(path: Sequence[Edge], thickness: float) -> dict[str, Any] | None:
    """If it is an open sheet whose corners are all sharp, or all of one radius."""
    lines, arcs = [edge for edge in path if not edge.turn], [edge for edge in path if edge.turn]
    radius = _one_radius(path, thickness) if arcs else 0
    if radius is None or path[0].start == path[-1].end:
        return None
    turns = [math.degrees(kink(first, second)) for first, second in pairwise(lines)]
    cuts = [radius * math.tan(math.radians(abs(turn)) / 2) for turn in turns]
    for i, arc in enumerate(arcs):
        if _is_hem(arc):
            turns[i], cuts[i] = math.copysign(180, arc.turn), radius
    size = size_of(path)
    return {
        "shape": "folded",
        "legs": [
            _tidy(line.chord + before + after, size)
            for line, (before, after) in zip(lines, pairwise([0, *cuts, 0]), strict=True)
        ],
        **({"turns": [_tidy(turn, 360) for turn in turns]} if turns else {}),
        "heading": _tidy(math.degrees(cmath.phase(lines[0].heading(0))), 360) % 360,
        "thickness": _tidy(thickness, size),
        **({"radius": _tidy(radius - thickness / 2, size)} if arcs else {}),
    }


def _chord_count(arc: Edge) -> int:
    """So that no chord is over a quarter of the thickness from its arc."""
    widest = 2 * math.acos(max(1 - arc.thickness / 4 / arc.radius, 0))
    return max(USUAL_CHORDS, math.ceil(abs(arc.turn) / widest))


def _custom(edges: Sequence[Edge]) -> dict[str, Any]:
    numbers: dict[complex, int] = {}
    walls: list[list[Any]] = []
    bends: list[int] = []
    for edge in edges:
        for line in edge.chords(_chord_count(edge) if edge.turn else 1):
            bends += [len(walls)] if edge.turn else []
            ends = [numbers.setdefault(point, len(numbers)) for point in (line.start, line.end)]
            walls.append([*ends, edge.thickness])
    # Short lines may stand for an arc too.
    places: Nodes = {
        number: np.array([point.real, point.imag, 1]) for point, number in numbers.items()
    }
    bends = bends or find_bends(places, [[*wall, 0] for wall in walls])
    # Nor is a link between two walls a flat, if it is shorter than it is thick.
    meeting = Counter(node for wall in walls for node in wall[:2])
    links = (
        i
        for i, (start, end, thickness) in enumerate(walls)
        if min(meeting[start], meeting[end]) > 1
        and math.dist(places[start], places[end]) < thickness
    )
    bends = sorted({*bends, *links})
    size = size_of(edges)
    return {
        "shape": "custom",
        "nodes": [[_tidy(point.real, size), _tidy(point.imag, size)] for point in numbers],
        "walls": [[start, end, _tidy(thickness, size)] for start, end, thickness in walls],
        **({"bends": bends} if bends else {}),
    }


def section_of(edges: Sequence[Edge]) -> dict[str, Any]:
    """A folded sheet where it can be, since that is easier to read and to sweep."""
    paths = strands(edges)
    custom = _custom([edge for path in paths for edge in path])
    has_faceted_bends = "bends" in custom and not any(edge.turn for edge in edges)
    if len(paths) > 1 or has_faceted_bends or len({edge.thickness for edge in edges}) > 1:
        return custom
    return _folded(paths[0], edges[0].thickness) or custom
