"""The time that a user waits for `spanbook solve`, from the start of the process to its end."""

import os
import subprocess
import sysconfig
import tempfile
from pathlib import Path

from spanbook.cases import kinds
from tests.benchmarks.harness import Budget, seconds

CASES = {
    "the paper's grid": Path(__file__).parents[1] / "cases" / "data" / "grid-roof.toml",
    **{f"the starter {kind}": kinds.example(kind) for kind in ("beam", "truss", "chain")},
}


def wait(case, compiled):
    """With compiled modules, as an installed package has, whatever this shell's settings are."""
    command = [Path(sysconfig.get_path("scripts")) / "spanbook", "solve", case, "--json"]
    settings = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": compiled}
    return seconds(lambda: subprocess.run(command, check=True, capture_output=True, env=settings))


def measure():
    with tempfile.TemporaryDirectory() as compiled:
        return [
            Budget(
                f"`spanbook solve` on {name}, as a whole command", wait(case, compiled), 0.5, "s"
            )
            for name, case in CASES.items()
        ]
