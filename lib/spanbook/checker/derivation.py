"""Reading a document from top to bottom: its declarations, its statements and their steps."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache, partial
from pathlib import Path

from spanbook.checker import declarations, subjects
from spanbook.checker.judge import Judge
from spanbook.checker.limits import Unreadable
from spanbook.checker.maths.scope import Equation, Scope
from spanbook.checker.reading import documents, notation, tokens
from spanbook.checker.reading.documents import Comment, Display, Source
from spanbook.checker.reading.parser import parse
from spanbook.checker.reading.statements import EQUALS, Statement, statements
from spanbook.checker.reading.tokens import Token, Tokens
from spanbook.checker.reading.tree import Node
from spanbook.checker.rulings import Chain, Context, metered
from spanbook.checker.steps import Ruling, Step


@dataclass(frozen=True)
class Line:
    """A step as it was understood. `names` are those it was given, `labels` its LaTeX ones."""

    step: Step
    equation: Equation | None = None
    defines: str = ""
    names: tuple[str, ...] = ()
    labels: tuple[str, ...] = ()
    scope: Scope | None = None
    uses: frozenset[str] = frozenset()
    is_input: bool = False
    is_unknown: bool = False  # a premise holds what it defines
    scope_number: int = 0


@dataclass
class _Marks:
    """The comments that belong to a display's relations, by the offset of each relation."""

    given: set[int] = field(default_factory=set)
    names: dict[int, list[str]] = field(default_factory=dict)
    labels: dict[int, list[str]] = field(default_factory=dict)


def check_file(path: str | Path, macros: Sequence[Path] = ()) -> list[Step]:
    """The steps of a `.tex`, `.md` or `.ipynb` file, each with its verdict.

    `macros` are files that define commands for it: preambles, or a book's configuration.
    """
    return [line.step for line in lines(documents.open_file(Path(path)), macros=macros)]


def lines(
    sources: list[Source], snapshots: bool = False, macros: Sequence[Path] = ()
) -> Iterator[Line]:
    """Check every statement.

    Named lines keep a copy of their scope, and with `snapshots` every line does.
    """
    for number, items in enumerate(_scopes(sources, macros)):
        reader = _Reader(Judge(), snapshots)
        yield from (replace(line, scope_number=number) for line in reader.read(items))


def lines_near(sources: list[Source], name: str) -> list[Line]:
    """The lines of the scopes that hold a name, read but not checked."""
    return [
        line
        for texts, read in _unchecked_scopes(tuple(sources))
        if any(name in text for text in texts)
        for line in read()
    ]


@lru_cache(2)
def _unchecked_scopes(
    sources: tuple[Source, ...],
) -> list[tuple[list[str], Callable[[], list[Line]]]]:
    """A chapter ties many lines, so each of its scopes is read at most once."""

    def read(items: list[Display | Comment]) -> list[Line]:
        return list(_Reader(Judge(trusting=True), snapshots=False).read(items))

    return [
        ([text for item in items for text in _texts(item)], cache(partial(read, items)))
        for items in _scopes(list(sources))
    ]


def _scopes(sources: list[Source], macros: Sequence[Path] = ()) -> list[list[Display | Comment]]:
    scopes: list[list[Display | Comment]] = [[]]
    for item in documents.contents(sources, macros):
        comments = [item] if isinstance(item, Comment) else item.comments
        if any(d.keyword == "new scope" for c in comments for d in declarations.find(c.text)):
            scopes.append([])
        scopes[-1].append(item)
    return scopes


def _texts(item: Display | Comment) -> list[str]:
    found = [item] if isinstance(item, Comment) else [*item.comments, *item.labels]
    return [comment.text for comment in found]


class _Reader:
    def __init__(self, judge: Judge, snapshots: bool) -> None:
        self._snapshots = snapshots
        self._judge, self._scope = judge, judge.scope
        self._chain = Chain(None, [None])
        self._follows: Equation | None = None

    def read(self, items: list[Display | Comment]) -> Iterator[Line]:
        waiting: list[Comment] = []
        for item, following in zip(items, [*items[1:], None], strict=False):
            if isinstance(item, Comment):
                waiting.append(item)
                continue
            outside = waiting
            if isinstance(following, Comment) and _trails(following):
                outside = [*waiting, following]
            waiting = []
            yield from self._display(item, [c for c in outside if c is following or not _trails(c)])
        for comment in waiting:
            if not _trails(comment):
                yield from self._declare(comment)

    def _declare(self, comment: Comment) -> Iterator[Line]:
        for declaration in declarations.find(comment.text):
            if declaration.keyword not in ("given", "name", "new scope"):
                try:
                    metered(partial(declarations.apply, declaration, self._scope))
                except Unreadable as error:
                    ruling = Ruling("unchecked", f"the declaration is not read: {error}")
                    yield Line(_step(ruling, comment.source, Token("", comment.at)))

    def _display(self, display: Display, outside: list[Comment]) -> Iterator[Line]:
        for comment in outside:
            yield from self._declare(comment)
        self._scope.enter_example(display.example)
        self._scope.section, self._scope.part = display.section, display.part
        fault, found = display.fault, []
        try:
            found = [] if fault else metered(lambda: statements(display.tokens))
        except Unreadable as error:
            fault = str(error)
        marks, inside = _marks(display, outside, found), list(display.comments)
        for statement in found:
            last = statement.relations[-1].at if statement.relations else display.at
            while inside and display.source.line(inside[0].at) <= display.source.line(last):
                yield from self._declare(inside.pop(0))
            yield from self._statement(statement, display.source, marks)
        for comment in inside:
            yield from self._declare(comment)
        if fault:
            self._scope.previous, self._chain = None, Chain(None, [None])
            signs = [token for token in display.tokens if token.text in EQUALS]
            yield from (Line(_step(Ruling("unchecked", fault), display.source, s)) for s in signs)

    def _parse(self, side: Tokens, opens: bool = False) -> Node | str:
        """A side's tree, or the reason that it has none."""

        def is_function(name: Node, argument: str) -> bool:
            known = self._scope.definitions.get((name.value, 0))
            is_factor = known and argument[0].isdigit() and not known.forms[-1].has("name")
            is_head = opens and not is_factor and _is_call(side, argument)
            return self._scope.is_function(name, argument) or is_head

        try:
            tree = metered(lambda: parse(side, is_function))
            subjects.notice(tree, self._scope)
        except Unreadable as error:
            return str(error)
        return tree

    def _begin(self, statement: Statement, head: Node | str) -> Chain:
        chain = Chain(head, [head]) if isinstance(head, Node) else Chain(None, [None])
        chain.words = statement.words
        for written in statement.conditions:
            try:
                condition = metered(partial(notation.condition, written, parse))
            except Unreadable:
                chain.words += " " + tokens.spell(written)
                continue
            variable = condition.args[0] if condition.value == ("=",) else None
            if variable and variable.kind == "name":
                if not _is_extreme(head, statement, variable):
                    chain.at += ((variable.value, condition.args[1]),)
            elif condition.args:
                chain.conditions += (condition,)
        if parity := _parity(statement.words):
            chain.conditions += (parity,)
        return chain

    def _statement(self, statement: Statement, source: Source, marks: _Marks) -> Iterator[Line]:
        sides = [
            self._parse(side, opens=not place) if side else "a side is empty"
            for place, side in enumerate(statement.sides)
        ]
        if statement.sides[0]:
            self._chain = self._begin(statement, sides[0])
        if not (statement.arrow and statement.shares_arrow):
            self._follows = self._scope.previous if statement.arrow else None
        orphan = statement.arrow and not self._follows
        for place, relation in enumerate(statement.relations):
            opens = not place and (bool(statement.sides[0]) or self._is_fresh())
            pair = sides[place : place + 2]
            context = Context(
                rough=relation.text != "=",
                given=relation.at in marks.given,
                follows=self._follows if opens else None,
                alternative=statement.alternative,
                shows_matrix=any("matrix}" in t.text for t in statement.sides[place + 1]),
            )
            try:
                ruling = metered(
                    partial(self._rule, relation.text, pair[0], pair[1], opens, context)
                )
            except Unreadable as error:
                self._scope.previous, self._chain = None, Chain(None, [None])
                ruling = Ruling("unchecked", str(error))
            if not ruling:
                continue
            if context.given and ruling.verdict == "unchecked":
                ruling = Ruling("premise", f"it is given, but cannot be used: {ruling.reason}")
            elif opens and orphan and ruling.verdict == "premise" and not context.given:
                ruling = Ruling("unchecked", "the equation that it follows from was not read")
            left, right = statement.sides[place : place + 2]
            step = _step(ruling, source, relation, left, right, opens, context.given)
            yield self._line(step, pair, relation.at, marks)

    def _rule(
        self, relation: str, left: Node | str, right: Node | str, opens: bool, context: Context
    ) -> Ruling | None:
        chain = self._chain
        if relation not in EQUALS:
            return self._inequality(relation, right)
        if isinstance(right, str):
            self._judge.lose(chain, context.shows_matrix)
            return Ruling("unchecked", right)
        if right.kind == "name" and right.value.lower().startswith("const"):
            self._scope.previous, chain.sides = None, [None]
            return Ruling("premise", "it says that a quantity is constant, which is not used")
        if not opens:
            return self._judge.link(chain, right, context)
        if chain.head:
            return self._judge.first(chain, right, context)
        self._scope.previous, chain.sides = None, [right]
        return Ruling("unchecked", str(left))

    def _is_fresh(self) -> bool:
        """Is the chain only a left side, which stood in a display of its own?"""
        head = self._chain.head
        return head is not None and self._chain.sides[-1] is head

    def _inequality(self, relation: str, right: Node | str) -> Ruling | None:
        left, tree = self._chain.sides[-1], right if isinstance(right, Node) else None
        self._chain = Chain(None, [tree])
        if left and tree and relation in notation.ORDERS:
            return self._judge.inequality(left, relation, tree)
        return None

    def _line(self, step: Step, sides: list[Node | str], at: int, marks: _Marks) -> Line:
        names, labels = (tuple(table.get(at, ())) for table in (marks.names, marks.labels))
        chain, right = self._chain, sides[-1]
        equation = Equation(chain.head or right, right) if isinstance(right, Node) else None
        trees = [side for side in sides if isinstance(side, Node)]
        stems = {n.base + "_" for tree in trees for n in tree.walk() if n.kind == "name" and n.args}
        definition = self._scope.definitions.get(chain.subject.key) if chain.subject else None
        return Line(
            step,
            equation,
            chain.subject.name if chain.subject else "",
            names,
            labels,
            self._scope.copy() if names or labels or self._snapshots else None,
            frozenset(stems.union(*(tree.names() for tree in trees))),
            is_input=bool(definition and definition.is_input),
            is_unknown=step.opens and chain.overrides_premise,
        )


def _trails(comment: Comment) -> bool:
    """Does the comment stand after the end of a display, on the same line?"""
    before = comment.source.line_text(comment.at)[: comment.source.column(comment.at) - 1]
    return "$$" in before or r"\]" in before or r"\end{" in before


def _is_extreme(head: Node | str, statement: Statement, variable: Node) -> bool:
    """In `M_max = qL^2/8 at x = L/2`, the condition only says where the value occurs."""
    named = isinstance(head, Node) and head.kind == "name" and head.value.endswith(("max", "min"))
    texts = {token.text.lstrip("\\") for side in statement.sides[1:] for token in side}
    return named and variable.base not in texts


def _is_call(side: Tokens, argument: str) -> bool:
    """Is a whole left side one name with one plain argument, as in `f(a)` or `w(L/2)`?"""
    stream = tokens.Stream(side)
    with suppress(Unreadable):
        notation.name(stream)
        rest = tokens.spell(notation.solid(list(stream.ahead())))
        return rest == f"({argument})" and not notation.is_sum(argument)
    return False


def _parity(words: str) -> Node | None:
    """The condition in remarks such as "for odd n"."""
    found = words.replace("$", " ").replace("(", " ").replace(")", " ").split()
    letters = [word for word in found if word in "ijkmn"]
    parity = [word for word in found if word in ("odd", "even")]
    if len(letters) != 1 or len(parity) != 1:
        return None
    return notation.condition(tokens.read(rf"{letters[0]} \text{{{parity[0]}}}"), parse)


def _marks(display: Display, outside: list[Comment], found: list[Statement]) -> _Marks:
    """A comment outside a display is about all of it, and one inside about its own line."""
    marks, line = _Marks(), display.source.line
    chains = [[r.at for r in s.relations if r.text in EQUALS] for s in found]
    every = [at for chain in chains for at in chain]
    heads = [chain[0] for chain in chains if chain]

    def near(comment: Comment) -> list[int]:
        same = [at for at in every if line(at) == line(comment.at)]
        later = [at for at in every if at > comment.at]
        earlier = [at for at in every if at < comment.at]
        alone = not comment.source.line_text(comment.at).partition("%")[0].strip(" \t$")
        if same or not (others := later if alone and later else earlier[::-1] or later):
            return same
        return [at for at in every if line(at) == line(others[0])]

    for comment in (*outside, *display.comments) if every else ():
        places = every if comment in outside else near(comment)
        for keyword, text in declarations.find(comment.text):
            if keyword == "given":
                marks.given.update([at for at in places if at in heads] or places[:1])
            elif keyword == "name":
                marks.names.setdefault(places[-1], []).append(text)
    for label in display.labels if every else ():
        marks.labels.setdefault((every if label.at < 0 else near(label))[-1], []).append(label.text)
    return marks


def _step(
    ruling: Ruling,
    source: Source,
    relation: Token,
    left: Tokens | None = None,
    right: Tokens | None = None,
    opens: bool = True,
    given: bool = False,
) -> Step:
    return Step(
        **vars(ruling),
        file=source.file,
        cell=source.cell,
        line=source.line(relation.at),
        column=source.column(relation.at),
        source=source.line_text(relation.at),
        left=tokens.spell(left or []),
        relation=relation.text,
        right=tokens.spell(right or []),
        opens=opens,
        given=given,
    )
