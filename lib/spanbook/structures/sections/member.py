"""The section of one member: from what a user gives to its properties and its weight."""

from typing import Any, TypeAlias

import numpy as np

from spanbook.errors import InputError
from spanbook.formulas import checks, ridge
from spanbook.structures import validation
from spanbook.structures.sections import (
    RECTANGLE_SHEAR_FACTOR,
    STEEL_DENSITY,
    Rectangle,
    Section,
    by_name,
)

GRAVITY = 9.80665
# Published tables of one section differ by their rounding.
_SAME = 0.01
# In kg/m³: no solid is denser.
_DENSEST = 23_000

Given: TypeAlias = str | Rectangle | Section | tuple[float, float]


class _Inherited(float):
    """A size copied from a section, which gives way when `dataclasses.replace` changes that."""


def resolve(key: str, given: Given | None) -> Section | None:
    """The section meant by a name, a `Rectangle` or a pair of width and depth."""
    if given is None:
        return None
    if isinstance(given, Section):
        _refuse_impossible(key, given)
        return given
    if isinstance(given, str):
        return by_name(key, given)
    if isinstance(given, tuple | list) and len(given) == 2:
        given = Rectangle(*given)
    if not isinstance(given, Rectangle):
        raise InputError(f"{key} must be a name such as 'IPE 300' or a Rectangle, not {given!r}")
    width, depth = (_side(f"{side} of {key}", size) for side, size in vars(given).items())
    return Section(
        name=f"rectangle {1e3 * width:.4g} × {1e3 * depth:.4g} mm",
        mass=STEEL_DENSITY * width * depth,
        area=width * depth,
        I=float(ridge.second_moment(width, depth)),
        I_least=float(ridge.second_moment(max(width, depth), min(width, depth))),
        W=float(checks.rectangle_modulus(width, depth)),
        shear_area=1 / float(checks.rectangle_shear_stress(1.0, width, depth)),
        strain_area=RECTANGLE_SHEAR_FACTOR * width * depth,
        any_material=True,
        sides=(width, depth),
    )


def _refuse_impossible(key: str, section: Section) -> None:
    """No fibre is beyond the extreme one, at c. So I ≤ A c², and W = I/c ≤ √(A I)."""
    area = section.area
    guessed = " The area is that of steel of this mass, unless it is given." * (
        not section.any_material and area == section.mass / STEEL_DENSITY
    )
    for name, size, bound, most, hint in (
        ("W", section.W, "√(area × I)", (area * section.I) ** 0.5, guessed),
        ("I_least", section.I_least, "I", section.I, ""),
        ("shear_area", section.shear_area, "the area", area, guessed),
        ("mass", section.mass, "that of the densest metal of this area", _DENSEST * area, ""),
    ):
        if size and size > most * (1 + _SAME):
            raise InputError(
                f"{key}: no section has these properties, since {name} is {size / most:.3g} times "
                f"{bound}, which it cannot exceed.{hint} Check the figures and their units"
            )


def _side(key: str, size: float) -> float:
    side = validation.single(key, validation.positive(key, size))
    if not 1e-9 < side < 1e9:
        raise InputError(f"{key} is {side:g} m, which is out of range")
    return side


def agreed(key: str, value: Any, section: Section | None, field: str) -> Any:
    """The section's `field`, or `value` if there is no section. The two must not contradict."""
    if section is None:
        if value is None:
            raise InputError(f"the key {key} is missing; give it, or a section")
        return value
    own = getattr(section, field)
    if value is not None and not isinstance(value, _Inherited):
        given = validation.positive(key, value)
        if (off := np.abs(given / own - 1) > _SAME).any():
            scale, unit = (1e8, "cm⁴") if field.startswith("I") else (1e4, "cm²")
            raise InputError(
                f"{key} = {scale * given[off].flat[0]:.6g} {unit} contradicts the section "
                f"{section.name}, which has {scale * own:.6g} {unit}; give only one of them"
            )
    return _Inherited(own)


def weight(section: Any, density: float | None, key: str = "section") -> Any:
    """The weight in N/m of a `Section`, or of a bare area. Rolled sections are steel by default."""
    if section is None:
        raise InputError(f"own_weight needs {key}")
    if density is not None:
        return GRAVITY * density * (section.area if isinstance(section, Section) else section)
    if not isinstance(section, Section) or section.any_material:
        raise InputError(f"own_weight needs density, since {key} does not name a rolled section")
    return GRAVITY * section.mass
