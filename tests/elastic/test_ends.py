from pathlib import Path

import numpy as np
import pytest

import bucklemap
import spline_strips
from helpers import refusal, rows, run, table
from sections import STEEL, custom, random_section

ENDS = {"fixed": 0.5, "fixed_pinned": np.pi / 4.4934095, "fixed_guided": 1, "fixed_free": 2}
STUD = {**STEEL, "shape": "lipped_channel", "web": 120, "flange": 60, "lip": 15, "thickness": 1.5}
#: Of the reference members.
REFERENCE_ERROR = 2e-4


@pytest.mark.parametrize("tolerance", [None, 1e-4])
def test_the_reference_members(tolerance):
    for row in table("end_conditions.csv"):
        expected = float(row.pop("stress"))
        bending = {"bending": row["bending"], "restrained": True} if row["bending"] else {}
        sizes = {name: float(row[name]) for name in ("web", "flange", "lip", "thickness", "length")}
        result = bucklemap.solve(
            **STEEL, **sizes, **bending, shape=row["shape"], ends=row["ends"], tolerance=tolerance
        )
        assert result.error_estimate <= (tolerance or 1e-3)
        assert abs(result.stress / expected - 1) <= result.error_estimate + REFERENCE_ERROR, row


@pytest.mark.parametrize(
    ("length", "held", "k"),
    [(1, ["y"], 6.743), (2, ["y"], 4.847), (3, ["y"], 4.406), (1, ["y", "rotation"], 10.074)],
)
def test_plates_with_fixed_loaded_edges(length, held, k):
    restraints = [{"node": node, "fixed": held} for node in (0, 1)]
    plate = [[0, 0], [1, 0]], [[0, 1, 0.01]], [1, 1]
    result = custom(*plate, length=length, ends="fixed", restraints=restraints, tolerance=1e-5)
    assert result.stress / (np.pi**2 * 200000 * 0.01**2 / 10.92) == pytest.approx(k, abs=6e-4)
    assert result.half_waves == length


@pytest.mark.parametrize("ends", ENDS)
def test_long_columns_tend_to_their_effective_lengths(ends):
    length = np.array([3e4, 1e6])
    result = bucklemap.solve(**STUD, length=length, ends=ends, tolerance=1e-4, properties=True)
    euler = np.pi**2 * 200000 * result.Iy / (ENDS[ends] * length) ** 2
    assert result.load[0] == pytest.approx(euler[0], rel=3e-3)
    assert result.load[1] == pytest.approx(euler[1], rel=2e-4)
    assert (result.mode[1], result.half_waves[1]) == ("flexural", 1)


def test_random_members_agree_with_an_independent_solver():
    random = np.random.default_rng(11)
    for case in range(8):
        *section, supports = random_section(random, parts=1 + (case == 7))
        keys = {"length": random.uniform(100, 600), "ends": list(ENDS)[case % 4], **supports}
        result = custom(*section, **keys)
        expected = spline_strips.load_factor(*section, E=200000, nu=0.3, **keys)
        # That solver is itself up to so far too high.
        assert -1e-3 <= result.load_factor / expected - 1 <= result.error_estimate, case


def test_on_awkward_members_holding_an_end_never_lowers_the_root_and_the_estimate_holds():
    random = np.random.default_rng(12)
    for case in range(24):
        *section, supports = random_section(random, parts=1 + (case % 6 == 5))
        keys = {"length": 10 ** random.uniform(1.7, 4.3), **supports}
        results = {ends: custom(*section, **keys, ends=ends) for ends in ["pinned", *ENDS]}
        assert all(result.status != "no_root" for result in results.values()), case
        root = {ends: np.nan_to_num(r.load_factor, nan=np.inf) for ends, r in results.items()}
        assert min(root["fixed"], root["fixed_pinned"]) >= root["pinned"] * (1 - 1e-8), case
        for more, less in [("fixed", "fixed_pinned"), ("fixed_guided", "fixed_free")]:
            assert root[more] >= root[less] * (1 - 1e-3), case
        ends = list(ENDS)[case % 4]
        if results[ends].status == "ok":
            # A free end's corners converge slowly, so the finer solve may have no sure answer.
            tries = (custom(*section, **keys, ends=ends, tolerance=t) for t in (5e-5, 2e-4, 3e-4))
            finer = next(result for result in tries if result.status == "ok").load_factor
            assert abs(root[ends] / finer - 1) <= results[ends].error_estimate, case


def test_a_free_end_has_a_local_mode_of_its_own():
    """Ishlinskii's: (1 - nu)(3 + nu) for a long hinged plate with a free loaded edge."""
    restraints = [{"node": node, "fixed": ["y"]} for node in (0, 1)]
    plate = [[0, 0], [1, 0]], [[0, 1, 0.01]], [1, 1]
    result = custom(*plate, length=20, ends="fixed_free", restraints=restraints, tolerance=1e-4)
    assert result.stress / (np.pi**2 * 200000 * 0.01**2 / 10.92) == pytest.approx(2.31, rel=1e-4)


@pytest.mark.parametrize(
    ("keys", "space"),
    [
        ({"length": 1000}, "local"),
        ({"length": 1500, "thickness": 4}, "distortional"),
        ({"length": 30000}, "overall"),
    ],
)
def test_the_shares_are_like_those_of_the_pinned_buckle(keys, space):
    fixed = bucklemap.solve(**STUD | keys, ends="fixed", shares=True)
    effective = {"length": keys["length"] / (1 if space == "local" else 2.5)}
    pinned = bucklemap.solve(**STUD | keys | effective, shares=True)
    shares = {name: fixed[f"share_{name}"] for name in ("local", "distortional", "overall")}
    assert sum(shares.values()) == pytest.approx(1)
    assert max(shares, key=shares.get) == space
    assert shares[space] == pytest.approx(pinned[f"share_{space}"], abs=0.1)
    assert fixed.mode == pinned.mode


@pytest.mark.parametrize(
    ("ends", "curve"),
    [
        ("pinned", lambda s: np.sin(np.pi * s)),
        ("fixed", lambda s: np.sin(np.pi * s) ** 2),
        ("fixed_guided", lambda s: np.sin(np.pi * s / 2) ** 2),
        ("fixed_free", lambda s: 1 - np.cos(np.pi * s / 2)),
    ],
)
def test_a_long_member_takes_eulers_shape(ends, curve):
    member = bucklemap.member(**STUD, length=40000, ends=ends)
    web = member.isel(station=(member.wall == 2) & (member.along == 0.5))
    np.testing.assert_allclose(web.dx, curve(web.z / 40000), atol=3e-3)
    np.testing.assert_allclose(member.dy, 0, atol=3e-3)
    # Sections stay plane, and square to the bent axis.
    slope = np.gradient(web.dx, web.z, edge_order=2)
    to_centroid = (2 * 60 * 30 + 2 * 15 * 60) / 270
    np.testing.assert_allclose(web.dz / to_centroid, slope, atol=0.03 * abs(slope).max())
    np.testing.assert_allclose(bucklemap.shape(**STUD, length=40000, ends=ends).dx, 1, atol=3e-3)


def test_sweeps_samples_and_tables_give_the_same_points():
    keys = {**STEEL, "web": 100, "thickness": 2, "flange": 50, "ends": "fixed_free"}
    lengths = np.linspace(300, 3000, 11)
    expected = bucklemap.solve(**keys, length=lengths, threads=1).stress
    config = {
        "section": {"web": 100, "flange": 50, "thickness": 2},
        "member": {"length": lengths, "ends": "fixed_free"},
        "material": {"E": 200000},
        "analysis": {"method": "exact"},
    }
    swept = bucklemap.sweep(config)
    np.testing.assert_array_equal(swept.stress, expected)
    assert swept.attrs["tolerance"] == 1e-3
    sampled = bucklemap.sweep(config | {"sampling": {"count": 8}})
    assert set(sampled.stress.values) <= set(expected)
    Path("in.csv").write_text("length\n" + "\n".join(map(str, [*lengths, -1])))
    flags = [f"--{name}={value}" for name, value in keys.items()]
    *solved, bad = rows(run("solve", "--points=in.csv", *flags, status=2).stdout)
    np.testing.assert_array_equal([float(row["stress"]) for row in solved], expected)
    assert bad["status"] == "bad_input"


def test_a_member_above_the_limit_has_no_outputs():
    result = bucklemap.solve(**STUD | {"length": [4, 500]}, ends="fixed", minima=True)
    assert list(result.status) == ["above_limit", "ok"]
    assert np.isnan([result.stress[0], result.stress_local[0], result.error_estimate[0]]).all()
    assert (result.mode[0], result.minima[0], result.half_waves[0]) == ("none", "none", 0)
    assert result.stress_local[1] == bucklemap.solve(**STUD).stress_local


@pytest.mark.parametrize(
    ("flag", "cause"),
    [
        ("--m=2", "m is for pinned ends"),
        ("--pure=local", "pure is for pinned ends"),
        ("--roots=2", "roots is for pinned ends"),
        ("--density=1", "density is for pinned ends"),
        ("--gradients=true", "gradients is for pinned ends"),
        ("--tolerance=1e-6", "no less than"),
        ("--shear=y", "cannot go with shear"),
        ("--backend=cuda", "on the CPU alone"),
    ],
)
def test_what_these_ends_cannot_do_is_refused(flag, cause):
    flags = [f"--{name}={value}" for name, value in STUD.items()]
    assert cause in refusal("solve", *flags, "--length=500", "--ends=fixed", flag)
