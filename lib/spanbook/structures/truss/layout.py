"""Where the bars of a truss are."""

from dataclasses import dataclass
from math import prod
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from spanbook.errors import InputError

if TYPE_CHECKING:
    from spanbook.structures.truss.model import Truss

Array = NDArray[np.float64]

MOST_PANEL_RESULTS = 2_000_000
GROUPS = {
    "top": "top",
    "bottom": "bottom",
    "falling": "diagonal",
    "rising": "diagonal",
    "vertical": "vertical",
}


@dataclass(frozen=True, eq=False)
class Members:
    """The bars, along the last axis: top chord, bottom chord, diagonals, verticals.

    `groups` names each as `top`, `bottom`, `diagonal` or `vertical`. `starts` and `ends` have a
    further axis for x and y, measured from the left end of the bottom chord with y upward.
    """

    groups: NDArray[np.str_]
    starts: Array
    ends: Array
    lengths: Array
    areas: Array


def require_room(shape: tuple[int, ...], panels: int) -> None:
    """Refuse a study whose member forces would not fit in memory."""
    if prod(shape) * panels > MOST_PANEL_RESULTS:
        raise InputError(
            f"member forces for {prod(shape):,} designs of {panels:,} panels are too many: "
            f"the most is {MOST_PANEL_RESULTS:,} panels in all"
        )


def places(truss: "Truss") -> dict[str, NDArray[np.intp]]:
    """The panels that have each kind of bar; for verticals and a Warren top chord, the nodes."""
    n, simple = truss.panels, truss.support == "simple"
    every = np.arange(n)
    kinds = {"top": every, "bottom": every, "falling": every, "rising": every}
    if truss.web == "warren":
        return kinds | {"top": every[1:] if simple else every}
    if truss.web != "cross":
        falls = (every < (n // 2 if simple else n)) == (truss.web == "pratt")
        kinds |= {"falling": every[falls], "rising": every[~falls]}
    return kinds | {"vertical": np.arange(n + 1)}


def members(truss: "Truss") -> Members:
    """Lay out the bars of every design."""
    require_room(truss.shape, truss.panels)
    # The x and y of each end, in panels from the bar's place and in depths.
    offsets: dict[str, list[float]] = {
        "top": [0, 1, 1, 1],
        "bottom": [0, 0, 1, 0],
        "falling": [0, 1, 1, 0],
        "rising": [0, 0, 1, 1],
        "vertical": [0, 0, 0, 1],
    }
    if truss.web == "warren":
        offsets |= {"top": [-0.5, 1, 0.5, 1], "falling": [0.5, 1, 1, 0], "rising": [0, 0, 0.5, 1]}
    kinds = places(truss)
    unit = np.concatenate([np.outer(at, [1, 0, 1, 0]) + offsets[k] for k, at in kinds.items()])
    unit = unit.clip(min=0)  # A Warren cantilever's top chord starts at the wall.
    counts = [len(at) for at in kinds.values()]

    def each_design(*values: object) -> Array:
        return np.stack([np.broadcast_to(np.asarray(v), truss.shape) for v in values], axis=-1)

    scale = each_design(truss.span / truss.panels, truss.depth)[..., None, :]
    steps = (unit[:, 2:] - unit[:, :2]) * scale
    areas = each_design(*(getattr(truss, f"area_{GROUPS[kind]}") for kind in kinds))
    return Members(
        groups=np.repeat([GROUPS[kind] for kind in kinds], counts),
        starts=unit[:, :2] * scale,
        ends=unit[:, 2:] * scale,
        lengths=np.hypot(steps[..., 0], steps[..., 1]),
        areas=np.repeat(areas, counts, axis=-1),
    )
