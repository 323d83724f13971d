"""Case files of the kind `grid`."""

from spanbook.cases.dimensions import MOMENT, SMALL_LENGTH
from spanbook.cases.kinds import Kind
from spanbook.cases.readings import Block, Reading, Readings
from spanbook.cases.schema import Area, Count, Length, Modulus, Pressure, Schema, SecondMoment, key
from spanbook.structures.grid import Grid, GridResult


class GridCase(Schema):
    """The keys of a grid."""

    span_x: Length = key("Span along x")
    span_y: Length = key("Span along y")
    bays_x: Count = key("Bays along x")
    bays_y: Count = key("Bays along y")
    E: Modulus = key("Young's modulus")
    I_x: SecondMoment = key("Second moment of area of a girder along x")
    I_y: SecondMoment = key("Second moment of area of a girder along y")
    load: Pressure = key("Uniform load per area, downward")
    G: Modulus | None = key("Shear modulus", None)
    shear_area_x: Area | None = key("Shear area of a girder along x", None)
    shear_area_y: Area | None = key("Shear area of a girder along y", None)


_MODELS = {"discrete": "The real girders (discrete)", "series": "The smeared model (series)"}
_PEAKS = (
    ("Largest deflection", "max_deflection", SMALL_LENGTH),
    ("Largest moment, girder along x", "max_moment_x", MOMENT),
    ("Largest moment, girder along y", "max_moment_y", MOMENT),
)


def _readings(grid: Grid, result: GridResult) -> list[Block]:
    summary = result.summary()
    return [
        Readings(
            title,
            [
                Reading(label, summary[model][peak], dimension, at=summary[model][f"{peak}_at"])
                for label, peak, dimension in _PEAKS
            ],
        )
        for model, title in _MODELS.items()
    ]


def _formulas(grid: Grid) -> list[str]:
    names = ("girder_wave", "lone_girder", "decay_rate", "girder_term", "edge_effect")
    return [f"grid.{name}" for name in names]


def _assumptions(grid: Grid) -> list[str]:
    return [
        "The girders are linear elastic, deflect little, and are simply supported at both ends.",
        "Crossing girders share their deflection and nothing else: there is no torsion.",
        "Shear strain is neglected."
        if grid.G is None
        else "Shear strain is included in the discrete model, but not in the series.",
        "In the discrete model each crossing carries the load on one bay's area, and deflections "
        "are taken at the crossings.",
        "The series spreads the stiffness of the girders evenly over the plan.",
    ]


KIND = Kind(
    name="grid",
    title="Grid of crossing girders",
    schema=GridCase,
    structure=Grid,
    readings=_readings,
    formulas=_formulas,
    assumptions=_assumptions,
    sketch_caption="Plan of the grid, with its spans and bays.",
    diagrams_caption="Deflection and moment along the most loaded girder each way, by both models.",
)
