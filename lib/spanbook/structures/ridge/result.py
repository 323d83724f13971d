"""What the search for a ridge beam gives."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from numpy.typing import ArrayLike

from spanbook.formulas import Real
from spanbook.structures import checks
from spanbook.structures.ridge import search
from spanbook.structures.ridge.description import RidgeDescription
from spanbook.structures.ridge.patterns import Pattern, worst_pattern
from spanbook.structures.ridge.trial import Trial


@dataclass(frozen=True, eq=False)
class RidgeResult:
    """The lightest ridge that passes. The fields and `max_…` values are its own, before creep.

    Each design is a `Trial`, as :meth:`Ridge.check` describes it.

    Attributes
    ----------
    model : Ridge
        What was solved.
    best : Trial
        The lightest section that passes, at its stiffest such spacing. If none passes, it is the
        one that comes nearest, and a warning says so.
    trials : tuple of Trial
        Each section up to that one, lightest first, at its best spacing.
    """

    model: RidgeDescription = field(repr=False)
    best: Trial
    trials: tuple[Trial, ...] = field(repr=False)

    @cached_property
    def passing_spacings(self) -> tuple[tuple[float, float], ...]:
        """The closest and the widest spacing of each stretch over which the section passes."""
        return tuple(search.passing_ranges(self.model, self.best)) if self.best.passes else ()

    @cached_property
    def to_build(self) -> Trial | None:
        """The section at a round spacing that passes, or None if there is none."""
        return search.round_trial(self.model, self.best, self.passing_spacings)

    @cached_property
    def worst_pattern(self) -> Pattern:
        """The worst load pattern and the bearing stress, for `to_build` or else for `best`."""
        return worst_pattern(self.model, self.to_build or self.best)

    @property
    def verdict(self) -> str:
        """A sentence that names the checks behind `passes`, and their load factor."""
        return checks.verdict(self.best.utilisation, 1)

    @property
    def max_deflection(self) -> float:
        """The largest deflection, in m."""
        return self.best.beam.max_deflection

    @property
    def max_moment(self) -> float:
        """The largest moment, in N·m."""
        return self.best.beam.max_moment

    @property
    def max_shear(self) -> float:
        """The largest shear force, in N."""
        return self.best.beam.max_shear

    def deflection_at(self, x: ArrayLike) -> Real:
        """The deflection, downward, at distances from the left end."""
        return self.best.beam.deflection(x)

    def moment_at(self, x: ArrayLike) -> Real:
        """The bending moment, positive when sagging."""
        return self.best.beam.moment(x)

    def shear_at(self, x: ArrayLike) -> Real:
        """The shear force."""
        return self.best.beam.shear(x)

    @property
    def assumptions(self) -> tuple[str, ...]:
        """What the calculation takes for granted."""
        ridge = self.model
        return (
            self.best.beam.assumptions[0],
            "The rafters are evenly spaced, with the outer ones flush with the ends. Each carries "
            f"one full bay of roof, and the ridge props it with a {ridge.bearing} force.",
            f"The posts are {'elastic' if ridge.post_stiffness else 'rigid'} point supports.",
            "The whole load is lasting: the final deflection is (1 + creep) times the first.",
            *[
                f"Each span between supports, and each overhang, may deflect by 1/{ratio:g} of its "
                "own length."
                for ratio in filter(None, [ridge.deflection_ratio])
            ],
            "The section is chosen for deflection, bending and shear under the full load, at a "
            "load factor of 1. Load patterns and bearing are checked afterwards, and only warn.",
            f"A load pattern leaves {ridge.least_load:.0%} of the roof load on any of the spans.",
            f"The ridge bears on each post with its full width, over {1e3 * ridge.post_width:.3g} "
            f"mm, and may be pressed there to {ridge.bearing_limit / 1e6:.4g} MPa.",
        )

    @property
    def not_checked(self) -> tuple[str, ...]:
        """The ways to fail that the calculation does not examine."""
        return (
            "Wind, point loads and fire are not checked.",
            "The joints, the timber cut away for them, and bearing at the ends are not checked.",
            "Lateral buckling is not checked, nor are the rafters, the posts and their trusses.",
        )

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What the reader should know before trusting the design."""
        best, found = self.best, []
        if not best.passes:
            found.append(f"No section meets the limits. The nearest is shown, with {_use(best)}.")
        else:
            found += [*self._spacing_warnings(), *self._pattern_warnings()]
        pattern = self.worst_pattern
        if not checks.passes(pattern.bearing_utilisation):
            needed = 1e3 * self.model.post_width * pattern.bearing_utilisation
            found.append(
                f"Bearing on a post fails, at {pattern.bearing_utilisation:.0%} of the limit. "
                f"The ridge needs to bear over {needed // 1 + 1:.0f} mm (post_width)."
            )
        if (best.beam.reactions < 0).any() or pattern.least_reaction < 0:
            when = "" if (best.beam.reactions < 0).any() else " under some load patterns"
            found.append(
                f"A post or an end must hold the beam down{when}, so its joint needs a tie."
            )
        if best.depth > 4.001 * best.width:
            found.append("The section is over four times as deep as wide: check lateral buckling.")
        return (*found, *best.beam.cautions())

    def _spacing_warnings(self) -> list[str]:
        slip = f"{1e3 * search.SLIP:g} mm"
        if self.to_build is None:
            return ["No round spacing passes. Take a larger section, or a finer spacing_step."]
        if not (slipped := search.slipped(self.model, self.to_build)).passes:
            return [
                f"The spacing is critical: built {slip} out, the beam fails with {_use(slipped)}. "
                "Take a larger section."
            ]
        if not search.slipped(self.model, self.best).passes:
            return [f"The stiffest spacing fails if it is built {slip} out. Use the round spacing."]
        return []

    def _pattern_warnings(self) -> list[str]:
        ridge, pattern = self.model, self.worst_pattern
        if pattern.trial.passes:
            return []
        spacing, order = pattern.trial.spacing, ridge._lightest_first
        heavier = (ridge.check(each, spacing) for each in order[len(self.trials) :])
        enough = next(
            (t for t in heavier if t.passes and worst_pattern(ridge, t).trial.passes), None
        )
        advice = "No section on the list passes that at this spacing."
        if enough:
            advice = (
                f"Section {list(ridge.sections).index(enough.section) + 1} on the list, "
                f"{1e3 * enough.width:.4g} × {1e3 * enough.depth:.4g} mm, passes every pattern."
            )
        spans = ", ".join(map(str, pattern.light_spans))
        return [
            f"A load pattern fails: with {ridge.least_load:.0%} of the roof load on "
            f"span{'s' * (len(pattern.light_spans) > 1)} {spans}, the beam has "
            f"{_use(pattern.trial)}. {advice}"
        ]

    def summary(self) -> dict[str, Any]:
        """The key figures in SI units, as `spanbook solve --json` prints them."""
        best, built, pattern = self.best, self.to_build, self.worst_pattern
        return {
            "passes": best.passes,
            "verdict": self.verdict,
            "load_factor": 1.0,
            "width": best.width,
            "depth": best.depth,
            "spacing": best.spacing,
            "mass": best.mass,
            "rafter_force": self.model.rafter_force,
            "posts_at": self.model.posts_at(best.spacing),
            **best.beam.summary(),
            "final_deflection": best.final_deflection,
            "bending_stress": best.bending_stress,
            "shear_stress": best.shear_stress,
            "utilisation": dict(best.utilisation),
            "governs": best.governs,
            "passing_spacings": [list(each) for each in self.passing_spacings],
            "round_spacing": built.spacing if built else None,
            "round_utilisation": dict(built.utilisation) if built else None,
            "worst_pattern": {
                "light_spans": list(pattern.light_spans),
                "utilisation": dict(pattern.trial.utilisation),
                "passes": pattern.trial.passes,
            },
            "bearing_stress": pattern.bearing_stress,
            "bearing_utilisation": pattern.bearing_utilisation,
        }


def _use(trial: Trial) -> str:
    return f"its {trial.governs} at {trial.share:.1%} of the limit"
