"""Case files of the kind `plate`."""

import re
from typing import Annotated, Any

from pydantic import field_validator

from spanbook.cases.case import flattened
from spanbook.cases.dimensions import LENGTH, PLAN_AREA, SMALL_LENGTH, STRESS
from spanbook.cases.kinds import Kind
from spanbook.cases.readings import Block, Reading, Readings
from spanbook.cases.schema import (
    LengthUnit,
    Modulus,
    Number,
    Pressure,
    Schema,
    SmallLength,
    key,
    one_of,
    other_words,
)
from spanbook.errors import InputError
from spanbook.structures.plate import Plate, PlateResult, radii_bound
from spanbook.structures.plate.model import EDGES


class PlateCase(Schema):
    """The keys of a plate."""

    vertices: list[tuple[Number, Number]] = key("Corners (x, y), in order round the edge")
    vertex_unit: LengthUnit = key("Unit of the corners")
    thickness: SmallLength = key("Thickness")
    E: Modulus = key("Young's modulus")
    poisson: Number = key("Poisson's ratio")
    load: Pressure = key("Uniform load per area, downward")
    edges: Annotated[str, one_of(*EDGES, also=other_words("hinged", "clamped"))] = key(
        "Support along every edge"
    )

    @field_validator("vertices", mode="before")
    @classmethod
    def _without_units(cls, corners: object) -> object:
        for _, value in flattened(corners) if isinstance(corners, list) else ():
            if isinstance(value, str) and re.fullmatch(r".*\d\s*([^\W\d]+|['\"])\s*", value):
                raise InputError(
                    f"{value!r} has a unit; write plain numbers, such as [[0, 0], [2, 0], [0, 1]], "
                    "and give their unit once, as vertex_unit"
                )
        return corners

    def arguments(self) -> dict[str, Any]:
        """The plate's keywords, with its corners in metres."""
        arguments = super().arguments()
        unit = arguments.pop("vertex_unit")
        return arguments | {"vertices": [(x * unit, y * unit) for x, y in self.vertices]}


def _readings(plate: Plate, result: PlateResult) -> list[Block]:
    largest = [
        Reading("Largest stress", "unbounded", at=corner) for corner in result.singular_corners[:4]
    ] or [Reading("Largest stress", result.max_stress, STRESS, at=result.max_stress_at)]
    centre, radii = result.max_deflection_at, plate.radii
    return [
        Readings(
            "Bending" if result.within_theory else "Bending (outside the theory: see the warnings)",
            [
                Reading("Largest deflection", result.max_deflection, SMALL_LENGTH, at=centre),
                Reading("Stress there", result.stress_at_max_deflection, STRESS, at=centre),
                *largest,
                Reading(
                    "Relative error, deflections",
                    _at_most(result.deflection_error, result.tolerance),
                ),
                Reading(
                    "Relative error, stresses", _at_most(result.stress_error, result.tolerance)
                ),
            ],
        ),
        Readings(
            "Shape",
            [
                Reading("Area", plate.area, PLAN_AREA),
                Reading("Inner conformal radius", radii.inner, LENGTH, at=radii.inner_at),
                Reading("Outer conformal radius", radii.outer, LENGTH),
                Reading(
                    "Bound on the deflection, from the radii", radii_bound(plate), SMALL_LENGTH
                ),
            ],
        ),
    ]


def _at_most(error: float, tolerance: float) -> str:
    return f"below {tolerance:.0e}" if error <= tolerance else f"about {error:.0e}"


def _formulas(plate: Plate) -> list[str]:
    names = ("rigidity", "moments", "face_stress", "principal", "bound_constants")
    return [f"plate.{name}" for name in (*names, "radii_bound")]


KIND = Kind(
    name="plate",
    title="Plate with a convex outline",
    schema=PlateCase,
    structure=Plate,
    readings=_readings,
    formulas=_formulas,
    sketch_caption="Plan of the plate, with its sides and angles.",
    diagrams_caption="Contours of deflection and of principal bending stress, with their peaks.",
)
