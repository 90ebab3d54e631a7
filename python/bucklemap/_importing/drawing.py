"""A drawing of a section, as a config."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from bucklemap import _core
from bucklemap._importing import outline
from bucklemap._importing.edges import (
    DrawingError,
    Edge,
    extent,
    joined,
    leaving,
    refuse_separate_parts,
    size_of,
)
from bucklemap._importing.mid_line import section_of
from bucklemap._importing.points import read_points
from bucklemap._importing.source import Imported, Source
from bucklemap._solve import solve

#: For each unit of a drawing: the config's system, and that system's unit of length.
SYSTEMS = {
    **dict.fromkeys(["mm", "cm", "m"], ("N_mm", "mm")),
    **dict.fromkeys(["in", "ft"], ("kip_in", "in")),
}
#: In mm. A section outside these sizes has been given the wrong unit.
LIKELY_SIZES = (2, 15_000)
LIST_SUFFIXES = (".csv", ".txt", ".tsv")


def _read(path: Path, layers: Sequence[str]) -> Source:
    if not path.is_file():
        raise DrawingError("there is no such file. Check its name.")
    if path.suffix.lower() not in LIST_SUFFIXES:
        from bucklemap._importing.dxf import read_dxf

        return read_dxf(path, layers)
    if layers:
        raise DrawingError("a list of points has no layers. Remove --layer.")
    return read_points(path)


def _unit(source: Source, given: str | None, size: float) -> str:
    """Empty if neither the file nor the user names one."""
    unit = source.unit
    if given is not None:
        unit = {"n_mm": "mm", "kip_in": "in"}.get(given.lower(), given.lower())
    if unit is None or (unit and unit not in SYSTEMS):
        raise DrawingError("its unit is not known here. Give --units as mm, cm, m, in or ft.")
    least, most = LIKELY_SIZES
    if unit and not least < _core.convert("web", size, unit, "mm") < most:
        raise DrawingError(
            f"the section would be {size:.4g} {unit} across, which is not likely. "
            "Give the unit that it was drawn in, as --units mm does."
        )
    return unit


def _thickness(given: float | str, unit: str, size: float) -> float:
    """In the drawing's unit, which is also that of a bare number."""
    try:
        thickness = float(given)
    except ValueError:
        number, own = _core.read_amount("thickness", str(given))
        if not unit:
            raise DrawingError("the thickness has a unit, and it has none. Give --units.") from None
        thickness = _core.convert("thickness", number, own, unit)
    if not 1e-5 * size < thickness < 0.25 * size:
        raise DrawingError(
            f"a thickness of {thickness:.4g} {unit} does not suit a section {size:.4g} across. "
            "Give it with its unit, as in 1.5mm.".replace("  ", " ")
        )
    return thickness


def _mid_line(edges: list[Edge], given: float | None) -> tuple[list[Edge], float, str]:
    """With its thickness, and what the drawing was taken for."""
    of_outline = "the outline of a sheet"
    if given is None:
        for meeting in (meeting for meeting in leaving(edges).values() if len(meeting) != 2):
            meeting[0].refuse(
                f"it {'ends' if len(meeting) == 1 else 'branches'} here, so this is not a closed "
                "outline. Give --thickness if it is a mid-line, or else close the outline."
            )
        return *outline.mid_line_of(edges), of_outline

    # Taken for a mid-line, an outline would be a closed cell of twice the steel.
    drawn = None
    with suppress(DrawingError):
        drawn = outline.mid_line_of(edges) if outline.is_closed(edges) else None
    if drawn and abs(drawn[1] - given) <= outline.EVENNESS * given:
        return *drawn, of_outline
    if drawn and drawn[1] < 3 * given:
        edges[0].refuse(
            f"this is the outline of a sheet {drawn[1]:.4g} thick, and not {given:.4g}. "
            "Remove --thickness."
        )
    refuse_separate_parts(edges)
    return edges, given, "a mid-line"


def _described(section: dict[str, Any], unit: str) -> str:
    if section["shape"] == "folded":
        radius = section.get("radius")
        corners = f"an inside radius of {radius:.6g} {unit}" if radius else "sharp corners"
        return f"It is a folded sheet of {len(section['legs'])} legs, with {corners.strip()}."
    cells = len(section["walls"]) + 1 - len(section["nodes"])
    return (
        f"It is a custom section of {len(section['walls'])} walls, "
        f"with {len(section.get('bends', []))} of them in bends. Its closed cells number {cells}."
    )


def _convert(source: Source, thickness: float | str | None, units: str | None) -> Imported:
    edges = joined(source.edges)
    size = size_of(edges)
    unit = _unit(source, units, size)
    given = None if thickness is None else _thickness(thickness, unit, size)
    edges, drawn_thickness, what = _mid_line(edges, given)

    system, length = SYSTEMS.get(unit, ("", ""))
    scale = _core.convert("web", 1, unit, length) if unit else 1
    edges = [replace(edge, start=scale * edge.start, end=scale * edge.end) for edge in edges]
    section = section_of(edges, scale * drawn_thickness) | ({"units": system} if system else {})
    box, suffix = extent(edges), f" {length}".rstrip()
    found = [
        *source.notes,
        f"It is in {unit}{', as was given' if units else ''}, so the config is in {system}."
        if unit
        else "It has no units. Give --units, or else give E in its units when you solve it.",
        f"It is taken as {what}, {scale * drawn_thickness:.6g}{suffix} thick. "
        f"The mid-line is {box.real:.6g} by {box.imag:.6g}{suffix}.",
        _described(section, length),
    ]
    return Imported({"section": section, "analysis": {"method": "exact"}}, found=found)


def import_drawing(
    path: str | PathLike[str],
    thickness: float | str | None = None,
    units: str | None = None,
    layers: Sequence[str] = (),
) -> Imported:
    """Reads a DXF drawing, or a CSV list of points.

    A mid-line needs a `thickness`, and the closed outline of a sheet has its own. `units` is the
    drawing's unit of length, where the file lacks it or has it wrong. `layers` are those to read.
    """
    try:
        source = _read(Path(path), [layers] if isinstance(layers, str) else layers)
        imported = _convert(source, thickness, units)
    except DrawingError as error:
        raise ValueError(f"{path}: {error}") from None
    # The engine has the last word on what is a section.
    try:
        modulus = None if "units" in imported.config["section"] else 1
        solve(imported.config, E=modulus, minima=False, properties=True, backend="cpu")
    except ValueError as error:
        raise ValueError(f"{path}: {str(error).partition(': ')[2]}") from None
    return imported
