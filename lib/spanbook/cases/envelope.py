"""The `[[vehicles]]` and `[[combinations]]` tables, and the readable summary of an envelope."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any

from pydantic import BeforeValidator

from spanbook.cases import schema
from spanbook.cases.dimensions import FORCE, LENGTH, MOMENT, SMALL_LENGTH
from spanbook.cases.loads import Chord
from spanbook.cases.readings import Block, Listing, Measure, Phrase
from spanbook.cases.schema import Schema, key
from spanbook.errors import InputError
from spanbook.structures.envelope import Combination, Envelope, Vehicle, Worst

_PEAKS = {
    "max_sagging": ("Sagging moment", MOMENT),
    "max_hogging": ("Hogging moment", MOMENT),
    "max_shear": ("Shear", FORCE),
    "max_deflection": ("Deflection", SMALL_LENGTH),
}
_MOST_LISTED, _MOST_STRETCHES = 200, 6


def _table(value: object) -> object:
    if not isinstance(value, dict):
        raise InputError("must be a table of load cases and numbers, such as { dead = 1.35 }")
    return value


class VehicleTable(Schema):
    """One vehicle."""

    case: schema.Text = key("Load case")
    axles: list[schema.Force] = key("Axle loads, from the front")
    spacings: list[schema.Length] | None = key("Distances between the axles", None)

    def build(self) -> Vehicle:
        """The vehicle in SI units."""
        return Vehicle(**self.arguments())


class ChordVehicleTable(VehicleTable):
    """One vehicle on a truss."""

    chord: Chord | None = key("Chord that it runs along", None)


class CombinationTable(Schema):
    """One combination of load cases."""

    name: schema.Text = key("Name")
    factors: Annotated[dict[str, schema.Number], BeforeValidator(_table)] = key("Load factors")
    patterned: list[schema.Text] | None = key("Cases that act only where they do harm", None)

    def build(self) -> Combination:
        """The combination."""
        return Combination(**self.arguments())


Vehicles = list[VehicleTable]
ChordVehicles = list[ChordVehicleTable]
Combinations = list[CombinationTable]


def readings(
    envelope: Envelope | None, lists: Mapping[str, tuple[str, Sequence[Any]]]
) -> list[Block]:
    """The peaks, then the extremes of each list of forces, given its title and its labels."""
    if envelope is None:
        return []
    peaks = [
        (label, Measure(worst.value, dimension), *_circumstances(worst))
        for name, (label, dimension) in _PEAKS.items()
        if (worst := envelope.governing.get(name))
    ]
    columns = [(heading, None) for heading in ("Largest", "Value", "Where", "Under")]
    blocks: list[Block] = [Listing("Envelope of the combinations", columns, peaks)]
    columns = [(heading, None) for heading in ("Where", "Extreme", "Value", "Under")]
    for name, (title, labels) in lists.items():
        low, high = envelope.extremes(name)
        pairs = list(zip(labels, high, low, strict=True))
        if len(pairs) > _MOST_LISTED:
            title += " (the two worst; --json lists them all)"
            pairs = [max(pairs, key=lambda p: p[1].value), min(pairs, key=lambda p: p[2].value)]
        rows = [
            (label, sense, Measure(worst.value, FORCE), _loading(worst))
            for label, *both in pairs
            for sense, worst in zip(("greatest", "least"), both, strict=True)
        ]
        blocks.append(Listing(f"Envelope: {title[0].lower()}{title[1:]}", columns, rows))
    return blocks


def ordered(vehicles: object, standing: list[Block], enveloped: list[Block]) -> list[Block]:
    """The envelope leads if there are vehicles, since the other results leave them out."""
    if not vehicles:
        return [*standing, *enveloped]
    return [*enveloped, *(replace(b, title=f"{b.title} (with no vehicle)") for b in standing)]


def _circumstances(worst: Worst) -> tuple[Any, Any]:
    if not worst.value:
        return "", ""
    return "" if worst.at is None else Phrase("x = ", Measure(worst.at, LENGTH)), _loading(worst)


def _loading(worst: Worst) -> Phrase:
    parts: list[Any] = [worst.combination]
    for case, stretches in worst.patterns.items():
        parts.append(f"; {case} " + ("on " if stretches else "nowhere"))
        for place, (start, end) in enumerate(stretches[:_MOST_STRETCHES]):
            parts += [", " if place else "", Measure(start, LENGTH)]
            parts += [" to ", Measure(end, LENGTH)] if end > start else []
        if (more := len(stretches) - _MOST_STRETCHES) > 0:
            parts.append(f" and {more} more")
    for case, at, heading in worst.vehicles:
        if at is None:
            parts.append(f"; {case} off")
        else:
            parts += [f"; {case} heading {heading}, front axle at ", Measure(at, LENGTH)]
    return Phrase(*parts)
