"""What an explorer draws: panels that hold curves, segments and points."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TypeAlias

import sympy as sp

from spanbook.errors import InputError

Value: TypeAlias = sp.Expr | float
Pair: TypeAlias = tuple[Value, Value]
Range: TypeAlias = tuple[sp.Symbol, Value, Value]

ROLES = ("member", "stiffener", "computed", "printed", "load", "reaction", "guide")
MARKERS = ("dot", "hinge", "support")


@dataclass(frozen=True)
class Mark:
    """What curves, segments and points share.

    Parameters
    ----------
    name : str
        Its key in `Explorer.evaluate`.
    over : sequence of (index, first, last), optional
        Inclusive ranges, outermost first. The mark is drawn once for each value of the indices.
    where : SymPy condition, optional
        It is drawn only where this is true.
    role : str, default "computed"
        Picks the colour that means the same in every figure: `member`, `stiffener`, `computed`,
        `printed`, `load`, `reaction` or `guide`.
    dashed : bool, default False
        Whether its lines are dashed.
    label : str, optional
        Its entry in the legend.
    """

    name: str
    _: KW_ONLY
    over: Sequence[Range] = ()
    where: sp.Basic | bool = True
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
    """A mark that is the path of a point.

    Parameters
    ----------
    point : pair of expressions
        Its x and y.
    along : (parameter, first, last)
        What varies along the path.
    samples : int, default 61
        The number of evenly spaced values that the parameter takes.
    """

    point: Pair
    along: Range
    samples: int = 61

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.samples < 2:
            raise InputError(f"{self.name}: a curve needs at least two samples")


@dataclass(frozen=True)
class Segments(Mark):
    """A mark of straight lines.

    Parameters
    ----------
    start, end : pair of expressions
        The x and y of each end.
    arrow : bool, default False
        Whether there is an arrowhead at `end`.
    """

    start: Pair
    end: Pair
    arrow: bool = False


@dataclass(frozen=True)
class Points(Mark):
    """A mark of separate points.

    Parameters
    ----------
    point : pair of expressions
        Its x and y.
    marker : str, default "dot"
        `dot`, `hinge` or `support`.
    """

    point: Pair
    marker: str = "dot"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.marker not in MARKERS:
            raise InputError(f"{self.name}: the markers are {', '.join(MARKERS)}")


@dataclass(frozen=True)
class Panel:
    """One drawing.

    Parameters
    ----------
    title : str
        Plain text.
    marks : sequence of Curve, Segments or Points
        What it holds.
    x, y : str, optional
        The axes' labels, with their units. An axis without a label is not drawn.
    x_range, y_range : pair of expressions, optional
        The view always holds these, and grows to hold the marks.
    y_down, to_scale : bool, default False
        Whether y grows downward, and whether both axes have one scale.
    height : int, default 220
        In pixels, at full width.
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
