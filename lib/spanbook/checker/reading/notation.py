"""Patterns of several tokens: names, Leibniz's derivatives, differentials, ranges and cases."""

import re
from collections.abc import Callable, Collection
from itertools import islice

from spanbook.checker import limits
from spanbook.checker.limits import Unreadable
from spanbook.checker.reading.tokens import (
    CLOSERS,
    GREEK,
    OPENERS,
    TEXT,
    UPRIGHT,
    Stream,
    Token,
    Tokens,
    braced,
    read,
    spell,
    words,
)
from spanbook.checker.reading.tree import Node, number

Parse = Callable[[Tokens], Node]

DOTS = {r"\dot": 1, r"\ddot": 2, r"\dddot": 3}
DRESSES = frozenset(
    rf"\{name}"
    for name in words("bar hat tilde check breve acute grave mathbf mathcal mathscr mathsf mathbb")
)
ORDERS = frozenset({"<", ">", r"\le", r"\ge", r"\ne"})
TIME = Node("name", value="t", written="t")
INFINITY = Node("constant", value="infty")


def is_letter(text: str) -> bool:
    return text in GREEK or (len(text) == 1 and text.isalpha())


def solid(tokens: Tokens) -> Tokens:
    """Tokens without spaces."""
    return [token for token in tokens if token.text != " "]


def plain(tokens: Tokens) -> str:
    """Tokens without fonts, braces or backslashes, so that each name has one spelling."""
    kept = (t.text for t in solid(tokens) if t.text not in UPRIGHT | {"{", "}"})
    return "".join(kept).replace("\\", "")


def is_name(tokens: Tokens) -> bool:
    kept = [token.text for token in solid(tokens) if token.text not in DRESSES | {"{", "}"}]
    return len(kept) == 1 and is_letter(kept[0])


def is_one_name(stream: Stream) -> bool:
    """Is the argument that follows a name, and not a formula or a number?"""
    inner = Stream(list(stream.ahead())).argument()
    return not re.search(r"[-+^(]|\\frac|^[\d.]", spell(inner))


def is_sum(text: str) -> bool:
    return bool(re.search(r".[-+].", text))


def complaint(text: str) -> str:
    """Why a token cannot be read."""
    if text in (r"\dots", r"\vdots", r"\ddots"):
        return "the terms that the dots stand for are not read"
    return f"{text} is not read here" if text else "it ends too soon"


def cut(tokens: Tokens, marks: Collection[str]) -> tuple[list[Tokens], list[str]]:
    """The parts between the marks that stand outside all brackets, and those marks."""
    parts, found, depth = [list[Token]()], [], 0
    for token in tokens:
        depth += (token.text in OPENERS) - (token.text in CLOSERS)
        if token.text in marks and not depth:
            parts.append([])
            found.append(token.text)
        else:
            parts[-1].append(token)
    return parts, found


def primes(stream: Stream) -> int:
    count = 0
    while stream.skip("'"):
        count += 1
    return count


def _letter(stream: Stream) -> tuple[str, Tokens]:
    token = stream.word()
    if token.text in DRESSES | UPRIGHT:
        inner = stream.argument()
        written = [token, *braced(inner, token.at)]
        if not plain(inner) or any(t.text in ("+", "=", "^", r"\frac", "(") for t in inner):
            raise Unreadable(f"cannot read {spell(written)[:40]}")
        base, mark, subscript = plain(inner).partition("_")
        if token.text == r"\mathbf" or "mathbf" in base:
            base = "vec" + base.replace("mathbf", "")
            if re.fullmatch("[A-Za-z]{2,}", spell(solid(inner))):
                raise Unreadable("products of vectors are not read")
        elif token.text in DRESSES:
            base += token.text[1:].removeprefix("math")
            base = "vec" * (base in ("ihat", "jhat", "khat", "ehat", "rhat", "nhat")) + base
        return base + mark + subscript, written
    if not is_letter(token.text):
        raise Unreadable(complaint(token.text))
    if token.text == r"\Delta" and stream.peek() == "{":
        stream.push(stream.argument())
    if token.text == r"\Delta" and (is_letter(stream.peek()) or stream.peek() == r"\mathbf"):
        label, written = _letter(stream)
        return ("vec" if label.startswith("vec") else "") + "Delta" + label, [token, *written]
    return token.text.lstrip("\\"), [token]


def decorated_name(stream: Stream, parse: Parse | None) -> tuple[Node, int, Tokens | None]:
    """A name with its subscript, then its primes and its exponent, written in any order."""
    label, written = _letter(stream)
    if label == "d" and len(written) > 1 and is_letter(stream.peek()):
        differential = name(stream, parse)
        return Node("name", (), "d" + differential.value, "d" + differential.written), 0, None
    count, power, subscript, star = 0, None, None, ""
    while True:
        count += primes(stream)
        if subscript is None and stream.skip("_"):
            subscript = stream.argument()
        elif power is None and stream.skip("^"):
            raised = stream.argument()
            text = plain(raised)
            if set(text) == {"'"}:
                count += len(text)
            elif label.startswith("vec") and re.fullmatch(r"-?(mathsf)?T|-?\d", text):
                power = raised
            elif (
                label.startswith("vec")
                or text in ("ast", "star", "+", "-", "dagger", "(0)", "(1)", "(2)")
                or (raised and raised[0].text in UPRIGHT and text not in ("iv", "IV"))
            ):
                star = "*" if text in ("ast", "star") else spell(raised)
            else:
                power = raised
        else:
            break
    shown, indices = spell(written), tuple[Node, ...]()
    if star:
        label, shown = label + ("star" if star == "*" else f"^{star}"), f"{shown}^{{{star}}}"
    if subscript is not None:
        label += "_" + plain(subscript)
        shown += "_" + (spell(subscript) if len(subscript) == 1 else f"{{{spell(subscript)}}}")
        indices = _indices(subscript, parse) if parse else ()
    return Node("name", indices, label, shown), count, power


def name(stream: Stream, parse: Parse | None = None) -> Node:
    """A name, leaving any exponent unread."""
    node, count, power = decorated_name(stream, parse)
    if power is not None:
        stream.push([Token("^", 0), *braced(power, 0)])
    return primed(node, count)


def primed(node: Node, count: int) -> Node:
    """The separate symbol that primes make, as in x′."""
    if not count:
        return node
    return Node("name", (), node.value + "'" * count, node.written + "'" * count)


def _indices(subscript: Tokens, parse: Parse) -> tuple[Node, ...]:
    text = spell(solid(subscript))
    if re.fullmatch("[ijkmn]{2}", text):
        return tuple(parse([token]) for token in solid(subscript))
    index = r"(?:\d*[a-zA-Z]|\d+)(?:/\d)?"
    if re.fullmatch(rf"-?{index}(?:[-+,]{index})*", text, re.A) and not re.match(
        r"\d[a-hp-z]", text
    ):
        return tuple(parse(part) for part in cut(subscript, {","})[0])
    return ()


def assignment(tokens: Tokens, mark: str) -> tuple[Node | None, Tokens]:
    """The variable and the value in `x = 0`, or only the value."""
    parts, _ = cut(tokens, {mark})
    if len(parts) != 2:
        return None, tokens
    stream = Stream(parts[0])
    variable = name(stream)
    if stream.peek():
        raise Unreadable(f"cannot read {spell(tokens)[:40]}")
    return variable, parts[1]


def _skip_d(stream: Stream) -> bool:
    if stream.skip("d", r"\partial"):
        return True
    ahead = solid(list(islice(stream.ahead(), 10)))
    if ahead and ahead[0].text in UPRIGHT:
        for length in (2, 4, 6):
            if [t.text for t in ahead[1:length]] in (
                ["d"],
                ["{", "d", "}"],
                ["{", "{", "d", "}", "}"],
            ):
                for _ in range(length):
                    stream.word()
                return True
    return False


def _order(stream: Stream) -> int:
    text = plain(stream.argument()) if stream.skip("^") else "1"
    if not re.fullmatch("[0-9]{1,2}", text) or not 0 < int(text) <= limits.DERIVATIVE_ORDER:
        raise Unreadable(f"a derivative's order must be from 1 to {limits.DERIVATIVE_ORDER}")
    return int(text)


def _variables(stream: Stream) -> list[tuple[Node, int]]:
    found = []
    while _skip_d(stream):
        if stream.skip("{"):
            stream.push(stream.until("}"))
        if stream.peek() in DOTS:
            raise Unreadable("derivatives with respect to a velocity are not read")
        if not (is_letter(stream.peek()) or stream.peek() in DRESSES):
            return []
        found.append((name(stream), _order(stream)))
    return found


def derivative(stream: Stream) -> tuple[tuple[tuple[Node, int], ...], Tokens] | None:
    """Take `\\frac{d^2 w}{dx^2}` or `dw/dx`, if one follows: its variables and its operand."""
    if stream.peek() not in UPRIGHT | {r"\frac", "d", r"\partial"}:
        return None
    probe = Stream(list(islice(stream.ahead(), 400)))
    length, fraction = len(probe), probe.skip(r"\frac")
    try:
        above, below = (
            (Stream(probe.argument()), Stream(probe.argument())) if fraction else (probe,) * 2
        )
    except Unreadable:
        return None
    if not _skip_d(above) or above.peek() == "_":
        return None
    raised = [above.word(), *braced(above.argument(), 0)] if above.peek() == "^" else []
    body = list(above.ahead())
    if not fraction:
        slash = next((n for n, token in enumerate(body[:12]) if token.text == "/"), None)
        if slash is None or any(t.text in ("+", "-", ")", r"\cdot") for t in body[:slash]):
            return None
        body = [probe.take() for _ in range(slash + 1)][:-1]
    variables = _variables(below)
    if not variables or (fraction and below.peek()):
        return None
    if _order(Stream(raised)) != sum(order for _, order in variables):
        raise Unreadable("the orders above and below in a derivative differ")
    for _ in range(length - len(probe)):
        stream.take()
    return tuple(variables), body


def integrand(stream: Stream) -> tuple[Node, Tokens]:
    """Take an integral's body, and the differential that closes it or stands inside it."""
    body, depth, inner, variable = list[Token](), 0, 0, None
    if stream.skip("{"):  # Braces round the whole integrand may hold its differential too.
        group = stream.until("}")
        whole = any(token.text == "d" for token in group) and not _closes(stream)
        stream.push(group if whole else braced(group, 0))
    while stream:
        before = list(stream.ahead())
        if derivative(stream):
            body += before[: len(before) - len(stream)]
            continue
        if not variable and stream.peek() in UPRIGHT | {"d"} and (found := _differential(stream)):
            if inner:
                inner -= 1
                body += before[: len(before) - len(stream)]
                continue
            variable = found
            empty = not solid(body) or solid(body)[-1].text in ("{", r"\cdot", r"\times")
            if not depth and (solid(body) or stream.peek() in ("", "+", "-", *CLOSERS)):
                return variable, body + [Token("1", 0)] * empty
            body += braced([Token("1", 0)], 0) * empty
            continue
        token = stream.take()
        depth += (token.text in OPENERS) - (token.text in CLOSERS)
        if depth < 0 or (variable and not depth and token.text in ("+", "-")):
            stream.push([token])
            break
        inner += token.text == r"\int"
        body.append(token)
        if token.text in ("_", "^"):
            body += braced(stream.argument(), 0)
    if not variable:
        raise Unreadable("an integral has no differential")
    return variable, body


def _closes(stream: Stream) -> bool:
    return _differential(Stream(list(islice(stream.ahead(), 40)))) is not None


def _differential(stream: Stream) -> Node | None:
    probe = Stream(list(islice(stream.ahead(), 40)))
    length = len(probe)
    if not _skip_d(probe) or not (is_letter(probe.peek()) or probe.peek() in DRESSES):
        return None
    if probe.peek() == "d":  # a depth d, before the differential
        return None
    variable = name(probe)
    if probe.peek() == "^":
        return None
    for _ in range(length - len(probe)):
        stream.take()
    return variable


def index_range(lower: Tokens, upper: Tokens | None, parse: Parse) -> tuple[Node, int, Node, Node]:
    """A sum's index, step, first value and last value, from `n=1`, `n=1,3,…` or `n odd`."""
    parity = re.search("odd|even", plain(lower))
    if parity:
        kept = re.sub(r"\\(?:text\w*|mathrm)\{[^{}]*\}|\\substack|\\\\|[{},]", "", spell(lower))
        lower = read(kept)
    index, start = assignment(lower, r"\ge" if r"\ge" in spell(lower) else "=")
    last = parse(assignment(upper, "=")[1]) if upper else INFINITY
    if index is None:
        index = parse(lower)
        if index.kind != "name" or len(index.value) > 1:
            raise Unreadable("a sum's range is not read")
        start = read("1")
        if not upper and not parity:
            last = Node("name", (), f"N_{index.value}", f"N_{index.value}")
    values = [part for part in cut(start, {","})[0] if plain(part).strip(".") not in ("dots", "")]
    if not values:
        raise Unreadable("a sum's range is not read")
    first, step = parse(values[0]), 1
    if parity or values[1:]:
        texts = [plain(value) for value in values[:2]]
        if not all(re.fullmatch("[0-9]{1,6}", text) for text in texts):
            raise Unreadable("a sum's range is not read")
        if parity:
            first, step = number(int(texts[0]) + (int(texts[0]) + (parity[0] == "odd")) % 2), 2
        elif (step := int(texts[1]) - int(texts[0])) < 1:
            raise Unreadable("a sum's range is not read")
        elif not upper and not re.search(r"(dots|\.\.)$", plain(start)):
            last = parse(values[-1])
    return index, step, first, last


def condition(tokens: Tokens, parse: Parse) -> Node:
    """Comparisons such as `0 \\le x < a`, ignoring words like "if". "Otherwise" has no sides."""
    stream, kept, prose = Stream(tokens), list[Token](), ""
    while stream:
        token = stream.take()
        if token.text in TEXT:
            prose += plain(stream.argument())
        elif token.text not in (",", ".", ";", r"\quad", "&"):
            kept.append(token)
    kept = solid(kept)
    if kept and kept[0].text == "(" and kept[-1].text == ")" and not cut(kept, ORDERS | {"="})[1]:
        kept = kept[1:-1]
    if re.fullmatch("otherwise|else", prose) and not kept:
        return Node("condition", value=())
    if parity := re.search("odd|even|whole", prose):
        remainder = Node("function", (parse(kept), number(1 if parity[0] == "whole" else 2)), "mod")
        return Node("condition", (remainder, number(int(parity[0] == "odd"))), ("=",))
    sides, relations = cut(kept, ORDERS | {"="})
    if not relations or prose not in ("", "if", "for", "when", "where", "at", "with", "on"):
        raise Unreadable(f"cannot read the condition {spell(tokens)[:40]}")
    return Node("condition", tuple(map(parse, sides)), tuple(relations))


def matrix(tokens: Tokens, parse: Parse) -> Node:
    rows = [cut(row, {"&"})[0] for row in cut(tokens, {r"\\"})[0] if solid(row)]
    if len({len(row) for row in rows}) != 1:
        raise Unreadable("the rows of a matrix differ in length")
    if len(rows) * len(rows[0]) > limits.MATRIX_ENTRIES:
        raise Unreadable(f"a matrix has more than {limits.MATRIX_ENTRIES} entries")
    return Node("matrix", tuple(parse(entry) for row in rows for entry in row), len(rows[0]))


def cases(tokens: Tokens, parse: Parse) -> Node:
    parts: list[Node] = []
    for row in filter(solid, cut(tokens, {r"\\"})[0]):
        value, *rest = cut(row, {"&"})[0]
        value = cut(value, {","})[0][0]
        parts += [parse(value), condition([token for part in rest for token in part], parse)]
    if not parts:
        raise Unreadable("the cases are empty")
    return Node("cases", tuple(parts))
