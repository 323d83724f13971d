"""The search for the lightest ridge beam."""

from collections.abc import Callable
from dataclasses import dataclass

from spanbook.structures.ridge.description import RidgeDescription
from spanbook.structures.ridge.result import RidgeResult
from spanbook.structures.ridge.search import best_trial
from spanbook.structures.ridge.trial import Trial


@dataclass(frozen=True, kw_only=True)
class Ridge(RidgeDescription):
    """A ridge beam under equal pairs of rafters, on posts whose spacing is to be chosen.

    The outer rafters are flush with the ends. The posts are evenly spaced, and symmetric about
    midspan.

    Parameters
    ----------
    length : float
        In m.
    ends : str
        Both ends: `fixed`, `pinned`, or `free` for a ridge that overhangs its posts.
    posts, rafters : int
        From 2 to 100 posts, and from 2 to 500 rafters on one side.
    rafter_length, rafter_width : float
        In m. The length is along the slope, with the eave.
    roof_load : float
        In Pa, per area of slope.
    E, density : float
        Of the ridge's timber, in Pa and kg/m³.
    sections : sequence of (float, float)
        Up to 100 pairs of width and depth to choose from, in m.
    creep : float
        The final deflection is 1 + `creep` times the first.
    deflection_limit : float
        Of the final deflection, in m.
    deflection_ratio : float, optional
        In place of that limit: each span and overhang may sag by its length over this.
    bending_limit, shear_limit : float
        In Pa.
    eave : float, default 0
        The length of rafter beyond the wall, in m.
    bearing : str, default "vertical"
        The ridge props each rafter with a `vertical` force, or with one `normal` to it.
    pitch : float, optional
        In radians. A `normal` bearing needs it.
    post_stiffness : float, optional
        Of one post, in N/m. By default the posts are rigid.
    spacing_min, spacing_max, spacing_step : float, optional
        The range of spacings to search, and the step of the spacing to build, in m.
    least_load : float, default 0.5
        The share of the roof load that a load pattern leaves on some spans.
    post_width : float, default 0.075
        The length of ridge that bears on a post, in m.
    bearing_limit : float, default 2.5e6
        Of the stress across the grain there, in Pa.

    Examples
    --------
    >>> from spanbook import Ridge
    >>> best = Ridge(
    ...     length=6, ends="pinned", posts=2, rafters=11,
    ...     rafter_length=4, rafter_width=0.05,
    ...     roof_load=900, E=11e9, density=450, creep=0.6,
    ...     sections=[(0.05, 0.075), (0.05, 0.15)],
    ...     deflection_ratio=300,
    ...     bending_limit=15e6, shear_limit=2e6,
    ... ).solve().best
    >>> best.depth, best.passes
    (0.15, True)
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
