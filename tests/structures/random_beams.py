"""Seeded beams that mix every feature, and a second way to solve them."""

import numpy as np

from spanbook import Beam, Couple, Curvature, Distributed, Force, Segment, Settlement, Spring
from spanbook.errors import InputError
from spanbook.structures.loads import terms_of


def mixed_beam(seed, *, strains=True):
    """Parts stand on a coarse grid, so they often meet. PyNite needs `strains` to be off."""
    rng = np.random.default_rng(seed)
    length = rng.uniform(5, 30)
    grid = np.linspace(0, length, 13)

    def stretch():
        return np.sort(rng.choice(grid, 2, replace=False))

    def case():
        return str(rng.choice(["dead", "live"]))

    while True:
        inner = rng.permutation(grid[1:-1])
        supports, clamps = inner[: rng.integers(1, 4)], inner[4 : 4 + (rng.random() < 0.3)]
        loads = [
            Distributed(4e3),
            Distributed(*rng.normal(3e3, 3e3, 1), *stretch(), rng.normal(3e3, 3e3), case="live"),
            Force(rng.normal(1e4, 1e4), rng.choice(grid), case=case()),
            Force(2e4, rng.uniform(0, length), case=case()),
            Couple(rng.normal(0, 1e4), rng.choice(grid), case=case()),
        ]
        springs = [
            Spring(10 ** rng.uniform(5, 8), inner[5], rng.choice([None, 1e7])),
            Spring(at=rng.choice([0, supports[0], inner[6]]), rotational_stiffness=4e6),
        ]
        steps = np.sort(rng.choice(grid, 3, replace=False))
        sheared = strains and rng.random() < 0.6
        try:
            return Beam(
                length=length,
                E=2e11,
                I=rng.uniform(1e-4, 1e-3),
                G=8e10 if sheared else None,
                shear_area=1e-3 if sheared else None,
                ends=rng.choice(["fixed", "pinned", "free", "guided"], 2).tolist(),
                supports=supports,
                clamps=clamps,
                springs=[each for each in springs if rng.random() < 0.6],
                hinges=rng.choice(grid[1:-1], rng.integers(3), replace=False),
                segments=[Segment(*steps[:2], I=2e-3), Segment(*steps[1:], E=7e10)],
                settlements=[Settlement(supports[0], rng.normal(0, 2e-3))],
                loads=loads + [Curvature(rng.normal(0, 3e-4), *stretch(), case=case())] * strains,
            )
        except InputError:
            continue


def least_work(beam, probe=(0.0, 0.0)):
    """The force method: the reactions and couples that make the complementary energy least.

    Returns them, and that energy with a further force `probe`, given as (position, size).
    """
    terms = terms_of([*beam.loads, Force(probe[1], probe[0])], beam.length)
    held, turning = np.array(beam.reactions_at), np.array(beam.couples_at)

    def statics(x):
        """The moment and the shear just right of x, for each unknown and lastly for the loads."""
        arm = x[:, None] - held
        moment = sum(-size * np.maximum(x - at, 0) for at, size in terms.forces)
        moment = moment + sum(size * (x >= at) for at, size in terms.couples)
        shear = sum(-size * (x >= at) for at, size in terms.forces)
        for start, end, first, last in terms.ramps:
            gradient = (last - first) / (end - start)
            for at, size, sign in ((start, first, -1), (end, last, 1)):
                past = np.maximum(x - at, 0)
                moment = moment + sign * (size * past**2 / 2 + gradient * past**3 / 6)
                shear = shear + sign * (size * past + gradient * past**2 / 2)
        turned = x[:, None] >= turning
        moments = np.column_stack([np.maximum(arm, 0), turned, moment])
        return moments, np.column_stack([arm >= 0, 0 * turned, shear])

    edges = np.array(sorted({*beam.nodes, *terms.places()}))
    points, weights = np.polynomial.legendre.leggauss(4)
    x = (edges[:-1, None] + np.outer(np.diff(edges), points + 1) / 2).ravel()
    weight = np.outer(np.diff(edges), weights / 2).ravel()
    EI = np.full(len(x), beam.E * beam.I)
    for part in beam.segments:
        EI[(part.start < x) & (x < part.end)] = (part.E or beam.E) * (part.I or beam.I)
    curvature = sum(size * ((a < x) & (x < b)) for a, b, size in terms.curvatures)
    moments, shears = statics(x)
    square = moments.T * weight / EI @ moments
    if beam.G:
        square += shears.T * weight @ shears / (beam.G * beam.shear_area)
    linear = weight * curvature @ moments
    for spring in beam.springs:
        for offset, places, stiffness in (
            (0, beam.reactions_at, spring.stiffness),
            (len(held), beam.couples_at, spring.rotational_stiffness),
        ):
            if stiffness:
                i = offset + places.index(spring.at)
                square[i, i] += 1 / stiffness
    for each in beam.settlements:
        linear[beam.reactions_at.index(each.at)] += each.by

    unbent, beyond = statics(np.array([*beam.hinges, beam.length]))
    rules = np.vstack([unbent, beyond[-1:]])
    free = np.linalg.svd(rules[:, :-1])[2][len(rules) :].T
    some = np.append(np.linalg.lstsq(rules[:, :-1], -rules[:, -1], rcond=None)[0], 1)
    slope = free.T @ (square @ some + linear)[:-1]
    some[:-1] -= free @ np.linalg.solve(free.T @ square[:-1, :-1] @ free, slope)
    return some[:-1], some @ square @ some / 2 + linear @ some
