"""The keys that beams, trusses, chains and grids share: sections, own weight and limits."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any

from pydantic import PlainValidator, ValidationError, ValidationInfo

from spanbook.cases import dimensions, schema
from spanbook.cases.dimensions import AREA, LINE_MASS, SECOND_MOMENT, SECTION_MODULUS
from spanbook.cases.numbers import normalise
from spanbook.cases.ratios import SpanDivisor
from spanbook.cases.readings import Block, Listing, Measure, Phrase, Reading, Readings
from spanbook.cases.schema import Cell, Schema, key
from spanbook.errors import InputError
from spanbook.formulas import Real
from spanbook.structures import checks
from spanbook.structures.sections import STEEL_DENSITY, Rectangle, Section, member
from spanbook.structures.sections.limits import Limits

_RECTANGLE = re.compile(r"(?:rect(?:angle)?\s*)?([\d.].*?)\s*[x×*]\s*([\d.].*)", re.IGNORECASE)
_BARE_NUMBER = re.compile(r"[\d.,/ -]+")
_NUMBER_AND_UNIT = re.compile(r"[\d.,/ -]+(\D+)")
_METRES = re.compile(r"(\d[\d.e+-]*) m\b")
_FORMS = 'a name such as "IPE 300", a rectangle such as "100 x 200 mm", or a table of properties'


class _RectangleTable(Schema):
    width: schema.SmallLength = key("Width")
    depth: schema.SmallLength = key("Depth")

    def build(self) -> Rectangle:
        return Rectangle(self.width, self.depth)


class _PropertiesTable(Schema):
    name: schema.Text = key("Name", "as given")
    area: schema.Area | None = key("Area", None)
    mass: Annotated[float, schema.quantity(dimensions.LINE_MASS)] | None = key("Mass", None)
    I: schema.SecondMoment = key("Second moment of area")
    W: schema.SectionModulus = key("Elastic section modulus")
    shear_area: schema.Area | None = key("Shear area", None)
    I_least: schema.SecondMoment | None = key("Least second moment of area", None)

    def build(self) -> Section:
        if self.mass is not None:
            return Section(**self.arguments())
        if self.area is None or self.area <= 0:
            raise InputError("a section needs a positive area or mass")
        return Section(**self.arguments(), mass=STEEL_DENSITY * self.area, any_material=True)


def _section(value: object, info: ValidationInfo) -> Section | None:
    if isinstance(value, str):
        value = Cell(value)
    if isinstance(value, Cell):
        value = sides(value) or value.text
    if isinstance(value, list) and len(value) == 2:
        value = dict(zip(("width", "depth"), value, strict=True))
    if isinstance(value, dict):
        value = _from_table(value, info)
    if not isinstance(value, str | Rectangle | Section):
        raise InputError(f"must be {_FORMS}")
    try:
        return member.resolve("section", value)
    except InputError as error:  # The key is put in front of every fault of a case file.
        raise InputError(str(error).removeprefix("section: ")) from None


def sides(cell: Cell) -> list[Cell] | None:
    """Width and depth from text such as `100 x 200 mm`, where one unit may serve for both."""
    if not (found := _RECTANGLE.fullmatch(normalise(cell.text))):
        return None
    width, depth = found.groups()
    if _RECTANGLE.fullmatch(depth):
        raise InputError(
            f"{cell.text!r} has three sizes, and only a solid rectangle is read from its sizes. "
            "Give a hollow section by its properties: { area = …, I = …, W = … }"
        )
    if _BARE_NUMBER.fullmatch(width) and (shared := _NUMBER_AND_UNIT.fullmatch(depth)):
        width = f"{width} {shared[1]}"
    return [replace(cell, text=side) for side in (width, depth)]


def _from_table(table: dict[str, Any], info: ValidationInfo) -> Rectangle | Section:
    form = _RectangleTable if any(map(_RectangleTable.spelling, table)) else _PropertiesTable
    try:
        return form.model_validate(table, context=info.context).build()
    except ValidationError as error:
        fault = error.errors()[0]
        cause = fault.get("ctx", {}).get("error", "it is missing")
        raise InputError(": ".join(map(str, (*fault["loc"], cause)))) from None


SectionKey = Annotated[Section, PlainValidator(_section)]


class LimitKeys(Schema):
    """The keys of `Limits`. A kind's schema inherits them, and lists them after its own."""

    own_weight: schema.Flag | None = key("Add the members' own weight", None)
    density: schema.Density | None = key("Density, for own weight", None)
    strength: schema.Stress | None = key("Limit of the normal stress", None)
    shear_strength: schema.Stress | None = key("Limit of the shear stress", None)
    deflection_limit: SpanDivisor | None = key("A span may deflect by its length over", None)
    load_factor: schema.Number | None = key("Factor on all loads, for strength", None)

    @classmethod
    def names(cls) -> dict[str, str]:
        """The field behind each key of the file."""
        return dict(sorted(super().names().items(), key=lambda n: n[1] in LimitKeys.model_fields))


def section_name(section: Section) -> Phrase:
    """A rectangle is named by its sides, in the units of display."""
    if not section.sides:
        return Phrase(section.name)
    width, depth = (Measure(side, dimensions.SMALL_LENGTH) for side in section.sides)
    return Phrase("rectangle ", width, " × ", depth)


def section_blocks(sections: Mapping[str, Section | None]) -> list[Block]:
    """The properties of the members that have a section, if any has."""
    rows = [
        [part, section_name(s), s.area, s.I, s.W, "" if s.any_material else s.mass]
        for part, s in sections.items()
        if s is not None
    ]
    sizes = [("A", AREA), ("I", SECOND_MOMENT), ("W", SECTION_MODULUS), ("Mass", LINE_MASS)]
    return (
        [Listing("Sections", [("Member", None), ("Section", None), *sizes], rows)] if rows else []
    )


def utilisation_blocks(
    model: Limits, used: Mapping[str, Real], gaps: Mapping[str, str]
) -> list[Block]:
    """The utilisations, and a verdict that names the checks and the load factor; or nothing."""
    if not used:
        return []
    shares = [Reading(check.capitalize(), f"{share:.3f}") for check, share in used.items()]
    holds = all(map(checks.passes, used.values()))
    verdict = Reading(
        f"Passes {', '.join({**used, **gaps})} at load factor {model.load_factor:g}",
        "not known" if holds and gaps else holds,
    )
    blocks: list[Block] = [Readings("Utilisations (at most 1 passes)", [*shares, verdict])]
    if gaps:
        rows = [[check.capitalize(), _measured(names)] for check, names in gaps.items()]
        blocks.append(Listing("Left out of the checks", [("Check", None), ("Members", None)], rows))
    return blocks


def _measured(text: str) -> Phrase:
    """A solver's words, with its positions in the units of display."""
    parts = enumerate(_METRES.split(text))
    return Phrase(
        *(Measure(float(each), dimensions.LENGTH) if n % 2 else each for n, each in parts)
    )
