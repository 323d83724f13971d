import subprocess
import sys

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
