"""10,000 truss deflections in one call, beside a loop over OpenSeesPy models."""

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
    return Truss(web=web, support="simple", panels=panels, E=E, force=FORCE, **sizes).solve()


def opensees(web, sizes):
    """Nodes are numbered along the span, for the narrowest band: bottom 2k, top 2k + 1."""
    bars = [(2 * k, 2 * k + 1, 3) for k in range(PANELS + 1)]
    for k in range(PANELS):
        falling, rising = (2 * k + 1, 2 * k + 2, 2), (2 * k, 2 * k + 3, 2)
        bars += [(2 * k + 1, 2 * k + 3, 0), (2 * k, 2 * k + 2, 1)]
        bars += [falling, rising] if web == "cross" else [falling if 2 * k < PANELS else rising]
    deflections = []
    for span, depth, *areas in np.transpose(list(sizes.values())).tolist():
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 2)
        for node in range(2 * PANELS + 2):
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
        deflections.append(-ops.nodeDisp(PANELS, 2))
    return deflections


def speedup(web, sizes):
    require_agreement(ours(web, sizes).deflection, opensees(web, sizes), within=1e-9)
    return Speedup(
        f"{DESIGNS:,} truss deflections, {web} web of {PANELS} panels",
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
            f"Truss deflections, {DESIGNS:,} to {10 * DESIGNS:,} cross-braced designs",
            lambda: ours("cross", usual),
            lambda: ours("cross", tenfold),
        ),
        growth(
            f"Truss member forces of 100 cross-braced designs, {PANELS} to {10 * PANELS} panels",
            lambda: ours("cross", few).response,
            lambda: ours("cross", few, 10 * PANELS).response,
        ),
    ]
