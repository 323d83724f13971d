"""The lightest of many layouts, found as surely as by sizing them all."""

import math
from collections.abc import Sequence
from heapq import heapify, heappop, heappush

from spanbook.errors import InputError
from spanbook.structures import checks
from spanbook.structures.cage import bound, choices, deck, design
from spanbook.structures.cage.choices import Brief
from spanbook.structures.cage.deck import Deck
from spanbook.structures.cage.design import Design
from spanbook.structures.cage.layout import Layout, Pattern

Rank = tuple[float, float]


def _overload(used: float) -> float:
    return 1.0 if checks.passes(used) else used


def rank(candidate: Design) -> Rank:
    """Designs that pass come first, by mass. The rest follow by how nearly they pass."""
    used = candidate.governing.utilisation
    # Rounding lets the order of the layouts settle a tie, in the same way on every machine.
    return _overload(used), float(f"{candidate.mass:.10g}")


def lightest(
    brief: Brief, patterns: Sequence[Pattern], beat: Rank = (math.inf, 0)
) -> Design | None:
    """The best of the patterns, unless its rank does not `beat` the one given.

    Each starts with a rough lower bound on its rank, which assumes the thinnest deck. The lowest
    bound is always the one refined: by following its load path, then by solving its plate, and last
    by sizing its beams. When the lowest is a finished design, nothing can beat it.
    """
    criteria, sections, thinnest = brief.criteria, brief.sections, brief.thicknesses[0]
    catalogues = {group: bound.properties(each) for group, each in sections.items()}

    def layout(place: int) -> Layout:
        return Layout(patterns[place], brief.length, brief.width, brief.wall_girders)

    def with_deck(frame: Rank, thickness: float, used: float = 1.0) -> Rank:
        return max(frame[0], _overload(used)), frame[1] + deck.mass(
            thickness, brief.length, brief.width
        )

    def least(place: int, thickness: float, used: float = 1.0) -> Rank:
        pressure = deck.pressure(brief.load, thickness)
        frame = bound.frame(layout(place), pressure, catalogues, criteria, brief.sharing)
        return with_deck(frame, thickness, used)

    layouts = [layout(place) for place in range(len(patterns))]
    rough = bound.rough(layouts, deck.pressure(brief.load, thinnest), catalogues, criteria)
    queue: list[tuple[Rank, int, str | Deck | Design]] = [
        (with_deck(frame, thinnest), place, "nothing") for place, frame in enumerate(rough)
    ]
    heapify(queue)
    while queue[0][0] < beat:
        _, place, known = heappop(queue)
        if isinstance(known, Design):
            return known
        if isinstance(known, Deck):
            sized = design.size(layout(place), known, sections, criteria, brief.sharing)
            heappush(queue, (rank(sized), place, sized))
        elif known == "load path":
            plate = deck.thinnest(patterns[place], brief.load, brief.thicknesses, criteria)
            used = max(plate.utilisation.values())
            heappush(queue, (least(place, plate.thickness, used), place, plate))
        else:
            heappush(queue, (least(place, thinnest), place, "load path"))
    return None


def turned(brief: Brief, best: Design) -> Design | None:
    """The lightest cage whose girders span the floor's length, if it passes and beats `best`."""
    if brief.length == brief.width or brief.length > choices.MOST_WIDTH:
        return None
    other = brief._replace(length=brief.width, width=brief.length)
    try:
        choices.check(other)
    except InputError:
        return None
    patterns = [pattern for each in choices.allowed(other).patterns.values() for pattern in each]
    return lightest(other, patterns, beat=min(rank(best), (1.0, math.inf)))
