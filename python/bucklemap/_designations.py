"""SFIA names, as arguments and as arrays."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from bucklemap import _core


def designations(*names: str) -> list[str]:
    """Returns names as results spell them, with "studs", "tracks" and patterns written out.

    With no `names` it returns the whole catalogue. Raises ValueError for a text that is no name.

    >>> designations("600 s 162-54 (50)")
    ['600S162-54(50)']
    """
    return _core.designations(",".join(names or ("studs", "tracks")))


def written_out(given: Any) -> Any:
    """One name as it is, and anything else as an array of names."""
    if isinstance(given, str):
        return names[0] if len(names := designations(given)) == 1 else np.array(names)
    array = np.asarray(given)
    if not all(isinstance(name, str) for name in array.flat):
        raise ValueError("designation: these are not all names. Give text such as '600S162-54'.")
    if array.ndim == 1 and any(map(_core.is_designation_group, set(array))):
        return np.array(designations(*array))
    return array


def one_of_each_kind(names: NDArray[Any]) -> list[str]:
    """The engine must know beforehand whether an array has SFIA names, metric ones, or zeds."""
    return list({_core.name_kinds(name): str(name) for name in np.unique(names)}.values())


def numbers_of(names: NDArray[Any]) -> NDArray[np.float64]:
    distinct, places = np.unique(names, return_inverse=True)
    numbers = np.array([_core.designation_number(name) for name in distinct])
    return np.asarray(numbers[places].reshape(names.shape))
