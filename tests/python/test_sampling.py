import os
import re
import sys
import tracemalloc

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy.stats import qmc

import bucklemap
from helpers import PROGRAM, ROOT, SMALL, execute, refusal, run, sweep
from sweeps import MPI, SLOWLY, SWEEP, contents, start, wait_for_progress

RANGES = """
section = { eta = { from = 0, to = 2 }, gamma = [20, 50, 100, 200] }
member.alpha = { from = 1, to = 64, spacing = "log" }
[sampling]
"""
DESIGNS = ["sobol", "latin_hypercube", "random"]


def sampled(keys, *options):
    return xr.load_dataset(sweep(RANGES + keys, "--force", *options))


def unit_square(data):
    return np.column_stack([np.log2(data.alpha) / 6, data.eta / 2])


def test_sobol_points_fill_every_box_of_a_net():
    points = unit_square(sampled("count = 1024\nseed = 7"))
    for bits in range(11):
        boxes = (points * [2**bits, 2 ** (10 - bits)]).astype(int)
        assert len(np.unique(boxes, axis=0)) == 1024
    assert qmc.discrepancy(points) < 2 * qmc.discrepancy(qmc.Sobol(2, seed=1).random(1024))


def test_a_latin_hypercube_has_one_sample_in_each_stratum():
    points = unit_square(sampled('design = "latin_hypercube"\ncount = 3001'))
    np.testing.assert_array_equal(np.sort((points * 3001).astype(int), axis=0).T, [range(3001)] * 2)
    assert abs(np.corrcoef(points.T)[0, 1]) < 0.06


@pytest.mark.parametrize("design", ["sobol", "latin_hypercube"])
def test_every_one_of_many_parameters_is_stratified(design):
    legs, turns = [{"from": 20, "to": 21}] * 36, [{"from": 1, "to": 2}] * 35
    data = bucklemap.sweep(
        {
            "section": {"shape": "folded", "legs": legs, "turns": turns, "thickness": 1},
            "member": {"length": 4000},
            "material": {"E": 2e5},
            "analysis": {"method": "overall"},
            "sampling": {"count": 1024, "design": design},
        }
    )
    points = np.array([data[name] % 1 for name in data if re.fullmatch(r"(leg|turn)\d+", name)])
    np.testing.assert_array_equal(np.sort((points * 1024).astype(int)), [range(1024)] * 71)
    assert len(np.unique(np.argsort(points), axis=0)) == 71


@pytest.mark.parametrize("design", DESIGNS)
@pytest.mark.unsanitized
def test_samples_are_spread_labelled_and_solved(design):
    data = sampled(f'design = "{design}"\ncount = 20000\nsplit = [0.7, 0.2, 0.1]\ngradients = true')
    assert dict(data.sizes) == {"sample": 20000}
    assert unit_square(data).mean(axis=0) == pytest.approx(0.5, abs=0.01)
    assert np.unique(data.gamma, return_counts=True)[1] == pytest.approx(5000, rel=0.05)
    assert np.bincount(data["split"]) / 20000 == pytest.approx([0.7, 0.2, 0.1], abs=0.01)
    again = bucklemap.solve(alpha=data.alpha, eta=data.eta, gamma=data.gamma, gradients=True)
    for name in ("k", "dk_dalpha", "dk_deta", "dk_dgamma"):
        np.testing.assert_array_equal(data[name], again[name])
    assert not np.isin(sampled(f'design = "{design}"\ncount = 100\nseed = 1').eta, data.eta).any()


@pytest.mark.parametrize("design", DESIGNS)
def test_a_sample_depends_only_on_the_seed_and_its_number(design):
    config = RANGES + f'design = "{design}"\ncount = 30011\nnear_limits = 2003\ngradients = true'
    expected = contents(sweep(config, "--threads=1"))
    assert contents(sweep(config, "--force", "--threads=3", "--tile=100")) == expected
    parts = [sweep(config, f"--shard={i}/3", output=f"part{i}.h5") for i in range(3)]
    run("merge", *parts, "-o", "out.h5", "--force")
    assert contents("out.h5") == expected
    execute("mpirun", "-n", "2", PROGRAM, *SWEEP, "--force", env=MPI)
    assert contents("out.h5") == expected
    if design != "latin_hypercube":
        longer = xr.load_dataset("out.h5")
        np.testing.assert_array_equal(sampled(f'design = "{design}"\ncount = 99').k, longer.k[:99])


def test_samples_resume():
    expected = contents(sweep(RANGES + "count = 300000", *SLOWLY, output="whole.h5"))
    with start(*SWEEP, *SLOWLY) as process:
        wait_for_progress(process)
        process.kill()
    assert "done earlier" in run(*SWEEP, *SLOWLY).stderr
    assert contents("out.h5") == expected


def test_extra_samples_lie_near_a_limit_and_are_marked():
    data = sampled("count = 1000\nnear_limits = 500")
    assert list(bucklemap.words(data.origin).values) == ["design"] * 1000 + ["near_limit"] * 500
    shifts = np.linspace(-1, 1, 9) / 128
    alpha = data.alpha.values[:, None, None] * 64 ** shifts[:, None]
    eta = np.clip(data.eta.values[:, None, None] + 2 * shifts, 0, 2)
    modes = bucklemap.solve(alpha=alpha, eta=eta, gamma=data.gamma.values[:, None, None]).codes[
        "mode"
    ]
    near = np.ptp(modes, axis=(1, 2)) > 0
    assert near[1000:].all()
    assert near[:1000].mean() < 0.1


def test_any_shape_can_be_sampled_by_the_exact_method():
    section = {"shape": "hat", "eta": {"from": 0.3, "to": 1}, "lip_ratio": 0.2, "gamma": 80}
    member = {"alpha": 8, "m": {"from": 1, "to": 4}}
    data = bucklemap.sweep(
        {
            "section": section,
            "member": member,
            "analysis": {"method": "exact"},
            "sampling": {"count": 64, "gradients": True},
        }
    )
    assert np.bincount(data.m).tolist() == [0, 16, 16, 16, 16]
    assert np.isfinite(data.dk_deta).all()


@pytest.mark.parametrize("shuffle", [None, 5])
def test_batches_hold_each_row_of_a_split_once(shuffle):
    data = sampled("count = 200000\ngradients = true")
    train = data.isel(sample=data["split"] == 0)
    keys = {"split": "train", "shuffle": shuffle, "batch_size": 7000, "dtype": float}
    found = list(bucklemap.batches("out.h5", ["eta", "alpha"], ["k", "dk_deta"], **keys))
    assert {len(x) for x, _ in found[:-1]} == {7000}
    assert all(a.flags.c_contiguous and a.flags.writeable for pair in found for a in pair)
    table = np.vstack([np.hstack(pair) for pair in found])
    expected = np.column_stack([train.eta, train.alpha, train.k, train.dk_deta])
    assert np.array_equal(table, expected) == (shuffle is None)
    np.testing.assert_array_equal(np.unique(table, axis=0), np.unique(expected, axis=0))


def test_batches_do_not_load_the_file():
    sweep(RANGES + 'count = 3000000\n[output]\nvariables = ["k"]')
    tracemalloc.start()
    rows = sum(len(k) for _, k in bucklemap.batches("out.h5"))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert rows == 3000000
    assert peak < os.path.getsize("out.h5") / 8


@pytest.mark.parametrize(
    "config", [SMALL.replace("11", "12001"), RANGES + "count = 70000"], ids=["grid", "samples"]
)
def test_export_to_parquet_and_csv(config):
    data = xr.load_dataset(sweep(config))
    expected = data.to_dataframe(dim_order=data.k.dims).reset_index()
    bucklemap.export("out.h5", "out.parquet")
    run("export", "out.h5", "-o", "out.csv", "--columns", "alpha,eta,gamma,k,mode")
    for table in (
        pd.read_parquet("out.parquet"),
        pd.read_csv("out.csv", float_precision="round_trip"),
    ):
        for name in ("alpha", "eta", "gamma", "k"):
            np.testing.assert_array_equal(table[name], expected[name])
        np.testing.assert_array_equal(table["mode"], bucklemap.words(data["mode"]).values.ravel())
    assert "--force" in refusal("export", "out.h5", "-o", "out.csv")


def test_the_surrogate_example_learns():
    report = execute(sys.executable, ROOT / "examples/surrogate.py").stdout
    assert float(re.search(r"design: mean error ([\d.]+)%", report)[1]) < 3
    assert os.path.getsize("surrogate.png") > 10000
