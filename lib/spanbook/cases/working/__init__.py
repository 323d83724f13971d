"""The working of a calculation sheet. Each kind has a module here, with a function `write`."""

from importlib import import_module
from typing import Any

from spanbook.cases.working.lines import Working

__all__ = ["Working", "worked"]


def worked(kind: str, result: Any, imperial: bool) -> Working:
    """The hand calculation that goes with a result."""
    working = Working(imperial)
    import_module(f"{__name__}.{kind}").write(working, result)
    return working
