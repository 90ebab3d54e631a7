"""A CSV list of points, in order along a mid-line."""

import csv
import re
from itertools import pairwise
from pathlib import Path

from bucklemap import _core
from bucklemap._importing.edges import DrawingError, Edge
from bucklemap._importing.source import Source

Row = tuple[int, list[str]]

NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?")
NUMERAL = re.compile(r"\W*\d")
GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
#: "x", "X (mm)", "y [in]" or "x_mm".
HEADING = re.compile(r"([xy])(?:[\s_,/]*[(\[]?\s*(mm|cm|m|in|ft)\s*[)\]]?)?", re.IGNORECASE)
#: Headings of columns that only number or describe the points.
LABELS = re.compile(r"|#|n|no\.?|nr\.?|i|id|index|(node|point|name|label|note|comment)s?( no\.?)?")


def _rows(path: Path) -> tuple[list[Row], str]:
    """Those that are not blank, with their line numbers, and the mark between their cells."""
    text = _core.decoded(path.read_bytes(), path.name)
    lines = [line.strip(" ") for line in text.split("\n")]
    last = next((line for line in reversed(lines) if re.search(r"\d", line)), "")
    mark = next((mark for mark in "\t;|," if mark in last), " ")
    reader = csv.reader(lines, delimiter=mark, skipinitialspace=True)
    try:
        rows = [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise DrawingError(f"line {reader.line_num}: {error}. Save it again as CSV.") from None
    return [(line, cells) for line, cells in rows if any(cells)], mark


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


def _points(rows: list[Row], columns: list[int], width: int, mark: str) -> list[complex]:
    for line, cells in rows:
        if len(cells) <= max(columns) or any(cells[width:]):
            raise DrawingError(
                f"line {line}: this is not one point. Give x and y, or a header that names them."
            )
    marked = [
        (line, cells[i]) for line, cells in rows for i in columns if set(".,") & set(cells[i])
    ]
    has_commas = mark != "," and any("," in cell for _, cell in marked)
    if (
        (has_commas or mark == ";")
        and marked
        and all(GROUPED.fullmatch(cell) for _, cell in marked)
    ):
        line, cell = marked[0]
        raise DrawingError(
            f"line {line}: {cell!r} could be a decimal or thousands. Write it with no mark if it "
            "is thousands, or else with one more digit."
        )

    def number(line: int, cell: str) -> float:
        text = cell.replace("\N{MINUS SIGN}", "-").replace(",", "." if has_commas else ",")
        # Beside decimal commas, a point would group thousands.
        if not NUMBER.fullmatch(text) or (has_commas and "." in cell):
            raise DrawingError(f"line {line}: {cell[:40]!r} is not a number. Write it like 12.5.")
        return float(text)

    return [complex(*(number(line, cells[i]) for i in columns)) for line, cells in rows]


def _may_be_point(cells: list[str]) -> bool:
    """However badly it is written: two neighbouring cells start like numbers."""
    return any(all(map(NUMERAL.match, pair)) for pair in pairwise(filter(None, cells)))


def read_points(path: Path) -> Source:
    rows, mark = _rows(path)
    columns, unit, width = [0, 1], "", 2
    titles: list[Row] = []
    for place, (line, cells) in enumerate(rows):
        if header := _header(line, cells):
            (columns, unit), width = header, len(cells)
            titles, rows = rows[:place], rows[place + 1 :]
            break
        if all(NUMBER.fullmatch(cell.replace(",", ".")) for cell in cells if cell):
            break
    for line, cells in titles:
        if _may_be_point(cells):
            raise DrawingError(
                f"line {line}: this looks like a point, but is above the header. "
                "Move it below, or delete it."
            )
    points = _points(rows, columns, width, mark)
    if len(points) < 2:
        raise DrawingError("it has fewer than two points. List x and y along the mid-line.")
    edges = [
        Edge(start, end, 0, f"the wall from line {line}")
        for (start, end), (line, _) in zip(pairwise(points), rows, strict=False)
    ]
    return Source(edges, unit, [f"Read {len(points)} points."])
