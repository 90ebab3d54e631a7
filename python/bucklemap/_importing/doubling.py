"""Whether a path runs back beside itself, as the two faces of an outline do."""

import math
from collections.abc import Sequence

import shapely

from bucklemap._importing.edges import Edge, leaving, polyline_of

SAMPLES = 500
#: The sine of the greatest angle between two lines that run beside each other.
MOST_SKEW = 0.4


def _doubled_places(edges: Sequence[Edge], gap: float) -> dict[complex, float]:
    """Tries `SAMPLES` even places, and returns the distance of any other line within `gap`."""
    lines = [line for edge in edges for line in edge.chords(4 if edge.turn else 1)]
    tree = shapely.STRtree([shapely.LineString(polyline_of([line])) for line in lines])
    spacing = sum(line.chord for line in lines) / SAMPLES
    places: dict[complex, float] = {}
    start = 0.0
    for line in lines:
        end = start + line.chord / spacing
        for sample in range(math.ceil(start - 0.5), math.ceil(end - 0.5)):
            place = line.at((sample + 0.5 - start) / (end - start))
            reach = (place + side * 1j * gap * line.heading(0) for side in (-1, 1))
            across = shapely.LineString([(point.real, point.imag) for point in reach])
            for other in (lines[i] for i in tree.query(across, "intersects")):
                if other is not line and abs((other.heading(0) / line.heading(0)).imag) < MOST_SKEW:
                    apart = abs(((place - other.start) / other.heading(0)).imag)
                    places[place] = min(apart, places.get(place, gap))
        start = end
    return places


def doubled_place(edges: Sequence[Edge], gap: float) -> complex | None:
    """A place where the path runs back beside itself, if that is more than a hem."""
    places = _doubled_places(edges, gap)
    if len(places) > SAMPLES / 2:
        return next(iter(places))
    # An outline that lacks one long face is doubled all along, once that is put back.
    ends = [point for point, meeting in leaving(edges).items() if len(meeting) == 1]
    if not places or len(ends) != 2:
        return None
    closed = _doubled_places([*edges, Edge(ends[0], ends[1], 0, "")], 1.5 * max(places.values()))
    return next(iter(places)) if len(closed) > 0.8 * SAMPLES else None
