"""Gives the outputs of `spanbook.page` their captions, anchors and folds in the book."""

import base64
import io
from dataclasses import replace
from typing import Any, cast

from docutils import nodes
from myst_nb.core.render import MimeData, NbElementRenderer
from PIL import Image

from spanbook.explorer import EXPLORER_MIME
from spanbook.explorer.markup import markup
from spanbook.site.extension.practice import question_block

# A figure's pixels to each of the page's, so that lettering is one size in all figures.
_PIXEL_RATIO = 1.5


class OutputRenderer(NbElementRenderer):
    """The `spanbook` render plugin for MyST-NB."""

    def render_unhandled(self, data: MimeData) -> list[nodes.Element]:
        if data.mime_type == EXPLORER_MIME:
            return [nodes.raw("", markup(cast(dict, data.content)), format="html")]
        if data.mime_type.startswith("application/vnd.spanbook."):
            return []
        return super().render_unhandled(data)

    def render_image(self, data: MimeData) -> list[nodes.Element]:
        (image,) = super().render_image(data)
        image["alt"] = data.output_metadata.get(data.mime_type, {}).get("alt", "")
        if not (caption := _layout(data).get("caption")):
            return [image]
        # With a width, Sphinx links the image to its file, which a phone can then enlarge.
        pixels = Image.open(io.BytesIO(base64.b64decode(data.content))).width
        image["width"] = f"{round(pixels / _PIXEL_RATIO)}px"
        text = self.render_markdown_inline(replace(data, content=caption))
        figure = nodes.figure("", image, nodes.caption("", "", *text))
        if label := _layout(data).get("label"):
            figure["names"].append(nodes.fully_normalize_name(label))
            self.renderer.document.note_explicit_target(figure, figure)
        return [figure]

    def render_markdown(self, data: MimeData) -> list[nodes.Element]:
        layout = _layout(data)
        if layout.get("notebook_only"):
            return []
        if question := layout.get("question"):
            render = super().render_markdown
            return [question_block(question, lambda text: render(replace(data, content=text)))]
        if title := layout.get("fold"):
            data = replace(data, content=f"````{{dropdown}} {title}\n{data.string}\n````")
        block = nodes.container(
            "",
            *super().render_markdown(data),
            classes=list(layout.get("classes", ())),
            ids=list(layout.get("anchors", ())),
            anchors=list(layout.get("anchors", ())),
        )
        return [block]


def _layout(data: MimeData) -> dict[str, Any]:
    return data.output_metadata.get("spanbook", {})
