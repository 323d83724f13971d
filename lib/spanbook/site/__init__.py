"""Executing the notebooks and turning them into the book."""
