"""The design checks that every kind of structure shares, as derived in notebooks/checks.ipynb.

Each returns a utilisation: demand over capacity, so that 1 just passes. Units are SI, arrays
broadcast, and an axial force is positive in tension. Callers apply their own load factors, and
have already checked that sizes and limits are positive.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from spanbook.formulas import Real
from spanbook.formulas import checks as formulas

# A member sized to its limit must not fail by round-off.
_MOST = 1 + 1e-9


def bending(moment: Real, modulus: Real, limit: Real) -> Real:
    """The stress at the extreme fibre, over its limit."""
    return formulas.bending_stress(_size(moment), modulus) / limit


def axial(force: Real, area: Real, limit: Real) -> Real:
    """The stress in a bar, over its limit. A strut needs `buckling` as well."""
    return formulas.axial_stress(_size(force), area) / limit


def axial_with_bending(
    force: Real, area: Real, moment: Real, modulus: Real, limit: Real, critical: Real = np.inf
) -> Real:
    """The stress where both add, over its limit.

    `critical` is the Euler load in the plane of bending. A compression amplifies the moment as it
    nears that load, and at or beyond it the utilisation is infinite.
    """
    compression = _compression(force)
    with np.errstate(divide="ignore", invalid="ignore"):
        amplified = _size(moment) * formulas.amplification(compression, critical)
    stress = formulas.combined_stress(_size(force), area, amplified, modulus)
    return np.where(compression >= critical, np.inf, stress / limit)[()]


def shear(force: Real, area: Real, limit: Real) -> Real:
    """The mean shear stress in a steel web, by von Mises. `limit` is that of a normal stress."""
    return formulas.mean_shear_stress(_size(force), area) / formulas.shear_yield(limit)


def rectangle_shear(force: Real, width: Real, depth: Real, shear_limit: Real) -> Real:
    """The shear stress at the middle of a solid rectangle, over its limit."""
    return formulas.rectangle_shear_stress(_size(force), width, depth) / shear_limit


def sag(deflection: Real, span: Real, ratio: Real) -> Real:
    """A deflection, up or down, over `span / ratio`."""
    return _size(deflection) / formulas.sag_limit(span, ratio)


def bearing(force: Real, area: Real, limit: Real) -> Real:
    """The contact stress under a pressing force, over its limit. Uplift presses on nothing."""
    return formulas.bearing_stress(np.maximum(force, 0.0), area) / limit


def buckling(force: Real, E: Real, I: Real, length: Real, factor: Real = 1.0) -> Real:
    """`factor` times the compression in a pinned strut, over its Euler load."""
    return factor * _compression(force) / formulas.euler_load(E, I, length)


def web_buckling(
    force: Real, depth: Real, thickness: Real, E: Real, poisson: Real = 0.3, factor: Real = 1.0
) -> Real:
    """`factor` times the shear in a long web with no stiffeners, over the shear that buckles it."""
    stress = formulas.mean_shear_stress(_size(force), depth * thickness)
    return factor * stress / formulas.web_buckling_stress(E, poisson, depth, thickness)


def flange_buckling(
    force: Real, area: Real, width: Real, length: Real, E: Real, factor: Real = 1.0
) -> Real:
    """`factor` times a flange's compression, over that which bows it between its restraints."""
    return factor * _compression(force) / formulas.flange_buckling_load(E, area, width, length)


def passes(utilisation: Real) -> Any:
    """Whether a utilisation is at most 1, or an array of such answers. NaN does not pass."""
    return utilisation <= _MOST


def verdict(
    utilisations: Mapping[str, float], load_factor: float, gaps: Mapping[str, str] | None = None
) -> str:
    """A sentence that names the checks that failed, those that passed, and the load factor.

    `gaps` names the members that a check leaves out. Such a check can fail, but not pass.
    """
    if not utilisations:
        return "Nothing was checked."
    gaps = gaps or {}
    failed = [name for name, used in utilisations.items() if not passes(used)]
    passed = [name for name in utilisations if name not in failed and name not in gaps]
    outcomes = (("fails", failed), ("passes", passed))
    said = [f"{verb} {_listed(names)}" for verb, names in outcomes if names]
    said += [f"is not checked for {name} in {members}" for name, members in gaps.items()]
    return f"At a load factor of {load_factor:g}, it {'; '.join(said)}."


def _size(action: Any) -> Real:
    size: Real = abs(action)
    return size


def _compression(force: Real) -> Real:
    return np.maximum(-force, 0.0)


def _listed(names: list[str]) -> str:
    *others, last = names
    return f"{', '.join(others)} and {last}" if others else last
