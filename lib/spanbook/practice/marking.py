"""Marking an answer to either kind of question."""

from collections.abc import Sequence

from spanbook.checker.limits import Unreadable
from spanbook.checker.reading.tree import Node
from spanbook.practice import numerical, typed
from spanbook.practice.mark import Mark, unread
from spanbook.practice.question import Question
from spanbook.practice.symbolic import Key


def mark(question: Question, text: str, numbers: Sequence[float] | None = None) -> Mark:
    """Mark what a reader typed, for the question's first numbers unless others are given."""
    try:
        tree = _read(question, text)
        if question.symbols:
            return Key(question).mark(tree)
        return numerical.mark(question, numbers or question.first_numbers, tree)
    except Unreadable as error:
        return unread(error)


def preview(question: Question, text: str) -> str:
    """The answer as it is understood, in LaTeX, or nothing if it cannot be read."""
    try:
        return typed.preview(_read(question, text))
    except Unreadable:
        return ""


def key(question: Question, numbers: Sequence[float] | None = None) -> str:
    """The right answer, in LaTeX."""
    if question.symbols:
        return Key(question).latex()
    return numerical.key(question, numbers or question.first_numbers)


def _read(question: Question, text: str) -> Node:
    if question.symbols:
        return typed.formula(text, Key(question).letters)
    return typed.quantity(text)
