"""Turning a derived expression into the source of a library function, and back for comparison."""

import ast
import inspect
import textwrap
from collections.abc import Iterable, Mapping
from pathlib import Path

import sympy as sp
from sympy.printing.numpy import SciPyPrinter

from spanbook.project import Project

FORMULA_MIME = "application/vnd.spanbook.formula+json"
DERIVING = "SPANBOOK_DERIVING"


class StaleFormula(AssertionError):
    """The library's function is not the one that the notebook derives."""


def function_source(
    name: str,
    expression: sp.Expr | tuple[sp.Expr, ...],
    arguments: Mapping[str, sp.Symbol],
    doc: str,
) -> str:
    """Lambdify an expression, or a tuple of them, as a typed and documented function."""
    renamed = {symbol: sp.Symbol(key, **symbol.assumptions0) for key, symbol in arguments.items()}
    parts = [sp.sympify(p) for p in (expression if isinstance(expression, tuple) else [expression])]
    if unbound := set().union(*(part.free_symbols for part in parts)) - set(renamed):
        raise ValueError(f"{name} has no argument for {sorted(map(str, unbound))}")
    parts = [part.xreplace(renamed) for part in parts]
    function = sp.lambdify(
        list(renamed.values()),
        tuple(parts) if isinstance(expression, tuple) else parts[0],
        modules=["scipy", "numpy"],
        printer=SciPyPrinter({"fully_qualified_modules": True, "inline": True}),
        cse=lambda parts: sp.cse(parts, sp.numbered_symbols("_t"), list=False),
    )
    body = inspect.getsource(function).split("\n", 1)[1].rstrip()
    body = body.replace("scipy.constants.pi", "numpy.pi")  # That module is slow to import.
    signature = ", ".join(f"{key}: Real" for key in arguments)
    returns = (
        f"tuple[{', '.join(['Real'] * len(parts))}]" if isinstance(expression, tuple) else "Real"
    )
    docstring = textwrap.indent(f'r"""{doc}\n"""', "    ")
    return f"def {name}({signature}) -> {returns}:\n{docstring}\n{body}\n"


def module_path(chapter: str, project: Project | None = None) -> Path:
    """Where a chapter's formulas live, by default in the current project."""
    return (project or Project.current()).formulas_folder / f"{chapter}.py"


def module_source(chapter: str, functions: Iterable[str]) -> str:
    """The text of a chapter's module."""
    body = "\n\n".join(functions)
    header = f'"""Generated from notebooks/{chapter}.ipynb by `spanbook derive`. Do not edit."""\n'
    if not body:
        return header
    used = [name for name in ("functools", "numpy", "scipy") if f"{name}." in body]
    imports = "".join(f"import {name}\n" + "\n" * (name == "functools") for name in used)
    groups = [header, imports.rstrip() + "\n", "from spanbook.formulas import Real\n\n", body]
    return "\n".join(group for group in groups if group.strip())


def library_functions(path: Path) -> dict[str, str]:
    """The source of each function in a chapter's module."""
    text = path.read_text(encoding="utf-8") if path.exists() else ""
    return {
        node.name: f"{ast.get_source_segment(text, node)}\n"
        for node in ast.parse(text).body
        if isinstance(node, ast.FunctionDef)
    }


def require_current(chapter: str, name: str, source: str) -> None:
    """Fail unless the library holds exactly this function."""
    project = Project.current()
    held = library_functions(module_path(chapter, project)).get(name, "(nothing)")
    if held != source:
        raise StaleFormula(
            f"{project.formulas}.{chapter}.{name} does not match its derivation. If the derivation "
            f"is right, run `spanbook derive {chapter}`.\nDerived:\n{source}\nLibrary:\n{held}"
        )
