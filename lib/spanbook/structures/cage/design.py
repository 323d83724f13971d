"""One layout, sized from the top down: the deck, then the joists, then the girders."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from spanbook.structures import checks
from spanbook.structures.cage import beams, loadpath
from spanbook.structures.cage import deck as decks
from spanbook.structures.cage.beams import Members, Span
from spanbook.structures.cage.criteria import Criteria
from spanbook.structures.cage.deck import Deck
from spanbook.structures.cage.layout import Bay, Girder, Joist, Layout, Point
from spanbook.structures.loads import Distributed, Force
from spanbook.structures.sections import Section

# The points along a joist at which the sags of joist and girders are added.
_STATIONS = np.linspace(0, 1, 101)


class Check(NamedTuple):
    """One check of one part of a cage."""

    part: str
    name: str
    utilisation: float


@dataclass(frozen=True, eq=False)
class Design:
    """A sized cage. `members` holds whichever of `girders`, `joists` and `diagonals` it has.

    `wall_reaction` is the sum of all that the deck, joists and girders put on the walls. `spans`
    holds the loaded beam for what each girder carries, and for each joist of each different bay.
    """

    layout: Layout
    deck: Deck
    members: dict[str, Members]
    wall_reaction: float
    spans: Mapping[Any, Span] = field(default_factory=dict, repr=False)

    @property
    def deck_mass(self) -> float:
        return decks.mass(self.deck.thickness, self.layout.length, self.layout.width)

    @property
    def frame_mass(self) -> float:
        """The steel without the deck."""
        return sum((members.mass for members in self.members.values()), 0.0)

    @property
    def mass(self) -> float:
        return self.deck_mass + self.frame_mass

    @property
    def joist_spacing(self) -> float | None:
        """The mean distance between joists, along a girder, if there are any."""
        return self.layout.pattern.pitch if self.members.keys() - {"girders"} else None

    @property
    def girder_reactions(self) -> list[tuple[float, float, float]]:
        """For each girder, its x and the unfactored forces on the walls at y = 0 and y = width."""
        return [(line.x, *self.spans[line.carries].reactions) for line in self.layout.girders]

    def girder_sag(self, place: int, point: Point) -> float:
        """The sag at a point on the boundary of the bay at `place`, in the bay's own x and y."""
        bay, _, direction = self.layout.placements[place]
        if (side := loadpath.side_of(bay, point)) is None:
            return 0.0
        line = self.layout.lines[place + (side if direction > 0 else 1 - side)]
        if (span := self.spans.get(line.carries)) is None:
            return 0.0
        return float(self.members["girders"].deflection(span)(np.clip(point[1], 0, span.length)))

    def joist_sag(self, place: int, joist: Joist, fraction: ArrayLike) -> Any:
        """The sag below the walls, so far along a joist of the bay at `place`."""
        span = self.spans[self.layout.placements[place].bay, joist]
        ends = [self.girder_sag(place, end) for end in (joist.start, joist.end)]
        own = self.members[joist.group].deflection(span)(span.length * np.asarray(fraction))
        return own + np.interp(np.asarray(fraction), (0, 1), ends)

    @cached_property
    def frame_sag(self) -> float:
        """How far the lowest point of any beam lies below the walls."""
        girders, placements = self.members.get("girders"), self.layout.placements
        lowest = (
            [girders.deflection(span).peak().value for span in girders.spans] if girders else []
        )
        # Only the bays near the two end walls differ from the rest.
        for place in {*range(len(placements))[:3], *range(len(placements))[-3:]}:
            joists = placements[place].bay.joists
            lowest += [self.joist_sag(place, joist, _STATIONS).max() for joist in joists]
        return float(max(lowest, default=0.0))

    @property
    def total_sag(self) -> float:
        """An estimate of the floor's sag below the walls: a whole cell's, added to `frame_sag`."""
        return self.frame_sag + self.deck.max_deflection

    @property
    def checks(self) -> list[Check]:
        """Every check that was made."""
        parts: dict[str, Deck | Members] = {"deck": self.deck, **self.members}
        return [
            Check(name, check, used)
            for name, part in parts.items()
            for check, used in part.utilisation.items()
        ]

    @property
    def governing(self) -> Check:
        """The check with the highest utilisation."""
        return max(self.checks, key=lambda check: check.utilisation)

    @property
    def passes(self) -> bool:
        return bool(checks.passes(self.governing.utilisation))

    def outline(self) -> dict[str, Any]:
        """The few figures by which designs are compared."""
        pattern, governing = self.layout.pattern, self.governing
        return {
            "passes": self.passes,
            "governs": f"{governing.part}: {governing.name}",
            "utilisation": governing.utilisation,
            "girder_spacing": pattern.spacing,
            "joist_spacing": self.joist_spacing,
            "cell_area": pattern.area,
            "angle": pattern.slant,
            "thickness": self.deck.thickness,
            "frame_mass": self.frame_mass,
            "mass": self.mass,
        }

    def summary(self) -> dict[str, Any]:
        """The outline, the bill of steel and the utilisations, in SI units."""
        deck = {
            "mass": self.deck_mass,
            "span": self.deck.span,
            "max_deflection": self.deck.max_deflection,
            "stress": self.deck.stress,
            "utilisation": dict(self.deck.utilisation),
        }
        groups = {name: self.members.get(name) for name in ("girders", "joists", "diagonals")}
        return {
            "shape": self.layout.pattern.shape,
            **self.outline(),
            "wall_reaction": self.wall_reaction,
            "girder_reactions": [
                {"at": x, "start": start, "end": end} for x, start, end in self.girder_reactions
            ],
            "frame_sag": self.frame_sag,
            "total_sag": self.total_sag,
            "deck": deck,
            **{name: members and _bill(members) for name, members in groups.items()},
        }


def _bill(members: Members) -> dict[str, Any]:
    moment = max(span.moment.peak() for span in members.spans)
    deflection = max(members.deflection(span).peak() for span in members.spans)
    return {
        "section": members.section.name,
        "count": members.count,
        "length": members.length,
        "shortest": min(span.length for span in members.spans),
        "mass": members.mass,
        "max_moment": moment.value,
        "max_moment_at": moment.at,
        "max_deflection": deflection.value,
        "max_deflection_at": deflection.at,
        "utilisation": dict(members.utilisation),
    }


def size(
    layout: Layout,
    deck: Deck,
    sections: Mapping[str, Sequence[Section]],
    criteria: Criteria,
    sharing: str = "nearest",
) -> Design:
    """Carry a deck's load to the walls, choosing from each group's sorted `sections` on the way.

    A heavier joist never helps a girder, so the lightest at each step is the lightest of all.
    """
    shares = {bay: loadpath.share(bay, sharing) for bay in layout.bays}
    on_walls = deck.pressure * sum(shares[bay].walls * n for bay, n in layout.bays.items())
    on_sides: dict[tuple[Bay, int], list[Force | Distributed]] = {
        (bay, side): list(_scaled(shares[bay].sides[side], deck.pressure))
        for bay in layout.bays
        for side in (0, 1)
    }

    members, loaded = {}, dict[Any, Span]()
    for group, kinds in _alike(shares, deck.pressure).items():
        counts = {span: sum(layout.bays[bay] for bay, _ in uses) for span, uses in kinds.items()}
        members[group] = beams.lightest(counts, sections[group], criteria)
        for heavy, uses in zip(members[group].spans, kinds.values(), strict=True):
            for bay, joist in uses:
                loaded[bay, joist] = heavy
                for end, force in zip((joist.start, joist.end), heavy.reactions, strict=True):
                    if (side := loadpath.side_of(bay, end)) is None:
                        on_walls += force * layout.bays[bay]
                    else:
                        on_sides[bay, side].append(Force(force, end[1]))

    def spans(lines: Iterable[Girder]) -> dict[Span, int]:
        return {
            Span(layout.width, tuple(load for side in carried for load in on_sides[side])): count
            for carried, count in Counter(line.carries for line in lines).items()
        }

    bearing = {} if layout.wall_girders else spans([layout.lines[0], layout.lines[-1]])
    if layout.girders:
        girders = beams.lightest(spans(layout.girders), sections["girders"], criteria)
        members = {"girders": girders, **members}
        kinds_of_girder = dict.fromkeys(line.carries for line in layout.girders)
        loaded |= zip(kinds_of_girder, girders.spans, strict=True)
        bearing |= zip(girders.spans, girders.counts, strict=True)
    on_walls += sum(sum(span.reactions) * count for span, count in bearing.items())
    return Design(layout, deck, members, on_walls, loaded)


def _alike(
    shares: Mapping[Bay, loadpath.Shares], pressure: float
) -> dict[str, dict[Span, list[tuple[Bay, Joist]]]]:
    """By group, each different joist and the places where it is used."""
    groups: dict[str, dict[Span, list[tuple[Bay, Joist]]]] = defaultdict(lambda: defaultdict(list))
    seen: dict[tuple[Any, ...], Span] = {}
    for bay, shared in shares.items():
        whole = {cell.number for cell in bay.cells if cell.whole}
        for joist in bay.joists:
            # The pattern repeats at every second joist, until a wall cuts a cell.
            typical = {joist.number - 1, joist.number} <= whole
            key = (joist.number % 2,) if typical else (bay, joist.number)
            if key not in seen:
                seen[key] = Span(joist.length, _scaled(shared.joists[joist.number], pressure))
            groups[joist.group][seen[key]].append((bay, joist))
    return dict(sorted(groups.items(), reverse=True))


def _scaled(loads: Iterable[loadpath.Patch], pressure: float) -> tuple[Distributed, ...]:
    return tuple(
        Distributed(pressure * first, start, end, pressure * last)
        for start, end, first, last in loads
    )
