from spanbook.papers.grid import ROOF
from spanbook.structures.grid import Grid

PAGE = "notebooks/grid"


def library(values, drawn):
    span, width = values["L"], values["L_1"]
    changes = {key: values[key] for key in ("bays_x", "bays_y")}
    changes |= {"span_x": span, "span_y": width, "load": values["q"]}
    grid = Grid(**ROOF | changes | {"I_y": values["ratio"] * ROOF["I_x"]})
    series = grid.solve().series
    centre = series.fields(span / 2, width / 2)
    return {
        "centre": 100 * centre.deflection.item(),
        "lone": 100 * 5 * grid.load * grid.bay_y * span**4 / (384 * grid.E * grid.I_x),
        "Mx": centre.moment_x.item() / 1e3,
        "My": centre.moment_y.item() / 1e3,
        "profile.y": 100 * series.fields(span / 2, drawn["profile"][0, :, 0]).deflection,
    }
