"""Spanbook: solvers for stiffened beams, derived and checked in the book."""
