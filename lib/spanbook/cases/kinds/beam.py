"""Case files of the kind `beam`."""

from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import model_validator

from spanbook.cases import dimensions, envelope
from spanbook.cases.dimensions import FORCE, LENGTH, MOMENT, SMALL_LENGTH, STRESS
from spanbook.cases.kinds import Kind
from spanbook.cases.loads import Loads
from spanbook.cases.members import LimitKeys, SectionKey, section_blocks, utilisation_blocks
from spanbook.cases.readings import Block, Listing, Measure, Phrase, Reading, Readings
from spanbook.cases.schema import (
    Area,
    Length,
    Modulus,
    Schema,
    SecondMoment,
    ShearModulus,
    SmallLength,
    Text,
    key,
    one_of,
    other_words,
    quantity,
)
from spanbook.errors import InputError
from spanbook.structures.beam import Beam, BeamResult, Segment, Settlement, Spring
from spanbook.structures.beam.description import END_NAMES

End = Annotated[str, one_of(*END_NAMES, also=other_words("pinned", "fixed"))]
Stiffness = Annotated[float, quantity(dimensions.STIFFNESS)]
RotationalStiffness = Annotated[float, quantity(dimensions.ROTATIONAL_STIFFNESS)]

FORMULAS = tuple(
    f"beam.{name}"
    for name in (
        "shear_terms",
        "moment_terms",
        "rotation_terms",
        "deflection_terms",
        "segment_stiffness",
    )
)


class SpringTable(Schema):
    """One elastic support."""

    stiffness: Stiffness | None = key("Force per unit deflection", None)
    rotational_stiffness: RotationalStiffness | None = key("Couple per unit rotation", None)
    at: Length = key("Position, from the left end")

    def build(self) -> Spring:
        """The spring in SI units."""
        return Spring(**self.arguments())


class SegmentTable(Schema):
    """One stretch with properties of its own."""

    start: Length = key("Where the segment starts", alias="from")
    end: Length = key("Where the segment ends", alias="to")
    I: SecondMoment | None = key("Its second moment of area", None)
    E: Modulus | None = key("Its Young's modulus", None)
    section: SectionKey | None = key("Its section", None)
    shear_area: Area | None = key("Its shear area", None)

    def build(self) -> Segment:
        """The segment in SI units."""
        return Segment(**self.arguments())


class SettlementTable(Schema):
    """One support that moves."""

    at: Length = key("Position of the support")
    by: SmallLength = key("Settlement, downward")
    case: Text | None = key("Load case", None)

    def build(self) -> Settlement:
        """The settlement in SI units."""
        return Settlement(**self.arguments())


class BeamCase(LimitKeys):
    """The keys of a beam."""

    length: Length = key("Length")
    E: Modulus = key("Young's modulus")
    I: SecondMoment | None = key("Second moment of area", None)
    section: SectionKey | None = key("Section", None)
    G: ShearModulus | None = key("Shear modulus", None)
    shear_area: Area | None = key("Shear area, for shear strain", None)
    segments: list[SegmentTable] | None = key("Stretches of another stiffness", None)
    ends: list[End] = key("Left and right end")
    supports: list[Length] | None = key("Rigid supports, from the left end", None)
    clamps: list[Length] | None = key("Fixed inner supports, from the left end", None)
    springs: list[SpringTable] | None = key("Elastic supports", None)
    hinges: list[Length] | None = key("Hinges, from the left end", None)
    settlements: list[SettlementTable] | None = key("Settlements", None)
    loads: Loads | None = key("Loads", None)
    vehicles: envelope.Vehicles | None = key("Vehicles", None)
    combinations: envelope.Combinations | None = key("Combinations of load cases", None)
    points: list[Length] | None = key("Positions at which results are wanted", None)

    @model_validator(mode="after")
    def _loaded(self) -> Self:
        if self.loads is None and not (self.vehicles or self.settlements or self.own_weight):
            raise InputError("the key loads is missing")
        return self


def readings(beam: Any, result: BeamResult) -> list[Block]:
    """The peaks and the reactions of a solved beam."""
    peaks = (
        ("Largest deflection", result.deflection, SMALL_LENGTH, "downward", "upward"),
        ("Largest moment", result.moment, MOMENT, "sagging", "hogging"),
        ("Largest shear", result.shear, FORCE, "", ""),
    )
    found = []
    for label, field, dimension, positive, negative in peaks:
        value, at = field.peak()
        sense = f" ({positive if value > 0 else negative})" if positive and value else ""
        found.append(Reading(label + sense, abs(value), dimension, at=at))
    for sense, size, (_, at) in (
        ("sagging", result.max_sagging, result.moment.maximum()),
        ("hogging", result.max_hogging, result.moment.minimum()),
    ):
        found.append(Reading(f"Largest {sense} moment", size, MOMENT, at=at if size else None))
    stresses = {"bending": result.max_bending_stress, "shear": result.max_shear_stress}
    found += [
        Reading(f"Largest {k} stress", v, STRESS) for k, v in stresses.items() if v is not None
    ]

    forces = dict(zip(beam.reactions_at, result.reactions.tolist(), strict=True))
    columns = [("Position", LENGTH), ("Force, upward", FORCE), ("Couple, clockwise", MOMENT)]
    shown = 3 if result.couples else 2
    rows = [
        (at, forces.get(at, 0.0), result.couples.get(at, 0.0))[:shown]
        for at in sorted({*forces, *result.couples})
    ]
    return [Readings("Peaks", found), Listing("Reactions", columns[:shown], rows)]


def _all_readings(beam: Beam, result: BeamResult) -> list[Block]:
    supports = [Phrase("x = ", Measure(at, LENGTH)) for at in beam.reactions_at]
    sections: dict[str, Any] = {"Beam": beam.section}
    sections |= {f"Segment {place}": each.section for place, each in enumerate(beam.segments, 1)}
    checked = utilisation_blocks(beam, result.utilisation, result._gaps)
    if result.envelope:
        title = "Utilisations of the envelope, after the combinations' factors (at most 1 passes)"
        checked[:1] = [replace(block, title=title) for block in checked[:1]]
    standing = [*readings(beam, result), _spans(result), *_points(result)]
    enveloped = envelope.readings(result.envelope, {"reactions": ("Reactions, upward", supports)})
    return [
        *envelope.ordered(beam.vehicles, standing, [*enveloped, *_envelope_points(result)]),
        *section_blocks(sections),
        *checked,
    ]


def _listing(title: str, columns: dict[str, Any], entries: list[dict[str, Any]]) -> Listing:
    return Listing(title, list(columns.values()), [[each[k] for k in columns] for each in entries])


def _spans(result: BeamResult) -> Block:
    columns = {
        "from": ("From", LENGTH),
        "to": ("To", LENGTH),
        "max_sagging": ("Sagging", MOMENT),
        "max_hogging": ("Hogging", MOMENT),
        "max_shear": ("Shear", FORCE),
        "max_deflection": ("Deflection", SMALL_LENGTH),
        "span_to_sag": ("Span/sag", None),
    }
    return _listing("Peaks of each span", columns, result.spans)


_AT_POINTS = {"deflection": SMALL_LENGTH, "moment": MOMENT, "shear": FORCE}


def _points(result: BeamResult) -> list[Block]:
    columns = {"at": ("Position", LENGTH)}
    for name, dimension in _AT_POINTS.items():
        left = f"{name}_left"
        noise = 1e-9 * getattr(result, f"max_{name}")
        if jumps := any(abs(p.get(left, p[name]) - p[name]) > noise for p in result.points):
            columns[left] = (f"{name.capitalize()}, left", dimension)
        columns[name] = (name.capitalize() + ", right" * jumps, dimension)
    return [_listing("At the points", columns, result.points)] if result.points else []


def _envelope_points(result: BeamResult) -> list[Block]:
    columns = {"at": ("Position", LENGTH)}
    for name, dimension in _AT_POINTS.items():
        columns[f"min_{name}"] = (f"{name.capitalize()} from", dimension)
        columns[f"max_{name}"] = ("to", dimension)
    points = result.envelope_points
    return [_listing("Envelope at the points", columns, points)] if points else []


def _formulas(beam: Beam) -> list[str]:
    stresses = ["checks.bending_stress", "checks.mean_shear_stress"] if beam.section else []
    return [*FORMULAS, *stresses]


KIND = Kind(
    name="beam",
    title="Beam",
    schema=BeamCase,
    structure=Beam,
    readings=_all_readings,
    formulas=_formulas,
    sketch_caption="The beam, with its supports, hinges and loads.",
    diagrams_caption="Shear, moment and deflection along the beam, with each peak marked.",
)
