"""What to tell a person whose key or TOML is wrong. No hint is better than a wrong one."""

import re
from collections.abc import Collection
from difflib import SequenceMatcher

from spanbook.cases.text import narrowed

# Below this, look-alikes such as `EI` and `I` are more often another quantity than a slip.
_ALIKE = 0.75
_SYNONYMS = (
    ("length", "span"),
    ("depth", "height", "h"),
    ("rise", "sag"),
    ("e", "modulus", "youngs_modulus", "elastic_modulus"),
    ("i", "inertia", "second_moment", "moment_of_inertia"),
    ("poisson", "nu", "poissons_ratio", "poisson_ratio"),
    ("strength", "fy", "f_y", "yield_strength"),
    ("density", "rho", "unit_weight"),
    ("own_weight", "self_weight"),
    ("couple", "moment"),
    ("at", "position", "x"),
    ("intensity", "udl", "q"),
    ("pitch", "slope"),
)
_RIGIDITY = re.compile(r"(?:(e)_?([ija])|(g)_?(a))(?:_?[xyz]|_\w+)?")
_MARKS = re.compile(r"""[\d½¼¾] ?(""|"'|'')|\d'[ -]*\d|^[\d. /]+['"]$""")
_MARKS_AS_WORDS = 'a mark for feet or inches ends the text; write them as words, as in "8 ft 6 in"'
_ASSIGNMENT = re.compile(r"([\w.-]+)\s*([=:])\s*(.*)")


def plain_name(name: str) -> str:
    """A key or option without the differences that do not matter: case, spaces and hyphens."""
    return re.sub(r"[\s_-]+", "_", narrowed(name).strip()).casefold()


def suggestion(name: str, known: Collection[str], taken: Collection[str] = ()) -> str:
    """The likeliest names that were meant, among those not yet taken, or else the whole list."""
    plain, listed = plain_name(name), f"choose from {', '.join(known)}"
    if product := _RIGIDITY.fullmatch(plain):
        modulus, section = (letter.upper() for letter in product.groups() if letter)
        return f"give {modulus} and {section} under separate keys, not their product; {listed}"
    likeness = {key: _likeness(plain, plain_name(key)) for key in known}
    best = max(likeness.values(), default=0)
    # If the nearest key is given already, the next nearest is no better a guess than any other.
    likeliest = [key for key, score in likeness.items() if score == best and key not in taken]
    return f"did you mean {' or '.join(likeliest)}?" if best >= _ALIKE and likeliest else listed


def _likeness(given: str, key: str) -> float:
    if sorted(given.replace("_", "")) == sorted(key.replace("_", "")):
        return 1
    meanings = {given}.union(*(words for words in _SYNONYMS if given in words))
    if key in meanings:
        return 0.95
    if key.partition("_")[0] in meanings:  # As `span` for `span_x`.
        return 0.9
    return SequenceMatcher(None, given, key).ratio()


def toml_remedy(error: str, line: str) -> str | None:
    """How to mend a line that the TOML parser refused, if that is clear."""
    if table := re.fullmatch(r"\[+\s*([\w.-]+)\s*\]+\s*(#.*)?", line):
        if re.match("Cannot (declare|overwrite|mutate)", error):
            return (
                f"{table[1]} is given twice; start every item with [[{table[1]}]], "
                "in double brackets, and do not also give it as a key"
            )
        return None
    if line.startswith("```"):
        return "delete the lines of backticks"
    if not (found := _ASSIGNMENT.fullmatch(line)):
        return _MARKS_AS_WORDS if _MARKS.search(line) else None
    key, sign, value = found.groups()
    if sign == ":":
        return "a key is followed by =, not by a colon"
    if error.startswith("Cannot overwrite"):
        return f"the key {key} is given twice; delete one of the two lines"
    if error.startswith("Duplicate inline"):
        return "a key is given twice within the braces; delete one of the two"
    return _value_remedy(key, re.sub(r"(^|\s+)#.*", "", value))


def _value_remedy(key: str, value: str) -> str | None:
    opens_text = value.startswith(('"', "'"))
    if not value:
        return f"{key} has no value; give one, or delete the line"
    if _MARKS.search(value):
        return _MARKS_AS_WORDS
    if "\ufffd" in value:
        return "some letters could not be read; save the file as UTF-8"
    if "\\" in value:
        return "a backslash has a special meaning in double quotes; write / in a file's path"
    if opens_text and value.count(value[0]) % 2:
        return "a quote is not closed"
    if re.fullmatch(r'"[^"]*"(\s*,\s*"[^"]*")+', value):
        return f"a list goes in brackets: {key} = [{value}]"
    if value.casefold() in ("true", "false"):
        return f"write {value.casefold()} in small letters"
    if re.fullmatch(r"[+-]?[\d.,]+", value):
        return "write a plain number like 1250 or 0.3, with no comma, and a quantity in quotes"
    if value.startswith(("[", "{")):
        bare = re.search(r"\d ?[^\W\d_eE]|[\[,=]\s*[^\W\d]+\s*[],}]", re.sub(r'"[^"]*"', "", value))
        return "each text and each quantity in a list needs its own quotes" if bare else None
    return None if opens_text else f'text and quantities go in quotes: {key} = "{value}"'
