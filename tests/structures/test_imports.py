import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import spanbook.structures

PROBE = """
import importlib, pkgutil, sys, spanbook.structures as package
for module in pkgutil.walk_packages(package.__path__, "spanbook.structures."):
    importlib.import_module(module.name)
print(*sys.modules)
"""


def test_solvers_load_no_symbolic_plotting_or_printed_data():
    loaded = subprocess.check_output([sys.executable, "-c", PROBE], text=True).split()
    assert "spanbook.structures.grid" in loaded
    assert not {"sympy", "matplotlib", "IPython", "spanbook.papers", "spanbook.cases"} & set(loaded)


def test_no_two_modules_import_each_other_even_for_types():
    root = Path(spanbook.structures.__file__).parent
    paths = {
        ".".join(["spanbook.structures", *path.relative_to(root).with_suffix("").parts]): path
        for path in root.rglob("[!_]*.py")
    }
    imports = {
        name: {
            target
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            if isinstance(node, ast.ImportFrom)
            for target in (node.module, *(f"{node.module}.{each.name}" for each in node.names))
            if target in paths
        }
        for name, path in paths.items()
    }
    assert any(imports.values())
    assert set(TopologicalSorter(imports).static_order()) == set(paths)
