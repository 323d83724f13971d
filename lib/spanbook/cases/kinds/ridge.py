"""Case files of the kind `ridge`."""

from typing import Annotated, Any

from pydantic import BeforeValidator

from spanbook.cases import members
from spanbook.cases.dimensions import LENGTH, MASS, SMALL_FORCE, SMALL_LENGTH, STRESS
from spanbook.cases.kinds import Kind, beam
from spanbook.cases.ratios import Pitch, SagLimit, SpanOver
from spanbook.cases.readings import Block, Listing, Reading, Readings
from spanbook.cases.schema import (
    Cell,
    Count,
    Density,
    Length,
    Modulus,
    Number,
    Pressure,
    Schema,
    SmallLength,
    Stress,
    key,
    one_of,
    other_words,
)
from spanbook.errors import InputError
from spanbook.structures.beam.model import ENDS
from spanbook.structures.ridge import Ridge, RidgeResult, Trial
from spanbook.structures.ridge.description import BEARINGS

End = Annotated[str, one_of(*ENDS, also=other_words("pinned", "fixed"))]


def _sides(value: object) -> object:
    cell = Cell(value) if isinstance(value, str) else value
    if not isinstance(cell, Cell):
        return value
    if not (found := members.sides(cell)):
        raise InputError('must be a width and a depth, as "75 x 150 mm" or ["75 mm", "150 mm"]')
    return found


class RidgeCase(Schema):
    """The keys of a ridge."""

    length: Length = key("Length of the ridge beam")
    ends: End = key("Both ends")
    posts: Count = key("Posts, evenly spaced about midspan")
    post_stiffness: beam.Stiffness | None = key("Stiffness of one post on its truss", None)
    spacing_min: Length | None = key("Closest spacing of the posts", None)
    spacing_max: Length | None = key("Widest spacing of the posts", None)
    spacing_step: Length | None = key("A round spacing is a multiple of this", None)
    post_width: SmallLength | None = key("Length of ridge that bears on a post", None)
    rafters: Count = key("Rafters on one side")
    rafter_length: Length = key("Length of a rafter, with its eave")
    rafter_width: SmallLength = key("Width of a rafter")
    eave: Length | None = key("Length of rafter beyond the wall", None)
    bearing: Annotated[str, one_of(*BEARINGS)] | None = key("Direction of the ridge's prop", None)
    pitch: Pitch | None = key("Pitch of the roof", None)
    roof_load: Pressure = key("Weight of covering and rafters, per area of slope")
    least_load: Number | None = key("Share of the roof load on a lightly loaded span", None)
    E: Modulus = key("Young's modulus")
    density: Density = key("Density of the timber")
    sections: list[Annotated[list[SmallLength], BeforeValidator(_sides)]] = key(
        "Sections to choose from: width and depth"
    )
    creep: Number = key("Creep factor")
    deflection_limit: SagLimit = key("Limit of the final deflection")
    bending_limit: Stress = key("Limit of the bending stress")
    shear_limit: Stress = key("Limit of the shear stress")
    bearing_limit: Stress | None = key("Limit of the bearing stress, across the grain", None)

    def arguments(self) -> dict[str, Any]:
        """A limit such as `L/360` is the ridge's `deflection_ratio`."""
        given = super().arguments()
        if isinstance(self.deflection_limit, SpanOver):
            given["deflection_ratio"] = given.pop("deflection_limit").divisor
        return given


def _readings(ridge: Ridge, result: RidgeResult) -> list[Block]:
    best = result.best
    design = [
        Reading("Width, depth", [best.width, best.depth], SMALL_LENGTH),
        Reading("Stiffest spacing of the posts", best.spacing, LENGTH),
        Reading("Posts, from the left end", ridge.posts_at(best.spacing), LENGTH),
        Reading("Mass of the beam", best.mass, MASS),
        Reading("Force from a pair of rafters", ridge.rafter_force, SMALL_FORCE),
        Reading("Final deflection, with creep", best.final_deflection, SMALL_LENGTH),
        Reading("Bending stress", best.bending_stress, STRESS),
        Reading("Shear stress", best.shear_stress, STRESS),
        Reading("Governing limit", best.governs),
        Reading("Checks", result.verdict),
    ]
    sizes = [("Width", SMALL_LENGTH), ("Depth", SMALL_LENGTH), ("Spacing", LENGTH)]
    shares = [(limit.capitalize(), None) for limit in best.utilisation]
    tried = Listing(
        "Sections tried, lightest first, with their shares of the limits",
        [*sizes, *shares, ("Passes", None)],
        [
            [t.width, t.depth, t.spacing, *(f"{u:.1%}" for u in t.utilisation.values()), t.passes]
            for t in result.trials
        ],
    )
    title = "The lightest section that passes" if best.passes else "No section passes; the nearest"
    _, reactions = beam.readings(best.beam.model, best.beam)
    return [Readings(title, design), _building(ridge, result), tried, reactions]


def _building(ridge: Ridge, result: RidgeResult) -> Readings:
    built, pattern = result.to_build, result.worst_pattern
    found = [
        Reading("Spacings that pass: from, to", list(r), LENGTH) for r in result.passing_spacings
    ]
    if built:
        found += [
            Reading("Round spacing", built.spacing, LENGTH),
            Reading("Posts, from the left end", ridge.posts_at(built.spacing), LENGTH),
            Reading("Under the full load", _shares(built)),
        ]
    spans = ", ".join(map(str, pattern.light_spans))
    worst = (
        f"{ridge.least_load:.0%} of the roof load on spans: {spans}" if spans else "the full load"
    )
    found += [
        Reading("Worst load pattern", worst),
        Reading("Under that pattern", _shares(pattern.trial)),
        Reading("Bearing stress on a post", pattern.bearing_stress, STRESS),
        Reading("Share of the bearing limit", f"{pattern.bearing_utilisation:.0%}"),
    ]
    return Readings("The spacing to build" if built else "Further checks", found)


def _shares(trial: Trial) -> str:
    return ", ".join(f"{limit} {share:.0%}" for limit, share in trial.utilisation.items())


def _formulas(ridge: Ridge) -> list[str]:
    return [
        f"ridge.rafter_force_{ridge.bearing}",
        "ridge.second_moment",
        *beam.FORMULAS,
        "checks.rectangle_modulus",
        "checks.bending_stress",
        "checks.rectangle_shear_stress",
        "checks.bearing_stress",
    ]


KIND = Kind(
    name="ridge",
    title="Timber ridge beam on king posts",
    schema=RidgeCase,
    structure=Ridge,
    solve=lambda ridge, progress: ridge.solve(progress=progress),
    readings=_readings,
    formulas=_formulas,
    sketch_caption="The ridge beam under its rafters, and on its posts.",
    diagrams_caption="Shear, moment and deflection of the chosen beam, before creep.",
)
