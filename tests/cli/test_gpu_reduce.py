"""Reductions and limits on a GPU, with its PTX running on the CPU."""

from pathlib import Path

import h5py
import pytest

from emulation import (
    assert_copies_and_allocations_are_cheap,
    emulate,
    is_as_on_the_cpu,
    needs_ptxrun,
    on_gpu,
    soon,
    sweep_with,
)
from gpu_counts import Counts, emulated_selftest
from helpers import ROOT, run, sweep
from sweeps import assert_honest

pytestmark = needs_ptxrun

CHANNELS = """\
section = { eta = { from = 0.1, to = 2, count = 5 }, gamma = [20, 90, 50, 35] }
member.alpha = { from = 0.5, to = 100, count = 4, spacing = "log" }
"""
STATISTICS = """\
[reduce]
statistics = ["min", "max", "mean", "std", "q01", "q05", "q95", "fractions"]
"""
SCATTER = """\
scatter = [
  { key = "eta", distribution = "normal", cov = 0.05 },
  { key = "tau", distribution = "lognormal", bias = 1.05, cov = 0.04 },
  { key = "alpha", distribution = "uniform", plus_minus = 0.1 },
]
"""
THOUSANDS = CHANNELS + STATISTICS + 'over = "gamma"\ndraws = 256\n' + SCATTER
LIPPED = """\
section = { shape = "lipped_channel", web = 100, flange = 40, lip = [0, 2, 12], thickness = 1 }
member.length = [80, 400, 3000]
material.E = 2e5
"""
REDUCTIONS = {
    "small groups": CHANNELS.replace("count = 5", "count = 300") + STATISTICS + 'over = "gamma"',
    "equal values": CHANNELS + "material.E = [1, 2, 3]\n" + STATISTICS + 'over = ["E"]',
    "groups that are sorted": THOUSANDS.replace("256", "77") + 'of = ["k", "half_waves"]',
    "one group over several blocks": CHANNELS
    + STATISTICS
    + 'over = ["gamma", "eta", "alpha"]\ndraws = 131\n'
    + SCATTER,
    "a formula and a requirement": CHANNELS.replace("gamma", 'tau = "1 + eta/2", gamma')
    + 'analysis.require = "eta*gamma > 5"\n'
    + STATISTICS
    + 'over = "gamma"',
    "runs of a group": CHANNELS + '[reduce]\nover = ["eta", "alpha"]\ndraws = 500\n' + SCATTER,
    "exact, with draws that fail": LIPPED
    + 'analysis.method = "exact"\n'
    + STATISTICS
    + 'of = ["stress"]\nover = "length"\ndraws = 20\n'
    + 'scatter = [{ key = "lip", distribution = "uniform", plus_minus = 3 }]',
    "exact, with a minimum that some lack": LIPPED
    + 'analysis = { method = "exact", minima = true }\n'
    + STATISTICS
    + 'of = ["k_distortional", "k"]\nover = "length"',
    "design": LIPPED.replace("[0, 2, 12]", "12")
    + 'material.yield_stress = 350\nanalysis.method = "design"\n'
    + STATISTICS
    + 'over = "length"',
}


@pytest.mark.parametrize("job", REDUCTIONS)
def test_a_reduction_gives_the_cpus_bits(job):
    counts = on_gpu(REDUCTIONS[job], *["--tile=3000"] * (job == "runs of a group"))
    assert is_as_on_the_cpu(REDUCTIONS[job])
    assert_copies_and_allocations_are_cheap(counts)


@pytest.mark.parametrize(
    "machine",
    [{"ORDER": 1}, {"ORDER": 2}, {"DEVICES": 2}, {"WATCHDOG": 1}, {"MEMORY_GB": 0.0043}],
    ids=str,
)
def test_no_order_of_threads_and_no_machine_changes_a_bit(machine):
    config = THOUSANDS.replace("count = 5", "count = 15") if "MEMORY_GB" in machine else THOUSANDS
    on_gpu(config, **machine)
    assert is_as_on_the_cpu(config)
    assert limits_on_gpu(LINES, **machine)[0] == limits_on_cpu()


def test_a_group_that_outgrows_the_device_is_reduced_by_the_host():
    config = REDUCTIONS["one group over several blocks"].replace("131", "1600")
    counts = on_gpu(config, "--threads=1", MEMORY_GB=0.0022)
    assert is_as_on_the_cpu(config)
    assert counts.total("bytes_down") > 8 * 80 * 1600


def test_a_shard_of_a_reduction():
    on_gpu(THOUSANDS, "--shard=1/3")
    assert is_as_on_the_cpu(THOUSANDS, "--shard=1/3")


def test_a_reduction_puts_under_a_tenth_of_a_byte_on_the_bus_for_each_root():
    config = (ROOT / "configs/gpu/reduced.toml").read_text()
    job = on_gpu(config, SMS=108).without(emulated_selftest(machine={"SMS": 108}))
    with h5py.File("gpu.h5") as file:
        assert file.attrs["reduced_points"] == 1024
    assert job.each("bytes_up") + job.each("bytes_down") < 0.1
    assert is_as_on_the_cpu(config)


def test_a_fault_in_a_reduction_leaves_a_file_that_resumes():
    options = ("--threads=1", "--tile=2048")
    sweep_with("cuda", THOUSANDS, *options, status=1, FAULT_AFTER=soon())
    done = assert_honest("gpu.h5", sweep(THOUSANDS))
    assert 0 < done.sum() < done.size
    assert "done earlier" in sweep_with("cuda", THOUSANDS, *options)[0]
    assert is_as_on_the_cpu(THOUSANDS, "--force")


LINES = """\
section = { eta = { from = 0, to = 2, count = 2 }, gamma = [20, 90] }
member.alpha = { from = 0.5, to = 100, count = 12, spacing = "log" }
"""
#: The closed form hands the widest of these flanges over to the general kernel.
WIDE = """\
section = { web = 100, flange = { from = 10, to = 500, count = 2 }, thickness = 3 }
member.length = [900, 9000]
"""
CLASSICAL_LINES = LINES + 'analysis.method = "classical"\n'


def limits_on_gpu(config, *options, **machine):
    Path("lines.toml").write_text(config)
    _, printed, report = emulate("limits", "lines.toml", "--backend=cuda", *options, **machine)
    return printed, Counts(report, 1, 0)


def limits_on_cpu(*options):
    printed = run("limits", "lines.toml", "--backend=cpu", *options).stdout
    assert printed.count("\n") > 2
    return printed


@pytest.mark.parametrize(
    ("config", "options"),
    [
        (LINES, []),
        (LINES, ["--kind=half-waves", "--along=alpha"]),
        (LINES, ["--kind=euler"]),
        (LINES + "member.m = [1, 2]", []),
        (CLASSICAL_LINES, []),
        (CLASSICAL_LINES, ["--kind=half-waves", "--along=alpha"]),
        (WIDE, ["--along=flange"]),
        (LIPPED.replace("[0, 2, 12]", "[8, 12]") + 'analysis.method = "exact"', ["--along=length"]),
    ],
    ids=[
        "modes",
        "waves",
        "Euler",
        "fixed m",
        "classical",
        "classical waves",
        "wide",
        "lips",
    ],
)
def test_limits_are_the_cpus_and_only_crossings_come_back(config, options):
    printed, counts = limits_on_gpu(config, *options)
    assert printed == limits_on_cpu(*options)
    assert_copies_and_allocations_are_cheap(counts)
    # Beside them, each worker sends three counts for each of some 35 rounds.
    assert counts.without(emulated_selftest()).total("bytes_down") < 32 * printed.count("\n") + 1000


def test_the_edge_of_what_is_excluded_is_no_limit_on_a_gpu_either():
    printed, counts = limits_on_gpu(LINES + 'analysis.require = "eta*alpha < 20"')
    assert printed == limits_on_cpu()
    assert counts.without(emulated_selftest()).total("bytes_down") < 3000


def test_lines_whose_points_outgrow_the_memory_are_searched_in_smaller_batches():
    config = LINES.replace("from = 0, to = 2, count = 2", "from = 0.1, to = 0.3, count = 6")
    options = ("--kind=half-waves", "--along=alpha")
    printed, _ = limits_on_gpu(config, *options, "--threads=1", MEMORY_GB=0.0022)
    assert printed == limits_on_cpu(*options)
