"""A roof's description, and the ridge beam that it loads."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spanbook.errors import InputError
from spanbook.formulas import checks as stresses
from spanbook.formulas import ridge as statics
from spanbook.structures import checks, validation
from spanbook.structures.beam import Beam, BeamResult, Spring
from spanbook.structures.beam.model import ENDS, size
from spanbook.structures.loads import ROUND_OFF, Distributed, listed, number
from spanbook.structures.ridge.trial import Trial

GRAVITY = 9.80665
BEARINGS = ("vertical", "normal")
MOST_RAFTERS, MOST_POSTS, MOST_SECTIONS = 500, 100, 100

_SIZES = (
    *("length", "rafter_length", "rafter_width", "roof_load", "E", "density"),
    *("bending_limit", "shear_limit", "post_width", "bearing_limit"),
)
_OPTIONAL_SIZES = (
    *("post_stiffness", "spacing_min", "spacing_max", "spacing_step"),
    *("deflection_limit", "deflection_ratio"),
)


@dataclass(frozen=True, kw_only=True)
class RidgeDescription:
    """The arguments of a `Ridge`."""

    length: float
    ends: str
    posts: int
    rafters: int
    rafter_length: float
    rafter_width: float
    roof_load: float
    E: float
    density: float
    sections: Sequence[Sequence[float]]
    creep: float
    deflection_limit: float | None = None
    bending_limit: float
    shear_limit: float
    eave: float = 0.0
    bearing: str = "vertical"
    pitch: float | None = None
    post_stiffness: float | None = None
    spacing_min: float | None = None
    spacing_max: float | None = None
    spacing_step: float | None = None
    least_load: float = 0.5
    post_width: float = 0.075
    bearing_limit: float = 2.5e6
    deflection_ratio: float | None = None

    def __post_init__(self) -> None:
        given = [key for key in _OPTIONAL_SIZES if getattr(self, key) is not None]
        checked = {
            **{key: size(key, getattr(self, key)) for key in (*_SIZES, *given)},
            "posts": validation.count("posts", self.posts, 2, MOST_POSTS),
            "rafters": validation.count("rafters", self.rafters, 2, MOST_RAFTERS),
            "creep": number("creep", self.creep),
            "least_load": number("least_load", self.least_load),
            "eave": number("eave", self.eave),
            "pitch": None if self.pitch is None else number("pitch", self.pitch),
            "sections": tuple(
                _section(f"sections: section {place}", section)
                for place, section in enumerate(listed("sections", self.sections, MOST_SECTIONS), 1)
            ),
        }
        for key, value in checked.items():
            object.__setattr__(self, key, value)
        validation.choice("ends", self.ends, ENDS)
        validation.choice("bearing", self.bearing, BEARINGS)
        if fault := self._fault():
            raise InputError(fault)
        for key in {"spacing_min", "spacing_max"}.intersection(given):
            self._spacing(key, getattr(self, key))

    def _fault(self) -> str | None:
        if not self.sections:
            return "sections must hold at least one width and depth"
        if (self.deflection_limit is None) == (self.deflection_ratio is None):
            return "give one of deflection_limit, a length, and deflection_ratio, such as 360"
        if not 0 <= self.creep <= 100:
            return f"creep must be between 0 and 100, not {self.creep:g}"
        if not 0 <= self.least_load <= 1:
            return f"least_load must be between 0 and 1, not {self.least_load:g}"
        if not 0 <= self.eave < self.rafter_length / 2:
            return "eave must be from zero to under half of rafter_length, or the rafters tip over"
        if not 1e-9 * self.length <= self.rafter_width <= self.length / self.rafters:
            return (
                f"rafter_width: {self.rafters} rafters, each {self.rafter_width:g} m wide, "
                f"do not fit a length of {self.length:g} m"
            )
        if self.pitch is None and self.bearing == "normal":
            return 'pitch is needed when the bearing is "normal"'
        if self.pitch is not None and not 0 <= self.pitch < math.pi / 2:
            return f"pitch must be from 0° to under 90°, not {math.degrees(self.pitch):g}°"
        if self.spacing_range[0] > self.spacing_range[1] * (1 + ROUND_OFF):
            return "spacing_min must not exceed spacing_max"
        return None

    def _spacing(self, key: str, value: float) -> float:
        spacing, widest = size(key, value), self.length / (self.posts - 1)
        # A post may stand under a free end, but not where an end support already is.
        reach = 1 + ROUND_OFF / 2 if self.ends == "free" else 1 - 1e-9
        if not 1e-9 * widest <= spacing <= reach * widest:
            raise InputError(
                f"{key}: {self.posts} posts, {spacing:g} m apart, do not fit between the ends "
                f"of a length of {self.length:g} m"
            )
        return spacing

    @property
    def spacing_range(self) -> tuple[float, float]:
        """The spacings that are searched. By default the outer posts go almost to held ends."""
        widest = self.length / (self.posts - 1)
        low = self.spacing_min or min(0.05 * widest, self.spacing_max or widest)
        return low, self.spacing_max or max((1 if self.ends == "free" else 0.99) * widest, low)

    @cached_property
    def rafters_at(self) -> tuple[float, ...]:
        """The centre of each pair of rafters."""
        half = self.rafter_width / 2
        return tuple(np.linspace(half, self.length - half, self.rafters).tolist())

    @cached_property
    def rafter_force(self) -> float:
        """The downward force on the ridge from one pair of rafters."""
        weight = self.roof_load * self.rafter_length * (self.rafters_at[1] - self.rafters_at[0])
        rafter = (weight, self.rafter_length, self.eave)
        if self.bearing == "vertical" or self.pitch is None:
            return float(statics.rafter_force_vertical(*rafter))
        return float(statics.rafter_force_normal(*rafter, self.pitch))

    def posts_at(self, spacing: float) -> list[float]:
        """The centre of each post."""
        return [self.length / 2 + spacing * (i - (self.posts - 1) / 2) for i in range(self.posts)]

    def rafter_loads(self, start: float, end: float, share: float = 1.0) -> list[Distributed]:
        """A share of the rafters' load, as far as it lies between two positions."""
        half, intensity = self.rafter_width / 2, share * self.rafter_force / self.rafter_width
        patches = [(max(x - half, start), min(x + half, end)) for x in self.rafters_at]
        shortest = min(1e-6 * self.rafter_width, 1e-9 * self.length)
        return [Distributed(intensity, a, b) for a, b in patches if b - a > shortest]

    def beam(self, section: Sequence[float], spacing: float) -> Beam:
        """The beam of a (width, depth), with its posts `spacing` apart, centre to centre."""
        width, depth = _section("section", section)
        posts = self.posts_at(self._spacing("spacing", spacing))
        own_weight = Distributed(self.density * GRAVITY * width * depth)
        return Beam(
            length=self.length,
            E=self.E,
            I=float(statics.second_moment(width, depth)),
            ends=(self.ends, self.ends),
            loads=[own_weight, *self.rafter_loads(0, self.length)],
            supports=() if self.post_stiffness else posts,
            springs=[Spring(self.post_stiffness, x) for x in posts] if self.post_stiffness else (),
        )

    def check(self, section: Sequence[float], spacing: float) -> Trial:
        """Solve one (width, depth) at one spacing, all in m, and compare it with the limits.

        Returns
        -------
        Trial
            It has `width`, `depth`, `spacing` and `final_deflection` in m, `mass` in kg,
            `bending_stress` and `shear_stress` in Pa, the solved `beam`, the `utilisation` of each
            limit, the one that `governs`, and whether it `passes`.
        """
        return self._judge(section, spacing, self.beam(section, spacing))

    def _judge(self, section: Sequence[float], spacing: float, loaded: Beam) -> Trial:
        width, depth = _section("section", section)
        beam, modulus = loaded.solve(), stresses.rectangle_modulus(width, depth)
        final = (1 + self.creep) * beam.max_deflection
        bending = float(stresses.bending_stress(beam.max_moment, modulus))
        shear = float(stresses.rectangle_shear_stress(beam.max_shear, width, depth))
        utilisation = {
            "deflection": (1 + self.creep) * self._share_of_sag_limit(beam),
            "bending": float(checks.bending(beam.max_moment, modulus, self.bending_limit)),
            "shear": float(checks.rectangle_shear(beam.max_shear, width, depth, self.shear_limit)),
        }
        mass = self.density * width * depth * self.length
        return Trial(width, depth, float(spacing), mass, final, bending, shear, utilisation, beam)

    def _share_of_sag_limit(self, beam: BeamResult) -> float:
        if self.deflection_limit is not None:
            return beam.max_deflection / self.deflection_limit
        assert self.deflection_ratio is not None  # One of the two is required.
        return max(
            float(checks.sag(s["max_deflection"], s["to"] - s["from"], self.deflection_ratio))
            for s in beam.spans
        )

    @cached_property
    def _lightest_first(self) -> list[Sequence[float]]:
        # Areas are rounded so that 2 × 6 in and 3 × 4 in tie, whatever their conversion did.
        return sorted(set(self.sections), key=lambda s: (float(f"{s[0] * s[1]:.11e}"), -s[1]))


def _section(key: str, section: Sequence[float]) -> tuple[float, float]:
    sides = listed(key, section, MOST_SECTIONS)
    if len(sides) != 2:
        raise InputError(f"{key} must be a width and a depth, not {len(sides)} numbers")
    width, depth = size(f"{key}: width", sides[0]), size(f"{key}: depth", sides[1])
    if not 1e-6 <= min(width, depth) <= max(width, depth) <= 1e6:
        raise InputError(f"{key}: width and depth must be between 1e-6 m and 1e6 m")
    return width, depth
