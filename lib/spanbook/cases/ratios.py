"""Keys that are written as ratios: limits of sag such as `L/360`, and pitches such as `6:12`."""

import math
import re
from dataclasses import dataclass
from typing import Annotated

from pydantic import BeforeValidator, PlainValidator, ValidationInfo

from spanbook.cases import schema
from spanbook.cases.dimensions import ANGLE, SMALL_LENGTH
from spanbook.cases.numbers import doubtful_mark, normalise, parse_number
from spanbook.errors import InputError

_SPAN_OVER = re.compile(r"(?:l|ℓ|1|span|length) ?[/:÷] ?(?=[\d.])", re.IGNORECASE)
_RISE_AND_RUN = re.compile(r"([\d.,]+) ?(?::|/| in ) ?([\d.,]+)|([\d.,]+) ?(?:%|per ?cent)")
_BARE = re.compile(r"[+-]?[\d.,]+(e[+-]?\d+)?")
_LAXEST = 20


@dataclass(frozen=True)
class SpanOver:
    """A limit of sag that is the span over `divisor`."""

    divisor: float


def _divisor(value: object, info: ValidationInfo) -> float:
    wanted = 'what the span is divided by, such as 360 or "L/360"'
    cell = schema.as_cell(value, wanted)
    text = normalise(cell.text)
    if over := _SPAN_OVER.match(text):
        text = text[over.end() :]
    elif cell.unit and not re.fullmatch(r"(?i)(l|1|span) ?/ ?[nx]?", cell.unit):
        raise InputError(f"must be {wanted}, but its column has the unit {cell.unit!r}")
    if re.search(r"[^\W\de]", text, re.IGNORECASE) and not re.search("nan|inf", text):
        raise InputError(f"must be {wanted}, not {cell.text!r}")
    if over and doubtful_mark(text) == ",":  # L/1,000 cannot mean L/1.
        text = text.replace(",", "")
    if (divisor := parse_number(text, decimal_comma=cell.decimal_comma)) <= 0:
        raise InputError(f"must be positive, not {cell.text}")
    if divisor < _LAXEST:
        schema.context(info).doubt(
            value,
            f"{cell.text} allows a sag of {1 / divisor:.3g} times the span. "
            'The number divides the span, as in "L/360"',
        )
    return divisor


def _sag_limit(value: object, info: ValidationInfo) -> float | SpanOver:
    wanted = 'a share of the span, such as "L/360", or a length with its unit'
    cell = schema.as_cell(value, wanted)
    text = normalise(cell.text)
    if (over := _SPAN_OVER.match(text)) and _BARE.fullmatch(text[over.end() :]):
        # Under a heading in inches, 1/4 is a quarter of an inch.
        if not (cell.unit and text.startswith("1")):
            return SpanOver(_divisor(value, info))
    elif _BARE.fullmatch(text) and not cell.unit:
        raise InputError(f"{text} has no unit; write {wanted}")
    return schema.read_quantity(value, SMALL_LENGTH, info)


def _pitch(value: object, info: ValidationInfo) -> float:
    wanted = 'an angle such as "30 deg", or a rise and a run such as "6:12"'
    cell = schema.as_cell(value, wanted)
    text = normalise(cell.text)
    if _BARE.fullmatch(text):
        if not cell.unit:
            raise InputError(f"{text} has no unit; write {wanted}")
        text = f"{text} {cell.unit}"
    if not (found := _RISE_AND_RUN.fullmatch(text)):
        return schema.read_quantity(value, ANGLE, info)
    rise, run = (found[3], "100") if found[3] else (found[1], found[2])
    return math.atan2(parse_number(rise), parse_number(run))


SpanDivisor = Annotated[float, BeforeValidator(_divisor)]
SagLimit = Annotated[float | SpanOver, PlainValidator(_sag_limit)]
Pitch = Annotated[float, BeforeValidator(_pitch)]
