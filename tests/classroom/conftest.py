import pytest

from spanbook.classroom import issuing
from tests.classroom.course import DATA


@pytest.fixture
def trusted_template(monkeypatch):
    """Treat the small template as one of the book's, which saves a trial run in a kernel."""
    monkeypatch.setattr(issuing, "TEMPLATES", DATA)
