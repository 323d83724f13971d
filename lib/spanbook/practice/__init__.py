"""Questions that a reader answers in the page, and their marking.

Marking needs only what `spanbook.checker` needs, so the same code runs in the reader's browser.
"""

from spanbook.practice.asking import ask

__all__ = ["ask"]
