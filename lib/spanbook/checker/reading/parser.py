"""From tokens to a syntax tree, by the grammar in grammar.lark."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from importlib.resources import files
from typing import Any

import lark
from lark.lexer import Lexer

from spanbook.checker import limits
from spanbook.checker.limits import Unreadable
from spanbook.checker.reading import progressions
from spanbook.checker.reading import tokens as lexis
from spanbook.checker.reading.scanner import IsFunction, Operator, Scanner
from spanbook.checker.reading.tokens import Tokens
from spanbook.checker.reading.tree import Node, negative, number, product, shows_matrix

_SLASH, _TIMES = "/", "*"
_INVERSES = {f: "arc" + f for f in ("sin", "cos", "tan", "cot")}
_INVERSES |= {f: "ar" + f for f in ("sinh", "cosh", "tanh")}

Item = Node | Operator | str


def parse(tokens: Tokens, is_function: IsFunction = lambda name, argument: False) -> Node:
    """The tree of one side. `is_function` tells whether `name(argument)` is a call."""
    if len(tokens) > limits.SIDE_TOKENS:
        raise Unreadable(f"a side is longer than {limits.SIDE_TOKENS} tokens")
    depth = 0
    for token in tokens:
        depth += (token.text in lexis.OPENERS) - (token.text in lexis.CLOSERS)
        if depth > limits.NESTING:
            raise Unreadable(f"it is nested more than {limits.NESTING} deep")
    try:
        terminals = Scanner(tokens, is_function, lambda inner: parse(inner, is_function)).scan()
        if not terminals:
            raise Unreadable("a side is empty")
        tree: Any = _parser().parse(terminals)
        if any(len(path) > 3 * limits.NESTING for path, _ in tree.sites()):
            raise RecursionError
    except lark.UnexpectedInput:
        shown = lexis.spell(tokens)
        raise Unreadable(f"cannot read {shown[:60]}{'…' * (len(shown) > 60)}") from None
    except RecursionError:
        raise Unreadable("it is nested too deeply") from None
    return tree


class _Terminals(Lexer):
    def __init__(self, configuration: Any) -> None:
        pass

    def lex(self, terminals: Any) -> Iterator[lark.Token]:  # type: ignore[override]
        for kind, value in terminals:
            token = lark.Token(kind, "")
            token.value = value
            yield token


@cache
def _parser() -> lark.Lark:
    grammar = files(__package__).joinpath("grammar.lark").read_text(encoding="utf-8")
    return lark.Lark(
        grammar, parser="lalr", lexer=_Terminals, transformer=_Builder(), maybe_placeholders=False
    )


def _signed(sign: str, node: Node) -> Node:
    if sign in (r"\pm", r"\mp"):
        return Node("pm", (node if sign == r"\pm" else negative(node),))
    return Node("neg", (node,)) if sign == "-" else node


@lark.v_args(inline=True)
class _Builder(lark.Transformer):
    def sum(self, *parts: Any) -> Node:
        terms, signs = [], list[str]()
        for part in parts:
            if isinstance(part, lark.Token):
                signs.append(part.value)
                continue
            while signs:
                part = _signed(signs.pop(), part)
            terms.append(part)
        if progressions.DOTS in terms or negative(progressions.DOTS) in terms:
            return progressions.spelt_out(terms)
        return terms[0] if len(terms) == 1 else Node("add", tuple(terms))

    def term(self, *parts: Any) -> Node:
        marks = [part.value if isinstance(part, lark.Token) else "" for part in parts]
        for mark, kind in ((r"\cdot", "inner"), (r"\times", "cross")):
            for place in reversed([n for n, each in enumerate(marks) if each == mark]):
                pair = parts[:place], parts[place + 1 :]
                if marks[place + 1] == "" and all(map(_has_vector, pair)):
                    if any(
                        isinstance(item, Operator) and item.node.kind != "function"
                        for item in _items(pair[0])
                    ):
                        raise Unreadable("an operator before a product of vectors needs brackets")
                    return Node(kind, tuple(self.term(*each) for each in pair))
        if lexis.GAP in marks:
            joined = tuple(
                part for part, mark in zip(parts, marks, strict=True) if mark != lexis.GAP
            )
            return Node("either", (self._product(parts),), self._product(joined))
        if mixed := _mixed_number(parts[0]):
            return Node("either", (self._product(parts),), self._product((mixed, *parts[1:])))
        return self._product(parts)

    def _product(self, parts: tuple[Any, ...]) -> Node:
        items: list[Item] = []
        sign = "+"
        for part in parts:
            if isinstance(part, list):
                items += part if sign == "+" else [_signed(sign, _fold(part))]
                sign = "+"
            elif part.type == "SIGN":
                sign = part.value
            else:
                items.append(_SLASH if part.type == "SLASH" else _TIMES)
        return _fold(items)

    def run(self, *parts: Any) -> list[Item]:
        return [part.value if isinstance(part, lark.Token) else part for part in parts]

    def atom(self, token: lark.Token) -> Node:
        return token.value

    def group(self, inner: Node) -> Node:
        return inner

    def brackets(self, *inner: Node) -> Node:
        return Node("paren" if len(inner) == 1 else "list", inner)

    def fraction(self, above: Node, below: Node) -> Node:
        return Node("div", (above, below))

    def binomial(self, above: Node, below: Node) -> Node:
        return Node("binomial", (above, below))

    def root(self, degree: lark.Token, inner: Node) -> Node:
        return Node("root", (inner, degree.value))

    def call(self, head: lark.Token, *arguments: Node) -> Node:
        name, primes, power = head.value
        node = Node("call", (name, *arguments), primes)
        return Node("pow", (node, power)) if power else node

    def absolute(self, inner: Node) -> Node:
        return Node("abs", (inner,))

    def macaulay(self, inner: Node) -> Node:
        if not inner.has("add") and inner.kind != "name":
            raise Unreadable("these angle brackets are not a Macaulay bracket")
        return Node("macaulay", (inner, number(1)))

    def integral(self, head: lark.Token, body: Node) -> Node:
        return replace(head.value, args=(body, *head.value.args))

    def power(self, base: Node, exponent: lark.Token) -> Node:
        if base.kind == "macaulay" and base.args[1] == number(1):
            return Node("macaulay", (base.args[0], exponent.value))
        return Node("pow", (base, exponent.value))

    def primes(self, base: Node, count: lark.Token) -> Node:
        return Node("prime", (base,), count.value)

    def factorial(self, base: Node) -> Node:
        return Node("factorial", (base,))

    def bar(self, base: Node, head: lark.Token) -> Node:
        variable, ends, reaches_back = head.value
        return Node("open bar" if reaches_back else "bar", (base, *ends), variable)


def _mixed_number(run: list[Item]) -> list[Item]:
    """The factors with 2 and 1/2 read as two and a half, if they could be."""
    match run:
        case [Node("number") as whole, Node("div") as fraction, *rest]:
            texts = [str(node.value) for node in (whole, *fraction.args)]
            numbers = all(node.kind == "number" for node in fraction.args)
            if numbers and all(map(str.isdigit, texts)) and int(texts[1]) < int(texts[2]):
                return [Node("add", (whole, fraction)), *rest]
    return []


def _items(parts: tuple[Any, ...]) -> list[Item]:
    return [item for part in parts if isinstance(part, list) for item in part]


def _has_vector(parts: tuple[Any, ...]) -> bool:
    return any(isinstance(item, Node) and shows_matrix(item) for item in _items(parts))


def _fold(items: list[Item]) -> Node:
    """One term. A bar takes all that stands before it, and an operator what stands after it."""
    for place, item in enumerate(items):
        if isinstance(item, Node) and item.kind == "open bar":
            body = _fold([*items[:place], item.args[0]])
            bar = Node("bar", (body, *item.args[1:]), item.value)
            return _fold([bar, *items[place + 1 :]])
    items = list(items)
    applied: set[int] = set()
    for place in reversed(range(len(items))):
        if isinstance(operator := items[place], Operator):
            end = place + 1 + _reach(operator, items[place + 1 :], applied)
            items[place:end] = [_apply(operator, _fold(items[place + 1 : end]))]
            applied.add(id(items[place]))
    runs: list[tuple[str, list[Node]]] = [(_TIMES, [])]
    for item in items:
        if isinstance(item, Node):
            runs[-1][1].append(item)
        elif isinstance(item, str):
            runs.append((item, []))
    factors: list[Node] = []
    for joint, run in runs:
        if not run:
            raise Unreadable("an operator has nothing to act on")
        if joint == _SLASH:
            factors = _divided(product(factors), run)
        else:
            factors += run
    return product(factors)


def _divided(above: Node, below: list[Node]) -> list[Node]:
    # In 10/2 kN the unit belongs to the quotient, and in 10 kN/2 m to the divisor.
    if len(below) > 1 and below[-1].kind == "unit" and not above.has("unit", "name"):
        return [Node("slash", (above, product(below[:-1]))), below[-1]]
    return [Node("slash", (above, product(below)))]


def _reach(operator: Operator, following: list[Item], applied: set[int]) -> int:
    first = following[0] if following else None
    if not isinstance(first, Node):
        raise Unreadable("an operator has nothing to act on")
    if operator.node.kind in ("sum", "product", "limit"):
        return len(following)
    head = first.args[0] if first.kind in ("pow", "bar") else first
    if head.kind in ("paren", "list", "abs") or id(first) in applied:
        return 1
    if operator.node.kind != "function":
        return next((n for n, item in enumerate(following) if item == _TIMES), len(following))
    for count, item in enumerate(following):
        if item == _SLASH and count + 1 < len(following):
            after = following[count + 1]
            # sin x/2 halves the angle, and sin x/cos x or sin x/x divides the sine.
            if (
                isinstance(after, Node)
                and id(after) not in applied
                and after not in following[:count]
            ):
                continue
        if not isinstance(item, Node) or id(item) in applied or item.kind in ("unit", "integral"):
            return count
        if count and (following[count - 1] != _SLASH) and _ends_angle(item, following[count - 1]):
            return count
    return len(following)


def _ends_angle(item: Node, before: Item) -> bool:
    after_angle = isinstance(before, Node) and before.value in ("degree", "theta", "phi", "varphi")
    exponential = item.kind == "pow" and item.args[0].value == "e"
    return after_angle or exponential or item.has("derivative", "dot", "function")


def _apply(operator: Operator, operand: Node) -> Node:
    node, power = operator.node, operator.power
    if node.kind != "function":
        if operand.kind == "bar" and node.kind == "derivative":
            return operand.put((0,), replace(node, args=(operand.args[0],)))
        return replace(node, args=(operand, *node.args))
    raised = operand.kind == "pow" and operand.args[0].kind == "paren" and not shows_matrix(operand)
    if raised and power is None and node.value not in ("ln", "log", "exp"):
        operand, power = operand.args
    if power == number(-1) and node.value in _INVERSES:
        node, power = replace(node, value=_INVERSES[node.value]), None
    arguments = operand.args if operand.kind == "list" else (operand,)
    call = replace(node, args=(*arguments, *node.args))
    return Node("pow", (call, power)) if power else call
