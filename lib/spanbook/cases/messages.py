"""A solver's sentences in the units of display. Solvers word them in metric units alone."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager

from spanbook.cases import dimensions as d
from spanbook.cases.quantities import format_number, in_unit
from spanbook.cases.units import conversion
from spanbook.errors import InputError

_DIMENSIONS = {
    each.metric: each
    for each in (
        *(d.LENGTH, d.SMALL_LENGTH, d.AREA, d.PLAN_AREA, d.SECOND_MOMENT, d.MASS, d.DENSITY),
        *(d.FORCE, d.SMALL_FORCE, d.MOMENT, d.LINE_LOAD, d.UNIT_WEIGHT),
        *(d.PRESSURE, d.STRESS, d.MODULUS),
    )
}
_NUMBER = r"-?\d+(?:\.\d+)?(?:e[+-]?\d+)?"
_UNITS = "|".join(sorted(_DIMENSIONS, key=len, reverse=True))
# Two numbers may share a unit, as in 38 × 140 mm.
_QUANTITY = (
    rf"(?<![\w./])(?:(?P<first>{_NUMBER})(?P<joint> to | × | and ))?(?P<last>{_NUMBER}) "
    rf"(?P<unit>{_UNITS})(?=/s²|[^\w/·]|$)"
)
_QUOTED = r"""(?<!\w)'[^']*'(?!\w)|"[^"]*\""""


def restated(text: str, imperial: bool, names: Collection[str] = ()) -> str:
    """The text with its quantities converted. Quotations and the user's `names` stay as typed."""
    if not imperial:
        return text
    kept = [re.escape(name) for name in names if re.search(_QUANTITY, name)]
    return re.sub("|".join([_QUOTED, *kept, _QUANTITY]), _converted, text)


@contextmanager
def restating(imperial: bool, names: Collection[str] = ()) -> Iterator[None]:
    """Restate the message of any bad input."""
    try:
        yield
    except InputError as error:
        if not imperial:
            raise
        raise type(error)(restated(str(error), imperial, names)) from None


def _converted(found: re.Match[str]) -> str:
    if not found["unit"]:
        return found[0]
    dimension = _DIMENSIONS[found["unit"]]
    size = float(conversion(dimension.metric, dimension)[0])

    def number(text: str) -> str:
        digits = len(re.sub(r"e.*|\D", "", text).strip("0"))
        # A message that quotes many digits does so to tell two near positions apart.
        digits = {5: 6}.get(digits, min(max(digits, 3), 12))
        return format_number(in_unit(float(text) * size, dimension, True), digits)

    first = number(found["first"]) + found["joint"] if found["first"] else ""
    return f"{first}{number(found['last'])} {dimension.imperial}"
