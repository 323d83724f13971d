from pathlib import Path

import pytest

from spanbook.checker import check

TEXT = (Path(__file__).parent / "derivations.txt").read_text(encoding="utf-8")
CASES = {case.split("\n")[0]: case.strip().split("\n")[1:] for case in TEXT.split("\n## ")[1:]}


@pytest.mark.parametrize("title", CASES)
def test_each_step_gets_its_verdict(title):
    lines = [line.partition(" ⊢ ") for line in CASES[title]]
    derivation = check("\n".join(f"$${maths}$$" if mark else maths for maths, mark, _ in lines))
    found = [
        "".join(step.verdict[0] for step in derivation.steps if step.line == number)
        for number in range(1, len(lines) + 1)
    ]
    assert found == [expected for _, _, expected in lines], repr(derivation)
    assert all(step.counterexample for step in derivation.failures)
