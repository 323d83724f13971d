"""The kinds of case. Each is a module here with a `KIND`, imported only when it is asked for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from spanbook.cases.readings import Block
    from spanbook.cases.schema import Schema
    from spanbook.structures.result import Result

NAMES = ("grid", "truss", "chain", "beam", "plate", "ridge", "cage")

# Called with the steps done and the steps in all.
Progress = Callable[[int, int], None]


@dataclass(frozen=True, kw_only=True)
class Kind:
    """How one kind of structure is read, solved and reported."""

    name: str
    title: str
    schema: "type[Schema]"
    # Called with the schema's `arguments()`.
    structure: Callable[..., Any]
    # Called with the structure and its result.
    readings: "Callable[[Any, Any], Sequence[Block]]"
    # Called with the structure. Formulas are named as in `spanbook.formulas`: "chapter.function".
    formulas: Callable[[Any], Sequence[str]]
    sketch_caption: str
    diagrams_caption: str
    solve: "Callable[[Any, Progress], Result]" = lambda structure, progress: structure.solve()


def example(name: str) -> Path:
    """The starter case of a kind."""
    return Path(__file__).parents[1] / "examples" / f"{name}.toml"


def load(name: str) -> Kind:
    """The kind with one of the `NAMES`."""
    return import_module(f"{__name__}.{name}").KIND
