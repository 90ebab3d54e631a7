"""An independent solver: strips of high polynomial order, and a dense eigensolver."""

from typing import NamedTuple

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


class Wall(NamedTuple):
    """Each of u, v and w is its derivatives across the wall, from the unknowns to Gauss points."""

    u: list
    v: list
    w: list
    weights: np.ndarray
    thickness: float
    stress: np.ndarray
    #: From the strains along, across and in shear to their stresses.
    moduli: np.ndarray
    density: float

    def integral(self, first, second, factor=1):
        return (first.T * self.weights * factor) @ second


def plane_stress(E, nu, E_across=None, G=None, **_):
    across = E_across or E
    plane = 1 - nu**2 * across / E
    shear = plane * (G or E / (2 + 2 * nu))
    return np.array([[E, nu * across, 0], [nu * across, across, 0], [0, 0, shear]]) / plane


def _spread(size, restraints, ties):
    """Each unknown is kept, fixed (-1), or the same as another."""
    kept = np.arange(size)
    for tie in ties:
        for name in tie["fixed"]:
            tied = kept[4 * np.array(tie["nodes"]) + FREEDOMS.index(name)]
            kept[np.isin(kept, tied)] = tied[0]
    fixed = [4 * r["node"] + FREEDOMS.index(name) for r in restraints for name in r["fixed"]]
    kept[np.isin(kept, kept[fixed])] = -1
    return (kept[:, None] == np.unique(kept[kept >= 0])).astype(float)


def mesh(nodes, walls, stress, springs=(), restraints=(), order=18, ties=(), **material):
    """The walls, and the springs' stiffness. `material` has the keys of a config's."""
    nodes = np.asarray(nodes, float)
    inner = 3 * order - 8
    size = 4 * len(nodes) + inner * len(walls)
    spread = _spread(size, restraints, ties)
    meshed = []
    for index, (a, b, t) in enumerate(walls):
        width = np.hypot(*(nodes[b] - nodes[a]))
        c, s = (nodes[b] - nodes[a]) / width
        membrane, weights, along = _basis(order, width, 1)
        bending, _, _ = _basis(order, width, 2)
        # Each of u, v and w as a map from the section's unknowns to its own coefficients.
        u, v, w = np.zeros((3, order, size))
        for end, node in enumerate((a, b)):
            u[end, 4 * node] = 1
            v[end, 4 * node + 1 : 4 * node + 3] = c, s
            w[2 * end, 4 * node + 1 : 4 * node + 3] = -s, c
            w[2 * end + 1, 4 * node + 3] = 1
        own = np.eye(inner, size, 4 * len(nodes) + inner * index)
        u[2:], v[2:], w[4:] = np.split(own, [order - 2, 2 * order - 4])
        fields = [
            [table @ field @ spread for table in tables]
            for field, tables in [(u, membrane), (v, membrane), (w, bending)]
        ]
        others = material.get("materials", [])
        kind = next((other for other in others if index in other["walls"]), material)
        pattern = stress[a] + (stress[b] - stress[a]) * along
        meshed.append(Wall(*fields, weights, t, pattern, plane_stress(**kind), kind.get("density")))

    grounded = np.zeros(size)
    for spring in springs:
        for i, name in enumerate(FREEDOMS):
            grounded[4 * spring["node"] + i] += spring.get(name, 0)
    return meshed, (spread.T * grounded) @ spread


def wave_matrices(walls, springs, half_wave):
    """The stiffness, and the work of the stress."""
    theta = np.pi / half_wave
    stiffness, work = springs.copy(), np.zeros_like(springs)
    for wall in walls:
        u, v, w, t = wall.u, wall.v, wall.w, wall.thickness
        for rigidity, strains in [
            (t, (-theta * u[0], v[1], u[1] + theta * v[0])),
            (t**3 / 12, (-(theta**2) * w[0], w[2], 2 * theta * w[1])),
        ]:
            for strain, stress in zip(strains, np.tensordot(wall.moduli, strains, 1), strict=True):
                stiffness += wall.integral(strain, stress, rigidity)
        for field in (u[0], v[0], w[0]):
            work += wall.integral(field, field, t * theta**2 * wall.stress)
    return stiffness, work


def mass_matrix(walls):
    return sum(
        wall.integral(field[0], field[0], wall.thickness * wall.density)
        for wall in walls
        for field in (wall.u, wall.v, wall.w)
    )


def matrices(nodes, walls, stress, half_wave, E, nu, *supports, **keys):
    """The stiffness, the work, and for each wall the row that integrates its slide."""
    meshed, springs = mesh(nodes, walls, stress, *supports, E=E, nu=nu, **keys)
    slides = np.array([wall.weights @ wall.v[0] for wall in meshed])
    return *wave_matrices(meshed, springs, half_wave), slides


def lowest(stiffness, work):
    """The lowest positive load factor, and its buckle."""
    last = len(stiffness) - 1
    values, vectors = eigh(work, stiffness, subset_by_index=[last, last])
    return 1 / values[0] if values[0] > 0 else np.inf, vectors[:, 0]


def load_factor(*section, **supports):
    return lowest(*matrices(*section, **supports)[:2])[0]
