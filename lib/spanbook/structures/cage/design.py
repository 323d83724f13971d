"""One layout, sized from the top down: the deck, then the joists, then the girders."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from spanbook.structures.cage import beams, loadpath
from spanbook.structures.cage import deck as decks
from spanbook.structures.cage.beams import Members, Span
from spanbook.structures.cage.checks import Criteria
from spanbook.structures.cage.deck import Deck
from spanbook.structures.cage.layout import Bay, Girder, Joist, Layout
from spanbook.structures.loads import Distributed, Force
from spanbook.structures.sections import Section


class Check(NamedTuple):
    """One check of one part of a cage."""

    part: str
    name: str
    utilisation: float


@dataclass(frozen=True, eq=False)
class Design:
    """A sized cage. `members` holds whichever of `girders`, `joists` and `diagonals` it has.

    `wall_reaction` is the sum of all that the deck, joists and girders put on the walls.
    """

    layout: Layout
    deck: Deck
    members: dict[str, Members]
    wall_reaction: float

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
        return self.governing.utilisation <= 1

    def outline(self) -> dict[str, Any]:
        """The few figures by which designs are compared."""
        pattern, governing = self.layout.pattern, self.governing
        return {
            "passes": self.passes,
            "governs": f"{governing.part}: {governing.name}",
            "utilisation": governing.utilisation,
            "girder_spacing": pattern.spacing,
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

    members = {}
    for group, kinds in _alike(shares, deck.pressure).items():
        counts = {span: sum(layout.bays[bay] for bay, _ in uses) for span, uses in kinds.items()}
        members[group] = beams.lightest(counts, sections[group], criteria)
        for heavy, uses in zip(members[group].spans, kinds.values(), strict=True):
            for bay, joist in uses:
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
        bearing |= zip(girders.spans, girders.counts, strict=True)
    on_walls += sum(sum(span.reactions) * count for span, count in bearing.items())
    return Design(layout, deck, members, on_walls)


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
