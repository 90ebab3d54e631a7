"""CUFSM's .mat files, with each way of leaving a field out made one."""

import warnings
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Table = NDArray[np.float64]

SPACES = ("glob", "dist", "local", "other")
FIELDS = (
    "prop",
    "node",
    "elem",
    "lengths",
    "springs",
    "constraints",
    "BC",
    "m_all",
    "GBTcon",
    "neigs",
)


@dataclass
class CufsmModel:
    materials: Table
    nodes: Table
    strips: Table
    springs: Table
    constraints: Table
    lengths: Table
    ends: str
    #: The numbers of half-waves that any length uses.
    terms: Table
    #: Whether each of cFSM's base vectors is selected.
    selected_modes: Table
    #: How many it asks for.
    roots: int

    @property
    def solid_strips(self) -> Table:
        """A strip of no thickness stands for a hole."""
        return self.strips[np.flatnonzero(self.strips[:, 3])]

    @property
    def eliminated(self) -> list[tuple[float, float]]:
        """The node and the freedom that each constraint equation gives."""
        return [(row[0], row[1]) for row in self.constraints]


def _numbers(value: Any) -> Table:
    """All that are in an array, or in cells nested to any depth."""
    if isinstance(value, list) or getattr(value, "dtype", None) == np.dtype(object):
        return np.concatenate([np.empty(0), *map(_numbers, value)])
    return np.ravel(np.asarray(value, dtype=float))


def _table(value: Any, columns: int) -> Table:
    """CUFSM writes an empty table as a lone 0, or as a row of them."""
    values = np.atleast_2d(np.asarray(value, dtype=float))
    return values[values.any(axis=1)] if values.shape[1] >= columns else np.empty((0, columns))


def _ends(value: Any) -> str:
    if isinstance(value, list) and len(value) == 1:
        return _ends(value[0])
    if isinstance(value, str):
        return value.strip().upper() or "S-S"
    blank = isinstance(value, list | int | float | np.ndarray) and not np.any(value)
    return "S-S" if blank else "unreadable"


def _fields(path: str | PathLike[str]) -> dict[str, Any]:
    # Imported late because it is slow.
    from pymatreader import read_mat

    try:
        with warnings.catch_warnings(action="ignore"):
            return dict(read_mat(Path(path), variable_names=FIELDS))
    except Exception as error:  # The readers raise many kinds for a damaged file
        raise ValueError(
            f"{path}: cannot read this as a MATLAB file ({error}). Save it again from CUFSM."
        ) from None


def read_model(path: str | PathLike[str]) -> CufsmModel:
    """Reads a model that any MATLAB version up to 7.3 has saved."""
    fields = _fields(path)
    if missing := [name for name in FIELDS[:3] if np.size(fields.get(name, 0)) < 2]:
        raise ValueError(f"{path}: it has no {' or '.join(missing)}. Give a model saved by CUFSM.")
    spaces = fields.get("GBTcon")
    try:
        lengths, terms = (_numbers(fields.get(name, 0)) for name in ("lengths", "m_all"))
        return CufsmModel(
            materials=_table(fields["prop"], 6),
            nodes=_table(fields["node"], 8),
            strips=_table(fields["elem"], 4),
            springs=_table(fields.get("springs", 0), 4),
            constraints=_table(fields.get("constraints", 0), 5),
            lengths=np.unique(lengths[lengths != 0]),
            ends=_ends(fields.get("BC", "")),
            terms=np.unique(terms[terms != 0]),
            selected_modes=_numbers(
                [spaces.get(name, []) for name in SPACES] if isinstance(spaces, dict) else []
            ),
            roots=int(_numbers(fields.get("neigs", 1)).max(initial=1)),
        )
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(
            f"{path}: one of its tables is not numbers ({error}). Check the model in CUFSM."
        ) from None
