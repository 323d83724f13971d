"""The values of matrices and vectors. An equation between them is one equation for each entry."""

from dataclasses import replace
from functools import reduce
from typing import Any

import sympy as sp

from spanbook.checker.limits import Unreadable
from spanbook.checker.maths import algebra
from spanbook.checker.maths.meaning import Bound, Meaning, Reading, Remembering, Slight
from spanbook.checker.maths.scope import Equation, Scope
from spanbook.checker.reading.tree import CALCULUS, Node, is_bold, is_transposition

Matrix = sp.ImmutableMatrix

_AXES = {
    spelling: axis
    for axis, (letter, coordinate) in enumerate(zip("ijk", "xyz", strict=True))
    for spelling in (
        f"vec{letter}",
        f"vec{letter}hat",
        f"vechat{letter}",
        f"vece_{coordinate}",
        f"vecehat_{coordinate}",
        f"vechate_{coordinate}",
    )
}


def meaning_of(
    equation: Equation, scope: Scope, reading: Reading, scalar: type[Meaning] = Meaning
) -> Meaning:
    """What gives an equation its values, whether or not it holds matrices."""
    both = Node("add", equation[:2])
    if not scope.holds_matrix(both):
        return scalar(scope, reading)
    written = (
        node for tree in scope.reached(both) for node in tree.walk() if node.kind == "matrix"
    )
    size = next((n.value if n.value > 1 else len(n.args) for n in written), 3)
    return MatrixMeaning(scope, replace(reading, size=size))


def _is_matrix(value: Any) -> bool:
    return isinstance(value, Matrix)


def _shape(value: Any) -> str:
    return f"a {value.rows} by {value.cols} matrix" if _is_matrix(value) else "a scalar"


def _alike(values: list[Any]) -> list[Any]:
    """Values of one shape. A zero takes any shape."""
    model = next(filter(_is_matrix, values), values[0])
    for value in values:
        if _shape(value) != _shape(model) and value is not sp.S.Zero:
            raise Unreadable(f"{_shape(model)} is set beside {_shape(value)}")
    return [0 * model if value is sp.S.Zero else value for value in values]


def _times(left: Any, right: Any) -> Any:
    if _is_matrix(left) and _is_matrix(right) and left.cols != right.rows:
        raise Unreadable(f"{_shape(left)} cannot multiply {_shape(right)}")
    return _collapsed(left * right)


def _collapsed(value: Any) -> Any:
    return value[0] if _is_matrix(value) and len(value) == 1 else value


def _square(value: Any) -> Any:
    if not _is_matrix(value) or not value.is_square:
        raise Unreadable(f"a square matrix is needed, and not {_shape(value)}")
    return value


def _determinant(rows: list[list[sp.Expr]]) -> sp.Expr:
    """By cofactors and unexpanded, since it is only to be evaluated."""
    if not rows:
        return sp.S.One
    return sp.Add(*(entry * _cofactor(rows, 0, j) for j, entry in enumerate(rows[0]) if entry != 0))


def _cofactor(rows: list[list[sp.Expr]], i: int, j: int) -> sp.Expr:
    minor = [row[:j] + row[j + 1 :] for row in rows[:i] + rows[i + 1 :]]
    return (-1) ** (i + j) * _determinant(minor)


def _inverse(value: Any) -> Any:
    rows = _square(value).tolist()
    determinant = _determinant(rows)
    return Matrix(*value.shape, lambda i, j: _cofactor(rows, int(j), int(i)) / determinant)


class MatrixMeaning(Remembering):
    """A bold letter that has no value stands for an arbitrary vector or square matrix."""

    def entries(self, equation: Equation) -> list[tuple[sp.Expr, sp.Expr]]:
        left, right = _alike(list(self.sides(equation)))
        self.columns = left.cols if _is_matrix(left) else 0
        return list(zip(left, right, strict=True)) if self.columns else [(left, right)]

    def _all(self, nodes: tuple[Node, ...], bound: Bound) -> list[sp.Expr]:
        values = super()._all(nodes, bound)
        if any(map(_is_matrix, values)):
            raise Unreadable("a matrix or a vector stands where only a scalar is read")
        return values

    def _each(self, node: Node, bound: Bound) -> list[Any]:
        return [self.of(arg, bound) for arg in node.args]

    def of(self, node: Node, bound: Bound | None = None) -> Any:
        operand = node.args[0] if node.kind in CALCULUS else None
        if not operand or operand.kind == "entry" or not self.scope.holds_matrix(operand):
            return super().of(node, bound)
        if not _is_matrix(value := self.of(operand, bound)):
            return super().of(node, bound)
        if node.kind == "product":
            raise Unreadable("a product of matrices over an index is not read")
        parts = (node.put((0,), Node("entry", (operand,), n)) for n in range(len(value)))
        return Matrix(*value.shape, [self.of(part, bound) for part in parts])

    def _entry(self, node: Node, bound: Bound) -> sp.Expr:
        return self.of(node.args[0], bound)[node.value]

    def _matrix(self, node: Node, bound: Bound) -> Any:
        entries = self._all(node.args, bound)
        return _collapsed(Matrix(len(entries) // node.value, node.value, entries))

    def _add(self, node: Node, bound: Bound) -> Any:
        return reduce(lambda a, b: a + b, _alike(self._each(node, bound)))

    def _mul(self, node: Node, bound: Bound) -> Any:
        values = self._each(node, bound)
        return reduce(_times, values) if any(map(_is_matrix, values)) else super()._mul(node, bound)

    def _div(self, node: Node, bound: Bound) -> Any:
        return self.of(node.args[0], bound) / self._all(node.args[1:], bound)[0]

    def _inner(self, node: Node, bound: Bound) -> Any:
        left, right = self._each(node, bound)
        vectors = _is_matrix(left) and _is_matrix(right) and left.shape == right.shape
        return left.dot(right) if vectors and 1 in left.shape else _times(left, right)

    def _cross(self, node: Node, bound: Bound) -> Any:
        left, right = self._each(node, bound)
        vectors = all(_is_matrix(each) and len(each) == 3 for each in (left, right))
        return left.cross(right) if vectors else _times(left, right)

    def _pow(self, node: Node, bound: Bound) -> Any:
        base, exponent = self.of(node.args[0], bound), node.args[1]
        if not _is_matrix(base):
            if is_transposition(exponent) and self.scope.holds_matrix(node.args[0]):
                return base
            return super()._pow(node, bound)
        if is_transposition(exponent):
            return _inverse(base.T) if exponent.kind == "neg" else base.T
        power = self._all((exponent,), bound)[0]
        if power == 2 and 1 in base.shape:
            return base.dot(base)
        if not power.is_Integer or not 0 < abs(power) < 9:
            raise Unreadable("only small whole powers of a matrix are read")
        return reduce(_times, [_inverse(base) if power < 0 else _square(base)] * int(abs(power)))

    def _abs(self, node: Node, bound: Bound) -> sp.Expr:
        value = self.of(node.args[0], bound)
        if not _is_matrix(value):
            return sp.Abs(value)
        if 1 in value.shape:
            return sp.sqrt(value.dot(value))
        self.conditions.append("upright bars mean a determinant")
        return _determinant(_square(value).tolist())

    def _function(self, node: Node, bound: Bound) -> sp.Expr:
        if node.value not in ("det", "tr"):
            return super()._function(node, bound)
        value = _square(self.of(node.args[0], bound))
        return value.trace() if node.value == "tr" else _determinant(value.tolist())

    def _name(self, node: Node, bound: Bound) -> Any:
        if not self._is_arbitrary(node):
            return super()._name(node, bound)
        variables = self.scope.functions.get(node.value, ())
        at = self._all(tuple(Node("name", value=name) for name in variables), bound)
        return self._arbitrary(node, at, 0, bound)

    def _derived(self, name: Node, order: int, at: list[sp.Expr] | None, bound: Bound) -> Any:
        if not self._is_arbitrary(name):
            return super()._derived(name, order, at, bound)
        if at is None:
            at = [self.of(Node("name", value=v), bound) for v in self.scope.functions[name.value]]
        return self._arbitrary(name, at, order, bound)

    def _is_arbitrary(self, name: Node) -> bool:
        if name.value in self.scope.unread:
            raise Unreadable(f"the matrix {name.written or name.value} could not be read")
        return is_bold(name) and not self._definition(name.value)

    def _arbitrary(self, name: Node, at: list[sp.Expr], order: int, bound: Bound) -> Any:
        label, size, scope = name.value, self.reading.size, self.scope
        indices = {letter for index in name.args for letter in index.names()}
        if indices & bound.keys() or (name.args and self._definition(name.base + "_")):
            raise Unreadable("a sequence of vectors or matrices is not read")
        is_square = label in scope.squares
        if label == "vecI":
            self.conditions.append("I is the identity matrix")
            return Matrix(sp.eye(size))
        is_axis = label in _AXES and (label != "veck" or scope.bold & {"veci", "vecj"})
        if is_axis and not is_square and not at:
            self.conditions.append("the basis vectors are those of Cartesian axes")
            return Matrix(sp.eye(3).col(_AXES[label]))
        shown, kind = label.removeprefix("vec"), "square matrix" if is_square else "vector"
        self.conditions.append(f"{shown} is a {kind} of size {size}")
        doubt = f"the {kind} {shown} may have properties that are not shown"
        self.doubts.append(doubt if is_square else Slight(doubt))

        def entry(i: int, j: int) -> sp.Expr:
            text = f"{shown}[{i + 1},{j + 1}]" if is_square else f"{shown}[{i + 1}]"
            orders = (order, *[0] * (len(at) - 1))
            return algebra.unknown(text, orders)(*at) if at else algebra.symbol(text)

        return Matrix(size, size if is_square else 1, entry)
