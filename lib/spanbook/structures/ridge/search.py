"""The search for the spacing of the posts."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from spanbook.structures.ridge.result import Trial

if TYPE_CHECKING:
    from spanbook.structures.ridge.model import Ridge

_STEPS, _MOST_CROSSINGS, _VALLEYS = 24, 120, 3
_GOLDEN = (3 - 5**0.5) / 2


def best_trial(ridge: "Ridge", section: Sequence[float]) -> Trial:
    """The least deflection that meets the limits or, if none does, the least excess over them."""

    def merit(spacing: float) -> float:
        trial = ridge.check(section, spacing)
        return trial.utilisation["deflection" if trial.passes else trial.governs]

    return ridge.check(section, least(merit, _spacings(ridge)))


def _spacings(ridge: "Ridge") -> list[float]:
    """An even scan, and each spacing with a post under a rafter, where the shear changes fast."""
    low, high = ridge.spacing_range
    steps_out = np.arange(ridge.posts - 1, 0, -2) / 2
    crossings = ((np.array(ridge.rafters_at)[:, None] - ridge.length / 2) / steps_out).ravel()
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
