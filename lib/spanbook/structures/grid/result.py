"""A solved grid: the real girders under a deck, and two simpler models beside them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from numpy.typing import ArrayLike

from spanbook.errors import InputError
from spanbook.formulas import Real
from spanbook.formulas import checks as formulas
from spanbook.structures.grid.description import WAYS, Description
from spanbook.structures.grid.discrete import DiscreteFields, solve_discrete
from spanbook.structures.grid.girders import Deck
from spanbook.structures.grid.series import Series

_NOTABLE_GAP = 0.1
_LEAST_SPAN_OVER_DEFLECTION = 50
_NOISE = 1e-6


@dataclass(frozen=True)
class GridResult:
    """One grid by three models. The `max_…` values and the fields are those of `deck`.

    Coordinates are in m from a corner of the plan.
    """

    grid: Description

    @property
    def model(self) -> Description:
        """The grid that was solved."""
        return self.grid

    @cached_property
    def deck(self) -> Deck:
        """The real girders, with the load along the length of those that run along x."""
        return Deck(self.grid)

    @cached_property
    def discrete(self) -> DiscreteFields:
        """The real girders, with one bay's load on each crossing."""
        return solve_discrete(self.grid)

    @cached_property
    def series(self) -> Series:
        """The smeared model, converged. `series.fields(x, y)` gives it anywhere."""
        if self.grid.loads:
            raise InputError("the series takes a uniform load only, and this grid has point loads")
        return Series(self.grid)

    def under(self, forces: ArrayLike) -> DiscreteFields:
        """The real girders under other forces in N at the crossings: (bays_x - 1, bays_y - 1)."""
        return solve_discrete(self.grid, forces)

    def deflection_at(self, x: ArrayLike, y: ArrayLike) -> Real:
        """The deflection in m, downward, at points that lie on girders."""
        return self.deck.field(0, x, y)

    def moment_at(self, x: ArrayLike, y: ArrayLike, along: str | None = None) -> Real:
        """The sagging moment in N·m. At a crossing it is that along x, unless `along="y"`."""
        return self.deck.field(1, x, y, along)

    def shear_at(self, x: ArrayLike, y: ArrayLike, along: str | None = None) -> Real:
        """The shear in N. At a crossing it is that just beyond, in the girder `along` x or y."""
        return self.deck.field(2, x, y, along)

    @property
    def max_deflection(self) -> float:
        """The largest deflection of any girder."""
        return self.deck.peaks["deflection"].size

    @property
    def max_moment(self) -> float:
        """The largest moment in any girder, in size."""
        return self.deck.peaks["moment"].size

    @property
    def max_shear(self) -> float:
        """The largest shear force in any girder, in size."""
        return self.deck.peaks["shear"].size

    @property
    def max_bending_stress(self) -> float | None:
        """The largest bending stress, if both sets of girders have a section."""
        return self._worst("bending")

    @property
    def max_shear_stress(self) -> float | None:
        """The largest shear stress, if both sets of girders have a section with a shear area."""
        return self._worst("shear")

    @cached_property
    def _stresses(self) -> dict[str, float]:
        found = {}
        for way, section in self.grid.sections.items():
            moment, shear = (self.deck.peaks[f"{name}_{way}"].size for name in ("moment", "shear"))
            if section:
                found[f"max_bending_stress_{way}"] = formulas.bending_stress(moment, section.W)
            if section and (area := section.shear_area):
                found[f"max_shear_stress_{way}"] = formulas.mean_shear_stress(shear, area)
        return {name: float(stress) for name, stress in found.items()}

    def _worst(self, action: str) -> float | None:
        known = self._by_way(action)
        return max(known.values()) if len(known) == len(WAYS) else None

    def _by_way(self, action: str) -> dict[str, float]:
        """The stress in each set of girders that has the section for it."""
        names = {way: f"max_{action}_stress_{way}" for way in WAYS}
        return {way: self._stresses[name] for way, name in names.items() if name in self._stresses}

    @property
    def _demands(self) -> dict[str, dict[str, float]]:
        ways, peaks = self.grid.ways, self.deck.peaks
        return {
            "strength": self._by_way("bending"),
            "shear": self._by_way("shear"),
            "deflection": {way: peaks[f"deflection_{way}"].size / ways[way].span for way in WAYS},
        }

    @property
    def _sag_ratio(self) -> float:
        return max(self._demands["deflection"].values())

    @property
    def utilisation(self) -> dict[str, float]:
        """The share of each given limit that is used; 1 just passes."""
        return self.grid.utilisation(
            bending_stress=max(self._by_way("bending").values(), default=None),
            shear_stress=max(self._by_way("shear").values(), default=None),
            sag_ratio=self._sag_ratio,
        )

    @property
    def _gaps(self) -> dict[str, str]:
        bare = {
            check: [f"the girders along {way}" for way in WAYS if way not in known]
            for check, known in self._demands.items()
        }
        return self.grid.limit_gaps(self.utilisation, **bare)

    def _where(self, check: str) -> str:
        known = self._demands[check]
        return f" in the girders along {max(known, key=known.__getitem__)}"

    @cached_property
    def _simpler(self) -> dict[str, dict[str, Any]]:
        series = {} if self.grid.loads else {"series": self.series.summary()}
        return {**series, "discrete": self.discrete.summary()}

    def summary(self) -> dict[str, Any]:
        """The peaks of each model, `deck` first, and any utilisations."""
        names = ("max_deflection", "max_moment", "max_shear")
        names_with_section = ("max_bending_stress", "max_shear_stress")
        overall = {name: getattr(self, name) for name in (*names, *names_with_section)}
        return {
            "deck": self.deck.summary() | self._stresses,
            **{name: value for name, value in overall.items() if value is not None},
            **self.grid.limit_summary(self.utilisation, self._gaps),
            **{model: dict(peaks) for model, peaks in self._simpler.items()},
        }

    @property
    def warnings(self) -> tuple[str, ...]:
        """Reasons to read the results with care."""
        return (
            *self._cautions(),
            *self.grid.limit_warnings(self.utilisation, self._gaps, self._where),
        )

    def _cautions(self) -> Iterator[str]:
        if self._sag_ratio > 1 / _LEAST_SPAN_OVER_DEFLECTION:
            yield (
                f"A girder deflects by {100 * self._sag_ratio:.3g}% of its span. That is more than "
                f"1/{_LEAST_SPAN_OVER_DEFLECTION}, and too large for linear theory, which assumes "
                "small deflections. Check the modulus E, the sections and the load."
            )
        for way, girders in self.deck.girders.items():
            if (pull := -girders.reactions.min()) > _NOISE * self.max_shear:
                yield (
                    f"A support of the girders along {way} pulls down, by up to "
                    f"{pull / 1e3:.4g} kN. Unless it is anchored, the girder lifts off."
                )
        if "series" in self._simpler:
            smeared, real = (peaks["max_deflection"] for peaks in self._simpler.values())
            if abs(smeared - real) > _NOTABLE_GAP * real:
                yield (
                    f"The series deflects {smeared / real:.2f} times as much as the discrete grid. "
                    "The series smears the girders and has no shear strain; the discrete grid is "
                    "loaded and measured at its crossings only. Use the deck results."
                )
        for section in dict.fromkeys(self.grid.sections.values()):
            if section and section.caution:
                yield f"The grid uses {section.name}: {section.caution}."

    @property
    def assumptions(self) -> tuple[str, ...]:
        """What the calculation takes for granted."""
        return (
            "The girders are linear elastic, deflect little, and are simply supported at both "
            "ends on rigid walls.",
            "Girders are continuous through every crossing, where they share their deflection and "
            "nothing else: there is no torsion.",
            "Shear strain is neglected."
            if self.grid.G is None
            else "Shear strain is included, except in the series.",
            "The deck loads each girder along x with the load times their spacing, and adds no "
            "stiffness. The half bays beside the two walls along x rest on those walls, so their "
            "load is in no reaction.",
            "In the discrete model each crossing carries the load on one bay's area, and "
            "deflections are taken at the crossings.",
            "The series is left out, since it takes a uniform load only."
            if self.grid.loads
            else "The series spreads the stiffness of the girders evenly over the plan.",
            *self.grid.limit_assumptions(self.utilisation),
        )

    @property
    def not_checked(self) -> tuple[str, ...]:
        """The ways to fail that the calculation does not examine."""
        return (
            *self.grid.limits_not_checked(self.utilisation),
            *self.grid.gaps_not_checked(self.utilisation, self._gaps),
            "Lateral-torsional buckling is not checked, nor is buckling of webs and flanges.",
            "The joints at the crossings, the bearings, the walls and the deck are not checked.",
            "Load on part of the plan, ponding, vibration, fatigue and fire are not checked.",
        )
