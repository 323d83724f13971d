"""A user's catalogue of steel sections, from a table as it was published."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from statistics import median

from spanbook.cases import rows
from spanbook.cases.case import naming
from spanbook.cases.headings import NAMES, Heading
from spanbook.cases.layout import printable
from spanbook.cases.section_table import SectionTable, has_figures
from spanbook.errors import InputError
from spanbook.structures.sections import MOST_SECTIONS, STEEL_DENSITY, Section

# I/W is the distance to the extreme fibre. In radii of gyration it is at least 1, and a T has 3.
_FIBRE_DISTANCE = (0.9, 5.0)
# Rolled sections have 1.14 or more. With the plastic modulus for W, an I-section has 1.03 to 1.12.
_PLASTIC_DISTANCE = 1.125
# The first moment of half a section, which GOST tables call S, as a share of its W.
_FIRST_MOMENT = (0.5, 0.8)
# A published figure has three digits, so two ways to one value differ by less than this factor.
_ROUNDING = 1.025
# With the plastic modulus for W, a symmetric section stays below this, and a tee or an angle above.
_SYMMETRIC_DISTANCE = 1.2
# Plastic over elastic modulus: a flat bar or a thick tube has 1.5, and a tee or an angle 1.8.
_LARGEST_SHAPE_FACTOR, _LARGEST_UNSYMMETRIC_SHAPE_FACTOR = 1.55, 2.0


@dataclass(frozen=True)
class Naming:
    """What a case says of a table: the columns and units of properties, and the worksheet.

    Its keys in the case begin with `prefix`.
    """

    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    sheet: str | None = None
    prefix: str = "girder"


def read_sections(
    path: Path, told: Naming | None = None, warn: Callable[[str], object] = lambda warning: None
) -> tuple[Section, ...]:
    """Read each row's name, mass or area, `I`, elastic `W` and perhaps shear area."""
    told = told or Naming()
    table = SectionTable(path, told.columns, told.sheet)
    sections: dict[str, Section] = {}
    left_out = []
    with naming(path):
        columns = _Columns(table, told)
        if len(table.records) > MOST_SECTIONS:
            raise InputError(
                f"it must list 1 to {MOST_SECTIONS} sections, not {len(table.records)}"
            )
        for number, cells in table.records:
            filled = list(filter(None, cells))
            name = cells[columns.name.place]
            is_remark = not has_figures([cells[each.place] for each in columns.figures])
            if is_remark or rows.is_total(name or filled[0]):
                left_out.append(f"row {number} is no section and is left out: {rows.quoted(cells)}")
                continue
            with naming(f"row {number}"):
                section = columns.section(number, cells)
                if sections.setdefault(section.name, section) != section:
                    raise InputError(f"{section.name!r} was listed before, with other figures")
        if not sections:
            raise InputError(f"it must list 1 to {MOST_SECTIONS} sections, not 0")
    for warning in table.warnings:
        warn(f"{warning}.")
    for warning in rows.few(left_out, 3):
        warn(f"{path.name}: {warning}.")
    return tuple(sections.values())


class _Columns:
    """Which column holds which property. Values decide wherever tables disagree on the letters."""

    def __init__(self, table: SectionTable, told: Naming) -> None:
        self._table, self._told = table, told
        names = sorted(self._candidates("name"), key=_name_rank)
        self.name = self._required(names, "name")[0]
        self._sizes = {each: self._only(each) for each in ("mass", "area", "shear_area")}
        self._required([each for each in map(self._sizes.get, ("mass", "area")) if each], "mass")
        self._I = self._second_moment()
        self._moduli = self._elastic_candidates()
        self._depths = [each for each in self._candidates("depth") if each.unit]
        weight = self._sizes["mass"] or self._sizes["area"]
        assert weight
        self.figures = [weight, self._I, *self._moduli]
        self._require_units(weight, self._I, max(self._moduli, key=lambda h: len(table.column(h))))
        serials = [cells[self.name.place] for _, cells in table.records]
        self._serial, self._names_repeat = "", len(set(serials) - {""}) < len(serials)

    def section(self, number: int, cells: list[str]) -> Section:
        """The section in one row."""
        table = self._table
        table.require_fit(cells)

        def value(heading: Heading | None, *, spare: bool = False) -> float | None:
            if heading and spare:  # A fault in a column that is not needed is no fault.
                return table.column(heading).get(number)
            return table.value(heading, cells) if heading else None

        weighed, area, shear = self._sizes.values()
        mass = value(weighed) or STEEL_DENSITY * (value(area) or 0)
        I, shear_area = value(self._I), value(shear, spare=bool(shear and not shear.is_plain))
        has_plain = any(each.is_plain for each in self._moduli)
        found = [(value(h, spare=has_plain and not h.is_plain), h) for h in self._moduli]
        moduli = [(W, each) for W, each in found if W]
        if not (mass and I and moduli):
            raise InputError(f"{'W' if mass and I else 'I' if mass else 'mass'} is empty")
        # Whatever their letters, the plastic modulus is the greater.
        W, heading = min(moduli, key=lambda pair: pair[0])
        gyration = math.sqrt(I * STEEL_DENSITY / mass)
        if not _FIBRE_DISTANCE[0] <= I / W / gyration <= _FIBRE_DISTANCE[1]:
            raise InputError(
                f"no steel section has this mass, I and W: I/W is {1e3 * I / W:.4g} mm, and the "
                f"radius of gyration is {1e3 * gyration:.4g} mm. "
                "Check their units and decimal marks"
            )
        section = Section(name=self._name(cells), mass=mass, I=I, W=W, shear_area=shear_area)
        if len(moduli) == 1 and "W" not in self._told.columns:
            section = self._with_lone_modulus(section, heading, self._depth(number), gyration)
        if self._axis_is_doubtful:
            doubt = f"{self._I.text!r} is taken to be about the strong axis, as in the Eurocodes"
            section = replace(section, caution="; ".join(filter(None, (section.caution, doubt))))
        return section

    def _with_lone_modulus(
        self, section: Section, heading: Heading, depth: float | None, gyration: float
    ) -> Section:
        """No second modulus shows whether this one is elastic, so the other figures must."""
        distance = section.I / section.W / gyration
        is_symmetric = distance < _SYMMETRIC_DISTANCE
        # The extreme fibre is at least half the depth from the neutral axis, and at most all of it.
        excess = section.W * depth / (2 * section.I) if depth else 0
        if _ROUNDING < excess < _LARGEST_SHAPE_FACTOR:
            caution = (
                f"{heading.text!r} is too large for an elastic modulus, so it is taken for the "
                f"plastic one, and W is {'2 I' if is_symmetric else 'I'} over the depth"
            )
            W = section.W / excess
            return replace(section, W=W if is_symmetric else W / 2, caution=caution)
        if 1 / _ROUNDING < excess <= _ROUNDING or heading.sort == "el":
            return section
        remedy = f"give the elastic one a column, or name it in {self._told.prefix}_columns.W"
        if heading.sort in ("pl", "p"):
            raise InputError(f"{heading.text!r} is the plastic modulus; {remedy}")
        if heading.letter == "w":
            return section
        if min(distance, self._typical_distances[heading.place]) < _PLASTIC_DISTANCE:
            factor = _LARGEST_SHAPE_FACTOR if is_symmetric else _LARGEST_UNSYMMETRIC_SHAPE_FACTOR
            caution = (
                f"by its size {heading.text!r} is the plastic modulus, so W is that over "
                f"{factor:g}, an upper bound of the shape factor. That may waste steel; add a "
                f"column for the depth, or {remedy}"
            )
            return replace(section, W=section.W / factor, caution=caution)
        doubt = "tables differ in what they mean by that"
        caution = f"{heading.text!r} is taken for the elastic modulus, but {doubt}; {remedy}"
        return replace(section, caution=caution)

    @cached_property
    def _typical_distances(self) -> dict[int, float]:
        """I/W in radii of gyration, in a typical row, by the place of each modulus.

        A column means one thing throughout, so this speaks for a row that cannot be told alone.
        """
        column, weight = self._table.column, self.figures[0]
        scale = 1 if weight.field == "area" else STEEL_DENSITY
        sizes, I = column(weight), column(self._I)
        return {
            heading.place: median(
                [
                    math.sqrt(I[row] * sizes[row] / scale) / W
                    for row, W in column(heading).items()
                    if min(W, I.get(row, 0), sizes.get(row, 0)) > 0
                ]
                or [math.inf]
            )
            for heading in self._moduli
        }

    def _depth(self, number: int) -> float | None:
        """The overall depth, which is greater than that between the fillets."""
        return max((self._table.column(h).get(number, 0) for h in self._depths), default=None)

    def _name(self, cells: list[str]) -> str:
        """British and Australian tables give a serial size once, and then only each mass."""
        name, beside = cells[self.name.place], ""
        for each in self._table.headings:
            if each.place == self.name.place + 1 and each.label in ("", self.name.label):
                beside = cells[each.place]
                beside *= self._names_repeat or not each.unit
        if self.name.key == "serialsize" and not beside and (mass := self._sizes["mass"]):
            beside = f"x {cells[mass.place]}"
        self._serial = name or (self._serial if beside else "")
        # A name is repeated in warnings and drawings, so it keeps to one line of plain text.
        return " ".join(printable(f"{self._serial} {beside}").split())

    def _candidates(self, property: str) -> list[Heading]:
        table, told = self._table, self._told
        if property in told.columns:
            with naming(f"{told.prefix}_columns.{property}"):
                found = [replace(table.find(told.columns[property]), field=property)]
        else:
            taken = {table.find(name).place for name in told.columns.values()}
            found = [h for h in table.headings if h.field == property and h.place not in taken]
        return [replace(each, unit=told.units.get(property, each.unit)) for each in found]

    def _required(self, found: list[Heading], property: str) -> list[Heading]:
        if not found:
            raise InputError(
                f"there is no column for {property} among {self._table.listed()}. Name it with "
                f'{self._told.prefix}_columns = {{ {property} = "its heading" }}'
            )
        return found

    def _require_units(self, *needed: Heading) -> None:
        table = self._table
        bare = [
            each
            for each in needed
            if not (each.unit or table.column(each))
            and has_figures([cells[each.place] for _, cells in table.records])
        ]
        if bare:
            units = ", ".join(f'{each.field} = "its unit"' for each in bare)
            raise InputError(
                f"there is no unit for the column {', '.join(repr(each.text) for each in bare)}. "
                f"Put it in the heading, or give {self._told.prefix}_units = {{ {units} }}"
            )

    def _only(self, property: str, among: list[Heading] | None = None) -> Heading | None:
        """The one column of a property. Several must agree, as with two sets of units."""
        found = self._candidates(property) if among is None else among
        found = [each for each in found if each.is_plain] or found
        found = [each for each in found if self._table.column(each)] or found[:1]
        if not found:
            return None
        first, *others = found
        for other in others:
            if not 1 / _ROUNDING < self._ratio(first, other) < _ROUNDING:
                raise InputError(
                    f"the columns {first.text!r} and {other.text!r} both give {property}; "
                    f"choose with {self._told.prefix}_columns.{property}"
                )
        return first

    def _ratio(self, one: Heading, other: Heading) -> float:
        """How many times the one column is the other, in a typical row."""
        ones, others = self._table.column(one), self._table.column(other)
        return median([ones[row] / others[row] for row in ones if row in others] or [math.nan])

    def _second_moment(self) -> Heading:
        """The column for vertical load: x if there is one, or else the greater of y and z."""
        found = self._candidates("I")
        # With a small letter, `ix` is the radius of gyration.
        found = [each for each in found if not _small(each)] or found
        axes = {axis: [h for h in found if (h.axis or "x") == axis] for axis in "xyz"}
        x, y, z = (self._only("I", each) for each in axes.values())
        if x and y and z and self._ratio(x, y) < 0.2 and self._ratio(x, z) < 1:
            x = None  # Where x runs along the member, Ix is the torsion constant.
        is_named = "I" in self._told.columns
        self._axis_is_doubtful = not (x or (y and z) or is_named)
        if y and z and self._ratio(z, y) > 1:
            y = z
        chosen = found if is_named else [each for each in (x, y, z) if each]
        return self._required(chosen, "I")[0]

    def _elastic_candidates(self) -> list[Heading]:
        """The moduli about the axis of I, without columns that only look like one."""
        found = self._candidates("W")
        if "W" in self._told.columns:
            return found
        axis = self._I.axis or "x"
        on_axis = [each for each in found if each.axis == axis]
        bare = [each for each in found if not each.axis and (each.letter == "w" or each.sort)]
        found = on_axis + [h for h in bare if not on_axis or self._table.column(h)] or [
            each for each in found if not each.axis
        ]
        plain = {each.letter for each in found if not each.sort}
        return self._required(
            [
                each
                for each in found
                # Australian tables have an effective modulus Zex beside the elastic Zx.
                if not (each.sort == "e" and each.letter in plain)
                and not self._is_first_moment(each, found)
            ],
            "W",
        )

    def _is_first_moment(self, heading: Heading, moduli: list[Heading]) -> bool:
        return heading.letter == "s" and any(
            other.letter == "w"
            and other.sort not in ("pl", "p")
            and _FIRST_MOMENT[0] < self._ratio(heading, other) < _FIRST_MOMENT[1]
            for other in moduli
        )


def _small(heading: Heading) -> bool:
    return heading.label.startswith("i") and len(heading.key) <= 3


def _name_rank(heading: Heading) -> int:
    return NAMES.index(heading.key) if heading.key in NAMES else len(NAMES)
