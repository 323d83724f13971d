"""A book project: its notebooks, its papers' data, and the package that holds its formulas.

Spanbook is one such project, and `spanbook new` starts another.
"""

import re
import tomllib
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from spanbook import sources
from spanbook.errors import InputError

SETTINGS = "pyproject.toml"


@dataclass(frozen=True)
class Project:
    """The folder `root`, with the settings under `[tool.spanbook]` in its pyproject.toml."""

    root: Path
    formulas: str = "formulas"
    strict: bool = True

    @classmethod
    def at(cls, root: Path) -> "Project | None":
        """The project whose top folder this is, if it is one."""
        path = root / SETTINGS
        # Another program's file is none of our business, however it is written.
        if not path.is_file() or b"[tool.spanbook]" not in path.read_bytes():
            return None
        settings = read_toml(path).get("tool", {}).get("spanbook", {})
        for key, value in settings.items():
            if not isinstance(value, {"formulas": str, "strict": bool}.get(key, ())):
                raise InputError(
                    f"{path}: [tool.spanbook] takes formulas (a package's name) and strict "
                    f"(true or false), not {key} = {value!r}"
                )
        return cls(root, **settings)

    @classmethod
    def current(cls) -> "Project":
        """The project around the working folder or, outside any, Spanbook itself."""
        here = Path.cwd()
        return next(filter(None, map(cls.at, [here, *here.parents])), None) or cls.spanbook()

    @classmethod
    def spanbook(cls) -> "Project":
        """Spanbook itself, wherever the working folder is."""
        project = cls.at(sources.ROOT)
        assert project
        return project

    @property
    def installed(self) -> bool:
        """Whether this is the copy of Spanbook inside the package, which is never rewritten."""
        return self.root == sources.ROOT and not sources.IN_CHECKOUT

    @property
    def label(self) -> str:
        """The project, for a message."""
        if self.installed:
            return "the installed Spanbook (`spanbook new` starts a book of your own)"
        return str(self.root)

    @property
    def build(self) -> Path:
        """Where the site and the PDF are written."""
        return (Path() if self.installed else self.root) / "_build"

    @property
    def site(self) -> Path:
        """The built site."""
        return self.build / "html"

    @property
    def formulas_folder(self) -> Path:
        """The package of generated formulas: an installed one, or one beside the notebooks."""
        spec = find_spec(self.formulas) if "." in self.formulas else None
        if spec and spec.origin:
            return Path(spec.origin).parent
        return self.root / "notebooks" / self.formulas

    def notebook(self, chapter: str) -> Path:
        """Where a chapter's notebook belongs."""
        return self.root / "notebooks" / f"{chapter}.ipynb"


def in_reading_order(root: Path) -> list[Path]:
    """A project's notebooks in the order of its contents, and then any that are not listed."""
    contents = root / "_toc.yml"
    text = contents.read_text(encoding="utf-8-sig") if contents.is_file() else ""
    listed = re.findall(r"(?m)^[^#]*?notebooks/([\w-]+)", text)
    place = {name: listed.index(name) for name in listed}
    return sorted(sources.chapters(root), key=lambda path: place.get(path.stem, len(listed)))


def read_toml(path: Path) -> dict[str, Any]:
    """A TOML file of a project, or an error that names it."""
    try:
        return tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except ValueError as error:
        raise InputError(f"{path} is not valid TOML in UTF-8: {error}") from None
