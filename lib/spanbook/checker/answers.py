"""Reading one typed expression or quantity, and comparing two."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from spanbook.checker import subjects, wording
from spanbook.checker.judge import Judge
from spanbook.checker.limits import Unreadable
from spanbook.checker.maths import algebra, premises
from spanbook.checker.maths.algebra import UNITS, Macaulay
from spanbook.checker.maths.claims import Claim
from spanbook.checker.maths.equality import equal
from spanbook.checker.maths.meaning import Meaning
from spanbook.checker.maths.sampling import Domain
from spanbook.checker.maths.scope import Equation, Scope
from spanbook.checker.reading import notation, tokens, units
from spanbook.checker.reading.parser import parse
from spanbook.checker.reading.tree import Node
from spanbook.checker.rulings import metered
from spanbook.checker.steps import Ruling

Symbols = Mapping[Any, Any]


class Quantity(NamedTuple):
    """A value in SI units, and those units, such as `N m`."""

    value: float
    unit: str


def parse_tree(latex: str, scope: Scope | None = None) -> Node:
    """The syntax tree of one expression. Raises `Unreadable`, a `ValueError`, with the reason."""
    scope = scope or Scope()
    tree = metered(lambda: parse(tokens.read(latex.strip().strip("$")), scope.is_function))
    subjects.notice(tree, scope)
    return tree


def parse_expression(latex: str) -> sp.Expr:
    """One LaTeX expression in SymPy, with real symbols named as in `w_max` and `theta_A`."""
    scope = Scope()
    tree = parse_tree(latex, scope)
    return metered(lambda: Meaning(scope).of(tree))


def parse_quantity(text: str) -> Quantity:
    """A number with its unit, typed plainly (`1.5e3 kN m`) or in LaTeX."""
    value = parse_expression(_as_latex(text))
    factor, dimensions = value.as_independent(*UNITS, as_Add=False)
    powers = dimensions.as_powers_dict()
    if not factor.is_number or not factor.is_real or set(powers) - {*UNITS, sp.S.One}:
        raise Unreadable(f"{text} is not a number with a unit")
    return Quantity(float(factor), units.describe(tuple(powers.get(u, 0) for u in UNITS)))


def _as_latex(quantity: str) -> str:
    parts = units.split_quantity(quantity)
    return rf"\num{{{parts[0]}}}\,\mathrm{{{parts[1]}}}" if parts else quantity


def compare_quantities(expected: str, written: str) -> Ruling:
    """As `compare`, for quantities that may be typed plainly, such as `1690 kN m`."""
    return compare(_as_latex(expected), _as_latex(written))


def compare(expected: str, written: str) -> Ruling:
    """Does one LaTeX expression equal another? The second may be rounded, and gets the repairs."""
    judge = Judge()
    try:
        left, right = (parse_tree(each, judge.scope) for each in (expected, written))
    except Unreadable as error:
        return Ruling("unchecked", str(error))
    return judge.answer(left, right)


@dataclass(frozen=True)
class Match:
    """Whether a written line equals a SymPy expression, and how that was found."""

    agrees: bool
    reason: str


def match(equation: Equation, scope: Scope, target: Any, symbols: Symbols | None = None) -> Match:
    """Compare a line's last side with an expression, or the whole line with a SymPy equation.

    Symbols are paired by name. `symbols` maps written ones, as LaTeX, to SymPy expressions.
    """
    return metered(lambda: _match(equation, scope, target, symbols or {}))


def _match(equation: Equation, scope: Scope, target: Any, symbols: Symbols) -> Match:
    if isinstance(target, str):
        raise Unreadable("give the result as a SymPy expression or a number, and not as text")
    target = sp.sympify(target, strict=True)
    originals = set(target.free_symbols)
    at = []
    for written, value in symbols.items():
        originals |= (value := sp.sympify(value, strict=True)).free_symbols
        name = (
            parse_tree(written) if isinstance(written, str) else Node("name", value=_label(written))
        )
        if name.kind != "name":
            raise Unreadable(f"{written} is not one symbol")
        at.append((name.value, Node("sympy", value=_ours(value))))
    kinds = {_label(s): _kind(s) for s in originals if _kind(s)}
    scope = replace(scope, kinds=kinds | scope.kinds, values={})
    if isinstance(target, sp.Equality):
        return _same_equation(
            equation._replace(at=tuple(at)), scope, _ours(target.lhs - target.rhs)
        )
    ours = _ours(target)
    written_value = Meaning(scope).sides(equation._replace(at=tuple(at)))[1]
    if not ours.free_symbols and not premises.atoms(written_value):
        ours *= sp.Mul(*(u ** written_value.as_powers_dict().get(u, 0) for u in UNITS))
    # A symbol of the result stays a symbol, even if the text has given it a value.
    kept = [(s.name, Node("sympy", value=s)) for s in ours.free_symbols - set(UNITS)]
    claim = Claim(
        Equation(Node("sympy", value=ours), equation.right, (*kept, *at)), scope, use_premises=False
    )
    result = claim.settle()
    if result.holds:
        return Match(True, wording.why_it_holds(result))
    if result.outcome.status != "different":
        raise Unreadable("too few points were found at which both sides have a real value")
    point, (computed, written) = wording.counterexample(claim, result)
    where = ", ".join(f"{k} = {v}" for k, v in point.items() if k not in ("left", "right"))
    reason = f"the line gives {written} and the result {computed}" + f" at {where}" * bool(where)
    if extra := premises.atoms(result.outcome.right) - premises.atoms(result.outcome.left):
        reason += f"; only the line has {', '.join(sorted(map(str, extra)))}"
    return Match(False, reason)


def _same_equation(equation: Equation, scope: Scope, theirs: sp.Expr) -> Match:
    kept = tuple((s.name, Node("sympy", value=s)) for s in theirs.free_symbols)
    meaning = Meaning(scope)
    left, right = meaning.sides(equation._replace(at=(*kept, *equation.at)))
    domain = Domain(scope.kinds)
    if premises.vanishes(left - right, domain):
        return Match(False, "the line is an identity once its definitions are put in")
    for premise, claim in ((left - right, theirs), (theirs, left - right)):
        solution = premises.solve([premise], claim, sp.S.NaN, domain)
        if equal(claim, sp.S.Zero, domain, solution).status != "equal":
            return Match(False, "the two equations have different solutions")
    return Match(True, "each equation follows from the other, tested numerically")


def _kind(symbol: sp.Symbol) -> str:
    return next(
        (kind for kind in ("odd", "even", "integer", "negative") if getattr(symbol, "is_" + kind)),
        "",
    )


def _label(symbol: Any) -> str:
    name = getattr(symbol, "name", str(symbol))
    name = notation.plain(tokens.read(name)) if "\\" in name or "{" in name else name
    stem = name.rstrip("0123456789")
    name = f"{stem}_{name[len(stem) :]}" if stem != name and stem and "_" not in stem else name
    return name.replace("lamda", "lambda")


def _ours(expression: Any) -> Any:
    """The same expression in the checker's symbols and functions."""
    if isinstance(expression, sp.Dummy):
        return expression
    if isinstance(expression, sp.Symbol):
        return algebra.symbol(_label(expression))
    if isinstance(expression, sp.Float):
        return sp.Rational(str(expression))
    if isinstance(expression, sp.Indexed):
        stem, indices = _label(expression.base) + "_", [_ours(i) for i in expression.indices]
        if all(index.is_Integer for index in indices):
            return algebra.symbol(stem + ",".join(map(str, indices)))
        return algebra.unknown(stem, (0,) * len(indices))(*indices)
    if isinstance(expression, sp.Derivative):
        return _ours(expression.expr).diff(*map(_ours, expression.variables))
    arguments = [_ours(argument) for argument in expression.args]
    if isinstance(expression, AppliedUndef):
        return algebra.unknown(_label(expression), (0,) * len(arguments))(*arguments)
    if isinstance(expression, sp.SingularityFunction):
        return Macaulay(arguments[0] - arguments[1], arguments[2])
    if isinstance(expression, sp.Heaviside):
        return Macaulay(arguments[0], 0)
    return expression.func(*arguments) if arguments else expression
