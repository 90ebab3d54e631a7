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


def is_a_ripple(keys, row, half_wave):
    """Whether the curve has no dip over 0.5% deep at that half-wavelength."""
    one = {name: x[row] if getattr(x, "shape", ()) == (BATCH,) else x for name, x in keys.items()}
    waves = half_wave * np.geomspace(0.1, 10, 1201)
    curve = bucklemap.solve(**one, length=waves, m=1).stress
    return all(abs(i - 600) > 5 for i in dips(curve, 0.005))


def check_agreement(keys, minima):
    keys = STEEL | keys
    guided, exact = (bucklemap.solve(**keys, minima=minima, guided=each) for each in (True, False))
    solved = np.atleast_1d(exact.status == "ok")
    assert np.atleast_1d(guided.status == "ok")[solved].all()
    for name in NAMES:
        values, waves = (
            np.array([np.atleast_1d(result[f"{output}_{name}"]) for result in (guided, exact)])
            for output in ("stress", "half_wavelength")
        )
        for row in np.flatnonzero(solved & ~np.isclose(*values, rtol=1e-4, atol=0, equal_nan=True)):
            # Either search may come upon a ripple that the other steps over.
            lower = np.nanargmin(values[:, row])
            assert is_a_ripple(keys, row, waves[lower, row]), (name, row, values[:, row])
            assert minima is True or values[0, row] == pytest.approx(values[1, row], rel=0.05)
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
