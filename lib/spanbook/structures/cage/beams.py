"""Simply supported joists and girders, and the lightest section for a group of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from spanbook.structures import checks, loading
from spanbook.structures.cage.criteria import GRAVITY, Criteria
from spanbook.structures.loads import Distributed, Force
from spanbook.structures.piecewise import Piecewise
from spanbook.structures.sections import Section


@dataclass(frozen=True, eq=False)
class Span:
    """A beam on two hinges, and its downward loads."""

    length: float
    loads: tuple[Force | Distributed, ...]

    def with_weight(self, section: Section) -> "Span":
        """The same beam, also carrying itself."""
        weight = GRAVITY * section.mass
        return Span(self.length, (*self.loads, Distributed(weight, 0.0, self.length, weight)))

    @cached_property
    def loading(self) -> loading.Loading:
        """The loads, summed."""
        return loading.gather(self.loads, self.length)

    @cached_property
    def _statics(self) -> tuple[Piecewise, Piecewise]:
        return self.loading.simple_span()

    @property
    def shear(self) -> Piecewise:
        return self._statics[0]

    @property
    def moment(self) -> Piecewise:
        return self._statics[1]

    @cached_property
    def sag(self) -> Piecewise:
        """The deflection times EI."""
        return loading.simple_deflection(self.moment)

    @cached_property
    def reactions(self) -> tuple[float, float]:
        """The upward forces at the two ends."""
        (starts, ends), forces = self.shear.sides(), self.loading.forces
        return float(starts[0] + forces[0]), float(forces[-1] - ends[-1])

    @cached_property
    def _peaks(self) -> tuple[float, float, float]:
        moment, shear, sag = (abs(f.peak().value) for f in (self.moment, self.shear, self.sag))
        return moment, shear, sag

    def utilisation(self, section: Section, criteria: Criteria) -> dict[str, float]:
        """How much of a section these loads use, by check."""
        moment, shear, sag = self._peaks
        used = {
            "strength": float(criteria.bending(moment, section.W)),
            "deflection": float(criteria.deflection(sag, section.I, self.length)),
        }
        if section.shear_area is not None:
            used["shear"] = criteria.shear(shear, section.shear_area)
        return used


@dataclass(frozen=True, eq=False)
class Members:
    """Beams that share a section. `spans` holds each different one, with its own weight."""

    section: Section
    spans: tuple[Span, ...]
    counts: tuple[int, ...]
    criteria: Criteria

    @property
    def count(self) -> int:
        return sum(self.counts)

    @property
    def length(self) -> float:
        """The length of all of them together."""
        return sum(span.length * n for span, n in zip(self.spans, self.counts, strict=True))

    @property
    def mass(self) -> float:
        return self.length * self.section.mass

    @cached_property
    def utilisation(self) -> dict[str, float]:
        """The highest among the beams, by check."""
        each = [span.utilisation(self.section, self.criteria) for span in self.spans]
        return {check: max(used[check] for used in each) for check in each[0]}

    @property
    def critical(self) -> Span:
        """The beam that is nearest to failing any check."""
        return max(self.spans, key=lambda span: _worst(span, self.section, self.criteria))

    def deflection(self, span: Span) -> Piecewise:
        """The deflection of one of the `spans`, below the line between its ends."""
        return span.sag / (self.criteria.E * self.section.I)


def lightest(spans: dict[Span, int], sections: Sequence[Section], criteria: Criteria) -> Members:
    """The first of the sorted sections that passes, or else the one that comes nearest.

    `spans` counts the beams of each kind, whose loads do not yet include their own weight.
    """

    def tried(section: Section) -> tuple[float, Members]:
        heavy = tuple(span.with_weight(section) for span in spans)
        members = Members(section, heavy, tuple(spans.values()), criteria)
        return max(members.utilisation.values()), members

    # Its own weight can only raise a section's utilisation, so most need not be tried.
    weightless = []
    for section in sections:
        least = max(_worst(span, section, criteria) for span in spans)
        if checks.passes(least) and checks.passes((trial := tried(section))[0]):
            return trial[1]
        weightless.append((least, section))
    weightless.sort(key=lambda pair: pair[0])
    nearest = tried(weightless[0][1])
    for least, section in weightless[1:]:
        if least < nearest[0]:
            nearest = min(nearest, tried(section), key=lambda trial: trial[0])
    return nearest[1]


def _worst(span: Span, section: Section, criteria: Criteria) -> float:
    return max(span.utilisation(section, criteria).values())
