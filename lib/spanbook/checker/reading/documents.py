"""Finding the displayed maths, the comments and the macros in LaTeX, Markdown and notebooks."""

import inspect
import json
import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from spanbook.checker import limits
from spanbook.checker.limits import Unreadable
from spanbook.checker.reading import configuration, tokens
from spanbook.checker.reading.tokens import Macro, Stream, Token, Tokens
from spanbook.errors import InputError


@dataclass(frozen=True)
class Source:
    """A file's text, or one Markdown cell's. Cells, lines and columns count from 1."""

    text: str
    file: str = "<text>"
    markdown: bool = True
    cell: int | None = None
    bare: bool = False  # all of it is maths

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def line(self, at: int) -> int:
        return bisect_right(self._starts, at)

    def column(self, at: int) -> int:
        return at - self._starts[self.line(at) - 1] + 1

    def line_text(self, at: int) -> str:
        end = self.text.find("\n", at)
        return self.text[self._starts[self.line(at) - 1] : end if end >= 0 else None]


@dataclass(frozen=True)
class Comment:
    """A comment, which may hold declarations."""

    source: Source
    at: int
    text: str


@dataclass
class Display:
    """One piece of displayed maths. If it has a `fault`, its tokens are only its `=` signs."""

    source: Source
    at: int
    tokens: Tokens
    comments: list[Comment] = field(default_factory=list)
    labels: list[Comment] = field(default_factory=list)
    fault: str = ""
    example: int = 0  # how many worked examples or exercises have begun
    section: int = 0  # and how many headings
    part: str = ""  # the latest range in the prose, such as 0<x<a


_ENVIRONMENTS = (
    "equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|dmath|IEEEeqnarray"
)
_SHARED = (
    rf"(?P<define>\\(?:(?:re)?newcommand|providecommand|def|DeclareMathOperator)(?![a-zA-Z]))"
    rf"|\\begin\s*\{{(?P<environment>(?:{_ENVIRONMENTS})\*?)\}}"
    r"|(?P<bracket>\\\[)|(?P<dollars>\$\$)"
)
_LATEX = re.compile(
    r"%(?P<comment>[^\n]*)|\\begin\{(?P<verbatim>verbatim\*?|comment|lstlisting|minted)\}"
    r"|\\(?:input|include|usepackage)\{(?P<file>[\w./-]+)\}"
    r"|(?P<iffalse>\\iffalse\b)|(?P<finish>\\end\{document\})|\\verb\*?(?P<mark>\W).*?(?P=mark)|"
    + _SHARED
    + r"|(?P<command>\\[a-zA-Z]+)|\\.|\$(?:[^$\\%]|\\.){1,400}\$",
    re.S,
)
_MARKDOWN = re.compile(
    r"(?P<html><!--)|^[ \t>]*(?P<fence>`{3,}|~{3,}|:{3,})(?P<info>[^\n`]*)$"
    r"|^%(?P<comment>[^\n]*)|(?<!`)(?P<ticks>`{1,3})[^`\n]+(?P=ticks)|" + _SHARED + r"|\\.",
    re.M,
)
_CODE_DIRECTIVE = re.compile(r"\{(code|code-block|code-cell|sourcecode|raw|literalinclude)\}")
_INNER_COMMENT = re.compile(r"\\.|%([^\n]*)", re.S)
_LABEL = re.compile(r"\\(?:label|tag\*?)\{([^{}]*)\}")
_MYST_LABEL = re.compile(r"[ \t]*\(([^()\s]+)\)")
_EXAMPLE = re.compile(
    r"(?:^#+[^\n]{0,60}?\b|^\*\*|\\(?:(?:sub)*section|paragraph|textbf)\*?\{(?:[^{}\n]{0,60}?\b)??|"
    r"\\begin\{|^[`:]{3,}\{(?:prf:|admonition\} *)?)"
    r"(?:example|exercise|problem|question|case\b)",
    re.I | re.M,
)
_HEADING = re.compile(r"^#{1,6} |\\(?:chapter|(?:sub)*section|paragraph)\*?\{", re.M)
_BELOW = r" ?(?:<|≤|&lt;|\\leq?|\\lt) ?"
_PART = re.compile(rf"{_BELOW}x{_BELOW}[^\s$]{{1,20}}")
_OPTIONS = re.compile(r"(?:\s*:[\w-]+:[^\n]*)*")


def open_file(path: Path, kind: str = "markdown") -> list[Source]:
    """The texts to check in a `.tex`, `.md` or `.ipynb` file, or its cells of another kind."""
    suffix = path.suffix.lower()
    if suffix not in (".tex", ".md", ".ipynb"):
        raise InputError(f"{path}: only .tex, .md and .ipynb files can be checked")
    text = _read(path)
    if suffix != ".ipynb":
        return [Source(text, str(path), markdown=suffix == ".md")] * (kind == "markdown")
    try:
        notebook = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: this is not a notebook ({error})") from None
    return cells(notebook, str(path), kind)


def _read(path: Path) -> str:
    try:
        if path.stat().st_size > limits.FILE_BYTES:
            raise InputError(f"{path}: the file is larger than {limits.FILE_BYTES // 10**6} MB")
        text = _decode(path.read_bytes())
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    if "\0" in text:
        raise InputError(f"{path}: this is not a text file")
    return text


def from_text(text: str) -> Source:
    """Text as Markdown, or as one display if it holds none."""
    source = Source(inspect.cleandoc(text) if text[:1] == "\n" else text)
    if not re.search(rf"\$\$|(?<!\\)\\\[|\\begin\{{(?:{_ENVIRONMENTS})\*?\}}|```", text):
        return Source(source.text.strip("$"), bare=True)
    return Source(source.text, markdown="<!--" in text or "```" in text or "$$" in text)


def _decode(data: bytes) -> str:
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("latin-1")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def cells(notebook: Mapping[str, Any], file: str, kind: str = "markdown") -> list[Source]:
    """A notebook's cells of one kind."""
    try:
        return [
            Source("".join(cell["source"]), file, cell=number)
            for number, cell in enumerate(notebook["cells"], 1)
            if cell["cell_type"] == kind
        ]
    except (KeyError, TypeError):
        raise InputError(f"{file}: this is not a notebook (it has no list of cells)") from None


def read_macros(path: Path) -> dict[str, Macro]:
    """The macros that a preamble, a page or a book's configuration defines."""
    macros: dict[str, Macro] = {}
    text = _read(path)
    try:
        if path.suffix.lower() in (".yml", ".yaml"):
            return configuration.macros(text)
    except Unreadable as error:
        raise InputError(f"{path}: {error}") from None
    source = Source(text, str(path), markdown=path.suffix.lower() == ".md")
    list(_Finder(source, macros).find())
    return macros


def _book_macros(source: Source) -> dict[str, Macro]:
    """The macros of a page's book and front matter. Any that cannot be had are named where used."""
    macros: dict[str, Macro] = {}
    if source.markdown and not source.file.startswith("<"):
        with suppress(InputError, OSError):
            path = configuration.nearest(Path(source.file))
            macros |= read_macros(path) if path else {}
    with suppress(Unreadable):
        macros |= configuration.macros(configuration.front_matter(source.text))
    return macros


def contents(sources: list[Source], preambles: Sequence[Path] = ()) -> Iterator[Display | Comment]:
    """The displays, and the comments between them, in the order written."""
    macros = _book_macros(sources[0]) if sources else {}
    for path in preambles:
        macros |= read_macros(path)
    examples, sections, part = 0, 0, ""
    for source in sources:
        parts = list(_PART.finditer(source.text))
        headings = [match.start() for match in _HEADING.finditer(source.text)]
        starts = [match.start() for match in _EXAMPLE.finditer(source.text)]
        for item in _Finder(source, macros).find():
            if isinstance(item, Display):
                item.example = examples + bisect_right(starts, item.at)
                item.section = sections + bisect_right(headings, item.at)
                if place := bisect_right(parts, item.at, key=re.Match.start):
                    part = parts[place - 1].group().replace(" ", "")
                item.part = part
            yield item
        sections += len(headings)
        examples += len(starts)


class _Finder:
    def __init__(self, source: Source, macros: dict[str, Macro]) -> None:
        self.source, self.text, self.macros, self.at = source, source.text, macros, 0
        self._absent: set[str] = set()
        self._borrowed: set[Path] = set()

    def find(self) -> Iterator[Display | Comment]:
        pattern = _MARKDOWN if self.source.markdown else _LATEX
        fences: list[str] = []
        if self.source.bare:
            self.at = len(self.text)
            yield self._display(0, self.at, "")
        while match := pattern.search(self.text, self.at):
            self.at, found = match.end(), match.groupdict()
            if found.get("finish"):
                return
            if found["comment"] is not None:
                yield Comment(self.source, match.start(), found["comment"])
            elif found.get("html"):
                yield Comment(self.source, match.start(), self.text[self.at : self._pass("-->")])
            elif found.get("verbatim"):
                self._pass(re.escape(rf"\end{{{found['verbatim']}}}"))
            elif found.get("iffalse"):
                self._pass(r"\\(?:fi|else)\b")
            elif found.get("file"):
                self._borrow_macros(found["file"])
            elif found["define"]:
                self._define(found["define"])
            elif found.get("fence"):
                yield from self._fence(found["fence"], found["info"].strip(), fences)
            elif closer := self._closer(found):
                yield self._display(self.at, self._pass(closer), found["environment"] or "")

    def _closer(self, found: dict[str, Any]) -> str:
        if found["dollars"]:
            return r"(?<!\\)\$\$"
        if found["bracket"]:
            return r"(?<!\\)\\\]"
        if found["environment"]:
            return rf"\\end\s*\{{{re.escape(found['environment'])}\}}"
        # Shorthands such as \be and \ee, which open and close an environment.
        if (macro := self.macros.get(found.get("command") or "")) and (
            opened := re.fullmatch(rf"\\begin(\{{(?:{_ENVIRONMENTS})\}})", tokens.spell(macro.body))
        ):
            end = r"\end" + opened[1]
            names = [name for name, m in self.macros.items() if tokens.spell(m.body) == end]
            return "|".join([re.escape(end), *(re.escape(name) + r"\b" for name in names)])
        return ""

    def _pass(self, closer: str) -> int:
        """Move past a closing mark and return where it began. If there is none, stay."""
        pattern, start = re.compile(closer, re.M), self.at
        while closer not in self._absent and (match := pattern.search(self.text, start)):
            before = self.text[max(self.at, match.start() - 500) : match.start()].rpartition("\n")
            if self.source.markdown or not re.search(r"(?<!\\)%", before[2]):
                self.at = match.end()
                return match.start()
            start = match.end()
        self._absent.add(closer)
        return self.at

    def _borrow_macros(self, name: str) -> None:
        """Learn the macros of an included file, if it lies in the same folder or below."""
        if self.source.file.startswith("<"):
            return
        folder = Path(self.source.file).resolve().parent
        for candidate in (name, f"{name}.tex", f"{name}.sty"):
            with suppress(OSError, InputError, RecursionError):
                path = (folder / candidate).resolve()
                inside = path.is_relative_to(folder) and path.suffix in (".tex", ".sty")
                if inside and path.is_file() and path not in self._borrowed:
                    self._borrowed.add(path)
                    # LaTeX finds a nested file from the main file's folder.
                    finder = _Finder(Source(_read(path), self.source.file, False), self.macros)
                    finder._borrowed = self._borrowed
                    list(finder.find())

    def _define(self, command: str) -> None:
        for reach in (300, 4000):
            with suppress(Unreadable):
                stream = Stream(tokens.split(self.text, self.at, self.at + reach))
                tokens.define(command, stream, self.macros)
                self.at = stream.take().at if stream else min(self.at + reach, len(self.text))
                return

    def _fence(self, fence: str, info: str, fences: list[str]) -> Iterator[Display]:
        closer = rf"^[ \t>]*{fence}{fence[0]}*[ \t]*$"
        if not info and fences and fence.startswith(fences[-1]):
            fences.pop()
        elif info.startswith("{math}") or info == "math":
            options = _OPTIONS.match(self.text, self.at)
            assert options
            display = self._display(options.end(), max(self._pass(closer), options.end()), "")
            for name in re.findall(r":(?:label|name):\s*(\S+)", options.group()):
                display.labels.append(Comment(self.source, -1, name))
            yield display
        elif fence[0] == ":" or (info.startswith("{") and not _CODE_DIRECTIVE.match(info)):
            fences.append(fence)
        else:
            self._pass(closer)

    def _display(self, start: int, end: int, environment: str) -> Display:
        display = Display(self.source, start, [])
        if end == self.at == start:
            gap = self.text.find("\n\n", start, start + 2000)
            end = self.at = gap if gap >= 0 else min(start + 2000, len(self.text))
            display.fault = "the display is never closed"
        for match in _INNER_COMMENT.finditer(self.text, start, end):
            if match[1] is not None:
                display.comments.append(Comment(self.source, match.start(), match[1]))
        for match in _LABEL.finditer(self.text, start, end):
            display.labels.append(Comment(self.source, match.start(), match[1]))
        if self.source.markdown and (label := _MYST_LABEL.match(self.text, self.at)):
            display.labels.append(Comment(self.source, -1, label[1]))
        try:
            stream = Stream(self._unquoted(tokens.split(self.text, start, end), start))
            if environment.startswith(("alignat", "IEEE")):
                stream.argument()
            display.tokens = tokens.tidy(tokens.expand(list(stream.ahead()), self.macros))
        except Unreadable as error:
            display.fault = display.fault or str(error)
        except RecursionError:
            display.fault = "it is nested too deeply"
        if display.fault:
            signs = re.compile("=").finditer(self.text, start, end)
            display.tokens = [Token("=", sign.start()) for sign in signs]
        return display

    def _unquoted(self, found: Tokens, start: int) -> Tokens:
        """Tokens without the marks of a Markdown quotation."""
        if not (self.source.markdown and self.source.line_text(start).lstrip().startswith(">")):
            return found
        return [t for t in found if t.text != ">" or self.source.column(t.at) > 4]
