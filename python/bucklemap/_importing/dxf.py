"""The lines and arcs of a DXF file."""

import cmath
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

from ezdxf.filemanagement import readfile
from ezdxf.lldxf.const import DXFError

from bucklemap._importing.edges import MOST_EDGES, DrawingError, Edge, shown
from bucklemap._importing.source import Source

#: By their numbers in the header's $INSUNITS.
UNITS = {0: "", 1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
#: These say something of a section, and are never part of one.
NOTES = {
    *("TEXT", "MTEXT", "ATTDEF", "ATTRIB", "TOLERANCE", "LEADER", "MLEADER", "MULTILEADER"),
    *("DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION", "HATCH", "POINT", "XLINE", "RAY"),
}
FAULTS_OF_DATA = (ValueError, LookupError, AttributeError, TypeError, ArithmeticError)
DEEPEST_BLOCK = 8
MOST_ENTITIES = 100 * MOST_EDGES


def _a_point_of(entity: Any) -> str:
    """Where to look for one that cannot be read."""
    places = [
        *(
            entity.dxf.get(name)
            for name in ("center", "insert", "start", "vtx0")
            if entity.dxf.is_supported(name)
        ),
        *getattr(entity, "fit_points", ()),
        *getattr(entity, "control_points", ()),
    ]
    return next((f", at {shown(complex(p[0], p[1]))}" for p in places if p is not None), "")


class _Reader:
    def __init__(self, document: Any, layers: Sequence[str]) -> None:
        self.wanted = {layer.lower() for layer in layers}
        self.hidden = {
            layer.dxf.name.lower()
            for layer in document.layers
            if layer.is_off() or layer.is_frozen()
        }
        self.edges: list[Edge] = []
        self.read: Counter[str] = Counter()
        self.passed: Counter[str] = Counter()
        self.layers: set[str] = set()
        self.level: float | None = None
        self.count = 0

    def add_all(self, entities: Iterable[Any], block: Any = None, depth: int = 0) -> None:
        for entity in entities:
            self.count += 1
            if self.count > MOST_ENTITIES or depth > DEEPEST_BLOCK:
                raise DrawingError("it has too many entities or blocks. Keep the section alone.")
            if block is not None:
                # These are copies. One on layer 0 takes the layer of its block.
                entity.dxf.handle = block.dxf.handle
                if entity.dxf.layer == "0":
                    entity.dxf.layer = block.dxf.layer
            self._add(entity, depth)

    def _add(self, entity: Any, depth: int) -> None:
        kind = entity.dxftype()
        layer = entity.dxf.layer if entity.dxf.is_supported("layer") else "0"
        name = f"{kind} #{entity.dxf.handle} on layer {layer!r}"
        self.layers.add(layer)
        is_shown = layer.lower() in self.wanted if self.wanted else layer.lower() not in self.hidden
        if kind == "INSERT" and (is_shown or self.wanted):
            for each in entity.multi_insert() if entity.mcount > 1 else [entity]:
                each.dxf.handle = entity.dxf.handle
                parts = each.virtual_entities(skipped_entity_callback=self._refuse_part_of(name))
                self.add_all(parts, each, depth + 1)
        elif not is_shown:
            self.passed[f"on the {'other' if self.wanted else 'hidden'} layer {layer!r}"] += 1
        elif kind in NOTES:
            self.passed[kind] += 1
        else:
            self.edges += self._edges_of(entity, name)
            self.read[kind] += 1

    @staticmethod
    def _refuse_part_of(name: str) -> Any:
        def refuse(part: Any, _reason: str) -> None:
            raise DrawingError(f"{name}: its {part.dxftype()} cannot be placed. Explode the block.")

        return refuse

    def _in_plane(self, point: Any, name: str) -> complex:
        place = complex(point.x, point.y)
        if not (abs(place) < 1e12 and math.isfinite(point.z)):
            raise DrawingError(f"{name}: a coordinate is out of range. Draw it again.")
        self.level = point.z if self.level is None else self.level
        if not math.isclose(point.z, self.level, abs_tol=1e-9 * (1 + abs(place))):
            raise DrawingError(
                f"{name}, at {shown(place)}: it leaves the plane z = {self.level:g}. "
                "Draw the section flat, in x and y."
            )
        return place

    def _edges_of(self, entity: Any, name: str) -> Iterator[Edge]:
        for (start, turn), (end, _) in pairwise(self._vertices_of(entity, name)):
            yield Edge(self._in_plane(start, name), self._in_plane(end, name), turn, name)

    def _vertices_of(self, entity: Any, name: str) -> list[tuple[Any, float]]:
        """Each in the world's axes, with the turn of the edge that leaves it."""
        kind = entity.dxftype()
        is_plain = kind == "POLYLINE" and not entity.dxf.flags & entity.SPLINE_FIT_VERTICES_ADDED
        if kind == "LINE":
            return [(entity.dxf.start, 0), (entity.dxf.end, 0)]
        if is_plain and entity.is_3d_polyline:
            vertices = [(point, 0.0) for point in entity.points()]
            return vertices + (vertices[:1] if entity.is_closed else [])
        if kind in ("ARC", "CIRCLE"):
            first = entity.dxf.start_angle if kind == "ARC" else 0
            sweep = (entity.dxf.end_angle - first) % 360 if kind == "ARC" else 0
            # In halves, so that no edge is a whole circle.
            half = math.radians(sweep or 360) / 2
            centre, level = complex(*entity.dxf.center.xyz[:2]), entity.dxf.center.z
            own = [
                (centre + cmath.rect(entity.dxf.radius, math.radians(first) + i * half), half)
                for i in range(3)
            ]
        elif kind == "LWPOLYLINE":
            level = entity.dxf.elevation
            own = [
                (complex(x, y), 4 * math.atan(bulge)) for x, y, bulge in entity.get_points("xyb")
            ]
        elif is_plain and entity.is_2d_polyline:
            level = entity.dxf.elevation.z
            own = [
                (complex(*vertex.dxf.location.xyz[:2]), 4 * math.atan(vertex.dxf.bulge))
                for vertex in entity.vertices
            ]
        else:
            raise DrawingError(
                f"{name}{_a_point_of(entity)}: only lines, arcs and polylines are read. "
                "Draw it with those or, if it is not the section, choose a --layer."
            )
        own += own[:1] if getattr(entity, "is_closed", False) else []

        # One that has been mirrored is drawn from behind.
        normal = entity.ocs().uz
        if not math.isclose(abs(normal.z), 1):
            raise DrawingError(f"{name}{_a_point_of(entity)}: it is tilted. Draw it in x and y.")
        return [
            (
                entity.ocs().to_wcs((place.real, place.imag, level)),
                math.copysign(1, normal.z) * turn,
            )
            for place, turn in own
        ]


def _counted(counts: Counter[str]) -> str:
    return ", ".join(f"{count} {kind}" for kind, count in counts.items())


def read_dxf(path: Path, layers: Sequence[str]) -> Source:
    try:
        document = readfile(path)
        reader = _Reader(document, layers)
        reader.add_all(document.modelspace())
    except DrawingError:
        raise
    # The library leaves a damaged file to fail wherever it happens to.
    except (DXFError, OSError, StopIteration, *FAULTS_OF_DATA):
        raise DrawingError("it is not a DXF file, or is damaged. Save it again as DXF.") from None

    known = {layer.lower() for layer in reader.layers}
    for layer in (layer for layer in layers if layer.lower() not in known):
        listed = ", ".join(map(repr, sorted(reader.layers)))
        raise DrawingError(f"nothing is on the layer {layer!r}. Choose among {listed}.")
    notes = [f"Read {_counted(reader.read)}."]
    if reader.passed:
        notes.append(f"Passed over {_counted(reader.passed)}.")
    # The oldest format has no units, but the library gives it a default.
    code = document.header.get("$INSUNITS", 0) if document.dxfversion > "AC1009" else 0
    return Source(reader.edges, UNITS.get(code), notes)
