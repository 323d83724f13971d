"""Comparisons between what a paper prints and what the book computes.

Each function runs one comparison and returns its outcome, with both sides as Markdown.
"""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from decimal import Decimal
from typing import Any, TypeVar

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike

from spanbook import typography

T = TypeVar("T")

UNTESTED = "nothing to test"

# One tolerance for each kind of claim, whichever paper makes it.
ROUNDED_INPUTS = 0.01
OTHER_MODEL = 0.05
ROUGH_FIGURE = 0.10
TOLERANCES = {
    ROUNDED_INPUTS: "it was worked from rounded values",
    OTHER_MODEL: "two different models are compared",
    ROUGH_FIGURE: "it is given as a rough figure",
}
# Up to this, a tolerance only absorbs the round-off of two computations.
_ROUND_OFF = 1e-6


@dataclass(frozen=True)
class Comparison:
    """Two sides, how they were compared, and whether they agree.

    Parameters
    ----------
    agrees : bool
        The outcome.
    printed, computed : str
        The two sides, in Markdown.
    method : str
        How they were compared.
    paraphrase : bool, default False
        Whether the printed side is in our words.
    control : str, optional
        The case on which the same test gave the opposite outcome.
    uncontrolled, own_tolerance : bool, default False
        They mark a test that a strict book refuses.
    """

    agrees: bool
    printed: str
    computed: str
    method: str
    _: KW_ONLY
    paraphrase: bool = False
    control: str = ""
    uncontrolled: bool = False
    own_tolerance: bool = False


def identity(
    printed: sp.Basic | Sequence[sp.Basic],
    derived: sp.Basic | Sequence[sp.Basic],
    method: str = "symbolic identity",
) -> Comparison:
    """Are two expressions identical, or two equations the same up to sign and rearrangement?

    Two lists are compared member by member.

    Examples
    --------
    >>> from sympy.abc import a, b
    >>> from spanbook.audit import compare
    >>> compare.identity(a**2 - b**2, (a - b) * (a + b)).agrees
    True
    """
    sides = [side if isinstance(side, list | tuple) else [side] for side in (printed, derived)]
    agrees = all(_identical(one, other) for one, other in zip(*sides, strict=True))
    shown = ["; ".join(f"${typography.latex(member)}$" for member in side) for side in sides]
    return Comparison(agrees, shown[0], shown[1], method)


def _identical(one: Any, other: Any) -> bool:
    if isinstance(one, sp.Equality) and isinstance(other, sp.Equality):
        first, second = one.lhs - one.rhs, other.lhs - other.rhs
        return _vanishes(first - second) or _vanishes(first + second)
    return _vanishes(sp.sympify(one) - other)


def _vanishes(expression: sp.Expr) -> bool:
    if expression == 0 or sp.expand(expression) == 0:
        return True
    return not _clearly_nonzero(expression) and sp.simplify(expression) == 0


def _clearly_nonzero(expression: sp.Expr) -> bool:
    """One counterexample settles a difference far sooner than a failing `simplify`."""
    symbols = sorted(expression.free_symbols, key=str)
    if expression.has(sp.Sum, sp.Integral) or any(s.is_nonpositive for s in symbols):
        return False
    point = {
        symbol: (2 if symbol.is_even else 3) + 2 * place
        if symbol.is_integer
        else sp.Rational(7 + 3 * place, 11 + place)
        for place, symbol in enumerate(symbols)
    }
    value = expression.subs(point).evalf(30)
    return bool(value.is_number and value.is_finite and abs(value) > 1e-20)


def number(
    printed: str, computed: float, unit: str = "", *, within: float = 0.0, because: str = ""
) -> Comparison:
    """Does a computed number round to the printed digits?

    Parameters
    ----------
    printed : str
        As text, because its digits say how closely it must agree.
    computed : float
        In the printed number's unit.
    unit : str, optional
        Shown after both. Nothing is converted.
    within : float, default 0
        A relative difference to allow beyond the rounding.
    because : str, optional
        The reason for it, which is needed unless it is `ROUNDED_INPUTS` (1%), `OTHER_MODEL` (5%)
        or `ROUGH_FIGURE` (10%).

    Examples
    --------
    >>> from spanbook.audit import compare
    >>> compare.number("5.7", 5.74, "cm").agrees
    True
    >>> compare.number("5.70", 5.74, "cm").agrees
    False
    """
    because = because or TOLERANCES.get(within, "")
    if within and not because:
        raise ValueError("a tolerance wider than the printed rounding needs a reason")
    last_place = int(Decimal(printed).as_tuple().exponent)
    allowed = 0.5 * 10.0**last_place * (1 + 1e-9) + within * abs(computed)
    agrees = bool(abs(float(printed) - computed) <= allowed)
    digits = min(max(len(Decimal(printed).as_tuple().digits) + 1, 4), 10)
    method = f"within {100 * within:g}%, as {because}" if within else "printed rounding"
    shown = [f"{side} {unit}".strip() for side in (printed, f"{computed:.{digits}g}")]
    return Comparison(agrees, shown[0], shown[1], method, own_tolerance=_is_own(within))


def close(reference: ArrayLike, computed: ArrayLike, *, within: float, method: str) -> Comparison:
    """Do two computations agree to `within` of the reference's largest magnitude?"""
    reference, computed = np.broadcast_arrays(np.asarray(reference), np.asarray(computed))
    scale = np.abs(reference).max()
    agrees = bool(np.abs(reference - computed).max() <= within * scale)
    shown = [f"{np.abs(side).max() if side.ndim else side:.5g}" for side in (reference, computed)]
    method = f"{method}, to {relative(within)}"
    return Comparison(agrees, shown[0], shown[1], method, own_tolerance=_is_own(within))


def _is_own(tolerance: float) -> bool:
    return tolerance > _ROUND_OFF and tolerance not in TOLERANCES


def relative(tolerance: float) -> str:
    """A relative tolerance in words: a percentage or, if very small, a power of ten."""
    if tolerance >= 1e-4 or not tolerance:
        return f"{100 * tolerance:g}%"
    digits, power = f"{tolerance:e}".split("e")
    factor = "" if float(digits) == 1 else rf"{float(digits):g} \times "
    return f"a relative ${factor}10^{{{int(power)}}}$"


def claim(
    printed: str,
    computed: str,
    *,
    test: Callable[[T], bool | np.bool_],
    case: T,
    control: tuple[str, T],
    method: str,
) -> Comparison:
    """A qualitative claim, which agrees if `test(case)` is true.

    Parameters
    ----------
    printed, computed : str
        The claim in our words, and what we found.
    test : callable
        Takes a case, and says whether the claim is true of it.
    case : object
        The paper's case.
    control : (str, object)
        Describes and gives another case, on which the same test must come out the other way.
        That shows that the test can tell the two apart.
    method : str
        How the test works, in words.
    """
    description, other = control
    outcome = statement(printed, computed, supported=test(case), method=method)
    if statement(printed, computed, supported=test(other), method=method).agrees == outcome.agrees:
        raise ValueError(
            f"the test of {printed!r} is {outcome.agrees} on its control too ({description}), "
            "so it shows nothing"
        )
    said = f"the same test {'fails' if outcome.agrees else 'passes'} on {description}"
    return replace(outcome, control=" ".join(said.split()), uncontrolled=False)


def statement(
    printed: str, computed: str, *, supported: bool | np.bool_, method: str
) -> Comparison:
    """As `claim`, with the test's outcome in `supported` and no control."""
    if not isinstance(supported, bool | np.bool_):
        raise TypeError(f"`supported` must be the outcome of a test, not {supported!r}")
    printed, computed = (" ".join(side.split()) for side in (printed, computed))
    return Comparison(
        bool(supported), printed, computed, method, paraphrase=True, uncontrolled=True
    )


def given(printed: str, ours: str) -> Comparison:
    """A definition, an assumption or an input, beside the use that we make of it."""
    return Comparison(True, " ".join(printed.split()), " ".join(ours.split()), UNTESTED)


def paraphrased(comparison: Comparison) -> Comparison:
    """The same comparison, marked to say that its printed side is in our words or symbols."""
    return replace(comparison, paraphrase=True)


def missing(computed: str) -> Comparison:
    """An item that our copy of the paper lacks, beside what stands in for it."""
    return Comparison(False, "not in our copy", computed, "nothing to compare")


def all_of(*comparisons: Comparison) -> Comparison:
    """Several comparisons of one item, which agrees only if each does."""
    return Comparison(
        all(each.agrees for each in comparisons),
        "; ".join(each.printed for each in comparisons),
        "; ".join(each.computed for each in comparisons),
        "; ".join(dict.fromkeys(each.method for each in comparisons)),
        paraphrase=any(each.paraphrase for each in comparisons),
        control="; ".join(dict.fromkeys(each.control for each in comparisons if each.control)),
        uncontrolled=any(each.uncontrolled for each in comparisons),
        own_tolerance=any(each.own_tolerance for each in comparisons),
    )
