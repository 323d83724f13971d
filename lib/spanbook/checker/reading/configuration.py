"""The macros that a Jupyter Book or a MyST project defines outside its pages."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from spanbook.checker import limits
from spanbook.checker.limits import Unreadable
from spanbook.checker.reading.tokens import Macro, split

_FILES = ("_config.yml", "myst.yml")
_KEYS = ("macros", "Macros", "math")
_MENTION = re.compile(rf"\b(?:{'|'.join(_KEYS)})\W?\s*:")
_DEPTH = 7


def nearest(page: Path) -> Path | None:
    """The configuration of the book that a page belongs to."""
    candidates = (folder / name for folder in page.resolve().parents[:_DEPTH] for name in _FILES)
    return next((path for path in candidates if path.is_file()), None)


def front_matter(text: str) -> str:
    match = re.match(r"---\n(.*?)\n---", text[: limits.CONFIGURATION_BYTES], re.S)
    return match[1] if match else ""


def macros(text: str) -> dict[str, Macro]:
    """The macros in YAML, in MathJax's form or MyST's."""
    if not _MENTION.search(text):
        return {}
    if len(text) > limits.CONFIGURATION_BYTES:
        raise Unreadable(f"it is larger than {limits.CONFIGURATION_BYTES // 1000} kB")
    try:
        import yaml
    except ImportError:
        raise Unreadable("reading it needs the package PyYAML") from None
    try:
        settings = yaml.safe_load(text)
    except (yaml.YAMLError, ValueError, RecursionError):
        raise Unreadable("it is not valid YAML") from None
    found = {}
    for table in _tables(settings, set()):
        for name, entry in table.items():
            body = entry.get("macro") if isinstance(entry, dict) else entry
            body, *rest = body if isinstance(body, list) and body else [body]
            if isinstance(body, str):
                count = max(map(int, re.findall(r"#([1-9])", body)), default=0)
                default = split(rest[1]) if rest[1:] and isinstance(rest[1], str) else None
                found["\\" + str(name).lstrip("\\")] = Macro(split(body), count, default)
    return found


def _tables(settings: Any, seen: set[int]) -> Iterator[dict[Any, Any]]:
    if isinstance(settings, dict) and id(settings) not in seen:
        seen.add(id(settings))
        for key, value in settings.items():
            if key in _KEYS and isinstance(value, dict):
                yield value
            else:
                yield from _tables(value, seen)
