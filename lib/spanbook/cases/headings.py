"""What the heading of a column in a section table says: a property, an axis and a unit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from spanbook.cases.numbers import normalise
from spanbook.cases.tables import split_unit
from spanbook.cases.units import is_unit

_SCALE = r"(?:[×x*·] ?)?(?<![\d.])(?:10 ?\^ ?[+-]?\d+|10 ?[1-9]|1e\d+|10+)"
_LENGTH = r"(?:mm|cm|dm|m|in\.?|ft|мм|см|дм|м) ?(?:\^|\*\*)? ?(?P<power>[2-6])?"
_LINE_MASS = r"(?:kgf?|кг|lb[sf]?|kN|N|t(?=/)) ?(?:[/_]|per ) ?(?:[mc]?m|м|ft|in)|plf|kg|кг|lbs?"
_UNIT = re.compile(
    r"(?:^|[\s,_/(\[]+|(?=×))"
    rf"(?P<unit>(?:{_SCALE} ?[×x*·]? ?)?(?:(?P<mass>{_LINE_MASS})|{_LENGTH})(?: ?{_SCALE})?)"
    r"[\s.)\]]*$",
    re.IGNORECASE,
)
# A scale that stands apart from its unit: in a row of its own, or as in `Ix/10^6 (mm4)`.
_LOOSE_SCALE = re.compile(
    r"[\s(\[]*(?:(?:^|[×*·/]|(?<=[\s(\[)\]])x) ?(?=10)|(?=10\^))"
    r"(10(?:\^[+-]?\d+| ?[1-9]|0*))[)\]]*$"
)
_PER_LENGTH = {"kg": "kg/m", "кг": "kg/m", "lb": "lb/ft", "lbs": "lb/ft"}
# Russian tables mix the two alphabets in their symbols.
_LATIN = str.maketrans("хуа", "xya")
_AXIS = r"(?P<axis>x{0,2}|yy?|zz?)"
_SYMBOLS = {
    "I": re.compile(rf"(?:i|j(?=.)){_AXIS}"),
    "W": re.compile(rf"(?P<letter>[wzs])(?P<sort>el|pl|e|p|){_AXIS}(?P<after>el|pl|min|)"),
    "mass": re.compile(r"g|m|wt"),
    "area": re.compile(r"a|ag"),
    "shear_area": re.compile(r"av|avz|sheararea"),
    "depth": re.compile(r"h|d"),
}
_WORDS = {
    "other": r"torsion|warping|polar|product|gyration|radius|радиус|surface|paint|between|ratio",
    "static": r"static|first moment|статическ",
    "I": r"second moment|2nd moment|inertia|inertie|момент инерции|trägheitsmoment",
    "W": r"modulus|момент сопротивления|widerstandsmoment",
    "mass": r"\b(mass|masse|masa|weight|gewicht|poids|peso|масса|вес)\b",
    "area": r"^(gross |(cross.)?section(al)? )?area( of (cross.)?section)?( a)?$|^площадь",
    "depth": r"^((overall|section) )?(depth|height)( of section)?( [hd])?$|^высота",
}
# Of several columns that might name the sections, the earliest here is taken.
NAMES = (
    *("aiscmanuallabel", "name", "sectionname", "designation", "sectiondesignation", "section"),
    *("profile", "profil", "perfil", "bezeichnung", "désignation", "serialsize", "size", "shape"),
    *("edistdnomenclature", "label", "обозначение", "наименование", "профиль", "номерпрофиля"),
    *("номердвутавра", "номершвеллера", "номербалки", "номеруголка", "№профиля", "номер"),
    *("number", "no", "№"),
)
_NAME_WORDS = r"d[eé]signation|bezeichnung|^(номер|№) "
# The manual's own headings. They are taken at their word, whatever other columns there are.
_PLAINEST = "mass weight area a i ix ixx w wx wel sx sheararea av"
_BY_POWER = {"I": 4, "W": 3, "area": 2, "shear_area": 2, "depth": 1}


@dataclass(frozen=True)
class Heading:
    """A column, and the `field` that it seems to hold. A modulus has a `letter` and a `sort`."""

    place: int
    text: str
    label: str = ""
    unit: str | None = None
    field: str | None = None
    axis: str = ""
    letter: str = ""
    sort: str = ""

    @property
    def key(self) -> str:
        """The label without its case, spaces and punctuation."""
        return compact(self.label)

    @property
    def is_plain(self) -> bool:
        """Whether the label is one of the plainest for its property."""
        return self.key in _PLAINEST.split()


def compact(text: str) -> str:
    """Text without its case, spaces and punctuation."""
    return re.sub(r"[^\w№/']|_", "", text.casefold())


def is_heading(cell: str) -> bool:
    """Whether a cell names a property of sections."""
    return read_heading(0, [cell]).field is not None


def is_only_a_unit(cell: str) -> bool:
    """Whether a cell is a unit, such as `10⁶ mm⁴`, which starts like a number and is none."""
    plain = _plain(cell)
    return bool(_UNIT.fullmatch(plain) or (not plain.isdigit() and _LOOSE_SCALE.fullmatch(plain)))


def read_heading(place: int, cells: Sequence[str]) -> Heading:
    """Read the cells that stand over a column, from the top down."""
    parts = [_label_and_unit(_plain(cell)) for cell in dict.fromkeys(cells) if cell.strip(" -–")]
    scales = [scale[1] for label, _ in parts if (scale := _LOOSE_SCALE.search(label))]
    labels = [label for whole, _ in parts if (label := _LOOSE_SCALE.sub("", whole))]
    units = [unit for _, unit in parts if unit]
    unit = units[-1].replace("in.", "in") if units else None
    text, label = " ".join(" ".join(dict.fromkeys(cells)).split()), " ".join(labels)
    found = _meaning(labels)
    if unit and (known := _UNIT.fullmatch(unit)):
        field, power = found.get("field"), int(known["power"] or 1)
        if known["mass"]:
            found = {"field": "mass"} if field != "name" or len(cells) > 1 else found
            unit = _PER_LENGTH.get(unit.casefold(), unit.replace("_", "/"))
        elif field in _BY_POWER and power != _BY_POWER[field] and (power == 1 or power > 4):
            found = {}  # A radius of gyration `ix`, a web thickness `s` or a warping constant `H`.
        elif field == "mass" and compact(label) in ("g", "m"):
            found = {}
    return Heading(place, text, label, f"{scales[-1]} {unit}" if unit and scales else unit, **found)


def _plain(cell: str) -> str:
    return normalise(cell[:200])


def _label_and_unit(cell: str) -> tuple[str, str | None]:
    cell = re.sub(r"[)\]] ?([×x*] ?10\S*)$", r" \1", cell)  # As in `I (mm4) x10^4`.
    found = _UNIT.search(cell) if cell != "M" else None
    label, unit = split_unit(cell)
    # In `Wel,y` and `I (x-x)` there is an axis where a unit might be.
    is_whole = found and found.start() <= len(label)
    if unit and not is_whole and not re.fullmatch("(?i)(axis )?[xyzuv -]+", unit) and is_unit(unit):
        return label, unit
    return (cell[: found.start()].strip(), found["unit"]) if found else (cell, None)


def _meaning(labels: Sequence[str]) -> dict[str, str]:
    words = " ".join(labels).casefold()
    if labels and (compact(labels[-1]) in NAMES or re.search(_NAME_WORDS, labels[-1].casefold())):
        return {"field": "name"}
    said = next((field for field, pattern in _WORDS.items() if re.search(pattern, words)), None)
    # A symbol stands alone in a cell, or ends a description of it.
    last_words = [re.split(r"\s", label)[-1].strip("()") for label in labels if said]
    for symbol in (*reversed(labels), *last_words):
        for field, pattern in _SYMBOLS.items():
            found = pattern.fullmatch(compact(symbol).translate(_LATIN))
            if found and (symbol in labels or field == said) and said != "static":
                named = found.groupdict()
                sort = named.get("sort") or named.get("after", "").replace("min", "")
                axis = named.get("axis", "")[:1] or _axis(words)
                letter = named.get("letter", "")
                return {
                    "field": field,
                    "axis": axis,
                    "letter": letter,
                    "sort": sort or _sort(words),
                }
    if said in (None, "other", "static"):
        return {}
    return {"field": said, "axis": _axis(words), "sort": _sort(words)}


def _sort(words: str) -> str:
    return "pl" if "plastic" in words else "el" if "elastic" in words else ""


def _axis(words: str) -> str:
    found = re.search(r"\b([xyzuv])(?: ?-? ?\1)?\b", words.translate(_LATIN))
    if found:
        return found[1]
    return (
        "x" if re.search("major|strong", words) else "v" if re.search("minor|weak", words) else ""
    )
