"""Plates to 1e-6 against scikit-fem, which gets its cheapest mesh and is told where the peak is."""

from dataclasses import replace
from functools import partial
from statistics import geometric_mean

import numpy as np

from spanbook.peers.plate import FiniteElementPlate
from spanbook.structures.plate import Plate
from tests.benchmarks.harness import Speedup, growth, require_agreement, seconds

ACCURACY = 1e-6
SLANT = np.sqrt(3) / 2
SHAPES = {
    "square": [(0, 0), (1, 0), (1, 1), (0, 1)],
    "equilateral triangle": [(0, 0), (1, 0), (0.5, SLANT)],
    "30° rhombus": [(0, 0), (1, 0), (1 + SLANT, 0.5), (SLANT, 0.5)],
}


def steel(vertices, edges):
    return Plate(vertices=vertices, thickness=0.01, E=206e9, poisson=0.3, load=5e3, edges=edges)


def ours(plate):
    """A fresh copy, so that checking the outline is timed too."""
    return replace(plate).solve(ACCURACY).max_deflection


def theirs(plate, divisions, halvings):
    centre = np.mean(plate.vertices, axis=0)
    return float(FiniteElementPlate(plate, divisions, halvings).deflection(*centre))


def accurate_meshes(plate, exact):
    """For each depth of grading, the coarsest mesh that is accurate enough, while that coarsens."""
    coarsest = 24
    for halvings in range(6):
        for divisions in range(2, coarsest):
            if abs(theirs(plate, divisions, halvings) / exact - 1) <= ACCURACY:
                coarsest = divisions
                yield partial(theirs, plate, divisions, halvings)
                break


def compare(name, edges):
    plate = steel(SHAPES[name], edges)
    exact = plate.solve(1e-9).max_deflection
    require_agreement(ours(plate), exact, ACCURACY)
    peers = accurate_meshes(plate, exact)
    return seconds(partial(ours, plate)), min(seconds(peer, repeats=3) for peer in peers)


def measure():
    times = [compare(name, edges) for name in SHAPES for edges in ("hinged", "clamped")]
    our_time, their_time = map(geometric_mean, zip(*times, strict=True))
    square = steel(SHAPES["square"], "clamped")
    turn = np.linspace(0, 2 * np.pi, 40, endpoint=False)
    many_sided = steel(np.column_stack([np.cos(turn), np.sin(turn)]), "clamped")
    slender = steel([(0, 0), (10, 0), (10, 1), (0, 1)], "clamped")
    return [
        Speedup(
            "Plates to 1e-6: square, equilateral triangle and 30° rhombus, hinged and clamped "
            "(geometric mean)",
            "scikit-fem (P4, graded)",
            our_time,
            their_time,
            target=10,
        ),
        growth("Clamped plate, 4 to 40 sides", partial(ours, square), partial(ours, many_sided)),
        growth("Clamped plate, 1:1 to 10:1", partial(ours, square), partial(ours, slender)),
    ]
