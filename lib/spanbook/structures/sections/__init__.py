"""Rolled steel sections. README.md, beside this file, says where each catalogue comes from."""

import csv
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from importlib import resources

from spanbook.errors import InputError
from spanbook.structures import loads, validation

CATALOGUES = ("gost-i-beams", "gost-channels", "gost-angles", "ipe", "upn")
MOST_SECTIONS = 5000
STEEL_DENSITY = 7850.0
RECTANGLE_SHEAR_FACTOR = 5 / 6

_SIZED = re.compile(r"(\D+)(\d+(?:\.\d+)?)")
_SYNONYMS = {
    "unp": "upn",
    "l": "angle",
    "двутавр": "ibeam",
    "швеллер": "channel",
    "уголок": "angle",
}
_CAUTIONS = {"channel 18a": "its figures were recalled, and have not been checked against a table"}


@dataclass(frozen=True, kw_only=True)
class Section:
    """A beam's cross-section: `mass` in kg/m, and `I` and the elastic `W` for vertical load.

    Shear is checked only if `shear_area` is given: the shear force over it is the peak stress.
    `I_least`, about the weakest axis, gives Euler loads. `area` is by default that of steel of this
    mass. A design that uses the section repeats its `caution`.
    """

    name: str
    mass: float
    I: float
    W: float
    shear_area: float | None = None
    caution: str = ""
    area: float = 0.0
    I_least: float | None = None
    # For shear strain, which follows the mean stress and not the peak. By default `shear_area`.
    strain_area: float | None = None
    # True if `mass` only supposes steel, so that own weight needs a density.
    any_material: bool = False
    # The width and the depth, if the section was made from a `Rectangle`.
    sides: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise InputError(f"a section's name must be some text, not {self.name!r}")
        if self.strain_area is None:
            object.__setattr__(self, "strain_area", self.shear_area)
        optional = ("shear_area", "strain_area", "I_least")
        for field in ("mass", "area", "I", "W", *optional):
            if field == "area" and isinstance(self.area, float) and self.area == 0:
                object.__setattr__(self, field, self.mass / STEEL_DENSITY)
            if field in optional and getattr(self, field) is None:
                continue
            key = f"{field} of section {self.name!r}"
            size = validation.single(key, validation.positive(key, getattr(self, field)))
            object.__setattr__(self, field, size)


@dataclass(frozen=True)
class Rectangle:
    """A solid rectangular section. Wherever a section is asked for, a name will do too: "IPE 200".

    Parameters
    ----------
    width, depth : float
        In m. It bends in the direction of its depth.

    Examples
    --------
    >>> from spanbook import Beam, Force, Rectangle
    >>> joist = Beam(
    ...     length=2, E=11e9, ends=("fixed", "free"),
    ...     section=Rectangle(0.1, 0.2),
    ...     loads=[Force(3e3, at=2)],
    ... )
    >>> round(joist.solve().max_bending_stress)
    9000000
    """

    width: float
    depth: float


def rows(name: str) -> list[dict[str, str]]:
    """A catalogue as it is stored, with dimensions."""
    validation.choice("catalogue", name, CATALOGUES)
    text = resources.files(__name__).joinpath(f"{name}.csv").read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))


@cache
def catalogue(name: str) -> tuple[Section, ...]:
    """The sections of one of the `CATALOGUES`."""
    return tuple(
        Section(
            name=row["name"],
            mass=float(row["mass_kg_m"]),
            I=float(row["I_cm4"]) / 1e8,
            W=float(row["W_cm3"]) / 1e6,
            shear_area=_shear_area(row),
            strain_area=_strain_area(row),
            caution=_CAUTIONS.get(row["name"], ""),
            area=float(row["area_cm2"]) / 1e4,
            I_least=float(row["I_least_cm4"]) / 1e8,
        )
        for row in rows(name)
    )


def _shear_area(row: dict[str, str]) -> float:
    """The area on which the mean shear stress is no less than the true peak."""
    depth, web, flange = (float(row[key]) / 1e3 for key in ("h_mm", "web_mm", "flange_mm"))
    if row["name"].startswith("angle"):
        return 2 / 3 * depth * web
    return 0.85 * (depth - flange) * web


def _strain_area(row: dict[str, str]) -> float:
    """The web over the full depth. An angle's upright leg counts as a rectangle."""
    web = float(row["h_mm"]) * float(row["web_mm"]) / 1e6
    return RECTANGLE_SHEAR_FACTOR * web if row["name"].startswith("angle") else web


def select(key: str, entries: str | Section | Iterable[str | Section]) -> tuple[Section, ...]:
    """The sections meant by names of catalogues, names of sections and Sections, lightest first."""
    if isinstance(entries, str | Section):
        entries = [entries]
    chosen: dict[Section, None] = {}
    for entry in loads.listed(key, entries, MOST_SECTIONS):
        chosen |= dict.fromkeys([entry] if isinstance(entry, Section) else _named(key, entry))
    if not chosen:
        raise InputError(f"{key} must name at least one catalogue or section")
    return tuple(sorted(chosen, key=lambda section: (section.mass, -section.I, section.name)))


def by_name(key: str, name: str) -> Section:
    """One rolled section. Letter case, spaces and hyphens do not matter."""
    known = {plain: entry for plain, entry in _by_name().items() if entry[0] not in CATALOGUES}
    plain = _plain(name)
    if plain in known:
        return known[plain][1][0]
    if plain in _by_name():
        first, *_, last = _by_name()[plain][1]
        raise InputError(
            f"{key}: {name!r} is a whole catalogue; name one of {first.name!r} to {last.name!r}"
        )
    hint = " or ".join(repr(known[near][0]) for near in _nearest(plain, known))
    raise InputError(
        f"{key}: there is no section {name!r}. {f'Did you mean {hint}? ' if hint else ''}"
        "The ranges are IPE, UPN, and the GOST I-beams, channels and angles, in metric sizes. "
        "Give any other section by its properties: { area = …, I = …, W = … }"
    )


def _nearest(plain: str, known: Iterable[str]) -> list[str]:
    """The nearest two sizes of the same range, if they are near."""
    if not (asked := _SIZED.match(plain)):
        return []
    size = float(asked[2])
    sizes = {name: float(found[2]) for name in _kin(plain, known) if (found := _SIZED.match(name))}
    near = [name for name, other in sizes.items() if size / 2 < other < 2 * size]
    ordered = sorted(near, key=lambda name: abs(sizes[name] - size))
    return ordered[:2]


def _kin(plain: str, known: Iterable[str]) -> list[str]:
    """The names of the same range, which may be misspelt. Another range is another shape."""
    ranges = {name: re.split(r"\d", name)[0] for name in known}
    meant = get_close_matches(re.split(r"\d", plain)[0], set(ranges.values()), 1, cutoff=0.8)
    return [name for name, each in ranges.items() if each in meant]


def _named(key: str, name: object) -> tuple[Section, ...]:
    if not isinstance(name, str):
        raise InputError(f"{key} takes names and Sections, not {name!r}")
    known = _by_name()
    if _plain(name) in known:
        return known[_plain(name)][1]
    sized = _SIZED.match(_plain(name))
    near = get_close_matches(_plain(name), _kin(_plain(name), known) if sized else known, 1)
    hint = f"Did you mean {known[near[0]][0]!r}? " if near else ""
    raise InputError(
        f"{key}: there is no catalogue or section {name!r}. "
        f"{hint}The catalogues are {', '.join(CATALOGUES)}"
    )


@cache
def _by_name() -> dict[str, tuple[str, tuple[Section, ...]]]:
    ranges = [(name, catalogue(name)) for name in CATALOGUES]
    singles = [(section.name, (section,)) for _, sections in ranges for section in sections]
    return {_plain(name): (name, sections) for name, sections in [*ranges, *singles]}


def _plain(name: str) -> str:
    plain = re.sub(
        r"[\s_\-‐-―№]|no\.?(?=\s*\d)", "", unicodedata.normalize("NFKC", name).casefold()
    )
    plain = plain.translate(str.maketrans("×*х,", "xxx."))
    if (found := _SIZED.match(plain)) and found[1] in _SYNONYMS:
        plain = _SYNONYMS[found[1]] + plain[found.end(1) :]
    # An equal angle is also written with both its legs.
    return re.sub(r"^angle(\d+)x\1x", r"angle\1x", plain).replace("а", "a")
