"""Rewriting the generated formulas and the notebooks' stored outputs."""

from collections.abc import Sequence
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from spanbook import sources
from spanbook.audit import publishing
from spanbook.audit.ledger import stored
from spanbook.errors import InputError
from spanbook.files import write_atomically
from spanbook.project import Project
from spanbook.site.execution import execute, for_each


def derive(project: Project, names: Sequence[str] = ()) -> list[str]:
    """Run the named chapters, or all. Return the names of those whose formulas changed."""
    if project.installed:
        raise InputError(
            "derive rewrites a book's sources, and there is no book around this folder. "
            "Go to yours, or start one with `spanbook new DIR`."
        )
    if "." in project.formulas and project.root != sources.ROOT:
        raise InputError(
            f"the installed {project.formulas} is not the one in {project.root}; "
            "install that folder with `pip install -e .`"
        )
    known = {path.stem: path for path in sources.chapters(project.root)}
    if unknown := [name for name in names if name not in known]:
        raise InputError(f"no chapter is named {unknown[0]!r}; there are {', '.join(known)}")
    paths = [known[name] for name in names or known]

    drafts = for_each(_draft, paths, "Deriving")
    changed = [p.stem for p, draft in drafts.items() if _write_formulas(project, p.stem, draft)]
    # A draft ran on the old library, so it stands only if that library was already right.
    again = [path for path in paths if changed or _failed(drafts[path])]
    for path in set(paths) - set(again):
        _store(project, path, drafts[path])
    if again:
        for_each(lambda path: _store(project, path, execute(path)), again, "Executing")
    return changed


def published(notebook: NotebookNode) -> dict[str, str]:
    """The source of each function that an executed notebook published."""
    return {each["name"]: each["source"] for each in stored(notebook, publishing.FORMULA_MIME)}


def _draft(path: Path) -> NotebookNode:
    # Cells that use a formula not yet in the library fail here, and pass in the second run.
    return execute(path, env={publishing.DERIVING: "1"}, allow_errors=True)


def _write_formulas(project: Project, chapter: str, draft: NotebookNode) -> bool:
    path = publishing.module_path(chapter, project)
    functions = published(draft)
    if _failed(draft):
        # The failure may have cut a derivation short, which is no reason to lose its formula.
        held = publishing.library_functions(path)
        functions |= {name: source for name, source in held.items() if name not in functions}
    if not functions and not path.exists():
        return False
    text = publishing.module_source(chapter, functions.values())
    if path.exists() and path.read_text(encoding="utf-8") == text:
        return False
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, text)
    return True


def _failed(notebook: NotebookNode) -> bool:
    return any(
        out.output_type == "error" for cell in notebook.cells for out in cell.get("outputs", ())
    )


def _store(project: Project, path: Path, notebook: NotebookNode) -> None:
    _write_formulas(project, path.stem, notebook)
    write_atomically(path, nbformat.writes(notebook) + "\n")
