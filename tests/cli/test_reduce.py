"""[reduce] over axes, against NumPy on the whole sweep, and however the work is divided."""

import os
import random
import signal
import time
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray as xr

import bucklemap
from helpers import PROGRAM, SMALL, execute, peak_megabytes, refusal, run, sweep, words
from sweeps import MPI, SLOWLY, SWEEP, assert_honest, contents, start, wait_for_progress

ALL = '["min", "max", "mean", "std", "q01", "q05", "q50", "q99", "fractions"]'
CHANNELS = """\
section = { eta = { from = 0, to = 2, count = 23 }, gamma = { from = 20, to = 200, count = 7 } }
member.alpha = { from = 0.5, to = 100, count = 19, spacing = "log" }
material.nu = [0.35, 0.25, 0.3]
"""
STUDS = """\
section.designation = ["362S125-18", "600S162-54", "800S137-68"]
material.yield_stress = [33, 50]
member.length = [20, 60, 140]
analysis.method = "design"
output.output_units = "kN"
"""
#: Each is a config, the axes to reduce and the outputs.
CLASSICAL_CHANNELS = CHANNELS + 'analysis.method = "classical"\n'
SWEEPS = {
    "the axis that shares roots": (CLASSICAL_CHANNELS, ["gamma"], ["k"]),
    "that and another": (CLASSICAL_CHANNELS, ["nu", "gamma"], ["k_web", "half_waves"]),
    "two exact axes": (CHANNELS, ["nu", "gamma"], ["k", "half_waves"]),
    "the fastest axis": (CHANNELS, ["eta"], ["k"]),
    "every axis": (CHANNELS, ["eta", "alpha", "gamma", "nu"], ["k"]),
    "half-waves": (CHANNELS + "member.m = [3, 1, 2]", ["m"], ["k"]),
    "equal values": (CHANNELS + "material.E = [7e4, 2e5]", ["E"], ["k", "stress"]),
    "exact, with a minimum that some lack": (
        """\
section = { shape = "lipped_channel", web = 200, flange = [30, 70], lip = [0, 20], thickness = 2 }
member.length = [200, 900, 4000]
material.E = 2e5
analysis = { method = "exact", minima = true }
""",
        ["length", "flange"],
        ["stress", "stress_distortional"],
    ),
    "exact, with points that fail": (
        """\
section = { eta = [0.2, 0.6], gamma = [60, 5, 30] }
member.alpha = [0.3, 2, 40]
analysis.method = "exact"
""",
        ["gamma"],
        ["k"],
    ),
    "fixed ends": (
        """\
section = { eta = 0.5, gamma = [40, 60] }
member = { alpha = [3, 9], ends = "fixed" }
analysis.method = "exact"
""",
        ["gamma"],
        ["k"],
    ),
    "overall": (CHANNELS + 'analysis.method = "overall"', ["gamma", "eta"], ["k"]),
    "assembly": (
        """\
assembly = { edges = ["hinged", "free"], fields = [{}] }
member.alpha = [0.5, 2, 9]
material.nu = [0.2, 0.3]
analysis.method = "assembly"
""",
        ["alpha"],
        ["k"],
    ),
    "column": (
        """\
member.slenderness = [40, 90, 200]
material = { E = [1.9e5, 2.1e5], yield_stress = 300 }
analysis.method = "column"
""",
        ["E"],
        ["stress"],
    ),
    "design": (STUDS, ["yield_stress"], ["Pn", "Pcrl"]),
    "design, over names": (STUDS, ["designation"], ["Pn"]),
}


def reduced(config, over, of=("k",), statistics=ALL):
    return f"{config}\n[reduce]\nover = {list(over)}\nof = {list(of)}\nstatistics = {statistics}\n"


def by_numpy(whole, over, of, verdict):
    """Each output that a reduction should have."""
    axes = [axis for axis in whole.status.dims if axis in over]

    def variants(variable):
        grouped = variable.broadcast_like(whole.status).transpose(*whole.status.dims)
        grouped = grouped.transpose(..., *axes).values
        return grouped.reshape(*grouped.shape[: -len(axes)], -1)

    def at(values, places):
        return np.take_along_axis(values, places[..., None], axis=-1)[..., 0]

    statuses = variants(whole.status)
    expected = {"status": at(statuses, (statuses != 0).argmax(axis=-1))}
    is_ok = expected["status"] == 0
    for name in of:
        values = np.where(is_ok[..., None], variants(whole[name]), np.nan)
        for statistic in ("min", "max", "mean", "std"):
            expected[f"{name}_{statistic}"] = getattr(np, statistic)(values, axis=-1)
        has_numbers = ~np.isnan(values).any(axis=-1)
        for percent in (1, 5, 50, 99):
            ranked = np.sort(values)[..., percent * (values.shape[-1] - 1) // 100]
            expected[f"{name}_q{percent:02}"] = np.where(has_numbers, ranked, np.nan)
        for other in [*axes, *([verdict] if verdict else [])]:
            spelt = (
                whole[other].copy(data=words(whole[other])) if other == verdict else whole[other]
            )
            there = at(variants(spelt), values.argmin(axis=-1))
            lacking = {"f": np.nan, "i": 0}.get(there.dtype.kind, "none")
            expected[f"{other}_at_{name}_min"] = np.where(has_numbers, there, lacking)
    for code, word in list(enumerate(whole[verdict].flag_meanings.split() if verdict else []))[1:]:
        share = (variants(whole[verdict]) == code).mean(axis=-1)
        expected[f"fraction_{word}"] = np.where(is_ok, share, np.nan)
    return expected


@pytest.mark.parametrize("name", SWEEPS)
def test_each_statistic_equals_numpys_on_the_whole_sweep(name):
    config, over, of = SWEEPS[name]
    whole = xr.load_dataset(sweep(config, output="whole.h5"))
    verdict = next((each for each in ("limit_state", "mode") if each in whole), None)
    statistics = ALL if verdict else ALL.replace(', "fractions"', "")
    data = xr.load_dataset(sweep(reduced(config, over, of, statistics)))

    expected = by_numpy(whole, over, of, verdict)
    assert set(data.data_vars) == set(expected)
    assert data.status.dims == tuple(axis for axis in whole.status.dims if axis not in over)
    for output, values in expected.items():
        spelt = "flag_meanings" in data[output].attrs and output != "status"
        if output.endswith(("_mean", "_std")):
            # NumPy's own sum has a rounding error of that size.
            scale = np.nan_to_num(expected[output.rpartition("_")[0] + "_max"])
            assert np.isclose(data[output], values, 1e-14, 1e-15 * scale, equal_nan=True).all()
        else:
            np.testing.assert_array_equal(words(data[output]) if spelt else data[output], values)
    assert data[f"{of[0]}_q05"].attrs.get("units") == whole[of[0]].attrs.get("units")
    assert ("fail" in name) == bool(data.status.any())
    assert ("lack" in name or "fail" in name) == bool(data[f"{of[-1]}_min"].isnull().any())


SCATTER = """\
draws = 37
scatter = [
  { key = "eta", distribution = "normal", cov = 0.1 },
  { key = "gamma", distribution = "lognormal", cov = 0.4 },
]
"""
DIVIDED = {
    "small groups": reduced(CHANNELS.replace("= 19", "= 120"), ["gamma"]),
    "scatter": reduced(CHANNELS, ["gamma"]) + SCATTER,
    "scatter, with the shared axis stored": reduced(CHANNELS, ["alpha"]) + SCATTER,
    "large groups": reduced(CLASSICAL_CHANNELS, ["gamma", "eta", "alpha"], ["k", "k_web"])
    + SCATTER,
    "no percentile": reduced(CHANNELS, ["eta", "alpha"], statistics='["std", "min"]') + SCATTER,
}


@pytest.mark.parametrize("name", DIVIDED)
def test_the_bits_do_not_depend_on_how_the_work_is_divided(name):
    config = DIVIDED[name]
    expected = contents(sweep(config, "--threads=1", output="one.h5"))
    for options in (
        ["--threads=3"],
        ["--tile=5"],
        ["--tile=100", "--threads=4"],
        ["--tile=4000000"],
    ):
        assert contents(sweep(config, "--force", *options)) == expected, options
    parts = [sweep(config, f"--shard={i}/3", output=f"part{i}.h5") for i in range(3)]
    run("merge", *parts, "-o", "merged.h5")
    assert contents("merged.h5") == expected
    execute("mpirun", "-n", "3", PROGRAM, *SWEEP, "--force", env=MPI)
    assert contents("out.h5") == expected


def is_complete():
    if not Path("out.h5").exists():
        return False
    with h5py.File("out.h5") as file:
        return file.attrs["complete"] == 1


@pytest.mark.parametrize("over", [["gamma"], ["eta", "alpha"]], ids=str)
def test_a_reduction_that_is_killed_resumes_to_the_same_bits(over):
    config = reduced(CHANNELS, over) + SCATTER.replace("37", "200")
    expected = contents(sweep(config, output="whole.h5"))
    chance = random.Random(1)
    with start(*SWEEP, "--threads=1") as process:
        wait_for_progress(process)
        process.kill()
    assert not assert_honest("out.h5", "whole.h5").all()
    for _ in range(5):
        if is_complete():
            break
        with start(*SWEEP) as process:
            time.sleep(0.06 * chance.random())
            process.kill()
        assert_honest("out.h5", "whole.h5")
    run(*SWEEP, "--skip-finished")
    assert contents("out.h5") == expected


def test_another_reduction_does_not_resume_a_file():
    config = reduced(CHANNELS, ["gamma"]) + SCATTER.replace("37", "500")
    Path("config.toml").write_text(config)
    with start(*SWEEP, *SLOWLY) as process:
        wait_for_progress(process)
        process.terminate()
    Path("config.toml").write_text(config + "seed = 4")
    assert "reduce.seed is 4 here and not given there" in refusal(*SWEEP)


ONE_POINT = reduced(CHANNELS, ["eta", "alpha", "gamma", "nu"], statistics='["mean"]') + SCATTER


def test_one_huge_point_can_be_estimated_and_stopped():
    Path("config.toml").write_text(ONE_POINT.replace("37", "1_000_000"))
    assert "9,177,000,000 (9,177,000,000 for each" in run(*SWEEP, "--dry-run", timeout=60).stdout
    with start(*SWEEP) as process:
        while not Path("out.h5").exists():
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        assert "0 of 1 points" in process.communicate(timeout=60)[1]


@pytest.mark.unsanitized
@pytest.mark.parametrize(
    "config",
    [reduced(CHANNELS, ["gamma"]) + SCATTER.replace("37", "256"), ONE_POINT.replace("37", "256")],
    ids=["more points", "a larger group"],
)
def test_memory_is_flat_at_ten_times_the_size(config):
    peaks = []
    # Both have enough lengths to share their sections' curves, which take a fixed room.
    for count in ("count = 64", "count = 640"):
        Path("config.toml").write_text(config.replace("count = 19", count))
        peaks.append(peak_megabytes(*SWEEP, "--threads=2"))
        os.remove("out.h5")
    assert peaks[1] < 1.1 * peaks[0] < 100


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("", "nothing to reduce"),
        ('over = ["nu"]', '"nu", which is not swept. Give it a list or a range, or choose gamma'),
        ('over = ["gamma", "Gamma"]', 'lists "gamma" twice'),
        ("over = 3", "Give a list"),
        ('over = "gamma"\nof = "mode"', 'of cannot be "mode"'),
        ('over = "gamma"\nstatistics = ["median"]', "a percentile from q01 to q99"),
        ('over = "gamma"\nstatistics = ["q100"]', "not a statistic"),
        ('over = "gamma"\ndraws = 100', "draws has no use without scatter"),
        ('over = "gamma"\nstatistic = ["min"]', 'Did you mean "statistics"'),
        ('over = "gamma"\n[sampling]\ncount = 5', "only a grid can be reduced"),
        ('over = "gamma"\n[output]\nvariables = ["k"]', "k_min"),
        (
            f'over = "gamma"\nstatistics = ["q05"]\n{SCATTER.replace("37", "5_000_001")}',
            "would need 10,000,002 values in memory, and the limit is 10,000,000",
        ),
    ],
)
def test_a_bad_reduction_is_refused_before_it_starts(table, message):
    config = SMALL.replace("{ from = 0.0, to = 2.0, count = 11 }", "0.5")
    Path("config.toml").write_text(f"{config}[reduce]\n{table}")
    said = refusal(*SWEEP)
    assert message in said
    assert "config.toml:" in said
    assert not Path("out.h5").exists()


def test_no_other_command_ignores_a_reduction():
    Path("config.toml").write_text(reduced(SMALL, ["gamma"]))
    for command in ("limits", "solve", "minima"):
        assert "only a sweep can be reduced" in refusal(command, "config.toml")
    with pytest.raises(ValueError, match="only a sweep can be reduced"):
        bucklemap.solve("config.toml", eta=1, alpha=2, gamma=30)


def test_a_reduced_result_is_described_narrowed_and_exported():
    tables = {
        "section": {"eta": [0.1, 0.5], "gamma": [20, 50, 90]},
        "member": {"alpha": 30},
        "reduce": {"over": "gamma"},
    }
    data = bucklemap.sweep(tables, "whole.h5")
    assert data.attrs["outputs"].split()[:4] == ["k_min", "k_max", "k_mean", "k_std"]
    assert (
        "Reduced from 3 points each\n  over                gamma" in run("info", "whole.h5").stdout
    )
    narrow = bucklemap.sweep({**tables, "output": {"variables": ["k_max"], "precision": "float32"}})
    assert list(narrow.data_vars) == ["k_max", "status"]
    np.testing.assert_allclose(narrow.k_max, data.k_max, rtol=2e-7)
    run("export", "whole.h5", "-o", "table.csv")
    assert Path("table.csv").read_text().count(",20,flexural,ok") == 2
    assert "cannot show statistics" in refusal("explore", "whole.h5", "--no-browser", timeout=60)
