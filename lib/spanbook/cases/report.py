"""Running the report's notebook on a case, and making one HTML file of it."""

import base64
import hashlib
import sys
import tempfile
import textwrap
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import DeadKernelError
from nbconvert import HTMLExporter

from spanbook import errors, mathjax, sources
from spanbook.audit.ledger import stored
from spanbook.cases import kinds
from spanbook.cases.case import MOST_BYTES, build_case, naming, parse_toml
from spanbook.cases.layout import SHEET_MIME
from spanbook.cases.links import book_prefix
from spanbook.cases.outputs import require_free, write_outputs
from spanbook.cases.text import read_text
from spanbook.errors import InputError, SpanbookError

_TEMPLATES = sources.ROOT / "notebooks" / "reports"
_KERNEL_NEEDS = ("ipykernel", "matplotlib", "sympy", mathjax.PACKAGE)
# Only what the book wrote is typeset, never the user's text.
_MATHJAX_OPTIONS = """window.MathJax = {
  startup: {elements: [".prose", ".working"]},
  tex: {inlineMath: [["$", "$"]]},
  options: {enableMenu: false},
};"""


class _ThisPython(AsyncKernelManager):
    """With no kernel folders, a user's own "python3" kernel cannot stand in for this one."""

    def __init__(self, **options: Any) -> None:
        super().__init__(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **options)


def write_report(
    case: Path,
    out: Path | None = None,
    *,
    book: str | None = None,
    force: bool = False,
    imperial: bool | None = None,
) -> tuple[Path, Path, list[str]]:
    """Write the page and the executed notebook. Return their paths and the solver's warnings."""
    for module in _KERNEL_NEEDS:
        if not find_spec(module):
            raise ModuleNotFoundError(f"No module named {module!r}", name=module)
    text = read_text(case, most_bytes=MOST_BYTES).text
    with naming(case):
        checked = build_case(parse_toml(text), case.parent, imperial)
    page = out or case.with_suffix(".html")
    if page.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"--out must be a file whose name ends in .html, not {page}")
    copy = page.with_suffix(".ipynb")
    require_free([page, copy], force=force, inputs=[case])
    formulas = kinds.load(checked.kind).formulas(checked.structure)
    chapters = {name.partition(".")[0] for name in formulas}
    parameters = {
        "case_text": text,
        "case_path": str(case.absolute()),
        "book": book_prefix(book, page, chapters),
        "imperial": checked.imperial,
    }
    with naming(case):
        notebook = _execute(parameters)
    record = next(stored(notebook, SHEET_MIME))
    contents = {page: _as_html(notebook, record), copy: nbformat.writes(notebook) + "\n"}
    write_outputs(contents, force=force)
    return page, copy, record["warnings"]


def _execute(parameters: dict[str, Any]) -> nbformat.NotebookNode:
    template = nbformat.read(_TEMPLATES / "calculation.ipynb", as_version=4)
    # In an empty folder, no file of the user's can stand in for a module.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        try:
            notebook = papermill.execute_notebook(
                template,
                None,
                parameters,
                cwd=scratch,
                progress_bar=sys.stderr.isatty() and {"desc": "Calculating", "leave": False},
                kernel_manager_class=_ThisPython,
                extra_arguments=["--log-level=ERROR"],
            )
        except papermill.PapermillExecutionError as error:
            if error.ename in ("InputError", "MechanismError"):
                raise getattr(errors, error.ename)(error.evalue) from None
            raise SpanbookError(f"the report failed: {error.ename}: {error.evalue}") from None
        except DeadKernelError:
            raise SpanbookError("the report's kernel died, perhaps for lack of memory") from None
    del notebook.metadata["papermill"]
    return notebook


def _as_html(notebook: nbformat.NotebookNode, record: dict[str, Any]) -> str:
    script = _MATHJAX_OPTIONS + mathjax.script()
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    exporter = HTMLExporter(
        template_file=str(_TEMPLATES / "sheet.html.j2"), exclude_anchor_links=True
    )
    # Each letter goes by its code, so that none can end the style sheet's string.
    running = "".join(f"\\{ord(letter):06x}" for letter in textwrap.shorten(record["running"], 90))
    parts = {"title": record["title"], "running": running, "script": script, "script_hash": digest}
    resources = {"sheet": parts}
    return exporter.from_notebook_node(notebook, resources)[0]
