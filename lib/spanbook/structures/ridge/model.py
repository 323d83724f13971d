"""The search for the lightest ridge beam."""

from collections.abc import Callable
from dataclasses import dataclass

from spanbook.structures.ridge.description import RidgeDescription
from spanbook.structures.ridge.result import RidgeResult
from spanbook.structures.ridge.search import best_trial
from spanbook.structures.ridge.trial import Trial


@dataclass(frozen=True, kw_only=True)
class Ridge(RidgeDescription):
    """A ridge beam under equal pairs of rafters, on evenly spaced posts, in SI units.

    The outer rafters are flush with the ends, and the posts are symmetric about midspan.
    `roof_load` is per area of slope. `sections` are the (width, depth) pairs to choose from. The
    final deflection is 1 + `creep` times the first. The ridge props each rafter with a `vertical`
    force, or with one `normal` to it, which needs the `pitch` in radians.
    The final deflection may reach `deflection_limit` or, in its place, the length of each span and
    overhang over `deflection_ratio`.
    The spacing to build is a multiple of `spacing_step`. A load pattern leaves the share
    `least_load` of the roof load on some spans. The ridge bears on each post over `post_width`,
    with a stress across its grain of up to `bearing_limit`.
    There may be 500 rafters a side, 100 posts and 100 sections.
    """

    def solve(self, progress: Callable[[int, int], None] | None = None) -> RidgeResult:
        """Find the lightest section that passes at some spacing, and its stiffest such spacing.

        Of two equally heavy sections the deeper is tried first. `progress` is called with the
        sections tried and the sections in all.
        """
        order = self._lightest_first
        trials: list[Trial] = []
        for section in order:
            trials.append(best_trial(self, section))
            if progress:
                progress(len(order) if trials[-1].passes else len(trials), len(order))
            if trials[-1].passes:
                break
        best = min(trials, key=lambda trial: trial.share)
        return RidgeResult(self, best, tuple(trials))
