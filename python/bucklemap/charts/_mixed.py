"""The mixed buckle of a design, where it governs."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import xarray as xr

from bucklemap import _core, _files
from bucklemap._config import engine_config
from bucklemap.charts._slice import At, Slice


@dataclass
class MixedBuckle:
    #: Of the one member that it is a buckle of.
    config: _core.Config
    facts: "_core.Mixed"

    @staticmethod
    def of(config: _core.Config) -> "MixedBuckle | None":
        # A member with no strength has no calculation.
        with suppress(ValueError, RuntimeError):
            calculation = _core.calculation(config)
            if calculation and calculation.mixed:
                return MixedBuckle(config, calculation.mixed)
        return None

    @staticmethod
    def at(view: Slice, **keys: Any) -> "MixedBuckle | None":
        return MixedBuckle.of(engine_config(view.data, view.fixed | keys))

    @staticmethod
    def in_result(data: xr.Dataset, at: At | None) -> "MixedBuckle | None":
        """Of any result, with each axis that `at` leaves free at its middle."""
        if data.attrs["method"] != "design":
            return None
        return MixedBuckle.at(Slice.of(data, [], at))

    def shape(self) -> xr.Dataset:
        return _files.table_as_dataset(_core.buckled_shape(self.config), "station")

    def member(self) -> xr.Dataset:
        """One half-wave of it."""
        return _files.table_as_dataset(_core.buckled_member(self.config), "station")
