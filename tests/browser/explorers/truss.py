import numpy as np

from spanbook.structures.truss import Truss
from spanbook.structures.truss.model import SUPPORTS, WEBS

PAGE = "notebooks/truss"


def library(values, drawn):
    web = WEBS[values["web"]]
    truss = Truss(
        web=web,
        support=SUPPORTS[values["fixed"]],
        span=values["L"],
        depth=values["h"],
        panels=values["n"],
        E=210e9,
        area_top=values["A_t"],
        area_bottom=values["A_b"],
        area_diagonal=values["A_d"],
        area_vertical=None if web == "warren" else values["A_v"],
        force=values["F"],
    )
    result, members = truss.solve(), truss.members
    sag = 1000 * result.response.deflections
    diagonals = np.stack([members.starts, members.ends], axis=1)[members.groups == "diagonal"]
    falls = diagonals[:, 0, 1] > diagonals[:, 1, 1]
    webs = {"falling": diagonals[falls], "rising": diagonals[~falls]}
    return {
        "psi": result.psi,
        "deflection": 1000 * result.deflection,
        "chords_only": 1000 * result.deflection_chords_only,
        "angle": np.degrees(truss.angle),
        "shape.y": np.column_stack([sag[:-1], sag[1:]]),
        **{name: bars for name, bars in webs.items() if bars.size},
    }
