"""One sheet of a workbook, as rows of text."""

import datetime
import re
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError

import openpyxl

from bucklemap import _core
from bucklemap._core import CellForm
from bucklemap._workbook.formats import Cell, shown_number
from bucklemap._workbook.outline import MOST_COLUMNS, Outline, check_size, outline_of

HEADER_SEARCH_ROWS = 100
EMPTY = Cell(CellForm.text, "")
#: What the libraries raise for a damaged file.
DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError, ExpatError),
    *(ParseError, KeyError, IndexError, TypeError, AttributeError, ValueError, OverflowError),
)

#: It tells whether a heading names a key or a variable.
KnowsHeading = Callable[[str], bool]
#: A row's line, and the forms and the texts of its cells.
Record = tuple[int, list[CellForm], list[str]]


class _RefusalError(Exception):
    """Our own, as against a library's ValueError."""


def _cell(source: Any) -> Cell:
    value = source.value
    if value is None:
        return EMPTY
    if isinstance(value, bool):
        return Cell(CellForm.truth, "true" if value else "false")
    if isinstance(value, int | float):
        return shown_number(value, source.number_format or "General")
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    return Cell(CellForm.text, str(value))


def _known_names(sheet: Any, knows: KnowsHeading) -> int:
    """Returns the most known headings that any of its first rows has."""
    rows = sheet.iter_rows(max_row=HEADER_SEARCH_ROWS, max_col=MOST_COLUMNS, values_only=True)
    counts = (sum(isinstance(cell, str) and knows(cell) for cell in row) for row in rows)
    return max(counts, default=0)


def _chosen_sheet(book: Any, path: str, wanted: str, knows: KnowsHeading) -> Any:
    def listed(sheets: list[Any]) -> str:
        return ", ".join(f'"{sheet.title}"' for sheet in sheets)

    if wanted:
        for sheet in book.worksheets:
            if sheet.title.strip().casefold() == wanted.strip().casefold():
                return sheet
        raise _RefusalError(
            f'--sheet: {path} has no sheet "{wanted}". It has {listed(book.worksheets)}.'
        )
    shown = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    counts = [_known_names(sheet, knows) for sheet in shown]
    # A page of notes may have one such word.
    least = min(2, max(counts))
    tables = [sheet for sheet, count in zip(shown, counts, strict=True) if count >= least]
    if len(tables) > 1:
        raise _RefusalError(f"{path}: it has the sheets {listed(tables)}. Choose one with --sheet.")
    return tables[0]


def _is_caption(cell: Cell) -> bool:
    return cell.form == CellForm.text and not _core.printed_unit(cell.text.strip(" ()[]"))


def _rows(sheet: Any, outline: Outline) -> Iterator[tuple[int, list[Cell]]]:
    """Yields the rows that are not blank. A merged cell is in each place that it covers."""
    carried: dict[int, tuple[int, Cell]] = {}
    if outline.rows == 0:
        return
    for line, row in enumerate(sheet.iter_rows(max_row=outline.rows, max_col=outline.columns), 1):
        cells = [_cell(source) for source in row]
        filled = [cell for cell in cells if cell.text.strip()]
        # A title is merged only to make room, and so is a cell beside a column with nothing in it.
        is_title = len(filled) == 1 and _is_caption(filled[0])
        for (first, *others), last_line in outline.merges.get(line, []):
            covered = [] if is_title else outline.filled_columns.intersection(others)
            for column in [first, *covered] if first < len(cells) else []:
                carried[column] = (last_line, cells[first])
        if not filled:
            continue
        for column, (last_line, cell) in carried.items():
            if line <= last_line:
                cells[column] = cell
        yield line, cells


def _open(path: str, wanted: str, knows: KnowsHeading) -> tuple[Any, Outline]:
    try:
        check_size(path)
    except ValueError as error:
        raise _RefusalError(error) from None
    book = openpyxl.load_workbook(path, read_only=True, data_only=True, keep_links=False)
    for each in book.worksheets:
        # Some programs state a sheet's size wrongly.
        each.reset_dimensions()
    sheet = _chosen_sheet(book, path, wanted, knows)
    with zipfile.ZipFile(path) as archive, archive.open(sheet._worksheet_path) as source:
        listing = (
            archive.read("xl/workbook.xml") if "xl/workbook.xml" in archive.namelist() else b""
        )
        outline = outline_of(source, re.search(rb'fullCalcOnLoad="(1|true)"', listing) is not None)
    if outline.unsolved:
        raise _RefusalError(
            f"{path}[{sheet.title}]: cell {outline.unsolved} has a formula with no value. Open "
            "the workbook in a spreadsheet program, recalculate it, and save it."
        )
    return sheet, outline


@contextmanager
def _saying_if_damaged(path: str) -> Iterator[None]:
    try:
        yield
    except _RefusalError as error:
        raise ValueError(error) from None
    except DAMAGE as error:
        if isinstance(error, OSError) and error.errno is not None:
            raise
        cause = str(error).partition("\n")[0][:200]
        raise ValueError(
            f"{path}: this workbook cannot be read ({cause}). Save it again, or as CSV."
        ) from None


def open_sheet(path: str, wanted: str, knows: KnowsHeading) -> tuple[str, Iterator[Record]]:
    """Returns the name and the rows of the `wanted` sheet, or else of the one that has a table."""
    if not zipfile.is_zipfile(path):
        raise ValueError(
            f"{path}: this is not an .xlsx workbook, or it has a password. Save it again as one, "
            "or as CSV."
        )
    # Its warnings are of styles and extensions, which have no bearing on values.
    warnings.filterwarnings("ignore", module="openpyxl")
    with _saying_if_damaged(path):
        sheet, outline = _open(path, wanted, knows)

    def records() -> Iterator[Record]:
        with _saying_if_damaged(path):
            for line, cells in _rows(sheet, outline):
                yield line, [cell.form for cell in cells], [cell.text for cell in cells]

    return sheet.title, records()
