"""The optional parts of a beam. Each checks itself, in messages that start with its name."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field

from spanbook.errors import InputError
from spanbook.structures import validation
from spanbook.structures.loads import ROUND_OFF, number, position
from spanbook.structures.sections import member

# Far beyond any beam, and near enough to 1 that no product of sizes overflows.
SMALLEST, LARGEST = 1e-30, 1e30


@dataclass(frozen=True)
class Spring:
    """An elastic support, with either stiffness or both.

    Parameters
    ----------
    stiffness : float, optional
        In N/m.
    at : float
        Its position, in m.
    rotational_stiffness : float, optional
        In N·m a radian.
    """

    stiffness: float | None = None
    at: float = None  # type: ignore[assignment]  # Required, but it follows an optional argument.
    rotational_stiffness: float | None = None

    def placed(self, name: str, length: float, points: Sequence[float]) -> "Spring":
        """The spring in plain floats, moved onto a point that it misses by round-off."""
        if self.stiffness is None and self.rotational_stiffness is None:
            raise InputError(f"{name} needs stiffness, rotational_stiffness or both")
        return Spring(
            optional_size(f"{name}: stiffness", self.stiffness),
            position(f"{name}: at", self.at, length, points),
            optional_size(f"{name}: rotational_stiffness", self.rotational_stiffness),
        )


@dataclass(frozen=True)
class Segment:
    """A stretch of a beam, whose properties take the place of the beam's.

    Parameters
    ----------
    start, end : float
        In m from the left end.
    I, E, shear_area : float, optional
        In m⁴, Pa and m².
    section : str or Rectangle, optional
        In place of `I`.
    """

    start: float
    end: float
    _: KW_ONLY
    I: float | None = None
    E: float | None = None
    section: member.Given | None = None
    shear_area: float | None = None

    def placed(self, name: str, length: float, points: Sequence[float]) -> "Segment":
        """The segment in plain floats, with its section looked up."""
        start = position(f"{name}: from", self.start, length, points)
        end = position(f"{name}: to", self.end, length, points)
        if end - start <= ROUND_OFF * length:
            raise InputError(f"{name}: from = {start:.15g} m must lie before to = {end:.15g} m")
        if all(given is None for given in (self.I, self.E, self.section, self.shear_area)):
            raise InputError(f"{name} needs I, E, section or shear_area")
        section = member.resolve(f"{name}: section", self.section)
        inertia = optional_size(f"{name}: I", self.I)
        return Segment(
            start,
            end,
            I=member.agreed(f"{name}: I", self.I, section, "I") if section else inertia,
            E=optional_size(f"{name}: E", self.E),
            section=section,
            shear_area=optional_size(f"{name}: shear_area", self.shear_area),
        )


@dataclass(frozen=True)
class Settlement:
    """A movement of a beam's rigid support.

    Parameters
    ----------
    at : float
        The support's position, in m.
    by : float
        How far it moves down, in m.
    case : str, optional
        Its load case. With none, it acts unfactored in every combination.
    """

    at: float
    by: float
    case: str | None = field(default=None, kw_only=True)

    def placed(self, name: str, length: float, points: Sequence[float]) -> "Settlement":
        """The settlement in plain floats, moved onto the support that it misses by round-off."""
        if abs(by := number(f"{name}: by", self.by)) > LARGEST:
            raise InputError(f"{name}: by must be smaller than {LARGEST} m, not {by:g}")
        case = None if self.case is None else validation.label(f"{name}: case", self.case)
        return Settlement(position(f"{name}: at", self.at, length, points), by, case=case)


def size(key: str, value: float) -> float:
    """Return one positive number, within the range that the solver can carry."""
    checked = number(key, value)
    if not SMALLEST <= checked <= LARGEST:
        validation.positive(key, checked)
        raise InputError(f"{key} must be between {SMALLEST} and {LARGEST} in SI units, not {value}")
    return checked


def optional_size(key: str, value: float | None) -> float | None:
    """Return a `size`, or None."""
    return None if value is None else size(key, value)
