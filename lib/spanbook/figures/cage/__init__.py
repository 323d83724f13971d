"""Drawings of a girder cage."""

from spanbook.figures.cage.drawings import diagrams, plans, structure

__all__ = ["diagrams", "plans", "structure"]
