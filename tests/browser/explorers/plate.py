from spanbook.papers.plate import DECK
from spanbook.structures.plate import Plate, radii_bound

PAGE = "notebooks/plate"


def library(values, drawn):
    x, y = ((values["A"] * values["aspect"] ** power) ** 0.5 / 2 for power in (1, -1))
    corners = [(-x, -y), (x, -y), (x, y), (-x, y)]
    plate = Plate(vertices=corners, **DECK | {"thickness": values["t"], "load": values["q"]})
    result = plate.solve(3e-10)
    return {
        "inner": result.inner_radius,
        "outer": result.outer_radius,
        "sag": 1000 * result.max_deflection,
        "bound": 1000 * radii_bound(plate),
        "overshoot": radii_bound(plate) / result.max_deflection,
        "profile.y": 1000 * result.deflection(drawn["profile"][0, :, 0], 0),
    }
