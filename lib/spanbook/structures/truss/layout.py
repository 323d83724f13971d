"""Where the bars of a truss are.

Every web is a strip of equal cells between vertical lines, the stations. A cell is a panel, or half
of a Warren panel, and has a falling diagonal, a rising one or both.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spanbook.errors import InputError
from spanbook.formulas import Real
from spanbook.structures.loads import CHORDS

Array = NDArray[np.float64]

MOST_PANEL_RESULTS = 2_000_000
GROUPS = ("top", "bottom", "diagonal", "vertical")
# Whether each kind of bar starts, and ends, on the top chord.
ON_TOP = {
    "top": (True, True),
    "bottom": (False, False),
    "falling": (True, False),
    "rising": (False, True),
    "vertical": (False, True),
}


class Run(NamedTuple):
    """Like bars, which start at the stations `starts` and end `reach` stations further on."""

    group: str
    kind: str
    starts: range
    reach: int

    def stations(self, shift: int = 0) -> slice:
        """The bars' first stations, moved along by `shift`."""
        return slice(self.starts[0] + shift, self.starts[-1] + shift + 1, self.starts.step)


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


@dataclass(frozen=True)
class Strip:
    """The pattern of the bars. At a `closed` end the top chord comes down to the bottom one."""

    web: str
    simple: bool
    panels: int
    closed: tuple[bool, bool]

    @property
    def cells(self) -> int:
        """The number of cells, which is one less than that of the stations."""
        return self.panels * (2 if self.web == "warren" else 1)

    @property
    def inner(self) -> range:
        """The cells that are not at a closed end."""
        return range(self.closed[0], self.cells - self.closed[1])

    @cached_property
    def nodes(self) -> dict[str, NDArray[np.intp]]:
        """The stations of each chord's nodes. Both chords have a node at each end."""
        every = np.arange(self.cells + 1)
        if self.web == "warren":
            return {"bottom": every[::2], "top": np.r_[0, every[1::2], self.cells]}
        return {"bottom": every, "top": every}

    @cached_property
    def runs(self) -> tuple[Run, ...]:
        """All the bars, in the order of `Members`."""
        runs = self._warren() if self.web == "warren" else self._with_verticals()
        return tuple(run for run in runs if run.starts)

    def _warren(self) -> Iterator[Run]:
        cells = self.cells
        yield Run("top", "top", range(not self.simple), 1)
        yield Run("top", "top", range(1, cells - 1, 2), 2)
        yield Run("bottom", "bottom", range(0, cells, 2), 2)
        yield Run("diagonal", "falling", range(1, cells, 2), 1)
        yield Run("diagonal", "rising", range(0, cells, 2), 1)

    def _with_verticals(self) -> Iterator[Run]:
        cells, first, last = self.cells, self.inner.start, self.inner.stop
        turn = min((cells + 1) // 2, last) if self.simple else last
        left, right = range(first, turn), range(turn, last)
        falling, rising = {"pratt": (left, right), "howe": (right, left)}.get(
            self.web, (self.inner, self.inner)
        )
        yield Run("top", "rising", range(first), 1)
        yield Run("top", "top", self.inner, 1)
        yield Run("top", "falling", range(last, cells), 1)
        yield Run("bottom", "bottom", range(cells), 1)
        yield Run("diagonal", "falling", falling, 1)
        yield Run("diagonal", "rising", rising, 1)
        yield Run("vertical", "vertical", range(first, last + 1), 0)

    @cached_property
    def rising_alone(self) -> Array:
        """1 for each cell that has no falling diagonal, and 0 for the rest, as a column."""
        alone = np.ones((self.cells, 1))
        for run in self.runs:
            if run.kind == "falling":
                alone[run.stations()] = 0
        return alone

    @cached_property
    def groups(self) -> NDArray[np.str_]:
        """The group of every bar."""
        return np.repeat([run.group for run in self.runs], [len(run.starts) for run in self.runs])

    def path(self, chord: str) -> NDArray[np.intp]:
        """The bars that join a chord's nodes, from the left."""
        bars = np.flatnonzero(self.groups == chord)
        if self.web == "warren" and chord == "top":  # Its ends are diagonals.
            first_rising = len(self.groups) - self.panels
            return np.array([first_rising] * self.simple + [*bars, first_rising - 1])
        return bars

    @cached_property
    def joints(self) -> tuple[NDArray[np.intp], NDArray[np.bool_]]:
        """For every bar's two ends, the station, and whether it is on the top chord."""
        stations = [np.add.outer(run.starts, [0, run.reach]) for run in self.runs]
        on_top = [np.tile(ON_TOP[run.kind], (len(run.starts), 1)) for run in self.runs]
        return np.concatenate(stations), np.concatenate(on_top)


@dataclass(frozen=True, eq=False)
class Layout:
    """A strip with its sizes, which broadcast to `shape`.

    `depths` has a last axis for the stations, of length 1 if the chords are parallel. The depth
    at a closed end belongs to no bar.
    """

    strip: Strip
    shape: tuple[int, ...]
    span: Real
    depths: Array
    E: Real
    areas: Mapping[str, Real]

    @cached_property
    def stations(self) -> Array:
        """The x of every station, along the last axis."""
        return np.multiply.outer(self.span, np.arange(self.strip.cells + 1) / self.strip.cells)

    def nodes(self, chord: str) -> Array:
        """The x and y of a chord's nodes from the left, along the last two axes."""
        return self._points(self.strip.nodes[chord], chord == "top")

    def _points(self, stations: NDArray[np.intp], on_top: bool | NDArray[np.bool_]) -> Array:
        left, right = self.strip.closed
        heights = self.depths * np.r_[not left, np.ones(self.strip.cells - 1), not right]
        points = np.empty((*self.shape, len(stations), 2))
        points[..., 0] = self.stations[..., stations]
        points[..., 1] = heights[..., stations] * on_top
        return points

    def by_member(self, by_group: Mapping[str, Real]) -> Array:
        """Spread a value for each group over its bars, along the last axis."""
        runs = self.strip.runs
        values = np.stack([np.broadcast_to(by_group[run.group], self.shape) for run in runs], -1)
        return np.repeat(values, [len(run.starts) for run in runs], axis=-1)

    @cached_property
    def members(self) -> Members:
        """The bars of every design."""
        require_room(self.shape, self.strip.panels)
        stations, on_top = self.strip.joints
        starts, ends = (self._points(stations[:, end], on_top[:, end]) for end in (0, 1))
        lengths = np.hypot(*np.moveaxis(ends - starts, -1, 0))
        return Members(self.strip.groups, starts, ends, lengths, self.by_member(self.areas))

    def lumped(self, weights: Array) -> dict[str, Array]:
        """Give half of each bar's weight to each of its ends: the load at each chord's stations."""
        stations, on_top = self.strip.joints
        loads = np.zeros((2, self.strip.cells + 1, *self.shape))
        np.add.at(loads, (on_top.astype(int), stations), np.moveaxis(weights, -1, 0)[:, None] / 2)
        return dict(zip(CHORDS, np.moveaxis(loads, 1, -1), strict=True))


def require_room(shape: tuple[int, ...], panels: int) -> None:
    """Refuse a study whose member forces would not fit in memory."""
    if prod(shape) * panels > MOST_PANEL_RESULTS:
        raise InputError(
            f"member forces for {prod(shape):,} designs of {panels:,} panels are too many: "
            f"the most is {MOST_PANEL_RESULTS:,} panels in all"
        )
