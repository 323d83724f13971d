"""The `[[loads]]` tables that beams and chains share."""

from typing import Self

from pydantic import model_validator

from spanbook.cases.schema import Force, Length, LineLoad, Moment, Schema, key
from spanbook.errors import InputError
from spanbook.structures import loads

_COMPANIONS = {"force": {"at"}, "couple": {"at"}, "intensity": {"from", "to", "intensity_end"}}


class LoadTable(Schema):
    """One force, couple or distributed load."""

    force: Force | None = key("Point force, downward", None)
    couple: Moment | None = key("Couple, clockwise", None)
    at: Length | None = key("Position, from the left end", None)
    intensity: LineLoad | None = key("Distributed load, downward", None)
    start: Length | None = key("Where the load starts", None, alias="from")
    end: Length | None = key("Where the load ends", None, alias="to")
    intensity_end: LineLoad | None = key("Distributed load where it ends", None)

    @model_validator(mode="after")
    def _one_load(self) -> Self:
        given = {name for name, field in self.names().items() if field in self.model_fields_set}
        if len(types := given & _COMPANIONS.keys()) != 1:
            raise InputError("a load needs exactly one of force, couple and intensity")
        (name,) = types
        if stray := sorted(given - types - _COMPANIONS[name]):
            allowed = ", ".join(sorted(_COMPANIONS[name]))
            raise InputError(f"{stray[0]} does not go with {name}, which takes {allowed}")
        if name != "intensity" and self.at is None:
            raise InputError(f"a {name} needs the key at, its position")
        return self

    def build(self) -> loads.Load:
        """The load in SI units."""
        if self.force is not None:
            return loads.Force(**self.arguments())
        if self.couple is not None:
            return loads.Couple(**self.arguments())
        return loads.Distributed(**self.arguments())


Loads = list[LoadTable]
