"""From tokens to the grammar's terminals. Whatever depends on context is decided here."""

import re
from collections.abc import Callable
from itertools import islice
from typing import Any, NamedTuple

from spanbook.checker import limits
from spanbook.checker.limits import Unreadable
from spanbook.checker.reading import notation, progressions, units
from spanbook.checker.reading.notation import is_letter, solid
from spanbook.checker.reading.tokens import (
    CLOSERS,
    GAP,
    OPENERS,
    UPRIGHT,
    Stream,
    Token,
    Tokens,
    braced,
    spell,
    words,
)
from spanbook.checker.reading.tree import Node, number

IsFunction = Callable[[Node, str], bool]


class Operator(NamedTuple):
    """A node that still lacks its operand, and any power written on it, as in sin²."""

    node: Node
    power: Node | None = None


FUNCTIONS = {
    name: name
    for name in words(
        "sin cos tan cot sec csc sinh cosh tanh coth sech csch arcsin arccos arctan "
        "arccot arsinh arcosh artanh exp ln log max min sgn Re Im det tr"
    )
} | {
    "tg": "tan",
    "sh": "sinh",
    "ch": "cosh",
    "cosec": "csc",
    "atan": "arctan",
    "asin": "arcsin",
    "acos": "arccos",
    "arcsinh": "arsinh",
    "asinh": "arsinh",
    "arccosh": "arcosh",
    "arctanh": "artanh",
    "sign": "sgn",
}
_PLAIN = {
    "+": "SIGN",
    "-": "SIGN",
    r"\pm": "SIGN",
    r"\mp": "SIGN",
    r"\cdot": "TIMES",
    r"\times": "TIMES",
    "/": "SLASH",
    "!": "_BANG",
    ",": "_COMMA",
    r"\over": "_OVER",
    "(": "_OPEN",
    "[": "_OPEN",
    r"\{": "_OPEN",
    ")": "_CLOSE",
    "]": "_CLOSE",
    r"\}": "_CLOSE",
    "}": "_END",
    r"\langle": "_LANGLE",
    r"\rangle": "_RANGLE",
}
_OPERAND_ENDS = ("ATOM", "_CLOSE", "_END", "_SBA", "_RANGLE", "POWER", "PRIMES", "_BANG", "BAR")
_NUMBER = re.compile(
    r"(?:[1-9]\d{0,2}(?:(?: +|\{,\})\d{3}(?!\d))+|\d+)(?:\.\d+(?: \d{3}(?!\d))*|\{,\}\d+)?|\.\d+",
    re.A,
)
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:,\d{3}(?!\d))+(?:\.\d+)?", re.A)
_GRID = re.compile(r"\\begin\{(array|[pbBv]?(small)?matrix)\}")
_ABOUT = re.compile(r"(?:left\.)?([A-Z])\|([_^][\w^]+)")  # as in ΣM|_A
_ROMAN = {"iv": 4, "IV": 4, "(iv)": 4, "(IV)": 4, "(3)": 3, "(4)": 4}


class Scanner:
    """Reads one side. `parse` reads a part that stands by itself, such as an exponent."""

    def __init__(self, tokens: Tokens, is_function: IsFunction, parse: Callable[[Tokens], Node]):
        self._stream, self._is_function, self._parse = Stream(tokens), is_function, parse
        self._found: list[tuple[str, Any]] = []
        self._open_bars = self._open_brackets = 0

    def scan(self) -> list[tuple[str, Any]]:
        while self._stream.peek():
            self._next()
        return self._found

    def _emit(self, kind: str, value: Any = None) -> None:
        self._found.append((kind, value))

    def _last(self) -> str:
        return self._found[-1][0] if self._found else ""

    def _group(self, tokens: Tokens) -> None:
        self._stream.push(braced(tokens, 0))

    def _next(self) -> None:
        stream = self._stream
        if leibniz := notation.derivative(stream):
            return self._derivative(*leibniz)
        token = stream.word()
        text = token.text
        if text in "0123456789.":
            self._number(token)
        elif text in _PLAIN:
            self._open_brackets += (_PLAIN[text] == "_OPEN") - (_PLAIN[text] == "_CLOSE")
            self._emit(_PLAIN[text], text)
            if _PLAIN[text] == "_CLOSE" and self._limits_follow():
                self._bar(reaches_back=False)
        elif text == "{":
            self._brace()
        elif text in (r"\frac", r"\binom"):
            above, below = stream.argument(), stream.argument()
            self._emit(text.replace("\\", "_").upper())
            self._group(below)
            self._group(above)
        elif text == r"\sqrt":
            degree = stream.optional()
            self._emit("ROOT", self._parse(degree) if degree else number(2))
            self._group(stream.argument())
        elif text == "^":
            self._power(stream.argument())
        elif text == "'":
            self._emit("PRIMES", 1 + notation.primes(stream))
        elif text == "|":
            self._upright_bar()
        elif text == r"\left.":
            self._evaluation()
        elif text in (r"\int", r"\iint"):
            self._integral(twice=text == r"\iint")
        elif text in (r"\sum", r"\prod"):
            self._sum(token)
        elif text == r"\lim":
            self._limit()
        elif text == r"\nabla":
            self._laplacian()
        elif text == r"\begin{cases}":
            self._emit("ATOM", notation.cases(stream.until(r"\end{cases}", text), self._parse))
        elif _GRID.fullmatch(text):
            self._grid(text)
        elif text == GAP:
            self._emit("TIMES", GAP)
        elif (
            text == r"\dots"
            and self._last() == "SIGN"
            and stream.peek() in ("", "+", "-", ")", "]")
        ):
            self._emit("ATOM", progressions.DOTS)
        elif text == r"\pi" and stream.peek() == "_":
            stream.push([Token("π", token.at)])
            self._name()
        elif text in (r"\pi", r"\infty", "°"):
            self._emit("ATOM", Node("constant", value=text[1:] or "degree"))
        elif text == r"\%":
            self._emit("ATOM", Node("unit", value="%"))
        elif text == r"\num":
            self._scientific(spell(solid(stream.argument())))
        elif text[0] == "\\" and text[1:] in FUNCTIONS:
            self._function(text[1:])
        elif text in UPRIGHT:
            self._upright(token)
        elif text == r"\mathbf" and not notation.is_one_name(stream):
            self._group(stream.argument())  # Bold type round a whole formula is only emphasis.
        elif text not in (r"\right.", r"\quad"):
            stream.push([token])
            self._name()
        return None

    def _grid(self, opener: str) -> None:
        """A matrix or a determinant or, after a brace that is never closed, cases."""
        if "array" in opener:
            self._stream.argument()
        body = self._stream.until(opener.replace("begin", "end"), opener)
        if self._found[-1:] == [("_OPEN", r"\{")] and self._stream.peek() != r"\}":
            self._found.pop()
            return self._emit("ATOM", notation.cases(body, self._parse))
        node = notation.matrix(body, self._parse)
        return self._emit("ATOM", Node("function", (node,), "det") if "{v" in opener else node)

    def _brace(self) -> None:
        """Braces round one name, as in `{A}_v`, are dropped so that its subscript reaches it."""
        inner = self._stream.until("}")
        if solid(inner) and self._stream.peek() == "_" and notation.is_name(inner):
            self._stream.push(inner)
        elif solid(inner):
            self._emit("_BEGIN")
            self._stream.push([*inner, Token("}", 0)])

    def _number(self, first: Token) -> None:
        ahead = islice(self._stream.ahead(), limits.DIGITS + 1)
        text = first.text + "".join(t.text if len(t.text) == 1 else "?" for t in ahead)
        # Inside brackets a comma parts arguments, unless a round thousand follows it.
        match = _GROUPED.match(text) if not self._open_brackets or ",000" in text[:11] else None
        if not (match := match or _NUMBER.match(text)):
            if self._last() not in _OPERAND_ENDS:
                raise Unreadable("a full stop stands where a number should")
            return self._emit("TIMES") if self._stream.peek() else None
        if match.end() > limits.DIGITS:
            raise Unreadable(f"a number has more than {limits.DIGITS} digits")
        for _ in range(match.end() - 1):
            self._stream.take()
        digits = re.sub(r"\{,\}(?!\d{3}(?!\d))|(?<=^0)\{,\}", ".", match.group())
        if self._last() == "ATOM" and self._found[-1][1].kind == "number":
            raise Unreadable("two numbers stand side by side")
        return self._emit("ATOM", number(re.sub(r"[ ,{}]", "", digits)))

    def _scientific(self, text: str) -> None:
        if not re.fullmatch(r"-?\d{1,99}(\.\d{0,99})?([eE][-+]?\d{1,3})?", text, re.A):
            raise Unreadable(f"cannot read the number {text[:30]}")
        self._emit("ATOM", number(text.lower()))

    def _power(self, raised: Tokens) -> None:
        text = spell(solid(raised))
        if text == r"\circ":
            if self._stream.peek() in UPRIGHT and self._unit_follows("°"):
                return
            self._emit("ATOM", Node("constant", value="degree"))
        elif text in ("+", "-"):
            raise Unreadable("a value on one side of a jump is not read")
        elif set(text) == {"'"}:
            self._emit("PRIMES", len(text))
        else:
            self._emit("POWER", self._parse(raised))

    def _scripts(self) -> tuple[Tokens | None, Tokens | None]:
        scripts: dict[str, Tokens] = {}
        while self._stream.peek() in {"_", "^"} - scripts.keys():
            mark = self._stream.word().text
            scripts[mark] = self._stream.argument()
        return scripts.get("_"), scripts.get("^")

    def _limits_follow(self) -> bool:
        probe = Stream(list(islice(self._stream.ahead(), 200)))
        if probe.skip("^"):
            probe.argument()
        return probe.peek() == "_"

    def _upright_bar(self) -> None:
        after_operand = self._last() in _OPERAND_ENDS
        if after_operand and self._open_bars:
            self._open_bars -= 1
            self._emit("_SBA")
        elif after_operand and self._limits_follow():
            self._bar(reaches_back=self._last() != "_CLOSE")
        else:
            self._open_bars += 1
            self._emit("_ABS")

    def _evaluation(self) -> None:
        """`\\left. … \\right|` is read as brackets. Any other `\\left.` is ignored."""
        ahead = list(self._stream.ahead())
        depth = 0
        for place, token in enumerate(ahead):
            depth += (token.text in OPENERS) - (token.text in CLOSERS)
            has_limits = token.text == "|" and Stream(ahead[place + 1 : place + 4]).peek() in (
                "_",
                "^",
            )
            if has_limits and not depth:
                body = [self._stream.take() for _ in range(place + 1)][:-1]
                self._stream.push([Token("[", 0), *body, Token("]", 0)])
                return

    def _bar(self, reaches_back: bool) -> None:
        variable, ends = None, []
        for script in self._scripts():
            if script is not None:
                name, value = notation.assignment(script, "=")
                variable = variable or name
                ends.append(self._parse(value))
        if len(ends) == 1 and not variable and ends[0].has("name") and not reaches_back:
            raise Unreadable("a subscript on a bracket names no variable")
        self._emit("BAR", (variable, ends, reaches_back))

    def _integral(self, twice: bool) -> None:
        lower, upper = self._scripts()
        if (upper is not None and not lower) or upper == [] or (twice and upper):
            raise Unreadable("an integral lacks a limit")
        variable, body = notation.integrand(self._stream)
        if upper is None and (lower or twice or variable.value == "A"):
            if variable.value in ("x", "y", "z") and twice:
                raise Unreadable("a double integral has no limits")
            self._emit("INTEGRAL", Node("region", value=(variable, spell(lower or []))))
        else:
            ends = (notation.assignment(end, "=")[1] for end in (lower, upper) if end)
            self._emit("INTEGRAL", Node("integral", tuple(map(self._parse, ends)), variable))
        self._group(body)

    def _sum(self, token: Token) -> None:
        lower, upper = self._scripts()
        if not lower:
            # The sum of the forces or moments is a quantity with a name.
            if about := _ABOUT.fullmatch(notation.plain(rest := list(self._stream.ahead()))):
                self._stream, written = Stream([]), f"{token.text} {spell(rest)}"
                return self._emit("ATOM", Node("name", (), f"Σ{about[1]}{about[2]}", written))
            if self._stream.peek() == "{":
                self._stream.push(self._stream.argument())
            name = notation.name(self._stream, self._parse)
            if self._stream.peek() not in ("", "+", "-"):
                raise Unreadable("a sum has no index")
            written = f"{token.text} {name.written}"
            return self._emit("ATOM", Node("name", (), "Σ" + name.value, written))
        index, step, first, last = notation.index_range(lower, upper, self._parse)
        kind = "sum" if token.text == r"\sum" else "product"
        return self._emit("OPERATOR", Operator(Node(kind, (first, last), (index, step))))

    def _limit(self) -> None:
        variable, target = notation.assignment(self._scripts()[0] or [], r"\to")
        if not variable:
            raise Unreadable("a limit names no variable")
        side = ""
        if match := re.search(r"\^?\{?([-+])\}?$", spell(solid(target))):
            side, target = match[1], solid(target)[: -len(match.group())]
        self._emit("OPERATOR", Operator(Node("limit", (self._parse(target),), (variable, side))))

    def _laplacian(self) -> None:
        order = spell(self._scripts()[1] or [])
        if order not in ("2", "4"):
            raise Unreadable("gradients, divergences and curls are not read")
        self._emit("OPERATOR", Operator(Node("laplacian", value=int(order) // 2)))

    def _derivative(self, variables: tuple[tuple[Node, int], ...], body: Tokens) -> None:
        if not solid(body):
            return self._emit("OPERATOR", Operator(Node("derivative", value=variables)))
        node = Node("derivative", (self._parse(body),), variables)
        # dw/dx(0) is the slope at 0.
        argument = self._argument()
        if len(variables) == 1 and argument in ("0", "L", variables[0][0].written):
            self._stream.word()
            node = Node("bar", (node, self._parse(self._stream.until(")", "("))), variables[0][0])
        return self._emit("ATOM", node)

    def _function(self, name: str) -> None:
        base, power = self._scripts()
        if base and name != "log":
            raise Unreadable(f"a subscript on {name} is not read")
        node = Node("function", (self._parse(base),) if base else (), FUNCTIONS[name])
        self._emit("OPERATOR", Operator(node, self._parse(power) if power else None))
        if self._stream.skip("{"):
            inner = self._stream.until("}")
            self._stream.push([Token("(", 0), *inner, Token(")", 0)])

    def _unit_follows(self, prefix: str = "") -> bool:
        """Read a run such as `\\text{kN}\\cdot\\text{m}^2` as one unit, as far as it is one."""
        probe, text, taken = Stream(list(self._stream.ahead())), prefix, None
        while probe.peek() in UPRIGHT:
            probe.word()
            text += units.spelling(probe.argument())
            if probe.skip("^"):
                text += "^" + spell(solid(probe.argument()))
            if not units.parse(text):
                break
            taken = (text, len(probe))
            text += "/" if probe.skip("/") else " "
            probe.skip(r"\cdot", r"\times")
        if taken:
            while len(self._stream) > taken[1]:
                self._stream.take()
            self._emit("ATOM", Node("unit", value=taken[0]))
        return bool(taken)

    def _upright(self, command: Token) -> None:
        stream = self._stream
        stream.skip(r"\times")  # the star of \operatorname*
        inner = stream.argument()
        word = spell(solid(inner))
        if word in FUNCTIONS and (word not in ("min", "sec") or stream.peek() in ("(", r"\{")):
            return self._function(word)
        if word == "e":
            return self._emit("ATOM", Node("constant", value="e"))
        if word in ("deg", "degrees"):
            return self._emit("ATOM", Node("constant", value="degree"))
        if word in ("", ".", ","):
            return None
        if match := re.match(r"[\d. ]+", spell(inner)):
            digits = len(match.group().replace(" ", ""))
            rest = inner[inner.index(solid(inner)[digits - 1]) + 1 :]
            return stream.push([*solid(inner)[:digits], command, *braced(rest, command.at)])
        stream.push([command, *braced(inner, command.at)])
        # A lone upright letter is a unit only after a number, or in a fraction of units.
        if (len(word) > 1 or self._found or stream.peek() != "_") and self._unit_follows():
            return None
        if self._last() == "ATOM" and self._found[-1][1].kind == "number" and len(word) > 1:
            raise Unreadable(f"{spell(inner)[:30]} is not a known unit")
        return self._name()

    def _argument(self) -> str | None:
        """What the round brackets that follow hold, if any do."""
        if self._stream.peek() != "(":
            return None
        probe = Stream(list(self._stream.ahead()))
        probe.word()
        return spell(solid(probe.until(")", "(")))

    def _name(self) -> None:
        stream = self._stream
        if stream.peek() in notation.DOTS:
            order = notation.DOTS[stream.word().text]
            inner = stream.argument()
            if stream.skip("_"):
                inner += [Token("_", 0), *braced(stream.argument(), 0)]
            node = Node("dot", (self._parse(inner),), order)
            if self._argument() in ("t", "0"):
                stream.word()
                node = Node("bar", (node, self._parse(stream.until(")", "("))), notation.TIME)
            return self._emit("ATOM", node)
        if not (is_letter(stream.peek()) or stream.peek() in notation.DRESSES | UPRIGHT):
            raise Unreadable(notation.complaint(stream.peek()))
        name, primes, power = notation.decorated_name(stream, self._parse)
        if power and notation.plain(power) in _ROMAN:
            primes, power = _ROMAN[notation.plain(power)], None
        argument = self._argument()
        exponent = None if power is None or spell(power) == r"\circ" else self._parse(power)
        # In x^2(L - x) the power rules out a call, but w^2(x) is one.
        possible = not power or len(argument or "") == 1
        if (
            possible
            and argument
            and ((primes and not notation.is_sum(argument)) or self._is_function(name, argument))
        ):
            return self._emit("CALL", (name, primes, exponent))
        self._emit("ATOM", name)
        if primes:
            self._emit("PRIMES", primes)
        return self._power(power) if power is not None else None
