"""The time that a user waits for `spanbook solve`, from the start of the process to its end."""

import subprocess
import sysconfig
from pathlib import Path

from tests.benchmarks.harness import Budget, seconds

_PAPERS_GRID = Path(__file__).parents[1] / "cases" / "data" / "grid-roof.toml"


def measure():
    command = [Path(sysconfig.get_path("scripts")) / "spanbook", "solve", _PAPERS_GRID, "--json"]
    wait = seconds(lambda: subprocess.run(command, check=True, capture_output=True))
    return [Budget("`spanbook solve` on the paper's grid, as a whole command", wait, 1.0, "s")]
