"""The commands that make the book: `build`, `serve` and `derive`."""

import argparse
from pathlib import Path

from spanbook import sources


def register(commands: argparse._SubParsersAction) -> None:
    """Add the commands."""
    build = commands.add_parser(
        "build",
        help="execute every notebook and write the book",
        description="Execute every notebook afresh and write the site. "
        "Any failing cell or warning fails the build.",
    )
    build.add_argument(
        "--out",
        type=Path,
        metavar="PATH",
        help="a new or empty folder, or an earlier build (default: _build/html); "
        "with --pdf, a .pdf file or a folder for it (default: _build/spanbook.pdf)",
    )
    build.add_argument("--pdf", action="store_true", help="write one PDF instead; needs XeLaTeX")
    build.set_defaults(run=_build, extra="book")

    serve = commands.add_parser(
        "serve",
        help="read the built book in a browser",
        description="Serve the built site on 127.0.0.1, to this machine alone, until Ctrl+C.",
    )
    serve.add_argument(
        "site",
        nargs="?",
        type=Path,
        default=sources.SITE,
        metavar="DIR",
        help="default: _build/html",
    )
    serve.add_argument(
        "--port", type=int, default=sources.PORT, help="default: %(default)s; 0 takes a free one"
    )
    serve.set_defaults(run=_serve)

    derive = commands.add_parser(
        "derive",
        help="regenerate the library's formulas from the notebooks",
        description="Run the notebooks, then rewrite their stored outputs and the formulas.",
    )
    derive.add_argument(
        "chapters", nargs="*", metavar="CHAPTER", help="such as grid (default: all)"
    )
    derive.set_defaults(run=_derive, extra="book")


def _build(arguments: argparse.Namespace) -> None:
    from spanbook.site.build import build_site
    from spanbook.site.pdf import build_pdf

    if arguments.pdf:
        print(f"Wrote {build_pdf(arguments.out or sources.BUILD)}")
        return
    out = arguments.out or sources.SITE
    build_site(out)
    print(f"Wrote {out / 'index.html'}")


def _serve(arguments: argparse.Namespace) -> None:
    from spanbook.site.serve import make_server

    with make_server(arguments.site, arguments.port) as server:
        print(f"Serving at http://127.0.0.1:{server.server_port}/ until Ctrl+C", flush=True)
        server.serve_forever()


def _derive(arguments: argparse.Namespace) -> None:
    from spanbook.site.derive import derive

    changed = derive(arguments.chapters)
    print(f"Formulas rewritten: {', '.join(changed)}" if changed else "The formulas were current.")
