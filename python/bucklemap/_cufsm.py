"""CUFSM's .mat models, as configs."""

from dataclasses import dataclass, field
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import NDArray

#: CUFSM's freedoms in its own order; its z is our y, and its y runs along the member.
FREEDOMS = ["x", "y", "axial", "rotation"]


@dataclass
class Imported:
    config: dict[str, Any]
    #: What the model has that the config cannot represent.
    left_out: list[str] = field(default_factory=list)


def _table(model: dict[str, Any], name: str, columns: int) -> NDArray[np.float64]:
    """CUFSM writes a lone 0 for an empty table."""
    values = np.atleast_2d(np.asarray(model.get(name, 0), dtype=float))
    return values if values.shape[1] >= columns else np.empty((0, columns))


def _material(model: dict[str, Any], left_out: list[str]) -> dict[str, float]:
    properties, strips = _table(model, "prop", 6), _table(model, "elem", 4)
    if strips.shape[1] > 4:
        properties = properties[np.isin(properties[:, 0], strips[:, 4])]
    number, modulus, modulus_y, nu, nu_y, shear = properties[0, :6]
    for other in properties[np.any(properties[:, 1:6] != properties[0, 1:6], axis=1)]:
        left_out.append(f"material {other[0]:g}: every wall has material {number:g}")
    if not np.allclose([modulus_y, nu_y, shear], [modulus, nu, modulus / (2 + 2 * nu)], rtol=1e-3):
        left_out.append(f"Ey, vy and G of material {number:g}: it is isotropic, by its Ex and vx")
    return {"E": modulus, "nu": nu}


def _springs(model: dict[str, Any], left_out: list[str]) -> list[dict[str, Any]]:
    springs = []
    for number, row in enumerate(_table(model, "springs", 4), 1):
        if len(row) >= 9:
            _, node, other, x, axial, y, rotation, local, discrete = row[:9]
            stiffness = {"x": x, "y": y, "axial": axial, "rotation": rotation}
            usable = other == 0 and discrete == 0 and local == 0
        else:
            node, stiffness, usable = row[0], {FREEDOMS[int(row[1]) - 1]: row[2]}, row[3] == 1
        if not usable:
            left_out.append(f"spring {number}: it is discrete, in local axes, or between nodes")
        elif any(stiffness.values()):
            springs.append({"node": node, **{name: k for name, k in stiffness.items() if k}})
    return springs


def _note_analysis(model: dict[str, Any], left_out: list[str]) -> None:
    if len(_table(model, "constraints", 5)):
        left_out.append("constraints: equations between nodes are dropped")
    if (ends := str(model.get("BC", "S-S"))) != "S-S":
        left_out.append(f"the end conditions {ends!r}: the ends are simply supported")
    terms = model.get("m_all", 1)
    if any(np.any(np.asarray(term) != 1) for term in np.atleast_1d(terms)):
        left_out.append("m_all: each length is one half-wave")
    spaces = model.get("GBTcon", {})
    if any(np.any(spaces.get(name, 0)) for name in ("glob", "dist", "local", "other")):
        left_out.append("GBTcon: modes are not constrained to cFSM's spaces")


def _merge_strips(
    nodes: dict[float, NDArray[np.float64]], walls: list[list[float]], kept: set[float]
) -> None:
    """Removes each node that only divides a straight wall under a linear stress."""
    scale = np.abs(list(nodes.values())).max(axis=0)
    slack = np.array([1e-10 * scale[:2].max()] * 2 + [1e-7 * scale[2]])
    for number in set(nodes) - kept:
        meeting = [wall for wall in walls if number in wall[:2]]
        if len(meeting) != 2 or meeting[0][2] != meeting[1][2]:
            continue
        a, b = (wall[0] + wall[1] - number for wall in meeting)
        before, after = (np.hypot(*(nodes[end] - nodes[number])[:2]) for end in (a, b))
        between = (nodes[a] * after + nodes[b] * before) / (before + after)
        if np.all(np.abs(between - nodes[number]) <= slack):
            meeting[0][meeting[0].index(number)] = b
            walls.remove(meeting[1])
            del nodes[number]


def _convert(model: dict[str, Any]) -> Imported:
    left_out: list[str] = []
    material = _material(model, left_out)
    springs = _springs(model, left_out)
    _note_analysis(model, left_out)
    table = _table(model, "node", 8)
    restraints = [
        {"node": row[0], "fixed": [FREEDOMS[i] for i in np.flatnonzero(row[3:7] == 0)]}
        for row in table
        if not row[3:7].all()
    ]
    nodes = {row[0]: row[[1, 2, 7]] for row in table}
    walls = _table(model, "elem", 4)[:, 1:4].tolist()
    _merge_strips(nodes, walls, {support["node"] for support in springs + restraints})

    index = {number: i for i, number in enumerate(nodes)}
    for support in springs + restraints:
        support["node"] = index[support["node"]]
    supports = {"springs": springs, "restraints": restraints}
    config = {
        "section": {
            "shape": "custom",
            "nodes": [node[:2] for node in nodes.values()],
            "walls": [[index[a], index[b], thickness] for a, b, thickness in walls],
        },
        "load": {"stress": [node[2] for node in nodes.values()]},
        "supports": {name: items for name, items in supports.items() if items},
        "member": {"length": np.unique(model["lengths"]), "m": 1},
        "material": material,
        "analysis": {"method": "exact"},
    }
    return Imported({name: keys for name, keys in config.items() if keys}, left_out)


def import_cufsm(path: str | PathLike[str]) -> Imported:
    """Reads a CUFSM model. Strips in line become one wall, since the exact method needs no mesh."""
    # Imported late because it is slow.
    from scipy.io import loadmat

    try:
        with open(path, "rb") as file:
            model = loadmat(file, simplify_cells=True)
    except Exception as error:  # SciPy raises many kinds for a damaged file
        raise ValueError(
            f"{path}: cannot read this as a MATLAB file ({error}). Save it from CUFSM, or with -v7."
        ) from None
    if missing := [name for name in ("prop", "node", "elem", "lengths") if name not in model]:
        raise ValueError(f"{path}: it has no {' or '.join(missing)}. Give a model saved by CUFSM.")
    try:
        return _convert(model)
    except (IndexError, KeyError, TypeError, ValueError) as error:
        raise ValueError(
            f"{path}: its tables do not fit together ({error!r}). Check the model in CUFSM."
        ) from None
