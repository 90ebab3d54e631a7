"""Checks that each folder includes only those before it in LAYERS, so that none use each other."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

DETAIL = "include/bucklemap/detail"
LAYERS = [
    "include/bucklemap",
    f"{DETAIL}/numeric",
    DETAIL,
    *(f"{DETAIL}/{name}" for name in ("transfer", "channel", "assembly", "overall", "exact")),
    f"{DETAIL}/section",
    "kernels",
    "kernels/cpu",
    "kernels/cuda",
    *(
        f"host/{name}"
        for name in ("text", "threads", "units", "config", "grid", "section", "ritz", "design")
    ),
    *(
        f"host/{name}"
        for name in ("model", "file", "run", "limits", "table", "cluster", "api", "cli")
    ),
]
INCLUDE = re.compile(r'\s*#\s*include\s*(?:<(bucklemap/[^>]+)>|"([^"]+)")')


def faults(root: Path) -> Iterator[str]:
    sources = [path for top in ("include", "kernels", "host") for path in (root / top).rglob("*.*")]
    for path in sorted(path for path in sources if path.suffix in {".hpp", ".cpp", ".cu"}):
        name = path.relative_to(root)
        folder = str(name.parent)
        if folder not in LAYERS:
            yield f"{name}: its folder has no place in LAYERS. Give it one."
            continue
        for number, line in enumerate(path.read_text().splitlines(), 1):
            if found := INCLUDE.match(line):
                used = str(Path(f"include/{found[1]}" if found[1] else found[2]).parent)
                if used not in LAYERS[: LAYERS.index(folder) + 1]:
                    yield f"{name}:{number}: {folder} may not use {used}. Move the shared part."


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(__file__).resolve().parents[1])) or None)
