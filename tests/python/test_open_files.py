"""Readers and writers of one result do not get in each other's way."""

import fcntl
import os
import pickle
import signal
import sys
from pathlib import Path

import h5py
import pytest
import xarray as xr

import bucklemap
from bucklemap._output import new_file
from helpers import BUILD, SMALL, execute, refusal, run, sweep
from sweeps import MEDIUM, SLOWLY, SWEEP, start, wait_for_progress

OPENERS = {
    "sweep": lambda: bucklemap.sweep("config.toml", "out.h5", force=True),
    "open": lambda: bucklemap.open("out.h5"),
    "xarray": lambda: xr.open_dataset("out.h5", engine="h5netcdf"),
    "h5py": lambda: h5py.File("out.h5"),
    "h5py without locks": lambda: h5py.File("out.h5", locking=False),
}


@pytest.mark.parametrize("opener", OPENERS)
def test_a_result_streams_and_exports_while_it_is_open(opener):
    sweep(SMALL)
    with OPENERS[opener]() as first:
        assert first["k"][0, 0, 0] > 0
        assert sum(len(k) for _, k in bucklemap.batches("out.h5")) == 66
        bucklemap.export("out.h5", "out.csv")
        assert bucklemap.open("out.h5").k[0, 0, 0] == first["k"][0, 0, 0]


def test_other_libraries_open_a_result_that_we_have_open():
    with bucklemap.open(sweep(SMALL)) as ours:
        for opener in ("xarray", "h5py", "h5py without locks"):
            with OPENERS[opener]() as theirs:
                assert theirs["k"][1, 1, 1] == ours.k[1, 1, 1]


def test_a_result_resumes_while_its_unfinished_dataset_is_alive():
    Path("config.toml").write_text(MEDIUM)
    with start(*SWEEP, *SLOWLY) as process:
        wait_for_progress(process)
        process.terminate()
    with pytest.warns(UserWarning, match="unfinished"):
        before = bucklemap.open("out.h5")
    assert before.k.isnull().any()
    after = bucklemap.sweep(before, "out.h5")
    assert after.attrs["complete"] == 1
    assert after.k.notnull().all()


def test_a_lock_that_the_environment_forces_is_named_as_the_cause():
    Path("config.toml").write_text(MEDIUM)
    with start(*SWEEP, *SLOWLY) as process:
        wait_for_progress(process)
        process.terminate()
    with h5py.File("out.h5", locking=True):
        done = run(*SWEEP, env=os.environ | {"HDF5_USE_FILE_LOCKING": "TRUE"}, status=1)
    assert "HDF5_USE_FILE_LOCKING" in done.stderr
    assert "disk" not in done.stderr
    run(*SWEEP)


def test_an_open_dataset_can_be_copied_sent_and_read_after_closing():
    with bucklemap.open(sweep(SMALL)) as data:
        copies = [data.copy(deep=True), pickle.loads(pickle.dumps(data))]
    for copy in [*copies, data]:
        xr.testing.assert_equal(copy, xr.load_dataset("out.h5"))


def test_python_exits_cleanly_with_results_still_open():
    sweep(SMALL)
    script = "from bucklemap import *; d = open('out.h5'); g = batches('out.h5'); next(g)"
    assert execute(sys.executable, "-c", script).stderr == ""


def lock_as_nfs_does_for_a_reader(file):
    """NFS makes HDF5's flock a lock on the file's bytes."""
    fcntl.lockf(file, fcntl.LOCK_SH | fcntl.LOCK_NB)


def test_on_nfs_a_reader_and_the_writer_do_not_collide():
    Path("config.toml").write_text(MEDIUM)
    with start(*SWEEP, *SLOWLY) as process:
        wait_for_progress(process)
        process.send_signal(signal.SIGSTOP)
        with open("out.h5") as reader:
            try:
                lock_as_nfs_does_for_a_reader(reader)
            finally:
                process.kill()
            process.wait()
            assert "done earlier" in run(*SWEEP).stderr


def test_a_writer_of_version_0_1_is_still_seen():
    with open(sweep(SMALL), "r+") as old_writer:
        fcntl.lockf(old_writer, fcntl.LOCK_EX)
        assert "another process" in refusal(*SWEEP, "--force")


@pytest.mark.unsanitized
def test_an_export_and_then_its_folder_are_synced():
    logging = {"LD_PRELOAD": str(BUILD / "tests/libsync_log.so"), "WATCHED": "out.csv"}
    synced = run("export", sweep(SMALL), "-o", "out.csv", env=os.environ | logging).stdout
    assert synced.splitlines() == [f"{os.stat('out.csv').st_ino} 0", f"{os.stat('.').st_ino} 1"]


def test_two_writers_cannot_both_export_to_one_name():
    result = sweep(SMALL)
    with new_file("out.csv", force=False):
        assert "another process is writing it" in refusal("export", result, "-o", "out.csv")
