"""What a beam's result says about itself: its assumptions, and what it leaves unchecked."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from spanbook.structures.beam.description import Description

_MOST_NAMED = 5


def assumptions(beam: Description, checks: Collection[str]) -> Iterator[str]:
    """Those of the theory and of the beam's own parts."""
    yield (
        f"The beam is straight, {'stepped' if beam.segments else 'uniform'} and linear elastic, "
        f"deflects little, and has {'' if beam.G else 'no '}shear strain."
    )
    yield "Supports and springs can pull as well as push. A hinge passes shear but no moment."
    if beam.G and any(each.I and not (each.shear_area or each.section) for each in beam.segments):
        yield "A segment with no section or shear_area of its own has the beam's shear area."
    if beam.own_weight and any(each.I and not each.section for each in beam.segments):
        yield "A segment with no section of its own weighs the same as the beam's section."
    if "deflection" in checks:
        yield (
            "Deflection is measured from the unloaded beam, so it includes any movement of the "
            "supports. An overhang is held to its own length."
        )
    if beam.vehicles or beam.combinations:
        if any(each.case is None for each in beam.settlements):
            yield "A settlement with no case acts in every combination, unfactored."
        if checks:
            yield (
                "Strength is checked on the envelope, with the combinations' factors. Deflection "
                "is checked on the same combinations with no factor above 1."
            )


def not_checked(beam: Description, checks: Mapping[str, float]) -> Iterator[str]:
    """The checks that were not asked for, and those that a beam never gets."""
    yield from beam.limits_not_checked(checks)
    yield "Lateral-torsional buckling, and local buckling of flanges and webs, are not checked."
    yield "Bearing at the supports, connections, vibration and fatigue are not checked."


def uplift(places: Sequence[float], when: str = "") -> str:
    """The warning for supports whose reaction is downward."""
    named = ", ".join(f"{x:.6g} m" for x in places[:_MOST_NAMED])
    if len(places) > _MOST_NAMED:
        named += f" and {len(places) - _MOST_NAMED} more"
    subject = (
        f"The supports at {named} pull" if len(places) > 1 else f"The support at {named} pulls"
    )
    return (
        f"{subject} down on the beam{when}. Tie the beam down against this uplift, or it will "
        "lift off and these results will not hold."
    )
