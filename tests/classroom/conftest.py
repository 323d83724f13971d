import pytest

from spanbook.classroom import issuing, running
from tests.classroom.course import DATA, run_here


@pytest.fixture
def trusted_template(monkeypatch):
    """Treat the small template as one of the book's, which saves a trial run in a kernel."""
    monkeypatch.setattr(issuing, "TEMPLATES", DATA)


@pytest.fixture
def no_kernel(monkeypatch):
    monkeypatch.setattr(running, "run", run_here)
