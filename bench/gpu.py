"""What the CUDA kernels need of each GPU generation. None of it is a timing."""

import re
import shutil
import subprocess
import tempfile

from pages import ROOT, markdown_table

#: Threads that one multiprocessor can hold. Each has 65,536 registers.
RESIDENT_THREADS = {75: 1024, 80: 2048, 90: 2048, 100: 2048, 120: 1536}
BLOCK = 128


def occupancy(registers: int, generation: int) -> float:
    blocks = 65536 // (-(-registers // 8) * 8 * BLOCK)
    return min(1, blocks * BLOCK / RESIDENT_THREADS[generation])


def resource_table() -> str:
    if shutil.which("nvcc") is None:
        return "There was no CUDA toolkit on the machine of this run."
    known = subprocess.check_output(["nvcc", "--list-gpu-code"], text=True).split()
    generations = [g for g in RESIDENT_THREADS if f"sm_{g}" in known]
    code = ",".join(f"sm_{g}" for g in generations)
    options = [
        "-std=c++20",
        "-O3",
        "--fmad=false",
        "--expt-relaxed-constexpr",
        "-arch=compute_75",
        f"-code={code}",
    ]
    with tempfile.NamedTemporaryFile(suffix=".o") as output:
        source = ["-Iinclude", "-I.", "-c", "kernels/cuda/cuda_backend.cu", "-o", output.name]
        log = subprocess.check_output(
            ["nvcc", *options, "-Xptxas=-v", *source], cwd=ROOT, stderr=subprocess.STDOUT, text=True
        )

    cells: dict[str, list[str]] = {}
    # Each entry's part of the log also lists the functions that it calls.
    for part in log.split("Compiling entry function")[1:]:
        entry = re.match(r" '\S*solve_rows\S*?\d([A-Z][a-z]+)Kernel\S*' for 'sm_(\d+)'", part)
        used = re.search(r"Used (\d+) registers", part)
        if entry and used:
            spilled = sum(map(int, re.findall(r"(\d+) bytes spill stores", part)))
            share = occupancy(int(used[1]), int(entry[2]))
            cells.setdefault(entry[1].lower(), []).append(f"{used[1]}, {spilled}, {share:.0%}")
    return markdown_table(
        ["Kernel", *(f"sm_{g}" for g in generations)],
        [[name, *row] for name, row in sorted(cells.items())],
    )
