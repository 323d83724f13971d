"""The case files in data/, each against figures that came from other software or from statics."""

import json
from functools import reduce
from operator import getitem
from pathlib import Path

import numpy as np
import pytest

from spanbook.cli import main

CASES = sorted((Path(__file__).parent / "data").glob("*.toml"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.stem)
def test_solve_agrees(case, capsys):
    expected = json.loads(case.with_suffix(".json").read_bytes())
    status = main(["solve", str(case), "--json"])
    out, err = capsys.readouterr()
    if "refused" in expected:
        assert (status, out) == (2, "")
        assert expected["refused"] in err.replace(str(case), "")
        return
    assert status == 0, err
    within = expected.pop("tolerance", 2e-6)
    for path, want in expected.items():
        steps = [int(step) if step.isdigit() else step for step in path.split(".")]
        got = reduce(getitem, steps, json.loads(out))
        np.testing.assert_allclose(got, want, 0, within * np.abs(want).max(), err_msg=path)
