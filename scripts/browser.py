"""Runs the explorer, and drives it in headless Chromium."""

import shutil
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from playwright.sync_api import Browser, Page, sync_playwright


@contextmanager
def explorer(*arguments: object, program: Sequence[object]) -> Iterator[str]:
    """Yields its address."""
    command = [str(word) for word in (*program, "explore", "--no-browser", "--port=0", *arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            yield server.stdout.readline().strip()
        finally:
            server.terminate()


@contextmanager
def chromium() -> Iterator[Browser]:
    """The system's or, if it has none, that of `playwright install chromium`."""
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


def settle(page: Page) -> None:
    """Waits until the page has drawn all that it has asked for."""
    page.locator("body[aria-busy=false]").wait_for(state="attached")
