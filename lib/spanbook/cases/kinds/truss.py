"""Case files of the kind `truss`."""

from itertools import islice
from math import prod
from typing import Annotated, Any

import numpy as np

from spanbook.cases import envelope
from spanbook.cases.dimensions import AREA, FORCE, LENGTH, MODULUS, SMALL_LENGTH, STRESS, Dimension
from spanbook.cases.kinds import Kind
from spanbook.cases.loads import ChordLoads
from spanbook.cases.members import LimitKeys, SectionKey, section_blocks, utilisation_blocks
from spanbook.cases.readings import Block, Listing, Measure, Phrase, Reading, Readings
from spanbook.cases.schema import Area, Count, Force, Length, Modulus, Number, key, one_of
from spanbook.structures.truss import Truss, TrussResult
from spanbook.structures.truss.description import END_POSTS, SUPPORTS, WEBS

_MOST_LISTED, _MOST_DESIGNS_LISTED = 200, 20

_Support = Annotated[str, one_of(*SUPPORTS, also={"simply supported": "simple"})]
Columns = dict[tuple[str, Dimension | None], Any]


class TrussCase(LimitKeys):
    """The keys of a truss."""

    web: Annotated[str, one_of(*WEBS)] = key("Web")
    support: _Support = key("Support")
    span: Length = key("Span")
    depth: Length = key("Depth between the chords' centres")
    end_depth: Length | None = key("Depth at the supports, or at a cantilever's tip", None)
    profile: list[Number] | None = key("Share of the depth, at equally spaced points", None)
    end_posts: Annotated[str, one_of(*END_POSTS)] | None = key("End posts", None)
    panels: Count = key("Panels")
    E: Modulus = key("Young's modulus")
    area_top: Area | None = key("Area of the top chord", None)
    area_bottom: Area | None = key("Area of the bottom chord", None)
    area_diagonal: Area | None = key("Area of a diagonal", None)
    area_vertical: Area | None = key("Area of a vertical", None)
    section_top: SectionKey | None = key("Section of the top chord", None)
    section_bottom: SectionKey | None = key("Section of the bottom chord", None)
    section_diagonal: SectionKey | None = key("Section of a diagonal", None)
    section_vertical: SectionKey | None = key("Section of a vertical", None)
    force: Force | None = key("Force on the bottom chord, downward", None)
    loads: ChordLoads | None = key("Loads", None)
    vehicles: envelope.ChordVehicles | None = key("Vehicles", None)
    combinations: envelope.Combinations | None = key("Combinations", None)


def _readings(truss: Truss, result: TrussResult) -> list[Block]:
    if truss.shape:
        return [_study(truss, result)]
    summary = result.summary()

    def peak(label: str, name: str, dimension: Dimension | None = None) -> Reading:
        return Reading(label, summary[f"max_{name}"], dimension, summary[f"max_{name}_at"])

    node = "the bottom chord" if truss._more_than_force else "the loaded node"
    peaks = [
        Reading(f"Deflection of {node}", result.deflection, SMALL_LENGTH, result.psi_at),
        Reading("By beam theory, chords only", result.deflection_chords_only, SMALL_LENGTH),
        Reading("Stiffness factor psi", result.psi),
        peak("Largest deflection of any node", "deflection", SMALL_LENGTH),
        peak("Largest axial force", "force", FORCE),
        peak("Largest stress", "stress", STRESS),
        Reading("Reactions, left and right", _tidy(result.reactions), FORCE),
    ]
    if "max_euler_ratio" in summary:
        peaks.append(peak("Largest compression over the Euler load", "euler_ratio"))
    by_group = [
        [each["max_tension"], each["max_compression"]] for each in summary["members"].values()
    ]
    groups = Listing(
        "Largest forces in each group of members",
        [("Group", None), ("Tension", FORCE), ("Compression", FORCE)],
        [(name, *row) for name, row in zip(summary["members"], _tidy(by_group), strict=True)],
    )
    standing: list[Block] = [Readings("Results", peaks), groups, _members(truss, result)]
    first, *others = envelope.ordered(truss.vehicles, standing, _envelope(truss, result))
    return [
        first,
        *utilisation_blocks(truss, summary.get("utilisation", {}), result._gaps),
        *section_blocks({group.capitalize(): each for group, each in truss.sections.items()}),
        *others,
    ]


def _envelope(truss: Truss, result: TrussResult) -> list[Block]:
    if result.envelope is None:
        return []
    members = truss.members
    bars = [
        Phrase(f"{place} ({group}, x = ", Measure((start[0] + end[0]) / 2, LENGTH), ")")
        for place, (group, start, end) in enumerate(
            zip(members.groups, members.starts, members.ends, strict=True), 1
        )
    ]
    reactions, forces = ("Reactions", ["left", "right"]), ("Member forces, tension positive", bars)
    return envelope.readings(result.envelope, {"reactions": reactions, "forces": forces})


def _tidy(values: Any) -> Any:
    """What statics leaves empty should read 0, and not round-off."""
    sizes = np.abs(values)
    return np.where(sizes > 1e-12 * sizes.max(), values, 0.0)


def _listing(title: str, columns: Columns) -> Listing:
    return Listing(title, list(columns), list(zip(*columns.values(), strict=True)))


def _members(truss: Truss, result: TrussResult) -> Block:
    members, response = truss.members, result.response
    if len(members.groups) > _MOST_LISTED:
        reason = f"{len(members.groups)} members: see result.response.forces in Python"
        return Readings("Member forces", [Reading("Not listed", reason)])
    columns: Columns = {
        ("No.", None): range(1, len(members.groups) + 1),
        ("Group", None): members.groups.tolist(),
        ("From x, y", LENGTH): members.starts,
        ("To x, y", LENGTH): members.ends,
        ("Force", FORCE): _tidy(response.forces),
        ("Stress", STRESS): _tidy(response.stresses),
    }
    if "buckling" in result.utilisation:
        ratios = ["" if np.isnan(each) else f"{each:.3f}" for each in result.euler_ratios]
        columns["Euler ratio", None] = ratios
    return _listing("Member forces, tension positive", columns)


def _study(truss: Truss, result: TrussResult) -> Block:
    """A row for each of the first designs: the inputs that vary, and what they lead to."""
    dimensions = {"E": MODULUS, "force": FORCE}
    columns: Columns = {
        (name, AREA if name.startswith("area") else dimensions.get(name, LENGTH)): value
        for name, value in truss._numbers().items()
        if np.ndim(value)
    }
    columns |= {("Deflection", SMALL_LENGTH): result.deflection, ("psi", None): result.psi}
    columns |= {(f"Use of {name}", None): used for name, used in result.utilisation.items()}
    count = prod(truss.shape)
    title = f"The first {_MOST_DESIGNS_LISTED} of " * (count > _MOST_DESIGNS_LISTED)
    first = {
        heading: list(islice(np.broadcast_to(value, truss.shape).flat, _MOST_DESIGNS_LISTED))
        for heading, value in columns.items()
    }
    return _listing(f"{title}{count:,} designs", first)


def _formulas(truss: Truss) -> list[str]:
    warren, beam = truss.web == "warren", ["plane_inertia"]
    if truss._has_closed_form:
        beam = [f"{truss.support}_deflection", *beam, "imbalance", "diagonal_softness"]
        excess = ["vertical_softness", f"{truss.web}_{truss.support}_excess"]
        beam += ["warren_excess"] if warren else excess
    bars = ["couple_force", "panel_pulls", "rising_pull", "sloping_bar"]
    bars += ["vertical_tension"] * (not warren) + ["panel_work"]
    bars += ["gap_flexibility", "gap_coupling"] * (truss.web == "cross")
    euler = ["checks.euler_load"] * any(each and each.I_least for each in truss.sections.values())
    return [*(f"truss.{name}" for name in beam), *(f"truss_loads.{name}" for name in bars), *euler]


KIND = Kind(
    name="truss",
    title="Plane truss",
    schema=TrussCase,
    structure=Truss,
    readings=_readings,
    formulas=_formulas,
    sketch_caption="Elevation of the truss, with its supports, loads, span and depth.",
    diagrams_caption="The axial force in every member, each chord's deflection, and the "
    "deflected shape.",
)
