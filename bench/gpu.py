"""What the CUDA back end asks of a GPU, and what that would allow. None of it is a GPU's timing."""

import re
import resource
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from gpu_counts import EMULATED, Counts, assembler_log, emulated_limits, emulated_sweep, point_like
from pages import ROOT, markdown_table
from timing import BUILD, PROGRAM, rounded

#: Threads that one multiprocessor can hold. Each has 65,536 registers.
RESIDENT_THREADS = {75: 1024, 80: 2048, 90: 2048, 100: 2048, 120: 1536}
BLOCK = 128
#: Few multiprocessors make the small job of studs run as a large one would, with no teams.
MULTIPROCESSORS = {
    "channels": 108,
    "reduced": 108,
    "scatter": 108,
    "limits": 108,
    "classical": 108,
    "lipped": 108,
    "studs": 2,
}
#: The host's time is a small difference, which one run gives poorly.
RUNS = dict.fromkeys(MULTIPROCESSORS, 5) | {"studs": 1}
#: That difference is no better than this.
FINEST_SECONDS = 2e-3


class Gpu(NamedTuple):
    """Each of these is for a second."""

    doubles: float
    instructions: float
    memory_bytes: float


GPUS = {
    "data-centre": Gpu(108 * 32 * 1.4e9, 108 * 128 * 1.4e9, 1.5e12),
    "consumer": Gpu(128 * 2 * 2.5e9, 128 * 128 * 2.5e9, 1e12),
}
SHARE_OF_PEAK = 0.5
BUS_BYTES, DISK_BYTES, HOST_THREADS = 20e9, 2e9, 8


class Job(NamedTuple):
    name: str
    counts: Counts
    #: Both are for a point, without start-up.
    host_seconds: float
    cpu_seconds: float


def cpu_seconds(command: str, config: Path, output: Path) -> float:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    words = [PROGRAM, command, config, "-o", output, "--force", "-q", "--backend=cpu"]
    subprocess.run(list(map(str, words)), check=True)
    return float(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)


def counted(name: str, folder: Path) -> Job:
    machine: dict[str, float] = {"SMS": MULTIPROCESSORS[name]}

    def measured(config: Path, command: str, **more: float) -> tuple[Counts, float]:
        output = folder / ("out.csv" if command == "limits" else "out.h5")
        emulated = emulated_limits if command == "limits" else emulated_sweep
        runs = (
            emulated(config, output, "--force", machine=machine | more) for _ in range(RUNS[name])
        )
        on_cpu = min(cpu_seconds(command, config, output) for _ in range(RUNS[name]))
        return min(runs, key=lambda counts: counts.host_seconds), on_cpu

    command = "limits" if name == "limits" else "sweep"
    whole, on_cpu = measured(ROOT / f"configs/gpu/{name}.toml", command)
    point = folder / "point.toml"
    point.write_text(point_like(whole))
    # The host wakes ten times a second to show progress, and the emulator keeps it waiting long.
    start_up, start_up_on_cpu = measured(point, "sweep", IDLE=whole.total("emulation_seconds"))
    job = whole.without(start_up)
    if command == "limits":
        job.points = int(job.of_kernels("ExactChannelKernel").total("threads"))
    host = max(job.host_seconds, FINEST_SECONDS)
    return Job(name, job, host / job.points, (on_cpu - start_up_on_cpu) / job.points)


def count_table(jobs: list[Job]) -> str:
    def cells(job: Job) -> dict[str, str]:
        counts, solving = job.counts, job.counts.of_kernels("solve_rows")
        doubles, local = counts.total("doubles"), counts.total("local")
        bytes_of = (counts.total("bytes_up"), counts.total("bytes_down"), counts.stored_bytes)
        return {
            "Double-precision instructions": rounded(counts.each("doubles")),
            "Local loads and stores, over those": f"{local / doubles:.1%}",
            "The same with spills, on sm_80": f"{counts.local_share(80):.1%}",
            "That in the solving kernel alone": f"{solving.local_share(80):.1%}",
            "Lanes at work, at best": f"{counts.each('instructions') / counts.each('issued'):.0%}",
            "Bytes up, down and stored": ", ".join(f"{n / counts.points:.2f}" for n in bytes_of),
            "The host's time, ns": rounded(1e9 * job.host_seconds),
            "That over the CPU's own": f"{job.host_seconds / job.cpu_seconds:.1%}",
        }

    columns = [cells(job) for job in jobs]
    return markdown_table(
        ["For a point", *(f"`{job.name}`" for job in jobs)],
        [[name, *(column[name] for column in columns)] for name in columns[0]],
    )


def projection_table(jobs: list[Job]) -> str:
    rows = []
    for job in jobs:
        each = job.counts.each
        for name, gpu in GPUS.items():
            peak = min(gpu.doubles / each("issued_doubles"), gpu.instructions / each("issued"))
            bounds = {
                "arithmetic": SHARE_OF_PEAK * peak,
                "memory": gpu.memory_bytes / (8 * each("global")),
                "bus": BUS_BYTES / max(each("bytes_up"), each("bytes_down")),
                "host": HOST_THREADS / job.host_seconds,
                "disk": DISK_BYTES * job.counts.points / job.counts.stored_bytes,
            }
            bound = min(bounds, key=bounds.__getitem__)
            millions = [rounded(rate / 1e6) for rate in bounds.values()]
            lead = bounds[bound] * job.cpu_seconds / HOST_THREADS
            rows.append([f"`{job.name}`", name, *millions, bound, f"{rounded(lead)}×"])
    header = ["Job", "GPU", *(name.title() for name in bounds), "Bound", "Over the host alone"]
    return markdown_table(header, rows)


def occupancy(registers: int, generation: int) -> float:
    blocks = 65536 // (-(-registers // 8) * 8 * BLOCK)
    return min(1, blocks * BLOCK / RESIDENT_THREADS[generation])


def resource_table() -> str:
    known = subprocess.check_output(["nvcc", "--list-gpu-code"], text=True).split()
    generations = [g for g in RESIDENT_THREADS if f"sm_{g}" in known]
    with ThreadPoolExecutor(2) as pool:
        log = "".join(pool.map(assembler_log, generations))

    cells: dict[str, list[str]] = {}
    # Each entry's part of the log also lists the functions that it calls.
    for part in log.split("Compiling entry function")[1:]:
        entry = re.match(r" '\S*solve_rows(\S*Kernel)\S*' for 'sm_(\d+)'", part)
        used = re.search(r"Used (\d+) registers", part)
        if entry and used:
            spilled = sum(map(int, re.findall(r"(\d+) bytes spill stores", part)))
            share = occupancy(int(used[1]), int(entry[2]))
            # A curve's kernel has the name of its members' kernel within its own.
            names = dict.fromkeys(re.findall(r"\d([A-Z][A-Za-z]+?)Kernel", entry[1]))
            name = " of ".join(re.sub(r"\B(?=[A-Z])", " ", each).lower() for each in names)
            cells.setdefault(name, []).append(f"{used[1]}, {spilled}, {share:.0%}")
    return markdown_table(
        ["Kernel", *(f"sm_{g}" for g in generations)],
        [[name, *row] for name, row in sorted(cells.items())],
    )


def gpu_parts() -> dict[str, str]:
    if not EMULATED.exists():
        absent = "There was no CUDA toolkit on the machine of this run."
        return dict.fromkeys(("counts", "projection", "gpu"), absent)
    with tempfile.TemporaryDirectory(dir=BUILD) as folder:
        jobs = [counted(name, Path(folder)) for name in MULTIPROCESSORS]
    return {
        "gpu": resource_table(),
        "counts": count_table(jobs),
        "projection": projection_table(jobs),
    }
