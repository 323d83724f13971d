"""What the checker refuses, and the meter that stops a slow step.

Work is counted in Python function calls and not in seconds, so a verdict does not depend on how
busy the machine is. The meter needs no signal, thread or process, so it runs in a browser too.
"""

import inspect
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

FILE_BYTES = 20_000_000
CONFIGURATION_BYTES = 200_000
MATRIX_ENTRIES = 144
DISPLAY_TOKENS = 20_000
SIDE_TOKENS = 2_000
NESTING = 40
MACRO_EXPANSIONS = 2_000
DIGITS = 1_000
EXPONENT = 1_000
DERIVATIVE_ORDER = 12

# Function calls. A million take about a second.
STEP_WORK = 3_000_000
REPAIR_WORK = 1_000_000
PREMISE_WORK = 400_000
PROOF_WORK = 30_000


class Unreadable(ValueError):
    """Maths that cannot be read or evaluated. The message is the reason shown to the user."""


class OutOfWork(BaseException):
    """The allowance is spent. It is no `Exception`, because SymPy would catch that."""


@contextmanager
def allowance(calls: int) -> Iterator[None]:
    """Raise `OutOfWork` inside the block once it has made this many function calls."""
    left = calls
    outer = sys.gettrace()
    imports = _imports(inspect.currentframe())

    def count(frame: FrameType, event: str, argument: Any) -> None:
        nonlocal left
        left -= 1
        if left > 0:
            return
        # Python would swallow the exception in a finaliser, and keep half of an import.
        if frame.f_code.co_flags & inspect.CO_GENERATOR or frame.f_code.co_name == "__del__":
            return
        if _imports(frame) > imports:
            left = 10_000
            return
        raise OutOfWork

    sys.settrace(count)
    try:
        yield
    finally:
        sys.settrace(outer)


def _imports(frame: FrameType | None) -> int:
    depth = 0
    while frame:
        depth += frame.f_code.co_name == "_find_and_load"
        frame = frame.f_back
    return depth
