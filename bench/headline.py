"""The README's table of speeds, whose figures are cells of the performance page's tables."""

import re
from collections.abc import Mapping

from pages import markdown_table


def headline(parts: Mapping[str, str]) -> str:
    def cell(part: str, row: str, column: int) -> str:
        line = next(line for line in parts[part].splitlines() if line.startswith(f"| {row}"))
        return line.split("|")[column + 1].strip()

    def with_lead(text: str, unit: str) -> list[str]:
        """Splits a cell such as "3,000,000 (3e-11) **1,670×**" into its figure and its lead."""
        return [f"{text.split()[0]} {unit}", re.findall(r"\*\*(.*)\*\*", text)[0]]

    ends = cell("ends", "cufsm-rs-py, 20 strips and 30", 2)
    rows = [
        [
            "Assorted plain channels, each with its mode, one core",
            cell("channels", "Scattered channels, from Python", 1) + " a second",
            "",
        ],
        [
            "A grid of 16.8 million channels, written to disk, both cores",
            cell("sweeps", "512", 2) + " a second",
            "",
        ],
        [
            "Local and distortional loads of the catalogue's studs, one core",
            *with_lead(cell("design", "compression", 3), "µs a stud"),
        ],
        ["The same in bending", *with_lead(cell("design", "bending", 3), "µs a stud")],
        [
            "A plain channel's signature curve, one core",
            *with_lead(cell("signature", "channel, compression", 4), "roots a second"),
        ],
        [
            "The same with lips, in bending",
            *with_lead(cell("signature", "lipped channel, bending", 4), "roots a second"),
        ],
        [
            "A lipped column with fixed ends, one core",
            cell("ends", "Bucklemap", 2),
            with_lead(ends, "")[1],
        ],
        [
            "The catalogue's load table of 87,200 strengths, both cores",
            cell("other", "The catalogue", 1),
            "",
        ],
    ]
    table = markdown_table(["Task", "Speed", "Lead over `cufsm-rs-py`"], rows)
    return f"{parts['machine']}\n\n{table}"
