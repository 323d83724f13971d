"""The syntax tree of an expression, as it was written, and its way back to LaTeX."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

Path = tuple[int, ...]


@dataclass(frozen=True)
class Node:
    """One construct.

    | kind | value | args |
    |---|---|---|
    | number, constant, unit | its text | |
    | name | its label, such as `w_max` | its subscripts, if they could be indices |
    | add, mul, neg, pm, paren, abs, factorial | | the operands |
    | div, slash, pow, root, binomial, macaulay | | the two operands |
    | function | `sin` and so on | the arguments |
    | call | the number of primes | the name, then the arguments |
    | prime, dot, laplacian | the order | the operand |
    | derivative | pairs of a variable and an order | the operand |
    | integral | the variable | the integrand, then any limits |
    | region | the measure, such as A, and the region | the integrand |
    | sum, product | the index and its step | the term and the limits |
    | limit | the variable and the side | the operand and the target |
    | bar | the variable, if written | the operand, any lower limit, the upper limit |
    | cases | | values and conditions in turn |
    | condition | the relations | the sides |
    | matrix | the number of columns | the entries, row by row |
    | inner, cross | | the two vectors |
    | dots | how many terms show the pattern | the sum that they stand for |
    | either | the less likely reading | the likelier reading |
    | sympy | an expression that was computed, and not written | |
    """

    kind: str
    args: tuple["Node", ...] = ()
    value: Any = None
    written: str = field(default="", compare=False)

    def walk(self) -> Iterator["Node"]:
        return iter((self, *self._below))

    @cached_property
    def _below(self) -> list["Node"]:
        return [node for arg in self.args for node in (arg, *arg._below)]

    def sites(self, path: Path = ()) -> Iterator[tuple[Path, "Node"]]:
        """Every node with the path to it."""
        yield path, self
        for place, arg in enumerate(self.args):
            yield from arg.sites((*path, place))

    def at(self, path: Path) -> "Node":
        return self.args[path[0]].at(path[1:]) if path else self

    def put(self, path: Path, new: "Node") -> "Node":
        """A copy with another node at the end of a path."""
        if not path:
            return new
        args = list(self.args)
        args[path[0]] = args[path[0]].put(path[1:], new)
        return replace(self, args=tuple(args), written="")

    def has(self, *kinds: str) -> bool:
        return not {node.kind for node in self.walk()}.isdisjoint(kinds)

    def names(self) -> set[str]:
        """The labels of its symbols, leaving out letters that are only subscripts."""
        if self.kind == "name":
            return {self.value}
        return set().union(*(arg.names() for arg in self.args))

    @property
    def base(self) -> str:
        """A name without its subscript."""
        return self.value.partition("_")[0]

    @property
    def bare(self) -> "Node":
        """The node inside any brackets."""
        return self.args[0].bare if self.kind == "paren" else self


CALCULUS = (
    "prime",
    "dot",
    "derivative",
    "laplacian",
    "integral",
    "region",
    "sum",
    "product",
    "limit",
    "bar",
)


def number(value: object) -> Node:
    text = str(value)
    return Node("neg", (number(text[1:]),)) if text[0] == "-" else Node("number", value=text)


def product(factors: list[Node]) -> Node:
    if not factors:
        return number(1)
    return factors[0] if len(factors) == 1 else Node("mul", tuple(factors))


def negative(node: Node) -> Node:
    return node.args[0] if node.kind == "neg" else Node("neg", (node,))


def is_bold(node: Node) -> bool:
    """Is it the name of a vector or a matrix?"""
    return node.kind == "name" and node.value.startswith("vec")


def shows_matrix(node: Node) -> bool:
    return any(each.kind == "matrix" or is_bold(each) for each in node.walk())


def is_transposition(exponent: Node) -> bool:
    """Is it the T of a transpose, or the -T of an inverse transpose?"""
    mark = exponent.args[0] if exponent.kind == "neg" else exponent
    return mark.kind == "name" and mark.value in ("T", "Tsf")


def latex(node: Node) -> str:
    """LaTeX that reads back as the same expression."""
    kind, value, args = node.kind, node.value, node.args
    if node.written:
        return node.written
    parts = [latex(arg) for arg in args]
    match kind:
        case "number" if "e" in value:
            mantissa, power = value.split("e")
            return rf"{mantissa} \times 10^{{{power}}}"
        case "number" | "name":
            return value
        case "constant":
            return {"e": r"\mathrm{e}", "degree": r"^\circ"}.get(value, "\\" + value)
        case "unit":
            return r"\,\mathrm{" + value.replace(" ", r"\,").replace("%", r"\%") + "}"
        case "add":
            signed = (p if p.startswith(("-", r"\pm")) else f"+ {p}" for p in parts[1:])
            return " ".join([parts[0], *(p.replace("-", "- ", p[0] == "-") for p in signed)])
        case "neg" | "pm":
            return ("-" if kind == "neg" else r"\pm ") + _factor(args[0])
        case "mul":
            return _product(args)
        case "paren":
            return _bracketed(parts[0])
        case "abs":
            return rf"\left|{parts[0]}\right|"
        case "div" | "binomial":
            return rf"\{'frac' if kind == 'div' else 'binom'}{{{parts[0]}}}{{{parts[1]}}}"
        case "slash":
            return f"{_factor(args[0])}/{_factor(args[1])}"
        case "pow":
            return f"{_atom(args[0])}^{_script(parts[1])}"
        case "factorial":
            return _atom(args[0]) + "!"
        case "root":
            return r"\sqrt" + f"[{parts[1]}]" * (parts[1] != "2") + f"{{{parts[0]}}}"
        case "macaulay":
            return rf"\langle {parts[0]} \rangle^{_script(parts[1])}"
        case "function":
            name = rf"\operatorname{{{value}}}" if value in _NO_COMMAND else "\\" + value
            return name + _bracketed(", ".join(latex(arg.bare) for arg in args))
        case "call":
            return parts[0] + "'" * value + f"({', '.join(parts[1:])})"
        case "prime":
            return _atom(args[0]) + "'" * value
        case "dot":
            return rf"\{'d' * value}ot{{{parts[0]}}}"
        case "laplacian":
            return rf"\nabla^{2 * value} {_atom(args[0])}"
        case "derivative":
            d = r"\partial " if len(value) > 1 else "d"
            below = " ".join(d + latex(name) + f"^{n}" * (n > 1) for name, n in value)
            order = sum(n for _, n in value)
            return rf"\frac{{{d}{f'^{order}' * (order > 1)}}}{{{below}}} {_atom(args[0])}"
        case "integral":
            ends = f"_{_script(parts[1])}^{_script(parts[2])}" if args[1:] else ""
            return rf"\int{ends} {_factor(args[0])} \,d{latex(value)}"
        case "region":
            return (
                rf"\int_{{{value[1] or latex(value[0])}}} {_factor(args[0])} \,d{latex(value[0])}"
            )
        case "sum" | "product":
            start = parts[1]
            if value[1] != 1 and start.isdigit():
                start += rf",{int(start) + value[1]},\dots"
            command = r"\sum" if kind == "sum" else r"\prod"
            return f"{command}_{{{latex(value[0])}={start}}}^{{{parts[2]}}} {_factor(args[0])}"
        case "limit":
            side = f"^{value[1]}" if value[1] else ""
            return rf"\lim_{{{latex(value[0])} \to {parts[1]}{side}}} {_factor(args[0])}"
        case "bar":
            lower = f"{latex(value)}={parts[1]}" if value else parts[1]
            upper = f"^{{{parts[2]}}}" if args[2:] else ""
            return rf"\left[{latex(args[0].bare)}\right]_{{{lower}}}{upper}"
        case "matrix":
            lines = (" & ".join(parts[n : n + value]) for n in range(0, len(parts), value))
            return r"\begin{bmatrix} " + r" \\ ".join(lines) + r" \end{bmatrix}"
        case "inner" | "cross":
            return (r" \cdot " if kind == "inner" else r" \times ").join(map(_atom, args))
        case "dots" | "either":
            return _factor(args[0])
        case "cases":
            rows = (f"{a} & {b}" for a, b in zip(parts[::2], parts[1::2], strict=True))
            return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}"
    if not args:
        return r"\text{otherwise}"
    return " ".join([parts[0], *(f"{r} {p}" for r, p in zip(value, parts[1:], strict=True))])


_NO_COMMAND = ("sech", "csch", "arsinh", "arcosh", "artanh", "arccot", "sgn", "Re", "Im", "tr")
_OPEN_ENDED = ("sum", "product", "limit", "derivative", "laplacian", "slash")


def _bracketed(text: str) -> str:
    return rf"\left({text}\right)" if r"\frac" in text else f"({text})"


def _script(text: str) -> str:
    return text if len(text) == 1 else f"{{{text}}}"


def _factor(node: Node) -> str:
    return _bracketed(latex(node)) if node.kind in ("add", "neg", "pm") else latex(node)


def _atom(node: Node) -> str:
    simple = node.kind in ("name", "constant", "paren", "abs", "call", "root", "unit", "dot")
    simple |= node.kind == "matrix"
    simple |= node.kind == "number" and "e" not in node.value
    return latex(node) if simple else _bracketed(latex(node))


def _product(factors: tuple[Node, ...]) -> str:
    text = ""
    for place, factor in enumerate(factors, 1):
        enclose = factor.kind in _OPEN_ENDED and place < len(factors)
        part = _bracketed(latex(factor)) if enclose else _factor(factor)
        text += (r" \cdot " if part[0] in "0123456789." else " ") * bool(text) + part
    return text
