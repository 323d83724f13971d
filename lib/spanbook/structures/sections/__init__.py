"""Rolled steel sections. README.md, beside this file, says where each catalogue comes from."""

import csv
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from importlib import resources

from spanbook.errors import InputError
from spanbook.structures import loads, validation

CATALOGUES = ("gost-i-beams", "gost-channels", "gost-angles", "ipe", "upn")
MOST_SECTIONS = 5000

_CAUTIONS = {"channel 18a": "its figures were recalled, and have not been checked against a table"}


@dataclass(frozen=True, kw_only=True)
class Section:
    """A beam's cross-section: `mass` in kg/m, and `I` and the elastic `W` for vertical load.

    Shear is checked only if `shear_area` is given. A design that uses it repeats its `caution`.
    """

    name: str
    mass: float
    I: float
    W: float
    shear_area: float | None = None
    caution: str = ""

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise InputError(f"a section's name must be some text, not {self.name!r}")
        for field in ("mass", "I", "W", *(() if self.shear_area is None else ("shear_area",))):
            key = f"{field} of section {self.name!r}"
            size = validation.single(key, validation.positive(key, getattr(self, field)))
            object.__setattr__(self, field, size)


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
            caution=_CAUTIONS.get(row["name"], ""),
        )
        for row in rows(name)
    )


def _shear_area(row: dict[str, str]) -> float:
    """The area on which the mean shear stress is no less than the true peak."""
    depth, web, flange = (float(row[key]) / 1e3 for key in ("h_mm", "web_mm", "flange_mm"))
    if row["name"].startswith("angle"):
        return 2 / 3 * depth * web
    return 0.85 * (depth - flange) * web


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


def _named(key: str, name: object) -> tuple[Section, ...]:
    if not isinstance(name, str):
        raise InputError(f"{key} takes names and Sections, not {name!r}")
    known = _by_name()
    if _plain(name) in known:
        return known[_plain(name)][1]
    near = get_close_matches(_plain(name), known, 1)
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
    return name.casefold().translate(str.maketrans("×,", "x.", " -_\N{NO-BREAK SPACE}"))
