"""What a reader is told about an answer."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal


@dataclass(frozen=True)
class Mark:
    """An `unread` answer is not yet right or wrong. Maths in the message stands between $ signs."""

    verdict: Literal["right", "wrong", "unread"]
    message: str
    slip: str = ""


RIGHT = Mark("right", "")
WRONG = Mark("wrong", "")
SIGN = Mark("wrong", "The size is right, but the sign is not. Which way is positive?", "sign")
INVERTED = Mark("wrong", "This is one over the answer: a ratio is upside down.", "inverted")


def unread(reason: object) -> Mark:
    text = str(reason).replace("$", "")
    return Mark("unread", f"This cannot be marked: {text}.")


def by_factor(ratio: float, tolerance: float, largest: int) -> Mark | None:
    """Name a ratio to the key that is π or a simple fraction, with no term above `largest`."""
    size = max(abs(ratio), 1 / abs(ratio))
    factors = {r"\pi": math.pi, r"\pi^2": math.pi**2, r"\sqrt{2}": math.sqrt(2)}
    for below in range(max(2, largest // 8), 0, -1):
        simple = Fraction(round(size * below), below)
        if 1 < simple.numerator <= largest:
            factors[str(simple)] = float(simple)
    name = min(factors, key=lambda each: abs(size / factors[each] - 1))
    if abs(size / factors[name] - 1) > tolerance:
        return None
    way, sign = "large" if abs(ratio) > 1 else "small", ", and has the wrong sign" * (ratio < 0)
    return Mark("wrong", f"It is too {way} by a factor of ${name}${sign}.", "factor")
