"""The optional keys that add a structure's own weight and hold its results against limits."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from spanbook.errors import InputError
from spanbook.formulas import checks as formulas
from spanbook.structures import checks, validation
from spanbook.structures.sections.member import GRAVITY

_POSITIVE = ("density", "strength", "shear_strength", "deflection_limit", "load_factor")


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
        The limit of shear stress, in Pa. By default it is that of steel, strength/√3.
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
            used["shear"] = self.load_factor * shear_stress / self._shear_limit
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

    def limit_warnings(self, used: Mapping[str, Any]) -> tuple[str, ...]:
        """The checks that fail, and the limits that were given but could not be checked."""
        failed = [
            f"The {check} check fails, at {np.max(share):.3f} times its limit."
            for check, share in used.items()
            if not np.all(checks.passes(share))
        ]
        unused = [
            f"{key} is given but was not checked, for want of a section that gives that stress."
            for key, check in (("strength", "strength"), ("shear_strength", "shear"))
            if getattr(self, key) is not None and check not in used
        ]
        if self.density is not None and not self.own_weight:
            unused.append("density is given but not used, since own_weight is not true.")
        return (*failed, *unused)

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

    def limit_summary(self, used: Mapping[str, Any]) -> dict[str, Any]:
        """What a result's `summary()` gains if anything was checked."""
        if not used:
            return {}
        passes = np.all(np.broadcast_arrays(*(map(checks.passes, used.values()))), axis=0)
        return {
            "utilisation": dict(used),
            "passes": passes.tolist(),
            "load_factor": self.load_factor,
        }
