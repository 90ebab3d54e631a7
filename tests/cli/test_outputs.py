"""What may be written, and what happens when it cannot be."""

import json
import os
import resource
from pathlib import Path

import netCDF4
import numpy as np
import pytest

import bucklemap
from helpers import DATA, ROOT, SMALL, refusal, run, sweep

STUD = "600S162-54(50)"


@pytest.mark.parametrize(
    "words",
    [
        *(
            ("design", "--points", DATA / "cases/basis.csv", "-o", f"out.{form}")
            for form in ("xls", "ods", "parquet", "json", "png")
        ),
        ("solve", "--points", ROOT / "configs/points.csv", "-o", "out.pdf"),
        ("solve", "--alpha=1", "--eta=1", "--gamma=50", "-o", "out.h5"),
        ("design", STUD, "-o", "out.docx"),
        ("design", STUD, "--json", "-o", "out.xlsx"),
        ("minima", ROOT / "configs/stud.toml", "-o", "out.png"),
        ("sweep", ROOT / "configs/stud.toml", "-o", "out.xlsx"),
    ],
    ids=lambda words: f"{words[0]} {words[-1]}",
)
def test_a_name_of_a_format_that_is_not_written_is_refused(words):
    assert "End the name in" in refusal(*words)
    assert os.listdir() == []


def test_other_names_are_written_as_they_say_or_as_text():
    run("design", STUD, "-o", "stud.json")
    assert json.loads(Path("stud.json").read_text())["status"] == "ok"
    run("design", STUD, "-o", "stud.calc")
    assert Path("stud.calc").read_text() == run("design", STUD).stdout


def test_the_help_of_design_has_only_its_own_keys():
    text = run("design", "--help").stdout
    assert all(flag in text for flag in ("--required-load", "--web ", "--output-units", "--mark"))
    assert not any(flag in text for flag in ("--alpha", "--fields", "--models", "--seed", "--pure"))


def test_netcdf4_can_add_to_a_result():
    for options in ("", "[output]\ncompress = true\n"):
        path = sweep(SMALL + options, "--force")
        with netCDF4.Dataset(path, "a") as file:
            file.note = "checked"
            file.createVariable("extra", "f8", file["status"].dimensions)[...] = 7
        assert "Verified" in run("info", path, "--verify").stdout
        with bucklemap.open(path) as data:
            assert data.attrs["note"] == "checked"
            assert np.all(data["extra"] == 7)


@pytest.mark.parametrize(
    "words",
    [
        ("chart", "out.h5", "-o", "full.png"),
        *(("export", "out.h5", "-o", f"full.{form}") for form in ("csv", "parquet", "xlsx")),
        ("design", STUD, "-o", "full.pdf"),
        ("design", "--points", DATA / "cases/basis.csv", "-o", "full.xlsx"),
    ],
    ids=lambda words: f"{words[0]} {words[-1]}",
)
def test_a_full_disk_gets_our_own_message_from_python(words):
    sweep("[section]\neta = {from=0, to=2, count=40}\ngamma = 50\n[member]\nalpha = [1, 2, 9]")

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": "1"}
    message = run(*words, status=1, preexec_fn=limit, env=environment).stderr
    assert message.count("\n") == 1, message
    assert "writing failed (File too large). Free some space" in message
    assert sorted(os.listdir()) == ["config.toml", "out.h5"]
