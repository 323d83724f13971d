"""Case files of the kind `grid`."""

from typing import Any

from spanbook.cases import schema
from spanbook.cases.dimensions import FORCE, LENGTH, MOMENT, SMALL_LENGTH, STRESS
from spanbook.cases.kinds import Kind
from spanbook.cases.members import LimitKeys, SectionKey, section_blocks, utilisation_blocks
from spanbook.cases.readings import Block, Listing, Reading, Readings
from spanbook.cases.schema import Area, Count, Length, Modulus, Pressure, Schema, SecondMoment, key
from spanbook.structures.grid import Grid, GridResult
from spanbook.structures.loads import Force

_MOST_LISTED = 60


class CrossingLoad(Schema):
    """One force at a crossing."""

    force: schema.Force = key("Point force, downward")
    at: list[Length] = key("Position of the crossing: x and y")

    def build(self) -> Force:
        """The load in SI units."""
        return Force(**self.arguments())


class GridCase(LimitKeys):
    """The keys of a grid."""

    span_x: Length = key("Span along x")
    span_y: Length = key("Span along y")
    bays_x: Count = key("Bays along x")
    bays_y: Count = key("Bays along y")
    E: Modulus = key("Young's modulus")
    I_x: SecondMoment | None = key("Second moment of area of a girder along x", None)
    I_y: SecondMoment | None = key("Second moment of area of a girder along y", None)
    section: SectionKey | None = key("Section of the girders", None)
    section_x: SectionKey | None = key("Section of a girder along x", None)
    section_y: SectionKey | None = key("Section of a girder along y", None)
    load: Pressure | None = key("Uniform load per area, downward", None)
    loads: list[CrossingLoad] | None = key("Forces at crossings", None)
    G: schema.ShearModulus | None = key("Shear modulus", None)
    shear_area_x: Area | None = key("Shear area of a girder along x", None)
    shear_area_y: Area | None = key("Shear area of a girder along y", None)


_SIMPLER = {
    "discrete": "For comparison: loaded and measured at the crossings only (discrete)",
    "series": "For comparison: the smeared model (series)",
}
_PEAKS = (
    ("Largest deflection", "max_deflection", SMALL_LENGTH),
    ("Largest moment, girder along x", "max_moment_x", MOMENT),
    ("Largest moment, girder along y", "max_moment_y", MOMENT),
    ("Largest shear, girder along x", "max_shear_x", FORCE),
    ("Largest shear, girder along y", "max_shear_y", FORCE),
    ("Bending stress, girder along x", "max_bending_stress_x", STRESS),
    ("Bending stress, girder along y", "max_bending_stress_y", STRESS),
    ("Shear stress, girder along x", "max_shear_stress_x", STRESS),
    ("Shear stress, girder along y", "max_shear_stress_y", STRESS),
)


def _readings(grid: Grid, result: GridResult) -> list[Block]:
    summary = result.summary()
    return [
        _peaks("The real girders under the deck (deck)", summary["deck"]),
        *utilisation_blocks(grid, result.utilisation, result._gaps),
        *(_reactions(result, way, across) for way, across in ("xy", "yx")),
        *section_blocks({f"Along {way}": section for way, section in grid.sections.items()}),
        *(_peaks(title, summary[model]) for model, title in _SIMPLER.items() if model in summary),
    ]


def _peaks(title: str, peaks: dict[str, Any]) -> Readings:
    found = [
        Reading(label, peaks[name], dimension, at=peaks.get(f"{name}_at"))
        for label, name, dimension in _PEAKS
        if name in peaks
    ]
    return Readings(title, found)


def _reactions(result: GridResult, way: str, across: str) -> Block:
    girders, title = result.deck.girders[way], f"Reactions of the girders along {way}, upward"
    forces = girders.reactions
    if forces.shape[1] > _MOST_LISTED:
        extremes = [Reading("Largest", forces.max(), FORCE), Reading("Least", forces.min(), FORCE)]
        walls = Reading("Total on each wall", forces.sum(axis=1), FORCE)
        return Readings(f"{title} (--json lists them all)", [*extremes, walls])
    rows = [[n * girders.spacing, *ends] for n, ends in enumerate(forces.T, 1)]
    columns = [(f"Girder at {across}", LENGTH), (f"At {way} = 0", FORCE), ("At the far end", FORCE)]
    return Listing(title, columns, [*rows, ["total", *forces.sum(axis=1)]])


def _formulas(grid: Grid) -> list[str]:
    names = ["girder_wave", "bay_forces", "bay_curve"]
    if not grid.loads:
        names += ["lone_girder", "decay_rate", "girder_term", "edge_effect"]
    stresses = ["bending_stress", "mean_shear_stress"] if any(grid.sections.values()) else []
    return [*(f"grid.{name}" for name in names), *(f"checks.{name}" for name in stresses)]


KIND = Kind(
    name="grid",
    title="Grid of crossing girders",
    schema=GridCase,
    structure=Grid,
    readings=_readings,
    formulas=_formulas,
    sketch_caption="Plan of the grid, with its spans, bays and loads.",
    diagrams_caption="Shear, moment and deflection along the girder with most moment each way.",
)
