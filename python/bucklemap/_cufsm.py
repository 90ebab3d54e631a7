"""CUFSM's models, as configs."""

from dataclasses import dataclass, field
from os import PathLike
from typing import Any

import numpy as np

from bucklemap._cufsm_mesh import find_bends, merge_strips
from bucklemap._cufsm_model import CufsmModel, Table, read_model

#: CUFSM's freedoms in its own order; its z is our y, and its y runs along the member.
FREEDOMS = ["x", "y", "axial", "rotation"]
#: Ends that hold all that simple supports do, and more.
STIFFER_ENDS = {"C-C", "S-C", "C-S"}


@dataclass
class Imported:
    config: dict[str, Any]
    #: What the model has that the config cannot represent.
    left_out: list[str] = field(default_factory=list)
    #: Those of them that may make its answer too high. They are in the config, and stop it running.
    unresolved: list[str] = field(default_factory=list)

    def lacks(self, what: str, *, unsafely: bool = False) -> None:
        self.left_out.append(what)
        if unsafely:
            self.unresolved.append(what)


def _plane_stress(
    along: float, across: float, nu_along: float, nu_across: float, shear: float
) -> Table:
    scale = 1 / (1 - nu_along * nu_across)
    coupling = nu_along * across * scale
    return np.array([[along * scale, coupling, 0], [coupling, across * scale, 0], [0, 0, shear]])


def _material(model: CufsmModel, imported: Imported) -> dict[str, float]:
    """One isotropic material for every wall: the first, unless that is slightly too stiff."""
    used = model.materials
    if model.strips.shape[1] > 4 and len(used) > 1:
        used = used[np.isin(used[:, 0], model.solid_strips[:, 4])]
    number, modulus, _, nu = used[0, :4]
    isotropic = [modulus, modulus, nu, nu, modulus / (2 + 2 * nu)]
    others = [row for row in used if not np.allclose(row[1:6], isotropic, rtol=1e-4)]
    for other in others:
        # The least ratio of its strain energy to ours, over all strains.
        ratios = np.linalg.solve(_plane_stress(*isotropic), _plane_stress(*other[1:6]))
        least = np.linalg.eigvals(ratios).real.min()
        if 0.99 <= least < 1:
            modulus = min(modulus, least * isotropic[0])
        if least < 0.99 or not np.allclose(other[1:6], isotropic, rtol=1e-3):
            imported.lacks(
                f"material {other[0]:g}: every wall is isotropic, with the vx of material "
                f"{number:g} and E = {modulus:.6g}",
                unsafely=not least >= 0.99,
            )
    return {"E": modulus, "nu": nu}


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
    if model.ends != "S-S":
        imported.lacks(
            f"the end conditions {model.ends!r}: the ends are simply supported",
            unsafely=model.ends not in STIFFER_ENDS,
        )
    if not len(model.lengths):
        return {}
    if model.ends == "S-S" and len(model.terms) <= 1:
        return {"length": model.lengths, "m": int(model.terms.max(initial=1))}
    if len(model.terms) > 1:
        imported.lacks("m_all: every number of half-waves is tried, not only those that it lists")
    return {"length": model.lengths, "m": "governing"}


def _convert(model: CufsmModel) -> Imported:
    imported = Imported({})
    material = _material(model, imported)
    springs = _springs(model, imported)
    member = _member(model, imported)
    ties = _ties(model, imported)
    if model.selected_modes.any() and not model.selected_modes.all():
        imported.lacks("GBTcon: modes are not constrained to cFSM's spaces")

    strips = model.solid_strips
    table = model.nodes[np.isin(model.nodes[:, 0], strips[:, 1:3])]
    restraints = _restraints(table, model.eliminated)
    nodes = {row[0]: row[[1, 2, 7]] for row in table}
    walls = strips[:, 1:4].tolist()
    tied = {node for tie in ties for node in tie["nodes"]}
    merge_strips(nodes, walls, tied | {support["node"] for support in springs + restraints})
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
            "walls": [[index[a], index[b], thickness] for a, b, thickness in walls],
            **({"bends": bends} if bends else {}),
        },
        "load": {"stress": [node[2] for node in nodes.values()]},
        "supports": {name: items for name, items in supports.items() if items},
        "member": member,
        "material": material,
        "analysis": {"method": "exact", **unresolved},
    }
    imported.config = {name: keys for name, keys in config.items() if keys}
    return imported


def import_cufsm(path: str | PathLike[str]) -> Imported:
    """Reads a CUFSM model. Strips in line become one wall, since the exact method needs no mesh."""
    model = read_model(path)
    try:
        return _convert(model)
    except (IndexError, KeyError, TypeError, ValueError) as error:
        raise ValueError(
            f"{path}: its tables do not fit together ({error!r}). Check the model in CUFSM."
        ) from None
