"""Units on every way in and out. Expected sizes are pint's."""

import json
from pathlib import Path

import numpy as np
import pint
import pyarrow.parquet
import pytest

import bucklemap
from bucklemap import _core, charts
from bucklemap._config import engine_config
from bucklemap.explorer._opening import of_config
from helpers import refusal, rows, run, solve, sweep

UNITS = pint.UnitRegistry()
STUD = {"method": "design", "designation": "600S162-54(50)"}
CHANNEL = {"shape": "lipped_channel", "web": 150, "flange": 60, "lip": 15, "thickness": 1.2}
SHARP = {"dimensions": "mid_line", "radius": 0}
SIZES = ("web", "flange", "lip", "thickness")


def read(**keys):
    return _core.given_values(engine_config(None, keys))


@pytest.mark.parametrize(
    ("key", "own", "spellings"),
    [
        ("length", "mm", "mm|cm|m|M=m|metres=m|in|inches=in|ft|Feet=ft|mil=thou|mils=thou|'=ft"),
        ("required_load", "N", "N|kN|KN=kN|MN|lb=lbf|lbs=lbf|kip|kips=kip|k=kip|kgf|tf"),
        (
            "required_moment",
            "N mm",
            "Nmm=N mm|Nm=N m|kNm=kN m|kN·m=kN m|kN.m=kN m|kN-m=kN m|kNcm=kN cm|kip-ft=kip ft|"
            "k-in=kip in|ft-kips=kip ft|in-lb=lbf in|ftlb=lbf ft|lb ft=lbf ft",
        ),
        (
            "yield_stress",
            "MPa",
            "Pa|kPa|mpa=MPa|GPa|psi|KSI=ksi|psf=lbf/ft^2|N/mm²|N/mm2=MPa|kN/cm^2|kgf/cm2=kgf/cm^2",
        ),
        ("spring_x", "MPa", "N/mm/mm|kN/m/m|lb/in/ft=lbf/in/ft|kip/in per in=ksi"),
        (
            "spring_rotation",
            "N/rad",
            "kN m/m/rad|kNm/m=kN/rad|kip-in/in/rad=kip/rad|lb-in/rad/ft=lbf in/ft/rad|"
            "N/deg|kNm/(m rad)=kN/rad",
        ),
        ("density", "t/mm^3", "kg/m3=kg/m^3|g/cm³|t/m3=t/m^3|pcf=lb/ft^3|lb/in3=lb/in^3"),
        ("lip_angle", "deg", "deg|°=deg|degrees=deg|rad"),
        ("warping_constant", "mm^6", "in6=in^6|cm⁶"),
    ],
)
def test_each_spelling_has_its_size(key, own, spellings):
    for spelling in spellings.split("|"):
        typed, _, meant = spelling.partition("=")
        expected = UNITS.Quantity(2.5, meant or typed).m_as(own)
        for text in (f"2.5 {typed}", f"2.5{typed}", f"25e-1 {typed}"):
            assert read(units="N_mm", **{key: text})[key] == pytest.approx(expected, 1e-13), text


@pytest.mark.parametrize(
    ("text", "inches"),
    [
        *((text, 126) for text in ["10'-6\"", "10' 6\"", "10'6", "10 ft 6 in", "10′ - 6″", "10½'"]),
        *((text, 1.625) for text in ['1 5/8"', "1-5/8 in", "1⅝”", "0'-1 5/8''"]),
        ("10'-6 1/2\"", 126.5),
        ("-1'-6\"", -18),
        ("3657.6 mm", 144),
        ("1 000 mil", 1),
        ("2,5 ft", 30),
    ],
)
def test_lengths_as_drawings_have_them_are_exact(text, inches):
    assert read(units="kip_in", ex=text)["ex"] == inches


@pytest.mark.parametrize(
    ("flag", "cause"),
    [
        ("--length=3 furlongs", '"furlongs", which is unknown'),
        ("--length=3kN", 'length is a length, and the unit "kn" is of a force'),
        ("--required-load=5 kg", "is of a mass"),
        ("--required-load=5 ton", "unknown"),
        ("--nu=0.3mm", "plain number"),
        ("--length=1,500 mm", "decimal or group"),
        *((f"--length={text}", "length") for text in ("10'-13\"", '15/8"', "10-6", "3 m 5", "m")),
        ("--output-units=kN,kip", "of one kind"),
        ("--output-units=stone", '"stone"'),
    ],
)
def test_a_wrong_unit_is_refused_by_name(flag, cause):
    assert cause in refusal("design", STUD["designation"], flag)


def test_one_consistent_set_is_not_converted():
    bare = {**CHANNEL, "E": 203000, "yield_stress": 350, "length": 3000.1, "required_load": 1e4}
    bare |= SHARP
    for length, force, stress, scale in [("mm", "N", "MPa", 1), ("m", "kN", "kPa", 1e-3)]:
        numbers = bare | {name: bare[name] * scale for name in (*SIZES, "length", "required_load")}
        numbers |= {name: bare[name] / scale for name in ("E", "yield_stress")}
        units = dict.fromkeys((*SIZES, "length"), length)
        units |= {"E": stress, "yield_stress": stress, "required_load": force}
        labelled = numbers | {name: f"{numbers[name]!r} {unit}" for name, unit in units.items()}
        assert solve(method="design", **labelled) == solve(method="design", **numbers)
        assert bucklemap.solve(method="design", **labelled).units["Pn"] == force


def test_mixed_units_take_the_sections_system_and_say_so():
    flags = [f"--{name}={CHANNEL[name]}mm" for name in SIZES] + ["--shape=lipped_channel"]
    done = run("design", *flags, "--yield-stress=50ksi", "--length=10ft", "--json")
    assert "units is N_mm" in done.stderr
    assert '"length":3048,' in done.stdout
    assert "yield_stress cannot be bare" in refusal(
        "design", *flags, "--yield-stress=350", "--length=3m"
    )
    assert read(web="6 in", length="2.54 m") == {"web": 6, "length": 100}


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"length": "3 m"}, "web, flange, lip, thickness, E and yield_stress cannot be bare"),
        ({"length": "3000 mm"}, "cannot be bare"),
        ({"length": "10 ft", "web": 6, "flange": 2, "lip": 0.5, "thickness": 0.05}, "be bare"),
        ({"web": [150, 200], "flange": "0.06 m"}, "web cannot be bare"),
        ({"required_load": "60 kN", "length": 3000, **SHARP}, "length.* cannot be bare"),
        ({"output_units": "kN"}, "not known"),
        ({"yield_stress": 50}, "yield_stress = 50 beside E = 203000 fits no steel"),
        ({"E": 29500}, "fits no steel"),
        ({"E": 203, "units": "N_mm"}, "E comes to 203 MPa"),
    ],
)
def test_no_system_is_inferred_for_bare_numbers(keys, cause):
    with pytest.raises(ValueError, match=cause):
        bucklemap.solve(method="design", **CHANNEL | {"E": 203000, "yield_stress": 350} | keys)


METRIC = {"method": "design", "designation": "C200x70x20x2", "yield_stress": 350}
BEAM = {"bending": "top", "braced": True}


@pytest.mark.parametrize(
    ("member", "key", "doubted", "sure"),
    [
        (STUD, "length", 40, 40.5),
        (STUD, "length", [8, 12, 40], [8, 12, 41]),
        (STUD | {"length": 120}, "bridging_spacing", 4, 48),
        (STUD | BEAM, "required_moment", 100, "100 kip-in"),
        (STUD | BEAM, "required_moment", "2*50", "2*50 kip-in"),
        (METRIC, "length", 50, 51),
        (METRIC | {"length": 3000}, "required_load", 50_000, "50 kN"),
        (METRIC | BEAM, "required_shear", 5, "5 kN"),
    ],
)
def test_a_designation_does_not_settle_a_number_that_may_well_be_in_another_unit(
    member, key, doubted, sure
):
    with pytest.raises(ValueError, match=f"{key} has no unit, and could be in"):
        bucklemap.solve(**member, **{key: doubted})
    system = "N_mm" if member["designation"][0] == "C" else "kip_in"
    for keys in ({key: sure}, {key: doubted, "units": system}):
        assert np.all(bucklemap.solve(**member, **keys).status == "ok")


def stud_sweep(length, **system):
    section = {"designation": STUD["designation"], **system}
    return bucklemap.sweep({"section": section, "member": {"length": length}})


def test_a_range_goes_by_its_greatest_length():
    with pytest.raises(ValueError, match="could be in ft"):
        stud_sweep({"from": 8, "to": 16, "step": 2})
    assert stud_sweep({"from": 8, "to": 160, "step": 8}).length[0] == 8


@pytest.mark.parametrize("system", [{}, {"units": "kip_in"}])
@pytest.mark.parametrize("lengths", [[100, 110, "12 ft"], ["8 ft", 100]])
def test_a_list_may_not_mix_bare_numbers_with_others(system, lengths):
    with pytest.raises(ValueError, match="Give each its unit"):
        bucklemap.solve(**STUD, **system, length=lengths)
    with pytest.raises(ValueError, match="Give each its unit"):
        stud_sweep(lengths, **system)


def test_a_length_with_a_unit_needs_a_real_section():
    with pytest.raises(ValueError, match="ex is in web widths"):
        bucklemap.solve(method="exact", eta=0.5, gamma=50, alpha=5, ex="10 mm")
    result = bucklemap.solve(method="exact", eta=0.5, gamma=50, units="N_mm")
    assert result.units == {"stress_local": "MPa", "stress_distortional": "MPa"}


SHAPE = {name: f"{CHANNEL[name]} mm" for name in SIZES} | {"shape": "lipped_channel"}
STEEL = {"E": "200 GPa", "yield_stress": "350 MPa"}
PLAIN = {"web": "150 mm", "flange": "60 mm", "thickness": "2 mm"}
SPRINGS = [{"wall": 3, "x": "50 kN/m/m", "rotation": "0.2 kN m/m/rad"}]
MEMBERS = {
    "classical": {**PLAIN, **STEEL, "length": "2 m"},
    "exact": {**SHAPE, **STEEL, "length": "2 m", "minima": "always", "properties": True}
    | {"density": "7850 kg/m3", "roots": 2, "springs": SPRINGS, "prestress": "10 MPa"},
    "exact slopes": {**SHAPE, "E": "200 GPa", "length": "2 m", "lip_angle": 80, "gradients": True}
    | {"springs": SPRINGS, "bending": "top"},
    "exact shear": {**SHAPE, "E": "200 GPa", "shear": "y"},
    "exact custom": {"shape": "custom", "E": "70 GPa", "length": "1 m"}
    | {"nodes": [["6 cm", 0], [0, 0], [0, "15 cm"]], "walls": [[0, 1, "2 mm"], [1, 2, "3 mm"]]}
    | {"materials": [{"walls": [1], "E": "200 GPa"}], "stress": ["1 MPa", "2 MPa", "1 MPa"]},
    "overall": {**SHAPE, "E": "200 GPa", "length": "3 m", "spring_rotation": "0.1 kN/rad"}
    | {"spring_x": "20 kPa", "hy": "70 mm", "ex": "5 mm", "properties": True},
    "overall tabulated": {"shape": "properties", "area": "4 cm2", "inertia_x": "130 cm4"}
    | {"inertia_y": "18 cm4", "torsion_constant": "200 mm4", "warping_constant": "800 cm6"}
    | {"x0": "40 mm", "E": "200 GPa", "length": "3 m"},
    "haskell": {**PLAIN, **STEEL},
    "column": {
        "slenderness": 100,
        "E": "200 GPa",
        "tangent_moduli": [["1 ksi", "150 GPa"], ["90 ksi", "9 GPa"]],
    },
    "design": {**SHAPE, **STEEL, "length": "3 m", "bending": "top", "bending_2": "left"}
    | {"required_load": "5 kN", "required_moment": "1 kNm", "required_moment_2": "0.1 kNm"}
    | SHARP
    | {"hole_depth": "38 mm", "hole_length": "100 mm", "hole_spacing": "0.6 m"},
    "design slopes": {**SHAPE, **STEEL, "length": "3 m", "bending": "top", "gradients": True}
    | SHARP
    | {"required_shear": "2 kN"},
}


@pytest.mark.parametrize("name", MEMBERS)
def test_every_output_is_the_same_quantity_in_either_system(name):
    """So a key or an output with the wrong kind of unit, or with none, would show."""
    keys = {"method": name.split()[0], **MEMBERS[name]}
    metric = bucklemap.solve(**keys, units="N_mm")
    for other in (
        bucklemap.solve(**keys, units="kip_in"),
        bucklemap.solve(**keys, units="N_mm", output_units=["kN", "kip ft", "m", "ksi", "cm4"]),
    ):
        for output, value in metric.items():
            if not isinstance(value, float):
                assert other[output] == value
            elif output != "error_estimate":
                quantity = UNITS.Quantity(other[output], other.units.get(output, ""))
                # A design's slopes are differences. A wrong unit would be out by 4 times or more.
                same = pytest.approx(
                    value, rel=1e-2 if output[:2] == "dM" else 1e-4, abs=1e-7, nan_ok=True
                )
                assert quantity.m_as(metric.units.get(output, "")) == same, output


def test_arrays_may_carry_units():
    expected = bucklemap.solve(**STUD, length=[120, 144]).Pn.tolist()
    data = bucklemap.sweep(
        {"section": {"designation": STUD["designation"], "units": "N_mm"}}
        | {"member": {"length": [10, 12] * UNITS.ft}, "analysis": {"method": "design"}}
    )
    for length in (["10 ft", "3657.6 mm"], [10, 12] * UNITS.ft, data["length"]):
        assert bucklemap.solve(**STUD, length=length).Pn.tolist() == expected
    assert read(units="N_mm", E=200 * UNITS("kN/mm**2"))["E"] == 200_000
    assert bucklemap.solve(**STUD, length=3.048 * UNITS.m).Pn == expected[0]
    for length, cause in [([1, 2] * UNITS.kN, "a force"), (["10 ft", "x"], '"x"')]:
        with pytest.raises(ValueError, match=cause):
            bucklemap.solve(**STUD, length=length)


WALL = """
[section]
shape = "lipped_channel"
web = "15 cm"
flange = ["50 mm", "60 mm"]
lip = "15 mm"
thickness = "1.2 mm"
[material]
yield_stress = "350 MPa"
[member]
length = { from = "1 m", to = "4 m", step = "500 mm" }
[analysis]
method = "design"
[output]
output_units = ["kN", "m"]
"""


@pytest.mark.filterwarnings("ignore:.*not one consistent set")
def test_results_carry_their_units_into_files_and_charts():
    for shard in range(2):
        sweep(WALL, f"--shard={shard}/2", output=f"{shard}.h5")
    run("merge", "0.h5", "1.h5", "-o", "wall.h5")
    data = bucklemap.open("wall.h5")
    units = {name: data[name].attrs.get("units") for name in ("length", "Pn", "A", "limit_state")}
    assert units == {"length": "mm", "Pn": "kN", "A": "mm^2", "limit_state": None}
    newtons = bucklemap.solve(
        method="design", units="N_mm", **CHANNEL, yield_stress=350, length=3000
    )
    assert data["Pn"].sel(flange=60, length=3000) == pytest.approx(newtons.Pn / 1000, rel=1e-15)
    assert bucklemap.solve(data, flange=60, length=[3000]).Pn == pytest.approx(newtons.Pn / 1000)

    bucklemap.export("wall.h5", "wall.parquet")
    assert pyarrow.parquet.read_schema("wall.parquet").field("Pn").metadata == {b"units": b"kN"}
    bucklemap.export("wall.h5", "wall.csv", ["length", "Pn", "A"])
    assert list(rows(Path("wall.csv").read_text())[0]) == ["length", "Pn (kN)", "A"]
    assert "Pn (kN)" in run("limits", "config.toml").stdout.splitlines()[0]

    ax = charts.signature(data, charts.new_axes(), at={"flange": 60})
    assert (ax.get_xlabel()[-4:], ax.get_ylabel()[-4:]) == ("(mm)", "(kN)")
    local = next(line for line in ax.lines if line.get_marker() == "o")
    assert local.get_ydata()[0] == pytest.approx(newtons.Pcrl / 1000)
    assert 100 < local.get_xdata()[0] < 130
    assert charts.strength(data, charts.new_axes()).get_ylabel().endswith("(kN)")


def test_a_consistent_set_of_its_own_is_charted_in_that_set():
    section = {"web": "0.15 m", "flange": "0.06 m", "thickness": "0.002 m"}
    data = bucklemap.sweep(
        {"section": section, "material": {"E": "2e8 kPa"}, "analysis": {"method": "exact"}}
        | {"member": {"length": {"from": "0.05 m", "to": "5 m", "count": 9, "spacing": "log"}}}
    )
    ax = charts.signature(data, charts.new_axes())
    assert (ax.get_xlabel()[-3:], ax.get_ylabel()[-4:]) == ("(m)", "(kN)")
    assert bucklemap.minima(data)["load"].attrs["units"] == "kN"


IN_METRES = """
[section]
shape = "lipped_channel"
web = "0.15 m"
flange = { from = "0.04 m", to = "0.08 m", count = 5 }
lip = "flange/4"
thickness = "0.0015 m"
dimensions = "outside"
radius = 0
[material]
E = "2e8 kPa"
yield_stress = "350000 kPa"
[member]
length = ["1 m", "2 m", "3 m"]
[load]
required_load = "20 kN"
[analysis]
method = "design"
"""


@pytest.mark.parametrize(
    "config",
    [
        IN_METRES,
        '[section]\ndesignation = "600S162-54(50)"\n[analysis]\nmethod = "design"\n'
        '[member]\nlength = ["1 ft", "2 ft", "3 ft"]\nbridging_spacing = ["6 in", "12 in"]\n'
        '[load]\nbending = "top"\nrequired_moment = "1 kip-ft"',
    ],
    ids=["in metres", "short stud"],
)
def test_what_we_make_of_a_config_never_has_a_bare_number_that_we_would_refuse(config):
    sweep(config)
    for kind in ("regions", "strength", "curves", "signature"):
        run("chart", "out.h5", f"--kind={kind}", "-o", f"{kind}.png")
    assert of_config(engine_config(bucklemap.open("out.h5"), {}), {"length": 2})["fields"]
    search = ["--maximise=utilisation", "--for-each=length", "--evaluations=500"]
    run("optimise", "config.toml", *search, "-o", "best.json", "-o", "best.png")
    for best in json.loads(Path("best.json").read_text()):
        assert not any("could not" in warning for warning in best["warnings"])
    Path("best.toml").write_text(best["config"])
    run("design", "best.toml", "-o", "best.pdf")
    Path("in.csv").write_text("Length (m)\n0.5\n" if "kPa" in config else "Length (ft)\n2\n")
    run("design", "best.toml", "--points=in.csv", "-o", "rows.pdf")


def test_the_calculation_is_in_kilonewtons_and_says_how_dimensions_are_measured():
    flags = [f"--{name}={value}" for name, value in CHANNEL.items()]
    beam = ("design", *flags, "--units=N_mm", "--yield-stress=350", "--bending=top")
    moment = solve(method="design", **CHANNEL, units="N_mm", yield_stress=350, bending="top")["Mn"]
    text = run(*beam).stdout
    assert f"Mn = {moment / 1e6:#.4g} kN·m" in text
    assert "mid-line" in text
    assert "outer face" in run(*beam, "--dimensions=outside").stdout
    assert "wall 3: x" in run(*beam, '--restraints=[{wall=3, fixed=["x"]}]').stdout
