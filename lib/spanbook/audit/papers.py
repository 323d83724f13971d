"""What a project knows of each paper that it audits: notebooks/papers/NAME.toml."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from spanbook.errors import InputError
from spanbook.project import read_toml

# Each key of the file, and the word for its items in the ledger.
_NUMBERED = {"equations": "eq", "tables": "table", "figures": "figure"}
_MOST_ITEMS = 10_000


@dataclass(frozen=True)
class Paper:
    """A paper's subject, its numbered `items` as the ledger names them, and what it prints."""

    subject: str
    citation: str = ""
    items: tuple[str, ...] = ()
    printed: dict[str, Any] = field(default_factory=dict)


def papers(root: Path) -> dict[str, Paper]:
    """The papers of the project under `root`, by name."""
    return {path.stem: _read(path) for path in sorted(root.glob("notebooks/papers/*.toml"))}


def unexamined(root: Path, entries: Iterable[Mapping[str, Any]]) -> dict[str, list[str]]:
    """The numbered items that have no entry, for each paper that has any."""
    recorded = {(entry["paper"], entry["item"]) for entry in entries}
    lacking = {
        name: [item for item in paper.items if (name, item) not in recorded]
        for name, paper in papers(root).items()
    }
    return {name: items for name, items in lacking.items() if items}


def _read(path: Path) -> Paper:
    data = read_toml(path)
    items = tuple(
        f"{word} {number}"
        for key, word in _NUMBERED.items()
        for number in _numbers(data.pop(key, 0), f"{path}: {key}")
    )
    kinds = {"subject": str, "citation": str, "printed": dict}
    for key, value in data.items():
        if key not in kinds:
            known = ", ".join([*kinds, *_NUMBERED])
            raise InputError(f"{path}: there is no key {key}; the keys are {known}")
        if not isinstance(value, kinds[key]):
            wanted = "a [printed] table" if key == "printed" else "text in quotes"
            raise InputError(f"{path}: {key} must be {wanted}")
    return Paper(**{"subject": path.stem, **data}, items=items)


def _numbers(given: object, place: str) -> Iterable[object]:
    if type(given) is int and 0 <= given <= _MOST_ITEMS:
        return range(1, given + 1)
    if isinstance(given, list) and all(type(each) in (str, int) for each in given):
        return given
    raise InputError(f'{place} must be a count, or a list such as ["2.1", "2.2"], not {given!r}')
