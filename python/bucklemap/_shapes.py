"""Sections as the engine draws them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bucklemap import _core
from bucklemap._config import engine_config

#: A section that has one of these keys has real dimensions, and not ratios alone.
SIZED_BY = ("web", "nodes", "legs", "designation")
SHAPES = {shape.name: shape for shape in _core.shapes()}


def shape_named(word: str) -> _core.Shape | None:
    """With any spaces, hyphens or underscores."""
    letters = "".join(filter(str.isalpha, word))
    return next((each for name, each in SHAPES.items() if name.replace("_", "") == letters), None)


def example_lengths(shape: _core.Shape, flange: float, lip: float) -> dict[str, float]:
    """Each length that it needs, as a share of the web."""
    own = {each.name: each.example for each in shape.dimensions if each.is_length}
    return {"web": 1, "flange": flange, **({"lip": lip} if shape.uses("lip") else {}), **own}


def walls_of(config: _core.Config) -> NDArray[np.float64]:
    """By wall, by end, and then x and y. Anything that is swept is at its middle value."""
    outline = _core.outline(config)
    return np.asarray(np.array(outline["nodes"])[np.array(outline["walls"])])


def example_config(shape: _core.Shape, lengths: Mapping[str, Any]) -> _core.Config:
    return engine_config(None, {"shape": shape.name, "thickness": 0.02, **lengths})
