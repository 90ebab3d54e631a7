"""A CSV list of points, in order along a mid-line."""

import re
from itertools import pairwise
from pathlib import Path

from bucklemap import _core
from bucklemap._core import DecimalMark
from bucklemap._importing.edges import DrawingError, Edge
from bucklemap._importing.source import Source

Row = tuple[int, list[str]]

NUMERAL = re.compile(r"\W*\d")
#: "x", "X (mm)", "y [in]" or "x_mm".
HEADING = re.compile(r"([xy])(?:[\s_,/]*[(\[]?\s*(mm|cm|m|in|ft)\s*[)\]]?)?", re.IGNORECASE)
#: Headings of columns that only number or describe the points.
LABELS = re.compile(r"|#|n|no\.?|nr\.?|i|id|index|(node|point|name|label|note|comment)s?( no\.?)?")


def _is_number(cell: str) -> bool:
    return _core.read_number(cell, DecimalMark.point) is not None


def _rows(path: Path) -> tuple[list[Row], str]:
    """Returns the rows that are not blank, with their line numbers, and their delimiter."""
    delimiter, records = _core.read_records(path, _is_number, "\t;|,")
    # Spaces are tried last, since a title such as "C 200 x 70 x 20" has numbers between them.
    if not any(_may_be_point(cells) for _, cells in records):
        delimiter, records = _core.read_records(path, _is_number, " ")
    # Columns may be lined up with several spaces.
    return [
        (line, [cell.strip() for cell in cells if cell or delimiter != " "])
        for line, cells in records
    ], delimiter


def _header(line: int, cells: list[str]) -> tuple[list[int], str] | None:
    """The columns of x and y, and their unit."""
    matches = {i: match for i, cell in enumerate(cells) if (match := HEADING.fullmatch(cell))}
    if sorted(match[1].lower() for match in matches.values()) != ["x", "y"]:
        return None
    for i, cell in enumerate(cells):
        if i not in matches and not LABELS.fullmatch(cell.lower()):
            raise DrawingError(
                f"line {line}: the column {cell!r} would not be read. Keep x, y and any labels, "
                "and give --thickness."
            )
    units = {(match[2] or "").lower() for match in matches.values()}
    if len(units) > 1:
        raise DrawingError(f"line {line}: x and y differ in their units. Give both the same.")
    return sorted(matches, key=lambda i: matches[i][1].lower()), units.pop()


def _points(rows: list[Row], columns: list[int], width: int, delimiter: str) -> list[complex]:
    for line, cells in rows:
        if len(cells) <= max(columns) or any(cells[width:]):
            raise DrawingError(
                f"line {line}: this is not one point. Give x and y, or a header that names them."
            )
    numbers = [cells[i] for _, cells in rows for i in columns]
    marks = {_core.evident_mark(cell) for cell in numbers} - {DecimalMark.unknown}
    may_be_comma = delimiter == ";" or any("," in cell for cell in numbers)
    mark = DecimalMark.unknown if may_be_comma else DecimalMark.point
    mark = marks.pop() if len(marks) == 1 else mark

    def number(line: int, cell: str) -> float:
        # Beside decimal commas, a point would group thousands, which no drawing program writes.
        is_number = _is_number(cell) and not (mark == DecimalMark.comma and "." in cell)
        if is_number and (value := _core.read_number(cell, mark)) is not None:
            return value
        raise DrawingError(
            f"line {line}: {cell!r} could be a decimal or thousands. Write it with no mark if it "
            "is thousands, or else with one more digit."
            if is_number
            else f"line {line}: {cell[:40]!r} is not a number. Write it like 12.5."
        )

    return [complex(*(number(line, cells[i]) for i in columns)) for line, cells in rows]


def _may_be_point(cells: list[str]) -> bool:
    """However badly it is written: two neighbouring cells start like numbers."""
    return any(all(map(NUMERAL.match, pair)) for pair in pairwise(filter(None, cells)))


def read_points(path: Path) -> Source:
    rows, delimiter = _rows(path)
    columns, unit, width = [0, 1], "", 2
    titles: list[Row] = []
    for place, (line, cells) in enumerate(rows):
        if header := _header(line, cells):
            (columns, unit), width = header, len(cells)
            titles, rows = rows[:place], rows[place + 1 :]
            break
    for line, cells in titles:
        if _may_be_point(cells):
            raise DrawingError(
                f"line {line}: this looks like a point, but is above the header. "
                "Move it below, or delete it."
            )
    points = _points(rows, columns, width, delimiter)
    if len(points) < 2:
        raise DrawingError("it has fewer than two points. List x and y along the mid-line.")
    edges = [
        Edge(start, end, 0, f"the wall from line {line}")
        for (start, end), (line, _) in zip(pairwise(points), rows, strict=False)
    ]
    return Source(edges, unit, [f"Read {len(points)} points."])
