"""The manual's examples run. Blocks marked `console` build or need a cluster, and are left out."""

import os
import re
import sys
from pathlib import Path

import pytest

from helpers import BUILD, ROOT, execute, sweep

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if blocks(page, "(?:toml|sh|python)")],
    ids=lambda page: page.stem,
)
def test_the_examples_of_a_page_run(page):
    Path("configs").symlink_to(ROOT / "configs")
    environment = {**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}", "MPLBACKEND": "agg"}
    for config in blocks(page, "toml"):
        sweep(config, "--force")
    execute("bash", "-ec", "".join(blocks(page, "sh")), env=environment)
    execute(sys.executable, "-c", "".join(blocks(page, "python")), env=environment)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#]+)[^)]*\)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_validation_page_is_what_its_script_gives():
    execute(sys.executable, ROOT / "scripts/validation.py", ".")
    # The sign of a zero error may differ between processors.
    fresh, kept = (
        path.read_text().replace("-0.00%", "+0.00%")
        for path in (Path("validation.md"), ROOT / "docs/validation.md")
    )
    assert fresh == kept
