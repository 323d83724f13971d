"""A floor to be covered by a girder cage, and the lightest cages that do it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import count
from numbers import Real
from typing import Any

from spanbook.errors import InputError
from spanbook.structures import loads, sections, validation
from spanbook.structures.cage import choices, search
from spanbook.structures.cage.choices import Brief
from spanbook.structures.cage.criteria import Criteria
from spanbook.structures.cage.layout import SHAPES, SHARPEST_CORNER
from spanbook.structures.cage.loadpath import SHARING_RULES
from spanbook.structures.cage.result import CageResult
from spanbook.structures.sections import Section

# Plates across the paper's usual range of 6 to 40 mm.
THICKNESSES = tuple(
    mm / 1000 for mm in (6, 7, 8, 9, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40)
)
MOST_CHOICES = 1000

# The least and the most of each number, far outside real use, and its unit.
_RANGES = {
    "length": (0.1, 1000.0, " m"),
    "width": (0.1, choices.MOST_WIDTH, " m"),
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


@dataclass(frozen=True, kw_only=True)
class Cage:
    """A steel floor on four walls, of girders, joists and a deck, whose layout is to be chosen.

    The search tries every combination of `shapes`, `girder_spacings`, `cell_areas` and `angles`.

    Parameters
    ----------
    length, width : float
        In m. The girders span the width.
    load : float
        In Pa, downward, without the steel.
    E, poisson : float, default 206e9 and 0.3
        Young's modulus in Pa, and Poisson's ratio.
    strength : float, default 230e6
        The design strength, in Pa.
    deflection_limit, deck_limit : float, default 200 and 150
        A beam may sag by its span over the first, and the deck by a cell's least width over the
        second.
    load_factor, plastic_factor : float, default 1
        They multiply all loads in the checks of strength, and a beam's section modulus.
    shapes : sequence of str, optional
        Any of `rectangle`, `isosceles-triangle`, `right-triangle`, `parallelogram`, `rhombus` and
        `trapezoid`; by default all.
    girder_spacings, cell_areas : sequence of float, optional
        In m and m². By default every even division of the floor is tried.
    angles : sequence of float, optional
        Of joists to girders in parallelograms and trapezoids, in radians; by default 60° and 75°.
    thicknesses : sequence of float, optional
        Of the deck, in m; by default 6 to 40 mm.
    girder_sections, joist_sections : sequence of str or Section, optional
        Sections, or the names of catalogues or of single sections.
    wall_girders : bool, default False
        Whether the two end walls have girders too, or carry joists directly.
    sharing : str, default "nearest"
        A cell's load goes to its `nearest` edge, or evenly round its `perimeter`.

    Examples
    --------
    >>> from spanbook import Cage
    >>> best = Cage(
    ...     length=6, width=4, load=5e3,
    ...     shapes=["rectangle"],
    ...     girder_spacings=[1.5], cell_areas=[1.5],
    ... ).solve().best
    >>> print(f"{best.mass:.0f} kg")
    1586 kg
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
        choices.check(self.brief)

    @cached_property
    def criteria(self) -> Criteria:
        """The material and the limits."""
        return Criteria(**{field.name: getattr(self, field.name) for field in fields(Criteria)})

    @property
    def sections(self) -> dict[str, Sequence[str | Section]]:
        """The sections open to each group of beams, lightest first."""
        joists = self.joist_sections
        return {"girders": self.girder_sections, "joists": joists, "diagonals": joists}

    @property
    def brief(self) -> Brief:
        """All that the search needs to know."""
        return Brief(*(getattr(self, name) for name in Brief._fields))

    def solve(self, progress: Callable[[int, int], object] | None = None) -> CageResult:
        """Find the lightest cage of each shape. `progress` gets (layouts done, in all)."""
        brief = self.brief
        tried = choices.allowed(brief)
        total, done = sum(map(len, tried.patterns.values())), count(1)
        designs = []
        for patterns in tried.patterns.values():
            designs.append(search.lightest(brief, patterns))
            if progress:
                for _ in patterns:
                    progress(next(done), total)
        ranked = sorted(filter(None, designs), key=search.rank)
        by_shape = {design.layout.pattern.shape: design for design in ranked}
        return CageResult(self, by_shape, brief, tried)


def _some(key: str, given: Any) -> tuple[Any, ...]:
    """A list of choices, for which a single one may stand."""
    lone = isinstance(given, str | Real)
    if not (listed := loads.listed(key, [given] if lone else given, MOST_CHOICES)):
        raise InputError(f"{key} must list at least one choice")
    return listed


def _within(key: str, given: Any) -> float:
    least, most, unit = _RANGES[key]
    number = loads.number(key, given)
    if not least * (1 - 1e-12) <= number <= most * (1 + 1e-12):
        raise InputError(f"{key} must be between {least:g} and {most:g}{unit}, not {number:g}")
    return number
