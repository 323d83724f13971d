"""Case files of the kind `beam`."""

from typing import Annotated

from spanbook.cases.dimensions import FORCE, LENGTH, MOMENT, SMALL_LENGTH, Dimension
from spanbook.cases.kinds import Kind
from spanbook.cases.loads import Loads
from spanbook.cases.readings import Block, Listing, Reading, Readings
from spanbook.cases.schema import Length, Modulus, Schema, SecondMoment, key, one_of, quantity
from spanbook.structures.beam import Beam, BeamResult, Spring
from spanbook.structures.beam.model import ENDS

End = Annotated[str, one_of(*ENDS)]
Stiffness = Annotated[float, quantity(Dimension("a force per length", "N/m", "kN/mm", "kip/in"))]

FORMULAS = ("ridge_design.carry_times_120", "ridge_design.segment_stiffness")
THEORY = (
    "The beam is straight, uniform and linear elastic, deflects little, and has no shear strain."
)


class SpringTable(Schema):
    """One elastic support."""

    stiffness: Stiffness = key("Force per unit deflection")
    at: Length = key("Position, from the left end")

    def build(self) -> Spring:
        """The spring in SI units."""
        return Spring(**self.arguments())


class BeamCase(Schema):
    """The keys of a beam."""

    length: Length = key("Length")
    E: Modulus = key("Young's modulus")
    I: SecondMoment = key("Second moment of area")
    ends: list[End] = key("Left and right end")
    supports: list[Length] | None = key("Rigid supports, from the left end", None)
    springs: list[SpringTable] | None = key("Elastic supports", None)
    hinges: list[Length] | None = key("Hinges, from the left end", None)
    loads: Loads = key("Loads")


def readings(beam: Beam, result: BeamResult) -> list[Block]:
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

    couples = dict(zip((0.0, beam.length), result.reaction_couples, strict=True))
    columns = [("Position", LENGTH), ("Force, upward", FORCE), ("Couple, clockwise", MOMENT)]
    shown = 3 if "fixed" in beam.ends else 2
    rows = [
        (at, force, couples.get(at, 0.0))[:shown]
        for at, force in zip(beam.reactions_at, result.reactions.tolist(), strict=True)
    ]
    return [Readings("Peaks", found), Listing("Reactions", columns[:shown], rows)]


KIND = Kind(
    name="beam",
    title="Beam",
    schema=BeamCase,
    structure=Beam,
    readings=readings,
    formulas=lambda beam: FORMULAS,
    assumptions=lambda beam: [
        THEORY,
        "Supports and springs can pull as well as push. A hinge passes shear but no moment.",
        "The beam's own weight counts only if it is among the loads.",
        "Strength and lateral buckling are not checked.",
    ],
    sketch_caption="The beam, with its supports, hinges and loads.",
    diagrams_caption="Shear, moment and deflection along the beam, with each peak marked.",
)
