"""Drawings of a beam with a hinge-rod chain."""

from spanbook.figures.chain.drawing import diagrams, structure

__all__ = ["diagrams", "structure"]
