"""One section as a named shape, as a folded sheet, and as nodes that move."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any

import numpy as np

import bucklemap
from timing import best_seconds, rounded

HEADER = ["Form", "Sharp, in compression", "Rounded, in bending"]
WEBS = np.linspace(150, 250, 8_000)
ROUNDS = 6
LOADS: list[dict[str, Any]] = [{}, {"radius": 3, "bending": "top"}]
FORMS: dict[str, dict[str, Any]] = {
    "`lipped_channel`": {"shape": "lipped_channel", "web": WEBS, "flange": 70, "lip": 20},
    "`folded`": {"legs": [20, 70, 200, 70, 20], "turns": [-90] * 4, "heading": 270, "leg3": WEBS},
    "`folded`, with `symmetry`": {
        "legs": [200, 70, 20],
        "turns": [-90, -90],
        "symmetry": "mirror",
        "leg1": WEBS,
    },
    "`custom`, which is never halved if its nodes move": {
        "shape": "custom",
        "nodes": [[70, 20], [70, 0], [0, 0], [0, 200], [70, 200], [70, 180]],
        "walls": [[i, i + 1, 1.5] for i in range(5)],
        "thickness": None,
        **{"node4_y": WEBS, "node5_y": WEBS, "node6_y": WEBS - 20},
    },
}


def shape_rows() -> Iterator[list[str]]:
    usual: dict[str, Any] = {
        "method": "exact",
        "shape": "folded",
        "thickness": 1.5,
        "E": 2e5,
        "length": 600,
        "m": 1,
    }
    rates = np.zeros((len(FORMS), len(LOADS)))
    # The forms take turns, so that a slow spell of the machine falls on them all.
    for _ in range(ROUNDS):
        for (column, load), (row, form) in product(enumerate(LOADS), enumerate(FORMS.values())):
            solve = partial(bucklemap.solve, backend="cpu", threads=1, **usual | form | load)
            rates[row, column] = max(rates[row, column], len(WEBS) / best_seconds(solve))
    for name, own in zip(FORMS, rates, strict=True):
        yield [
            name,
            *(f"{rounded(rate)}, {rate / of:.2f}×" for rate, of in zip(own, rates[0], strict=True)),
        ]
