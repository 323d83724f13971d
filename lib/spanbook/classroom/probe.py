"""Runs inside a student's kernel, and writes down the answers after every cell.

Its source is sent as text, so it imports nothing from Spanbook. It knows the names of the answers
and where to sample a formula, never a right value. Whatever is slow or unsafe about an answer
happens here, under the student's limits; the grader receives only numbers and short text.
"""

import json
import math
import os
import sys
from pathlib import Path
from typing import Any

_LONGEST = 1500
_LARGEST_FILE = 100_000_000


def _sample(formula: Any, samples: list[dict[str, float]]) -> list[float]:
    """A formula's values. Symbols are matched by name, whatever was assumed about them."""
    import sympy as sp

    symbols = sorted(formula.free_symbols, key=str)
    values = []
    for turn, point in enumerate(samples):
        # A stray symbol varies too, so that it does no harm only if it cancels.
        numbers = {
            symbol: sp.Float(repr(point.get(symbol.name, 1.3 + turn / 7 + place / 11)), 60)
            for place, symbol in enumerate(symbols)
        }
        value = complex(
            formula.subs(numbers) if formula.has(sp.Integral) else formula.xreplace(numbers)
        )
        if not math.isfinite(value.real) or abs(value.imag) > 1e-12 * abs(value.real):
            raise ValueError("its value is not real and finite")
        values.append(value.real)
    return values


def describe(value: Any, kind: str, samples: list[dict[str, float]]) -> dict[str, Any]:
    """An answer as plain data."""
    value = _unwrapped(value)
    if kind == "formula":
        return _formula(value, samples)
    if isinstance(value, tuple) and len(value) == 2 and isinstance(value[1], str):
        return {"text": f"{float(value[0])!r} {value[1]}"}
    if isinstance(value, str | bool):
        return {"text": str(value)}
    if hasattr(value, "magnitude"):
        return {"text": f"{float(value.magnitude)!r} {value.units:C}"}
    if type(value).__module__.startswith("sympy") and not value.is_number:
        if value.free_symbols:
            return {"text": str(value), "fault": "it still holds symbols"}
        size, unit = value.evalf().as_coeff_Mul()  # From sympy.physics.units.
        return {"text": f"{float(size)!r} {unit}"}
    if not math.isfinite(number := float(value)):
        return {"text": str(number), "fault": "it is not finite"}
    return {"text": f"{number:.12g}", "values": [number]}


def _unwrapped(value: Any) -> Any:
    # `solve` returns lists, sets and dictionaries, and `dsolve` an equation.
    for _ in range(3):
        if isinstance(value, dict):
            value = list(value.values())
        if type(value).__name__ in ("list", "tuple", "set", "FiniteSet") and len(value) == 1:
            (value,) = value
        elif type(value).__name__ == "ndarray" and value.size == 1:
            value = value.item()
    return value.rhs if type(value).__name__ == "Equality" else value


def _formula(value: Any, samples: list[dict[str, float]]) -> dict[str, Any]:
    import sympy as sp

    names = {name: sp.Symbol(name, positive=True) for name in samples[0]}
    formula = sp.sympify(value, locals=names)
    if not isinstance(formula, sp.Expr):
        raise TypeError("it is not a single SymPy expression")
    formula = formula.doit()
    symbols = sorted(symbol.name[:40] for symbol in formula.free_symbols)[:20]
    return {"text": str(formula), "values": _sample(formula, samples), "symbols": symbols}


class _Recorder:
    def __init__(self, namespace: dict[str, Any], questions: list[dict[str, Any]]) -> None:
        self.namespace, self.questions = namespace, questions
        self.path = Path("answers.json").resolve()
        self.seen: dict[str, Any] = {}
        self.answers: dict[str, Any] = {}

    def record(self, _result: object) -> None:
        for question in self.questions:
            name = question["variable"]
            value = self.namespace.get(name)
            if value is None or value is ... or value is self.seen.get(name):
                continue
            if not isinstance(value, list | dict):
                self.seen[name] = value
            # Written first, in case describing the answer never ends.
            self._write(name, {"text": "", "fault": "it took too long to evaluate"})
            try:
                answer = describe(value, question["kind"], question["samples"])
            except Exception as error:
                answer = {"text": f"a value of type {type(value).__name__}", "fault": str(error)}
            self._write(name, answer)

    def _write(self, name: str, answer: dict[str, Any]) -> None:
        for field in {"text", "fault"} & answer.keys():
            answer[field] = answer[field][:_LONGEST].encode(errors="replace").decode()
        self.answers[name] = answer
        draft = self.path.with_suffix(".part")
        draft.write_text(json.dumps(self.answers))
        draft.replace(self.path)


def install(shell: Any, questions: list[dict[str, Any]], memory: int, seconds: int) -> None:
    """Start recording, silence all output, and set such limits as the system has."""
    shell.events.register("post_run_cell", _Recorder(shell.user_ns, questions).record)
    sys.stdout = sys.stderr = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
    shell.ast_node_interactivity = "none"
    shell.display_pub.publish = shell.ask_exit = lambda *_, **__: None
    shell.InteractiveTB.set_mode("Minimal")
    if sys.platform != "win32":
        import resource

        # The limit on processor time ends a loop even if the grader itself has been killed.
        limits = {resource.RLIMIT_CPU: seconds, resource.RLIMIT_FSIZE: _LARGEST_FILE}
        limits[resource.RLIMIT_CORE] = 0
        if sys.platform == "linux":
            limits[resource.RLIMIT_DATA] = memory
        for kind, most in limits.items():
            present = resource.getrlimit(kind)[1]
            if present == resource.RLIM_INFINITY or most < present:
                resource.setrlimit(kind, (most, most))
