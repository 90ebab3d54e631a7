"""Checks this machine's GPUs against its CPU, times both, and writes a short report.

It needs nothing but h5py, since it also runs from the archive of `gpu_report.sh --pack`.
"""

from __future__ import annotations

import argparse
import hashlib
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple, TextIO

import h5py

from pages import ROOT, markdown_row
from timing import PROGRAM as BUILT
from timing import rounded

PROGRAM = os.environ.get("BUCKLEMAP_PROGRAM", str(BUILT))
HEADER = ["Job", "Size", "CPU, s", "GPU, s", "CPU's time over the GPU's", "Bits"]
ONE_POINT = "section = { eta = 0.5, gamma = 50 }\nmember.alpha = 2\n"
#: A job that needs the deepest kernels starts with a longer self-test.
START_UPS = {False: ONE_POINT, True: ONE_POINT + "analysis.minima = true\n"}
#: A job grows by no more than this in one step.
MOST_GROWTH = 16


class Job(NamedTuple):
    """It grows by the first count in its config."""

    name: str
    config: str
    #: This keeps its file under a gigabyte.
    largest_count: int
    command: str = "sweep"
    is_deep: bool = False


JOBS = [
    Job("Design chart", "gpu/channels", 32_768),
    Job("Design chart, reduced", "gpu/reduced", 100_000),
    Job("Scatter", "gpu/scatter", 100_000),
    Job("Limits", "gpu/limits", 2048, "limits"),
    Job("Samples with gradients", "training_data", 8_000_000, is_deep=True),
    Job("Classical grid", "gpu/classical", 8192),
    Job("Lipped channels", "gpu/lipped", 200_000),
    Job("Minima of studs", "gpu/studs", 50_000, is_deep=True),
    Job("Design strengths", "gpu/design", 10_000, is_deep=True),
]


class Run(NamedTuple):
    seconds: float
    #: A digest of all its results.
    digest: str
    size: str


class Ended(NamedTuple):
    """A command that has ended or has been stopped."""

    output: str
    errors: str
    #: Empty if it succeeded.
    failure: str


def ended(command: list[str], most_seconds: float) -> Ended:
    """It keeps whatever was printed before a command was stopped."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        try:
            status = subprocess.call(command, stdout=output, stderr=errors, timeout=most_seconds)
            failure = f"exit status {status}" if status else ""
        except subprocess.TimeoutExpired:
            failure = f"stopped after {most_seconds:g} s"
        except OSError as error:
            failure = str(error)
        output.seek(0)
        errors.seek(0)
        return Ended(output.read().strip(), " ".join(errors.read().split()), failure)


def read_result(path: Path) -> tuple[str, str]:
    if path.suffix == ".csv":
        text = path.read_bytes()
        return hashlib.sha256(text).hexdigest(), f"{len(text.splitlines()) - 1:,} crossings"
    with h5py.File(path, "r") as file:
        solved = file["status"].size * int(file.attrs.get("reduced_points", 1))
        return hashlib.sha256(file["integrity/checksums"][:]).hexdigest(), f"{solved:,} points"


def config_of(job: Job, count: int) -> str:
    text = (ROOT / f"configs/{job.config}.toml").read_text(encoding="utf-8")
    # The count of the axis along which limits are sought does not matter.
    pattern = r"(?<=to = 200, count = )\d+" if job.command == "limits" else r"(?<=count = )\d+"
    return re.sub(r"near_limits.*", "", re.sub(pattern, str(count), text, count=1))


class Report:
    """Each line goes to the file at once, so that a run which is cut short leaves what it had."""

    def __init__(self, file: TextIO, folder: Path, seconds: float, patience: float) -> None:
        self.file, self.folder, self.seconds, self.patience = file, folder, seconds, patience
        self.is_sound = True
        #: The CPU's and the GPU's, for jobs that are deep and for those that are not.
        self.start_ups: dict[bool, tuple[float, float]] = {}

    def write(self, line: str = "") -> None:
        print(line, flush=True)
        print(line, file=self.file, flush=True)

    def fail(self, line: str) -> None:
        self.is_sound = False
        self.write(line)

    def run(self, config: str, backend: str, command: str = "sweep") -> Run:
        """Raises a RuntimeError if it fails."""
        path = self.folder / "job.toml"
        path.write_text(config, encoding="utf-8")
        output = self.folder / ("out.csv" if command == "limits" else "out.h5")
        words = [PROGRAM, command, str(path), "-o", str(output), "-q", "--backend", backend]
        start = time.perf_counter()
        _, errors, failure = ended(words, self.patience + 10 * self.seconds)
        seconds = time.perf_counter() - start
        try:
            if failure:
                raise RuntimeError(f"{backend}: {failure}. {errors}".strip())
            return Run(seconds, *read_result(output))
        finally:
            output.unlink(missing_ok=True)

    def describe_machine(self) -> None:
        cpus = Path("/proc/cpuinfo")
        processor = re.search(r"model name\s*: (.*)", cpus.read_text() if cpus.exists() else "")
        query = "--query-gpu=name,compute_cap,memory.total,driver_version"
        gpus = ended(["nvidia-smi", query, "--format=csv,noheader"], 60).output.splitlines()
        describing = ["git", "-C", str(ROOT), "describe", "--always", "--dirty"]
        commit = os.environ.get("BUCKLEMAP_COMMIT") or ended(describing, 60).output
        version = ended([PROGRAM, "--version"], 60)
        cores = len(os.sched_getaffinity(0))
        self.write("# Bucklemap on a GPU\n")
        self.write(f"- Program: {version.output or version.errors}, commit {commit or 'unknown'}")
        self.write(f"- CPU: {processor[1] if processor else 'unknown'}, {cores} cores")
        for gpu in gpus or ["nvidia-smi lists none"]:
            self.write(f"- GPU: {gpu}")

    def selftest(self) -> bool:
        """Tells whether the jobs are worth trying."""
        start = time.perf_counter()
        output, errors, failure = ended([PROGRAM, "selftest"], self.patience)
        lines = [" ".join(line.split()) for line in output.splitlines()]
        for line in lines:
            if " ok " not in line:
                self.write(f"- Self-test: {line}")
        if failure:
            last = f" Its last check was: {lines[-1]}." if lines else ""
            self.fail(f"- Self-test: FAILED, {failure}.{last} {errors}".strip())
            return True
        if not any(line.startswith("cuda") and " ok " in line for line in lines):
            self.fail("- Self-test: no GPU can be used.")
            return False
        self.write(f"- Self-test: passed, in {rounded(time.perf_counter() - start)} s")
        return True

    def time_start_up(self, is_deep: bool) -> None:
        """The first start may compile or load code that later ones find ready."""
        name = "Start-up, with the deepest kernels" if is_deep else "Start-up"
        try:
            cpu, first, later = (
                self.run(START_UPS[is_deep], backend).seconds for backend in ("cpu", "cuda", "cuda")
            )
        except RuntimeError as error:
            self.fail(f"- {name}: FAILED on {error}")
            return
        self.start_ups[is_deep] = (cpu, min(first, later))
        self.write(
            f"- {name}: {rounded(cpu)} s on the CPU, and {rounded(later)} s on the GPU "
            f"({rounded(first)} s the first time)"
        )

    def compare(self, job: Job) -> None:
        """The job grows until either back end takes about `seconds` beyond its start-up."""
        cpu_start, gpu_start = self.start_ups[job.is_deep]
        # A start-up differs by about this much from one run to the next.
        noise = 0.01 + 0.05 * gpu_start
        count, row = 2, [job.name, "", "", "", "", ""]
        while True:
            try:
                config = config_of(job, count)
                cpu, gpu = (self.run(config, backend, job.command) for backend in ("cpu", "cuda"))
            except RuntimeError as error:
                self.fail(markdown_row([*row[:-1], f"FAILED at a count of {count} on {error}"]))
                return
            on_cpu, on_gpu = max(cpu.seconds - cpu_start, 0), max(gpu.seconds - gpu_start, 0)
            ratio = rounded(on_cpu / on_gpu) if on_gpu > noise else "too brief to tell"
            row = [job.name, cpu.size, rounded(on_cpu), rounded(on_gpu), ratio, "the same"]
            if cpu.digest != gpu.digest:
                self.fail(markdown_row([*row[:-1], "DIFFERENT"]))
                return
            growth = min(self.seconds / max(on_cpu, on_gpu, noise), MOST_GROWTH)
            if growth < 2 or count == job.largest_count:
                self.write(markdown_row(row))
                return
            count = min(int(count * growth), job.largest_count)

    def make(self, jobs: list[Job]) -> None:
        self.describe_machine()
        if not self.selftest():
            return
        for is_deep in sorted({job.is_deep for job in jobs}):
            self.time_start_up(is_deep)
        self.write("\nThe times below leave out that start-up, which includes a short self-test.\n")
        self.write(markdown_row(HEADER))
        self.write(markdown_row(["---"] * len(HEADER)))
        for job in jobs:
            if job.is_deep in self.start_ups:
                self.compare(job)


def main() -> int:
    names = [Path(job.config).name for job in JOBS]
    parser = argparse.ArgumentParser(
        prog="gpu_report.sh",
        description=__doc__.splitlines()[0],
        epilog="With --pack [ARCHIVE] it packs the report, to run on a machine with no compiler.",
    )
    parser.add_argument("-o", "--output", type=Path, default=Path("gpu_report.md"))
    parser.add_argument("--seconds", type=float, default=8, help="for each job (default: 8)")
    parser.add_argument(
        "--patience", type=float, default=120, help="seconds to wait for a start (default: 120)"
    )
    parser.add_argument("--job", action="append", choices=names, help="run this one, not all")
    arguments = parser.parse_args()
    if arguments.output.exists() or not arguments.output.resolve().parent.is_dir():
        parser.error(f"{arguments.output} exists, or its folder does not. Choose another with -o.")
    jobs = [job for job in JOBS if Path(job.config).name in (arguments.job or names)]
    # The jobs' files go beside the report, since a temporary folder may be in memory.
    folder = tempfile.TemporaryDirectory(dir=arguments.output.resolve().parent)
    with folder as scratch, arguments.output.open("x", encoding="utf-8") as file:
        report = Report(file, Path(scratch), arguments.seconds, arguments.patience)
        report.make(jobs)
    print(f"\nThis is in {arguments.output}. Please send it to us.")
    return 0 if report.is_sound else 1


if __name__ == "__main__":
    sys.exit(main())
