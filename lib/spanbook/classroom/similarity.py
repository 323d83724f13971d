"""Groups of students whose own code is nearly the same, whatever its names and numbers."""

import keyword
import re
from collections.abc import Mapping

ALIKE = 0.8
_RUN = 8
# Two short answers are alike because there are few ways to write them.
_FEWEST_RUNS = 60
_TOKEN = re.compile(r"#.*|\d[\w.]*|\.?[^\W\d]\w*|\*\*|\S")


def alike(code: Mapping[str, str]) -> list[tuple[list[str], float]]:
    """The groups of ids, each with the least share of runs of tokens that joins it."""
    runs = {name: found for name, text in code.items() if len(found := _runs(text)) >= _FEWEST_RUNS}
    groups: list[tuple[list[str], float]] = []
    for name, own in runs.items():
        members, least = [name], 1.0
        for group in list(groups):
            shares = (len(own & runs[other]) / len(own | runs[other]) for other in group[0])
            if share := next((share for share in shares if share >= ALIKE), 0):
                groups.remove(group)
                members, least = group[0] + members, min(least, share, group[1])
        groups.append((members, least))
    return sorted((group for group in groups if len(group[0]) > 1), key=lambda group: -group[1])


def _runs(text: str) -> set[int]:
    tokens = [_kind(token) for token in _TOKEN.findall(text[:100_000]) if token[0] != "#"]
    return {hash(tuple(tokens[start : start + _RUN])) for start in range(len(tokens) - _RUN + 1)}


def _kind(token: str) -> str:
    if token[0].isdigit():
        return "0"
    return "name" if token.isidentifier() and not keyword.iskeyword(token) else token
