"""SFIA names, against a second decoder and the catalogue's printed properties."""

from pathlib import Path

import numpy as np
import pytest

import bucklemap
from comparisons.catalogue import STUD, studs
from helpers import DATA, refusal, rows, run, solve, sweep

NAMES = (DATA / "sfia_names.txt").read_text().split()


def area(designation, **keys):
    return bucklemap.solve(method="design", designation=designation, **keys).A


def test_the_groups_are_the_catalogue():
    assert sorted(bucklemap.designations("studs") + bucklemap.designations("tracks")) == sorted(
        NAMES
    )
    assert sorted(bucklemap.designations("studs")) == sorted(studs()[0])


def test_each_stud_is_the_section_that_the_rules_give():
    names, sizes = studs()
    keys = {"length": 100, "properties": True, "method": "overall"}
    named, drawn = (
        bucklemap.solve(designation=names, **keys),
        bucklemap.solve(**STUD | keys, **sizes),
    )
    for output in ("A", "Ix", "Iy", "Cw", "load"):
        np.testing.assert_allclose(named[output], drawn[output], rtol=1e-12)


def test_a_stud_has_the_catalogues_properties():
    stud = bucklemap.solve(method="overall", designation="600S162-54", length=96, properties=True)
    assert (stud.A, stud.Ix, stud.Iy, stud.J) == pytest.approx((0.556, 2.861, 0.18, 594e-6), 0.003)
    assert stud.shear_centre_x - stud.centroid_x == pytest.approx(-1.049, rel=0.01)


@pytest.mark.parametrize(
    ("name", "web", "flange", "thickness", "radius"),
    [
        ("550T125-54", 5.698, 1.25, 0.0566, 0.0849),
        ("600T200-68", 6.250, 2, 0.0713, 0.1069),
        ("150U050-54", 1.5, 0.5, 0.0566, 0.0849),
    ],
)
def test_tracks_and_channels_have_their_outside_sizes(name, web, flange, thickness, radius):
    sizes = {"web": web, "flange": flange, "thickness": thickness, "radius": radius}
    drawn = bucklemap.solve(**STUD | {"shape": "channel"}, **sizes, minima="always")
    named = bucklemap.solve(method="exact", designation=name, minima="always")
    assert named.load_local == pytest.approx(drawn.load_local, rel=5e-4)


def test_millimetres_give_the_same_member():
    inches = bucklemap.solve(method="design", designation="362S162-43(33)", length=96)
    metric = bucklemap.solve(
        method="design", designation="362S162-43(33)", length=96 * 25.4, units="N_mm"
    )
    assert pytest.approx(inches.A * 25.4**2) == metric.A
    # 203,000 MPa is 0.2% below 29,500 ksi.
    assert metric.Pn == pytest.approx(inches.Pn * 4448.22, rel=0.002)


@pytest.mark.parametrize(
    "typed",
    ["600s162-54", "600 S 162-54", " 600S162 - 54 ", "600S162–54", "600S162-54 mil", "600S162_54"],
)
def test_a_name_is_read_as_people_type_it(typed):
    assert area(typed, yield_stress=50) == area("600S162-54", yield_stress=50)


@pytest.mark.parametrize("typed", ["600S162-54(50)", "600s162-54 (50 ksi)", "600S162-54 50ksi"])
def test_a_name_may_hold_the_yield_stress(typed):
    result = solve(method="design", designation=typed)
    assert result["Py"] == pytest.approx(50 * result["A"])


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("600S162-55", "Did you mean 600S162-54?"),
        ("600S163-54", "Did you mean 600S162-54?"),
        ("60OS162-54", "Did you mean 600S162-54?"),
        ("600X162-54", "Did you mean 600S162-54?"),
        ("stud", "Did you mean studs?"),
        ("087F125-18", "furring hat"),
        ("600S162-54(345)", "in ksi"),
        ("600S162-54(33)", "Keep one"),
    ],
)
def test_a_wrong_name_is_refused_with_a_remedy(typed, cause):
    assert cause in refusal("design", typed, "--yield-stress=50")


def test_a_name_and_dimensions_are_not_mixed():
    assert "web" in refusal("design", "600S162-54(50)", "--web=6")


def test_a_csv_column_of_names():
    Path("members.csv").write_text(
        "Mark;Designation;Length\nS1;600s162-54 (50);96\n"
        "S2;600S162-55(50);96\nT1;400T125-33(33);40,5\n"
    )
    done = run("design", "--points", "members.csv", status=2)
    found = rows(done.stdout)
    assert [row["status"] for row in found] == ["ok", "bad_input", "ok"]
    assert "Did you mean 600S162-54?" in done.stderr
    alone = solve(method="design", designation="400T125-33", yield_stress=33, length=40.5)
    assert float(found[2]["Pn"]) == alone["Pn"]


def test_names_are_an_axis_of_a_file_and_of_its_export():
    names = ["800S200-68", "362T125-33", "600S162-54"]
    path = sweep(f'section.designation = {names}\nanalysis.method = "exact"')
    with bucklemap.open(path) as data:
        assert list(data.designation.values) == names
        alone = bucklemap.solve(method="exact", designation="600S162-54")
        assert data.load_local.sel(designation="600S162-54") == alone.load_local
    run("export", path, "-o", "out.csv")
    assert [row["designation"] for row in rows(Path("out.csv").read_text())] == names
    assert "800S200-68, 362T125-33" in run("info", path, "--verify").stdout


def test_shards_of_names_merge():
    config = (
        'section.designation = "tracks"\nmaterial.yield_stress = 33\nanalysis.method = "design"'
    )
    whole = sweep(config)
    shards = [sweep(config, f"--shard={i}/2", output=f"{i}.h5") for i in range(2)]
    run("merge", *shards, "-o", "merged.h5")
    with bucklemap.open(whole) as first, bucklemap.open("merged.h5") as second:
        assert first.equals(second)


def test_names_are_sampled_as_categories():
    data = bucklemap.sweep(
        {
            "section": {"designation": "studs"},
            "material": {"yield_stress": 50},
            "member": {"length": {"from": 20, "to": 200}},
            "analysis": {"method": "design"},
            "sampling": {"count": 1024},
        }
    )
    names = bucklemap.words(data.designation).values
    assert set(names) == set(studs()[0])
    again = bucklemap.solve(
        method="design", designation=names, yield_stress=50, length=data.length.values
    )
    np.testing.assert_array_equal(data.Pn, again.Pn)
