"""An independent solver: strips of high polynomial order, and a dense eigensolver."""

import numpy as np
from numpy.polynomial import legendre
from scipy.linalg import eigh

FREEDOMS = ["axial", "x", "y", "rotation"]


def _basis(order, width, derivatives):
    """Values and derivatives at Gauss points, of functions with unit end values and of bubbles."""
    points, weights = legendre.leggauss(order + 1)
    series = np.eye(order)

    def sample(x, n):
        return legendre.legval(x, legendre.legder(series, n)).T * (2 / width) ** n

    ends = np.array([sample(x, n) for x in (-1.0, 1.0) for n in range(derivatives)])
    count = len(ends)
    first = np.zeros((order, count))
    first[:count] = np.linalg.inv(ends[:, :count])
    bubbles = (series - first @ ends)[:, count:]
    change = np.hstack([first, bubbles])
    return [sample(points, n) @ change for n in range(3)], weights * width / 2, (points + 1) / 2


def matrices(nodes, walls, stress, half_wave, E, nu, springs=(), restraints=(), order=18, ties=()):
    """The stiffness, the work, and for each wall the row that integrates its slide."""
    theta = np.pi / half_wave
    nodes = np.asarray(nodes, float)
    inner = 3 * order - 8
    size = 4 * len(nodes) + inner * len(walls)
    stiffness, work = np.zeros((size, size)), np.zeros((size, size))
    slides = np.zeros((len(walls), size))
    for index, (a, b, t) in enumerate(walls):
        width = np.hypot(*(nodes[b] - nodes[a]))
        c, s = (nodes[b] - nodes[a]) / width
        (m0, m1, _), weights, along = _basis(order, width, 1)
        (b0, b1, b2), _, _ = _basis(order, width, 2)
        # Each of u, v and w as a map from the section's unknowns to its own coefficients.
        u, v, w = np.zeros((3, order, size))
        for end, node in enumerate((a, b)):
            u[end, 4 * node] = 1
            v[end, 4 * node + 1 : 4 * node + 3] = c, s
            w[2 * end, 4 * node + 1 : 4 * node + 3] = -s, c
            w[2 * end + 1, 4 * node + 3] = 1
        own = np.eye(inner, size, 4 * len(nodes) + inner * index)
        u[2:], v[2:], w[4:] = np.split(own, [order - 2, 2 * order - 4])
        slides[index] = weights @ m0 @ v

        for rigidity, (xx, yy, xy) in [
            (t, (-theta * m0 @ u, m1 @ v, m1 @ u + theta * m0 @ v)),
            (t**3 / 12, (-(theta**2) * b0 @ w, b2 @ w, 2 * theta * b1 @ w)),
        ]:
            for p, q in [(xx, xx + nu * yy), (yy, yy + nu * xx), (xy, (1 - nu) / 2 * xy)]:
                stiffness += E / (1 - nu**2) * rigidity * (p.T * weights) @ q
        thrust = t * theta**2 * weights * (stress[a] + (stress[b] - stress[a]) * along)
        for field in (m0 @ u, m0 @ v, b0 @ w):
            work += (field.T * thrust) @ field

    for spring in springs:
        for i, name in enumerate(FREEDOMS):
            stiffness[(4 * spring["node"] + i,) * 2] += spring.get(name, 0)
    # Each unknown is kept, fixed (-1), or the same as another.
    kept = np.arange(size)
    for tie in ties:
        for name in tie["fixed"]:
            tied = kept[4 * np.array(tie["nodes"]) + FREEDOMS.index(name)]
            kept[np.isin(kept, tied)] = tied[0]
    fixed = [4 * r["node"] + FREEDOMS.index(name) for r in restraints for name in r["fixed"]]
    kept[np.isin(kept, kept[fixed])] = -1
    spread = (kept[:, None] == np.unique(kept[kept >= 0])).astype(float)
    return spread.T @ stiffness @ spread, spread.T @ work @ spread, slides @ spread


def lowest(stiffness, work):
    """The lowest positive load factor, and its buckle."""
    last = len(stiffness) - 1
    values, vectors = eigh(work, stiffness, subset_by_index=[last, last])
    return 1 / values[0] if values[0] > 0 else np.inf, vectors[:, 0]


def load_factor(*section, **supports):
    return lowest(*matrices(*section, **supports)[:2])[0]
