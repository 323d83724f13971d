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
