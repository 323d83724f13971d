"""The layouts to try, and the lightest of each shape among them."""

import math
from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import product
from typing import TYPE_CHECKING

from spanbook.errors import InputError
from spanbook.structures.cage import bound, deck, design
from spanbook.structures.cage.deck import Deck
from spanbook.structures.cage.design import Design
from spanbook.structures.cage.layout import SHAPES_WITH_ANGLE, Layout, Pattern

if TYPE_CHECKING:
    from spanbook.structures.cage.model import Cage

# Unless sizes are given, the floor is divided evenly, into parts within these limits (m).
SPACINGS = (0.5, 6.0)
PITCHES = (0.3, 6.0)
_GROWTH = 1.15

MOST_LAYOUTS = 20_000
MOST_BAYS = 2000
MOST_CELLS_IN_A_BAY = 2000
MOST_CELLS_IN_A_SEARCH = 2_000_000


def divisions(side: float, least: float, most: float) -> list[float]:
    """Sizes that divide a side evenly: every count up to 13, and then about 15% more each time."""
    sizes: list[float] = []
    count = math.ceil(side / most)
    while not sizes or side / count >= least:
        sizes.append(side / count)
        count = max(count + 1, int(count * _GROWTH))
    return sizes


def patterns(cage: "Cage") -> dict[str, list[Pattern] | str]:
    """For each shape, its patterns that fit the floor, or else the reason why none does."""
    found: dict[str, list[Pattern] | str] = {}
    layouts, cells = 0, 0.0
    for shape in cage.shapes:
        fitting = []
        faults: dict[str, None] = {}
        for pattern in _combinations(cage, shape):
            layouts += 1
            if layouts > MOST_LAYOUTS:
                raise InputError(
                    "shapes, girder_spacings, cell_areas and angles make more than "
                    f"{MOST_LAYOUTS} layouts; list fewer"
                )
            if fault := pattern.fault(cage.length, cage.width):
                faults[fault] = None
            else:
                cells += _cells_in_a_bay(cage, pattern)
                fitting.append(pattern)
        found[shape] = fitting or ", or ".join(faults)
    if cells > MOST_CELLS_IN_A_SEARCH:
        raise InputError(
            f"the layouts have {cells:.0f} cells in all, counting one bay of each, and the limit "
            f"is {MOST_CELLS_IN_A_SEARCH}; list fewer or larger cell_areas"
        )
    if all(isinstance(each, str) for each in found.values()):
        reasons = "; ".join(f"{shape}: {reason}" for shape, reason in found.items())
        raise InputError(f"girder_spacings and cell_areas give no layout ({reasons})")
    return found


def _combinations(cage: "Cage", shape: str) -> Iterator[Pattern]:
    angles = cage.angles if shape in SHAPES_WITH_ANGLE else (math.pi / 2,)
    pitches = divisions(cage.width, *PITCHES)
    for spacing in cage.girder_spacings or divisions(cage.length, *SPACINGS):
        areas = cage.cell_areas or [spacing * pitch for pitch in pitches]
        for area, angle in product(areas, angles):
            yield Pattern(shape, spacing, area, angle)


def _cells_in_a_bay(cage: "Cage", pattern: Pattern) -> float:
    if cage.length / pattern.spacing > MOST_BAYS:
        raise InputError(f"girder_spacings: {pattern.spacing:g} m gives over {MOST_BAYS} bays")
    if (cells := cage.width / pattern.pitch) > MOST_CELLS_IN_A_BAY:
        raise InputError(
            f"cell_areas: {pattern.area:g} m² gives over {MOST_CELLS_IN_A_BAY} cells in a bay"
        )
    return cells


def rank(candidate: Design) -> tuple[float, float]:
    """Designs that pass come first, by mass. The rest follow by how nearly they pass."""
    used = candidate.governing.utilisation
    # Rounding lets the order of the layouts settle a tie, in the same way on every machine.
    return max(1.0, used), float(f"{candidate.mass:.10g}")


def lightest(cage: "Cage", choices: Sequence[Pattern], step: Callable[[], None]) -> Design:
    """The best of the patterns, found as surely as by sizing them all.

    Each starts with a lower bound on its rank, which assumes the thinnest deck. The lowest bound is
    always the one refined: first by solving its plate, then by sizing its beams. When the lowest
    is a finished design, nothing can beat it.
    """
    criteria, sections = cage.criteria, cage.sections
    catalogues = {group: bound.properties(each) for group, each in sections.items()}

    def layout(place: int) -> Layout:
        return Layout(choices[place], cage.length, cage.width, cage.wall_girders)

    def least(place: int, thickness: float, used: float) -> tuple[float, float]:
        pressure = deck.pressure(cage.load, thickness)
        overload, frame = bound.frame(layout(place), pressure, catalogues, criteria, cage.sharing)
        return max(overload, used), frame + deck.mass(thickness, cage.length, cage.width)

    queue: list[tuple[tuple[float, float], int, Deck | Design | None]] = []
    for place in range(len(choices)):
        heappush(queue, (least(place, cage.thicknesses[0], 1.0), place, None))
        step()
    while True:
        _, place, known = heappop(queue)
        if isinstance(known, Design):
            return known
        if known is None:
            plate = deck.thinnest(choices[place], cage.load, cage.thicknesses, criteria)
            used = max(plate.utilisation.values())
            heappush(queue, (least(place, plate.thickness, used), place, plate))
        else:
            sized = design.size(layout(place), known, sections, criteria, cage.sharing)
            heappush(queue, (rank(sized), place, sized))
