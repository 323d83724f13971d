"""What a search is asked for, and the layouts that it tries."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from spanbook.errors import InputError
from spanbook.structures.cage.criteria import Criteria
from spanbook.structures.cage.layout import ROUND_OFF, SHAPES_WITH_ANGLE, Pattern
from spanbook.structures.sections import Section

# Unless sizes are given, the floor is divided evenly, into parts within these limits (m).
SPACINGS = (0.5, 6.0)
PITCHES = (0.3, 6.0)
# A floor whose even divisions make more layouts than this is sampled, and the result says so.
MOST_EVEN_LAYOUTS = 100_000
_SAMPLING_GROWTH = 1.15

MOST_WIDTH = 100.0
MOST_LAYOUTS = 20_000
MOST_BAYS = 2000
MOST_CELLS_IN_A_BAY = 2000
MOST_CELLS_IN_A_SEARCH = 2_000_000


class Brief(NamedTuple):
    """A `Cage`, checked. `sections` holds those open to each group of beams, lightest first."""

    length: float
    width: float
    load: float
    criteria: Criteria
    shapes: Sequence[str]
    girder_spacings: Sequence[float] | None
    cell_areas: Sequence[float] | None
    angles: Sequence[float]
    thicknesses: Sequence[float]
    sections: Mapping[str, Sequence[Section]]
    wall_girders: bool
    sharing: str


class Choices(NamedTuple):
    """By shape, the patterns that fit the floor, or else the reason why none does."""

    patterns: dict[str, list[Pattern]]
    skipped: dict[str, str]
    exhaustive: bool


def divisions(side: float, least: float, most: float, growth: float = 1.0) -> list[float]:
    """Sizes that divide a side evenly. With `growth`, each count is about that times the last."""
    sizes: list[float] = []
    count = math.ceil(side / most * (1 - ROUND_OFF))
    while not sizes or side / count >= least * (1 - ROUND_OFF):
        sizes.append(side / count)
        count = max(count + 1, int(count * growth))
    return sizes


def check(brief: Brief) -> None:
    """Refuse a brief that allows no layout, or too many even when even divisions are sampled."""
    if _count(brief, _SAMPLING_GROWTH) > MOST_LAYOUTS:
        raise InputError(
            "shapes, girder_spacings, cell_areas and angles make more than "
            f"{MOST_LAYOUTS} layouts; list fewer"
        )
    sampled = _fitting(brief, _SAMPLING_GROWTH)
    cells = sum(_cells_in_a_bay(brief, p) for each in sampled.patterns.values() for p in each)
    if cells > MOST_CELLS_IN_A_SEARCH:
        raise InputError(
            f"the layouts have {cells:.0f} cells in all, counting one bay of each, and the limit "
            f"is {MOST_CELLS_IN_A_SEARCH}; list fewer or larger cell_areas"
        )
    if not sampled.patterns and not (everything := allowed(brief)).patterns:
        reasons = "; ".join(f"{shape}: {reason}" for shape, reason in everything.skipped.items())
        raise InputError(f"girder_spacings and cell_areas give no layout ({reasons})")


def allowed(brief: Brief) -> Choices:
    """Every layout within the brief, or a sample of them if there are too many."""
    return _fitting(brief, 1.0 if _count(brief, 1.0) <= MOST_EVEN_LAYOUTS else _SAMPLING_GROWTH)


def _count(brief: Brief, growth: float) -> int:
    spacings = brief.girder_spacings or divisions(brief.length, *SPACINGS, growth)
    areas = brief.cell_areas or divisions(brief.width, *PITCHES, growth)
    return len(spacings) * len(areas) * sum(len(_angles(brief, shape)) for shape in brief.shapes)


def _angles(brief: Brief, shape: str) -> Sequence[float]:
    return brief.angles if shape in SHAPES_WITH_ANGLE else (math.pi / 2,)


def _fitting(brief: Brief, growth: float) -> Choices:
    found = Choices({}, {}, exhaustive=_count(brief, growth) == _count(brief, 1.0))
    for shape in brief.shapes:
        faults: dict[str, None] = {}
        for pattern in _combinations(brief, shape, growth):
            if fault := pattern.fault(brief.length, brief.width):
                faults[fault] = None
            else:
                found.patterns.setdefault(shape, []).append(pattern)
        if shape not in found.patterns:
            found.skipped[shape] = ", or ".join(faults)
    return found


def _combinations(brief: Brief, shape: str, growth: float) -> Iterator[Pattern]:
    pitches = divisions(brief.width, *PITCHES, growth)
    for spacing in brief.girder_spacings or divisions(brief.length, *SPACINGS, growth):
        for area in brief.cell_areas or [spacing * pitch for pitch in pitches]:
            for angle in _angles(brief, shape):
                yield Pattern(shape, spacing, area, angle)


def _cells_in_a_bay(brief: Brief, pattern: Pattern) -> float:
    if brief.length / pattern.spacing > MOST_BAYS:
        raise InputError(f"girder_spacings: {pattern.spacing:g} m gives over {MOST_BAYS} bays")
    if (cells := brief.width / pattern.pitch) > MOST_CELLS_IN_A_BAY:
        raise InputError(
            f"cell_areas: {pattern.area:g} m² gives over {MOST_CELLS_IN_A_BAY} cells in a bay"
        )
    return cells
