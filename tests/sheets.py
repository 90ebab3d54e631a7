"""Folded sheets, laid out here from their definitions and not by the engine."""

import cmath
import math
from itertools import pairwise

import ezdxf
import numpy as np


def corners(legs, turns, heading):
    """As complex numbers."""
    headings = np.radians(heading + np.cumsum([0, *turns]))
    return np.cumsum([0, *(np.array(legs) * np.exp(1j * headings))])


def as_custom(points, thickness):
    walls = [[i, i + 1, thickness] for i in range(len(points) - 1)]
    return {"shape": "custom", "nodes": [[p.real, p.imag] for p in points], "walls": walls}


def vertices(points, radius=0.0, offset=0.0):
    """Of a polyline, each with the turn of the edge that leaves it. `radius` is the mid-line's, and
    the polyline runs at `offset` to the left of the mid-line."""
    along = [(b - a) / abs(b - a) for a, b in pairwise(points)]
    found = [(points[0] + 1j * offset * along[0], 0)]
    for corner, (arriving, leaving) in zip(points[1:], pairwise(along), strict=False):
        turn = cmath.phase(leaving / arriving)
        cut = radius * math.tan(abs(turn) / 2)
        if radius:
            found.append((corner - (cut - 1j * offset) * arriving, turn))
            found.append((corner + (cut + 1j * offset) * leaving, 0))
        else:
            found.append((corner + 1j * offset * (arriving + leaving) / (1 + math.cos(turn)), 0))
    return [*found, (points[-1] + 1j * offset * along[-1], 0)]


def both_faces(points, thickness, radius=0.0):
    """The vertices of the closed outline."""
    return vertices(points, radius, thickness / 2) + vertices(points[::-1], radius, thickness / 2)


def add_polyline(space, found, scale=1, **options):
    rows = [(scale * p.real, scale * p.imag, math.tan(turn / 4)) for p, turn in found]
    return space.add_lwpolyline(rows, format="xyb", **options)


def save_drawing(name, draw, units=ezdxf.units.MM, version="R2010"):
    document = ezdxf.new(version, units=units)
    draw(document.modelspace())
    document.saveas(name)
    return name


def sigma_corners(web, flange, lip, outer_web, inset, inset_angle):
    rise = inset / math.tan(math.radians(inset_angle))
    lower = [flange + 1j * lip, flange, 0, 1j * outer_web, inset + 1j * (outer_web + rise)]
    return np.array(lower + [np.conj(point) + 1j * web for point in reversed(lower)])


def rack_corners(web, flange, lip, rear_flange, inset, inset_angle):
    rear = flange + inset / math.tan(math.radians(inset_angle)) + 1j * inset
    lower = [rear + rear_flange - 1j * lip, rear + rear_flange, rear, flange, 0]
    return np.array(lower + [np.conj(point) + 1j * web for point in reversed(lower)])


def random_shape(random, shape):
    """Its keys, and its corners."""
    web, flange, lip = random.uniform([120, 45, 10], [260, 90, 22])
    keys = {"web": web, "flange": flange, "lip": lip}
    if shape in ("sigma", "rack"):
        own = "outer_web" if shape == "sigma" else "rear_flange"
        keys |= {own: random.uniform(0.15, 0.22) * web, "inset": random.uniform(12, 18)}
        keys |= {"inset_angle": random.uniform(35, 90)}
        return keys, (sigma_corners if shape == "sigma" else rack_corners)(**keys)
    angle = random.uniform(40, 130)
    keys |= {"lip_angle": angle, "bottom_flange": random.uniform(45, 90), "bottom_lip": lip + 3}
    legs = [keys["bottom_lip"], keys["bottom_flange"], web, flange, lip]
    turns, heading = {
        "lipped_channel": ([-angle, -90, -90, -angle], 180 + angle),
        "lipped_zed": ([angle, 90, -90, -angle], -angle),
        "hat": ([angle, -90, -90, angle], 180 - angle),
    }[shape]
    return keys, corners(legs, turns, heading)


def as_folded(points, thickness):
    spans = np.diff(points)
    return {
        "shape": "folded",
        "legs": np.abs(spans),
        "turns": np.angle(spans[1:] / spans[:-1], deg=True),
        "heading": np.angle(spans[0], deg=True),
        "thickness": thickness,
    }
