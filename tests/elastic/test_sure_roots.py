"""Elastic roots that were once false or missing, and others of their kinds."""

import numpy as np
import pytest
from scipy.linalg import eigh

import bucklemap
import members
from helpers import DATA, refusal, run
from members import case, solved
from sections import custom, random_section

INSTRUCTION_SETS = ["auto", "scalar"]


@pytest.mark.parametrize("simd", INSTRUCTION_SETS)
@pytest.mark.parametrize(
    ("name", "right"),
    [
        ("spring_on_bent_stud", {"stress_local": 1064.21, "half_wavelength_local": 54.6}),
        (
            "spring_on_bent_stud",
            {"stress_distortional": 678.67, "half_wavelength_distortional": 313.4},
        ),
        ("tied_channels", {"stress_local": 178.302, "half_wavelength_local": 132.0}),
        ("plate_pulled_across", {"k": 12.05735, "half_waves": 7}),
        ("shear_with_sliver", {"shear_force": 34443, "half_wavelength": 252.4}),
    ],
    ids=str,
)
def test_each_case_has_its_right_value(name, right, simd):
    result = solved(name, simd=simd)
    assert {output: result[output] for output in right} == pytest.approx(right, rel=3e-4)


def test_a_status_and_its_minima_do_not_depend_on_the_instruction_set():
    random = np.random.default_rng(40)
    for number in range(round(60 * members.TRIALS)):
        *section, supports = random_section(random, parts=1 + number % 2, least_walls=2)
        fused, plain = (custom(*section, **supports, simd=simd) for simd in INSTRUCTION_SETS)
        assert (fused.status, fused.minima) == (plain.status, plain.minima) != ("no_root", "none")
        for name in ("stress_local", "stress_distortional"):
            np.testing.assert_allclose(fused[name], plain[name], rtol=1e-6)


@pytest.mark.parametrize("simd", INSTRUCTION_SETS)
def test_a_long_tied_column_has_eulers_load_and_its_shares_or_a_status(simd):
    lengths = np.geomspace(1e4, 1.2e6, 60)
    keys = {"length": lengths, "m": 1, "minima": False, "simd": simd}
    root, shared = solved("tied_channels", **keys), solved("tied_channels", **keys, shares=True)
    # Each channel bends about its own axis, since the ties let them slide. They also stop the webs
    # from contracting, since one is stretched and the other compressed.
    inertia = 2 * (2 * 2 * 60**3 / 3 - 360 * 20**2 + 120 * 20**2 * (1 / 0.91 - 1) + 40)
    euler = np.pi**2 * 200000 * inertia / lengths**2
    is_sure = root.status == "ok"
    np.testing.assert_allclose(root.load[is_sure], euler[is_sure], rtol=2e-3)
    assert np.ptp((root.load / euler)[is_sure & (lengths > 3e4)]) < 2e-4
    np.testing.assert_allclose(shared.share_overall[shared.status == "ok"], 1, atol=0.05)
    assert is_sure[lengths < 2e5].all()
    assert (shared.status[lengths < 6e4] == "ok").all()
    assert root.status[-1] == "no_root"


def test_a_member_that_cannot_buckle_has_no_root():
    result = solved("held_compression_flange", hy=[-100, 100, 150], bending="top")
    assert list(result.status[1:]) == ["above_limit"] * 2
    assert np.isnan(result.moment[1:]).all()
    assert np.isnan(solved("held_compression_flange").moment)


def column_on_springs(rigidity, length, stiffness, far_end):
    """By Ritz's method, with the near end fixed."""
    x, weights = np.polynomial.legendre.leggauss(60)
    factor = np.polynomial.Polynomial([1, 2, 1]) * np.polynomial.Polynomial(
        {"free": [1], "pinned": [1, -1], "fixed": [1, -2, 1]}[far_end]
    )
    factor = factor.convert(kind=np.polynomial.Legendre)
    shapes = [factor * np.polynomial.Legendre.basis(n) for n in range(30)]

    def energy(order):
        values = np.array([shape.deriv(order)(x) for shape in shapes]) * (2 / length) ** order
        return values * weights @ values.T

    return 1 / eigh(energy(1), rigidity * energy(2) + stiffness * energy(0), eigvals_only=True)[-1]


@pytest.mark.parametrize(
    ("name", "far_end", "factor", "right"),
    [
        ("propped_column_on_springs", "pinned", 0.7, 99671),
        ("cantilever_on_springs", "free", 2, 33057),
        ("propped_column_on_springs", "fixed", 0.5, None),
    ],
)
def test_springs_with_a_length_factor_give_a_safe_load(name, far_end, factor, right):
    rigidity = 200000 * 200000
    if right:
        assert column_on_springs(rigidity, 6000, case(name)["spring_x"], far_end) == pytest.approx(
            right, 1e-4
        )
        assert 0.85 * right < solved(name).load <= right
    springs = np.geomspace(1e-5, 0.05, 40)
    loads = solved(name, spring_x=springs, length_factor=factor).load
    true = np.array([column_on_springs(rigidity, 6000, each, far_end) for each in springs])
    assert (loads <= true * (1 + 1e-6)).all()
    assert (loads > 0.6 * true).all()
    assert loads[0] > 0.98 * true[0]


def test_a_pull_across_a_plate_leaves_its_closed_form():
    random = np.random.default_rng(41)
    alpha, pull = np.exp(random.uniform([[-2], [-3]], [[3], [5]], (2, 300)))
    waves = np.arange(1, 2000)[:, None] / alpha
    work = waves**2 - pull
    expected = np.where(work > 0, (waves**2 + 1) ** 2 / work, np.inf).min(axis=0)
    result = solved("plate_pulled_across", alpha=alpha, transverse=-pull)
    np.testing.assert_allclose(result.k, expected, rtol=1e-9)


@pytest.mark.parametrize("length", [None, 3000])
def test_a_sliver_changes_nothing_in_shear_under_a_thrust(length):
    result = solved("shear_with_sliver", lip=[0, 3e-5, 2e-4, 1e-3], length=length)
    np.testing.assert_allclose(result.shear_force, result.shear_force[0], rtol=1e-4)


def test_lips_that_meet_a_wall_are_bad_input():
    config = DATA / "cases/overlapping_lips.toml"
    assert "overlapping_lips.toml:7: the lips" in refusal("solve", config)
    for keys in [
        {"radius": 3},
        {"lip": 55, "lip_angle": 100},
        {"shape": "lipped_zed", "lip": 55, "lip_angle": 160},
        {"shape": "lipped_angle", "lip": 101},
    ]:
        with pytest.raises(ValueError, match="lips cross"):
            solved("overlapping_lips", **keys)
    for keys in [{"lip": 50}, {"shape": "hat"}, {"shape": "lipped_zed"}, {"lip_angle": 45}]:
        assert solved("overlapping_lips", **keys).status == "ok"


def test_they_spoil_only_their_own_points_of_a_sweep(tmp_path):
    text = (DATA / "cases/overlapping_lips.toml").read_text()
    (tmp_path / "lips.toml").write_text(text.replace("lip = 60", "lip = [20, 50, 60]"))
    run("sweep", "lips.toml", "-o", "lips.h5")
    assert list(bucklemap.words(bucklemap.open("lips.h5").status)) == ["ok", "ok", "bad_input"]
