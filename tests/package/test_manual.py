import re

import matplotlib.pyplot as plt
import pytest

from spanbook import sources
from spanbook.cases import kinds

PAGES = ["python", "load-cases", *(f"kinds/{name}" for name in kinds.NAMES)]


@pytest.mark.parametrize("page", PAGES)
def test_the_python_in_the_manual_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (sources.ROOT / "book" / "manual" / f"{page}.md").read_text(encoding="utf-8")
    blocks = re.findall(r"^```python\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    assert blocks
    for name in kinds.NAMES:
        (tmp_path / f"{name}.toml").write_bytes(kinds.example(name).read_bytes())
    exec("\n".join(blocks), {})
    plt.close("all")
