"""Case files of the kind `chain`."""

from typing import Annotated, Any

from spanbook.cases import envelope
from spanbook.cases.dimensions import FORCE, LENGTH, MOMENT, SMALL_LENGTH, STRESS
from spanbook.cases.kinds import Kind
from spanbook.cases.loads import Loads
from spanbook.cases.members import LimitKeys, SectionKey, section_blocks, utilisation_blocks
from spanbook.cases.readings import Block, Listing, Reading, Readings
from spanbook.cases.schema import Area, Count, Force, Length, Modulus, SecondMoment, key, one_of
from spanbook.structures.chain import Chain, ChainResult, combinations
from spanbook.structures.chain.description import ANCHORAGES, SIDES, TYPES

_MOST_LISTED = 100
_AT_POINTS = {
    "at": ("At x", LENGTH),
    "deflection": ("Deflection", SMALL_LENGTH),
    "moment": ("Moment", MOMENT),
    "shear_left": ("Shear, left", FORCE),
    "shear": ("Shear, right", FORCE),
}
_BOUNDS_AT_POINTS = {"at": ("At x", LENGTH)} | {
    f"{end}_{name}": (f"{word} {symbol}", dimension)
    for name, symbol, dimension in (
        ("deflection", "w", SMALL_LENGTH),
        ("moment", "M", MOMENT),
        ("shear", "Q", FORCE),
    )
    for end, word in (("min", "Least"), ("max", "Most"))
}
_STRUTS = {"beam": "Beam, between posts", "chain": "Rods", "post": "Posts"}
_STRESSES = {
    "max_bending_stress": "Beam, from bending",
    "max_beam_stress": "Beam, from bending and axial force",
    "max_shear_stress": "Beam, in shear",
    "max_rod_stress": "Rods",
    "max_post_stress": "Posts",
}


class ChainCase(LimitKeys):
    """The keys of a beam with a hinge-rod chain."""

    type: Annotated[str, one_of(*TYPES)] = key("Type of chain")
    anchorage: Annotated[str, one_of(*ANCHORAGES)] = key("What takes the thrust")
    span: Length = key("Span")
    rise: Length | None = key("Rise of the parabola through the nodes", None)
    panels: Count = key("Number of equal panels")
    E_beam: Modulus = key("Young's modulus of the beam")
    section_beam: SectionKey | None = key("Section of the beam", None)
    area_beam: Area | None = key("Area of the beam", None)
    I_beam: SecondMoment | None = key("Second moment of area of the beam", None)
    E_chain: Modulus = key("Young's modulus of the chain")
    section_chain: SectionKey | None = key("Section of a rod of the chain", None)
    area_chain: Area | None = key("Area of a rod of the chain", None)
    E_post: Modulus = key("Young's modulus of the posts")
    section_post: SectionKey | None = key("Section of a post", None)
    area_post: Area | None = key("Area of a post", None)
    ordinates: list[Length] | None = key("Ordinates of the inner nodes, from the chord", None)
    post_lengths: list[Length] | None = key("Lengths of the posts", None)
    side: Annotated[str, one_of(*SIDES)] | None = key("Side of the beam that the chain is on", None)
    loads: Loads = key("Loads", [])
    loads_before: Loads | None = key("Loads on the beam before the chain is fitted", None)
    prestress: Force | None = key("Thrust to which the chain is tightened", None)
    points: list[Length] | None = key("Positions at which results are wanted", None)
    vehicles: envelope.Vehicles | None = key("Vehicles", None)
    combinations: envelope.Combinations | None = key("Combinations of load cases", None)


def _readings(chain: Chain, result: ChainResult) -> list[Block]:
    if chain.shape:
        return [_ranges(chain, result)]
    overall = [
        Reading("The chain lies", f"{'above' if chain.layout.side > 0 else 'below'} the beam"),
        Reading("Thrust", result.thrust, FORCE),
        Reading("Reactions of the beam, left and right", result.reactions.tolist(), FORCE),
    ]
    if chain.anchorage == "ground":
        anchors = result.anchor_reactions.tolist()
        overall.append(Reading("Vertical reactions of the anchors", anchors, FORCE))
    beam = [
        Reading("Moment at midspan", result.midspan_moment, MOMENT),
        Reading("Largest moment", result.max_moment, MOMENT, at=result.max_moment_at),
        Reading("Largest sagging moment", result.max_sagging, MOMENT, at=result.max_sagging_at),
        Reading("Largest hogging moment", result.max_hogging, MOMENT, at=result.max_hogging_at),
        Reading("Largest shear", result.max_shear, FORCE, at=result.max_shear_at),
        Reading("Axial force, tension positive", result.axial_force, FORCE),
        Reading(
            "Largest deflection", result.max_deflection, SMALL_LENGTH, at=result.max_deflection_at
        ),
    ]
    standing = [
        Readings("The whole structure", overall),
        Readings("The beam", beam),
        *_points(result),
        *_members(chain, result),
    ]
    enveloped = envelope.readings(result.envelope, _enveloped(chain))
    return [
        *envelope.ordered(chain.vehicles, standing, enveloped),
        *section_blocks({part.capitalize(): each for part, each in chain.sections.items()}),
        *_stresses(chain, result),
        *utilisation_blocks(chain, result.utilisation, result._gaps),
    ]


def _ranges(chain: Chain, result: ChainResult) -> Block:
    figures: list[tuple[str, Any, Any]] = [
        ("Thrust", result.thrust, FORCE),
        ("Largest sagging moment", result.max_sagging, MOMENT),
        ("Largest hogging moment", result.max_hogging, MOMENT),
        ("Largest shear", result.max_shear, FORCE),
        ("Largest deflection", result.max_deflection, SMALL_LENGTH),
        ("Rods, tension positive", result.rod_forces, FORCE),
        ("Posts, tension positive", result.post_forces, FORCE),
        *((f"Utilisation, {check}", used, None) for check, used in result.utilisation.items()),
    ]
    return Readings(
        f"Least and greatest of {result.thrust.size:,} designs",
        [Reading(label, [each.min(), each.max()], unit) for label, each, unit in figures],
    )


def _enveloped(chain: Chain) -> dict[str, tuple[str, list[str]]]:
    ends, numbers = ["left", "right"], range(1, chain.panels + 1)
    anchors = {"anchor_reactions": ("Vertical reactions of the anchors", ends)}
    return {
        "thrust": ("Thrust", ["chain"]),
        "reactions": ("Reactions of the beam", ends),
        **(anchors if chain.anchorage == "ground" else {}),
        "rod_forces": ("Rods, tension positive", [f"rod {n}" for n in numbers]),
        "post_forces": ("Posts, tension positive", [f"post {n}" for n in numbers[:-1]]),
    }


def _points(result: ChainResult) -> list[Block]:
    if not result.points:
        return []
    tables = [("Chosen points", _AT_POINTS, result.points)]
    if result.envelope:
        bounds = combinations.points(result.envelope, result.model.points)
        tables.append(("Chosen points, in the envelope", _BOUNDS_AT_POINTS, bounds))
    return [
        Listing(title, list(columns.values()), [[row[k] for k in columns] for row in rows])
        for title, columns, rows in tables
    ]


def _stresses(chain: Chain, result: ChainResult) -> list[Block]:
    if not any(chain.sections.values()):
        return []
    figures, blocks = result.summary(), list[Block]()
    for source, under in ((figures, ""), (figures.get("envelope", {}), ", in the envelope")):
        stresses = [
            Reading(label, source[k], STRESS) for k, label in _STRESSES.items() if k in source
        ]
        ratios = [
            Reading(_STRUTS[k], max(each)) for k, each in source.get("euler_ratios", {}).items()
        ]
        found = {"Largest stresses": stresses, "Largest compression over Euler load": ratios}
        blocks += [
            Readings(title + under, readings) for title, readings in found.items() if readings
        ]
    return blocks


def _members(chain: Chain, result: ChainResult) -> list[Block]:
    if chain.panels > _MOST_LISTED:
        extremes = [
            Reading(f"{name}, least and greatest", [forces.min(), forces.max()], FORCE)
            for name, forces in (("Rods", result.rod_forces), ("Posts", result.post_forces))
        ]
        return [Readings("Forces in the chain, tension positive", extremes)]
    x, blocks = chain.layout.positions, list[Block]()
    for name, part, place, values in (
        ("Rod", "chain", "From x", [x[:-1], result.rod_lengths, result.rod_forces]),
        ("Post", "post", "At x", [x[1:-1], result.post_lengths, result.post_forces]),
    ):
        columns = [(name, None), (place, LENGTH), ("Length", LENGTH), ("Force", FORCE)]
        if part in result.euler_ratios:
            columns.append(("Compression over Euler load", None))
            values.append(result.euler_ratios[part])
        rows = [(number, *row) for number, row in enumerate(zip(*values, strict=True), 1)]
        blocks.append(Listing(f"{name}s, tension positive", columns, rows))
    return blocks


def _formulas(chain: Chain) -> list[str]:
    names = ["parabola"] if chain.ordinates is None else []
    names += ["rod_slope", "rod_length", "panel_flexibility", "bar_flexibility"]
    names += ["bar_load_term"] * chain.own_weight
    names += ["influence_bend", "influence", "thrust", "rod_force", "post_force", "beam_moment"]
    sections = [each for each in chain.sections.values() if each]
    checks = ["axial_stress"] if sections else []
    if beam := chain.sections["beam"]:
        checks += ["bending_stress", "combined_stress"] + ["mean_shear_stress"] * bool(
            beam.shear_area
        )
    checks += ["euler_load"] * any(each.I_least for each in sections)
    return [f"chain.{name}" for name in names] + [f"checks.{name}" for name in checks]


KIND = Kind(
    name="chain",
    title="Beam with a hinge-rod chain",
    schema=ChainCase,
    structure=Chain,
    readings=_readings,
    formulas=_formulas,
    sketch_caption="The loads on the beam, and an elevation of the beam, its chain and its posts.",
    diagrams_caption="Moment, shear and deflection of the beam, and the members' axial forces.",
)
