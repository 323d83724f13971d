"""A floor to be covered by a girder cage, and the lightest cages that do it."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import count
from numbers import Real
from typing import Any

from spanbook.errors import InputError
from spanbook.structures import loads, sections, validation
from spanbook.structures.cage import search
from spanbook.structures.cage.checks import Criteria
from spanbook.structures.cage.design import Design
from spanbook.structures.cage.layout import SHAPES, SHARPEST_CORNER, Layout
from spanbook.structures.cage.loadpath import SHARING_RULES
from spanbook.structures.sections import Section

# Plates across the paper's usual range of 6 to 40 mm.
THICKNESSES = tuple(
    mm / 1000 for mm in (6, 7, 8, 9, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40)
)
MOST_CHOICES = 1000

# The least and the most of each number, far outside real use, and its unit.
_RANGES = {
    "length": (0.1, 1000.0, " m"),
    "width": (0.1, 100.0, " m"),
    "load": (0.0, 1e7, " Pa"),
    "E": (1e9, 1e13, " Pa"),
    "strength": (1e6, 1e11, " Pa"),
    "poisson": (0.0, 0.5, ""),
    "deflection_limit": (1.0, 1e5, " (200 means span/200)"),
    "deck_limit": (1.0, 1e5, " (150 means span/150)"),
    "load_factor": (1.0, 10.0, ""),
    "plastic_factor": (1.0, 2.0, ""),
    "thicknesses": (1e-4, 1.0, " m"),
    "girder_spacings": (1e-2, 1000.0, " m"),
    "cell_areas": (1e-4, 1e5, " m²"),
    "angles": (SHARPEST_CORNER, math.pi / 2, " rad (15° to 90°)"),
}
_LISTS = ("thicknesses", "girder_spacings", "cell_areas", "angles")
# Thin-plate theory leaves out shear strain, which starts to matter at this slenderness.
_STOCKY_DECK = 10
# A strip beside a wall that is under this share of a cell probably comes from a rounded size.
_SLIVER = 0.05


@dataclass(frozen=True, kw_only=True)
class Cage:
    """A floor on four walls, under a uniform `load`, whose girders span its `width`. SI units.

    The search tries every combination of `shapes`, `girder_spacings`, `cell_areas` and (for
    parallelograms and trapezoids) `angles`. Spacings and areas that are left out are chosen to
    divide the floor evenly. Beams may sag by their span over `deflection_limit`, and the deck by
    a cell's least width over `deck_limit`. `strength` is the design strength, R_y γ_c.
    Sections are given as Sections, or by the names of catalogues or of single sections.
    """

    length: float
    width: float
    load: float
    E: float = 206e9
    poisson: float = 0.3
    strength: float = 230e6
    deflection_limit: float = 200.0
    deck_limit: float = 150.0
    load_factor: float = 1.0
    plastic_factor: float = 1.0
    shapes: Sequence[str] = SHAPES
    girder_spacings: Sequence[float] | None = None
    cell_areas: Sequence[float] | None = None
    angles: Sequence[float] = (math.radians(60), math.radians(75))
    thicknesses: Sequence[float] = THICKNESSES
    girder_sections: Sequence[str | Section] = ("gost-i-beams", "gost-channels")
    joist_sections: Sequence[str | Section] = ("gost-angles",)
    wall_girders: bool = False
    sharing: str = "nearest"

    def __post_init__(self) -> None:
        checked: dict[str, Any] = {}
        for key in _RANGES:
            given = getattr(self, key)
            if key not in _LISTS:
                checked[key] = _within(key, given)
            elif given is not None or key in ("thicknesses", "angles"):
                checked[key] = tuple(sorted({_within(key, each) for each in _some(key, given)}))
        shapes = (
            validation.choice("shapes", each, SHAPES) for each in _some("shapes", self.shapes)
        )
        checked["shapes"] = tuple(dict.fromkeys(shapes))
        for key in ("girder_sections", "joist_sections"):
            checked[key] = sections.select(key, getattr(self, key))
        validation.choice("sharing", self.sharing, SHARING_RULES)
        if not isinstance(self.wall_girders, bool):
            raise InputError(f"wall_girders must be true or false, not {self.wall_girders!r}")
        for key, value in checked.items():
            object.__setattr__(self, key, value)
        search.patterns(self)

    @cached_property
    def criteria(self) -> Criteria:
        """The material and the limits."""
        return Criteria(**{field.name: getattr(self, field.name) for field in fields(Criteria)})

    @property
    def sections(self) -> dict[str, Any]:
        """The sections open to each group of beams, lightest first."""
        joists = self.joist_sections
        return {"girders": self.girder_sections, "joists": joists, "diagonals": joists}

    def solve(self, progress: Callable[[int, int], object] | None = None) -> "CageResult":
        """Find the lightest cage of each shape. `progress` gets (layouts done, in all)."""
        patterns = search.patterns(self)
        skipped = {shape: why for shape, why in patterns.items() if isinstance(why, str)}
        choices = {shape: each for shape, each in patterns.items() if not isinstance(each, str)}
        total, done = sum(map(len, choices.values())), count(1)

        def step() -> None:
            if progress:
                progress(next(done), total)

        designs = [search.lightest(self, each, step) for each in choices.values()]
        designs.sort(key=search.rank)
        by_shape = {design.layout.pattern.shape: design for design in designs}
        return CageResult(self, by_shape, total, _warnings(designs[0], skipped))


@dataclass(frozen=True, eq=False)
class CageResult:
    """The best design of each shape, best first, out of so many `layouts`.

    Where a shape has no design that passes, the one that comes nearest stands in for it.
    """

    cage: Cage
    designs: dict[str, Design]
    layouts: int
    warnings: tuple[str, ...]

    @property
    def best(self) -> Design:
        """The lightest design that passes, if any does: see its `passes`."""
        return next(iter(self.designs.values()))

    def summary(self) -> dict[str, Any]:
        """The best design in full, and an outline of each shape's."""
        tried = [shape for shape in self.cage.shapes if shape in self.designs]
        shapes = {shape: self.designs[shape].outline() for shape in tried}
        return {**self.best.summary(), "layouts": self.layouts, "shapes": shapes}


def _some(key: str, given: Any) -> tuple[Any, ...]:
    """A list of choices, for which a single one may stand."""
    lone = isinstance(given, str | Real)
    if not (choices := loads.listed(key, [given] if lone else given, MOST_CHOICES)):
        raise InputError(f"{key} must list at least one choice")
    return choices


def _within(key: str, given: Any) -> float:
    least, most, unit = _RANGES[key]
    number = loads.number(key, given)
    if not least * (1 - 1e-12) <= number <= most * (1 + 1e-12):
        raise InputError(f"{key} must be between {least:g} and {most:g}{unit}, not {number:g}")
    return number


def _warnings(best: Design, skipped: dict[str, str]) -> tuple[str, ...]:
    notes = []
    if not best.passes:
        part, check, used = best.governing
        remedy = {
            "deck": "thicker thicknesses or smaller cell_areas",
            "girders": "larger girder_sections or smaller girder_spacings",
        }.get(part, "larger joist_sections or smaller girder_spacings")
        size = "" if part == "deck" else f" ({best.members[part].section.name})"
        notes.append(
            f"No design passes. In the nearest, which is the one shown, {check} of the {part}"
            f"{size} governs, at {used:.3f} times its limit. Offer {remedy}."
        )
    notes += [f"No {shape} was tried, as {reason}." for shape, reason in skipped.items()]
    notes += _slivers(best.layout)
    for section in dict.fromkeys(members.section for members in best.members.values()):
        if section.caution:
            notes.append(f"The design uses {section.name}: {section.caution}.")
        if section.shear_area is None:
            notes.append(f"Shear is not checked for {section.name}, which has no shear area.")
    if best.deck.span < _STOCKY_DECK * best.deck.thickness:
        notes.append(
            f"A cell is less than {_STOCKY_DECK} times as wide as the deck is thick, so thin-plate "
            "theory underestimates its sag."
        )
    return tuple(notes)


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
