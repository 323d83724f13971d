"""The types from which each kind declares the keys of its case file."""

import difflib
import re
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationInfo,
    model_validator,
)

from spanbook.cases import dimensions
from spanbook.cases.dimensions import Dimension
from spanbook.cases.numbers import parse_number
from spanbook.cases.quantities import parse_quantity
from spanbook.cases.text import narrowed
from spanbook.cases.units import conversion
from spanbook.errors import InputError


@dataclass
class Context:
    """What the validators of one file share: its folder, and which units they have met."""

    folder: Path = Path()
    imperial: list[bool] = field(default_factory=list)


@dataclass(frozen=True)
class Cell:
    """A value from a table, with the unit of its column."""

    text: str
    unit: str | None = None
    decimal_comma: bool = False


def plain_name(name: str) -> str:
    """A key or option without the differences that do not matter: case, spaces and hyphens."""
    return re.sub(r"[\s_-]+", "_", narrowed(name).strip()).casefold()


def suggestion(name: str, known: Collection[str], taken: Collection[str] = ()) -> str:
    """The likeliest name that was meant, among those not yet taken, or else the whole list."""
    free = {plain_name(key): key for key in known if key not in taken}
    if close := difflib.get_close_matches(plain_name(name), free, n=1):
        return f"did you mean {free[close[0]]}?"
    return f"choose from {', '.join(known)}"


def option(value: object, options: Collection[str]) -> str:
    """One of the options, given in any letter case."""
    given = _text(value)
    for name in options:
        if plain_name(name) == plain_name(given):
            return name
    raise InputError(f"{given!r} is not known; {suggestion(given, options)}")


def one_of(*options: str) -> BeforeValidator:
    """For `Annotated[str, one_of("hinged", "clamped")]`."""
    return BeforeValidator(lambda value: option(value, options))


def quantity(dimension: Dimension) -> BeforeValidator:
    """For `Annotated[float, quantity(DENSITY)]`: text with a unit, held as an SI number."""

    def parse(value: object, info: ValidationInfo) -> float:
        cell = _cell(value, f'{dimension.name} with its unit, such as "5 {dimension.metric}"')
        parsed = parse_quantity(
            cell.text, dimension, unit=cell.unit, decimal_comma=cell.decimal_comma
        )
        _context(info).imperial.append(parsed.imperial)
        return parsed.value

    return BeforeValidator(parse)


def _context(info: ValidationInfo) -> Context:
    return info.context or Context()


def _cell(value: object, wanted: str) -> Cell:
    if isinstance(value, Cell):
        return value
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f"must be {wanted}")
    return Cell(str(value))


def _text(value: object) -> str:
    return _cell(value, "text in quotes").text.strip()


def _number(value: object) -> float:
    cell = _cell(value, "a number")
    if cell.unit:
        raise InputError(f"is a plain number, but its column has the unit {cell.unit!r}")
    return parse_number(cell.text, decimal_comma=cell.decimal_comma)


def _count(value: object) -> int:
    if not (number := _number(value)).is_integer():
        raise InputError(f"must be a whole number, not {number:g}")
    return int(number)


def _flag(value: object) -> bool:
    if isinstance(value, bool):
        return value
    return option(value, ("true", "false", "yes", "no")) in ("true", "yes")


def _length_unit(value: object, info: ValidationInfo) -> float:
    size, imperial = conversion(_text(value), dimensions.LENGTH)
    _context(info).imperial.append(imperial)
    return float(size)


def _file(value: object, info: ValidationInfo) -> Path:
    return _context(info).folder / _text(value).replace("\\", "/")


Text = Annotated[str, BeforeValidator(_text)]
Number = Annotated[float, BeforeValidator(_number)]
Count = Annotated[int, BeforeValidator(_count)]
Flag = Annotated[bool, BeforeValidator(_flag)]
File = Annotated[Path, BeforeValidator(_file)]
LengthUnit = Annotated[float, BeforeValidator(_length_unit)]

Length = Annotated[float, quantity(dimensions.LENGTH)]
SmallLength = Annotated[float, quantity(dimensions.SMALL_LENGTH)]
Area = Annotated[float, quantity(dimensions.AREA)]
SectionModulus = Annotated[float, quantity(dimensions.SECTION_MODULUS)]
SecondMoment = Annotated[float, quantity(dimensions.SECOND_MOMENT)]
Force = Annotated[float, quantity(dimensions.FORCE)]
Moment = Annotated[float, quantity(dimensions.MOMENT)]
LineLoad = Annotated[float, quantity(dimensions.LINE_LOAD)]
Pressure = Annotated[float, quantity(dimensions.PRESSURE)]
Stress = Annotated[float, quantity(dimensions.STRESS)]
Modulus = Annotated[float, quantity(dimensions.MODULUS)]
Density = Annotated[float, quantity(dimensions.DENSITY)]


def key(meaning: str, default: Any = ..., **options: Any) -> Any:
    """Declare a key, with the words that a report gives it. With a default it is optional."""
    return Field(default, description=meaning, **options)


class Schema(BaseModel):
    """A table of a case file. Its keys may come in any letter case; unknown ones are refused."""

    model_config = ConfigDict(frozen=True, defer_build=True)

    @classmethod
    def names(cls) -> dict[str, str]:
        """The field behind each key of the file."""
        return {info.alias or name: name for name, info in cls.model_fields.items()}

    @classmethod
    def spelling(cls, given: str) -> str | None:
        """The key as it is declared, if there is one."""
        if given in (names := cls.names()):
            return given
        return next((name for name in names if plain_name(name) == plain_name(given)), None)

    @model_validator(mode="before")
    @classmethod
    def _respell(cls, table: object) -> object:
        if not isinstance(table, dict):
            raise InputError("must be a table of keys")
        spelt = {given: cls.spelling(given) for given in table}
        taken = [name for name in spelt.values() if name]
        for given, name in spelt.items():
            if name is None:
                raise InputError(f"unknown key {given!r}; {suggestion(given, cls.names(), taken)}")
            if taken.count(name) > 1:
                raise InputError(f"the key {name} is given twice")
        return {name: table[given] for given, name in spelt.items()}

    def arguments(self) -> dict[str, Any]:
        """The keywords for the structure. Keys left as None take the structure's own defaults."""
        return {name: _built(value) for name, value in self if value is not None}

    def build(self) -> Any:
        """What a table inside a case file stands for in its structure's arguments."""
        return self.arguments()


def _built(value: object) -> object:
    if isinstance(value, list | tuple):
        return tuple(map(_built, value))
    return value.build() if isinstance(value, Schema) else value
