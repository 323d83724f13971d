"""A beam's description, and the checks that it can be solved."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from spanbook.errors import InputError
from spanbook.structures import loads as load_checks
from spanbook.structures import validation
from spanbook.structures.beam.mechanism import refuse_mechanism
from spanbook.structures.beam.parts import Segment, Settlement, Spring, optional_size, size
from spanbook.structures.envelope.cases import Combination, Vehicle, check_cases
from spanbook.structures.loads import DEAD, ROUND_OFF, Distributed, Load, listed, position
from spanbook.structures.sections import Section, member
from spanbook.structures.sections.limits import Limits

# Every word for an end, and what it means.
END_NAMES = {
    **{name: name for name in ("fixed", "pinned", "free", "guided")},
    **{"pin": "pinned", "roller": "pinned", "hinged": "pinned", "clamped": "fixed"},
}
MOST_PARTS, MOST_POINTS = 100_000, 10_000
# The default of every optional list, which needs no check.
_NONE = ()


class Properties(NamedTuple):
    """What a beam is made of at one place. `section` is None if only `I` is known there."""

    E: float
    I: float
    shear_area: float | None
    section: Section | None


class _Restraints(NamedTuple):
    rigid: tuple[float, ...]
    locked: tuple[float, ...]
    held: tuple[float, ...]
    turning: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class Description(Limits):
    """The keys of a `Beam`, checked and in order from the left."""

    length: float
    E: float
    I: float = None  # type: ignore[assignment]  # A section fills it in.
    ends: Sequence[str]
    loads: Sequence[Load] = ()
    supports: Sequence[float] = ()
    springs: Sequence[Spring] = ()
    hinges: Sequence[float] = ()
    clamps: Sequence[float] = ()
    segments: Sequence[Segment] = ()
    settlements: Sequence[Settlement] = ()
    section: member.Given | None = None
    G: float | None = None
    shear_area: float | None = None
    points: Sequence[float] = ()
    vehicles: Sequence[Vehicle] = ()
    combinations: Sequence[Combination] = ()

    def __post_init__(self) -> None:
        self.check_limits()
        self._check_sizes()
        held, turning = self._check_supports()
        nodes = sorted({*held, *turning, *self.hinges})
        if self.segments is not _NONE:
            self._check_segments(nodes)
            nodes = self.nodes
        if self.settlements is not _NONE:
            self._check_settlements()
        self._keep(
            loads=load_checks.checked(self.loads, self.length, nodes),
            points=self._positions("point", self.points, nodes, MOST_POINTS),
        )
        others = [load.case for load in self.weight]
        if self.vehicles is not _NONE or self.combinations is not _NONE:
            others += [each.case for each in self.settlements if each.case]
            vehicles, combined = check_cases(self.loads, self.vehicles, self.combinations, others)
            self._keep(vehicles=vehicles, combinations=combined)
        refuse_mechanism(self.length, held, turning, self.hinges)

    @property
    def reactions_at(self) -> tuple[float, ...]:
        """Left to right: each fixed or pinned end, support, clamp, and spring with a stiffness."""
        return self._restraints.held

    @property
    def couples_at(self) -> tuple[float, ...]:
        """Left to right: each fixed or guided end, clamp and rotational spring."""
        return self._restraints.turning

    @property
    def rigid_at(self) -> tuple[float, ...]:
        """Where the beam cannot deflect."""
        return self._restraints.rigid

    @property
    def locked_at(self) -> tuple[float, ...]:
        """Where the beam cannot turn."""
        return self._restraints.locked

    @cached_property
    def _restraints(self) -> _Restraints:
        rigid = [*self._ends_at("fixed", "pinned"), *self.supports, *self.clamps]
        locked = [*self._ends_at("fixed", "guided"), *self.clamps]
        held, turning = rigid.copy(), locked.copy()
        for spring in self.springs:
            held += [spring.at] if spring.stiffness else []
            turning += [spring.at] if spring.rotational_stiffness else []
        return _Restraints(tuple(rigid), tuple(locked), tuple(sorted(held)), tuple(sorted(turning)))

    @property
    def nodes(self) -> list[float]:
        """Both ends, and every support, spring, hinge and step, in order."""
        places = {0.0, self.length, *self.supports, *self.clamps, *self.hinges}
        for spring in self.springs:
            places.add(spring.at)
        for segment in self.segments:
            places.update((segment.start, segment.end))
        return sorted(places)

    @property
    def span_edges(self) -> list[float]:
        """Where the spans start and end. An overhang is a span."""
        return sorted({0.0, self.length, *self.reactions_at})

    @property
    def weight(self) -> list[Load]:
        """The beam's own weight, as dead load, if it is to be added."""
        if not self.own_weight:
            return []
        edges = sorted({0.0, self.length, *(x for s in self.segments for x in (s.start, s.end))})
        sections = [each.section or self.section for each in self.properties(edges[:-1])]
        return [
            Distributed(member.weight(section, self.density), start, end, case=DEAD)
            for section, (start, end) in zip(sections, pairwise(edges), strict=True)
        ]

    def properties(self, places: Sequence[float]) -> list[Properties]:
        """The properties just to the right of each place."""
        section: Any = self.section
        plain = Properties(self.E, self.I, self.shear_area or _strain_area(section), section)
        if not self.segments:
            return [plain] * len(places)
        starts, found = [each.start for each in self.segments], []
        for x in places:
            own: Any = self.segments[max(bisect_right(starts, x) - 1, 0)]
            changed = Properties(
                own.E or self.E,
                own.I or self.I,
                own.shear_area or _strain_area(own.section) or plain.shear_area,
                own.section if own.I else section,
            )
            found.append(changed if own.start <= x < own.end else plain)
        return found

    def _members(self) -> list[tuple[Section | None, float]]:
        return [(each.section, each.E) for each in self.properties(self.nodes[:-1])]

    def _standing_cases(self) -> list[str]:
        return [each.case for each in (*self.loads, *self.weight)] + [
            each.case for each in self.settlements if each.case
        ]

    def _keep(self, **values: Any) -> None:
        self.__dict__.update(values)

    def _ends_at(self, *kinds: str) -> list[float]:
        left, right = self.ends
        return [0.0] * (left in kinds) + [self.length] * (right in kinds)

    def _check_sizes(self) -> None:
        section = member.resolve("section", self.section)
        inertia = member.agreed("I", self.I, section, "I")
        self._keep(
            length=size("length", self.length),
            E=size("E", self.E),
            I=inertia if section else size("I", inertia),
            section=section,
            G=optional_size("G", self.G),
            shear_area=optional_size("shear_area", self.shear_area),
        )
        if self.shear_area and not self.G:
            raise InputError("shear_area is given without G; shear strain needs both")
        if self.G and not (self.shear_area or _strain_area(section)):
            raise InputError("G is given without shear_area; shear strain needs both")

    def _check_supports(self) -> tuple[tuple[float, ...], tuple[float, ...]]:
        """Return where the beam is held against deflecting, and where against turning."""
        ends = listed("ends", self.ends, MOST_PARTS)
        if len(ends) != 2:
            raise InputError(f"ends must name the left end and the right end, not {self.ends!r}")
        supports = tuple(sorted(self._positions("support", self.supports)))
        clamps = tuple(sorted(self._positions("clamp", self.clamps)))
        springs = self._parts("spring", Spring, self.springs, sorted(supports + clamps))
        if any(each.rotational_stiffness for each in springs):
            places = {*supports, *clamps, *(each.at for each in springs if each.stiffness)}
            springs = self._parts("spring", Spring, springs, sorted(places))
        self._keep(
            ends=tuple(END_NAMES[validation.choice("ends", end, END_NAMES)] for end in ends),
            supports=supports,
            clamps=clamps,
            springs=tuple(sorted(springs, key=lambda spring: spring.at)),
        )
        held, turning = self.reactions_at, self.couples_at
        for end, at in zip(self.ends, (0.0, self.length), strict=True):
            for key, inner in (("supports", supports), ("clamps", clamps)):
                if end in ("fixed", "pinned") and at in inner:
                    raise InputError(
                        f"{key}: the {end} end already holds the beam at {at:.15g} m; "
                        f"list only the inner {key}"
                    )
        holders = {"supports": supports, "clamps": clamps, "springs": springs}
        names = " and ".join(key for key, given in holders.items() if given)
        self._refuse_repeats(f"{names}: two hold the beam", held)
        self._refuse_repeats("ends, clamps and springs: two resist the beam's turning", turning)

        hinges = tuple(sorted(self._positions("hinge", self.hinges, sorted(held + turning))))
        self._refuse_repeats("hinges: two are", hinges)
        if hinges and (hinges[0] == 0 or hinges[-1] == self.length):
            raise InputError('hinges must lie between the ends; for a hinged end use "pinned"')
        if both := set(hinges).intersection(turning):
            raise InputError(
                f"hinges: the hinge at {min(both):.15g} m is on a clamp or a rotational spring, "
                "which could hold either side of it; move one of them slightly"
            )
        self._keep(hinges=hinges)
        return held, turning

    def _check_segments(self, nodes: Sequence[float]) -> None:
        given = self._parts("segment", Segment, self.segments, nodes)
        # A segment that starts where another ends must do so exactly, whatever their units.
        given = self._parts("segment", Segment, given, sorted({*nodes, *(s.end for s in given)}))
        ordered = sorted(enumerate(given, 1), key=lambda entry: entry[1].start)
        for (first, left), (second, right) in pairwise(ordered):
            if right.start < left.end:
                raise InputError(
                    f"segments: segments {first} and {second} overlap, from {right.start:.15g} m "
                    f"to {min(left.end, right.end):.15g} m"
                )
        for place, segment in ordered:
            if segment.shear_area and not self.G:
                raise InputError(f"segments: segment {place} has a shear_area, but G is not given")
        self._keep(segments=tuple(segment for _, segment in ordered))

    def _check_settlements(self) -> None:
        rigid, seen = sorted(self.rigid_at), set()
        settlements = self._parts("settlement", Settlement, self.settlements, rigid)
        for place, each in enumerate(settlements, 1):
            name = f"settlements: settlement {place} is at {each.at:.15g} m"
            if not rigid or rigid[bisect_right(rigid, each.at) - 1] != each.at:
                there = ", ".join(f"{x:.15g} m" for x in rigid[:10]) + ", …" * (len(rigid) > 10)
                raise InputError(
                    f"{name}, where there is no rigid support"
                    + (f"; they are at {there}" if rigid else "")
                )
            if (each.at, each.case) in seen:
                raise InputError(f"{name}, which already settles; keep one")
            seen.add((each.at, each.case))
        self._keep(settlements=settlements)

    def _positions(
        self, name: str, given: Any, points: Sequence[float] = (), most: int = MOST_PARTS
    ) -> tuple[float, ...]:
        if given is _NONE:
            return ()
        return tuple(
            position(f"{name}s: {name} {place}", at, self.length, points)
            for place, at in enumerate(listed(f"{name}s", given, most), 1)
        )

    def _parts(self, name: str, kind: Any, given: Any, points: Sequence[float]) -> tuple[Any, ...]:
        if given is _NONE:
            return ()
        found = []
        for place, part in enumerate(listed(f"{name}s", given, MOST_PARTS), 1):
            if not isinstance(part, kind):
                raise InputError(f"{name}s: {name} {place} must be a {kind.__name__}, not {part!r}")
            found.append(part.placed(f"{name}s: {name} {place}", self.length, points))
        return tuple(found)

    def _refuse_repeats(self, what: str, points: Sequence[float]) -> None:
        for left, right in pairwise(points):
            if right - left <= ROUND_OFF * self.length:
                raise InputError(f"{what} at {left:.15g} m; keep one")


def _strain_area(section: Section | None) -> float | None:
    return section.strain_area if section else None
