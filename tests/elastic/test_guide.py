"""The search that a guide steers finds what the search of exact trials alone finds."""

import numpy as np
import pytest

import bucklemap
import members
from members import pick, seeded, spread
from sections import STEEL, dips, random_section

#: BUCKLEMAP_TRIALS=32 makes these tests 100,000 sections.
BATCH = 32
NAMES = ("local", "distortional")


def spreads(random, low, high):
    return np.exp(random.uniform(np.log(low), np.log(high), BATCH))


def named_batch(random):
    """From foil to plate, with lips from vanishing to long, and corners up to 12 thicknesses."""
    shape = pick(random, [*members.FOLDED_SHAPES, *members.OTHER_SHAPES, "lipped_channel", "sigma"])
    flange = spreads(random, 40 if shape == "sigma" else 15, 250)
    least = np.minimum(flange, 100)
    thickness = least / spreads(random, 25 if shape == "sigma" else 8, 400)
    keys = {"shape": shape, "web": 100, "flange": flange, "thickness": thickness}
    keys["nu"] = random.uniform(0, 0.49, BATCH)
    if shape in ("hat", "sigma") or shape.startswith("lipped"):
        keys["lip"] = least * spreads(random, 0.01, 0.4)
        keys["lip_angle"] = pick(random, [90, random.uniform(30, 100, BATCH)])
    if shape == "sigma":
        keys |= {"outer_web": 20, "inset": spreads(random, 4, 15)}
    if shape != "i" and random.random() < 0.6:
        widest = 3 if shape == "sigma" else 0.3 * least
        keys["radius"] = np.minimum(thickness * spreads(random, 0.05, 12), widest)
    elif shape in ("channel", "lipped_channel", "i"):
        keys["flange_thickness"] = keys.pop("thickness")
        keys["web_thickness"] = thickness * spreads(random, 0.3, 1.5)
    kind = random.random()
    if kind < 0.15:
        keys |= {"E_across": 2e5 * spreads(random, 0.1, 1), "G": 2e5 * spreads(random, 0.04, 0.4)}
    elif kind < 0.3:
        keys |= members.wall_supports(random, keys)
    return keys


def strip_batch(random):
    """It never turns back on itself, so it cannot cross itself. Some folds are very shallow."""
    count = int(random.integers(3, 13))
    headings = random.uniform(-80, 80, (count, BATCH))
    keys = {"shape": "folded", "legs": [50] * count, "turns": [0] * (count - 1)}
    keys |= {f"leg{i + 1}": spreads(random, 12, 120) for i in range(count)}
    keys |= {
        f"turn{i + 1}": np.clip(turn, -110, 110) for i, turn in enumerate(np.diff(headings, axis=0))
    }
    keys["thickness"] = spreads(random, 0.3, 2)
    return keys | ({"radius": spreads(random, 0.2, 2)} if random.random() < 0.3 else {})


def loaded(random, keys):
    if random.random() < 0.15:
        return keys | {"ey": random.uniform(-60, 60, BATCH)}
    return keys | {"bending": pick(random, [None, *members.SIDES])}


def drawn_section(random):
    """With branches, cells, parts, ties and supports."""
    if random.random() < 0.2:
        return members.tied_pair(random) | {"bending": pick(random, members.SIDES)}
    nodes, walls, stress, supports = random_section(random, parts=pick(random, [1, 1, 2]))
    scale = spread(random, 0.2, 1.5)
    walls = [(a, b, scale * thickness) for a, b, thickness in walls]
    return {"shape": "custom", "nodes": nodes, "walls": walls, "stress": stress, **supports}


def check_agreement(keys, minima):
    keys = STEEL | keys
    guided, exact = (bucklemap.solve(**keys, minima=minima, guided=each) for each in (True, False))
    solved = np.atleast_1d(exact.status == "ok")
    assert np.atleast_1d(guided.status == "ok")[solved].all()
    for name in NAMES:
        ours, sure = (np.atleast_1d(result[f"stress_{name}"])[solved] for result in (guided, exact))
        np.testing.assert_allclose(ours, sure, rtol=1e-4)
    return solved.sum()


def mostly_always(random):
    return pick(random, ["always", "always", True])


def test_named_shapes():
    for random in seeded(1, 80):
        assert check_agreement(loaded(random, named_batch(random)), mostly_always(random)) > 28


def test_folded_strips():
    for random in seeded(2, 14):
        assert check_agreement(loaded(random, strip_batch(random)), mostly_always(random)) > 28


def test_drawn_sections():
    solved = [check_agreement(drawn_section(each), mostly_always(each)) for each in seeded(3, 120)]
    assert np.mean(solved) > 0.9


def test_the_pure_wave_of_a_foil_angle_is_not_blurred_by_rounding():
    """Its twist is hundreds of times softer than its pure distortional mode."""
    keys = {"shape": "lipped_angle", "web": 100, "flange": 18.4, "lip": 0.62, "bending": "top"}
    assert check_agreement(keys | {"thickness": np.linspace(0.06, 0.07, BATCH)}, "always") == BATCH


@pytest.mark.parametrize(
    "keys",
    [
        {"shape": "lipped_angle", "flange": 15.02, "lip": 1.5128, "thickness": 0.09061}
        | {"lip_angle": 70.055, "nu": 0.1492, "bending": "left"},
        {"shape": "lipped_zed", "flange": 21.64, "lip": 0.422, "thickness": 0.0992, "radius": 0.204}
        | {"restraints": [{"wall": 0, "fixed": ["y"]}], "nu": 0.0685, "bending": "bottom"},
    ],
)
def test_a_pure_distortional_minimum_beside_a_pole_is_found(keys):
    keys = STEEL | {"web": 100} | keys
    curve = bucklemap.solve(**keys, length=np.geomspace(10, 1e4, 8000), m=1, pure="distortional")
    found = bucklemap.solve(**keys, minima="always")
    assert found.stress_pure_distortional == pytest.approx(np.nanmin(curve.stress), rel=1e-4)


def test_two_distortional_minima_with_no_rise_between_them_are_one():
    """The rise between its two, at half-waves of 514 and 541, is under 0.1%."""
    keys = STEEL | {"shape": "sigma", "web": 100, "flange": 90.716, "thickness": 0.82401}
    keys |= {"lip": 4.1961, "lip_angle": 56.403, "outer_web": 20, "inset": 7.8194}
    keys |= {"nu": 0.21797, "E_across": 27513, "G": 43921}
    curve = bucklemap.solve(**keys, length=np.linspace(450, 600, 301), m=1).stress
    assert (len(dips(curve, 1e-5)), len(dips(curve, 0.002))) == (2, 1)
    assert bucklemap.solve(**keys, minima="always").half_wavelength_local < 450


def test_each_value_is_an_exact_root_at_its_wave():
    errors = []
    for random in seeded(4, 6):
        keys = STEEL | loaded(random, named_batch(random))
        found = bucklemap.solve(**keys, minima="always")
        for name in NAMES:
            exists = np.isfinite(found[f"stress_{name}"])
            waves = np.where(exists, found[f"half_wavelength_{name}"], 100)
            roots = bucklemap.solve(**keys, length=waves, m=1).stress
            errors.extend(abs(found[f"stress_{name}"] / roots - 1)[exists])
    assert max(errors) < 1e-6
    # Interpolation does far better than the bracket, except at a double root.
    assert np.quantile(errors, 0.99) < 1e-9


def test_the_governing_wave_in_bending_is_the_same_without_the_guide():
    for random in seeded(5, 10):
        keys = STEEL | named_batch(random) | {"bending": "top", "length": spreads(random, 50, 8000)}
        guided, exact = (bucklemap.solve(**keys, guided=each) for each in (True, False))
        np.testing.assert_array_equal(guided.status, exact.status)
        np.testing.assert_allclose(guided.stress, exact.stress, rtol=1e-11)


def test_a_result_does_not_depend_on_the_sections_sorted_beside_it():
    random = np.random.default_rng(6)
    keys = STEEL | {"shape": "lipped_channel", "web": 100, "bending": "top", "minima": "always"}
    sizes = {
        "flange": spreads(random, 20, 100),
        "lip": spreads(random, 2, 30),
        "thickness": spreads(random, 0.2, 2.5),
        "radius": spreads(random, 0.1, 5),
    }
    together = bucklemap.solve(**keys, **sizes, threads=1)
    for row in range(BATCH):
        alone = bucklemap.solve(**keys, **{name: values[row] for name, values in sizes.items()})
        np.testing.assert_equal(dict(alone), {name: together[name][row] for name in together})
