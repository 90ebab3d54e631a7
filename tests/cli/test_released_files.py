"""Files that version 0.1 wrote still open, resume and merge."""

import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray as xr

import bucklemap
from helpers import DATA, SMALL, run, sweep

RELEASED = DATA / "release_0.1"


def resume(name):
    shutil.copy(RELEASED / name, "old.h5")
    with h5py.File("old.h5") as file:
        Path("old.toml").write_text(file.attrs["config"])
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
