"""What was released keeps working. The data describe release 6d73f4c, and are never edited."""

import json

import nbformat
import numpy as np
import pytest

from spanbook.audit import ledger
from spanbook.site.execution import execute
from tests.release import surface

RELEASED = json.loads((surface.DATA / "surface.json").read_text(encoding="utf-8"))


def test_released_calls_still_bind():
    broken = []
    for path, released in RELEASED["calls"].items():
        current = surface.parameters(surface.named(path))
        for name, was in released.items():
            now = current.get(name)
            if now is None or any(was[key] not in (None, now[key]) for key in was):
                broken.append(f"{path}: {name} was {was}, and is {now}")
        new = {name: now for name, now in current.items() if name not in released}
        broken += [f"{path} requires {name}" for name, now in new.items() if now["default"] is None]
    assert not broken


def test_errors_keep_their_ancestors():
    for path, ancestors in RELEASED["errors"].items():
        assert set(ancestors) <= {each.__name__ for each in surface.named(path).__mro__}


def test_generated_formulas_keep_their_values():
    for path, values in RELEASED["formulas"].items():
        found = surface.sample(surface.named(path), list(RELEASED["calls"][path]))
        np.testing.assert_allclose(found, values, rtol=1e-9, atol=1e-12, err_msg=path)


def test_commands_keep_their_flags():
    current = surface.commands()
    for command, flags in RELEASED["commands"].items():
        assert set(flags) <= set(current[command]), command


@pytest.mark.parametrize("kind", surface.KINDS)
def test_a_released_case_keeps_its_keys_and_attributes(kind):
    solution, released = surface.solved(kind), RELEASED["kinds"][kind]
    assert set(released["json"]) - surface.key_paths(solution.summary()) == set()
    for part in ("structure", "result"):
        assert set(released[part]) - set(dir(getattr(solution, part))) == set()
    assert set(RELEASED["solution"]) <= set(dir(solution))


def test_the_ledger_keeps_its_keys():
    assert set(RELEASED["ledger"]) <= surface.key_paths(ledger.collect())


def test_a_stored_report_opens_and_runs_again():
    path = surface.DATA / "report.ipynb"
    stored = nbformat.read(path, 4)
    nbformat.validate(stored)
    for notebook in (stored, execute(path)):
        assert any("56.96 mm" in text for text in ledger.stored(notebook, "text/html"))
        assert len(list(ledger.stored(notebook, "image/png"))) >= 2
