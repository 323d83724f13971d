"""Self-checks: they give hints, and do not know the answers. Run this cell once."""

import sys
from collections.abc import Collection
from typing import Any

import sympy as sp


class check:
    """Each check takes the name of an answer, prints a hint, and never raises."""

    @staticmethod
    def formula(name: str, unit: str, symbols: dict[sp.Symbol, str]) -> None:
        """Whether a formula holds only these symbols, and has the dimension of `unit`."""
        if (answer := check._answer(name)) is None:
            return
        if not isinstance(answer, sp.Expr):
            print(f"✗ {name} should be one SymPy expression.")
            return
        units = {symbol.name: size for symbol, size in symbols.items()}
        if stray := sorted({symbol.name for symbol in answer.free_symbols} - set(units)):
            print(f"✗ {name} may hold only {', '.join(units)}; it holds {', '.join(stray)}.")
            return
        # A formula of the right dimension grows like its unit when the base units are changed.
        bases = {"m": 2, "N": 3, "kg": 5, "s": 7, "K": 11}
        growth = {key: sp.sympify(size, locals=bases) for key, size in units.items()}
        plain, scaled = check._value(answer, {}, {}), check._value(answer, {}, growth)
        if plain and abs(scaled / plain / complex(sp.sympify(unit, locals=bases)) - 1) < 1e-9:
            print(f"✓ {name} has the right dimension.")
        else:
            print(f"✗ Not every term of {name} comes out in {unit}. Look at the powers.")

    @staticmethod
    def limit(name: str, case: dict[sp.Symbol, Any], result: Any, reason: str) -> None:
        """Whether a formula tends to `result` as each symbol of `case` tends to its value."""
        if not isinstance(answer := sys._getframe(1).f_globals.get(name), sp.Expr):
            return
        near = {0: sp.Float("1e-25", 60), sp.oo: sp.Float("1e25", 60)}
        fixed = {symbol.name: near.get(value, value) for symbol, value in case.items()}
        gap = check._value(answer - result, fixed, {})
        holds = abs(gap) <= 1e-6 * abs(check._value(answer, {}, {}))
        print(f"✓ Limiting case: {reason}" if holds else f"✗ Limiting case fails: {reason}")

    @staticmethod
    def number(name: str, unit: str, low: float, high: float) -> None:
        """Whether a number has a believable size."""
        if (answer := check._answer(name)) is None:
            return
        try:
            size = float(answer)
        except (TypeError, ValueError):
            if isinstance(answer, str) or hasattr(answer, "magnitude"):
                print(f"• {name} carries its own unit. Expect {low:g} to {high:g} {unit}.")
            else:
                print(f"✗ {name} should be one real number, with no symbols left in it.")
            return
        if low <= size <= high:
            print(f"✓ {name} = {size:.5g} {unit} is a believable size.")
        else:
            print(f"✗ {name} = {size:.5g} {unit} is outside {low:g} to {high:g}. Check units.")

    @staticmethod
    def choice(name: str, options: Collection[object]) -> None:
        """Whether an answer is one of the options."""
        if (answer := check._answer(name)) is None:
            return
        allowed = [str(option) for option in options]
        if str(answer) in allowed:
            print(f"✓ {name} is one of the options.")
        else:
            print(f"✗ {name} should be one of {', '.join(allowed)}.")

    @staticmethod
    def _answer(name: str) -> Any:
        answer = sys._getframe(2).f_globals.get(name)
        if answer is None:
            print(f"• {name} is not set yet.")
        return answer

    @staticmethod
    def _value(formula: sp.Expr, fixed: dict[str, Any], growth: dict[str, Any]) -> complex:
        def size(name: str) -> Any:
            arbitrary = sp.Float(1 + sum(name.encode()) % 89 / 97, 60)
            return fixed.get(name, arbitrary * growth.get(name, 1))

        try:
            formula = formula.doit()
            return complex(formula.subs({s: size(s.name) for s in formula.free_symbols}))
        except (TypeError, ValueError, ArithmeticError):
            return complex("nan")
