"""Runs clang-tidy on a build's units, which between them include every C++ file."""

import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def units(build: Path) -> list[dict[str, str]]:
    commands = json.loads((build / "compile_commands.json").read_text())
    # clang-tidy cannot parse this CUDA, one SIMD launcher stands for the others, and the translated
    # PTX is generated.
    skipped = ("nvcc", "launch_avx", "launch_scalar", "translated.cxx")
    chosen = [c for c in commands if not any(part in c["command"] for part in skipped)]
    # The tests take longest, so they start first.
    chosen.sort(key=lambda unit: "bucklemap_test" not in unit["file"])
    for unit in chosen:
        for only_in_gcc in ("-fno-gnu-unique", "-fschedule-insns", "-fsched-pressure"):
            unit["command"] = unit["command"].replace(only_in_gcc, "")
    # Files that this build does not compile borrow the flags of a neighbour.
    borrowed = [
        *ROOT.glob("[kh]*/*/no_*.cpp"),
        *ROOT.glob("tests/fuzz/*.cpp"),
        *ROOT.glob("tests/consumer/*.cpp"),
        *ROOT.glob("tests/replay/*.cpp"),
    ]
    launcher = "-DBUCKLEMAP_LAUNCH=bucklemap_launch_scalar"
    flags = f"c++ -std=c++20 -I{ROOT} -I{ROOT / 'include'} {launcher} -c"
    return chosen + [
        {"directory": str(build), "file": str(path), "command": f"{flags} {path}"}
        for path in borrowed
    ]


def main() -> int:
    chosen = units(Path(sys.argv[1]).resolve())
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "compile_commands.json").write_text(json.dumps(chosen))

        def check(unit: dict[str, str]) -> bool:
            options = ["-p", folder, "--quiet", f"--config-file={ROOT / '.clang-tidy'}"]
            command = ["clang-tidy-22", *options, unit["file"]]
            run = subprocess.run(command, capture_output=True, text=True, check=False)
            if run.returncode != 0:
                print(run.stdout, run.stderr)
            return run.returncode == 0

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return 0 if all(list(pool.map(check, chosen))) else 1


if __name__ == "__main__":
    sys.exit(main())
