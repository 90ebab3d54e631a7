"""Members of one section share its signature curve, and keep the bits that each has alone."""

import os

import numpy as np
import pytest

import bucklemap
from helpers import run, sweep
from sweeps import contents

TRIALS = int(os.environ.get("BUCKLEMAP_TRIALS", "1"))
LENGTHS = 96


def channels(random, count):
    eta = np.where(random.random(count) < 0.1, 0, 0.002 * 1500 ** random.random(count))
    gamma, tau = 5 * 200 ** random.random(count), 0.25 * 16 ** random.random(count)
    return {"eta": eta, "gamma": gamma, "tau": tau}


def sheets(shape, **more):
    def drawn(random, count):
        return {
            "shape": shape,
            "web": random.uniform(60, 300, count),
            "flange": random.uniform(25, 110, count),
            "lip": random.uniform(9, 25, count),
            "thickness": 0.4 * 8 ** random.random(count),
            "E": 2e5,
            **more,
        }

    return drawn


FAMILIES = {
    "plain channels": (channels, 400),
    "plain channels, to a loose tolerance": (lambda *a: channels(*a) | {"tolerance": 1e-4}, 100),
    "sharp lipped channels": (sheets("lipped_channel"), 40),
    "rounded zeds": (sheets("lipped_zed", radius=3), 24),
    "zeds in bending": (sheets("lipped_zed", radius=3, bending="top"), 12),
    "hats, with shares": (sheets("hat", shares=True), 16),
    "channels on a spring": (sheets("lipped_channel", springs=[{"wall": 1, "rotation": 300}]), 12),
}


def laid_out(name, seed):
    """Each section has a row, and each length a column."""
    family, count = FAMILIES[name]
    keys = family(np.random.default_rng(seed), count)
    length = {"alpha": np.geomspace(0.05, 900, LENGTHS)}
    if "web" in keys:
        length = {"length": np.geomspace(20, 30_000, LENGTHS)}
    varied = {key: value[:, None] for key, value in keys.items() if isinstance(value, np.ndarray)}
    arrays = dict(
        zip(
            [*varied, *length], np.broadcast_arrays(*varied.values(), *length.values()), strict=True
        )
    )
    return {key: value for key, value in keys.items() if key not in varied}, arrays


def one_by_one(fixed, arrays):
    """Shuffled points follow no pattern, so each is solved alone."""
    shape = next(iter(arrays.values())).shape
    order = np.random.default_rng(0).permutation(np.prod(shape))
    found = bucklemap.solve(**fixed, **{key: value.ravel()[order] for key, value in arrays.items()})
    return {name: codes[np.argsort(order)].reshape(shape) for name, codes in found.codes.items()}


def assert_same(found, expected):
    for name, codes in expected.items():
        np.testing.assert_array_equal(found.codes[name], codes, err_msg=name)


@pytest.mark.parametrize("seed", range(TRIALS))
@pytest.mark.parametrize("name", FAMILIES)
def test_a_member_has_the_same_bits_with_its_curve_as_alone(name, seed):
    fixed, arrays = laid_out(name, seed)
    alone = one_by_one(fixed, arrays)
    assert (alone["status"] == 0).mean() > 0.5
    assert_same(bucklemap.solve(**fixed, **arrays), alone)
    lengths_first = {key: value.T for key, value in arrays.items()}
    assert_same(
        bucklemap.solve(**fixed, **lengths_first, threads=1),
        {output: codes.T for output, codes in alone.items()},
    )


@pytest.mark.parametrize("name", ["plain channels", "rounded zeds"])
def test_a_point_that_breaks_the_pattern_does_not_take_its_neighbours_curve(name):
    fixed, arrays = laid_out(name, 7)
    arrays = {key: value.copy() for key, value in arrays.items()}
    random = np.random.default_rng(8)
    key, length = ("gamma", "alpha") if "gamma" in arrays else ("thickness", "length")
    rows = random.integers(1, len(arrays[key]), 6)
    arrays[key][rows[:3], random.integers(LENGTHS, size=3)] *= 0.7 if key == "thickness" else 1.4
    # These lengths lie outside the range that the first section showed.
    arrays[length][rows[3:], [0, 5, -1]] *= [0.3, 700, 1.1]
    assert_same(bucklemap.solve(**fixed, **arrays), one_by_one(fixed, arrays))


GRID = """\
[section]
shape = "lipped_channel"
web = [90, 150, 260]
flange = "web/4 + 20"
lip = [10, 20]
thickness = [0.8, 2.5]
[material]
E = 2e5
[member]
length = { from = 50, to = 9000, count = 120, spacing = "log" }
"""


def test_a_grid_has_those_bits_however_it_is_divided():
    with bucklemap.open(sweep(GRID)) as data:
        axes = {name: data[name].broadcast_like(data["k"]).values for name in data["k"].dims}
        axes["flange"] = axes["web"] / 4 + 20
        alone = one_by_one({"shape": "lipped_channel", "E": 2e5}, axes)
        for name in ("k", "half_waves", "mode"):
            np.testing.assert_array_equal(data[name], alone[name])
    for index in range(2):
        sweep(GRID, f"--shard={index}/2", "--threads=1", output=f"{index}.h5")
    run("merge", "0.h5", "1.h5", "-o", "merged.h5")
    assert contents("merged.h5") == contents("out.h5")


def test_a_reduction_over_length_has_the_least_of_those_roots():
    reduced = GRID + '[reduce]\nover = "length"\nstatistics = ["min", "max"]\n'
    with (
        bucklemap.open(sweep(GRID)) as whole,
        bucklemap.open(sweep(reduced, output="least.h5")) as least,
    ):
        np.testing.assert_array_equal(least["k_min"], whole["k"].min("length"))
        np.testing.assert_array_equal(least["k_max"], whole["k"].max("length"))
