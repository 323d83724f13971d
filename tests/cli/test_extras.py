import sys

import pytest

from spanbook.cli import main


@pytest.mark.parametrize(
    ("command", "module", "extra"),
    [
        (["build"], "Pynite", "book"),
        (["derive"], "skfem", "book"),
        (["report", "case.toml"], "papermill", "report"),
        (["grade", "class"], "nbgrader", "classroom"),
    ],
)
def test_a_missing_extra_is_named_before_any_work(command, module, extra, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, module, None)
    assert main(command) == 2
    assert f"'{extra}' extra ({module} is missing)" in capsys.readouterr().err


def test_only_the_checkers_page_needs_an_extra(tmp_path, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "sphinx-mathjax-offline", None)
    notes = tmp_path / "notes.md"
    notes.write_text("$$x + x = 2x$$", encoding="utf-8")
    assert main(["check", str(notes)]) == 0
    assert main(["check", str(notes), "--html"]) == 2
    assert "'report' extra" in capsys.readouterr().err
