"""A few of many, taken at even steps."""

import numpy as np
from numpy.typing import NDArray


def even_places(count: int, most: int) -> NDArray[np.intp]:
    """Up to `most` places among `count`, from the first to the last."""
    return np.linspace(0, count - 1, min(most, count)).round().astype(np.intp)
