"""What a reader types, plainly or in LaTeX, as a tree of the checker's."""

import re
from collections.abc import Collection
from dataclasses import replace

from spanbook.checker.limits import Unreadable
from spanbook.checker.reading import tokens, units
from spanbook.checker.reading.parser import parse
from spanbook.checker.reading.tree import Node, latex
from spanbook.checker.rulings import metered
from spanbook.practice import measures

LONGEST = 500

_GREEK = {name[1:] for name in tokens.GREEK}
_FUNCTIONS = (
    "arcsin|arccos|arctan|asin|acos|atan|sinh|cosh|tanh|coth|sech|sin|cos|tan|cot|sec|csc|cosec|exp|log"
    r"|(?:ln|max|min)(?=\s*\()"
)
# A command, with its argument if that is upright text, is LaTeX already and is left alone.
_COMMAND = r"\\(?:text\w*|mathrm|operatorname)\s*\{[^{}]*\}|\\[a-zA-Z]+|_\{[^{}]*\}"
_UNIT_WORDS = {
    r"met(?:re|er)s?": "m",
    r"newtons?": "N",
    r"pascals?": "Pa",
    r"radians?": "rad",
    r"pounds?": "lbf",
    r"tonnes": "t",
    r"per ?cent": "%",
    r"\bper\b": "/",
    r"giga": "G",
    r"mega": "M",
    r"kilo": "k",
    r"centi": "c",
    r"milli": "m",
    r"micro|μ|\bu(?=m|rad)": "µ",
    r"\bKN": "kN",
    r"\*\*": "^",
    r"\\cdot|[*·⋅×]": " ",
    r"[{}]|\\(?=%)|\.$": "",
    r"\^\((-?\d)\)": r"^\1",
    r"(?<=[a-zA-Z])(\d)": r"^\1",
}
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")


def formula(text: str, names: Collection[str]) -> Node:
    """An expression. Its symbols' `names` settle whether `q0` or `mu` is one symbol or two."""
    return _tree(_as_latex(_answer(text), names))


def quantity(text: str) -> Node:
    """A number, or a sum to be worked out, with any unit."""
    text = _answer(text)
    if not re.search(r"(max|min)\s*(\\left)?\(", text):
        text = re.sub(r"(?<=\d),(?!\d{3}(?!\d))(?=\d)", ".", text)
    text = re.sub(r"(?<=\d)\s*x\s*(?=10)", "*", text)
    text = re.sub(r"\\[,;! ]|~", " ", text)
    for start in re.finditer(r"(?<=[\d.)}\s²³⁴⁵⁶⁷⁸⁹⁰¹iπ])(?:[^\W\d_]|[°%/]|\\%|1/)", text):
        number, unit = text[: start.start()].strip(), _unit(text[start.start() :])
        if unit and re.search(r"(?:[\d.)}²³⁴⁵⁶⁷⁸⁹⁰¹π]|pi)$", number):
            return Node("mul", (_tree(_as_latex(number, ())), unit))
    tree = _tree(_as_latex(text, ()))
    if tree.names():
        word = re.search(r"(?<=[\d\s])[^\W\d_][^\\]*$", text)
        if word and text[0] in "+-.0123456789":
            raise Unreadable(
                f"{word[0][:30]} is not a known unit; capitals matter, as in kN or MPa"
            )
        raise Unreadable("this question asks for a number, and not for a formula")
    return tree


def preview(tree: Node) -> str:
    """LaTeX that leaves no doubt about what stands below a solidus."""
    return latex(_stacked(tree))


def _stacked(node: Node) -> Node:
    if node.written or not node.args:
        return node
    args = tuple(map(_stacked, node.args))
    if node.kind == "slash":
        return Node("div", tuple(arg.bare for arg in args))
    if node.kind == "pow":
        args = (args[0], args[1].bare)
    return replace(node, args=args)


def _answer(text: str) -> str:
    """The last side, without the marks that set maths off from text."""
    if len(text) > LONGEST:
        raise Unreadable(f"it is longer than {LONGEST} characters")
    text = re.split(r"=|≈|\\approx", re.sub(r"\$|(?<!\\)\\[][()]", "", text))[-1].strip()
    if not text:
        raise Unreadable("there is no answer yet")
    text = re.sub(r"(?<![\w.(])0,(?=\d)", "0.", text)
    return text.replace("−", "-").replace("ℓ", r"\ell ")


def _tree(written: str) -> Node:
    if re.search(r"(?<!\\)%", written):  # LaTeX would drop the rest of the line.
        raise Unreadable("a per cent sign is read only at the end of a number")
    tree = metered(lambda: parse(tokens.read(written)))
    if tree.has("pm"):
        raise Unreadable("choose one sign")
    return tree


def _unit(text: str) -> Node | None:
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda run: "^" + run[0].translate(_RAISED), text)
    for pattern, spelling in _UNIT_WORDS.items():
        text = re.sub(pattern, spelling, text)
    text = " ".join(text.split()).removeprefix("1")
    if text in measures.DEGREES:
        return Node("constant", value="degree")
    return Node("unit", (), text, measures.unit_latex(text)) if units.parse(text) else None


def _as_latex(text: str, names: Collection[str]) -> str:
    text = text.replace("**", "^")
    # In 5/384 qL^4 the space ends the fraction.
    text = re.sub(r"(?<![\w.^)}/])(\d+)/(\d+) +(?=[^\W\d]|\()", r"\\frac{\1}{\2}", text)
    for opener, before, after in (
        (r"(?:\\?sqrt|√)", r"\sqrt{", "}"),
        (r"\\?cbrt", r"\sqrt[3]{", "}"),
        (r"\\?[aA]bs", "{|", "|}"),
        (r"\^", "^{", "}"),
        (r"\^-", "^{-(", ")}"),
    ):
        while found := re.search(rf"{opener}\s*\(", text):
            end = _closing(text, found.end())
            text = (
                text[: found.start()] + before + text[found.end() : end] + after + text[end + 1 :]
            )
    words = _spellings(names)
    exponents = "".join(letter for letter in "eE" if letter not in names) or "!"
    pattern = (
        rf"(?P<latex>{_COMMAND})|(?P<scientific>(?:\d+\.?\d*|\.\d+)[{exponents}][-+]?\d+)"
        rf"|(?P<function>{_FUNCTIONS})|(?P<word>{'|'.join(map(re.escape, words))})"
        rf"|(?<![a-zA-Z])(?P<greek>{'|'.join(sorted(_GREEK))})(?![a-zA-Z])"
        r"|_(?P<subscript>\d+|[a-z]+)"
    )

    def spelt(found: re.Match[str]) -> str:
        match found.lastgroup:
            case "scientific":
                return rf"\num{{{'0' * (found[0][0] == '.')}{found[0]}}}"
            case "function":
                return rf"\operatorname{{{found[0]}}}"
            case "word":
                return words[found[0]]
            case "greek":
                return rf"\{found[0]} "
            case "subscript":
                return f"_{{{found['subscript']}}}"
        return found[0]

    text = re.sub(pattern, spelt, text)
    return re.sub(r"(\^|\\sqrt|√)\s*(-?\d*\.?\d+|-\\?[a-zA-Z]+)", r"\1{\2}", text)


def _spellings(names: Collection[str]) -> dict[str, str]:
    """How each name may be typed, longest first, and its LaTeX."""
    words = {"pi": r"\pi ", "sqrt": r"\sqrt "}
    for name in names:
        base, _, subscript = name.partition("_")
        stem = base.removesuffix("bar") or base
        if len(stem) > 1 and stem not in _GREEK:
            continue
        letter = rf"\{stem} " if stem in _GREEK else stem
        written = rf"\bar{{{letter}}}" if stem != base else letter
        if not subscript:
            words[base] = written
            continue
        written += f"_{{{subscript}}}"
        if stem in _GREEK:
            words.setdefault(stem, letter)
        words[name] = written
        if not {base, *subscript} <= set(names):  # Otherwise Ac could be A times c.
            words[base + subscript] = written
    return {word: words[word] for word in sorted(words, key=len, reverse=True)}


def _closing(text: str, start: int) -> int:
    depth = 1
    for place in range(start, len(text)):
        depth += (text[place] == "(") - (text[place] == ")")
        if not depth:
            return place
    raise Unreadable("a bracket is never closed")
