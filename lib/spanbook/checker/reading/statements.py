"""Cutting a display into statements: chains of sides, with what links and qualifies them."""

import re
from dataclasses import dataclass, field, replace
from itertools import pairwise, takewhile

from spanbook.checker.limits import Unreadable
from spanbook.checker.reading import units
from spanbook.checker.reading.notation import ORDERS, plain, solid
from spanbook.checker.reading.tokens import (
    CLOSERS,
    OPENERS,
    TEXT,
    Stream,
    Token,
    Tokens,
    braced,
    read,
    spell,
)

EQUALS = frozenset({"=", r"\approx"})
_RELATIONS = EQUALS | ORDERS | {r"\sim", r"\propto", r"\ll", r"\gg", r"\in"}
_OPERATORS = frozenset({"+", "-", r"\times", r"\cdot", "/", r"\pm", r"\mp"})
_ARROWS = frozenset({r"\implies", r"\iff"})
_BREAKS = _ARROWS | {r"\\", r"\quad", ",", ";", ":", r"\therefore", r"\to", r"\forall"}
_LAYOUTS = re.compile(
    r"\\(begin|end)\{(aligned|alignedat|split|gathered|multlined|align|gather|equation|eqnarray)\}"
)
_SYSTEMS = re.compile(r"\\begin\{(cases|dcases|rcases|array|matrix)\}")
_DIRECTION = re.compile(
    r"\((?:\\\w*(?:arrow\w*)|\\to|[-+|]|[^\x00-\x7f\w])+\)|\\mathrm\{+\([^\d()]+\)\}+"
)
_QUALIFIERS = re.compile(r"\b(at|for|if|when|on)( all| each| every| odd| even)?$", re.I)


@dataclass
class Statement:
    """Sides joined by relations. With an empty first side it carries on the chain before it."""

    sides: list[Tokens]
    relations: list[Token]
    arrow: str = ""
    shares_arrow: bool = False  # it is the second consequence of one arrow
    alternative: bool = False
    conditions: list[Tokens] = field(default_factory=list)
    words: str = ""


@dataclass
class _Piece:
    """Tokens between two breaks, and the breaks and words that come before them."""

    tokens: Tokens = field(default_factory=list)
    relations: list[int] = field(default_factory=list)
    before: list[str] = field(default_factory=list)
    words: str = ""

    def first(self) -> str:
        return solid(self.tokens)[0].text

    def absorb(self, other: "_Piece") -> None:
        self.relations += [len(self.tokens) + place for place in other.relations]
        self.tokens += other.tokens


def statements(tokens: Tokens) -> list[Statement]:
    """The statements of a display, in order."""
    found: list[Statement] = []
    row: list[Statement] = []
    waiting: list[Tokens] = []
    arrow = ""
    pieces = _joined(_pieces(tokens))
    for place, (piece, following) in enumerate(pairwise([*pieces, _Piece()])):
        arrows = [mark for mark in piece.before if mark in _ARROWS]
        if arrows or r"\\" in piece.before:
            row, arrow = [], arrows[0] if arrows else ""
        if piece.words and row:
            row[-1].words += " " + piece.words
        if not solid(piece.tokens):
            continue
        if not piece.relations and not row:
            piece.relations = _enclosed_signs(piece.tokens)
        if _qualifies(piece, following, bool(row)) and (row or following.relations):
            first, *others = _alternatives(piece, _take_list(pieces[place + 1 :]))
            found += [replace(s, conditions=[*s.conditions, *each]) for each in others for s in row]
            for target in [statement.conditions for statement in row] or [waiting]:
                target += first
        elif piece.relations:
            cuts = zip([-1, *piece.relations], [*piece.relations, None], strict=True)
            sides = [_trimmed(piece.tokens[start + 1 : end]) for start, end in cuts]
            sides[-1], remark = _without_direction(sides[-1])
            relations = [piece.tokens[place] for place in piece.relations]
            alternative = "or" in (piece.words, following.words)
            arrow = arrow if piece.words in ("", "and", "or") or arrows else ""
            row.append(Statement(sides, relations, arrow, bool(row), alternative, waiting, remark))
            found.append(row[-1])
            waiting = []
        elif row:
            row[-1].words += " " + plain(piece.tokens)
        elif len(pieces) == 1 or following.before and not following.relations:
            found.append(Statement([_trimmed(piece.tokens)], []))
    return found


def _qualifies(piece: _Piece, following: _Piece, after_statement: bool) -> bool:
    """Is this a condition on an equation, such as `at x = 0` or `0 < x < a`?"""
    signs = {token.text for token in piece.tokens} & _RELATIONS
    outer = {piece.tokens[place].text for place in piece.relations}
    if not signs:
        return False
    simple = len(piece.relations) == 1 and len(solid(piece.tokens[: piece.relations[0]])) == 1
    listed = simple and following.before == [","] and not following.relations
    listed = listed and bool(re.match(r"\d|-|\\pm", spell(following.tokens)))
    if simple and (":" in following.before or (listed and after_statement)):
        return True
    if _QUALIFIERS.search(piece.words) and (simple or not outer & EQUALS):
        return after_statement or bool(following.relations)
    return not outer & EQUALS and (after_statement or ":" in following.before)


def _take_list(later: list[_Piece]) -> list[Tokens]:
    """Take the further values of a condition out of the pieces that follow it."""
    listed = []
    for piece in later:
        if piece.before != [","] or piece.relations or not solid(piece.tokens):
            break
        listed.append(_trimmed(piece.tokens))
        piece.tokens = []
    return listed


def _alternatives(piece: _Piece, listed: list[Tokens]) -> list[list[Tokens]]:
    """The conditions to test under: both of `x = 0, L`, or the whole numbers of `n = 1, 3, …`."""
    if not listed or [piece.tokens[place].text for place in piece.relations] != ["="]:
        return [[piece.tokens]]
    name, start = piece.tokens[: piece.relations[0]], piece.tokens[piece.relations[0] + 1 :]
    first, second = plain(start), plain(listed[0])
    if not any(plain(each) == "dots" for each in listed):
        return [[piece.tokens], *([name + read("=") + each] for each in listed)]
    if not re.fullmatch("[0-9]{1,6}", first):
        return [[name + read(r"\text{whole}")]]
    kind = ("even", "odd")[int(first) % 2] if second == str(int(first) + 2) else "whole"
    least = [name + read(rf"\ge {first}")] * (int(first) > 1)
    return [[name + read(rf"\text{{{kind}}}"), *least]]


def _enclosed_signs(tokens: Tokens) -> list[int]:
    """The places of equals signs inside brackets. They cannot be read, but must be reported."""
    places, depth = [], 0
    for place, token in enumerate(tokens):
        depth += (token.text == "{") - (token.text == "}")
        if token.text in EQUALS and not depth:
            places.append(place)
    return places


def _opens_system(stream: Stream) -> bool:
    """Does the environment that begins here hold equations, and not the entries of a matrix?"""
    body = takewhile(lambda token: not token.text.startswith(r"\end"), stream.ahead())
    return any(token.text in _RELATIONS for token in body)


def _without_direction(side: Tokens) -> tuple[Tokens, str]:
    """A side without a closing remark such as (↓), which may stand in for a sign."""
    for start in range(max(len(side) - 24, 1), len(side)):
        if side[start].text in ("(", r"\mathrm") and _DIRECTION.fullmatch(
            spell(solid(side[start:]))
        ):
            return _trimmed(side[:start]), "direction"
    return side, ""


def _trimmed(tokens: Tokens) -> Tokens:
    while tokens and tokens[-1].text in (" ", ".", r"\right."):
        tokens = tokens[:-1]
    return tokens if solid(tokens) else []


def _pieces(tokens: Tokens) -> list[_Piece]:
    stream, pieces, depth, columns = Stream(tokens), [_Piece()], 0, 0
    systems: list[str] = []

    def close(mark: str) -> None:
        if solid(pieces[-1].tokens):
            pieces.append(_Piece())
        pieces[-1].before.append(mark)

    while stream:
        token = stream.take()
        text, piece = token.text, pieces[-1]
        at_start = not depth and (not piece.tokens or not solid(piece.tokens))
        if _LAYOUTS.fullmatch(text):
            if text == r"\begin{alignedat}":
                stream.argument()
        elif (
            at_start
            and text in (r"\{", r"\left.")
            and stream.peek().startswith(r"\begin")
            and _opens_system(stream)
        ):
            systems.append(r"\}")
        elif at_start and _SYSTEMS.fullmatch(text) and _opens_system(stream):
            systems.append(text.replace("begin", "end"))
            if "array" in text:
                stream.argument()
        elif systems and not depth and text in (systems[-1], r"\right."):
            systems.pop()
        elif at_start and text == "{" and _holds_relation(stream):
            stream.push(stream.until("}"))
        elif depth > 0 and _breaks_bracket(text, piece):
            continue
        elif depth > 0 or text in OPENERS or text.startswith(r"\begin"):
            depth += text in OPENERS or text.startswith(r"\begin")
            depth -= text in CLOSERS or text.startswith(r"\end")
            piece.tokens.append(Token(text.replace("dcases", "cases"), token.at))
            if text in EQUALS and _unclosed(piece, stream):
                piece.relations.append(len(piece.tokens) - 1)
                depth = 0
        elif text == "&":
            columns += 1
            if at_start:
                piece.before.append("&")
            elif not columns % 2 and solid(piece.tokens)[-1].text not in _RELATIONS:
                close(r"\quad")
        elif text in _BREAKS and not _groups_digits(token, piece, stream):
            columns *= text != r"\\"
            close(text)
        elif text in TEXT | {r"\mathrm"} and stream.peek() == "{":
            inner = stream.argument()
            cut = next((n for n, each in enumerate(inner) if each.text == "("), 0)
            if (
                cut
                and units.parse(units.spelling(inner[:cut]))
                and not units.parse(units.spelling(inner))
            ):
                piece.tokens += [token, *braced(inner[:cut], token.at)]
                close("words")
                pieces[-1].words = spell(inner[cut:])
            elif _is_prose(text, inner, piece, stream):
                close("words")
                pieces[-1].words = f"{pieces[-1].words} {spell(inner)}".strip(" ,.")
                if spell(inner).endswith(":"):
                    pieces[-1].words = ""
            else:
                piece.tokens += [token, *braced(inner, token.at)]
        else:
            if text in _RELATIONS:
                piece.relations.append(len(piece.tokens))
            piece.tokens.append(token)
    return pieces


def _holds_relation(stream: Stream) -> bool:
    """Do the braces just opened hold a whole equation, as after a colour?"""
    try:
        inner = Stream(list(stream.ahead())).until("}")
    except Unreadable:
        return False
    depth = 0
    for token in inner:
        depth += (token.text in OPENERS) - (token.text in CLOSERS)
        if token.text in EQUALS and not depth:
            return True
    return False


def _breaks_bracket(text: str, piece: _Piece) -> bool:
    """Is this a line break inside brackets, and not one between the rows of `cases`?"""
    if text not in (r"\\", "&"):
        return False
    marks = [token.text[:4] for token in piece.tokens]
    return marks.count(r"\beg") + marks.count(r"\sub") == marks.count(r"\end")


def _unclosed(piece: _Piece, stream: Stream) -> bool:
    """Is a bracket open that never closes? It must not swallow the steps that follow."""
    texts = [token.text for token in (*piece.tokens, *stream.ahead())]
    return sum((text in OPENERS) - (text in CLOSERS) for text in texts) > 0


def _groups_digits(comma: Token, piece: _Piece, stream: Stream) -> bool:
    if comma.text != "," or not piece.tokens or not piece.tokens[-1].text.isdigit():
        return False
    following = "".join(token.text[0] for token, _ in zip(stream.ahead(), range(4), strict=False))
    return bool(re.match(r"\d{3}(?!\d)", following))


def _is_prose(command: str, inner: Tokens, piece: _Piece, stream: Stream) -> bool:
    text, before = spell(inner), solid(piece.tokens)
    last = before[-1].text if before else ""
    if command == r"\mathrm":
        return text in ("and", "or", "for", "at", "if", "where", "with", "so", "when")
    if units.parse(units.spelling(inner)) or last in ("_", "^") or len(plain(inner)) < 2:
        return False
    if last in _OPERATORS | _RELATIONS or text[0].isdigit() or stream.peek() in ("_", "^", "("):
        return False
    if last.isdigit() and not re.match(r"[(,.]|(and|or|for|at|if|wh|with|so|to|by|as)", text):
        return " " in text  # one word after a number is meant as its unit
    return bool(before) or text.endswith(":") or stream.peek() not in _RELATIONS | {"&"}


def _joined(pieces: list[_Piece]) -> list[_Piece]:
    """Join the pieces of a chain that runs over several rows or has wide spaces in it."""
    joined: list[_Piece] = []
    for piece in pieces:
        earlier = next((p for p in reversed(joined) if solid(p.tokens)), None)
        if earlier and solid(piece.tokens) and _continues(earlier, piece):
            while earlier.tokens[-1].text in (" ", "."):
                earlier.tokens.pop()
                if not earlier.tokens:
                    break
            # A sign repeated on both sides of a line break counts once.
            repeated = earlier.tokens and earlier.tokens[-1].text == piece.first()
            if repeated and piece.first() in _OPERATORS | EQUALS:
                earlier.tokens.pop()
                earlier.relations = [p for p in earlier.relations if p < len(earlier.tokens)]
            earlier.absorb(piece)
        else:
            joined.append(piece)
    return joined


def _continues(earlier: _Piece, piece: _Piece) -> bool:
    first, last = piece.first(), solid(earlier.tokens)[-1].text
    if set(piece.before) & _ARROWS:
        return False
    if first in _RELATIONS:
        # A remark may stand between two links, but the chain is the statement before it.
        return (
            bool(earlier.relations)
            and not earlier.words
            or not set(earlier.before) - {"&"}
            or (not earlier.relations and r"\\" in earlier.before)
        )
    if last in _OPERATORS | _RELATIONS:
        return True
    if set(piece.before) - {r"\\", r"\quad", "&"}:
        return False
    if first in _OPERATORS or first == r"\left.":
        return not (piece.relations and earlier.relations) or first not in ("-", r"\left.")
    if piece.relations or r"\\" in piece.before:
        return False
    # After a wide space come a unit or further factors, unless it is a remark or a line's number.
    if first in TEXT | {r"\mathrm"}:
        return bool(units.parse(units.spelling(piece.tokens)))
    return first not in ("(", "[", "|", r"\square", r"\blacksquare", r"\checkmark", r"\dots", ".")
