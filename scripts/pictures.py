"""Draws the manual's figure of the shapes, and takes its screenshots of the explorer."""

import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import bucklemap
from browser import chromium, explorer, settle
from bucklemap import _core
from bucklemap._palette import BUCKLED, INK
from pages import ROOT

PROGRAM = ROOT / "build/bucklemap"
WEB, FLANGE, LIP = 1.0, 0.66, 0.26


def dimension(ax: Axes, name: str, start: Any, end: Any, offset: Any) -> None:
    ends = np.add([start, end], offset)
    arrow = {"arrowstyle": "<|-|>", "lw": 0.6, "color": INK, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", ends[0], ends[1], arrowprops=arrow | {"mutation_scale": 7})
    turn = 90 if offset[0] else 0
    x, y = ends.mean(axis=0) + 0.09 * np.sign(offset)
    ax.text(x, y, name, ha="center", va="center", rotation=turn, fontsize=9)


def draw_shape(ax: Axes, shape: str, has_lips: bool) -> None:
    """From the engine's own walls, so that the numbers are the ones that it uses."""
    sizes = {"web": WEB, "flange": FLANGE, "thickness": 0.02} | ({"lip": LIP} if has_lips else {})
    keys: dict[str, Any] = {"method": "exact", "shape": shape, "length": 1, **sizes}
    stations = bucklemap.shape(**keys).to_dataframe().groupby("wall")[["x", "y"]]
    walls = np.stack([stations.first(), stations.last()], axis=1).round(9)
    nodes = list(dict.fromkeys(map(tuple, walls.reshape(-1, 2))))
    if shape == "i":
        nodes.sort(key=lambda node: node[::-1])
    for number, wall in enumerate(walls):
        ax.plot(*wall.T, color="#555555", lw=2.5)
        middle = wall.mean(axis=0)
        inward = np.sign([0.3, 0.5] - middle) * (np.ptp(wall, axis=0) == 0)
        x, y = middle + 0.09 * inward
        ax.text(x, y, str(number), color="#b3480f", ha="center", va="center")
    disc = {"boxstyle": "circle,pad=0.12", "color": BUCKLED}
    for number, (x, y) in enumerate(nodes):
        ax.text(x, y, str(number), color="white", ha="center", va="center", size=8, bbox=disc)

    left, low = walls.min(axis=(0, 1))
    dimension(ax, "web", (left, 0), (left, WEB), (-0.17, 0))
    dimension(ax, "flange", (left, low), (left + FLANGE, low), (0, -0.17))
    if has_lips:
        start, end = walls[-1 if "zed" in shape else 0]
        dimension(ax, "lip", start, end, (0.17, 0))
    ax.set(aspect="equal", xlim=(left - 0.36, left + 1.68), ylim=(-0.62, 1.36))
    ax.text(left + 0.4, 1.42, shape, ha="center", family="monospace", weight="bold")
    ax.set_axis_off()


def shapes() -> Figure:
    figure = Figure(figsize=(11, 4.9), layout="constrained")
    *axes, key = figure.subplots(2, 5).flat
    for ax, (shape, has_lips) in zip(axes, _core.shapes_with_lips(), strict=True):
        draw_shape(ax, shape, has_lips)
    key.text(0.1, 0.62, "Nodes are in blue.", color=BUCKLED)
    key.text(0.1, 0.5, "Walls are in red.", color="#b3480f")
    key.text(0.1, 0.38, "x is to the right, y is up.")
    key.set_axis_off()
    return figure


def take_screenshots(folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch, chromium() as browser:
        result = Path(scratch, "chart.h5")
        config = ROOT / "configs/design_chart.toml"
        subprocess.run([PROGRAM, "sweep", config, "-qo", result], check=True)
        with explorer(result, program=[PROGRAM]) as address:
            page = browser.new_page(viewport={"width": 1280, "height": 780})
            page.goto(address)
            settle(page)
            page.screenshot(path=folder / "explorer_result.png")
            page.click("#show-section")
            settle(page)
            page.locator("#wave").fill("57")
            settle(page)
            page.screenshot(path=folder / "explorer_section.png")


def main() -> None:
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "docs/images"
    shapes().savefig(folder / "shapes.png", dpi=100)
    take_screenshots(folder)


if __name__ == "__main__":
    main()
