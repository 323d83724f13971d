"""Case files of the kind `cage`."""

from functools import cached_property
from itertools import groupby
from typing import Annotated, Any

from pydantic import BeforeValidator

from spanbook.cases import schema
from spanbook.cases.case import naming
from spanbook.cases.dimensions import (
    ANGLE,
    FORCE,
    LENGTH,
    MASS,
    MOMENT,
    PLAN_AREA,
    SMALL_LENGTH,
)
from spanbook.cases.kinds import Kind
from spanbook.cases.members import section_blocks
from spanbook.cases.ratios import SpanDivisor
from spanbook.cases.readings import Block, Listing, Reading, Readings
from spanbook.cases.schema import File, Flag, Length, Number, SmallLength, Text, key, one_of
from spanbook.cases.sections import Naming, read_sections
from spanbook.errors import InputError
from spanbook.structures.cage import Cage, CageResult, Design
from spanbook.structures.cage.layout import SHAPES
from spanbook.structures.cage.loadpath import SHARING_RULES
from spanbook.structures.sections import Section

_PARTS, _FILE_KEYS = ("girder", "joist"), ("file", "columns", "units", "sheet")
# One choice may stand for a list of one, as it must in a cell of a sweep.
_CHOICES = BeforeValidator(lambda value: value if isinstance(value, list) else [value])
_Shapes = Annotated[list[Annotated[str, one_of(*SHAPES)]], _CHOICES]
_Lengths = Annotated[list[Length], _CHOICES]
_Thicknesses = Annotated[list[SmallLength], _CHOICES]
_Areas = Annotated[list[Annotated[float, schema.quantity(PLAN_AREA)]], _CHOICES]
_Angles = Annotated[list[schema.Angle], _CHOICES]
_Names = Annotated[list[Text], _CHOICES]
_Sharing = Annotated[str, one_of(*SHARING_RULES)]


class _Units(schema.Schema):
    """A text for each property of a section."""

    mass: Text | None = key("Mass per length", None)
    area: Text | None = key("Area", None)
    I: Text | None = key("Second moment of area", None)
    W: Text | None = key("Elastic section modulus", None)
    shear_area: Text | None = key("Shear area", None)
    depth: Text | None = key("Depth", None)


class _Headings(_Units):
    """A text for the name of a section too."""

    name: Text | None = key("Name", None)


class CageCase(schema.Schema):
    """The keys of a cage."""

    length: Length = key("Length of the floor")
    width: Length = key("Width of the floor, which the girders span")
    load: schema.Pressure = key("Uniform load per area, without the steel's own weight")
    E: schema.Modulus | None = key("Young's modulus", None)
    poisson: Number | None = key("Poisson's ratio", None)
    strength: schema.Stress | None = key("Design strength of the steel", None)
    deflection_limit: SpanDivisor | None = key("A beam may sag by its span over", None)
    deck_limit: SpanDivisor | None = key("The deck may sag by a cell's least width over", None)
    load_factor: Number | None = key("Factor on all loads, for strength", None)
    plastic_factor: Number | None = key("Factor on the section modulus, for yielding", None)
    shapes: _Shapes | None = key("Cell shapes to try", None)
    girder_spacings: _Lengths | None = key("Girder spacings to try", None)
    cell_areas: _Areas | None = key("Cell areas to try", None)
    angles: _Angles | None = key("Angles of parallelograms and trapezoids to try", None)
    thicknesses: _Thicknesses | None = key("Deck plates on offer", None)
    girder_sections: _Names | None = key("Girder sections on offer", None)
    joist_sections: _Names | None = key("Joist sections on offer", None)
    girder_file: File | None = key("Catalogue of girder sections", None)
    joist_file: File | None = key("Catalogue of joist sections", None)
    girder_columns: _Headings | None = key("Columns of the catalogue of girders", None)
    joist_columns: _Headings | None = key("Columns of the catalogue of joists", None)
    girder_units: _Units | None = key("Units of the catalogue of girders", None)
    joist_units: _Units | None = key("Units of the catalogue of joists", None)
    girder_sheet: Text | None = key("Worksheet with the catalogue of girders", None)
    joist_sheet: Text | None = key("Worksheet with the catalogue of joists", None)
    wall_girders: Flag | None = key("Girders along the two end walls", None)
    sharing: _Sharing | None = key("Rule that shares a cell's load among its edges", None)

    def arguments(self) -> dict[str, Any]:
        """A file's sections join those that are named, and replace the default catalogues."""
        given = super().arguments()
        for part in _PARTS:
            for name in _FILE_KEYS:
                given.pop(f"{part}_{name}", None)
            if own := self._catalogues[part][0]:
                given[f"{part}_sections"] = (*given.get(f"{part}_sections", ()), *own)
        return given

    def warnings(self) -> list[str]:
        """Doubts about the catalogues."""
        return list(dict.fromkeys(each for part in _PARTS for each in self._catalogues[part][1]))

    @cached_property
    def _catalogues(self) -> dict[str, tuple[tuple[Section, ...], list[str]]]:
        return {part: self._catalogue(part) for part in _PARTS}

    def _catalogue(self, part: str) -> tuple[tuple[Section, ...], list[str]]:
        path, columns, units, sheet = (getattr(self, f"{part}_{name}") for name in _FILE_KEYS)
        if not path and (columns or units or sheet):
            raise InputError(f"{part}_file is missing, though other keys describe it")
        columns, units = (each.arguments() if each else {} for each in (columns, units))
        told = Naming(columns, units, sheet, part)
        warnings: list[str] = []
        with naming(f"{part}_file"):
            return read_sections(path, told, warnings.append) if path else (), warnings


def _readings(cage: Cage, result: CageResult) -> list[Block]:
    best = result.best
    summary = best.summary()
    *others, last = dict.fromkeys(
        f"shear of the {check.part}" if check.name == "shear" and result._unsheared else check.name
        for check in best.checks
    )
    chosen = [
        Reading(f"Passes {', '.join(others)} and {last}", best.passes),
        Reading("Load factor, for strength", cage.load_factor),
        Reading("Cell", summary["shape"]),
        Reading("Bays", len(best.layout.placements)),
        Reading("Girder spacing", summary["girder_spacing"], LENGTH),
        Reading("Joist spacing, along a girder", best.joist_spacing, LENGTH),
        Reading("Cell area", summary["cell_area"], PLAN_AREA),
        Reading("Angle of joists to girders", summary["angle"], ANGLE),
        Reading("Deck thickness", summary["thickness"], SMALL_LENGTH),
        Reading("Steel without the deck", best.frame_mass, MASS),
        Reading("Steel with the deck", best.mass, MASS),
        Reading("Total sag below the walls, estimated", best.total_sag, SMALL_LENGTH),
        Reading("Total load on the walls", best.wall_reaction, FORCE),
        Reading("Governing check", summary["governs"]),
    ]
    title = "The lightest cage" if best.passes else "NO CAGE PASSES. The nearest"
    reactions = [_reactions(best)] if best.layout.girders else []
    sections = section_blocks({name: each.section for name, each in best.members.items()})
    return [
        Readings(title, chosen),
        _bill(best),
        *sections,
        _checks(best),
        *reactions,
        _shapes(result),
    ]


def _reactions(design: Design) -> Listing:
    """One row for each run of girders that are loaded alike."""
    rows = []
    numbered = enumerate(design.girder_reactions, 1)
    for forces, alike in groupby(numbered, key=lambda each: each[1][1:]):
        (first, (x, *_)), *others = alike
        rows.append([f"{first} to {others[-1][0]}" if others else str(first), x, *forces])
    columns = [
        ("Girder", None),
        ("From x", LENGTH),
        ("At y = 0", FORCE),
        ("At the far wall", FORCE),
    ]
    return Listing("Reactions of each girder, unfactored", columns, rows)


def _bill(design: Design) -> Listing:
    columns = [
        ("Part", None),
        ("Section", None),
        ("Pieces", None),
        ("Length", LENGTH),
        ("Mass", MASS),
    ]
    rows = [[name, m.section.name, m.count, m.length, m.mass] for name, m in design.members.items()]
    return Listing("Bill of steel", columns, [*rows, ["deck", "plate", "", "", design.deck_mass]])


def _checks(design: Design) -> Listing:
    names = ("strength", "shear", "deflection")
    columns = [("Part", None), ("Moment", MOMENT), ("Sag", SMALL_LENGTH)]
    summary = design.summary()
    rows = [
        [part, summary[part].get("max_moment", ""), summary[part]["max_deflection"]]
        + [f"{used:.3f}" if (used := summary[part]["utilisation"].get(n)) else "" for n in names]
        for part in (*design.members, "deck")
    ]
    checks = [(name.capitalize(), None) for name in names]
    return Listing("Peaks and utilisations (at most 1 passes)", [*columns, *checks], rows)


def _shapes(result: CageResult) -> Listing:
    columns = {
        "girder_spacing": ("Spacing", LENGTH),
        "cell_area": ("Area", PLAN_AREA),
        "thickness": ("Deck", SMALL_LENGTH),
        "frame_mass": ("Frame", MASS),
        "mass": ("All", MASS),
    }
    rows = [
        [shape, *map(design.outline().get, columns), design.passes or design.outline()["governs"]]
        for shape, design in result.designs.items()
    ]
    title = f"The best of each shape, out of {result.layouts} layouts"
    return Listing(title, [("Cell", None), *columns.values(), ("Passes", None)], rows)


def _formulas(cage: Cage) -> list[str]:
    sharing = "tributary_depth" if cage.sharing == "nearest" else "perimeter_load"
    plate = ("rigidity", "moments", "principal", "face_stress")
    checks = (
        "rectangle_modulus",
        "bending_stress",
        "mean_shear_stress",
        "shear_yield",
        "sag_limit",
    )
    return [
        *(f"plate.{name}" for name in plate),
        f"cage.{sharing}",
        *(f"checks.{name}" for name in checks),
    ]


KIND = Kind(
    name="cage",
    title="Steel girder cage",
    schema=CageCase,
    structure=Cage,
    solve=lambda cage, progress: cage.solve(progress=progress),
    readings=_readings,
    formulas=_formulas,
    sketch_caption="Plan of the floor, and the shapes of cell that are tried.",
    diagrams_caption="Plan of the chosen cage, its utilisations, and the steel for each shape.",
)
