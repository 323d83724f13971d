"""The outcome of a search for the lightest cage."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Protocol

from numpy.typing import ArrayLike

from spanbook.formulas import Real
from spanbook.structures import checks
from spanbook.structures.cage import fields, notes, search
from spanbook.structures.cage.choices import Brief, Choices
from spanbook.structures.cage.design import Design


class Floor(Protocol):
    """A `Cage`, as its result knows it, since the two modules do not import each other."""

    @property
    def load(self) -> float:
        """The load on the floor, in Pa."""


@dataclass(frozen=True, eq=False)
class CageResult:
    """The best design of each shape.

    Attributes
    ----------
    designs : dict of str to Design
        By shape, best first. Where a shape has no design that passes, the one that comes nearest
        stands in for it. A design has its `layout`, `deck` and `members`, its `mass`, `deck_mass`
        and `frame_mass` in kg, its `total_sag` in m, its `checks`, and whether it `passes`.
    """

    cage: Floor
    designs: dict[str, Design]
    _brief: Brief = field(repr=False)
    _tried: Choices = field(repr=False)

    @property
    def model(self) -> Floor:
        """The cage that was solved."""
        return self.cage

    @property
    def layouts(self) -> int:
        """How many layouts were tried."""
        return sum(map(len, self._tried.patterns.values()))

    @property
    def best(self) -> Design:
        """The lightest design that passes, if any does: see its `passes`."""
        return next(iter(self.designs.values()))

    @property
    def max_deflection(self) -> float:
        """The best design's `total_sag`, which `deflection_at` nowhere exceeds."""
        return self.best.total_sag

    @property
    def verdict(self) -> str:
        """A sentence that names the checks that the best design passes, and the load factor."""
        worst: dict[str, float] = {}
        for check in self.best.checks:
            name = f"{'deck' if check.part == 'deck' else 'beam'} {check.name}"
            if check.name == "shear" and self._unsheared:
                name = f"shear of the {check.part}"
            worst[name] = max(worst.get(name, 0.0), check.utilisation)
        return checks.verdict(worst, self._brief.criteria.load_factor)

    @property
    def _unsheared(self) -> list[str]:
        """The groups of beams whose section has no shear area."""
        return [name for name, each in self.best.members.items() if not each.section.shear_area]

    def deflection_at(self, x: ArrayLike, y: ArrayLike) -> Real:
        """The best design's sag below the walls: exact on a beam, and an estimate within a cell."""
        return fields.deflection(self.best, self._brief.criteria, x, y)

    def stress_at(self, x: ArrayLike, y: ArrayLike) -> Real:
        """The principal stress in the best design's deck, with each cell's edges held level."""
        return fields.stress(self.best, self._brief.criteria, x, y)

    @cached_property
    def turned(self) -> Design | None:
        """The lightest design with length and width swapped, if it passes and beats `best`."""
        return search.turned(self._brief, self.best)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Reasons to read the results with care."""
        return tuple(notes.warnings(self.best, self._tried, self.turned))

    @property
    def assumptions(self) -> tuple[str, ...]:
        """What the calculation takes for granted."""
        return notes.assumptions(self._brief, self._tried)

    @property
    def not_checked(self) -> tuple[str, ...]:
        """The ways to fail that the calculation does not examine."""
        bare = (f"Shear is not checked in the {name}." for name in self._unsheared)
        return (*bare, *notes.NOT_CHECKED)

    def summary(self) -> dict[str, Any]:
        """The best design in full, and an outline of each shape's."""
        tried = [shape for shape in self._brief.shapes if shape in self.designs]
        return {
            **self.best.summary(),
            "verdict": self.verdict,
            "load_factor": self._brief.criteria.load_factor,
            "layouts": self.layouts,
            "exhaustive": self._tried.exhaustive,
            "turned": self.turned
            and {"shape": self.turned.layout.pattern.shape, **self.turned.outline()},
            "shapes": {shape: self.designs[shape].outline() for shape in tried},
        }
