"""Sliders that redraw a structure in the static page, generated from SymPy expressions."""

from spanbook.explorer.controls import Choice, Readout, Slider
from spanbook.explorer.declaration import EXPLORER_MIME, Explorer
from spanbook.explorer.panels import Curve, Panel, Points, Segments

__all__ = [
    "EXPLORER_MIME",
    "Choice",
    "Curve",
    "Explorer",
    "Panel",
    "Points",
    "Readout",
    "Segments",
    "Slider",
]
