"""The rows of a table that are not designs or sections: totals, footnotes and rules."""

import math
import re
from collections.abc import Iterable, Sequence

from spanbook.cases.numbers import normalise, split_number
from spanbook.errors import InputError

_SUM = (
    r"(?:grand |sub-? ?)?totals?|sums?|mean|average|avg|[σ∑]|totale|totaal|totaux|gesamt"
    r"|summe|somme|suma|soma|razem|celkem|итого?|всего|сумма|среднее|合计|合計|总计"
)
_TOTAL = re.compile(rf"(?:{_SUM})(?: ?[(\[].*[)\]])?[ :.=]*")
_MENTIONS_TOTAL = re.compile(rf"\b(?:{_SUM})\b")
_NOTE = re.compile(
    r"(?:sources?|notes?|nb|n\.b\.|quelle|fuente|nota|источник|примечани[ея]) ?\d* ?:|[*#†‡]+ "
)
_LONE_NOTE = re.compile(
    r"[*#†‡©]|\(?\d\) |(?:sources?|notes?|page|printed|generated|exported|prepared|checked)\b|.*: "
)


def is_total(label: str) -> bool:
    """Whether a row's label is nothing but a word for a sum or a mean."""
    return bool(_TOTAL.fullmatch(" ".join(label.casefold().split())))


def mentions_total(label: str) -> bool:
    """Whether a label, such as `Roof total`, may be that of a sum."""
    return bool(_MENTIONS_TOTAL.search(label.casefold()))


def is_rule(cells: Sequence[str]) -> bool:
    """Whether a row is only dashes or the like."""
    return bool(re.fullmatch(r"[-–—=_`.: ]+", "".join(cells)))


def is_footnote(cells: Sequence[str]) -> bool:
    """Whether a row's filled cells read as a remark on the table."""
    first = cells[0].casefold()
    return is_rule(cells) or bool(
        _NOTE.match(first) or (len(cells) == 1 and _LONE_NOTE.match(first))
    )


def is_sum(cell: str, above: Iterable[str]) -> bool:
    """Whether a cell's number is the sum of those in the filled cells above it."""
    try:
        total, *parts = (float(split_number(normalise(c))[0]) for c in (cell, *filter(None, above)))
    except (InputError, OverflowError):
        return False
    return len(parts) > 1 and total != 0 and math.isclose(total, math.fsum(parts))


def quoted(cells: Iterable[str]) -> str:
    """The start of a row, for a warning."""
    text = ", ".join(filter(None, cells))
    return repr(text if len(text) <= 60 else text[:57] + "...")


def few(warnings: Sequence[str], most: int = 10) -> list[str]:
    """The first warnings about rows, and a count of the rest."""
    rest = [f"and {len(warnings) - most} more rows likewise"] * (len(warnings) > most)
    return [*warnings[:most], *rest]
