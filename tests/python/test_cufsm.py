import tomllib
from pathlib import Path

import numpy as np
import pytest
from scipy.io import savemat

import bucklemap
import finite_strips
from helpers import refusal, run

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
        ({"BC": "C-C"}, "C-C"),
        ({"constraints": [[1, 1, 1.0, 9, 1]]}, "constraints"),
        ({"prop": [[100, 200000, 100000, 0.3, 0.15, 50000]]}, "material 100"),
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


def test_the_command_names_it_in_the_config_too_and_refuses_other_files():
    savemat("model.mat", model(BC="C-F"))
    assert "C-F" in run("import", "model.mat", "-o", "model.toml").stderr
    assert "# Not represented: the end conditions" in Path("model.toml").read_text()
    assert "cannot read this" in refusal("import", "model.toml", "-o", "other.toml")
    savemat("model.mat", {"x": 1})
    assert "it has no prop" in refusal("import", "model.mat", "-o", "other.toml")
