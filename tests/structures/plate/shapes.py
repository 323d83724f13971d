"""Outlines and plates shared by the plate tests."""

import numpy as np
from scipy.spatial import ConvexHull

from spanbook.structures.plate import Plate

SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1)]


def plate(vertices=SQUARE, edges="hinged", **changes):
    """By default q = D = 1, and the plate is thin and stiff enough to raise no warning."""
    data = {"thickness": 0.04, "E": 12 * 0.91 / 0.04**3, "poisson": 0.3, "load": 1.0}
    return Plate(vertices=vertices, edges=edges, **data | changes)


def parallelogram(degrees, length=1.0):
    x, y = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return np.array([(0, 0), (length, 0), (length + x, y), (x, y)])


def isosceles(base_degrees):
    return np.array([(-1, 0), (1, 0), (0, np.tan(np.radians(base_degrees)))])


def regular(sides):
    turn = 2 * np.pi * np.arange(sides) / sides
    return np.column_stack([np.cos(turn), np.sin(turn)])


def random_polygon(seed):
    random = np.random.default_rng(seed)
    points = random.random((random.integers(5, 16), 2)) * [random.uniform(1, 7), 1]
    return points[ConvexHull(points).vertices]


def moved(points, scale, turn, shift):
    z = (np.asarray(points) @ [1, 1j]) * scale * np.exp(1j * turn) + shift
    return np.stack([z.real, z.imag], axis=-1)


def scattered(model, count=600):
    """x and y of points all over a plate, and along its edges."""
    outline = model.outline
    along = np.random.default_rng(0).random((count // 20, 1))
    per_width = max(round(count / 15 / outline.length), 8)
    inside = outline.stations(per_width, np.linspace(0.02, 0.98, 15))
    z = outline.origin + outline.unit * np.append(inside, outline.corners + outline.sides * along)
    return z.real, z.imag


AWKWARD = {
    "10:1 rectangle": parallelogram(90, 10),
    "15° rhombus": parallelogram(15),
    "long 15° parallelogram": parallelogram(15, 1.6),
    "flat triangle": isosceles(15),
    "sharp triangle": isosceles(82.5),
    "nearly square corners": parallelogram(90.01, 2),
    "double corner root": parallelogram(146.3085),
    "nearly straight corner": [(0, 0), (1, -1.1e-6), (2, 0), (2, 1), (0, 1)],
    "chipped corner": [(0, 0), (1, 0), (1, 1 - 1.05e-5), (1 - 1.05e-5, 1), (0, 1)],
    "many sides": regular(24) * [2, 1],
}
