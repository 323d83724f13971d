"""The HTML that hands an explorer to the page's script."""

import json
from collections.abc import Mapping
from typing import Any


def markup(described: Mapping[str, Any]) -> str:
    """An empty frame and a script, from the result of `Explorer.describe`."""
    layout = json.dumps(described["layout"]).replace("<", r"\u003c")
    return (
        f'<div class="explorer" id="explorer-{described["layout"]["name"]}" hidden></div>\n'
        "<script>(window.spanbookExplorers ??= []).push("
        f"{{layout: {layout}, program: {described['program']}}});</script>\n"
    )
