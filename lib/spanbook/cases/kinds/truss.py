"""Case files of the kind `truss`."""

from typing import Annotated

from spanbook.cases.dimensions import FORCE, LENGTH, SMALL_LENGTH, STRESS
from spanbook.cases.kinds import Kind
from spanbook.cases.readings import Block, Listing, Reading, Readings
from spanbook.cases.schema import Area, Count, Force, Length, Modulus, Schema, key, one_of
from spanbook.structures.truss import Truss, TrussResult
from spanbook.structures.truss.model import SUPPORTS, WEBS

_MOST_LISTED = 200


class TrussCase(Schema):
    """The keys of a truss."""

    web: Annotated[str, one_of(*WEBS)] = key("Web")
    support: Annotated[str, one_of(*SUPPORTS)] = key("Support")
    span: Length = key("Span")
    depth: Length = key("Depth between the chords' centres")
    panels: Count = key("Panels")
    E: Modulus = key("Young's modulus")
    area_top: Area = key("Area of the top chord")
    area_bottom: Area = key("Area of the bottom chord")
    area_diagonal: Area = key("Area of a diagonal")
    area_vertical: Area | None = key("Area of a vertical", None)
    force: Force = key("Force on the bottom chord, downward")


def _readings(truss: Truss, result: TrussResult) -> list[Block]:
    summary = result.summary()
    peaks = [
        Reading("Deflection of the loaded node", result.deflection, SMALL_LENGTH),
        Reading("By beam theory, chords only", result.deflection_chords_only, SMALL_LENGTH),
        Reading("Stiffness factor psi", result.psi),
        Reading("Largest axial force", summary["max_force"], FORCE, summary["max_force_at"]),
        Reading("Largest stress", summary["max_stress"], STRESS, summary["max_stress_at"]),
    ]
    groups = Listing(
        "Largest forces in each group of members",
        [("Group", None), ("Tension", FORCE), ("Compression", FORCE)],
        [(group, *forces.values()) for group, forces in summary["members"].items()],
    )
    return [Readings("Results", peaks), groups, _members(truss, result)]


def _members(truss: Truss, result: TrussResult) -> Block:
    members, response = truss.members, result.response
    if len(members.groups) > _MOST_LISTED:
        reason = f"{len(members.groups)} members: see result.response.forces in Python"
        return Readings("Member forces", [Reading("Not listed", reason)])
    # A bar that statics leaves empty should read 0, and not round-off.
    loaded = abs(response.forces) > 1e-12 * abs(response.forces).max()
    columns = members.groups.tolist(), members.starts, members.ends
    return Listing(
        "Member forces, tension positive",
        [
            ("Group", None),
            ("From x, y", LENGTH),
            ("To x, y", LENGTH),
            ("Force", FORCE),
            ("Stress", STRESS),
        ],
        list(zip(*columns, loaded * response.forces, loaded * response.stresses, strict=True)),
    )


def _formulas(truss: Truss) -> list[str]:
    names = [f"{truss.support}_deflection", "plane_inertia", "imbalance", "diagonal_softness"]
    if truss.web == "warren":
        names += ["warren_excess", "warren_forces"]
    else:
        excess = f"{truss.web}_{truss.support}_excess"
        names += ["vertical_softness", excess, "chord_forces", "diagonal_forces", "vertical_force"]
    return [f"truss.{name}" for name in names]


def _assumptions(truss: Truss) -> list[str]:
    supports = {
        "simple": "A pin and a roller hold the bottom chord's ends; the force is at its middle.",
        "cantilever": "Both chords are pinned at x = 0; the force is at the bottom chord's tip.",
    }
    crossing = ["The diagonals are not joined where they cross, and both carry compression."]
    return [
        "The truss is plane, pin-jointed and linear elastic, and deflects little.",
        supports[truss.support],
        *(crossing if truss.web == "cross" else []),
        "Self-weight is not included. Buckling, strength and the joints are not checked.",
    ]


KIND = Kind(
    name="truss",
    title="Truss with parallel chords",
    schema=TrussCase,
    structure=Truss,
    readings=_readings,
    formulas=_formulas,
    assumptions=_assumptions,
    sketch_caption="Elevation of the truss, with its supports, force, span and depth.",
    diagrams_caption="The axial force in every member, and the deflection of the bottom chord.",
)
