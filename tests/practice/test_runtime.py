"""Fetching the browser's Python, with pip and npm replaced by stand-ins."""

import io
import json
import shutil
import subprocess
import sys
import tarfile
import zipfile
from dataclasses import asdict
from pathlib import Path
from types import SimpleNamespace

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from spanbook import sources
from spanbook.errors import SpanbookError
from spanbook.site import runtime
from spanbook.site.build import copy_sources, typeset
from spanbook.site.extension import practice


@pytest.fixture
def fetches(tmp_path, monkeypatch):
    """The tools that were run. They deliver one small package each, whose hashes are pinned."""
    source, ran = tmp_path / "source", []
    source.mkdir()
    with zipfile.ZipFile(source / "small.whl", "w") as wheel:
        wheel.writestr("small/__init__.py", "")
        wheel.writestr("small/tests/test_it.py", "")
    with tarfile.open(source / "small.tgz", "w:gz") as archive:
        for name in (*runtime._PYODIDE_FILES, runtime._STANDARD_LIBRARY):
            archive.addfile(tarfile.TarInfo(f"package/{name}"), io.BytesIO())

    def run(tool, command, folder):
        ran.append(tool)
        if name := {"npm": "small.tgz", "pip": "small.whl"}.get(tool):
            (folder / name).write_bytes((source / name).read_bytes())

    monkeypatch.setenv("SPANBOOK_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(runtime, "HASHES", {p.name: runtime._hash(p) for p in source.iterdir()})
    monkeypatch.setattr(runtime, "_node", lambda scratch: ("node", ["npm"]))
    monkeypatch.setattr(runtime, "_run", run)
    return ran


def test_it_is_fetched_once_and_again_only_if_damaged(fetches):
    folder = runtime.prepared()
    assert zipfile.ZipFile(folder / "packages.zip").namelist() == ["small/__init__.py"]
    assert runtime.prepared() == folder and fetches.count("npm") == 1
    (folder / "pyodide.js").write_text("changed")
    assert (runtime.prepared() / "pyodide.js").read_text() == "" and fetches.count("npm") == 2


def test_a_download_with_another_hash_is_neither_run_nor_kept(fetches, tmp_path):
    with open(tmp_path / "source/small.tgz", "ab") as download:
        download.write(b"more")
    with pytest.raises(SpanbookError, match="small.tgz does not have its pinned hash"):
        runtime.prepared()
    assert "Node.js" not in fetches and not list((tmp_path / "cache").iterdir())


def test_the_browser_has_the_versions_that_are_tested():
    assert set(runtime.WHEELS) <= set((sources.ROOT / "constraints.txt").read_text().split())


def test_the_zip_for_the_browser_is_whole_and_needs_nothing_compiled(tmp_path):
    (tmp_path / "library.zip").write_bytes(runtime.library())
    program = """
import sys
sys.modules.update(dict.fromkeys(["numpy", "scipy", "matplotlib", "pint", "IPython"]))
sys.path.insert(0, "library.zip")
from spanbook.practice import service
print(service.__file__, list(service.check("1 + 1 = 2"))[-1])
"""
    shown = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True)
    assert "library.zip" in shown and "1 holds" in shown


def test_a_project_builds_and_says_so_when_nothing_can_be_fetched(
    asked, tmp_path, monkeypatch, capsys
):
    root, stage = tmp_path / "project", tmp_path / "stage"
    shutil.copytree(Path(runtime.__file__).with_name("starter_files"), root)
    record = json.loads(json.dumps(asdict(asked("How many?", answer=2))))
    output = new_output(
        "display_data", {"text/markdown": "How many?"}, metadata={"spanbook": {"question": record}}
    )
    cells = [new_markdown_cell("# Only"), new_code_cell("ask()", outputs=[output])]
    cells[1].execution_count = 1
    metadata = {"language_info": {"name": "python"}}
    nbformat.write(new_notebook(cells=cells, metadata=metadata), root / "notebooks/only.ipynb")
    (root / "_toc.yml").write_text("format: jb-book\nroot: notebooks/only\n")
    (tmp_path / "a-file").touch()
    monkeypatch.setenv("SPANBOOK_CACHE", str(tmp_path / "a-file"))
    stage.mkdir()
    copy_sources(root, stage)
    page = (typeset(stage, "html") / "notebooks/only.html").read_text(encoding="utf-8")
    assert "could not be fetched" in capsys.readouterr().err
    assert "<summary>Hint</summary>" in page and "python.js" not in page


@pytest.mark.parametrize(
    ("builder", "metadata", "wanted"),
    [
        ("html", {}, False),
        ("latex", {"python_scripts": []}, False),
        ("html", {"python_scripts": []}, True),
    ],
)
def test_only_a_site_that_uses_it_fetches_it(fetches, tmp_path, builder, metadata, wanted):
    app = SimpleNamespace(
        builder=SimpleNamespace(format=builder), config=SimpleNamespace(), outdir=tmp_path
    )
    practice._install(app, SimpleNamespace(metadata={"page": metadata}))
    assert bool(fetches) == bool(list(tmp_path.glob("_static/*/spanbook-*.zip"))) == wanted
