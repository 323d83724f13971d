"""A rectangular grid of simply supported girders."""

from spanbook.structures.grid.model import Grid
from spanbook.structures.grid.result import GridResult

__all__ = ["Grid", "GridResult"]
