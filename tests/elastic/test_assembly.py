import numpy as np
import pytest
from numpy.polynomial import legendre
from scipy.linalg import eigh, null_space

import bucklemap
from helpers import ROOT, table

HELD = {"free": [], "guided": [1], "hinged": [0], "fixed": [0, 1]}


def assembly(fields, edges, lines=None, **keys):
    return bucklemap.solve(method="assembly", fields=fields, edges=edges, lines=lines, **keys)


def ritz_roots(fields, edges, lines, alpha, transverse, nu=0.3, order=40):
    """Every positive k at one half-wave, by polynomials over each field."""
    s = (np.pi / alpha) ** 2
    size = order * len(fields)
    x, weights = legendre.leggauss(order + 1)

    def shapes(i, derivative, at):
        rows = np.zeros((np.size(at), size))
        series = legendre.legder(np.eye(order), derivative)
        rows[:, order * i : order * (i + 1)] = legendre.legval(at, series).T
        return rows * (2 / fields[i]["width"]) ** derivative

    stiffness, work = np.zeros((2, size, size))
    for i, field in enumerate(fields):
        w, slope, curve = (shapes(i, n, x) for n in range(3))
        area, t = weights * field["width"] / 2, field["thickness"]
        for p, q in [
            (curve, curve - nu * s * w),
            (s * w, s * w - nu * curve),
            (slope, 2 * (1 - nu) * s * slope),
        ]:
            stiffness += t**3 * (p.T * area) @ q
        stress = np.interp(x, [-1, 1], [field["stress"], field["end_stress"]])
        work += s * t * (w.T * area * stress) @ w + transverse * (slope.T * area) @ slope
    last = len(fields) - 1
    held = [shapes(0, n, -1) for n in HELD[edges[0]]] + [shapes(last, n, 1) for n in HELD[edges[1]]]
    held += [shapes(i, n, 1) - shapes(i + 1, n, -1) for i in range(last) for n in (0, 1)]
    for line in lines:
        place = (line["after"] - 1, 1) if line["after"] else (0, -1)
        w, slope = (shapes(place[0], n, place[1]) for n in (0, 1))
        held += [w] if line["support"] else []
        stiffness += (line["deflection"] + line["bending"] * s**2) * w.T @ w
        stiffness += (
            (line["rotation"] + line["torsion"] * s + line["warping"] * s**2) * slope.T @ slope
        )
        work += s * (line["area"] * w.T @ w + line["polar"] * slope.T @ slope)
    free = null_space(np.vstack([np.zeros((1, size)), *held]))
    inverses = eigh(free.T @ work @ free, free.T @ stiffness @ free, eigvals_only=True)
    return 1 / (np.pi**2 * inverses[inverses > 0][::-1])


def random_chain(random):
    fields = []
    for _ in range(random.integers(1, 5)):
        stress = random.uniform(-1, 1, 2) if random.random() < 0.5 else [random.uniform(-1, 1)] * 2
        sizes = {"width": random.uniform(0.3, 1.5), "thickness": random.uniform(0.6, 1.6)}
        fields.append({**sizes, "stress": stress[0], "end_stress": stress[1]})
    fields[0] |= {"stress": 1, "end_stress": random.choice([1, 0.3])}
    names = ["deflection", "rotation", "bending", "area", "torsion", "warping", "polar"]
    lines = [
        dict(zip(names, random.random(7) * [20, 5, 2, 0.2, 1, 0.01, 0.01], strict=True))
        | {"after": after, "support": bool(0 < after < len(fields) and random.random() < 0.4)}
        for after in range(len(fields) + 1)
        if random.random() < 0.5
    ]
    return fields, list(random.choice(list(HELD), 2)), lines


def test_the_lowest_roots_of_random_chains_are_those_of_a_ritz_solution():
    random = np.random.default_rng(3)
    compared = 0
    for case in range(100):
        fields, edges, lines = random_chain(random)
        alpha, transverse = random.uniform(0.6, 4), random.choice([0, random.uniform(-0.2, 1)])
        expected = ritz_roots(fields, edges, lines, alpha, transverse)
        keys = {"alpha": alpha, "transverse": transverse, "m": 1}
        result = assembly(fields, edges, lines or None, roots=3, **keys)
        # Under transverse tension, roots may be few, and too high for polynomials to resolve.
        found = np.array([result.k, result.k_2, result.k_3])
        resolved = expected[expected < 1e6][:3]
        assert found[: len(resolved)] == pytest.approx(resolved, rel=1e-6), case
        # Ritz's roots are upper bounds, however poor, so each proves that a root exists.
        bounded = expected[expected < 1e9][:3]
        assert (found[: len(bounded)] <= bounded * (1 + 1e-6)).all(), case
        assert not (found[len(resolved) :] < 1e6).any(), case
        assert len(resolved) == 3 or transverse < 0, case
        compared += len(resolved)
    assert compared > 280


def test_no_m_has_a_lower_root_than_the_governing_one():
    random = np.random.default_rng(4)
    for case in range(60):
        fields, edges, lines = random_chain(random)
        keys = {"alpha": random.uniform(1, 12), "transverse": random.choice([0, 0.2])}
        each = assembly(fields, edges, lines or None, m=np.arange(1, 100), **keys).k
        assert assembly(fields, edges, lines or None, **keys).k == pytest.approx(each.min()), case


@pytest.mark.parametrize(
    ("edges", "field", "k", "printed_to"),
    [
        ("hinged", {}, 4.000, 0.0005),
        ("fixed", {}, 6.97, 0.005),
        (["fixed", "free"], {}, 1.28, 0.005),
        ("hinged", {"end_stress": -1}, 23.9, 0.05),
    ],
)
def test_textbook_plates(edges, field, k, printed_to):
    assert assembly([field], edges, alpha=1000).k == pytest.approx(k, abs=printed_to)


def test_a_plate_compressed_both_ways():
    # A hinged square under equal stresses has k = 2, and its next root at one half-wave is 5.
    result = assembly([{}], "hinged", alpha=1, transverse=1, roots=2)
    assert (result.k, result.k_2) == pytest.approx((2, 5), rel=1e-10)


def test_the_determinant_changes_sign_at_both_of_two_roots_that_nearly_meet():
    data = bucklemap.sweep(ROOT / "configs/determinant.toml")
    changes = data.trial_k.values[np.flatnonzero(np.diff(np.sign(data.determinant)))]
    assert changes[:3] == pytest.approx([4.064, 4.065, 5.139], abs=1.1e-3)
    np.testing.assert_array_equal(np.sign(data.determinant), (-1.0) ** data.roots_below)
    assert data.k.values == pytest.approx(4.064679943817, rel=1e-9)


def test_a_rib_that_twists_at_ever_shorter_waves_has_no_sure_answer():
    result = assembly([{}], "hinged", [{"after": 0, "polar": 0.1}], alpha=3)
    assert result.status == "no_root"
    assert np.isnan(result.k)


def test_a_trial_k_too_high_to_count_at_is_not_called_stable():
    result = assembly(
        [{"width": 1000, "thickness": 0.01}], "hinged", alpha=10, m=1, trial_k=[1, 1e6]
    )
    assert list(result.status) == ["ok", "no_root"]


def test_timoshenkos_restrained_flange_in_fahmys_table_1():
    for row in table("fahmy1955_table1.csv"):
        if row["k_timoshenko"]:
            line = {"after": 0, "rotation": float(row["edge_fixity_rb"])}
            result = assembly(
                [{}], ["hinged", "free"], [line], alpha=float(row["a_over_b"]), m=1, nu=0.25
            )
            assert result.k == pytest.approx(float(row["k_timoshenko"]), abs=0.01)


def test_timoshenkos_square_plate_in_fahmys_table_2():
    for row in table("fahmy1955_table2.csv"):
        if row["k_timoshenko"]:
            gradient = float(row["load_gradient_alpha"])
            result = assembly([{"end_stress": 1 - gradient}], "hinged", alpha=1)
            field = {"width": 1, "thickness": 1, "stress": 1, "end_stress": 1 - gradient}
            ritz = min(ritz_roots([field], ["hinged"] * 2, [], 1 / m, 0)[0] for m in (1, 2, 3))
            assert result.k == pytest.approx(ritz, rel=1e-8)
            # He prints one decimal. For 2/3 his 5.8 is below the exact root.
            if gradient != 0.6667:
                assert result.k == pytest.approx(float(row["k_timoshenko"]), abs=0.1)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"fields": [{"widht": 1}]}, 'Did you mean "width"'),
        ({"fields": [{"stress": -1}]}, "no field is in compression"),
        ({"lines": [{"after": 2}]}, "from 0 to 1"),
        ({"lines": [{"after": 1, "support": True}]}, "Make that edge hinged"),
        ({"edges": ["free", "clamped"]}, "fixed"),
    ],
)
def test_a_bad_chain_is_refused(keys, expected):
    with pytest.raises(ValueError, match=expected):
        assembly(**{"fields": [{}], "edges": "hinged", "alpha": 1, **keys})
