"""Imports what the commands do, so that Python writes the bytecode of those modules alone."""

import importlib
import importlib.util

USED = [
    *(
        f"bucklemap.{name}"
        for name in ("_program", "cli", "charts", "_importing.cufsm", "_export", "explorer._server")
    ),
    *(f"matplotlib.backends.backend_{name}" for name in ("pdf", "svg")),
    *(f"PIL.{name}ImagePlugin" for name in ("Bmp", "Gif", "Jpeg", "Png", "Ppm")),
    *("contourpy", "h5netcdf.legacyapi", "h5py._hl.dims"),
    "waitress.server",
    "plotly.offline",
]
#: A quick build lacks these.
OPTIONAL = ["pymatreader", "pyarrow.parquet", "pyarrow.csv", "pyarrow.compute", "scipy.optimize"]

for name in USED + [name for name in OPTIONAL if importlib.util.find_spec(name.split(".")[0])]:
    importlib.import_module(name)
