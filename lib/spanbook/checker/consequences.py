"""Equations that should follow from the one before: by algebra, by calculus, or as its solution."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from spanbook.checker import rulings, subjects
from spanbook.checker.limits import Unreadable
from spanbook.checker.maths import premises
from spanbook.checker.maths.claims import Claim, Result, Way
from spanbook.checker.maths.scope import Definition, Equation, Scope, looks_constant
from spanbook.checker.reading.tree import Node, latex, number, product
from spanbook.checker.rulings import Chain, Context, metered
from spanbook.checker.steps import Ruling
from spanbook.checker.subjects import Subject


def consequence(claim: Claim, chain: Chain, context: Context) -> Ruling:
    follows, opening = context.follows, "it follows from the equation before"
    assert follows
    if follows.left.kind == "name" and follows.left.value[0] == "Σ" and follows.right == number(0):
        return Ruling("premise", "it spells out an equation of equilibrium")
    result = metered(claim.settle)
    if result.holds:
        return rulings.holds(claim, result, opening)
    several = context.alternative or claim.equation.right.has("pm")
    if several and (partly := _is_solution(claim)):
        return rulings.holds(claim, partly, "it is a solution of the equation before")
    if operation := _by_calculus(claim):
        return operation
    if result.outcome.status == "partly":
        return Ruling(
            "unchecked",
            "it is one solution of the equation before, but not the only one; declare a range",
        )
    count = len(metered(claim.before)) // 2
    if result.solution and any(place < count for place in result.solution.unused):
        return Ruling("unchecked", "the equation before could not be solved")
    if solved := _is_solution(claim):
        counters = claim.equation.right.names() - follows.left.names() - follows.right.names()
        if counters and "integer" in solved.outcome.domain.kinds.values():
            return rulings.holds(claim, solved, "it is a solution of the equation before")
        return Ruling(
            "unchecked", "it is one solution of the equation before, but not the only one"
        )
    return rulings.mismatch(claim, result, chain, "it does not follow from the equation before")


def _is_solution(claim: Claim) -> Result | None:
    """The converse: does the claim make the equation before it true?"""
    left, right, _ = claim.equation
    if left.kind == "mul" and not left.has("add") and left.args[-1].kind == "name":
        left, right = left.args[-1], Node("div", (right, product(list(left.args[:-1]))))
    if left.kind != "name" or not claim.follows or (left.value, 0) in claim.scope.definitions:
        return None
    converse = Claim(
        claim.follows._replace(at=((left.value, right),)), claim.scope, use_premises=False
    )
    unchanged = replace(converse, equation=claim.follows)
    if not any(claim.scope.depends(side, left.value) for side in claim.follows[:2]):
        return None
    with suppress(Unreadable):
        if metered(lambda: unchanged.test(Way())).holds:
            return None
        for sign in (1, -1) if right.has("pm") else (1,):
            way = Way(replace(Way().reading, sign=sign))
            if not (result := metered(partial(converse.test, way))).holds:
                return None
        return result
    return None


def _by_calculus(claim: Claim) -> Ruling | None:
    """Is one of the two equations the other's derivative, or its value at one place?"""
    before, after = claim.follows, claim.equation
    assert before
    trees = Node("add", (*before[:2], *after[:2]))
    functions = [v for name in sorted(trees.names()) for v in claim.scope.functions.get(name, ())]
    functions += [n.value.value for n in trees.walk() if n.kind == "integral" and not n.args[1:]]
    for variable in list(dict.fromkeys(functions))[:2]:
        options = {
            f"it is the equation before, differentiated by {variable}": replace(
                claim, follows=before.differentiated(variable)
            ),
            f"its derivative by {variable} is the equation before": replace(
                claim, equation=after.differentiated(variable)
            ),
        }
        for node in (n for side in after[:2] for n in side.walk() if n.kind == "call"):
            place = before._replace(at=((variable, node.args[1]),))
            options[f"it is the equation before, at {variable} = {latex(node.args[1])}"] = replace(
                claim, follows=place
            )
        for opening, option in options.items():
            with suppress(Unreadable):
                if (result := metered(option.settle)).holds and result.solution:
                    return rulings.holds(option, result, opening)
    return None


def solves(claim: Claim, subject: Subject) -> Ruling | None:
    """Check a new function or sequence by putting it into the equation that it should solve."""
    scope, (name, order) = claim.scope, subject.key
    higher = [d.equation for (n, k), d in scope.definitions.items() if n == name and k > order]
    follows = claim.follows
    if follows and subject.parameters and _is_differential(follows, subject, scope):
        target, source = follows, "the equation before"
    elif higher and higher[-1]:
        target, source = higher[-1], "the earlier equation for its derivative"
    else:
        return None

    def trial(left: Node, right: Node) -> Claim:
        tried = scope.copy()
        factor = (subjects.find(left, right, scope) or subject).factor
        value = replace(subject, factor=factor).value(right)
        tried.define(subject.key, Definition((value,), subject.parameters))
        tried.premises = [
            p for p in scope.premises if not any(scope.depends(s, name) for s in p[:2])
        ]
        return Claim(target, tried, conditions=claim.conditions)

    def is_true(left: Node, right: Node) -> bool:
        return trial(left, right).test(Way()).holds

    tried = trial(*claim.equation[:2])
    result = metered(tried.settle)
    if result.holds:
        return _meets_conditions(claim, tried, subject) or rulings.holds(
            tried, result, f"it satisfies {source}"
        )
    repairs = rulings.repairs_of(claim, result, False, is_true)
    if result.outcome.status == "different" and not result.doubts:
        same = metered(lambda: rulings.symbols_of(result)[0] == rulings.symbols_of(result)[1])
        if repairs or (same and follows):
            return rulings.fails(
                tried,
                result,
                f"it does not satisfy {source}",
                repairs,
            )
    return (
        Ruling("unchecked", "it solves the equation before only if more is assumed")
        if follows
        else None
    )


def _meets_conditions(claim: Claim, tried: Claim, subject: Subject) -> Ruling | None:
    """A solution with no constants left in it must meet the boundary conditions too."""
    if any(map(looks_constant, claim.equation.right.names())):
        return None
    for premise in claim.scope.premises:
        left = premise.left
        if (
            left.kind == "call"
            and left.args[0].value == subject.name
            and premise.right == number(0)
        ):
            condition = replace(tried, equation=premise)
            with suppress(Unreadable):
                outcome = (result := metered(condition.settle)).outcome
                if outcome.status == "different" and not metered(
                    partial(premises.can_vanish, outcome.left, outcome.domain)
                ):
                    return rulings.fails(
                        condition, result, f"it breaks the condition {latex(left)} = 0", ()
                    )
    return None


def _is_differential(equation: Equation, subject: Subject, scope: Scope) -> bool:
    """Does the equation hold a higher derivative of the subject, or its neighbouring members?"""
    name, order = subject.key
    for node in Node("add", equation[:2]).walk():
        if node.kind == "name" and node.base + "_" == name and any(i.has("add") for i in node.args):
            return True
        if (
            node.kind in ("prime", "dot", "derivative", "laplacian", "call")
            and name in node.args[0].names()
        ):
            depth = sum(n for _, n in node.value) if node.kind == "derivative" else node.value
            variables = (
                node.kind != "call" or tuple(a.value for a in node.args[1:]) == subject.parameters
            )
            if variables and (depth > order or node.kind == "laplacian"):
                return True
    return False
