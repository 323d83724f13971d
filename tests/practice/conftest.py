import json

import pytest

from spanbook import page
from spanbook.practice import ask
from spanbook.practice.question import Question


@pytest.fixture
def asked(monkeypatch):
    """Ask a question, and return it as the browser receives it."""

    def stored(text="Find it.", **options):
        shown = []
        monkeypatch.setattr(page, "publish_display_data", lambda _, meta: shown.append(meta))
        ask("a-question", text, hint="Think.", **options)
        return Question.load(json.loads(json.dumps(shown[0]["spanbook"]["question"])))

    return stored
