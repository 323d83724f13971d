"""Starting a book of one's own from the small project in `starter_files/`."""

import shutil
from pathlib import Path

from spanbook.errors import InputError
from spanbook.project import SETTINGS, Project
from spanbook.site.derive import derive

_FILES = Path(__file__).with_name("starter_files")
# Under their real names, these would be taken for settings of the package around them.
_RENAMED = {"settings.toml": SETTINGS, "gitignore": ".gitignore"}


def start_project(folder: Path) -> Project:
    """Write the project, and derive it, so that its ledger, tests and build work at once."""
    if folder.exists() and (folder.is_file() or any(p.name != ".git" for p in folder.iterdir())):
        raise InputError(f"{folder} is not empty; choose a new or empty folder")
    for source in _FILES.rglob("*"):
        target = folder / source.relative_to(_FILES).with_name(
            _RENAMED.get(source.name, source.name)
        )
        if source.is_file():
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, target)  # An installed file may be read-only; its copy is not.
    project = Project(folder.resolve())
    derive(project)
    return project
