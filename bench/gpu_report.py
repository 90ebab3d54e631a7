"""Checks this machine's GPUs against its CPU, times both, and writes a short report."""

import argparse
import hashlib
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import h5py

from pages import ROOT, markdown_table
from timing import BUILD, rounded
from timing import PROGRAM as BUILT

PROGRAM = os.environ.get("BUCKLEMAP_PROGRAM", str(BUILT))
HEADER = ["Job", "Size", "CPU, s", "GPU, s", "CPU's time over the GPU's", "Bits"]


class Job(NamedTuple):
    """It grows by the first count in its config."""

    name: str
    config: str
    #: This keeps its file under a gigabyte.
    largest_count: int
    command: str = "sweep"


JOBS = [
    Job("Classical grid", "gpu/classical", 8192),
    Job("Classical grid, reduced", "gpu/reduced", 100_000),
    Job("Classical scatter", "gpu/scatter", 100_000),
    Job("Classical limits", "gpu/limits", 2048, "limits"),
    Job("Samples with gradients", "training_data", 8_000_000),
    Job("Exact grid", "gpu/exact", 200_000),
    Job("Minima of studs", "gpu/studs", 50_000),
    Job("Design strengths", "gpu/design", 10_000),
]


class Run(NamedTuple):
    seconds: float
    #: Of all its results.
    digest: str
    size: str


def output_of(*command: object) -> str:
    try:
        done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    except OSError:
        return ""
    return done.stdout.strip()


def read_result(path: Path) -> tuple[str, str]:
    if path.suffix == ".csv":
        text = path.read_bytes()
        return hashlib.sha256(text).hexdigest(), f"{len(text.splitlines()) - 1:,} crossings"
    with h5py.File(path) as file:
        solved = file["status"].size * int(file.attrs.get("reduced_points", 1))
        return hashlib.sha256(file["integrity/checksums"][:]).hexdigest(), f"{solved:,} points"


def run(job: Job, count: int, backend: str, folder: Path, most_seconds: float | None) -> Run:
    """Raises a RuntimeError if it fails."""
    text = (ROOT / f"configs/{job.config}.toml").read_text()
    # The count of the axis along which limits are sought does not matter.
    pattern = r"(?<=to = 200, count = )\d+" if job.command == "limits" else r"(?<=count = )\d+"
    config = folder / "job.toml"
    config.write_text(re.sub(r"near_limits.*", "", re.sub(pattern, str(count), text, count=1)))
    output = folder / ("out.csv" if job.command == "limits" else "out.h5")
    words = [PROGRAM, job.command, str(config), "-o", str(output), "-q", "--backend", backend]
    start = time.perf_counter()
    try:
        subprocess.run(words, capture_output=True, text=True, check=True, timeout=most_seconds)
        return Run(time.perf_counter() - start, *read_result(output))
    except subprocess.CalledProcessError as error:
        raise RuntimeError(error.stderr.strip().removeprefix("bucklemap: ")) from None
    finally:
        output.unlink(missing_ok=True)


def compared(job: Job, seconds: float, folder: Path) -> tuple[list[str], bool]:
    """Its row, and whether all was well. It grows until either back end takes about so long."""
    count, row = 2, [job.name, "", "", "", "", "not run"]
    while True:
        try:
            cpu = run(job, count, "cpu", folder, None)
            gpu = run(job, count, "cuda", folder, 30 + 10 * seconds)
        except (RuntimeError, subprocess.TimeoutExpired) as error:
            cause = "it took too long" if isinstance(error, subprocess.TimeoutExpired) else error
            return [*row[:-1], f"FAILED at a count of {count}: {cause}"], False
        is_same = cpu.digest == gpu.digest
        times = [rounded(each) for each in (cpu.seconds, gpu.seconds, cpu.seconds / gpu.seconds)]
        row = [job.name, cpu.size, *times, "the same" if is_same else "DIFFERENT"]
        growth = min(seconds / max(cpu.seconds, gpu.seconds), 64)
        if not is_same or growth < 2 or count == job.largest_count:
            return row, is_same
        count = min(int(count * growth), job.largest_count)


def machine() -> list[str]:
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    query = "--query-gpu=name,compute_cap,memory.total,driver_version"
    gpus = output_of("nvidia-smi", query, "--format=csv,noheader").splitlines()
    commit = output_of("git", "-C", ROOT, "describe", "--always", "--dirty")
    return [
        f"Program: {output_of(PROGRAM, '--version')}, commit {commit or 'unknown'}",
        f"CPU: {processor[1] if processor else 'unknown'}, {len(os.sched_getaffinity(0))} cores",
        *(f"GPU: {gpu}" for gpu in gpus or ["nvidia-smi lists none"]),
    ]


def report(seconds: float) -> tuple[str, bool]:
    checks = [line for line in output_of(PROGRAM, "selftest").splitlines() if "cuda" in line[:4]]
    faults = [" ".join(line.split()) for line in checks if " ok " not in line]
    if not any(" error " in line for line in checks):
        raise SystemExit(f"gpu_report: no GPU can be used ({'; '.join(faults)}).")
    facts = [*machine(), *(f"Self-test: {line}" for line in faults or ["passed"])]
    results = []
    with tempfile.TemporaryDirectory(dir=BUILD) as folder:
        for job in JOBS:
            print(f"{job.name}...", file=sys.stderr)
            results.append(compared(job, seconds, Path(folder)))
    parts = [
        "# Bucklemap on a GPU",
        "\n".join(f"- {fact}" for fact in facts),
        "Each time includes start-up, and the GPU's includes its self-test.",
        markdown_table(HEADER, [row for row, _ in results]),
    ]
    is_sound = not any("FAILED" in line for line in faults) and all(ok for _, ok in results)
    return "\n\n".join(parts) + "\n", is_sound


def main() -> int:
    parser = argparse.ArgumentParser(prog="gpu_report.sh", description=__doc__)
    parser.add_argument("-o", "--output", type=Path, default=Path("gpu_report.md"))
    parser.add_argument("--seconds", type=float, default=8, help="for each job (default: 8)")
    arguments = parser.parse_args()
    if arguments.output.exists() or not arguments.output.resolve().parent.is_dir():
        parser.error(f"{arguments.output} exists, or its folder does not. Choose another with -o.")
    text, is_sound = report(arguments.seconds)
    arguments.output.write_text(text)
    print(f"{text}\nThis is in {arguments.output}. Please send it to us.")
    return 0 if is_sound else 1


if __name__ == "__main__":
    sys.exit(main())
