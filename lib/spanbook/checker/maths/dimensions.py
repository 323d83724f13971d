"""Checking that the terms of a step have the same dimensions, from the declared units."""

from contextlib import suppress
from fractions import Fraction

from spanbook.checker.maths.scope import Scope
from spanbook.checker.reading import units
from spanbook.checker.reading.tree import Node, latex

# None stands for "not known", which agrees with anything.
Powers = tuple[Fraction, ...] | None
_NONE = (Fraction(0),) * len(units.BASE)


class _Mismatch(Exception):
    pass


def conflict(left: Node, right: Node, scope: Scope) -> str:
    """Why the dimensions of an equation are wrong, or nothing if they may be right."""
    if not scope.units:
        return ""
    try:
        _Dimensions(scope).same([left, right])
    except _Mismatch as mismatch:
        return str(mismatch)
    return ""


def _times(a: Powers, b: Powers, power: Fraction | int = 1) -> Powers:
    if a is None or b is None:
        return None
    return tuple(x + power * y for x, y in zip(a, b, strict=True))


def _exponent(node: Node) -> Fraction | None:
    node = node.bare
    if node.kind == "number":
        return Fraction(node.value)
    parts = [_exponent(arg) for arg in node.args]
    if node.kind == "neg" and parts[0] is not None:
        return -parts[0]
    return parts[0] / parts[1] if node.kind in ("div", "slash") and parts[0] and parts[1] else None


class _Dimensions:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._names: dict[str, Powers] = {}

    def same(self, nodes: list[Node]) -> Powers:
        # Bare numbers may stand for quantities whose units were left out.
        found = [(n, self.of(n)) for n in nodes if n.has("name", "unit")]
        known = [(node, powers) for node, powers in found if powers is not None]
        for node, powers in known[1:]:
            if powers != known[0][1]:
                first, second = (
                    f"{latex(n)} is in {units.describe(p)}" if any(p) else f"{latex(n)} has no unit"
                    for n, p in (known[0], (node, powers))
                )
                raise _Mismatch(f"the dimensions differ: {first}, but {second}")
        return known[0][1] if known else None if found else _NONE

    def _name(self, node: Node) -> Powers:
        name, scope = node.value, self._scope
        if unit := scope.units.get(name) or (node.args and scope.units.get(node.base)):
            return tuple(map(Fraction, unit.powers))
        if name in scope.kinds and scope.kinds[name] in ("integer", "odd", "even"):
            return _NONE
        if name not in self._names:
            self._names[name] = None
            definition = scope.definitions.get((name, 0))
            if definition and definition.forms[0].has("name", "unit"):
                with suppress(_Mismatch):  # It was reported where the name was defined.
                    self._names[name] = self.of(definition.forms[0])
        return self._names[name]

    def of(self, node: Node) -> Powers:
        args = node.args
        match node.kind:
            case "number" | "constant":
                return _NONE
            case "unit":
                unit = units.parse(node.value)
                return unit and tuple(map(Fraction, unit.powers))
            case "name":
                return self._name(node)
            case "add":
                return self.same(list(args))
            case "cases":
                return self.same(list(args[::2]))
            case "paren" | "neg" | "pm" | "abs" | "sum" | "limit" | "bar":
                return self.of(args[0])
            case "mul":
                total: Powers = _NONE
                for factor in args:
                    total = _times(total, self.of(factor))
                return total
            case "div" | "slash":
                return _times(self.of(args[0]), self.of(args[1]), -1)
            case "pow" | "macaulay" | "root":
                base, exponent = self.of(args[0]), _exponent(args[1])
                if not exponent:
                    return _NONE if base == _NONE or exponent == 0 else None
                return _times(_NONE, base, 1 / exponent if node.kind == "root" else exponent)
            case "function":
                return self._function(node)
            case "call" | "prime" | "dot":
                return _times(self.of(args[0]), self._variable(node), -node.value)
            case "derivative":
                total = self.of(args[0])
                for variable, order in node.value:
                    total = _times(total, self._name(variable), -order)
                return total
            case "laplacian":
                return _times(self.of(args[0]), (Fraction(1), *_NONE[1:]), -2 * node.value)
            case "integral":
                return _times(self.of(args[0]), self.same([node.value, *args[1:]]))
        return None

    def _function(self, node: Node) -> Powers:
        if node.value in ("max", "min", "Re", "Im"):
            return self.same(list(node.args))
        inside = self.of(node.args[0])
        if inside and any(inside) and node.value not in ("ln", "log", "sgn"):
            written, unit = latex(node.args[0]), units.describe(inside)
            raise _Mismatch(f"{node.value} needs a pure number, but {written} is in {unit}")
        return _NONE

    def _variable(self, node: Node) -> Powers:
        if not node.value:
            return _NONE
        name = node.args[0].value
        definition = self._scope.definitions.get((name, 0))
        known = (definition and definition.parameters) or self._scope.functions.get(name)
        variable = "t" if node.kind == "dot" else known[0] if known else ""
        return self._name(Node("name", value=variable)) if variable else None
