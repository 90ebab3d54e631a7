import numpy as np
import pytest

import bucklemap
from helpers import ROOT, table

NASA = ROOT / "configs/nasa"
SIZES = {"web": 100, "flange": 60, "thickness": 3, "E": 200000}


@pytest.mark.parametrize(
    ("number", "load", "mode"),
    [(1, 83312, "flexural_torsional"), (2, 26375, "flexural_torsional"), (3, 174157, "flexural")],
)
def test_nasas_examples(number, load, mode):
    result = bucklemap.solve(NASA / f"example{number}.toml")
    assert (result.load, result.mode) == (pytest.approx(load, rel=0.005), mode)


def test_the_torsional_load_of_nasas_third_example():
    result = bucklemap.solve(NASA / "example3.toml", fixed=["x", "y"])
    assert result.load == pytest.approx(306359, rel=0.005)


def test_a_channel_meets_the_reference():
    rows = table("channel_fixed_m.csv")
    column = {name: np.array([float(row[name] or "nan") for row in rows]) for name in rows[0]}
    keys = {name: column[name] for name in ("alpha", "eta", "gamma", "tau", "nu", "m")}
    expected = np.minimum(column["ref_k_flexural"], column["ref_k_flexural_torsional"])
    np.testing.assert_allclose(bucklemap.solve(method="overall", **keys).k, expected, rtol=1e-9)


@pytest.mark.parametrize("shape", ["channel", "zed", "angle"])
@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"ex": 25, "ey": 0},
        {"ex": -15, "ey": 40},
        {"bending": "top"},
        {"springs": [{"node": 1, "x": 0.002, "rotation": 2}]},
        {"restraints": [{"wall": 1, "fixed": ["x"]}]},
    ],
    ids=str,
)
def test_the_exact_method_agrees_at_long_half_waves(shape, keys):
    member = {"shape": shape, **SIZES, **keys, "length": np.array([5000, 10000]), "m": 1}
    exact, overall = (bucklemap.solve(method=m, **member).stress for m in ("exact", "overall"))
    np.testing.assert_allclose(overall, exact, rtol=0.01)


def test_an_elastic_foundation_sets_the_number_of_half_waves():
    result = bucklemap.solve(
        NASA / "example1.toml", length=600, spring_x=40, fixed=["y", "rotation"]
    )
    theta = np.arange(1, 50) * np.pi / 600
    loads = 10.5e6 * 6.05 * theta**2 + 40 / theta**2
    assert (result.load, result.half_waves) == (pytest.approx(loads.min()), loads.argmin() + 1)


def test_a_prescribed_axis_of_rotation_follows_nasas_formula():
    keys = {"fixed": ["x", "y"], "hx": 1.0, "hy": 3.0, "spring_rotation": 5000, "length": 400}
    result = bucklemap.solve(NASA / "example1.toml", **keys)
    theta = np.arange(1, 50) * np.pi / 400
    warping = 38.4 + 6.05 * 3**2 + 22.5 * 1.74**2
    loads = (10.5e6 * warping * theta**2 + 4e6 * 0.073 + 5000 / theta**2) / (28.55 / 3.5 + 10)
    assert (result.load, result.half_waves) == (pytest.approx(loads.min()), loads.argmin() + 1)


def lower_coupled_root(flexure, twist, share):
    return np.roots([1 - share, -(flexure + twist), flexure * twist]).min()


@pytest.mark.parametrize(
    ("keys", "bending", "twisting", "coupling"),
    [
        ({"length_factor": 0.7}, 0.7, 0.7, 1),
        ({"length_factor_x": 2, "length_factor_y": 0.1, "length_factor_twist": 0.8}, 2, 0.8, 1),
        ({"ends": "warping_fixed", "inertia_y": 22.5}, 1, 0.5, 0.744),
    ],
)
def test_length_factors_and_fahmys_ends(keys, bending, twisting, coupling):
    polar = (22.5 + keys.get("inertia_y", 6.05)) / 3.5 + 2.74**2
    euler = np.pi**2 * 10.5e6 / 60**2
    twist = (4e6 * 0.073 + euler * 38.4 / twisting**2) / polar
    expected = lower_coupled_root(euler * 22.5 / bending**2, twist, coupling * 2.74**2 / polar)
    assert bucklemap.solve(NASA / "example1.toml", **keys).load == pytest.approx(expected)


def test_nasas_chart_coefficients():
    angle = bucklemap.sweep(NASA / "angles.toml").sel(lip_ratio=0).isel(tl_over_a2=0)
    assert angle.shape_factor == pytest.approx(0.625, abs=1e-4)
    assert pytest.approx(1 / 2.6, rel=1e-4) == angle.C1
    # Example 1 reads 0.53, 0.31 and 0.20 off the charts.
    channel = bucklemap.solve(NASA / "channels.toml", eta=4 / 6, lip_ratio=0, tl_over_a2=1)
    assert (channel.shape_factor, channel.C1, channel.C2) == pytest.approx(
        (0.53, 0.31, 0.2), abs=0.02
    )


def test_the_mode_limit_of_an_equal_angle():
    # With K = 5/8, Px = 4 Py and P_φ = A G (t/a)², the two modes meet at this t ℓ / a².
    twist_over_weak = (1 - 0.625 / 4) / (1 - 1 / 4)
    expected = np.sqrt(np.pi**2 / 24 * 2.6 * twist_over_weak)
    found = bucklemap.limits(NASA / "angles.toml", along="tl_over_a2", lip_ratio=0)
    assert found.tl_over_a2.item() == pytest.approx(expected, rel=1e-3)
    assert (found.mode_below, found.mode_above) == ("flexural_torsional", "flexural")
