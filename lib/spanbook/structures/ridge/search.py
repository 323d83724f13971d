"""The search for the spacing of the posts."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import groupby

import numpy as np

from spanbook.structures.ridge.description import RidgeDescription
from spanbook.structures.ridge.trial import Trial

_STEPS, _MOST_CROSSINGS, _VALLEYS = 24, 120, 3
_GOLDEN = (3 - 5**0.5) / 2

_INCH = 0.0254
_IMPERIAL_STEPS, _METRIC_STEPS = (6 * _INCH, 3 * _INCH, _INCH), (0.1, 0.05, 0.01)
_MOST_MULTIPLES = 40
#: How far from its intended spacing a carpenter may set a post, in m.
SLIP = 0.025


def best_trial(ridge: RidgeDescription, section: Sequence[float]) -> Trial:
    """The least deflection that meets the limits or, if none does, the least excess over them."""

    def merit(spacing: float) -> float:
        trial = ridge.check(section, spacing)
        return trial.utilisation["deflection" if trial.passes else trial.governs]

    return ridge.check(section, least(merit, _spacings(ridge)))


def passing_ranges(ridge: RidgeDescription, best: Trial) -> list[tuple[float, float]]:
    """Each stretch of the searched spacings over which the section of `best` passes."""

    def passes(spacing: float) -> bool:
        return ridge.check(best.section, spacing).passes

    def boundary(good: float, bad: float) -> float:
        while abs(good - bad) > 1e-4 * good:
            middle = (good + bad) / 2
            good, bad = (middle, bad) if passes(middle) else (good, middle)
        return good

    # The shear has a narrow trough while a post passes under a rafter.
    scan = sorted({best.spacing, *_spacings(ridge, (-0.5, -0.25, 0, 0.25, 0.5))})
    padded, found = [scan[0], *scan, scan[-1]], []
    for passed, run in groupby(range(len(scan)), lambda place: passes(scan[place])):
        if passed:
            first, *_, last = 2 * list(run)
            found.append(
                (boundary(scan[first], padded[first]), boundary(scan[last], padded[last + 2]))
            )
    return found


def round_trial(
    ridge: RidgeDescription, best: Trial, ranges: Sequence[tuple[float, float]]
) -> Trial | None:
    """The section of `best` at the round spacing that leaves most to spare, if one passes.

    A coarse step is preferred, unless only a finer one gives a spacing that tolerates a `SLIP`.
    """
    if ridge.spacing_range[0] >= ridge.spacing_range[1]:
        return best if best.passes else None
    in_inches = abs(4 * ridge.length / _INCH - round(4 * ridge.length / _INCH)) < 1e-6
    usual = _IMPERIAL_STEPS if in_inches else _METRIC_STEPS
    fallback = None
    for step in (ridge.spacing_step,) if ridge.spacing_step else usual:
        trials = [
            ridge.check(best.section, min(max(round(count * step, 12), low), high))
            for low, high in ranges
            for count in _multiples(low / step, high / step)
        ]
        for trial in sorted((each for each in trials if each.passes), key=lambda t: t.share)[:5]:
            if slipped(ridge, trial).passes:
                return trial
            fallback = min(fallback or trial, trial, key=lambda each: each.share)
    return fallback


def _multiples(low: float, high: float) -> range:
    first, last = int(np.ceil(low - 1e-9)), int(np.floor(high + 1e-9))
    return range(max(first, 1), last + 1, max(last - first, 0) // _MOST_MULTIPLES + 1)


def slipped(ridge: RidgeDescription, trial: Trial) -> Trial:
    """The worse outcome of building the spacing a `SLIP` too close or too wide."""
    widest = max(0.99 * ridge.length / (ridge.posts - 1), trial.spacing)
    spacings = max(trial.spacing - SLIP, trial.spacing / 2), min(trial.spacing + SLIP, widest)
    return max((ridge.check(trial.section, each) for each in spacings), key=lambda t: t.share)


def _spacings(ridge: RidgeDescription, across: Sequence[float] = (0,)) -> list[float]:
    """An even scan, and each spacing with a post under a rafter, where the shear changes fast.

    `across` says where under it, in rafter widths from its centre.
    """
    low, high = ridge.spacing_range
    steps_out = np.arange(ridge.posts - 1, 0, -2) / 2
    under = np.add.outer(ridge.rafters_at, np.multiply(across, ridge.rafter_width))
    crossings = ((under[..., None] - ridge.length / 2) / steps_out).ravel()
    crossings = np.unique(crossings[(low < crossings) & (crossings < high)].round(12))
    thinned = crossings[:: len(crossings) // _MOST_CROSSINGS + 1].clip(low, high)
    return sorted({*np.linspace(low, high, _STEPS + 1).tolist(), *thinned.tolist()})


def least(function: Callable[[float], float], scan: Sequence[float]) -> float:
    """Where a function is least: scan it, then close in on its deepest valleys by golden section.

    The function may have corners and jumps, which methods that fit parabolas handle badly.
    """
    value, last = cache(function), len(scan) - 1
    brackets = [(scan[max(i - 1, 0)], x, scan[min(i + 1, last)]) for i, x in enumerate(scan)]
    valleys = [(a, x, b) for a, x, b in brackets if value(x) <= min(value(a), value(b))]
    found = []
    for low, x, high in sorted(valleys, key=lambda bracket: value(bracket[1]))[:_VALLEYS]:
        while high - low > 1e-5 * scan[-1]:
            probe = x + _GOLDEN * (high - x if high - x > x - low else low - x)
            x, worse = (probe, x) if value(probe) < value(x) else (x, probe)
            low, high = (low, worse) if worse > x else (worse, high)
        found.append(x)
    return min(found, key=value)
