"""Results as Parquet, CSV and workbooks."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bucklemap import _core
from bucklemap._batches import SLAB, ResultRows
from bucklemap._config import config_for_labels
from bucklemap._output import new_file

#: A spreadsheet has so many columns.
MOST_COLUMNS = 16_384

Table = dict[str, Any]


def _spelt(rows: ResultRows, name: str, values: NDArray[Any]) -> Any:
    import pyarrow as pa

    if not (words := rows.words(name)):
        return values
    if words == ["false", "true"]:
        return values.astype(bool)
    return pa.DictionaryArray.from_arrays(
        values.astype("int8" if len(words) < 128 else "int32"), words
    )


def _by_points(rows: ResultRows, names: list[str]) -> Iterator[Table]:
    for slab in rows.slabs():
        yield {name: _spelt(rows, name, values) for name, values in rows.read(slab, names).items()}


def _side_by_side(rows: ResultRows, names: list[str], across: str) -> Iterator[Table]:
    """A row for each value of the other axes, and a column for each output at each of `across`."""
    import pyarrow as pa

    if across not in rows.axes:
        raise ValueError(
            f"across: {across} is not an axis. The result has {', '.join(rows.axes) or 'none'}."
        )
    outputs = [name for name in names if name not in rows.axes]
    labels = rows.words(across) or [f"{value:.12g}" for value in rows.axes[across]]
    if not 0 < len(outputs) * len(labels) <= MOST_COLUMNS - len(rows.axes):
        raise ValueError(
            f"across: that makes {len(outputs) * len(labels):,} columns of outputs, and a "
            f"spreadsheet has {MOST_COLUMNS:,}. Choose the outputs with --columns."
        )
    place = list(rows.axes).index(across)
    others = [axis for axis in rows.axes if axis != across]
    shape = rows.shape[:place] + rows.shape[place + 1 :]
    for part in rows.slabs(shape, math.ceil(16 * SLAB / len(labels))):
        slab = (*part[:place], slice(None), *part[place:])
        one = rows.read((*part[:place], slice(1), *part[place:]), others)
        table = {axis: _spelt(rows, axis, one[axis]) for axis in others}
        for name in outputs:
            block = np.moveaxis(rows.file[name][slab], place, 0).reshape(len(labels), -1)
            for label, values in zip(labels, block, strict=True):
                # A point with no value is an empty cell.
                cells = pa.array(_spelt(rows, name, values), from_pandas=True)
                table[f"{name} at {across} {label}"] = cells
        yield table


def _with_units(schema: Any, rows: ResultRows, is_headed: bool) -> Any:
    """In each field's metadata and, if it `is_headed`, in the names of those that were chosen."""
    import pyarrow as pa

    units = _core.Units(config_for_labels(rows.file))
    fields = []
    for field in schema:
        name, *place = field.name.split(" ", 1)
        unit = rows.file[name].attrs.get("units", "")
        if is_headed and unit and name in rows.outputs and unit in units.chosen:
            field = field.with_name(" ".join([name, f"({unit})", *place]))
        fields.append(field.with_metadata({"units": unit}) if unit else field)
    return pa.schema(fields, {"config": rows.file.attrs["config"]})


def _write_sheet(
    path: Path, name: str | PathLike[str], header: list[str], tables: Iterator[Any], count: int
) -> None:
    from bucklemap._workbook.writing import MOST_ROWS, write_workbook

    if count >= MOST_ROWS:
        raise ValueError(
            f"{name}: the result has {count:,} rows, and a sheet holds {MOST_ROWS - 1:,}. "
            "End the name in .parquet or .csv."
        )
    columns = ([column.to_pylist() for column in table.columns] for table in tables)
    rows = chain.from_iterable(zip(*part, strict=True) for part in columns)
    write_workbook(path, str(name), chain([header], rows))


def export(
    path: str | PathLike[str],
    output: str | PathLike[str],
    columns: Sequence[str] | None = None,
    *,
    across: str | None = None,
    force: bool = False,
) -> None:
    """Streams a result into a .parquet, .csv or .xlsx file: a row for each point, flags as words.

    `columns` chooses among the parameters and outputs. With the axis `across`, each of its values
    has a column, as in a load table. A flag that is true or false, such as `passes`, is a boolean.
    Raises ValueError if `output` exists and `force` is not set.
    """
    # Imported late because it is slow.
    import pyarrow as pa
    from pyarrow import csv, parquet

    suffix = Path(output).suffix.lower()
    if suffix not in (".parquet", ".csv", ".xlsx"):
        raise ValueError(f"{output}: the format is unknown. End it in .parquet, .csv or .xlsx.")
    rows = ResultRows(path)
    with rows.file, new_file(output, force) as staging:
        names = list(columns or (rows.outputs[:1] if across else rows.parameters + rows.outputs))
        rows.check(names)
        parts = _side_by_side(rows, names, across) if across else _by_points(rows, names)
        tables = (pa.table(part) for part in parts)
        first = next(tables)
        schema = _with_units(first.schema, rows, is_headed=suffix != ".parquet")
        if suffix == ".xlsx":
            count = math.prod(rows.shape) // (len(rows.axes[across]) if across else 1)
            return _write_sheet(staging, output, schema.names, chain([first], tables), count)
        open_writer = parquet.ParquetWriter if suffix == ".parquet" else csv.CSVWriter
        with open_writer(str(staging), schema) as writer:
            for table in chain([first], tables):
                writer.write_table(pa.table(table.columns, schema=schema))
