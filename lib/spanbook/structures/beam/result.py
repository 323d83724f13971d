"""What solving a beam gives."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import pairwise
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from spanbook.errors import InputError
from spanbook.formulas import Real, checks
from spanbook.structures.beam import fields, notes
from spanbook.structures.beam.description import Description
from spanbook.structures.beam.stiffness import solve
from spanbook.structures.envelope import Envelope, Linear
from spanbook.structures.envelope.actions import merged
from spanbook.structures.loads import terms_of
from spanbook.structures.piecewise import Extremum, Piecewise, larger
from spanbook.structures.polynomials import Array

Side = Literal["left", "right"]
Weight = Callable[[Array], Array]

# At this slope, w'' overstates the true curvature by 1.5%.
_STEEP = 0.1
# Below this share of the largest of its kind, a value is round-off.
_NOISE = 1e-12


class BeamResult:
    """A solved beam, whose fields can be called with positions in m.

    Each `max_…` is a magnitude; a field's `peak()`, `maximum()` and `minimum()` give signed values
    with their positions. All but `envelope` and `utilisation` are for all the loads together,
    unfactored, with no vehicle.

    Attributes
    ----------
    model : Beam
        What was solved.
    reactions : ndarray
        In N, upward. They stand at `model.reactions_at`.
    couples : dict of float to float
        The supports' clockwise couples in N·m, by position.
    reaction_couples : pair of float
        Those of the left and the right end, or zero.
    """

    def __init__(self, model: Description) -> None:
        self.model = model
        self._loads = (*model.loads, *model.weight)
        self._terms = terms_of(self._loads, model.length)
        self._solved = solved = solve(model, self._terms, model.settlements)
        self.reactions: Array = np.array([solved.forces[at] for at in model.reactions_at])
        self.couples = {at: solved.couples[at] for at in model.couples_at}
        self.reaction_couples = (self.couples.get(0.0, 0.0), self.couples.get(model.length, 0.0))

    def __repr__(self) -> str:
        return f"BeamResult(reactions={self.reactions!r}, reaction_couples={self.reaction_couples})"

    @cached_property
    def deflection(self) -> Piecewise:
        """Downward, in m."""
        line = fields.field(self._solved, "deflection")
        # Walls can hold a curved beam exactly straight.
        free = sum(abs(size) * (end - start) ** 2 for start, end, size in self._terms.curvatures)
        return line * 0.0 if free and abs(line.peak().value) < 1e-15 * free else line

    @cached_property
    def slope(self) -> Piecewise:
        """Of the axis, clockwise."""
        return self.deflection.derivative()

    @cached_property
    def rotation(self) -> Piecewise:
        """Of the sections, clockwise. It differs from the slope only by shear strain."""
        return fields.field(self._solved, "rotation")

    @cached_property
    def moment(self) -> Piecewise:
        """Sagging, in N·m."""
        return fields.field(self._solved, "moment")

    @cached_property
    def shear(self) -> Piecewise:
        """In N, positive where the moment rises to the right."""
        return fields.field(self._solved, "shear")

    def deflection_at(self, x: ArrayLike) -> Real:
        """The deflection in m, downward, at positions `x`."""
        return self.deflection(x)

    def moment_at(self, x: ArrayLike, side: Side = "right") -> Real:
        """The sagging moment in N·m at positions `x`, just to one `side` of any jump."""
        return self.moment(x, side)

    def shear_at(self, x: ArrayLike, side: Side = "right") -> Real:
        """The shear force in N at positions `x`, just to one `side` of any jump."""
        return self.shear(x, side)

    def stress_at(self, x: ArrayLike, side: Side = "right") -> Real:
        """The bending stress in Pa at the extreme fibre, positive where the beam sags."""
        if self._bare["moment"]:
            raise InputError("a stress needs section, for the beam and for each segment that has I")
        return self._weighted("moment", self._stress_weights["moment"])(x, side)

    @property
    def max_deflection(self) -> float:
        """The largest deflection, in m."""
        return abs(self.deflection.peak().value)

    @property
    def max_moment(self) -> float:
        """The largest moment, in N·m."""
        return abs(self.moment.peak().value)

    @property
    def max_sagging(self) -> float:
        """The largest sagging moment in N·m, and 0 if there is none."""
        return _both_signs(self.moment.minimum(), self.moment.maximum())["max_sagging"]

    @property
    def max_hogging(self) -> float:
        """The largest hogging moment in N·m, and 0 if there is none."""
        return _both_signs(self.moment.minimum(), self.moment.maximum())["max_hogging"]

    @property
    def max_shear(self) -> float:
        """The largest shear force, in N."""
        return abs(self.shear.peak().value)

    @property
    def max_bending_stress(self) -> float | None:
        """In Pa, if the section is known everywhere."""
        return (
            None if self._bare["moment"] else self._peak("moment", self._stress_weights["moment"])
        )

    @property
    def max_shear_stress(self) -> float | None:
        """In Pa, if the section and its shear area are known everywhere."""
        return None if self._bare["shear"] else self._peak("shear", self._stress_weights["shear"])

    @cached_property
    def spans(self) -> list[dict[str, Any]]:
        """The peaks of each span and overhang, and its length over its largest deflection."""
        breaks, found = self._solved.breaks, []
        for start, end in pairwise(self.model.span_edges):
            peaks = self._peaks(bisect_left(breaks, start), bisect_left(breaks, end))
            sag = peaks["max_deflection"]
            ratio = (end - start) / sag if sag > 1e-30 * (end - start) else None
            found.append({"from": start, "to": end, **peaks, "span_to_sag": ratio})
        return found

    @cached_property
    def points(self) -> list[dict[str, float]]:
        """The values at `model.points`: just to the right of any jump, and to its `_left`."""
        if not (x := self.model.points):
            return []
        columns: dict[str, Any] = {
            "at": np.array(x),
            "deflection": self.deflection(x),
            "moment": self.moment(x),
            "shear": self.shear(x),
            "moment_left": self.moment(x, "left"),
            "shear_left": self.shear(x, "left"),
        }
        return _rows(columns)

    @cached_property
    def envelope(self) -> Envelope | None:
        """The worst of the combinations, if there are any or there is a vehicle."""
        beam = self.model
        if not (beam.vehicles or beam.combinations):
            return None
        return Envelope(self._linear, self._loads, beam.vehicles, beam.combinations)

    def influence_line(
        self, name: str, at: float | None = None, *, index: int | None = None, side: Side = "right"
    ) -> Piecewise:
        """The effect of a force of 1 N, as a function of where it stands.

        The effect is the `moment`, `shear` or `deflection` just to one `side` of `at`, or the entry
        `index` of the `reactions`.
        """
        return self._linear.influence_line(name, at, index=index, side=side)

    @cached_property
    def utilisation(self) -> dict[str, float]:
        """The share of each given limit that is used, on the envelope if there is one."""
        peaks = {check: abs(peak.value) for check, peak in self._demands.items()}
        return self.model.utilisation(
            bending_stress=peaks.get("strength"),
            shear_stress=peaks.get("shear"),
            sag_ratio=peaks.get("deflection"),
        )

    @cached_property
    def _demands(self) -> dict[str, Any]:
        """The peak that each check takes, with its position."""
        beam, envelope = self.model, self.envelope and self.envelope._checked
        found = {}
        for check, name, limit in (
            ("strength", "moment", beam.strength),
            ("shear", "shear", beam.strength or beam.shear_strength),
        ):
            if limit and name in self._stress_weights:
                found[check] = self._worst(name, self._stress_weights[name], envelope)
        if beam.deflection_limit:
            edges = np.array(beam.span_edges)
            found["deflection"] = self._worst(
                "deflection",
                lambda x: 1 / np.diff(edges)[np.searchsorted(edges[1:-1], x, "right")],
                envelope and envelope.unfactored(),
            )
        return found

    @property
    def _gaps(self) -> dict[str, str]:
        if not (self.model.strength or self.model.shear_strength):
            return {}
        bare = self._bare
        return self.model.limit_gaps(self.utilisation, strength=bare["moment"], shear=bare["shear"])

    def _where(self, check: str) -> str:
        at = self._demands[check].at
        if check != "deflection":
            return f" at x = {at:.4g} m"
        beside = [(a, b) for a, b in pairwise(self.model.span_edges) if a <= at <= b]
        start, end = min(beside, key=lambda span: span[1] - span[0])
        name = "span" if {start, end} <= set(self.model.reactions_at) else "overhang"
        return f" in the {name} from {start:.6g} m to {end:.6g} m"

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What the reader should know before trusting the figures."""
        extra = self.envelope.warnings if self.envelope else ()
        return (
            *self.cautions(),
            *self._uplift(),
            *extra,
            *self.model.limit_warnings(self.utilisation, self._gaps, self._where),
        )

    @property
    def assumptions(self) -> tuple[str, ...]:
        """What the calculation takes for granted."""
        return (
            *notes.assumptions(self.model, self.utilisation),
            *self.model.limit_assumptions(self.utilisation),
            *(self.envelope.assumptions if self.envelope else ()),
        )

    @property
    def not_checked(self) -> tuple[str, ...]:
        """The ways to fail that are not examined."""
        partial = self.model.gaps_not_checked(self.utilisation, self._gaps)
        return (*partial, *notes.not_checked(self.model, self.utilisation))

    def summary(self) -> dict[str, Any]:
        """The key figures in SI units, as `spanbook solve --json` prints them."""
        beam, spans = self.model, self.spans
        figures: dict[str, Any] = {
            "reactions": self.reactions.tolist(),
            "reactions_at": list(beam.reactions_at),
            "reaction_couples": list(self.reaction_couples),
            **self._peaks(0, len(self._solved.pieces)),
            "couples": list(self.couples.values()),
            "couples_at": list(self.couples),
            "spans": [dict(span) for span in spans],
            "points": [dict(point) for point in self.points],
        }
        if beam.section or beam.segments:
            stresses = {
                key: getattr(self, key) for key in ("max_bending_stress", "max_shear_stress")
            }
            figures |= {key: value for key, value in stresses.items() if value is not None}
        if self.envelope:
            figures["envelope"] = self.envelope.summary() | {"points": self.envelope_points}
        return figures | beam.limit_summary(self.utilisation, self._gaps)

    @cached_property
    def envelope_points(self) -> list[dict[str, float]]:
        """The envelope at `model.points`, over both sides of any jump."""
        if not (self.envelope and (x := self.model.points)):
            return []
        columns = {"at": np.array(x)}
        for name in ("deflection", "moment", "shear"):
            left, right = self.envelope.bounds(name, x, "left"), self.envelope.bounds(name, x)
            columns[f"min_{name}"] = np.minimum(left[0], right[0])
            columns[f"max_{name}"] = np.maximum(left[1], right[1])
        return _rows(columns)

    @cached_property
    def _linear(self) -> Linear:
        return fields.linear(self.model)

    def _peaks(self, first: int, last: int) -> dict[str, float]:
        moments = self.moment.extremes(first, last)
        moment, shear = larger(*moments), larger(*self.shear.extremes(first, last))
        deflection = larger(*self.deflection.extremes(first, last))
        return {
            "max_moment": abs(moment.value),
            "max_moment_at": moment.at,
            "max_shear": abs(shear.value),
            "max_shear_at": shear.at,
            "max_deflection": abs(deflection.value),
            "max_deflection_at": deflection.at,
            **_both_signs(*moments),
        }

    @cached_property
    def _section_sizes(self) -> dict[str, Array]:
        """The section modulus and the shear area between the nodes. Infinite means not known."""
        sections = [section for section, _ in self.model._members()]
        return {
            "moment": np.array([s.W if s else np.inf for s in sections]),
            "shear": np.array([(s and s.shear_area) or np.inf for s in sections]),
        }

    @cached_property
    def _bare(self) -> dict[str, list[str]]:
        """The stretches in which the moment, and the shear, give no stress."""
        stretches = np.array(list(pairwise(self.model.nodes)))
        return {
            name: [
                f"the beam from {start:.6g} m to {end:.6g} m"
                for start, end in merged(stretches[np.isinf(sizes)].tolist(), 0.0)
            ]
            for name, sizes in self._section_sizes.items()
        }

    @cached_property
    def _stress_weights(self) -> dict[str, Weight]:
        """The stress from a unit moment and from a unit shear, or 0 where it is not known."""
        nodes = self.model.nodes
        formulas = {"moment": checks.bending_stress, "shear": checks.mean_shear_stress}
        stresses = {
            name: formulas[name](1.0, sizes)
            for name, sizes in self._section_sizes.items()
            if np.isfinite(sizes).any()
        }

        def along(values: Any) -> Weight:
            return lambda x: values[np.searchsorted(nodes[1:-1], x, "right")]

        return {name: along(values) for name, values in stresses.items()}

    def _weighted(self, name: str, weight: Weight) -> Piecewise:
        line: Piecewise = getattr(self, name)
        return Piecewise(line.breaks, line.coefficients * weight(line.breaks[:-1]))

    def _peak(self, name: str, weight: Weight) -> float:
        return abs(self._weighted(name, weight).peak().value)

    def _worst(self, name: str, weight: Weight, over: Envelope | None) -> Any:
        return over.peak(name, weight) if over else self._weighted(name, weight).peak()

    def cautions(self) -> Iterator[str]:
        """The warnings about the theory alone, for a structure that words the others itself."""
        beam, hinges = self.model, set(self.model.hinges)
        for place, load in enumerate(beam.loads if hinges else (), 1):
            if any(at in hinges for at, _ in load.terms(beam.length).couples):
                yield (
                    f"Load {place} is a couple on a hinge, and is taken to act on the part to the "
                    "left. If it acts on the part to the right, move it slightly to that side."
                )
        if (steepest := abs(self.slope.peak().value)) > _STEEP:
            yield (
                f"The slope reaches {steepest:.3g}, too steep for a theory of small deflections. "
                "Check the units, and whether the beam is close to being a mechanism."
            )
        elif self.envelope:
            # The envelope has no slopes, but this much sag within half a span takes a steep one.
            low, high = self.envelope.peaks("deflection")
            if (most := max(high.value, -low.value)) > _STEEP * np.diff(beam.span_edges).max() / 2:
                yield (
                    f"The envelope's deflection reaches {most:.3g} m, too much for a theory of "
                    "small deflections. Check the units."
                )

    def _uplift(self) -> Iterator[str]:
        def pulling(reactions: Array) -> list[float]:
            floor = -_NOISE * np.abs(reactions).max(initial=0)
            return np.array(self.model.reactions_at)[reactions < floor].tolist()

        if always := pulling(self.reactions):
            yield notes.uplift(always)
        if self.envelope:
            least = np.array([worst.value for worst in self.envelope.extremes("reactions")[0]])
            if sometimes := [x for x in pulling(least) if x not in always]:
                yield notes.uplift(sometimes, " under some loading of the envelope")


def _both_signs(low: Extremum, high: Extremum) -> dict[str, float]:
    noise = _NOISE * max(high.value, -low.value)
    return {
        "max_sagging": high.value if high.value > noise else 0.0,
        "max_sagging_at": high.at,
        "max_hogging": -low.value if -low.value > noise else 0.0,
        "max_hogging_at": low.at,
    }


def _rows(columns: dict[str, Array]) -> list[dict[str, float]]:
    rows = zip(*((column + 0.0).tolist() for column in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]
