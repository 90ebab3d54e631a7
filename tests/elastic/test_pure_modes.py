import numpy as np
import pytest
from scipy.optimize import minimize_scalar

import bucklemap
from comparisons.catalogue import STUD, studs
from helpers import DATA, refusal, rows, run, table
from pure_modes import PureModes
from sections import STEEL, custom, dips, random_section

SPACES = ("local", "distortional", "overall")
REFERENCE = table("critical_stresses.csv")


@pytest.mark.parametrize("row", REFERENCE, ids=range(len(REFERENCE)))
def test_the_reference_stresses_and_shares(row):
    sizes = ("web", "flange", "lip", "lip_angle", "thickness", "radius")
    keys = {**STUD, "shape": row["shape"], **{name: float(row[name]) for name in sizes}}
    if row["bending"]:
        keys |= {"bending": row["bending"], "restrained": True}
    design = bucklemap.solve(**keys, minima="always")
    plain = bucklemap.solve(**keys)
    for mode in ("local", "distortional"):
        value = {
            name: float(row[f"{mode}_{name}"] or "nan")
            for name in ("pure", "pure_wave", "dip", "design", "design_wave")
        }
        assert design[f"stress_pure_{mode}"] == pytest.approx(value["pure"], rel=1e-4)
        assert design[f"half_wavelength_pure_{mode}"] == pytest.approx(value["pure_wave"], rel=1e-3)
        assert design[f"stress_{mode}"] == pytest.approx(value["design"], rel=1e-3)
        if np.isnan(value["dip"]) and np.isfinite(plain[f"stress_{mode}"]):
            # The table leaves out two shallow minima.
            near = plain[f"half_wavelength_{mode}"] * np.array([0.99, 1.01])
            assert all(bucklemap.solve(**keys, length=near, m=1).stress > plain[f"stress_{mode}"])
            continue
        assert design[f"half_wavelength_{mode}"] == pytest.approx(value["design_wave"], rel=2e-3)
        assert plain[f"stress_{mode}"] == pytest.approx(value["dip"], rel=1e-4, nan_ok=True)
        assert design[f"source_{mode}"] == (
            "minimum" if value["dip"] == value["design"] else "pure_wave"
        )
    buckle = bucklemap.solve(**keys, length=3 * keys["web"], m=1, shares=True)
    shares = {name: float(row[f"share_{name}"]) for name in SPACES}
    assert {name: buckle[f"share_{name}"] for name in SPACES} == pytest.approx(shares, abs=1e-4)
    largest = max(shares, key=shares.get)
    assert buckle.mode.startswith("flexural" if largest == "overall" else largest)


def has_shares(nodes, walls, bends, supports):
    """A free section whose flats are all parallel has none."""
    flats = [nodes[j] - nodes[i] for n, (i, j, _) in enumerate(walls) if n not in bends]
    return any(supports.values()) or np.linalg.matrix_rank(flats) > 1


def test_random_sections_have_the_pure_roots_and_shares_of_an_independent_solver():
    random = np.random.default_rng(12)
    compared = dict.fromkeys(SPACES, 0)
    for case in range(90):
        *section, supports = random_section(random, parts=1 + (case % 4 == 3))
        walls = len(section[1])
        bends = [int(i) for i in np.flatnonzero(random.random(walls) < 0.15)][: walls - 1]
        length = 10 ** random.uniform(1.6, 3)
        expected = PureModes(*section, length, bends=bends, order=16, **supports)
        keys = {"length": length, "m": 1, "bends": bends, **supports}
        result = custom(*section, shares=True, **keys)
        if result.status != "above_limit":
            shares = {name: result[f"share_{name}"] for name in SPACES}
            if has_shares(*section[:2], bends, supports):
                assert shares == pytest.approx(expected.shares(), abs=2e-4), case
            else:
                assert np.isnan(list(shares.values())).all(), case
        for name in SPACES:
            if not expected.spaces[name].size:
                with pytest.raises(ValueError, match="too few flats"):
                    custom(*section, pure=name, **keys)
            elif expected.root(name) > 20000:
                assert custom(*section, pure=name, **keys).status == "above_limit", case
            else:
                root = custom(*section, pure=name, **keys).load_factor
                assert root == pytest.approx(expected.root(name), rel=1e-5), (case, name)
                compared[name] += 1
    assert min(compared.values()) > 20


def is_distinct(length, pure, wave):
    """Whether the pure curve has risen well, at √2 times this half-wave and at 1 / √2 times."""
    shorter, lowest, longer = np.interp(wave * np.sqrt([0.5, 1, 2]), length, pure)
    return not min(shorter, longer) < 1.125 * lowest


def faded(reading, pure, share):
    """By the factor C of the rule for design, for a buckle with this distortional share."""
    weight = np.interp(share, [0.35, 0.45], [1, 0])
    return reading * (1 + 0.03 * weight * max(pure / (15 * reading) - 1, 0)) * (1 + 1e-6)


@pytest.mark.parametrize("seed", range(40))
def test_random_sections_follow_the_rule_for_design(seed):
    *section, supports = random_section(np.random.default_rng(seed), least_walls=3)
    design = custom(*section, minima="always", **supports)
    assert design.status == "ok"
    length = np.geomspace(2, 40000, 700)
    curve = custom(*section, length=length, m=1, shares=True, **supports)
    named = {
        name: [i for i in dips(curve.load_factor, 0.005) if curve.mode[i] == name]
        for name in SPACES
    }
    if len(section[1]) > 5:
        named["local"] += named["distortional"][:-1]
    for name in ("local", "distortional"):
        if not PureModes(*section, 100, order=6, **supports).spaces[name].size:
            assert design.source_distortional == "none"
            continue
        pure = custom(*section, length=length, m=1, pure=name, **supports).load_factor
        value, wave = (design[f"{what}_pure_{name}"] for what in ("load_factor", "half_wavelength"))
        assert all(value <= pure[i] * (1 + 1e-9) for i in dips(pure, 0.005))
        candidates = list(curve.load_factor[named[name]])
        if np.isfinite(value):
            assert value == pytest.approx(
                PureModes(*section, wave, order=24, **supports).root(name), rel=1e-4
            )
        if value < np.nanmax(pure, initial=0):
            assert any(abs(pure[i] / value - 1) < 1e-3 for i in dips(pure))
            there = custom(*section, length=wave, m=1, shares=True, **supports)
            if name == "local" or value < 15 * there.load_factor:
                candidates.append(there.load_factor)
            elif is_distinct(length, pure, wave):
                candidates.append(faded(there.load_factor, value, there.share_distortional))
        if name == "distortional" and not supports:
            marked = [i for i in dips(pure) if is_distinct(length, pure, length[i])]
            # The curve is known only at these lengths, between which the true wave lies.
            candidates += [
                faded(curve.load_factor[i - 1 : i + 2].max(), pure[i], curve.share_distortional[i])
                for i in marked
                if curve.share_distortional[i] > 0.11
            ]
        assert not design[f"load_factor_{name}"] > min(candidates, default=np.inf) * (1 + 1e-9)
        assert np.isfinite(design[f"load_factor_{name}"]) or not candidates


def test_a_pure_minimum_is_where_the_independent_solver_has_it():
    nodes = [[60, 15], [60, 0], [0, 0], [0, 150], [60, 150], [60, 135]]
    section = nodes, [(i, i + 1, 1.5) for i in range(5)], np.ones(6)
    design = custom(*section, minima="always")
    for name, start in [("local", 100), ("distortional", 500)]:
        found = minimize_scalar(
            lambda x, name=name: PureModes(*section, x, order=12).root(name),
            (start, 1.1 * start),
            tol=1e-5,
        )
        assert design[f"load_factor_pure_{name}"] == pytest.approx(found.fun, rel=1e-7)
        assert design[f"half_wavelength_pure_{name}"] == pytest.approx(found.x, rel=1e-4)


@pytest.mark.parametrize("shape", ["channel", "lipped_channel", "lipped_zed", "hat", "i"])
def test_half_a_symmetric_section_gives_what_the_whole_does(shape):
    lip = {"lip": 15} if shape not in ("channel", "i") else {}
    keys = {**STEEL, "shape": shape, "web": 150, "flange": 60, "thickness": 1.5, **lip}
    keys |= {"length": np.geomspace(50, 20000, 25), "m": 1}
    # No stiffness, but it ends the symmetry.
    whole = {"springs": [{"node": 1, "x": 0}]}
    for option in [
        {"shares": True},
        *({"pure": name} for name in SPACES if lip or name != "distortional"),
    ]:
        half, full = bucklemap.solve(**keys, **option), bucklemap.solve(**keys, **option, **whole)
        assert list(half.mode) == list(full.mode)
        for name in ["stress", *(name for name in half if name.startswith("share"))]:
            np.testing.assert_allclose(half[name], full[name], rtol=1e-6, atol=2e-5)


def test_the_shares_of_two_buckles_that_tie_still_add_to_one():
    square = {**STEEL, "shape": "box", "web": 100, "flange": 100, "thickness": 3}
    result = bucklemap.solve(**square, length=9000, shares=True)
    assert (result.mode, result.share_overall) == ("flexural", pytest.approx(1, abs=2e-3))


def test_the_pure_overall_root_of_a_long_column_is_the_rigid_sections():
    keys = {
        **STEEL,
        "shape": "lipped_channel",
        "web": 150,
        "flange": [40, 120],
        "lip": 15,
        "thickness": 1.5,
        "length": 20000,
    }
    pure, rigid = (
        bucklemap.solve(**keys, pure="overall"),
        bucklemap.solve(**keys | {"method": "overall"}),
    )
    np.testing.assert_allclose(pure.stress, rigid.stress, rtol=2e-2)
    assert list(pure.mode) == list(rigid.mode) == ["flexural", "flexural_torsional"]


@pytest.mark.parametrize("name", SPACES)
def test_no_m_has_a_lower_pure_root_than_the_governing_one(name):
    random = np.random.default_rng(5)
    sizes = {"eta": (0.2, 1), "lip_ratio": (0.02, 0.2), "gamma": (30, 200), "alpha": (1, 150)}
    point = {key: random.uniform(*ends, (20, 1)) for key, ends in sizes.items()}
    keys = {"method": "exact", "shape": "lipped_channel", "pure": name, **point}
    each = np.nanmin(bucklemap.solve(**keys, m=np.arange(1, 300)).k, axis=1)
    np.testing.assert_allclose(bucklemap.solve(**keys).k[:, 0], each, rtol=1e-9)


@pytest.mark.parametrize("bending", [None, "top"])
def test_every_stud_of_the_catalogue_has_both_values(bending):
    names, sizes = studs()
    result = bucklemap.solve(**STUD, **sizes, bending=bending, minima="always")
    assert len(names) == 256
    for mode in ("local", "distortional"):
        assert (result[f"stress_{mode}"] <= result[f"stress_pure_{mode}"]).all()


def test_studs_whose_curves_lack_a_minimum():
    deep = bucklemap.solve(DATA / "cases/deep_stud.toml", minima="always")
    assert (deep.stress_distortional, deep.source_distortional) == (
        pytest.approx(3.997, abs=5e-4),
        "pure_wave",
    )
    assert deep.minima == "local"
    assert deep.half_wavelength_distortional == pytest.approx(22.3, abs=0.05)
    thick = bucklemap.solve(DATA / "cases/thick_stud.toml", minima="always")
    assert (thick.stress_local, thick.half_wavelength_local) == pytest.approx(
        (23.55, 8.8), abs=0.01
    )


def test_the_readable_table_says_how_to_get_a_missing_value():
    deep = DATA / "cases/deep_stud.toml"
    assert "no distortional minimum" in run("solve", deep).stdout
    assert "--minima always" not in run("solve", deep, "--minima=always").stdout
    assert "--minima always" not in run("solve", deep, "--web=3").stdout


def test_a_stiffened_web():
    config = DATA / "cases/stiffened_web.toml"
    listed = rows(run("minima", config).stdout)
    assert [row["mode"] for row in listed] == ["distortional"] * 2
    assert [float(row["stress"]) for row in listed] == pytest.approx([14.593, 17.291], abs=5e-4)
    assert [float(row["half_wavelength"]) for row in listed] == pytest.approx(
        [12.7, 30.0], abs=0.05
    )
    design = bucklemap.solve(config, minima="always")
    assert (design.stress_local, design.stress_distortional) == pytest.approx(
        (14.593,) * 2, abs=5e-4
    )
    as_bends = bucklemap.minima(config, bends=[3, 4, 6, 7])
    assert list(as_bends["mode"]) == ["local", "distortional"]
    assert as_bends.share_local[0] > 0.5


def test_a_plain_channel_has_no_distortional_value():
    result = bucklemap.solve(
        method="exact",
        shape="lipped_channel",
        eta=0.4,
        gamma=80,
        lip_ratio=[0, 0.1],
        minima="always",
    )
    assert list(result.source_distortional) == ["none", "minimum"]
    assert np.isnan([result.k_distortional[0], result.k_pure_distortional[0]]).all()
    assert result.k_local[0] == pytest.approx(
        bucklemap.solve(method="exact", eta=0.4, gamma=80, minima="always").k_local
    )


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["--minima=sometimes"], 'true, false or "always"'),
        (["--shares=true"], "Give a length"),
        (["--pure=local"], "needs a length"),
        (["--pure=global", "--length=9"], "overall"),
        (["--bends=[11]"], "from 0 to 10"),
        ([f"--bends={list(range(11))}", "--minima=always"], "has 0"),
    ],
)
def test_bad_options_are_refused(flags, expected):
    assert expected in refusal("solve", DATA / "cases/stiffened_web.toml", *flags)
