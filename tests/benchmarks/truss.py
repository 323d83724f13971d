"""All the forces and deflections of 10,000 trusses, beside a loop over OpenSeesPy models."""

import numpy as np
import openseespy.opensees as ops

from spanbook.structures.truss import Truss
from tests.benchmarks.harness import Speedup, growth, require_agreement, seconds

DESIGNS, PANELS, E, FORCE = 10_000, 12, 210e9, 100e3


def designs(count):
    random = np.random.default_rng(0)
    ranges = {
        "span": (15, 35),
        "depth": (1, 3),
        "area_top": (20e-4, 60e-4),
        "area_bottom": (20e-4, 60e-4),
        "area_diagonal": (5e-4, 20e-4),
        "area_vertical": (5e-4, 20e-4),
    }
    return {key: random.uniform(*limits, count) for key, limits in ranges.items()}


def ours(web, sizes, panels=PANELS):
    """From the sizes to the forces, the deflections of both chords and the reactions."""
    truss = Truss(web=web, support="simple", panels=panels, E=E, force=FORCE, **sizes)
    found = truss.solve().response
    return found.forces, found.deflections, found.top_deflections, found.reactions


def opensees(web, sizes):
    """Nodes are numbered along the span, for the narrowest band: bottom 2k, top 2k + 1."""
    every, middle = range(PANELS), PANELS // 2
    falling, rising = (every, every) if web == "cross" else (every[:middle], every[middle:])
    bars = [
        *((2 * k + 1, 2 * k + 3, 0) for k in every),
        *((2 * k, 2 * k + 2, 1) for k in every),
        *((2 * k + 1, 2 * k + 2, 2) for k in falling),
        *((2 * k, 2 * k + 3, 2) for k in rising),
        *((2 * k, 2 * k + 1, 3) for k in range(PANELS + 1)),
    ]
    nodes, forces, movements, reactions = range(2 * PANELS + 2), [], [], []
    for span, depth, *areas in np.transpose(list(sizes.values())).tolist():
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 2)
        for node in nodes:
            ops.node(node, node // 2 * span / PANELS, node % 2 * depth)
        ops.fix(0, 1, 1)
        ops.fix(2 * PANELS, 0, 1)
        ops.uniaxialMaterial("Elastic", 1, E)
        for tag, (start, end, group) in enumerate(bars):
            ops.element("Truss", tag, start, end, areas[group], 1)
        ops.timeSeries("Constant", 1)
        ops.pattern("Plain", 1, 1)
        ops.load(PANELS, 0.0, -FORCE)
        ops.system("ProfileSPD")
        ops.numberer("Plain")
        ops.constraints("Plain")
        ops.integrator("LoadControl", 1.0)
        ops.algorithm("Linear")
        ops.analysis("Static")
        ops.analyze(1)
        ops.reactions()
        forces.append([ops.basicForce(tag)[0] for tag in range(len(bars))])
        movements.append([ops.nodeDisp(node, 2) for node in nodes])
        reactions.append([ops.nodeReaction(node, 2) for node in (0, 2 * PANELS)])
    sags = -np.array(movements)
    return np.array(forces), sags[:, ::2], sags[:, 1::2], np.array(reactions)


def speedup(web, sizes):
    for one, other in zip(ours(web, sizes), opensees(web, sizes), strict=True):
        require_agreement(one, other, within=1e-9)
    return Speedup(
        f"{DESIGNS:,} trusses with all member forces, deflections and reactions, "
        f"{web} web of {PANELS} panels",
        "OpenSeesPy loop",
        seconds(lambda: ours(web, sizes)),
        seconds(lambda: opensees(web, sizes)),
        target=100,
    )


def measure():
    usual, tenfold, few = designs(DESIGNS), designs(10 * DESIGNS), designs(100)
    return [
        speedup("pratt", usual),
        speedup("cross", usual),
        growth(
            f"Truss forces and deflections, {DESIGNS:,} to {10 * DESIGNS:,} cross-braced designs",
            lambda: ours("cross", usual),
            lambda: ours("cross", tenfold),
        ),
        growth(
            f"Whole answers for 100 cross-braced trusses, {PANELS} to {10 * PANELS} panels",
            lambda: ours("cross", few),
            lambda: ours("cross", few, 10 * PANELS),
        ),
    ]
