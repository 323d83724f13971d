"""Each link from derivation to library to page fails the suite when it is changed alone."""

import shutil
import subprocess
import sys

import pytest

from spanbook.site.starter import start_project

NOTEBOOK, MODULE = "notebooks/propped.ipynb", "notebooks/formulas/propped.py"


@pytest.fixture(scope="module")
def derived(tmp_path_factory):
    return start_project(tmp_path_factory.mktemp("book")).root


@pytest.fixture
def checkout(derived, tmp_path):
    """A copy of the starter book, whose one chapter has every link."""
    return shutil.copytree(derived, tmp_path / "book")


def run(checkout, *arguments):
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=checkout, capture_output=True, encoding="utf-8")


def nbval(checkout):
    return run(checkout, "-m", "pytest", "-x")


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def test_the_untouched_copy_passes(checkout):
    assert nbval(checkout).returncode == 0


@pytest.mark.parametrize(
    ("file", "old", "new", "complaint"),
    [
        (NOTEBOOK, '"    moment,', '"    2 * moment,', "StaleFormula"),
        (MODULE, "(1/8)", "(1/7)", "StaleFormula"),
        ("notebooks/papers/propped.toml", "{q L^2}{6}", "{q L^2}{8}", "UnsupportedVerdict"),
        (NOTEBOOK, "gives 22.5 kN", "gives 22.6 kN", "outputs differ"),
        (NOTEBOOK, '"verdict": "misprint"', '"verdict": "holds"', "outputs differ"),
    ],
    ids=["derivation", "generated formula", "printed value", "stored output", "stored verdict"],
)
def test_a_change_fails(checkout, file, old, new, complaint):
    edit(checkout / file, old, new)
    outcome = nbval(checkout)
    assert outcome.returncode == 1
    assert complaint in outcome.stdout


def test_derive_restores_an_edited_formula_and_keeps_those_it_could_not_reach(checkout):
    module = checkout / MODULE
    original = module.read_text(encoding="utf-8")
    edit(module, "(1/8)", "(1/7)")
    edit(checkout / NOTEBOOK, "example = float(", "renamed = float(")
    outcome = run(checkout, "-c", "from spanbook.cli import main; exit(main(['derive']))")
    assert outcome.returncode == 1
    assert "propped.ipynb, cell" in outcome.stderr
    assert module.read_text(encoding="utf-8") == original
