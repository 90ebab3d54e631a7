"""The lines and arcs of a drawing, and how they join. A point is the complex number x + iy."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NoReturn

#: Ends that are nearer than this share of the drawing's size are one point.
SAME_PLACE = 1e-5
#: In radians. Edges that meet at a smaller angle run on smoothly.
SMOOTH = 1e-3
MOST_EDGES = 1000


class DrawingError(ValueError):
    """Its message lacks the file's name."""


def shown(point: complex) -> str:
    return f"({point.real + 0:.6g}, {point.imag + 0:.6g})"


@dataclass(frozen=True)
class Edge:
    start: complex
    end: complex
    #: The angle through which an arc turns, anticlockwise. It is 0 for a line.
    turn: float
    #: How a message names it, such as "line 3".
    name: str
    #: The thickness of the wall whose mid-line it is, once that is known.
    thickness: float = 0.0

    @property
    def chord(self) -> float:
        return abs(self.end - self.start)

    @property
    def radius(self) -> float:
        return self.chord / (2 * math.sin(abs(self.turn) / 2))

    def heading(self, along: float) -> complex:
        """Its direction, at this share of its length."""
        return (self.end - self.start) / self.chord * cmath.exp(1j * self.turn * (along - 0.5))

    def at(self, along: float) -> complex:
        if not self.turn:
            return self.start + along * (self.end - self.start)
        chord = 2 * self.radius * math.sin(abs(self.turn) * along / 2)
        return self.start + chord * self.heading(along / 2)

    def reversed(self) -> "Edge":
        return replace(self, start=self.end, end=self.start, turn=-self.turn)

    def chords(self, count: int) -> list["Edge"]:
        places = [self.start, *(self.at(i / count) for i in range(1, count)), self.end]
        return [replace(self, start=start, end=end, turn=0) for start, end in pairwise(places)]

    def faces(self) -> list[tuple[float, float]]:
        """The corners of a flat wall's steel."""
        half = 0.5j * self.thickness * self.heading(0)
        corners = self.start - half, self.end - half, self.end + half, self.start + half
        return [(corner.real, corner.imag) for corner in corners]

    def refuse(self, text: str, near: complex | None = None) -> NoReturn:
        raise DrawingError(f"{self.name}, at {shown(self.start if near is None else near)}: {text}")


def kink(first: Edge, second: Edge) -> float:
    """The sharp turn from the end of one to the start of the other."""
    return cmath.phase(second.heading(0) / first.heading(1))


def polyline_of(path: Sequence[Edge]) -> list[tuple[float, float]]:
    """With a point for every three degrees of an arc."""
    lines = [
        line
        for edge in path
        for line in edge.chords(math.ceil(math.degrees(abs(edge.turn)) / 3) or 1)
    ]
    return [(point.real, point.imag) for point in (lines[0].start, *(line.end for line in lines))]


def extent(edges: Sequence[Edge]) -> complex:
    """The width and the height of the box that holds them."""
    points = [edge.at(i / 4) for edge in edges for i in range(5)]
    xs, ys = [point.real for point in points], [point.imag for point in points]
    return complex(max(xs) - min(xs), max(ys) - min(ys))


def size_of(edges: Sequence[Edge]) -> float:
    box = extent(edges)
    return max(box.real, box.imag)


def _in_axes_of(line: Edge, point: complex) -> complex:
    """The line runs from 0 to its length along x."""
    return (point - line.start) / line.heading(0)


def _snapped(edges: Sequence[Edge], slack: float) -> list[Edge]:
    points: list[complex] = []

    def snap(point: complex) -> complex:
        for known in points:
            if abs(known - point) <= slack:
                return known
        points.append(point)
        return point

    moved = [replace(edge, start=snap(edge.start), end=snap(edge.end)) for edge in edges]
    return [edge for edge in moved if edge.start != edge.end]


def _split_at_branches(edges: Sequence[Edge], slack: float) -> list[Edge]:
    """A line on which another edge ends, as a flange does at a web, gets a node there."""
    ends = {point for edge in edges for point in (edge.start, edge.end)}
    parts = []
    for edge in edges:
        local = {} if edge.turn else {point: _in_axes_of(edge, point) for point in ends}
        within = sorted(
            (
                point
                for point, place in local.items()
                if abs(place.imag) <= slack and slack < place.real < edge.chord - slack
            ),
            key=lambda point: abs(point - edge.start),
        )
        places = [edge.start, *within, edge.end]
        parts += [replace(edge, start=start, end=end) for start, end in pairwise(places)]
    return parts


def _crossing(first: Edge, second: Edge, slack: float) -> complex | None:
    """Finds where two lines cross. Lines with a common end count only if one lies on the other."""
    p, q = _in_axes_of(first, second.start), _in_axes_of(first, second.end)
    if max(abs(p.imag), abs(q.imag)) <= slack:
        low, high = max(min(p.real, q.real), 0), min(max(p.real, q.real), first.chord)
        return first.at((low + high) / 2 / first.chord) if high - low > slack else None
    if p.imag * q.imag > 0 or {first.start, first.end} & {second.start, second.end}:
        return None
    along = (p.real + (q.real - p.real) * p.imag / (p.imag - q.imag)) / first.chord
    return first.at(along) if 0 <= along <= 1 else None


def _refuse_crossings(edges: Sequence[Edge], slack: float) -> None:
    lines = [line for edge in edges for line in edge.chords(4 if edge.turn else 1)]
    for i, first in enumerate(lines):
        for second in lines[:i]:
            if abs(first.start - second.start) > first.chord + second.chord:
                continue
            # Chords of a tiny arc may be within the slack of their neighbours' lines.
            near = min(slack, 0.01 * first.chord, 0.01 * second.chord)
            if (place := _crossing(first, second, near)) is not None:
                first.refuse(
                    f"it crosses {second.name}, or lies on it. Walls join only where one ends. "
                    "Trim it, or remove what is not the section.",
                    place,
                )


def joined(edges: Sequence[Edge]) -> list[Edge]:
    """With ends that meet made equal, to the last bit. Refuses edges that cross."""
    if len(edges) > MOST_EDGES:
        raise DrawingError(f"it has over {MOST_EDGES} lines and arcs. Keep the section alone.")
    edges = [edge for edge in edges if edge.chord > 0]
    slack = SAME_PLACE * size_of(edges) if edges else 0
    whole = _split_at_branches(_snapped(edges, slack), slack)
    if not whole:
        raise DrawingError("it has no line or arc of any length. Draw the section.")
    _refuse_crossings(whole, slack)
    return whole


def leaving(edges: Sequence[Edge]) -> dict[complex, list[Edge]]:
    """For each point, the edges that meet there, each turned to start from it."""
    meeting: dict[complex, list[Edge]] = {}
    for edge in edges:
        meeting.setdefault(edge.start, []).append(edge)
        meeting.setdefault(edge.end, []).append(edge.reversed())
    return meeting


def _runs_on(first: Edge, second: Edge) -> bool:
    """Whether they are parts of one line or one arc, of up to half a circle."""
    is_alike = bool(first.turn) == bool(second.turn) and first.thickness == second.thickness
    if abs(kink(first, second)) > SMOOTH or not is_alike:
        return False
    return not first.turn or (
        first.turn * second.turn > 0
        and abs(first.turn + second.turn) < math.pi + SMOOTH
        and math.isclose(first.radius, second.radius, rel_tol=SMOOTH)
    )


def _merged(path: Sequence[Edge]) -> list[Edge]:
    whole = [path[0]]
    for edge in path[1:]:
        if _runs_on(whole[-1], edge):
            whole[-1] = replace(whole[-1], end=edge.end, turn=whole[-1].turn + edge.turn)
        else:
            whole.append(edge)
    return whole


def strands(edges: Sequence[Edge]) -> list[list[Edge]]:
    """Paths from one free end or branch to the next, and then loops. Lower ends come first."""
    meeting = leaving(edges)
    taken: set[Edge] = set()

    def follow(edge: Edge) -> list[Edge]:
        path = []
        while edge not in taken:
            taken.update([edge, edge.reversed()])
            path.append(edge)
            onward = [other for other in meeting[edge.end] if other != edge.reversed()]
            if len(onward) != 1:
                break
            (edge,) = onward
        return path

    def rank(point: complex) -> tuple[bool, bool, float, float]:
        first, *others = meeting[point]
        is_within = len(others) == 1
        # A loop must not start in the middle of a line.
        is_smooth = is_within and _runs_on(others[0].reversed(), first)
        return is_within, is_smooth, point.imag, point.real

    paths = [follow(edge) for point in sorted(meeting, key=rank) for edge in meeting[point]]
    return [_merged(path) for path in paths if path]


def refuse_separate_parts(edges: Sequence[Edge]) -> None:
    meeting = leaving(edges)
    reached, waiting = {edges[0].start}, [edges[0].start]
    while waiting:
        new = {edge.end for edge in meeting[waiting.pop()]} - reached
        reached |= new
        waiting += new
    if len(reached) == len(meeting):
        return
    pairs = ((here, there) for here in reached for there in meeting.keys() - reached)
    here, there = min(pairs, key=lambda pair: (abs(pair[0] - pair[1]), pair[0].real, pair[0].imag))
    meeting[there][0].refuse(
        f"it is not joined to the rest, which is {abs(here - there):.3g} away at {shown(here)}. "
        "Close the gap, or remove what is not the section."
    )
