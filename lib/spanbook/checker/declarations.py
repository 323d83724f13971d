"""Declarations in comments, such as `% assume: 0 < x < L` or `<!-- given -->`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from spanbook.checker.limits import Unreadable
from spanbook.checker.maths.scope import Scope
from spanbook.checker.reading import notation, tokens, units
from spanbook.checker.reading.parser import parse
from spanbook.checker.reading.tree import Node

_KINDS = ("integer", "odd", "even", "real", "positive", "negative")
_MARK = re.compile(r"(given|new scope)\s*(?:[:(].*)?", re.I | re.S)
_DECLARATION = re.compile(
    rf"(assume|range|unit|function|forget|name|{'|'.join(_KINDS)})s?\s*:\s*(.*)", re.I | re.S
)


class Declaration(NamedTuple):
    keyword: str
    text: str


def find(comment: str) -> Iterator[Declaration]:
    """The declarations in a comment, one to a line or parted by semicolons."""
    for part in re.split(r"(?<!\\);|\n", comment):
        part = re.sub(r"^[\s%]*(check\s*:)?\s*", "", part).strip()
        if match := _MARK.fullmatch(part):
            yield Declaration(match[1].lower(), "")
        elif match := _DECLARATION.fullmatch(part):
            yield Declaration(match[1].lower(), match[2].replace("$", "").strip())


def apply(declaration: Declaration, scope: Scope) -> None:
    """Enter a declaration about symbols in the scope."""
    keyword, text = declaration
    if keyword == "unit":
        return _units(text, scope)
    text = text.replace("<=", r"\le ").replace(">=", r"\ge ").replace("!=", r"\ne ")
    for part in _parts(text):
        if keyword in ("assume", "range"):
            _assume(part, scope)
        elif keyword == "function":
            call = parse(part, lambda name, argument: True)
            if call.kind != "call" or any(arg.kind != "name" for arg in call.args):
                raise Unreadable("write a function with its variables, such as w(x)")
            scope.called.add(call.args[0].value)
            scope.make_function(call.args[0].value, tuple(arg.value for arg in call.args[1:]))
        elif keyword == "forget":
            _forget(_name(part), scope)
        else:
            scope.kinds[_name(part).value] = keyword
            scope.values.clear()
    return None


def _parts(text: str) -> list[tokens.Tokens]:
    greek = "|".join(name[1:] for name in sorted(tokens.GREEK, key=len, reverse=True))
    text = re.sub(rf"(?<![\\a-zA-Z])({greek})(?![a-zA-Z])", r"\\\1", text)
    text = re.sub(r"_([a-zA-Z0-9]{2,})", r"_{\1}", text)
    return notation.cut(tokens.read(text), {","})[0]


def _name(part: tokens.Tokens) -> Node:
    node = parse(part)
    if node.kind != "name":
        raise Unreadable(f"{tokens.spell(part)} is not one symbol")
    return node


def _assume(part: tokens.Tokens, scope: Scope) -> None:
    condition = notation.condition(part, parse)
    if "=" in condition.value:
        raise Unreadable("an equation cannot be assumed in a comment; display it and mark it given")
    # A new range for the same symbol replaces the old one, as on the next part of a beam.
    scope.ranges = [old for old in scope.ranges if _subject(old) != _subject(condition)]
    scope.ranges.append(condition)


def _subject(condition: Node) -> Node:
    return condition.args[1] if len(condition.args) == 3 else condition


def _forget(name: Node, scope: Scope) -> None:
    for label in (name.value, *[name.base + "_"] * bool(name.args)):
        scope.forget(label)
        scope.premises = [p for p in scope.premises if not any(label in s.names() for s in p[:2])]
    scope.ranges = [each for each in scope.ranges if name.value not in each.names()]
    for names in (scope.called, scope.squares, scope.unread):
        names.discard(name.value)
    for table in (scope.functions, scope.kinds, scope.units):
        table.pop(name.value, None)


def _units(text: str, scope: Scope) -> None:
    """Read `q in kN/m, L, x in m`, where each unit is for the symbols before it."""
    waiting: list[str] = []
    for item in re.split(r"(?<!\\),(?![^{]*\})", text):
        match = re.fullmatch(r"\s*(.+?)\s*(?:\sin\s|=|:|\[)\s*(.+?)\]?\s*", item, re.S)
        waiting.append(_name(_parts(match[1] if match else item)[0]).value)
        if match:
            written = units.spelling(tokens.read(match[2]))
            if not (unit := units.parse("rad" if written == "1" else written.removeprefix("1"))):
                raise Unreadable(f"{match[2]} is not a known unit")
            scope.units |= dict.fromkeys(waiting, unit)
            waiting = []
    if waiting:
        raise Unreadable(f"{waiting[-1]} is given no unit; write, say, {waiting[-1]} in kN/m")
