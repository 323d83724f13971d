"""Every question that the book's notebooks hold."""

import json
import math
import random

import pytest

from spanbook import sources
from spanbook.practice import marking, measures, numerical
from spanbook.practice.question import Question, expression, value_of

QUESTIONS = [
    Question.load(record)
    for path in sources.chapters(sources.ROOT)
    for cell in json.loads(path.read_bytes())["cells"]
    for output in cell.get("outputs", ())
    if (record := output.get("metadata", {}).get("spanbook", {}).get("question"))
]
NUMBERS = [question for question in QUESTIONS if not question.symbols]


def each_of(questions):
    return pytest.mark.parametrize("question", questions, ids=lambda question: question.label)


def as_typed(question, stored):
    if question.symbols:
        return str(expression(stored))
    value = value_of(stored, question.in_si(question.first_numbers))
    return f"{value / measures.unit_named(question.unit).size:.9g} {question.unit}"


def test_there_are_at_least_forty_each_with_its_own_label():
    assert len({question.label for question in QUESTIONS}) == len(QUESTIONS) >= 40


@each_of(QUESTIONS)
def test_the_key_is_right_and_each_slip_is_named(question):
    for key in (marking.key(question), as_typed(question, question.answer)):
        assert marking.mark(question, key).verdict == "right", key
    for message, slip in question.slips:
        mark = marking.mark(question, as_typed(question, slip))
        assert (mark.verdict, mark.message) == ("wrong", message)


@each_of([question for question in NUMBERS if any(given.draw for given in question.given)])
def test_any_drawn_numbers_have_a_key(question):
    chance = random.Random(0)
    corners = [[g.draw[end] if g.draw else g.value for g in question.given] for end in (0, 1)]
    for numbers in [*corners, *([g.drawn(chance) for g in question.given] for _ in range(8))]:
        assert math.isfinite(value_of(question.answer, question.in_si(numbers))), numbers
    numbers = numerical.draw(question, question.first_numbers, chance)
    assert numbers != question.first_numbers
    assert marking.mark(question, marking.key(question, numbers), numbers).verdict == "right"
