"""Cells of one area and one stiffness, in each family of shapes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from spanbook.errors import InputError
from spanbook.formulas import plate as formulas
from spanbook.structures.plate.arrays import Points
from spanbook.structures.plate.model import EDGES, Plate
from spanbook.structures.plate.outline import following
from spanbook.structures.validation import choice, positive, single

MEASURES = ("deflection", "radii")
MOST_STRETCH = 32

# Two measures this close are equal, as the solver's own error could explain the difference.
_EQUAL = 1e-7


@dataclass(frozen=True)
class Match:
    """A family's member, or None and the `reason` why it has none."""

    plate: Plate | None
    reason: str = ""


def cells_like(
    reference: Plate, *, by: str = "deflection", angle: float = np.pi / 3, taper: float = 0.5
) -> dict[str, Match]:
    """For each family, the cell with the area, the deck and the stiffness of `reference`.

    `by` is "deflection" for equal true sag, or "radii" for an equal ratio of conformal radii.
    Two families need one more datum: the parallelogram's acute `angle` in radians, and the
    isosceles trapezoid's `taper`, which is its shorter parallel side over its longer.
    """
    return _search(reference, _measure(reference, choice("by", by, MEASURES)), by, angle, taper)


def cells_with_sag(
    *,
    area: float,
    sag: float,
    thickness: float,
    E: float,
    poisson: float,
    load: float,
    edges: str,
    by: str = "deflection",
    angle: float = np.pi / 3,
    taper: float = 0.5,
) -> dict[str, Match]:
    """As `cells_like`, from an area and a sag. By "radii", the bound on the sag stands for it."""
    area, sag = single("area", positive("area", area)), single("sag", positive("sag", sag))
    square = _vertices(np.array([0, 1, 1 + 1j, 1j]), area)
    deck = Plate(vertices=square, thickness=thickness, E=E, poisson=poisson, load=load, edges=edges)
    if not deck.load:
        raise InputError("load must not be zero, or no cell can have the sag")
    if choice("by", by, MEASURES) == "radii":
        return _search(deck, deck.radii.ratio * sag / radii_bound(deck), by, angle, taper)
    return _search(deck, sag / abs(deck.load), by, angle, taper)


def radii_bound(plate: Plate) -> float:
    """The bound on the sag from the ratio of radii, with the constant of a circular plate."""
    k = formulas.bound_constants(plate.poisson)[EDGES.index(plate.edges)]
    ratio = plate.radii.ratio
    return float(formulas.radii_bound(k, ratio, abs(plate.load), plate.area, plate.rigidity))


def outlines(angle: float = np.pi / 3, taper: float = 0.5) -> dict[str, Callable[[float], Points]]:
    """Each family's corners, as x + iy, for a stretch s. Its stoutest member is at or near 1."""
    angle, taper = (
        single("angle", positive("angle", angle)),
        single("taper", positive("taper", taper)),
    )
    if not np.radians(10) <= angle <= np.pi / 2:
        raise InputError(f"angle must be in radians, between 10° and 90°, not {angle:g}")
    if taper > 1:
        raise InputError(f"taper must be at most 1, not {taper:g}")
    slant, apex = np.exp(1j * angle), np.sqrt(3) * 1j

    def trapezoid(s: float) -> Points:
        return np.array([-s, s, s * taper, -s * taper]) + np.array([0, 0, 1j, 1j]) * (1 + taper)

    return {
        "rectangle": lambda s: np.array([0, s, s + 1j, 1j]),
        "tall isosceles triangle": lambda s: np.array([-1, 1, s * apex]),
        "wide isosceles triangle": lambda s: np.array([-s, s, apex]),
        "right triangle": lambda s: np.array([0, s, 1j]),
        "parallelogram": lambda s: np.array([0, s, s + slant, slant]),
        "rhombus": lambda s: np.array([-s, -1j, s, 1j]),
        "tall trapezoid": lambda s: trapezoid(1 / s),
        "wide trapezoid": trapezoid,
    }


def _search(deck: Plate, target: float, by: str, angle: float, taper: float) -> dict[str, Match]:
    def member(outline: Callable[[float], Points], log_stretch: float) -> Plate:
        return replace(deck, vertices=_vertices(outline(np.exp(log_stretch)), deck.area))

    return {
        family: _match(family, partial(member, outline), target, by)
        for family, outline in outlines(angle, taper).items()
    }


def _match(family: str, member: Callable[[float], Plate], target: float, by: str) -> Match:
    """At one area, the measure has a single peak, and falls as a cell is stretched past it."""
    from scipy.optimize import brentq, minimize_scalar

    @cache
    def excess(log_stretch: float) -> float:
        return float(np.log(_measure(member(log_stretch), by) / target))

    low = 0.0
    if family.endswith("trapezoid"):  # No symmetry says where its peak is.
        low = minimize_scalar(lambda s: -excess(s), bounds=(-0.7, 0.7), options={"xatol": 1e-4}).x
    measure = "sag" if by == "deflection" else "ratio of radii"
    if excess(low) < -_EQUAL:
        reached = 100 * np.exp(excess(low))
        digits = 3 if reached < 99.9 else 7  # A near miss must not read as 100%.
        share = f"{reached:.{digits}g}% of the {measure}"
        return Match(None, f"every one is stiffer, with at most {share}")
    if excess(low) <= _EQUAL:
        return Match(member(low))
    for high in np.log(MOST_STRETCH) * np.arange(1, 6) / 5:
        if excess(high) <= 0:
            return Match(member(brentq(excess, low, high, xtol=1e-9)))
        low = high
    return Match(None, f"none is stiff enough, even when stretched {MOST_STRETCH} times")


def _measure(plate: Plate, by: str) -> float:
    """The ratio of radii, or the sag under unit load."""
    return plate.radii.ratio if by == "radii" else replace(plate, load=1).solve().max_deflection


def _vertices(corners: Points, area: float) -> list[tuple[float, float]]:
    corners = corners * np.sqrt(2 * area / (corners.conj() * following(corners)).imag.sum())
    return list(
        zip(corners.real - corners.real.min(), corners.imag - corners.imag.min(), strict=True)
    )
