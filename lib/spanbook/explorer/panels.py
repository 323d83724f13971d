"""What an explorer draws: panels that hold curves, segments and points."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import sympy as sp

from spanbook.errors import InputError

Pair = tuple[Any, Any]
Range = tuple[sp.Symbol, Any, Any]

ROLES = ("member", "stiffener", "computed", "printed", "load", "reaction", "guide")
MARKERS = ("dot", "hinge", "support")


@dataclass(frozen=True)
class Mark:
    """Something drawn once for each value of the indices in `over`, wherever `where` is true.

    `over` holds inclusive ranges `(index, first, last)`, outermost first. `role` picks the colour
    that means the same in every figure, and a `label` enters the legend.
    """

    name: str
    _: KW_ONLY
    over: Sequence[Range] = ()
    where: Any = True
    role: str = "computed"
    dashed: bool = False
    label: str = ""

    def __post_init__(self) -> None:
        if self.role not in ROLES:
            raise InputError(f"{self.name}: the roles are {', '.join(ROLES)}, not {self.role!r}")
        if not all(isinstance(each, tuple) and len(each) == 3 for each in self.over):
            raise InputError(f"{self.name}: `over` is a list of (index, first, last)")


@dataclass(frozen=True)
class Curve(Mark):
    """The path of `point` at `samples` even steps of `along = (parameter, first, last)`."""

    point: Pair
    along: Range
    samples: int = 61

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.samples < 2:
            raise InputError(f"{self.name}: a curve needs at least two samples")


@dataclass(frozen=True)
class Segments(Mark):
    """Straight lines, with an arrowhead at the end if `arrow` is set."""

    start: Pair
    end: Pair
    arrow: bool = False


@dataclass(frozen=True)
class Points(Mark):
    """Markers: a `dot`, a `hinge` or a `support`."""

    point: Pair
    marker: str = "dot"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.marker not in MARKERS:
            raise InputError(f"{self.name}: the markers are {', '.join(MARKERS)}")


@dataclass(frozen=True)
class Panel:
    """One drawing. `x` and `y` label the axes; an axis without a label is not drawn.

    The view always holds `x_range` and `y_range`, and grows to hold the marks. `height` is in
    pixels at full width.
    """

    title: str
    marks: Sequence[Curve | Segments | Points]
    _: KW_ONLY
    x: str = ""
    y: str = ""
    x_range: Pair | tuple[()] = ()
    y_range: Pair | tuple[()] = ()
    y_down: bool = False
    to_scale: bool = False
    height: int = 220
