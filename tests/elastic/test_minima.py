"""No minimum of a signature curve, and no short wave of a member, is missed."""

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

import bucklemap
import finite_strips
from helpers import DATA
from sections import custom, dips


def log_uniform(random, low, high, count=None):
    return np.exp(random.uniform(np.log(low), np.log(high), count))


def independent_minima(section, shortest, longest, count):
    def strips(log_length):
        return finite_strips.load_factor(*section, np.exp(log_length), 200000, 0.3, order=14)

    x = np.linspace(np.log(shortest), np.log(longest), count)
    closer = (
        minimize_scalar(strips, x[i - 1 : i + 2], options={"xtol": 1e-5})
        for i in dips([strips(value) for value in x], 0.005)
    )
    return [(minimum.fun, np.exp(minimum.x)) for minimum in closer]


def lipped_channel(flange, lip, web_thickness, flange_thickness, bent):
    """With a web of 100, and the top compressed if it is bent."""
    nodes = np.array(
        [[flange, lip], [flange, 0], [0, 0], [0, 100], [flange, 100], [flange, 100 - lip]]
    )
    walls = [[i, i + 1, web_thickness if i == 2 else flange_thickness] for i in range(5)]
    return nodes, walls, nodes[:, 1] / 50 - 1 if bent else np.ones(6)


def test_a_thin_flange_buckles_at_a_far_shorter_wave_than_the_web():
    result = bucklemap.solve(DATA / "cases/thin_flange.toml")
    assert result.k_local == pytest.approx(15.668, abs=5e-4)
    assert result.half_wavelength_local == pytest.approx(0.147, abs=1e-3)


@pytest.mark.parametrize("seed", range(10))
def test_unequal_walls_have_the_minima_of_an_independent_solver(seed):
    random = np.random.default_rng(seed)
    flange, web_thickness = log_uniform(random, 10, 60), log_uniform(random, 0.2, 1)
    ratios = log_uniform(random, 0.1, 0.4), log_uniform(random, 0.2, 0.5 if seed < 7 else 4)
    section = lipped_channel(
        flange, flange * ratios[0], web_thickness, web_thickness * ratios[1], seed % 2
    )
    expected = independent_minima(section, 3, 3000, 70)
    result = custom(*section)
    assert expected
    for name in ("local", "distortional"):
        named = [
            value
            for value, wave in expected
            if custom(*section, length=wave, m=1, shares=True).mode == name
        ]
        assert result[f"load_factor_{name}"] == pytest.approx(
            min(named, default=np.nan), rel=1e-5, nan_ok=True
        )


@pytest.mark.parametrize("shape", ["channel", "lipped_channel", "lipped_zed", "lipped_angle", "i"])
@pytest.mark.parametrize("bending", [None, "top", "right"])
def test_no_dip_of_a_dense_curve_is_missed(shape, bending):
    random = np.random.default_rng(len(shape))
    ranges = {"eta": (0.05, 2.5), "gamma": (15, 900), "tau": (0.25, 4), "nu": (0.05, 0.49)}
    sizes = {name: log_uniform(random, *ends, 24) for name, ends in ranges.items()}
    if "lipped" in shape:
        sizes["lip_ratio"] = np.minimum(sizes["eta"], 1) * log_uniform(random, 0.03, 0.45, 24)
    keys = {"method": "exact", "shape": shape, "bending": bending}
    found = bucklemap.solve(**keys, **sizes)
    columns = {name: values[:, None] for name, values in sizes.items()}
    curves = bucklemap.solve(
        **keys, **columns, alpha=np.geomspace(0.0101, 3000, 800), m=1, shares=True
    )
    assert (found.status == "ok").all()
    assert (found.minima != "none").any()
    for i, (k, modes) in enumerate(zip(curves.k, curves.mode, strict=True)):
        for name in ("local", "distortional"):
            value = found[f"k_{name}"][i]
            assert all(value <= k[j] * (1 + 1e-9) for j in dips(k, 0.005) if modes[j] == name), i
            assert np.isnan(value) or any(abs(value / k[j] - 1) < 1e-3 for j in dips(k)), i


def test_a_distortional_minimum_beyond_sixty_section_sizes():
    section = lipped_channel(100, 20, 0.02, 0.02, bent=True)
    ((value, wave),) = independent_minima(section, 4000, 12000, 12)
    result = custom(*section)
    assert wave > 60 * 100
    assert result.load_factor_distortional == pytest.approx(value, rel=1e-3)


def test_a_curve_with_five_dips_keeps_the_lowest_which_is_the_last():
    # Clamped panels, each a third as wide as the one before and a little more slender.
    widths = 3.0 ** -np.arange(5)
    slenderness = 200 + np.arange(5)
    nodes = [[0, y] for y in np.append(0, np.cumsum(widths))]
    walls = [[i, i + 1, t] for i, t in enumerate(widths / slenderness)]
    held = [{"node": i, "fixed": ["x", "rotation"]} for i in range(6)]
    curve = custom(
        nodes, walls, np.ones(6), length=np.geomspace(0.004, 3, 900), m=1, restraints=held
    )
    assert len(dips(curve.load_factor, 0.005)) == 5
    # Timoshenko's k for a plate with both edges clamped.
    expected = 6.97 * np.pi**2 * 200000 / 12 / 0.91 / 204**2
    result = custom(nodes, walls, np.ones(6), restraints=held)
    assert result.load_factor_local == pytest.approx(expected, rel=1e-3)


def test_a_sliver_that_no_neighbour_carries():
    result = bucklemap.solve(DATA / "cases/sliver.toml")
    assert (result.stress, result.half_waves) == (pytest.approx(811.85, abs=0.005), 50)


@pytest.mark.parametrize("seed", range(8))
def test_the_governing_wave_of_walls_narrower_than_they_are_thick(seed):
    random = np.random.default_rng(seed)
    nodes = [[0, 0], [0, 1], [log_uniform(random, 0.3, 1), 1]]
    walls = [[0, 1, log_uniform(random, 5, 15)], [1, 2, log_uniform(random, 5, 15)]]
    supports = {
        "restraints": [{"node": node, "fixed": ["x"]} for node in (0, 1)],
        "springs": [{"node": 0, "y": log_uniform(random, 30, 1000)}],
    }
    each = [
        finite_strips.load_factor(nodes, walls, [1] * 3, 600 / m, 200000, 0.3, **supports, order=8)
        for m in range(1, 90)
    ]
    assert 0 < np.argmin(each) < 88
    result = custom(nodes, walls, [1] * 3, length=600, **supports)
    assert result.load_factor == pytest.approx(min(each), rel=1e-5)


@pytest.mark.parametrize("load", [{}, {"bending": "top"}])
def test_a_vanishing_lip_is_carried_by_its_flange(load):
    keys = {"method": "exact", "shape": "lipped_channel", "eta": 0.4, "gamma": 40, **load}
    result = bucklemap.solve(**keys, alpha=6, lip_ratio=[0, 1e-9, 1e-7, 1e-5], minima=True)
    np.testing.assert_allclose(result.k, result.k[0], rtol=1e-3)
    lowest = np.fmin(result.k_local, result.k_distortional)
    np.testing.assert_allclose(lowest, result.k_local[0], rtol=1e-3)


@pytest.mark.parametrize("nu", [0, 0.3, 0.49])
def test_a_free_wall_is_stable_in_its_plane_where_the_bound_on_the_wave_says(nu):
    # So thick that it buckles only in its plane. Equation (4.6) takes 0.7 of the width, up to E/10.
    for half_wave in np.geomspace(0.3, 100, 40):
        strain = finite_strips.load_factor(
            [[0, 0], [0, 1]], [(0, 1, 100)], [1, 1], half_wave, 1, nu
        )
        assert strain > min((0.7 * np.pi / half_wave) ** 2 / 12, 0.1)
