"""What nbval cannot see: that the stored notebooks are whole, and the library is theirs alone."""

import nbformat
import pytest

from spanbook import sources
from spanbook.audit import publishing
from spanbook.checker.book import strict_steps
from spanbook.site.derive import published


@pytest.fixture(scope="module", params=sources.chapters(), ids=lambda path: path.stem)
def path(request):
    return request.param


@pytest.fixture(scope="module")
def notebook(path):
    return nbformat.read(path, 4)


def test_every_cell_ran_in_order_and_is_compared(notebook):
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    for cell in code:
        assert "nbval" not in f"{cell.source} {cell.metadata}".lower()
        assert not any(
            out.output_type == "error" or out.get("name") == "stderr" for out in cell.outputs
        )


def test_every_figure_has_a_caption_and_alt_text(notebook):
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            if "image/png" in output.get("data", ()):
                assert (
                    output.metadata["image/png"]["alt"] and output.metadata["spanbook"]["caption"]
                )


def test_the_generated_module_is_exactly_what_the_notebook_published(path, notebook):
    module, functions = publishing.module_path(path.stem), published(notebook)
    held = module.read_text(encoding="utf-8") if module.exists() else None
    assert held == (publishing.module_source(path.stem, functions.values()) if functions else None)


def test_every_written_step_is_shown_to_hold(path):
    steps = strict_steps(path)
    assert [f"{s.place}: {s.reason}" for s in steps if s.verdict in ("fails", "unchecked")] == []
    if path.stem in ("grid", "truss", "chain", "ridge", "plate", "cage"):
        assert sum(step.verdict == "holds" for step in steps) >= 20


def test_the_notebook_is_in_the_book(path):
    assert f"notebooks/{path.stem}\n" in (sources.ROOT / "_toc.yml").read_text()


def test_every_generated_module_has_a_notebook():
    modules = {path.stem for path in publishing.module_path("grid").parent.glob("[!_]*.py")}
    assert modules <= {path.stem for path in sources.chapters()}
