"""Reading a case file into a structure."""

import re
import tomllib
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from spanbook.cases import kinds
from spanbook.cases.schema import Context, option, plain_name, suggestion
from spanbook.cases.text import read_text
from spanbook.errors import InputError

FORMAT = 1
MOST_BYTES = 1_000_000
_COMMON = ("kind", "title", "format")
_MOST_FAULTS = 10
# What a word processor or a web page puts in place of quotes and spaces.
_WORD_PROCESSED = str.maketrans("“”„\u00a0\u202f\u3000", '"""   ')


@dataclass(frozen=True)
class Case:
    """A structure, with the title and the system of units that its file gave it."""

    structure: Any
    title: str
    imperial: bool
    _kind: kinds.Kind = field(repr=False)
    _given: dict[str, Any] = field(repr=False, compare=False)

    @property
    def kind(self) -> str:
        """The name of the kind, such as `grid`."""
        return self._kind.name


def read_case(path: str | PathLike[str]) -> Case:
    """Read a case file. Files that it names are looked for beside it."""
    data = read_toml(Path(path))
    with naming(path):
        return build_case(data, Path(path).parent)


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
        bare = re.fullmatch(r"[\w-]+\s*=\s*[^\"'\[\s].*", line)
        hint = '; text and quantities go in quotes, as in span = "30 m"' * bool(bare)
        raise InputError(f"not valid TOML: {error}, in {line!r}{hint}") from None


def build_case(data: Mapping[str, Any], folder: Path = Path()) -> Case:
    """Check the tables of a case file and build its structure."""
    kind, title, given = split_case(data)
    context = Context(folder)
    keys = check_keys(kind, given, context)
    imperial = 2 * sum(context.imperial) > len(context.imperial)
    return Case(kind.structure(**keys.arguments()), title, imperial, kind, given)


def check_keys(
    kind: kinds.Kind, given: dict[str, Any], context: Context, excused: Collection[object] = ()
) -> Any:
    """The keys as the kind's schema reads them, or None if only `excused` ones are at fault."""
    try:
        return kind.schema.model_validate(given, context=context)
    except ValidationError as error:
        details = [d for d in error.errors() if not d["loc"] or d["loc"][0] not in excused]
        if details:
            raise InputError("\n  ".join(map(_fault, details[:_MOST_FAULTS]))) from None
        return None


def split_case(data: Mapping[str, Any]) -> tuple[kinds.Kind, str, dict[str, Any]]:
    """The kind, the title, and the keys that belong to the kind."""
    common = {plain_name(key): value for key, value in data.items() if plain_name(key) in _COMMON}
    given = {key: value for key, value in data.items() if plain_name(key) not in _COMMON}
    if len(common) + len(given) < len(data):
        raise InputError("one of kind, title and format is given twice")
    _require_known_format(common.get("format", 1))
    if "kind" not in common:
        near = [key for key in given if suggestion(key, ["kind"]).startswith("did")]
        hint = f" (is {near[0]!r} a misspelling?)" if near else ""
        raise InputError(f"the key kind is missing{hint}; choose from {', '.join(kinds.NAMES)}")
    with naming("kind"):
        kind = kinds.load(option(common["kind"], kinds.NAMES))
    if not isinstance(title := common.get("title", ""), str):
        raise InputError("title must be text in quotes")
    return kind, title, given


def _require_known_format(version: object) -> None:
    if isinstance(version, bool) or not isinstance(version, int) or version < 1:
        raise InputError(f"format must be a whole number from 1, not {version!r}")
    if version > FORMAT:
        raise InputError(
            f"format {version} is newer than this Spanbook, which reads up to {FORMAT}; upgrade it"
        )


def _fault(detail: Mapping[str, Any]) -> str:
    # People count from 1, as the columns of a sweep do.
    where = ".".join(str(part + 1) if isinstance(part, int) else part for part in detail["loc"])
    if detail["type"] == "missing":
        return f"the key {where} is missing"
    if detail["type"] in ("list_type", "tuple_type"):
        return f"{where}: must be a list, in [brackets] or as [[{where}]] tables"
    cause = detail.get("ctx", {}).get("error", detail["msg"])
    return f"{where}: {cause}" if where else str(cause)
