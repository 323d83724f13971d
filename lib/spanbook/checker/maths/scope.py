"""What a derivation has said so far: definitions, premises and declarations."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from spanbook.checker.reading.tokens import words
from spanbook.checker.reading.tree import Node, shows_matrix
from spanbook.checker.reading.units import Unit

COORDINATES = frozenset(words("x y z t r s xi eta zeta theta phi varphi tau rho"))
INDICES = frozenset("ijkmn")
_CONSTANT = re.compile(r"[ABCD](_\w+)?|[cK]_\d")
_PREMISES_KEPT = 16

# A name and how often it is differentiated. A sequence goes by its stem, such as `M_`.
Key = tuple[str, int]


class Equation(NamedTuple):
    """Two sides, and the values that some symbols take in them, as in `M = 0 at x = L`."""

    left: Node
    right: Node
    at: tuple[tuple[str, Node], ...] = ()

    def side(self, place: int) -> Node:
        return self.right if place else self.left

    def differentiated(self, variable: str) -> "Equation":
        by = ((Node("name", value=variable), 1),)
        left, right = (Node("derivative", (side,), by) for side in (self.left, self.right))
        return Equation(left, right, self.at)


@dataclass(frozen=True)
class Definition:
    """The forms in which a value has been written, all equal but for rounding, the latest last."""

    forms: tuple[Node, ...]
    parameters: tuple[str, ...] = ()
    is_input: bool = False
    conditions: tuple[Node, ...] = ()
    equation: Equation | None = None
    example: int = 0
    section: int = 0
    part: str = ""


def looks_constant(name: str) -> bool:
    """Is it named as constants of integration are, which may well be zero or negative?"""
    return bool(_CONSTANT.fullmatch(name))


@dataclass
class Scope:
    """Trees are kept as written and evaluated on demand, so a new input reaches every formula."""

    definitions: dict[Key, Definition] = field(default_factory=dict)
    functions: dict[str, tuple[str, ...]] = field(default_factory=dict)
    premises: list[Equation] = field(default_factory=list)
    previous: Equation | None = None
    slips: dict[Node, Node] = field(default_factory=dict)
    ranges: list[Node] = field(default_factory=list)
    kinds: dict[str, str] = field(default_factory=dict)
    units: dict[str, Unit] = field(default_factory=dict)
    called: set[str] = field(default_factory=set)
    integrated: list[str] = field(default_factory=list)
    euler: bool = False
    example: int = 0  # how many worked examples have begun
    section: int = 0  # and how many headings
    part: str = ""  # the latest range in the prose, such as 0<x<a
    has_matrices: bool = False
    bold: set[str] = field(default_factory=set)
    squares: set[str] = field(default_factory=set)  # bold letters that are used as matrices
    unread: set[str] = field(default_factory=set)  # plain letters for matrices that were not read
    values: dict[str, dict[Any, Any]] = field(default_factory=dict)
    _mentioned: set[str] = field(default_factory=set)

    def copy(self) -> "Scope":
        """A scope in which a definition can be tried."""
        definitions, mentioned = dict(self.definitions), set(self._mentioned)
        return replace(self, definitions=definitions, values={}, _mentioned=mentioned)

    def define(self, key: Key, definition: Definition) -> None:
        name, order = key
        if order or definition.parameters or name in self.functions:
            for higher in [k for k in self.definitions if k[0] == name and k[1] > order]:
                del self.definitions[higher]
        self.definitions[key] = replace(
            definition, example=self.example, section=self.section, part=self.part
        )
        self.unread = self.unread - {name}
        self.changed(name)
        for form in definition.forms:
            self._mentioned |= _stems(form)

    def enter_example(self, number: int) -> None:
        if number != self.example:
            self.example = number
            self.values.clear()

    def forget(self, name: str) -> None:
        for key in [key for key in self.definitions if key[0] == name]:
            del self.definitions[key]
        self.changed(name)

    def changed(self, name: str) -> None:
        """Drop the stored values that a change to this name may alter."""
        if name in self._mentioned or name[-1] == "_":
            self.values.clear()
        self.values.pop(name, None)

    def renew_input(self, name: str) -> None:
        """Before an input changes, take every value worked out from it back to its formula."""
        for key, definition in list(self.definitions.items()):
            forms = definition.forms
            while forms and not self.depends(forms[-1], name):
                forms = forms[:-1]
            if forms:
                self.definitions[key] = replace(definition, forms=forms)
        self.premises = [p for p in self.premises if not any(self.depends(s, name) for s in p[:2])]
        self.slips.clear()
        self.values.clear()

    def depends(self, tree: Node, name: str) -> bool:
        """Does the tree use the name, itself or through definitions?"""
        waiting, seen = _stems(tree), set[str]()
        if name not in self._mentioned:
            return name in waiting
        while waiting and name not in waiting:
            seen |= waiting
            found = (self.definitions.get((each, 0)) for each in waiting)
            forms = (form for each in found if each for form in each.forms)
            waiting = set().union(*map(_stems, forms)) - seen
        return bool(waiting)

    def reached(self, tree: Node) -> Iterator[Node]:
        """A tree, and the forms of every definition that it uses."""
        waiting, seen = [tree], set[str]()
        while waiting:
            yield (tree := waiting.pop())
            names = _stems(tree) - seen
            seen |= names
            for name in sorted(names):
                if definition := self.definitions.get((name, 0)):
                    waiting += definition.forms

    def holds_matrix(self, tree: Node) -> bool:
        return self.has_matrices and any(
            shows_matrix(each) or each.names() & self.unread for each in self.reached(tree)
        )

    def assume(self, equation: Equation) -> None:
        self.premises = [*self.premises[1 - _PREMISES_KEPT :], equation]

    def retract(self, equation: Equation | None) -> None:
        self.premises = [premise for premise in self.premises if premise != equation]

    def make_function(self, name: str, variables: tuple[str, ...]) -> None:
        """Note that an undefined symbol varies with these variables."""
        known = self.functions.get(name, ())
        if new := tuple(v for v in dict.fromkeys(variables) if v not in (*known, name)):
            self.functions[name] = known + new
            self.changed(name)

    def is_function(self, name: Node, argument: str) -> bool:
        """Is `name(argument)` a call, and not a product?"""
        definition = self.definitions.get((name.value, 0))
        if (definition and definition.parameters) or name.value in self.called:
            return True
        if re.fullmatch(r"[^(){}]*,.*", argument):
            return True
        plain = argument.lstrip("\\")
        if definition:
            variable = "x" if plain == "0" else plain
            return variable in COORDINATES and self.depends(definition.forms[-1], variable)
        if name.value in self.functions:
            return not re.search(".[-+]", argument)
        return plain == "0" or (plain in COORDINATES and plain != name.value)


def _stems(tree: Node) -> set[str]:
    names = [node for node in tree.walk() if node.kind == "name"]
    return {name.value for name in names} | {name.base + "_" for name in names if name.args}
