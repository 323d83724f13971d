"""LaTeX as a list of tokens: macros expanded, decoration dropped, and each token's place kept."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, takewhile
from typing import NamedTuple

from spanbook.checker import limits
from spanbook.checker.limits import Unreadable


class Token(NamedTuple):
    """A command or one character, and its offset in the source."""

    text: str
    at: int


Tokens = list[Token]


@dataclass(frozen=True)
class Macro:
    """A user's command. If it has a `default`, its first argument is optional."""

    body: Tokens
    arguments: int = 0
    default: Tokens | None = None


def words(text: str) -> list[str]:
    return text.split()


def _commands(names: str) -> frozenset[str]:
    return frozenset("\\" + name for name in names.split())


GREEK = _commands(
    "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa varkappa lambda "
    "mu nu xi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega Gamma Delta Theta "
    "Lambda Xi Pi Sigma Upsilon Phi Psi Omega ell hbar varpi"
)
TEXT = _commands("text textrm textnormal textup textit textbf textsf mbox hbox")
UPRIGHT = TEXT | _commands("mathrm operatorname")
OPENERS = frozenset({"{", "(", "[", r"\{", r"\langle"})
CLOSERS = frozenset({"}", ")", "]", r"\}", r"\rangle"})
DEFINERS = _commands("newcommand renewcommand providecommand def DeclareMathOperator")
GAP = r"\,"  # a space that may end an angle

_ANGLE = re.compile(r"\\(?:sin|cos|tan|cot)h?(?![a-z])(?:\^\{?\d\}?)?[^-+=()\[\]&,^]+$")
_SIDE_ENDS = frozenset(
    {"=", ",", ".", "&", r"\\", r"\approx", r"\quad", r"\qquad", r"\end{aligned}"}
)
# N and Pa are left out when alone, as they are as often a force and a moment.
_ITALIC_UNIT = re.compile(r"(?:[kM]N|[kMG]Pa|N/?(?=[cm])|[cm]?m(?:\^-?\d)?|/(?=[cm]))+")
_TOKEN = re.compile(r"%[^\n]*|\\(?:begin|end)\s*\{[a-zA-Z*]+\}|\\[a-zA-Z]+|\\.|\s+|:=|.", re.S)
_SPACES = _commands(", ; : ! > thinspace enspace medspace thickspace hfill") | {"~", "\\ ", "\\\n"}
_SILENT = _commands(
    "displaystyle textstyle scriptstyle limits nolimits nonumber notag big Big bigg Bigg bigl Bigl "
    "biggl Biggl bigr Bigr biggr Biggr bigm middle strut mathstrut allowbreak displaybreak qedhere "
    "small footnotesize large Large normalsize hline ensuremath xspace protect relax mathit "
    "mathop mathnormal smash noindent centering"
)
_SILENT_WITH_ARGUMENT = _commands(
    "label tag hspace vspace phantom hphantom vphantom color textcolor cancelto footnote index"
)
_FRAMES = _commands("boxed fbox Aboxed lefteqn shoveleft shoveright underbrace overbrace")
_SYNONYMS = {
    new: old
    for old, news in {
        r"\frac": r"\dfrac \tfrac \cfrac \nicefrac \sfrac",
        r"\binom": r"\dbinom \tbinom",
        r"\times": r"× * \ast",
        r"\cdot": "· ⋅",
        "/": r"\div ÷",
        "-": "− –",
        "'": r"′ ’ \prime",
        "|": r"\vert \lvert \rvert \mid \| \Vert \lVert \rVert",
        "T": r"\top \intercal",
        "[": r"\lbrack",
        "]": r"\rbrack",
        "=": r":= \coloneqq \equiv \triangleq ≡",
        "<": r"\lt",
        ">": r"\gt",
        r"\le": r"\leq \leqslant ≤",
        r"\ge": r"\geq \geqslant ≥",
        r"\ne": r"\neq ≠",
        r"\approx": r"\simeq \cong \doteq \approxeq ≈",
        r"\implies": r"\Rightarrow \Longrightarrow ⇒ ⟹",
        r"\iff": r"\Leftrightarrow \Longleftrightarrow ⇔ ⟺",
        r"\to": r"\rightarrow \longrightarrow →",
        r"\dots": r"\ldots \cdots \dotsc \dotsb …",
        r"\quad": r"\qquad",
        r"\\": r"\cr \newline",
        r"\mathbf": r"\boldsymbol \bm \vec \overrightarrow \pmb \underline",
        r"\bar": r"\overline",
        r"\hat": r"\widehat",
        r"\tilde": r"\widetilde",
        r"\pi": "π",
        r"\mu": "µ",
        r"\pm": "±",
        r"\infty": "∞",
        r"\partial": "∂",
        r"\int": "∫",
        r"\sum": "∑",
        r"\sqrt": "√",
        r"\langle": "⟨",
        r"\rangle": "⟩",
        "°": r"\degree \textdegree",
    }.items()
    for new in news.split()
}
_SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-", strict=True))
_OLD_FONTS = {r"\rm": r"\mathrm", r"\bf": r"\mathbf", r"\cal": r"\mathcal"}


def split(text: str, start: int = 0, end: int | None = None) -> Tokens:
    """The raw tokens of part of a text, without its comments."""
    tokens = []
    for match in _TOKEN.finditer(text, start, len(text) if end is None else end):
        word = match.group()
        if word.startswith((r"\begin", r"\end")):
            word = re.sub(r"[\s*]", "", word)
        if word[0] != "%":
            tokens.append(Token(" " if word.isspace() else word, match.start()))
        if len(tokens) > limits.DISPLAY_TOKENS:
            raise Unreadable(f"it is longer than {limits.DISPLAY_TOKENS} tokens")
    return tokens


def spell(tokens: Sequence[Token]) -> str:
    """Tokens as LaTeX again."""
    parts = []
    for token, following in zip(tokens, [*tokens[1:], Token("", 0)], strict=False):
        gap = token.text[0] == "\\" and token.text[-1].isalpha() and following.text.isalpha()
        parts.append(token.text + " " * gap)
    return "".join(parts).strip()


class Stream:
    """Tokens read from the front, with TeX's rules for arguments."""

    def __init__(self, tokens: Sequence[Token]) -> None:
        self._stack = list(reversed(tokens))

    def __bool__(self) -> bool:
        return bool(self._stack)

    def __len__(self) -> int:
        return len(self._stack)

    def take(self) -> Token:
        if not self._stack:
            raise Unreadable("it ends too soon")
        return self._stack.pop()

    def push(self, tokens: Sequence[Token]) -> None:
        self._stack.extend(reversed(tokens))

    def ahead(self) -> Iterator[Token]:
        return reversed(self._stack)

    def peek(self) -> str:
        """The next token that is not a space."""
        for token in reversed(self._stack):
            if token.text != " ":
                return token.text
        return ""

    def word(self) -> Token:
        """Take the next token that is not a space."""
        while (token := self.take()).text == " ":
            pass
        return token

    def skip(self, *texts: str) -> bool:
        found = self.peek() in texts
        if found:
            self.word()
        return found

    def until(self, closer: str, opener: str = "{") -> Tokens:
        """Take everything up to the closer that matches an opener already taken."""
        depth, tokens = 1, list[Token]()
        while self:
            token = self.take()
            depth += (token.text == opener) - (token.text == closer)
            if not depth:
                return tokens
            tokens.append(token)
        raise Unreadable(f"{opener} is never closed")

    def argument(self) -> Tokens:
        """A group without its braces, or one token with the arguments that it needs."""
        token = self.word()
        if token.text == "{":
            return self.until("}")
        if token.text in UPRIGHT | {r"\sqrt", r"\mathbf", r"\mathsf"} and self.peek() == "{":
            return [token, *braced(self.argument(), token.at)]
        if token.text == r"\frac":
            return [token, *braced(self.argument(), token.at), *braced(self.argument(), token.at)]
        return [token]

    def optional(self) -> Tokens | None:
        return self.until("]", "[") if self.skip("[") else None


def braced(tokens: Tokens, at: int) -> Tokens:
    return [Token("{", at), *tokens, Token("}", at)]


def define(command: str, stream: Stream, macros: dict[str, Macro]) -> None:
    """Read the rest of a `\\newcommand` or the like into `macros`."""
    stream.skip("*")
    name = spell([stream.word()] if command == r"\def" else stream.argument())
    if not re.fullmatch(r"\\([a-zA-Z]+|.)", name):
        raise Unreadable(f"{command} names no command")
    if command == r"\DeclareMathOperator":
        macros[name] = Macro([Token(r"\operatorname", 0), *braced(stream.argument(), 0)])
        return
    count, default = 0, None
    if command == r"\def":
        while stream.peek() != "{":
            count += stream.word().text == "#"
    elif (number := stream.optional()) is not None:
        count = int(spell(number)) if re.fullmatch("[0-9]", spell(number)) else 0
        default = stream.optional()
    macros[name] = Macro(stream.argument(), count, default)


def _standard(body: str, arguments: int = 0) -> Macro:
    return Macro(split(body), arguments)


# Commands of the siunitx, physics and commath packages, unless the document defines its own.
_STANDARD = {
    r"\SI": _standard(r"\num{#1}\,\mathrm{#2}", 2),
    r"\qty": _standard(r"\num{#1}\,\mathrm{#2}", 2),
    r"\si": _standard(r"\mathrm{#1}", 1),
    r"\unit": _standard(r"\mathrm{#1}", 1),
    r"\ang": _standard("#1°", 1),
    r"\dd": _standard(r"\mathrm{d}"),
    r"\dif": _standard(r"\mathrm{d}"),
    r"\abs": _standard(r"\left|#1\right|", 1),
    r"\norm": _standard(r"\left|#1\right|", 1),
    r"\cancel": _standard("{#1}", 1),
}


def expand(tokens: Tokens, macros: dict[str, Macro]) -> Tokens:
    """Replace the user's macros, and learn any that these tokens define."""
    stream, done, expansions = Stream(tokens), list[Token](), 0
    while stream:
        token = stream.take()
        macro = macros.get(token.text) or _STANDARD.get(token.text)
        if token.text in DEFINERS:
            define(token.text, stream, macros)
        elif macro:
            expansions += 1
            stream.push(_instance(macro, stream, token.at))
        elif token.text in (r"\dv", r"\pdv"):
            stream.push(_leibniz(token, stream))
        else:
            done.append(token)
        if expansions > limits.MACRO_EXPANSIONS or len(stream) + len(done) > limits.DISPLAY_TOKENS:
            raise Unreadable(f"the macro {token.text} expands without end, or too far")
    return done


def _instance(macro: Macro, stream: Stream, at: int) -> Tokens:
    arguments = []
    if macro.default is not None:
        given = stream.optional()
        arguments.append([Token(t.text, at) for t in macro.default] if given is None else given)
    while len(arguments) < macro.arguments:
        arguments.append(stream.argument())
    body, tokens = Stream(macro.body), list[Token]()
    while body and len(tokens) <= limits.DISPLAY_TOKENS:
        text = body.take().text
        if text == "#" and body.peek() in map(str, range(1, len(arguments) + 1)):
            tokens += arguments[int(body.word().text) - 1]
        else:
            tokens.append(Token(text, at))
    return tokens


def _leibniz(command: Token, stream: Stream) -> Tokens:
    order, first = spell(stream.optional() or []), spell(stream.argument())
    body, variable = (first, spell(stream.argument())) if stream.peek() == "{" else ("", first)
    d, power = r"\partial " if command.text == r"\pdv" else "d", f"^{{{order}}}" * bool(order)
    written = rf"\frac{{{d}{power} {body}}}{{{d}{variable}{power}}}"
    return [Token(token.text, command.at) for token in split(written)]


def tidy(tokens: Tokens) -> Tokens:
    """Drop what only decorates, and give each operator one spelling."""
    stream, done = Stream(tokens), list[Token]()
    while stream:
        text, at = stream.take()
        text = _SYNONYMS.get(text) or _greek(text)
        if text == r"\times" and spell(done[-2:]).endswith(("^", "^{")):
            text = r"\ast"
        if text in _SPACES:
            run = 1
            while stream.skip(*_SPACES):
                run += 1
            is_gap = text != r"\!" and _parts_angle(done, stream)
            space = r"\quad" if run > 2 and text != r"\!" else GAP if is_gap else " "
            done.append(Token(space, at))
            _set_unit_upright(done, stream)
        elif text == "." and [token.text for token in islice(stream.ahead(), 2)] == [".", "."]:
            while stream.skip("."):
                pass
            done.append(Token(r"\dots", at))
        elif text in _SILENT_WITH_ARGUMENT:
            stream.skip("*")
            stream.argument()
            done.append(Token(r"\quad" if text == r"\hspace" else " ", at))
        elif text in (r"\intertext", r"\shortintertext"):
            stream.argument()
            done.append(Token(r"\\", at))
        elif text in _FRAMES:
            inner = [token for token in stream.argument() if token.text != "$"]
            if text.endswith("brace"):
                if stream.skip("_", "^"):
                    stream.argument()
                inner = braced(inner, at)
            stream.push(inner)
        elif text in (r"\overset", r"\stackrel", r"\underset"):
            stream.argument()
            stream.push(stream.argument())
        elif text in (r"\left", r"\right"):
            done += _delimiter(text, stream, at)
        elif text == "{" and stream.peek() in _OLD_FONTS:
            font = Token(_OLD_FONTS[stream.word().text], at)
            stream.push([font, *braced(stream.until("}"), at)])
        elif text in _OLD_FONTS:
            stream.push([Token(_OLD_FONTS[text], at)])
        elif (
            text == "{"
            and (not done or done[-1].text[-1] not in "^_}" and done[-1].text[0] != "\\")
            and (upright := _lone_d(stream))
        ):
            done += upright
        elif text in _SUPERSCRIPTS:
            raised = [Token(_SUPERSCRIPTS[text], at)]
            while stream.peek() in _SUPERSCRIPTS:
                raised.append(Token(_SUPERSCRIPTS[stream.word().text], at))
            done += [Token("^", at), *braced(raised, at)]
        elif text not in _SILENT:
            done.append(Token(text, at))
            if text == r"\\" and stream and next(stream.ahead()).text == "[":
                stream.optional()
    return done


def _set_unit_upright(done: Tokens, stream: Stream) -> None:
    """Read the italic letters of `15\\,kN/m` as a unit, if they close a side after a number."""
    if not re.search(r"(?<![_^\d])\d+$|10\^\{?-?\d+\}?$", spell(done[-9:])):
        return
    run = list(takewhile(lambda t: t.text not in _SIDE_ENDS, islice(stream.ahead(), 30)))
    if _ITALIC_UNIT.fullmatch(re.sub(r"\\cdot|\\[,; ]|[\s{}]", "", spell(run))):
        for _ in run:
            stream.take()
        stream.push([Token(r"\mathrm", run[0].at), *braced(run, run[0].at)])


def _parts_angle(done: Tokens, stream: Stream) -> bool:
    """Does a space stand between an angle and a bracket, as in `\\sin\\lambda\\,(a-b)`?"""
    if stream.peek() not in ("(", "[", r"\left", r"\bigl", r"\Bigl", r"\big", r"\Big"):
        return False
    return bool(_ANGLE.search(spell(done[-16:])))


def _lone_d(stream: Stream) -> Tokens:
    """Take the rest of `{\\mathrm{d}}`, which is how a macro often writes a differential's d."""
    ahead = list(islice(stream.ahead(), 5))
    if ahead and ahead[0].text in UPRIGHT and [t.text for t in ahead[1:]] == list("{d}}"):
        return [stream.take() for _ in ahead][:-1]
    return []


def _delimiter(side: str, stream: Stream, at: int) -> Tokens:
    if stream.skip("."):
        return [Token(side + ".", at)]
    if stream.skip("<", ">"):
        return [Token(r"\langle" if side == r"\left" else r"\rangle", at)]
    return []


def _greek(text: str) -> str:
    if text.startswith(r"\var") and text[4:5].isupper():
        return "\\" + text[4:]
    if len(text) == 1 and (name := unicodedata.name(text, "")).startswith("GREEK"):
        letter = name.split()[-1].replace("LAMDA", "LAMBDA")
        return "\\" + (letter.capitalize() if "CAPITAL" in name else letter.lower())
    return text


def read(latex: str) -> Tokens:
    """The tidy tokens of one expression."""
    return tidy(expand(split(latex), {}))
