"""Pure modes and shares by their definition, on the matrices of the independent solver."""

import numpy as np
from scipy.linalg import null_space, solve

import finite_strips


def flat_loads(nodes, walls, bends):
    """A row for each flat, with +1 or -1 for each of its walls."""
    spans = [nodes[b] - nodes[a] for a, b, _ in walls]
    flats = []
    for i in set(range(len(walls))) - set(bends):
        flat = np.eye(len(walls))[i]
        for other in [f for f in flats if any(in_line(walls, spans, i, j) for j in f.nonzero()[0])]:
            flats = [f for f in flats if f is not other]
            flat += other * np.sign(other @ spans @ spans[i])
        flats.append(flat)
    return np.array(flats)


def in_line(walls, spans, i, j):
    (ax, ay), (bx, by) = spans[i], spans[j]
    sine = abs(ax * by - ay * bx) / (np.hypot(ax, ay) * np.hypot(bx, by))
    return set(walls[i][:2]) & set(walls[j][:2]) and sine < np.radians(1)


class PureModes:
    def __init__(self, nodes, walls, stress, half_wave, E=200000, nu=0.3, bends=(), **supports):
        nodes = np.asarray(nodes, float)
        section = nodes, walls, stress, half_wave, E, nu
        self.stiffness, self.work, slides = finite_strips.matrices(*section, **supports)
        flats = flat_loads(nodes, walls, bends)
        loads = (flats @ slides).T
        ends = np.array([[*nodes[a], *nodes[b]] for a, b, _ in walls]).T
        x0, y0, x1, y1 = ends / np.ptp(nodes, axis=0).max()
        resultants = flats @ np.column_stack([x1 - x0, y1 - y0, x0 * y1 - y0 * x1])
        responses = solve(self.stiffness, loads, assume_a="pos")
        balanced = null_space(resultants.T, rcond=1e-9)
        rest = null_space(balanced.T @ loads.T @ responses) if balanced.size else np.eye(len(flats))
        self.spaces = {
            "local": null_space(loads.T),
            "distortional": responses @ balanced,
            "overall": responses @ rest,
        }

    def root(self, name):
        basis = self.spaces[name]
        if not basis.size:
            return np.inf
        return finite_strips.lowest(basis.T @ self.stiffness @ basis, basis.T @ self.work @ basis)[
            0
        ]

    def shares(self):
        force = self.stiffness @ finite_strips.lowest(self.stiffness, self.work)[1]
        return {
            name: force @ basis @ np.linalg.solve(basis.T @ self.stiffness @ basis, basis.T @ force)
            for name, basis in self.spaces.items()
        }
