"""The manual's examples run. Blocks marked `console` build or need a cluster, and are left out."""

import os
import re
import sys
from pathlib import Path

import pytest

from helpers import BUILD, ROOT, execute, sweep
from tutorials import TUTORIALS, follow, pictures_of

PAGES = [
    ROOT / "README.md",
    ROOT / "CHANGELOG.md",
    ROOT / "CONTRIBUTING.md",
    *sorted(ROOT.glob("docs/*.md")),
]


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


@pytest.mark.parametrize("page", TUTORIALS, ids=lambda page: page.stem)
def test_a_tutorial_runs_word_for_word(page):
    follow(page, Path.cwd(), BUILD)
    assert pictures_of(page)
    assert all(Path(name).stat().st_size > 10_000 for name in pictures_of(page))


def test_a_tutorial_that_shows_the_wrong_output_fails():
    Path("page.md").write_text("```sh\necho 'k is 4.1'\n```\n```text\nk ... 4.2\n```\n")
    with pytest.raises(ValueError, match="the command printed"):
        follow(Path("page.md"), Path.cwd(), BUILD)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [*PAGES, *TUTORIALS], ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


def test_the_architecture_page_names_files_that_exist():
    page = (ROOT / "docs/architecture.md").read_text()
    named = re.findall(r"`((?:host|include|kernels|scripts|tests)/[\w./]*)`", page)
    assert len(named) > 40
    assert [name for name in named if not (ROOT / name).exists()] == []


def test_the_readme_has_the_classical_methods_measured_error():
    (stated,) = re.findall(r"up to (\d+)% high", (ROOT / "README.md").read_text())
    table = (ROOT / "docs/validation.md").read_text().partition("<!-- classical -->")[2]
    assert int(stated) == max(map(int, re.findall(r"^\| \d+ \| (\d+)% ", table, re.MULTILINE)))


def test_the_reference_page_is_what_the_docstrings_give():
    execute(sys.executable, ROOT / "scripts/reference.py", "page.md")
    assert Path("page.md").read_text() == (ROOT / "docs/python-reference.md").read_text()


def test_the_readmes_speeds_are_those_of_the_performance_page():
    table = (ROOT / "README.md").read_text().partition("<!-- headline -->")[2].partition("<!--")[0]
    performance = (ROOT / "docs/performance.md").read_text()
    figures = re.findall(r"\| ([\d,.]+)", table) + re.findall(r"([\d,.]+×)", table)
    assert len(figures) > 10
    assert [figure for figure in figures if figure not in performance] == []


def test_the_validation_page_is_what_its_script_gives():
    execute(sys.executable, ROOT / "scripts/validation.py", ".")
    # The sign of a zero error may differ between processors.
    fresh, kept = (
        path.read_text().replace("-0.00%", "+0.00%")
        for path in (Path("validation.md"), ROOT / "docs/validation.md")
    )
    assert fresh == kept
