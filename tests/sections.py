"""What the tests of custom sections share."""

import numpy as np

import bucklemap
import finite_strips

STEEL = {"method": "exact", "E": 200000, "nu": 0.3}


def custom(nodes, walls, stress, **keys):
    return bucklemap.solve(**STEEL | keys, shape="custom", nodes=nodes, walls=walls, stress=stress)


def random_section(random, parts=1, least_walls=1):
    """Branched, with up to two cells, springs and restraints. More parts are tied on."""
    nodes, walls = [np.zeros(2)], []
    for _ in range(random.integers(least_walls, 7)):
        start = random.integers(len(nodes))
        angle = random.uniform(0, 2 * np.pi)
        nodes.append(
            nodes[start] + random.uniform(15, 100) * np.array([np.cos(angle), np.sin(angle)])
        )
        walls.append((start, len(nodes) - 1, random.uniform(0.5, 3)))
    for _ in range(random.integers(3)):
        a, b = sorted(random.choice(len(nodes), 2, replace=False))
        if (a, b) not in [wall[:2] for wall in walls]:
            walls.append((a, b, random.uniform(0.5, 3)))
    stress = random.uniform(-1, 1, len(nodes)) if random.random() < 0.7 else np.ones(len(nodes))
    stress[0] = 1
    supports = {}
    if random.random() < 0.4:
        stiffness = dict(zip(finite_strips.FREEDOMS, 10 ** random.uniform(-3, 3, 4), strict=True))
        supports["springs"] = [{"node": int(random.integers(len(nodes))), **stiffness}]
    if random.random() < 0.4:
        supports["restraints"] = [
            {"node": node, "fixed": list(random.choice(finite_strips.FREEDOMS, 2, replace=False))}
            for node in random.choice(len(nodes), 2, replace=False)
        ]
    for _ in range(parts - 1):
        more_nodes, more_walls, more_stress, _ = random_section(random)
        first = len(nodes)
        nodes += [node + random.uniform(5, 50) for node in more_nodes]
        walls += [(a + first, b + first, t) for a, b, t in more_walls]
        stress = np.append(stress, more_stress)
        tied = list(random.choice(finite_strips.FREEDOMS, random.integers(4), replace=False))
        if tied:
            supports["ties"] = [
                {"nodes": [int(random.integers(first)), len(nodes) - 1], "fixed": tied}
            ]
    return nodes, walls, stress, supports


def dips(curve, depth=0.0):
    """The indices of the minima, from which the curve rises by `depth` on both sides."""
    curve = np.nan_to_num(curve, nan=1e30)

    def rise(side):
        return side[: np.append(np.flatnonzero(side < side[0]), len(side))[0]].max() / side[0] - 1

    found = np.flatnonzero((curve[1:-1] < curve[:-2]) & (curve[1:-1] < curve[2:])) + 1
    return [i for i in found if min(rise(curve[i::-1]), rise(curve[i:])) > depth]
