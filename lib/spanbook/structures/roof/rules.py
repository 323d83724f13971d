"""The roof, and the rules by which every system is judged. Units are SI."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from spanbook.errors import InputError
from spanbook.structures import checks, validation
from spanbook.structures.roof.parts import Girder, Tube

DENSITY, GRAVITY = 7850.0, 9.81
# A strut has no reserve once it buckles. A web has, so it gets only the margin that yield has.
STRUT_FACTOR, WEB_FACTOR = 2.5, 1.5
LONGEST_UNBRACED_TIE = 6.0

Utilisations = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Roof:
    """Parallel members, `spacing` apart, under a deck that rests on walls all round.

    `deck` and `snow` are loads per area. The snow lies on each of `covers` in turn: a fraction of
    the span, from the left. With `precamber`, only the snow's sag counts against `sag_limit`.
    With `stiffened_webs`, a web may be thinner and does not buckle, at no cost in steel.
    With `flat_bars`, a truss's chords and a chain take up no depth.
    """

    span: float
    width: float
    spacing: float
    deck: float
    snow: float
    E: float
    stress_limit: float
    sag_limit: float
    post_height: float
    covers: tuple[float, ...] = (1.0, 0.5)
    precamber: bool = False
    stiffened_webs: bool = False
    flat_bars: bool = False

    def __post_init__(self) -> None:
        sizes = ("span", "width", "spacing", "snow", "E", "stress_limit", "sag_limit")
        for key in (*sizes, "post_height"):
            validation.positive(key, getattr(self, key))
        if validation.finite("deck", self.deck) < 0:
            raise InputError(f"deck must not be negative, as {self.deck:g} is")
        if self.bays < 2 or not np.isclose(self.bays * self.spacing, self.width):
            raise InputError(
                f"spacing must divide a side of {self.width:g} m into two or more equal bays, "
                f"and {self.spacing:g} m does not"
            )
        if 1 not in self.covers or not set(self.covers) <= {1, 0.5}:
            raise InputError(f"covers must be (1,) or (1, 0.5), not {self.covers}")

    @property
    def bays(self) -> int:
        """The number of strips of deck."""
        return round(self.width / self.spacing)

    @property
    def lines(self) -> int:
        """The number of members."""
        return self.bays - 1

    @property
    def web_slenderness(self) -> int:
        """The most that a girder's depth may be, in thicknesses of its web."""
        return 200 if self.stiffened_webs else 120

    def turned(self) -> "Roof":
        """The same roof, with its members running the other way."""
        return replace(self, span=self.width, width=self.span)

    def permanent(self, area: Any) -> Any:
        """The load per length that stays on a member with this mean area of steel."""
        return self.deck * self.spacing + weight(area)

    def sag(self, permanent: Any, snow: Any) -> Any:
        """The deflection that counts against the limit."""
        return snow if self.precamber else permanent + snow

    def reach(self, bar: Tube) -> Any:
        """The depth that a chord or chain needs beyond its centre."""
        return 0.0 if self.flat_bars else bar.diameter / 2

    def check_tube(self, tube: Tube, tension: Any, compression: Any, length: Any) -> Utilisations:
        """A pinned bar under either of two forces, each given as a positive size."""
        return {
            "stress": checks.axial(np.maximum(tension, compression), tube.area, self.stress_limit),
            "buckling": checks.buckling(-compression, self.E, tube.inertia, length, STRUT_FACTOR),
        }

    def check_web(self, girder: Girder, shear: Any) -> Utilisations:
        """A girder's web, for yield and for buckling."""
        used = {"web shear": checks.shear(shear, girder.web_area, self.stress_limit)}
        if not self.stiffened_webs:
            used["web buckling"] = checks.web_buckling(
                shear, girder.web_depth, girder.web, self.E, factor=WEB_FACTOR
            )
        return used

    def check_flange(self, girder: Girder, compression: Any, length: Any) -> Any:
        """A flange under a compressive stress, between restraints `length` apart."""
        area = girder.flange_area
        return checks.flange_buckling(
            -compression * area, area, girder.width, length, self.E, STRUT_FACTOR
        )


def weight(area: Any) -> Any:
    """The weight per length of a steel member."""
    return DENSITY * GRAVITY * area


def named(part: str, used: Utilisations) -> Utilisations:
    """The same checks, under the name of the part that they were made on."""
    return {f"{part} {check}": value for check, value in used.items()}
