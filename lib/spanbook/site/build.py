"""Building the site from freshly executed notebooks."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import nbformat
import yaml

from spanbook import sources
from spanbook.errors import InputError, SpanbookError
from spanbook.project import SETTINGS
from spanbook.site.execution import execute, for_each
from spanbook.site.written import check_written_steps

TEX = "spanbook"
_MARKER = ".spanbook-site"


def build_site(out: Path, root: Path = sources.ROOT) -> None:
    """Execute every notebook and write the site to `out`. A failed build leaves `out` as it was."""
    if out.exists() and not (out / _MARKER).exists() and (out.is_file() or any(out.iterdir())):
        raise InputError(f"{out} holds files that are not a Spanbook site; choose an empty folder")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        stage = Path(scratch)
        copy_sources(root, stage)
        site = renew(stage, "html")
        (site / _MARKER).write_text("Each build replaces everything in this folder.\n")
        shutil.rmtree(out, ignore_errors=True)
        shutil.copytree(site, out, dirs_exist_ok=True)


def copy_sources(root: Path, stage: Path) -> None:
    """Copy the book to a folder of its own, where no cache can hold stale numbers."""
    for name in ("_toc.yml", "_config.yml"):
        if not (root / name).is_file():
            raise InputError(f"{root} has no {name}; `spanbook new DIR` writes an example")
    for name in ("book", "notebooks", "_toc.yml", SETTINGS):
        if (source := root / name).is_dir():
            ignored = shutil.ignore_patterns(".*", "__pycache__")
            shutil.copytree(source, stage / name, ignore=ignored)
        elif source.is_file():
            shutil.copyfile(source, stage / name)
    try:
        config = yaml.safe_load((root / "_config.yml").read_bytes()) or {}
    except yaml.YAMLError as error:
        raise InputError(f"_config.yml is not valid YAML: {error}") from None
    config.setdefault("execute", {})["execute_notebooks"] = "off"
    # Sphinx would name the file after the title, which may hold any character.
    config.setdefault("latex", {}).setdefault("latex_documents", {})["targetname"] = f"{TEX}.tex"
    (stage / "_config.yml").write_text(yaml.safe_dump(config), encoding="utf-8")


def renew(stage: Path, builder: str) -> Path:
    """Execute the staged notebooks, check their written steps, and typeset them."""
    for_each(lambda path: nbformat.write(execute(path), path), sources.chapters(stage), "Executing")
    # Sphinx uses one core, so the check costs no time beside it.
    return typeset(stage, builder, meanwhile=lambda: check_written_steps(stage))


def typeset(stage: Path, builder: str, meanwhile: Callable[[], None] = lambda: None) -> Path:
    """Run Jupyter Book with warnings as errors, and return the folder that it wrote."""
    print("Typesetting…", file=sys.stderr)
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build"]
    command += [str(stage), "--builder", builder, "--warningiserror", "--keep-going", "--quiet"]
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as output:
        with subprocess.Popen(command, stdout=output, stderr=output) as sphinx:
            try:
                meanwhile()
                sphinx.wait()
            finally:
                sphinx.kill()
        output.seek(0)
        log = output.read().replace(f"{stage}/", "")
    if sphinx.returncode:
        raise SpanbookError(f"Jupyter Book reported faults:\n{log}")
    for line in log.splitlines():
        if line.startswith("note: "):
            print(line, file=sys.stderr)
    return stage / "_build" / builder
