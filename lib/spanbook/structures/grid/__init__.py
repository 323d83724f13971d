"""A rectangular grid of simply supported girders under a uniform load."""

from spanbook.structures.grid.model import Grid, GridResult

__all__ = ["Grid", "GridResult"]
