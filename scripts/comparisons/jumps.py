"""How far the values for design jump along fine sweeps of a stud's dimensions."""

from collections.abc import Iterator

import numpy as np

import bucklemap
from comparisons.catalogue import STUD, studs

#: As multiples of the stud's own dimension.
SWEEPS = {"lip": (0.8, 1.6), "flange": (0.6, 1.6), "thickness": (0.5, 1.5)}
STEPS = 300
EVERY = 23


def jump_rows() -> Iterator[list[str]]:
    sizes = {name: values[::EVERY, None] for name, values in studs()[1].items()}
    for load, bending in [("compression", None), ("bending", "top")]:
        for name, ends in SWEEPS.items():
            swept = sizes | {name: sizes[name] * np.geomspace(*ends, STEPS)}
            result = bucklemap.solve(**STUD, **swept, bending=bending, minima="always")
            assert (result.status == "ok").all()
            both = result.stress_local, result.stress_distortional
            jumps = (np.nanmax(np.abs(np.diff(np.log(each)))) for each in (*both, np.fmin(*both)))
            yield [load, name, *(f"{np.expm1(jump):.1%}" for jump in jumps)]
