import json
import tomllib
from pathlib import Path

import hdf5storage
import numpy as np
import pytest
from scipy.io import savemat
from scipy.linalg import eigh

import bucklemap
import finite_strips
import spline_strips
from helpers import DATA, refusal, run

# A channel meshed with two strips a flange and four in the web, bent about its strong axis.
POINTS = [(50, 0), (25, 0), *((0, y) for y in range(0, 101, 25)), (25, 100), (50, 100)]


def model(**changes):
    return {
        "prop": [[100, 200000, 200000, 0.3, 0.3, 200000 / 2.6]],
        "node": np.array([[i + 1, x, y, 1, 1, 1, 1, y - 50] for i, (x, y) in enumerate(POINTS)]),
        "elem": [[i, i, i + 1, 1.0, 100] for i in range(1, 9)],
        "lengths": [50.0, 400.0],
        "springs": 0,
        "constraints": 0,
        **changes,
    }


def test_a_model_imports_with_its_mesh_merged_and_its_supports_kept():
    saved = model(springs=[[1, 8, 0, 0.5, 0, 0.25, 30, 0, 0, 0]], BC="S-S")
    saved["node"][2, 4] = 0
    savemat("model.mat", saved)
    assert run("import", "model.mat", "-o", "model.toml").stderr == ""
    assert len(tomllib.loads(Path("model.toml").read_text())["section"]["walls"]) == 4

    mesh = (POINTS, [(i, i + 1, 1.0) for i in range(8)], saved["node"][:, 7])
    supports = ([{"node": 7, "x": 0.5, "y": 0.25, "rotation": 30}], [{"node": 2, "fixed": ["y"]}])
    expected = [finite_strips.load_factor(*mesh, L, 200000, 0.3, *supports) for L in (50, 400)]
    np.testing.assert_allclose(bucklemap.sweep("model.toml").load_factor, expected, rtol=1e-6)


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"BC": "C-C", "lengths": 0}, "C-C"),
        ({"BC": "C-C", "neigs": 3}, "neigs"),
        ({"constraints": [[1, 1, 0.5, 9, 1]]}, "constraints, row 1"),
        ({"constraints": [[1, 1, 1.0, 9, 2]]}, "constraints, row 1"),
        ({"constraints": [[1, 1, 1.0, 9, 1, 1.0, 8, 1]]}, "constraints, row 1"),
        ({"constraints": [[1, 1, 1.0, 9, 1], [9, 1, 1.0, 5, 1]]}, "constraints, row 1"),
        ({"springs": [[1, 1, 9, 1, 1, 1, 1, 0, 0, 0]]}, "spring 1"),
        ({"springs": [[1, 1, 5.0, 0]]}, "spring 1"),
        ({"m_all": np.array([np.array([1, 2, 3]), np.array([1])], dtype=object)}, "m_all"),
        ({"GBTcon": {"glob": 0, "dist": [1, 1], "local": 0, "other": 0}}, "GBTcon"),
    ],
)
def test_what_cannot_be_represented_is_named(changes, named):
    savemat("model.mat", model(**changes))
    (note,) = bucklemap.import_cufsm("model.mat").left_out
    assert named in note


def imported_sweep(**changes):
    savemat("model.mat", model(**changes))
    assert run("import", "model.mat", "-o", "model.toml", "--force").stderr == ""
    return bucklemap.sweep("model.toml")


def independent(length, modulus=200000, springs=()):
    mesh = (POINTS, [(i, i + 1, 1.0) for i in range(8)], model()["node"][:, 7])
    return finite_strips.load_factor(*mesh, length, modulus, 0.3, springs, order=10)


@pytest.mark.parametrize(
    "changes",
    [
        *({name: blank} for name in ("GBTcon", "BC", "m_all", "springs") for blank in (0, [])),
        {"BC": "", "constraints": [], "lengths": [0, 50.0, 400.0]},
        {"springs": [[0] * 10], "constraints": [[0] * 5], "m_all": np.array([[1], [1]], object)},
        {"GBTcon": {"glob": [1] * 4, "dist": [], "local": [1] * 9, "other": [1] * 16}},
    ],
    ids=str,
)
def test_fields_that_change_nothing_pass_in_silence(changes):
    assert imported_sweep(**changes).load_factor[1] == pytest.approx(independent(400), rel=1e-6)


def test_a_spring_to_the_ground_is_kept_whatever_its_local_flag():
    result = imported_sweep(springs=[[1, 9, 0, 0.5, 0, 0.25, 0, 1, 0, 0]])
    expected = independent(400, springs=[{"node": 8, "x": 0.5, "y": 0.25}])
    assert result.load_factor[1] == pytest.approx(expected, rel=1e-6)


def test_one_term_is_that_many_half_waves():
    assert imported_sweep(m_all=4).load_factor[1] == pytest.approx(independent(100), rel=1e-6)


def test_a_strip_of_no_thickness_is_left_out():
    saved = model()
    hole = {
        "node": np.vstack([saved["node"], [10, 60, 100, 1, 1, 1, 1, 50]]),
        "elem": [*saved["elem"], [9, 9, 10, 0, 100]],
    }
    assert imported_sweep(**hole).load_factor[1] == pytest.approx(independent(400), rel=1e-6)


def test_a_hole_may_cut_the_section_in_two():
    run("import", DATA / "cases/zero_strip.mat", "-o", "model.toml")
    config = tomllib.loads(Path("model.toml").read_text())
    section = config["section"]["nodes"], config["section"]["walls"], config["load"]["stress"]
    expected = finite_strips.load_factor(*section, 4, 29500, 0.3, order=10)
    assert bucklemap.sweep("model.toml").load_factor.item() == pytest.approx(expected, rel=1e-6)


def test_constraint_equations_become_ties():
    saved = model(constraints=[[2, 2, 1, 8, 2, 0, 0, 0], [2, 4, 1, 8, 4, 0, 0, 0]])
    # CUFSM lets the equation override this.
    saved["node"][1, 4] = 0
    mesh = (POINTS, [(i, i + 1, 1.0) for i in range(8)], saved["node"][:, 7])
    ties = [{"nodes": [1, 7], "fixed": ["y", "rotation"]}]
    expected = finite_strips.load_factor(*mesh, 400, 200000, 0.3, ties=ties, order=10)
    assert imported_sweep(**saved).load_factor[1] == pytest.approx(expected, rel=1e-6)


ARC = [(5 - 5 * np.sin(a), 5 - 5 * np.cos(a)) for a in np.linspace(0, np.pi / 2, 5)]


@pytest.mark.parametrize(
    ("points", "bends"),
    [
        ([(50, 0), (25, 0), *ARC, (0, 60)], [1, 2, 3, 4]),
        ([(50, 0), (3, 0), (0, 3), (0, 60)], [1]),
        ([(0, 0), (0, 30), (4, 34), (0, 38), (0, 70)], None),
        ([(0, 0), (20, 20), (45, 20), (65, 0)], None),
    ],
    ids=["an arc", "a chamfer", "a stiffener", "the crest of a sheet"],
)
def test_bends_are_found(points, bends):
    nodes = [[i + 1, x, y, 1, 1, 1, 1, 1] for i, (x, y) in enumerate(points)]
    savemat("model.mat", model(node=nodes, elem=model()["elem"][: len(points) - 1]))
    assert bucklemap.import_cufsm("model.mat").config["section"].get("bends") == bends


def test_a_matlab_7_3_file():
    terms = np.empty(2, object)
    terms[:] = np.array([1.0, 2, 3]), np.array([1.0, 2])
    fields = {name: np.array(value, float) for name, value in model().items()}
    spaces = dict.fromkeys(["glob", "dist", "local", "other"], np.empty(0))
    hdf5storage.savemat(
        "model.mat",
        fields | {"BC": "S-S", "m_all": terms, "GBTcon": spaces},
        store_python_metadata=False,
    )
    assert Path("model.mat").read_bytes().startswith(b"MATLAB 7.3")
    run("import", "model.mat", "-o", "model.toml")
    lowest = min(independent(400 / m) for m in range(1, 8))
    assert bucklemap.sweep("model.toml").load_factor[1] == pytest.approx(lowest, rel=1e-6)


def test_the_lowest_of_twenty_terms_governs():
    run("import", DATA / "cases/twenty_terms.mat", "-o", "model.toml")
    result = bucklemap.sweep("model.toml").sel(length=92)
    assert (result.load_factor, result.half_waves) == (pytest.approx(0.35255, abs=5e-6), 13)


def test_a_lone_zero_for_the_cfsm_spaces():
    assert run("import", DATA / "cases/gbtcon_zero.mat", "-o", "model.toml").stderr == ""
    assert bucklemap.sweep("model.toml").load_factor.item() == pytest.approx(11.2811, abs=5e-5)


def test_a_model_without_lengths_gives_the_minima():
    assert run("import", DATA / "cases/no_lengths.mat", "-o", "model.toml").stderr == ""
    config = tomllib.loads(Path("model.toml").read_text())
    section = config["section"]["nodes"], config["section"]["walls"], config["load"]["stress"]
    result = bucklemap.solve("model.toml")
    waves = result.half_wavelength_local * np.array([0.99, 1, 1.01])
    curve = [finite_strips.load_factor(*section, wave, 29500, 0.3) for wave in waves]
    assert result.load_factor_local == pytest.approx(min(curve), rel=1e-6)


@pytest.mark.parametrize(
    "changes",
    [
        {"BC": "C-F", "lengths": 0},
        {"BC": 7},
        {"springs": [[1, 1, 9, -1, 0, 0, 0, 0, 0, 0]]},
    ],
    ids=str,
)
def test_a_config_that_may_be_too_high_does_not_run_until_it_is_edited(changes):
    savemat("model.mat", model(**changes))
    assert "will not run as it is" in run("import", "model.mat", "-o", "m.toml", status=2).stderr
    assert "# Not represented: " in Path("m.toml").read_text()
    assert "higher answer" in refusal("sweep", "m.toml", "-o", "out.h5")
    config = bucklemap.import_cufsm("model.mat").config
    with pytest.raises(ValueError, match="higher answer"):
        bucklemap.sweep(config)
    del config["analysis"]["unresolved"]
    assert (bucklemap.sweep(config).status == 0).all()


def test_a_cantilever():
    assert run("import", DATA / "cases/cantilever.mat", "-o", "m.toml").stderr == ""
    assert bucklemap.sweep("m.toml").load_factor.item() == pytest.approx(0.084, abs=1e-3)


@pytest.mark.parametrize(
    ("name", "ends"),
    [("C-C", "fixed"), ("S-C", "fixed_pinned"), ("C-G", "fixed_guided"), ("F-C", "fixed_free")],
)
def test_end_conditions(name, ends):
    corners = [POINTS[i] for i in (0, 2, 6, 8)], [(i, i + 1, 1) for i in range(3)]
    expected = spline_strips.load_factor(*corners, [-50, -50, 50, 50], 400, ends, E=200000, nu=0.3)
    result = imported_sweep(BC=name, lengths=400, m_all=np.arange(1, 9))
    assert result.load_factor.item() == pytest.approx(expected, rel=1e-3)


def test_each_strip_keeps_its_material():
    """CUFSM's Ex is across a strip, and its Ey along the member."""
    prop = [*model()["prop"], [7, 8000, 24000, 0.1, 0.3, 3500]]
    elem = [[i, i, i + 1, 1.0, 7 if i > 4 else 100] for i in range(1, 9)]
    other = {"walls": [4, 5, 6, 7], "E": 24000, "E_across": 8000, "G": 3500, "nu": 0.3}
    mesh = (POINTS, [(i, i + 1, 1.0) for i in range(8)], model()["node"][:, 7])
    expected = finite_strips.load_factor(*mesh, 400, 200000, 0.3, order=10, materials=[other])
    assert imported_sweep(prop=prop, elem=elem).load_factor[1] == pytest.approx(expected, rel=1e-6)


def test_a_number_of_eigenvalues_becomes_roots():
    result = imported_sweep(neigs=2)
    mesh = (POINTS, [(i, i + 1, 1.0) for i in range(8)], model()["node"][:, 7])
    stiffness, work, _ = finite_strips.matrices(*mesh, 400, 200000, 0.3, order=10)
    expected = 1 / eigh(work, stiffness, eigvals_only=True)[-2]
    assert result.load_factor_2[1] == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [({"lengths": [1e9]}, "out of range"), ({"lengths": [1.0, 2.0]}, "above_limit")],
)
def test_an_import_whose_config_does_not_solve_fails(changes, cause):
    savemat("model.mat", model(**changes))
    assert cause in refusal("import", "model.mat", "-o", "model.toml")


def test_other_files_are_refused():
    Path("text.mat").write_text("no model")
    assert "cannot read this" in refusal("import", "text.mat", "-o", "other.toml")
    savemat("model.mat", {"x": 1})
    assert "it has no prop" in refusal("import", "model.mat", "-o", "other.toml")


@pytest.mark.parametrize(
    ("stress", "load"),
    [
        (lambda x, y: 33 + 0 * x, {}),
        (lambda x, y: y - 50, {"bending": "top"}),
        (lambda x, y: 12.5 - x, {"bending": "left"}),
    ],
)
def test_design_takes_a_model_under_a_thrust_or_a_plain_moment(stress, load):
    saved = model(BC="C-C", lengths=[1500.0])
    saved["node"] = np.column_stack([saved["node"][:, :7], stress(*saved["node"][:, 1:3].T)])
    savemat("model.mat", saved)
    assert "bucklemap import" in refusal("design", "model.mat")
    run("import", "model.mat", "-o", "model.toml")
    (imported,) = json.loads(run("design", "model.toml", "--yield-stress=350", "--json").stdout)
    named = {"web": 100, "flange": 50, "thickness": 1, "E": 2e5, "yield_stress": 350, **load}
    expected = bucklemap.solve(**named, method="design", length=1500, length_factor=0.5)
    output = "M_lrfd" if load else "P_lrfd"
    assert imported[output] == pytest.approx(expected[output], rel=1e-6)


def test_design_takes_the_lengths_and_roots_of_a_model_but_no_combined_stress():
    savemat("model.mat", model(neigs=5))
    run("import", "model.mat", "-o", "model.toml")
    assert len(run("design", "model.toml", "--yield-stress=350").stdout.splitlines()) == 3
    run("design", "model.toml", "--yield-stress=350", "--length=900", "-o", "sheet.pdf")
    combined = "--stress=[1, 1, 3, 3]"
    assert "combined stress" in refusal("design", "model.toml", "--yield-stress=350", combined)


def test_design_tells_restrained_bending_of_a_zed_from_free_bending():
    nodes = np.array([[-60, 0], [0, 0], [0, 200], [60, 200]])
    zed = {"shape": "custom", "nodes": nodes, "walls": [[i, i + 1, 2] for i in range(3)]}
    zed |= {"method": "design", "E": 2e5, "yield_stress": 350, "length": 2000}
    x, y = (nodes - [0, 100]).T
    # Free bending has no moment about y: Ixy / Iy is 2.5.
    for stress, restrained in [(-y, True), (2.5 * x - y, False)]:
        expected = bucklemap.solve(**zed, bending="bottom", restrained=restrained).Mn
        assert bucklemap.solve(**zed, stress=stress).Mn == expected
