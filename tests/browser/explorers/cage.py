"""One girder of a floor with rectangular cells, as the cage solver finds it."""

from spanbook.structures.cage import Cage
from spanbook.structures.loads import Force

PAGE = "notebooks/cage"
GIRDERS = ("I-beam 24", "channel 18a", "channel 22", "I-beam 27")


def library(values, drawn):
    bays, rows = values["bays"], values["rows"]
    cage = Cage(
        length=12,
        width=6,
        load=values["q"],
        shapes="rectangle",
        girder_spacings=12 / bays,
        cell_areas=72 / (bays * rows),
        thicknesses=0.010,
        girder_sections=GIRDERS[values["section"]],
        joist_sections="angle 70x7",
        wall_girders=True,
    )
    design = cage.solve().best
    girders = design.members["girders"]
    inner = girders.critical
    forces = [load.force for load in inner.loads if isinstance(load, Force)]
    return {
        "sag": 1e3 * design.summary()["girders"]["max_deflection"],
        "stress": girders.utilisation["strength"] * cage.strength / 1e6,
        "force": sum(forces) / (rows - 1) / 1e3,
        "mass": design.frame_mass,
        "shape.y": 1e3 * girders.deflection(inner)(drawn["shape"][..., 0]),
        "girders": [[(girder.x, 0), (girder.x, 6)] for girder in design.layout.girders],
    }
