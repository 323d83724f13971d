"""A directive whose content is written, as MyST, from the notebooks being built."""

from pathlib import Path

from docutils import nodes
from docutils.statemachine import StringList
from sphinx.util.docutils import SphinxDirective

from spanbook import sources


class Generated(SphinxDirective):
    """Subclasses give `markdown`."""

    def markdown(self, root: Path) -> str:
        """The text, for the book whose sources are under `root`."""
        raise NotImplementedError

    def run(self) -> list[nodes.Node]:
        root = Path(self.env.srcdir)
        for notebook in sources.chapters(root):
            self.env.note_dependency(str(notebook))
        holder = nodes.container()
        lines = StringList(self.markdown(root).splitlines())
        self.state.nested_parse(lines, self.content_offset, holder)
        return holder.children
