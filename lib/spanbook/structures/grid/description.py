"""What a grid is made of and what it carries, checked."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from spanbook.errors import InputError
from spanbook.structures import loads
from spanbook.structures.loads import Force
from spanbook.structures.sections import Section, member
from spanbook.structures.sections.limits import Limits
from spanbook.structures.validation import count, positive, single

MAX_BAYS = 4000
WAYS = ("x", "y")
_SHEAR = ("G", "shear_area_x", "shear_area_y")
# Far beyond any structure, and near enough to 1 that fourth powers stay within floating point.
_EXTREME = 1e24
# A crossing at 7.2667 m may be typed as 7.27 m.
_NEAR_CROSSING = 0.005


class Way(NamedTuple):
    """The girders that run one way. `line_load` lies along each, and includes its `weight`."""

    span: float
    bays: int
    bay: float
    stiffness: float
    shear_flexibility: float
    section: Section | None
    weight: float
    line_load: float


@dataclass(frozen=True, kw_only=True)
class Description(Limits):
    """The fields of a `Grid`."""

    span_x: float
    span_y: float
    bays_x: int
    bays_y: int
    E: float
    # These three may be left out, and are then filled in.
    I_x: float = None  # type: ignore[assignment]
    I_y: float = None  # type: ignore[assignment]
    load: float = None  # type: ignore[assignment]
    G: float | None = None
    shear_area_x: float | None = None
    shear_area_y: float | None = None
    section: member.Given | None = None
    section_x: member.Given | None = None
    section_y: member.Given | None = None
    loads: Sequence[Force] = ()

    def __post_init__(self) -> None:
        self.check_limits()
        for way, section in self.sections.items():
            key = f"I_{way}"
            object.__setattr__(self, key, member.agreed(key, getattr(self, key), section, "I"))
        for key in ("span_x", "span_y", "E", "I_x", "I_y", *self._shear_keys()):
            size = single(key, positive(key, getattr(self, key)))
            if not 1 / _EXTREME < size < _EXTREME:
                raise InputError(f"{key} is {size:g} in SI units, which is out of range")
            if not isinstance(getattr(self, key), float):
                object.__setattr__(self, key, size)
        for key in ("bays_x", "bays_y"):
            count(key, getattr(self, key), 2, MAX_BAYS)
        given = loads.listed("loads", self.loads, loads.MOST_LOADS)
        placed = tuple(self._on_crossing(f"load {n}", each) for n, each in enumerate(given, 1))
        object.__setattr__(self, "loads", placed)
        if self.load is None and not (placed or self.own_weight):
            raise InputError("the key load is missing; give it, or loads, or own_weight")
        object.__setattr__(self, "load", _bounded("load", 0.0 if self.load is None else self.load))
        _ = self.ways  # An own weight that cannot be found is refused here, and not when solving.

    @property
    def bay_x(self) -> float:
        """The length of a bay along x: the spacing of the cross beams."""
        return self.span_x / self.bays_x

    @property
    def bay_y(self) -> float:
        """The length of a bay along y: the spacing of the girders."""
        return self.span_y / self.bays_y

    def _members(self) -> list[tuple[Section | None, float]]:
        return [(section, self.E) for section in self.sections.values()]

    @cached_property
    def sections(self) -> dict[str, Section | None]:
        """The section of the girders along `x` and along `y`, where one is given."""
        both = member.resolve("section", self.section)
        keys = {way: f"section_{way}" for way in WAYS}
        return {way: member.resolve(key, getattr(self, key)) or both for way, key in keys.items()}

    @cached_property
    def ways(self) -> dict[str, Way]:
        """The girders along `x`, which carry the deck, and those along `y`."""
        return {"x": self._way("x", self.load * self.bay_y), "y": self._way("y", 0.0)}

    @property
    def smeared_load(self) -> float:
        """The load per area, with any own weight spread over the plan."""
        return self.load + self.ways["x"].weight / self.bay_y + self.ways["y"].weight / self.bay_x

    def _way(self, way: str, deck: float) -> Way:
        span, bays = getattr(self, f"span_{way}"), getattr(self, f"bays_{way}")
        section = self.sections[way]
        weight = member.weight(section, self.density, f"section_{way}") if self.own_weight else 0.0
        shear_flexibility = 1 / (self.G * self._shear_area(way)) if self.G else 0.0
        stiffness = self.E * getattr(self, f"I_{way}")
        return Way(
            span, bays, span / bays, stiffness, shear_flexibility, section, weight, deck + weight
        )

    def _shear_area(self, way: str) -> Any:
        given, section = getattr(self, f"shear_area_{way}"), self.sections[way]
        return section.strain_area if given is None and section else given

    def _shear_keys(self) -> list[str]:
        given = [key for key in _SHEAR if getattr(self, key) is not None]
        needed = zip(_SHEAR, (self.G, *map(self._shear_area, WAYS)), strict=True)
        if given and (absent := [key for key, value in needed if value is None]):
            raise InputError(f"{absent[0]} is missing: shear strain needs {', '.join(_SHEAR)}")
        return given

    def _on_crossing(self, name: str, load: Any) -> Force:
        if not isinstance(load, Force):
            raise InputError(f"{name} must be a Force at a crossing, not {load!r}")
        try:
            x, y = load.at  # type: ignore[misc]
        except (TypeError, ValueError):
            raise InputError(f"{name}: at must be two lengths, x and y") from None
        at: Any = (
            _inner_line(f"{name}: x", x, self.span_x, self.bays_x),  # type: ignore[has-type]
            _inner_line(f"{name}: y", y, self.span_y, self.bays_y),  # type: ignore[has-type]
        )
        return replace(load, force=_bounded(f"{name}: force", load.force), at=at)


def _bounded(key: str, value: Any) -> float:
    if abs(size := loads.number(key, value)) > _EXTREME:
        raise InputError(f"{key} is {size:g} in SI units, which is out of range")
    return size


def _inner_line(key: str, value: Any, span: float, bays: int) -> float:
    at, bay = _bounded(key, value), span / bays
    line = min(max(round(at / bay), 1), bays - 1)
    if abs(at / bay - line) > _NEAR_CROSSING:
        raise InputError(
            f"{key} = {at:.6g} m is not at a crossing; the nearest is at {line * bay:.6g} m"
        )
    return line * span / bays
