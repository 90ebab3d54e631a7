"""What a sweep would ask of a GPU, counted by running the build's PTX on the CPU.

Run it on some configs to list their costs.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import h5py

from pages import ROOT

BUILD = Path(os.environ.get("BUCKLEMAP_BUILD", ROOT / "build"))
EMULATED = BUILD / "ptxrun/bucklemap"
#: That of the solving kernels comes first.
PTX = [BUILD / f"tests/ptxrun/{name}.ptx" for name in ("launch", "reducing", "refining")]


@cache
def assembler_log(generation: int, kernel: str = "") -> str:
    """Of that kernel, or of all that solve."""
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


@dataclass
class Counts:
    """One run's report. It includes the self-test, which is small beside a real job."""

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

    def of_kernels(self, named: str) -> "Counts":
        """Of those alone that have this in their names."""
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


def emulated_sweep(
    config: Path, output: Path, *options: str, machine: Mapping[str, object] | None = None
) -> Counts:
    """`machine` has ptxrun's settings, such as SMS."""
    report = output.with_suffix(".json")
    settings = {f"PTXRUN_{name}": str(value) for name, value in (machine or {}).items()}
    subprocess.run(
        [str(EMULATED), "sweep", str(config), "-o", str(output), "-q", "--backend=cuda", *options],
        env={**os.environ, **settings, "PTXRUN_REPORT": str(report)},
        check=True,
    )
    with h5py.File(output) as file:
        stored = sum(file[name].nbytes for name in file.attrs["outputs"].split())
        return Counts(json.loads(report.read_text()), file["status"].size, stored)


def main() -> None:
    for config in sys.argv[1:]:
        with tempfile.TemporaryDirectory() as folder:
            counts = emulated_sweep(Path(config), Path(folder, "out.h5"), machine={"SMS": 108})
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
