"""A drawing of a section, as a config."""

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from bucklemap import _core
from bucklemap._importing.doubling import doubled_place
from bucklemap._importing.edges import (
    DrawingError,
    Edge,
    extent,
    joined,
    leaving,
    refuse_separate_parts,
    shown,
    size_of,
)
from bucklemap._importing.extrusion import AREA_TOLERANCE, walls_of_outline
from bucklemap._importing.mid_line import section_of
from bucklemap._importing.points import read_points
from bucklemap._importing.sheet import mid_line_of_sheet
from bucklemap._importing.source import Imported, Source
from bucklemap._solve import solve

#: For each unit of a drawing: the config's system, and that system's unit of length.
SYSTEMS = {
    **dict.fromkeys(["mm", "cm", "m"], ("N_mm", "mm")),
    **dict.fromkeys(["in", "ft"], ("kip_in", "in")),
}
#: In mm. A section outside these sizes has been given the wrong unit.
LIKELY_SIZES = (2, 15_000)
#: Two lines that are closer than this share of the section's size may be the faces of one wall.
WIDEST_OUTLINE = 0.04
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


def _refuse_open(edges: list[Edge], remedy: str) -> None:
    for meeting in (meeting for meeting in leaving(edges).values() if len(meeting) != 2):
        what = "ends" if len(meeting) == 1 else "branches"
        meeting[0].refuse(f"it {what} here, so this is not a closed outline. {remedy}")


def _walls(edges: list[Edge], given: float | None) -> tuple[list[Edge], str]:
    """With what the drawing was taken for."""
    if given is None:
        _refuse_open(edges, "Give --thickness if it is a mid-line, or else close the outline.")
    # Taken for a mid-line, an outline would have twice the steel.
    elif (
        doubled := doubled_place(edges, max(3 * given, WIDEST_OUTLINE * size_of(edges)))
    ) is not None:
        _refuse_open(
            edges,
            f"Nor is it a mid-line, since it runs back beside itself, as at {shown(doubled)}. "
            "Close the outline, or list the walls in a config.",
        )
    else:
        refuse_separate_parts(edges)
        return [replace(edge, thickness=given) for edge in edges], "a mid-line"

    sheet = mid_line_of_sheet(edges)
    walls = sheet or walls_of_outline(edges)
    if given and any(abs(wall.thickness / given - 1) > AREA_TOLERANCE for wall in walls):
        edges[0].refuse(
            f"this is an outline of walls {_thicknesses(walls)} thick, and not {given:.4g}. "
            "Remove --thickness."
        )
    return walls, "the outline of a sheet" if sheet else "an outline of thin walls"


def _thicknesses(walls: list[Edge]) -> str:
    ends = (f"{extreme(wall.thickness for wall in walls):.4g}" for extreme in (min, max))
    return " to ".join(dict.fromkeys(ends))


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
    walls, what = _walls(edges, given)

    system, length = SYSTEMS.get(unit, ("", ""))
    scale = _core.convert("web", 1, unit, length) if unit else 1

    def scaled(edge: Edge) -> Edge:
        return replace(
            edge, start=scale * edge.start, end=scale * edge.end, thickness=scale * edge.thickness
        )

    edges, walls = list(map(scaled, edges)), list(map(scaled, walls))
    section = section_of(walls) | ({"units": system} if system else {})
    box, suffix = extent(walls), f" {length}".rstrip()
    found = [
        *source.notes,
        f"It is in {unit}{', as was given' if units else ''}, so the config is in {system}."
        if unit
        else "It has no units. Give --units, or else give E in its units when you solve it.",
        f"It is taken as {what}, {_thicknesses(walls)}{suffix} thick. "
        f"The mid-line is {box.real:.6g} by {box.imag:.6g}{suffix}.",
        _described(section, length),
    ]
    return Imported(
        {"section": section, "analysis": {"method": "exact"}}, found=found, drawn=edges, walls=walls
    )


def import_drawing(
    path: str | PathLike[str],
    thickness: float | str | None = None,
    units: str | None = None,
    layers: Sequence[str] = (),
) -> Imported:
    """Reads a DXF drawing, or a CSV list of points.

    A mid-line needs a `thickness`, and a closed outline of thin walls has its own. `units` is the
    drawing's unit of length, where the file lacks it or has it wrong. `layers` are those to read.

    The result has the `config`, and `found`, which says what the drawing was taken for. Raises
    ValueError if it is not surely one section.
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
