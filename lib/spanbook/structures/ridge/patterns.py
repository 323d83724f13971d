"""A ridge with only a part of its roof load on some spans, as while it is being tiled."""

from dataclasses import dataclass, replace
from itertools import pairwise

from spanbook.formulas import checks as stresses
from spanbook.structures import checks
from spanbook.structures.envelope import Combination
from spanbook.structures.ridge.description import RidgeDescription
from spanbook.structures.ridge.trial import Trial


@dataclass(frozen=True, eq=False)
class Pattern:
    """The worst pattern for one design, and the extreme forces at its supports under any pattern.

    `light_spans` carry the reduced load. They count from 1 at the left, overhangs included.
    """

    light_spans: tuple[int, ...]
    trial: Trial
    least_reaction: float
    bearing_stress: float
    bearing_utilisation: float


def worst_pattern(ridge: RidgeDescription, design: Trial) -> Pattern:
    """The pattern that comes nearest to a limit, or goes furthest past one."""
    full = ridge.beam(design.section, design.spacing)
    length, movable = ridge.length, 1 - ridge.least_load
    staying = [full.loads[0], *ridge.rafter_loads(0, length, ridge.least_load)]
    moving = [replace(load, case="moving") for load in ridge.rafter_loads(0, length, movable)]
    cases = [*(replace(load, case="staying") for load in staying), *moving]
    every = Combination("patterns", {"staying": 1, "moving": 1}, patterned=["moving"])
    envelope = replace(full, loads=cases, combinations=[every]).solve().envelope
    assert envelope is not None

    posts = [x for x in ridge.posts_at(design.spacing) if 1e-9 < x / length < 1 - 1e-9]
    spans = dict(enumerate(pairwise([0.0, *posts, length]), 1))
    trials: dict[tuple[int, ...], Trial] = {(): design}
    for field in ("deflection", "moment", "shear"):
        heavy = envelope.peak(field).patterns.get("moving", [])
        light = tuple(
            number
            for number, span in spans.items()
            if ridge.rafter_loads(*span) and not any(a < sum(span) / 2 < b for a, b in heavy)
        )
        # A mirror image is as bad, and round-off must not choose between the two.
        light = min(light, tuple(sorted(len(spans) + 1 - number for number in light)))
        added = [
            load
            for number, span in spans.items()
            if number not in light
            for load in ridge.rafter_loads(*span, movable)
        ]
        if movable and light not in trials:
            loaded = replace(full, loads=[*staying, *added])
            trials[light] = ridge._judge(design.section, design.spacing, loaded)
    light = max(trials, key=lambda each: trials[each].share)

    lowest, highest = envelope.extremes("reactions")
    force = max(each.value for each in (highest if ridge.ends == "free" else highest[1:-1]))
    area = design.width * ridge.post_width
    return Pattern(
        light,
        trials[light],
        min(each.value for each in lowest),
        float(stresses.bearing_stress(force, area)),
        float(checks.bearing(force, area, ridge.bearing_limit)),
    )
