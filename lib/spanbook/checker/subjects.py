"""What an equation's left side gives a value to, and what its notation says about its symbols."""

from dataclasses import dataclass

from spanbook.checker.maths.scope import COORDINATES, INDICES, Key, Scope
from spanbook.checker.reading import notation
from spanbook.checker.reading.tree import (
    Node,
    is_bold,
    is_transposition,
    negative,
    product,
    shows_matrix,
)


@dataclass(frozen=True)
class Subject:
    """A symbol, sequence, function or derivative, with any factor before it, as in EI w''."""

    key: Key
    parameters: tuple[str, ...] = ()
    factor: Node | None = None

    @property
    def name(self) -> str:
        return self.key[0]

    @property
    def is_alone(self) -> bool:
        return not self.factor and not self.key[1]

    def value(self, right: Node) -> Node:
        return Node("div", (right, self.factor)) if self.factor else right


def find(left: Node, right: Node | None, scope: Scope) -> Subject | None:
    if subject := _alone(left, right, scope):
        return subject
    sign = left.kind == "neg"
    inner = left.args[0] if sign else left
    factors = inner.args if inner.kind == "mul" else (inner,)
    last = _alone(factors[-1], None, scope)
    if not last or not last.parameters:
        return None
    factor = product(list(factors[:-1]))
    if scope.depends(factor, last.name):
        return None
    return Subject(last.key, last.parameters, negative(factor) if sign else factor)


def _alone(left: Node, right: Node | None, scope: Scope) -> Subject | None:
    if left.kind == "name":
        return _sequence(left, right, scope) or Subject((left.value, 0), _variables(left, scope))
    if left.kind == "call":
        name, *arguments = left.args
        parameters = tuple(each.value for each in arguments if each.kind == "name")
        if len(set(parameters)) < len(arguments) or not _are_variables(
            name, parameters, right, scope
        ):
            return None
        sequence = None if left.value else _sequence(name, right, scope)
        return sequence or Subject((name.value, left.value), parameters)
    if left.kind not in ("prime", "dot", "derivative") or not (
        inner := _alone(left.args[0], None, scope)
    ):
        return None
    if left.kind == "prime" and not inner.parameters:
        varies = any(scope.depends(left.args[0], name) for name in COORDINATES - {inner.name})
        return None if varies else Subject((notation.primed(left.args[0], left.value).value, 0))
    variable, order = ("t", left.value)
    if left.kind == "derivative":
        variable, order = left.value[0][0].value, left.value[0][1] * (len(left.value) == 1)
    if (
        not order
        or len(inner.parameters) != 1
        or (left.kind != "prime" and inner.parameters != (variable,))
    ):
        return None
    return Subject((inner.name, inner.key[1] + order), inner.parameters)


def _variables(name: Node, scope: Scope) -> tuple[str, ...]:
    definition = scope.definitions.get((name.value, 0))
    return (definition and definition.parameters) or scope.functions.get(name.value, ())


def _are_variables(
    name: Node, parameters: tuple[str, ...], right: Node | None, scope: Scope
) -> bool:
    """Does `w(a)` stand for the whole function, and not for its value at one place?"""
    if known := _variables(name, scope):
        return parameters == known
    if (name.value, 0) in scope.definitions:
        return set(parameters) <= COORDINATES
    if set(parameters) <= COORDINATES:
        return True
    used = right is not None and all(scope.depends(right, each) for each in parameters)
    return used and not set(parameters) & {"L", "l", "ell"}


def _sequence(name: Node, right: Node | None, scope: Scope) -> Subject | None:
    """`a_n = 1/n` defines every member, but `f_k = 24 MPa` only one symbol."""
    letters = tuple(index.value for index in name.args if index.kind == "name")
    if not letters or len(set(letters)) < len(name.args) or right is None:
        return None
    if not set(letters) <= INDICES | scope.kinds.keys() or (name.value, 0) in scope.definitions:
        return None
    stem = name.base + "_"
    if known := scope.definitions.get((stem, 0)):
        return Subject((stem, 0), letters) if known.parameters == letters else None
    if all((each, 0) not in scope.definitions and scope.depends(right, each) for each in letters):
        return Subject((stem, 0), letters)
    return None


def notice(tree: Node, scope: Scope) -> None:
    """Learn from a side's notation: `dw/dx` makes w a function, and `e^x` makes e a constant."""
    if shows_matrix(tree):
        _notice_matrices(tree, scope)
    for node in tree.walk():
        if node.kind == "call":
            name, *arguments = node.args
            variables = tuple(each.value for each in arguments if each.value in COORDINATES)
            if (name.value, 0) not in scope.definitions:
                scope.called.add(name.value)
                if len(variables) == len(arguments) and name.value not in scope.functions:
                    scope.make_function(name.value, variables)
        elif node.kind in ("prime", "dot", "derivative"):
            _differentiated(node, scope)
        elif node.kind == "integral":
            scope.integrated[:] = [*scope.integrated[-3:], node.value.value]
        elif node.kind == "pow" and node.args[0].value == "e" and not scope.euler:
            exponent = node.args[1]
            if exponent.has("name", "constant", "neg") and "e" not in scope.units:
                scope.euler = True
                scope.changed("e")


def _notice_matrices(tree: Node, scope: Scope) -> None:
    """A bold letter is a vector, unless it is used as only a matrix can be."""
    scope.has_matrices = True
    for node in tree.walk():
        operands: list[Node] = []
        if is_bold(node):
            scope.bold.add(node.value)
        elif node.kind == "mul":
            operands = [
                factor for factor in node.args if _leading(factor) or _is_transposed(factor)
            ]
            operands = [factor for factor in operands[:-1] if not _is_transposed(factor)]
            if any(map(_is_transposed, node.args)):  # In a b^T and a^T K b, a and b are vectors.
                operands = [f for f in operands if all(map(_is_capital, _leading(f)))]
        elif (
            node.kind == "function"
            and node.value in ("det", "tr")
            or node.kind == "pow"
            and node.args[1].kind == "neg"
        ):
            operands = [node.args[0]]
        elif _is_transposed(node):
            names = (each for each in node.args[0].walk() if is_bold(each))
            operands = [name for name in names if _is_capital(name.value)]
        if new := {name for operand in operands for name in _leading(operand)} - scope.squares:
            scope.squares |= new
            scope.values.clear()


def _is_transposed(node: Node) -> bool:
    return node.kind == "pow" and is_transposition(node.args[1])


def _is_capital(label: str) -> bool:
    return label.removeprefix("vec")[:1].isupper()


def _leading(node: Node) -> list[str]:
    """The bold letters that have the same shape as the whole."""
    if node.kind in ("add", "neg", "paren", "dot", "div", "call"):
        parts = node.args if node.kind == "add" else node.args[:1]
        return [name for part in parts for name in _leading(part)]
    if node.kind == "mul" and not any(map(_is_transposed, node.args)):
        return next(filter(None, map(_leading, reversed(node.args))), [])
    return [node.value] if is_bold(node) else []


def _differentiated(node: Node, scope: Scope) -> None:
    operand = node.args[0].bare
    variables = ("t",) if node.kind == "dot" else ("x",)
    if node.kind == "derivative":
        variables = tuple(variable.value for variable, _ in node.value)
    if operand.kind != "name" or (operand.value, 0) in scope.definitions:
        return
    if node.kind == "prime" and (operand.value in scope.functions or operand.value in ("x", "t")):
        return
    if not any(scope.depends(operand, each) for each in variables):
        scope.make_function(operand.value, variables)
