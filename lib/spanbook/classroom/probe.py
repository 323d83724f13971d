"""Runs inside a student's kernel, and writes down the answers after every cell.

Its source is sent as text, so it imports nothing from Spanbook. It knows the names of the answers
and where to sample a formula, never a right value. Whatever is slow or unsafe about an answer
happens here, under the student's limits; the grader receives only numbers and short text.
"""

import ast
import builtins
import copy
import json
import math
import os
import sys
from itertools import islice
from pathlib import Path
from typing import Any

_LONGEST = 1500
_UNABRIDGED = 20_000
# These change only how things are shown or what is installed, so skipping them changes no answer.
_IDLE_MAGICS = (
    "matplotlib",
    "gui",
    "config",
    "load_ext",
    "reload_ext",
    "autoreload",
    "pip",
    "conda",
)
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
        if not math.isfinite(real := _real(value)):
            raise ValueError("its value is not finite")
        values.append(real)
    return values


def _real(value: complex) -> float:
    # A cubic's real root, for one, comes back with an imaginary part of round-off.
    if abs(value.imag) > (1e-9 * abs(value.real) if abs(value.real) > 1e-12 else 1e-12):
        raise ValueError("its value is not real")
    return value.real


def describe(value: Any, kind: str, samples: list[dict[str, float]]) -> dict[str, Any]:
    """An answer as plain data."""
    value = _unwrapped(value, set(samples[0]) if samples else set())
    if kind == "formula":
        return _formula(value, samples)
    if isinstance(value, tuple) and len(value) == 2 and isinstance(value[1], str):
        return {"text": f"{_real(complex(_unwrapped(value[0], set())))!r} {value[1]}"}
    if isinstance(value, str | bool):
        return {"text": str(value)}
    if (several := _several(value)) is not None:
        return {"text": str(several), "fault": "it is not one value"}
    if hasattr(value, "magnitude"):
        return {"text": f"{float(value.magnitude)!r} {value.units:C}"}
    if type(value).__module__.startswith("sympy") and not value.is_number:
        if value.free_symbols:
            symbols = sorted(str(symbol)[:40] for symbol in value.free_symbols)[:20]
            return {"text": str(value), "symbols": symbols, "fault": "it still holds symbols"}
        size, unit = value.evalf().as_coeff_Mul()  # From sympy.physics.units.
        return {"text": f"{float(size)!r} {unit}"}
    if not math.isfinite(number := _real(complex(value))):
        return {"text": str(number), "fault": "it is not finite"}
    return {"text": f"{number:.12g}", "values": [number]}


def _several(value: Any) -> list[Any] | None:
    """The first few items of a collection, such as all the roots of an equation."""
    if type(value).__name__ in ("list", "tuple", "Tuple", "set", "FiniteSet", "ndarray"):
        return list(islice(value, 10))
    return None


def _unwrapped(value: Any, allowed: set[str]) -> Any:
    # `solve` returns lists, sets, dictionaries and matrices, and `dsolve` an equation.
    for _ in range(4):
        if isinstance(value, dict):
            value = list(value.values())
        shape = getattr(value, "shape", None)
        if isinstance(shape, tuple) and math.prod(shape) == 1 and not hasattr(value, "magnitude"):
            value = value.tolist()
        if (
            type(value).__name__ in ("list", "tuple", "Tuple", "set", "FiniteSet")
            and len(value) == 1
        ):
            (value,) = value
    if type(value).__name__ != "Equality":
        return value

    def is_unknown(side: Any) -> bool:
        named = side.is_Symbol and side.name not in allowed
        return named or type(type(side)).__name__ == "UndefinedFunction"

    if is_unknown(value.lhs) or is_unknown(value.rhs):
        return value.rhs if is_unknown(value.lhs) else value.lhs
    # One unknown that is not yet alone, as in 8 R = 3 q L. E and I may stand for the rigidity.
    unknowns = [s for s in value.lhs.free_symbols ^ value.rhs.free_symbols if is_unknown(s)]
    unknowns = [s for s in unknowns if s.name not in ("E", "I", "EI")]
    if len(unknowns) == 1:
        rest = value.lhs - value.rhs
        if (slope := rest.diff(unknowns[0])) != 0 and not slope.has(unknowns[0]):
            return -rest.subs(unknowns[0], 0) / slope
    return value.lhs if value.rhs.is_Symbol and not value.lhs.is_Symbol else value.rhs


def _formula(value: Any, samples: list[dict[str, float]]) -> dict[str, Any]:
    import sympy as sp

    names = {name: sp.Symbol(name, positive=True) for name in ("E", "I", *samples[0])}
    formula = _unwrapped(sp.sympify(value, locals=names), set(samples[0]))
    if not isinstance(formula, sp.Expr):
        raise TypeError("it is not a single SymPy expression")
    formula = _in_the_questions_symbols(formula.doit(), samples)
    symbols = sorted(symbol.name[:40] for symbol in formula.free_symbols)[:20]
    answer = {"text": (text := str(formula)), "symbols": symbols}
    whole = {"unabridged": text} if _LONGEST < len(text) <= _UNABRIDGED and text.isascii() else {}
    return answer | whole | {"values": _sample(formula, samples)}


def _in_the_questions_symbols(formula: Any, samples: list[dict[str, float]]) -> Any:
    """Read `E*I` as `EI`, or `EI` as `E*I`, whichever the question uses."""
    import sympy as sp

    used = {symbol.name: symbol for symbol in formula.free_symbols}
    allowed = {name: used.get(name, sp.Symbol(name, positive=True)) for name in samples[0]}
    if "EI" in allowed and formula.has(sp.I) and formula.has(sp.E, sp.exp):
        # After `from sympy import *`, E is Euler's number and I the imaginary unit.
        modulus = allowed["EI"] / sp.I
        formula = formula.replace(sp.exp, lambda power: modulus**power).xreplace({sp.E: modulus})
    swaps = {}
    for name in used.keys() - allowed.keys():
        if name[:1] in allowed and name[1:] in allowed:
            swaps[used[name]] = allowed[name[:1]] * allowed[name[1:]]
        elif "E" in used and "E" not in allowed and f"E{name}" in allowed:
            swaps[used[name]] = allowed[f"E{name}"] / used["E"]
    formula = formula.xreplace(swaps)
    if swaps and "E" in used and "E" not in allowed:
        without = formula.xreplace({used["E"]: 1})
        if all(map(math.isclose, _sample(formula, samples), _sample(without, samples))):
            return without
    return formula


class _Absent:
    """Stands for a package that is not installed, which does no harm until it is used."""

    _message: str

    def __init__(self, error: ImportError) -> None:
        self.__dict__["_message"] = str(error)

    def _fail(self, *_: Any, **__: Any) -> Any:
        raise ModuleNotFoundError(self._message)

    __getattr__ = __setattr__ = __call__ = __getitem__ = __mul__ = __rmul__ = _fail
    __add__ = __radd__ = __truediv__ = __rtruediv__ = __pow__ = _fail


class Forgiving(ast.NodeTransformer):
    """Lets a cell run on past a missing package, or a pause, that no answer depends on.

    A line that sets nothing, such as a plot or a magic, may fail for what is lacking here. Its
    error is raised when the cell has ended, so that the mark is still held if any was lost.
    """

    def visit_Module(self, module: ast.Module) -> ast.Module:
        # IPython also transforms what %time and the like are given, and wants its value.
        if len(module.body) == 1 and isinstance(module.body[0], ast.Expr):
            return module if self._guard(module.body[0]) else ast.Module([], [])
        future = [line for line in module.body if getattr(line, "module", "") == "__future__"]
        whole: Any = ast.parse("try: pass\nfinally:\n if _put_off: raise _put_off.pop()").body[0]
        whole.body += [
            new for line in module.body if line not in future for new in self._guard(line)
        ]
        module.body = [*future, whole]
        return ast.fix_missing_locations(module)

    def _guard(self, statement: ast.stmt) -> list[ast.stmt]:
        match statement:
            case ast.Expr(value=ast.Call(func=ast.Name(id="input"))):
                return []
            case ast.Import() | ast.ImportFrom() if statement.names[0].name != "*":
                guarded: list[ast.stmt] = []
                for alias in statement.names:
                    name = alias.asname or alias.name.partition(".")[0]
                    alone = copy.copy(statement)
                    alone.names = [alias]
                    guarded += ast.parse(
                        f"try: {ast.unparse(alone)}\n"
                        "except ModuleNotFoundError as _lack:\n"
                        f"    globals().setdefault({name!r}, _absent(_lack))"
                    ).body
                return guarded
            case ast.Expr(value=ast.Call()) | ast.ImportFrom():
                attempt: Any = ast.parse(
                    "try: pass\nexcept _lacking as _lack: _put_off[:] = _put_off or [_lack]"
                ).body[0]
                attempt.body = [statement]
                return [attempt]
        return [statement]


def forgiving_names() -> dict[str, Any]:
    """What the code that `Forgiving` writes refers to."""
    from IPython.core.error import StdinNotImplementedError, UsageError

    lacking = (ModuleNotFoundError, FileNotFoundError, StdinNotImplementedError, UsageError)
    return {"_absent": _Absent, "_lacking": lacking, "_put_off": []}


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
            if not (isinstance(value, list | dict | set) or hasattr(value, "__setitem__")):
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
    shell.ast_transformers.append(Forgiving())
    vars(builtins).update(forgiving_names())
    for name in _IDLE_MAGICS:
        shell.magics_manager.magics["line"][name] = lambda line: None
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
