"""An independent solver for any ends: the strips of `finite_strips`, times B-splines along them."""

from itertools import product

import numpy as np
from numpy.polynomial.legendre import leggauss
from scipy import sparse
from scipy.interpolate import BSpline
from scipy.sparse.linalg import eigsh

import finite_strips

DEGREE = 4


def _overlaps(length, spans):
    """Of the splines' first three derivatives with each other. The spans are short at the ends."""
    even = np.linspace(0, 1, spans + 1)
    near = even[1] * 0.3 ** np.arange(1, 5)
    breaks = length * np.sort([*even, *near, *(1 - near)])
    knots = np.pad(breaks, DEGREE, mode="edge")
    splines = BSpline(knots, np.eye(len(knots) - DEGREE - 1), DEGREE)
    points, weights = leggauss(DEGREE + 1)
    halves = np.diff(breaks)[:, None] / 2
    tables = [splines((breaks[:-1, None] + halves * (1 + points)).ravel(), n) for n in range(3)]
    return [[(a.T * (halves * weights).ravel()) @ b for b in tables] for a in tables]


def _free_splines(count, ends):
    """The combinations that the ends leave, in the section's plane and for the warping."""
    each = np.eye(count)
    level = np.column_stack([each[:, 2:-2], each[:, -2] + each[:, -1]])
    return {
        "fixed": (each[:, 2:-2], each[:, 1:-1]),
        "fixed_pinned": (each[:, 2:-1], each[:, 1:]),
        "fixed_guided": (level, each[:, 1:-1]),
        "fixed_free": (each[:, 2:], each[:, 1:]),
    }[ends]


def load_factor(nodes, walls, stress, length, ends, spans=24, order=8, **keys):
    """An upper bound."""
    meshed, springs = finite_strips.mesh(nodes, walls, stress, order=order, **keys)
    stiffness, work = np.zeros((3, 3, *springs.shape)), np.zeros_like(springs)
    stiffness[0, 0] = springs
    for wall in meshed:
        u, v, w, t = wall.u, wall.v, wall.w, wall.thickness
        # Each term is a strain, a derivative along the member, and its factor.
        for rigidity, terms in [
            (t, [(0, 1, u[0]), (1, 0, v[1]), (2, 0, u[1]), (2, 1, v[0])]),
            (t**3 / 12, [(0, 2, w[0]), (1, 0, w[2]), (2, 1, 2 * w[1])]),
        ]:
            for (i, m, first), (j, n, second) in product(terms, terms):
                stiffness[m, n] += wall.integral(first, second, rigidity * wall.moduli[i, j])
        work += sum(wall.integral(f[0], f[0], t * wall.stress) for f in (u, v, w))

    overlaps = _overlaps(length, spans)
    warps = np.any([wall.u[0].any(axis=0) for wall in meshed], axis=0)
    each = np.eye(len(warps))
    kinds = zip(_free_splines(len(overlaps[0][0]), ends), (~warps, warps), strict=True)
    kept = sparse.hstack([sparse.kron(along, each[:, kind], "csr") for along, kind in kinds])

    def assembled(*terms):
        whole = sum(sparse.kron(overlaps[m][n], form, "csr") for m, n, form in terms)
        return (kept.T @ whole @ kept).tocsc()

    elastic = assembled(*((m, n, stiffness[m, n]) for m, n in np.ndindex(3, 3)))
    start = np.random.default_rng(0).normal(size=elastic.shape[0])
    values, _ = eigsh(assembled((1, 1, work)), 1, elastic, which="LA", tol=1e-7, v0=start, ncv=40)
    return 1 / values[0]
