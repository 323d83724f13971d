"""The units in which a figure is labelled: metric, unless a solution asks for imperial ones."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from matplotlib.axis import Axis
from matplotlib.ticker import AutoLocator

from spanbook.cases.dimensions import LENGTH, Dimension
from spanbook.cases.messages import restated
from spanbook.cases.quantities import in_unit

_IMPERIAL: ContextVar[bool | None] = ContextVar("imperial", default=None)


@contextmanager
def system(imperial: bool) -> Iterator[None]:
    """Draw in one system of units."""
    token = _IMPERIAL.set(imperial)
    try:
        yield
    finally:
        _IMPERIAL.reset(token)


def chosen() -> bool:
    """Whether a system was asked for. A chapter's figure may show both."""
    return _IMPERIAL.get() is not None


def scale(dimension: Dimension) -> float:
    """What an SI value is multiplied by."""
    return in_unit(1.0, dimension, bool(_IMPERIAL.get()))


def name(dimension: Dimension) -> str:
    """The unit's symbol."""
    return dimension.unit(bool(_IMPERIAL.get()))


def number(value: Any, dimension: Dimension, digits: int = 4) -> str:
    """An SI value without its unit."""
    return f"{value * scale(dimension):.{digits}g}"


def text(value: Any, dimension: Dimension = LENGTH, digits: int = 4) -> str:
    """An SI value with its unit."""
    return f"{number(value, dimension, digits)} {name(dimension)}"


def worded(metric: str) -> str:
    """Words that hold metric quantities."""
    return restated(metric, bool(_IMPERIAL.get()))


def length_axis(axis: Axis, label: str) -> None:
    """Label and graduate an axis whose data are in metres."""
    axis.set_label_text(f"{label} ({name(LENGTH)})")
    if (factor := scale(LENGTH)) != 1:
        axis.set_major_locator(_Scaled(factor))
        axis.set_major_formatter(lambda x, _: f"{round(x * factor, 9) + 0.0:g}")


class _Scaled(AutoLocator):
    def __init__(self, factor: float) -> None:
        super().__init__()
        self._factor = factor

    def tick_values(self, vmin: float, vmax: float) -> Any:
        ticks = super().tick_values(vmin * self._factor, vmax * self._factor)
        return [tick / self._factor for tick in ticks]
