"""Checks the displayed maths of LaTeX, Markdown and notebooks, step by step.

The package needs only SymPy, mpmath and Lark, and uses no threads or processes. To read or compare
single expressions and quantities, see `spanbook.checker.answers`.
"""

from spanbook.checker.book import faults, tie
from spanbook.checker.derivation import check_file
from spanbook.checker.notebook import Derivation, check
from spanbook.checker.steps import Step

__all__ = ["Derivation", "Step", "check", "check_file", "faults", "tie"]
