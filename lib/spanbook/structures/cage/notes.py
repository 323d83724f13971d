"""What a reader of a cage's result must be told: its warnings, assumptions and omissions."""

from collections.abc import Iterator

from spanbook.structures.cage import choices
from spanbook.structures.cage.choices import Brief, Choices
from spanbook.structures.cage.design import Design
from spanbook.structures.cage.layout import Layout

# Thin-plate theory leaves out shear strain, which starts to matter at this slenderness.
_STOCKY_DECK = 10
# A strip beside a wall that is under this share of a cell probably comes from a rounded size.
_SLIVER = 0.05
# A joist shorter than this (m) leaves no room for a bolted cleat and a seat on the wall.
STUB = 0.25

NOT_CHECKED = (
    "Buckling of any kind is not checked, and neither is the twisting of angles and channels.",
    "Connections, welds and the bearing on the walls are not checked.",
    "The total sag is reported but not limited: each part is checked from its own supports.",
    "Point loads, part loading, vibration, fatigue and fire are not checked. This compares "
    "layouts; it is not a design to a code.",
)


def assumptions(brief: Brief, tried: Choices) -> tuple[str, ...]:
    """The model, the limits and the rules within which the design is the lightest."""
    steel = brief.criteria
    sharing = (
        "goes to the nearest edge" if brief.sharing == "nearest" else "spreads evenly round it"
    )
    every = "every even division" if tried.exhaustive else "a sample of the even divisions"
    spacings = "{} of the length from {:g} to {:g} m".format(every, *choices.SPACINGS)
    pitches = "{} of the width from {:g} to {:g} m".format(every, *choices.PITCHES)
    return (
        "The floor rests on four walls. Girders span its width, and joists are hinged to them.",
        "The search covers the shapes, plates and sections on offer, with girders at "
        f"{'the spacings given' if brief.girder_spacings else spacings}, and joists at "
        f"{'the cell areas given' if brief.cell_areas else pitches}. The deck has one thickness, "
        "and each group of beams one section.",
        "Each cell of the deck is a thin plate with hinged edges that stay level. Its stress is "
        "checked where it sags most, not at its corners.",
        f"The load on a cell {sharing}. All the steel carries its own weight, at 78.5 kN/m³.",
        f"The design strength is {steel.strength / 1e6:g} MPa and E is {steel.E / 1e9:g} GPa. For "
        f"strength, all loads are multiplied by {steel.load_factor:g}, and a beam's section "
        f"modulus by {steel.plastic_factor:g}. Reported forces, moments and sags are unfactored.",
        f"A beam may sag below its own ends by 1/{steel.deflection_limit:g} of its span, and the "
        f"deck by 1/{steel.deck_limit:g} of a cell's least width. The total sag is an estimate: "
        "a whole cell's sag, added to that of the lowest point of the beams.",
        "The deck holds the beams sideways, but adds nothing to their strength or stiffness.",
    )


def warnings(best: Design, tried: Choices, turned: Design | None) -> Iterator[str]:
    """Why the best design may not be the one to build."""
    if not best.passes:
        yield _failure(best)
    if turned:
        yield _turning(best, turned)
    if not tried.exhaustive:
        yield (
            f"Even divisions of this floor make over {choices.MOST_EVEN_LAYOUTS} layouts, so only "
            "a sample was tried, and a lighter cage may exist. Offer fewer shapes, or list "
            "girder_spacings."
        )
    for shape, reason in tried.skipped.items():
        yield f"No {shape} was tried, as {reason}."
    yield from _slivers(best.layout)
    yield from _stubs(best.layout)
    for section in dict.fromkeys(members.section for members in best.members.values()):
        if section.caution:
            yield f"The design uses {section.name}: {section.caution}."
        if section.shear_area is None:
            yield f"Shear is not checked for {section.name}, which has no shear area."
    if best.deck.span < _STOCKY_DECK * best.deck.thickness:
        yield (
            f"A cell is less than {_STOCKY_DECK} times as wide as the deck is thick, so thin-plate "
            "theory underestimates its sag."
        )


def _failure(best: Design) -> str:
    part, check, used = best.governing
    remedy = {
        "deck": "thicker thicknesses or smaller cell_areas",
        "girders": "larger girder_sections or smaller girder_spacings",
    }.get(part, "larger joist_sections or smaller girder_spacings")
    size = "" if part == "deck" else f" ({best.members[part].section.name})"
    return (
        f"No design passes. In the nearest, which is the one shown, {check} of the {part}"
        f"{size} governs, at {used:.3f} times its limit. Offer {remedy}."
    )


def _turning(best: Design, turned: Design) -> str:
    gain = f"give a cage that passes, with {turned.mass:.0f} kg of steel"
    if best.passes:
        saving = best.mass - turned.mass
        gain = (
            f"save {saving:.0f} kg of steel ({saving / best.mass:.1%}), with "
            f"{turned.frame_mass:.0f} kg of beams in place of {best.frame_mass:.0f} kg"
        )
    return f"Turning the girders to span the other way would {gain}. Swap length and width for it."


def _slivers(layout: Layout) -> Iterator[str]:
    """Beams that run so close along a wall that they only add steel."""
    pattern, last = layout.pattern, layout.placements[-1].bay
    square = [joist.start[1] for joist in last.joists if joist.start[1] == joist.end[1]]
    for beam, gap, usual, key in (
        ("girder", last.right - last.left, pattern.spacing, "girder_spacings"),
        ("joist", layout.width - max(square, default=0.0), pattern.pitch, "cell_areas"),
    ):
        if gap < _SLIVER * usual:
            yield (
                f"A {beam} runs only {1e3 * gap:.3g} mm from a wall, and is counted in the steel. "
                f"Slightly larger {key} would save it."
            )


def _stubs(layout: Layout) -> Iterator[str]:
    stubs = [
        (joist.length, count)
        for bay, count in layout.bays.items()
        for joist in bay.joists
        if joist.length < STUB
    ]
    if stubs:
        yield (
            f"Joists under {1e3 * STUB:g} mm long are too short to connect, and this layout has "
            f"{sum(count for _, count in stubs)}, the shortest of {1e3 * min(stubs)[0]:.3g} mm. "
            "Choose other sizes, or square joists, or detail those places without them."
        )
