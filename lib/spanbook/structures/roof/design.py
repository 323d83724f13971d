"""What every system offers to the search, and what an assessment finds."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import Any, Protocol

import numpy as np

from spanbook.structures import checks
from spanbook.structures.roof.parts import BRACE
from spanbook.structures.roof.rules import DENSITY, Roof, Utilisations


@dataclass(frozen=True, eq=False)
class Assessment:
    """Arrays with one value for each design. `volume` leaves out the braces, which are counted."""

    roof: Roof
    volume: Any
    braces: Any
    depth: Any
    sag: Any
    strength: Utilisations

    @property
    def steel(self) -> Any:
        """The mass of the whole roof's steel. A brace reaches from one member to the next."""
        return DENSITY * (self.volume + self.braces * BRACE.area * self.roof.spacing)

    @property
    def used(self) -> Utilisations:
        """The utilisation in every check."""
        span = self.roof.span
        return self.strength | {"sag": checks.sag(self.sag, span, span / self.roof.sag_limit)}

    @property
    def worst(self) -> Any:
        """The largest utilisation."""
        return reduce(np.maximum, self.used.values())


class Structure(Protocol):
    """The members of one system, with sizes that are numbers or one-dimensional arrays."""

    def assess(self, roof: Roof) -> Assessment:
        """Analyse and check the members under this roof."""
        ...


@dataclass(frozen=True)
class System:
    """A way to stiffen the roof, with any of `counts` panels, posts or cross beams.

    `pick(roof, count, depth, places)` gives the members, within that depth, for which `choices`
    numbers from 0 to 1 stand. The more choices there are, the more `rounds` the search needs.
    """

    pick: Callable[[Roof, int, Any, Any], Structure]
    choices: int
    counts: tuple[int, ...]
    rounds: int = 20


@dataclass(frozen=True, eq=False)
class Design:
    """One structure that passes, under a roof that is turned the way it spans."""

    roof: Roof
    structure: Structure
    steel: float
    depth: float
    sag: float
    braces: int
    used: dict[str, float]

    @classmethod
    def of(cls, roof: Roof, structure: Structure) -> "Design":
        """Assess a single structure."""
        found = structure.assess(roof)
        steel, depth, sag, braces = (
            np.asarray(each).item() for each in (found.steel, found.depth, found.sag, found.braces)
        )
        used = {name: np.asarray(value).item() for name, value in found.used.items()}
        return cls(roof, structure, steel, depth, sag, int(braces), used)

    @property
    def governing(self) -> str:
        """The name of the check with the largest utilisation."""
        return max(self.used, key=lambda name: round(self.used[name], 9))
