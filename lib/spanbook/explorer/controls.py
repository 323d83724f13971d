"""What the reader sets, and the numbers that answer. Labels and units are plain text."""

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from typing import Any

import sympy as sp

from spanbook.errors import InputError


@dataclass(frozen=True)
class Slider:
    """A number that the reader sets.

    Parameters
    ----------
    symbol : sympy.Symbol
        It takes the number times `scale`.
    label, unit : str
        Plain text.
    low, high, step, value : float
        The range, its step and the starting value, in `unit`.
    scale : float, default 1
        Such as 1e3, for a force that is set in kN and used in N.
    """

    symbol: sp.Symbol
    label: str
    unit: str
    low: float
    high: float
    _: KW_ONLY
    step: float
    value: float
    scale: float = 1

    def __post_init__(self) -> None:
        if not (self.step > 0 and self.low < self.high and self.low <= self.value <= self.high):
            raise InputError(f"slider {self.label!r} needs step > 0 and low <= value <= high")
        # A browser would move such a value to the nearest step, and say nothing.
        for name, number in (("value", self.value), ("high", self.high)):
            steps = (number - self.low) / self.step
            if not math.isclose(steps, round(steps), abs_tol=1e-9):
                raise InputError(f"slider {self.label!r}: {name} is not a whole number of steps")

    @property
    def start(self) -> float:
        """The symbol's value before the reader moves anything."""
        return self.value * self.scale

    @property
    def shown(self) -> str:
        """The starting value as the reader sees it."""
        return f"{self.value:.{self._decimals}f} {self.unit}".strip()

    @property
    def _decimals(self) -> int:
        places = (Decimal(str(each)).normalize().as_tuple() for each in (self.low, self.step))
        return max(0, *(-int(each.exponent) for each in places))

    def describe(self) -> dict[str, Any]:
        """The slider as data for the page's script."""
        numbers = {k: float(getattr(self, k)) for k in ("low", "high", "step", "value", "scale")}
        words = {"name": self.symbol.name, "label": self.label, "unit": self.unit}
        return {**words, **numbers, "decimals": self._decimals}


@dataclass(frozen=True)
class Choice:
    """A few named options, of which the reader picks one.

    Parameters
    ----------
    symbol : sympy.Symbol
        It takes the option's number.
    label : str
        Plain text.
    options : mapping of str to float
        At least two. The first is chosen at the start.
    """

    symbol: sp.Symbol
    label: str
    options: Mapping[str, float]

    def __post_init__(self) -> None:
        if len(self.options) < 2:
            raise InputError(f"choice {self.label!r} needs at least two options")

    @property
    def start(self) -> float:
        """The symbol's value before the reader chooses."""
        return self.options[self.shown]

    @property
    def shown(self) -> str:
        """The option chosen at the start."""
        return next(iter(self.options))

    def describe(self) -> dict[str, Any]:
        """The choice as data for the page's script."""
        options = [[text, float(number)] for text, number in self.options.items()]
        return {"name": self.symbol.name, "label": self.label, "options": options}


@dataclass(frozen=True)
class Readout:
    """A number that follows the controls.

    Parameters
    ----------
    name : str
        Its key in :meth:`Explorer.evaluate`.
    label, unit : str
        Plain text.
    expression : SymPy expression
        Its value, in `unit`.
    decimals : int, default 1
        The places to show.
    """

    name: str
    label: str
    expression: sp.Expr | float
    unit: str = ""
    decimals: int = 1
