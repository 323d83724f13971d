"""The discrete grid by sine transform, beside an OpenSeesPy grillage."""

import time
from itertools import product

import numpy as np
import openseespy.opensees as ops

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


def ours(bays):
    return Grid(**ROOF | {"bays_x": bays, "bays_y": bays}).solve().discrete


def opensees(system, numberer, flat):
    """Deflections, and the seconds to build and to solve.

    With `flat`, nodes keep only three freedoms, which is quicker to solve and slower to build.
    """
    started = time.perf_counter()
    grid = Grid(**ROOF | {"bays_x": BAYS, "bays_y": BAYS})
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
    for node in crossings:
        ops.load(node, 0.0, 0.0, -grid.load * grid.bay_x * grid.bay_y, 0.0, 0.0, 0.0)
    ops.system(system)
    ops.numberer(numberer)
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")
    built = time.perf_counter()
    ops.analyze(1)
    solved = time.perf_counter()
    return [-ops.nodeDisp(node, 3) for node in crossings], built - started, solved - built


def measure():
    runs = []
    for solver, flat, _ in product(SOLVERS, (True, False), range(3)):
        deflections, building, solving = opensees(*solver, flat)
        require_agreement(ours(BAYS).deflection[1:-1, 1:-1].ravel(), deflections, within=1e-7)
        runs.append((building + solving, solving))
    whole, solving = np.min(runs, axis=0)
    task, ours_takes = f"Discrete grid, {BAYS} × {BAYS} bays", seconds(lambda: ours(BAYS))
    large = "Discrete grid, 1000 × 1000 bays, with moments"
    return [
        Speedup(task, "OpenSeesPy, build and solve", ours_takes, whole, 1000),
        Speedup(task, "OpenSeesPy, solve alone", ours_takes, solving, 100),
        Budget(large, seconds(lambda: ours(1000)), 1, "s"),
        Budget(large, peak_megabytes(lambda: ours(1000)), 500, "MB"),
        growth("Discrete grid, 50 × 50 to 160 × 160 bays", lambda: ours(50), lambda: ours(160)),
    ]
