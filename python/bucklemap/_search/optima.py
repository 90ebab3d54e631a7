"""Optima as text, as a table and as JSON. Each is a dict, which docs/optimise.md describes."""

import csv
import json
import textwrap
import tomllib
from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any, TextIO

from bucklemap import _core

Optimum = dict[str, Any]

SIDE_BY_SIDE = 6
WIDTH = 100


def number_text(value: Any, digits: int = 10) -> str:
    if isinstance(value, float):
        return f"{float(f'{value:.{digits}g}'):.15g}"
    return (
        {True: "true", False: "false", None: "-"}[value]
        if isinstance(value, bool | None)
        else str(value)
    )


def held_text(values: Mapping[str, Any]) -> str:
    return ", ".join(f"{name} = {number_text(value)}" for name, value in values.items())


def aims_of(optimum: Optimum) -> list[str]:
    return [*optimum["search"]["maximise"], *optimum["search"]["minimise"]]


def inputs_of(optimum: Optimum) -> list[str]:
    search = optimum["search"]
    return [*search["for_each"], *search["varied"], *search["formulas"]]


def config_of(optimum: Optimum, origin: str = "the optimum") -> _core.Config:
    config = _core.Config(optimum["config"], origin)
    # Each has named its method since the default became the exact one.
    if "method" not in tomllib.loads(optimum["config"]).get("analysis", {}):
        config.set("method", "classical")
    return config


def held_in(optimum: Optimum) -> dict[str, Any]:
    return {name: optimum[name] for name in optimum["search"]["for_each"]}


def label_of(optimum: Optimum) -> str:
    """What tells it from the others."""
    aims = {name: number_text(optimum[name], 4) for name in aims_of(optimum)}
    return held_text(held_in(optimum) | aims)


def by_search(optima: list[Optimum]) -> list[list[Optimum]]:
    """Groups the optima of each combination of the values of `for_each`."""
    return [list(same) for _, same in groupby(optima, held_in)]


def _side_by_side(optima: list[Optimum], first: int | None) -> Iterator[str]:
    search = optima[0]["search"]
    inputs = inputs_of(optima[0])
    strength = search["strength"]
    results = [
        *aims_of(optima[0]),
        strength,
        f"{strength}_worst",
        "utilisation",
        "utilisation_worst",
        "limit_state",
        "mode",
        "within_limits",
    ]
    rows = [] if first is None else [["optimum", *(str(first + i) for i in range(len(optima)))]]
    for name in dict.fromkeys(name for name in inputs + results if optima[0].get(name) is not None):
        unit = search["units"].get(name, "")
        heading = f"{name} ({_core.printed_unit(unit) or unit})" if unit else name
        rows.append(
            [heading, *(number_text(each[name], 10 if name in inputs else 6) for each in optima)]
        )
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for heading, *cells in rows:
        yield "  ".join([heading.ljust(widths[0]), *map(str.rjust, cells, widths[1:])])


def _remarks(optimum: Optimum) -> Iterator[str]:
    if optimum["binding"]:
        yield f"Binding: {'; '.join(optimum['binding'])}."
    if optimum["at_range_ends"]:
        yield f"At an end of its range: {', '.join(optimum['at_range_ends'])}."
    if not optimum["binding"] and not optimum["at_range_ends"]:
        yield "No requirement binds."
    yield from (f"Warning: {text}" for text in optimum["warnings"])


def as_text(optima: list[Optimum]) -> str:
    is_alone = len(optima) == 1
    lines: list[str] = []
    for first in range(0, len(optima), SIDE_BY_SIDE):
        part = optima[first : first + SIDE_BY_SIDE]
        lines += [*_side_by_side(part, None if is_alone else first + 1), ""]
    strength, tolerance = optima[0]["search"]["strength"], optima[0]["dimension_tolerance"]
    if optima[0][f"{strength}_worst"] is not None:
        lines.append(
            f"{strength}_worst is the least found with each dimension off by up to "
            f"{100 * tolerance:g}%, and each angle by {90 * tolerance:g}°."
        )
    if optima[0].get("utilisation_worst") is not None:
        lines.append("utilisation_worst is the greatest found among those sections.")
    holders: dict[str, list[str]] = {}
    for number, optimum in enumerate(optima, 1):
        for remark in _remarks(optimum):
            holders.setdefault(remark, []).append(str(number))
    for remark, numbers in holders.items():
        whose = f"Optim{'a' if len(numbers) > 1 else 'um'} {', '.join(numbers)}. "
        lines.append(
            textwrap.fill(("" if is_alone else whose) + remark, WIDTH, subsequent_indent="  ")
        )
    return "\n".join(lines) + "\n"


def as_json(optima: list[Optimum]) -> str:
    return json.dumps(optima, indent=1, allow_nan=False) + "\n"


def of_json(content: bytes, name: str) -> list[Optimum]:
    """Refuses any other file."""
    try:
        optima: list[Optimum] = json.loads(content)
        for each in optima:
            label_of(each), as_text([each]), each["config"].encode()
        if optima:
            return optima
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        pass
    raise ValueError(f"{name}: this is not a list of optima. Write one with optimise -o best.json.")


def as_rows(optima: list[Optimum]) -> list[list[Any]]:
    """With a header, which has a unit where `output_units` chose it."""
    names = [name for name in optima[0] if name not in ("config", "search")]
    search = optima[0]["search"]
    chosen = _core.Units(config_of(optima[0])).chosen
    inputs = inputs_of(optima[0])
    units = {
        name: unit
        for name, unit in search["units"].items()
        if unit in chosen and name not in inputs
    }
    header = [f"{name} ({units[name]})" if name in units else name for name in names]
    cells = [
        ["; ".join(each[name]) if isinstance(each[name], list) else each[name] for name in names]
        for each in optima
    ]
    return [header, *cells]


def write_csv(stream: TextIO, optima: list[Optimum]) -> None:
    def cell(value: Any) -> Any:
        # A spreadsheet would run it as a formula.
        if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
            return f"'{value}"
        return number_text(value) if isinstance(value, bool) else "nan" if value is None else value

    csv.writer(stream, lineterminator="\n").writerows(map(cell, row) for row in as_rows(optima))
