"""CUFSM's models, as configs."""

from os import PathLike
from typing import Any

import numpy as np

from bucklemap._importing.cufsm_mesh import (
    Nodes,
    Walls,
    find_bends,
    merge_strips,
    remove_steps_back,
)
from bucklemap._importing.cufsm_model import CufsmModel, Table, read_model
from bucklemap._importing.edges import Edge
from bucklemap._importing.source import Imported

#: CUFSM's freedoms in its own order; its z is our y, and its y runs along the member.
FREEDOMS = ["x", "y", "axial", "rotation"]
ENDS = {
    "C-C": "fixed",
    **dict.fromkeys(["S-C", "C-S"], "fixed_pinned"),
    **dict.fromkeys(["C-G", "G-C"], "fixed_guided"),
    **dict.fromkeys(["C-F", "F-C"], "fixed_free"),
}
#: These hold all that pins do, and more.
STIFFER_ENDS = {"fixed", "fixed_pinned"}
MOST_ROOTS = 20


def _constants(row: Table) -> dict[str, float]:
    """Returns constants with the same rigidities. CUFSM's x is across a wall, and y is along it."""
    _, across, along, nu_x, nu_y, shear = map(float, row[:6])
    isotropic = [across, nu_x, across / (2 + 2 * nu_x)]
    if np.allclose([along, nu_y, shear], isotropic, rtol=1e-4):
        return {"E": across, "nu": nu_x}
    nu = nu_x * (along / across)
    # It is 1 if the two Poisson's ratios are reciprocal, which CUFSM does not check.
    scale = (1 - nu_x * nu) / (1 - nu_x * nu_y)
    return {"E": scale * along, "nu": nu, "E_across": scale * across, "G": shear}


def _materials(model: CufsmModel) -> tuple[list[dict[str, float]], list[int]]:
    """Each different one that is used, and its place in that list for each solid strip."""
    rows = {row[0]: row for row in model.materials}
    is_named = model.strips.shape[1] > 4 and len(rows) > 1
    of_strips = [
        _constants(rows[strip[4]] if is_named else model.materials[0])
        for strip in model.solid_strips
    ]
    kinds = list({tuple(kind.items()): kind for kind in of_strips}.values())
    return kinds, [kinds.index(kind) for kind in of_strips]


def _material_table(kinds: list[dict[str, float]], walls: Walls) -> dict[str, Any]:
    others = [
        {"walls": [i for i, wall in enumerate(walls) if wall[3] == number], **kind}
        for number, kind in enumerate(kinds)
        if number > 0
    ]
    return {**kinds[0], **({"materials": others} if others else {})}


def _springs(model: CufsmModel, imported: Imported) -> list[dict[str, Any]]:
    springs = []
    for number, row in enumerate(model.springs, 1):
        if len(row) >= 9:
            # CUFSM ignores the flag for local axes where a spring goes to the ground.
            _, node, other, x, axial, y, rotation, _, discrete = row[:9]
            stiffness = {"x": x, "y": y, "axial": axial, "rotation": rotation}
            usable = other == 0 and discrete == 0
        else:
            node, stiffness, usable = row[0], {FREEDOMS[int(row[1]) - 1]: row[2]}, row[3] == 1
        stiffness = {name: k for name, k in stiffness.items() if k}
        if not stiffness:
            continue
        if min(stiffness.values()) < 0:
            imported.lacks(f"spring {number}: its stiffness is negative", unsafely=True)
        elif usable:
            springs.append({"node": node, **stiffness})
        else:
            imported.lacks(f"spring {number}: it is discrete, or between nodes")
    return springs


def _ties(model: CufsmModel, imported: Imported) -> list[dict[str, Any]]:
    """The constraint equations that only say "this freedom is that one of another node"."""
    eliminated = model.eliminated
    solid = model.solid_strips[:, 1:3]
    ties: dict[tuple[float, float], list[str]] = {}
    for number, (node, freedom, factor, kept, kept_freedom, *more) in enumerate(
        model.constraints, 1
    ):
        is_plain = factor == 1 and freedom == kept_freedom and not any(more)
        stands_alone = eliminated.count((node, freedom)) == 1 and (kept, freedom) not in eliminated
        if is_plain and stands_alone and np.isin([node, kept], solid).all():
            ties.setdefault((kept, node), []).append(FREEDOMS[int(freedom) - 1])
        else:
            # It only holds the model back, so the config's answer is the lower without it.
            imported.lacks(f"constraints, row {number}: it is not a tie between two like freedoms")
    return [{"nodes": list(nodes), "fixed": fixed} for nodes, fixed in ties.items()]


def _restraints(nodes: Table, eliminated: list[tuple[float, float]]) -> list[dict[str, Any]]:
    """In CUFSM, an equation for a freedom takes the place of its restraint."""
    restraints = []
    for row in nodes:
        held = [i for i in range(4) if row[3 + i] == 0 and (row[0], i + 1) not in eliminated]
        if held:
            restraints.append({"node": row[0], "fixed": [FREEDOMS[i] for i in held]})
    return restraints


def _member(model: CufsmModel, imported: Imported) -> dict[str, Any]:
    """Without a length, the config gives the minima of the signature curve."""
    ends = ENDS.get(model.ends)
    if ends and len(model.lengths):
        return {"length": model.lengths, "ends": ends}
    if model.ends != "S-S":
        imported.lacks(
            f"the end conditions {model.ends!r}: the ends are simply supported",
            unsafely=ends not in STIFFER_ENDS,
        )
    if not len(model.lengths):
        return {}
    if model.ends == "S-S" and len(model.terms) <= 1:
        return {"length": model.lengths, "m": int(model.terms.max(initial=1))}
    if len(model.terms) > 1:
        imported.lacks("m_all: every number of half-waves is tried, not only those that it lists")
    return {"length": model.lengths, "m": "governing"}


def _roots(model: CufsmModel, member: dict[str, Any], imported: Imported) -> dict[str, int]:
    roots = min(model.roots, MOST_ROOTS if "m" in member else 1)
    if roots < model.roots:
        imported.lacks(f"neigs: the roots above number {roots}")
    return {"roots": roots} if roots > 1 else {}


def _edges(nodes: Nodes, walls: Walls) -> list[Edge]:
    edges = (Edge(complex(*nodes[a][:2]), complex(*nodes[b][:2]), 0, "", t) for a, b, t, _ in walls)
    return [edge for edge in edges if edge.chord]


def _convert(model: CufsmModel) -> Imported:
    imported = Imported({})
    kinds, kind_of_strip = _materials(model)
    springs = _springs(model, imported)
    member = _member(model, imported)
    ties = _ties(model, imported)
    if model.selected_modes.any() and not model.selected_modes.all():
        imported.lacks("GBTcon: modes are not constrained to cFSM's spaces")

    strips = model.solid_strips
    table = model.nodes[np.isin(model.nodes[:, 0], strips[:, 1:3])]
    restraints = _restraints(table, model.eliminated)
    nodes = {row[0]: row[[1, 2, 7]] for row in table}
    walls = np.column_stack([strips[:, 1:4], kind_of_strip]).tolist()
    tied = {node for tie in ties for node in tie["nodes"]}
    kept = tied | {support["node"] for support in springs + restraints}
    imported.drawn = _edges(nodes, walls)
    for node in remove_steps_back(nodes, walls, kept):
        imported.lacks(f"the strip at node {node:g}: it runs a little way back along its wall")
    merge_strips(nodes, walls, kept)
    imported.walls = _edges(nodes, walls)
    bends = find_bends(nodes, walls)

    index = {number: i for i, number in enumerate(nodes)}
    for support in springs + restraints:
        support["node"] = index[support["node"]]
    for tie in ties:
        tie["nodes"] = [index[node] for node in tie["nodes"]]
    supports = {"springs": springs, "restraints": restraints, "ties": ties}
    unresolved = {"unresolved": imported.unresolved} if imported.unresolved else {}
    config = {
        "section": {
            "shape": "custom",
            "nodes": [node[:2] for node in nodes.values()],
            "walls": [[index[a], index[b], thickness] for a, b, thickness, _ in walls],
            **({"bends": bends} if bends else {}),
        },
        "load": {"stress": [node[2] for node in nodes.values()]},
        "supports": {name: items for name, items in supports.items() if items},
        "member": member,
        "material": _material_table(kinds, walls),
        "analysis": {"method": "exact", **_roots(model, member, imported), **unresolved},
    }
    imported.config = {name: keys for name, keys in config.items() if keys}
    return imported


def import_cufsm(path: str | PathLike[str]) -> Imported:
    """Reads a CUFSM model. Strips in line become one wall, since the exact method needs no mesh.

    The result has the `config`, what was `left_out` of it, and those `unresolved` items that stop
    it from running. Raises ValueError if `path` is not a CUFSM model.
    """
    model = read_model(path)
    try:
        return _convert(model)
    except (IndexError, KeyError, TypeError, ValueError, ZeroDivisionError) as error:
        raise ValueError(
            f"{path}: its tables do not fit together ({error!r}). Check the model in CUFSM."
        ) from None
