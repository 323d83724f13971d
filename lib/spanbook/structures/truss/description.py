"""The sizes and loads of a truss, checked."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod

import numpy as np

from spanbook.errors import InputError
from spanbook.formulas import Real
from spanbook.structures import validation
from spanbook.structures.envelope import Combination, Vehicle, check_cases
from spanbook.structures.loads import CHORDS, DEAD, Force, Load, checked, listed, terms_of
from spanbook.structures.sections import Section, member
from spanbook.structures.sections.limits import Limits
from spanbook.structures.truss.layout import GROUPS, Array, Layout, Members, Strip, require_room

WEBS = ("warren", "pratt", "howe", "cross")
SUPPORTS = ("simple", "cantilever")
END_POSTS = ("vertical", "sloping")
MOST_PANELS = 10_000
MOST_DESIGNS = 10_000_000
MOST_LOADS = MOST_PROFILE_POINTS = 1000


@dataclass(frozen=True, kw_only=True, eq=False)
class Description(Limits):
    """The arguments of `Truss`, and the geometry and nodal loads that follow from them."""

    web: str
    support: str
    span: Real
    depth: Real
    panels: int
    E: Real
    # Each is a `Real` once the truss is built: None stands for the area of the group's section.
    area_top: Real = None  # type: ignore[assignment]
    area_bottom: Real = None  # type: ignore[assignment]
    area_diagonal: Real = None  # type: ignore[assignment]
    area_vertical: Real | None = None
    force: Real | None = None
    loads: Sequence[Load] = ()
    vehicles: Sequence[Vehicle] = ()
    combinations: Sequence[Combination] = ()
    end_posts: str | None = None
    end_depth: Real | None = None
    profile: Sequence[float] | None = None
    section_top: member.Given | None = None
    section_bottom: member.Given | None = None
    section_diagonal: member.Given | None = None
    section_vertical: member.Given | None = None

    def __post_init__(self) -> None:
        validation.choice("web", self.web, WEBS)
        validation.choice("support", self.support, SUPPORTS)
        self._set("panels", validation.count("panels", self.panels, 1, MOST_PANELS))
        self.check_limits()
        if self.shear_strength is not None:
            raise InputError("shear_strength must be left out: a pinned bar carries no shear")
        self._check_sizes()
        self._check_outline()
        self._check_loads()

    def _set(self, key: str, value: object) -> None:
        object.__setattr__(self, key, value)

    def _check_sizes(self) -> None:
        for key in ("area_vertical", "section_vertical"):
            if self.web == "warren" and getattr(self, key) is not None:
                raise InputError(f"{key} must be left out: a warren web has no verticals")
        if self.web != "warren" and self.area_vertical is None and self.section_vertical is None:
            raise InputError(f"area_vertical is missing: a {self.web} web has verticals")
        for group, section in self.sections.items():
            key = f"area_{group}"
            self._set(key, member.agreed(key, getattr(self, key), section, "area"))
        for key, value in self._numbers().items():
            signed = key in ("force", "end_depth")
            numbers = (validation.finite if signed else validation.positive)(key, value)
            if not numbers.size:
                raise InputError(f"{key} must not be an empty array")
            # A copy, since member forces are computed later and the caller may reuse the array.
            if not self.sections.get(key.removeprefix("area_")):
                self._set(key, numbers.copy() if numbers.ndim else float(numbers))
        if (designs := prod(self.shape)) > MOST_DESIGNS:
            raise InputError(f"the arrays make {designs:,} designs; the most is {MOST_DESIGNS:,}")

    def _check_outline(self) -> None:
        if self.end_posts is not None:
            validation.choice("end_posts", self.end_posts, END_POSTS)
        if self.end_depth is not None and self.profile is not None:
            raise InputError("end_depth and profile both shape the top chord; give only one")
        if self.end_depth is not None:
            if (least := np.min(self.end_depth)) < 0:
                raise InputError(f"end_depth must not be negative, not {least:g}")
            if least == 0 < np.max(self.end_depth) and not self._sloping_posts:
                raise InputError(
                    "end_depth must be zero in every design or in none, unless end_posts is "
                    "sloping: a truss that comes to a point has fewer bars"
                )
        if self.profile is not None:
            self._check_profile()
        closed = self._closed
        if self.end_posts == "vertical" and (closed[1] and closed[0] == self._simple):
            why = "a warren web has no verticals" if self.web == "warren" else "the ends are points"
            raise InputError(f"end_posts cannot be vertical: {why}")
        if all(closed) and self.panels == 1 and self.web != "warren":
            raise InputError("panels must be at least 2 when the top chord slopes to both supports")

    def _check_profile(self) -> None:
        shares = validation.finite("profile", listed("profile", self.profile, MOST_PROFILE_POINTS))
        if shares.ndim != 1 or len(shares) < 2:
            raise InputError("profile must be a list of at least two shares of the depth")
        if shares.min() < 0 or shares.max() != 1:
            raise InputError("profile must hold shares of the depth from 0 to 1, one of them 1")
        if not shares[int(self._simple) : -1].all():
            where = "its ends" if self._simple else "the tip"
            raise InputError(f"profile may be 0 only at {where}: the truss would have a hinge")
        self._set("profile", tuple(shares.tolist()))

    def _check_loads(self) -> None:
        # With an array of spans, a load must lie on the shortest.
        given = listed("loads", self.loads, MOST_LOADS)
        self._set("loads", checked(given, float(np.min(self.span)), complete=False))
        for place, load in enumerate(self.loads, 1):
            terms = load.terms(self.span)
            if terms.couples or terms.curvatures:
                raise InputError(
                    f"load {place}: a pin-jointed truss takes forces and distributed loads, "
                    f"not a {'couple' if terms.couples else 'curvature'}"
                )
        if self.own_weight:
            self._line_weights()
        dead = [DEAD] if self.own_weight or self.force is not None else []
        vehicles, combinations = check_cases(self.loads, self.vehicles, self.combinations, dead)
        self._set("vehicles", vehicles)
        self._set("combinations", combinations)
        if (vehicles or combinations) and self.shape:
            raise InputError(
                f"vehicles and combinations are for one truss, not an array of shape {self.shape}"
            )
        if not self._more_than_force:
            if self.force is None:
                raise InputError("the key force is missing; give it, loads, vehicles or own_weight")
            if self._simple and self.panels % 2:
                raise InputError(
                    f"panels must be even for a simple support, not {self.panels}: there is no "
                    "node at midspan under the force. Give the force in loads instead"
                )

    def _numbers(self) -> dict[str, Real]:
        keys = ["span", "depth", "E", *(f"area_{group}" for group in self.sections)]
        keys += [key for key in ("force", "end_depth") if getattr(self, key) is not None]
        return {key: getattr(self, key) for key in keys}

    @property
    def _simple(self) -> bool:
        return self.support == "simple"

    @property
    def _more_than_force(self) -> bool:
        return bool(self.loads or self.vehicles or self.own_weight)

    @property
    def _force_at(self) -> Real:
        return self.span / (2 if self._simple else 1)

    @property
    def _sloping_posts(self) -> bool:
        return self.web == "warren" or self.end_posts == "sloping"

    @property
    def _closed(self) -> tuple[bool, bool]:
        left = right = self.end_depth is not None and not np.any(self.end_depth)
        if self.profile is not None:
            left, right = self.profile[0] == 0, self.profile[-1] == 0
        return self._simple and (left or self._sloping_posts), right or self._sloping_posts

    @property
    def _parallel(self) -> bool:
        return self.end_depth is None and self.profile is None

    @property
    def _has_closed_form(self) -> bool:
        """Whether this is the paper's problem: parallel chords under one force."""
        square_ends = self.web == "warren" or not self._sloping_posts
        return self._parallel and square_ends and not self._more_than_force

    def _members(self) -> list[tuple[Section | None, Real]]:
        return [(section, self.E) for section in self.sections.values()]

    def _bent_members(self) -> tuple[()]:
        return ()

    def _standing_cases(self) -> list[str]:
        dead = self.own_weight or self.force is not None
        return [load.case for load in self.loads] + [DEAD] * dead

    @cached_property
    def sections(self) -> dict[str, Section | None]:
        """The section of each group of bars, or None where only an area is given."""
        return {
            group: member.resolve(f"section_{group}", getattr(self, f"section_{group}"))
            for group in (GROUPS[:-1] if self.web == "warren" else GROUPS)
        }

    @cached_property
    def shape(self) -> tuple[int, ...]:
        """The shape of the array of designs: `()` for a single truss."""
        shapes = {key: np.shape(value) for key, value in self._numbers().items()}
        try:
            return np.broadcast_shapes(*shapes.values())
        except ValueError:
            arrays = ", ".join(f"{key} {shape}" for key, shape in shapes.items() if shape)
            raise InputError(f"these arrays do not broadcast together: {arrays}") from None

    @property
    def angle(self) -> Real:
        """The diagonals' angle to the bottom chord where the truss has its `depth`, in radians."""
        run = self.span / self.panels / (2 if self.web == "warren" else 1)
        return np.arctan2(self.depth, run)

    @property
    def members(self) -> Members:
        """Every bar's group, ends, length and area."""
        return self._layout.members

    def nodes(self, chord: str = "bottom") -> Array:
        """The x and y of a chord's nodes from the left, along the last two axes.

        Where a bar slopes down to the end of the bottom chord, that node counts in both chords.
        """
        require_room(self.shape, self.panels)
        return self._layout.nodes(validation.choice("chord", chord, CHORDS))

    def _depth_along(self, along: Array) -> Array:
        """The depth as given, at shares of the span which broadcast with the designs."""
        if self.profile is not None:
            knots = np.linspace(0, 1, len(self.profile))
            return np.asarray(self.depth * np.interp(along, knots, self.profile))
        to_end = np.abs(2 * along - 1) if self._simple else along
        end = self.depth if self.end_depth is None else self.end_depth
        return np.asarray(self.depth * (1 - to_end) + end * to_end)

    @cached_property
    def _layout(self) -> Layout:
        strip = Strip(self.web, self._simple, self.panels, self._closed)
        depths = np.expand_dims(self.depth, -1)
        if not self._parallel:
            require_room(self.shape, self.panels)
            along = np.linspace(0, 1, strip.cells + 1).reshape(-1, *[1] * len(self.shape))
            depths = np.moveaxis(self._depth_along(along), 0, -1)
            if self.web == "warren":  # The top chord runs straight over each bottom node.
                depths[..., 2:-1:2] = (depths[..., 1:-2:2] + depths[..., 3::2]) / 2
            depths = np.where(depths > 0, depths, np.expand_dims(self.depth, -1))
        areas = {group: getattr(self, f"area_{group}") for group in self.sections}
        return Layout(strip, self.shape, self.span, depths, self.E, areas)

    def _line_weights(self) -> dict[str, Real]:
        return {
            group: member.weight(
                section or getattr(self, f"area_{group}"), self.density, f"section_{group}"
            )
            for group, section in self.sections.items()
        }

    @property
    def _weights(self) -> Array:
        """The weight of every bar."""
        return self._layout.by_member(self._line_weights()) * self.members.lengths

    def _shared(self, loads: Sequence[Load]) -> dict[str, Array]:
        """Each chord's loads at the stations, by the lever rule between that chord's nodes."""
        layout = self._layout
        shared: dict[str, Array] = {}
        for chord, nodes in layout.strip.nodes.items():
            shared[chord] = np.zeros(layout.strip.cells + 1)
            if on_chord := [load for load in loads if load.chord == chord]:
                shared[chord] = np.zeros(layout.stations.shape)
                terms = terms_of(on_chord, self.span)
                shared[chord][..., nodes] = terms.shares(layout.stations[..., nodes])
        return shared

    def _nodal_loads(self) -> dict[str, Array]:
        """All the loads together, on each chord's stations."""
        require_room(self.shape, self.panels)
        layout, total = self._layout, self._shared(self.loads)
        if self.own_weight:
            weights = layout.lumped(self._weights)
            total = {chord: total[chord] + weights[chord] for chord in CHORDS}
        if self.force is not None:
            nodes, unit = layout.strip.nodes["bottom"], np.zeros(layout.strip.cells + 1)
            unit[nodes] = Force(1.0, 0.5 if self._simple else 1.0).shares(nodes / nodes[-1])
            total["bottom"] = total["bottom"] + np.multiply.outer(self.force, unit)
        return total
