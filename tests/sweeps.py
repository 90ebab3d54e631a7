"""What the tests of resuming, shards and MPI share."""

import hashlib
import os
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np

from helpers import PROGRAM

MEDIUM = """\
[section]
eta = { from = 0.0, to = 2.0, count = 301 }
gamma = [20, 50, 100]

[member]
alpha = { from = 0.5, to = 100, count = 499, spacing = "log" }
"""
SWEEP = ("sweep", "config.toml", "-o", "out.h5")
#: Slow enough to be caught in the middle.
SLOWLY = ("--backend=cpu", "--simd=scalar", "--threads=1")

MPI = {
    **os.environ,
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "LSAN_OPTIONS": "detect_leaks=0",  # Open MPI leaks
}


def contents(path):
    """A digest of every byte of data, with its shape."""
    with h5py.File(path) as file:
        assert file.attrs["complete"] == 1
        datasets = {name: item[()] for name, item in file.items() if name != "integrity"}
    for name, data in datasets.items():
        if data.dtype == object:
            datasets[name] = data.astype(bytes)
    return {name: (data.shape, hashlib.sha256(data).hexdigest()) for name, data in datasets.items()}


def start(*arguments, launcher=(), **options):
    return subprocess.Popen(
        [*launcher, PROGRAM, *arguments], stderr=subprocess.PIPE, text=True, **options
    )


def wait_for_progress(process, path="out.h5"):
    while process.poll() is None:
        if Path(path).exists():
            with h5py.File(path, locking=False) as file:
                if file["integrity/checksums"][:].any():
                    return
        time.sleep(0.005)
    raise AssertionError(process.stderr.read())


def assert_honest(path, reference):
    """Each point is done and right, or says that it is pending."""
    with h5py.File(path) as file, h5py.File(reference) as whole:
        meanings = file["status"].attrs["flag_meanings"].split()
        done = file["status"][:] != meanings.index("pending")
        assert done.all() or file.attrs["complete"] == 0
        for name in file.attrs["outputs"].split():
            np.testing.assert_array_equal(file[name][:][done], whole[name][:][done])
        first = file.attrs["outputs"].split()[0]
        k = file[first][:]
        assert (np.isnan(k) | (k == whole[first][:])).all()
        return done
