"""The columns of a sweep: which key each one names, and putting a cell in its place."""

import re
from dataclasses import dataclass
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from spanbook.cases.hints import plain_name, suggestion
from spanbook.cases.schema import Cell, Schema
from spanbook.cases.tables import split_unit
from spanbook.errors import InputError

# Columns that are copied to the results and change nothing. Any other must be a key.
_LABEL = re.compile(r"(name|title|label|variant|case|id|description|note|comment|remark)s?")


@dataclass(frozen=True)
class Column:
    """The way to one value of a case: keys, and places in lists counted from 0."""

    path: tuple[str | int, ...]
    unit: str | None
    is_list: bool = False

    def value(self, text: str, decimal_comma: bool, semicolons: bool) -> Cell | list[Cell]:
        """What a cell stands for. The items of a whole list are parted by semicolons or bars."""
        if not self.is_list:
            return Cell(text, self.unit, decimal_comma, semicolons)
        items = filter(None, map(str.strip, re.split("[;|]", text)))
        return [Cell(item, self.unit, decimal_comma, semicolons) for item in items]


def resolve(heading: str, schema: type[Schema]) -> Column | None:
    """The key that a heading such as `loads.2.force (kN)` names, or None for a label."""
    name, unit = split_unit(heading)
    if _LABEL.fullmatch(plain_name(name)) and not schema.spelling(name):
        return None
    path: list[str | int] = []
    held: Any = schema
    for part in name.split("."):
        if get_origin(held) in (list, tuple):
            if not (part.isdecimal() and len(part) < 9 and int(part) > 0):
                raise InputError(f"{path[-1]} is a list, so a number from 1 must follow it")
            path.append(int(part) - 1)
            held = _bare(get_args(held)[0])
        elif get_origin(held) is dict:
            path.append(part)
            held = _bare(get_args(held)[1])
        elif is_table(held):
            if not (spelt := held.spelling(part)):
                raise InputError(f"unknown key {part!r}; {suggestion(part, held.names())}")
            path.append(spelt)
            held = _bare(held.model_fields[held.names()[spelt]].annotation)
        else:
            raise InputError(f"nothing can follow {path[-1]}, which is a single value")
    if get_origin(held) in (list, tuple):
        item = _bare(get_args(held)[0])
        if is_table(item) or get_origin(item) in (list, tuple):
            inner = next(iter(item.names())) if is_table(item) else 1
            raise InputError(f"give each value in this list a column, such as {name}.1.{inner}")
        return Column(tuple(path), unit, is_list=True)
    if get_origin(held) is dict:
        raise InputError(f"this is a table; name an entry, such as {name}.dead")
    if is_table(held):
        raise InputError(f"this is a table; name a key, such as {name}.{next(iter(held.names()))}")
    return Column(tuple(path), unit)


def replaced(data: Any, path: tuple[str | int, ...], cell: Cell | list[Cell]) -> Any:
    """A copy of a case's tables with one value replaced. A list may grow by one item."""
    if not path:
        return cell
    step, rest = path[0], path[1:]
    if isinstance(step, int):
        items = data if isinstance(data, list) else [] if data is None else [data]
        if step > len(items):
            raise InputError(f"item {step + 1} is given, but there is no item {len(items) + 1}")
        old = items[step] if step < len(items) else None
        return [*items[:step], replaced(old, rest, cell), *items[step + 1 :]]
    table = data if isinstance(data, dict) else {}
    given = next((name for name in table if plain_name(name) == plain_name(step)), step)
    return {**table, given: replaced(table.get(given), rest, cell)}


def held_type(annotation: Any) -> Any:
    """The type of the single values or tables that a key holds, within any lists."""
    bare = _bare(annotation)
    return held_type(get_args(bare)[0]) if get_origin(bare) in (list, tuple) else bare


def is_table(annotation: Any) -> bool:
    """Whether a key holds a table that has a schema of its own."""
    return isinstance(annotation, type) and issubclass(annotation, Schema)


def _bare(annotation: Any) -> Any:
    if get_origin(annotation) in (Annotated, Union, UnionType):
        return _bare(next(part for part in get_args(annotation) if part is not NoneType))
    return annotation
