"""The part of a result that a chart draws."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from bucklemap._solve import Result, solve

Floats = NDArray[np.float64]
At = Mapping[str, float | Sequence[float]]

LENGTHS = ("alpha", "length", "tl_over_a2", "slenderness")
WIDTHS = ("eta", "flange")


def main_output(data: xr.Dataset) -> str:
    """The governing value, such as k."""
    for name in data.attrs["outputs"].split():
        if name in data and data[name].dtype.kind == "f":
            return str(name)
    raise ValueError("chart: the result has no k. Sweep again with k among the outputs.")


def choose_axis(
    data: xr.Dataset, wanted: str | None, likely: Sequence[str], taken: Sequence[str]
) -> str | None:
    """The axis that the user named, or a likely one, or the longest that is left."""
    axes = [str(name) for name in data.dims if name in data.coords]
    if wanted is not None:
        if wanted not in axes or wanted in taken:
            raise ValueError(f"chart: {wanted} is not a free axis. The result has {_listed(axes)}.")
        return wanted
    free = [name for name in axes if name not in taken and data.sizes[name] > 1]
    free.sort(key=lambda name: (name not in likely, -data.sizes[name]))
    return free[0] if free else None


def require_axis(
    data: xr.Dataset, wanted: str | None, likely: Sequence[str], taken: Sequence[str]
) -> str:
    name = choose_axis(data, wanted, likely, taken)
    if name is None or data.sizes[name] < 2:
        raise ValueError(
            "chart: this kind needs more swept axes than are free. "
            "Sweep another parameter, fix fewer, or choose another kind."
        )
    return name


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names) or "no axes"


def nearest_index(data: xr.Dataset, name: str, value: float) -> int:
    values = data[name].values
    if not values.min() - 1e-9 * abs(value) <= value <= values.max() + 1e-9 * abs(value):
        raise ValueError(
            f"chart: {name} = {value:g} is outside the result. "
            f"Give a value from {values.min():g} to {values.max():g}."
        )
    return int(np.abs(values - value).argmin())


@dataclass(frozen=True)
class Slice:
    """A result with all but some axes fixed."""

    data: xr.Dataset
    #: The index of each fixed axis.
    indices: dict[str, int]

    @staticmethod
    def of(
        data: xr.Dataset, free: Sequence[str], at: At | None, lines: str | None = None
    ) -> "Slice":
        axes = [str(name) for name in data.dims]
        if any(name not in data.coords for name in axes):
            raise ValueError("chart: this result is not a grid. Merge shards, or sweep a grid.")
        indices = {
            name: int(np.argsort(data[name].values)[(data.sizes[name] - 1) // 2])
            for name in axes
            if name not in free
        }
        for name, given in (at or {}).items():
            values = np.atleast_1d(given)
            if name == lines or (name not in axes and list(values) == [data.attrs.get(name)]):
                continue
            if name not in indices:
                raise ValueError(
                    f"chart: {name} cannot be fixed at that. "
                    f"This chart can fix {_listed(list(indices))}."
                )
            if len(values) != 1:
                raise ValueError(f"chart: {name} has several values. Give one.")
            indices[name] = nearest_index(data, name, values[0])
        return Slice(data, indices)

    def fixing(self, name: str, index: int) -> "Slice":
        return replace(self, indices={**self.indices, name: index})

    @property
    def fixed(self) -> dict[str, float]:
        return {name: self.data[name].values[i].item() for name, i in self.indices.items()}

    def option(self, table: str, key: str) -> Any:
        """A key of the result's config, or None."""
        return tomllib.loads(self.data.attrs["config"].lower()).get(table, {}).get(key)

    def constant(self, name: str) -> Any:
        """A parameter's value on this slice, or None."""
        return self.fixed.get(name, self.data.attrs.get(name))

    @property
    def length_name(self) -> str:
        """How the member's length is given or, if it is not, how it would be."""
        for name in LENGTHS:
            if name in self.data.coords or name in self.data.attrs:
                return name
        return "length" if self.has_units else "alpha"

    @property
    def has_units(self) -> bool:
        has_web = "web" in self.data.coords or "web" in self.data.attrs
        return has_web or self.option("section", "nodes") is not None

    def is_logarithmic(self, name: str) -> bool:
        if self.data[name].attrs.get("spacing") == "log":
            return True
        values = np.sort(self.data[name].values)
        if len(values) < 4 or values[0] <= 0:
            return False
        steps = np.diff(np.log(values))
        return bool(values[-1] > 10 * values[0] and steps.max() < 1.5 * steps.min())

    def thinned(self, name: str, most: int) -> NDArray[np.intp]:
        """Up to `most` indices of an axis, ends included, in rising order of value."""
        order = np.argsort(self.data[name].values)
        ranks = np.linspace(0, len(order) - 1, min(most, len(order))).round().astype(np.intp)
        return np.asarray(order[ranks])

    def read(self, output: str, **chosen: NDArray[np.intp]) -> NDArray[Any]:
        """An output at some indices of the free axes, in the order of the arguments."""
        if output not in self.data.data_vars:
            outputs = _listed([str(name) for name in self.data.data_vars])
            raise ValueError(f"chart: the result has no {output}. It has {outputs}.")
        plane = self.data[output].isel(self.indices)
        if plane.ndim == 1 or plane.size <= 4_000_000:
            return plane.load().isel(chosen).transpose(*chosen).values
        # Row by row, since HDF5 is slow to gather scattered elements.
        slow, fast = map(str, plane.dims)
        rows = [plane.isel({slow: row}).values[chosen[fast]] for row in chosen[slow]]
        return xr.DataArray(np.array(rows), dims=plane.dims).transpose(*chosen).values

    def solve(self, **keys: Any) -> Result:
        """Fresh points of this slice, by the result's own config."""
        return solve(self.data, backend="cpu", variables="all", **{**self.fixed, **keys})
