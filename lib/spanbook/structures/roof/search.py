"""One search for the lightest design, which every system goes through.

It is the cross-entropy method: try a cloud of designs, and draw the next cloud around the best of
them. The seed is fixed, so the answer repeats. It is not a proof that nothing lighter exists.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from spanbook.errors import InputError
from spanbook.structures import checks, validation
from spanbook.structures.roof.design import Design, System
from spanbook.structures.roof.girders import Chained, Girders, Grillage
from spanbook.structures.roof.parts import SHALLOWEST
from spanbook.structures.roof.rules import Roof
from spanbook.structures.roof.trusses import Trusses

SYSTEMS = {
    "girders": System(Girders.pick, 3, (0,)),
    "cross beams": System(Grillage.pick, 6, (1, 2, 3, 5)),
    "truss": System(Trusses.pick, 6, (8, 10, 12, 16, 20)),
    "chain": System(Chained.pick, 5, (4, 6, 8, 12)),
    "posts": System(Girders.pick, 4, (1,)),
}
GRADED_TRUSS = System(Trusses.pick, 9, (8, 10, 12, 16), rounds=50)

CLOUD, ELITE = 120, 15
# A design that fails by 1% ranks as if it were this many per cent heavier.
_PENALTY = 2.0
_MEMORY, _LEAST_SPREAD = 0.3, 0.006
# After a few rounds, a cloud is dropped once it trails another by this much in log steel.
_GRACE, _HOPELESS = 4, 0.4


def lightest(
    roof: Roof, system: System, depths: Sequence[float], seed: int = 0
) -> list[Design | None]:
    """For each depth allowed, the lightest design found along `roof.span`, or None."""
    return _race([roof], system, depths, seed)


def either_way(
    roof: Roof, system: System, depths: Sequence[float], seed: int = 0
) -> list[Design | None]:
    """The same, with the members running whichever way is lighter."""
    return _race(dict.fromkeys([roof, roof.turned()]), system, depths, seed)


def best(designs: Iterable[Design | None]) -> Design | None:
    """The lightest of some designs, and the first of those that weigh the same."""
    return min(filter(None, designs), key=lambda design: round(design.steel, 3), default=None)


def _race(
    ways: Iterable[Roof], system: System, depths: Sequence[float], seed: int
) -> list[Design | None]:
    allowed = np.atleast_1d(validation.positive("depths", depths))
    if not allowed.size or allowed.min() < SHALLOWEST:
        raise InputError(f"depths must hold at least one depth, and none under {SHALLOWEST:g} m")
    clouds = [_Clouds(way, system, count, allowed) for way in ways for count in system.counts]
    random = np.random.default_rng(seed)
    alive = np.ones((len(clouds), len(allowed)), bool)
    for done in range(system.rounds):
        scatter = random.normal(size=(CLOUD, system.choices))
        for cloud, going in zip(clouds, alive, strict=True):
            if going.any():
                cloud.advance(np.flatnonzero(going), scatter)
        if done >= _GRACE:
            ranks = np.array([cloud.rank for cloud in clouds])
            alive &= ranks <= ranks.min(axis=0) + _HOPELESS * _GRACE / min(done, 20)
    winners = np.argmin([cloud.steel for cloud in clouds], axis=0)
    found = [clouds[winner].design(place) for place, winner in enumerate(winners)]
    # A design found for a shallower roof fits a deeper one too.
    return [best(d for d in found if d and checks.passes(d.depth / most)) for most in allowed]


class _Clouds:
    """A cloud of trial designs for each depth, with one way of spanning and one count."""

    def __init__(self, roof: Roof, system: System, count: int, depths: Any) -> None:
        self.roof, self.system, self.count, self.depths = roof, system, count, depths
        self.centre = np.full((len(depths), 1, system.choices), 0.5)
        self.spread = np.tile(0.3**2 * np.eye(system.choices), (len(depths), 1, 1))
        # The best rank so far, and the steel and choices of the lightest design that passed.
        self.rank, self.steel = np.full((2, len(depths)), np.inf)
        self.chosen = np.zeros((len(depths), system.choices))

    def advance(self, going: Any, scatter: Any) -> None:
        """Try one cloud at each depth that is still going, and move it toward its best designs."""
        size, centre, spread = self.system.choices, self.centre[going], self.spread[going]
        shape = np.linalg.cholesky(spread + _LEAST_SPREAD**2 * np.eye(size))
        cloud = np.clip(centre + scatter @ shape.swapaxes(1, 2), 0, 1)
        limits = np.repeat(self.depths[going], CLOUD)
        trials = self.system.pick(self.roof, self.count, limits, cloud.reshape(-1, size).T)
        found = trials.assess(self.roof)
        # Rounded, so that round-off never chooses between equal designs.
        steel = found.steel.reshape(-1, CLOUD).round(3)
        worst = np.maximum(found.worst, found.depth / limits).reshape(-1, CLOUD)

        passing = np.where(checks.passes(worst), steel, np.inf)
        better = passing.min(axis=1) < self.steel[going]
        self.steel[going[better]] = passing[better].min(axis=1)
        self.chosen[going[better]] = cloud[better, passing[better].argmin(axis=1)]

        rank = (np.log(steel) + _PENALTY * np.log(np.clip(worst, 1, 1e6))).round(6)
        self.rank[going] = np.minimum(self.rank[going], rank.min(axis=1))
        order = np.argsort(rank, axis=1, kind="stable")
        elite = np.take_along_axis(cloud, order[:, :ELITE, None], axis=1)
        # Measured from the old centre, the cloud stretches along the way that it is moving.
        moves = elite - centre
        self.spread[going] = _MEMORY * spread + (1 - _MEMORY) * moves.swapaxes(1, 2) @ moves / ELITE
        self.centre[going] = elite.mean(axis=1, keepdims=True)

    def design(self, place: int) -> Design | None:
        """The lightest design that passed at one of the depths."""
        if self.steel[place] == np.inf:
            return None
        structure = self.system.pick(self.roof, self.count, self.depths[place], self.chosen[place])
        return Design.of(self.roof, structure)
