import json
import tomllib

import numpy as np
import pytest

import bucklemap
import finite_strips
from helpers import DATA

STEEL = {"method": "exact", "E": 200000, "m": 1, "length": np.array([100, 600, 5000])}
SIZES = {"web": 200, "flange": 80, "thickness": 2}
C = [[80, 0], [0, 0], [0, 200], [80, 200]]
Z = [[-80, 0], [0, 0], [0, 200], [80, 200]]
LIP_45 = 20 / np.sqrt(2)


def chain(nodes):
    return [[i, i + 1, 2] for i in range(len(nodes) - 1)]


def solve(**keys):
    return bucklemap.solve(**{**STEEL, **keys})


def drawn(nodes, walls=None, **keys):
    return solve(shape="custom", nodes=nodes, walls=walls or chain(nodes), **keys)


@pytest.mark.parametrize(
    "load", [{}, {"bending": "top"}, {"bending": "left"}, {"ex": 9, "ey": -30}]
)
@pytest.mark.parametrize(
    ("keys", "nodes", "walls"),
    [
        ({"shape": "channel"}, C, None),
        ({"shape": "lipped_channel", "lip": 20}, [[80, 20], *C, [80, 180]], None),
        ({"shape": "lipped_channel", "lip": 0, "radius": 0}, C, None),
        ({"shape": "hat", "lip": 20}, [[80, -20], *C, [80, 220]], None),
        ({"shape": "zed"}, Z, None),
        (
            {"shape": "lipped_zed", "lip": 20, "lip_angle": 45},
            [[-80 - LIP_45, LIP_45], *Z, [80 + LIP_45, 200 - LIP_45]],
            None,
        ),
        ({"shape": "angle"}, C[:3], None),
        ({"shape": "box"}, C, [*chain(C), [3, 0, 2]]),
        ({"shape": "box", "radius": 0}, C, [*chain(C), [3, 0, 2]]),
        (
            {"shape": "I"},
            [[-40, 0], [0, 0], [40, 0], [-40, 200], [0, 200], [40, 200]],
            [[0, 1, 2], [1, 2, 2], [1, 4, 2], [3, 4, 2], [4, 5, 2]],
        ),
    ],
)
def test_a_named_shape_is_the_section_drawn_by_its_nodes(keys, nodes, walls, load):
    named, custom = solve(**SIZES, **keys, **load), drawn(nodes, walls, **load)
    np.testing.assert_allclose(named.stress, custom.stress, rtol=1e-8)
    assert list(named.mode) == list(custom.mode)


@pytest.mark.parametrize(("pattern", "side"), [("compression", None), ("gradient_y", "top")])
def test_a_named_lipped_channel_meets_the_reference(pattern, side):
    cases = json.loads((DATA / "sections_exact.json").read_text())
    (case,) = (case for case in cases if case["name"] == f"lipped_channel_{pattern}")
    sizes = {"web": 200, "flange": 93.1, "lip": 22.8, "thickness": 2.94}
    result = solve(shape="lipped_channel", **sizes, bending=side, length=case["half_wavelength"])
    np.testing.assert_allclose(result.stress, case["load_factor"], rtol=1e-6)


def test_outside_dimensions_lose_half_a_thickness_at_each_bend():
    outside = {"web": 202, "flange": np.array([[81], [82]]), "lip": np.array([[0], [21]])}
    result = solve(shape="lipped_channel", **outside, thickness=2, dimensions="outside")
    np.testing.assert_allclose(result.stress[0], drawn(C).stress, rtol=1e-8)
    np.testing.assert_allclose(result.stress[1], drawn([[80, 20], *C, [80, 180]]).stress, rtol=1e-8)


def test_rounded_corners_have_the_area_of_a_folded_sheet():
    keys = {"shape": "lipped_channel", **SIZES, "lip": 20, "dimensions": "outside", "radius": 3}
    result = solve(**keys, corner_segments=32, properties=True)
    flats = 200 + 2 * 80 + 2 * 20 - 8 * (3 + 2)
    assert result.A[0] == pytest.approx(2 * (flats + 2 * np.pi * 4), rel=1e-5)
    np.testing.assert_allclose(solve(**keys).stress, result.stress, rtol=5e-3)


@pytest.mark.parametrize("load", [{}, {"bending": "top"}])
def test_a_radius_rounds_a_custom_section_as_it_does_a_named_one(load):
    keys = {"radius": 4, "minima": "always", **load}
    named = solve(shape="lipped_channel", **SIZES, lip=20, **keys)
    custom = drawn([[80, 20], *C, [80, 180]], **keys)
    for name in ("stress", "stress_local", "stress_distortional"):
        np.testing.assert_allclose(custom[name], named[name], rtol=1e-7)


@pytest.mark.parametrize("bent", [False, True])
@pytest.mark.parametrize("radius", [0.1, 3, 15])
def test_the_chords_of_a_bend_agree_with_the_independent_solver(radius, bent):
    angles = np.linspace(0, np.pi / 2, 5)
    arc = (radius + 1) * (1 - np.column_stack([np.sin(angles), np.cos(angles)]))
    lower = np.vstack([C[0], arc])
    nodes = np.vstack([lower, lower[::-1] * [1, -1] + [0, 200]])
    stress = nodes[:, 1] / 100 - 1 if bent else np.ones(len(nodes))
    lengths = [30, 150, 1000]
    expected = [
        finite_strips.load_factor(nodes, chain(nodes), stress, length, 200000, 0.3, order=14)
        for length in lengths
    ]
    result = solve(**SIZES, radius=radius, bending="top" if bent else None, length=lengths)
    np.testing.assert_allclose(result.stress, expected, rtol=1e-6)


def test_a_lip_that_ends_within_its_bend_is_a_shorter_arc():
    lips = np.linspace(0, 0.1415, 60)
    result = bucklemap.solve(DATA / "cases/short_lip.toml", lip=lips)
    lowest = np.fmin(result.stress_local, result.stress_distortional)
    assert lowest[[0, -1]] == pytest.approx([11.02, 11.30], abs=0.005)
    assert np.abs(np.diff(np.log(lowest))).max() < 0.01
    assert bucklemap.solve(DATA / "cases/short_lip.toml").status == "ok"


def test_a_section_through_a_hole():
    config = DATA / "cases/through_a_hole.toml"
    result = bucklemap.solve(config)
    assert (result.stress, result.load) == pytest.approx((175.14, 24400), rel=2e-4)
    # Each part is drawn where it is, whichever of them buckles.
    shape = bucklemap.shape(config)
    assert (shape.y.min(), shape.y.max()) == pytest.approx((0, 91.221))
    assert np.hypot(shape.dx, shape.dy).max() == pytest.approx(1)


def test_two_channels_tied_back_to_back():
    config = DATA / "cases/back_to_back.toml"
    ties = [{"nodes": pair, "fixed": ["x", "y", "rotation"]} for pair in ([3, 11], [4, 12])]
    section = tomllib.loads(config.read_text())["section"]
    tied = bucklemap.solve(config, ties=ties, length=[6, 30, 200], m=1)
    expected = [
        finite_strips.load_factor(
            section["nodes"], section["walls"], [1] * 16, length, 29500, 0.3, ties=ties, order=10
        )
        for length in (6, 30, 200)
    ]
    np.testing.assert_allclose(tied.stress, expected, rtol=1e-6)
    # CUFSM's model of it, which is a little stiff for its mesh.
    rounded = bucklemap.solve(config, ties=ties, radius=0.1875, length=6.3, m=1)
    assert rounded.stress == pytest.approx(6.859, rel=2e-3)


def test_properties_of_a_channel_and_a_box():
    channel = solve(web=8, flange=2.5, thickness=0.075, length=50, properties=True)
    assert channel.Cw == pytest.approx(6.3859, abs=5e-5)
    assert channel.shear_centre_x == pytest.approx(-3 * 2.5**2 / (8 + 6 * 2.5))
    assert (channel.centroid_x, channel.centroid_y) == pytest.approx((2.5**2 / 13, 4))
    assert pytest.approx((0.975, 13 * 0.075**3 / 3)) == (channel.A, channel.J)
    assert channel.Ix == pytest.approx(0.075 * (8**3 / 12 + 5 * 16) + 5 * 0.075**3 / 12)

    box = solve(shape="box", **SIZES, length=500, properties=True)
    assert (box.J, box.shear_centre_x) == pytest.approx((4 * 16000**2 / 280 + 560 * 8 / 3, 40))
    assert box.Cw == pytest.approx(2 * 16000**2 * 120**2 / (24 * 280))


def test_a_long_beam_buckles_at_the_textbook_moment():
    beam = solve(shape="i", **SIZES, bending="top", length=20000)
    euler = np.pi**2 * 200000 * (2 * 2 * 80**3 / 12) / 20000**2
    twist = 200000 / 2.6 * 360 * 8 / 3 + euler * 100**2
    assert beam.moment == pytest.approx(np.sqrt(euler * twist), rel=2e-3)


def test_the_sense_of_bending_and_restraint_set_the_stress():
    for side, stress in [("right", [1, -2 / 7, -2 / 7, 1]), ("left", [-3.5, 1, 1, -3.5])]:
        np.testing.assert_allclose(
            solve(**SIZES, bending=side).stress, drawn(C, stress=stress).stress, rtol=1e-8
        )
    restrained = solve(shape="zed", **SIZES, bending="top", restrained=True)
    np.testing.assert_allclose(restrained.stress, drawn(Z, stress=[-1, -1, 1, 1]).stress, rtol=1e-8)


def test_sheathing_springs_at_mid_flange_can_be_swept():
    config = {
        "section": SIZES,
        "member": {"length": 1000, "m": 1},
        "material": {"E": 200000},
        "supports": {"springs": [{"wall": 2, "x": 0.05, "rotation": [0, 500, 5000]}]},
        "analysis": {"method": "exact"},
    }
    data = bucklemap.sweep(config)
    nodes = [*C[:3], [40, 200], C[3]]
    for stiffness in data.spring1_rotation.values:
        springs = [{"node": 3, "x": 0.05, "rotation": stiffness}]
        expected = finite_strips.load_factor(
            nodes, chain(nodes), [1] * 5, 1000, 200000, 0.3, springs
        )
        assert data.stress.sel(spring1_rotation=stiffness) == pytest.approx(expected, rel=1e-6)
        assert bucklemap.solve(data, spring1_rotation=stiffness).stress == pytest.approx(expected)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"nodes": [*C[:3], C[2]]}, "wall 2 has zero length: nodes 2 and 3"),
        ({"walls": [*chain(C), [2, 1, 3]]}, "wall 3 repeats wall 1"),
        ({"nodes": [*C[:3], [0, 50]]}, "wall 2 lies on wall 1"),
        ({"nodes": [*C[:2], [40, 0], C[3]], "walls": [[0, 1, 2], [2, 3, 2]]}, "touch"),
        ({"radius": 100}, "radius"),
        ({"ties": [{"nodes": [0], "fixed": ["x"]}]}, "nodes"),
        ({"ties": [{"nodes": [0, 4], "fixed": ["x"]}]}, "from 0 to 3"),
        ({"walls": chain(C)[:2]}, "node 3 is on no wall"),
        ({"walls": [[0, 4, 2]]}, "wall 0 names node 4"),
        ({"walls": [[0, 1, 0]]}, "wall 0 has the thickness 0"),
        ({"walls": [[0, 1, 2]] * 257}, "the limit is 256"),
        ({"stress": [-1, -1, 0, -1]}, "no node is in compression.*node 2"),
        ({"stress": [1, 1]}, "one for each node"),
        ({"stress": [1] * 4, "bending": "top"}, "bending has no use"),
        ({"springs": [{"node": 4, "x": 1}]}, "from 0 to 3"),
        ({"method": "classical"}, 'Set method = "exact"'),
    ],
)
def test_bad_geometry_is_named(keys, expected):
    with pytest.raises(ValueError, match=expected):
        solve(**{"shape": "custom", "nodes": C, "walls": chain(C), **keys})


def test_a_flange_too_narrow_for_its_corners_is_refused():
    with pytest.raises(ValueError, match="point 1: the flange is too narrow"):
        solve(shape="lipped_channel", **SIZES | {"flange": [80, 7, 80]}, lip=20, radius=4)
