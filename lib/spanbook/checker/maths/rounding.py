"""Which written numbers may have been rounded, and by how much."""

from collections.abc import Iterator
from decimal import Context, Decimal

from spanbook.checker.reading.tree import Node, Path

_EXACT = Context(prec=3000)


def is_quantity(node: Node) -> bool:
    """Is it one number, perhaps with a sign, a power of ten and units?"""
    return len(_magnitudes(node)) == 1 and not node.has("name", "add", "function", "root")


def _magnitudes(node: Node, path: Path = ()) -> list[Path]:
    """The numbers in a tree, leaving out powers of ten, exponents, subscripts and counts."""
    if node.kind == "number":
        return [path]
    if node.kind == "name" or (node.kind == "pow" and node.args[0].value == "10"):
        return []
    if node.kind == "constant" and node.value != "degree":
        return [path, path] if not path else []
    kept = 1 if node.kind in ("pow", "root", "macaulay", "sum", "product") else len(node.args)
    return [p for n, arg in enumerate(node.args[:kept]) for p in _magnitudes(arg, (*path, n))]


def literals(node: Node) -> set[Decimal]:
    return {Decimal(each.value) for each in node.walk() if each.kind == "number"}


def nudged(side: Node, exact: set[Decimal], measured: bool, rough: bool) -> Iterator[list[Node]]:
    """For each number that may be rounded, the side with that number at both ends of its range.

    Numbers in `exact` were copied from the line before. `measured` says that the step works with
    decimals or units, and `rough` that it is written with ≈.
    """
    alone = is_quantity(side) and not any(n.value in ("pi", "e") for n in side.walk())
    found = []
    for path in dict.fromkeys(_magnitudes(side)):
        node = side.at(path)
        if node.kind != "number" or not (value := Decimal(node.value)):
            continue
        if value in exact and not alone:
            continue
        place = int(value.as_tuple().exponent)
        digits = len(value.as_tuple().digits)
        if "." not in node.value and "e" not in node.value:
            if not (rough or (measured and (alone or digits > 2)) or (alone and digits > 2)):
                continue
            # Trailing zeros may only hold the place, as in 1690 for 1687.5.
            is_rounded = measured and len(node.value.rstrip("0")) == 2
            kept = 1 if rough and alone else 2 if alone and (digits > 3 or is_rounded) else 3
            zeros = len(node.value) - len(node.value.rstrip("0"))
            place = max(0, min(zeros, digits - kept))
        half = Decimal(5).scaleb(place - 1)
        ends = (_EXACT.add(value, half), _EXACT.subtract(value, half))
        found.append((digits, [side.put(path, Node("number", value=f"{end:f}")) for end in ends]))
    # Beside other rounded numbers 0.5 is a half, or their ranges together could hide any slip.
    yield from (pair for digits, pair in found if digits > 1 or len(found) == 1)
