"""Arguments that carry units: text such as "10 ft", and quantities such as pint's."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bucklemap import _core

Floats = NDArray[np.float64]


def split_quantity(name: str, value: Any) -> tuple[Any, str]:
    """Its numbers, and its unit if it is a quantity of pint or astropy, or an array of a result."""
    if hasattr(value, "magnitude") and hasattr(value, "units"):
        return value.magnitude, f"{value.units:~}"
    if hasattr(value, "value") and hasattr(value, "unit"):
        return value.value, str(value.unit)
    unit = getattr(value, "attrs", {}).get("units", "")
    return value, unit if _core.has_dimension(name) and _core.printed_unit(str(unit)) else ""


def _is_bare(text: str) -> bool:
    return re.fullmatch(r"[-+.\de]+", text) is not None


def _of_texts(name: str, texts: NDArray[Any]) -> tuple[Floats, str]:
    distinct, places = np.unique(texts, return_inverse=True)
    if 0 < sum(map(_is_bare, distinct)) < len(distinct):
        raise ValueError(
            f"{name}: some numbers have a unit and some have none. Give each its unit."
        )
    amounts = [_core.read_amount(name, text) for text in distinct]
    # Where units are mixed, any one of them will do.
    unit = amounts[0][1] if amounts else ""
    numbers = np.array([_core.convert(name, *amount, unit) for amount in amounts])
    return numbers[places].reshape(texts.shape), unit


def numbers_and_unit(name: str, value: Any) -> tuple[Floats, str]:
    """Returns an array's numbers and its unit. The unit is empty if it has none."""
    value, unit = split_quantity(name, value)
    try:
        array = np.asarray(value)
        if array.dtype == object and all(isinstance(item, str) for item in array.flat):
            array = array.astype(str)
        is_variable = not _core.Config.is_parameter(name)
        takes_unit = is_variable or _core.has_dimension(name) or _core.is_angle(name)
        if array.dtype.kind != "U" or not takes_unit:
            return array.astype(np.float64, casting="same_kind", copy=False), unit
    except (TypeError, ValueError):
        raise ValueError(f"{name}: this is not an array of real numbers. Give one.") from None
    return _of_texts(name, array)


def with_unit(value: Any, unit: str) -> Any:
    """As a config has it: each number of a value, a list or a range becomes text."""
    if not unit or isinstance(value, bool | str):
        return value
    if isinstance(value, dict):
        ends = ("from", "to", "step")
        return {key: with_unit(item, unit) if key in ends else item for key, item in value.items()}
    if isinstance(value, list):
        return [with_unit(item, unit) for item in value]
    return f"{value!r} {unit}"
