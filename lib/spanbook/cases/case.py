"""Reading a case file into a structure."""

import math
import re
import tomllib
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from spanbook.cases import kinds
from spanbook.cases.hints import plain_name, suggestion, toml_remedy
from spanbook.cases.messages import restating
from spanbook.cases.schema import Context, UnknownKeyError, option
from spanbook.cases.text import read_text
from spanbook.errors import InputError
from spanbook.structures.result import Structure

FORMAT = 1
MOST_BYTES = 1_000_000
# What a calculation sheet's title block holds, besides the title.
CREDITS = ("project", "author", "checker")
_COMMON = ("kind", "title", "format", *CREDITS)
_MOST_FAULTS = 10
_BARE_REFUSAL = re.compile(r"^(.* must .*, not )(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)$", re.MULTILINE)
# What a word processor or a web page puts in place of quotes and spaces.
_WORD_PROCESSED = str.maketrans("“”„\u00a0\u202f\u3000", '"""   ')


@dataclass(frozen=True)
class Case:
    """A case file that has been read, and not yet solved.

    Attributes
    ----------
    structure : structure
        In SI units.
    title : str
        As the file gives it.
    imperial : bool
        Whether it is to be displayed in imperial units.
    warnings : tuple of str
        Doubts about the input.
    """

    structure: Structure
    title: str
    imperial: bool
    _kind: kinds.Kind = field(repr=False)
    _given: dict[str, Any] = field(repr=False, compare=False)
    # Doubts about how the file was read. A solution puts them before the solver's own.
    warnings: tuple[str, ...] = field(default=(), compare=False, kw_only=True)
    _credits: dict[str, str] = field(default_factory=dict, repr=False, compare=False, kw_only=True)

    @property
    def kind(self) -> str:
        """The name of the kind, such as `grid`."""
        return self._kind.name


def read_case(path: str | PathLike[str], *, imperial: bool | None = None) -> Case:
    """Read a case file. Files that it names are looked for beside it.

    `imperial` overrules the system of units in which the file is written.

    Raises
    ------
    InputError
        If the file cannot be read or used.
    """
    data = read_toml(Path(path))
    with naming(path):
        return build_case(data, Path(path).parent, imperial)


@contextmanager
def naming(place: object) -> Iterator[None]:
    """Put a file or a key in front of the message of any bad input."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def read_toml(path: Path) -> dict[str, Any]:
    """The tables of a case file, not yet checked."""
    text = read_text(path, most_bytes=MOST_BYTES).text
    with naming(path):
        return parse_toml(text)


def parse_toml(text: str) -> dict[str, Any]:
    """The tables of a case file, or an error that quotes the faulty line."""
    with suppress(RecursionError, ValueError):
        return tomllib.loads(text)
    try:
        return tomllib.loads(text.translate(_WORD_PROCESSED))
    except (RecursionError, ValueError) as error:
        found = re.search(r"at line (\d+)", str(error))
        lines = text.split("\n") if found else text.rstrip().split("\n")
        line = lines[int(found[1]) - 1 if found else -1].strip()[:100]
        hint = f"; {remedy}" if (remedy := toml_remedy(str(error), line)) else ""
        raise InputError(f"not valid TOML: {error}, in {line!r}{hint}") from None


def build_case(
    data: Mapping[str, Any], folder: Path = Path(), imperial: bool | None = None
) -> Case:
    """Check the tables of a case file and build its structure."""
    kind, title, given = split_case(data)
    context = Context(folder)

    def is_imperial() -> bool:
        return 2 * sum(context.imperial) > len(context.imperial) if imperial is None else imperial

    with _as_typed(given, context, is_imperial):
        keys = check_keys(kind, given, context)
    arguments = keys.arguments()
    with restating(is_imperial(), names_in(given)), _as_typed(given, context, is_imperial):
        structure = kind.structure(**arguments)
    warnings = (*_keyed(context.doubts, given), *keys.warnings())
    credits = {plain_name(key): text for key, text in data.items() if plain_name(key) in CREDITS}
    return Case(structure, title, is_imperial(), kind, given, warnings=warnings, _credits=credits)


def names_in(given: dict[str, Any]) -> list[str]:
    """What the user called the load cases, combinations and sections."""
    named = ((plain_name(key.rpartition(".")[2]), value) for key, value in flattened(given))
    return [value for key, value in named if key in ("name", "case") and isinstance(value, str)]


@contextmanager
def _as_typed(
    given: dict[str, Any], context: Context, wanted: Callable[[], bool]
) -> Iterator[None]:
    """Quote a refused value as the file has it, where a solver would give a bare SI number."""

    def quoted(found: re.Match[str]) -> str:
        number, words = float(found[2]), set(map(plain_name, re.findall(r"\w+", found[1])))
        alike = [t for t, size in context.typed.items() if math.isclose(size, number, rel_tol=1e-5)]
        named = [
            value
            for key, value in flattened(given)
            if value in alike and plain_name(key.rstrip(".0123456789").rpartition(".")[2]) in words
        ]
        # A whole number may be a count that happens to equal some quantity.
        texts = named or ([] if number.is_integer() else alike)
        return f"{found[1]}{texts[0]!r}" if texts else found[0]

    try:
        yield
    except InputError as error:
        if not wanted():
            raise
        raise type(error)(_BARE_REFUSAL.sub(quoted, str(error))) from None


def flattened(value: Any, name: str = "") -> Iterator[tuple[str, Any]]:
    """Every single value within tables and lists, by a dotted name that counts from 1."""
    if not isinstance(value, dict | list):
        yield name, value
        return
    for step, item in value.items() if isinstance(value, dict) else enumerate(value, 1):
        yield from flattened(item, f"{name}.{step}" if name else str(step))


def _keyed(doubts: list[tuple[object, str]], given: dict[str, Any]) -> list[str]:
    """Each doubt as a sentence, after the key that it is about."""
    keys = {id(value): f"{key}: " for key, value in flattened(given)} if doubts else {}
    found = list(dict.fromkeys(f"{keys.get(id(value), '')}{doubt}." for value, doubt in doubts))
    if (more := len(found) - _MOST_FAULTS) > 1:
        return [*found[:_MOST_FAULTS], f"There are {more} more doubts of this sort in the case."]
    return found


def check_keys(
    kind: kinds.Kind, given: dict[str, Any], context: Context, excused: Collection[object] = ()
) -> Any:
    """The keys as the kind's schema reads them, or None if only `excused` ones are at fault."""
    try:
        return kind.schema.model_validate(given, context=context)
    except ValidationError as error:
        details = [d for d in error.errors() if not d["loc"] or d["loc"][0] not in excused]
        if details:
            faults = (_fault(detail, kind) for detail in details[:_MOST_FAULTS])
            raise InputError("\n  ".join(faults)) from None
        return None


def split_case(data: Mapping[str, Any]) -> tuple[kinds.Kind, str, dict[str, Any]]:
    """The kind, the title, and the keys that belong to the kind."""
    common = {plain_name(key): value for key, value in data.items() if plain_name(key) in _COMMON}
    given = {key: value for key, value in data.items() if plain_name(key) not in _COMMON}
    if len(common) + len(given) < len(data):
        raise InputError(f"one of {', '.join(_COMMON)} is given twice")
    _require_known_format(common.get("format", 1))
    if "kind" not in common:
        near = [key for key in given if suggestion(key, ["kind"]).startswith("did")]
        hint = f" (is {near[0]!r} a misspelling?)" if near else ""
        raise InputError(f"the key kind is missing{hint}; choose from {', '.join(kinds.NAMES)}")
    with naming("kind"):
        kind = kinds.load(option(common["kind"], kinds.NAMES))
    for key in ("title", *CREDITS):
        if not isinstance(common.get(key, ""), str):
            raise InputError(f"{key} must be text in quotes")
    return kind, common.get("title", ""), given


def _require_known_format(version: object) -> None:
    if isinstance(version, bool) or not isinstance(version, int) or version < 1:
        raise InputError(f"format must be a whole number from 1, not {version!r}")
    if version > FORMAT:
        raise InputError(
            f"format {version} is newer than this Spanbook, which reads up to {FORMAT}; upgrade it"
        )


def _fault(detail: Mapping[str, Any], kind: kinds.Kind) -> str:
    # People count from 1, as the columns of a sweep do.
    where = ".".join(str(part + 1) if isinstance(part, int) else part for part in detail["loc"])
    if detail["type"] == "missing":
        return f"the key {where} is missing"
    if detail["type"] in ("list_type", "tuple_type"):
        is_table = isinstance(detail["input"], dict)
        form = f"so start each item with [[{where}]]" if is_table else "in [brackets]"
        return f"{where}: must be a list, {form}"
    cause = detail.get("ctx", {}).get("error", detail["msg"])
    if where and isinstance(cause, UnknownKeyError):
        belongs = kind.schema.spelling(cause.key) or plain_name(cause.key) in _COMMON
        if belongs and "did you mean" not in str(cause):
            cause = f"{cause}. If it is a key of the whole case, move it above the first [[table]]"
    return f"{where}: {cause}" if where else str(cause)
