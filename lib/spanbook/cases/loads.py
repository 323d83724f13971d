"""The `[[loads]]` tables, whose keys are those that the classes of load declare."""

from typing import Annotated, Any, ClassVar, Self

from pydantic import create_model, model_validator

from spanbook.cases.dimensions import CURVATURE, FORCE, LENGTH, LINE_LOAD, MOMENT
from spanbook.cases.schema import Schema, Text, key, one_of, quantity
from spanbook.errors import InputError
from spanbook.structures import loads

_DIMENSIONS = {each.si: each for each in (LENGTH, FORCE, MOMENT, LINE_LOAD, CURVATURE)}

Chord = Annotated[str, one_of(*loads.CHORDS)]


class _AnyLoad(Schema):
    """One load. The key that holds its size tells which class it is."""

    classes: ClassVar[dict[str, type[loads.Load]]]

    @model_validator(mode="after")
    def _one_load(self) -> Self:
        given = self._given()
        if len(sizes := given & self.classes.keys()) != 1:
            *others, last = self.classes
            raise InputError(f"a load needs exactly one of {', '.join(others)} and {last}")
        (name,) = sizes
        companions = self.classes[name].keys()[1:]
        allowed = sorted(each.name for each in companions)
        if stray := sorted(given - {name, *allowed, "case", "chord"}):
            raise InputError(
                f"{stray[0]} does not go with {name}, which takes {', '.join(allowed)}"
            )
        for each in companions:
            if each.required and each.name not in given:
                meaning = each.meaning.partition(",")[0].lower()
                raise InputError(f"a {name} needs the key {each.name}, its {meaning}")
        return self

    def _given(self) -> set[str]:
        return {name for name, field in self.names().items() if field in self.model_fields_set}

    def build(self) -> loads.Load:
        """The load in SI units."""
        (name,) = self._given() & self.classes.keys()
        return self.classes[name](**self.arguments())


def load_table(**more: Any) -> Any:
    """The schema of a table that holds any class of load defined so far, and `more` keys."""
    classes = {each.keys()[0].name: each for each in loads.Load.__subclasses__() if each.keys()}
    declared: dict[str, Any] = {
        each.field: (
            Annotated[float, quantity(_DIMENSIONS[each.unit])] | None,
            key(each.meaning, None, alias=each.name),
        )
        for load in classes.values()
        for each in load.keys()  # noqa: SIM118
    }
    declared["case"] = (Text | None, key("Load case", None))
    table = create_model("LoadTable", __base__=_AnyLoad, **declared, **more)
    table.classes = classes
    return table


LoadTable: Any = load_table()
ChordLoadTable: Any = load_table(chord=(Chord | None, key("Chord that carries it", None)))
Loads = list[LoadTable]
ChordLoads = list[ChordLoadTable]
