"""Files that versions 0.1 and 0.2 wrote still open, and resume and merge unless since corrected."""

import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray as xr

import bucklemap
from helpers import DATA, SMALL, refusal, run, sweep

RELEASED = DATA / "release_0.1"
RELEASED_0_2 = DATA / "release_0.2"


def take_up(path):
    shutil.copy(path, "old.h5")
    with h5py.File("old.h5") as file:
        Path("old.toml").write_text(file.attrs["config"])


def resume(name, release=RELEASED):
    take_up(release / name)
    return run("sweep", "old.toml", "-o", "old.h5").stderr


def assert_same_results(path, other):
    a, b = xr.load_dataset(path), xr.load_dataset(other)
    assert a.attrs["outputs"] == b.attrs["outputs"]
    xr.testing.assert_allclose(a, b, rtol=1e-11, atol=0)
    assert "Verified" in run("info", "--verify", path).stdout


def test_an_unfinished_file_resumes_and_keeps_what_was_done():
    with pytest.warns(UserWarning, match="21 of 66"):
        before = bucklemap.open(RELEASED / "unfinished.h5").load()
    assert "after 21 done earlier" in resume("unfinished.h5")
    assert_same_results("old.h5", sweep(SMALL))
    done = bucklemap.words(before.status).values == "ok"
    np.testing.assert_array_equal(xr.load_dataset("old.h5").k.values[done], before.k.values[done])


def test_minima_by_that_version_come_with_a_warning():
    report = resume("unfinished_minima.h5")
    assert "after 8 done earlier" in report
    assert "could miss a minimum" in report
    assert "could miss a minimum" in run("info", "old.h5").stderr
    assert "warning" not in run("sweep", "old.toml", "-o", "old.h5", "--force").stderr
    assert bucklemap.open("old.h5").k_local.sel(eta=0.18, gamma=300) == pytest.approx(
        15.668, abs=5e-4
    )


def test_an_old_shard_merges_with_a_new_one():
    run(
        "merge",
        RELEASED / "shard0.h5",
        sweep(SMALL, "--shard=1/2", output="new.h5"),
        "-o",
        "both.h5",
    )
    assert_same_results("both.h5", sweep(SMALL))
    assert bucklemap.open("both.h5").attrs["version"] == f"0.1.0, {bucklemap.__version__}"


def test_compressed_samples_open_and_stream():
    assert "Verified" in run("info", "--verify", RELEASED / "samples.h5").stdout
    ((features, k),) = bucklemap.batches(RELEASED / "samples.h5", ["alpha", "eta"], "k")
    fresh = bucklemap.solve(method="exact", alpha=features[:, 0], eta=features[:, 1], gamma=80)
    assert len(k) == 64
    np.testing.assert_allclose(k, fresh.k, rtol=1e-5)


def test_minima_by_version_0_2_resume():
    report = resume("unfinished_studs.h5", RELEASED_0_2)
    assert "after 12 done earlier" in report
    assert "warning" not in report
    fresh = xr.load_dataset(sweep(Path("old.toml").read_text()))
    xr.testing.assert_allclose(xr.load_dataset("old.h5"), fresh, rtol=1e-6)


@pytest.mark.parametrize(
    ("name", "cause"),
    [("unfinished_design.h5", "too high"), ("unfinished_short_lips.h5", "within its bend")],
)
def test_results_that_have_been_corrected_are_not_resumed_and_are_left_whole(name, cause):
    take_up(RELEASED_0_2 / name)
    assert cause in refusal("sweep", "old.toml", "-o", "old.h5")
    assert Path("old.h5").read_bytes() == (RELEASED_0_2 / name).read_bytes()
    with pytest.warns(UserWarning, match="unfinished"):
        assert "ok" in bucklemap.words(bucklemap.open("old.h5").status)
    assert "warning" not in run("sweep", "old.toml", "-o", "old.h5", "--force").stderr


def test_strengths_by_version_0_2_open_whole_with_a_warning():
    path = RELEASED_0_2 / "design.h5"
    report = run("info", "--verify", path)
    assert "Verified" in report.stdout
    assert "may be too high" in report.stderr
    old = bucklemap.open(path)
    fresh = bucklemap.solve(
        old, designation=old.designation.values[:, None], length=old.length.values, safeguards=False
    )
    np.testing.assert_allclose(old.Pn, fresh.Pn, rtol=1e-6)
    run("chart", path, "--kind=strength", "-o", "old.png")
