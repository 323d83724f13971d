"""The types from which each kind declares the keys of its case file."""

from collections.abc import Collection, Mapping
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
from spanbook.cases.hints import plain_name, suggestion
from spanbook.cases.numbers import parse_number
from spanbook.cases.quantities import doubts, parse_quantity
from spanbook.cases.units import conversion
from spanbook.errors import InputError


@dataclass
class Context:
    """What the validators of one file share: its folder, the units met, and their doubts."""

    folder: Path = Path()
    imperial: list[bool] = field(default_factory=list)
    doubts: list[tuple[object, str]] = field(default_factory=list)
    # Each quantity as it was typed, and its value in SI units.
    typed: dict[str, float] = field(default_factory=dict)

    def doubt(self, value: object, warning: str) -> None:
        """Warn of a value that is accepted. The very object tells which key held it."""
        self.doubts.append((value, warning))


class UnknownKeyError(InputError):
    """A key that its table does not have."""

    def __init__(self, message: str, key: str = "") -> None:
        super().__init__(message)
        self.key = key


@dataclass(frozen=True)
class Cell:
    """A value from a table, with the unit of its column."""

    text: str
    unit: str | None = None
    decimal_comma: bool = False
    semicolons: bool = False


def option(value: object, options: Collection[str]) -> str:
    """One of the options, given in any letter case."""
    given = _text(value)
    for name in options:
        if plain_name(name) == plain_name(given):
            return name
    raise InputError(f"{given!r} is not known; {suggestion(given, options)}")


def one_of(*options: str, also: Mapping[str, str] | None = None) -> BeforeValidator:
    """For `Annotated[str, one_of("hinged", "clamped")]`. `also` maps other words to options."""
    others = {plain_name(word): meaning for word, meaning in (also or {}).items()}
    return BeforeValidator(
        lambda value: others.get(plain_name(_text(value))) or option(value, options)
    )


def other_words(turning: str, held: str) -> dict[str, str]:
    """For `one_of`: the words for a support that lets a member turn, and one that does not."""
    simple = ("pin", "pinned", "roller", "hinge", "hinged", "simple", "simply supported")
    rigid = ("fixed", "clamped", "built in", "encastre", "encastré")
    return dict.fromkeys(simple, turning) | dict.fromkeys(rigid, held)


def quantity(dimension: Dimension) -> BeforeValidator:
    """For `Annotated[float, quantity(DENSITY)]`: text with a unit, held as an SI number."""

    def parse(value: object, info: ValidationInfo) -> float:
        return read_quantity(value, dimension, info)

    return BeforeValidator(parse)


def read_quantity(value: object, dimension: Dimension, info: ValidationInfo) -> float:
    """A value of a case in SI units. Its system of units and any doubts go to the context."""
    cell = as_cell(value, f"{dimension.name}, as text with a unit such as {dimension.examples}")
    column: dict[str, Any] = {"unit": cell.unit, "semicolons": cell.semicolons}
    parsed = parse_quantity(cell.text, dimension, decimal_comma=cell.decimal_comma, **column)
    context(info).imperial.append(parsed.imperial)
    context(info).typed[cell.text] = parsed.value
    for warning in doubts(cell.text, dimension, **column):
        context(info).doubt(value, warning)
    return parsed.value


def context(info: ValidationInfo) -> Context:
    """The context of the file that is being read."""
    return info.context or Context()


def as_cell(value: object, wanted: str) -> Cell:
    """A single value of a file or a table. `wanted` says what it must be."""
    if isinstance(value, Cell):
        return value
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f"must be {wanted}" + ", and not a list" * isinstance(value, list))
    if isinstance(value, float) and abs(value) >= 1e7 and float(f"{value:g}") == value:
        return Cell(f"{value:g}".replace("e+0", "e").replace("e+", "e"))
    return Cell(str(value))


def _text(value: object) -> str:
    return as_cell(value, "text in quotes").text.strip()


def _number(value: object) -> float:
    cell = as_cell(value, "a number")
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
    context(info).imperial.append(imperial)
    return float(size)


def _file(value: object, info: ValidationInfo) -> Path:
    return context(info).folder / _text(value).replace("\\", "/")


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
ShearModulus = Annotated[float, quantity(dimensions.SHEAR_MODULUS)]
Angle = Annotated[float, quantity(dimensions.ANGLE)]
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
                hint = suggestion(given, cls.names(), taken)
                raise UnknownKeyError(f"unknown key {given!r}; {hint}", given)
            if taken.count(name) > 1:
                raise InputError(f"the key {name} is given twice (letter case does not count)")
        return {name: table[given] for given, name in spelt.items()}

    def arguments(self) -> dict[str, Any]:
        """The keywords for the structure. Keys left as None take the structure's own defaults."""
        return {name: _built(value) for name, value in self if value is not None}

    def warnings(self) -> list[str]:
        """Doubts about the files that the keys name."""
        return []

    def build(self) -> Any:
        """What a table inside a case file stands for in its structure's arguments."""
        return self.arguments()


def _built(value: object) -> object:
    if isinstance(value, list | tuple):
        return tuple(map(_built, value))
    return value.build() if isinstance(value, Schema) else value
