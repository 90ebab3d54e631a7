"""DXF drawings and lists of points. That they agree with the other forms is in test_shapes.py."""

import math
from pathlib import Path

import ezdxf
import numpy as np
import pytest

import bucklemap
from helpers import refusal, run, solve
from sheets import add_polyline, as_custom, both_faces, corners, save_drawing, vertices

POINTS = corners([20, 70, 200, 70, 20], [-90] * 4, 270).round(9) + 1000 + 500j
STUD = {"shape": "lipped_channel", "web": 200, "flange": 70, "lip": 20, "thickness": 2}
ASKED = {"method": "exact", "length": 1500, "bending": "left", "units": "N_mm"}


def assert_same(imported, section, rel=1e-9):
    found = bucklemap.solve(
        imported.config, length="1.5 m", bending="left", E="203 GPa", output_units=["N mm"]
    )
    assert found.moment == pytest.approx(bucklemap.solve(**ASKED | section).moment, rel=rel)


def polyline(found, **options):
    return lambda space: add_polyline(space, found, **options)


def exploded(space):
    """Lines and arcs in no order, with a gap within rounding, and a web in two pieces."""
    whole = add_polyline(space, vertices(POINTS, 4))
    parts = list(whole.virtual_entities())
    space.delete_entity(whole)
    web = parts.pop(4)
    middle = (web.dxf.start + web.dxf.end) / 2
    for part in np.random.default_rng(1).permutation(np.array(parts, object)):
        space.add_entity(part.copy())
    space.add_line(middle, web.dxf.start)
    space.add_line((middle.x, middle.y + 1e-6), web.dxf.end)


def old_polyline(space):
    rows = [(p.real, p.imag, math.tan(turn / 4)) for p, turn in vertices(POINTS, 4)]
    space.add_polyline2d(rows, format="xyb")


def mirrored_block(space):
    add_polyline(space.doc.blocks.new("stud"), vertices(-np.conj(POINTS), 4))
    space.add_blockref("stud", (30, 40), dxfattribs={"xscale": -1})


def annotated(space):
    add_polyline(space, vertices(POINTS, 4))
    space.add_text("C200")
    space.add_linear_dim((0, 0), (930, 480), (1000, 480)).render()
    space.doc.layers.add("frame").off()
    space.add_circle((0, 0), 9, dxfattribs={"layer": "frame"})


@pytest.mark.parametrize("draw", [exploded, old_polyline, mirrored_block, annotated])
def test_a_mid_line_is_read_however_it_is_drawn(draw):
    imported = bucklemap.import_drawing(save_drawing("a.dxf", draw), thickness=2)
    assert imported.config["section"]["legs"] == pytest.approx([20, 70, 200, 70, 20])
    assert_same(imported, STUD | {"radius": 3})


@pytest.mark.parametrize(
    ("code", "mm", "system"),
    [(1, 25.4, "kip_in"), (2, 304.8, "kip_in"), (4, 1, "N_mm"), (5, 10, "N_mm"), (6, 1000, "N_mm")],
)
def test_the_drawings_units_are_honoured(code, mm, system):
    save_drawing("a.dxf", polyline(vertices(POINTS, 4), scale=1 / mm), units=code)
    for thickness in (2 / mm, "2 mm"):
        imported = bucklemap.import_drawing("a.dxf", thickness)
        assert imported.config["section"]["units"] == system
        assert_same(imported, STUD | {"radius": 3})


def test_a_drawing_with_no_unit_or_the_wrong_one_is_not_guessed_at():
    save_drawing("old.dxf", old_polyline, version="R12", units=0)
    bare = bucklemap.import_drawing("old.dxf", 2)
    assert "units" not in bare.config["section"]
    assert "It has no units" in " ".join(bare.found)
    save_drawing("metres.dxf", old_polyline, units=ezdxf.units.M)
    assert "200 m across" in refusal("import", "metres.dxf", "--thickness", 2)
    for name in ("old.dxf", "metres.dxf"):
        assert_same(bucklemap.import_drawing(name, 2, units="mm"), STUD | {"radius": 3})


def test_the_command_says_what_it_found_and_writes_a_config_that_runs():
    save_drawing("a.dxf", polyline(both_faces(POINTS, 2, 4), close=True))
    said = run("import", "a.dxf", "-o", "a.toml").stderr
    for part in (
        "1 LWPOLYLINE",
        "in mm",
        "outline of a sheet, 2 mm thick",
        "70 by 200 mm",
        "5 legs",
    ):
        assert part in said
    assert said.count("\n") == 4
    assert run("import", "a.dxf", "--thickness", 2).stdout == Path("a.toml").read_text()
    expected = bucklemap.solve(**STUD, radius=3, units="N_mm", method="design", yield_stress=350)
    designed = solve(Path("a.toml").read_text(), method="design", yield_stress=350)
    assert designed["Pn"] == pytest.approx(expected.Pn, rel=1e-6)
    assert "--force" in refusal("import", "a.dxf", "-o", "a.toml")


def test_an_outline_drawn_to_few_digits_is_read():
    points = corners([18, 60, 180, 66, 18], [50, 90, -90, -50], -50)
    faces = [
        (complex(round(p.real, 3), round(p.imag, 3)), turn) for p, turn in both_faces(points, 2, 4)
    ]
    imported = bucklemap.import_drawing(save_drawing("a.dxf", polyline(faces, close=True)))
    assert_same(imported, as_custom(points, 2) | {"radius": 3}, rel=1e-3)


def test_an_outline_with_sharp_inside_corners_is_read():
    faces = both_faces(POINTS, 2, 1)
    kept = [
        v
        for v, after in zip(faces, faces[1:] + faces[:1], strict=True)
        if abs(v[0] - after[0]) > 1e-9
    ]
    imported = bucklemap.import_drawing(save_drawing("a.dxf", polyline(kept, close=True)))
    assert_same(imported, STUD | {"radius": 1e-12})


def test_a_hem_is_read():
    line = [
        (35 + 5j, 0),
        (47.5 + 5j, -math.pi),
        (47.5, 0),
        (2.5, -math.pi / 2),
        (2.5j, 0),
        (90j, 0),
    ]
    section = bucklemap.import_drawing(save_drawing("a.dxf", polyline(line)), 2).config["section"]
    assert section["legs"] == pytest.approx([15, 50, 90])
    assert (section["turns"], section["radius"]) == ([-180, -90], 1.5)


def test_a_tube_is_read_by_its_mid_line_or_its_two_outlines():
    box = np.array([50j, 100j, 60 + 100j, 60, 0, 50j])
    loops = [vertices(box, 4, offset)[:-1] for offset in (0, 1, -1)]
    save_drawing("a.dxf", polyline(loops[0], close=True))
    save_drawing("b.dxf", lambda space: [add_polyline(space, it, close=True) for it in loops[1:]])
    tube = {"shape": "box", "web": 100, "flange": 60, "thickness": 2, "radius": 3}
    assert_same(bucklemap.import_drawing("a.dxf", 2), tube)
    assert_same(bucklemap.import_drawing("b.dxf"), tube)


def lines(*ends, **options):
    return lambda space: [space.add_line(*pair, **options) for pair in ends]


def test_a_web_may_end_in_the_middle_of_a_flange():
    save_drawing("a.dxf", lines(((-40, 0), (40, 0)), ((0, 0), (0, 150)), ((40, 150), (-40, 150))))
    section = {"shape": "i", "web": 150, "flange": 80, "thickness": 3}
    assert_same(bucklemap.import_drawing("a.dxf", 3), section)


def test_a_layer_may_be_chosen():
    def draw(space):
        add_polyline(space, vertices(POINTS), dxfattribs={"layer": "Steel"})
        space.add_spline([(0, 0), (5, 9), (20, 3)])

    save_drawing("a.dxf", draw)
    assert_same(bucklemap.import_drawing("a.dxf", 2, layers=["steel"]), STUD)
    assert "Choose among '0', 'Steel'" in refusal("import", "a.dxf", "--layer", "stele")


ANGLE = (((0, 0), (50, 0)), ((0, 0), (0, 80)))


@pytest.mark.parametrize(
    ("draw", "thickness", "expected"),
    [
        (lambda space: space.add_3dface([(7, 8), (5, 9), (20, 3)]), 2, r"3DFACE #\w+ on layer '0'"),
        (
            lines(*ANGLE, ((50.5, 0), (50.5, 10))),
            2,
            r"at \(50.5, 0\): it is not joined .* 0.5 away",
        ),
        (lines(*ANGLE, ((20, -5), (20, 30))), 2, r"at \(20, 0\): it crosses LINE"),
        (lines(*ANGLE, ANGLE[0]), 2, r"at \(25, 0\): it crosses LINE .* or lies on it"),
        (lines(*ANGLE, ((50, 0), (50, 9, 4))), 2, r"at \(50, 9\): it leaves the plane"),
        (lines(*ANGLE), None, r"it ends here.* Give --thickness"),
        (lines(*ANGLE), 40, "does not suit a section 80 across"),
        (
            polyline(both_faces(POINTS, 2), close=True),
            1.5,
            "outline of walls 2 thick, and not 1.5",
        ),
        (lambda space: space.add_circle((0, 0), 50), None, "is not a thin wall"),
        (lambda space: space.add_text("nothing"), 2, "no line or arc"),
    ],
)
def test_anything_else_is_refused_with_its_place(draw, thickness, expected):
    with pytest.raises(ValueError, match=f"^a.dxf: .*{expected}"):
        bucklemap.import_drawing(save_drawing("a.dxf", draw), thickness)


def test_a_damaged_drawing_is_refused_and_nothing_is_written():
    whole = Path(save_drawing("a.dxf", exploded)).read_bytes()
    random = np.random.default_rng(22)
    for content in (b"", b"AC1032\0\0", whole[: len(whole) // 2], random.bytes(999)):
        Path("b.dxf").write_bytes(content)
        assert "b.dxf: " in refusal("import", "b.dxf", "--thickness", 2, "-o", "b.toml")
        assert not Path("b.toml").exists()


LIST = [(70.5, 20), (70.5, 0), (0, 0), (0, 100), (0, 200), (70.5, 200), (70.5, 180)]


@pytest.mark.parametrize(
    ("head", "form", "encoding"),
    [
        ("", "{x},{y}\n", "utf-8"),
        ("", "{x}  {y}\r\n", "utf-8"),
        ("Stud\n\nNode,Y,X\n", "{n},{y},{x}\n", "utf-8-sig"),
        ("Stud 200 x 70.5 x 2\nx y\n", "{x} {y}\n", "utf-8"),
        ("x (mm);y (mm)\r\n", "{comma};{y}\r\n", "utf-16"),
        ("C 200 x 70 x 20\nx,y\n", "{x},{y}\n", "utf-8"),
        ('"x"\t"y"\r', '"{x}"\t"{y}"\r', "cp1252"),
    ],
)
def test_a_list_of_points_is_read_as_people_save_it(head, form, encoding):
    rows = (
        form.format(n=n, x=x, y=y, comma=str(x).replace(".", ",")) for n, (x, y) in enumerate(LIST)
    )
    Path("a.csv").write_bytes((head + "".join(rows)).encode(encoding))
    imported = bucklemap.import_drawing("a.csv", 2, units=None if "mm" in head else "mm")
    assert_same(imported, STUD | {"flange": 70.5})


def test_a_list_that_ends_at_its_start_is_closed():
    Path("a.csv").write_text("0,0\n0,100\n60,100\n60,0\n0,0\n")
    tube = {"shape": "box", "web": 100, "flange": 60, "thickness": 2}
    assert_same(bucklemap.import_drawing("a.csv", 2, "mm"), tube)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1,0,0\n2,50,0\n", "line 1: this is not one point"),
        ("x,y\n0,0\n5O,0\n", "line 3: '5O' is not a number"),
        ("x,y\n0,0\n50\n9,9\n", "line 3: this is not one point"),
        ("x,y,t\n0,0,2\n50,0,3\n", "line 1: the column 't' would not be read"),
        ("x (mm),y (in)\n0,0\n50,0\n", "differ in their units"),
        ("0;0\n1.000;0\n1.000;2,5\n", "line 2: '1.000' is not a number"),
        ("0;0\n1.200;0\n1.200;80\n", "line 2: .* could be a decimal or thousands"),
        ("\N{MINUS SIGN}20,0\nx,y\n0,0\n0,50\n", "line 1: .* is above the header"),
        ("Stud\nA,60,15\nid,x,y\nB,60,0\nC,0,0\n", "line 2: .* is above the header"),
        ("0,0\n", "fewer than two points"),
        ("0,0\n50,0\n50,20\n20,-9\n", r"the wall from line 3, at \(29.3103, 0\): it crosses"),
    ],
)
def test_a_bad_list_is_refused_with_its_line(text, expected):
    Path("a.csv").write_text(text)
    with pytest.raises(ValueError, match=expected):
        bucklemap.import_drawing("a.csv", 2)
