"""What must hold of every strength, on seeded members. BUCKLEMAP_TRIALS runs more of them."""

import numpy as np

import members
from members import (
    design,
    drawn,
    letter,
    outline_of,
    pick,
    seeded_and_once_failed,
    spread,
    strength,
)

#: The standard's own curves step by up to 5e-4 where their formulas meet.
NEVER = 1.0005


def assert_none(faults):
    """Each begins with its size."""
    worst = sorted(faults, key=lambda fault: -np.max(fault[0]))[:16]
    assert not faults, "\n".join(map(str, [f"{len(faults)} faults:", *worst]))


def greatest_rise(strengths):
    """Over any that comes before it. NaN if one has no strength."""
    return np.max(strengths / np.minimum.accumulate(strengths))


def test_the_members_that_once_failed_are_still_drawn():
    member = members.any_member(np.random.default_rng([5, 620]))
    assert (member["shape"], round(member["length"], 3)) == ("lipped_angle", 252.591)


def test_a_longer_member_is_never_stronger():
    faults = []
    for random in seeded_and_once_failed(1, 60):
        member = members.any_member(random)
        size = members.size_of(member)
        if random.random() < 0.3:
            member["bridging_spacing"] = size * spread(random, 3, 20)
        if random.random() < 0.3:
            member["ends"] = pick(random, ["fixed", "fixed_pinned", "fixed_guided", "fixed_free"])
        if member["bending"] and random.random() < 0.3:
            member["Cb"] = random.uniform(1, 2.3)
        rise = greatest_rise(strength(member, length=size * np.geomspace(0.5, 150, 300)))
        if not rise < NEVER:
            faults.append((rise, member))
    assert_none(faults)


def holed_member(random):
    """The member, and its holes."""
    member = members.loaded(random, members.named(random))
    if random.random() < 0.3:
        member |= members.fibre_supports(random, member)
    if not member["bending"]:
        member["standard"] = pick(random, ["s100-16", "s100-24"])
    depth, length = member["web"] * random.uniform(0.1, 0.5), member["web"] * spread(random, 0.1, 1)
    spacing = length * spread(random, 2.5, 12)
    return member, {"hole_depth": depth, "hole_length": length, "hole_spacing": spacing}


def test_holes_never_strengthen_and_nor_do_longer_or_closer_ones():
    faults, compared = [], 0
    for random in seeded_and_once_failed(2, 40):
        member, holes = holed_member(random)
        solid = strength(member, length=[member["length"]])
        for name, factors in [("hole_length", (0.2, 1.5)), ("hole_spacing", (3, 0.5))]:
            holed = design(member | holes, **{name: holes[name] * np.geomspace(*factors, 12)})
            ruled = holed[letter(member) + "n"][holed.status != "outside_rules"]
            compared += len(ruled)
            if len(ruled) and not (rise := greatest_rise(np.append(solid, ruled))) < NEVER:
                faults.append((rise, name, member | holes))
    assert_none(faults)
    assert compared > 500 * members.TRIALS


def test_no_depth_of_hole_is_stronger_than_a_solid_web():
    # A deeper hole leaves narrower strips beside it, which the standard's rule lets buckle later.
    faults = []
    for random in seeded_and_once_failed(3, 40):
        member, holes = holed_member(random)
        solid = strength(member, length=[member["length"]])
        holed = design(member | holes, hole_depth=member["web"] * np.linspace(0.02, 0.7, 12))
        ratios = holed[letter(member) + "n"][holed.status != "outside_rules"] / solid
        if not (ratios < NEVER).all():
            faults.append((ratios, member | holes))
    assert_none(faults)


def support_and_stiffen(random, member):
    """Its designs with no support, with ever stiffer springs, and with a restraint."""
    freedom = pick(random, ["x", "y", "rotation"])
    stiffness = np.geomspace(1e-4, 1e3, 15) * (1000 if freedom == "rotation" else 1)
    if random.random() < 0.5:
        wall = int(random.integers(members.wall_count(member)))
        sprung = {"springs": [{"wall": wall, freedom: 1}], f"spring1_{freedom}": stiffness}
        held = {"restraints": [{"wall": wall, "fixed": [freedom]}]}
    else:
        hx, hy = members.size_of(member) * random.uniform(-0.5, 0.5, 2)
        sprung = {"hx": hx, "hy": hy, f"spring_{freedom}": stiffness}
        held = {"hx": hx, "hy": hy, "fixed": [freedom]}
    return [design(member | more) for more in ({}, sprung, held)], held


def test_a_support_never_weakens_and_nor_does_a_stiffer_spring():
    faults = []
    for random in seeded_and_once_failed(4, 40):
        member = members.loaded(random, members.any_section(random))
        # A restraint would otherwise change the stresses in a zed.
        member["restrained"] = False if member["bending"] else None
        designs, held = support_and_stiffen(random, member)
        strengths = np.hstack([each[letter(member) + "n"] for each in designs])
        if not greatest_rise(1 / strengths) < 1.01:
            faults.append((greatest_rise(1 / strengths), member | held))
    assert_none(faults)


def test_closer_bridging_never_weakens():
    faults = []
    for random in seeded_and_once_failed(5, 60):
        member = members.any_member(random)
        member["length_factor"] = pick(random, [1, 1, 0.5, 0.7, 2])
        bridged = strength(member, bridging_spacing=member["length"] * np.geomspace(1, 0.03, 60))
        strengths = np.append(strength(member), bridged)
        if not greatest_rise(1 / strengths) < 1.01:
            faults.append((greatest_rise(1 / strengths), member))
    assert_none(faults)


def steps_and_limits(member, name, values):
    """Between neighbours: how far the strength moves, and whether a limit or a name changes."""
    result, symbol = design(member, **{name: values}), letter(member)
    local, distortional = (np.log(result[symbol + mode]) for mode in ("crl", "crd"))
    # A minimum that changes its name is the value of one mode, and then of the other.
    is_renamed = (np.abs(local[1:] - distortional[:-1]) < 0.01) | (
        np.abs(distortional[1:] - local[:-1]) < 0.01
    )
    # A lip has its limit of two thicknesses, even in a section that is outside another limit.
    sizes = {"lip": np.inf, "lip_angle": 90} | member | {name: values}
    depth = sizes["lip"] * np.sin(np.radians(sizes["lip_angle"])) / sizes["thickness"]
    at_limit = np.diff(result.within_limits) | np.diff(np.broadcast_to(depth < 2, len(values)))
    return np.abs(np.diff(np.log(result[symbol + "n"]))), at_limit, is_renamed


def jumps_along(member, name, values):
    steps, at_limit, _ = steps_and_limits(member, name, values)
    too_far = ~at_limit & ~(steps < 0.03)
    return [(steps[i], name, member | {name: values[i]}) for i in np.flatnonzero(too_far)]


def dimension_of(random, member):
    names = {"web", "flange", "lip", "thickness", "length", "inset", "outer_web", "rear_flange"}
    return pick(random, sorted(name for name in member.keys() & names if member[name]))


def test_a_slight_change_of_a_dimension_is_a_slight_change_of_strength():
    faults = []
    for random in seeded_and_once_failed(6, 12):
        section = members.any_shape(random)
        if random.random() < 0.3:
            section |= members.wall_supports(random, section)
        member = members.loaded(random, section)
        name = pick(random, sorted(member.keys() & {"web", "flange", "lip", "thickness", "length"}))
        values = member[name] * (0.999 if name in ("lip", "thickness") else 1.001) ** np.arange(200)
        steps, at_limit, is_renamed = steps_and_limits(member, name, values)
        for i in np.flatnonzero(~at_limit & ~(steps < np.where(is_renamed, 0.03, 0.02))):
            faults.append((steps[i], name, member | {name: values[i]}))
    assert_none(faults)


def test_no_line_through_a_named_shape_has_a_jump():
    """Each is sampled in steps of 2%, and a step that is unlike the rest in steps of 0.1%."""
    faults = []
    for random in seeded_and_once_failed(11, 400):
        member = members.loaded(random, members.any_shape(random))
        if random.random() < 0.3:
            member["length"] = None
        name = dimension_of(random, member)
        shrinks = name in ("lip", "thickness", "inset", "outer_web")
        values = member[name] * (0.98 if shrinks else 1.02) ** np.arange(16)
        steps = np.diff(np.log(strength(member, **{name: values})))
        for i in np.flatnonzero(~(np.abs(steps - np.median(steps)) < 0.015)):
            faults += jumps_along(member, name, np.geomspace(*values[i : i + 2], 21))
    assert_none(faults)


def test_a_fold_that_shrinks_to_nothing_adds_nothing():
    faults = []
    for random in seeded_and_once_failed(7, 40):
        member = members.loaded(random, members.named(random, ["channel", "zed", "angle"]))
        lips = member["thickness"] * np.array([0.03, 1e-3, 1e-5])
        lipped = member | {"shape": "lipped_" + member["shape"], "lip": lips}
        with_lips, plain = design(lipped), design(member)
        nominal, at_yield = (
            with_lips[letter(member) + x] / plain[letter(member) + x] for x in "ny"
        )
        # The steel of a lip may raise the yield load, and one that is next to nothing is `no_root`.
        ratios = nominal / np.fmax(at_yield, 1)
        if not (np.nanmax(ratios) < 1.01 and np.isfinite(ratios[:2]).all()):
            faults.append((ratios, lipped))
    assert_none(faults)


def with_kink(section, wall, degrees):
    """Near one end of a wall, with every other node where it was."""
    nodes = np.array(section["nodes"])
    span = nodes[wall + 1] - nodes[wall]
    kink = nodes[wall] + 0.8 * span + 0.16 * np.radians(degrees) * np.array([-span[1], span[0]])
    return drawn(np.insert(nodes, wall + 1, kink, axis=0), section["walls"][0][2])


def test_a_rib_or_a_kink_that_shrinks_to_nothing_adds_nothing():
    faults = []
    for random in seeded_and_once_failed(8, 40):
        count = random.integers(2, 6)
        legs = [spread(random, 20, 160) for _ in range(count)]
        turns = list(random.choice([-1, 1], count - 1) * random.uniform(45, 100, count - 1))
        thickness, wall = spread(random, 0.7, 2.5), int(random.integers(count))
        member = members.loaded(random, members.folded(legs, turns, thickness))
        variants = [members.with_rib(member, wall, depth * thickness) for depth in (0.1, 0.01)] + [
            with_kink(member, wall, angle) for angle in (1.1, 0.3)
        ]
        ratios = np.array([strength(member | each) for each in variants]) / strength(member)
        # A rib can be so flat that its modes cannot be told apart, which is `no_root`.
        if not (np.nanmax(ratios) < 1.02 and np.isfinite(ratios[2:]).all()):
            faults.append((ratios, wall, member))
    assert_none(faults)


def test_flanges_that_differ_by_nothing_add_nothing():
    faults = []
    for random in seeded_and_once_failed(9, 40):
        section = members.named(random)
        member = members.loaded(random, outline_of(section))
        member["restrained"] = pick(random, [None, True]) if member["bending"] else None
        nodes = np.array(member["nodes"])
        nodes[-2 if "lip" in section else -1 :, 0] += 1e-4 * section["flange"]
        ratio = strength(member, nodes=nodes) / strength(member)
        if not abs(ratio - 1) < 0.01:
            faults.append((ratio, member))
    assert_none(faults)


def redrawings(random, member):
    """Of a strip: mirrored, turned, from its other end, and with a wall split."""
    nodes, thickness = np.array(member["nodes"]), member["walls"][0][2]
    side = member["bending"]
    yield {"nodes": nodes * [-1, 1], "bending": {"left": "right", "right": "left"}.get(side, side)}
    turned = {"top": "left", "left": "bottom", "bottom": "right", "right": "top"}.get(side)
    angle = np.pi / 2 if side else random.uniform(0, 2 * np.pi)
    rotation = [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]
    yield {"nodes": nodes @ rotation + [1000, -300], "bending": turned}
    if "bends" not in member:
        yield {"nodes": nodes[::-1]}
        wall = np.argmax(np.hypot(*np.diff(nodes, axis=0).T))
        between = nodes[wall] + random.uniform(0.4, 0.6) * (nodes[wall + 1] - nodes[wall])
        yield drawn(np.insert(nodes, wall + 1, between, axis=0), thickness)


def test_a_section_is_as_strong_however_it_is_drawn():
    faults = []
    for random in seeded_and_once_failed(10, 40):
        if random.random() < 0.5:
            member = members.loaded(random, members.strip(random))
            others = []
        else:
            section = members.named(random, [*members.FOLDED_SHAPES, "angle", "lipped_angle"])
            if "lip" in section and "radius" in section:
                # A custom section's lip must reach round its bend.
                section["lip"] = max(section["lip"], 1.5 * section["radius"] + section["thickness"])
                section["flange"] += 2 * section["lip"]
                section["web"] += 2 * section["lip"]
            outline = outline_of(section) | {"radius": section.get("radius")}
            member = members.loaded(random, outline)
            others = [
                {name: member[name] for name in ("bending", "yield_stress", "length")} | section
            ]
        expected = strength(member)
        for number, other in enumerate(
            others + [member | each for each in redrawings(random, member)]
        ):
            ratio = strength(other) / expected
            if not abs(ratio - 1) < 0.01:
                faults.append((ratio, number, other))
    assert_none(faults)
