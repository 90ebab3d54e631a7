import tomllib
from pathlib import Path

import numpy as np
import pytest
from matplotlib.collections import PolyCollection, QuadMesh
from matplotlib.colors import to_rgb
from matplotlib.contour import ContourSet

import bucklemap
from bucklemap import charts
from bucklemap._palette import MODES
from helpers import ROOT, refusal, run
from legibility import assert_legible


@pytest.fixture(scope="module")
def scattered():
    config = tomllib.loads((ROOT / "configs/scatter_chart.toml").read_text())
    config["reduce"]["draws"] = 128
    return bucklemap.sweep(config)


def of_kind(ax, kind):
    return [each for each in ax.collections if isinstance(each, kind)]


def legend_of(ax):
    return " ".join(text.get_text() for text in ax.get_legend().texts).replace("\n", " ")


@pytest.mark.parametrize("kind", ["contours", "probability", "curves"])
def test_each_kind_is_legible_and_states_the_reduction(scattered, kind):
    ax = charts.KINDS[kind](scattered, charts.new_axes())
    assert_legible(ax)
    assert "Over 128 draws of" in ax.get_title("left")


@pytest.mark.parametrize(("of", "output"), [(None, "k_q05"), ("k_max", "k_max")])
def test_a_contour_lies_where_the_statistic_has_its_level(scattered, of, output):
    ax = charts.contours(scattered, charts.new_axes(), of=of)
    (contours,) = of_kind(ax, ContourSet)
    assert ("5% fractile" if of is None else "greatest") in legend_of(ax)
    checked = 0
    for level, path in zip(np.exp(contours.levels), contours.get_paths(), strict=True):
        for alpha, eta in path.vertices[::25]:
            place = {"alpha": np.clip(alpha, 1, 100), "eta": np.clip(eta, 0.02, 1.5)}
            assert np.exp(np.log(scattered[output]).interp(place)) == pytest.approx(level, rel=0.01)
            checked += 1
    assert checked > 30


def test_the_colours_mix_as_the_modes_do(scattered):
    (mesh,) = of_kind(charts.probability(scattered, charts.new_axes()), QuadMesh)
    shares = scattered.transpose("eta", "alpha")
    mixed = sum(
        shares[name].values[..., None] * to_rgb(MODES[name.removeprefix("fraction_")][1])
        for name in shares.data_vars
        if name.startswith("fraction_")
    )
    np.testing.assert_allclose(mesh.get_array()[..., :3], mixed, atol=1e-12)
    assert ((shares.fraction_flexural > 0.1) & (shares.fraction_flexural < 0.9)).any()


def test_a_curve_follows_the_mean_within_a_band(scattered):
    eta = scattered.eta.values[40]
    for wanted, followed in [(None, "k_mean"), ("k", "k_mean"), ("k_q05", "k_q05")]:
        ax = charts.curves(scattered, charts.new_axes(), at={"eta": eta}, y=wanted)
        np.testing.assert_array_equal(ax.lines[0].get_ydata(), scattered[followed].sel(eta=eta))
        (band,) = of_kind(ax, PolyCollection)
        edges = np.r_[scattered.k_min.sel(eta=eta), scattered.k_max.sel(eta=eta)]
        assert set(band.get_paths()[0].vertices[:, 1]) == set(edges)
        assert "least to greatest" in legend_of(ax)


def test_points_without_a_result_are_marked():
    tables = {
        "section": {"eta": np.linspace(0.01, 1, 20), "gamma": 50},
        "member": {"alpha": np.linspace(1, 50, 20)},
        "reduce": {
            "statistics": ["min", "fractions"],
            "draws": 16,
            "scatter": [{"key": "eta", "distribution": "uniform", "plus_minus": 0.1}],
        },
    }
    for draw in (charts.contours, charts.probability):
        assert "no result" in legend_of(draw(bucklemap.sweep(tables), charts.new_axes()))


def test_the_command_chooses_a_kind_and_refuses_those_that_need_single_points():
    studs = {
        "section": {"designation": ["362S162-33", "600S162-54"]},
        "material": {"yield_stress": [33, 50]},
        "member": {"length": [24, 60, 120]},
        "analysis": {"method": "design"},
    }
    for statistics in (["min", "max"], ["q05", "fractions"]):
        tables = {**studs, "reduce": {"over": "yield_stress", "statistics": statistics}}
        data = bucklemap.sweep(tables, "studs.h5", force=True)
        data.close()
        kind = ["--kind=probability"] * ("fractions" in statistics)
        run("chart", "studs.h5", "-o", "studs.png", "--force", *kind)
        assert Path("studs.png").stat().st_size > 10_000
    assert "has no Pn_max" in refusal(
        "chart", "studs.h5", "--kind=curves", "--y=Pn_max", "-o", "a.png"
    )
    for kind in charts.KINDS.keys() - {"contours", "probability", "curves"}:
        with pytest.raises(ValueError, match="needs single points"):
            charts.KINDS[kind](bucklemap.open("studs.h5"), charts.new_axes())
    with pytest.raises(ValueError, match="has no fractions"):
        charts.probability(bucklemap.sweep(studs), charts.new_axes())
