"""Members for the tests, as the keys of `solve`. The seeded ones are in N and mm."""

import os
import tomllib

import numpy as np

import bucklemap
from helpers import DATA

#: Multiplies the number of members in each seeded test.
TRIALS = float(os.environ.get("BUCKLEMAP_TRIALS", "1"))
ONCE_FAILED = tomllib.loads((DATA / "once_failed.toml").read_text())
SIDES = [None, "top", "bottom", "left", "right"]
FOLDED_SHAPES = ["hat", "lipped_channel", "channel", "lipped_zed", "zed"]
OTHER_SHAPES = ["angle", "lipped_angle", "box", "i"]


def design(member, **keys):
    return bucklemap.solve(**{"method": "design", "units": "N_mm", "threads": 1} | member | keys)


def letter(member):
    return "M" if member.get("bending") else "P"


def strength(member, **keys):
    return design(member, **keys)[letter(member | keys) + "n"]


def spread(random, low, high):
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def pick(random, choices):
    return choices[random.integers(len(choices))]


def named(random, shapes=FOLDED_SHAPES):
    shape = pick(random, shapes)
    web = spread(random, 50, 350)
    flange = web * spread(random, 0.15, 3 if shape == "hat" else 1.2)
    thickness = min(spread(random, 0.6, 4), min(web, flange) / 10)
    section = {"shape": shape, "web": web, "flange": flange, "thickness": thickness}
    if shape == "hat" or shape.startswith("lipped"):
        section["lip"] = min(web, flange) * spread(random, 0.04, 0.45)
        section["lip_angle"] = pick(random, [90, 90, random.uniform(30, 110)])
    if shape != "i" and random.random() < 0.4:
        section["radius"] = thickness * random.uniform(0.5, 2.5)
    return section


def stiffened(random):
    """A sigma or a rack upright."""
    section = named(random, ["lipped_channel"])
    web, flange, thickness = (section[name] for name in ("web", "flange", "thickness"))
    section |= {"thickness": min(thickness, web / 40, flange / 15), "lip_angle": 90}
    if "radius" in section:
        section["radius"] = section["thickness"] * random.uniform(0.5, 1.2)
    if random.random() < 0.5:
        outer_web, inset = web * random.uniform(0.18, 0.25), flange * random.uniform(0.2, 0.5)
        sizes = {"outer_web": outer_web, "inset": min(inset, 0.12 * web)}
        return section | sizes | {"shape": "sigma", "lip": min(section["lip"], 0.8 * outer_web)}
    inset = min(web * random.uniform(0.1, 0.25), flange)
    return section | {
        "shape": "rack",
        "inset": inset,
        "rear_flange": flange * spread(random, 0.4, 1),
    }


def any_shape(random):
    """A fifth are stiffened."""
    is_stiffened = random.random() < 0.2
    return stiffened(random) if is_stiffened else named(random, FOLDED_SHAPES + OTHER_SHAPES)


def drawn(nodes, thickness):
    walls = [[i, i + 1, thickness] for i in range(len(nodes) - 1)]
    return {"shape": "custom", "nodes": np.asarray(nodes, float).tolist(), "walls": walls}


def folded(legs, turns, thickness, heading=0.0):
    """The turns are in degrees."""
    headings = np.radians(heading + np.cumsum([0, *turns]))
    steps = np.asarray(legs)[:, None] * np.column_stack([np.cos(headings), np.sin(headings)])
    return drawn(np.cumsum([[0, 0], *steps], axis=0), thickness)


def with_rib(section, wall, depth):
    """A V at the middle of a wall of a strip."""
    nodes = np.array(section["nodes"])
    start, end = nodes[wall : wall + 2]
    along = (end - start) / np.hypot(*(end - start))
    rib = (start + end) / 2 + depth * np.array([-along, [-along[1], along[0]], along])
    return section | drawn(np.insert(nodes, wall + 1, rib, axis=0), section["walls"][0][2])


def strip(random):
    """Some have a rib, some have rounded bends, and some have a small wall listed as a bend."""
    count = random.integers(3, 8)
    legs = [spread(random, 15, 160) for _ in range(count)]
    turns = random.choice([-1, 1], count - 1) * random.uniform(20, 110, count - 1)
    thickness = spread(random, 0.7, 2.5)
    section = folded(legs, turns, thickness, pick(random, [0, 90, random.uniform(0, 360)]))
    kind = random.random()
    if kind < 0.35:
        wall = int(np.argmax(legs))
        section = with_rib(section, wall, legs[wall] * spread(random, 0.01, 0.15))
        if kind < 0.1:
            section["bends"] = [wall + 1, wall + 2]
    elif kind < 0.6:
        section["radius"] = thickness * random.uniform(0.3, 1.2)
    return section


def tied_pair(random):
    """Two lipped channels, back to back."""
    web = spread(random, 70, 250)
    flange = web * spread(random, 0.25, 0.6)
    lip, thickness = flange * random.uniform(0.15, 0.4), spread(random, 0.8, 2.5)
    heights = [lip, 0, 0, web / 4, 3 * web / 4, web, web, web - lip]
    across = thickness / 2 + flange * np.array([1, 1, 0, 0, 0, 0, 1, 1])
    nodes = np.vstack([np.column_stack([side * across, heights]) for side in (1, -1)])
    pair = drawn(nodes, thickness)
    del pair["walls"][7]
    fixed = ["x", "y", "rotation", "axial"][: random.integers(2, 5)]
    return pair | {"ties": [{"nodes": [node, node + 8], "fixed": fixed} for node in (3, 4)]}


def size_of(section):
    if "nodes" in section:
        return np.ptp(section["nodes"], axis=0).max()
    return max(section["web"], section["flange"])


def wall_count(section):
    if "walls" in section:
        return len(section["walls"])
    counts = {
        "angle": 2,
        "channel": 3,
        "zed": 3,
        "lipped_angle": 4,
        "box": 4,
        "sigma": 9,
        "rack": 9,
    }
    return counts.get(section["shape"], 5)


def wall_supports(random, section):
    wall = int(random.integers(wall_count(section)))
    turning = {"wall": wall, "rotation": spread(random, 20, 5000)}
    sideways = pick(random, ["x", "y"])
    return pick(
        random,
        [
            {"springs": [{"wall": wall, sideways: spread(random, 0.003, 10)}]},
            {"springs": [turning]},
            {"restraints": [{"wall": wall, "fixed": [sideways]}]},
            {"restraints": [{"wall": wall, "fixed": [sideways]}], "springs": [turning]},
        ],
    )


def fibre_supports(random, section):
    hx, hy = size_of(section) * random.uniform(-0.5, 0.5, 2)
    sideways = pick(random, ["x", "y"])
    held = pick(
        random,
        [
            {f"spring_{sideways}": spread(random, 0.003, 10)},
            {"fixed": [sideways]},
            {"fixed": [sideways], "spring_rotation": spread(random, 20, 5000)},
        ],
    )
    return {"hx": hx, "hy": hy, **held}


def loaded(random, section):
    return section | {
        "bending": pick(random, SIDES),
        "yield_stress": random.uniform(230, 550),
        "length": size_of(section) * spread(random, 2, 80),
    }


def any_section(random):
    return any_shape(random) if random.random() < 0.6 else strip(random)


def any_member(random):
    """A fifth are tied pairs, and half of the rest have supports."""
    if random.random() < 0.2:
        return loaded(random, tied_pair(random))
    section = any_section(random)
    kind = random.random()
    supports = wall_supports if kind < 0.3 else fibre_supports if kind < 0.5 else None
    return loaded(random, section | (supports(random, section) if supports else {}))


def seeded(seed, count):
    """A generator for each member, so that one that fails can be drawn again on its own."""
    return [np.random.default_rng([seed, i]) for i in range(round(count * TRIALS))]


def seeded_and_once_failed(seed, count):
    """For the tests of strengths, which always try the members that have ever failed them."""
    beyond = (i for i in ONCE_FAILED.get(str(seed), []) if i >= round(count * TRIALS))
    return seeded(seed, count) + [np.random.default_rng([seed, i]) for i in beyond]


def outline_of(section):
    """A named shape that is folded from one sheet, as a custom one with sharp corners."""
    sharp = {name: value for name, value in section.items() if name != "radius"}
    stations = bucklemap.shape(**sharp, method="exact", length=section["web"], m=1)
    walls = stations.to_dataframe().groupby("wall")[["x", "y"]]
    return drawn(np.vstack([walls.first(), walls.last().tail(1)]), section["thickness"])


def case(name, **changes):
    """The keys of a config in tests/data/cases. None takes one away."""
    tables = tomllib.loads((DATA / "cases" / f"{name}.toml").read_text())
    return {key: value for table in tables.values() for key, value in table.items()} | changes


def solved(name, **changes):
    return bucklemap.solve(**case(name, **changes))
