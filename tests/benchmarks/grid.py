"""The grid under a deck, by sine transform, beside an OpenSeesPy grillage."""

import time
from itertools import product

import numpy as np
import openseespy.opensees as ops

import spanbook
from spanbook.papers.grid import ROOF
from spanbook.structures.grid import Grid
from tests.benchmarks.harness import (
    Budget,
    Speedup,
    growth,
    peak_megabytes,
    require_agreement,
    seconds,
)

BAYS = 50
SOLVERS = [
    ("BandSPD", "Plain"),
    ("ProfileSPD", "Plain"),
    ("SparseSYM", "Plain"),
    ("UmfPack", "AMD"),
]


def grid_of(bays):
    return Grid(**ROOF | {"bays_x": bays, "bays_y": bays})


def ours(bays):
    """Deflections and moments at the crossings, reactions, and the exact peaks between them."""
    deck = grid_of(bays).solve().deck
    deck.summary()
    fields = (field[1:-1, 1:-1] for field in (deck.deflection, deck.moment_x, deck.moment_y))
    return [*fields, deck.reactions_x, deck.reactions_y]


def printed(bays):
    """All that `spanbook solve` works out: the three models and the warnings."""
    return spanbook.solve(grid_of(bays)).summary()


def opensees(system, numberer, flat):
    """The arrays of `ours`, and the seconds to build, and to solve and read them.

    With `flat`, nodes keep only three freedoms, which is quicker to solve and slower to build.
    """
    started = time.perf_counter()
    grid = grid_of(BAYS)
    side, inner = BAYS + 1, range(1, BAYS)
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for i, j in np.ndindex(side, side):
        if i in inner or j in inner:
            ops.node(i * side + j, i * grid.bay_x, j * grid.bay_y, 0.0)
    if flat:
        ops.fixZ(0.0, 1, 1, 0, 0, 0, 1)
    held = int(not flat)
    for k in inner:
        for end in (0, BAYS):
            ops.fix(end * side + k, held, held, 1, 1, 0, 0)
            ops.fix(k * side + end, held, held, 1, 0, 1, 0)
    ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0)
    members = [(i * side + j, side, grid.I_x) for i in range(BAYS) for j in inner]
    members += [(i * side + j, 1, grid.I_y) for i in inner for j in range(BAYS)]
    for tag, (start, step, inertia) in enumerate(members):
        section = (1.0, grid.E, grid.E, 0.0, inertia, inertia)
        ops.element("elasticBeamColumn", tag, start, start + step, *section, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    crossings = [i * side + j for i in inner for j in inner]
    along_x = BAYS * len(inner)
    ops.eleLoad("-range", 0, along_x - 1, "-type", "-beamUniform", 0.0, -grid.load * grid.bay_y)
    ops.system(system)
    ops.numberer(numberer)
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")
    built = time.perf_counter()
    ops.analyze(1)
    sags = np.reshape([-ops.nodeDisp(node, 3) for node in crossings], (len(inner), -1))
    ends = np.array([ops.eleResponse(tag, "localForce") for tag in range(len(members))])
    on_x, on_y = ends[:along_x].reshape(BAYS, -1, 12), ends[along_x:].reshape(-1, BAYS, 12)
    moments = on_x[1:, :, 4], on_y[:, 1:, 4]
    reactions = [on_x[0, :, 2], on_x[-1, :, 8]], [on_y[:, 0, 2], on_y[:, -1, 8]]
    return [sags, *moments, *reactions], built - started, time.perf_counter() - built


def measure():
    runs = []
    for solver, flat, _ in product(SOLVERS, (True, False), range(3)):
        answer, building, solving = opensees(*solver, flat)
        for one, other in zip(ours(BAYS), answer, strict=True):
            require_agreement(one, other, within=1e-7)
        runs.append((building + solving, solving))
    whole, solving = np.min(runs, axis=0)
    task = f"Grid, {BAYS} × {BAYS} bays: deflections, moments, reactions and (ours alone) peaks"
    ours_takes, large = seconds(lambda: ours(BAYS)), "Grid, 1000 × 1000 bays, the whole summary"
    return [
        Speedup(task, "OpenSeesPy, build, solve and read", ours_takes, whole, 1000),
        Speedup(task, "OpenSeesPy, solve and read", ours_takes, solving, 100),
        Budget(large, seconds(lambda: printed(1000)), 1, "s"),
        Budget(large, peak_megabytes(lambda: printed(1000)), 500, "MB"),
        growth("Grid, 50 × 50 to 160 × 160 bays", lambda: ours(50), lambda: ours(160)),
    ]
