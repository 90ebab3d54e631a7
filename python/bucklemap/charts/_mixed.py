"""The mixed buckle of a design, where it governs."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import xarray as xr

from bucklemap import _core, _files
from bucklemap._config import as_result, engine_config
from bucklemap.charts._slice import At, Slice, refuse_other_version


@dataclass
class MixedBuckle:
    #: The config of the one member that it is a buckle of.
    config: _core.Config
    facts: "_core.Mixed"

    @staticmethod
    def of(config: _core.Config) -> "MixedBuckle | None":
        # A member with no strength has no calculation.
        with suppress(ValueError, RuntimeError):
            calculation = _core.calculation(config)
            if calculation.mixed:
                return MixedBuckle(config, calculation.mixed)
        return None

    @staticmethod
    def at(view: Slice, **keys: Any) -> "MixedBuckle | None":
        return MixedBuckle.of(engine_config(view.data, view.fixed | keys))

    @staticmethod
    def in_result(data: xr.Dataset, at: At | None) -> "MixedBuckle | None":
        """Finds a result's mixed buckle, with each axis that `at` leaves free at its middle."""
        refuse_other_version(data)
        if data.attrs["method"] != "design":
            return None
        return MixedBuckle.at(Slice.of(data, [], at))

    @property
    def _member(self) -> xr.Dataset:
        return as_result(self.config, "design")

    def shape(self) -> xr.Dataset:
        return _files.shape(self._member, output_units=[])

    def member(self) -> xr.Dataset:
        """One half-wave of it."""
        return _files.member(self._member, output_units=[])
