from dataclasses import replace

import numpy as np

from spanbook.structures.chain.examples import footbridges
from spanbook.structures.loads import Distributed

PAGE = "notebooks/chain"


def library(values, drawn):
    partial = [Distributed(values["live"], 0, values["reach"])] if values["reach"] else []
    bridge = footbridges()["tied arch"]
    chain = replace(
        bridge,
        type="suspension" if values["sense"] > 0 else "arch",
        anchorage="beam" if values["tied"] else "ground",
        panels=values["p"],
        rise=values["f"],
        I_beam=values["EI"] / bridge.E_beam,
        area_chain=values["A_s"],
        loads=[Distributed(values["q"]), *partial],
    )
    result = chain.solve()
    nodes = np.column_stack([chain.layout.positions, chain.layout.heights])
    return {
        "thrust": result.thrust / 1000,
        "axial": result.axial_force / 1000,
        "midspan": result.midspan_moment / 1000,
        "quarter": result.moment(chain.span / 4) / 1000,
        "sag": 1000 * result.deflection(chain.span / 4),
        "rods": np.stack([nodes[:-1], nodes[1:]], axis=1),
        "moment.y": result.moment(drawn["moment"][..., 0]) / 1000,
        "shape.y": 1000 * result.deflection(drawn["shape"][..., 0]),
    }
