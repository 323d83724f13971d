"""The ledger by cause. One slip may reach many entries, and is still one slip."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from spanbook.audit.ledger import ERRORS, VERDICTS, Entry, title


@dataclass(frozen=True)
class Group:
    """The entries of one paper that share a cause."""

    title: str
    entries: list[Entry]

    def told(self, key: str) -> list[Any]:
        """The different values that the entries give for a key."""
        return list(dict.fromkeys(entry[key] for entry in self.entries if key in entry))

    @property
    def verdicts(self) -> list[str]:
        """The verdicts that the cause led to, in the ledger's order."""
        return [verdict for verdict in VERDICTS if verdict in self.told("verdict")]

    @property
    def reach(self) -> str:
        """What the cause explains, such as `1 equation and 35 table cells`."""
        *others, last = (
            f"{count} {noun}{'s' * (count > 1)}"
            for noun, count in Counter(map(_noun, self.entries)).items()
        )
        return f"{', '.join(others)} and {last}" if others else last


def by_cause(entries: Iterable[Entry]) -> dict[str, list[Group]]:
    """Each paper's causes. An error that names no cause is its own."""
    groups: dict[str, dict[str, Group]] = {}
    for entry in entries:
        if "cause" in entry or entry["verdict"] in ERRORS:
            name = entry.get("cause") or title(entry["item"], entry.get("cell"))
            of_paper = groups.setdefault(entry["paper"], {})
            of_paper.setdefault(name, Group(name, [])).entries.append(entry)
    return {paper: list(found.values()) for paper, found in groups.items()}


def _noun(entry: Entry) -> str:
    nouns = {"eq": "equation", "table": "table cell" if "cell" in entry else "table"}
    return (nouns | {"figure": "figure"}).get(entry["item"].split()[0], "statement")
