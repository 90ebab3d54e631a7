"""How soon the explorer redraws, in headless Chromium on the same cores as the engine."""

import subprocess
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from playwright.sync_api import Page

from browser import chromium, explorer, settle
from pages import ROOT
from timing import PROGRAM

#: From an input to the painting of the frame after the page has ceased to be busy.
REDRAW = """async ([id, value]) => {
  const input = document.getElementById(id);
  const start = performance.now();
  input.value = value;
  input.dispatchEvent(new Event("input"));
  await new Promise((resolve) => {
    const watcher = new MutationObserver(() => {
      if (document.body.ariaBusy === "false") resolve(watcher.disconnect());
    });
    watcher.observe(document.body, { attributes: true });
  });
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return performance.now() - start;
}"""


def _row(name: str, page: Page, control: str, values: Sequence[float]) -> list[str]:
    settle(page)
    times = []
    for value in values:
        times.append(page.evaluate(REDRAW, [control, str(value)]))
        page.wait_for_timeout(200)
    assert not any(page.locator(".error").all_text_contents())
    return [name, f"{np.median(times):.0f}", f"{max(times):.0f}"]


def explorer_rows(folder: Path) -> Iterator[list[str]]:
    grid = folder / "explored.h5"
    subprocess.run([PROGRAM, "sweep", ROOT / "configs/large_grid.toml", "-qo", grid], check=True)
    with chromium() as browser, explorer(grid, program=[PROGRAM]) as address:
        page = browser.new_page(viewport={"width": 1400, "height": 900})
        page.goto(address)
        yield _row("The slider of γ, on the 512 × 512 × 64 grid", page, "at-gamma", range(0, 64, 3))
        page.click("#show-section")
        yield _row("The web of a rounded lipped channel", page, "slider-web", range(100, 200, 5))
        page.select_option("#field-bending", "top")
        yield _row("The same in bending", page, "slider-web", range(101, 200, 5))
    grid.unlink()
