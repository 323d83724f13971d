"""The terms that dots stand for in a sum, inferred from those that are written."""

from dataclasses import replace
from itertools import pairwise

from spanbook.checker.limits import Unreadable
from spanbook.checker.reading.tree import Node, Path, latex, negative, number

DOTS = Node("name", value="…", written=r"\dots")
UNCLEAR = "it is not clear which terms the dots stand for"
_INFINITY = Node("constant", value="infty")


def spelt_out(terms: list[Node]) -> Node:
    """A sum with dots, as the terms before its pattern begins and a sum over an index.

    The numbers that change from term to term must rise in equal steps or equal ratios.
    """
    place = [_size(term) for term in terms].index(DOTS)
    before, after = terms[:place], terms[place + 1 :]
    used = {node.value for term in terms for node in term.walk() if node.kind == "name"}
    index = Node("name", value=next((i for i in "kjimn" if i not in used), "k'"))
    for start in range(min(len(before), 3)):
        run = before[start:]
        if (len(run) > 1 or after and not start) and (total := _sum(run, after[:1], index)):
            written = latex(Node("add", tuple(terms)))
            whole = Node("add", (*before[:start], total, *after[1:]))
            return Node("dots", (whole,), len(run) + len(after[:1]), written)
    raise Unreadable(UNCLEAR)


def _size(term: Node) -> Node:
    return term.args[0] if term.kind == "neg" else term


def _differences(first: Node, other: Node, path: Path = ()) -> list[Path] | None:
    """Where whole numbers of one term are changed in another, if nothing else is."""
    if first == other:
        return []
    if first.kind == "number":
        return [path] if first.value.isdigit() else None
    alike = first.kind == other.kind and len(first.args) == len(other.args) > 0
    if not alike or (
        first.base != other.base if first.kind == "name" else first.value != other.value
    ):
        return None
    found: list[Path] = []
    for place, pair in enumerate(zip(first.args, other.args, strict=True)):
        if (inner := _differences(*pair, (*path, place))) is None:
            return None
        found += inner
    return found


def _sum(run: list[Node], last: list[Node], index: Node) -> Node | None:
    sizes = [_size(term) for term in (*run, *last)]
    signs = {a.kind == b.kind == "neg" or "neg" not in (a.kind, b.kind) for a, b in pairwise(run)}
    places = [_differences(sizes[0], other) for other in sizes[1:]]
    if len(signs) > 1 or not places[0] or any(each != places[0] for each in places):
        return None
    if last and (signs == {False} or (last[0].kind == "neg") != (run[0].kind == "neg")):
        return None
    term, ends = sizes[0], set[Node]()
    for path in places[0]:
        shown = [size.at(path) for size in sizes[: len(run)]]
        if not all(each.kind == "number" and each.value.isdigit() for each in shown):
            return None
        values = [int(each.value) for each in shown]
        steps = {b - a for a, b in pairwise(values)} or {1}
        if len(steps) == 1 and (step := steps.pop()) > 0:
            member = Node("add", (shown[0], Node("mul", (number(step), index))))
            if last:
                rise = Node("add", (sizes[-1].at(path).bare, negative(shown[0])))
                ends.add(Node("div", (rise, number(step))))
        elif not last and (ratio := _ratio(values)):
            member = Node("mul", (shown[0], Node("pow", (number(ratio), index))))
        else:
            return None
        term = term.put(path, member)
        if path and (owner := term.at(path[:-1])).kind == "name":
            term = term.put(path[:-1], replace(owner, value=f"{owner.base}_{{{latex(member)}}}"))
    if len(ends) > 1:
        return None
    if signs == {False}:
        term = Node("mul", (Node("pow", (number(-1), index)), term))
    total = Node("sum", (term, number(0), ends.pop() if ends else _INFINITY), (index, 1))
    return negative(total) if run[0].kind == "neg" else total


def _ratio(values: list[int]) -> int:
    ratio = values[1] // values[0] if values[0] else 0
    return ratio if ratio > 1 and all(a * ratio == b for a, b in pairwise(values)) else 0
