"""The optional keys that add a structure's own weight and hold its results against limits."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from spanbook.errors import InputError
from spanbook.formulas import checks as formulas
from spanbook.structures import checks, validation
from spanbook.structures.sections import Section
from spanbook.structures.sections.member import GRAVITY

_POSITIVE = ("density", "strength", "shear_strength", "deflection_limit", "load_factor")
_KEYS = {"strength": "strength", "shear": "shear_strength"}
_NEEDS = {
    "strength": "a section",
    "shear": "a section with a shear area",
    "buckling": "a section with its least second moment of area",
}
# Timber, concrete and plastics are softer than the first modulus. Only iron and steel are as stiff
# as the second, and the densities are theirs, with a margin.
_METAL, _STEEL, _STEEL_DENSITIES = 60e9, 150e9, (6500, 9500)
_MOST_NAMED = 5


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The keywords for own weight and checks that `Beam`, `Grid`, `Truss` and `Chain` share.

    Parameters
    ----------
    own_weight : bool, default False
        Whether to add the members' weight to the loads.
    density : float, optional
        In kg/m³. By default the members are of rolled steel.
    strength : float, optional
        The limit of normal stress, in Pa.
    shear_strength : float, optional
        The limit of shear stress, in Pa. By default it is strength/√3, which passes only a metal.
    deflection_limit : float, optional
        A span may sag by its length over this number.
    load_factor : float, default 1
        Multiplies all loads in the checks of strength and buckling, and nowhere else.
    """

    own_weight: bool = False
    density: float | None = None
    strength: float | None = None
    shear_strength: float | None = None
    deflection_limit: float | None = None
    load_factor: float = 1.0

    def check_limits(self) -> None:
        """Refuse a limit that makes no sense. A structure calls this when it is built."""
        if not isinstance(self.own_weight, bool | np.bool_):
            raise InputError(f"own_weight must be true or false, not {self.own_weight!r}")
        for key in _POSITIVE:
            if (value := getattr(self, key)) is not None or key == "load_factor":
                size = validation.single(key, validation.positive(key, value))
                object.__setattr__(self, key, size)
        if self.deflection_limit is not None and self.deflection_limit < 1:
            raise InputError(
                f"deflection_limit is what the span is divided by, such as 250, "
                f"not {self.deflection_limit:g}"
            )

    def utilisation(
        self,
        *,
        bending_stress: Any = None,
        shear_stress: Any = None,
        sag_ratio: Any = None,
        euler: Any = None,
    ) -> dict[str, Any]:
        """The share of each given limit that is used, from unfactored peaks; 1 just passes.

        `bending_stress` is the largest normal stress, `sag_ratio` the largest deflection over its
        span, and `euler` the largest compression over its bar's Euler load.
        """
        used = {}
        if self.strength is not None and bending_stress is not None:
            used["strength"] = self.load_factor * bending_stress / self.strength
        if self._shear_limit is not None and shear_stress is not None:
            share = self.load_factor * shear_stress / self._shear_limit
            # What fails a metal's limit fails timber's too, but to pass it shows nothing.
            if not (self._lacks_shear_limit and np.all(checks.passes(share))):
                used["shear"] = share
        if self.deflection_limit is not None and sag_ratio is not None:
            used["deflection"] = checks.sag(sag_ratio, 1.0, self.deflection_limit)
        if euler is not None:
            used["buckling"] = self.load_factor * euler
        return used

    @property
    def _shear_limit(self) -> float | None:
        if self.shear_strength is None and self.strength is not None:
            return float(formulas.shear_yield(self.strength))
        return self.shear_strength

    @property
    def _lacks_shear_limit(self) -> bool:
        soft = any(np.any(np.less(E, _METAL)) for _, E in self._bent_members())
        return soft and self.strength is not None and self.shear_strength is None

    def _members(self) -> Sequence[tuple[Section | None, Any]]:
        """The section and the modulus of each member. A structure supplies them."""
        return ()

    def _bent_members(self) -> Sequence[tuple[Section | None, Any]]:
        """Those of the members that carry shear."""
        return self._members()

    def _standing_cases(self) -> Sequence[str]:
        """The load case of everything but the vehicles. A structure supplies them."""
        return ()

    def limit_gaps(self, used: Mapping[str, Any], **bare: Sequence[str]) -> dict[str, str]:
        """The members that each check leaves out, if it was asked for or made on the others."""
        return {
            check: ", ".join(names[:_MOST_NAMED]) + " and others" * (len(names) > _MOST_NAMED)
            for check, names in bare.items()
            if names and (check in used or (check in _KEYS and getattr(self, _KEYS[check])))
        }

    def limit_warnings(
        self,
        used: Mapping[str, Any],
        gaps: Mapping[str, str] | None = None,
        where: Callable[[str], str] = lambda check: "",
    ) -> tuple[str, ...]:
        """The checks that fail and `where`, the `limit_gaps`, and doubts about the keys."""
        failed = [
            f"The {check} check fails{where(check)}, at {np.max(share):.3f} times its limit."
            for check, share in used.items()
            if not np.all(checks.passes(share))
        ]
        unchecked = [
            f"The {check} check leaves out {names}, for want of {_NEEDS[check]}."
            for check, names in (gaps or {}).items()
        ]
        return (*failed, *unchecked, *self._doubts_of_loads(used), *self._doubts_of_material())

    def _doubts_of_loads(self, used: Mapping[str, Any]) -> Iterator[str]:
        combinations, factored = getattr(self, "combinations", ()), set(used) - {"deflection"}
        if factored and self.load_factor < 1:
            yield (
                f"load_factor is {self.load_factor:g}, so the checks take less than the loads "
                "that are given. A factor of safety is at least 1."
            )
        factors = [abs(factor) for each in combinations for factor in each.factors.values()]
        if factored and self.load_factor != 1 and (most := max(factors, default=0)) > 1:
            yield (
                f"load_factor multiplies the combinations' factors, so that {most:g} becomes "
                f"{most * self.load_factor:g} in the checks. Leave it out if they are complete."
            )
        if used and not combinations and len(cases := dict.fromkeys(self._standing_cases())) > 1:
            yield (
                f"The load cases {', '.join(map(repr, list(cases)[:_MOST_NAMED]))} are checked "
                "only all together, so one may relieve another. Give combinations to check them "
                "apart."
            )

    def _doubts_of_material(self) -> Iterator[str]:
        if self._lacks_shear_limit and any(s and s.shear_area for s, _ in self._bent_members()):
            yield (
                "Give shear_strength for a check of shear. By its modulus the material is no "
                "metal, and it may fail in shear at far less than strength/√3."
            )
        if self.density is not None and not self.own_weight:
            yield "density is given but not used, since own_weight is not true."
        odd = {}
        for section, E in self._members():
            if section and not section.any_material:
                density = section.mass / section.area
                heavy = _STEEL_DENSITIES[0] < density < _STEEL_DENSITIES[1]
                if (off := np.greater(E, _STEEL) != heavy).any():
                    odd[section.name] = density, np.asarray(E)[off].flat[0]
        for name, (density, E) in odd.items():
            yield (
                f"The section {name!r} weighs {density:.0f} kg/m³, and its modulus is "
                f"{E / 1e9:.4g} GPa. Only one of the two is that of steel, so check both."
            )

    def limit_assumptions(self, used: Mapping[str, Any]) -> tuple[str, ...]:
        """Sentences on own weight and on each check that was made."""
        said = ["The members' own weight is not added to the loads."]
        if self.own_weight:
            material = "as rolled steel" if self.density is None else f"at {self.density:g} kg/m³"
            said = [f"The members carry their own weight, {material}, with g = {GRAVITY:g} m/s²."]
        if self.strength and "strength" in used:
            said.append(f"The elastic normal stress may reach {self.strength / 1e6:.4g} MPa.")
        if self._shear_limit and "shear" in used:
            rule = ": the strength over √3, which suits steel and not timber"
            said.append(
                f"The shear stress may reach {self._shear_limit / 1e6:.4g} MPa"
                f"{rule if self.shear_strength is None else ''}."
            )
        if "deflection" in used:
            said.append(f"A span may deflect by 1/{self.deflection_limit:g} of its length.")
        if "buckling" in used:
            said.append(
                "A compressed bar is held against the Euler load of a straight, pin-ended bar "
                "about its weakest axis. A real bar buckles sooner."
            )
        if set(used) - {"deflection"}:
            said.append(
                f"All loads are multiplied by {self.load_factor:g} in the checks, except that of "
                "deflection. The forces and stresses that are reported are not."
            )
        return tuple(said)

    def limits_not_checked(self, used: Mapping[str, Any]) -> tuple[str, ...]:
        """A sentence on the checks that were not made, for a result's `not_checked`."""
        names = {"strength": "normal stress", "shear": "shear stress", "deflection": "deflection"}
        left = [name for check, name in names.items() if check not in used]
        listed = ", ".join(left[:-2] + [" or ".join(left[-2:])])
        return (f"No limit is checked for {listed}.",) if left else ()

    def gaps_not_checked(self, used: Mapping[str, Any], gaps: Mapping[str, str]) -> list[str]:
        """A sentence on each check that was made on some members only."""
        return [f"The {check} check leaves out {gaps[check]}." for check in gaps if check in used]

    def limit_summary(
        self, used: Mapping[str, Any], gaps: Mapping[str, str] | None = None
    ) -> dict[str, Any]:
        """What a result's `summary()` gains if anything was checked.

        `passes` is None where nothing fails but a check has `limit_gaps`.
        """
        if not used:
            return {}
        passes = np.all(np.broadcast_arrays(*(map(checks.passes, used.values()))), axis=0)
        return {
            "utilisation": dict(used),
            "passes": (np.where(passes, np.array(None), False) if gaps else passes).tolist(),
            "load_factor": self.load_factor,
        }
