"""F. R. Oliveira's lipped channels of greatest strength (dissertation, COPPE/UFRJ, 2020)."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

import bucklemap
from pages import ROOT

CONFIG = ROOT / "configs/optimise/channel.toml"
HEADER = [
    "Strip, mm",
    "Length, mm",
    "Published",
    "Without safeguards",
    "Dense grid",
    "With safeguards",
]


class Problem(NamedTuple):
    coil: float
    thickness: float
    length: float
    #: His best of 15 runs of 10,000 evaluations, in kN.
    published: float

    def optimum(self, **keys: Any) -> dict[str, Any]:
        keys |= {"coil": self.coil, "thickness": self.thickness, "length": self.length}
        return bucklemap.optimise(CONFIG, **keys)[0]

    def _strengths(self, flange: Any, lip: Any, angle: Any) -> Any:
        """In kN, with their points. His limits are stated here again, apart from the config."""
        flange, lip, angle = (each.ravel() for each in np.meshgrid(flange, lip, angle))
        web = self.coil - 2 * flange - 2 * lip
        limits = [
            (web, 100, 400),
            (lip, 10, 40),
            (flange, max(30, 0.1 * self.coil), 0.3 * self.coil),
        ]
        with np.errstate(divide="ignore"):
            limits += [(flange / web, 0.3, 1), (lip / web, 0.1, 0.4), (lip / flange, 0.2, 0.7)]
        kept = np.all([(low - 1e-9 <= x) & (x <= high + 1e-9) for x, low, high in limits], axis=0)
        section = {
            "web": web[kept],
            "flange": flange[kept],
            "lip": lip[kept],
            "lip_angle": angle[kept],
        }
        keys: dict[str, Any] = {"thickness": self.thickness, "length": self.length, **section}
        result = bucklemap.solve(
            method="design",
            shape="lipped_channel",
            E=210000,
            yield_stress=227,
            safeguards=False,
            **keys,
        )
        return np.nan_to_num(result.Pn) / 1000, np.column_stack(list(section.values())[1:])

    def best_on_grid(self) -> float:
        """In steps of 1 mm, and then of 0.05 mm about the best of those for each lip angle."""
        best = 0.0
        for angle in range(15, 91, 15):
            strengths, points = self._strengths(np.arange(30, 170), np.arange(10, 41), angle)
            flange, lip, _ = points[strengths.argmax()]
            steps = np.linspace(-1, 1, 41)
            best = max(best, self._strengths(flange + steps, lip + steps, angle)[0].max())
        return best


PROBLEMS = [
    Problem(292, 0.9, 1000, 32.95),
    Problem(292, 0.9, 2500, 22.70),
    Problem(260.4, 1.4, 1000, 61.81),
    Problem(260.4, 1.4, 2500, 37.74),
    Problem(539.8, 2.6, 1000, 257.63),
    Problem(539.8, 2.6, 2500, 212.73),
]


def optimum_rows() -> Iterator[list[object]]:
    for problem in PROBLEMS:
        without, guarded = (problem.optimum(safeguards=on)["Pn"] / 1000 for on in (False, True))
        figures = (problem.published, without, problem.best_on_grid(), guarded)
        strip = f"{problem.coil:g} × {problem.thickness:g}"
        yield [strip, f"{problem.length:,}", *(f"{each:.2f}" for each in figures)]
