"""10,000 chains of different spans in one call, beside a loop over OpenSeesPy models."""

import numpy as np
import openseespy.opensees as ops

from spanbook.structures.chain import Chain
from spanbook.structures.loads import Distributed, Force
from tests.benchmarks.harness import Speedup, growth, require_agreement, seconds

DESIGNS, PANELS, E = 10_000, 10, 210e9
DEAD, CROWD, VEHICLE = Distributed(10e3), Distributed(8e3, 0.0, 13.0), Force(50e3, 19.0)
RANGES = {
    "span": (25, 45),
    "rise": (3, 7),
    "area_beam": (120e-4, 300e-4),
    "I_beam": (1e-3, 5e-3),
    "area_chain": (30e-4, 90e-4),
    "area_post": (5e-4, 15e-4),
}


def designs(count):
    """Every size differs from design to design, the span included."""
    values = np.random.default_rng(0).uniform(*np.transpose(list(RANGES.values())), (count, 6))
    return dict(zip(RANGES, values.T.copy(), strict=True))


def ours(sizes, panels=PANELS):
    fixed = {"type": "arch", "anchorage": "beam", "E_beam": E, "E_chain": E, "E_post": E}
    return Chain(panels=panels, loads=[DEAD, CROWD, VEHICLE], **fixed, **sizes).solve()


ANSWER = (
    "thrust",
    "rod_forces",
    "post_forces",
    "reactions",
    "node_moments",
    "node_deflections",
)
EXTREMA = tuple(
    f"max_{name}{at}"
    for name in ("sagging", "hogging", "shear", "deflection")
    for at in ("", "_at")
)


def answer(sizes, keys=ANSWER):
    result = ours(sizes)
    return [getattr(result, key) for key in keys]


def opensees(sizes):
    """The `ANSWER`, with one call for each figure or pair of figures."""
    rows = []
    for design in zip(*(values.tolist() for values in sizes.values()), strict=True):
        build_frame(*design)
        apply_loads(design[0] / PANELS)
        ops.constraints("Plain")
        ops.numberer("Plain")
        ops.system("ProfileSPD")
        ops.algorithm("Linear")
        ops.integrator("LoadControl", 1.0)
        ops.analysis("Static")
        ops.analyze(1)
        ops.reactions()
        beam = [ops.basicForce(k) for k in range(PANELS)]
        rows.append(
            (
                beam[0][0],  # The tension in the tie.
                [ops.basicForce(PANELS + k)[0] for k in range(PANELS)],
                [ops.basicForce(2 * PANELS + k)[0] for k in range(1, PANELS)],
                [ops.nodeReaction(node, 2) for node in (0, 2 * PANELS)],
                [-beam[0][1], *(forces[2] for forces in beam)],
                [-ops.nodeDisp(2 * k, 2) for k in range(PANELS + 1)],
            )
        )
    return list(zip(*rows, strict=True))


def build_frame(span, rise, area_beam, I_beam, area_chain, area_post):
    """Beam nodes are 2k and chain nodes 2k + 1, for the narrowest band."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for k in range(PANELS + 1):
        ops.node(2 * k, span * k / PANELS, 0.0)
    for k in range(1, PANELS):
        ops.node(2 * k + 1, span * k / PANELS, 4 * rise * k * (PANELS - k) / PANELS**2)
        ops.fix(2 * k + 1, 0, 0, 1)
    ops.fix(0, 1, 1, 0)
    ops.fix(2 * PANELS, 0, 1, 0)
    ops.geomTransf("Linear", 1)
    ops.uniaxialMaterial("Elastic", 1, E)
    joints = [0, *range(3, 2 * PANELS, 2), 2 * PANELS]
    for k in range(PANELS):
        ops.element("elasticBeamColumn", k, 2 * k, 2 * k + 2, area_beam, E, I_beam, 1)
        ops.element("Truss", PANELS + k, joints[k], joints[k + 1], area_chain, 1)
        if k:
            ops.element("Truss", 2 * PANELS + k, 2 * k, joints[k], area_post, 1)


def apply_loads(panel):
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.eleLoad("-range", 0, PANELS - 1, "-type", "-beamUniform", -DEAD.intensity)
    whole, part = divmod(CROWD.end / panel, 1)
    ops.eleLoad("-range", 0, int(whole) - 1, "-type", "-beamUniform", -CROWD.intensity)
    ops.eleLoad("-ele", int(whole), "-type", "-beamUniform", -CROWD.intensity, 0.0, 0.0, part)
    whole, part = divmod(VEHICLE.at / panel, 1)
    ops.eleLoad("-ele", int(whole), "-type", "-beamPoint", -VEHICLE.force, part)


def measure():
    usual, tenfold = designs(DESIGNS), designs(10 * DESIGNS)
    one = {key: values[0] for key, values in usual.items()}
    for mine, theirs in zip(answer(usual), opensees(usual), strict=True):
        require_agreement(mine, theirs, within=1e-9)
    loop = seconds(lambda: opensees(usual))
    return [
        Speedup(
            f"{DESIGNS:,} chains of different spans, {PANELS} panels: member forces, reactions, "
            "nodal moments and deflections",
            "OpenSeesPy loop",
            seconds(lambda: answer(usual)),
            loop,
            target=50,
        ),
        Speedup(
            "The same chains, with exact extrema of moment, shear and deflection as well",
            "OpenSeesPy loop, nodal values only",
            seconds(lambda: answer(usual, ANSWER + EXTREMA)),
            loop,
            target=10,
        ),
        growth(
            f"Chains with exact extrema, {DESIGNS:,} to {10 * DESIGNS:,} designs",
            lambda: answer(usual, ANSWER + EXTREMA),
            lambda: answer(tenfold, ANSWER + EXTREMA),
        ),
        growth(
            f"One chain with exact extrema, {PANELS} to {10 * PANELS} panels",
            lambda: ours(one).summary(),
            lambda: ours(one, 10 * PANELS).summary(),
        ),
    ]
