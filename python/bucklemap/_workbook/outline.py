"""What openpyxl does not tell of a workbook that it streams, and the limits on one's size."""

import zipfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO
from xml.parsers import expat

from openpyxl.utils.cell import column_index_from_string, get_column_letter, range_boundaries

MEGABYTE = 1_000_000
MOST_BYTES, MOST_UNPACKED = 50 * MEGABYTE, 500 * MEGABYTE
#: Every part but a sheet is held in memory.
MOST_HELD = 50 * MEGABYTE
#: Real sheets pack about 10 to 1, and up to 40.
MOST_PACKING = 100
MOST_COLUMNS = 1000
MOST_MERGES = 100_000


def check_size(path: str) -> None:
    """By its list of parts alone. No part can unpack to more than that says."""
    remedy = "Save the sheet as CSV, which may be of any size."
    size = Path(path).stat().st_size
    if size > MOST_BYTES:
        raise ValueError(f"{path}: a workbook may be up to 50 MB, and this is larger. {remedy}")
    with zipfile.ZipFile(path) as archive:
        parts = archive.infolist()
    unpacked = sum(part.file_size for part in parts)
    held = sum(
        part.file_size
        for part in parts
        if not part.filename.startswith(("xl/worksheets/", "xl/media/"))
    )
    if unpacked > min(MOST_UNPACKED, max(MOST_PACKING * size, 5 * MEGABYTE)) or held > MOST_HELD:
        raise ValueError(
            f"{path}: this workbook unpacks to {unpacked // MEGABYTE:,} MB. The limit is 500 MB or "
            f"{MOST_PACKING} times its size, with 50 MB of text and styles. {remedy}"
        )


@dataclass
class Outline:
    """What must be known of a whole sheet before its rows are read."""

    #: As far as the last that holds anything.
    columns: int = 0
    rows: int = 0
    #: The columns, counted from 0, that have a value of their own in some row.
    filled_columns: set[int] = field(default_factory=set)
    #: For the first row of each merge: its columns, from 0, and its last row.
    merges: dict[int, list[tuple[range, int]]] = field(default_factory=dict)
    #: The first cell with a formula that was never worked out.
    unsolved: str = ""


class _Scan:
    def __init__(self, is_stale: bool) -> None:
        self.outline = Outline()
        self._is_stale = is_stale
        self._row = self._column = self._merges = 0
        self._is_formula = self._is_text = self._in_value = False
        self._value: str | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            letters = attributes.get("r", "").rstrip("0123456789")
            self._column = column_index_from_string(letters) if letters else self._column + 1
            self._is_formula, self._is_text, self._value = False, attributes.get("t") == "str", None
        elif tag in ("v", "is"):
            self._in_value, self._value = True, ""
            self.outline.columns = max(self.outline.columns, self._column)
            self.outline.filled_columns.add(self._column - 1)
            self.outline.rows = max(self.outline.rows, self._row)
        elif tag == "f":
            self._is_formula = True
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
        elif tag == "mergeCell":
            self._add_merge(attributes["ref"])

    def text(self, text: str) -> None:
        if self._in_value and self._is_formula:
            self._value = text

    def end(self, tag: str) -> None:
        self._in_value = False
        if self._is_formula and tag.rpartition(":")[2] == "c":
            self._is_formula = False
            is_blank = self._value is None or (self._value == "" and not self._is_text)
            # Programs that cannot work out a formula store 0, and mark the workbook as stale.
            if (is_blank or (self._is_stale and self._value == "0")) and not self.outline.unsolved:
                self.outline.unsolved = f"{get_column_letter(self._column)}{self._row}"

    def _add_merge(self, cells: str) -> None:
        left, top, right, bottom = range_boundaries(cells)
        self._merges += 1
        if self._merges > MOST_MERGES:
            raise OverflowError(f"it has over {MOST_MERGES:,} merged cells")
        if left and top and right and bottom:
            columns = range(left - 1, max(left, min(right, MOST_COLUMNS)))
            self.outline.merges.setdefault(top, []).append((columns, bottom))


def outline_of(sheet: IO[bytes], is_stale: bool) -> Outline:
    """`is_stale` if the workbook asks to be worked out when it is opened."""
    scan = _Scan(is_stale)
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = scan.start
    parser.CharacterDataHandler = scan.text
    parser.EndElementHandler = scan.end
    parser.ParseFile(sheet)
    if scan.outline.columns > MOST_COLUMNS or scan.outline.rows > 1 << 20:
        raise OverflowError(f"it has over {MOST_COLUMNS:,} columns, or more rows than a sheet can")
    return scan.outline
