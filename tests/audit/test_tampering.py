"""Each link from derivation to library to page fails the suite when it is changed alone."""

import os
import shutil
import subprocess
import sys

import nbformat
import pytest

from spanbook import sources


@pytest.fixture
def checkout(tmp_path):
    """A copy of the library, with the grid chapter as far as its first verdict on an equation."""
    shutil.copytree(sources.ROOT / "lib", tmp_path / "lib")
    shutil.copy(sources.ROOT / "pyproject.toml", tmp_path)
    notebook = nbformat.read(sources.ROOT / "notebooks/grid.ipynb", 4)
    last = next(n for n, cell in enumerate(notebook.cells) if '"misprint"' in cell.source)
    notebook.cells = notebook.cells[: last + 1]
    (tmp_path / "notebooks").mkdir()
    nbformat.write(notebook, tmp_path / "notebooks/grid.ipynb")
    return tmp_path


def run(checkout, *arguments):
    env = os.environ | {"PYTHONPATH": str(checkout / "lib")}
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=checkout, env=env, capture_output=True, encoding="utf-8")


def nbval(checkout):
    return run(checkout, "-m", "pytest", "-x", "--nbval", "--nbval-current-env", "notebooks")


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def test_the_untouched_copy_passes(checkout):
    assert nbval(checkout).returncode == 0


@pytest.mark.parametrize(
    ("file", "old", "new", "complaint"),
    [
        ("notebooks/grid.ipynb", "bracket(x, c, 0)", "2 * bracket(x, c, 0)", "StaleFormula"),
        ("lib/spanbook/formulas/grid.py", "(1/6)", "(1/7)", "StaleFormula"),
        ("lib/spanbook/papers/grid.py", "L**3 / (E * Ij)", "L**3 / (E * Ii)", "UnsupportedVerdict"),
        ("notebooks/grid.ipynb", "833.5 kN", "833.6 kN", "outputs differ"),
        ("notebooks/grid.ipynb", '"verdict": "misprint"', '"verdict": "holds"', "outputs differ"),
    ],
    ids=["derivation", "generated formula", "printed value", "stored output", "stored verdict"],
)
def test_a_change_fails(checkout, file, old, new, complaint):
    edit(checkout / file, old, new)
    outcome = nbval(checkout)
    assert outcome.returncode == 1
    assert complaint in outcome.stdout


def test_derive_restores_an_edited_formula_and_keeps_those_it_could_not_reach(checkout):
    module = checkout / "lib/spanbook/formulas/grid.py"
    original = module.read_text(encoding="utf-8")
    edit(module, "(1/6)", "(1/7)")
    edit(checkout / "notebooks/grid.ipynb", "def one_cross_beam", "def renamed")
    outcome = run(checkout, "-c", "from spanbook.cli import main; exit(main(['derive', 'grid']))")
    assert outcome.returncode == 1
    assert "grid.ipynb, cell" in outcome.stderr
    assert module.read_text(encoding="utf-8") == original
