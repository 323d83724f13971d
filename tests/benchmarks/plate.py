"""A plate's whole summary beside scikit-fem's deflection and stress.

The peer gets its cheapest mesh, is told where the peaks are, and computes no conformal radii.
"""

from dataclasses import replace
from functools import cache, partial
from statistics import geometric_mean

import numpy as np

from spanbook.peers.plate import FiniteElementPlate
from spanbook.structures.plate import Plate
from tests.benchmarks.harness import Budget, Speedup, growth, require_agreement, seconds

DIVISIONS = (2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20, 22, 24)
SLANT = np.sqrt(3) / 2
SHAPES = {
    "square": [(0, 0), (1, 0), (1, 1), (0, 1)],
    "equilateral triangle": [(0, 0), (1, 0), (0.5, SLANT)],
    "30° rhombus": [(0, 0), (1, 0), (1 + SLANT, 0.5), (SLANT, 0.5)],
}


def steel(vertices, edges):
    return Plate(vertices=vertices, thickness=0.01, E=206e9, poisson=0.3, load=5e3, edges=edges)


def ours(plate, accuracy=1e-6):
    """A fresh copy, so that checking the outline is timed too."""
    return replace(plate).solve(accuracy).summary()


def figures(summary):
    """The sag, and the largest stress or, where that is unbounded, the stress under the sag."""
    stress = summary["max_stress"] or summary["stress_at_max_deflection"]
    return np.array([summary["max_deflection"], stress])


def theirs(plate, exact, divisions, halvings):
    """On a clamped edge there are two ways to recover the stress, and the peer gets the better."""
    solved = FiniteElementPlate(plate, divisions, halvings)
    at = np.array(exact["max_stress_at"] or exact["max_deflection_at"])
    stresses = [solved.stress(*at)]
    if plate.edges == "clamped":
        just_inside = at + 1e-11 * (np.mean(plate.vertices, axis=0) - at)
        stresses.append(6 * abs(solved.moment_sum(*just_inside)) / plate.thickness**2)
    stress = min(stresses, key=lambda each: abs(each - figures(exact)[1]))
    return np.array([solved.deflection(*exact["max_deflection_at"]), stress])


def accurate_meshes(plate, exact, accuracy):
    """For each depth of grading, the coarsest mesh that is accurate enough, while that coarsens.

    The next two finer meshes must be accurate too: an error that is only passing through zero is
    of no use to someone who does not know the answer.
    """

    @cache
    def is_accurate(divisions, halvings):
        found = theirs(plate, exact, divisions, halvings)
        return (np.abs(found / figures(exact) - 1) <= accuracy).all()

    coarsest = np.inf
    for halvings in (5, 4, 3, 2, 1, 0):
        for place, divisions in enumerate(DIVISIONS):
            if divisions > 1.3 * coarsest:
                break
            if all(is_accurate(each, halvings) for each in DIVISIONS[place : place + 3]):
                coarsest = min(coarsest, divisions)
                yield partial(theirs, plate, exact, divisions, halvings)
                break


def compare(name, edges, accuracy):
    plate = steel(SHAPES[name], edges)
    exact = ours(plate, 1e-9)
    require_agreement(figures(ours(plate)) / figures(exact), 1, 1e-6)
    peers = accurate_meshes(plate, exact, accuracy)
    return seconds(partial(ours, plate)), min(seconds(peer, repeats=2) for peer in peers)


def speedup():
    # On a clamped edge, no affordable mesh gives the stress to 1e-6.
    accuracy = (1e-6, 1e-4)
    times = [compare(name, edges, accuracy) for name in SHAPES for edges in ("hinged", "clamped")]
    return Speedup(
        "A plate's whole summary to 1e-6 (the peer's stress only to 1e-4): square, equilateral "
        "triangle and 30° rhombus, hinged and clamped (geometric mean)",
        "scikit-fem (P4, graded)",
        *map(geometric_mean, zip(*times, strict=True)),
        target=10,
    )


def many_sides(label, vertices, edges):
    few, many = (partial(ours, steel(each, edges)) for each in (SHAPES["square"], vertices))
    task = f"A {edges} plate's whole summary, {label} 40-gon over square"
    return Budget(task, seconds(many) / seconds(few), 15, "×")


def measure():
    turn = np.linspace(0, 2 * np.pi, 40, endpoint=False)
    regular = np.column_stack([np.cos(turn), np.sin(turn)])
    turn += np.random.default_rng(1).uniform(-0.3, 0.3, 40) * turn[1]
    uneven = np.column_stack([1.5 * np.cos(turn), np.sin(turn)])
    square = steel(SHAPES["square"], "clamped")
    slender = steel([(0, 0), (10, 0), (10, 1), (0, 1)], "clamped")
    return [
        speedup(),
        many_sides("regular", regular, "clamped"),
        many_sides("regular", regular, "hinged"),
        many_sides("uneven", uneven, "clamped"),
        growth("Clamped plate, 1:1 to 10:1", partial(ours, square), partial(ours, slender)),
    ]
