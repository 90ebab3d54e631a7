"""What a sweep would ask of a GPU, counted by running the build's PTX on the CPU.

Run it on some configs to list their costs.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import h5py

from pages import ROOT

BUILD = Path(os.environ.get("BUCKLEMAP_BUILD", ROOT / "build"))
EMULATED = BUILD / "ptxrun/bucklemap"
#: That of the solving kernels comes first.
PTX = [BUILD / f"tests/ptxrun/{name}.ptx" for name in ("launch", "reducing", "refining", "sharing")]
ONE_POINT = "section = { eta = 1, gamma = 50 }\nmember.alpha = 2\n"
#: A job that needs the deepest kernels starts with a longer self-test, as this one does.
ONE_DEEP_POINT = ONE_POINT + "analysis.minima = true\n"

#: ptxrun's settings, such as SMS.
Machine = Mapping[str, object] | None


@cache
def assembler_log(generation: int, kernel: str = "") -> str:
    """Counts the registers of that kernel, or of all that solve."""
    ptx = next(path for path in PTX if kernel in path.read_text())
    with tempfile.NamedTemporaryFile() as output:
        command = ["ptxas", f"-arch=sm_{generation}", "--fmad=false", "-v", ptx, "-o", output.name]
        command += [f"--entry={kernel}"] if kernel else []
        return subprocess.check_output(list(map(str, command)), stderr=subprocess.STDOUT, text=True)


def spills(generation: int, kernel: str) -> dict[str, float]:
    """The spill instructions in each of a kernel's functions."""
    pattern = r"properties for (\S+)\s+.*?(\d+) bytes spill stores, (\d+) bytes spill loads"
    return {
        function: (int(stores) + int(loads)) / 8
        for function, stores, loads in re.findall(pattern, assembler_log(generation, kernel))
    }


def _difference(whole: dict[str, Any], part: dict[str, Any]) -> dict[str, Any]:
    not_sums = ("length", "largest_launch", "devices")
    return {
        name: value
        if name not in part or name in not_sums
        else _difference(value, part[name])
        if isinstance(value, dict)
        else value - part[name]
        for name, value in whole.items()
    }


@dataclass
class Counts:
    """One run's report. It includes the self-test, with which every run begins."""

    report: dict[str, Any]
    points: int
    stored_bytes: int

    def total(self, name: str) -> float:
        if name in self.report or not self.report["kernels"]:
            return float(self.report.get(name, 0))
        kernels = self.report["kernels"].values()
        functions = [each for kernel in kernels for each in kernel["functions"].values()]
        return float(sum(part.get(name, 0) for part in [*kernels, *functions]))

    def each(self, name: str) -> float:
        return self.total(name) / self.points

    @property
    def largest_launch(self) -> float:
        return float(max(kernel["largest_launch"] for kernel in self.report["kernels"].values()))

    @property
    def host_seconds(self) -> float:
        return self.total("process_seconds") - self.total("emulation_seconds")

    def without(self, other: "Counts") -> "Counts":
        """Less the work of another run. A kernel that is left with no threads is dropped."""
        report = _difference(self.report, other.report)
        report["kernels"] = {
            name: kernel for name, kernel in report["kernels"].items() if kernel["threads"] > 0
        }
        return Counts(report, self.points, self.stored_bytes)

    def of_kernels(self, named: str) -> "Counts":
        """Keeps only the kernels that have this in their names."""
        kept = {name: each for name, each in self.report["kernels"].items() if named in name}
        return Counts({"kernels": kept}, self.points, self.stored_bytes)

    def local_share(self, generation: int) -> float:
        """Local loads and stores, spills included, over double-precision instructions."""
        return (self.total("local") + self.spilled(generation)) / self.total("doubles")

    def spilled(self, generation: int) -> float:
        """An estimate: a spill is taken to run as often as its function's mean instruction."""
        static = {kernel: spills(generation, kernel) for kernel in self.report["kernels"]}
        return float(
            sum(
                static[kernel].get(name, 0) * function["instructions"] / function["length"]
                for kernel, counts in self.report["kernels"].items()
                for name, function in counts["functions"].items()
            )
        )


def _emulated(
    command: str, config: Path, output: Path, options: Sequence[str], machine: Machine
) -> dict[str, Any]:
    report = output.with_suffix(".json")
    settings = {f"PTXRUN_{name}": str(value) for name, value in (machine or {}).items()}
    subprocess.run(
        [str(EMULATED), command, str(config), "-o", str(output), "-q", "--backend=cuda", *options],
        env={**os.environ, **settings, "PTXRUN_REPORT": str(report)},
        check=True,
    )
    return dict(json.loads(report.read_text()))


def emulated_sweep(config: Path, output: Path, *options: str, machine: Machine = None) -> Counts:
    """Its points are those that are solved, whether or not they are stored."""
    report = _emulated("sweep", config, output, options, machine)
    with h5py.File(output) as file:
        stored = sum(file[name].nbytes for name in file.attrs["outputs"].split())
        solved = file["status"].size * int(file.attrs.get("reduced_points", 1))
        return Counts(report, solved, stored)


def emulated_limits(config: Path, output: Path, *options: str, machine: Machine = None) -> Counts:
    """Its points are its crossings."""
    report = _emulated("limits", config, output, options, machine)
    return Counts(report, output.read_text().count("\n") - 1, output.stat().st_size)


def emulated_selftest(*options: str, machine: Machine = None, point: str = ONE_POINT) -> Counts:
    """With a sweep of one point, which is next to nothing."""
    with tempfile.TemporaryDirectory() as folder:
        config = Path(folder, "point.toml")
        config.write_text(point)
        return emulated_sweep(config, Path(folder, "out.h5"), *options, machine=machine)


def point_like(job: Counts) -> str:
    """The config of one point that starts with the same self-test as this job."""
    is_deep = any("MinimaKernel" in name for name in job.report["kernels"])
    return ONE_DEEP_POINT if is_deep else ONE_POINT


def main() -> None:
    machine = {"SMS": 108}
    for config in sys.argv[1:]:
        with tempfile.TemporaryDirectory() as folder:
            whole = emulated_sweep(Path(config), Path(folder, "out.h5"), machine=machine)
        counts = whole.without(emulated_selftest(machine=machine, point=point_like(whole)))
        print(f"{config}, for each point:")
        for name in (
            "doubles",
            "instructions",
            "issued",
            "local",
            "global",
            "bytes_up",
            "bytes_down",
        ):
            print(f"  {name:14}{counts.each(name):14,.1f}")
        print(f"  {'host ns':14}{1e9 * counts.host_seconds / counts.points:14,.1f}")
        functions = [
            (function["local"] / counts.points, function["doubles"] / counts.points, name)
            for kernel in counts.report["kernels"].values()
            for name, function in kernel["functions"].items()
        ]
        for local, doubles, name in sorted(functions, reverse=True)[:10]:
            print(f"  {local:12,.0f} local {doubles:12,.0f} doubles in {name[20:100]}")


if __name__ == "__main__":
    main()
