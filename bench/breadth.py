"""Every method and option, through every interface, at one point and at many, on one core."""

import json
import subprocess
import tomllib
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

import bucklemap
from pages import ROOT
from timing import BUILD, PROGRAM, best_seconds, rounded

HEADER = [
    "Job",
    *(f"Many: {interface}" for interface in ("C++", "Python", "`sweep`", "table")),
    *(f"One: {interface}" for interface in ("C++", "Python", "`solve`", "table")),
]
ONE_CORE = ("--backend=cpu", "--threads=1")
RUNS = 3

#: Each parameter that varies has its table of the config, and its range.
Ranges = dict[str, tuple[str, float, float]]
CHANNELS: Ranges = {
    "eta": ("section", 0.05, 2),
    "gamma": ("section", 20, 200),
    "alpha": ("member", 0.5, 100),
}
SECTIONS: Ranges = {
    "web": ("section", 120, 300),
    "flange": ("section", 45, 90),
    "lip": ("section", 12, 25),
    "thickness": ("section", 1, 3),
}
MEMBERS: Ranges = {**SECTIONS, "length": ("member", 500, 7000)}

ZED = """\
section.shape = "lipped_zed"
section.radius = 3
section.units = "N_mm"
material.E = 210000
"""
BENT = 'load.bending = "top"\n'
DESIGN = ZED + 'analysis.method = "design"\nmaterial.yield_stress = 350\n'
FOR_DESIGN = 'analysis.minima = "always"\n'
SHEETED = """\
supports.springs = [{ wall = 1, rotation = 800 }]
supports.restraints = [{ wall = 1, fixed = ["x"] }]
"""
HOLES = "section.hole_depth = 38\nsection.hole_length = 100\nsection.hole_spacing = 600\n"
GRADIENTS = "sampling.gradients = true\n"
MILLION = """\
section = { eta = { from = 0, to = 2, count = 512 }, gamma = [20, 50, 100, 200] }
member.alpha = { from = 0.5, to = 100, count = 512, spacing = "log" }
"""
RIBBED_PLATE = """\
analysis.method = "assembly"
assembly.edges = ["hinged", "hinged"]
assembly.fields = [{ width = 0.5 }, { width = 0.5 }]
assembly.lines = [{ after = 1, bending = 5, area = 0.1 }]
"""


class Job(NamedTuple):
    name: str
    config: str
    ranges: Ranges
    #: So many take about a tenth of a second.
    points: int


JOBS = [
    Job("Plain channel", "", CHANNELS, 2**18),
    Job("The same, `classical`", 'analysis.method = "classical"\n', CHANNELS, 2**18),
    Job("Zed in compression", ZED, MEMBERS, 2**14),
    Job("The same, at a given `m`", ZED + "member.m = 1\n", MEMBERS, 2**16),
    Job("With `shares`", ZED + "analysis.shares = true\n", MEMBERS, 2**13),
    Job("`pure` distortional", ZED + 'analysis.pure = "distortional"\n', MEMBERS, 2**11),
    Job("With `properties`", ZED + "analysis.properties = true\n", MEMBERS, 2**13),
    Job("With `gradients`", ZED + GRADIENTS, MEMBERS, 2**13),
    Job("With three `roots`", ZED + "analysis.roots = 3\n", MEMBERS, 2**11),
    Job("With a frequency", ZED + "material.density = 7.85e-9\n", MEMBERS, 2**13),
    Job("Orthotropic", ZED + "material.E_across = 9e4\nmaterial.G = 4e4\n", MEMBERS, 2**13),
    Job(
        "With a material curve",
        ZED + "material.yield_stress = 350\nmaterial.ramberg_osgood = 8\n",
        MEMBERS,
        2**13,
    ),
    Job("Zed in bending", ZED + BENT, MEMBERS, 2**12),
    Job("The same, sheeted", ZED + BENT + SHEETED, MEMBERS, 2**11),
    Job("`minima`", ZED, SECTIONS, 2**12),
    Job("Stresses for design", ZED + FOR_DESIGN, SECTIONS, 2**12),
    Job("The same in bending", ZED + FOR_DESIGN + BENT, SECTIONS, 2**10),
    Job("Fixed ends", ZED + 'member.ends = "fixed"\n', MEMBERS, 16),
    Job("A cantilever", ZED + 'member.ends = "fixed_free"\n', MEMBERS, 8),
    Job("Shear at a length", ZED + 'load.shear = "y"\n', MEMBERS, 2**8),
    Job("Shear's minimum", ZED + 'load.shear = "y"\n', SECTIONS, 2**6),
    Job("`overall`", ZED + 'analysis.method = "overall"\n', MEMBERS, 2**16),
    Job("`assembly`", RIBBED_PLATE, {"alpha": ("member", 0.5, 20)}, 2**14),
    Job("`haskell`", 'analysis.method = "haskell"\n', {"eta": ("section", 0.1, 5)}, 2**11),
    Job(
        "`column`",
        'analysis.method = "column"\nmaterial.E = 2e5\n',
        {"slenderness": ("member", 20, 200)},
        2**18,
    ),
    Job("`design` of a column", DESIGN, MEMBERS, 2**11),
    Job("The same, with holes", DESIGN + HOLES, MEMBERS, 2**8),
    Job("The same, with `gradients`", DESIGN + GRADIENTS, MEMBERS, 2**8),
    Job("`design` of a beam", DESIGN + BENT, MEMBERS, 2**9),
    Job("The same, sheeted", DESIGN + BENT + SHEETED, MEMBERS, 2**6),
]


def _microseconds(job: Job, folder: Path) -> list[float]:
    random = np.random.default_rng(1)
    arrays: dict[str, NDArray[np.float64]] = {
        name: random.uniform(low, high, job.points).round(4)
        for name, (_, low, high) in job.ranges.items()
    }
    first = {name: values[0].item() for name, values in arrays.items()}
    config = folder / "job.toml"
    config.write_text(job.config)
    columns = np.array(list(arrays.values()))
    columns.tofile(folder / "arrays")
    for name, rows in (("many.csv", columns.T), ("one.csv", columns.T[:1])):
        np.savetxt(folder / name, rows, "%.10g", ",", header=",".join(arrays), comments="")
    spans = [
        f"{table}.{name} = {{ from = {low}, to = {high} }}"
        for name, (table, low, high) in job.ranges.items()
    ]
    (folder / "samples.toml").write_text(
        "\n".join([job.config, *spans, f"sampling.count = {job.points}"])
    )

    def from_python(keys: dict[str, Any]) -> float:
        return best_seconds(lambda: bucklemap.solve(config, backend="cpu", threads=1, **keys), RUNS)

    def command(*words: str) -> float:
        whole = [str(PROGRAM), *words, *ONE_CORE]
        return best_seconds(
            lambda: subprocess.run(whole, cwd=folder, check=True, capture_output=True), RUNS
        )

    def table(name: str) -> float:
        return command("solve", "job.toml", "--points", name, "-o", "out.csv", "--force")

    native = json.loads(
        subprocess.check_output(
            [BUILD / "bench/bucklemap_bench", config, folder / "arrays", *arrays]
        )
    )
    seconds = [
        native["each"],
        from_python(arrays) / job.points,
        command("sweep", "samples.toml", "-o", "samples.h5", "--force") / job.points,
        table("many.csv") / job.points,
        native["one"],
        from_python(first),
        command("solve", "job.toml", *(f"--{name}={value}" for name, value in first.items())),
        table("one.csv"),
    ]
    return [1e6 * each for each in seconds]


def length_rows() -> Iterator[list[str]]:
    random = np.random.default_rng(1)
    grid = {name: random.uniform(low, high, (64, 1)) for name, (_, low, high) in SECTIONS.items()}
    grid["length"] = np.linspace(500, 7000, 256)[None]
    order = random.permutation(64 * 256)
    shuffled = {
        name: np.broadcast_to(each, (64, 256)).ravel()[order] for name, each in grid.items()
    }

    def microseconds(config: str, points: dict[str, Any]) -> float:
        solve = partial(bucklemap.solve, tomllib.loads(config), backend="cpu", threads=1, **points)
        return 1e6 * best_seconds(solve) / len(order)

    for name, config in (("Compression", ZED), ("Bending", ZED + BENT)):
        shared, alone = microseconds(config, grid), microseconds(config, shuffled)
        yield [name, rounded(shared), rounded(alone), f"{alone / shared:.1f}×"]


def command_rows(folder: Path) -> Iterator[list[str]]:
    def seconds(*words: object) -> str:
        whole = ["taskset", "--cpu-list", "0", str(PROGRAM), *map(str, words), "--force"]
        run = partial(subprocess.run, whole, cwd=folder, check=True, capture_output=True)
        return f"{best_seconds(run, RUNS):.2f}"

    (folder / "million.toml").write_text(MILLION)
    yield ["`sweep`", seconds("sweep", "million.toml", "-o", "million.h5")]
    yield ["`export` to Parquet", seconds("export", "million.h5", "-o", "million.parquet")]
    yield ["`export` to CSV", seconds("export", "million.h5", "-o", "million.csv")]
    yield ["`chart` of one slice", seconds("chart", "million.h5", "-o", "million.png")]
    stud = ("600S162-54", "--yield-stress=50", "--length=96")
    yield ["`design` of one stud, to a PDF", seconds("design", *stud, "-o", "stud.pdf")]
    wall = ROOT / "configs/wall.csv"
    yield [
        "`design` of `configs/wall.csv`, to a PDF",
        seconds("design", "--points", wall, "-o", "wall.pdf"),
    ]


def breadth_rows(folder: Path) -> Iterator[list[str]]:
    for job in JOBS:
        yield [job.name, *map(rounded, _microseconds(job, folder))]
