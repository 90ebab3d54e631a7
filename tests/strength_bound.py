"""The bound that every buckle sets on a strength, stated apart from the product's own."""

import numpy as np

import bucklemap
import finite_strips
from members import design, drawn, letter, outline_of, size_of
from pure_modes import PureModes

DIMENSIONS = ("shape", "web", "flange", "lip", "thickness")
SUPPORTS = ("springs", "restraints")
ONLY_FOR_DESIGN = ("yield_stress", "length", "Cb", "bridging_spacing")


def _winter(full, critical, limit, loss, power):
    ratio = (critical / full) ** power
    return np.where(np.sqrt(full / critical) <= limit, full, (1 - loss * ratio) * ratio * full)


def local(full, critical):
    return _winter(full, critical, 0.776, 0.15, 0.4)


def distortional(full, critical, bends):
    return _winter(full, critical, *((0.673, 0.22, 0.5) if bends else (0.561, 0.25, 0.6)))


def overall(full, critical, bends):
    if not bends:
        return np.where(
            full <= 2.25 * critical, 0.658 ** (full / critical) * full, 0.877 * critical
        )
    inelastic = np.minimum(10 / 9 * full * (1 - 10 * full / (36 * critical)), full)
    return np.where(critical <= 0.56 * full, critical, inelastic)


def bounds(full, named_local, critical, share, bends, gradient=1):
    """Of buckles with these elastic loads and overall shares."""
    as_overall = local(overall(full, gradient * critical, bends), named_local)
    as_plate = np.maximum(distortional(full, critical, bends), local(full, critical))
    return share * as_overall + (1 - share) * as_plate


def free_flange_bounds(full, braced, critical, share):
    """By Perry's equation, with the crookedness of Eurocode's curve b."""
    squared = full / critical
    middle = 1 + 0.34 * (np.sqrt(squared) - 0.2) + squared
    as_column = full * (middle - np.sqrt(middle**2 - 4 * squared)) / (2 * squared)
    return braced - np.interp(share, [0.1, 0.5], [0, 1]) * np.maximum(braced - as_column, 0)


def with_free_flange(member, result, critical, share):
    """Of those buckles. They are infinite but for a beam with supports."""
    if not member.get("bending") or member.keys().isdisjoint(SUPPORTS):
        return np.inf
    full, named_local = result["My"], np.nan_to_num(result["Mcrl"], nan=1e30)
    if not result["within_limits"]:
        named_local = np.fmin(named_local, result["Mcrd"])
    bare = design({name: member[name] for name in member.keys() - SUPPORTS})
    least = np.fmin(local(bare.Mne, named_local), result["Mnd"])
    braced = np.fmin(local(full, named_local), result["Mnd"])
    return np.maximum(free_flange_bounds(full, braced, critical, share), least)


def exact_buckles(member, waves):
    """The load and the overall share at each half-wave, each solved afresh."""
    keys = {name: value for name, value in member.items() if name not in ONLY_FOR_DESIGN}
    keys = {"units": "N_mm", **keys, "method": "exact", "threads": 1}
    result = bucklemap.solve(**keys, length=waves, m=1, shares=True)
    # The shares of a closed section fail at rare waves, which leave no mark on the bound.
    assert np.sum(result.status == "no_root") <= 1
    return result["moment" if member.get("bending") else "load"], result.share_overall


def lowest_bound(member, result, count=150):
    """`result` is the member's design, for its yield load and its named local load."""
    symbol = letter(member)
    longest = min(member["length"], member.get("bridging_spacing", np.inf))

    def at(waves):
        critical, share = exact_buckles(member, waves)
        full, named_local = result[symbol + "y"], np.nan_to_num(result[symbol + "crl"], nan=1e30)
        found = bounds(full, named_local, critical, share, symbol == "M", member.get("Cb", 1))
        found = np.minimum(found, with_free_flange(member, result, critical, share))
        return np.nan_to_num(found, nan=np.inf)

    waves = np.geomspace(size_of(member) / 20, longest, count)
    coarse = at(waves)
    # The bound jumps where two buckles cross, and may be lowest right beside the jump.
    steps = np.abs(np.diff(np.log(np.minimum(coarse, 1e30))))
    suspects = {*np.flatnonzero(steps > 0.08), max(np.argmin(coarse) - 1, 0), np.argmin(coarse)}
    close = [np.geomspace(*waves[i : i + 2], 16) for i in suspects if i < count - 1]
    return min(coarse.min(), at(np.unique(close)).min())


def named_strength(member, result):
    """Without the safeguards, but for a shoulder that lowers the distortional value in `result`."""
    symbol, plain = letter(member), design(member, safeguards=False)
    lowered = result[symbol + "crd"]
    if not lowered < 0.999 * plain[symbol + "crd"]:
        return plain[symbol + "n"]
    section = {name: member[name] for name in member.keys() - {*ONLY_FOR_DESIGN, *SUPPORTS}}
    wave = bucklemap.solve(**section, units="N_mm", minima="always").half_wavelength_distortional
    critical, _ = exact_buckles(section, wave * np.geomspace(1, 8, 100))
    # A shoulder of the bare section lowers the supported value in the same proportion.
    assert lowered > np.nanmin(critical)
    return min(plain[symbol + "n"], distortional(result[symbol + "y"], lowered, symbol == "M"))


def strip_buckle(member, half_wave):
    """The moment about x and the overall share by finite strips, for a mirrored section."""
    section = outline_of({name: member[name] for name in member if name in DIMENSIONS})
    nodes, thickness = np.array(section["nodes"]), member["thickness"]
    # A support is on a node of its own, at the middle of the first wall.
    supports = {
        kind: [{**each, "node": 1} for each in member.get(kind, [])]
        for kind in ("springs", "restraints")
    }
    nodes = np.insert(nodes, 1, nodes[:2].mean(axis=0), axis=0)
    stress = nodes[:, 1] - nodes[:, 1].min() - np.ptp(nodes[:, 1]) / 2
    squares = (stress[1:] ** 2 + stress[1:] * stress[:-1] + stress[:-1] ** 2) / 3
    inertia = thickness * np.hypot(*np.diff(nodes, axis=0).T) @ squares
    walls = drawn(nodes, thickness)["walls"]
    modes = PureModes(nodes, walls, stress, half_wave, E=203000, order=10, **supports)
    return finite_strips.lowest(modes.stiffness, modes.work)[0] * inertia, modes.shares()["overall"]
