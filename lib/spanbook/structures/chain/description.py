"""The description of a beam with a hinge-rod chain, and its checks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spanbook.errors import InputError
from spanbook.formulas import Real
from spanbook.structures import loads, validation
from spanbook.structures.chain.layout import Layout
from spanbook.structures.envelope import Combination, Vehicle, check_cases
from spanbook.structures.loads import DEAD, Load
from spanbook.structures.sections import Section, member
from spanbook.structures.sections.limits import Limits

TYPES = ("arch", "suspension")
ANCHORAGES = ("beam", "ground")
SIDES = ("above", "below")

MOST_PANELS = 10_000
MOST_LOADS = 1_000
MOST_POINTS = 1_000
MOST_RODS = 20_000_000  # In all the designs of one call together.

_SIZES = ("span", "E_beam", "area_beam", "I_beam", "E_chain", "area_chain", "E_post", "area_post")
# For each size that a section gives: the member, and the section's field.
_FROM_SECTIONS = {
    "area_beam": ("beam", "area"),
    "I_beam": ("beam", "I"),
    "area_chain": ("chain", "area"),
    "area_post": ("post", "area"),
}


@dataclass(frozen=True, kw_only=True, eq=False)
class Description(Limits):
    """The fields of a `Chain`, and their checks."""

    type: str
    anchorage: str
    span: ArrayLike
    rise: ArrayLike | None = None
    panels: int
    E_beam: ArrayLike
    area_beam: Real = None  # type: ignore[assignment]
    I_beam: Real = None  # type: ignore[assignment]
    E_chain: ArrayLike
    area_chain: Real = None  # type: ignore[assignment]
    E_post: ArrayLike
    area_post: Real = None  # type: ignore[assignment]
    loads: Sequence[Load] = ()
    ordinates: ArrayLike | None = None
    post_lengths: ArrayLike | None = None
    side: str | None = None
    section_beam: member.Given | None = None
    section_chain: member.Given | None = None
    section_post: member.Given | None = None
    loads_before: Sequence[Load] = ()
    prestress: ArrayLike = 0.0
    points: Sequence[float] = ()
    vehicles: Sequence[Vehicle] = ()
    combinations: Sequence[Combination] = ()

    def __post_init__(self) -> None:
        validation.choice("type", self.type, TYPES)
        validation.choice("anchorage", self.anchorage, ANCHORAGES)
        self._keep("panels", validation.count("panels", self.panels, 2, MOST_PANELS))
        self.check_limits()
        self._check_sizes()
        self._keep("prestress", validation.finite("prestress", self.prestress))
        self._check_outline()
        self._check_posts()
        if math.prod(self.shape) * self.panels > MOST_RODS:
            raise InputError(
                f"{math.prod(self.shape)} designs of {self.panels} panels are too many: "
                f"one call takes at most {MOST_RODS} panels in all"
            )
        self._check_loads()
        self._check_cases()

    @cached_property
    def shape(self) -> tuple[int, ...]:
        """The shape of the array of designs, which is () for a single one."""
        shapes = {key: np.shape(getattr(self, key)) for key in (*_SIZES, "rise", "prestress")}
        shapes |= {key: np.shape(getattr(self, key))[:-1] for key in ("ordinates", "post_lengths")}
        listed = ", ".join(f"{key} {shape}" for key, shape in shapes.items() if shape)
        try:
            shape = np.broadcast_shapes(*shapes.values())
        except ValueError:
            raise InputError(f"the arrays do not broadcast together: {listed}") from None
        if 0 in shape:
            raise InputError(f"an empty array holds no design: {listed}")
        return shape

    @cached_property
    def layout(self) -> Layout:
        """Where the nodes are, and how long the members are."""
        return Layout(self)

    @cached_property
    def sections(self) -> dict[str, Section | None]:
        """The section of the `beam`, the `chain` and the `post`, where one is given."""
        keys = {part: f"section_{part}" for part in ("beam", "chain", "post")}
        return {part: member.resolve(key, getattr(self, key)) for part, key in keys.items()}

    @property
    def imposed_cases(self) -> list[str]:
        """The load cases that hold `loads_before` or own weight."""
        cases = [load.case for load in self.loads_before] + [DEAD] * self.own_weight
        return list(dict.fromkeys(cases))

    def _members(self) -> list[tuple[Section | None, Any]]:
        return [(section, getattr(self, f"E_{part}")) for part, section in self.sections.items()]

    def _bent_members(self) -> list[tuple[Section | None, Any]]:
        return [(self.sections["beam"], self.E_beam)]

    def _standing_cases(self) -> list[str]:
        return [*self.imposed_cases, *(load.case for load in self.loads)]

    def weight(self, part: str) -> Any:
        """The weight of the `beam`, the `chain` or a `post`, in N/m of its own length."""
        given = self.sections[part] or getattr(self, f"area_{part}")
        return member.weight(given, self.density, f"section_{part}")

    def _keep(self, key: str, value: Any) -> None:
        if isinstance(value, np.ndarray):
            # Results are computed late, so they must not see the caller's array change.
            value = value.copy()
            value.flags.writeable = False
            value = value if value.ndim else float(value)
        object.__setattr__(self, key, value)

    def _check_sizes(self) -> None:
        for key in _SIZES:
            size, (part, field) = getattr(self, key), _FROM_SECTIONS.get(key, ("", ""))
            section = self.sections.get(part)
            if part:
                size = member.agreed(key, size, section, field)
            self._keep(key, size if section else validation.positive(key, size))
        if self.own_weight:
            for part in self.sections:
                self.weight(part)

    def _check_outline(self) -> None:
        if self.rise is not None:
            self._keep("rise", validation.positive("rise", self.rise))
        if self.ordinates is None:
            if self.rise is None:
                raise InputError("rise is missing: give it, or the chain's ordinates")
            return
        ordinates = np.atleast_1d(validation.finite("ordinates", self.ordinates))
        if ordinates.shape[-1] == self.panels + 1:
            if ordinates[..., [0, -1]].any():
                raise InputError(
                    "ordinates are measured from the chord, so those of the two ends must be zero"
                )
            ordinates = ordinates[..., 1:-1]
        self._keep("ordinates", self._one_a_post("ordinates", ordinates))
        if not (ordinates > 0).any(axis=-1).all():
            raise InputError(
                "ordinates give the chain no rise: at least one must be positive "
                "(upward for an arch, downward for a suspension chain)"
            )

    def _check_posts(self) -> None:
        if self.post_lengths is not None:
            lengths = np.atleast_1d(validation.finite("post_lengths", self.post_lengths))
            self._keep("post_lengths", self._one_a_post("post_lengths", lengths))
            if (lengths < 0).any():
                raise InputError(f"post_lengths cannot be negative, as {lengths.min():g} is")
        if self.side is not None:
            validation.choice("side", self.side, SIDES)
            if self.post_lengths is None and (self.side == "above") != (self.type == "arch"):
                raise InputError(
                    f"side = {self.side!r} takes the ends of this {self.type} chain off the beam, "
                    "so post_lengths must be given"
                )

    def _one_a_post(self, key: str, values: NDArray[np.float64]) -> NDArray[np.float64]:
        if values.shape[-1] != self.panels - 1:
            raise InputError(
                f"{key} needs one value for each inner node: {self.panels - 1} for "
                f"{self.panels} panels, not {values.shape[-1]}"
            )
        return values

    def _check_loads(self) -> None:
        span = float(np.min(self.span))
        for key in ("loads", "loads_before"):
            given = loads.listed(key, getattr(self, key), MOST_LOADS)
            try:
                self._keep(key, loads.checked(given, span, complete=False))
            except InputError as error:
                raise InputError(f"{key}: {error}" if key != "loads" else str(error)) from None
        points = enumerate(loads.listed("points", self.points, MOST_POINTS), 1)
        self._keep("points", tuple(loads.position(f"point {n}", at, span) for n, at in points))

    def _check_cases(self) -> None:
        vehicles, combinations = check_cases(
            self.loads, self.vehicles, self.combinations, self.imposed_cases
        )
        self._keep("vehicles", vehicles)
        self._keep("combinations", combinations)
        if self.shape and (vehicles or combinations):
            raise InputError("vehicles and combinations need a single design, not an array of them")
        earlier = {load.case for load in self.loads_before}
        for each in combinations:
            if clash := sorted(earlier.intersection(each.patterned)):
                raise InputError(
                    f"combinations: {each.name!r} patterns the case {clash[0]!r}, but loads_before "
                    "hold that case and cannot move; give them a case of their own"
                )
