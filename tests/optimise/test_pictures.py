import json
from pathlib import Path

import numpy as np
import pytest

import bucklemap
from bucklemap import charts
from comparisons.oliveira import CONFIG
from helpers import refusal, run
from legibility import assert_legible

QUICK = {"safeguards": False, "evaluations": 1500}


@pytest.fixture(scope="module")
def lengths():
    return bucklemap.optimise(CONFIG, **QUICK, length=[500, 1000, 2500])


@pytest.fixture(scope="module")
def front():
    thickness = {"from": 0.6, "to": 2}
    return bucklemap.optimise(CONFIG, **QUICK, length=1000, thickness=thickness, minimise="A")


def depth_of(collection):
    return np.ptp(np.array(collection.get_segments())[..., 1])


def test_the_best_section_is_beside_its_signature_curve(lengths):
    ax = charts.optima(lengths, charts.new_axes(), at={"length": 1000})
    Path("best.toml").write_text(lengths[1]["config"])
    section = {name: lengths[1][name] for name in ("web", "flange", "lip", "lip_angle")}
    side = ax.figure.axes[-1]
    waves, loads = ax.lines[0].get_data()
    exact = {"method": "exact", "shape": "lipped_channel", "thickness": 0.9, "E": 210000, "m": 1}
    np.testing.assert_allclose(loads, bucklemap.solve(**exact, **section, length=waves).load)
    assert depth_of(side.collections[0]) == pytest.approx(section["web"])
    assert_legible(side)
    assert_legible(ax)


def test_each_length_has_its_shape_to_one_scale(lengths):
    ax = charts.optima(lengths, charts.new_axes(), title="$5 and $6")
    assert list(map(depth_of, ax.collections)) == pytest.approx([each["web"] for each in lengths])
    assert "length = 2,500 mm" in ax.texts[-1].get_text()
    assert ax.get_title(loc="left") == "$5 and $6"
    assert_legible(ax)


def test_a_front_has_each_optimum(front):
    ax = charts.optima(front, charts.new_axes())
    assert ax.lines[0].get_xydata().tolist() == [[each["A"], each["Pn"]] for each in front]
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("A (mm²)", "Pn (N)")
    assert_legible(ax)


def test_the_commands_draw_them(lengths):
    run("optimise", CONFIG, "--safeguards=false", "--evaluations=500", "-qo", "shapes.svg")
    assert Path("shapes.svg").read_text().startswith("<?xml")
    Path("best.json").write_text(json.dumps(lengths))
    run("chart", "best.json", "--at", "length=500", "-o", "one.png")
    assert Path("one.png").read_bytes().startswith(b"\x89PNG")
    assert "Choose from 500, 1000, 2500" in refusal(
        "chart", "best.json", "--at=length=7", "-o", "no.png"
    )
    assert "two aims" in refusal("chart", "best.json", "--kind=front", "-o", "no.png")
    Path("other.json").write_text('[{"k": 4}]')
    assert "not a list of optima" in refusal("chart", "other.json", "-o", "no.png")
    assert not Path("no.png").exists()
