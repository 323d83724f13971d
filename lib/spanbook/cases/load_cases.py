"""The load cases of a structure, and the factor that each combination gives them."""

from collections import defaultdict
from typing import Any

from spanbook.cases.dimensions import FORCE
from spanbook.cases.readings import Block, Listing
from spanbook.structures.loads import DEAD


def blocks(structure: Any) -> list[Block]:
    """A table of the cases, for a structure that has combinations or vehicles."""
    if not (getattr(structure, "combinations", ()) or getattr(structure, "vehicles", ())):
        return []
    length = getattr(structure, "length", None) or structure.span
    totals: dict[str, float] = defaultdict(float)
    for load in (*structure.loads, *getattr(structure, "loads_before", ())):
        totals[load.case] += load.resultant(length)[0]
    for vehicle in structure.vehicles:
        totals[vehicle.case] += sum(vehicle.axles)
    if getattr(structure, "force", None):
        totals[DEAD] += structure.force
    if structure.own_weight:
        totals[DEAD] += _own_weight(structure, length)
    title = "Load cases, unfactored" + ", with own weight as dead load" * structure.own_weight
    columns: Any = [("Case", None), ("Total, downward", FORCE)]
    found: list[Block] = [Listing(title, columns, [*totals.items()])]
    rows = [
        (
            each.name,
            " + ".join(f"{factor:g} × {case}" for case, factor in each.factors.items()),
            ", ".join(each.patterned) or "none",
        )
        for each in structure.combinations
    ]
    columns = [(name, None) for name in ("Name", "Factors", "Acting only where they do harm")]
    return found + [Listing("Combinations", columns, rows)] * bool(rows)


def _own_weight(structure: Any, length: float) -> float:
    if hasattr(structure, "members"):
        return float(structure._weights.sum())
    if not hasattr(structure, "layout"):
        return float(sum(load.resultant(length)[0] for load in structure.weight))
    bars = structure.layout
    lengths = {"beam": length, "chain": bars.rod_lengths.sum(), "post": bars.post_lengths.sum()}
    return float(sum(structure.weight(part) * each for part, each in lengths.items()))
