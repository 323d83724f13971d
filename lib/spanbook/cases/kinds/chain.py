"""Case files of the kind `chain`."""

from typing import Annotated

from spanbook.cases.dimensions import FORCE, LENGTH, MOMENT, SMALL_LENGTH
from spanbook.cases.kinds import Kind
from spanbook.cases.loads import Loads
from spanbook.cases.readings import Block, Listing, Reading, Readings
from spanbook.cases.schema import Area, Count, Length, Modulus, Schema, SecondMoment, key, one_of
from spanbook.structures.chain import Chain, ChainResult
from spanbook.structures.chain.model import ANCHORAGES, SIDES, TYPES

_MOST_LISTED = 100


class ChainCase(Schema):
    """The keys of a beam with a hinge-rod chain."""

    type: Annotated[str, one_of(*TYPES)] = key("Type of chain")
    anchorage: Annotated[str, one_of(*ANCHORAGES)] = key("What takes the thrust")
    span: Length = key("Span")
    rise: Length | None = key("Rise of the parabola through the nodes", None)
    panels: Count = key("Number of equal panels")
    E_beam: Modulus = key("Young's modulus of the beam")
    area_beam: Area = key("Area of the beam")
    I_beam: SecondMoment = key("Second moment of area of the beam")
    E_chain: Modulus = key("Young's modulus of the chain")
    area_chain: Area = key("Area of a rod of the chain")
    E_post: Modulus = key("Young's modulus of the posts")
    area_post: Area = key("Area of a post")
    ordinates: list[Length] | None = key("Ordinates of the inner nodes, from the chord", None)
    post_lengths: list[Length] | None = key("Lengths of the posts", None)
    side: Annotated[str, one_of(*SIDES)] | None = key("Side of the beam that the chain is on", None)
    loads: Loads = key("Loads")


def _side(chain: Chain) -> str:
    return "above" if chain.layout.side > 0 else "below"


def _readings(chain: Chain, result: ChainResult) -> list[Block]:
    overall = [
        Reading("The chain lies", f"{_side(chain)} the beam"),
        Reading("Thrust", result.thrust, FORCE),
        Reading("Reactions of the beam, left and right", result.reactions.tolist(), FORCE),
    ]
    if chain.anchorage == "ground":
        anchors = result.anchor_reactions.tolist()
        overall.append(Reading("Vertical reactions of the anchors", anchors, FORCE))
    beam = [
        Reading("Moment at midspan", result.midspan_moment, MOMENT),
        Reading("Largest moment", result.max_moment, MOMENT, at=result.max_moment_at),
        Reading("Largest shear", result.max_shear, FORCE, at=result.max_shear_at),
        Reading("Axial force, tension positive", result.axial_force, FORCE),
        Reading(
            "Largest deflection", result.max_deflection, SMALL_LENGTH, at=result.max_deflection_at
        ),
    ]
    return [
        Readings("The whole structure", overall),
        Readings("The beam", beam),
        *_members(chain, result),
    ]


def _members(chain: Chain, result: ChainResult) -> list[Block]:
    if chain.panels > _MOST_LISTED:
        extremes = [
            Reading(f"{name}, least and greatest", [forces.min(), forces.max()], FORCE)
            for name, forces in (("Rods", result.rod_forces), ("Posts", result.post_forces))
        ]
        return [Readings("Forces in the chain, tension positive", extremes)]
    x = chain.layout.positions
    rods = zip(x[:-1], result.rod_lengths, result.rod_forces, strict=True)
    posts = zip(x[1:-1], result.post_lengths, result.post_forces, strict=True)
    return [
        Listing(
            f"{name}s, tension positive",
            [(name, None), (place, LENGTH), ("Length", LENGTH), ("Force", FORCE)],
            [(number, *row) for number, row in enumerate(rows, 1)],
        )
        for name, place, rows in (("Rod", "From x", rods), ("Post", "At x", posts))
    ]


def _formulas(chain: Chain) -> list[str]:
    names = ["parabola"] if chain.ordinates is None else []
    names += ["rod_slope", "rod_length", "panel_flexibility", "bar_flexibility"]
    names += ["influence_bend", "influence", "thrust", "rod_force", "post_force", "beam_moment"]
    return [f"chain.{name}" for name in names]


def _assumptions(chain: Chain) -> list[str]:
    anchors = (
        "The chain's ends do not move, and the beam has no axial force."
        if chain.anchorage == "ground"
        else "The thrust enters the beam on its axis. Any pylons and backstays are rigid."
    )
    return [
        "The beam is simply supported, uniform and linear elastic, with no shear strain.",
        "Rods and vertical posts are pinned at both ends, and take tension and compression alike.",
        anchors,
        f"The chain lies {_side(chain)} the beam, which sets the sign of the posts' forces.",
        "The loads act on the beam. There is no prestress, and self-weight counts only if it is "
        "given as a load.",
        "The theory is first-order: equilibrium is taken in the undeformed shape. Buckling of "
        "rods and posts, and buckling out of the plane, are not checked.",
    ]


KIND = Kind(
    name="chain",
    title="Beam with a hinge-rod chain",
    schema=ChainCase,
    structure=Chain,
    readings=_readings,
    formulas=_formulas,
    assumptions=_assumptions,
    sketch_caption="The loads on the beam, and an elevation of the beam, its chain and its posts.",
    diagrams_caption="Moment, shear and deflection of the beam, and the members' axial forces.",
)
