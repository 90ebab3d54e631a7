"""Results as Parquet and CSV."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from bucklemap._batches import ResultRows
from bucklemap._output import new_file


def export(
    path: str | PathLike[str],
    output: str | PathLike[str],
    columns: Sequence[str] | None = None,
    *,
    force: bool = False,
) -> None:
    """Streams a result into a .parquet or .csv file: a row for each point, flags as words."""
    # Imported late because it is slow.
    import pyarrow as pa
    from pyarrow import csv, parquet

    suffix = Path(output).suffix.lower()
    if suffix not in (".parquet", ".csv"):
        raise ValueError(f"{output}: the format is unknown. End it in .parquet or .csv.")
    rows = ResultRows(path)
    with rows.file, new_file(output, force) as staging:
        names = list(columns or rows.parameters + rows.outputs)
        rows.check(names)

        def table(slab: tuple[slice, ...]) -> pa.Table:
            arrays = rows.read(slab, names)
            for name in filter(rows.words, names):
                words = rows.words(name)
                codes = arrays[name].astype("int8" if len(words) < 128 else "int32")
                arrays[name] = pa.DictionaryArray.from_arrays(codes, words)
            return pa.table(arrays, metadata={"config": rows.file.attrs["config"]})

        slabs = rows.slabs()
        open_writer = parquet.ParquetWriter if suffix == ".parquet" else csv.CSVWriter
        with open_writer(str(staging), table(slabs[0]).schema) as writer:
            for slab in slabs:
                writer.write_table(table(slab))
